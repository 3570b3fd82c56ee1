//! Proves equations between effect expressions by equality saturation, from laws alone.
//!
//! Both sides of an equation go into an e-graph, which the facts of the goal, as rewrites in both
//! directions, grow until the sides meet or a limit is reached. egg then explains the meeting as a
//! list of terms, and `replay` checks each step of that and finds the instance that it applies.
//!
//! Only `seq`, `join` and `star` are looked into. Every other term is a constant of which nothing
//! is known, so a proof holds in any algebra that has the laws it names.

mod equation;
mod language;
mod replay;
mod rules;
mod theory;

use crate::error::Result;
use crate::proof::{Chain, FactId, Goal, Proof};
use egg::{BackoffScheduler, Runner, StopReason};
use equation::Equation;
use language::{Node, Vocabulary};
use obligato_core::ir::Calculus;
use std::collections::BTreeSet;
use std::time::Duration;
use theory::Theory;

const NODES: usize = 10_000;
const ITERATIONS: usize = 24;
/// A backstop in seconds. The limits above, which count steps, are nearly always reached first.
const CLOCK: Duration = Duration::from_secs(600);

/// A proof of a goal, replayed step by step apart from the e-graph.
pub struct Proved {
    /// A chain for each equation of the conclusion.
    pub proof: Proof,
    /// What the steps apply, and the laws that make rewriting with `<=` both ways sound.
    pub leans_on: BTreeSet<FactId>,
}

/// Why egg has no proof. That says nothing about the lemma's truth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unproved {
    NotFound,
    TimedOut,
}

/// What egg found, or why it found nothing.
pub type Found<T> = std::result::Result<T, Unproved>;

/// Tries to prove the statement of `goal` from its facts. Its induction is not needed.
pub fn prove(calculus: &Calculus, goal: &Goal, effort: u32) -> Result<Found<Proved>> {
    let (equations, is_all) = equation::within(calculus, &goal.sequent.conclusion);
    if equations.is_empty() || !is_all {
        return Ok(Err(Unproved::NotFound));
    }
    let (mut chains, mut leans_on) = (Vec::new(), BTreeSet::new());
    for equation in &equations {
        let Some(theory) = Theory::of(calculus, goal, equation) else {
            return Ok(Err(Unproved::NotFound));
        };
        let chain = match saturate(&theory, equation, effort)? {
            Ok(chain) => chain,
            Err(why) => return Ok(Err(why)),
        };
        leans_on.extend(theory.needs(&chain));
        chains.push(chain);
    }
    Ok(Ok(Proved { proof: Proof::Rewrite(chains), leans_on }))
}

fn saturate(theory: &Theory<'_>, goal: &Equation<'_>, effort: u32) -> Result<Found<Chain>> {
    let mut vocabulary = Vocabulary::new(theory);
    let (left, right) = (vocabulary.term(goal.left), vocabulary.term(goal.right));
    let rewrites = rules::rewrites(theory, &mut vocabulary)?;
    let met = |runner: &Runner<Node, ()>| {
        runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
    };
    let mut runner = Runner::default()
        .with_explanations_enabled()
        .with_node_limit(NODES.saturating_mul(effort as usize))
        .with_iter_limit(ITERATIONS)
        .with_time_limit(CLOCK.saturating_mul(effort))
        .with_scheduler(BackoffScheduler::default().with_initial_match_limit(NODES / 2))
        .with_expr(&left)
        .with_expr(&right)
        .with_hook(move |runner| if met(runner) { Err("proved".to_owned()) } else { Ok(()) })
        .run(&rewrites);
    if !met(&runner) {
        return Ok(Err(match runner.stop_reason {
            Some(StopReason::TimeLimit(_)) => Unproved::TimedOut,
            _ => Unproved::NotFound,
        }));
    }
    let mut explanation = runner.explain_equivalence(&left, &right);
    let terms = explanation.make_flat_explanation().iter().map(|it| vocabulary.expr(it));
    replay::chain(theory, goal, terms.collect()).map(Ok)
}
