//! Unknowns: binding them, comparing terms that have them, and copying terms out of a search.

use super::machine::{Machine, NOTHING, Run, Undo, Unknown};
use super::outcome::Limit;
use super::term::{Kind, Term, Terms, tag};
use obligato_core::ir::Type;

/// How two terms compare on what is known of them.
pub(super) enum Likeness {
    Same,
    Different,
    /// It depends on this unknown, which faces this term.
    Open(Term, Term),
}

impl Term {
    pub(super) fn unknown(index: usize) -> Term {
        Term::new(Kind::Unknown, index)
    }

    /// The place of the `index`-th unknown in a frozen term.
    pub fn hole(index: usize) -> Term {
        Term::new(Kind::Hole, index)
    }
}

impl<'p> Machine<'p> {
    #[inline]
    pub(super) fn unknown(&mut self, ty: &'p Type, depth: i32) -> Term {
        let value = Term::unknown(self.unknowns.len());
        self.unknowns.push(Unknown { value, watch: NOTHING, producer: NOTHING, depth, ty });
        value
    }

    /// Follows bindings to a constructor or an unbound unknown.
    #[inline]
    pub(super) fn walk(&self, mut term: Term) -> Term {
        while term.is_unknown() {
            let value = self.unknowns[term.payload()].value;
            if value == term {
                break;
            }
            self.store.meter.tick(1);
            term = value;
        }
        term
    }

    /// Binds an unbound unknown to a term in which it does not occur.
    #[inline]
    pub(super) fn bind(&mut self, unknown: Term, value: Term) {
        let cell = &mut self.unknowns[unknown.payload()];
        cell.value = value;
        let mut watch = cell.watch;
        self.trail.push(Undo::Bind(unknown.payload() as u32));
        while let Some(&(suspension, next)) = self.watches.get(watch as usize) {
            self.store.meter.tick(4);
            self.woken.push(suspension);
            watch = next;
        }
    }

    #[inline]
    pub(super) fn unify(&mut self, left: Term, right: Term) -> Run<bool> {
        let (left, right) = (self.walk(left), self.walk(right));
        if left == right || left.is_ground() && right.is_ground() {
            Ok(left == right)
        } else if left.is_unknown() && right.is_ground() {
            self.bind(left, right);
            Ok(true)
        } else {
            self.nested(|this| this.unify_open(left, right))
        }
    }

    fn unify_open(&mut self, left: Term, right: Term) -> Run<bool> {
        if left.is_unknown() && right.is_unknown() {
            // The one that is a function's result stays, so that the function can still be found.
            let rank = |it: Term| (self.producer(it).is_none(), it);
            let (goes, stays) =
                if rank(left) > rank(right) { (left, right) } else { (right, left) };
            self.bind(goes, stays);
            return Ok(true);
        }
        if left.is_unknown() || right.is_unknown() {
            let (unknown, value) = if left.is_unknown() { (left, right) } else { (right, left) };
            let cyclic = self.find_unknown(value, &|_, other| other == unknown)?.is_some();
            if !cyclic {
                self.bind(unknown, value);
            }
            return Ok(!cyclic);
        }
        if let Some(pair) = self.cancel(left, right)? {
            return pair.map_or(Ok(false), |(left, right)| self.unify(left, right));
        }
        let Some(count) = self.same_constructor(left, right) else { return Ok(false) };
        self.store.meter.tick(count & !7);
        for index in 0..count {
            if !self.unify(self.store.child(left, index), self.store.child(right, index))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn same_constructor(&self, left: Term, right: Term) -> Option<usize> {
        let ((left, lefts), (right, rights)) = (self.store.view(left), self.store.view(right));
        (left == right && lefts.len() == rights.len()).then_some(lefts.len())
    }

    /// For two numbers of which one is a sum: both less what they share, or none if they differ.
    fn cancel(&mut self, left: Term, right: Term) -> Run<Option<Option<(Term, Term)>>> {
        let is_sum = |it: Term| it.kind() == Kind::Open && self.store.view(it).0 == tag::PLUS;
        if !is_sum(left) && !is_sum(right) {
            return Ok(None);
        }
        let ((m, x), (n, y)) = (self.addends(left)?, self.addends(right)?);
        if m < n && x.is_none() || n < m && y.is_none() {
            return Ok(Some(None));
        }
        Ok(Some(Some((self.sum(m - m.min(n), x), self.sum(n - m.min(n), y)))))
    }

    /// A number as its known part and the unknown that is added to it.
    #[inline]
    pub(super) fn addends(&mut self, number: Term) -> Run<(u64, Option<Term>)> {
        let (mut known, mut rest) = (0u64, self.walk(number));
        while !rest.is_unknown() {
            let part = if rest.is_ground() { rest } else { self.store.child(rest, 0) };
            known = known.checked_add(self.store.number(part)).ok_or(Limit::Number)?;
            if rest.is_ground() {
                return Ok((known, None));
            }
            self.store.meter.charge(1);
            rest = self.walk(self.store.child(rest, 1));
        }
        Ok((known, Some(rest)))
    }

    pub(super) fn sum(&mut self, known: u64, unknown: Option<Term>) -> Term {
        let number = self.store.nat(known);
        match unknown {
            None => number,
            Some(unknown) if known == 0 => unknown,
            Some(unknown) => self.store.make(tag::PLUS, &[number, unknown]),
        }
    }

    pub(super) fn likeness(&mut self, left: Term, right: Term) -> Run<Likeness> {
        let (left, right) = (self.walk(left), self.walk(right));
        if left == right {
            return Ok(Likeness::Same);
        } else if left.is_ground() && right.is_ground() {
            return Ok(Likeness::Different);
        } else if left.is_unknown() {
            return Ok(Likeness::Open(left, right));
        } else if right.is_unknown() {
            return Ok(Likeness::Open(right, left));
        }
        if let Some(pair) = self.cancel(left, right)? {
            return pair
                .map_or(Ok(Likeness::Different), |(left, right)| self.likeness(left, right));
        }
        let Some(count) = self.same_constructor(left, right) else {
            return Ok(Likeness::Different);
        };
        let mut overall = Likeness::Same;
        for index in 0..count {
            let (left, right) = (self.store.child(left, index), self.store.child(right, index));
            match (self.nested(|this| this.likeness(left, right))?, &overall) {
                (Likeness::Different, _) => return Ok(Likeness::Different),
                (part, Likeness::Same) => overall = part,
                _ => {}
            }
        }
        Ok(overall)
    }

    /// The first unbound unknown in `term` that is `wanted`.
    pub(super) fn find_unknown(
        &mut self,
        term: Term,
        wanted: &impl Fn(&Self, Term) -> bool,
    ) -> Run<Option<Term>> {
        let term = self.walk(term);
        if term.kind() != Kind::Open {
            return Ok((term.is_unknown() && wanted(self, term)).then_some(term));
        }
        self.nested(|this| {
            let count = this.store.children(term).len();
            this.store.meter.tick(count & !7);
            for index in 0..count {
                let found = this.find_unknown(this.store.child(term, index), wanted)?;
                if found.is_some() {
                    return Ok(found);
                }
            }
            Ok(None)
        })
    }

    /// `term` as a ground term, or else the first unbound unknown in it.
    #[inline]
    pub(super) fn ground(&mut self, term: Term) -> Run<Term> {
        let term = self.walk(term);
        if term.kind() != Kind::Open {
            return Ok(term);
        }
        match self.find_unknown(term, &|_, _| true)? {
            Some(unknown) => Ok(unknown),
            None => self.freeze(term, &mut Terms::new()),
        }
    }

    /// `term` with a hole for each unknown, numbered by its place in `unknowns`.
    pub(super) fn freeze(&mut self, term: Term, unknowns: &mut Terms) -> Run<Term> {
        let term = self.walk(term);
        if term.is_ground() {
            return Ok(term);
        }
        if term.is_unknown() {
            self.store.meter.tick(unknowns.len());
            return Ok(Term::hole(unknowns.iter().position(|&it| it == term).unwrap_or_else(
                || {
                    unknowns.push(term);
                    unknowns.len() - 1
                },
            )));
        }
        let (tag, mut children) = (self.store.view(term).0, self.store.parts(term));
        if tag == tag::PLUS {
            let (known, unknown) = self.addends(term)?;
            let hole = unknown.map(|it| self.freeze(it, unknowns)).transpose()?;
            return Ok(self.sum(known, hole));
        }
        self.nested(|this| {
            for child in &mut children {
                *child = this.freeze(*child, unknowns)?;
            }
            Ok(this.store.make(tag, &children))
        })
    }

    /// A frozen term with `unknowns` in its holes.
    pub(super) fn thaw(&mut self, term: Term, unknowns: &[Term]) -> Term {
        if term.kind() == Kind::Hole {
            return unknowns[term.payload()];
        } else if !self.store.has_hole(term) {
            return term;
        }
        self.store.meter.charge(1);
        let (tag, mut children) = (self.store.view(term).0, self.store.parts(term));
        children.iter_mut().for_each(|child| *child = self.thaw(*child, unknowns));
        self.store.make(tag, &children)
    }
}
