//! Why a command could not do its job.

use obligato_core::diagnostic::Diagnostics;
use std::fmt;
use std::path::{Path, PathBuf};

/// A mistake in the input, the call or the set-up.
#[derive(Debug)]
pub struct Error(Kind);

#[derive(Debug)]
enum Kind {
    Input(Vec<Diagnostics>),
    Message(String),
    Internal(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn message(message: impl Into<String>) -> Self {
        Self(Kind::Message(message.into()))
    }

    /// A fault in Obligato itself, such as two engines that disagree.
    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self(Kind::Internal(message.into()))
    }

    /// `action` is a verb, as in "cannot read `x`".
    pub(crate) fn io(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::message(format!("cannot {action} `{}`: {cause}", path.display()))
    }

    pub(crate) fn input(mistakes: Vec<Diagnostics>) -> Self {
        Self(Kind::Input(mistakes))
    }

    /// The files that were read on the way to a mistake in the input.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let Kind::Input(mistakes) = &self.0 else { return Vec::new() };
        mistakes.iter().flat_map(|it| &it.sources.files).map(|file| file.path.clone()).collect()
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        match &self.0 {
            Kind::Input(files) => {
                files.iter().map(|it| it.render(colour)).collect::<Vec<_>>().join("\n\n")
            }
            Kind::Message(message) => format!("error: {message}"),
            Kind::Internal(message) => {
                format!(
                    "internal error: {message}\nThis is a fault in Obligato: trust no verdict of this run."
                )
            }
        }
    }
}

impl From<Diagnostics> for Error {
    fn from(mistakes: Diagnostics) -> Self {
        Self::input(vec![mistakes])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {}
