//! Matching terms against patterns, which takes `ctx[e]` and `[..a, ..b]` apart.

use super::choice::Alternatives;
use super::goal::Pat;
use super::machine::{Machine, Place, Run, Task};
use super::term::{Term, Terms, tag_of};
use obligato_core::ir::{ContextId, Ctor, Shape};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// For each term met, all the ways to see it as a context and what fills the hole. Every rule of a
/// step judgment asks this of the same term.
#[derive(Default)]
pub(super) struct Foci {
    known: FxHashMap<(ContextId, bool, Term), (u32, u32)>,
    pairs: Vec<(Term, Term)>,
}

/// A term part of the way through being fitted to one alternative of a context.
#[derive(Clone)]
struct Fitting<'p> {
    /// The parts still to fit, last first.
    todo: SmallVec<[(&'p Shape, Term); 4]>,
    fields: Terms,
    /// The part that holds the hole, and if that is a context, which one and which field.
    inner: (Term, Option<(ContextId, usize)>),
}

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
                for (index, field) in fields.iter().enumerate() {
                    let plain = matches!(field, Pat::First(_) | Pat::Slot(_));
                    if !plain && !self.may_match(field, self.store.child(term, index))? {
                        return Ok(false);
                    }
                }
            }
            Pat::Plug { context, confined, parts, .. } if term.is_ground() => {
                for at in self.foci(*context, *confined, term)? {
                    if self.may_match(&parts[1], self.foci.pairs[at].1)? {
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
                    let foci = self.foci(*context, *confined, whole)?;
                    return Ok(self
                        .choose(Alternatives::Foci(parts, foci.start as u32, place), foci.len()));
                }
            }
            Pat::Append { parts, .. } => {
                let (mut length, mut rest) = (0, self.walk(term));
                while let &[_, tail] = self.store.children(rest) {
                    (length, rest) = (length + 1, self.walk(tail));
                }
                if rest == Term::NIL {
                    return Ok(self.choose(Alternatives::Cuts(parts, term, place), length + 1));
                }
            }
            _ => {}
        }
        let value = self.build(pattern, place.frame as usize)?;
        self.unify(term, value)
    }

    pub(super) fn try_focus(&mut self, parts: &'p [Pat; 2], at: usize, place: Place) -> Run<bool> {
        let (context, filler) = self.foci.pairs[at];
        Ok(self.fit(&parts[1], filler, place)? && self.fit(&parts[0], context, place)?)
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

    /// Where the foci of a ground term are. Unless `confined`, subsets in the grammar are ignored.
    #[inline]
    fn foci(&mut self, context: ContextId, confined: bool, term: Term) -> Run<Range<usize>> {
        let (start, end) = match self.foci.known.get(&(context, confined, term)) {
            Some(&range) => range,
            None => self.nested(|this| this.find_foci(context, confined, term))?,
        };
        self.fuel -= i64::from(end - start) / 4;
        Ok(start as usize..end as usize)
    }

    fn find_foci(&mut self, context: ContextId, confined: bool, term: Term) -> Run<(u32, u32)> {
        let mut pairs = Vec::new();
        for (tag, shape) in (0..).zip(&self.program.calculus[context].alternatives) {
            let todo = smallvec![(shape, term)];
            let mut fittings = vec![Fitting { todo, fields: Terms::new(), inner: (term, None) }];
            while let Some(mut fitting) = fittings.pop() {
                if !self.fit_shapes(&mut fitting, confined, &mut fittings)? {
                    continue;
                }
                let (part, Some((inner, field))) = fitting.inner else {
                    pairs.push((self.store.make(tag, &fitting.fields), fitting.inner.0));
                    continue;
                };
                self.nesting += 4;
                let foci = self.foci(inner, confined, part);
                self.nesting -= 4;
                for at in foci? {
                    self.spend(1)?;
                    let (around, filler) = self.foci.pairs[at];
                    fitting.fields[field] = around;
                    pairs.push((self.store.make(tag, &fitting.fields), filler));
                }
            }
        }
        let range = (self.foci.pairs.len() as u32, (self.foci.pairs.len() + pairs.len()) as u32);
        self.foci.pairs.extend(pairs);
        self.foci.known.insert((context, confined, term), range);
        Ok(range)
    }

    /// Finishes `fitting`, or adds to `others` each way to go on from a run of members.
    fn fit_shapes(
        &mut self,
        fitting: &mut Fitting<'p>,
        confined: bool,
        others: &mut Vec<Fitting<'p>>,
    ) -> Run<bool> {
        while let Some((shape, term)) = fitting.todo.pop() {
            match shape {
                Shape::Hole => fitting.inner = (term, None),
                Shape::Context(inner) => {
                    fitting.inner = (term, Some((*inner, fitting.fields.len())));
                    fitting.fields.push(Term::NIL);
                }
                Shape::Ctor(ctor, shapes) => {
                    let Some(parts) = self.fields_of(*ctor, term) else { return Ok(false) };
                    fitting.todo.extend(shapes.iter().zip(parts).rev());
                }
                Shape::Append(front, back) => {
                    let members = self.store.members(term);
                    self.spend(members.len() * members.len())?;
                    for at in (0..=members.len()).rev() {
                        let halves = [&members[at..], &members[..at]]
                            .map(|it| self.store.list(it, Term::NIL));
                        others.push(fitting.clone());
                        let added = others.len() - 1;
                        others[added].todo.extend([(&**back, halves[0]), (&**front, halves[1])]);
                    }
                    return Ok(false);
                }
                _ if confined && !self.has_shape(shape, term)? => return Ok(false),
                _ => fitting.fields.push(term),
            }
        }
        Ok(true)
    }

    fn fields_of(&mut self, ctor: Ctor, term: Term) -> Option<Terms> {
        match ctor {
            Ctor::Zero => (self.store.number(term) == 0).then(Terms::new),
            Ctor::Succ => {
                self.store.number(term).checked_sub(1).map(|less| smallvec![self.store.nat(less)])
            }
            _ => (self.store.view(term).0 == tag_of(ctor)).then(|| self.store.parts(term)),
        }
    }

    /// Whether a ground term has a shape with no hole.
    fn has_shape(&mut self, shape: &Shape, term: Term) -> Run<bool> {
        let parts: SmallVec<[(&Shape, Term); 8]> = match shape {
            Shape::Subset(subset) => {
                self.stack.push(term);
                let test = self.program.calculus[*subset].test;
                return Ok(self.apply(test, self.stack.len() - 1)? == Term::TRUE);
            }
            Shape::All(each) => {
                self.store.members(term).into_iter().map(|it| (&**each, it)).collect()
            }
            Shape::Ctor(ctor, shapes) => match self.fields_of(*ctor, term) {
                Some(fields) => shapes.iter().zip(fields).collect(),
                None => return Ok(false),
            },
            _ => SmallVec::new(),
        };
        for (shape, part) in parts {
            if !self.has_shape(shape, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
