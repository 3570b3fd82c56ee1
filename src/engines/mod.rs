//! The engines: each tries to prove or to refute a [`Goal`](crate::proof::Goal) in its own way.
//!
//! An engine looks up types, functions and judgments in the calculus. The statement, the induction
//! and the facts that it may use come from the goal alone.
//!
//! | Engine | Gives |
//! | --- | --- |
//! | [`finite`] | a decision on a statement about tables, by trying every case |
//! | [`search`] | a counterexample, or a decision on a small finite domain |
//! | [`witness`] | the derivations and witnesses behind such a decision |
//! | [`egraph`] | a chain of rewrites between two effect expressions |
//! | [`smt`] | Z3's answer on each case of an induction |
//! | [`simplify`] | the cases that unfolding alone closes |

pub mod egraph;
pub mod finite;
pub mod search;
pub mod simplify;
pub mod smt;
#[cfg(test)]
mod tests;
pub mod witness;
