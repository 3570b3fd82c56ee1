//! Checks an explanation one step at a time, and so finds the instance that each step applies.

use super::equation::Equation;
use super::language::Rewritten;
use super::rules;
use super::theory::Theory;
use crate::error::{Error, Result};
use crate::proof::{Chain, Instance, Rewrite};
use obligato_core::ir::Expr;

/// The chain from the left side of `goal` to its right, through `terms`.
pub fn chain(theory: &Theory<'_>, goal: &Equation<'_>, terms: Vec<Rewritten>) -> Result<Chain> {
    let broken = || Error::internal("a step of egg's explanation does not follow from its law");
    let mut steps: Vec<Rewrite> = Vec::new();
    for next in terms.into_iter().skip(1) {
        let before = steps.last().map_or(goal.left, |it| &it.term);
        let step = step(theory, before, next).ok_or_else(broken)?;
        // A detour that comes back to an earlier term says nothing.
        if step.term == *goal.left {
            steps.clear();
        } else if let Some(earlier) = steps.iter().position(|it| it.term == step.term) {
            steps.truncate(earlier + 1);
        } else {
            steps.push(step);
        }
    }
    if steps.last().map_or(goal.left, |it| &it.term) != goal.right {
        return Err(broken());
    }
    Ok(Chain { relation: theory.relation.clone(), start: goal.left.clone(), steps })
}

fn step(theory: &Theory<'_>, before: &Expr, after: Rewritten) -> Option<Rewrite> {
    let (path, rule) = after.step?;
    let fact = theory.facts.get(rules::fact_of(rule)?)?;
    let (mut old, mut new) = (before, &after.term);
    let mut congruence = Vec::new();
    for &index in &path {
        let (function, olds) = theory.operation(old)?;
        let (_, news) = theory.operation(new).filter(|it| it.0 == function)?;
        let mut pairs = olds.iter().zip(news).enumerate();
        if pairs.any(|(at, (old, new))| at != index && old != new) {
            return None;
        }
        congruence.extend(theory.congruence(function, index).cloned());
        (old, new) = (olds.get(index)?, news.get(index)?);
    }
    let instance = |(left, right)| {
        let mut arguments = fact.arguments.clone();
        let matches = fact.matches(fact.left, left, &mut arguments)
            && fact.matches(fact.right, right, &mut arguments);
        arguments.into_iter().collect::<Option<_>>().filter(|_| matches)
    };
    let arguments = [(old, new), (new, old)].into_iter().find_map(instance)?;
    let by = fact.by.map(|fact| Instance { fact: fact.clone(), arguments });
    Some(Rewrite { term: after.term, by, path, congruence })
}
