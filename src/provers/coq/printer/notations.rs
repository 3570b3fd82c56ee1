//! `Notation`s from `#[show]`.
//!
//! Coq has one grammar and one set of keywords for everything. So a word gets a backslash, as in
//! `\if`, and so does a first symbol that Coq may already use, as in `a \+ b`. Then no notation
//! can change how any other text is read.

use super::Printer;
use super::term::words;
use obligato_core::ir::{Associativity, Ctor, FnOrigin, Piece, Show};
use std::collections::BTreeSet;

/// The levels between application and `=` that the standard library leaves free.
const LEVELS: [u8; 36] = [
    11, 12, 13, 14, 16, 17, 18, 19, 21, 22, 23, 24, 26, 27, 28, 29, 31, 32, 33, 34, 36, 37, 38, 39,
    41, 42, 43, 44, 46, 47, 48, 49, 51, 52, 53, 54,
];
/// For a notation with no precedence, and for what stands between two tokens.
const LOOSEST: u8 = 68;
const JUDGMENT: u8 = 70;

/// Coq has these as tokens already, so after a notation's first they change nothing.
const PUNCTUATION: [&str; 14] =
    [":", ",", ";", "|", "=", ":=", "=>", "->", "(", ")", "[", "]", "/", "::"];

enum Part {
    Token(String),
    Slot(usize),
}

struct Shown<'a> {
    name: &'a str,
    arity: usize,
    show: &'a Show,
    is_judgment: bool,
}

impl Printer<'_> {
    pub fn notations(&self) -> impl Iterator<Item = String> {
        let shown = self.shown();
        let rank = |show: &Show| {
            show.precedence.map(|(side, level)| (std::cmp::Reverse(level), side as u8))
        };
        let ranks: BTreeSet<_> = shown.iter().filter_map(|it| rank(it.show)).collect();
        let mut forms = BTreeSet::new();
        let notation = |it: &Shown| {
            let parts = parts(it.show, it.arity)?;
            let form = words(
                parts.iter().map(|part| if let Part::Token(token) = part { token } else { "_" }),
            );
            let level = ranks
                .iter()
                .position(|other| Some(*other) == rank(it.show))
                .and_then(|at| LEVELS.get(at));
            forms.insert(form).then(|| declare(it, &parts, level.copied()))
        };
        shown
            .iter()
            .filter_map(notation)
            .reduce(|above, line| format!("{above}\n{line}"))
            .into_iter()
    }

    fn shown(&self) -> Vec<Shown<'_>> {
        let (calculus, names, mut shown) = (&*self.calculus, &self.names, Vec::new());
        for id in calculus.data_ids() {
            for (constructor, index) in calculus[id].constructors.iter().zip(0..) {
                let (name, arity) =
                    (names.constructor(Ctor::Data(id, index)), constructor.fields.len());
                shown.extend(constructor.show.iter().map(|show| Shown {
                    name,
                    arity,
                    show,
                    is_judgment: false,
                }));
            }
        }
        for id in
            calculus.function_ids().filter(|id| matches!(calculus[*id].origin, FnOrigin::Written))
        {
            let (name, arity) = (names.function(id), calculus[id].arity);
            shown.extend(calculus[id].show.iter().map(|show| Shown {
                name,
                arity,
                show,
                is_judgment: false,
            }));
        }
        for id in calculus.judgment_ids() {
            let (name, arity) = (names.judgment(id), calculus[id].parameters.len());
            shown.extend(calculus[id].show.iter().map(|show| Shown {
                name,
                arity,
                show,
                is_judgment: true,
            }));
        }
        shown
    }
}

fn declare(it: &Shown, parts: &[Part], level: Option<u8>) -> String {
    let is_slot = |part: Option<&Part>| matches!(part, Some(Part::Slot(_)));
    let (level, side) = match (level, it.show.precedence) {
        _ if !is_slot(parts.first()) && !is_slot(parts.last()) => (0, None),
        _ if it.is_judgment => (JUDGMENT, None),
        (Some(level), Some((side, _))) => (level, Some(side)),
        _ => (LOOSEST, None),
    };
    let (mut text, mut modifiers) = (Vec::new(), format!("at level {level}"));
    if level > 0 {
        modifiers += match side {
            Some(Associativity::Left) => ", left associativity",
            Some(Associativity::Right) => ", right associativity",
            _ => ", no associativity",
        };
    }
    for (at, part) in parts.iter().enumerate() {
        match part {
            Part::Token(token) => text.push(format!("'{token}'")),
            Part::Slot(index) => {
                text.push(format!("x'{index}"));
                if at > 0 && at + 1 < parts.len() {
                    modifiers += &format!(", x'{index} at level {}", LOOSEST + 1);
                }
            }
        }
    }
    let meaning =
        words([it.name.to_owned(), words((0..it.arity).map(|index| format!("x'{index}")))]);
    format!("Notation \"{}\" := ({meaning}) ({modifiers}).", text.join(" "))
}

/// `None` unless each slot stands once, apart from the others, among tokens that Coq can read.
fn parts(show: &Show, arity: usize) -> Option<Vec<Part>> {
    let (mut parts, mut slots) = (Vec::new(), Vec::new());
    for piece in &show.pieces {
        match piece {
            Piece::Slot { .. } if matches!(parts.last(), Some(Part::Slot(_))) => return None,
            Piece::Slot { index, .. } => {
                parts.push(Part::Slot(*index));
                slots.push(*index);
            }
            Piece::Text(text) => {
                for written in tokens(text) {
                    let is_first = parts.len() == slots.len();
                    parts.push(Part::Token(token(&written, is_first)?));
                }
            }
        }
    }
    slots.sort_unstable();
    let is_word = matches!(&parts[..], [Part::Token(only)] if only.starts_with('\\'));
    (slots.iter().copied().eq(0..arity) && parts.len() > arity && !is_word).then_some(parts)
}

/// Runs of letters and runs of ASCII operators; any other character stands alone.
fn tokens(text: &str) -> Vec<String> {
    let is_word = |it: &char| (it.is_alphanumeric() && *it != 'λ') || *it == '_';
    let is_operator = |it: &char| "+-*/<>=!?&|^~@#$%:.".contains(*it);
    let letters: Vec<char> = text.chars().collect();
    let runs =
        letters.chunk_by(|a, b| (is_word(a) && is_word(b)) || (is_operator(a) && is_operator(b)));
    runs.filter(|run| !run[0].is_whitespace()).map(|run| run.iter().collect()).collect()
}

fn token(written: &str, is_first: bool) -> Option<String> {
    let is_symbol =
        |it: char| matches!(it, 'λ' | '¬' | '×' | '←'..='⋿' | '⟦'..='⟫' | '⟰'..='⟿' | '⤀'..='⫿');
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "_+-*/<>=!?&|^~@#$%:,;([".contains(it);
    match written {
        "{" => Some("⦃".to_owned()),
        "}" => Some("⦄".to_owned()),
        // A full stop would end the sentence, and `\/` is taken.
        "." => Some(if is_first { "\\·" } else { "," }.to_owned()),
        "/" if is_first => None,
        _ if written.chars().all(is_symbol) => Some(written.to_owned()),
        _ if !is_first && PUNCTUATION.contains(&written) => Some(written.to_owned()),
        _ => written.chars().all(is_plain).then(|| format!("\\{written}")),
    }
}
