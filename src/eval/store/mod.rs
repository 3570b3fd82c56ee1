//! The store: every term of one evaluation, the unknowns in them, and the count of steps.
//!
//! A [`Term`] is one word. Ground terms are *hash-consed*, so two are equal exactly when their
//! words are, and they last as long as the store. A term with unknowns in it is *open*, and lives
//! in an arena that backtracking cuts back. Binding an unknown is recorded on a *trail*, so that
//! [`Store::restore`] can undo everything since a [`Checkpoint`].
//!
//! An open term that must outlive backtracking is copied to a *template*: a hash-consed term with a
//! numbered placeholder for each unknown. Two terms that differ only in their unknowns have the
//! same template, which makes it the key of a table.
//!
//! Unknowns are *attributed variables*: each lists the suspensions that wait for it, and binding it
//! wakes them. The store knows a suspension only by its number. It knows nothing of code or rules.

mod bindings;
mod budget;
mod canonical;
mod convert;
mod names;
mod nodes;
mod renaming;
mod term;
#[cfg(test)]
mod tests;
mod types;
mod unify;

pub use bindings::Checkpoint;
pub use budget::Metered;
pub use canonical::Renamable;
pub use names::Literals;
pub use renaming::Renaming;
pub use term::{Kind, Term, Terms, tag, tag_of};
pub use types::{TypeTable, field_types};
pub use unify::Equality;

use obligato_core::ir::Calculus;

/// The terms of one evaluation. Each part of its state is private to the file that defines it.
pub struct Store<'p> {
    pub calculus: &'p Calculus,
    pub types: &'p TypeTable,
    budget: budget::Budget,
    nodes: nodes::Nodes,
    names: names::Names,
    bindings: bindings::Bindings<'p>,
}

impl<'p> Store<'p> {
    pub fn new(calculus: &'p Calculus, types: &'p TypeTable) -> Self {
        let (budget, nodes, names, bindings) = Default::default();
        Self { calculus, types, budget, nodes, names, bindings }
    }
}
