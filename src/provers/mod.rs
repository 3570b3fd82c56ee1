//! The provers: each writes a calculus in its own language, and reads the proofs back.

pub mod coq;
pub mod scaffold;
pub mod twelf;
