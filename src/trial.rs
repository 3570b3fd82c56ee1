//! Timed searches, for benchmarks that leave start-up out.

use crate::engines::search::{Options, search};
use crate::error::{Error, Result};
use crate::eval::Program;
use crate::proof::Goal;
use crate::{sources, threads};
use obligato_core::notation;
use std::time::{Duration, Instant};

/// The result of one search.
#[derive(Debug)]
pub struct Trial {
    /// From compiling the rules to the counterexample, shrunk and confirmed.
    pub time: Duration,
    /// A value for each parameter, in the calculus's notation.
    pub counterexample: Option<Vec<String>>,
}

/// Searches for a counterexample to a lemma of the calculus in `source` at the default effort, once
/// with each seed. It is no part of the public API.
pub fn trials(source: &str, lemma: &str, seeds: std::ops::Range<u64>) -> Result<Vec<Trial>> {
    threads::pool(None)?.install(|| {
        let calculus = sources::embedded("model.rs", source, &[])?;
        let id = calculus.lemma_ids().find(|&id| calculus.lemma_path(id) == lemma);
        let id = id.ok_or_else(|| Error::message(format!("there is no lemma `{lemma}`")))?;
        let id = calculus.specimen(id);
        let show = |values: Vec<_>| {
            let typed = calculus[id].parameters().iter().zip(&values);
            typed
                .map(|(parameter, value)| notation::show(&calculus, &parameter.ty, value))
                .collect()
        };
        let goal = Goal::without_facts(&calculus, id);
        let trial = |seed| {
            let start = Instant::now();
            let findings = search(&Program::new(&calculus), &goal, Options { seed, effort: 1 });
            Trial { time: start.elapsed(), counterexample: findings.counterexample.map(show) }
        };
        Ok(seeds.map(trial).collect())
    })
}
