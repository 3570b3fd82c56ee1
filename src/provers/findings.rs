//! From what a kernel says of each theorem to a reading of each lemma.
//!
//! This serves any prover that can say whether a name proves a statement, and from which axioms.

use super::reading::{Reading, Rejection};
use super::scaffold::MergedRegion;
use crate::verdict::{CaseVerdict, Missing, would_follow};
use obligato_core::ir::{Calculus, LemmaId};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// A theorem in a scaffold, and what it should prove.
pub struct Target {
    /// The file that it is in, as the prover names it.
    pub module: &'static str,
    /// No other target has it.
    pub name: String,
    /// In the prover's language.
    pub statement: String,
    /// The key of the region with its proof, if it has one.
    pub region: Option<String>,
}

/// The theorems that stand for one lemma.
pub struct Claim {
    pub lemma: LemmaId,
    /// Whether they prove that it is false.
    pub is_negation: bool,
    pub whole: Target,
    /// The key of the region for its helpers.
    pub helpers: String,
    /// The cases of its induction, by name.
    pub cases: Vec<(String, Target)>,
}

impl Claim {
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.cases.iter().map(|(_, target)| target).chain([&self.whole])
    }
}

/// What the kernel says of a [`Target`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Finding {
    /// It proves its statement from the calculus's assumptions with these indices.
    Sound(Vec<usize>),
    /// It proves something else.
    Mismatch,
    /// It needs these names, which have no proof, and perhaps a generated attempt that failed.
    RestsOn { names: Vec<String>, failed_attempt: bool },
    /// The kernel could not be made to say.
    Unread(String),
}

/// All that came of compiling a scaffold and asking about its theorems.
#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    /// By name. A target has none if it is known to be open.
    pub targets: BTreeMap<String, Finding>,
    /// The names of the targets whose own attempt failed.
    pub failed_attempts: BTreeSet<String>,
    pub rejections: Vec<Rejection>,
    /// The regions that were left out, since there were too many errors above them.
    pub skipped: BTreeSet<String>,
    /// Whether the last of `rejections` could not be got round, so that nothing was compiled.
    pub is_fatal: bool,
}

/// Words the findings on one scaffold.
pub struct Reader<'a> {
    calculus: &'a Calculus,
    findings: &'a Findings,
    assumptions: &'a [LemmaId],
    regions: FxHashMap<&'a str, &'a MergedRegion>,
    /// The lemma that each target belongs to.
    owners: FxHashMap<&'a str, &'a Claim>,
}

/// Why a target does not count.
enum Fault {
    /// Its own proof is missing or wrong.
    Open(String),
    /// Its own proof is whole. It lacks only these, as `rests_on` says in the kernel's terms.
    WouldFollow { from: BTreeSet<String>, rests_on: String },
}

impl<'a> Reader<'a> {
    pub fn new(
        calculus: &'a Calculus,
        claims: &'a [Claim],
        assumptions: &'a [LemmaId],
        regions: &'a [MergedRegion],
        findings: &'a Findings,
    ) -> Self {
        let owned = |claim: &'a Claim| claim.targets().map(move |it| (it.name.as_str(), claim));
        let regions = regions.iter().map(|it| (it.key.as_str(), it)).collect();
        let owners = claims.iter().flat_map(owned).collect();
        Reader { calculus, findings, assumptions, regions, owners }
    }

    pub fn reading(&self, claim: &Claim) -> Reading {
        if let Some(fatal) = self.findings.rejections.last().filter(|_| self.findings.is_fatal) {
            let reason = format!("the scaffold does not compile: {}", placed(fatal));
            return Reading::NotProved { reason, cases: Vec::new() };
        }
        if let Some(Finding::Sound(indices)) = self.findings.targets.get(&claim.whole.name) {
            let assumes = indices.iter().map(|it| self.assumptions[*it]).collect();
            return match claim.is_negation {
                true => Reading::Refuted { assumes },
                false => Reading::Proved { assumes },
            };
        }
        let faults: Vec<(&String, Option<Fault>)> =
            claim.cases.iter().map(|(name, target)| (name, self.fault(claim, target))).collect();
        let open = faults.iter().filter(|(_, fault)| matches!(fault, Some(Fault::Open(_))));
        let open: Vec<&String> = open.map(|(name, _)| *name).collect();
        let mut reason = match (&open[..], self.fault(claim, &claim.whole)) {
            ([], Some(Fault::WouldFollow { from, rests_on })) => {
                format!("it {} (it rests on {rests_on})", would_follow(&missing(&from)))
            }
            ([], Some(Fault::Open(reason))) => reason,
            _ => format!("{} of {} cases open: {}", open.len(), faults.len(), listed(&open)),
        };
        for (name, fault) in faults.iter().filter(|_| !open.is_empty()) {
            if let Some(fault @ Fault::WouldFollow { .. }) = fault {
                reason += &format!("; `{name}` {}", fault.reason());
            }
        }
        if let Some(error) = self.cause(claim).filter(|it| !reason.contains(&placed(it))) {
            let region = error.region.as_ref().map(|key| format!("in `{key}`, "));
            reason += &format!("; {}{}", region.unwrap_or_default(), placed(error));
        }
        let case = |(name, fault): (&String, Option<Fault>)| match fault {
            Some(Fault::WouldFollow { from, .. }) => {
                CaseVerdict::conditional(name.clone(), missing(&from))
            }
            _ => CaseVerdict::new(name.clone(), fault.map(|it| it.reason())),
        };
        Reading::NotProved { reason, cases: faults.into_iter().map(case).collect() }
    }

    fn error_in(&self, key: &str) -> Option<&'a Rejection> {
        self.findings.rejections.iter().find(|it| it.region.as_deref() == Some(key))
    }

    /// The error most likely to be why a lemma falls short: in its helpers; else, if its own proof
    /// fails, in a file that it may import; else in that proof.
    fn cause(&self, claim: &Claim) -> Option<&'a Rejection> {
        let helpers = self.error_in(&claim.helpers);
        let own = claim.targets().find_map(|it| self.error_in(it.region.as_ref()?));
        let imported = self.findings.rejections.iter().find(|it| it.region.is_none());
        helpers.or(own.and(imported)).or(own)
    }

    fn fault(&self, claim: &Claim, target: &Target) -> Option<Fault> {
        let open = |reason: &str| Some(Fault::Open(reason.to_owned()));
        let finding = self.findings.targets.get(&target.name);
        if let Some(key) = &target.region
            && !matches!(finding, Some(Finding::Sound(_)))
        {
            if let Some(error) = self.error_in(key) {
                return open(&placed(error));
            } else if self.findings.skipped.contains(key) {
                return open("it was not compiled, as there are too many errors above it");
            }
        }
        match finding {
            None => open("no proof is written"),
            Some(Finding::Sound(_)) => None,
            Some(Finding::Mismatch) => open("what is proved under this name is another statement"),
            Some(Finding::Unread(message)) => open(&format!("it was not confirmed: {message}")),
            Some(Finding::RestsOn { names, failed_attempt }) => {
                Some(self.dependence(claim, target, names, *failed_attempt))
            }
        }
    }

    fn dependence(&self, claim: &Claim, target: &Target, names: &[String], attempt: bool) -> Fault {
        let attempts = attempt.then(|| "an `attempt` that failed".to_owned());
        let rests_on = Vec::from_iter(names.iter().map(|it| format!("`{it}`")).chain(attempts));
        let rests_on = rests_on.join(", ");
        let shown = |name: &String| match self.owners.get(name.as_str()) {
            Some(owner) if owner.lemma != claim.lemma => self.calculus.lemma_path(owner.lemma),
            _ => name.clone(),
        };
        let mut from: BTreeSet<String> = names.iter().map(shown).collect();
        if attempt {
            from.extend(self.attempts_named_by(claim, target).map(shown));
        }
        let failed = &self.findings.failed_attempts;
        match from.is_empty() || names.contains(&target.name) || failed.contains(&target.name) {
            true => Fault::Open(format!("it rests on {rests_on}")),
            false => Fault::WouldFollow { from, rests_on },
        }
    }

    /// All failed attempts end in one axiom, so the kernel cannot say which of them a proof needs.
    /// These are the ones whose lemma the proof names or, if it names none, all of them.
    fn attempts_named_by(
        &self,
        claim: &Claim,
        target: &Target,
    ) -> impl Iterator<Item = &'a String> {
        let parts = claim.targets().filter(|it| target.region.is_none() || it.name == target.name);
        let texts = parts.filter_map(|it| self.regions.get(it.region.as_deref()?));
        let is_gap = |letter: char| !letter.is_alphanumeric() && !"_'".contains(letter);
        let words: BTreeSet<&str> = texts.flat_map(|it| it.text.split(is_gap)).collect();
        let failed = &self.findings.failed_attempts;
        let is_named = |name: &&String| {
            self.owners.get(name.as_str()).is_some_and(|it| words.contains(it.whole.name.as_str()))
        };
        let named: Vec<&String> = failed.iter().filter(is_named).collect();
        if named.is_empty() { failed.iter().collect() } else { named }.into_iter()
    }
}

impl Fault {
    fn reason(&self) -> String {
        match self {
            Fault::Open(reason) => reason.clone(),
            Fault::WouldFollow { from, .. } => would_follow(&missing(from)),
        }
    }
}

fn missing(names: &BTreeSet<String>) -> Vec<Missing> {
    names.iter().map(Missing::named).collect()
}

fn placed(error: &Rejection) -> String {
    format!("{}:{}: {}", error.file.display(), error.line, error.message)
}

fn listed(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    Vec::from_iter(names.into_iter().map(|name| format!("`{name}`"))).join(", ")
}
