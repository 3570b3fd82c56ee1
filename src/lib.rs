//! Write a type-and-effect system down once, and find out what holds of it.
//!
//! [`calculus!`] holds the definitions. A mistake in them is a compile error, and the `obligato`
//! command reads the same file with no compiler. The macro makes a module named for the calculus,
//! whose `assert_laws` is all that a `#[test]` needs to call.
//!
//! ```
//! obligato::calculus! {
//!     name costs;
//!
//!     algebra Cost {
//!         elements Cheap, Dear;
//!         order Cheap < Dear;
//!     }
//!
//!     #[refuted]
//!     lemma left_wins(a: Cost, b: Cost) {
//!         join(a, b) == a
//!     }
//! }
//!
//! # fn main() -> Result<(), obligato::Error> {
//! costs::assert_laws();
//!
//! let report = costs::calculus()?.check()?;
//! let lemma = report.obligations().iter().find(|it| it.id == "costs::left_wins").unwrap();
//! assert_eq!(lemma.status, obligato::Status::Refuted);
//! assert_eq!(lemma.counterexample[1], ("b".to_owned(), "Dear".to_owned()));
//! # Ok(())
//! # }
//! ```
//!
//! [`Calculus::load`] reads calculi at run time instead.

// Much of what the command needs, such as writing scaffolds, has no other caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod derive;
#[cfg(feature = "cli")]
mod doc;
mod engines;
mod error;
mod eval;
#[cfg(feature = "cli")]
mod explore;
#[cfg(feature = "cli")]
mod generate;
mod macros;
mod proof;
mod provers;
mod report;
mod sources;
mod terminal;
mod threads;
mod trial;
mod verdict;

pub use api::{Calculus, Obligation, Report};
#[doc(hidden)]
pub use api::{assert as __assert, embedded as __embedded};
pub use error::Error;
#[doc(hidden)]
pub use obligato_macros::calculus as __expand;
#[doc(hidden)]
pub use trial::trials as __search_trials;
pub use verdict::Status;
