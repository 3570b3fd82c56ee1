//! Looks for counterexamples to lemmas.

mod batch;
mod campaign;
mod case;
mod corpus;
mod mutate;
mod shrink;
mod sites;
mod small;
mod study;
#[cfg(test)]
mod tests;
mod trial;

pub use trial::trials;

use crate::eval::{DEFAULT_STEPS, Decision, Limit, Machine, Program, Record, Terms};
use crate::proof::Goal;
use crate::verdict::SearchSummary;
use campaign::Campaign;
use obligato_core::ir::{Type, Value};
use small::Enumeration;
use study::Study;

/// The steps of [`smallest`].
const SMALLEST_STEPS: u64 = 150_000;
/// The most cases that [`exhaust`] takes on, at effort 1.
const MOST_CASES: u64 = 300_000;

/// How hard to look.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub seed: u64,
    /// A multiple of the default number of steps.
    pub effort: u64,
}

impl Options {
    /// The steps for a finite domain or an example, and so for confirming what fails in one.
    pub fn evaluation_steps(self) -> u64 {
        (2 * DEFAULT_STEPS).saturating_mul(self.effort.max(1))
    }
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
pub fn smallest(program: &Program, goal: &Goal) -> Option<Vec<Value>> {
    let used = goal.sequent.dependencies(program.calculus);
    if used.any_abstract(program.calculus) {
        return None;
    }
    Campaign::new(&Study::new(program, goal), &used, 0).try_smallest(SMALLEST_STEPS)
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
    let mut machine = Machine::new(program, Record::Nothing);
    let outcome = machine.within(steps, |machine| {
        Enumeration::new(
            machine,
            Terms::new(),
            &claim.conclusion.literals,
            &mut |machine, tuple| {
                machine.forget();
                tried += 1;
                match machine.decide(&claim, &machine.store.parts(tuple), case_steps) {
                    Decision::Holds | Decision::PremiseFails => {}
                    Decision::CutShort(limit) => verdict = Exhaustion::CutShort(limit),
                    Decision::Fails => {
                        verdict =
                            Exhaustion::Refuted(machine.export_all(tuple, types.iter().copied()))
                    }
                }
                Ok(matches!(verdict, Exhaustion::Refuted(_)))
            },
        )
        .run(&types, u32::MAX)
    });
    match (verdict, outcome) {
        (Exhaustion::Holds, Err(limit)) => Exhaustion::CutShort(limit),
        // A proof rests on this count, which owes nothing to the enumeration.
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
    Campaign::new(&Study::new(program, goal), &used, options.seed).run(options)
}
