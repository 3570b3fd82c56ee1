//! A `#[show]` string as a rule of Coq's grammar.

use obligato_core::ir::{Associativity, Piece, Show};

/// Coq's level for `=`, and ours for a judgment.
pub const JUDGMENT: u8 = 70;
/// For a slot between two tokens: anything but a judgment.
pub const INNER: u8 = 69;
/// For a notation with no precedence.
pub const LOOSEST: u8 = 68;

/// Coq has these as tokens already, so after a notation's first they change nothing.
const PUNCTUATION: [&str; 14] =
    [":", ",", ";", "|", "=", ":=", "=>", "->", "(", ")", "[", "]", "/", "::"];

#[derive(Clone, PartialEq)]
pub enum Part {
    Token(String),
    /// For the argument with this index.
    Slot(usize),
}

impl Part {
    pub fn token(&self) -> Option<&str> {
        match self {
            Part::Token(token) => Some(token),
            Part::Slot(_) => None,
        }
    }
}

/// It has a token, and no two slots side by side.
#[derive(Clone, PartialEq)]
pub struct Form {
    pub parts: Vec<Part>,
    /// 0 if it begins and ends with a token.
    pub level: u8,
    pub side: Option<Associativity>,
}

impl Form {
    pub fn has_left_operand(&self) -> bool {
        matches!(self.parts[0], Part::Slot(_))
    }

    pub fn first_token(&self) -> &str {
        self.parts.iter().find_map(Part::token).unwrap_or_default()
    }

    /// How many parts the parser looks at before it commits: up to the first slot after a token.
    pub fn opening(&self) -> usize {
        1 + self.parts[1..].iter().take_while(|part| part.token().is_some()).count()
    }

    /// The token after each slot that stands between two.
    pub fn after_inner_slots(&self) -> impl Iterator<Item = &str> {
        let pairs = self.parts[1..].windows(2);
        pairs.filter(|pair| pair[0].token().is_none()).filter_map(|pair| pair[1].token())
    }

    /// The same with `number` as a subscript on its first token. No `#[show]` gives such a token.
    pub fn subscripted(&self, number: usize) -> Form {
        let mut form = self.clone();
        if let Part::Token(token) = &mut form.parts[usize::from(self.has_left_operand())] {
            let lower = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
            token.extend(number.to_string().chars().filter_map(lower));
        }
        form
    }
}

/// `None` unless each slot stands once, apart from the others, among tokens that Coq can read.
pub fn parts(show: &Show, arity: usize) -> Option<Vec<Part>> {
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
