//! Tells the verdicts: to a person, as JSON, as JUnit, or as annotations on GitHub.

mod evidence;
mod excerpt;
mod github;
mod human;
mod json;
mod junit;

use crate::error::Result;
use crate::terminal::count;
use crate::verdict::{Ledger, Status, Verdict};
use obligato_core::ir::{Calculus, Lemma, LemmaId};
use obligato_core::notation;

/// The form of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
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
        let pairs = self.lemma().parameters().iter().zip(self.verdict.counterexample.as_ref()?);
        let show = |ty, value| notation::dsl(self.calculus, ty, value);
        Some(pairs.map(|(it, value)| (it.name.clone(), show(&it.ty, value))).collect())
    }

    /// The ids of the assumptions that the verdict holds under.
    pub fn assumes(self) -> Vec<String> {
        self.ids(&self.verdict.assumes)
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
            (Status::Refuted, _) => format!("`{}` is refuted", self.id()),
            (status, Status::Refuted) => {
                format!("`{}` is marked `#[refuted]`, but is {status}", self.id())
            }
            (status, wanted) => format!("`{}` is {status}, but wants {wanted}", self.id()),
        }
    }
}

/// The last line of a report in text.
fn summary(checked: &[Checked<'_>]) -> String {
    let entries: Vec<Entry> = checked.iter().flat_map(|it| it.entries()).collect();
    if entries.is_empty() {
        return "0 obligations: there is no algebra, lemma or example to check.".to_owned();
    }
    let tally = |status: Status| {
        let number = entries.iter().filter(|it| it.verdict.status == status).count();
        (number > 0).then(|| format!("{number} {status}"))
    };
    let statuses = [Status::Proved, Status::Tested, Status::Open, Status::Refuted];
    let tallies: Vec<String> = statuses.into_iter().filter_map(tally).collect();
    let outcome = match entries.iter().filter(|it| !it.is_ok()).count() {
        0 => "All as wanted.".to_owned(),
        1 => "1 falls short.".to_owned(),
        number => format!("{number} fall short."),
    };
    format!("{}: {}. {outcome}", count(entries.len(), "obligation"), tallies.join(", "))
}
