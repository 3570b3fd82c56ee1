//! The parts of a tuple of values, each with its type, and replacing one.

use crate::eval::{Machine, Term, field_types, tag};
use obligato_core::ir::Type;

#[derive(Clone, Copy)]
pub struct Site<'p> {
    pub term: Term,
    pub ty: &'p Type,
    /// Whether it is within a member of a set or a key of a map.
    pub in_key: bool,
    /// The site that holds it, and its index there.
    parent: (Option<usize>, usize),
    /// The index just past the last site within it.
    pub end: usize,
}

/// All the parts of a tuple, outermost first.
pub struct Sites<'p> {
    tuple: Term,
    pub all: Vec<Site<'p>>,
}

impl<'p> Sites<'p> {
    pub fn of(machine: &Machine<'p>, tuple: Term, types: &[&'p Type]) -> Self {
        let mut sites = Sites { tuple, all: Vec::new() };
        for (index, (&term, ty)) in machine.store.children(tuple).iter().zip(types).enumerate() {
            sites.add(machine, Site { term, ty, in_key: false, parent: (None, index), end: 0 });
        }
        machine.store.meter.tick(8 * (sites.all.len() & !255));
        sites
    }

    fn add(&mut self, machine: &Machine<'p>, site: Site<'p>) {
        let at = self.all.len();
        self.all.push(site);
        let (tag, children) = machine.store.view(site.term);
        let types = field_types(machine.program.calculus, site.ty, tag, children.len());
        for (index, (&term, ty)) in children.iter().zip(types).enumerate() {
            let in_key = site.in_key || tag == tag::SET || tag == tag::MAP && index % 2 == 0;
            self.add(machine, Site { term, ty, in_key, parent: (Some(at), index), end: 0 });
        }
        self.all[at].end = self.all.len();
    }

    /// The tuple with `term` at one site.
    pub fn replace(&self, machine: &mut Machine, at: usize, term: Term) -> Term {
        let (parent, index) = self.all[at].parent;
        let whole = parent.map_or(self.tuple, |parent| self.all[parent].term);
        let (tag, mut children) = (machine.store.view(whole).0, machine.store.parts(whole));
        machine.store.meter.tick(8);
        children[index] = term;
        let whole = machine.store.remake(tag, &children);
        parent.map_or(whole, |parent| self.replace(machine, parent, whole))
    }

    /// The tuple with `term` at every site that is like this one.
    pub fn replace_all(&self, machine: &mut Machine, like: usize, term: Term) -> Term {
        machine.store.meter.tick(8 * self.all.len());
        self.rebuild(machine, self.tuple, 0..self.all.len(), (self.all[like], term))
    }

    fn rebuild(
        &self,
        machine: &mut Machine,
        whole: Term,
        within: std::ops::Range<usize>,
        change: (Site, Term),
    ) -> Term {
        let (tag, mut children) = (machine.store.view(whole).0, machine.store.parts(whole));
        let mut at = within.start;
        for child in children.iter_mut().take(within.len()) {
            let site = self.all[at];
            if (site.term, site.ty) == (change.0.term, change.0.ty) {
                *child = change.1;
            } else if site.end > at + 1 {
                *child = self.rebuild(machine, site.term, at + 1..site.end, change);
            }
            at = site.end;
        }
        machine.store.remake(tag, &children)
    }
}
