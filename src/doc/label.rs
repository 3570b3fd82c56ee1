//! What a rule is called on a page.

use obligato_core::ir::{Piece, Rule};

#[derive(Clone)]
pub struct Label {
    /// Its `#[show]` string, or else its name.
    pub text: String,
    /// Its `#[latex]` string, which is for math mode.
    pub latex: Option<String>,
}

impl Label {
    pub fn plain(text: String) -> Self {
        Self { text, latex: None }
    }

    pub fn of(rule: &Rule) -> Self {
        let shown = rule.label.as_ref().map(|it| text(&it.pieces)).filter(|it| !it.is_empty());
        let latex = rule.label.as_ref().and_then(|it| it.latex.as_deref()).map(text);
        Self { text: shown.unwrap_or_else(|| rule.info.name.clone()), latex }
    }
}

/// A label has no slots.
fn text(pieces: &[Piece]) -> String {
    let texts = pieces.iter().filter_map(|piece| match piece {
        Piece::Text(text) => Some(text.as_str()),
        Piece::Slot { .. } => None,
    });
    texts.collect()
}
