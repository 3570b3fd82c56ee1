//! Residuation: suspending code on an unknown, and resuming it when that is bound.

use super::{Interpreter, OrBlocked};
use crate::eval::outcome::Run;
use crate::eval::program::{Branch, Cases, Code, Subquery};
use crate::eval::store::{Equality, Term, tag};
use obligato_core::ir::{FnId, Prim, Type};

/// The code that is left to run in a suspension.
#[derive(Clone, Copy)]
pub enum Residual<'p> {
    /// Its arguments are the live slots, then the condition.
    Branch(&'p Branch),
    Cases(&'p Cases),
    Prim(Prim),
    Table(FnId),
    /// A negation, which runs only on ground values.
    Absent(&'p Subquery),
    /// A name is not in a list.
    Apart,
}

impl PartialEq for Residual<'_> {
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

/// The constraint that `code` on `args` gives `result`.
#[derive(Clone, Copy)]
pub struct Suspension<'p> {
    pub code: Residual<'p>,
    pub args: Term,
    pub result: Term,
    /// The unknown that it waits for.
    pub blocker: Term,
}

impl<'p> Interpreter<'p> {
    #[inline(always)]
    pub fn suspension(&self, id: u32) -> &Suspension<'p> {
        &self.suspensions[id as usize]
    }

    /// How many suspensions there are, pending or not, which is the number of the next.
    #[inline(always)]
    pub fn suspension_count(&self) -> u32 {
        self.suspensions.len() as u32
    }

    /// Pops the arguments from `base` on, and returns the result or an unknown that stands for it.
    #[inline]
    pub(super) fn return_or_suspend(
        &mut self,
        result: OrBlocked<Term>,
        code: Residual<'p>,
        base: usize,
        ty: &'p Type,
    ) -> Term {
        match result {
            Ok(value) => {
                self.stack.truncate(base);
                value
            }
            Err(blocker) => {
                let (args, result) =
                    (self.pop_node(tag::TUPLE, base), self.store.new_unknown(ty, 0));
                self.suspend(code, args, result, blocker);
                result
            }
        }
    }

    /// Makes `code` wait for `blocker`.
    pub fn suspend(&mut self, code: Residual<'p>, args: Term, result: Term, blocker: Term) {
        let id = self.store.new_suspension();
        self.suspensions.push(Suspension { code, args, result, blocker });
        self.store.watch(blocker, id);
        if let Residual::Prim(Prim::Equal) = code {
            // Two unknowns become equal when either is bound to the other.
            let sides = (self.store.child(args, 0), self.store.child(args, 1));
            if let Ok(Equality::Undecided(_, other)) = self.store.equality(sides.0, sides.1) {
                self.store.watch(other, id);
            }
        }
        if result.is_unknown() {
            // These can also make progress from their result alone.
            if let Residual::Branch(_) | Residual::Prim(Prim::Equal) = code {
                self.store.watch(result, id);
            }
            if self.store.producer(result).is_none() {
                self.store.set_producer(result, id);
            }
        }
    }

    /// Adds the constraint that `code` on `args` gives `result`, for the next propagation to run.
    pub fn post(&mut self, code: Residual<'p>, args: Term, result: Term) {
        let id = self.store.new_suspension();
        self.suspensions.push(Suspension { code, args, result, blocker: result });
        self.store.wake(id);
    }

    /// Adds the constraint `left != right`.
    pub fn post_disequality(&mut self, left: Term, right: Term) {
        let sides = self.store.make(tag::TUPLE, &[left, right]);
        self.post(Residual::Prim(Prim::Equal), sides, Term::FALSE);
    }

    /// Resumes all that bindings have woken; false if one of them fails.
    #[inline(always)]
    pub fn propagate(&mut self) -> Run<bool> {
        while let Some(id) = self.store.next_woken() {
            if self.store.is_pending(id) && !self.resume(id)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn resume(&mut self, id: u32) -> Run<bool> {
        self.store.spend(2)?;
        self.store.discharge(id);
        let Suspension { code, args, result, .. } = *self.suspension(id);
        let (result, base) = (self.store.walk(result), self.stack.len());
        let outcome = match code {
            Residual::Absent(subquery) => {
                self.woken_negations.push((subquery, args));
                return Ok(true);
            }
            Residual::Apart => {
                return self.keep_apart(self.store.child(args, 0), self.store.child(args, 1));
            }
            Residual::Prim(Prim::Equal) if result == Term::TRUE => {
                return self.store.unify(self.store.child(args, 0), self.store.child(args, 1));
            }
            Residual::Branch(branch) => {
                let captures = &branch.captures;
                let condition = self.store.child(args, captures.live.len());
                // A side that is a constant other than the result cannot be the one taken.
                let differs = |side: &Code| match side {
                    Code::Constant(value) => result.is_ground() && *value != result,
                    _ => false,
                };
                if differs(&branch.then) && !self.store.unify(condition, Term::FALSE)?
                    || differs(&branch.otherwise) && !self.store.unify(condition, Term::TRUE)?
                {
                    return Ok(false);
                }
                match self.store.walk(condition) {
                    unknown if unknown.is_unknown() => Err(unknown),
                    truth => {
                        let side =
                            if truth == Term::TRUE { &branch.then } else { &branch.otherwise };
                        self.push_frame(captures.frame_size, &captures.live, args);
                        Ok(self.eval(side, base)?)
                    }
                }
            }
            Residual::Cases(cases) => {
                self.push_frame(cases.captures.frame_size, &cases.captures.live, args);
                match self.select(cases, base)? {
                    Ok(body) => Ok(self.eval(body, base)?),
                    Err(unknown) => Err(unknown),
                }
            }
            Residual::Prim(prim) => {
                self.push_children(args);
                self.primitive(prim, base)?
            }
            Residual::Table(function) => {
                self.push_children(args);
                self.look_up(function, base)
            }
        };
        self.stack.truncate(base);
        match outcome {
            Ok(value) => self.store.unify(result, value),
            Err(blocker) => {
                self.suspend(code, args, self.store.walk(result), blocker);
                Ok(true)
            }
        }
    }

    fn push_children(&mut self, node: Term) {
        self.store.tick_children(self.store.children(node).len());
        for index in 0..self.store.children(node).len() {
            self.stack.push(self.store.walk(self.store.child(node, index)));
        }
    }

    /// Constrains `name` to differ from each member of the list `taken`, known or not.
    pub fn keep_apart(&mut self, name: Term, taken: Term) -> Run<bool> {
        let (name, mut rest) = (self.store.walk(name), self.store.walk(taken));
        while let &[member, tail] = self.store.children(rest) {
            self.store.spend(1)?;
            let member = self.store.walk(member);
            if member == name {
                return Ok(false);
            } else if member.is_unknown() || name.is_unknown() {
                self.post_disequality(name, member);
            }
            rest = self.store.walk(tail);
        }
        if rest.is_unknown() {
            let args = self.store.make(tag::TUPLE, &[name, rest]);
            self.suspend(Residual::Apart, args, Term::TRUE, rest);
        }
        Ok(true)
    }
}
