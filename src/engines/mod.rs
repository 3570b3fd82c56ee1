//! The engines: each tries to prove or to refute a [`Goal`](crate::proof::Goal) in its own way.
//!
//! An engine looks up types, functions and judgments in the calculus. The statement, the induction
//! and the facts that it may use come from the goal alone.

pub mod egraph;
pub mod finite;
pub mod search;
pub mod smt;
#[cfg(test)]
mod tests;
