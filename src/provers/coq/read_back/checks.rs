//! Keeps people's text from turning off the checks of Coq's kernel.
//!
//! `Print Assumptions` names a constant that was defined with a check off, but not one that such a
//! constant was inlined into, as `abstract` and functors do. So each command that would turn a check
//! off is spoilt before Coq sees it. In a comment or a string that does no harm.

pub(super) const REFUSAL: &str =
    "a proof does not count if it turns off the guard, positivity or universe check";

/// A syntax error wherever it stands.
const SPOILER: &[u8] = b"turns_off_a_check' ) ";

/// `text`, on the same lines, with an error wherever it would turn off a check.
pub(super) fn kept_on(text: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len());
    for (at, byte) in text.iter().enumerate() {
        let is_attribute =
            after(&text[at..], "bypass_check").is_some() && !kept.last().is_some_and(is_letter);
        if is_attribute || unsets_a_check(&text[at..]) {
            kept.extend_from_slice(SPOILER);
        }
        kept.push(*byte);
    }
    kept
}

/// Whether [`kept_on`] put an error on this line, counted from 1.
pub(super) fn is_refused(kept: &[u8], line: usize) -> bool {
    let line = kept.split(|byte| *byte == b'\n').nth(line.saturating_sub(1));
    line.is_some_and(|it| it.windows(SPOILER.len()).any(|part| part == SPOILER))
}

/// A comment between the words could hide the next, so it counts as that word.
fn unsets_a_check(text: &[u8]) -> bool {
    let leads_to = |rest: &[u8], word| rest.starts_with(b"(*") || after(rest, word).is_some();
    after(text, "Unset").is_some_and(|rest| {
        leads_to(rest, "Guard")
            || leads_to(rest, "Positivity")
            || after(rest, "Universe").is_some_and(|rest| leads_to(rest, "Checking"))
    })
}

/// What follows `word` and the blanks after it, if `text` starts with that word.
fn after<'t>(text: &'t [u8], word: &str) -> Option<&'t [u8]> {
    let rest = text.strip_prefix(word.as_bytes())?;
    (!rest.first().is_some_and(is_letter)).then(|| rest.trim_ascii_start())
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || *byte == b'_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_turns_off_a_check_is_spoilt() {
        let is_spoilt = |text: &str| is_refused(&kept_on(text.as_bytes()), 1);
        for text in [
            "Local Unset\r\n Guard Checking.",
            "Timeout 0xAUnset Positivity Checking.",
            "Unset(* so *)Guard Checking.",
            "Unset Universe (* so *) Checking.",
            "{Unset Universe Checking.",
            "#[local,bypass_check(universes)]",
        ] {
            assert!(is_spoilt(text), "{text}");
        }
        for text in ["Unset Universe Polymorphism.", "Set Guard Checking.", "no_bypass_check x"] {
            assert_eq!(kept_on(text.as_bytes()), text.as_bytes());
        }
    }
}
