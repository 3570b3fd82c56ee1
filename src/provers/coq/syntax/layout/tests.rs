use crate::provers::coq::syntax::{Arm, Binder, Operator, Pattern, Term};

fn name(name: &str) -> Term {
    Term::name(name)
}

#[test]
fn parentheses_follow_levels_and_associativity() {
    let minus = |a: Term, b: Term| a.infix(Operator::Sub, b);
    let term = minus(minus(name("a"), name("b")), minus(name("c"), name("d")));
    assert_eq!(term.to_string(), "a - b - (c - d)");
    let same = name("a").infix(Operator::Eqb, name("b"));
    assert_eq!(same.clone().infix(Operator::Eqb, same).to_string(), "(a == b) == (a == b)");
    let all = Term::forall(vec![Binder::untyped("x")], name("P"));
    let claim = Term::arrow(vec![Term::arrow(vec![name("Q")], all.clone())], all);
    assert_eq!(claim.to_string(), "(Q -> forall x, P) -> forall x, P");
}

/// Stored checksums of statements depend on these bounds.
#[test]
fn the_words_of_a_statement_depend_on_its_own_length_alone() {
    let matching = |length: usize| {
        Term::matching(vec![name("x")], vec![Arm::new(Pattern::Any, name(&"y".repeat(length)))])
    };
    assert_eq!(matching(54).to_string(), format!("match x with _ => {} end", "y".repeat(54)));
    assert!(matching(55).to_string().starts_with("match x with\n| _ =>"));
    let late = Term::apply(&"f".repeat(90), [matching(54)]).to_string();
    assert!(!late.contains('|'), "{late}");
}

#[test]
fn the_text_of_a_deep_term_grows_in_line_with_it() {
    let nested = |depth| (0..depth).fold(name("s"), |it, _| Term::apply("add", [name("x"), it]));
    let (small, large) = (nested(100).to_string().len(), nested(400).to_string().len());
    assert!(large < 6 * small, "{small} and {large}");
}
