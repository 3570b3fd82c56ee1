//! Notations, as `#[show]` declares them.

use crate::source::Span;

/// How a constructor, a function or a judgment is written.
#[derive(Clone, Debug, Default)]
pub struct Show {
    /// The `#[show]` string, cut at its slots.
    pub pieces: Vec<Piece>,
    /// How tightly it binds; `None` if the attribute does not say.
    pub precedence: Option<(Associativity, u32)>,
    /// The `#[latex]` string, cut likewise: raw math-mode LaTeX.
    pub latex: Option<Vec<Piece>>,
    /// The place of the `#[show]` string.
    pub span: Span,
}

/// Part of a notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Literal text, spaces included.
    Text(String),
    /// `{0}`, `{name}`, or `{0:; }` with the text between the members of a list, set or map.
    Slot {
        /// The field or the parameter.
        index: usize,
        /// What follows the colon.
        separator: Option<String>,
    },
}

/// On which side an operator may repeat without parentheses. A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `left = n`.
    Left,
    /// `right = n`.
    Right,
    /// `prec = n`.
    Neither,
}
