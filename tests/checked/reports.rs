//! Who checked what, in each format.

use crate::common::Project;
use crate::{DOUBLE, HONEST, check, checked, doubling, text, type_in};
use serde_json::json;

const MIXED: &str = "
    lemma finite(b: bool) { b || !b }
    #[refuted] lemma wrong(n: Nat) { double(n) == n }
    #[induction(n)] lemma by_z3(n: Nat) { double(n) == n + n }
    #[tested] #[brief] lemma searched(n: Nat) { double(n) * n >= n * n }";

#[test]
fn an_unchecked_verdict_says_so_and_falls_short_only_if_required() {
    let project = Project::with("twice", &format!("{DOUBLE}{MIXED}"));
    assert!(project.check().obligation("twice::finite").get("checked_by").is_none());
    let run = check(&project).exits(0);
    assert!(checked(&run).is_empty());
    let objection = &run.obligation("twice::by_z3")["not_checked_by"]["coq"];
    assert!(text(objection).contains("run `obligato gen`"));
    let report = project.run(&["check", "--require", "coq"]).exits(1).stdout;
    assert!(report.contains("`twice::wrong` is refuted, but not checked by Coq"), "{report}");

    project.run(&["gen"]).exits(0);
    let run = project.run(&["check", "--require=coq", "--require=coq", "--format=json"]).exits(0);
    assert_eq!(checked(&run), ["finite", "wrong", "by_z3"]);
    assert_eq!(run.obligation("twice::by_z3")["engine"], "z3");
    assert_eq!(run.obligation("twice::searched")["checked_by"], json!([]));

    type_in(&project, "by_z3/Succ", "Proof. Admitted.");
    let report = project.run(&["check", "--coq"]).exits(0).stdout;
    for line in [
        "twice::by_z3 (z3, 2 cases, not checked by coq)",
        "Coq has not accepted it: 1 of 2 cases open: `Succ`",
        "twice::finite (z3, checked by coq)",
        "Coq has checked 1 of 2 proofs and 1 of 1 refutation.",
    ] {
        assert!(report.contains(line), "no {line} in\n{report}");
    }
    let run = project.run(&["check", "--require=coq", "--format=json"]).exits(1);
    let unchecked = run.obligation("twice::by_z3");
    assert_eq!((&unchecked["status"], &unchecked["ok"]), (&json!("proved"), &json!(false)));

    let junit = project.run(&["check", "--coq", "--format=junit"]).exits(0).stdout;
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let properties = junit.descendants().filter(|it| it.attribute("name") == Some("checked_by"));
    assert!(properties.map(|it| it.attribute("value").unwrap()).eq(["coq", "coq", "", ""]));
    let github = project.run(&["check", "--coq", "--format=github"]).exits(0).stdout;
    assert!(github.starts_with("::warning ") && github.contains("not checked by coq"), "{github}");
    for (format, file) in [("html", "twice.html"), ("markdown", "twice.md"), ("latex", "twice.tex")]
    {
        project.run(&["doc", "--coq", "--out", format, "--format", format]).exits(0);
        let page = project.read(&format!("{format}/{file}"));
        assert_eq!(page.matches("Checked by Coq").count(), 2, "{format}");
        assert_eq!(page.matches("Not checked by Coq").count(), 1, "{format}");
    }
}

#[test]
fn a_failed_attempt_is_not_checked() {
    let items = "
        enum N { Z, S(N) }
        fn least(x: N, y: N) -> N { match (x, y) { (S(a), S(b)) => S(least(a, b)), _ => Z } }
        #[induction(x)] lemma commutes(x: N, y: N) { least(x, y) == least(y, x) }";
    let project = doubling(&[], items);
    let failing = "Proof. attempt \"commutes_S\" fail. Qed.";
    type_in(&project, "commutes/S", failing);
    let lemma = check(&project).exits(0).obligation("twice::commutes");
    assert_eq!((&lemma["status"], &lemma["checked_by"]), (&json!("proved"), &json!([])));
    assert!(text(&lemma["not_checked_by"]["coq"]).ends_with("`S`"), "{lemma}");
    project.run(&["check", "--require", "coq"]).exits(1);
}

#[test]
fn cases_that_lack_only_another_lemma_would_follow_from_it() {
    let top = "#[proved(coq)] #[induction(n)] lemma top(n: Nat) { double(n) >= n }";
    let project = doubling(&["below"], top);
    type_in(&project, "top/Zero", "Proof. auto. Qed.");
    type_in(&project, "top/Succ", "Proof. apply below. Qed.");
    let top = check(&project).exits(1).obligation("twice::top");
    assert_ne!(top["status"], "proved");
    assert!(text(&top["reason"]).starts_with("it would follow from `below`"), "{top}");
    assert_eq!(top["cases"][0]["status"], "proved");
    assert_eq!(top["cases"][1]["status"], "open");
    assert_eq!(top["cases"][1]["reason"], "would follow from `below`");

    type_in(&project, "below", HONEST);
    assert_eq!(checked(&check(&project).exits(0)), ["below", "top"]);
}

#[test]
fn a_refutation_counts_only_as_the_negation_of_its_lemma() {
    let items = "
        judgment even(n: Nat) { rule Zero { even(0) } rule More { even(n), --- even(n + 2) } }
        #[refuted] lemma all_even(n: Nat) { even(n) }";
    let project = doubling(&[], items);
    let other = "Abort. Theorem all_even_refuted : ~ False. Proof. auto. Qed.";
    type_in(&project, "all_even.refuted", other);
    assert!(checked(&check(&project).exits(0)).is_empty());
    let proof = "Proof. intros all. specialize (all 1). inversion all. all: lia. Qed.";
    type_in(&project, "all_even.refuted", proof);
    assert_eq!(checked(&check(&project).exits(0)), ["all_even"]);
}
