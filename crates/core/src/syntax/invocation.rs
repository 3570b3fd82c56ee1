//! Finds each `calculus! { … }` among other Rust, and pairs its brackets.

use super::lexer::{Kind, Tokens};
use crate::diagnostic::Diagnostic;

fn closer(open: Kind) -> Option<Kind> {
    match open {
        Kind::OpenParen => Some(Kind::CloseParen),
        Kind::OpenBracket => Some(Kind::CloseBracket),
        Kind::OpenBrace => Some(Kind::CloseBrace),
        _ => None,
    }
}

fn closes(kind: Kind) -> bool {
    matches!(kind, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace)
}

/// The opening bracket of each calculus whose brackets pair up, and the mistakes that may hide one.
pub(super) fn find(tokens: &mut Tokens) -> (Vec<usize>, Vec<Diagnostic>) {
    let (mut bodies, mut errors) = (Vec::new(), Vec::new());
    let (mut index, mut depth) = (0, 0usize);
    while index < tokens.len() {
        let kind = tokens.kind(index);
        let is_macro =
            |name: &str| tokens.text(index) == name && tokens.kind(index + 1) == Kind::Bang;
        if is_macro("calculus") && closer(tokens.kind(index + 2)).is_some() {
            match balance(tokens, index + 2) {
                Ok(close) => {
                    bodies.push(index + 2);
                    index = close;
                }
                Err(error) => return (bodies, vec![error]),
            }
        } else if lacks_bang(tokens, index) {
            // Beside other calculi, this one would pass by never being checked.
            let error = Diagnostic::new(tokens.span(index + 2), "this macro needs a `!`");
            errors.push(error.help("write `obligato::calculus! { … }`"));
        } else if is_macro("macro_rules") && closer(tokens.kind(index + 3)).is_some() {
            match balance(tokens, index + 3) {
                Ok(close) => index = close,
                Err(_) => break,
            }
        } else if closer(kind).is_some() {
            depth += 1;
        } else if closes(kind) && depth > 0 {
            depth -= 1;
        } else if closes(kind)
            && let Some(open) = bodies.pop()
        {
            // The calculus ended early, and the rest of its items would pass for Rust.
            let error = Diagnostic::new(tokens.span(index), closes_nothing(tokens, index))
                .related(tokens.span(tokens.partner(open)), "the calculus ends here");
            return (bodies, vec![with_suspect(error, tokens, open)]);
        } else if kind == Kind::Unclosed && tokens.text(index).contains("calculus!") {
            errors.push(unclosed_text(tokens, index, 0));
        }
        index += 1;
    }
    (bodies, errors)
}

fn lacks_bang(tokens: &Tokens, index: usize) -> bool {
    (index..).zip(["obligato", "::", "calculus", "{"]).all(|(at, text)| tokens.text(at) == text)
}

/// Pairs the brackets of a whole text.
pub(super) fn balance_all(tokens: &mut Tokens) -> Result<(), Diagnostic> {
    let mut index = 0;
    while index < tokens.len() {
        match tokens.kind(index) {
            Kind::Unclosed => return Err(unclosed_text(tokens, index, 0)),
            kind if closes(kind) => {
                return Err(Diagnostic::new(tokens.span(index), closes_nothing(tokens, index)));
            }
            kind if closer(kind).is_some() => index = balance(tokens, index)?,
            _ => {}
        }
        index += 1;
    }
    Ok(())
}

fn closes_nothing(tokens: &Tokens, index: usize) -> String {
    format!("this `{}` closes nothing", tokens.text(index))
}

/// Pairs the bracket at `first` and all within it, and returns its partner.
fn balance(tokens: &mut Tokens, first: usize) -> Result<usize, Diagnostic> {
    let mut outer = Vec::new();
    let mut open = first;
    for index in first + 1..tokens.len() {
        let kind = tokens.kind(index);
        if closer(kind).is_some() {
            outer.push(std::mem::replace(&mut open, index));
        } else if Some(kind) == closer(tokens.kind(open)) {
            tokens.pair(open, index);
            let Some(next) = outer.pop() else { return Ok(index) };
            open = next;
        } else if closes(kind) {
            let message =
                format!("this `{}` does not match `{}`", tokens.text(index), tokens.text(open));
            let error = Diagnostic::new(tokens.span(index), message);
            return Err(error.related(tokens.span(open), "this is still open"));
        } else if kind == Kind::Unclosed {
            return Err(unclosed_text(tokens, index, first));
        }
    }
    let message = format!("this `{}` is never closed", tokens.text(open));
    Err(with_suspect(Diagnostic::new(tokens.span(open), message), tokens, first))
}

/// Points at the first pair of braces after `first` whose lines are not indented alike.
fn with_suspect(error: Diagnostic, tokens: &Tokens, first: usize) -> Diagnostic {
    let mut indents = Vec::with_capacity(tokens.len());
    let (mut indent, mut end) = (0, 0);
    for index in 0..tokens.len() {
        let span = tokens.span(index).range();
        let own = tokens.source[end..span.start].rsplit_once('\n').map(|(_, spaces)| spaces.len());
        (indent, end) = (own.unwrap_or(indent), span.end);
        indents.push((indent, own.is_some()));
    }
    let suspects = (first + 1..tokens.len()).filter(|&open| {
        let (close, starts_line) = indents[tokens.partner(open)];
        tokens.kind(open) == Kind::OpenBrace && starts_line && close != indents[open].0
    });
    match suspects.min_by_key(|&open| tokens.partner(open)) {
        Some(open) => {
            error.related(tokens.span(open), "by its indentation, the mistake is in here")
        }
        None => error,
    }
}

/// A missing quote turns every later string inside out, so the first of several lines is blamed.
fn unclosed_text(tokens: &Tokens, index: usize, first: usize) -> Diagnostic {
    let is_comment = tokens.text(index).starts_with("/*");
    let spans_lines = |&at: &usize| tokens.kind(at) == Kind::Text && tokens.text(at).contains('\n');
    let blamed = (first..index).filter(|_| !is_comment).find(spans_lines).unwrap_or(index);
    let mut span = tokens.span(blamed);
    span.end = span.start + 1 + u32::from(is_comment);
    Diagnostic::new(
        span,
        format!("this {} is never closed", if is_comment { "comment" } else { "string" }),
    )
}
