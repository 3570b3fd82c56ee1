//! Identifiers and comments that Twelf reads as they were meant.
//!
//! Constants never start with a capital and variables always do. A name from the calculus never
//! holds `-` or `/`, so what is derived from it with those cannot meet another's.

use rustc_hash::FxHashMap;

/// The names in use, each with the number of times that it was asked for.
#[derive(Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    /// Takes `name`; if that is taken, `name'`, then `name'2` and so on.
    pub fn claim(&mut self, name: &str) -> String {
        self.claim_as(name, |count| match count {
            1 => format!("{name}'"),
            _ => format!("{name}'{count}"),
        })
    }

    /// Takes `name`; if that is taken, `name1`, then `name2` and so on.
    pub fn claim_numbered(&mut self, name: &str) -> String {
        self.claim_as(name, |count| format!("{name}{count}"))
    }

    fn claim_as(&mut self, name: &str, variant: impl Fn(usize) -> String) -> String {
        loop {
            let asked = self.0.entry(name.to_owned()).or_insert(0);
            let count = std::mem::replace(asked, *asked + 1);
            if count == 0 {
                return name.to_owned();
            }
            let other = variant(count);
            if !self.0.contains_key(&other) {
                self.0.insert(other.clone(), 1);
                return other;
            }
        }
    }
}

/// `name` with only such characters as an identifier may hold, and with no `-` or `/`.
pub fn word(name: &str) -> String {
    let legal = |letter: char| letter.is_alphanumeric() || "_'*<>,".contains(letter);
    let words: Vec<&str> = name.split(|it| !legal(it)).filter(|it| !it.is_empty()).collect();
    words.join("_")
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
pub fn variable(name: &str) -> String {
    let word = word(name);
    let mut letters = word.chars();
    match letters.next() {
        Some(first) if first.is_ascii_alphabetic() => {
            format!("{}{}", first.to_ascii_uppercase(), letters.as_str())
        }
        _ => format!("X{word}"),
    }
}

/// `text` as whole lines of comment. `%.` and control-D end a file even inside a comment.
pub fn comment(text: &str) -> String {
    let line = |line: &str| {
        let line = line.replace(char::is_control, " ").replace("%.", "% .");
        format!("{}\n", format!("%% {line}").trim_end())
    };
    text.lines().map(line).collect()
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
