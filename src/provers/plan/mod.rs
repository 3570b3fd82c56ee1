//! What a prover's files hold, apart from their syntax.
//!
//! A [`Plan`] is made from a calculus and the engines' verdicts on it, in three steps:
//!
//! 1. Each lemma gets a [`Treatment`]: it is assumed, settled by computation, or left to people.
//! 2. What is left to people gets *regions*, the stretches of a generated file that they own: one
//!    for each case or refutation, and one for helpers. A region's key is the same for any prover.
//! 3. Each case gets the [`Proof`](crate::proof::Proof) that its region holds until someone writes
//!    their own: the best that the engines found and the prover can follow, or else a call to the
//!    prover's automation with the facts that the author named.
//!
//! A prover then only prints the statements and those proofs.

mod proofs;
mod treatment;

pub use treatment::Treatment;

use crate::verdict::Ledger;
use obligato_core::induction::{Case, Origin};
use obligato_core::ir::{Calculus, LemmaId};

/// The keys of the regions that belong to no lemma: before all lemmas, after them, and in the list
/// of the project's files.
pub const IMPORTS_KEY: &str = "file.imports";
pub const END_KEY: &str = "file.end";
pub const FILES_KEY: &str = "project.files";
const HELPERS: &str = ".helpers";

/// Whether the region with this key is for imports or helpers, and so under no statement.
pub fn is_free(key: &str) -> bool {
    key.ends_with(HELPERS) || matches!(key, IMPORTS_KEY | END_KEY)
}

/// What a prover can be asked to do.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The largest number, and the size of the largest value, that it computes with.
    pub largest_number: u64,
    /// The most text that the terms of one derivation may take. More would bury the scaffold.
    pub longest_terms: usize,
}

pub struct Plan<'a> {
    calculus: &'a Calculus,
    ledger: &'a Ledger,
    limits: Limits,
    cases: Vec<Vec<Case>>,
    treatments: Vec<Treatment>,
}

impl<'a> Plan<'a> {
    /// `cases` are those of each lemma, in the form in which the prover states them.
    pub fn new(
        calculus: &'a Calculus,
        ledger: &'a Ledger,
        cases: Vec<Vec<Case>>,
        limits: Limits,
    ) -> Self {
        let treatment = |id| treatment::of(calculus, id, ledger.verdict(id), limits.largest_number);
        let treatments = calculus.lemma_ids().map(treatment).collect();
        Plan { calculus, ledger, limits, cases, treatments }
    }

    pub fn treatment(&self, id: LemmaId) -> Treatment {
        self.treatments[id.index()]
    }

    /// The lemmas with this treatment, in source order.
    pub fn treated(&self, treatment: Treatment) -> impl Iterator<Item = LemmaId> {
        self.calculus.lemma_ids().filter(move |id| self.treatment(*id) == treatment)
    }

    /// The lemmas that a computation settles, each after those that its proof may use.
    pub fn computed(&self) -> impl Iterator<Item = LemmaId> {
        let lemmas = self.calculus.lemma_groups.iter().flatten().copied();
        lemmas.filter(|id| self.treatment(*id).is_computed())
    }

    /// The groups of lemmas that have regions, likewise. A group is one mutual induction, or a lemma.
    pub fn groups_with_regions(&self) -> impl Iterator<Item = &'a [LemmaId]> {
        let groups = self.calculus.lemma_groups.iter().map(Vec::as_slice);
        groups.filter(|group| group.first().is_some_and(|id| self.treatment(*id).has_regions()))
    }

    pub fn has_regions(&self) -> bool {
        self.groups_with_regions().next().is_some()
    }

    pub fn cases(&self, id: LemmaId) -> &[Case] {
        &self.cases[id.index()]
    }

    /// Whether it has an induction, so that its cases are statements of their own.
    pub fn is_split(&self, id: LemmaId) -> bool {
        self.cases(id).first().is_none_or(|case| case.origin != Origin::Whole)
    }

    /// The key of the region for the proof of a case.
    pub fn case_key(&self, id: LemmaId, case: &Case) -> String {
        match case.origin {
            Origin::Whole => self.calculus.lemma_path(id),
            _ => format!("{}/{}", self.calculus.lemma_path(id), case.name),
        }
    }

    /// The key of the region for the proof of a lemma's negation.
    pub fn refutation_key(&self, id: LemmaId) -> String {
        format!("{}.refuted", self.calculus.lemma_path(id))
    }

    /// The key of the region before a lemma, for whatever its proofs need.
    pub fn helpers_key(&self, id: LemmaId) -> String {
        self.calculus.lemma_path(id) + HELPERS
    }
}
