//! The files in `examples/` pass as they stand.

use crate::common::{Project, Run};
use crate::{entries, text};
use serde_json::json;

fn check(name: &str) -> Run {
    Project::copying(&format!("examples/{name}.rs")).check().exits(0)
}

fn refuted(run: &Run) -> Vec<String> {
    let refuted = entries(run).into_iter().filter(|it| it["status"] == "refuted");
    refuted.map(|it| text(&it, "id").to_owned()).collect()
}

#[test]
fn atomicity() {
    let run = check("atomicity");
    assert_eq!(run.json()["format"], 1);
    assert_eq!(entries(&run).len(), 21 + 2);
    assert!(entries(&run).iter().all(|it| it["engine"] == "z3"), "{}", run.stdout);
    assert_eq!(
        run.obligation("atomicity::Atomicity::seq_assoc"),
        json!({ "id": "atomicity::Atomicity::seq_assoc", "status": "proved", "wanted": "proved",
                "ok": true, "engine": "z3", "file": "atomicity.rs", "line": 7, "assumes": [] })
    );
    assert_eq!(
        run.obligation("atomicity::star_distributes"),
        json!({ "id": "atomicity::star_distributes", "status": "refuted", "wanted": "refuted",
                "ok": true, "engine": "z3", "file": "atomicity.rs", "line": 31,
                "counterexample": { "a": "L", "b": "R" }, "assumes": [] })
    );
}

#[test]
fn movers() {
    let run = check("movers");
    assert_eq!(entries(&run).len(), 18 + 18 + 19 + 1);
    assert!(entries(&run).iter().all(|it| it["status"] == "proved" && it["engine"] == "z3"));
}

#[test]
fn published() {
    let run = check("published");
    assert_eq!(refuted(&run), ["published::MoverLogic::star_unit", "published::Usage::join_lub"]);
    let star_unit = run.obligation("published::MoverLogic::star_unit");
    assert_eq!(star_unit["counterexample"], json!({ "a": "Y" }));
}

#[test]
fn conditional() {
    let run = check("conditional");
    let by_induction = run.obligation("conditional::worst_is_above");
    assert_eq!(
        by_induction["cases"],
        json!([{ "name": "Base", "status": "proved" }, { "name": "If", "status": "proved" }])
    );
    let corollary = run.obligation("conditional::movers_stay_movers");
    assert!(corollary["leans_on"].as_array().unwrap().contains(&by_induction["id"]));
    assert_eq!(refuted(&run), ["conditional::unlocked_is_worst"]);
    let smallest = &run.obligation("conditional::unlocked_is_worst")["counterexample"];
    assert_eq!(text(smallest, "a").matches("If(").count(), 1);
}

#[test]
fn stlc() {
    let run = check("stlc");
    assert_eq!(crate::ids(&run), ["stlc::progress", "stlc::preservation"]);
    for lemma in entries(&run) {
        assert_eq!(lemma["status"], "tested");
        assert!(lemma["search"]["cases"].as_u64().unwrap() > 1000, "{lemma:#}");
        assert_eq!(lemma["search"]["seed"], 0);
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let project = Project::copying("examples/conditional.rs");
    project.write("stlc.rs", Project::copying("examples/stlc.rs").read("stlc.rs"));
    let with =
        |jobs| project.run(&["check", "--format=json", "--no-cache", "--jobs", jobs]).exits(0);
    assert_eq!(with("1").stdout, with("5").stdout);
}
