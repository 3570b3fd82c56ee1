//! Identifiers and comments that Twelf reads as they were meant.
//!
//! Constants never start with a capital and variables always do. A name from the calculus never
//! holds `-` or `/`, so what is derived from it with those cannot meet another's.

use super::term::Name;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The names in use, each with the number of times that it was asked for.
#[derive(Default)]
pub struct Names(FxHashMap<Name, usize>);

impl Names {
    /// Takes `name`; if that is taken, `name'`, then `name'2` and so on.
    pub fn claim(&mut self, name: &str) -> Name {
        self.claim_as(&name.into(), |count| match count {
            1 => format!("{name}'"),
            _ => format!("{name}'{count}"),
        })
    }

    /// Takes `name`; if that is taken, `name1`, then `name2` and so on.
    pub fn claim_numbered(&mut self, name: &Name) -> Name {
        self.claim_as(name, |count| format!("{name}{count}"))
    }

    fn claim_as(&mut self, name: &Name, variant: impl Fn(usize) -> String) -> Name {
        loop {
            let asked = self.0.entry(name.clone()).or_insert(0);
            let count = std::mem::replace(asked, *asked + 1);
            if count == 0 {
                return name.clone();
            }
            let other = Name::from(variant(count));
            if !self.0.contains_key(&other) {
                self.0.insert(other.clone(), 1);
                return other;
            }
        }
    }
}

/// `name` with only such characters as an identifier may hold, and with no `-` or `/`.
pub fn word(name: &str) -> Cow<'_, str> {
    let legal = |letter: char| letter.is_alphanumeric() || "_'*<>,".contains(letter);
    if name.chars().all(legal) {
        return name.into();
    }
    let words: Vec<&str> = name.split(|it| !legal(it)).filter(|it| !it.is_empty()).collect();
    words.join("_").into()
}

/// `name` as a constant.
pub fn constant(name: &str) -> String {
    let word = word(name);
    let mut letters = word.chars();
    match letters.next() {
        Some(first) if first.is_alphabetic() => {
            format!("{}{}", first.to_ascii_lowercase(), letters.as_str())
        }
        _ => format!("'{word}"),
    }
}

/// `name` as a variable. Twelf takes every letter outside ASCII for lower case.
pub fn variable(name: &str) -> Name {
    let mut word = word(name).into_owned();
    match word.starts_with(|first: char| first.is_ascii_alphabetic()) {
        true => word[..1].make_ascii_uppercase(),
        false => word.insert(0, 'X'),
    }
    word.into()
}

/// `text` as whole lines of comment. `%.` and control-D end a file even inside a comment.
pub fn comment(text: &str) -> String {
    let mut lines = String::with_capacity(text.len() + text.len() / 4);
    for line in text.lines() {
        lines.push_str("%% ");
        if line.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'%') {
            lines.push_str(line);
        } else {
            lines.push_str(&line.replace(char::is_control, " ").replace("%.", "% ."));
        }
        lines.truncate(lines.trim_end().len());
        lines.push('\n');
    }
    lines
}

/// `name` as part of the key of a region.
pub fn key(name: &str) -> String {
    let spell = |letter: char| match letter {
        '_' | ':' | '\'' => letter.to_string(),
        _ if letter.is_alphanumeric() => letter.to_string(),
        _ => format!("-{:x}-", u32::from(letter)),
    };
    name.chars().map(spell).collect()
}
