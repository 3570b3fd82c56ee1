//! The front end and the typed core of Obligato.
//!
//! This crate exists because the `calculus!` macro and the library both need it. It promises no
//! stable interface: depend on `obligato` instead.

mod coverage;
pub mod diagnostic;
pub mod elaborate;
mod graph;
mod guards;
pub mod induction;
pub mod ir;
pub mod load;
mod lower;
pub mod notation;
pub mod source;
pub mod syntax;
pub mod typeset;
pub mod validate;

pub use coverage::{is_complete, overlap};
pub use lower::up_to_renaming;
