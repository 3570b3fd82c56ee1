//! Each engine, asked about statements and inductions that the calculus does not hold.

use super::smt::{self, Answer};
use super::{egraph, finite, search, simplify, witness};
use crate::eval::Program;
use crate::proof::goal::Partner;
use crate::proof::{Fact, FactId, Goal, Proof, Refutation, Sequent, Usage};
use crate::{sources, threads};
use obligato_core::ir::{Calculus, Induction, LemmaId, Value, VarId};

const DEFINITIONS: &str = "
    algebra Cost { elements Cheap, Fair, Dear; order Cheap < Fair < Dear; }
    fn plus(m: Nat, n: Nat) -> Nat { match m { 0 => n, k + 1 => plus(k, n) + 1 } }
    fn ping(n: Nat) -> Nat { match n { 0 => 0, k + 1 => pong(k) + 1 } }
    fn pong(n: Nat) -> Nat { match n { 0 => 0, k + 1 => ping(k) + 1 } }
    judgment small(n: Nat) { rule Zero { small(0) } rule One { small(0), --- small(1) } }
    judgment cheap(c: Cost) { rule Cheap { cheap(Cheap) } }
    fn even(n: Nat) -> bool { match n { 0 => true, k + 1 => odd(k) } }
    fn odd(n: Nat) -> bool { match n { 0 => false, k + 1 => even(k) } }";

fn calculus(lemmas: &str) -> Calculus {
    let text = format!("obligato::calculus! {{ name test; {DEFINITIONS} {lemmas} }}");
    sources::embedded("test.rs", &text, &[]).unwrap()
}

fn last(calculus: &Calculus) -> LemmaId {
    calculus.lemma_ids().last().unwrap()
}

/// A statement over the definitions. It is read in a copy of the calculus, which is then dropped.
fn conjecture(name: &str, statement: &str) -> Sequent {
    let copy = calculus(&format!("lemma {name}{statement}"));
    Sequent::of_lemma(&copy, last(&copy))
}

fn fact(sequent: Sequent) -> Fact {
    let id = FactId::Conjecture(sequent.name.clone());
    Fact { id, sequent, usage: Usage::General, law: None, is_assumed: false }
}

fn on(parameter: u32) -> Option<Induction> {
    Some(Induction::Structure(vec![VarId(parameter)]))
}

/// Whether Z3 proves each case.
fn closed(calculus: &Calculus, goal: &Goal) -> Vec<bool> {
    let encoder = smt::Encoder::new(calculus);
    let queries = encoder.queries(goal);
    let holds = |case| queries.solve(case, smt::QUICK_RLIMIT).unwrap() == Answer::Holds;
    queries.cases.iter().map(holds).collect()
}

#[test]
fn tables_decide_a_conjecture_under_any_induction() {
    let calculus = calculus("");
    let tables = finite::Finite::new(&calculus);
    for induction in [None, on(1)] {
        let decide = |statement| {
            let goal = Goal::new(conjecture("guess", statement));
            tables.decide(&Goal { induction: induction.clone(), ..goal })
        };
        let holds = decide("(a: Cost, b: Cost) { a <= join(b, join(a, b)) }");
        assert_eq!(holds, Some(finite::Decision::Holds));
        let fails = decide("(a: Cost, b: Cost) { join(a, b) == a }");
        assert!(matches!(fails, Some(finite::Decision::Fails(it)) if it[0] < it[1]));
    }
}

#[test]
fn a_changed_law_of_a_product_does_not_follow_from_its_factors() {
    let calculus = calculus("algebra Both = (Cost, Cost);");
    let law = calculus.lemma_ids().find(|&it| calculus.lemma_path(it) == "Both::join_comm");
    let mut goal = Goal::without_facts(&calculus, law.unwrap());
    let tables = finite::Finite::new(&calculus);
    assert_eq!(tables.decide(&goal), Some(finite::Decision::Holds));
    goal.sequent.conclusion = goal.sequent.conclusion.negated();
    assert!(matches!(tables.decide(&goal), Some(finite::Decision::Fails(_))));
}

#[test]
fn egg_proves_a_conjecture_from_the_facts_of_its_goal_alone() {
    let calculus = calculus("");
    let statement = "(a: Cost, b: Cost, c: Cost) { join(join(a, b), c) == join(c, join(b, a)) }";
    let mut goal = Goal { induction: on(2), ..Goal::new(conjecture("guess", statement)) };
    assert!(egraph::prove(&calculus, &goal, 1).unwrap().is_err());
    goal.facts.push(fact(conjecture("swap", "(x: Cost, y: Cost) { join(x, y) == join(y, x) }")));
    let found = egraph::prove(&calculus, &goal, 1).unwrap().ok().unwrap();
    assert_eq!(Vec::from_iter(found.leans_on), [FactId::Conjecture("swap".into())]);
}

#[test]
fn z3_takes_the_induction_of_the_goal_and_not_of_the_attribute() {
    let calculus = calculus("#[induction(n)] lemma adds(m: Nat, n: Nat) { plus(m, n) == m + n }");
    let written = Goal::without_facts(&calculus, last(&calculus));
    assert!(closed(&calculus, &written).contains(&false));
    assert_eq!(closed(&calculus, &Goal { induction: on(0), ..written }), [true, true]);
}

#[test]
fn z3_proves_a_conjecture_from_another() {
    let calculus = calculus("");
    let mut goal = Goal::new(conjecture("guess", "(m: Nat, n: Nat) { plus(m, n) == plus(n, m) }"));
    assert_eq!(closed(&calculus, &goal), [false]);
    goal.facts.push(fact(conjecture("adds", "(m: Nat, n: Nat) { plus(m, n) == m + n }")));
    assert_eq!(closed(&calculus, &goal), [true]);
}

#[test]
fn z3_has_the_hypotheses_of_the_goals_proved_together() {
    let calculus = calculus("");
    let sequent = conjecture("pings", "(n: Nat) { ping(n) == n }");
    let mut goal = Goal { induction: on(0), ..Goal::new(sequent) };
    assert_eq!(closed(&calculus, &goal), [true, false]);
    let sequent = conjecture("pongs", "(n: Nat) { pong(n) == n }");
    goal.together.push(Partner { sequent, induction: on(0) });
    assert_eq!(closed(&calculus, &goal), [true, true]);
}

#[test]
fn the_search_refutes_a_conjecture_under_any_induction() {
    let calculus = calculus("");
    let options = search::Options { seed: 0, effort: 1 };
    threads::pool(Some(1)).unwrap().install(|| {
        let program = Program::new(&calculus);
        for induction in [None, on(0)] {
            let goal = Goal::new(conjecture("guess", "(n: Nat) { odd(n) ==> n < 3 }"));
            let goal = Goal { induction, ..goal };
            let smallest = Some(vec![Value::Nat(3)]);
            assert_eq!(search::smallest(&program, &goal), smallest);
            assert_eq!(search::search(&program, &goal, options).counterexample, smallest);
        }
        let goal = Goal::new(conjecture("guess", "(flag: bool) { flag || even(4) }"));
        assert!(matches!(search::exhaust(&program, &goal, options), search::Exhaustion::Holds));
    });
}

#[test]
fn simplification_closes_only_the_cases_that_unfold_to_truth() {
    let calculus = calculus("");
    let goal = Goal::new(conjecture(
        "guess",
        "(n: Nat, cs: List<Cost>) { match cs { [] => true, _ => even(n) } }",
    ));
    assert_eq!(simplify::prove(&calculus, &goal), None);
    let proof = simplify::prove(&calculus, &Goal { induction: on(1), ..goal }).unwrap();
    assert_eq!(proof.cases(), [Proof::Simplify, Proof::Open]);
}

#[test]
fn a_closed_conjecture_gets_its_derivation_and_its_witnesses() {
    let calculus = calculus("");
    let judgment = calculus.judgment_ids().next().unwrap();
    let by_rule = |rule, premises| Proof::Rule { judgment, rule, arguments: Vec::new(), premises };
    threads::pool(Some(1)).unwrap().install(|| {
        let program = Program::new(&calculus);
        let goal = |statement| Goal::new(conjecture("guess", statement));
        let prove = |statement| witness::prove(&program, &goal(statement));
        let Some(Proof::Exists { witnesses, proof }) =
            prove("() { exists(|n: Nat| small(n) && odd(n)) }")
        else {
            panic!("no witness");
        };
        assert_eq!(program.evaluate(&witnesses[0], &[]), Ok(Value::Nat(1)));
        let derivation = by_rule(1, vec![by_rule(0, Vec::new())]);
        assert_eq!(*proof, Proof::And(vec![derivation, Proof::Compute]));

        let refutation = Box::new(Refutation::Invert);
        let absurd = Proof::Absurd { hypothesis: 1, refutation };
        assert_eq!(prove("() { small(0), cheap(Dear), --- small(7) }"), Some(absurd));
        // Nothing here shows that an infinite relation lacks a derivation.
        assert_eq!(prove("() { !small(2) }"), None);

        let false_one = goal("(n: Nat) { small(n), --- odd(n) }");
        let why = Refutation::Implies(by_rule(0, Vec::new()).into(), Refutation::Compute.into());
        assert_eq!(witness::refute(&program, &false_one, &[Value::Nat(0)]), Some(why));
    });
}
