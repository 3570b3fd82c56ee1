//! Hands a query's text to Z3.

use super::model;
use super::script::{Queries, Query};
use crate::error::{Error, Result};
use obligato_core::ir::Value;
use std::time::{Duration, Instant};
use z3::{Config, Params, SatResult, Solver, Tactic};

/// The steps that Z3 may take on one case.
pub const RLIMIT: u32 = 4_000_000;
/// The same, for a lemma of which no proof by Z3 is expected.
pub const QUICK_RLIMIT: u32 = 400_000;
/// Z3 reads the shared text again for each case, and counts no steps for that. This bounds the
/// bytes that it reads again for one goal, for each [`RLIMIT`] steps that a case may take.
const MOST_REREAD: usize = 1 << 30;
/// A time limit for each [`RLIMIT`] steps, for the few loops in which Z3 counts none.
const CLOCK: Duration = Duration::from_secs(120);

#[cfg(test)]
thread_local! {
    /// Takes the place of the clock, for a test that cannot wait for that.
    pub static TEST_CLOCK: std::cell::Cell<Option<Duration>> = const { std::cell::Cell::new(None) };
}

/// What Z3 made of one case.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Holds,
    /// The lemma is false at these values of its parameters.
    Fails(Vec<Value>),
    Unknown {
        reason: String,
        /// Values of the lemma's parameters at which it may be false.
        candidate: Option<Vec<Value>>,
        /// The clock stopped it, and not the count of steps.
        is_timed_out: bool,
    },
}

/// The version of the Z3 library in use.
pub fn version() -> String {
    z3::full_version().to_string()
}

impl Queries<'_> {
    pub fn solve(&self, query: &Query, rlimit: u32) -> Result<Answer> {
        if let Some(reason) = self.refusal(rlimit) {
            return Ok(Answer::Unknown { reason, candidate: None, is_timed_out: false });
        }
        if self.exact {
            return self.ask(query, rlimit, Instances::AlsoFromModels);
        }
        // E-matching alone saturates and leaves a candidate, where a search for a model may not end.
        match self.ask(query, rlimit, Instances::ByTriggers)? {
            Answer::Unknown { reason, candidate, .. } if reason == NO_PROOF => {
                Ok(match self.ask(query, rlimit / 8, Instances::AlsoFromModels)? {
                    Answer::Holds => Answer::Holds,
                    Answer::Unknown { reason, is_timed_out: true, .. } => {
                        Answer::Unknown { reason, candidate, is_timed_out: true }
                    }
                    _ => stuck(candidate),
                })
            }
            first => Ok(first),
        }
    }

    /// Why Z3 is not to be asked at all.
    fn refusal(&self, rlimit: u32) -> Option<String> {
        let gigabytes = rlimit.div_ceil(RLIMIT) as usize;
        let count = self.cases.len();
        self.excess.clone().or_else(|| {
            (self.repeated_bytes() > MOST_REREAD.saturating_mul(gigabytes)).then(|| {
                format!("its {count} cases come to more than {gigabytes} GB of text, which is the limit for Z3")
            })
        })
    }

    /// Each question has a context to itself, so that no answer depends on what was asked before.
    fn ask(&self, query: &Query, rlimit: u32, instances: Instances) -> Result<Answer> {
        z3::with_z3_config(&Config::new(), || {
            let solver = load(&self.text(query)).ok_or_else(|| {
                let id = format!("{}::{}", self.encoder.calculus.info.name, self.name);
                let case = &query.name;
                Error::internal(format!("Z3 cannot read the query for `{id}`, case `{case}`"))
            })?;
            let (mut params, clock) = (Params::new(), clock(rlimit));
            params.set_u32("rlimit", rlimit);
            params.set_u32("timeout", clock.as_millis().try_into().unwrap_or(u32::MAX));
            params.set_bool("ctrl_c", false);
            params.set_bool("candidate_models", true);
            params.set_bool("auto_config", self.exact);
            params.set_bool("mbqi", instances == Instances::AlsoFromModels);
            solver.set_params(&params);
            let values = || model::counterexample(self, query, &solver.get_model()?);
            let stopped =
                |reason, is_timed_out| Answer::Unknown { reason, candidate: None, is_timed_out };
            let start = Instant::now();
            Ok(match solver.check() {
                SatResult::Unsat => Answer::Holds,
                SatResult::Sat if self.exact => values().map_or(stuck(None), Answer::Fails),
                SatResult::Sat => stuck(values()),
                // Z3 may give the same reason for either limit.
                SatResult::Unknown if start.elapsed() >= clock => {
                    stopped(format!("the clock stopped it after {} s", clock.as_secs()), true)
                }
                SatResult::Unknown => match solver.get_reason_unknown().unwrap_or_default() {
                    // Z3 5 may name no reason for having run out of instances.
                    reason if reason.contains("incomplete") || reason == "unknown" => {
                        stuck(values())
                    }
                    reason => stopped(limit(&reason, rlimit), false),
                },
            })
        })
    }
}

/// Where Z3 looks for the instances of a quantifier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Instances {
    ByTriggers,
    AlsoFromModels,
}

const NO_PROOF: &str = "the facts given lead no further";

fn stuck(candidate: Option<Vec<Value>>) -> Answer {
    Answer::Unknown { reason: NO_PROOF.into(), candidate, is_timed_out: false }
}

fn clock(rlimit: u32) -> Duration {
    #[cfg(test)]
    if let Some(clock) = TEST_CLOCK.get() {
        return clock;
    }
    CLOCK * rlimit.div_ceil(RLIMIT)
}

fn limit(reason: &str, rlimit: u32) -> String {
    if reason.contains("resource") || reason.contains("canceled") {
        format!("the limit of {rlimit} steps was reached")
    } else {
        format!("the answer was `unknown` ({reason})")
    }
}

/// Z3 reports no error in a text: it drops the assertions. So they are counted.
fn load(text: &str) -> Option<Solver> {
    // The default solver takes longer to set up than most cases take to prove.
    let solver = Tactic::new("smt").solver();
    solver.from_string(text);
    (solver.get_assertions().len() == text.matches("\n(assert").count()).then_some(solver)
}

#[cfg(test)]
mod tests {
    use super::load;

    #[test]
    fn a_bad_line_is_noticed() {
        assert!(load("(declare-const a Bool)\n(assert a)\n(assert (not a))").is_some());
        assert!(load("(declare-const a Bool)\n(assert a)\n(assert (not b))").is_none());
        assert!(load("(declare-const a Boolean)\n(assert true)\n(assert false)").is_none());
    }
}
