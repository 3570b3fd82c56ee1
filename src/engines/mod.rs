//! The engines: each tries to prove or to refute a statement in its own way.

pub mod egraph;
pub mod finite;
pub mod search;
pub mod smt;
