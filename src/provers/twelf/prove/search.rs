//! Finds derivations, to be written out for Twelf to check.
//!
//! Twelf's `%solve` searches depth first and may never return. This search deepens by steps and
//! has a budget, so what it writes always loads.

use super::program::{Clause, Program};
use crate::provers::twelf::encode::{ON_TRUST, Scope, Term};
use std::rc::Rc;

/// A derivation with more steps than this is not worth Twelf's time.
const LARGEST: usize = 4_000;

/// The goals that remain, each with the number of choices that it may still nest.
struct Agenda {
    goal: Term,
    depth: usize,
    rest: Option<Rc<Agenda>>,
}

/// A goal with clauses yet to try, and how to get back to it.
struct Choice<'p> {
    agenda: Rc<Agenda>,
    /// The last is tried first.
    clauses: Vec<&'p Clause>,
    depth: usize,
    sizes: [usize; 3],
}

pub enum Found {
    /// A closed derivation for each goal.
    Derivations(Vec<Term>),
    /// There are none.
    Nothing,
    Unknown,
}

/// `budget` counts the clauses looked at.
pub fn solve(program: &Program, scope: &Scope, goals: &[Term], budget: &mut usize) -> Found {
    let goals: Vec<Term> = goals.iter().map(|goal| program.expand(scope, goal)).collect();
    let (mut depth, mut may_guess) = (1, true);
    while *budget > 0 && depth <= LARGEST {
        let (steps, was_cut, has_guessed) = Default::default();
        let mut search =
            Search { program, scope: scope.clone(), steps, was_cut, may_guess, has_guessed };
        if search.run(push(&goals, depth, None), budget) {
            // A variable that is left open would make an output that is not ground.
            let open = search.scope.slots[scope.slots.len()..].iter().any(|it| it.value.is_none());
            if open || !search.scope.variables(&goals).is_empty() {
                break;
            }
            let mut steps = search.steps.into_iter();
            return Found::Derivations(goals.iter().filter_map(|_| tree(&mut steps)).collect());
        }
        match (search.was_cut, search.has_guessed) {
            (true, _) => depth += 1 + depth / 2,
            (false, true) => may_guess = false,
            (false, false) => return Found::Nothing,
        }
    }
    Found::Unknown
}

fn push(goals: &[Term], depth: usize, rest: Option<Rc<Agenda>>) -> Option<Rc<Agenda>> {
    goals.iter().rfold(rest, |rest, goal| Some(Rc::new(Agenda { goal: goal.clone(), depth, rest })))
}

/// Goals are solved from the left, so the steps list the tree in prefix order.
fn tree<'p>(steps: &mut impl Iterator<Item = &'p Clause>) -> Option<Term> {
    let clause = steps.next()?;
    let parts = clause.goals.iter().map(|_| tree(steps)).collect::<Option<_>>()?;
    Some(clause.derivation(parts))
}

struct Search<'p> {
    program: &'p Program,
    scope: Scope,
    steps: Vec<&'p Clause>,
    was_cut: bool,
    may_guess: bool,
    has_guessed: bool,
}

impl<'p> Search<'p> {
    fn run(&mut self, mut agenda: Option<Rc<Agenda>>, budget: &mut usize) -> bool {
        let mut choices = Vec::new();
        while let Some(next) = agenda {
            let all = self.program.clauses(next.goal.family());
            *budget = budget.saturating_sub(all.len() + 16);
            if *budget == 0 {
                self.was_cut = true;
                return false;
            }
            choices.extend(self.choice(next, all));
            agenda = loop {
                let Some(choice) = choices.last_mut() else { return false };
                let Some(clause) = choice.clauses.pop() else {
                    choices.pop();
                    continue;
                };
                self.restore(choice.sizes);
                if let Some(goals) = clause.apply(&mut self.scope, &choice.agenda.goal) {
                    self.steps.push(clause);
                    goals.iter().for_each(|goal| self.guess(goal));
                    break push(&goals, choice.depth, choice.agenda.rest.clone());
                }
            };
        }
        true
    }

    /// A rule that wants an unknown object to equal another would have all objects tried. The
    /// other itself nearly always serves.
    fn guess(&mut self, goal: &Term) {
        if let [left, right, result] = goal.arguments()
            && self.may_guess
            && result.family() == "true"
            && goal.family().ends_with("-equal")
            && [left, right].iter().any(|it| matches!(self.scope.head(it), Term::Var(_)))
        {
            self.has_guessed |= self.scope.unify(left, right);
        }
    }

    fn choice(&mut self, agenda: Rc<Agenda>, all: &'p [Clause]) -> Option<Choice<'p>> {
        let fitting = all.iter().rev().filter(|it| it.may_apply(&self.scope, &agenda.goal));
        let (trusted, clauses): (Vec<_>, Vec<_>) =
            fitting.partition(|it| it.name.ends_with(ON_TRUST));
        let depth = agenda.depth.checked_sub(usize::from(clauses.len() > 1));
        let depth = depth.filter(|_| self.steps.len() < LARGEST);
        self.was_cut |= depth.is_none() || !trusted.is_empty();
        let sizes = [self.scope.trail.len(), self.scope.slots.len(), self.steps.len()];
        Some(Choice { agenda, clauses, depth: depth?, sizes })
    }

    fn restore(&mut self, [trail, slots, steps]: [usize; 3]) {
        for index in self.scope.trail.drain(trail..) {
            self.scope.slots[index].value = None;
        }
        self.scope.slots.truncate(slots);
        self.steps.truncate(steps);
    }
}
