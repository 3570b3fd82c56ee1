//! A whole search: rounds of batches, each round steered by those before it.

use super::batch::{Batch, Knowledge, Report, Strategy, Yield};
use super::case::{CASE_BOUND, MOST_SOLUTIONS};
use super::mutate::Mutation;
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
/// The same for a `#[brief]` lemma.
const BRIEF_STEPS: u64 = STEPS / 8;
/// The steps for the premises of one case, and for a batch, at effort 1.
const CASE_STEPS: u64 = 150_000;
/// The steps for the smallest values, before any is drawn.
const FIRST_STEPS: u64 = 6_000;
/// The round in which one batch goes on with small values.
const LISTING_ROUND: u32 = 8;

const MOST_SIZE: i32 = 40;

pub struct Campaign<'s> {
    study: &'s Study<'s>,
    seed: u64,
    knowledge: Knowledge,
    /// The judgments that the lemma depends on.
    judgments: Vec<JudgmentId>,
    hits: Vec<u64>,
    summary: SearchSummary,
    inputs: u64,
    limit: Option<Limit>,
    steps: u64,
}

impl<'s> Campaign<'s> {
    pub fn new(study: &'s Study<'s>, used: &Dependencies, seed: u64) -> Self {
        let (rules, calculus) = (study.program.rule_count(), study.program.calculus);

        let prolific = vec![false; calculus.judgments.len()];
        let written = used.judgments.iter().copied().filter(|&id| {
            calculus[id].origin == JudgmentOrigin::Written && !calculus[id].is_abstract()
        });
        Self {
            study,
            seed,
            knowledge: Knowledge {
                weights: vec![1.0; rules],
                prolific,
                case_steps: CASE_STEPS,
                ..Knowledge::default()
            },
            judgments: written.collect(),
            hits: vec![0; rules],
            summary: SearchSummary { seed, ..SearchSummary::default() },
            inputs: 0,
            limit: None,
            steps: 0,
        }
    }

    pub fn try_smallest(&mut self, steps: u64) -> Option<Vec<Value>> {
        let report = Batch::new(self.study, &self.knowledge, self.seed, steps).enumerate();
        self.absorb(report)
    }

    pub fn run(mut self, options: Options) -> Findings {
        let steps = if self.study.goal.is_brief { BRIEF_STEPS } else { STEPS };
        let budget = steps.saturating_mul(options.effort.max(1));
        // More effort goes to longer cases as well as to more of them.
        self.knowledge.case_steps = CASE_STEPS * options.effort.clamp(1, 10_000).isqrt();
        let counterexample = self.try_smallest(FIRST_STEPS).or_else(|| self.draw(budget));
        let bounds = [
            ("steps", budget),
            ("steps_per_case", 3 * self.knowledge.case_steps),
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
                    format!("{}::{}", judgment.info.name, judgment.rule(rule.index).info.name);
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
        (0..self.study.program.calculus[judgment].rules().unwrap_or_default().len())
            .map(move |index| RuleId { judgment, index })
    }

    fn draw(&mut self, budget: u64) -> Option<Vec<Value>> {
        let generators = self.study.generators();
        let (forwards, blind) = (generators.first()?, generators.last()?);
        let mutations = [
            (Mutation::Splice, 1.0),
            (Mutation::Redraw(forwards), 2.5),
            (Mutation::Redraw(blind), 0.7),
        ];
        let strategies: Vec<(Strategy, f32)> =
            (generators.iter().map(|it| (Strategy::Draw(it), it.share)))
                .chain(mutations.map(|(mutation, share)| (Strategy::Mutate(mutation), share)))
                .chain([(Strategy::Parts, 1.0)])
                .collect();
        self.knowledge.yields = vec![Yield::default(); strategies.len()];
        let mut idle_steps = 0;
        for round in 0u32.. {
            self.adapt();
            // Short rounds of small cases come first, for most faults show in those.
            let batches: u64 = if round <= LISTING_ROUND { 2 } else { 4 };
            let steps = (6_000 << round.min(16)).min(self.knowledge.case_steps);
            let size = (12 + 4 * round.min(10) as i32).min(MOST_SIZE);
            let strategies = self.shares(&strategies);
            let first_hit = AtomicU64::new(u64::MAX);
            let run = |index: u64| {
                let seed = rustc_hash::FxBuildHasher.hash_one((self.seed, round, index));
                let batch = |steps| Batch::new(self.study, &self.knowledge, seed, steps);
                let report = match (round, index) {
                    (LISTING_ROUND, 0) => batch(budget / 32).enumerate(),
                    _ => batch(steps)
                        .draw(&strategies, size, || index < first_hit.load(Ordering::Relaxed)),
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
        }
        None
    }

    fn absorb(&mut self, report: Report) -> Option<Vec<Value>> {
        self.steps += report.steps;
        self.limit = self.limit.or(report.limit);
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
        self.knowledge
            .yields
            .iter_mut()
            .zip(report.yields)
            .for_each(|(total, more)| *total += more);
        self.knowledge.corpus.merge(report.corpus);
        report.counterexample
    }

    /// Favours the rules that have fired least, and the cases that are least like the rest.
    fn adapt(&mut self) {
        for &judgment in &self.judgments {
            let numbers: Vec<usize> =
                self.rules(judgment).map(|it| self.study.program.rule_number(it)).collect();
            let mean =
                numbers.iter().map(|&it| self.hits[it] as f32).sum::<f32>() / numbers.len() as f32;
            for number in numbers {
                let rarity = (mean + 1.0) / (self.hits[number] as f32 + 1.0);
                let weight = &mut self.knowledge.weights[number];
                *weight = (weight.sqrt() * rarity.sqrt()).clamp(0.3, 12.0);
            }
        }
        self.knowledge.corpus.review();
    }

    /// `strategies`, each with less of its share the more of its steps have been wasted.
    fn shares<'g>(&self, strategies: &[(Strategy<'g>, f32)]) -> Vec<(Strategy<'g>, f32)> {
        let can_mutate = !self.knowledge.corpus.specimens.is_empty();
        let trust = |(&(strategy, share), so_far): (&(Strategy<'g>, f32), &Yield)| {
            let useful =
                (so_far.drawing + so_far.running + 20_000) as f32 / (so_far.steps + 20_000) as f32;
            let possible = can_mutate || !matches!(strategy, Strategy::Mutate(_));
            (strategy, if possible { share * (2.0 * useful).clamp(0.15, 1.0) } else { 0.0 })
        };
        strategies.iter().zip(&self.knowledge.yields).map(trust).collect()
    }
}
