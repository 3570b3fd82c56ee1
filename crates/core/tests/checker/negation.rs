//! A rule's variable that only a negation mentions is refused, however the negation is written.

use crate::check;

fn rule(premises: &str) -> Result<(), String> {
    check(&format!(
        "enum T {{ Z, S(T) }}
        enum Side {{ Left, Right }}
        subset Positive: T = S(_);
        fn near(a: T, b: T) -> bool {{ a == b }}
        fn before(a: T) -> Option<T> {{ match a {{ Z => None, S(b) => Some(b) }} }}
        judgment good(t: T);
        judgment flagged(b: bool);
        judgment j(t: T, ts: List<T>, s: Set<T>, m: Map<T, Nat>, flag: bool) {{
            rule A {{ {premises}, --- j(t, ts, s, m, flag) }}
        }}"
    ))
    .map(drop)
}

const REFUSED: &[&str] = &[
    "t != S(u)",
    "for x in ts { x != S(u) }",
    "for x in [S(u)] { x != t }",
    "ts.all(|x| x != S(u))",
    "ts.any(|x| x != S(u))",
    "ts.all(|x| !(x == S(u)))",
    "ts.all(|x| s.all(|y| x == y || y != S(u)))",
    "s.all(|x| !near(x, u))",
    "m.all(|(k, n)| k != S(u))",
    "ts.any(|x| x == S(u)) == false",
    "ts.filter(|x| x == S(u)).is_empty()",
    "ts.filter(|x| x == S(u)).len() == 0",
    "ts.filter(|x| x == S(u)).len() < 1",
    "s.filter(|x| x == S(u)) == Set::new()",
    "ts.filter(|x| x != S(u)) == ts",
    "ts.filter(|x| x != S(u)).len() == ts.len()",
    "ts.flat_map(|x| if x == S(u) { [x] } else { [] }).is_empty()",
    "ts.map(|x| x == S(u)).all(|b| !b)",
    "ts.map(|x| x == S(u)).contains(false)",
    "ts.map(|x| (x, S(u))).all(|(a, b)| a != b)",
    "ts.fold(true, |ok, x| ok && x != S(u))",
    "ts.fold(false, |seen, x| seen || x == S(u)) == false",
    "(t == S(u)) == false",
    "false == (t == S(u))",
    "(t == S(u)) != true",
    "(t != S(u)) == true",
    "(t == S(u)) == flag",
    "(t == S(u)) is false",
    "(t == S(u), 1) == (false, 1)",
    "near(t, u) == false",
    "ts.contains(u) == false",
    "(S(u) is S(Z)) == false && true",
    "(u is Positive) == false",
    "ts.all(|x| if x == S(u) { false } else { true })",
    "(if t == S(u) { Left } else { Right }) == Right",
    "if t == S(u) { good(t) } else { good(Z) }",
    "match t == S(u) { true => false, false => true }",
    "match t == S(u) { true => false, _ => true }",
    "match t == S(u) { true => false, false => good(t) }",
    "match (t == S(u), flag) { (false, _) => true, _ => false }",
    "t == S(u) ==> false",
    "ts.all(|x| x == S(u) ==> x == Z)",
    "{ let same = t == S(u); !same }",
    "{ let v = S(u); t != v }",
    "{ let v = S(u); !good(v) }",
    "{ let (a, b) = (t, S(u)); a != b }",
    "{ let (a, b) = (t, S(u)); a != b && good(a) }",
    "m.get(u).is_none()",
    "m.get(u) == None",
    "m.get(u).unwrap_or(0) == 0",
    "ts.remove(S(u)) == ts",
    "s == s.remove(u)",
    "match m.get(u) { None => true, Some(_) => false }",
    "s.is_disjoint(Set::from([S(u)]))",
    "flagged(t != S(u))",
    "ts.all(|x| x == S(u)) || ts.all(|x| x != S(u))",
];

const ACCEPTED: &[&str] = &[
    "t == S(u)",
    "t == S(u), ts.all(|x| x != u)",
    "ts.all(|x| x != u), good(u)",
    "ts.all(|x| x == S(u))",
    "ts.any(|x| x == S(u) && u != Z)",
    "ts.all(|x| x != S(u)) == false",
    "!ts.all(|x| x != S(u))",
    "!ts.filter(|x| x == S(u)).is_empty()",
    "ts.filter(|x| x == S(u)).len() == 1",
    "ts.filter(|x| x == S(u)).len() > 0",
    "ts.map(|x| x == S(u)).all(|b| b)",
    "ts.map(|x| x == S(u)).contains(true)",
    "ts.fold(false, |seen, x| seen || x == S(u))",
    "(t == S(u)) == true",
    "(t != S(u)) == false",
    "(t == S(u)) != false",
    "b == (t == Z)",
    "b == false",
    "b == near(t, u)",
    "flagged(near(t, u))",
    "u is S(_)",
    "u is Positive",
    "match u { Z => true, S(_) => false }, good(u)",
    "(if t == S(u) { Left } else { Right }) == Left",
    "ts.all(|x| if x == S(u) { true } else { false })",
    "match t == S(u) { true => good(t), false => false }",
    "{ let same = t == S(u); same }",
    "{ let v = S(u); good(v) && t != v }",
    "m.get(u).is_some()",
    "m.get(u) == Some(1)",
    "m.contains_key(u)",
    "m.get(u).unwrap_or(0) > 2",
    "s.remove(u) != s",
    "before(u).is_some()",
    "before(u) == None",
    "ts.all(|x| x == Z ==> t == S(u))",
    "!good(S(_))",
    "ts.contains(S(_))",
    "forall(|v: T| ts.all(|x| x != S(v)))",
];

#[test]
fn each_way_to_negate_is_refused() {
    let is_refused =
        |it: &&&str| rule(it).is_err_and(|it| it.contains("nothing gives `u` a value"));
    let missed: Vec<_> =
        REFUSED.iter().filter(|it| !is_refused(it)).map(|it| (it, rule(it))).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_variable_that_gets_a_value_is_accepted() {
    let refused: Vec<_> = ACCEPTED.iter().filter_map(|it| Some((it, rule(it).err()?))).collect();
    assert!(refused.is_empty(), "{refused:#?}");
}

#[test]
fn a_wildcard_beneath_a_negation_is_refused() {
    for premise in ["ts.contains(S(_)) == false", "m.get(S(_)).is_none()"] {
        assert!(rule(premise).unwrap_err().contains("nothing gives the `_`"), "{premise}");
    }
}

#[test]
fn a_declared_variable_may_be_only_negated() {
    let items = "judgment j(ns: List<Nat>) { rule A(n: Nat) { ns.all(|m| m != n), --- j(ns) } }";
    check(items).unwrap();
}
