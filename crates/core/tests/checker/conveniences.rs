//! Integers, strings, guards, slices, `?`, fresh names and labels: what is accepted, and how it reads.

use crate::{check, refuses};
use obligato_core::ir::{Piece, Type};
use obligato_core::notation::{Notation, dsl};
use obligato_core::source::Span;
use obligato_core::typeset;

const TERMS: &str = "atom X; enum T { V(X), Lit(Int), Str(String), Add(T, T) }";

/// The equations of the first function.
fn equations(function: &str) -> Vec<String> {
    let calculus = check(&format!("{TERMS} {function}")).unwrap();
    let all = typeset::equations(&calculus, calculus.function_ids().next().unwrap());
    let line = |it: typeset::Equation| format!("{} = {} {}", it.left, it.right, it.condition);
    all.into_iter().map(|it| line(it).trim_end().to_owned()).collect()
}

#[test]
fn a_numeral_takes_the_type_of_its_neighbours() {
    for items in [
        "lemma l(i: Int) { 0 < i && 1 + i * 2 == -i % 3 && [0, i] == [i, 1] && Some(2) != Some(i) }",
        "lemma l(i: Int, n: Nat) { 0.max(i).to_nat() <= n / 2 && n.to_int() - 1 < i.abs() }",
        "fn f(i: Int) -> Nat { let k = 1; if 0 <= i { k } else { 0 } }",
        "judgment j(t: T) -> (i: Int) { rule R { 0 < a + 1, j(t) -> a, --- j(Add(t, t)) -> 1 } }",
        "judgment j(n: Nat) { rule R { a + b == c, c < n, --- j(n) } }",
        r#"lemma l(s: String) { "a" + s != "" && ("a" + "b").len() == "ab".len() }"#,
    ] {
        assert_eq!(check(&format!("{TERMS} {items}")).map(drop), Ok(()), "{items}");
    }
}

#[test]
fn a_calculus_keeps_its_own_names() {
    let calculus = check(
        "enum Int { Zero, Negative(Int) } atom String;
        fn size(i: Int, predicate: String) -> Int { Negative(i) }
        fn take(n: Nat) -> Nat { (n.to_int() - 1).to_nat() }
        example e { size(Zero, String(\"s\")) == Negative(Zero) }",
    )
    .unwrap();
    let names = calculus.datas.iter().map(|it| it.info.name.as_str());
    assert_eq!(Vec::from_iter(names), ["Int", "BuiltInInt"]);
}

#[test]
fn guards_and_literals_read_as_written() {
    assert_eq!(
        equations(
            r#"fn f(t: T) -> Int {
                match t {
                    Lit(i) if i < 0 => -i,
                    Lit(i) => i / -2,
                    Str("a" | "b") => 1,
                    Add(Lit(0), u) | Add(u, Lit(-1)) => f(u),
                    Add(a, b) if a == b => 2,
                    _ => 3,
                }
            }"#
        ),
        [
            "f(Lit(i)) = −i if i < 0",
            "f(Lit(i)) = i / (-2) otherwise",
            r#"f(Str(s)) = 1 if (s = "a" ∨ s = "b")"#,
            "f(Add(Lit(0), u)) = f(u)",
            "f(Add(u, Lit(-1))) = f(u)",
            "f(Add(a, b)) = 2 if a = b",
            "f(t) = 3",
        ]
    );
}

#[test]
fn the_other_conveniences_read_as_written() {
    for (function, expected) in [
        (
            "fn f(n: Nat) -> Nat { if n == 0 { 0 } else { f(f(n / 2) % n) } }",
            &["f(n) = 0 if n = 0", "f(n) = f(f(n / 2) mod n) otherwise"][..],
        ),
        ("fn f(t: T, x: X) -> X { fresh(t, x) }", &["f(t, x) = fresh(t, x)"]),
        (
            "fn f(a: List<Nat>) -> List<Nat> { [..a[1..3], ..a.set(0, 1), ..(2..=a.len())] }",
            &["f(a) = [a.take(3).drop(1)…, a[0 ↦ 1]…, (2..|a| + 1)…]"],
        ),
        (
            "fn f(o: Option<Nat>) -> Option<Nat> { let n = o?; Some(n) }",
            &["f(Some(n)) = Some(n)", "f(None) = None"],
        ),
    ] {
        assert_eq!(equations(function), expected);
    }
}

#[test]
fn guards_copy_no_arm() {
    let arms: String = (0..300).map(|at| format!("Add(a, _) if a == Lit({at}) => {at},")).collect();
    let calculus = check(&format!("{TERMS} fn f(t: T) -> Nat {{ match t {{ {arms} _ => 0 }} }}"));
    assert!(format!("{:?}", calculus.unwrap().functions[0].body).len() < 300 * 4000);
}

#[test]
fn mistakes_are_told_with_their_cure() {
    let many: String = (0..1001).map(|at| format!("{at} => 0,")).collect();
    for (items, message) in [
        ("fn f(n: Nat) -> Int { n }", ".to_int()"),
        ("fn f(i: Int, n: Nat) -> Nat { n + i }", ".to_nat()"),
        ("fn f(n: Nat) -> Nat { -1 }", "only the built-in `Int` has negative values"),
        ("fn f(s: String) -> String { s - s }", "mismatched types"),
        ("fn f(i: Int) -> Int { Negative(0) }", "has no constructor `Negative`"),
        ("fn f(i: Int) -> Nat { match i { 0 => 0 } }", "a guard or a literal may fail"),
        ("fn f(n: Nat) -> Nat { match n { _ => 0, k if k > 0 => 1 } }", "never reached"),
        ("fn f(n: Nat) -> Nat { match n { k if k => 1, _ => 0 } }", "expected `bool`"),
        ("fn f(n: Nat) -> Nat { match n { 0..n => 1, _ => 0 } }", "use a guard"),
        ("fn f(a: List<Int>) -> bool { a.all(|0| true) }", "only in a `match`"),
        (&format!("fn f(i: Int) -> Nat {{ match i {{ {many} _ => 0 }} }}"), "which is the limit"),
        ("fn f(o: Option<Nat>) -> Nat { o? }", "gives a `Nat`"),
        ("fn f(a: List<Option<bool>>) -> Option<bool> { Some(a.all(|o| o?)) }", "gives a `bool`"),
        ("lemma l(o: Option<Nat>) { o? == 1 }", "stands in neither"),
        ("fn f(n: Nat) -> Option<Nat> { Some(n?) }", "`?` takes an `Option`"),
        ("fn f(o: Option<Nat>) -> bool { o.and_then(|n| n).is_some() }", "use `map`"),
        ("fn f(n: Nat) -> List<Nat> { n.. }", "needs both its ends"),
        ("fn f(n: Nat) -> bool { n[1..] == n }", "only a list can be sliced"),
        ("fn f(t: T) -> Nat { fresh(t) }", "expected a name"),
    ] {
        refuses(&format!("{TERMS} {items}"), message);
    }
}

#[test]
fn integers_and_strings_are_read_as_they_are_printed() {
    let calculus = check(
        r#"atom X; enum T {
            #[show("{0}")] V(X), #[show("{0}")] Lit(Int), #[show("{0}")] Str(String),
            #[show("{0} - {1}", left = 1)] Sub(T, T), #[show("{0} {1}", left = 2)] App(T, T),
        }"#,
    )
    .unwrap();
    let (ty, mut notation) = (Type::Data(calculus.data_ids().next().unwrap()), Notation::default());
    for (text, built, shown) in [
        ("-3", "Lit(-3)", "-3"),
        ("1-2", "Sub(Lit(1), Lit(2))", "1 - 2"),
        ("1 - -2", "Sub(Lit(1), Lit(-2))", "1 - -2"),
        ("f (-2)", r#"App(V(X("f")), Lit(-2))"#, "f (-2)"),
        (r#"f "a\"é\n""#, r#"App(V(X("f")), Str("a\"é\n"))"#, r#"f "a\"é\n""#),
    ] {
        let value = notation.parse(&calculus, &ty, text, Span::default()).unwrap();
        assert_eq!(dsl(&calculus, &ty, &value), built);
        assert_eq!(notation.show(&calculus, &ty, &value), shown);
    }
}

#[test]
fn a_rule_has_a_label() {
    let rules = r#"judgment j(n: Nat) {
        #[latex(r"\textsc{0}")] rule A { j(0) } #[show("T-{B}")] rule B { j(1) } rule C { j(2) }
    }"#;
    let calculus = check(rules).unwrap();
    let labels = calculus.judgments[0].rules().unwrap().iter().map(|it| it.label.clone());
    let text = |text: &str| vec![Piece::Text(text.to_owned())];
    assert_eq!(
        Vec::from_iter(labels.map(|it| it.map(|it| (it.pieces, it.latex)))),
        [Some((text("A"), Some(text(r"\textsc{0}")))), Some((text("T-{B}"), None)), None]
    );
}
