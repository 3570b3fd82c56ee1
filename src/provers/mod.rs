//! The provers: each writes a calculus in its own language, and reads the proofs back.
//!
//! The rest of the library knows them only through [`Prover`] and [`ALL`]. A new one is a folder
//! here, a folder of the same name under `templates/`, and an entry in that list.

pub mod common;
mod coq;
mod findings;
mod interface;
mod plan;
mod process;
mod reading;
pub mod scaffold;
mod store;
mod twelf;

pub use interface::{Job, Prover};
pub use reading::{Reading, Report};

/// In the order in which reports name them.
pub const ALL: &[&dyn Prover] = &[&coq::Coq, &twelf::Twelf];

/// What each prover is called in `#[proved(…)]` and on the command line.
pub fn ids() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|prover| prover.name().id)
}
