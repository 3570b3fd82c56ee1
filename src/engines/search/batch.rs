//! A batch: a fixed number of steps on a solver of its own.
//!
//! What a batch finds depends only on its seed and on what earlier rounds learnt, never on the
//! thread that runs it.

use super::case::{Inputs, Outcome, Runner};
use super::corpus::{Corpus, Entry, signals};
use super::enumerate::Enumeration;
use super::mutate::Mutation;
use super::plan::{Distribution, Plan};
use crate::eval::{Generator, Limit, Metered, Store, Terms};
use obligato_core::ir::Value;
use rand::Rng;
use rustc_hash::FxHashSet;

/// Larger inputs are not kept in the corpus, where they would be written out as trees.
const MOST_KEPT_NODES: u32 = 2_000;

/// Where the inputs of a case come from.
#[derive(Clone, Copy)]
pub enum InputSource<'s> {
    Draw(&'s Distribution),
    Mutate(Mutation<'s>),
    /// Replaces an input that was drawn by one of its subterms.
    Parts,
}

/// What the rounds so far have found out, which steers the next.
#[derive(Default)]
pub struct Feedback {
    /// The most steps that the premises of one case may take. Its conclusions get twice as many.
    pub case_steps: u64,
    /// See the fields of [`Generator`] with these names.
    pub rule_weights: Vec<f32>,
    pub too_costly_to_table: Vec<bool>,
    /// The fingerprints of the inputs that have been tried.
    pub seen: FxHashSet<u64>,
    pub corpus: Corpus,
    /// By source of inputs.
    pub statistics: Vec<Statistics>,
}

/// What one source of inputs has cost and given.
#[derive(Clone, Copy, Default)]
pub struct Statistics {
    pub steps: u64,
    /// The new cases that were decided, and the steps that drawing them and running them took.
    pub cases: u64,
    pub drawing: u64,
    pub running: u64,
}

impl std::ops::AddAssign for Statistics {
    fn add_assign(&mut self, more: Self) {
        self.steps += more.steps;
        self.cases += more.cases;
        self.drawing += more.drawing;
        self.running += more.running;
    }
}

impl Statistics {
    /// The steps to allow for drawing a case and for running it. A few take far longer than most,
    /// and would use up the whole search.
    fn step_limits(self) -> (u64, u64) {
        let allow = |steps: u64, least| {
            if self.cases < 8 { u64::MAX } else { least + 4 * steps / self.cases }
        };
        (allow(self.drawing, 1_000), allow(self.running, 6_000))
    }
}

/// The result of a batch.
#[derive(Default)]
pub struct Report {
    pub counterexample: Option<Vec<Value>>,
    /// Each case, by its fingerprint.
    pub cases: Vec<(u64, Outcome)>,
    /// By rule number, in how many decided cases it fired.
    pub hits: Vec<u64>,
    pub too_costly_to_table: Vec<bool>,
    /// By source of inputs.
    pub statistics: Vec<Statistics>,
    pub corpus: Corpus,
    pub steps: u64,
    /// The limit, other than that on steps, which stopped it making inputs.
    pub limit: Option<Limit>,
}

pub struct Batch<'a, 's> {
    runner: Runner<'s>,
    feedback: &'a Feedback,
    steps: u64,
    seen: FxHashSet<u64>,
    report: Report,
}

impl<'a, 's> Batch<'a, 's> {
    pub fn new(plan: &'s Plan<'s>, feedback: &'a Feedback, seed: u64, steps: u64) -> Self {
        let mut generator = Generator::new(plan.program, seed);
        generator.rule_weights.clone_from(&feedback.rule_weights);
        generator.too_costly_to_table.clone_from(&feedback.too_costly_to_table);
        let runner = Runner::new(plan, generator);
        let report = Report { hits: vec![0; plan.program.rule_count()], ..Report::default() };
        Self { runner, feedback, steps, seen: FxHashSet::default(), report }
    }

    fn finish(mut self) -> Report {
        self.report.steps = self.runner.steps();
        self.report.too_costly_to_table = self.runner.generator.too_costly_to_table;
        self.report
    }

    /// Tries the smallest inputs, in order.
    pub fn enumerate(mut self) -> Report {
        let (plan, steps) = (self.runner.plan, self.steps);
        let types = self.runner.types(&plan.inputs);
        // The enumeration has its own store, so that its limit on steps never cuts a case short.
        let mut enumerator = plan.program.new_store();
        let mut visit = |enumerator: &mut Store<'s>, tuple| {
            let before = self.runner.steps();
            let tuple = self.runner.solver.store_mut().copy(enumerator, tuple);
            self.try_case(Inputs { tuple, parameters: &plan.inputs }, steps / 3);
            enumerator.spend((self.runner.steps() - before) as usize)?;
            Ok(self.report.counterexample.is_some())
        };
        let literals = &plan.claim.conclusion.literals;
        // Running out of steps is how this ends, unless the inputs have few values.
        let outcome = enumerator.within(steps, |it| {
            Enumeration::new(it, Terms::new(), literals, &mut visit).run(&types, 1_000)
        });
        self.report.limit = outcome.err().filter(|&limit| limit != Limit::Steps);
        self.finish()
    }

    /// Tries random inputs of up to this size, while `wanted` says that they still matter. Each
    /// source comes with its share of the steps.
    pub fn draw(
        mut self,
        sources: &[(InputSource<'s>, f32)],
        most_size: i32,
        wanted: impl Fn() -> bool,
    ) -> Report {
        // One case can outlast a batch, so each batch starts with the sources in its own order.
        let lead = |_| 1.0 + self.steps as f32 / 8.0 * self.runner.generator.rng.random::<f32>();
        let leads: Vec<f32> = (0..sources.len()).map(lead).collect();
        self.report.statistics = vec![Statistics::default(); sources.len()];
        let mut parts = Vec::new();
        while self.runner.steps() < self.steps && self.report.counterexample.is_none() && wanted() {
            let before = self.runner.steps();
            // The source that has had least of its share goes next.
            let had = |&at: &usize| {
                ((leads[at] + self.report.statistics[at].steps as f32) / sources[at].1).to_bits()
            };
            let possible =
                |&at: &usize| !matches!(sources[at].0, InputSource::Parts) || !parts.is_empty();
            let index = (0..sources.len()).filter(possible).min_by_key(had).unwrap_or(0);
            let rng = &mut self.runner.generator.rng;
            let scale: f32 = rng.random();
            let size = 2 + (most_size as f32 * scale * (0.3 + 0.7 * scale * scale)) as i32;
            // Now and then a case is not held to the usual number of steps.
            let unlimited = rng.random_ratio(1, 12);
            let (draw_steps, case_steps) =
                if unlimited { Statistics::default() } else { self.feedback.statistics[index] }
                    .step_limits();
            self.runner.draw_steps = draw_steps;
            let inputs = &self.runner.plan.inputs;
            let (tuple, parameters) = match sources[index].0 {
                InputSource::Draw(distribution) => {
                    (self.runner.draw(distribution, size, None), &distribution.gives)
                }
                InputSource::Mutate(mutation) => {
                    (self.runner.mutate(mutation, &self.feedback.corpus, size), inputs)
                }
                InputSource::Parts => (parts.pop(), inputs),
            };
            let drawn = self.runner.steps();
            let counted =
                tuple.filter(|&tuple| self.try_case(Inputs { tuple, parameters }, case_steps));
            if let (Some(tuple), InputSource::Draw(_)) = (counted, sources[index].0)
                && parameters == inputs
            {
                self.runner.parts(tuple, &mut parts);
            }
            // Every draw costs something, so that the batch ends.
            let _ = self.runner.solver.store().spend(30);
            let after = self.runner.steps();
            let useful = counted.map(|_| Statistics {
                steps: 0,
                cases: 1,
                drawing: drawn - before,
                running: after - drawn,
            });
            self.report.statistics[index] +=
                Statistics { steps: after - before, ..useful.unwrap_or_default() };
        }
        self.finish()
    }

    /// Runs a case unless it has been run before. Returns whether it was decided.
    fn try_case(&mut self, inputs: Inputs, steps: u64) -> bool {
        let fingerprint = self.runner.solver.store_mut().fingerprint(inputs.tuple);
        if self.feedback.seen.contains(&fingerprint) || !self.seen.insert(fingerprint) {
            return false;
        }
        let before = self.runner.steps();
        let mut outcome =
            self.runner.run(inputs, steps.min(self.steps).min(self.feedback.case_steps));
        if let Some(failure) = outcome.failure.take() {
            let taken = self.runner.steps() - before;
            self.report.counterexample = self.runner.minimise(inputs, failure, taken);
            if self.report.counterexample.is_some() {
                outcome.decided += 1;
            } else {
                (outcome.inconclusive, outcome.limit) =
                    (outcome.inconclusive + 1, Some(Limit::Steps));
            }
        } else if self.steps < self.feedback.case_steps && outcome.limit == Some(Limit::Steps) {
            // It had fewer steps than later rounds give, so it is not marked as seen.
            return false;
        } else {
            self.record_coverage(inputs, outcome);
        }
        self.report.cases.push((fingerprint, outcome));
        outcome.decided > 0
    }

    /// Counts the rules that fired, and keeps the case if it is the smallest to show some feature.
    fn record_coverage(&mut self, inputs: Inputs, outcome: Outcome) {
        let (solver, corpus) = (&mut self.runner.solver, &mut self.report.corpus);
        if outcome.decided > 0 {
            solver.fired().for_each(|rule| self.report.hits[rule] += 1);
        }
        let (signals, size) =
            (signals(solver.features(), outcome.decided > 0), solver.store().size(inputs.tuple));
        let _ = solver.store().spend(10 + signals.len());
        signals.iter().for_each(|&signal| corpus.count(signal, 1));
        let wanted =
            |&signal: &_| self.feedback.corpus.wants(signal, size) && corpus.wants(signal, size);
        if outcome.inconclusive == 0 && size <= MOST_KEPT_NODES && signals.iter().any(wanted) {
            let values = self.runner.export(inputs.tuple, self.runner.types(inputs.parameters));
            let given = values.into_iter().zip(inputs.parameters);
            let values = given
                .filter(|(_, at)| self.runner.plan.inputs.contains(at))
                .map(|it| it.0)
                .collect();
            self.report.corpus.add(Entry { values, size, signals });
        }
    }
}
