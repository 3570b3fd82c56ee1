//! Which lemmas hold of each substitution with named binders.
//!
//! Most calculi have one sort of variable and one name, or one list of names, in each binding
//! constructor: `basic` finds those. Any other gets the general `theory`.

mod basic;
mod theory;

pub use basic::{Substitution, with_lemmas};
pub use theory::{Helper, Instance, Occurring, Sort, Theory};
