//! Making a counterexample smaller, one part at a time.
//!
//! Only the inputs are shrunk. The premises work the other parameters out afresh each time, so a
//! smaller term is not lost for having another type or another successor.

use super::case::{Inputs, Runner};
use super::sites::Sites;
use super::small::Enumeration;
use crate::eval::{Literals, Machine, Term, Terms};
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
    patience: u64,
}

impl Runner<'_> {
    /// The smallest counterexample that can be found from this one, which took `steps`, and confirmed.
    pub fn minimise(&mut self, inputs: Inputs, failure: Term, steps: u64) -> Option<Vec<Value>> {
        let (types, last_step) =
            (self.types(inputs.parameters), self.machine.steps() + SHRINKING_STEPS);
        let (failures, (tried, small)) = (vec![(inputs.tuple, failure)], Default::default());
        let mut shrinker = Shrinker {
            runner: self,
            parameters: inputs.parameters,
            types,
            failures,
            tried,
            small,
            last_step,
            patience: 2 * steps + 2_000,
        };
        while shrinker.shrink_parts() || shrinker.merge_names() {}
        shrinker.tidy_names();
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

    fn sites(&self, tuple: Term) -> Sites<'s> {
        Sites::of(&self.runner.machine, tuple, &self.types)
    }

    fn has_steps(&self) -> bool {
        self.runner.machine.steps() < self.last_step
    }

    /// Takes `tuple` if the lemma fails at it.
    fn attempt(&mut self, tuple: Term) -> bool {
        if !self.has_steps() || !self.tried.insert(tuple) {
            return false;
        }
        let failure =
            self.runner.run(Inputs { tuple, parameters: self.parameters }, self.patience).failure;
        self.failures.extend(failure.map(|failure| (tuple, failure)));
        failure.is_some()
    }

    /// One pass over the parts, outermost first. Returns whether any was made smaller.
    fn shrink_parts(&mut self) -> bool {
        let (mut sites, before) = (self.sites(self.current()), self.failures.len());
        let mut at = 0;
        while at < sites.all.len() && self.has_steps() {
            let site = sites.all[at];
            self.runner.machine.store.meter.tick(2 * (sites.all.len() - at));
            let repeated =
                sites.all[at + 1..].iter().any(|it| (it.term, it.ty) == (site.term, site.ty));
            let improved = self.candidates(&sites, at).into_iter().any(|candidate| {
                if !self.has_steps() {
                    return false;
                }
                let machine = &mut self.runner.machine;
                let everywhere = repeated.then(|| sites.replace_all(machine, at, candidate));
                let here = sites.replace(machine, at, candidate);
                everywhere.into_iter().chain([here]).any(|tuple| self.attempt(tuple))
            });
            if improved {
                sites = self.sites(self.current());
            } else {
                at += 1;
            }
        }
        self.failures.len() > before
    }

    /// Values for a site that are smaller than the one that it has.
    fn candidates(&mut self, sites: &Sites<'s>, at: usize) -> Vec<Term> {
        let site = sites.all[at];
        let store = &mut self.runner.machine.store;
        let (tag, parts) = (store.view(site.term).0, store.parts(site.term));
        let mut candidates = Vec::new();
        match site.ty {
            Type::Atom(_) => return candidates,
            Type::Nat => {
                let number = store.number(site.term);
                let smaller = [0, 1, number / 2, number - number / 8, number.saturating_sub(1)];
                return smaller
                    .into_iter()
                    .filter(|&it| it < number)
                    .map(|it| store.nat(it))
                    .collect();
            }
            Type::Set(_) | Type::Map(..) => {
                let width = if let Type::Set(_) = site.ty { 1 } else { 2 };
                let without =
                    |at: usize| store.make(tag, &[&parts[..at], &parts[at + width..]].concat());
                candidates.extend((0..parts.len()).step_by(width).take(MOST_REMOVALS).map(without));
            }
            _ => {}
        }
        if !parts.is_empty() {
            candidates.extend(
                sites.all[at + 1..site.end].iter().filter(|it| it.ty == site.ty).map(|it| it.term),
            );
            candidates.extend(self.small_values(site.ty));
        }
        let machine = &self.runner.machine;
        candidates.retain(|&it| machine.store.size(it) < machine.store.size(site.term));
        candidates.sort_by_key(|&it| machine.store.size(it));
        candidates
    }

    fn small_values(&mut self, ty: &'s Type) -> Vec<Term> {
        let (current, machine) = (self.current(), &mut self.runner.machine);
        let list = || {
            let (mut values, mut names) = (Vec::new(), Terms::new());
            machine.gather_names(current, &mut names);
            let mut visit = |machine: &mut Machine, tuple| {
                values.push(machine.store.child(tuple, 0));
                Ok(values.len() >= SMALL_VALUES)
            };
            // Too few small values only make for less shrinking.
            let _ = machine.within(10_000, |it| {
                Enumeration::new(it, names, &Literals::default(), &mut visit).run(&[ty], 12)
            });
            values
        };
        self.small.entry(ty).or_insert_with(list).clone()
    }

    fn names(&mut self) -> Terms {
        let (current, mut names) = (self.current(), Terms::new());
        self.runner.machine.gather_names(current, &mut names);
        names
    }

    fn merge_names(&mut self) -> bool {
        let (names, current) = (self.names(), self.current());
        let mut pairs =
            (0..names.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
        pairs.any(|(later, earlier)| {
            if !self.has_steps() {
                return false;
            }
            let machine = &mut self.runner.machine;
            machine.store.atom(names[later]) == machine.store.atom(names[earlier]) && {
                let merged = machine.rename(current, &[(names[later], names[earlier])]);
                self.attempt(merged)
            }
        })
    }

    /// Gives the names that the calculus does not mention the first spellings, in order.
    fn tidy_names(&mut self) {
        let (names, current) = (self.names(), self.current());
        let (machine, mut taken) = (&mut self.runner.machine, Terms::new());
        machine.gather_literals(&self.runner.study.drawing.literals, &mut taken);
        let written = taken.len();
        let mut renaming = Vec::new();
        for name in names {
            if !taken[..written].contains(&name) {
                let atom = machine.store.atom(name);
                let new = (0..=taken.len())
                    .map(|index| machine.plain_name(atom, index))
                    .find(|it| !taken.contains(it));
                taken.extend(new);
                renaming.extend(new.map(|new| (name, new)));
            }
        }
        let tidy = machine.rename(current, &renaming);
        if tidy != current {
            self.tried.remove(&tidy);
            self.attempt(tidy);
        }
    }
}
