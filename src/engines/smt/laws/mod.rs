//! Laws of the generated functions, which the solver could find only by an induction.
//!
//! A law is an ordinary statement of the core, with triggers. The solver takes it on trust, so the
//! tests of `engines` put every law, for several calculi, to the search for counterexamples.
//!
//! A goal gets a law only if it already depends on each function in it. So a law never brings in
//! more definitions, and what a goal is given depends on nothing else in the calculus.

mod law;
mod lists;

pub use law::{Law, Trigger};

use law::Library;
use obligato_core::ir::{Calculus, FnId};
use std::collections::BTreeSet;

/// The laws that speak only of `functions`.
pub fn about(calculus: &Calculus, functions: &BTreeSet<FnId>) -> Vec<Law> {
    let mut library = Library::new(calculus, functions);
    for &id in functions {
        lists::add(&mut library, id);
    }
    library.laws
}
