//! A whole search: rounds of batches, each round steered by those before it.

use super::batch::{Batch, Knowledge, Report};
use super::case::{CASE_BOUND, CONCLUSION_STEPS, MOST_SOLUTIONS, PREMISE_STEPS};
use super::study::Study;
use super::{Findings, Options};
use crate::eval::{Limit, RuleId, USUAL_BOUND, most_states};
use crate::verdict::SearchSummary;
use obligato_core::ir::{Dependencies, JudgmentId, JudgmentOrigin, Value};
use rayon::prelude::*;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

/// The steps of a search at effort 1.
const STEPS: u64 = 16_000_000;
/// The steps for the smallest values, before any is drawn.
const FIRST_STEPS: u64 = 10_000;
/// The round in which one batch goes on with small values.
const LISTING_ROUND: u32 = 5;
const MOST_BATCH_STEPS: u64 = 400_000;
const MOST_SIZE: i32 = 40;
const MOST_SPECIMENS: usize = 300;

pub struct Campaign<'s> {
    study: &'s Study<'s>,
    seed: u64,
    knowledge: Knowledge,
    /// The judgments that the lemma depends on.
    judgments: Vec<JudgmentId>,
    hits: Vec<u64>,
    yields: Vec<(u64, u64)>,
    summary: SearchSummary,
    inputs: u64,
    limit: Option<Limit>,
    steps: u64,
}

impl<'s> Campaign<'s> {
    pub fn new(study: &'s Study<'s>, used: &Dependencies, seed: u64) -> Self {
        let (rules, calculus) = (study.program.rule_count(), study.program.calculus);
        let (trust, seen, behaviours, corpus) = Default::default();
        let prolific = vec![false; calculus.judgments.len()];
        let written = used
            .judgments
            .iter()
            .copied()
            .filter(|&id| calculus[id].origin == JudgmentOrigin::Written);
        Self {
            study,
            seed,
            knowledge: Knowledge {
                weights: vec![1.0; rules],
                prolific,
                trust,
                seen,
                behaviours,
                corpus,
            },
            judgments: written.collect(),
            hits: vec![0; rules],
            yields: Vec::new(),
            summary: SearchSummary { seed, ..SearchSummary::default() },
            inputs: 0,
            limit: None,
            steps: 0,
        }
    }

    pub fn try_smallest(&mut self, steps: u64) -> Option<Vec<Value>> {
        let report = Batch::new(self.study, &self.knowledge, self.seed).enumerate(steps);
        self.absorb(report)
    }

    pub fn run(mut self, options: Options) -> Findings {
        let budget = STEPS.saturating_mul(options.effort.max(1));
        let counterexample = self.try_smallest(FIRST_STEPS).or_else(|| self.draw(budget));
        let bounds = [
            ("steps", budget),
            ("steps_per_case", PREMISE_STEPS + CONCLUSION_STEPS),
            ("size", MOST_SIZE as u64),
            ("depth", CASE_BOUND as u64),
            ("solutions_per_case", MOST_SOLUTIONS.min(most_states(USUAL_BOUND)) as u64),
        ];
        self.summary.bounds =
            bounds.into_iter().map(|(name, bound)| (name.to_owned(), bound)).collect();
        let calculus = self.study.program.calculus;
        for rule in
            self.judgments.iter().flat_map(|&judgment| self.rules(judgment)).collect::<Vec<_>>()
        {
            if self.hits[self.study.program.rule_number(rule)] == 0 {
                let judgment = &calculus[rule.judgment];
                let name =
                    format!("{}::{}", judgment.info.name, judgment.rules[rule.index].info.name);
                self.summary.rules_never_fired.push(name);
            }
        }
        let reason = (self.summary.cases == 0).then(|| match self.limit {
            Some(limit) => format!("no case was decided: {limit}"),
            None => "no case met the premises".to_owned(),
        });
        Findings { counterexample, summary: self.summary, reason }
    }

    fn rules(&self, judgment: JudgmentId) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.study.program.calculus[judgment].rules.len())
            .map(move |index| RuleId { judgment, index })
    }

    fn draw(&mut self, budget: u64) -> Option<Vec<Value>> {
        let generators = self.study.generators();
        self.knowledge.trust = vec![1.0; generators.len() + 1];
        self.yields = vec![(0, 0); generators.len() + 1];
        let mut idle_steps = 0;
        for round in 0u32.. {
            // Short rounds of small cases come first, for most faults show in those.
            let batches: u64 = if round <= LISTING_ROUND { 2 } else { 4 };
            let steps = (10_000 << round.min(10))
                .min(MOST_BATCH_STEPS)
                .min((budget - self.steps).div_ceil(batches));
            let size = (10 + 5 * round.min(10) as i32).min(MOST_SIZE);
            let first_hit = AtomicU64::new(u64::MAX);
            let run = |index: u64| {
                let seed = rustc_hash::FxBuildHasher.hash_one((self.seed, round, index));
                let batch = Batch::new(self.study, &self.knowledge, seed);
                let report = match (round, index) {
                    (LISTING_ROUND, 0) => batch.enumerate(budget / 24),
                    _ => batch.draw(&generators, size, steps, || {
                        index < first_hit.load(Ordering::Relaxed)
                    }),
                };
                if report.counterexample.is_some() {
                    first_hit.fetch_min(index, Ordering::Relaxed);
                }
                report
            };
            let reports: Vec<Report> = (0..batches).into_par_iter().map(run).collect();
            let (inputs, before) = (self.knowledge.seen.len(), self.steps);
            // Batches after the first that found one may have stopped early, so they are left out.
            if let Some(counterexample) = reports.into_iter().find_map(|report| self.absorb(report))
            {
                return Some(counterexample);
            }
            idle_steps = if self.knowledge.seen.len() == inputs {
                idle_steps + self.steps - before
            } else {
                0
            };
            if self.steps >= budget || idle_steps > budget / 8 && self.inputs > 0 {
                break;
            }
            self.adapt();
        }
        None
    }

    fn absorb(&mut self, report: Report) -> Option<Vec<Value>> {
        self.steps += report.steps;
        for (fingerprint, outcome) in report.cases {
            if self.knowledge.seen.insert(fingerprint) {
                self.inputs += u64::from(outcome.decided > 0);
                self.summary.cases += outcome.decided;
                self.summary.inconclusive += outcome.inconclusive;
                self.limit = outcome.limit.or(self.limit);
            }
        }
        self.hits.iter_mut().zip(report.hits).for_each(|(total, hits)| *total += hits);
        self.knowledge
            .prolific
            .iter_mut()
            .zip(report.prolific)
            .for_each(|(known, found)| *known |= found);
        for (total, (draws, cases)) in self.yields.iter_mut().zip(report.yields) {
            *total = (total.0 + draws, total.1 + cases);
        }
        let Knowledge { behaviours, corpus, .. } = &mut self.knowledge;
        corpus.extend(report.specimens.into_iter().filter(|it| behaviours.insert(it.behaviour)));
        report.counterexample
    }

    /// Favours the rules that have fired least, the cases that fired them, and the generators that work.
    fn adapt(&mut self) {
        for &judgment in &self.judgments {
            let numbers: Vec<usize> =
                self.rules(judgment).map(|it| self.study.program.rule_number(it)).collect();
            let mean =
                numbers.iter().map(|&it| self.hits[it] as f32).sum::<f32>() / numbers.len() as f32;
            for number in numbers {
                let rarity = (mean + 1.0) / (self.hits[number] as f32 + 1.0);
                let weight = &mut self.knowledge.weights[number];
                *weight = (weight.sqrt() * rarity.sqrt()).clamp(0.3, 8.0);
            }
        }
        let rarity = |fired: &[usize]| {
            fired.iter().map(|&rule| 1.0 / self.hits[rule].max(1) as f32).sum::<f32>()
        };
        self.knowledge
            .corpus
            .sort_by_cached_key(|it| std::cmp::Reverse(rarity(&it.fired).to_bits()));
        self.knowledge.corpus.truncate(MOST_SPECIMENS);
        for (trust, &(draws, cases)) in self.knowledge.trust.iter_mut().zip(&self.yields) {
            *trust = (10.0 * (cases + 1) as f32 / (draws + 1) as f32).clamp(0.1, 1.0);
        }
    }
}
