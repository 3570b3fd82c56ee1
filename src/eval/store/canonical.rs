//! Symmetry reduction: one canonical form for states that differ only in invented names.
//!
//! Two states that get the same form are renamings of each other. The converse can fail for names
//! that occur only in sets and maps, and then a state is merely visited twice.

use super::Store;
use super::renaming::Renaming;
use super::term::{Kind, Term, Terms, tag};
use crate::eval::outcome::Run;
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash};

/// Which names a canonical form may renumber.
#[derive(Clone, Copy)]
pub struct Renamable<'a> {
    /// These never are.
    pub rigid: &'a [Term],
    /// Whether spelt names may be, as well as invented ones.
    pub spelt: bool,
}

impl Renamable<'_> {
    fn has(self, name: Term) -> bool {
        (self.spelt || name.kind() == Kind::Invented) && !self.rigid.contains(&name)
    }
}

pub fn mix(value: impl Hash) -> u64 {
    let hash = rustc_hash::FxBuildHasher.hash_one(value);
    (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

impl Store<'_> {
    /// `state` with its renamable names numbered in order of appearance, and that renaming.
    pub fn canonical(&mut self, state: Term, renamable: Renamable) -> Run<(Term, Renaming)> {
        let (mut order, mut collections) = (Terms::new(), Terms::new());
        self.order_names(state, renamable, &mut order, &mut collections);
        // The order within a set depends on the old numbering, so sets wait until the rest of the
        // state has numbered what it can.
        let mut next = 0;
        while let Some(&collection) = collections.get(next) {
            next += 1;
            let width = if self.view(collection).0 == tag::MAP { 2 } else { 1 };
            let parts = self.parts(collection);
            let mut entries: SmallVec<[&[Term]; 8]> = parts.chunks(width).collect();
            while !entries.is_empty() {
                self.spend(entries.len())?;
                self.tick(entries.len() * order.len());
                let numbered = |entry: &&[Term]| order.iter().position(|name| *name == entry[0]);
                let first = entries
                    .iter()
                    .enumerate()
                    .filter_map(|(at, it)| Some((numbered(it)?, at)))
                    .min();
                let at = first
                    .map_or_else(|| self.least_entry(&entries, renamable, &order), |(_, at)| at);
                for &part in entries.remove(at) {
                    self.order_names(part, renamable, &mut order, &mut collections);
                }
            }
        }
        let mut renaming = Renaming::new();
        for name in order {
            let taken = |it: Term| {
                renaming.iter().any(|(_, to)| *to == it) || renamable.rigid.contains(&it)
            };
            let new = self.first_invented(self.atom(name), taken)?;
            renaming.push((name, new));
        }
        let unchanged = renaming.iter().all(|(from, to)| from == to);
        Ok((if unchanged { state } else { self.rename(state, &renaming) }, renaming))
    }

    /// The entry to number next, chosen without regard to the names not yet numbered.
    fn least_entry(&mut self, entries: &[&[Term]], renamable: Renamable, order: &[Term]) -> usize {
        if entries.len() == 1 {
            return 0;
        }
        let name = |this: &Self, name: Term| {
            this.tick(order.len());
            match order.iter().position(|it| *it == name) {
                Some(number) => mix((1, number)),
                None if renamable.has(name) => 0,
                None => mix(name),
            }
        };
        let mut key = |entry: &[Term]| {
            entry.iter().fold(0, |sum, &it| mix((sum, self.digest(it, &name, renamable.spelt))))
        };
        (0..entries.len()).min_by_key(|&at| key(entries[at])).unwrap_or(0)
    }

    /// Adds the renamable names of `term` to `order`, and leaves its sets and maps in
    /// `collections`.
    fn order_names(
        &mut self,
        term: Term,
        renamable: Renamable,
        order: &mut Terms,
        collections: &mut Terms,
    ) {
        if term.is_name() {
            self.tick(order.len());
            if !order.contains(&term) && renamable.has(term) {
                order.push(term);
            }
        } else if self.has_invented(term) || renamable.spelt && self.has_name(term) {
            self.charge(1);
            let (tag, children) = self.view(term);
            if matches!(tag, tag::SET | tag::MAP) {
                return collections.push(term);
            }
            self.tick_children(children.len());
            for index in 0..children.len() {
                self.order_names(self.child(term, index), renamable, order, collections);
            }
        }
    }

    /// A hash of a ground term that no order within a set or a map affects. Unless `thorough`,
    /// a part with no invented name is hashed by its word.
    fn digest(&mut self, term: Term, name: &impl Fn(&Self, Term) -> u64, thorough: bool) -> u64 {
        if term.is_name() {
            return name(self, term);
        } else if term.kind() != Kind::Node || !thorough && !self.has_invented(term) {
            return mix(term);
        }
        self.charge(1);
        let (tag, parts) = (self.view(term).0, self.parts(term));
        let width = match tag {
            tag::SET => 1,
            tag::MAP => 2,
            _ => parts.len(),
        };
        let mut entry = |parts: &[Term]| {
            parts.iter().fold(1, |sum, &it| mix((sum, self.digest(it, name, thorough))))
        };
        mix((tag, parts.chunks(width).fold(0u64, |sum, parts| sum.wrapping_add(entry(parts)))))
    }

    /// A hash that is the same for terms that differ only in names that are not `rigid`.
    pub fn hash_up_to_names(&mut self, term: Term, rigid: &[Term]) -> u64 {
        self.digest(term, &|_, name| if rigid.contains(&name) { mix(name) } else { 0 }, true)
    }

    /// A hash of a ground term that is the same in every store.
    pub fn fingerprint(&mut self, term: Term) -> u64 {
        self.digest(term, &|this, name| this.text(name).map_or(mix(name), mix), true)
    }
}
