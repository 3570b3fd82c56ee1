//! Proofs with a clause for each instance of a finite statement.

use super::context::Context;
use super::inversion::Inversion;
use super::oracle::Failure;
use crate::provers::twelf::encode::Statement;
use crate::provers::twelf::lf::{Signature, Term, total};
use obligato_core::ir::Type;

/// The most instances that get a clause each.
const MOST_INSTANCES: u64 = 1_000;

/// Each clause has its outputs written out, or refutes its inputs.
pub fn by_listing<'c>(
    context: &mut Context<'_, 'c>,
    statement: &Statement<'c>,
) -> Option<Signature> {
    let Statement { name, general, inputs, outputs, variables, .. } = statement;
    let types: Vec<Type> = general.iter().map(|it| statement.scope.slots[*it].ty.clone()).collect();
    let instances = context.encoder.tuples(&types, MOST_INSTANCES)?;
    let is_flat = inputs.iter().all(|it| context.program.is_flat(it.family()));
    let (mut deriver, mut inversion) = (context.deriver(), Inversion::new(&context.program, name));
    let (mut clauses, absurd) = (Vec::new(), format!("{name}-absurd"));
    for (number, values) in instances.into_iter().enumerate() {
        let mut scope = statement.scope.without_goals();
        general
            .iter()
            .zip(&values)
            .for_each(|(it, value)| scope.slots[*it].value = Some(value.clone()));
        // The coverage checker sees for itself that flat inputs have no derivation.
        if is_flat
            && deriver.derive(&scope, inputs, variables, &statement.premises)
                == Err(Failure::Underivable)
        {
            continue;
        }
        let found = deriver.derive(&scope, outputs, variables, &statement.conclusion);
        let given: Vec<Term> = inputs.iter().map(|_| scope.evidence("D")).collect();
        let wanted = if let Ok(derivations) = found {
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
        clauses.push(scope.clause(&format!("{name}/{}", number + 1), &head).into());
    }
    let mut proof = inversion.declarations;
    if !proof.is_empty() {
        let from_void = Statement { inputs: vec![Term::constant("void")], ..statement.clone() };
        proof.extend(context.encoder.heading(&from_void, &absurd));
        proof.extend(total(&absurd, from_void.arity()));
    }
    proof.extend(context.encoder.heading(statement, name));
    proof.extend(clauses.into_iter().chain(total(name, statement.arity())));
    Some(proof)
}
