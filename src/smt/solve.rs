//! Hands a query's text to Z3.

use super::{Queries, Query, model};
use crate::error::{Error, Result};
use obligato_core::ir::Value;
use z3::{Config, Params, SatResult, Solver};

/// The steps that Z3 may take on one case.
pub const RLIMIT: u32 = 4_000_000;
/// The same, for a lemma of which no proof by Z3 is expected.
pub const QUICK_RLIMIT: u32 = 50_000;
/// Stands behind the step limit, for the few loops in which Z3 counts no steps.
const CLOCK_MILLISECONDS: u32 = 120_000;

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
    },
}

/// The version of the Z3 library in use.
pub fn version() -> String {
    z3::full_version().to_string()
}

impl Queries<'_> {
    /// Each case has a context to itself, so that no answer depends on what was asked before.
    pub fn solve(&self, query: &Query, rlimit: u32) -> Result<Answer> {
        z3::with_z3_config(&Config::new(), || {
            let solver = load(&self.text(query)).ok_or_else(|| {
                let id = self.encoder.calculus.obligation_id(self.lemma);
                Error::internal(format!(
                    "Z3 cannot read the query for `{id}`, case `{}`",
                    query.name
                ))
            })?;
            let mut params = Params::new();
            params.set_u32("rlimit", rlimit);
            params.set_u32("timeout", CLOCK_MILLISECONDS);
            params.set_bool("ctrl_c", false);
            solver.set_params(&params);
            let values = || model::counterexample(self, query, &solver.get_model()?);
            Ok(match solver.check() {
                SatResult::Unsat => Answer::Holds,
                SatResult::Sat => match values() {
                    Some(values) if self.exact => Answer::Fails(values),
                    candidate => Answer::Unknown { reason: NO_PROOF.into(), candidate },
                },
                SatResult::Unknown => {
                    let reason = solver.get_reason_unknown().unwrap_or_default();
                    if reason.contains("incomplete") {
                        Answer::Unknown { reason: NO_PROOF.into(), candidate: values() }
                    } else {
                        Answer::Unknown { reason: limit(&reason, rlimit), candidate: None }
                    }
                }
            })
        })
    }
}

const NO_PROOF: &str = "Z3 found no proof from the facts given";

fn limit(reason: &str, rlimit: u32) -> String {
    if reason.contains("resource") || reason.contains("canceled") {
        format!("Z3 reached its limit of {rlimit} steps")
    } else {
        format!("Z3 answered `unknown` ({reason})")
    }
}

/// Z3 reports no error in a text: it drops the assertions. So they are counted.
fn load(text: &str) -> Option<Solver> {
    let solver = Solver::new();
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
