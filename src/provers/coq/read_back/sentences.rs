//! Just enough of Coq's syntax to tell where a command or a proof ends.
//!
//! It serves to say what is broken and to put that aside. No verdict rests on it.

use std::ops::Range;

const PREFIXES: [&str; 6] = ["Local", "Global", "Program", "Polymorphic", "Monomorphic", "Time"];
const THEOREMS: [&str; 8] =
    ["Lemma", "Theorem", "Fact", "Remark", "Corollary", "Proposition", "Property", "Goal"];
/// These start a proof only if they have no body.
const DEFINITIONS: [&str; 9] = [
    "Definition",
    "Example",
    "Fixpoint",
    "CoFixpoint",
    "Instance",
    "Let",
    "Function",
    "Next",
    "Add",
];
/// Commands that change how later text is read, and define no term.
const SETTINGS: [&str; 17] = [
    "Open",
    "Close",
    "Notation",
    "Infix",
    "Reserved",
    "Import",
    "Export",
    "Set",
    "Unset",
    "Arguments",
    "Implicit",
    "Opaque",
    "Coercion",
    "Section",
    "Module",
    "End",
    "Generalizable",
];

/// A command or a tactic, up to its full stop.
#[derive(Debug)]
pub struct Sentence<'t> {
    /// From the end of the one before.
    pub bytes: Range<usize>,
    /// Its identifiers, less those in comments, strings and attributes.
    words: Vec<&'t str>,
    /// False if the text ends first, perhaps inside a comment or a string.
    pub is_whole: bool,
}

impl Sentence<'_> {
    fn keyword(&self) -> &str {
        self.words.iter().find(|it| !PREFIXES.contains(it)).unwrap_or(&"")
    }

    pub fn is_declaration(&self) -> bool {
        self.is_theorem() || DEFINITIONS.contains(&self.keyword())
    }

    pub fn is_theorem(&self) -> bool {
        THEOREMS.contains(&self.keyword())
    }

    pub fn is_setting(&self) -> bool {
        SETTINGS.contains(&self.keyword())
    }

    /// Commands start with a capital, and tactics seldom do.
    pub fn is_proof_step(&self) -> bool {
        self.keyword() == "Proof" || !self.keyword().starts_with(char::is_uppercase)
    }

    pub fn ends_proof(&self) -> bool {
        match self.keyword() {
            "Qed" | "Defined" | "Admitted" | "Abort" | "Save" => true,
            // `Proof term.` is a whole proof.
            "Proof" => self.words.get(1).is_some_and(|it| !["using", "with"].contains(it)),
            _ => false,
        }
    }

    /// Whether it ends a proof and leaves its theorem defined.
    pub fn closes_theorem(&self) -> bool {
        self.ends_proof() && self.keyword() != "Abort"
    }

    /// Whether it may read a file that is neither in the scaffold's folder nor installed.
    pub fn reads_elsewhere(&self) -> bool {
        ["Load", "Cd"].contains(&self.keyword()) || self.words.contains(&"LoadPath")
    }
}

pub fn sentences(text: &[u8]) -> Vec<Sentence<'_>> {
    let (mut found, mut words) = (Vec::new(), Vec::new());
    let (mut start, mut at, mut is_begun) = (0, 0, false);
    while let Some(&byte) = text.get(at) {
        let rest = &text[at..];
        let length = match rest {
            [b'(', b'*', ..] => comment(rest),
            [b'"', ..] => up_to(rest, b'"'),
            [b'#', b'[', ..] => up_to(rest, b']'),
            [b'.', b'.', after @ ..] if after.first() != Some(&b'.') => Some(2),
            [b'.', b'.', b'.', ..] => Some(2),
            _ => Some(rest.iter().take_while(|it| is_letter(**it)).count().max(1)),
        };
        let Some(length) = length else {
            is_begun = true;
            break;
        };
        if is_letter(byte) {
            words.push(str::from_utf8(&rest[..length]).unwrap_or_default());
        }
        is_begun |= !byte.is_ascii_whitespace() && !rest.starts_with(b"(*");
        at += length;
        if (byte, length) == (b'.', 1) && text.get(at).is_none_or(u8::is_ascii_whitespace) {
            found.push(Sentence {
                bytes: start..at,
                words: std::mem::take(&mut words),
                is_whole: true,
            });
            (start, is_begun) = (at, false);
        }
    }
    found.extend(is_begun.then_some(Sentence { bytes: start..text.len(), words, is_whole: false }));
    found
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_'".contains(&byte) || !byte.is_ascii()
}

/// The length of `text` through the next `end` after its first byte.
fn up_to(text: &[u8], end: u8) -> Option<usize> {
    Some(text[1..].iter().position(|it| *it == end)? + 2)
}

/// The length of the comment that `text` starts with. Comments nest, and strings count in them.
fn comment(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let (length, change) = match &text[at..] {
            [] => return None,
            [b'(', b'*', ..] => (2, 1),
            [b'*', b')', ..] => (2, -1),
            string @ [b'"', ..] => (up_to(string, b'"')?, 0),
            _ => (1, 0),
        };
        (at, depth) = (at + length, depth + change);
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<(&str, bool)> {
        sentences(text.as_bytes())
            .iter()
            .map(|it| (text[it.bytes.clone()].trim(), it.is_whole))
            .collect()
    }

    #[test]
    fn a_full_stop_ends_a_sentence_only_outside_comments_strings_and_names() {
        let first = "apply Nat.le_0_l (* a. (* \"*) . \" *) b. *) \"c. d\" [x; .. ; y].";
        assert_eq!(
            split(&format!("{first} auto... Qed. (* e. *)")),
            [(first, true), ("auto...", true), ("Qed.", true)]
        );
        assert_eq!(split("Qed. (* open. "), [("Qed.", true), ("(* open.", false)]);
        assert_eq!(split("Check 1"), [("Check 1", false)]);
    }

    #[test]
    fn a_proof_ends_where_coq_ends_it() {
        let text = b"#[local] Lemma a : True. Proof using. { exact I. } Time Qed. Proof I. (* Qed *) auto.";
        let found = sentences(text);
        assert!(found[0].is_theorem());
        let ends: Vec<bool> = found.iter().map(Sentence::ends_proof).collect();
        assert_eq!(ends, [false, false, false, true, true, false]);
    }
}
