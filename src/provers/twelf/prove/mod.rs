//! The proofs that are generated: of finite statements, and of counterexamples.
//!
//! They are made for what the engines have already decided, in three ways.
//!
//! - `coverage`: Twelf's coverage checker goes through the instances of a statement itself.
//! - `derive`: a closed goal that holds gets its derivation written out. The evaluator finds it
//!   (`oracle`), and it is then followed through the clauses of the signature (`program`).
//! - `inversion`: goals that do not hold are taken apart until no case is left.
//!
//! `listing` uses the last two on each instance of a statement. Twelf checks every proof, so a
//! mistake here cannot make a false lemma count.

mod context;
mod coverage;
mod derive;
mod inversion;
mod listing;
mod objects;
mod oracle;
mod program;

pub use context::Context;
pub use program::Program;

use super::encode::{Counterexample, Statement};
use super::lf::{Declaration, Name, Signature, Style, Term};
use inversion::Inversion;
use obligato_core::ir::LemmaId;

/// A proof of a finite statement that is known to hold, with the form in which it is stated.
pub fn finite<'c>(
    context: &mut Context<'_, 'c>,
    statement: &Statement<'c>,
) -> Option<(Statement<'c>, Signature)> {
    let idiomatic = statement.idiomatic(&[]);
    match coverage::by_coverage(context, &idiomatic, statement.inputs.len()) {
        Some(proof) => Some((idiomatic, proof)),
        None => Some((statement.clone(), listing::by_listing(context, statement)?)),
    }
}

/// Derivations of the goals that hold at a counterexample, and proofs that those which are denied
/// have none. It comes with the names of its results, which together refute the lemma.
pub fn refutation<'c>(
    context: &Context<'_, 'c>,
    id: LemmaId,
    Counterexample { holding, formulas, denied }: &Counterexample<'c>,
) -> Option<(Signature, Vec<Name>)> {
    let (calculus, name) = (context.encoder.calculus, &context.encoder.lemma_names[id.index()]);
    let (mut proof, mut results) = (Vec::new(), Vec::new());
    if !holding.goals.is_empty() || denied.is_empty() {
        let (goals, variables) = (holding.goal_terms(), &calculus[id].variables);
        let parts = context.deriver().derive(holding, &goals, variables, formulas).ok()?;
        let ty = Term::constant(format!("{name}-counterexample"));
        let rule = holding.closer().clause(&format!("{name}-counterexample/by"), &ty, Style::Rule);
        let (name, derivation) = (Name::from(format!("{name}-refuted")), rule.derivation(parts));
        results.push(name.clone());
        proof.extend([Declaration::family(ty.family(), []), rule.into()]);
        proof.push(Declaration::Definition { name, ty, derivation });
    }
    let mut inversion = Inversion::new(&context.program, name);
    for scope in denied {
        let last = inversion.refute(scope, &scope.goal_terms())?.name;
        let remark = format!("The counterexample needs `{last}`: its inputs have no derivations.");
        proof.push(Declaration::comment(remark));
        proof.append(&mut inversion.declarations);
        results.push(last);
    }
    Some((proof, results))
}
