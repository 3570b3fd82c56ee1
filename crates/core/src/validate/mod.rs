//! A type checker for the core itself, which tests run on what elaboration and lowering produce.
//!
//! It shares no code with them. `types` checks the declared types, `terms` the expressions and
//! formulas of one owner, `items` each function, judgment, lemma and algebra, and `groups` the
//! order of the recursive groups. Each step relies on those before it, so that no id is followed
//! before it is known to be in range. Termination is not proved again.

mod groups;
mod items;
mod terms;
mod types;

use crate::ir::Calculus;

/// The first thing in `calculus` that breaks an invariant of the core, if anything does.
pub fn validate(calculus: &Calculus) -> Result<(), String> {
    types::declarations(calculus)?;
    items::all(calculus)?;
    groups::all(calculus)
}
