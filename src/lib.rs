//! Obligato.

mod check;
#[doc(hidden)]
pub mod cli;
mod coq;
mod derive;
mod doc;
mod egraph;
mod error;
mod eval;
mod explore;
mod finite;
mod generate;
mod report;
mod scaffold;
mod search;
mod smt;
mod sources;
mod terminal;
mod threads;
mod twelf;
mod verdict;
