//! A solution in a form that outlives the search that found it.

use crate::eval::store::{Store, Term};

/// Values for some unknowns, with the constraints on them that were left unsolved.
#[derive(Clone, Copy)]
pub struct Answer {
    /// The template of the tuple of values. With constraints, it is under a `tag::CONDITIONAL`.
    pub values: Term,
    /// The template of the list of its derivations, with the same placeholders.
    pub(super) proofs: Term,
    pub(super) rule_bits: u32,
    /// The range of the types of its placeholders, in the solver's tables.
    pub(super) types: (u32, u32),
    /// Whether it may hold names that the search invented.
    pub(super) invents: bool,
}

impl Answer {
    /// The tuple of values, if it is ground.
    pub fn ground(self, store: &Store) -> Option<Term> {
        (!store.has_placeholder(self.values)).then_some(self.values)
    }
}
