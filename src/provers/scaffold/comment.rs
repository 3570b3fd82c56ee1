//! The kinds of comment that a marker can stand in.

use std::fmt;

/// How a file spells a comment of one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comment {
    /// `(* … *)`
    Parentheses,
    /// `% …`
    Percent,
    /// `# …`
    Hash,
    /// `; …`
    Semicolon,
}

impl Comment {
    pub(super) const ALL: [Self; 4] =
        [Self::Parentheses, Self::Percent, Self::Hash, Self::Semicolon];

    /// What comes before the text, and after it.
    pub(super) fn delimiters(self) -> (&'static str, &'static str) {
        match self {
            Self::Parentheses => ("(* ", " *)"),
            Self::Percent => ("% ", ""),
            Self::Hash => ("# ", ""),
            Self::Semicolon => ("; ", ""),
        }
    }

    pub(super) fn line(self, text: impl fmt::Display) -> String {
        let (open, close) = self.delimiters();
        format!("{open}{text}{close}\n")
    }
}
