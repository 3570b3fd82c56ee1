//! The tokens of a notation. Which one stands at a place depends on what the parser expects there.

use super::form::Written;
use super::spelling::spellings;
use crate::ir::{Piece, Type};
use crate::syntax::stray::{is_dash, is_space};
use crate::syntax::unescape;
use rustc_hash::FxHashSet;
use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

const PRIMES: [char; 3] = ['\'', '′', '’'];

#[derive(Default)]
pub(super) struct Lexicon {
    /// The tokens of the `#[show]` strings. The words among them are keywords.
    declared: FxHashSet<String>,
    /// Words that are a name only where nothing else is expected: spellings, and constructors.
    soft: FxHashSet<String>,
    /// Words that a number follows with no space between, as in `t{0}`.
    prefixes: FxHashSet<String>,
    /// The first tokens of the `#[show]` strings that end in a slot.
    openers: FxHashSet<String>,
    /// Letters that are tokens by themselves, as `λ` is in `λx`.
    letters: FxHashSet<char>,
    has_slashes: bool,
}

/// `text` as words, brackets, separators, runs of other punctuation, and single symbols.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let joins = |next: char| next.is_ascii_punctuation() && !"()[]{},;_".contains(next);
    let run = |text: &str, within: &dyn Fn(char) -> bool| {
        text.find(|next| !within(next)).unwrap_or(text.len())
    };
    let mut tokens = Vec::new();
    let mut rest = text.trim_start_matches(is_space);
    while let Some(first) = rest.chars().next() {
        let mut length = run(rest, &is_word).max(run(rest, &joins)).max(first.len_utf8());
        if let Some(after) = rest[length..]
            .strip_prefix("::")
            .filter(|after| is_word(first) && after.starts_with(is_word))
        {
            length += 2 + run(after, &is_word);
        }
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start_matches(is_space);
    }
    tokens
}

/// A set of characters that may hold too many. It rules out most tokens at a glance.
#[derive(Clone, Copy)]
pub(super) struct Initials(u128);

impl Initials {
    pub(super) const ANY: Self = Self(u128::MAX);

    /// The first character of each of `texts`.
    pub(super) fn of<'t>(texts: impl IntoIterator<Item = &'t str>) -> Self {
        let firsts = texts.into_iter().map(|text| text.chars().next().unwrap_or_default());
        let bit = |first: char| 1 << (u32::from(if is_dash(first) { '-' } else { first }) % 128);
        Self(firsts.fold(0, |bits, first| bits | bit(first)))
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Unicode lets a name go on with `·`, which notations use as an operator.
fn is_word(character: char) -> bool {
    is_xid_continue(character) && character != '·'
}

impl Lexicon {
    pub(super) fn new<'a>(constructors: impl Iterator<Item = &'a Written>) -> Self {
        let mut this = Self::default();
        for written in constructors {
            if let Some([Piece::Text(text), .., Piece::Slot { .. }]) =
                written.forms.first().map(|it| &it.pieces[..])
            {
                this.openers.extend(tokens(text).first().map(|first| (*first).to_owned()));
            }
            for (number, form) in written.forms.iter().enumerate() {
                let words = if written.is_declared && number == 0 {
                    &mut this.declared
                } else {
                    &mut this.soft
                };
                for (at, piece) in form.pieces.iter().enumerate() {
                    let (Piece::Text(text) | Piece::Slot { separator: Some(text), .. }) = piece
                    else {
                        continue;
                    };
                    let tokens = tokens(text);
                    for token in &tokens {
                        if !words.contains(*token) {
                            words.insert((*token).to_owned());
                        }
                    }
                    if let Some(Piece::Slot { index, .. }) = form.pieces.get(at + 1)
                        && written.fields[*index] == Type::Nat
                        && text.ends_with(is_word)
                    {
                        let prefix = tokens.last().copied().unwrap_or_default();
                        this.prefixes
                            .extend(spellings(prefix).into_iter().chain([prefix.to_owned()]));
                    }
                }
            }
        }
        for token in &this.declared {
            this.soft.extend(spellings(token));
            this.letters.extend(token.parse::<char>().ok().filter(|letter| !letter.is_ascii()));
            this.has_slashes |= token.starts_with("//");
        }
        this
    }

    pub(super) fn is_keyword(&self, word: &str) -> bool {
        let stem = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
        self.declared.contains(word) || stem.len() < word.len() && self.prefixes.contains(stem)
    }

    /// Whether `token` starts a prefix form, which precedence may rule out.
    pub(super) fn is_opener(&self, token: &str) -> bool {
        self.openers.contains(token)
    }

    /// Whether `name`, with no quotes, may be taken for something else.
    pub(super) fn is_soft(&self, name: &str) -> bool {
        self.soft.contains(name)
    }

    pub(super) fn continues_name(&self, character: char) -> bool {
        is_word(character) && (character.is_ascii() || !self.letters.contains(&character))
    }

    /// `text` less the spaces and `//` comments that it starts with.
    pub(super) fn skip_blank<'t>(&self, mut text: &'t str) -> &'t str {
        loop {
            text = text.trim_start_matches(is_space);
            if self.has_slashes || !text.starts_with("//") {
                return text;
            }
            text = text.trim_start_matches(|next| next != '\n');
        }
    }

    /// The length of `spelling`, if `text` starts with it.
    pub(super) fn literal(&self, spelling: &str, text: &str) -> Option<usize> {
        let mut rest = text.chars();
        let same = |wanted, found| wanted == found || is_dash(wanted) && is_dash(found);
        if !spelling.chars().all(|wanted| rest.next().is_some_and(|found| same(wanted, found))) {
            return None;
        }
        let rest = rest.as_str();
        let goes_on = |next| self.continues_name(next);
        let is_numbered = || {
            rest.starts_with(|next: char| next.is_ascii_digit()) && self.prefixes.contains(spelling)
        };
        (!spelling.ends_with(goes_on) || !rest.starts_with(goes_on) || is_numbered())
            .then_some(text.len() - rest.len())
    }

    /// The word that `text` starts with, with its primes; it may be empty.
    pub(super) fn word<'t>(&self, text: &'t str) -> &'t str {
        let after = text.trim_start_matches(|next| self.continues_name(next));
        let after = if after.len() < text.len() { after.trim_start_matches(PRIMES) } else { after };
        &text[..text.len() - after.len()]
    }

    /// The name that `text` starts with, bare or in quotes, and its length.
    pub(super) fn name(&self, text: &str) -> Option<(String, usize)> {
        if let Some(inside) = text.strip_prefix('"') {
            let mut escaped = false;
            let end = inside.find(|next| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = next == '\\';
                    next == '"'
                }
            })?;
            return Some((unescape(&inside[..end]).ok()?, end + 2));
        }
        let word = self.word(text);
        let is_name =
            word.starts_with(|first| first == '_' || is_xid_start(first)) && !self.is_keyword(word);
        is_name.then(|| (word.replace(PRIMES, "'").nfc().collect(), word.len()))
    }
}
