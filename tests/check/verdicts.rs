//! What each verdict is given for, and when it is as wanted.

use crate::common::Project;
use crate::{DOUBLE, text};
use serde_json::json;

#[test]
fn each_status_against_each_wish() {
    let statements = [
        ("proved", "", "(b: bool) { b || !b }"),
        ("tested", "#[using(hard)]", "(n: Nat) { n <= double(n) }"),
        ("open", "", "(s: State) { safe(s) }"),
        ("refuted", "", "(n: Nat) { double(n) == n }"),
    ];
    let wishes = [
        ("", "proved", [true, false, false, false]),
        ("#[tested]", "tested", [true, true, false, false]),
        ("#[open]", "open", [true, true, true, false]),
        ("#[refuted]", "refuted", [false, false, false, true]),
        ("#[proved(coq)]", "open", [true, true, true, false]),
        ("#[proved(twelf)]", "open", [true, true, true, false]),
    ];
    let mut items = format!(
        "{DOUBLE} type State; judgment safe(s: State); #[open] lemma hard(s: State) {{ safe(s) }}"
    );
    for (index, (wish, ..)) in wishes.iter().enumerate() {
        for (status, using, statement) in statements {
            items += &format!("\n{wish} {using} lemma {status}_{index}{statement}");
        }
    }
    let run = Project::with("wishes", &items).check().exits(1);
    for (index, (_, wanted, oks)) in wishes.into_iter().enumerate() {
        for ((status, ..), ok) in statements.into_iter().zip(oks) {
            let entry = run.obligation(&format!("wishes::{status}_{index}"));
            let found = (text(&entry, "status"), text(&entry, "wanted"), &entry["ok"]);
            assert_eq!(found, (status, wanted, &json!(ok)), "{entry:#}");
        }
    }
}

#[test]
fn nothing_is_proved_through_a_lemma_that_is_not() {
    let items = "
        #[refuted] lemma wrong(n: Nat) { n < n }
        #[using(wrong)] lemma through_refuted(n: Nat) { n <= double(n) }
        #[using(through_refuted)] lemma at_one_remove(n: Nat) { n <= double(n) + 1 }

        #[tested] lemma only_tested(n: Nat) { double(n) == n + n }
        #[using(only_tested)] lemma through_tested(n: Nat) { n <= double(n) }";
    let run = Project::with("chain", &format!("{DOUBLE}{items}")).check().exits(1);
    for (lemma, fact) in [
        ("through_refuted", "`wrong`, which is refuted"),
        ("at_one_remove", "`through_refuted`, which is tested"),
        ("through_tested", "`only_tested`, which is tested"),
    ] {
        let entry = run.obligation(&format!("chain::{lemma}"));
        assert_eq!((text(&entry, "status"), &entry["ok"]), ("tested", &json!(false)));
        assert!(text(&entry, "reason").contains(fact), "{entry:#}");
    }
}

#[test]
fn half_of_a_mutual_induction_proves_nothing() {
    let items = |bound: &str| {
        format!(
            "enum Tree {{ Node(Forest) }}
            enum Forest {{ Empty, More(Tree, Forest) }}
            fn size(t: Tree) -> Nat {{ match t {{ Node(f) => sizes(f) + 1 }} }}
            fn sizes(f: Forest) -> Nat {{ match f {{ Empty => 0, More(t, f) => size(t) + sizes(f) }} }}
            fn height(t: Tree) -> Nat {{ match t {{ Node(f) => heights(f) + 1 }} }}
            fn heights(f: Forest) -> Nat {{
                match f {{
                    Empty => 0,
                    More(t, f) => if height(t) < heights(f) {{ heights(f) }} else {{ height(t) }},
                }}
            }}
            #[induction(t)] #[together(forests)] lemma trees(t: Tree) {{ height(t) <= size(t) }}
            #[induction(f)] lemma forests(f: Forest) {{ heights(f) <= sizes(f) {bound} }}"
        )
    };
    Project::with("mutual", &items("")).check().exits(0);
    // The first is false for a small forest, the second only for one that no search reaches.
    for bound in ["&& sizes(f) < 1", "&& sizes(f) < 1000000000"] {
        let run = Project::with("mutual", &items(bound)).check().exits(1);
        let trees = run.obligation("mutual::trees");
        assert_eq!(trees["status"], "tested");
        assert!(text(&trees, "reason").contains("together with `forests`"), "{trees:#}");
    }
}

#[test]
fn assumptions_are_listed_through_every_lemma_between() {
    let project = Project::with(
        "hyp",
        "type State;
        fn next(s: State) -> State;
        judgment safe(s: State);
        assume next_is_safe(s: State) { safe(s) ==> safe(next(s)) }
        lemma twice(s: State) { safe(s) ==> safe(next(next(s))) }
        #[using(twice)] lemma concrete(n: Nat) { n <= n + 1 }
        lemma apart(n: Nat) { n <= n + 1 }",
    );
    let run = project.check().exits(0);
    assert_eq!(crate::ids(&run), ["hyp::twice", "hyp::concrete", "hyp::apart"]);
    assert_eq!(run.obligation("hyp::twice")["assumes"], json!(["hyp::next_is_safe"]));
    assert_eq!(run.obligation("hyp::concrete")["assumes"], json!(["hyp::next_is_safe"]));
    assert_eq!(run.obligation("hyp::apart")["assumes"], json!([]));
    for format in ["human", "junit", "github"] {
        let report = project.run(&["check", "--format", format]).exits(0).stdout;
        assert_eq!(report.matches("assumes hyp::next_is_safe").count(), 2, "{report}");
    }
}

#[test]
fn no_case_that_meets_the_premises_is_no_test() {
    let items = "
        judgment never(n: Nat) { rule Down { never(n), ---- never(n + 1) } }
        #[tested] lemma vacuous(n: Nat) { never(n), ---- n == 7 }";
    let entry = Project::with("empty", items).check().exits(1).obligation("empty::vacuous");
    assert_eq!((text(&entry, "status"), &entry["search"]["cases"]), ("open", &json!(0)));
}

#[test]
fn z3_finds_what_no_search_would() {
    let items = "lemma needle(n: Nat) { 3 * n != 29629629633 }";
    let entry = Project::with("far", items).check().exits(1).obligation("far::needle");
    assert_eq!(entry["counterexample"], json!({ "n": "9876543211" }));
}

#[test]
fn an_example_is_evaluated() {
    let items =
        format!("{DOUBLE} example yes {{ double(2) == 4 }} example no {{ double(2) == 5 }}");
    let run = Project::with("ex", &items).check().exits(1);
    assert_eq!(run.obligation("ex::yes")["engine"], "exhaustive");
    assert_eq!(run.obligation("ex::no")["counterexample"], json!({}));
}

/// It takes more steps than a case of a search gets, and fewer than an example does.
#[test]
fn what_is_slow_to_refute_is_confirmed() {
    let items = "
        fn add(n: Nat, k: Nat) -> Nat { match n { 0 => k, m + 1 => add(m, add(m, k + 1)) } }
        #[refuted] example slow { add(24, 0) == 0 }";
    let run = Project::with("long", items).check().exits(0);
    assert_eq!(run.obligation("long::slow")["status"], "refuted");
}
