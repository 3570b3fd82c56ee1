//! Text that Coq rejects: each error is reported at its line, and costs as little as it can.

use crate::common::{Project, Run};
use crate::{HONEST, LEMMAS, check, checked, doubling, text, type_in};

/// For each error, its region and the text of its line.
fn errors(project: &Project, run: &Run) -> Vec<(String, String)> {
    let error = |it: &serde_json::Value| {
        let file = project.read(text(&it["file"]));
        let line = file.lines().nth(it["line"].as_u64().unwrap() as usize - 1).unwrap();
        (it["region"].as_str().unwrap_or_default().to_owned(), line.trim().to_owned())
    };
    run.json()["errors"].as_array().unwrap().iter().map(error).collect()
}

#[test]
fn an_error_fails_the_run_though_every_verdict_is_as_wanted() {
    let project = doubling(&["grows"], "");
    type_in(&project, "grows", HONEST);
    type_in(&project, "file.end", "Lemma untrue : 1 = 2.\nProof.\n  reflexivity.\nQed.");
    let line = project.read(LEMMAS).lines().position(|it| it == "  reflexivity.").unwrap() + 1;
    let report = project.run(&["check", "--coq"]).exits(1).stdout;
    let expected =
        format!("Coq rejects the region `file.end`\n  --> {LEMMAS}:{line}\n  Unable to unify");
    assert!(report.contains(&expected), "{report}");
    assert!(report.ends_with("1 proved. 1 error in the scaffolds.\n"), "{report}");
    let github = project.run(&["check", "--coq", "--format=github"]).exits(1).stdout;
    assert!(github.starts_with(&format!("::error file={LEMMAS},line={line},")), "{github}");
    let junit = project.run(&["check", "--coq", "--format=junit"]).exits(1).stdout;
    assert_eq!(
        roxmltree::Document::parse(&junit).unwrap().root_element().attribute("failures"),
        Some("1")
    );
}

#[test]
fn a_broken_helper_costs_only_the_cases_that_use_it() {
    let project = doubling(&["uses_good", "uses_bad", "uses_ill", "uses_own", "uses_none"], "");
    let helpers = format!(
        "Lemma bad n : n <= double n.\nProof.\n  exact I.\nQed.
         Lemma ill n : n <= nonsense n.\nProof. auto. Qed.
         Lemma endless n : n <= double n.\nProof. intros.
         Lemma good n : n <= double n.\n{HONEST}"
    );
    type_in(&project, "uses_good.helpers", &helpers);
    let own = format!(
        "From twice Require Import Definitions.\nCheck missing.\nLemma own n : n <= double n.\n{HONEST}\n"
    );
    project.write("proofs/coq/twice/Mine.v", own);
    type_in(&project, "file.imports", "From twice Require Import Mine.");
    for helper in ["good", "bad", "ill", "own"] {
        type_in(&project, &format!("uses_{helper}"), &format!("Proof. apply {helper}. Qed."));
    }
    type_in(&project, "uses_none", HONEST);
    let run = check(&project).exits(1);
    assert_eq!(checked(&run), ["uses_good", "uses_own", "uses_none"]);
    assert!(text(&run.obligation("twice::uses_bad")["reason"]).contains("would follow from `bad`"));
    let expected = [
        ("", "Check missing."),
        ("uses_good.helpers", "exact I."),
        ("uses_good.helpers", "Lemma ill n : n <= nonsense n."),
        ("uses_good.helpers", "Lemma endless n : n <= double n."),
        ("uses_ill", "Proof. apply ill. Qed."),
    ];
    assert_eq!(errors(&project, &run), expected.map(|(key, line)| (key.into(), line.into())));
}

#[test]
fn text_that_breaks_what_follows_it_is_blamed() {
    let project = doubling(&["first", "second"], "");
    let cases = [
        ("first.helpers", "Require Import ZArith. Open Scope Z_scope.", 2),
        ("first.helpers", "Definition second := 0.", 2),
        ("first.helpers", "(* never closed", 2),
        ("first.helpers", "Check 1", 2),
        ("file.imports", "Section Never_closed.", 2),
        ("first", "Proof. intros.", 1),
    ];
    for (key, broken, still_checked) in cases {
        type_in(&project, "first", HONEST);
        type_in(&project, "second.helpers", &format!("Lemma own n : n <= double n. {HONEST}"));
        type_in(&project, "second", "Proof. apply own. Qed.");
        type_in(&project, key, broken);
        let run = check(&project).exits(1);
        let blamed = Vec::from_iter(errors(&project, &run).into_iter().map(|it| it.0));
        assert_eq!(blamed, [key], "{broken}: {}", run.stdout);
        assert_eq!(checked(&run).len(), still_checked, "{broken}");
        type_in(&project, key, "");
    }
}
