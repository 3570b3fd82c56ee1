//! Looks for counterexamples to a goal, by property-based testing guided by coverage.
//!
//! A `plan` splits the goal's parameters into *inputs*, which are made up, and the rest, which the
//! premises determine. A `case` solves the premises at some inputs, and checks the conclusion at
//! each solution. Inputs come from three places: they are enumerated smallest first, drawn at
//! random from the solutions of the premises, or mutated from a `corpus` of earlier ones that
//! showed something new, as in a fuzzer.
//!
//! A `campaign` runs rounds of `batch`es in parallel. Between rounds it merges their coverage and
//! favours the rules that have fired least. A batch depends only on its seed and on earlier rounds,
//! so the result does not depend on the number of threads. A failing case is shrunk, and then
//! confirmed from its exported values by a solver of its own.

mod batch;
mod campaign;
mod case;
mod corpus;
mod enumerate;
mod mutate;
mod plan;
mod shrink;
mod subterms;
#[cfg(test)]
mod tests;

use crate::eval::{DEFAULT_STEPS, Decision, Limit, Metered, Program, Record, Solver, Terms};
use crate::proof::Goal;
use crate::verdict::SearchSummary;
use campaign::Campaign;
use enumerate::Enumeration;
use obligato_core::ir::{Type, Value};
use plan::Plan;

/// The steps of [`smallest`].
const SMALLEST_STEPS: u64 = 150_000;
/// The most cases that [`exhaust`] takes on, at effort 1.
const MOST_CASES: u64 = 300_000;

/// The seed of a search, and how long it goes on.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub seed: u64,
    /// A multiple of the default number of steps.
    pub effort: u64,
}

impl Options {
    /// The steps for a finite domain or an example, and so for confirming what fails in one.
    pub fn evaluation_steps(self) -> u64 {
        (DEFAULT_STEPS * 5 / 2).saturating_mul(self.effort.max(1))
    }
}

/// The result of evaluating every case of a goal.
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

/// The result of a search.
#[derive(Clone, Debug)]
pub struct Findings {
    /// Shrunk and confirmed: a value for each parameter.
    pub counterexample: Option<Vec<Value>>,
    pub summary: SearchSummary,
    /// If no case was decided, why not.
    pub reason: Option<String>,
}

/// The smallest counterexample among the very smallest values, confirmed. Takes milliseconds.
pub fn smallest(program: &Program, goal: &Goal) -> Option<Vec<Value>> {
    let used = goal.sequent.dependencies(program.calculus);
    if used.any_abstract(program.calculus) {
        return None;
    }
    Campaign::new(&Plan::new(program, goal), &used, 0).try_smallest(SMALLEST_STEPS)
}

/// Evaluates every case of a finite domain, smallest first. An example has one case.
pub fn exhaust(program: &Program, goal: &Goal, options: Options) -> Exhaustion {
    let (lemma, effort) = (&goal.sequent, options.effort.max(1));
    let types: Vec<&Type> = lemma.parameters().iter().map(|it| &it.ty).collect();
    let cases =
        types.iter().try_fold(1u64, |all, ty| all.checked_mul(program.calculus.cardinality(ty)?));
    if cases.is_none_or(|cases| cases > MOST_CASES.saturating_mul(effort)) {
        return Exhaustion::TooLarge;
    }
    let (claim, steps) = (program.claim(lemma), options.evaluation_steps());
    // One case that never ends must not hide a counterexample in the next.
    let case_steps = steps / cases.map_or(1, |cases| cases.min(16));
    let (mut verdict, mut tried) = (Exhaustion::Holds, 0);
    let mut solver = Solver::new(program, Record::Nothing);
    let outcome = solver.within(steps, |solver| {
        Enumeration::new(solver, Terms::new(), &claim.conclusion.literals, &mut |solver, tuple| {
            solver.forget();
            tried += 1;
            match solver.decide(&claim, &solver.store().parts(tuple), case_steps) {
                Decision::Holds | Decision::PremiseFails => {}
                Decision::CutShort(limit) => verdict = Exhaustion::CutShort(limit),
                Decision::Fails => {
                    verdict =
                        Exhaustion::Refuted(solver.store().export_all(tuple, types.iter().copied()))
                }
            }
            Ok(matches!(verdict, Exhaustion::Refuted(_)))
        })
        .run(&types, u32::MAX)
    });
    match (verdict, outcome) {
        (Exhaustion::Holds, Err(limit)) => Exhaustion::CutShort(limit),
        // This is a proof, so the enumeration is checked against an independent count.
        (Exhaustion::Holds, Ok(_)) if Some(tried) != cases => Exhaustion::CutShort(Limit::Size),
        (verdict, _) => verdict,
    }
}

/// Tries small values, then values drawn from the premises, on the current thread pool.
pub fn search(program: &Program, goal: &Goal, options: Options) -> Findings {
    let used = goal.sequent.dependencies(program.calculus);
    if used.any_abstract(program.calculus) {
        let summary = SearchSummary { seed: options.seed, ..SearchSummary::default() };
        return Findings {
            counterexample: None,
            summary,
            reason: Some(Limit::Abstract.to_string()),
        };
    }
    Campaign::new(&Plan::new(program, goal), &used, options.seed).run(options)
}
