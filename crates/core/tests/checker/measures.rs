//! Recursion and induction on a measure, and predicates.

use crate::{check, refuses};
use obligato_core::induction::{self, Origin};
use obligato_core::ir::{Calculus, Wanted};
use obligato_core::typeset::{self, Style, Typesetter};

const TERMS: &str = "atom X;
    enum T { #[variable] V(X), #[binds(0 in 1)] L(X, T), A(T, T), Many(List<T>) }
    enum Ty { Base, Arrow(Ty, Ty), Product(List<Ty>) }";

/// The statement of the last obligation.
fn last_statement(calculus: &Calculus) -> String {
    typeset::lemma(calculus, Style::Notation, calculus.lemma_ids().last().unwrap()).one_line()
}

#[test]
fn a_measure_is_guessed_and_its_decrease_is_stated() {
    for (function, statement) in [
        ("fn f(n: Nat) -> Nat { if n == 0 { 0 } else { f(n - 1) } }", "n ≠ 0 ⇒ n − 1 < n"),
        (
            "fn f(a: Nat, b: Nat) -> Nat { if b == 0 { a } else { f(b, a % b) } }",
            "b ≠ 0 ⇒ a mod b < b",
        ),
        (
            "fn f(ts: List<Ty>) -> bool { ts == [] || f(ts.drop(2)) }",
            "ts ≠ [] ⇒ size(ts.drop(2)) < size(ts)",
        ),
        (
            "fn f(xs: List<X>) -> bool { xs == [] || f(xs.drop(2)) }",
            "xs ≠ [] ⇒ |xs.drop(2)| < |xs|",
        ),
        (
            "fn f(i: Nat, n: Nat) -> bool { i < n && f(i + 1, n) }",
            "i < n ⇒ n + 1 − (i + 1) < n + 1 − i",
        ),
        (
            "fn f(t: T, z: X) -> Nat { match t { L(y, b) => f(subst(b, y, V(z)), z), _ => 0 } }",
            "∀y, b. t = L(y, b) ⇒ size(b[y := V(z)]) < size(t)",
        ),
        (
            "fn f(n: Nat, ts: List<T>) -> bool { n == 0 || ts.all(|t| f(n - 1, [t, t])) }",
            "n ≠ 0 ⇒ (∀t ∈ ts. n − 1 < n)",
        ),
        (
            "fn f(o: Option<Nat>, n: Nat) -> Nat {
                match o { Some(k) if k > n => 0, Some(_) if n > 0 => f(o, n - 1), _ => 1 }
            }",
            "∀n1. ¬(∃k. o = Some(k) ∧ n < k) ⇒ o = Some(n1) ⇒ 0 < n ⇒ n − 1 < n",
        ),
    ] {
        let calculus = check(&format!("{TERMS} {function}")).unwrap();
        assert_eq!(calculus.lemmas[0].info.name, "f_decreases");
        assert_eq!(last_statement(&calculus), statement);
    }
}

#[test]
fn every_kind_of_group_may_have_a_measure() {
    for (functions, obligations) in [
        ("fn even(n: Nat) -> bool { n == 0 || odd(n - 1) } fn odd(n: Nat) -> bool { !even(n) }", 2),
        (
            "#[measure(n, 1)] fn f(n: Nat) -> T { g(n) }
            #[measure(n)] fn g(n: Nat) -> T { if n < 2 { Many([]) } else { f(n / 2) } }",
            2,
        ),
        (
            "#[measure(p.0, size(p.1))] fn f(p: (Nat, T), rows: List<List<T>>) -> Nat {
                rows.fold(0, |sum, row| row.map(|t| f((sum, t), [])).len())
            }",
            1,
        ),
        (
            "#[measure(101 - n)] fn f(n: Int) -> Int { if n > 100 { n - 10 } else { f(f(n + 11)) } }",
            1,
        ),
        ("fn f<E>(e: E, es: List<E>) -> E { if es == [] { e } else { f(e, es.drop(2)) } }", 0),
        ("fn f(t: T) -> Nat { match t { A(a, b) if a != b => f(a), A(_, b) => f(b), _ => 0 } }", 0),
        ("fn f(t: T) -> Option<T> { match t { L(_, b) if b != t => Some(f(b)?), _ => None } }", 0),
    ] {
        let calculus = check(&format!("{TERMS} {functions}")).unwrap();
        assert_eq!(calculus.lemmas.len(), obligations, "{functions}");
    }
}

#[test]
fn nested_calls_are_guarded_in_linear_space() {
    let call = format!("{}n{}", "f(".repeat(40), " - 1)".repeat(40));
    let items =
        format!("#[measure(n, n)] fn f(n: Nat) -> Nat {{ if n == 0 {{ 0 }} else {{ {call} }} }}");
    assert!(format!("{:?}", check(&items).unwrap().functions[0].body).len() < 200_000);
}

#[test]
fn the_obligation_takes_the_attributes_of_its_function() {
    let calculus = check(
        "#[tested] #[using(less(n))] #[measure(n)]
        fn f(n: Nat) -> Nat { if n == 0 { 0 } else { f(n / 2) } }
        lemma less(n: Nat) { n > 0 ==> n / 2 < n }
        lemma zero(n: Nat) { f(n) == 0 }",
    )
    .unwrap();
    let obligation = calculus.functions[0].decreases.unwrap();
    assert_eq!(
        (calculus[obligation].wanted, calculus[obligation].using.len()),
        (Wanted::Tested, 1)
    );
    assert_eq!(calculus.lemmas[1].background, [obligation]);
    assert_eq!(calculus.lemmas[0].background, []);
}

#[test]
fn mistakes_about_measures_are_told() {
    for (items, message) in [
        ("fn f(n: Nat) -> Nat { f(n - 1) }", "is not seen to end"),
        ("fn f(n: Nat) -> bool { n == 0 || f(n + 1) }", "is not seen to end"),
        ("#[measure(n)] fn f(n: Nat) -> Nat { 1 + f(n - 1) }", "never ends"),
        ("#[measure(n)] fn f(n: Nat) -> bool { n == 0 || f(n) }", "no measure can shrink"),
        ("#[measure(n)] fn f(n: Nat) -> Nat { n }", "is not recursive"),
        ("#[measure(f(n))] fn f(n: Nat) -> Nat { n }", "cannot use the function"),
        ("#[measure(t)] fn f(t: T) -> Nat { 0 }", "a measure is a number"),
        ("#[measure(n)] fn f(n: Nat) -> Nat;", "cannot stand here"),
        ("#[tested] fn f(n: Nat) -> Nat { n }", "cannot stand here"),
        (
            "#[measure(n)] fn f(n: Nat) -> bool { g(n) } fn g(n: Nat) -> bool { n == 0 || f(n - 1) }",
            "`g` has no measure",
        ),
        (
            "fn f(n: Nat) -> bool { n == 0 || f(n - 1) } lemma f_decreases { true }",
            "the name `f_decreases` is taken",
        ),
        (
            "type S; fn s() -> S; fn f(n: Nat) -> S { if n == 0 { s() } else { f(n - 1) } }",
            "to fall back on",
        ),
        ("type S; lemma l(s: List<S>) { size(s) == s.len() }", "is not known"),
        ("#[induction(i)] lemma l(i: Int) { i == i }", "#[induction(size(i))]"),
        ("#[induction(n)] #[measure(n)] lemma l(n: Nat) { true }", "only one induction"),
    ] {
        refuses(&format!("{TERMS} {items}"), message);
    }
}

#[test]
fn an_induction_on_a_measure_assumes_every_smaller_instance() {
    let lemma = "#[induction(size(t), n)] lemma l(t: T, n: Nat) { n > 0, --- t != V(X(\"x\")) }";
    let calculus = check(&format!("{TERMS} {lemma}")).unwrap();
    let [case] = &induction::cases(&calculus, calculus.lemma_ids().next().unwrap())[..] else {
        panic!("not one case")
    };
    assert_eq!(case.origin, Origin::Measure);
    let setter = Typesetter::new(&calculus, Style::Notation, &case.variables);
    assert_eq!(
        setter.formula(&case.hypotheses[0].formula).to_string(),
        "∀t1, n1. size(t1) < size(t) ∨ size(t1) = size(t) ∧ n1 < n ⇒ 0 < n1 ⇒ t1 ≠ V(x)"
    );
}

#[test]
fn a_predicate_recurs_in_any_polarity() {
    let calculus = check(&format!(
        "{TERMS} judgment step(t: T) -> (u: T);
        predicate value(e: T, ty: Ty) {{
            match ty {{
                Base => !step(e) -> _,
                Arrow(a, b) => forall(|x: T| value(x, a) ==> term(b, A(e, x))),
                Product(tys) => exists(|es: List<T>| e == Many(es) && for t in tys, x in es {{ value(x, t) }}),
            }}
        }}
        predicate term(ty: Ty, e: T) {{ exists(|v: T| step*(e) -> v && value(v, ty)) }}
        predicate safe(e: T, k: Nat) {{
            match (k, e) {{ (j + 1, A(_, _)) => forall(|u: T| step(e) -> u ==> safe(u, j)), _ => true }}
        }}
        predicate plain(e: T) {{ !safe(e, 1) }}
        judgment stuck(e: T) {{ rule Stuck {{ !plain(e), --- stuck(e) }} }}"
    ))
    .unwrap();
    let decreasing = calculus.judgments.iter().filter_map(|it| Some(it.definition()?.decreasing));
    assert_eq!(Vec::from_iter(decreasing), [Some(1), Some(0), Some(1), None]);
}

#[test]
fn a_predicate_that_may_have_no_meaning_is_refused() {
    for body in [
        "!p(ty, n)",
        "match ty { Arrow(a, _) => p(ty, n), _ => true }",
        "match ty { Arrow(a, _) => !p(Arrow(a, a), n), _ => true }",
        "match ty { other => !p(other, n) }",
        "forall(|a: Ty| !p(a, n))",
        "exists(|a: Ty| (ty == Arrow(a, a) || true) && !p(a, n))",
        "exists(|a: Ty| !(ty == Arrow(a, a)) && !p(a, n))",
        "exists(|a: Ty| exists(|b: Ty| ty == Arrow(a, b)) || !p(a, n))",
        "match (ty, n) { (a, k) => !p(a, k) }",
        "match (ty, n) { (Arrow(a, _), _) => p(a, n + 1), (_, k + 1) => p(Arrow(ty, ty), k), _ => true }",
    ] {
        refuses(&format!("{TERMS} predicate p(ty: Ty, n: Nat) {{ {body} }}"), "is not seen to end");
    }
    refuses("predicate p(n: Nat) { q(n) } predicate q(n: Nat) { !p(n) }", "is not seen to end");
    refuses(
        "predicate p(n: Nat) { j(n) } judgment j(n: Nat) { rule R { p(n), --- j(n + 1) } }",
        "depend on each other",
    );
    refuses(
        "predicate p(n: Nat) { n > 0 } #[induction(p)] lemma l(n: Nat) { p(n), --- true }",
        "has no derivations",
    );
}
