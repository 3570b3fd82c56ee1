//! Suspensions: code that waits for an unknown. Each says "this code has that result".

use super::choice::Alternatives;
use super::code::{Branch, Cases, Code};
use super::compute::OrBlocked;
use super::goal::Closed;
use super::machine::{Machine, Mode, NOTHING, Run, Task, Undo};
use super::term::{Term, tag};
use super::unify::Likeness;
use obligato_core::ir::{FnId, Prim, Type};

#[derive(Clone, Copy)]
pub(super) enum Delayed<'p> {
    /// Its arguments are the live slots, then the condition.
    Branch(&'p Branch),
    Cases(&'p Cases),
    Prim(Prim),
    Table(FnId),
    /// A negation, which runs only on ground values.
    Absent(&'p Closed),
    /// A name is not in a list.
    Apart,
}

impl PartialEq for Delayed<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Branch(left), Self::Branch(right)) => std::ptr::eq(left, right),
            (Self::Cases(left), Self::Cases(right)) => std::ptr::eq(left, right),
            (Self::Absent(left), Self::Absent(right)) => std::ptr::eq(left, right),
            (Self::Prim(left), Self::Prim(right)) => left == right,
            (Self::Table(left), Self::Table(right)) => left == right,
            (left, right) => matches!((left, right), (Self::Apart, Self::Apart)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Suspension<'p> {
    pub code: Delayed<'p>,
    pub args: Term,
    pub result: Term,
    pub blocker: Term,
    pub pending: bool,
}

/// Which suspensions to solve by guessing values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    /// Those that must give a certain result, other than "differs".
    Demanded,
    /// Those that take finitely many guesses at a time, of a type with finitely many values.
    Finite,
    All,
}

/// A way to split the search so that a suspension can go on.
#[derive(Clone, Copy)]
pub(super) enum Split {
    /// By the constructors of an unknown.
    Value(Term),
    /// By the key that this suspension looks up.
    Key(u32),
}

/// Bounds the walk from a result to what it waits for, which may be a circle.
const MAX_CHASE: usize = 200;

impl<'p> Machine<'p> {
    /// Pops the arguments from `base` on, and returns the result or an unknown that stands for it.
    #[inline]
    pub(super) fn finish(
        &mut self,
        result: OrBlocked<Term>,
        code: Delayed<'p>,
        base: usize,
        ty: &'p Type,
    ) -> Term {
        match result {
            Ok(value) => {
                self.stack.truncate(base);
                value
            }
            Err(blocker) => {
                let (args, result) = (self.pop_node(tag::TUPLE, base), self.unknown(ty, 0));
                self.suspend(code, args, result, blocker);
                result
            }
        }
    }

    pub(super) fn suspend(&mut self, code: Delayed<'p>, args: Term, result: Term, blocker: Term) {
        let id = self.suspensions.len() as u32;
        self.suspensions.push(Suspension { code, args, result, blocker, pending: true });
        self.watch(blocker, id);
        if let Delayed::Prim(Prim::Equal) = code {
            // Two unknowns become equal when either is bound to the other.
            let sides = (self.store.child(args, 0), self.store.child(args, 1));
            if let Ok(Likeness::Open(_, other)) = self.likeness(sides.0, sides.1) {
                self.watch(other, id);
            }
        }
        if result.is_unknown() {
            if let Delayed::Branch(_) | Delayed::Prim(Prim::Equal) = code {
                self.watch(result, id);
            }
            if self.producer(result).is_none() {
                let old = std::mem::replace(&mut self.unknowns[result.payload()].producer, id);
                self.trail.push(Undo::Producer(result.payload() as u32, old));
            }
        }
    }

    fn watch(&mut self, unknown: Term, suspension: u32) {
        if unknown.is_unknown() {
            let first = &mut self.unknowns[unknown.payload()].watch;
            let old = std::mem::replace(first, self.watches.len() as u32);
            self.watches.push((suspension, old));
            self.trail.push(Undo::Watch(unknown.payload() as u32, old));
        }
    }

    /// The pending suspension whose result `unknown` is.
    #[inline]
    pub(super) fn producer(&self, unknown: Term) -> Option<u32> {
        let producer = self.unknowns[unknown.payload()].producer;
        (producer != NOTHING && self.suspensions[producer as usize].pending).then_some(producer)
    }

    /// Resumes all that bindings have woken; false if one of them fails.
    #[inline]
    pub(super) fn propagate(&mut self) -> Run<bool> {
        while let Some(id) = self.woken.pop() {
            if self.suspensions[id as usize].pending && !self.resume(id)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn discharge(&mut self, id: u32) -> Suspension<'p> {
        self.trail.push(Undo::Resume(id));
        self.suspensions[id as usize].pending = false;
        self.suspensions[id as usize]
    }

    fn resume(&mut self, id: u32) -> Run<bool> {
        self.spend(2)?;
        let Suspension { code, args, result, .. } = self.discharge(id);
        let (result, base) = (self.walk(result), self.stack.len());
        let outcome = match code {
            Delayed::Absent(closed) => {
                self.then(Task::Absent(closed, args));
                return Ok(true);
            }
            Delayed::Apart => {
                return self.keep_apart(self.store.child(args, 0), self.store.child(args, 1));
            }
            Delayed::Prim(Prim::Equal) if result == Term::TRUE => {
                return self.unify(self.store.child(args, 0), self.store.child(args, 1));
            }
            Delayed::Branch(branch) => {
                let closure = &branch.closure;
                let condition = self.store.child(args, closure.live.len());
                let differs = |side: &Code| matches!(side, Code::Constant(value) if result.is_ground() && *value != result);
                if differs(&branch.then) && !self.unify(condition, Term::FALSE)?
                    || differs(&branch.otherwise) && !self.unify(condition, Term::TRUE)?
                {
                    return Ok(false);
                }
                match self.walk(condition) {
                    unknown if unknown.is_unknown() => Err(unknown),
                    truth => {
                        let side =
                            if truth == Term::TRUE { &branch.then } else { &branch.otherwise };
                        self.push_frame(closure.frame_size, &closure.live, args);
                        Ok(self.eval(side, base)?)
                    }
                }
            }
            Delayed::Cases(cases) => {
                self.push_frame(cases.closure.frame_size, &cases.closure.live, args);
                match self.select(cases, base)? {
                    Ok(body) => Ok(self.eval(body, base)?),
                    Err(unknown) => Err(unknown),
                }
            }
            Delayed::Prim(prim) => {
                self.push_children(args);
                self.primitive(prim, base)?
            }
            Delayed::Table(function) => {
                self.push_children(args);
                self.look_up(function, base)
            }
        };
        self.stack.truncate(base);
        match outcome {
            Ok(value) => self.unify(result, value),
            Err(blocker) => {
                self.suspend(code, args, self.walk(result), blocker);
                Ok(true)
            }
        }
    }

    fn push_children(&mut self, node: Term) {
        self.store.meter.tick(self.store.children(node).len() & !7);
        for index in 0..self.store.children(node).len() {
            self.stack.push(self.walk(self.store.child(node, index)));
        }
    }

    /// Whether it must give a certain result that few values give.
    fn is_demanded(&self, suspension: &Suspension) -> bool {
        let result = self.walk(suspension.result);
        match suspension.code {
            Delayed::Absent(_) | Delayed::Apart => false,
            _ if result.is_unknown() => false,
            Delayed::Prim(Prim::Equal | Prim::SetContains | Prim::MapGet) => result != Term::FALSE,
            _ => true,
        }
    }

    /// Takes one step towards solving the suspensions from `from` on.
    pub(super) fn settle(&mut self, policy: Policy, from: u32) -> Run<bool> {
        let end = self.suspensions.len() as u32;
        let first = (from..end).find(|&id| self.suspensions[id as usize].pending).unwrap_or(end);
        self.store.meter.tick(2 * (first - from) as usize);
        let from = first;
        self.spend((end - from) as usize / 8)?;
        let mut best = None;
        for id in from..end {
            let suspension = &self.suspensions[id as usize];
            let demanded = suspension.pending && self.is_demanded(suspension);
            if !suspension.pending || policy == Policy::Demanded && !demanded {
                continue;
            }
            let split = self.split_for(id);
            let (finite, depth) = match split {
                Split::Key(_) => (true, 0),
                Split::Value(unknown) => {
                    let cell = &self.unknowns[unknown.payload()];
                    (self.program.shapes().is_finite(cell.ty), cell.depth)
                }
            };
            // Finite guesses come first, and then shallow ones, so that a failure is found before
            // an endless search that has nothing to do with it.
            let drawing = self.scope.mode == Mode::Drawing;
            let rank = if drawing { (false, !demanded, 0) } else { (!finite, !demanded, depth) };
            if (finite || policy != Policy::Finite) && best.is_none_or(|(other, _)| rank < other) {
                best = Some((rank, split));
                if !rank.0 && !rank.1 {
                    break;
                }
            }
        }
        let Some((_, split)) = best else { return Ok(true) };
        self.then(Task::Settle(policy, from));
        self.split(split)
    }

    /// The guess that lets a suspension go on.
    pub(super) fn split_for(&self, mut id: u32) -> Split {
        let waits_for = |id: u32| self.walk(self.suspensions[id as usize].blocker);
        for _ in 0..MAX_CHASE {
            self.store.meter.tick(8);
            let (unknown, suspension) = (waits_for(id), &self.suspensions[id as usize]);
            let Some(producer) = self.producer(unknown) else {
                let looks_up =
                    matches!(suspension.code, Delayed::Prim(Prim::SetContains | Prim::MapGet));
                let has_keys =
                    looks_up && !self.walk(self.store.child(suspension.args, 0)).is_unknown();
                let by_key = has_keys && self.walk(suspension.result) != Term::FALSE;
                return if by_key { Split::Key(id) } else { Split::Value(unknown) };
            };
            // "Equal or not" is two guesses, where the values compared may be endless.
            let compares = self.suspensions[producer as usize].code == Delayed::Prim(Prim::Equal);
            if compares && self.producer(waits_for(producer)).is_none() {
                break;
            }
            id = producer;
        }
        Split::Value(waits_for(id))
    }

    pub(super) fn split(&mut self, split: Split) -> Run<bool> {
        match split {
            Split::Value(unknown) => self.narrow(unknown),
            Split::Key(id) => {
                let count = self.keys_of(id).1;
                Ok(self.choose(Alternatives::Keys(id), count + 1))
            }
        }
    }

    /// The collection in which a suspension looks, how many keys it has, and their spacing.
    fn keys_of(&self, id: u32) -> (Term, usize, usize) {
        let collection = self.walk(self.store.child(self.suspensions[id as usize].args, 0));
        let (tag, entries) = self.store.view(collection);
        let width = if tag == tag::MAP { 2 } else { 1 };
        (collection, entries.len() / width, width)
    }

    /// Makes the key that a suspension looks up the one with this index, or past the last, none.
    pub(super) fn try_key(&mut self, id: u32, index: usize) -> Run<bool> {
        let (collection, count, width) = self.keys_of(id);
        let key = self.store.child(self.suspensions[id as usize].args, 1);
        if index < count {
            return self.unify(key, self.store.child(collection, index * width));
        }
        let result = self.discharge(id).result;
        for index in 0..count {
            let sides =
                self.store.make(tag::TUPLE, &[key, self.store.child(collection, index * width)]);
            self.post(Delayed::Prim(Prim::Equal), sides, Term::FALSE);
        }
        // `None` and `false` are the same term.
        self.unify(result, Term::FALSE)
    }

    /// Adds the constraint that `code` on `args` gives `result`.
    pub(super) fn post(&mut self, code: Delayed<'p>, args: Term, result: Term) {
        self.woken.push(self.suspensions.len() as u32);
        self.suspensions.push(Suspension { code, args, result, blocker: result, pending: true });
    }
}
