//! Equations proved from laws alone.

use crate::common::Project;
use crate::text;
use serde_json::{Value, json};

const LAWS: [&str; 18] = [
    "order_refl",
    "order_trans",
    "order_antisym",
    "join_lub",
    "join_comm",
    "join_assoc",
    "join_idem",
    "seq_assoc",
    "seq_unit",
    "seq_mono_left",
    "seq_mono_right",
    "seq_join_left",
    "seq_join_right",
    "star_extensive",
    "star_unit",
    "star_mono",
    "star_idem",
    "star_fold",
];

/// The verdict on the lemma `goal` in any algebra with all the laws but those `lacking`.
fn in_any_algebra(lacking: &[&str], items: &str) -> Value {
    let assumed: Vec<&str> = LAWS.into_iter().filter(|it| !lacking.contains(it)).collect();
    let open =
        if lacking.is_empty() { String::new() } else { format!("#[open({})]", lacking.join(",")) };
    let algebra = format!(
        "type Effect;
        fn below(a: Effect, b: Effect) -> bool;
        fn either(a: Effect, b: Effect) -> Effect;
        fn then(a: Effect, b: Effect) -> Effect;
        fn repeat(a: Effect) -> Effect;
        fn nothing() -> Effect;
        fn lift(a: Effect) -> Effect;
        #[assume({})] {open}
        algebra Effect: Effect {{ order below; join either; unit nothing(); seq then; star repeat; }}",
        assumed.join(", ")
    );
    let project = Project::with("any", &format!("{algebra}\n{items}"));
    project.run(&["check", "--format=json", "--only=goal"]).obligation("any::goal")
}

fn steps(entry: &Value) -> Vec<&str> {
    assert_eq!((text(entry, "status"), text(entry, "engine")), ("proved", "egg"), "{entry:#}");
    entry["chains"][0].as_array().unwrap()[1..].iter().map(|it| text(it, "by")).collect()
}

#[test]
fn a_loop_unrolls() {
    let entry = in_any_algebra(
        &[],
        "assume unfold(a: Effect) { equiv(star(a), join(unit(), seq(a, star(a)))) }
        lemma goal(test: Effect, body: Effect) {
            equiv(
                seq(test, star(seq(body, test))),
                seq(test, join(seq(body, seq(test, star(seq(body, test)))), unit())),
            )
        }",
    );
    let mut laws = steps(&entry);
    laws.sort_unstable();
    assert_eq!(laws, ["Effect::join_comm", "Effect::seq_assoc", "unfold"]);
    let chain = entry["chains"][0].as_array().unwrap();
    assert_eq!(chain[0], json!({ "term": "then(test, repeat(then(body, test)))" }));
    // Beside the steps, only what makes rewriting beneath `seq` and `join` sound.
    let assumes = ["order_refl", "order_trans", "join_lub", "join_comm", "seq_assoc"];
    let assumes = assumes.into_iter().chain(["seq_mono_left", "seq_mono_right"]);
    let mut expected: Vec<_> = assumes.map(|it| format!("any::Effect::{it}")).collect();
    expected.push("any::unfold".to_owned());
    expected.sort();
    assert_eq!(entry["assumes"], json!(expected));
}

#[test]
fn a_law_that_is_not_known_is_not_used() {
    let goal =
        "#[open] lemma goal(a: Effect, b: Effect) { equiv(seq(a, b, a), seq(a, seq(b, a))) }";
    assert_eq!(steps(&in_any_algebra(&[], goal)), ["Effect::seq_assoc"]);
    assert_eq!(in_any_algebra(&["seq_assoc"], goal)["status"], "open");
}

#[test]
fn rewriting_beneath_an_operation_needs_it_to_be_monotone() {
    let goal = "#[open] lemma goal(a: Effect) { equiv(star(seq(unit(), a)), star(a)) }";
    assert_eq!(steps(&in_any_algebra(&[], goal)), ["Effect::seq_unit"]);
    assert_eq!(in_any_algebra(&["star_mono"], goal)["status"], "open");
    assert_eq!(in_any_algebra(&[], &goal.replace("star", "lift"))["status"], "open");
}

#[test]
fn a_chain_through_an_open_lemma_is_no_proof() {
    let items = "#[open] lemma swap(a: Effect, b: Effect) { equiv(seq(a, b), seq(b, a)) }
        #[open] #[using(swap)] lemma goal(a: Effect) { equiv(seq(star(a), a, a), seq(a, a, star(a))) }";
    let entry = in_any_algebra(&[], items);
    assert_eq!(text(&entry, "status"), "open");
    assert_eq!(text(&entry, "reason"), "would follow from `swap`, which is open");
}

#[test]
fn equivalent_is_not_identical() {
    let goal = "#[open] lemma goal(a: Effect, b: Effect) { join(a, b) == join(b, a) }";
    assert_eq!(in_any_algebra(&[], goal)["status"], "open");
}

#[test]
fn no_proof_is_no_refutation() {
    let goal = "#[open] lemma goal(a: Effect, b: Effect) { equiv(seq(a, b), seq(b, a)) }";
    assert_eq!(in_any_algebra(&[], goal)["status"], "open");
}

#[test]
fn every_part_of_a_conclusion_must_be_proved() {
    let goal = "#[open] lemma goal(a: Effect, b: Effect) { equiv(join(a, a), a) && a <= b }";
    assert_eq!(in_any_algebra(&[], goal)["status"], "open");
}

#[test]
fn a_premise_is_about_its_own_variables() {
    let goal = "#[open] lemma goal(a: Effect, b: Effect) {
        equiv(seq(a, a), a),
        ----
        equiv(seq(a, seq(a, b)), seq(a, b))
    }";
    assert_eq!(steps(&in_any_algebra(&[], goal)), ["Effect::seq_assoc", "premise"]);
    let other = goal.replace("seq(a, seq(a, b)), seq(a, b)", "seq(b, b), b");
    assert_eq!(in_any_algebra(&[], &other)["status"], "open");
}

#[test]
fn a_fact_about_another_function_applies_where_it_matches() {
    let items = "
        assume lift_seq(a: Effect, b: Effect) { equiv(lift(seq(a, b)), seq(lift(a), lift(b))) }
        lemma goal(x: Effect, y: Effect) {
            equiv(seq(lift(seq(y, x)), x), seq(lift(y), seq(lift(x), x)))
        }";
    assert_eq!(steps(&in_any_algebra(&[], items)), ["lift_seq", "Effect::seq_assoc"]);
}

#[test]
fn a_refuted_law_of_a_table_is_not_used() {
    let lemmas = "
        fn cost(n: Nat) -> Cost { if n == 123456789 { Cheap } else { Free } }
        lemma regroup(m: Nat, n: Nat) { join(cost(m), cost(n), cost(m)) == join(cost(n), cost(m)) }
        #[open] lemma by_unit(n: Nat) { seq(cost(n), Free) == cost(n) }";
    let project = Project::with("costs", &format!("{}{lemmas}", crate::BROKEN));
    let run = project.check().exits(1);
    assert!(steps(&run.obligation("costs::regroup")).contains(&"Cost::join_idem"));
    assert_ne!(run.obligation("costs::by_unit")["status"], "proved");
    // The chain is still told when its verdict comes from the cache.
    insta::assert_snapshot!(project.run(&["check", "--only=regroup"]).exits(0).stdout);
}
