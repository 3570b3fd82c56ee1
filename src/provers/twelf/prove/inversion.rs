//! Proves that goals have no derivations, by taking them apart until none is left.
//!
//! Each step is a metatheorem of its own, which splits one derivation once. Twelf's coverage
//! checker then has no choice to make.

use super::program::Program;
use crate::provers::twelf::encode::{Name, Scope, Term, Total, arrows, mode, totality};

/// The most steps for one lemma.
pub const MOST_STEPS: usize = 150;

/// The most bytes in the statement of a step.
const LONGEST_STEP: usize = 4_000;

pub struct Inversion<'p> {
    pub program: &'p Program,
    /// Steps are named after it.
    pub owner: &'p str,
    pub steps: usize,
    pub text: String,
}

/// A metatheorem from derivations of some of the goals to `void`.
pub struct Absurdity {
    pub name: Name,
    /// The indices of the goals that it takes.
    pub goals: Vec<usize>,
}

impl Absurdity {
    /// It, applied to what it takes of `derivations`, with `void` as its output.
    pub fn at(&self, derivations: &[Term], void: Term) -> Vec<Term> {
        self.goals.iter().map(|it| derivations[*it].clone()).chain([void]).collect()
    }
}

impl Inversion<'_> {
    pub fn refute(&mut self, scope: &Scope, goals: &[Term]) -> Option<Absurdity> {
        self.steps += 1;
        let name: Name = format!("{}-absurd-{}", self.owner, self.steps).into();
        if self.steps > MOST_STEPS {
            return None;
        }
        let program = self.program;
        let goals: Vec<Term> = goals.iter().map(|goal| program.expand(scope, goal)).collect();
        let fitting = |index: usize| {
            let (goal, clauses) = (&goals[index], program.clauses(goals[index].family()));
            clauses.iter().filter(move |clause| clause.may_apply(scope, goal))
        };
        let chosen = (0..goals.len()).min_by_key(|index| fitting(*index).count())?;
        let (mut branches, mut taken) = (Vec::new(), vec![chosen]);
        for clause in fitting(chosen) {
            let mut inner = scope.clone();
            let Some(parts) = clause.apply(&mut inner, &goals[chosen]) else { continue };
            let (mut next, count) = (goals.clone(), parts.len());
            next.splice(chosen..=chosen, parts);
            let absurdity = self.refute(&inner, &next)?;
            let outer = |index: usize| match index < chosen {
                true => index,
                false => (index + 1).saturating_sub(count).max(chosen),
            };
            taken.extend(absurdity.goals.iter().copied().map(outer));
            branches.push((clause, absurdity));
        }
        taken.sort_unstable();
        taken.dedup();
        let mut printer = scope.printer();
        let parts = taken.iter().map(|index| printer.term(&goals[*index]));
        let kind = arrows(&name, parts.chain(["void".to_owned(), "type".to_owned()]).collect());
        if kind.len() > LONGEST_STEP {
            return None;
        }
        self.text += &(kind + &mode(&name, taken.len(), 1));
        let whole = Absurdity { name: name.clone(), goals: taken };
        for (index, (clause, absurdity)) in branches.into_iter().enumerate() {
            let (mut scope, count) = (Scope::default(), clause.goals.len());
            let void = scope.evidence("Void");
            let mut derivations: Vec<Term> =
                (1..goals.len() + count).map(|_| scope.evidence("D")).collect();
            scope.require(absurdity.name.clone(), absurdity.at(&derivations, void.clone()));
            let parts = derivations.drain(chosen..chosen + count).collect();
            derivations.insert(chosen, clause.derivation(parts));
            let head = Term::app(name.clone(), whole.at(&derivations, void));
            self.text += &scope.clause(&format!("{name}/{}", index + 1), &head);
        }
        self.text +=
            &totality(&[Total { name, arity: whole.goals.len() + 1, measure: Vec::new() }]);
        Some(whole)
    }
}
