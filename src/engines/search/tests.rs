//! The search on types whose values are too large to write out, and on very wide ones.

use super::{Exhaustion, Findings, Options, exhaust, search};
use crate::eval::{Limit, Program};
use crate::proof::Goal;
use crate::{sources, threads};

const OPTIONS: Options = Options { seed: 0, effort: 1 };

/// Runs `engine` on the last lemma of a calculus with these items.
fn on<T: Send>(items: &str, engine: impl FnOnce(&Program, &Goal, Options) -> T + Send) -> T {
    threads::pool(Some(1)).unwrap().install(|| {
        let text = format!("obligato::calculus! {{ name test; {items} }}");
        let calculus = sources::embedded("test.rs", &text, &[]).unwrap();
        let goal = Goal::without_facts(&calculus, calculus.lemma_ids().last().unwrap());
        engine(&Program::new(&calculus), &goal, OPTIONS)
    })
}

/// `A0` with these fields, and `A1` to `A{depth}`, each with two of the one before.
fn doubling_structs(first: &str, depth: usize) -> String {
    let level = |at: usize| format!("struct A{} {{ l: A{at}, r: A{at} }}\n", at + 1);
    format!("struct A0 {{ {first} }}\n{}", (0..depth).map(level).collect::<String>())
}

#[test]
fn a_type_with_only_huge_values_is_refused_by_the_limit_on_size() {
    let items = doubling_structs("b: bool", 300) + "#[brief] lemma l(a: A300) { a == a }";
    let Findings { counterexample, summary, reason } = on(&items, search);
    assert_eq!((counterexample, summary.cases), (None, 0));
    assert_eq!(reason, Some(format!("no case was decided: {}", Limit::Size)));
}

#[test]
fn a_huge_type_with_one_value_is_not_exhausted() {
    let items = doubling_structs("u: U", 300) + "enum U { Unit } lemma l(a: A300) { a == a }";
    assert!(matches!(on(&items, exhaust), Exhaustion::CutShort(Limit::Size)));
}

#[test]
fn a_constructor_with_huge_fields_does_not_stop_the_others_being_tried() {
    let items = doubling_structs("b: bool", 300)
        + "enum T { Leaf, Huge(T, A300), Pair(T, T) } #[brief] lemma l(t: T) { t != Pair(t, t) }";
    assert!(on(&items, search).summary.cases > 100);
}

/// Each failed try leaves its terms in the store, where the next try finds them ready made.
#[test]
fn a_value_that_doubles_stays_too_large_however_often_it_is_tried() {
    let items = "enum T { Leaf, Pair(T, T) }
        fn full(n: Nat) -> T { match n { 0 => Leaf, m + 1 => { let t = full(m); Pair(t, t) } } }
        #[brief] lemma l(n: Nat, m: Nat, t: T) { t == full(n + 18), --- t == Leaf && m == n }";
    let Findings { counterexample, summary, .. } = on(items, search);
    assert_eq!((counterexample, summary.cases), (None, 0));
    assert!(summary.inconclusive > 10);
}

#[test]
fn a_fault_in_one_of_many_constructors_is_found() {
    let arm = |at: usize| format!("C{at}(a, b) => size(a) + size(b) + {},", usize::from(at != 377));
    let items = format!(
        "enum T {{ Leaf, {} }} fn size(t: T) -> Nat {{ match t {{ Leaf => 0, {} }} }}
        lemma l(t: T) {{ t != Leaf, --- size(t) > 0 }}",
        (0..500).map(|at| format!("C{at}(T, T),")).collect::<String>(),
        (0..500).map(arm).collect::<String>(),
    );
    assert_eq!(on(&items, search).counterexample.map(|it| it[0].size()), Some(3));
}
