//! What the engines found out about each obligation.

use obligato_core::ir::{Expr, LemmaId, Value};
use serde::{Deserialize, Serialize};

/// How much is known about a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// True for all values, from nothing but proved facts and the assumptions listed.
    Proved,
    /// A search met the premises and found no counterexample.
    Tested,
    /// No evidence either way.
    Open,
    /// The evaluator has confirmed a counterexample.
    Refuted,
}

/// What gave a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Z3,
    /// Evaluation of every case of a finite domain. An example has one case.
    Exhaustive,
    Egg,
    Search,
    Coq,
    Twelf,
}

/// The verdict on one obligation. Other lemmas are named by `Calculus::lemma_path`, so that a
/// stored verdict outlives their renumbering.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub status: Status,
    pub engine: Option<Engine>,
    /// Why it is not proved.
    pub reason: Option<String>,
    /// A value for each parameter, if refuted.
    pub counterexample: Option<Vec<Value>>,
    /// The cases of its induction.
    pub cases: Vec<CaseVerdict>,
    pub search: Option<SearchSummary>,
    /// The proved lemmas and laws that its proof was given.
    pub leans_on: Vec<String>,
    /// The assumptions that it holds under, those of `leans_on` included.
    pub assumes: Vec<String>,
}

/// The verdict on one case of an induction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseVerdict {
    pub name: String,
    /// `Proved` or `Open`.
    pub status: Status,
    pub reason: Option<String>,
}

/// What a search for a counterexample covered.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchSummary {
    pub seed: u64,
    /// The cases that met the premises and whose conclusion was decided.
    pub cases: u64,
    /// The cases that a limit cut short.
    pub inconclusive: u64,
    /// The limits of the search, by name.
    pub bounds: std::collections::BTreeMap<String, u64>,
    /// As `judgment::Rule`, among the rules that the lemma depends on.
    pub rules_never_fired: Vec<String>,
}

/// A chain of equalities from egg, over a lemma's parameters. In an algebra of functions, equal
/// means `<=` both ways.
#[derive(Clone, Debug)]
pub struct Chain {
    pub start: Expr,
    pub steps: Vec<ChainStep>,
}

/// One rewrite of a [`Chain`].
#[derive(Clone, Debug)]
pub struct ChainStep {
    /// The whole term after the step.
    pub term: Expr,
    /// The law or lemma applied; `None` for a premise of the lemma being proved.
    pub by: Option<LemmaId>,
    /// A value for each parameter of `by`.
    pub arguments: Vec<Expr>,
    /// The argument indices that lead to the rewritten subterm.
    pub path: Vec<usize>,
    /// Whether the equation was used from right to left.
    pub backward: bool,
}

/// The verdicts of one calculus, indexed by `LemmaId`. An assumption has none, nor has an
/// obligation that was not asked for.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub verdicts: Vec<Option<Verdict>>,
    /// For what egg proved: a chain for each equation of the conclusion.
    pub chains: std::collections::BTreeMap<LemmaId, Vec<Chain>>,
}
