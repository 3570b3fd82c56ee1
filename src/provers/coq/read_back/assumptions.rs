//! Reads the output of `Print Assumptions`. Anything unexpected counts against the proof.

use crate::provers::findings::Finding;

const CLOSED: &str = "Closed under the global context";
const SECTION: [&str; 2] = ["the_sorts", "the_operations"];
/// What a toplevel says as it works.
const CHATTER: &str = "Fetching opaque proofs from disk for ";

/// The calculus has this many `assumptions`.
pub fn finding(listing: &str, assumptions: usize) -> Finding {
    let lines = listing.lines().skip_while(|line| line.starts_with(CHATTER));
    let lines: Vec<&str> = lines.filter(|line| !line.trim().is_empty()).collect();
    if lines == [CLOSED] {
        return Finding::Sound(Vec::new());
    }
    let (mut assumes, mut names, mut failed_attempt) = (Vec::new(), Vec::new(), false);
    let mut is_in_section = false;
    let is_entry = |line: &&&str| line.starts_with(|it: char| !it.is_whitespace() && it != ':');
    for line in lines.iter().filter(is_entry) {
        let name = line.split([' ', ':']).next().unwrap_or(line);
        let number = name.strip_prefix("assumed'").and_then(|it| it.parse::<usize>().ok());
        match (*line, number.filter(|it| *it < assumptions)) {
            ("Section Variables:" | "Axioms:" | "Theory:", _) => is_in_section = name == "Section",
            (_, Some(number)) if is_in_section => assumes.push(number),
            _ if is_in_section && SECTION.contains(&name) => {}
            _ if name == "another_statement'" => return Finding::Mismatch,
            _ if name.ends_with("AdmitAxiom.proof_admitted") => failed_attempt = true,
            // Where an axiom of an empty type was used, which follows that axiom.
            _ if line.starts_with("used in ") && (failed_attempt || !names.is_empty()) => {}
            _ => {
                let entry = line.split(" :").next().unwrap_or(line).trim_end_matches('.');
                names.push(entry.strip_prefix("Lemmas.").unwrap_or(entry).to_owned());
            }
        }
    }
    assumes.sort();
    if failed_attempt || !names.is_empty() {
        Finding::RestsOn { names, failed_attempt }
    } else if is_in_section && lines.first() == Some(&"Section Variables:") {
        Finding::Sound(assumes)
    } else {
        Finding::Unread(format!("`Print Assumptions` said {:?}", listing.trim()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_listing_that_is_understood_is_sound() {
        let fetched = format!("{CHATTER}t.Lemmas\n{CLOSED}\n");
        assert_eq!(finding(&fetched, 0), Finding::Sound(Vec::new()));
        let section = "Section Variables:\nthe_sorts\n: Sorts\nassumed'1\n: claim'1\n";
        assert_eq!(finding(section, 2), Finding::Sound(vec![1]));
        for listing in [
            section,
            "",
            "Axioms:\n",
            "Axioms:\nassumed'0 : False\n",
            "Section Variables:\nassumed'0 : P\nAxioms:\nthe_sorts : False\n",
            "Section Variables:\nassumed'0 : P\nTheory:\nSet is impredicative\n",
            &format!("{CLOSED}\nAxioms:\nx : False"),
        ] {
            assert!(!matches!(finding(listing, 1), Finding::Sound(_)), "{listing}");
        }
    }
}
