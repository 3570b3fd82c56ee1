//! The subterms of a tuple of values, each with its type, and replacing one of them.

use crate::eval::{Store, Term, field_types, tag};
use obligato_core::ir::Type;

#[derive(Clone, Copy)]
pub struct Subterm<'p> {
    pub term: Term,
    pub ty: &'p Type,
    /// Whether it is within a member of a set or a key of a map.
    pub in_key: bool,
    /// The subterm that holds it, and its index there.
    parent: (Option<usize>, usize),
    /// The index just past the last subterm within it.
    pub end: usize,
}

/// All the subterms of a tuple, outermost first.
pub struct Subterms<'p> {
    tuple: Term,
    pub all: Vec<Subterm<'p>>,
}

impl<'p> Subterms<'p> {
    pub fn of(store: &Store<'p>, tuple: Term, types: &[&'p Type]) -> Self {
        let mut subterms = Subterms { tuple, all: Vec::new() };
        for (index, (&term, ty)) in store.children(tuple).iter().zip(types).enumerate() {
            subterms.add(store, Subterm { term, ty, in_key: false, parent: (None, index), end: 0 });
        }
        store.charge(subterms.all.len() / 256 * 128);
        subterms
    }

    fn add(&mut self, store: &Store<'p>, subterm: Subterm<'p>) {
        let at = self.all.len();
        self.all.push(subterm);
        let (tag, children) = store.view(subterm.term);
        let types = field_types(store.calculus, subterm.ty, tag, children.len());
        for (index, (&term, ty)) in children.iter().zip(types).enumerate() {
            let in_key = subterm.in_key || tag == tag::SET || tag == tag::MAP && index % 2 == 0;
            self.add(store, Subterm { term, ty, in_key, parent: (Some(at), index), end: 0 });
        }
        self.all[at].end = self.all.len();
    }

    /// The tuple with `term` at one subterm.
    pub fn replace(&self, store: &mut Store, at: usize, term: Term) -> Term {
        let (parent, index) = self.all[at].parent;
        let whole = parent.map_or(self.tuple, |parent| self.all[parent].term);
        let (tag, mut children) = (store.view(whole).0, store.parts(whole));
        store.tick(8);
        children[index] = term;
        let whole = store.remake(tag, &children);
        parent.map_or(whole, |parent| self.replace(store, parent, whole))
    }

    /// The tuple with `term` at every subterm that is like this one.
    pub fn replace_all(&self, store: &mut Store, like: usize, term: Term) -> Term {
        store.tick(8 * self.all.len());
        self.rebuild(store, self.tuple, 0..self.all.len(), (self.all[like], term))
    }

    fn rebuild(
        &self,
        store: &mut Store,
        whole: Term,
        within: std::ops::Range<usize>,
        change: (Subterm, Term),
    ) -> Term {
        let (tag, mut children) = (store.view(whole).0, store.parts(whole));
        let mut at = within.start;
        for child in children.iter_mut().take(within.len()) {
            let subterm = self.all[at];
            if (subterm.term, subterm.ty) == (change.0.term, change.0.ty) {
                *child = change.1;
            } else if subterm.end > at + 1 {
                *child = self.rebuild(store, subterm.term, at + 1..subterm.end, change);
            }
            at = subterm.end;
        }
        store.remake(tag, &children)
    }
}
