//! A batch: a fixed number of steps on a machine of its own.
//!
//! What a batch finds depends only on its seed and on what earlier rounds learnt, never on the
//! thread that runs it.

use super::case::{Inputs, Outcome, Runner};
use super::sites::Sites;
use super::small::Enumeration;
use super::study::{Generator, Study};
use crate::eval::{Limit, Machine, Term, Terms};
use obligato_core::ir::Value;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashSet;
use std::hash::BuildHasher;

/// The share of the steps for changing earlier cases, as in [`Generator::share`].
const MUTATION_SHARE: f32 = 3.0;
/// The most cases that one batch offers to later ones.
const MOST_OFFERED: usize = 48;

/// What the rounds so far have learnt.
pub struct Knowledge {
    /// By rule number.
    pub weights: Vec<f32>,
    /// By judgment.
    pub prolific: Vec<bool>,
    /// By generator: how much of its share it gets, which is less if it draws nothing new.
    pub trust: Vec<f32>,
    /// The fingerprints of the inputs that have been tried.
    pub seen: FxHashSet<u64>,
    /// The behaviours that cases have shown.
    pub behaviours: FxHashSet<u64>,
    /// Cases that were the first to show theirs.
    pub corpus: Vec<Specimen>,
}

/// The inputs of a case, and the rules that it fired.
pub struct Specimen {
    pub values: Vec<Value>,
    pub fired: Vec<usize>,
    pub behaviour: u64,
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
    /// By generator, the draws made and those that gave a new case that counts.
    pub yields: Vec<(u64, u64)>,
    pub specimens: Vec<Specimen>,
    pub steps: u64,
}

pub struct Batch<'a, 's> {
    runner: Runner<'s>,
    knowledge: &'a Knowledge,
    seen: FxHashSet<u64>,
    report: Report,
}

impl<'a, 's> Batch<'a, 's> {
    pub fn new(study: &'s Study<'s>, knowledge: &'a Knowledge, seed: u64) -> Self {
        let mut runner = Runner::new(study);
        let chance = &mut runner.machine.chance;
        chance.rng = SeedableRng::seed_from_u64(seed);
        chance.weights.clone_from(&knowledge.weights);
        chance.prolific.clone_from(&knowledge.prolific);
        let report = Report { hits: vec![0; study.program.rule_count()], ..Report::default() };
        Self { runner, knowledge, seen: FxHashSet::default(), report }
    }

    fn finish(mut self) -> Report {
        self.report.steps = self.runner.machine.steps();
        self.report.prolific = self.runner.machine.chance.prolific;
        self.report
    }

    /// Tries the smallest inputs, in order.
    pub fn enumerate(mut self, steps: u64) -> Report {
        let study = self.runner.study;
        let types = self.runner.types(&study.inputs);
        // Listing has a machine of its own, so that a case is never cut short for its sake.
        let mut lister = Runner::new(study).machine;
        let mut visit = |lister: &mut Machine<'s>, tuple| {
            let before = self.runner.machine.steps();
            let tuple = self.runner.machine.copy(lister, tuple);
            self.try_case(Inputs { tuple, parameters: &study.inputs });
            lister.spend((self.runner.machine.steps() - before) as usize)?;
            Ok(self.report.counterexample.is_some())
        };
        // Running out of steps is how this ends, unless the inputs have few values.
        let _ = lister.within(steps, |it| {
            Enumeration::new(it, Terms::new(), &study.literals, &mut visit).run(&types, 1_000)
        });
        self.finish()
    }

    /// Tries random inputs of up to this size, while `wanted` says that they still matter.
    pub fn draw(
        mut self,
        generators: &'s [Generator],
        most_size: i32,
        steps: u64,
        wanted: impl Fn() -> bool,
    ) -> Report {
        let mutation = if self.knowledge.corpus.is_empty() { 0.0 } else { MUTATION_SHARE };
        let shares = generators.iter().map(|it| it.share).chain([mutation]);
        let shares: Vec<f32> =
            shares.zip(&self.knowledge.trust).map(|(share, trust)| share * trust).collect();
        let mut spent: Vec<f32> = shares
            .iter()
            .map(|_| 1.0 + 500.0 * self.runner.machine.chance.rng.random::<f32>())
            .collect();
        self.report.yields = vec![(0, 0); shares.len()];
        while self.runner.machine.steps() < steps
            && self.report.counterexample.is_none()
            && wanted()
        {
            let before = self.runner.machine.steps();
            let owed = |index: &usize| (spent[*index] / shares[*index]).to_bits();
            let index = (0..shares.len()).min_by_key(owed).unwrap_or(0);
            let rng = &mut self.runner.machine.chance.rng;
            let size = 1
                + (most_size as f32 * rng.random::<f32>() * (0.3 + 0.7 * rng.random::<f32>()))
                    as i32;
            let (generator, tuple) = match generators.get(index) {
                Some(generator) => (generator, self.solve(generator, size, None)),
                None => (&generators[0], self.mutate(&generators[0], size)),
            };
            let counted = tuple
                .is_some_and(|tuple| self.try_case(Inputs { tuple, parameters: &generator.gives }));
            self.report.yields[index].0 += 1;
            self.report.yields[index].1 += u64::from(counted);
            // A draw has its price even if it takes no step, so that the batch ends.
            let _ = self.runner.machine.spend(30);
            spent[index] += (self.runner.machine.steps() - before) as f32;
        }
        self.finish()
    }

    fn solve(
        &mut self,
        generator: &'s Generator,
        size: i32,
        seed: Option<(Term, &[&'s obligato_core::ir::Type])>,
    ) -> Option<Term> {
        let (machine, source) =
            (&mut self.runner.machine, (&generator.statement, &self.runner.study.literals));
        machine.forget();
        let steps = 8_000 + 500 * size as u64;
        machine
            .within(steps, |it| it.draw_solution(source, &generator.gives, size, seed))
            .ok()
            .flatten()
    }

    /// An earlier case with one part drawn again, or copied from elsewhere.
    fn mutate(&mut self, generator: &'s Generator, size: i32) -> Option<Term> {
        let types = self.runner.types(&generator.gives);
        let corpus = &self.knowledge.corpus;
        let specimen = |this: &mut Self| {
            // The corpus has the cases with the rarest rules first.
            let rng = &mut this.runner.machine.chance.rng;
            let index = (rng.random::<f32>() * rng.random::<f32>() * corpus.len() as f32) as usize;
            let tuple =
                this.runner.import(&corpus[index.min(corpus.len() - 1)].values, &generator.gives);
            let sites = Sites::of(&this.runner.machine, tuple, &types);
            let _ = this.runner.machine.spend(2 * sites.all.len());
            sites
        };
        let sites = specimen(self);
        let at = self.pick(sites.all.len())?;
        let site = sites.all[at];
        let kind = self.pick(4)?;
        if kind >= 2 && !site.in_key {
            let seed = sites.replace(&mut self.runner.machine, at, Term::hole(0));
            return self.solve(generator, 1 + size / 3, Some((seed, &[site.ty])));
        }
        let other = if kind == 0 { Some(specimen(self)) } else { None };
        let donors = other
            .as_ref()
            .unwrap_or(&sites)
            .all
            .iter()
            .filter(|it| it.ty == site.ty && it.term != site.term);
        let donors: Vec<Term> = donors.map(|it| it.term).collect();
        let donor = donors[self.pick(donors.len())?];
        let tuple = sites.replace(&mut self.runner.machine, at, donor);
        (self.runner.machine.store.size(tuple) < 400).then_some(tuple)
    }

    fn pick(&mut self, count: usize) -> Option<usize> {
        (count > 0).then(|| self.runner.machine.chance.rng.random_range(0..count as u32) as usize)
    }

    /// Runs a case unless it has been run before. Returns whether it counts.
    fn try_case(&mut self, inputs: Inputs) -> bool {
        let fingerprint = self.runner.machine.fingerprint(inputs.tuple);
        if self.knowledge.seen.contains(&fingerprint) || !self.seen.insert(fingerprint) {
            return false;
        }
        let mut outcome = self.runner.run(inputs);
        if let Some(failure) = outcome.failure.take() {
            self.report.counterexample = self.runner.minimise(inputs, failure);
            if self.report.counterexample.is_some() {
                outcome.decided += 1;
            } else {
                (outcome.inconclusive, outcome.limit) =
                    (outcome.inconclusive + 1, Some(Limit::Steps));
            }
        } else if outcome.decided > 0 {
            self.note_behaviour(inputs, outcome);
        }
        self.report.cases.push((fingerprint, outcome));
        outcome.decided > 0
    }

    /// Counts the rules that fired, and keeps the case if none before it has behaved so.
    fn note_behaviour(&mut self, inputs: Inputs, outcome: Outcome) {
        let fired = self.runner.machine.fired.iter().enumerate().filter(|(_, fired)| **fired);
        let fired: Vec<usize> = fired.map(|(rule, _)| rule).collect();
        fired.iter().for_each(|&rule| self.report.hits[rule] += 1);
        let behaviour = rustc_hash::FxBuildHasher.hash_one((&fired, outcome.decided.ilog2()));
        let specimens = &self.report.specimens;
        let is_new = !self.knowledge.behaviours.contains(&behaviour)
            && specimens.iter().all(|it| it.behaviour != behaviour);
        let plain = inputs.parameters == self.runner.study.inputs && outcome.inconclusive == 0;
        if is_new && plain && specimens.len() < MOST_OFFERED && !fired.is_empty() {
            let values = self.runner.export(inputs.tuple, self.runner.types(inputs.parameters));
            self.report.specimens.push(Specimen { values, fired, behaviour });
        }
    }
}
