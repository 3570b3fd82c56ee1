//! Unification with the occurs check, and copying between open terms and templates.
//!
//! A number is ground, or a known number plus an unknown. So `n + 2` unifies with `5` directly.

use super::Store;
use super::budget::Metered;
use super::term::{Kind, Term, Terms, tag};
use crate::eval::outcome::{Limit, Run};
use obligato_core::ir::Type;

/// Whether two terms are equal, as far as their bindings tell.
pub enum Equality {
    Equal,
    Different,
    /// It depends on this unknown, which stands opposite this term.
    Undecided(Term, Term),
}

impl Store<'_> {
    /// Makes two terms equal if they can be. After `false`, some bindings may remain to be undone.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> Run<bool> {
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
            // A suspension's result stays unbound, so that narrowing can still find the suspension.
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
        self.tick_children(count);
        for index in 0..count {
            if !self.unify(self.child(left, index), self.child(right, index))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The arity of two terms, if they have the same constructor.
    fn same_constructor(&self, left: Term, right: Term) -> Option<usize> {
        let ((left, lefts), (right, rights)) = (self.view(left), self.view(right));
        (left == right && lefts.len() == rights.len()).then_some(lefts.len())
    }

    /// If either term is a sum, subtracts their common known part from both. The inner `None` means
    /// that they cannot be equal.
    fn cancel(&mut self, left: Term, right: Term) -> Run<Option<Option<(Term, Term)>>> {
        let is_sum = |it: Term| it.kind() == Kind::Open && self.view(it).0 == tag::PLUS;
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
    pub fn addends(&mut self, number: Term) -> Run<(u64, Option<Term>)> {
        let (mut known, mut rest) = (0u64, self.walk(number));
        while !rest.is_unknown() {
            let part = if rest.is_ground() { rest } else { self.child(rest, 0) };
            known = known.checked_add(self.number(part)).ok_or(Limit::Number)?;
            if rest.is_ground() {
                return Ok((known, None));
            }
            self.charge(1);
            rest = self.walk(self.child(rest, 1));
        }
        Ok((known, Some(rest)))
    }

    /// The inverse of [`Store::addends`].
    pub fn sum(&mut self, known: u64, unknown: Option<Term>) -> Term {
        let number = self.nat(known);
        match unknown {
            None => number,
            Some(unknown) if known == 0 => unknown,
            Some(unknown) => self.make(tag::PLUS, &[number, unknown]),
        }
    }

    /// `n + 1`, for a new unknown `n` of this depth.
    pub fn successor_of_unknown(&mut self, depth: i32) -> Term {
        let rest = self.new_unknown(&Type::Nat, depth);
        self.sum(1, Some(rest))
    }

    /// Compares two terms without binding anything.
    pub fn equality(&mut self, left: Term, right: Term) -> Run<Equality> {
        let (left, right) = (self.walk(left), self.walk(right));
        if left == right {
            return Ok(Equality::Equal);
        } else if left.is_ground() && right.is_ground() {
            return Ok(Equality::Different);
        } else if left.is_unknown() {
            return Ok(Equality::Undecided(left, right));
        } else if right.is_unknown() {
            return Ok(Equality::Undecided(right, left));
        }
        if let Some(pair) = self.cancel(left, right)? {
            return pair
                .map_or(Ok(Equality::Different), |(left, right)| self.equality(left, right));
        }
        let Some(count) = self.same_constructor(left, right) else {
            return Ok(Equality::Different);
        };
        let mut overall = Equality::Equal;
        for index in 0..count {
            let (left, right) = (self.child(left, index), self.child(right, index));
            match (self.nested(|this| this.equality(left, right))?, &overall) {
                (Equality::Different, _) => return Ok(Equality::Different),
                (part, Equality::Equal) => overall = part,
                _ => {}
            }
        }
        Ok(overall)
    }

    /// The first unbound unknown in `term` that is `wanted`.
    pub fn find_unknown(
        &mut self,
        term: Term,
        wanted: &impl Fn(&Self, Term) -> bool,
    ) -> Run<Option<Term>> {
        let term = self.walk(term);
        if term.kind() != Kind::Open {
            return Ok((term.is_unknown() && wanted(self, term)).then_some(term));
        }
        self.nested(|this| {
            let count = this.children(term).len();
            this.tick_children(count);
            for index in 0..count {
                let found = this.find_unknown(this.child(term, index), wanted)?;
                if found.is_some() {
                    return Ok(found);
                }
            }
            Ok(None)
        })
    }

    /// `term` as a ground term, or else the first unbound unknown in it.
    #[inline]
    pub fn ground(&mut self, term: Term) -> Run<Term> {
        let term = self.walk(term);
        if term.kind() != Kind::Open {
            return Ok(term);
        }
        match self.find_unknown(term, &|_, _| true)? {
            Some(unknown) => Ok(unknown),
            None => self.generalize(term, &mut Terms::new()),
        }
    }

    /// The template of `term`. Placeholder `i` stands for `unknowns[i]`, to which new ones are
    /// added.
    pub fn generalize(&mut self, term: Term, unknowns: &mut Terms) -> Run<Term> {
        let term = self.walk(term);
        if term.is_ground() {
            return Ok(term);
        }
        if term.is_unknown() {
            self.tick(unknowns.len());
            return Ok(Term::placeholder(
                unknowns.iter().position(|&it| it == term).unwrap_or_else(|| {
                    unknowns.push(term);
                    unknowns.len() - 1
                }),
            ));
        }
        let (tag, mut children) = (self.view(term).0, self.parts(term));
        if tag == tag::PLUS {
            let (known, unknown) = self.addends(term)?;
            let rest = unknown.map(|it| self.generalize(it, unknowns)).transpose()?;
            return Ok(self.sum(known, rest));
        }
        self.nested(|this| {
            for child in &mut children {
                *child = this.generalize(*child, unknowns)?;
            }
            Ok(this.make(tag, &children))
        })
    }

    /// A template with `unknowns[i]` for its placeholder `i`.
    pub fn instantiate(&mut self, term: Term, unknowns: &[Term]) -> Term {
        if term.kind() == Kind::Placeholder {
            return unknowns[term.payload()];
        } else if !self.has_placeholder(term) {
            return term;
        }
        self.charge(1);
        let (tag, mut children) = (self.view(term).0, self.parts(term));
        children.iter_mut().for_each(|child| *child = self.instantiate(*child, unknowns));
        self.make(tag, &children)
    }
}
