//! Matching terms against patterns, which takes `ctx[e]` and `[..a, ..b]` apart.

use super::choice::Alternatives;
use super::compute::passes;
use super::goal::Pat;
use super::machine::{Machine, Place, Run, Task};
use super::term::{Term, Terms};
use obligato_core::ir::ContextId;

impl<'p> Machine<'p> {
    /// False only if `term` cannot match. It binds nothing and builds next to nothing.
    pub(super) fn may_match(&mut self, pattern: &Pat, term: Term) -> Run<bool> {
        let term = self.walk(term);
        match pattern {
            _ if term.is_unknown() => {}
            Pat::Constant(constant) if term.is_ground() => return Ok(term == *constant),
            Pat::Make(tag, fields) => {
                if self.store.view(term).0 != *tag {
                    return Ok(false);
                }
                self.store.meter.tick(fields.len());
                for (index, field) in fields.iter().enumerate() {
                    if !field.is_variable()
                        && !self.may_match(field, self.store.child(term, index))?
                    {
                        return Ok(false);
                    }
                }
            }
            Pat::Plug { context, confined, parts, .. } if term.is_ground() => {
                for at in self.foci(*context, *confined, term)? {
                    if self.may_fill(&parts[1], at)? {
                        return Ok(true);
                    }
                }
                return Ok(false);
            }
            Pat::Append { parts, .. } if term.is_ground() => {
                let mut rest = term;
                while !self.may_match(&parts[1], rest)? {
                    self.spend(1)?;
                    let &[_, tail] = self.store.children(rest) else { return Ok(false) };
                    rest = tail;
                }
            }
            _ => {}
        }
        Ok(true)
    }

    /// The same, for the filler of the focus with this index.
    #[inline]
    fn may_fill(&mut self, pattern: &Pat, at: usize) -> Run<bool> {
        let focus = &self.foci.all[at];
        Ok(!matches!(pattern, Pat::Make(tag, _) if *tag != focus.head)
            && self.may_match(pattern, focus.filler)?)
    }

    /// Unifies `term` with `pattern`. What takes a choice is left as a task.
    pub(super) fn fit(&mut self, pattern: &'p Pat, term: Term, place: Place) -> Run<bool> {
        let (term, frame) = (self.walk(term), place.frame as usize);
        match pattern {
            Pat::First(slot) => self.stack[frame + slot] = term,
            Pat::Slot(slot) => return self.unify(self.stack[frame + slot], term),
            Pat::Constant(constant) => return self.unify(term, *constant),
            _ if term.is_unknown() => {
                let value = self.build(pattern, frame)?;
                return self.unify(term, value);
            }
            Pat::Make(tag, fields) => {
                if self.store.view(term).0 != *tag {
                    return Ok(false);
                }
                self.store.meter.tick(fields.len());
                for (index, field) in fields.iter().enumerate() {
                    if !self.fit(field, self.store.child(term, index), place)? {
                        return Ok(false);
                    }
                }
            }
            _ => self.then(Task::Match(pattern, term, place)),
        }
        Ok(true)
    }

    fn build(&mut self, pattern: &'p Pat, frame: usize) -> Run<Term> {
        match pattern {
            Pat::First(slot) | Pat::Slot(slot) => Ok(self.walk(self.stack[frame + slot])),
            Pat::Constant(constant) => Ok(*constant),
            Pat::Make(tag, fields) => {
                let base = self.stack.len();
                self.store.meter.tick(4 * fields.len());
                for field in fields {
                    let value = self.build(field, frame)?;
                    self.stack.push(value);
                }
                Ok(self.pop_node(*tag, base))
            }
            Pat::Plug { whole, .. } | Pat::Append { whole, .. } | Pat::Computed(whole) => {
                self.eval(whole, frame)
            }
        }
    }

    /// Matches a call: backwards if enough of `term` is known, and otherwise forwards.
    pub(super) fn invert(&mut self, pattern: &'p Pat, term: Term, place: Place) -> Run<bool> {
        match pattern {
            Pat::Plug { context, confined, parts, .. } => {
                let whole = self.ground(term)?;
                if whole.is_ground() {
                    let mut fitting = Terms::new();
                    for at in self.foci(*context, *confined, whole)? {
                        if self.may_fill(&parts[1], at)? {
                            fitting.push(self.store.nat(at as u64));
                        }
                    }
                    let confined = confined.then_some(*context);
                    if let [only] = fitting[..] {
                        return self.try_focus(parts, only.payload(), confined, place);
                    }
                    let first = self.stack.len() as u32;
                    self.stack.extend_from_slice(&fitting);
                    return Ok(self
                        .choose(Alternatives::Foci(parts, first, confined, place), fitting.len()));
                }
            }
            Pat::Append { parts, .. } => {
                let (mut length, mut rest) = (0, self.walk(term));
                while let &[_, tail] = self.store.children(rest) {
                    (length, rest) = (length + 1, self.walk(tail));
                }
                self.store.meter.tick(2 * length);
                if rest == Term::NIL {
                    return Ok(self.choose(Alternatives::Cuts(parts, term, place), length + 1));
                }
            }
            _ => {}
        }
        let value = self.build(pattern, place.frame as usize)?;
        self.unify(term, value)
    }

    /// Matches the focus with this index, which keeps to the grammar of `confined`.
    pub(super) fn try_focus(
        &mut self,
        parts: &'p [Pat; 2],
        at: usize,
        confined: Option<ContextId>,
        place: Place,
    ) -> Run<bool> {
        if !self.fit(&parts[1], self.foci.all[at].filler, place)? {
            return Ok(false);
        }
        let passed = confined.map_or(0, |id| passes(self.program.calculus[id].test));
        let context = self.context(at, passed);
        self.fit(&parts[0], context, place)
    }

    pub(super) fn try_cut(
        &mut self,
        parts: &'p [Pat; 2],
        list: Term,
        at: usize,
        place: Place,
    ) -> Run<bool> {
        self.spend(at / 2)?;
        let (mut front, mut back) = (Terms::new(), self.walk(list));
        for _ in 0..at {
            front.push(self.walk(self.store.child(back, 0)));
            back = self.walk(self.store.child(back, 1));
        }
        if !self.may_match(&parts[1], back)? {
            return Ok(false);
        }
        let front = self.store.list(&front, Term::NIL);
        Ok(self.fit(&parts[1], back, place)? && self.fit(&parts[0], front, place)?)
    }
}
