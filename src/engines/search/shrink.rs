//! Making a counterexample smaller, one part at a time.
//!
//! Only the inputs are shrunk. The premises work the other parameters out afresh each time, so a
//! smaller term is not lost for having another type or another successor.

use super::case::{Inputs, Runner};
use super::enumerate::Enumeration;
use super::subterms::{Subterm, Subterms};
use crate::eval::{Literals, Metered, Solver, Term, Terms};
use obligato_core::ir::{Type, Value};
use rustc_hash::{FxHashMap, FxHashSet};

const SHRINKING_STEPS: u64 = 12_000_000;
/// How many of the smallest values of its type are tried in place of a part.
const SMALL_VALUES: usize = 12;
/// How many entries of a set or a map are tried for removal at a time. Each try copies the rest.
const MOST_REMOVALS: usize = 64;

struct Shrinker<'a, 's> {
    runner: &'a mut Runner<'s>,
    parameters: &'a [usize],
    types: Vec<&'s Type>,
    /// Each set of inputs that fails, and the values at which it does; the smallest comes last.
    failures: Vec<(Term, Term)>,
    tried: FxHashSet<Term>,
    small: FxHashMap<&'s Type, Vec<Term>>,
    last_step: u64,
    /// The steps for one try. A smaller case that takes much longer is likely to be a loop.
    case_steps: u64,
}

impl Runner<'_> {
    /// The smallest counterexample that can be found from this one, which took `steps`, and
    /// confirmed.
    pub fn minimise(&mut self, inputs: Inputs, failure: Term, steps: u64) -> Option<Vec<Value>> {
        let (types, last_step) =
            (self.types(inputs.parameters), self.solver.store().steps() + SHRINKING_STEPS);
        let (failures, (tried, small)) = (vec![(inputs.tuple, failure)], Default::default());
        let mut shrinker = Shrinker {
            runner: self,
            parameters: inputs.parameters,
            types,
            failures,
            tried,
            small,
            last_step,
            case_steps: 2 * steps + 2_000,
        };
        while shrinker.shrink_parts() || shrinker.merge_names() {}
        shrinker.tidy_names();
        shrinker.tidy_strings();
        let failures = shrinker.failures;
        let smallest = failures[failures.len() - 1].1;
        self.confirm(smallest)
            .or_else(|| if smallest == failure { None } else { self.confirm(failure) })
    }
}

impl<'s> Shrinker<'_, 's> {
    fn current(&self) -> Term {
        self.failures[self.failures.len() - 1].0
    }

    fn subterms(&self, tuple: Term) -> Subterms<'s> {
        Subterms::of(self.runner.solver.store(), tuple, &self.types)
    }

    fn has_steps(&self) -> bool {
        self.runner.steps() < self.last_step
    }

    /// Takes `tuple` if the lemma fails at it.
    fn attempt(&mut self, tuple: Term) -> bool {
        if !self.has_steps() || !self.tried.insert(tuple) {
            return false;
        }
        let failure =
            self.runner.run(Inputs { tuple, parameters: self.parameters }, self.case_steps).failure;
        self.failures.extend(failure.map(|failure| (tuple, failure)));
        failure.is_some()
    }

    /// One pass over the parts, outermost first. Returns whether any was made smaller.
    fn shrink_parts(&mut self) -> bool {
        let (mut subterms, before) = (self.subterms(self.current()), self.failures.len());
        let mut at = 0;
        while at < subterms.all.len() && self.has_steps() {
            let subterm = subterms.all[at];
            self.runner.solver.store().tick(2 * (subterms.all.len() - at));
            let repeated = subterms.all[at + 1..]
                .iter()
                .any(|it| (it.term, it.ty) == (subterm.term, subterm.ty));
            let improved = self.candidates(&subterms, at).into_iter().any(|candidate| {
                if !self.has_steps() {
                    return false;
                }
                let solver = &mut self.runner.solver;
                let everywhere =
                    repeated.then(|| subterms.replace_all(solver.store_mut(), at, candidate));
                let here = subterms.replace(solver.store_mut(), at, candidate);
                everywhere.into_iter().chain([here]).any(|tuple| self.attempt(tuple))
            });
            if improved {
                subterms = self.subterms(self.current());
            } else {
                at += 1;
            }
        }
        self.failures.len() > before
    }

    /// Smaller values to try in place of a subterm.
    fn candidates(&mut self, subterms: &Subterms<'s>, at: usize) -> Vec<Term> {
        let subterm = subterms.all[at];
        let store = self.runner.solver.store_mut();
        let (tag, parts) = (store.view(subterm.term).0, store.parts(subterm.term));
        let mut candidates = Vec::new();
        match subterm.ty {
            Type::Atom(_) => return candidates,
            Type::Nat => {
                let number = store.number(subterm.term);
                let smaller = [0, 1, number / 2, number - number / 8, number.saturating_sub(1)];
                return smaller
                    .into_iter()
                    .filter(|&it| it < number)
                    .map(|it| store.nat(it))
                    .collect();
            }
            Type::Set(_) | Type::Map(..) => {
                let width = if let Type::Set(_) = subterm.ty { 1 } else { 2 };
                let without =
                    |at: usize| store.make(tag, &[&parts[..at], &parts[at + width..]].concat());
                candidates.extend((0..parts.len()).step_by(width).take(MOST_REMOVALS).map(without));
            }
            _ => {}
        }
        if !parts.is_empty() {
            candidates.extend(
                subterms.all[at + 1..subterm.end]
                    .iter()
                    .filter(|it| it.ty == subterm.ty)
                    .map(|it| it.term),
            );
            candidates.extend(self.small_values(subterm.ty));
        }
        let solver = &self.runner.solver;
        candidates.retain(|&it| solver.store().size(it) < solver.store().size(subterm.term));
        candidates.sort_by_key(|&it| solver.store().size(it));
        candidates
    }

    fn small_values(&mut self, ty: &'s Type) -> Vec<Term> {
        let (current, solver) = (self.current(), &mut self.runner.solver);
        let list = || {
            let (mut values, mut names) = (Vec::new(), Terms::new());
            solver.store_mut().gather_names(current, &mut names);
            let mut visit = |solver: &mut Solver, tuple| {
                values.push(solver.store().child(tuple, 0));
                Ok(values.len() >= SMALL_VALUES)
            };
            // Too few small values only make for less shrinking.
            let _ = solver.within(10_000, |it| {
                Enumeration::new(it, names, &Literals::default(), &mut visit).run(&[ty], 12)
            });
            values
        };
        self.small.entry(ty).or_insert_with(list).clone()
    }

    fn names(&mut self) -> Terms {
        let (current, mut names) = (self.current(), Terms::new());
        self.runner.solver.store_mut().gather_names(current, &mut names);
        names
    }

    /// Makes two names one, if the goal still fails then.
    fn merge_names(&mut self) -> bool {
        let (names, current) = (self.names(), self.current());
        let mut pairs =
            (0..names.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
        pairs.any(|(later, earlier)| {
            if !self.has_steps() {
                return false;
            }
            let solver = &mut self.runner.solver;
            solver.store().atom(names[later]) == solver.store().atom(names[earlier]) && {
                let merged = solver.store_mut().rename(current, &[(names[later], names[earlier])]);
                self.attempt(merged)
            }
        })
    }

    /// Renames the names that the calculus does not mention to the standard ones, in order.
    fn tidy_names(&mut self) {
        let (names, current) = (self.names(), self.current());
        let (solver, mut taken) = (&mut self.runner.solver, Terms::new());
        solver.store_mut().gather_literals(&self.runner.plan.drawing.literals, &mut taken);
        let written = taken.len();
        let mut renaming = Vec::new();
        for name in names {
            if !taken[..written].contains(&name) {
                let atom = solver.store().atom(name);
                let new = (0..=taken.len())
                    .map(|index| solver.store_mut().standard_name(atom, index))
                    .find(|it| !taken.contains(it));
                taken.extend(new);
                renaming.extend(new.map(|new| (name, new)));
            }
        }
        let tidy = solver.store_mut().rename(current, &renaming);
        if tidy != current {
            self.tried.remove(&tidy);
            self.attempt(tidy);
        }
    }

    /// Puts letters for the control characters that shrinking a string leaves.
    fn tidy_strings(&mut self) {
        let (mut tidy, calculus) = (self.current(), self.runner.plan.program.calculus);
        let mut strings = self.subterms(tidy).all;
        strings.retain(|it| calculus.is_string(it.ty));
        for string in strings {
            let subterms = self.subterms(tidy);
            let is_it = |it: &Subterm| (it.term, it.ty) == (string.term, string.ty);
            let Some(at) = subterms.all.iter().position(is_it) else { continue };
            let store = self.runner.solver.store_mut();
            let mut points = store.members(store.child(string.term, 0));
            for point in points.iter_mut().filter(|it| store.number(**it) < 26).collect::<Vec<_>>()
            {
                *point = store.nat(store.number(*point) + u64::from(b'a'));
            }
            let letters = store.list(&points, Term::NIL);
            let letters = store.make(store.view(string.term).0, &[letters]);
            tidy = subterms.replace_all(store, at, letters);
        }
        if tidy != self.current() {
            self.attempt(tidy);
        }
    }
}
