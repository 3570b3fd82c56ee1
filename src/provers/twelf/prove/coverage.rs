//! Proofs in which Twelf's coverage checker goes through the instances itself.
//!
//! For each output, one clause says that whatever its function gives is what the lemma claims.
//! That clause covers all inputs only if the claim is true, so the proof does not grow with the
//! number of instances.

use super::context::Context;
use crate::provers::twelf::encode::Statement;
use crate::provers::twelf::lf::{
    Declaration, Name, Parameter, Scope, Signature, Style, Term, total,
};

/// The most instances that are left to the checker: 20 elements, cubed.
const MOST_INSTANCES: u64 = 8_000;

/// `premises` counts the inputs that are not calls made by the conclusion.
pub fn by_coverage(
    context: &mut Context,
    statement: &Statement,
    premises: usize,
) -> Option<Signature> {
    if !can_cover(context, statement) {
        return None;
    }
    let Statement { name, inputs, outputs, .. } = statement;
    let (mut proof, mut main) = (Vec::new(), statement.scope.without_goals());
    let given: Vec<Term> = inputs.iter().map(|_| main.evidence("D")).collect();
    let mut wanted = Vec::new();
    for (index, output) in outputs.iter().enumerate() {
        let (family, (_, arguments)) = (output.family(), output.arguments().split_last()?);
        let checker: Name = format!("{name}-check-{}", index + 1).into();
        let needed = needed_inputs(statement, premises, output);
        let (result, found, goal) =
            (main.evidence("Actual"), main.evidence("Found"), main.evidence("Goal"));
        let actual = Term::app(family, [arguments, &[result]].concat());
        let mut check = Statement {
            scope: main.without_goals(),
            inputs: needed.iter().map(|it| inputs[*it].clone()).chain([actual]).collect(),
            outputs: vec![output.clone()],
            ..statement.clone()
        };
        let mentioned = main.variables(&check.inputs);
        check.explicit = main.variables([output]);
        check.explicit.retain(|it| !mentioned.contains(it));
        let at = |found: &Term| -> Vec<Term> {
            let given = needed.iter().map(|it| given[*it].clone());
            let explicit = check.explicit.iter().copied().map(Term::Var);
            explicit.chain(given).chain([found.clone(), goal.clone()]).collect()
        };
        add_derivable(context, family, &mut proof);
        proof.extend(context.encoder.heading(&check, &checker));
        let head = Term::app(checker.clone(), at(&goal));
        proof.push(check.scope.clause(&format!("{checker}/all"), &head).into());
        proof.extend(total(&checker, check.arity()));
        main.require(
            format!("{family}-derivable"),
            [arguments, std::slice::from_ref(&found)].concat(),
        );
        main.require(checker, at(&found));
        wanted.push(goal);
    }
    let explicit = statement.explicit.iter().copied().map(Term::Var);
    let typed = given.iter().chain(&wanted).zip(inputs.iter().chain(outputs));
    let head =
        Term::app(name.clone(), explicit.chain(typed.map(|(it, ty)| it.typed(ty))).collect());
    let style = Style::Case(statement.explicit.len());
    proof.extend(context.encoder.heading(statement, name));
    proof.push(main.closer().clause(&format!("{name}/all"), &head, style).into());
    proof.extend(total(name, statement.arity()));
    Some(proof)
}

/// The checker splits a variable of an infinite type for ever, and a derivation of a recursive
/// family not at all.
fn can_cover(Context { encoder, program, .. }: &mut Context, statement: &Statement) -> bool {
    let Statement { scope, general, explicit, inputs, outputs, .. } = statement;
    let calculus = encoder.calculus;
    let count = |index: &usize| calculus.cardinality(&scope.slots[*index].ty);
    let instances = general.iter().try_fold(1u64, |all, it| all.checked_mul(count(it)?));
    let known = [explicit.clone(), scope.variables(inputs)].concat();
    instances.is_some_and(|it| it <= MOST_INSTANCES)
        && known.iter().all(|it| count(it).is_some_and(|it| it <= MOST_INSTANCES))
        && known.iter().all(|it| encoder.is_listable(&scope.slots[*it].ty))
        && scope.variables(outputs).iter().all(|it| known.contains(it))
        && inputs.iter().chain(outputs).all(|it| program.is_flat(it.family()))
}

/// Adds `family-derivable`, which gives a derivation of a flat function at any inputs, after the
/// same for the functions that it calls.
fn add_derivable(context: &mut Context, family: &str, proof: &mut Signature) {
    if !context.derivable.insert(family.to_owned()) {
        return;
    }
    let (name, clauses) = (format!("{family}-derivable"), context.program.clauses(family).to_vec());
    let goals = clauses.iter().flat_map(|it| &it.goals);
    goals.for_each(|goal| add_derivable(context, goal.family(), proof));
    let arity = clauses.first().map_or(0, |it| it.head.arguments().len() - 1);
    let mut scope = Scope::default();
    let mut arguments: Vec<Term> =
        (1..=arity).map(|it| scope.evidence(&format!("X{it}"))).collect();
    let mut parameters: Vec<_> =
        arguments.iter().map(|it| Parameter::Named(it.clone(), None)).collect();
    arguments.push(scope.evidence("Y"));
    parameters.push(Parameter::Anonymous(Term::app(family, arguments)));
    proof.extend([
        scope.closer().family(&name, &parameters, false),
        Declaration::mode(&name, arity, 1),
    ]);
    for clause in clauses {
        let mut scope = Scope::default();
        scope.open(&clause);
        let with = |goal: &Term, derivation: Term| {
            let inputs = goal.arguments().split_last().map_or(&[][..], |(_, inputs)| inputs);
            [inputs, &[derivation]].concat()
        };
        let parts: Vec<Term> = clause.goals.iter().map(|_| scope.evidence("D")).collect();
        for (goal, part) in clause.goals.iter().zip(&parts) {
            // The type ties the result to the goals that use it.
            scope.require(format!("{}-derivable", goal.family()), with(goal, part.typed(goal)));
        }
        let head = Term::app(name.as_str(), with(&clause.head, clause.derivation(parts)));
        let label = clause.name.strip_prefix(family).unwrap_or_default();
        proof.push(scope.clause(&format!("{name}{label}"), &head).into());
    }
    proof.extend(total(&name, arity + 1));
}

/// The premises, and the calls whose results `output` depends on.
fn needed_inputs(statement: &Statement, premises: usize, output: &Term) -> Vec<usize> {
    let Statement { scope, inputs, .. } = statement;
    let (mut used, mut needed) = (scope.variables([output]), Vec::new());
    for (index, input) in inputs.iter().enumerate().rev() {
        let result = scope.variables(input.arguments().last());
        if index < premises || result.iter().any(|it| used.contains(it)) {
            used.extend(scope.variables([input]));
            needed.insert(0, index);
        }
    }
    needed
}
