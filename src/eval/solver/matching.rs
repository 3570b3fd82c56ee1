//! Matches terms against patterns. `ctx[e]` and `[..a, ..b]` may match in several ways.

use super::Solver;
use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::task::{Activation, Task};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::Pat;
use crate::eval::store::{Term, Terms};
use obligato_core::ir::ContextId;

impl<'p> Solver<'p> {
    /// Unifies `term` with `pattern`. A part that may need a choice point is left as a task.
    pub(super) fn match_pattern(
        &mut self,
        pattern: &'p Pat,
        term: Term,
        activation: Activation,
    ) -> Run<bool> {
        let (term, frame) = (self.interp.store.walk(term), activation.frame as usize);
        match pattern {
            Pat::First(slot) => self.interp.stack[frame + slot] = term,
            Pat::Slot(slot) => {
                return self.interp.store.unify(self.interp.stack[frame + slot], term);
            }
            Pat::Constant(constant) => return self.interp.store.unify(term, *constant),
            _ if term.is_unknown() => {
                let value = self.interp.build(pattern, frame)?;
                return self.interp.store.unify(term, value);
            }
            Pat::Make(tag, fields) => {
                if self.interp.store.view(term).0 != *tag {
                    return Ok(false);
                }
                self.interp.store.tick(fields.len());
                for (index, field) in fields.iter().enumerate() {
                    if !self.match_pattern(
                        field,
                        self.interp.store.child(term, index),
                        activation,
                    )? {
                        return Ok(false);
                    }
                }
            }
            _ => self.push_task(Task::Match(pattern, term, activation)),
        }
        Ok(true)
    }

    /// Matches a pattern that is a function call. It takes `term` apart if enough of it is known,
    /// and otherwise evaluates the call and unifies.
    pub(super) fn match_call(
        &mut self,
        strategy: &mut impl Strategy,
        pattern: &'p Pat,
        term: Term,
        activation: Activation,
    ) -> Run<bool> {
        match pattern {
            Pat::Binder(binder) => {
                if let Some(outcome) =
                    self.match_binder(strategy, (pattern, binder), term, activation)?
                {
                    return Ok(outcome);
                }
            }
            Pat::Plug { context, confined, captures, parts, .. } => {
                let whole = self.interp.store.ground(term)?;
                let frame = activation.frame as usize;
                let is_open = |slot: usize| self.is_unconstrained(self.interp.stack[frame + slot]);
                if whole.is_ground()
                    && (captures.is_none() || matches!(parts[0], Pat::Slot(slot) if is_open(slot)))
                {
                    let mut first_new = 0;
                    if let Some(is_fresh) = captures {
                        // Only new names are tried for the binders around the hole.
                        _ = *is_fresh || self.cut_off(Limit::Renaming);
                        let names = self.names_in_play(&[]);
                        first_new = self.interp.store.past_invented(&names);
                    }
                    let mut fitting = Terms::new();
                    for at in
                        self.interp.decompose((*context, *confined, whole, first_new as u32))?
                    {
                        if self.interp.may_fill(&parts[1], at)? {
                            fitting.push(self.interp.store.nat(at as u64));
                        }
                    }
                    let confined = confined.then_some(*context);
                    if let [only] = fitting[..] {
                        return self.try_decomposition(parts, only.payload(), confined, activation);
                    }
                    let first = self.interp.stack.len() as u32;
                    self.interp.stack.extend_from_slice(&fitting);
                    let ways = Alternatives::Decompositions(parts, first, confined, activation);
                    return Ok(self.choose(strategy, Branching::Alike, ways, fitting.len()));
                }
            }
            Pat::Append { parts, .. } => {
                let (mut length, mut rest) = (0, self.interp.store.walk(term));
                while let &[_, tail] = self.interp.store.children(rest) {
                    (length, rest) = (length + 1, self.interp.store.walk(tail));
                }
                self.interp.store.tick(2 * length);
                if rest == Term::NIL {
                    let ways = Alternatives::Partitions(parts, term, activation);
                    return Ok(self.choose(strategy, Branching::Alike, ways, length + 1));
                }
            }
            _ => {}
        }
        let value = self.interp.build(pattern, activation.frame as usize)?;
        self.interp.store.unify(term, value)
    }

    /// Matches the decomposition with this index, which keeps to the grammar of `confined`.
    pub(super) fn try_decomposition(
        &mut self,
        parts: &'p [Pat; 2],
        at: usize,
        confined: Option<ContextId>,
        activation: Activation,
    ) -> Run<bool> {
        if !self.match_pattern(&parts[1], self.interp.filler(at), activation)? {
            return Ok(false);
        }

        let context = self.interp.context(at, confined);
        if self.program.calculus.written.is_some() {
            let ground = self.interp.store.ground(context)?;
            self.note_invented(ground);
        }
        self.match_pattern(&parts[0], context, activation)
    }

    /// Matches the first `at` members of `list` against one pattern, and the rest against the
    /// other.
    pub(super) fn try_partition(
        &mut self,
        parts: &'p [Pat; 2],
        list: Term,
        at: usize,
        activation: Activation,
    ) -> Run<bool> {
        self.interp.store.spend(at / 2)?;
        let (mut front, mut back) = (Terms::new(), self.interp.store.walk(list));
        for _ in 0..at {
            front.push(self.interp.store.walk(self.interp.store.child(back, 0)));
            back = self.interp.store.walk(self.interp.store.child(back, 1));
        }
        if !self.interp.may_match(&parts[1], back)? {
            return Ok(false);
        }
        let front = self.interp.store.list(&front, Term::NIL);
        Ok(self.match_pattern(&parts[1], back, activation)?
            && self.match_pattern(&parts[0], front, activation)?)
    }
}
