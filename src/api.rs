//! The public library. All that is here is promised forever, so there is little of it.

use crate::error::Error;
use crate::report::{self, Checked, Format};
use crate::sources::{self, SourceArgs};
use crate::verdict::Status;
use crate::{check, threads};
use obligato_core::ir;
use std::fmt;
use std::path::Path;

/// A calculus with no mistake in it.
pub struct Calculus(ir::Calculus);

/// The verdicts on a calculus. It displays as the report of `obligato check`.
#[derive(Clone, Debug)]
pub struct Report {
    obligations: Vec<Obligation>,
    text: String,
}

/// A law, a lemma or an example, with its verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obligation {
    /// `calculus::Algebra::law` or `calculus::lemma`.
    pub id: String,
    /// What is known of it.
    pub status: Status,
    /// Whether that is what its author wants, or better.
    pub ok: bool,
    /// If it is refuted, the name of each parameter and its value, in the syntax of the language.
    pub counterexample: Vec<(String, String)>,
    /// The ids of the assumptions that it is proved under.
    pub assumes: Vec<String>,
}

impl Calculus {
    /// Reads the calculi in a file or a folder, or the bundled one of that name.
    ///
    /// # Errors
    ///
    /// If there is no calculus there, or one has a mistake.
    pub fn load(source: impl AsRef<Path>) -> Result<Vec<Calculus>, Error> {
        let source = SourceArgs { sources: vec![source.as_ref().to_owned()], bundled: false };
        let calculi = threads::pool(None)?.install(|| source.calculi())?;
        Ok(calculi.into_iter().map(Calculus).collect())
    }

    /// What follows `name`.
    pub fn name(&self) -> &str {
        &self.0.info.name
    }

    /// Decides every obligation, as `obligato check --no-cache` does. It writes no file.
    ///
    /// # Errors
    ///
    /// If no thread can be started, or two engines disagree. A verdict that falls short is no
    /// error: see [`Report::is_ok`].
    pub fn check(&self) -> Result<Report, Error> {
        let options = check::Options { cache: None, ..check::Options::default() };
        threads::pool(None)?.install(|| {
            let checked = Checked { calculus: &self.0, ledger: &check::ledger(&self.0, &options)? };
            let obligations = checked.entries().map(|entry| Obligation {
                id: entry.id(),
                status: entry.verdict.status,
                ok: entry.is_ok(),
                counterexample: entry.counterexample().unwrap_or_default(),
                assumes: entry.assumes(),
            });
            let coloured = report::render(&[checked], Format::Human, false)?;
            let text = anstream::adapter::strip_str(&coloured).to_string();
            Ok(Report { obligations: obligations.collect(), text })
        })
    }
}

impl fmt::Debug for Calculus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Calculus").field(&self.name()).finish()
    }
}

impl Report {
    /// In source order.
    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// Whether every verdict is as wanted.
    pub fn is_ok(&self) -> bool {
        self.obligations.iter().all(|it| it.ok)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// What the `calculus` function that the macro makes calls.
pub fn embedded(path: &str, text: &str, files: &[(&str, &[u8])]) -> Result<Calculus, Error> {
    threads::pool(Some(1))?.install(|| sources::embedded(path, text, files)).map(Calculus)
}

/// What the `assert_laws` function that the macro makes calls.
#[track_caller]
pub fn assert(calculus: Result<Calculus, Error>) {
    let (is_ok, text) = match calculus.and_then(|it| it.check()) {
        Ok(report) => (report.is_ok(), report.text),
        Err(error) => (false, error.to_string()),
    };
    assert!(is_ok, "\n{text}");
}
