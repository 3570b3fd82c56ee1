//! Proofs in which Twelf's coverage checker goes through the instances itself.
//!
//! For each output, one clause says that whatever its function gives is what the lemma claims.
//! That clause covers all inputs only if the claim is true, so the proof does not grow with the
//! number of instances.

use super::{Prover, total};
use crate::provers::twelf::encode::{Name, Scope, Statement, Term, mode};

/// The most instances that are left to the checker: 20 elements, cubed.
const MOST_INSTANCES: u64 = 8_000;

impl Prover<'_, '_> {
    /// `premises` counts the inputs that are not calls made by the conclusion.
    pub(super) fn by_coverage(&mut self, statement: &Statement, premises: usize) -> Option<String> {
        if !self.can_cover(statement) {
            return None;
        }
        let Statement { name, inputs, outputs, .. } = statement;
        let (mut text, mut main) =
            (String::new(), Scope { goals: Vec::new(), ..statement.scope.clone() });
        let explicit: Vec<Term> = statement.explicit.iter().copied().map(Term::Var).collect();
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
                scope: Scope { goals: Vec::new(), ..main.clone() },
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
            text += &self.derivable(family);
            text += &self.encoder.heading(&check, &checker);
            text += &check
                .scope
                .clause(&format!("{checker}/all"), &Term::app(checker.clone(), at(&goal)));
            text += &total(&checker, check.arity());
            main.require(
                format!("{family}-derivable"),
                [arguments, std::slice::from_ref(&found)].concat(),
            );
            main.require(checker, at(&found));
            wanted.push(goal);
        }
        let mut printer = main.printer();
        text += &format!("{}{name}/all : {name}", self.encoder.heading(statement, name));
        text.extend(explicit.iter().map(|it| format!(" {}", printer.argument(it))));
        let typed = given.iter().chain(&wanted).zip(inputs.iter().chain(outputs));
        text.extend(typed.map(|(it, ty)| format!("\n    {}", printer.term(&it.typed(ty)))));
        text.extend(main.goals.iter().map(|goal| format!("\n  <- {}", printer.term(&goal.term))));
        Some(text + ".\n" + &total(name, statement.arity()))
    }

    /// The checker splits a variable of an infinite type for ever, and a derivation of a
    /// recursive family not at all.
    fn can_cover(&mut self, statement: &Statement) -> bool {
        let Statement { scope, general, explicit, inputs, outputs, .. } = statement;
        let count = |index: &usize| self.encoder.calculus.cardinality(&scope.slots[*index].ty);
        let instances = general.iter().try_fold(1u64, |all, it| all.checked_mul(count(it)?));
        let known = [explicit.clone(), scope.variables(inputs)].concat();
        let mut families = inputs.iter().chain(outputs).map(Term::family);
        instances.is_some_and(|it| it <= MOST_INSTANCES)
            && known.iter().all(|it| count(it).is_some_and(|it| it <= MOST_INSTANCES))
            && known.iter().all(|it| !self.encoder.is_loose(&scope.slots[*it].ty))
            && scope.variables(outputs).iter().all(|it| known.contains(it))
            && families.all(|it| self.program.is_function(it) && self.program.is_flat(it))
    }

    /// `family-derivable`, for a flat function, after the like for those that it calls.
    fn derivable(&mut self, family: &str) -> String {
        if !self.derivable.insert(family.to_owned()) {
            return String::new();
        }
        let goals = self.program.clauses(family).iter().flat_map(|it| &it.goals);
        let below: Vec<Term> = goals.cloned().collect();
        let mut text: String = below.iter().map(|goal| self.derivable(goal.family())).collect();
        let (name, clauses) = (format!("{family}-derivable"), self.program.clauses(family));
        let arity = clauses.first().map_or(0, |it| it.head.arguments().len() - 1);
        let binders: String = (1..=arity).map(|it| format!("{{X{it}}} ")).collect();
        let inputs: String = (1..=arity).map(|it| format!(" X{it}")).collect();
        text +=
            &format!("{name} : {binders}{family}{inputs} Y -> type.\n{}", mode(&name, arity, 1));
        for clause in clauses {
            let mut scope = Scope { slots: clause.slots.clone(), ..Scope::default() };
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
            text += &scope.clause(&clause.name.replacen(family, &name, 1), &head);
        }
        text + &total(&name, arity + 1)
    }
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
