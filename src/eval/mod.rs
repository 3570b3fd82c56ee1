//! Runs a calculus: evaluates its functions and solves its judgments.
//!
//! Every answer is yes, no, or a [`Limit`]; "no" means that the search was complete. Call it on a
//! thread of [`crate::threads::pool`], for deep terms need a deep stack.

// Compiling.
mod code;
mod compiler;
mod goal;
mod plan;
mod program;
mod shapes;

// Terms and functions.
mod compute;
mod convert;
mod delay;
mod memo;
mod meter;
mod primitives;
mod store;
mod term;
mod unify;

// The solver.
mod canonical;
mod chance;
mod choice;
mod closure;
mod coverage;
mod foci;
mod inverse;
mod machine;
mod names;
mod narrow;
mod pursue;
mod replay;
mod rules;
mod tables;

// What it can be asked.
mod explain;
mod outcome;
mod questions;
mod solve;
mod space;

pub use closure::most_states;
pub use coverage::FEATURES;
pub use machine::{Machine, Record, Run};
pub use outcome::*;
pub use plan::{Known, Planner, Prop, Readiness, conjuncts};
pub use program::{Literals, Program, Signature, Statement};
pub use questions::USUAL_BOUND;
pub use shapes::field_types;
pub use solve::Claim;
pub use space::*;
pub use tables::Answer;
pub use term::{Term, Terms, tag};

/// The steps that one question may take by default: about a second.
pub const DEFAULT_STEPS: u64 = 30_000_000;
