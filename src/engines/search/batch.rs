//! A batch: a fixed number of steps on a machine of its own.
//!
//! What a batch finds depends only on its seed and on what earlier rounds learnt, never on the
//! thread that runs it.

use super::case::{Inputs, Outcome, Runner};
use super::corpus::{Corpus, Specimen, traits};
use super::mutate::Mutation;
use super::small::Enumeration;
use super::study::{Generator, Study};
use crate::eval::{Limit, Machine, Terms};
use obligato_core::ir::Value;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashSet;

/// Larger inputs are not kept in the corpus, where they would be written out as trees.
const MOST_KEPT_NODES: u32 = 2_000;

/// A way to come by a case.
#[derive(Clone, Copy)]
pub enum Strategy<'s> {
    Draw(&'s Generator),
    Mutate(Mutation<'s>),
    /// Takes a part of a case that was drawn.
    Parts,
}

/// What the rounds so far have learnt.
#[derive(Default)]
pub struct Knowledge {
    /// The most steps that the premises of one case may take. Its conclusions get twice as many.
    pub case_steps: u64,
    /// By rule number.
    pub weights: Vec<f32>,
    /// By judgment.
    pub prolific: Vec<bool>,
    /// The fingerprints of the inputs that have been tried.
    pub seen: FxHashSet<u64>,
    pub corpus: Corpus,
    /// By strategy.
    pub yields: Vec<Yield>,
}

/// How a strategy has fared.
#[derive(Clone, Copy, Default)]
pub struct Yield {
    pub steps: u64,
    /// The new cases that count, and the steps that drawing them and running them took.
    pub cases: u64,
    pub drawing: u64,
    pub running: u64,
}

impl std::ops::AddAssign for Yield {
    fn add_assign(&mut self, more: Self) {
        self.steps += more.steps;
        self.cases += more.cases;
        self.drawing += more.drawing;
        self.running += more.running;
    }
}

impl Yield {
    /// The steps to allow for drawing a case and for running it. A few take far longer than most,
    /// and would use up the whole search.
    fn patience(self) -> (u64, u64) {
        let allow = |steps: u64, least| {
            if self.cases < 8 { u64::MAX } else { least + 4 * steps / self.cases }
        };
        (allow(self.drawing, 1_000), allow(self.running, 6_000))
    }
}

/// What a batch came to.
#[derive(Default)]
pub struct Report {
    pub counterexample: Option<Vec<Value>>,
    /// Each case, by its fingerprint.
    pub cases: Vec<(u64, Outcome)>,
    /// By rule number, in how many cases that count it fired.
    pub hits: Vec<u64>,
    pub prolific: Vec<bool>,
    /// By strategy.
    pub yields: Vec<Yield>,
    pub corpus: Corpus,
    pub steps: u64,
    /// The limit, other than that on steps, which stopped it making inputs.
    pub limit: Option<Limit>,
}

pub struct Batch<'a, 's> {
    runner: Runner<'s>,
    knowledge: &'a Knowledge,
    steps: u64,
    seen: FxHashSet<u64>,
    report: Report,
}

impl<'a, 's> Batch<'a, 's> {
    pub fn new(study: &'s Study<'s>, knowledge: &'a Knowledge, seed: u64, steps: u64) -> Self {
        let mut runner = Runner::new(study);
        let chance = &mut runner.machine.chance;
        chance.rng = SeedableRng::seed_from_u64(seed);
        chance.weights.clone_from(&knowledge.weights);
        chance.prolific.clone_from(&knowledge.prolific);
        let report = Report { hits: vec![0; study.program.rule_count()], ..Report::default() };
        Self { runner, knowledge, steps, seen: FxHashSet::default(), report }
    }

    fn finish(mut self) -> Report {
        self.report.steps = self.runner.machine.steps();
        self.report.prolific = self.runner.machine.chance.prolific;
        self.report
    }

    /// Tries the smallest inputs, in order.
    pub fn enumerate(mut self) -> Report {
        let (study, steps) = (self.runner.study, self.steps);
        let types = self.runner.types(&study.inputs);
        // Listing has a machine of its own, so that a case is never cut short for its sake.
        let mut lister = Runner::new(study).machine;
        let mut visit = |lister: &mut Machine<'s>, tuple| {
            let before = self.runner.machine.steps();
            let tuple = self.runner.machine.copy(lister, tuple);
            self.try_case(Inputs { tuple, parameters: &study.inputs }, steps / 3);
            lister.spend((self.runner.machine.steps() - before) as usize)?;
            Ok(self.report.counterexample.is_some())
        };
        let literals = &study.claim.conclusion.literals;
        // Running out of steps is how this ends, unless the inputs have few values.
        let outcome = lister.within(steps, |it| {
            Enumeration::new(it, Terms::new(), literals, &mut visit).run(&types, 1_000)
        });
        self.report.limit = outcome.err().filter(|&limit| limit != Limit::Steps);
        self.finish()
    }

    /// Tries random inputs of up to this size, while `wanted` says that they still matter. Each
    /// strategy comes with its share of the steps.
    pub fn draw(
        mut self,
        strategies: &[(Strategy<'s>, f32)],
        most_size: i32,
        wanted: impl Fn() -> bool,
    ) -> Report {
        // One case can outlast a batch, so each batch starts with the strategies in its own order.
        let lead =
            |_| 1.0 + self.steps as f32 / 8.0 * self.runner.machine.chance.rng.random::<f32>();
        let leads: Vec<f32> = (0..strategies.len()).map(lead).collect();
        self.report.yields = vec![Yield::default(); strategies.len()];
        let mut parts = Vec::new();
        while self.runner.machine.steps() < self.steps
            && self.report.counterexample.is_none()
            && wanted()
        {
            let before = self.runner.machine.steps();
            let had = |&at: &usize| {
                ((leads[at] + self.report.yields[at].steps as f32) / strategies[at].1).to_bits()
            };
            let possible =
                |&at: &usize| !matches!(strategies[at].0, Strategy::Parts) || !parts.is_empty();
            let index = (0..strategies.len()).filter(possible).min_by_key(had).unwrap_or(0);
            let rng = &mut self.runner.machine.chance.rng;
            let scale: f32 = rng.random();
            let size = 2 + (most_size as f32 * scale * (0.3 + 0.7 * scale * scale)) as i32;
            let patient = rng.random_ratio(1, 12);
            let (draw_steps, case_steps) =
                if patient { Yield::default() } else { self.knowledge.yields[index] }.patience();
            self.runner.draw_steps = draw_steps;
            let inputs = &self.runner.study.inputs;
            let (tuple, parameters) = match strategies[index].0 {
                Strategy::Draw(generator) => {
                    (self.runner.draw(generator, size, None), &generator.gives)
                }
                Strategy::Mutate(mutation) => {
                    (self.runner.mutate(mutation, &self.knowledge.corpus, size), inputs)
                }
                Strategy::Parts => (parts.pop(), inputs),
            };
            let drawn = self.runner.machine.steps();
            let counted =
                tuple.filter(|&tuple| self.try_case(Inputs { tuple, parameters }, case_steps));
            if let (Some(tuple), Strategy::Draw(_)) = (counted, strategies[index].0)
                && parameters == inputs
            {
                self.runner.parts(tuple, &mut parts);
            }
            // A draw has its price even if it takes no step, so that the batch ends.
            let _ = self.runner.machine.spend(30);
            let after = self.runner.machine.steps();
            let useful = counted.map(|_| Yield {
                steps: 0,
                cases: 1,
                drawing: drawn - before,
                running: after - drawn,
            });
            self.report.yields[index] +=
                Yield { steps: after - before, ..useful.unwrap_or_default() };
        }
        self.finish()
    }

    /// Runs a case unless it has been run before. Returns whether it counts.
    fn try_case(&mut self, inputs: Inputs, steps: u64) -> bool {
        let fingerprint = self.runner.machine.fingerprint(inputs.tuple);
        if self.knowledge.seen.contains(&fingerprint) || !self.seen.insert(fingerprint) {
            return false;
        }
        let before = self.runner.machine.steps();
        let mut outcome =
            self.runner.run(inputs, steps.min(self.steps).min(self.knowledge.case_steps));
        if let Some(failure) = outcome.failure.take() {
            let taken = self.runner.machine.steps() - before;
            self.report.counterexample = self.runner.minimise(inputs, failure, taken);
            if self.report.counterexample.is_some() {
                outcome.decided += 1;
            } else {
                (outcome.inconclusive, outcome.limit) =
                    (outcome.inconclusive + 1, Some(Limit::Steps));
            }
        } else if self.steps < self.knowledge.case_steps && outcome.limit == Some(Limit::Steps) {
            // It was hurried, so a later round may try it again.
            return false;
        } else {
            self.study_behaviour(inputs, outcome);
        }
        self.report.cases.push((fingerprint, outcome));
        outcome.decided > 0
    }

    /// Counts the rules that fired, and keeps the case if it is the smallest to show something.
    fn study_behaviour(&mut self, inputs: Inputs, outcome: Outcome) {
        let (machine, corpus) = (&mut self.runner.machine, &mut self.report.corpus);
        if outcome.decided > 0 {
            machine.fired().for_each(|rule| self.report.hits[rule] += 1);
        }
        let (traits, size) =
            (traits(machine.features(), outcome.decided > 0), machine.store.size(inputs.tuple));
        let _ = machine.spend(10 + traits.len());
        traits.iter().for_each(|&shown| corpus.count(shown, 1));
        let wanted =
            |&shown: &_| self.knowledge.corpus.wants(shown, size) && corpus.wants(shown, size);
        if outcome.inconclusive == 0 && size <= MOST_KEPT_NODES && traits.iter().any(wanted) {
            let values = self.runner.export(inputs.tuple, self.runner.types(inputs.parameters));
            let given = values.into_iter().zip(inputs.parameters);
            let values = given
                .filter(|(_, at)| self.runner.study.inputs.contains(at))
                .map(|it| it.0)
                .collect();
            self.report.corpus.add(Specimen { values, size, traits });
        }
    }
}
