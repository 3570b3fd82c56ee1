//! Proofs that need no one's help: finite statements, and counterexamples.

mod coverage;
mod inversion;
mod program;
mod search;

pub use program::Program;

use super::encode::{Encoder, Scope, Statement, Term, Total, totality};
use inversion::Inversion;
use obligato_core::ir::Type;
use rustc_hash::FxHashSet;
use search::{Found, solve};

/// The most instances that get a clause each.
const MOST_LISTED: u64 = 1_000;

/// The most clauses that the search looks at for one lemma.
const BUDGET: usize = 4_000_000;

pub struct Prover<'e, 'c> {
    pub encoder: &'e mut Encoder<'c>,
    pub program: Program,
    /// The functions that have a lemma which gives a derivation for any input.
    pub derivable: FxHashSet<String>,
}

impl Prover<'_, '_> {
    /// A proof of a finite statement that is known to hold, with the form in which it is stated.
    pub fn finite(&mut self, statement: &Statement) -> Option<(Statement, String)> {
        let customary = statement.customary(&[]);
        match self.by_coverage(&customary, statement.inputs.len()) {
            Some(text) => Some((customary, text)),
            None => Some((statement.clone(), self.by_listing(statement)?)),
        }
    }

    /// A clause for each instance, with the outputs written out or the inputs refuted.
    fn by_listing(&mut self, statement: &Statement) -> Option<String> {
        let Statement { name, general, inputs, outputs, .. } = statement;
        let types: Vec<Type> =
            general.iter().map(|it| statement.scope.slots[*it].ty.clone()).collect();
        let instances = self.encoder.tuples(&types, MOST_LISTED)?;
        let is_flat = inputs
            .iter()
            .all(|it| self.program.is_function(it.family()) && self.program.is_flat(it.family()));
        let mut inversion =
            Inversion { program: &self.program, owner: name, steps: 0, text: String::new() };
        let (mut clauses, mut budget, absurd) = (String::new(), BUDGET, format!("{name}-absurd"));
        for (number, values) in instances.into_iter().enumerate() {
            let mut scope = Scope { goals: Vec::new(), ..statement.scope.clone() };
            general
                .iter()
                .zip(&values)
                .for_each(|(it, value)| scope.slots[*it].value = Some(value.clone()));
            if is_flat
                && matches!(solve(&self.program, &scope, inputs, &mut budget), Found::Nothing)
            {
                continue;
            }
            // An instance whose conclusion is false must leave some budget for the others.
            let mut share = budget / 2;
            let found = solve(&self.program, &scope, outputs, &mut share);
            budget = budget / 2 + share;
            let given: Vec<Term> = inputs.iter().map(|_| scope.evidence("D")).collect();
            let wanted = if let Found::Derivations(derivations) = found {
                derivations
            } else {
                let absurdity = inversion.refute(&scope, inputs)?;
                let void = scope.evidence("Void");
                let wanted: Vec<Term> = outputs.iter().map(|_| scope.evidence("Goal")).collect();
                scope.require(absurdity.name.clone(), absurdity.at(&given, void.clone()));
                scope.require(absurd.as_str(), [&values, &[void][..], &wanted].concat());
                wanted
            };
            let head = Term::app(name.clone(), [values, given, wanted].concat());
            clauses += &scope.clause(&format!("{name}/{}", number + 1), &head);
        }
        let mut text = inversion.text;
        if !text.is_empty() {
            let from_void =
                Statement { inputs: vec![Term::app("void", Vec::new())], ..statement.clone() };
            text +=
                &(self.encoder.heading(&from_void, &absurd) + &total(&absurd, from_void.arity()));
        }
        Some(
            text + &self.encoder.heading(statement, name)
                + &clauses
                + &total(name, statement.arity()),
        )
    }

    /// Derivations of the goals of `holding`, and proofs that those of each of `denied` have none.
    pub fn counterexample(&self, name: &str, holding: &Scope, denied: &[Scope]) -> Option<String> {
        let goals =
            |scope: &Scope| scope.goals.iter().map(|it| it.term.clone()).collect::<Vec<_>>();
        let Found::Derivations(parts) =
            solve(&self.program, holding, &goals(holding), &mut { BUDGET })
        else {
            return None;
        };
        let family = format!("{name}-counterexample");
        let rule = holding.rule(&format!("{family}/by"), &Term::app(family.as_str(), Vec::new()));
        let parts: String =
            parts.iter().map(|it| format!("\n    {}", holding.printer().argument(it))).collect();
        let mut text =
            format!("{family} : type.\n{rule}{name}-refuted : {family}\n  = {family}/by{parts}.\n");
        let mut inversion =
            Inversion { program: &self.program, owner: name, steps: 0, text: String::new() };
        if holding.goals.is_empty() && !denied.is_empty() {
            text.clear();
        }
        for scope in denied {
            let last = inversion.refute(scope, &goals(scope))?.name;
            text +=
                &format!("%% The counterexample needs `{last}`: its inputs have no derivations.\n");
            text += &std::mem::take(&mut inversion.text);
        }
        Some(text)
    }
}

fn total(name: &str, arity: usize) -> String {
    totality(&[Total { name: name.into(), arity, measure: Vec::new() }])
}
