//! Proofs that need no one's help: finite statements, and counterexamples.

mod inversion;
mod program;
mod search;

pub use program::Program;

use super::encode::{Encoder, Name, Scope, Statement, Term, Total, mode, totality};
use inversion::Inversion;
use obligato_core::ir::Type;
use rustc_hash::FxHashSet;
use search::{Found, solve};

/// The most instances that Twelf's coverage checker is left to go through: 20 elements, cubed.
const MOST_COVERED: u64 = 8_000;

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
        match self.by_coverage(&customary) {
            Some(text) => Some((customary, text)),
            None => Some((statement.clone(), self.by_listing(statement)?)),
        }
    }

    /// Computes what the outputs should be, and has the coverage checker see that they are that.
    fn by_coverage(&mut self, statement: &Statement) -> Option<String> {
        let Statement { name, scope, inputs, outputs, .. } = statement;
        let calculus = self.encoder.calculus;
        let count = |index: &usize| calculus.cardinality(&scope.slots[*index].ty);
        let instances =
            statement.general.iter().try_fold(1u64, |all, it| all.checked_mul(count(it)?))?;
        let known = [statement.explicit.clone(), scope.variables(inputs)].concat();
        let is_small =
            |index: &usize| self.encoder.tuples(&[scope.slots[*index].ty.clone()], 512).is_some();
        let suits = instances <= MOST_COVERED
            && statement.gap.is_none()
            && known.iter().all(is_small)
            && scope.variables(outputs).iter().all(|it| known.contains(it))
            && inputs.iter().chain(outputs).all(|it| self.program.is_function(it.family()))
            && inputs.iter().chain(outputs).all(|it| self.program.is_flat(it.family()));
        if !suits {
            return None;
        }
        let mut text = String::new();
        let (mut check, mut main) = (statement.clone(), scope.clone());
        main.goals.clear();
        let explicit: Vec<Term> = statement.explicit.iter().copied().map(Term::Var).collect();
        let given: Vec<Term> = inputs.iter().map(|_| main.evidence("D")).collect();
        let wanted: Vec<Term> = outputs.iter().map(|_| main.evidence("Goal")).collect();
        let mut found = Vec::new();
        for output in outputs {
            let (_, arguments) = output.arguments().split_last()?;
            text += &self.derivable(output.family());
            let result = check.scope.evidence("Found");
            check.inputs.push(Term::app(output.family(), [arguments, &[result]].concat()));
            found.push(main.evidence("Found"));
            let lemma = format!("{}-derivable", output.family());
            main.require(lemma, [arguments, &found[found.len() - 1..]].concat());
        }
        let checker: Name = format!("{name}-check").into();
        let at = |found: &[Term]| [&explicit, &given, found, &wanted].concat();
        let trivial = Scope { goals: Vec::new(), ..main.clone() };
        text += &self.encoder.heading(&check, &checker);
        text +=
            &trivial.clause(&format!("{checker}/all"), &Term::app(checker.clone(), at(&wanted)));
        text += &total(&checker, check.arity());
        text += &self.encoder.heading(statement, name);
        let mut printer = main.printer();
        text += &format!("{name}/all : {name}");
        text.extend(explicit.iter().map(|it| format!(" {}", printer.argument(it))));
        text.extend(
            given
                .iter()
                .zip(inputs)
                .map(|(it, ty)| format!("\n    {}", printer.term(&it.typed(ty)))),
        );
        text.extend(wanted.iter().map(|it| format!(" {}", printer.argument(it))));
        let goals =
            main.goals.iter().map(|it| it.term.clone()).chain([Term::app(checker, at(&found))]);
        text.extend(goals.map(|goal| format!("\n  <- {}", printer.term(&goal))));
        Some(text + ".\n" + &total(name, statement.arity()))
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
        for scope in denied {
            inversion.refute(scope, &goals(scope))?;
        }
        text += &inversion.text;
        Some(text)
    }
}

fn total(name: &str, arity: usize) -> String {
    totality(&[Total { name: name.into(), arity, measure: Vec::new() }])
}
