//! An item that `use` copies means what it meant where it was written.

use crate::common::{Project, Run, calculus};

const TERMS: &str = "atom Name;
    enum Term { #[variable] Var(Name), #[binds(0 in 1)] Lam(Name, Term) }";

/// Checks the last of these calculi, each a name with its items.
fn check(calculi: &[(&str, &str)]) -> Run {
    let project = Project::empty();
    for (name, items) in calculi {
        project.write(&format!("{name}.rs"), calculus(name, items));
    }
    project.run(&["check", "--format", "json", &format!("{}.rs", calculi[calculi.len() - 1].0)])
}

fn built_ins() -> String {
    format!(
        r#"{TERMS}
        algebra Partial {{ elements A, B; }}
        fn x() -> Name {{ Name("x") }}
        judgment pick(e: Term) -> (y: Name) {{ rule Pick {{ fresh(y), --- pick(e) -> y }} }}
        example built_in {{
            is_free(x(), Var(x())) && occurs(x(), Var(x())) && !defined(join(A, B))
                && free(Var(x())).contains(x()) && names(Var(x())).contains(x())
                && subst(Var(x()), x(), Var(Name("y"))) == Var(Name("y"))
                && subst_all(Var(x()), [(x(), Var(Name("y")))]) == Var(Name("y"))
                && !pick(Var(x())) -> x()
        }}"#
    )
}

/// Each is named like a built-in function, and means something else.
const NAMESAKES: &str = "
    fn is_free(x: Name, e: Term) -> bool { false }
    fn occurs(x: Name, e: Term) -> bool { false }
    fn defined(a: Partial) -> bool { true }
    fn free(e: Term) -> Set<Name> { Set::new() }
    fn names(e: Term) -> Set<Name> { Set::new() }
    fn subst(e: Term, x: Name, v: Term) -> Term { e }
    fn subst_all(e: Term, s: List<(Name, Term)>) -> Term { e }
    judgment fresh(x: Name) { rule Any { fresh(x) } }
    example own { !is_free(x(), Var(x())) && fresh(x()) }";

#[test]
fn the_importer_hides_no_built_in_from_a_copy() {
    let (library, middle) = (built_ins(), format!("use library::*; {NAMESAKES}"));
    for last in ["use middle::*;", "use middle::{*, is_free as other, x as occurs, occurs as x};"] {
        let run = check(&[("library", &library), ("middle", &middle), ("main", last)]).exits(0);
        assert_eq!(run.obligation("main::built_in")["status"], "proved");
        assert_eq!(run.obligation("main::own")["status"], "proved");
    }
}

#[test]
fn a_replacement_hides_no_built_in_from_a_copy() {
    let library = format!(
        r#"{TERMS} fn test(x: Name, e: Term) -> bool;
        example differ {{ is_free(Name("x"), Var(Name("x"))) && !test(Name("x"), Var(Name("x"))) }}"#
    );
    let main =
        "use library::* with { test = is_free }; fn is_free(x: Name, e: Term) -> bool { false }";
    check(&[("library", &library), ("main", main)]).exits(0);
}

#[test]
fn the_importer_captures_no_constructor() {
    let library = r#"atom Name; type Base;
        enum Term { Tag(Name), Top, Pair(Term, Term) }
        context Left: Term = hole | Pair(Left, _);
        fn id(b: Base) -> Base { b }
        example tagged { Tag("x") != Top && Top == Top && Some(1) != None }
        example plugged { Hole[Top] == Top }"#;
    let main = "use library::* with { Base = Level };
        atom Tag; enum Level { Top, Hole, Some(Nat) }";
    check(&[("library", library), ("main", main)]).exits(0);
}

#[test]
fn structs_may_swap_names() {
    let library = "struct A { n: Nat } struct B { n: Nat, m: Nat }
        example built { B { n: 1, m: 2 }.m == 2 && A(1).n == 1 }";
    check(&[("library", library), ("main", "use library::{*, A as B, B as A};")]).exits(0);
}

#[test]
fn the_importer_supplies_no_missing_item() {
    let run = check(&[
        ("library", "example lucky { helper() }"),
        ("main", "use library::*; fn helper() -> bool { true }"),
    ]);
    assert!(run.exits(2).stderr.contains("there is no function or judgment `helper`"));
}

#[test]
fn a_copy_keeps_its_own_algebra() {
    let library = "atom Lock; type Locks = Set<Lock>;
        algebra Held: Locks { order within; join both; }
        fn within(a: Locks, b: Locks) -> bool { a.is_subset(b) }
        fn both(a: Locks, b: Locks) -> Locks { a.union(b) }
        lemma least(a: Set<Lock>) { Set::new() <= a }";
    check(&[("library", library), ("main", "use library::least;")]).exits(0);
    let rival = "use library::least;
        algebra Needed: Set<Lock> { order above; join common; }
        fn above(a: Set<Lock>, b: Set<Lock>) -> bool { b.is_subset(a) }
        fn common(a: Set<Lock>, b: Set<Lock>) -> Set<Lock> { a.intersection(b) }";
    let run = check(&[("library", library), ("main", rival)]).exits(2);
    assert!(run.stderr.contains("already has an order"), "{}", run.stderr);
}

#[test]
fn the_importers_product_is_no_rival_in_a_copy() {
    let library = "algebra Bit { elements O, I; order O < I; }
        algebra Two = (Bit, Bit);
        example ordered { (O, I) <= (I, I) }";
    let main = "use library::*; algebra Other = (Bit, Bit);";
    check(&[("library", library), ("main", main)]).exits(0);
}

#[test]
fn a_dependency_does_not_silently_hide_a_built_in() {
    let library = format!(
        "{TERMS} fn is_free(x: Name, e: Term) -> bool {{ false }}
        fn names(n: Nat) -> Nat {{ n }}
        fn closed(x: Name, e: Term) -> bool {{ !is_free(x, e) && names(0) == 0 }}"
    );
    let with = |items: &str| check(&[("library", &library), ("main", items)]);
    let claim = r#"example it { is_free(Name("x"), Var(Name("x"))) }"#;
    let unclear = with(&format!("use library::closed; {claim}")).exits(2);
    assert!(unclear.stderr.contains("may be the built-in function"), "{}", unclear.stderr);
    with(&format!("use library::{{closed, is_free as never}}; {claim}")).exits(0);
    with(&format!("use library::{{closed, is_free}}; {claim}")).exits(1);
    // Where only one of the two fits the types, that one is meant.
    with(r#"use library::closed; example a { names(1) == 1 } example b { names(Var(Name("x"))).len() == 1 }"#)
        .exits(0);
}
