//! What `check --coq` says that Coq has checked, judged with the real Coq.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

#[path = "../common/mod.rs"]
mod common;
mod errors;
mod recursion;
mod reports;
#[cfg(unix)]
mod reuse;

use common::{Project, Run};
use serde_json::Value;

const LEMMAS: &str = "proofs/coq/twice/Lemmas.v";
const DOUBLE: &str = "fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }";
const HONEST: &str = "Proof. induction n; simpl; lia. Qed.";

/// The calculus `twice`, generated, with a lemma for each name and then `more` items.
fn doubling(names: &[&str], more: &str) -> Project {
    let lemma = |name: &&str| format!("#[proved(coq)] lemma {name}(n: Nat) {{ double(n) >= n }}\n");
    let items = names.iter().map(lemma).collect::<String>() + DOUBLE + more;
    let project = Project::with("twice", &items);
    project.run(&["gen"]).exits(0);
    project
}

/// Replaces what a region holds.
#[track_caller]
fn type_in(project: &Project, key: &str, text: &str) {
    let file = project.read(LEMMAS);
    let begin = file.find(&format!("(* obligato:begin {key} ")).unwrap();
    let start = begin + file[begin..].find('\n').unwrap() + 1;
    let end = file.find(&format!("(* obligato:end {key} *)")).unwrap();
    project.write(LEMMAS, format!("{}{text}\n{}", &file[..start], &file[end..]));
}

fn check(project: &Project) -> Run {
    project.run(&["check", "--coq", "--format", "json"])
}

/// The names of the obligations that Coq has checked.
fn checked(run: &Run) -> Vec<String> {
    let all = run.json()["obligations"].as_array().unwrap().clone();
    let by_coq =
        all.iter().filter(|it| it["checked_by"].as_array().unwrap().contains(&"coq".into()));
    by_coq.map(|it| text(&it["id"]).trim_start_matches("twice::").to_owned()).collect()
}

#[track_caller]
fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("no text: {value}"))
}
