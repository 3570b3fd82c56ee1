//! The calculi that one extends.

use super::Calculus;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A calculus whose items this one inherits.
#[derive(Clone, Debug)]
pub struct Base {
    /// Its name.
    pub name: String,
    /// The `extend` that brings it in.
    pub span: Span,
    /// The text of each `calculus! { … }` that its items are written in.
    pub texts: Vec<Span>,
    /// The matches in those that can be given more arms.
    pub matches: Vec<OpenMatch>,
}

/// An inherited `match`, and the `extend` that adds arms to it.
#[derive(Clone, Debug)]
pub struct OpenMatch {
    /// The place of what it matches on.
    pub subject: Span,
    /// What is written before the arms, as in `extend fn size {`.
    pub opening: String,
    /// How many braces that leaves open.
    pub depth: usize,
}

/// The index of the first of `bases` that has the text at `span`, or their number if none has.
pub fn generation(bases: &[Base], span: Span) -> usize {
    let holds = |text: &Span| text.file == span.file && text.range().contains(&span.range().start);
    bases.iter().position(|base| base.texts.iter().any(holds)).unwrap_or(bases.len())
}

impl Calculus {
    /// When the text at `span` joined the calculus: 0 for its first base, and the number of its
    /// bases for its own text. What comes later must not change the names of what came earlier.
    pub fn generation(&self, span: Span) -> usize {
        generation(&self.bases, span)
    }

    /// The mistake that the match on `subject` has no arm for `missing`, if the match is inherited.
    pub(crate) fn missing_inherited_arm(&self, subject: Span, missing: &str) -> Option<Diagnostic> {
        let base = self.bases.get(self.generation(subject))?;
        let message = format!("no pattern covers `{missing}` in a match of `{}`", base.name);
        let help = match base.matches.iter().find(|it| it.subject == subject) {
            Some(OpenMatch { opening, depth, .. }) => {
                format!("add an arm: `{opening} {missing} => …{}`", " }".repeat(*depth))
            }
            None => format!(
                "in `{}`, give the match a `_` arm, or move it into a function that can be extended",
                base.name
            ),
        };
        let error = Diagnostic::new(base.span, message).label("inherited here");
        Some(error.related(subject, "the match is on this").help(help))
    }
}
