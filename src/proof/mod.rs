//! Goals and proofs as values: what the engines are asked, and what they answer.
//!
//! A [`Goal`] is a statement with all that may go into its proof. It need not be a lemma of the
//! calculus, so an engine can be asked about a conjecture, or about a lemma under another induction.
//!
//! A [`Proof`] is a tree in the style of natural deduction, read from the goal upwards: each node
//! turns the current goal into those of its children. A [`Refutation`] is the same for the negation
//! of a formula. Neither holds any prover's syntax, so engines build them, the cache stores them,
//! and each prover prints them. A proof gives no status: that comes from the engine that found it,
//! and a prover's kernel checks what is printed.

mod chain;
pub mod goal;
mod leaves;
mod scheme;
mod tree;
mod walk;

pub use chain::{Chain, Relation, Rewrite};
pub use goal::{Fact, FactId, Goal, Instance, Usage};
pub use leaves::{is_computable, is_decidable, is_finite};
pub use obligato_core::induction::Sequent;
pub use scheme::{OnDerivation, Scheme, Splits};
pub use tree::{Evidence, Given, Proof, Refutation};
pub use walk::Part;
