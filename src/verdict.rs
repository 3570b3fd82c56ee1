//! What the engines found out about each obligation.

use crate::proof::{Chain, Evidence, Proof};
use obligato_core::ir::{
    AlgebraId, Calculus, Ctor, Expr, Formula, LemmaId, Operation, Value, Wanted,
};
use obligato_core::source::Span;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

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

impl Status {
    /// The status that an author asked for. An assumption asks for nothing, as `#[open]` does.
    pub(crate) fn wanted(wanted: Wanted) -> Status {
        match wanted {
            Wanted::Proved | Wanted::ProvedIn(_) => Status::Proved,
            Wanted::Tested => Status::Tested,
            Wanted::Open | Wanted::Assumed => Status::Open,
            Wanted::Refuted => Status::Refuted,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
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
    /// A proof in a scaffold. Such a verdict is never stored.
    #[serde(untagged, skip_deserializing)]
    Prover(ProverName),
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Engine::Prover(prover) => formatter.pad(prover.id),
            _ => formatter.pad(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// What a prover is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct ProverName {
    /// In attributes, flags, paths and JSON.
    pub id: &'static str,
    /// In a sentence.
    #[serde(skip)]
    pub title: &'static str,
}

/// What one prover says of a verdict that is proved or refuted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    pub prover: ProverName,
    /// Why it has not accepted the verdict; `None` if it has.
    pub objection: Option<String>,
}

/// An error that a prover finds in text that a person wrote.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rejection {
    /// As the user would type it.
    pub file: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The key of the region to blame; `None` in a file of the user's own.
    pub region: Option<String>,
    /// The prover's own words.
    pub message: String,
}

/// The verdict on one obligation. Other lemmas are named by `Calculus::lemma_path`, so that a
/// stored verdict outlives their renumbering.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub status: Status,
    pub engine: Option<Engine>,
    /// Why it is not proved.
    pub reason: Option<String>,
    /// If an engine's proof is whole: the lemmas that it was given and that are not proved.
    pub follows_from: Vec<Missing>,
    /// A value for each parameter, if refuted.
    pub counterexample: Option<Vec<Value>>,
    /// If that is only a renaming of bound names: the atoms that `#[alpha]` would mend it on.
    pub renamed_atoms: Vec<String>,
    /// The cases of its induction.
    pub cases: Vec<CaseVerdict>,
    pub search: Option<SearchSummary>,
    /// The proved lemmas and laws that its proof was given.
    pub leans_on: Vec<String>,
    /// The assumptions that it holds under, those of `leans_on` included.
    pub assumes: Vec<String>,
    /// Its proofs or its refutation. The cache keeps them apart, and loads those of a report only
    /// where the report shows them.
    #[serde(skip)]
    pub evidence: Evidence,
    /// A clock stopped an attempt at a proof, so a faster or idler machine may do better.
    #[serde(skip)]
    pub is_timed_out: bool,
    /// If it is proved or refuted, what each prover that was run says of that.
    #[serde(skip)]
    pub checks: Vec<Check>,
}

impl Verdict {
    /// A verdict with no reason, evidence or cases.
    pub fn new(status: Status, engine: Option<Engine>) -> Self {
        Self {
            status,
            engine,
            reason: None,
            follows_from: Vec::new(),
            counterexample: None,
            renamed_atoms: Vec::new(),
            cases: Vec::new(),
            search: None,
            leans_on: Vec::new(),
            assumes: Vec::new(),
            evidence: Evidence::default(),
            is_timed_out: false,
            checks: Vec::new(),
        }
    }

    /// What to say of a counterexample that is only a renaming.
    pub fn renaming_note(&self) -> Option<String> {
        let atoms: Vec<String> =
            self.renamed_atoms.iter().map(|it| format!("`#[alpha] atom {it};`")).collect();
        (!atoms.is_empty()).then(|| {
            format!(
                "this fails only because bound names differ: with {}, it is no counterexample",
                atoms.join(" and ")
            )
        })
    }

    /// The provers that have accepted it.
    pub fn checked_by(&self) -> impl Iterator<Item = ProverName> {
        self.checks.iter().filter(|it| it.objection.is_none()).map(|it| it.prover)
    }
}

/// The verdict on one case of an induction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseVerdict {
    pub name: String,
    /// `Proved` or `Open`.
    pub status: Status,
    pub reason: Option<String>,
    /// If its own proof is whole: the lemmas that it uses and that are not proved.
    pub follows_from: Vec<Missing>,
}

impl CaseVerdict {
    /// Proved, unless there is a reason why not.
    pub fn new(name: String, reason: Option<String>) -> Self {
        let status = if reason.is_some() { Status::Open } else { Status::Proved };
        Self { name, status, reason, follows_from: Vec::new() }
    }

    /// One that lacks only the `missing` lemmas.
    pub fn conditional(name: String, missing: Vec<Missing>) -> Self {
        let reason = Some(would_follow(&missing));
        Self { name, status: Status::Open, reason, follows_from: missing }
    }
}

/// A lemma that a proof uses, though it is not proved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Missing {
    pub name: String,
    /// A prover knows only that it has no proof of it.
    pub status: Option<Status>,
}

impl Missing {
    /// One that a prover reports.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), status: None }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}`", self.name)?;
        self.status.map_or(Ok(()), |status| write!(formatter, ", which is {status}"))
    }
}

/// As in "would follow from `a`, which is tested, and `b`, which is open".
pub fn would_follow(missing: &[Missing]) -> String {
    let separator = if missing.iter().any(|it| it.status.is_some()) { ", and " } else { ", " };
    let each: Vec<String> = missing.iter().map(Missing::to_string).collect();
    format!("would follow from {}", each.join(separator))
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
    pub bounds: BTreeMap<String, u64>,
    /// As `judgment::Rule`, among the rules that the lemma depends on.
    pub rules_never_fired: Vec<String>,
}

/// A counterexample, worked out for a reader.
#[derive(Clone, Debug, Default)]
pub struct Working {
    /// The premises, which hold, then the part of the conclusion that fails.
    pub claims: Vec<Claim>,
    /// The table entries that were looked up, each once, in order of use.
    pub cells: Vec<Cell>,
}

/// A premise, or a part of the conclusion, at the values of a counterexample.
#[derive(Clone, Debug)]
pub struct Claim {
    /// Over the lemma's variables.
    pub formula: Formula,
    /// Whether it is true there.
    pub holds: bool,
    /// For each argument that is not yet a value: the argument over the lemma's variables, then
    /// with their values put in, then one step further each time, down to its value.
    pub sides: Vec<Vec<Expr>>,
    /// The formula with each argument at its value, as in `Top == A`.
    pub outcome: Formula,
}

/// An entry in a table of an algebra that was declared by its tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub algebra: AlgebraId,
    /// `Seq`, `Join` or `Star`; or `Order`, for one written link `lower < upper`.
    pub operation: Operation,
    /// The row, then the column.
    pub arguments: Vec<Ctor>,
    pub result: Ctor,
    /// Where it was written. A join that comes from the order has no place.
    pub span: Option<Span>,
}

/// The verdicts of one calculus, indexed by `LemmaId`. An assumption has none, nor has an
/// obligation that was not asked for.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub verdicts: Vec<Option<Verdict>>,
    /// For what is refuted.
    pub workings: BTreeMap<LemmaId, Working>,
    /// The provers whose scaffolds were read back.
    pub provers: Vec<ProverName>,
    /// Those of them that must accept a proof or a refutation for it to count.
    pub required: Vec<ProverName>,
    /// The errors in the scaffolds.
    pub rejections: Vec<(ProverName, Rejection)>,
    /// How long each verdict took in this run.
    pub times: BTreeMap<LemmaId, Duration>,
    /// How many of the verdicts came from the cache.
    pub cached: usize,
}

impl Ledger {
    pub fn verdict(&self, lemma: LemmaId) -> Option<&Verdict> {
        self.verdicts.get(lemma.index())?.as_ref()
    }

    /// For what egg proved: a chain for each equation of the conclusion.
    pub fn chains(&self, lemma: LemmaId) -> &[Chain] {
        let verdict = self.verdict(lemma).filter(|it| it.engine == Some(Engine::Egg));
        match verdict.and_then(|it| it.evidence.proofs.first()) {
            Some(Proof::Rewrite(chains)) => chains,
            _ => &[],
        }
    }

    /// The status to reach in this run. A proof is asked of a prover only if that was run.
    pub fn wanted(&self, wanted: Wanted) -> Status {
        match wanted {
            Wanted::ProvedIn(id) if !self.provers.iter().any(|it| it.id == id) => Status::Open,
            _ => Status::wanted(wanted),
        }
    }

    /// Whether `verdict` is what its author wants, or better, and has every check required.
    pub fn satisfies(&self, verdict: &Verdict, wanted: Wanted) -> bool {
        self.has_status_wanted(verdict, wanted) && self.missing_checks(verdict).next().is_none()
    }

    /// The required provers that have not accepted `verdict`.
    pub fn missing_checks(&self, verdict: &Verdict) -> impl Iterator<Item = ProverName> {
        let objecting = verdict.checks.iter().filter(|it| it.objection.is_some());
        objecting.map(|it| it.prover).filter(|prover| self.required.contains(prover))
    }

    /// Whether the status of `verdict` is what its author wants, or better.
    pub fn has_status_wanted(&self, verdict: &Verdict, wanted: Wanted) -> bool {
        match (self.wanted(wanted), verdict.status) {
            (Status::Tested, Status::Proved) => true,
            (Status::Open, status) => status != Status::Refuted,
            (wanted, status) => wanted == status,
        }
    }

    /// Whether generated files may lean on `fact`.
    pub fn presumes(&self, calculus: &Calculus, fact: LemmaId) -> bool {
        is_presumed(calculus[fact].wanted, self.verdict(fact))
    }
}

/// Whether a lemma is proved or assumed, or will be once every verdict is the one wanted.
pub fn is_presumed(wanted: Wanted, verdict: Option<&Verdict>) -> bool {
    match verdict.map(|it| it.status) {
        Some(Status::Proved) => true,
        Some(Status::Refuted) => false,
        _ => wanted == Wanted::Assumed || Status::wanted(wanted) == Status::Proved,
    }
}
