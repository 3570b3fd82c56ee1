//! Tells the verdicts: to a person, as JSON, as JUnit, or as annotations on GitHub.
//!
//! An [`Entry`] is one obligation with its verdict. `evidence` words what stands behind it once, as
//! plain lines, and each format arranges those. Nothing here decides anything.

mod evidence;
mod excerpt;
mod github;
mod human;
mod json;
mod junit;
mod rejection;
mod summary;

pub use github::job_summary;

use crate::error::Result;
use crate::verdict::{Engine, Ledger, Status, Verdict};
use obligato_core::ir::{Calculus, Lemma, LemmaId};
use obligato_core::notation;

/// The form of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    Human,
    Json,
    Junit,
    Github,
}

/// A calculus with its verdicts.
#[derive(Clone, Copy)]
pub struct Checked<'a> {
    pub calculus: &'a Calculus,
    pub ledger: &'a Ledger,
}

/// One obligation with its verdict.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    calculus: &'a Calculus,
    ledger: &'a Ledger,
    id: LemmaId,
    pub verdict: &'a Verdict,
}

/// The whole report. `in_full` spells out what a person is otherwise spared: each law that holds,
/// and the source of a refutation that was wanted. Text for a person has ANSI colours.
pub fn render(checked: &[Checked<'_>], format: Format, in_full: bool) -> Result<String> {
    match format {
        Format::Human => Ok(human::report(checked, in_full)),
        Format::Json => json::report(checked),
        Format::Junit => junit::report(checked),
        Format::Github => Ok(github::report(checked)),
    }
}

impl<'a> Checked<'a> {
    /// In source order.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let Self { calculus, ledger } = self;
        let entry = move |id| Some(Entry { calculus, ledger, id, verdict: ledger.verdict(id)? });
        calculus.lemma_ids().filter_map(entry)
    }

    /// Whether every verdict is as wanted, and no prover found an error.
    pub fn is_ok(self) -> bool {
        self.ledger.rejections.is_empty() && self.entries().all(Entry::is_ok)
    }
}

impl<'a> Entry<'a> {
    pub fn id(self) -> String {
        self.calculus.obligation_id(self.id)
    }

    pub fn wanted(self) -> Status {
        self.ledger.wanted(self.lemma().wanted)
    }

    pub fn is_ok(self) -> bool {
        self.ledger.satisfies(self.verdict, self.lemma().wanted)
    }

    /// Each parameter with its value, in DSL syntax.
    pub fn counterexample(self) -> Option<Vec<(String, String)>> {
        let pairs = self.specimen().parameters().iter().zip(self.verdict.counterexample.as_ref()?);
        let show = |ty, value| notation::dsl(self.calculus, ty, value);
        Some(pairs.map(|(it, value)| (it.name.clone(), show(&it.ty, value))).collect())
    }

    /// The statement that a counterexample is of.
    fn specimen(self) -> &'a Lemma {
        &self.calculus[self.calculus.specimen(self.id)]
    }

    /// The ids of the assumptions that the verdict holds under.
    pub fn assumes(self) -> Vec<String> {
        self.ids(&self.verdict.assumes)
    }

    fn has_status_wanted(self) -> bool {
        self.ledger.has_status_wanted(self.verdict, self.lemma().wanted)
    }

    /// The engine, then what each prover says of its verdict.
    fn provenance(self) -> Vec<String> {
        let engine = self.verdict.engine.map(|it| it.to_string());
        engine.into_iter().chain(self.checks()).collect()
    }

    /// As in "checked by coq". A prover that is itself the engine is not named twice.
    fn checks(self) -> impl Iterator<Item = String> {
        let checks = self.verdict.checks.iter();
        checks.filter(move |it| self.verdict.engine != Some(Engine::Prover(it.prover))).map(|it| {
            let not = if it.objection.is_some() { "not " } else { "" };
            format!("{not}checked by {}", it.prover.id)
        })
    }

    /// Why each prover that has not accepted the verdict has not.
    fn objections(self) -> Vec<String> {
        let lines = self.verdict.checks.iter().filter_map(|it| {
            Some(format!("{} has not accepted it: {}", it.prover.title, it.objection.as_ref()?))
        });
        lines.flat_map(|it| Vec::from_iter(it.lines().map(str::to_owned))).collect()
    }

    fn ids(self, paths: &[String]) -> Vec<String> {
        paths.iter().map(|path| format!("{}::{path}", self.calculus.info.name)).collect()
    }

    fn lemma(self) -> &'a Lemma {
        &self.calculus[self.id]
    }

    fn file(self) -> String {
        self.calculus.sources.file(self.lemma().info.span).path.display().to_string()
    }

    fn line(self) -> usize {
        self.calculus.sources.line(self.lemma().info.span)
    }

    /// One line on a verdict that falls short.
    fn shortfall(self) -> String {
        match (self.verdict.status, self.wanted()) {
            (status, _) if self.has_status_wanted() => {
                let missing = self.ledger.missing_checks(self.verdict).map(|it| it.title);
                let missing = Vec::from_iter(missing).join(" or ");
                format!("`{}` is {status}, but not checked by {missing}", self.id())
            }
            (Status::Refuted, _) => format!("`{}` is refuted", self.id()),
            (status, Status::Refuted) => {
                format!("`{}` is marked `#[refuted]`, but is {status}", self.id())
            }
            (status, wanted) => format!("`{}` is {status}, but wants {wanted}", self.id()),
        }
    }
}
