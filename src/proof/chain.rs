//! Equational proofs: a term, rewritten one step at a time into another.

use super::goal::{FactId, Instance};
use obligato_core::ir::Expr;
use serde::{Deserialize, Serialize};

/// A proof that `start` is related to the last term of `steps`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chain {
    pub relation: Relation,
    pub start: Expr,
    pub steps: Vec<Rewrite>,
}

/// What relates the terms of a chain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Relation {
    /// `==`.
    Equal,
    /// `<=` both ways, in the algebra over the terms' type, with the laws of that order.
    Equivalent { reflexivity: FactId, transitivity: FactId },
}

/// One step of a [`Chain`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewrite {
    /// The whole term after the step.
    pub term: Expr,
    /// The equation applied, in either direction; `None` for a hypothesis.
    pub by: Option<Instance>,
    /// The argument indices that lead to the rewritten subterm.
    pub path: Vec<usize>,
    /// Under [`Relation::Equivalent`], for each call along `path`, the law by which it keeps the
    /// order: a monotonicity law, or for a join, that it is the least upper bound.
    pub congruence: Vec<FactId>,
}

impl Chain {
    pub fn end(&self) -> &Expr {
        self.steps.last().map_or(&self.start, |step| &step.term)
    }

    /// The facts that it names.
    pub fn facts(&self) -> Vec<&FactId> {
        let mut facts = match &self.relation {
            Relation::Equal => Vec::new(),
            Relation::Equivalent { reflexivity, transitivity } => vec![reflexivity, transitivity],
        };
        for step in &self.steps {
            facts.extend(step.by.iter().map(|it| &it.fact).chain(&step.congruence));
        }
        facts
    }
}
