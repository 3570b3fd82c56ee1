//! The evaluator: runs the functions of a calculus, solves its judgments, and generates solutions.
//!
//! Every answer is yes, no, or a [`Limit`]; "no" means that the search was complete. Call it on a
//! thread of [`crate::threads::pool`], for deep terms need a deep stack.
//!
//! Each part has its own state, and imports only the parts above it in this list:
//!
//! - `store`: terms, unknowns, the trail, and the count of steps;
//! - `program`: the compiled functions and rules;
//! - `interpreter`: evaluation, which suspends where it needs an unknown (residuation);
//! - `solver`: resolution with narrowing and tabling, steered by a strategy;
//! - `generator`: the strategy that draws random solutions;
//! - `query`: questions in terms of the core's values, as methods of [`Program`].
//!
//! `docs/evaluator.md` is an introduction.

mod generator;
mod interpreter;
mod outcome;
mod program;
mod query;
mod solver;
mod store;
#[cfg(test)]
mod tests;

pub use generator::Generator;
pub use interpreter::FEATURES;
pub use outcome::*;
pub use program::{
    Claim, Known, Planner, Program, Prop, Readiness, Signature, Statement, USUAL_BOUND, conjuncts,
};
pub use query::{Condition, Rules, Space, State, Step};
pub use solver::{Answer, Record, Solver, most_states};
pub use store::{Literals, Metered, Store, Term, Terms, field_types, tag};
