//! What the engines are asked, as values.
//!
//! A [`Goal`] is a statement with all that may go into its proof. It need not be a lemma of the
//! calculus, so an engine can be asked about a conjecture, or about a lemma under another induction.

pub mod goal;

pub use goal::{Fact, FactId, Goal, Usage};
pub use obligato_core::induction::Sequent;
