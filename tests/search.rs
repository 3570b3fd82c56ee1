//! The solver and the search for counterexamples.

#[path = "../benches/models/bugs.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
mod bugs;
mod common;

use common::{Project, Run, repository};
use serde_json::{Value, json};

fn check(project: &Project, more: &[&str]) -> Run {
    project.run(&[&["check", "--format", "json", "--no-cache"], more].concat())
}

/// The entry of the lemma `claim` in a calculus of these items.
fn verdict(items: &str) -> Value {
    Project::with("sample", items).check().obligation("sample::claim")
}

#[test]
fn declarative_rules_say_yes_and_no() {
    check(&Project::copying("tests/search/declarative.rs"), &[]).exits(0);
}

#[test]
fn a_fresh_name_stands_for_every_name() {
    check(&Project::copying("tests/search/fresh.rs"), &[]).exits(0);
}

#[test]
fn an_example_that_meets_a_limit_stays_open() {
    let project = Project::copying("tests/search/declarative.rs");
    for (name, limit) in
        [("an_endless_search_is_no_refusal", "limit"), ("numbers_do_not_wrap", "64 bits")]
    {
        let id = format!("declarative::{name}");
        let entry = check(&project, &["--only", &id]).obligation(&id);
        assert_eq!(entry["status"], "open", "{entry}");
        assert!(entry["reason"].as_str().unwrap().contains(limit), "{entry}");
    }
}

#[test]
fn every_bug_of_the_benchmark_is_found_at_the_default_effort() {
    for bug in &bugs::BUGS {
        let project = Project::empty();
        project.write("model.rs", bug.source());
        let entry = &check(&project, &[]).exits(1).json()["obligations"][0];
        assert_eq!(entry["status"], "refuted", "{} {}: {entry}", bug.model, bug.number);
        assert!(entry["counterexample"].to_string().len() < 400, "{entry}");
    }
}

#[test]
fn the_models_of_the_benchmark_are_sound_and_every_rule_fires() {
    for model in [bugs::STLC, bugs::LIST_MACHINE] {
        let project = Project::empty();
        project.write("model.rs", model);
        let entry = &check(&project, &[]).exits(0).json()["obligations"][0];
        assert_eq!(entry["status"], "tested", "{entry}");
        assert!(entry["search"]["cases"].as_u64().unwrap() > 1_000, "{entry}");
        assert_eq!(entry["search"]["rules_never_fired"], json!([]));
    }
}

/// The lemma, and a change to the typing rules that makes it false.
const UNSOUND: [[&str; 3]; 4] = [
    ["race_freedom", "env.get(x) == Some(Cell), held.contains(x),", "env.get(x) == Some(Cell),"],
    ["race_freedom", "typed(env, Set::new(), e)", "typed(env, held, e)"],
    ["atomic_blocks_reduce", "seq(R, a, L)", "a"],
    [
        "atomic_blocks_reduce",
        "typed(env, held, e) -> (t, a), a <= A,",
        "typed(env, held, e) -> (t, a),",
    ],
];

fn unsound([lemma, sound, unsound]: [&str; 3]) -> (Project, String) {
    let source = include_str!("search/threads.rs");
    assert_eq!(source.matches(sound).count(), 1, "{sound}");
    let project = Project::empty();
    project.write("threads.rs", source.replace(sound, unsound));
    (project, format!("threads::{lemma}"))
}

#[test]
fn unsound_rules_of_a_concurrent_language_are_found() {
    for change in UNSOUND {
        let (project, id) = unsound(change);
        let entry = check(&project, &["--only", &id]).obligation(&id);
        assert_eq!(entry["status"], "refuted", "{change:?}: {entry}");
    }
}

#[test]
fn a_missing_rotation_of_a_red_black_tree_is_found() {
    check(&Project::copying("tests/search/trees.rs"), &[]).exits(0);
    let source = std::fs::read_to_string(repository("tests/search/trees.rs")).unwrap();
    let rotation = "| Node(Black, a, x, Node(Red, Node(Red, b, y, c), z, d))";
    let project = Project::empty();
    project.write("trees.rs", source.replace(rotation, ""));
    assert_eq!(check(&project, &[]).exits(1).json()["obligations"][0]["status"], "refuted");
}

#[test]
fn no_set_is_taken_to_hold_every_name() {
    let claim = "exists(|s: Set<Lock>| forall(|p: Lock| s.contains(p)))";
    assert_eq!(verdict(&format!("atom Lock; example claim {{ {claim} }}"))["status"], "open");
}

#[test]
fn results_are_the_same_on_any_number_of_threads() {
    let (broken, id) = unsound(UNSOUND[0]);
    let sound = Project::copying("tests/search/threads.rs");
    for project in [broken, sound] {
        let [one, three] = ["1", "3"]
            .map(|jobs| check(&project, &["--only", &id, "--jobs", jobs]).obligation(&id));
        assert_eq!(one, three);
    }
}

#[test]
fn the_seed_and_the_effort_change_the_search() {
    let project = Project::copying("examples/stlc.rs");
    let cases = |more: &[&str]| {
        let run = check(&project, &[&["--only", "stlc::progress"], more].concat());
        run.obligation("stlc::progress")["search"]["cases"].as_u64().unwrap()
    };
    let usual = cases(&[]);
    assert_ne!(cases(&["--seed", "7"]), usual);
    assert!(cases(&["--effort", "2"]) > usual * 3 / 2);
}

#[test]
fn a_search_with_no_valid_case_is_not_evidence() {
    let entry = verdict(
        "judgment never(n: Nat) { rule Again { never(n), --- never(n) } }
         #[tested] lemma claim(n: Nat) { never(n), --- n * n == 2 }",
    );
    assert_eq!(
        (&entry["status"], &entry["search"]["cases"]),
        (&json!("open"), &json!(0)),
        "{entry}"
    );
    assert_eq!(entry["search"]["rules_never_fired"], json!(["never::Again"]));
}

#[test]
fn a_conclusion_that_is_cut_short_neither_counts_nor_refutes() {
    let entry = verdict(
        "judgment climbs(n: Nat) { rule Up { climbs(n + 1), --- climbs(n) } }
         #[tested] lemma claim(n: Nat) { climbs(n) }",
    );
    assert_eq!(entry["status"], "open", "{entry}");
    assert!(entry["search"]["inconclusive"].as_u64().unwrap() > 0, "{entry}");
}

#[test]
fn a_drawn_term_has_the_judgment_that_it_came_from() {
    let source = std::fs::read_to_string(repository("examples/stlc.rs")).unwrap();
    let lemma = "name stlc; #[tested]
        lemma claim(env: Env, e: Term, t: Type) { typed(env, e) -> t, --- typed(env, e) -> t }";
    let project = Project::empty();
    project.write("stlc.rs", source.replace("name stlc;", lemma));
    let entry = check(&project, &["--only", "stlc::claim"]).exits(0).obligation("stlc::claim");
    assert!(entry["status"] == "proved" || entry["search"]["inconclusive"] == 0, "{entry}");
}

#[test]
fn a_type_with_no_value_is_refused_before_any_search() {
    let items = "enum Endless { More(Endless) } example some { exists(|e: Endless| e == e) }";
    Project::with("sample", items).check().exits(2);
}

#[test]
fn the_counterexample_is_the_smallest() {
    let entry = verdict("#[refuted] lemma claim(xs: List<Nat>) { xs.reverse() == xs }");
    assert_eq!(entry["counterexample"], json!({ "xs": "[0, 1]" }));
}

#[test]
fn a_large_counterexample_is_shrunk() {
    let entry = verdict(
        "judgment large(xs: List<Nat>) { rule Long { xs.len() > 5, xs.any(|n| n > 40), --- large(xs) } }
         #[refuted] lemma claim(xs: List<Nat>) { large(xs), --- xs.is_empty() }",
    );
    let list = entry["counterexample"]["xs"].as_str().unwrap();
    let mut members: Vec<u64> = serde_json::from_str(list).unwrap();
    members.sort_unstable();
    assert_eq!(members, [0, 0, 0, 0, 0, 41]);
}

#[test]
fn a_sample_reaches_what_chance_does_not() {
    let items = |sample: &str| {
        format!(
            "fn digits(xs: List<Nat>) -> Nat {{ xs.fold(0, |sum, n| sum * 10 + n) }}
             judgment small(xs: List<Nat>) {{ rule Any {{ xs.all(|n| n < 10), --- small(xs) }} }}
             {sample} #[tested] lemma claim(xs: List<Nat>) {{ small(xs), --- digits(xs) != 918273645 }}"
        )
    };
    assert_eq!(verdict(&items(""))["status"], "tested");
    let sample = "#[sample(exists(|n: Nat| xs == [9, 1, 8, 2, 7, 3, 6, 4, n]))]";
    assert_eq!(verdict(&items(sample))["status"], "refuted");
}

#[test]
fn a_finite_domain_is_wholly_decided() {
    let items = |claim: &str| {
        format!(
            "enum Colour {{ Red, Green, Blue }}
             judgment fits(s: Set<Colour>) {{ rule Few {{ s.len() < 3, --- fits(s) }} }}
             lemma claim(s: Set<Colour>, m: Map<bool, Colour>) {{ {claim} }}"
        )
    };
    let holds = verdict(&items("fits(s.remove(m.get(true).unwrap_or(Red)))"));
    assert_eq!((&holds["status"], &holds["engine"]), (&json!("proved"), &json!("exhaustive")));
    let fails = verdict(&items("fits(s) || m.get(false) != Some(Blue)"));
    let values = json!({ "s": "Set::from([Red, Green, Blue])", "m": "Map::from([(false, Blue)])" });
    assert_eq!(fails["counterexample"], values);
}
