//! Selects what to narrow, so that suspended functions can go on.
//!
//! As in *needed narrowing*, only an unknown that some suspension waits for is guessed. If that is
//! the result of another suspension, the guess goes to what the other waits for.

use super::Solver;
use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::task::{Policy, Task};
use crate::eval::interpreter::{Residual, Suspension};
use crate::eval::outcome::Run;
use crate::eval::store::{Term, tag};
use obligato_core::ir::Prim;

/// A case split that lets a suspension go on.
#[derive(Clone, Copy)]
enum Split {
    /// By the constructors of an unknown.
    Value(Term),
    /// By the key that this suspension looks up.
    Key(u32),
}

/// Bounds the walk from a result to what it waits for, which may be a cycle.
const MAX_CHASE: usize = 200;

impl Solver<'_> {
    /// Whether its result is known, and is one that few arguments give.
    fn is_demanded(&self, suspension: &Suspension) -> bool {
        let result = self.interp.store.walk(suspension.result);
        match suspension.code {
            Residual::Absent(_) | Residual::Apart => false,
            _ if result.is_unknown() => false,
            Residual::Prim(Prim::Equal | Prim::SetContains | Prim::MapGet) => result != Term::FALSE,
            _ => true,
        }
    }

    /// Makes one case split for the suspensions from `from` on, if `policy` selects any.
    pub(super) fn narrow_suspensions<S: Strategy>(
        &mut self,
        strategy: &mut S,
        policy: Policy,
        from: u32,
    ) -> Run<bool> {
        let end = self.interp.suspension_count();
        let first = (from..end).find(|&id| self.interp.store.is_pending(id)).unwrap_or(end);
        self.interp.store.tick(2 * (first - from) as usize);
        let from = first;
        self.interp.store.spend((end - from) as usize / 8)?;
        let mut best = None;
        for id in from..end {
            let pending = self.interp.store.is_pending(id);
            let demanded = pending && self.is_demanded(self.interp.suspension(id));
            if !pending || policy == Policy::Demanded && !demanded {
                continue;
            }
            let split = self.split_for(id);
            let (finite, depth) = match split {
                Split::Key(_) => (true, 0),
                Split::Value(unknown) => {
                    let cell = self.interp.store.unknown(unknown);
                    (self.interp.store.types.is_finite(cell.ty), cell.depth)
                }
            };
            // Finite guesses come first, and then shallow ones, so that a failure is found before
            // an endless search that has nothing to do with it.
            let rank =
                if S::IS_COMPLETE { (!finite, !demanded, depth) } else { (false, !demanded, 0) };
            if (finite || policy != Policy::Finite) && best.is_none_or(|(other, _)| rank < other) {
                best = Some((rank, split));
                if !rank.0 && !rank.1 {
                    break;
                }
            }
        }
        let Some((_, split)) = best else { return Ok(true) };
        self.push_task(Task::Narrow(policy, from));
        self.split(strategy, split)
    }

    /// Narrows `unknown`, or if it is the result of a suspension, what that waits for.
    pub(super) fn demand(&mut self, strategy: &mut impl Strategy, unknown: Term) -> Run<bool> {
        let producer = self.interp.store.producer(unknown);
        self.split(strategy, producer.map_or(Split::Value(unknown), |id| self.split_for(id)))
    }

    /// The guess that lets a suspension go on.
    fn split_for(&self, mut id: u32) -> Split {
        let store = &self.interp.store;
        let waits_for = |id: u32| store.walk(self.interp.suspension(id).blocker);
        for _ in 0..MAX_CHASE {
            store.tick(8);
            let (unknown, suspension) = (waits_for(id), self.interp.suspension(id));
            let Some(producer) = store.producer(unknown) else {
                let looks_up =
                    matches!(suspension.code, Residual::Prim(Prim::SetContains | Prim::MapGet));
                let has_keys =
                    looks_up && !store.walk(store.child(suspension.args, 0)).is_unknown();
                let by_key = has_keys && store.walk(suspension.result) != Term::FALSE;
                return if by_key { Split::Key(id) } else { Split::Value(unknown) };
            };
            // Guessing the result of `==` has two cases, where guessing its sides may have no end.
            let compares = self.interp.suspension(producer).code == Residual::Prim(Prim::Equal);
            if compares && store.producer(waits_for(producer)).is_none() {
                break;
            }
            id = producer;
        }
        Split::Value(waits_for(id))
    }

    fn split(&mut self, strategy: &mut impl Strategy, split: Split) -> Run<bool> {
        match split {
            Split::Value(unknown) => self.narrow(strategy, unknown),
            Split::Key(id) => {
                let count = self.keys_of(id).1;
                Ok(self.choose(strategy, Branching::Alike, Alternatives::Keys(id), count + 1))
            }
        }
    }

    /// The collection in which a suspension looks, how many keys it has, and the words in an entry.
    fn keys_of(&self, id: u32) -> (Term, usize, usize) {
        let store = &self.interp.store;
        let collection = store.walk(store.child(self.interp.suspension(id).args, 0));
        let (tag, entries) = store.view(collection);
        let width = if tag == tag::MAP { 2 } else { 1 };
        (collection, entries.len() / width, width)
    }

    /// Makes a suspension look up the key with this index; past the last, none of the keys.
    pub(super) fn try_key(&mut self, id: u32, index: usize) -> Run<bool> {
        let (collection, count, width) = self.keys_of(id);
        let key = self.interp.store.child(self.interp.suspension(id).args, 1);
        if index < count {
            let store = &mut self.interp.store;
            return store.unify(key, store.child(collection, index * width));
        }
        self.interp.store.discharge(id);
        let result = self.interp.suspension(id).result;
        for index in 0..count {
            self.interp.post_disequality(key, self.interp.store.child(collection, index * width));
        }
        // `None` and `false` are the same term.
        self.interp.store.unify(result, Term::FALSE)
    }
}
