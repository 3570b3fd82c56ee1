//! Proves that goals have no derivations, by taking them apart until none is left.
//!
//! Each step is a metatheorem of its own, which splits one derivation once. Twelf's coverage
//! checker then has no choice to make.

use super::program::Program;
use crate::provers::twelf::lf::{
    Clause, Declaration, Name, Parameter, Scope, Signature, Term, print, total,
};

/// The most steps for one lemma.
const MOST_STEPS: usize = 150;

/// The most bytes in the statement of a step.
const LONGEST_STEP: usize = 4_000;

/// The most constants and variables in the goals of a step.
const LARGEST_GOALS: usize = 200_000;

pub struct Inversion<'p> {
    program: &'p Program,
    /// Steps are named after it.
    owner: &'p str,
    steps: usize,
    /// The steps so far, each after those that it uses.
    pub declarations: Signature,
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

impl<'p> Inversion<'p> {
    pub fn new(program: &'p Program, owner: &'p str) -> Self {
        Inversion { program, owner, steps: 0, declarations: Vec::new() }
    }

    /// Splits the goal that the fewest clauses fit, and refutes the goals in each case.
    pub fn refute(&mut self, scope: &Scope, goals: &[Term]) -> Option<Absurdity> {
        self.steps += 1;
        let name: Name = format!("{}-absurd-{}", self.owner, self.steps).into();
        if self.steps > MOST_STEPS {
            return None;
        }
        let program = self.program;
        let mut room = LARGEST_GOALS;
        goals.iter().all(|goal| fits(scope, goal, &mut room)).then_some(())?;
        let goals: Vec<Term> =
            goals.iter().map(|it| program.expand(&resolved(scope, it))).collect();
        let fitting = |index: usize| {
            let (goal, clauses) = (&goals[index], program.clauses(goals[index].family()));
            clauses.iter().filter(move |clause| may_unify(goal, &clause.head))
        };
        let chosen = (0..goals.len()).min_by_key(|index| fitting(*index).count())?;
        let (mut branches, mut taken) = (Vec::new(), vec![chosen]);
        for clause in fitting(chosen) {
            let mut inner = scope.clone();
            let Some(parts) = resolve(&mut inner, &goals[chosen], clause) else { continue };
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
        let types = taken.iter().map(|index| goals[*index].clone()).chain([Term::constant("void")]);
        let parameters: Vec<Parameter> = types.map(Parameter::Anonymous).collect();
        let kind = scope.closer().family(&name, &parameters, true);
        if print(std::slice::from_ref(&kind)).len() > LONGEST_STEP {
            return None;
        }
        self.declarations.extend([kind, Declaration::mode(&name, taken.len(), 1)]);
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
            self.declarations.push(scope.clause(&format!("{name}/{}", index + 1), &head).into());
        }
        self.declarations.extend(total(&name, whole.goals.len() + 1));
        Some(whole)
    }
}

/// Unifies `goal` with the head of `clause`, and gives the clause's goals.
fn resolve(scope: &mut Scope, goal: &Term, clause: &Clause) -> Option<Vec<Term>> {
    let offset = scope.open(clause);
    let fits = scope.unify(goal, &clause.head.shifted(offset));
    fits.then(|| clause.goals.iter().map(|it| it.shifted(offset)).collect())
}

/// Whether the two have the same constants wherever neither has a variable.
fn may_unify(left: &Term, right: &Term) -> bool {
    let (Term::App(a, left), Term::App(b, right)) = (left, right) else { return true };
    a == b && left.iter().zip(right.iter()).all(|(left, right)| may_unify(left, right))
}

/// `term` with the values of its variables put in.
fn resolved(scope: &Scope, term: &Term) -> Term {
    scope.head(term).map(|it| resolved(scope, it))
}

/// Takes the size that `term` then has from `room`, if there is so much.
fn fits(scope: &Scope, term: &Term, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    *room > 0 && scope.head(term).arguments().iter().all(|it| fits(scope, it, room))
}
