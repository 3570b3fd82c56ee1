//! A whole search: rounds of batches, each round steered by those before it.

use super::batch::{Batch, Feedback, InputSource, Report, Statistics};
use super::case::{CASE_BOUND, MOST_SOLUTIONS};
use super::mutate::Mutation;
use super::plan::Plan;
use super::{Findings, Options};
use crate::eval::{Limit, RuleId, USUAL_BOUND, most_states};
use crate::verdict::SearchSummary;
use obligato_core::ir::{Dependencies, JudgmentId, JudgmentOrigin, Value};
use rayon::prelude::*;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

/// The steps of a search at effort 1.
const STEPS: u64 = 17_000_000;
/// The same for a `#[brief]` lemma.
const BRIEF_STEPS: u64 = STEPS / 8;
/// The steps for the premises of one case, and for a batch, at effort 1.
const CASE_STEPS: u64 = 150_000;
/// The steps for the smallest values, before any is drawn.
const FIRST_STEPS: u64 = 6_000;
/// The round in which one batch goes on with small values.
const ENUMERATION_ROUND: u32 = 8;
/// The largest size that a draw aims at.
const MOST_SIZE: i32 = 40;

pub struct Campaign<'s> {
    plan: &'s Plan<'s>,
    seed: u64,
    feedback: Feedback,
    /// The judgments that the lemma depends on.
    judgments: Vec<JudgmentId>,
    /// By rule number, in how many decided cases it fired.
    hits: Vec<u64>,
    summary: SearchSummary,
    /// How many sets of inputs have had a case decided.
    inputs: u64,
    /// The last limit that a case reached.
    limit: Option<Limit>,
    steps: u64,
}

impl<'s> Campaign<'s> {
    pub fn new(plan: &'s Plan<'s>, used: &Dependencies, seed: u64) -> Self {
        let (rules, calculus) = (plan.program.rule_count(), plan.program.calculus);

        let too_costly_to_table = vec![false; calculus.judgments.len()];
        let written = used.judgments.iter().copied().filter(|&id| {
            calculus[id].origin == JudgmentOrigin::Written && !calculus[id].is_abstract()
        });
        Self {
            plan,
            seed,
            feedback: Feedback {
                rule_weights: vec![1.0; rules],
                too_costly_to_table,
                case_steps: CASE_STEPS,
                ..Feedback::default()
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
        let report = Batch::new(self.plan, &self.feedback, self.seed, steps).enumerate();
        self.absorb(report)
    }

    pub fn run(mut self, options: Options) -> Findings {
        let steps = if self.plan.goal.is_brief { BRIEF_STEPS } else { STEPS };
        let budget = steps.saturating_mul(options.effort.max(1));
        // More effort goes to longer cases as well as to more of them.
        self.feedback.case_steps = CASE_STEPS * options.effort.clamp(1, 10_000).isqrt();
        let counterexample = self.try_smallest(FIRST_STEPS).or_else(|| self.draw(budget));
        let bounds = [
            ("steps", budget),
            ("steps_per_case", 3 * self.feedback.case_steps),
            ("size", MOST_SIZE as u64),
            ("depth", CASE_BOUND as u64),
            ("solutions_per_case", MOST_SOLUTIONS.min(most_states(USUAL_BOUND)) as u64),
        ];
        self.summary.bounds =
            bounds.into_iter().map(|(name, bound)| (name.to_owned(), bound)).collect();
        let calculus = self.plan.program.calculus;
        for rule in
            self.judgments.iter().flat_map(|&judgment| self.rules(judgment)).collect::<Vec<_>>()
        {
            if self.hits[self.plan.program.rule_number(rule)] == 0 {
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
        (0..self.plan.program.calculus[judgment].rules().unwrap_or_default().len())
            .map(move |index| RuleId { judgment, index })
    }

    /// Runs rounds until one finds a counterexample, `budget` is spent, or no new inputs turn up.
    fn draw(&mut self, budget: u64) -> Option<Vec<Value>> {
        let distributions = self.plan.distributions();
        let (from_premises, from_types) = (distributions.first()?, distributions.last()?);
        let mutations = [
            (Mutation::Splice, 1.0),
            (Mutation::Redraw(from_premises), 2.5),
            (Mutation::Redraw(from_types), 0.7),
        ];
        let sources: Vec<(InputSource, f32)> =
            (distributions.iter().map(|it| (InputSource::Draw(it), it.share)))
                .chain(mutations.map(|(mutation, share)| (InputSource::Mutate(mutation), share)))
                .chain([(InputSource::Parts, 1.0)])
                .collect();
        self.feedback.statistics = vec![Statistics::default(); sources.len()];
        let mut idle_steps = 0;
        for round in 0u32.. {
            self.adapt();
            // Short rounds of small cases come first, for most faults show in those.
            let batches: u64 = if round <= ENUMERATION_ROUND { 2 } else { 4 };
            let steps = (6_000 << round.min(16)).min(self.feedback.case_steps);
            let size = (12 + 4 * round.min(10) as i32).min(MOST_SIZE);
            let sources = self.shares(&sources);
            let first_hit = AtomicU64::new(u64::MAX);
            let run = |index: u64| {
                let seed = rustc_hash::FxBuildHasher.hash_one((self.seed, round, index));
                let batch = |steps| Batch::new(self.plan, &self.feedback, seed, steps);
                let report = match (round, index) {
                    (ENUMERATION_ROUND, 0) => batch(budget / 32).enumerate(),
                    _ => batch(steps)
                        .draw(&sources, size, || index < first_hit.load(Ordering::Relaxed)),
                };
                if report.counterexample.is_some() {
                    first_hit.fetch_min(index, Ordering::Relaxed);
                }
                report
            };
            let reports: Vec<Report> = (0..batches).into_par_iter().map(run).collect();
            let (inputs, before) = (self.feedback.seen.len(), self.steps);
            // Batches after the first that found one may have stopped early, so they are left out.
            if let Some(counterexample) = reports.into_iter().find_map(|report| self.absorb(report))
            {
                return Some(counterexample);
            }
            idle_steps = if self.feedback.seen.len() == inputs {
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

    /// Merges the result of a batch, and returns its counterexample.
    fn absorb(&mut self, report: Report) -> Option<Vec<Value>> {
        self.steps += report.steps;
        self.limit = self.limit.or(report.limit);
        for (fingerprint, outcome) in report.cases {
            if self.feedback.seen.insert(fingerprint) {
                self.inputs += u64::from(outcome.decided > 0);
                self.summary.cases += outcome.decided;
                self.summary.inconclusive += outcome.inconclusive;
                self.limit = outcome.limit.or(self.limit);
            }
        }
        self.hits.iter_mut().zip(report.hits).for_each(|(total, hits)| *total += hits);
        self.feedback
            .too_costly_to_table
            .iter_mut()
            .zip(report.too_costly_to_table)
            .for_each(|(known, found)| *known |= found);
        self.feedback
            .statistics
            .iter_mut()
            .zip(report.statistics)
            .for_each(|(total, more)| *total += more);
        self.feedback.corpus.merge(report.corpus);
        report.counterexample
    }

    /// Favours the rules that have fired least, and the cases that are least like the rest.
    fn adapt(&mut self) {
        for &judgment in &self.judgments {
            let numbers: Vec<usize> =
                self.rules(judgment).map(|it| self.plan.program.rule_number(it)).collect();
            let mean =
                numbers.iter().map(|&it| self.hits[it] as f32).sum::<f32>() / numbers.len() as f32;
            for number in numbers {
                let rarity = (mean + 1.0) / (self.hits[number] as f32 + 1.0);
                let weight = &mut self.feedback.rule_weights[number];
                *weight = (weight.sqrt() * rarity.sqrt()).clamp(0.3, 12.0);
            }
        }
        self.feedback.corpus.review();
    }

    /// `sources`, each with its share cut by how many of its steps gave no decided case.
    fn shares<'g>(&self, sources: &[(InputSource<'g>, f32)]) -> Vec<(InputSource<'g>, f32)> {
        let can_mutate = !self.feedback.corpus.entries.is_empty();
        let discount = |(&(source, share), so_far): (&(InputSource<'g>, f32), &Statistics)| {
            let useful =
                (so_far.drawing + so_far.running + 20_000) as f32 / (so_far.steps + 20_000) as f32;
            let possible = can_mutate || !matches!(source, InputSource::Mutate(_));
            (source, if possible { share * (2.0 * useful).clamp(0.15, 1.0) } else { 0.0 })
        };
        sources.iter().zip(&self.feedback.statistics).map(discount).collect()
    }
}
