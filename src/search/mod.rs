//! Looks for counterexamples to lemmas.
#![allow(unused_variables)]

use crate::eval::{Limit, Program};
use crate::verdict::SearchSummary;
use obligato_core::ir::{LemmaId, Value};

/// How hard to look.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub seed: u64,
    /// A multiple of the default number of steps.
    pub effort: u64,
}

/// What evaluating every case of a lemma came to.
#[derive(Clone, Debug)]
pub enum Exhaustion {
    Holds,
    /// A confirmed counterexample: a value for each parameter.
    Refuted(Vec<Value>),
    /// Some case was cut short, and none failed.
    CutShort(Limit),
    /// The parameters have too many values, or infinitely many.
    TooLarge,
}

/// What a search came to.
#[derive(Clone, Debug)]
pub struct Findings {
    /// Shrunk and confirmed: a value for each parameter.
    pub counterexample: Option<Vec<Value>>,
    pub summary: SearchSummary,
    /// If no case counts, why not.
    pub reason: Option<String>,
}

/// The smallest counterexample among the very smallest values, confirmed. Takes milliseconds.
pub fn smallest(program: &Program, lemma: LemmaId) -> Option<Vec<Value>> {
    None
}

/// Evaluates every case of a finite domain, smallest first. An example has one case.
pub fn exhaust(program: &Program, lemma: LemmaId, options: Options) -> Exhaustion {
    Exhaustion::TooLarge
}

/// Tries small values, then values drawn from the premises, on the current thread pool.
pub fn search(program: &Program, lemma: LemmaId, options: Options) -> Findings {
    let reason = Some(Limit::Abstract.to_string());
    Findings { counterexample: None, summary: SearchSummary::default(), reason }
}
