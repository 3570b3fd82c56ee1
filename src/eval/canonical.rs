//! One numbering of invented names for states that differ only in those.
//!
//! Two states that get the same form are renamings of each other. The converse can fail for names
//! that occur only in sets and maps, and then a state is merely visited twice.

use super::machine::{Machine, Run};
use super::names::Renaming;
use super::term::{Kind, Term, Terms, tag};
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash};

/// Which names may be renumbered.
#[derive(Clone, Copy)]
pub(super) struct Loose<'a> {
    pub rigid: &'a [Term],
    /// Whether ordinary names may be, as well as invented ones.
    pub plain: bool,
}

impl Loose<'_> {
    fn has(self, name: Term) -> bool {
        (self.plain || name.kind() == Kind::Invented) && !self.rigid.contains(&name)
    }
}

fn mix(value: impl Hash) -> u64 {
    let hash = rustc_hash::FxBuildHasher.hash_one(value);
    (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

impl Machine<'_> {
    /// `state` with its loose names numbered in order of appearance, and that renaming.
    pub(super) fn canonical(&mut self, state: Term, loose: Loose) -> Run<(Term, Renaming)> {
        let (mut order, mut collections) = (Terms::new(), Terms::new());
        self.meet_names(state, loose, &mut order, &mut collections);
        // The order within a set depends on the old numbering, so sets wait until the rest of the
        // state has numbered what it can.
        let mut next = 0;
        while let Some(&collection) = collections.get(next) {
            next += 1;
            let width = if self.store.view(collection).0 == tag::MAP { 2 } else { 1 };
            let parts = self.store.parts(collection);
            let mut entries: SmallVec<[&[Term]; 8]> = parts.chunks(width).collect();
            while !entries.is_empty() {
                self.spend(entries.len())?;
                self.store.meter.tick(entries.len() * order.len());
                let numbered = |entry: &&[Term]| order.iter().position(|name| *name == entry[0]);
                let first = entries
                    .iter()
                    .enumerate()
                    .filter_map(|(at, it)| Some((numbered(it)?, at)))
                    .min();
                let at =
                    first.map_or_else(|| self.least_entry(&entries, loose, &order), |(_, at)| at);
                for &part in entries.remove(at) {
                    self.meet_names(part, loose, &mut order, &mut collections);
                }
            }
        }
        let mut renaming = Renaming::new();
        for name in order {
            let taken =
                |it: Term| renaming.iter().any(|(_, to)| *to == it) || loose.rigid.contains(&it);
            let new = self.first_invented(self.store.atom(name), taken)?;
            renaming.push((name, new));
        }
        let unchanged = renaming.iter().all(|(from, to)| from == to);
        Ok((if unchanged { state } else { self.rename(state, &renaming) }, renaming))
    }

    /// The entry to number next, chosen without regard to the names not yet numbered.
    fn least_entry(&mut self, entries: &[&[Term]], loose: Loose, order: &[Term]) -> usize {
        if entries.len() == 1 {
            return 0;
        }
        let name = |this: &Self, name: Term| {
            this.store.meter.tick(order.len());
            match order.iter().position(|it| *it == name) {
                Some(number) => mix((1, number)),
                None if loose.has(name) => 0,
                None => mix(name),
            }
        };
        let mut key = |entry: &[Term]| {
            entry.iter().fold(0, |sum, &it| mix((sum, self.digest(it, &name, loose.plain))))
        };
        (0..entries.len()).min_by_key(|&at| key(entries[at])).unwrap_or(0)
    }

    fn meet_names(&mut self, term: Term, loose: Loose, order: &mut Terms, collections: &mut Terms) {
        if term.is_name() {
            self.store.meter.tick(order.len());
            if !order.contains(&term) && loose.has(term) {
                order.push(term);
            }
        } else if if loose.plain {
            self.store.has_name(term)
        } else {
            self.store.has_invented(term)
        } {
            self.store.meter.charge(1);
            let (tag, children) = self.store.view(term);
            if matches!(tag, tag::SET | tag::MAP) {
                return collections.push(term);
            }
            self.store.meter.tick(children.len() & !7);
            for index in 0..children.len() {
                self.meet_names(self.store.child(term, index), loose, order, collections);
            }
        }
    }

    /// A hash of a ground term that no order within a set or a map affects. Unless `thorough`,
    /// a part with no invented name is hashed by its word.
    fn digest(&mut self, term: Term, name: &impl Fn(&Self, Term) -> u64, thorough: bool) -> u64 {
        if term.is_name() {
            return name(self, term);
        } else if term.kind() != Kind::Node || !thorough && !self.store.has_invented(term) {
            return mix(term);
        }
        self.store.meter.charge(1);
        let (tag, parts) = (self.store.view(term).0, self.store.parts(term));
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
    pub(super) fn outline(&mut self, term: Term, rigid: &[Term]) -> u64 {
        self.digest(term, &|_, name| if rigid.contains(&name) { mix(name) } else { 0 }, true)
    }

    /// A hash of a ground term that is the same in every machine.
    pub fn fingerprint(&mut self, term: Term) -> u64 {
        self.digest(term, &|this, name| this.store.text(name).map_or(mix(name), mix), true)
    }
}
