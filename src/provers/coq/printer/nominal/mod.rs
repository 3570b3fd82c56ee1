//! What `#[alpha]` changes in `Definitions.v`.
//!
//! The core spells out opening, closing, free names and substitution as a function for each type.
//! Coq gets the same operations from the classes of `Nominal.v`, so that their theory is proved once.
//!
//! | Module | Does |
//! | --- | --- |
//! | `in_place` | prints the core's operations as those of the library |
//! | `actions` | defines renaming and substitution at each declared type |

mod actions;
mod in_place;

pub use in_place::{implicit, library, tuple};
