//! The calculi that one extends.

use crate::source::Span;

/// A calculus whose items this one inherits.
#[derive(Clone, Debug)]
pub struct Base {
    /// Its name.
    pub name: String,
    /// The `extend` that brings it in.
    pub span: Span,
}
