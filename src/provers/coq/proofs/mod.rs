//! The statements of lemmas, with the proofs that Obligato writes for them.

mod chain;
mod evidence;
mod glue;
mod lemmas;
mod obvious;
mod tactics;
pub mod treatment;
