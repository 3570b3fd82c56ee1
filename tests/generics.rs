//! Generic items in the engines and the outputs. `crates/core/tests` has what is accepted.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod common;

use common::{Project, Run};
use serde_json::json;

const LISTS: &str = "
    enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    fn len<T>(xs: List<T>) -> Nat { match xs { [] => 0, [_, ..rest] => len(rest) + 1 } }
    fn map<A, B>(f: fn(A) -> B, xs: List<A>) -> List<B> {
        match xs { [] => [], [x, ..rest] => [f(x), ..map(f, rest)] }
    }
    fn mirror<T>(t: Tree<T>) -> Tree<T> {
        match t { Leaf => Leaf, Node(l, x, r) => Node(mirror(r), x, mirror(l)) }
    }
";

const LEMMAS: &str = "
    #[induction(xs)]
    lemma len_map<A, B>(f: fn(A) -> B, xs: List<A>) { len(map(f, xs)) == len(xs) }
    #[using(len_map)]
    lemma shifted(n: Nat, xs: List<Nat>) { len(map(|x| x + n, xs)) == len(xs) }
    #[refuted] lemma symmetric<T>(t: Tree<T>) { mirror(t) == t }
    #[refuted] lemma idempotent<T>(f: fn(T) -> T, x: T) { f(f(x)) == f(x) }
    example plain { len(map(Some, [true])) == 1 }
";

fn project(items: &str) -> Project {
    Project::with("g", &format!("{LISTS}{items}"))
}

/// Each obligation's name and status.
fn statuses(run: &Run) -> String {
    let report = run.json();
    let all = report["obligations"].as_array().unwrap().iter();
    let one = |it: &serde_json::Value| {
        format!("{} {}", &it["id"].as_str().unwrap()[3..], it["status"].as_str().unwrap())
    };
    all.map(one).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_generic_lemma_is_one_obligation_and_coq_checks_it() {
    let project = project(LEMMAS);
    project.run(&["gen"]).exits(0);
    for _cached in [false, true] {
        let run = project.run(&["check", "--require", "coq", "--format", "json"]).exits(0);
        assert_eq!(
            statuses(&run),
            "len_map proved, shifted proved, symmetric refuted, idempotent refuted, plain proved"
        );
        assert!(!run.stdout.contains("len_map_in"), "{}", run.stdout);
        let values = &run.obligation("g::idempotent")["counterexample"];
        assert!(values["f"].as_str().unwrap().starts_with("Map::from(["), "{values}");
        let assumes = &run.obligation("g::shifted")["assumes"];
        assert!(assumes.is_null() || *assumes == json!([]), "{assumes}");
    }
}

/// Each holds at the types that are searched, or at those that it is used at, and not at all.
#[test]
fn what_holds_at_some_types_only_is_not_proved() {
    let project = project(
        "#[brief] lemma two<T>(a: T) { exists(|b: T| b != a) }
        #[using(two(a))] #[brief] lemma use_two(a: Nat) { a + 0 == a }
        #[brief] lemma three<T>(a: T, b: T, c: T) { a == b || b == c || a == c }
        #[using(three(a, a, a))] #[brief] lemma use_three(a: Nat) { a + 0 == a }
        #[brief] lemma constant(f: fn(bool) -> bool) { f(true) == f(false) }",
    );
    let run = project.check().exits(1);
    assert_eq!(
        statuses(&run),
        "two tested, use_two tested, three refuted, use_three tested, constant refuted"
    );
    let reason = run.obligation("g::use_two")["reason"].to_string();
    assert!(reason.contains("would follow from `two`, which is tested"), "{reason}");
}

#[test]
fn generic_functions_alone_make_nothing_abstract() {
    let project = project("example e { mirror(Node(Leaf, 1, Leaf)) == Node(Leaf, 1, Leaf) }");
    project.run(&["gen"]).exits(0);
    let definitions = project.read("proofs/coq/g/Definitions.v");
    assert!(definitions.contains("Fixpoint mirror_nat (t : TreeNat)"), "{definitions}");
    assert!(!definitions.contains("Section") && !definitions.contains("len"), "{definitions}");
}

#[test]
fn a_page_shows_a_generic_item_once_as_written() {
    let project = project(LEMMAS);
    project.run(&["doc", "--format", "markdown", "--out", "site"]).exits(0);
    let page = project.read("site/g.md");
    assert_eq!(page.matches("## Function").count(), 3);
    for text in [
        "Tree⟨T⟩ ::= Leaf",
        ": (A → B) × List⟨A⟩ → List⟨B⟩",
        "map(f, [x, rest…]) = [f(x), map(f, rest)…]",
        "len(map(λx. x + n, xs)) = len(xs)",
        "Leans on [`len_map`](#lemma-len_map)",
    ] {
        assert!(page.contains(text), "{text}\n{page}");
    }
}
