//! `#[show]` and `#[latex]` strings, cut at their slots.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::ir::{Piece, Show};
use crate::syntax::ast::{self, AttributeKind};

/// The names of the fields or parameters that a notation can mention; a number names any of them.
type Slots<'n> = [Option<&'n str>];

impl Checker<'_> {
    pub(super) fn show_of_callable(
        &mut self,
        head: &ast::Head,
        parameters: &[ast::Parameter],
    ) -> Option<Show> {
        let slots: Vec<Option<&str>> =
            parameters.iter().map(|it| Some(it.name.text.as_str())).collect();
        self.show(head, &slots)
    }

    /// A constructor's notation is also parsed, so it has each field once.
    pub(super) fn show_of_constructor(
        &mut self,
        head: &ast::Head,
        slots: &Slots<'_>,
    ) -> Option<Show> {
        let before = self.errors.len();
        let show = self.show(head, slots)?;
        for (index, name) in slots.iter().enumerate() {
            let is_it =
                |piece: &&Piece| matches!(piece, Piece::Slot { index: at, .. } if *at == index);
            let count = show.pieces.iter().filter(is_it).count();
            if count != 1 && self.errors.len() == before {
                let slot = name.map_or_else(|| index.to_string(), str::to_owned);
                let fault = if count == 0 { "leaves out" } else { "repeats" };
                let error =
                    Diagnostic::new(show.span, format!("this notation {fault} `{{{slot}}}`"));
                self.report(error.help("programs are read in it too, so it shows each field once"));
            }
        }
        (self.errors.len() == before).then_some(show)
    }

    fn show(&mut self, head: &ast::Head, slots: &Slots<'_>) -> Option<Show> {
        let (mut show, mut latex) = (None, None);
        for attribute in &head.attributes {
            match &attribute.kind {
                AttributeKind::Show(text, precedence) => {
                    let pieces = cut(text, slots).map_err(|error| self.report(*error)).ok()?;
                    show = Some(Show {
                        pieces,
                        precedence: *precedence,
                        latex: None,
                        span: text.span,
                    });
                }
                AttributeKind::Latex(text) => {
                    latex = Some((cut_latex(&text.text, slots), text.span))
                }
                _ => {}
            }
        }
        if let (None, Some((_, span))) = (&show, &latex) {
            self.error(*span, "`#[latex]` needs a `#[show]` beside it, for the other formats");
        }
        Some(Show { latex: latex.map(|(pieces, _)| pieces), ..show? })
    }
}

/// The slot that `text`, which follows a `{`, starts with, and what comes after it.
fn slot<'t>(text: &'t str, slots: &Slots<'_>) -> Option<(Piece, &'t str)> {
    let (inside, rest) = text.split_once('}')?;
    let (name, separator) = inside.split_once(':').map_or((inside, None), |(a, b)| (a, Some(b)));
    let numbered = name.parse::<usize>().ok().filter(|&index| index < slots.len());
    let index = numbered.or_else(|| slots.iter().position(|it| *it == Some(name)))?;
    Some((Piece::Slot { index, separator: separator.map(str::to_owned) }, rest))
}

fn push_text(pieces: &mut Vec<Piece>, letter: char) {
    match pieces.last_mut() {
        Some(Piece::Text(text)) => text.push(letter),
        _ => pieces.push(Piece::Text(letter.into())),
    }
}

fn cut(text: &ast::Name, slots: &Slots<'_>) -> Result<Vec<Piece>, Box<Diagnostic>> {
    if text.text.trim().is_empty() {
        return Err(Diagnostic::new(text.span, "a notation cannot be empty").into());
    }
    let (mut pieces, mut letters) = (Vec::new(), text.text.chars());
    while let Some(letter) = letters.next() {
        let rest = letters.as_str();
        if !"{}".contains(letter) || (rest.starts_with(letter) && letters.next().is_some()) {
            push_text(&mut pieces, letter);
        } else if letter == '{'
            && let Some((piece, after)) = slot(rest, slots)
        {
            pieces.push(piece);
            letters = after.chars();
        } else if letter == '{'
            && let Some((name, _)) = rest.split_once('}')
        {
            let numbered = |(at, it): (usize, &Option<&str>)| {
                it.map_or(format!("`{{{at}}}`"), |it| format!("`{{{it}}}`"))
            };
            let known: Vec<String> = slots.iter().enumerate().map(numbered).collect();
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            let error = Diagnostic::new(text.span, format!("there is no slot `{{{name}}}`"));
            return Err(error
                .help(format!("the slots here: {known}. A plain brace is `{{{{`"))
                .into());
        } else {
            let error = Diagnostic::new(text.span, format!("this notation has a lone `{letter}`"));
            return Err(error.help(format!("a plain brace is written `{letter}{letter}`")).into());
        }
    }
    Ok(pieces)
}

/// Braces are LaTeX's own, unless they make a slot.
fn cut_latex(text: &str, slots: &Slots<'_>) -> Vec<Piece> {
    let (mut pieces, mut letters) = (Vec::new(), text.chars());
    while let Some(letter) = letters.next() {
        match (letter == '{').then(|| slot(letters.as_str(), slots)).flatten() {
            Some((piece, after)) => {
                pieces.push(piece);
                letters = after.chars();
            }
            None => push_text(&mut pieces, letter),
        }
    }
    pieces
}
