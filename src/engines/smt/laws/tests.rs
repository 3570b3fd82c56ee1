//! Each law is put to the search for counterexamples, which runs the generated definitions.

use super::Law;
use crate::engines::search;
use crate::eval::Program;
use crate::proof::Goal;
use crate::{sources, threads};
use obligato_core::ir::{Calculus, Dependencies, FormulaKind};
use std::collections::BTreeSet;

fn laws_of(items: &str) -> (Calculus, Vec<Law>) {
    let text = format!("obligato::calculus! {{ name test; {items} }}");
    let calculus = sources::embedded("test.rs", &text, &[]).unwrap();
    let (functions, judgments) =
        (calculus.function_ids().collect(), calculus.judgment_ids().collect());
    let laws =
        super::about(&calculus, &Dependencies { functions, judgments, ..Default::default() });
    (calculus, laws)
}

/// Every law of `items` is tested on some case and refuted by none. Returns what they are about.
fn tested_topics(items: &str) -> BTreeSet<String> {
    let (calculus, laws) = laws_of(items);
    threads::pool(Some(1)).unwrap().install(|| {
        let program = Program::new(&calculus);
        let topic = |law: Law| {
            let name = law.sequent.name.clone();
            let goal = Goal { is_brief: true, ..Goal::new(law.sequent) };
            assert_eq!(search::smallest(&program, &goal), None, "{name}");
            let findings = search::search(&program, &goal, search::Options { seed: 0, effort: 1 });
            assert_eq!(findings.counterexample, None, "{name}");
            assert!(findings.summary.cases > 0, "{name}: {:?}", findings.reason);
            name.split_once(": ").unwrap().1.to_owned()
        };
        laws.into_iter().map(topic).collect()
    })
}

#[track_caller]
fn assert_tested(items: &str, present: &[&str], absent: &[&str]) {
    let topics = tested_topics(items);
    assert!(present.iter().all(|it| topics.contains(*it)), "{topics:#?}");
    assert!(absent.iter().all(|it| !topics.contains(*it)), "{topics:#?}");
}

#[test]
fn the_laws_of_lists_hold() {
    let items = "enum Tree { Node(List<Tree>) }
        #[measure(xs.len())]
        fn sieve(xs: List<Nat>) -> Nat {
            match xs { [] => 0, [x, ..rest] => sieve(rest.remove(x)) + sieve(rest.filter(|y| y < x)) }
        }
        fn all(xs: List<Nat>, n: Nat, s: String, t: Tree) -> bool {
            let ys = [..xs.take(n), ..xs.drop(n), ..xs.set(n, n), ..(1..n)];
            ys.contains(n) && ys.get(n) == None && ys.len() + (s + s).len() < size(t)
        }";
    let topics = [
        "length",
        "each entry",
        "where the entries end",
        "members",
        "adds no member",
        "with what it leaves",
        "a list is larger than its members",
    ];
    assert_tested(items, &topics, &[]);
}

#[test]
fn the_laws_of_one_sort_of_names_hold() {
    let items = "#[alpha] atom Name;
        enum Term { #[variable] Var(Name), #[binds(0 in 1)] Lam(Name, Term), App(Term, Term) }
        fn depth(e: Term) -> Nat { match e { Lam(_, b) => depth(b) + 1, _ => size(e) } }
        fn wrap(e: Term, v: Term) -> Term { match e { Lam(x, b) => Lam(x, App(v, wrap(b, v))), _ => e } }
        judgment step(e: Term) -> (next: Term) {
            rule Beta { step(App(Lam(x, b), v)) -> subst(b, x, v) }
            rule Left { step(f) -> g, --- step(App(f, v)) -> App(g, v) }
            rule Under { step(b) -> c, --- step(Lam(x, b)) -> Lam(x, c) }
        }";
    let topics = [
        "one to one",
        "free names",
        "undoes closing",
        "is undone by closing",
        "size",
        "ignores closing",
        "for a name that is not free",
        "renames a bound name",
        "by a term as small as a variable",
        "beneath a fresh binder",
        "at any fresh name for Lam",
        "rule Beta has a fresh name to use",
        "rule Beta is inverted at any fresh name",
        "rule Under is inverted at any fresh name",
    ];
    assert_tested(items, &topics, &[]);
}

#[test]
fn the_laws_of_two_sorts_and_of_patterns_hold() {
    let items = "#[alpha] atom Name; #[alpha] atom Tyvar;
        enum Type { #[variable] Alpha(Tyvar), #[binds(0 in 1)] All(Tyvar, Type) }
        enum Pattern { One(Name), Both(Pattern, Pattern) }
        enum Term {
            #[variable] Var(Name),
            #[binds(0 in 2)] Let(Pattern, Type, Term),
            #[binds(0 in 1)] Gen(Tyvar, Term),
        }
        fn both(e: Term, x: Name, a: Tyvar, t: Type) -> bool {
            is_free(x, subst(e, a, t)) || is_free(a, subst(e, x, e))
        }";
    let topics = ["names of another type", "keeps the number of names", "beneath a fresh binder"];
    assert_tested(items, &topics, &[]);
}

#[test]
fn no_law_takes_a_name_for_a_variable_or_renames_one_that_is_written_out() {
    let items = r#"#[alpha] atom Name;
        enum Term { #[variable] Var(Name), Address(Name), #[binds(0 in 1)] Lam(Name, Term) }
        fn is_this(e: Term) -> bool { e == Var(Name("this")) }
        fn kept(e: Term, x: Name) -> bool { is_free(x, subst(e, x, e)) }
        judgment method(e: Term) {
            rule This { is_this(e), --- method(e) }
            rule Under { method(b), --- method(Lam(x, b)) }
        }"#;
    let absent =
        ["ignores closing", "renames a bound name", "rule Under is inverted at any fresh name"];
    assert_tested(items, &["free names", "rule Under has a fresh name to use"], &absent);
}

#[test]
fn the_search_refutes_a_law_that_lacks_its_premise_of_freshness() {
    let (calculus, laws) = laws_of(
        "#[alpha] atom Name;
        enum Term { #[variable] Var(Name), #[binds(0 in 1)] Lam(Name, Term) }
        judgment other(x: Name, e: Term) {
            rule Var { x != y, --- other(x, Var(y)) }
            rule Under { other(x, b), --- other(x, Lam(y, b)) }
        }
        fn put(e: Term, x: Name) -> Term { subst(e, x, e) }",
    );
    threads::pool(Some(1)).unwrap().install(|| {
        let program = Program::new(&calculus);
        for topic in [
            "is undone by closing",
            "not free",
            "renames a bound name",
            "beneath a fresh binder",
            "inverted",
        ] {
            let mut sequent =
                laws.iter().find(|it| it.sequent.name.contains(topic)).unwrap().sequent.clone();
            sequent
                .premises
                .retain(|it| !matches!(it.kind, FormulaKind::Fresh { .. } | FormulaKind::Each(..)));
            let goal = Goal { is_brief: true, ..Goal::new(sequent) };
            let findings = search::search(&program, &goal, search::Options { seed: 0, effort: 1 });
            assert!(findings.counterexample.is_some(), "{topic}");
        }
    });
}
