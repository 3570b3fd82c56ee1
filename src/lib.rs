//! Obligato.

mod check;
#[doc(hidden)]
pub mod cli;
mod coq;
mod doc;
mod egraph;
mod error;
mod eval;
mod explore;
mod finite;
mod report;
mod scaffold;
mod search;
mod smt;
mod twelf;
mod verdict;
