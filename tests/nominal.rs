//! The theory of `#[alpha]` binders in Coq: it compiles with nothing left open, and it can be used.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod common;

use common::{Project, Run, repository};
use std::process::Command;

/// Builds the development of `tests/nominal/NAME.rs`, and then `NAME.v`, which uses it.
fn build(name: &str) -> Project {
    let project = Project::copying(&format!("tests/nominal/{name}.rs"));
    project.run(&["gen"]).exits(0);
    let folder = format!("proofs/coq/{name}");
    let uses = std::fs::read(repository(&format!("tests/nominal/{name}.v"))).unwrap();
    project.write(&format!("{folder}/Uses.v"), uses);
    let listed = project.read(&format!("{folder}/_CoqProject"));
    for file in listed.lines().filter(|it| it.ends_with(".v")).chain(["Uses.v"]) {
        let mut coqc = Command::new("coqc");
        let run = Run::of(coqc.args(["-Q", ".", name, file]).current_dir(project.path(&folder)));
        assert!(run.code == 0 && run.stderr.is_empty(), "{file}: {}", run.stderr);
        assert!(!run.stdout.contains("Left open"), "{file}: {}", run.stdout);
        assert!(!run.stdout.contains("Axioms:"), "{file}: {}", run.stdout);
    }
    project
}

#[test]
fn two_sorts_with_mutual_and_nested_types_have_their_theory() {
    assert!(!build("nested").read("proofs/coq/nested/Alpha.v").contains("Left out"));
}

#[test]
fn binders_of_lists_and_patterns_have_their_theory() {
    assert!(!build("patterns").read("proofs/coq/patterns/Alpha.v").contains("Left out"));
}

#[test]
fn what_an_abstract_function_can_see_is_left_out_with_the_reason() {
    let theory = build("opaque").read("proofs/coq/opaque/Alpha.v");
    assert!(theory.contains("Left out: the lemmas on `chosen`, since `oracle` is abstract"));
    assert!(!theory.contains("chosen_rename") && theory.contains("swap_inversion"));
}

/// Checks an example with its proofs, and returns those.
fn proved(name: &str, lemmas: &[&str]) -> String {
    let project = Project::copying(&format!("examples/{name}.rs"));
    let path = format!("proofs/coq/{name}/Lemmas.v");
    project.run(&["gen"]).exits(0);
    let proofs = std::fs::read_to_string(repository(&format!("examples/{path}"))).unwrap();
    project.write(&path, &proofs);
    project.run(&["gen"]).exits(0);
    assert_eq!(project.read(&path), proofs, "the example's scaffold is stale");
    let run = project.run(&["check", "--coq", "--format", "json"]).exits(0);
    for lemma in lemmas {
        let obligation = run.obligation(&format!("{name}::{lemma}"));
        assert!(
            obligation["status"] == "proved" && obligation["checked_by"][0] == "coq",
            "{obligation}"
        );
    }
    proofs
}

#[test]
fn poplmark_takes_few_lines_and_none_on_renaming() {
    let proofs = proved("poplmark", &["reflexivity", "transitivity", "narrowing"]);
    let regions = proofs.split("(* obligato:begin ").skip(1);
    let own = regions
        .flat_map(|it| it.lines().skip(1).take_while(|it| !it.starts_with("(* obligato:end")));
    let own: Vec<&str> = own.collect();
    assert!((40..=80).contains(&own.len()), "{} lines", own.len());
    for word in ["rename", "swap", "close", "open", "'"] {
        assert!(own.iter().all(|it| !it.contains(word)), "{word}");
    }
}

#[test]
fn the_simply_typed_calculus_is_normalising() {
    proved("lambda_typed", &["fundamental", "normalisation"]);
}

#[test]
fn literal_names_measures_and_contexts_have_their_theory() {
    assert!(!build("effects").read("proofs/coq/effects/Alpha.v").contains("Left out"));
}

#[test]
fn the_automation_proves_cases_with_binders() {
    assert!(!build("automatic").read("proofs/coq/automatic/Lemmas.v").contains("Admitted"));
}
