//! A counterexample that is only a renaming says so, and no other does.

use super::*;
use common::Project;

const TERMS: &str = "
    atom Label;
    enum Term { #[variable] Var(Label), #[binds(0 in 1)] Fun(Label, Term), Call(Term, Term) }
    lemma identities(x: Label, y: Label) { Fun(x, Var(x)) == Fun(y, Var(y)) }
    lemma constants(x: Label, y: Label) { Fun(x, Var(y)) == Fun(y, Var(x)) }
    #[refuted] lemma bodies(x: Label, y: Label, e: Term) { e == Fun(x, Var(x)), --- e == Fun(y, Var(y)) }";

#[test]
fn every_format_points_to_alpha() {
    let project = Project::with("named", TERMS);
    let run = project.check().exits(1);
    for name in ["named::identities", "named::bodies"] {
        assert!(text(&run.obligation(name), "only_a_renaming").contains("`#[alpha] atom Label;`"));
    }
    let other = run.obligation("named::constants");
    assert!(other["status"] == "refuted" && other.get("only_a_renaming").is_none(), "{other:#}");
    for format in ["human", "junit", "github"] {
        for (name, has_note) in [("identities", true), ("bodies", true), ("constants", false)] {
            let run = project.run(&["check", "--format", format, "--only", name]);
            assert_eq!(run.stdout.contains("#[alpha] atom Label;"), has_note, "{}", run.stdout);
        }
    }
    project.run(&["doc", "--format", "markdown", "--out", "pages"]).exits(0);
    assert_eq!(project.read("pages/named.md").matches("#[alpha] atom Label;").count(), 2);
}

#[test]
fn a_counterexample_with_binders_is_worked_out_with_names() {
    let run = Project::with("nameless", &format!("#[alpha] {TERMS}"))
        .run(&["check", "--only", "constants"])
        .exits(1);
    assert!(
        run.stdout.contains(r#"that is, Fun(Label("x"), Var(Label("y"))) =="#),
        "{}",
        run.stdout
    );
}

#[test]
fn the_advice_works() {
    let run = Project::with("nameless", &format!("#[alpha] {TERMS}")).check().exits(1);
    let statuses: Vec<Value> = entries(&run).iter().map(|it| it["status"].clone()).collect();
    assert_eq!(statuses, ["proved", "refuted", "proved"]);
    assert!(!run.stdout.contains("only_a_renaming"));
}
