//! The errors that provers find in the scaffolds.

use super::Checked;
use crate::verdict::{ProverName, Rejection};

/// An error, with who found it.
#[derive(Clone, Copy)]
pub struct Rejected<'a> {
    pub prover: ProverName,
    pub rejection: &'a Rejection,
}

impl<'a> Checked<'a> {
    pub(super) fn rejections(self) -> impl Iterator<Item = Rejected<'a>> {
        let all = self.ledger.rejections.iter();
        all.map(|(prover, rejection)| Rejected { prover: *prover, rejection })
    }
}

impl<'a> Rejected<'a> {
    pub fn title(self) -> String {
        match &self.rejection.region {
            Some(key) => format!("{} rejects the region `{key}`", self.prover.title),
            None => format!("{} rejects `{}`", self.prover.title, self.file()),
        }
    }

    pub fn file(self) -> String {
        self.rejection.file.display().to_string()
    }

    /// As `file:line`.
    pub fn place(self) -> String {
        format!("{}:{}", self.file(), self.rejection.line)
    }

    pub fn message(self) -> &'a str {
        &self.rejection.message
    }
}
