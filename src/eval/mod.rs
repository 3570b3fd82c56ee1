//! Runs a calculus: evaluates its functions and solves its judgments.
//!
//! Call it on a thread of [`crate::threads::pool`], for deep terms need a deep stack.
#![allow(unused_variables)]

mod outcome;

pub use outcome::*;

use obligato_core::ir::{Calculus, Expr, JudgmentId, LemmaId, Query, Value};

/// The steps that one question may take by default: about a second.
pub const DEFAULT_STEPS: u64 = 30_000_000;

/// A calculus, compiled. Each item is compiled when it is first run.
pub struct Program<'c> {
    pub calculus: &'c Calculus,
}

impl<'c> Program<'c> {
    pub fn new(calculus: &'c Calculus) -> Self {
        Self { calculus }
    }

    /// The value of `expr`, where `variables[i]` is that of `VarId(i)`.
    pub fn evaluate(&self, expr: &Expr, variables: &[Value]) -> Result<Value, Limit> {
        Err(Limit::Abstract)
    }

    /// A lemma at a value for each parameter.
    pub fn decide(&self, lemma: LemmaId, values: &[Value]) -> Decision {
        Decision::CutShort(Limit::Abstract)
    }

    /// Up to `most` solutions of all the formulas of `query` together. The first unknowns have the
    /// values `given`. For an example, make a query of its variables and its conclusion.
    pub fn solve(&self, query: &Query, given: &[Value], most: usize, steps: u64) -> Solutions {
        Solutions { found: Vec::new(), end: End::CutShort(Limit::Abstract) }
    }

    /// Why `solve` found nothing.
    pub fn explain(&self, query: &Query, given: &[Value], steps: u64) -> Option<Failure> {
        None
    }

    /// Compiles a test of states: all the formulas of `query`, where the unknowns with the indices
    /// `state` are the parts of the state and the others stand for "some value".
    pub fn condition(&self, query: &Query, state: &[usize]) -> Condition {
        Condition
    }
}

/// A test of states.
pub struct Condition;

/// A state of a [`Space`]. Two that differ only in invented names are nearly always equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(u32);

/// One step from a state.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub to: State,
    pub rules: Rules,
}

/// The rules of one step's derivation; see [`Space::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rules(u32);

/// The states of a step judgment. With k outputs, its last k inputs are the state.
pub struct Space<'p> {
    program: &'p Program<'p>,
}

impl<'p> Space<'p> {
    /// `inputs` are all the inputs of `step`. Each later call may take `steps` steps.
    pub fn new(
        program: &'p Program<'p>,
        step: JudgmentId,
        inputs: &[Value],
        steps: u64,
    ) -> Result<Self, Limit> {
        Err(Limit::Abstract)
    }

    pub fn start(&self) -> State {
        State(0)
    }

    /// Appends the steps from `state`, one for each successor. On an error there may be others.
    pub fn successors(&mut self, state: State, steps: &mut Vec<Step>) -> Result<(), Limit> {
        Err(Limit::Abstract)
    }

    /// The rules of a derivation, outermost first.
    pub fn rules(&self, rules: Rules) -> Vec<RuleId> {
        Vec::new()
    }

    /// The parts of a state.
    pub fn values(&self, state: State) -> Vec<Value> {
        Vec::new()
    }

    /// The parts of each state along `path`, with each invented name the same throughout.
    pub fn trace(&mut self, path: &[State]) -> Result<Vec<Vec<Value>>, Limit> {
        Err(Limit::Abstract)
    }

    pub fn satisfies(&mut self, state: State, condition: &'p Condition) -> Result<bool, Limit> {
        Err(Limit::Abstract)
    }
}
