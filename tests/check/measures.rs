//! Nothing about a function with a measure counts until the measure is proved to decrease.

use super::*;
use common::Project;

/// `climb` ends only if `call` is smaller than `n`.
fn climbing(call: &str) -> Project {
    let items = format!(
        "#[measure(n)] fn climb(n: Nat) -> Nat {{ if n == 0 {{ 0 }} else {{ climb({call}) }} }}
         fn through(n: Nat) -> Nat {{ climb(n) }}
         judgment rests(n: Nat) {{ rule Rests {{ through(n) == 0, --- rests(n) }} }}
         example computed {{ climb(0) == 0 }}
         example derived {{ rests(0) }}
         lemma solved(n: Nat) {{ through(n) + 1 > 0 }}
         #[using(solved)] lemma leaning(n: Nat) {{ n + 1 > n }}
         #[refuted] lemma wrong(n: Nat) {{ climb(n) == 7 }}
         lemma apart(n: Nat) {{ n <= n + n }}"
    );
    Project::with("up", &items)
}

const DEPENDENTS: [&str; 5] = ["computed", "derived", "solved", "leaning", "wrong"];

#[test]
fn a_measure_that_does_not_decrease_holds_back_all_that_depends_on_it() {
    let project = climbing("n + 1");
    // The second run reads the cache.
    for _ in 0..2 {
        let run = project.check().exits(1);
        assert_eq!(run.obligation("up::climb_decreases")["status"], "refuted");
        assert_eq!(run.obligation("up::apart")["status"], "proved");
        for name in DEPENDENTS {
            let entry = run.obligation(&format!("up::{name}"));
            assert_eq!(entry["status"], "open", "{entry:#}");
            assert!(
                text(&entry, "reason").contains("`climb_decreases`, which is refuted"),
                "{entry:#}"
            );
            assert!(entry.get("counterexample").is_none(), "{entry:#}");
        }
    }
}

#[test]
fn the_measure_is_decided_even_if_it_is_not_selected() {
    for (call, status) in [("n + 1", "open"), ("n - 1", "proved")] {
        let run = climbing(call).run(&["check", "--format", "json", "--only", "computed"]);
        assert_eq!(ids(&run), ["up::computed"]);
        assert_eq!(run.obligation("up::computed")["status"], status);
    }
}

#[test]
fn a_measure_that_decreases_holds_nothing_back() {
    climbing("n - 1").check().exits(0);
}
