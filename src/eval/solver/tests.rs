//! The solver, with no generator: each of its mechanisms on rules that need it.

use super::{Branching, CallSite, Naming, Policy, Record, Solver, Source, Strategy, Systematic};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Goal, Known, Program, RuleCode, Statement};
use crate::eval::store::{Metered, Store, Term, Terms};
use crate::eval::tests::parse_query;
use obligato_core::ir::{AtomId, Type, Value};

const STEPS: u64 = 200_000;
const RULES: &str = "
    atom Name;
    enum Node { A, B, C, D }
    judgment edge(from: Node) -> (to: Node) {
        rule Ab { edge(A) -> B } rule Bc { edge(B) -> C } rule Cb { edge(C) -> B }
    }
    judgment path(from: Node) -> (to: Node) {
        rule Trans { path(x) -> y, path(y) -> z, --- path(x) -> z }
        rule Edge { edge(x) -> y, --- path(x) -> y }
    }
    judgment digit(n: Nat) { rule One { digit(1) } rule Two { digit(2) } rule Three { digit(3) } }
    judgment climbs(n: Nat) {
        rule On { climbs(n + 1), --- climbs(n) }
        rule Top { climbs(20) }
    }
    judgment pick(x: Name) -> (y: Name) { rule Pick { fresh(y), --- pick(x) -> y } }
    fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }";

fn ask<T>(
    unknowns: &str,
    formula: &str,
    work: impl for<'p> FnOnce(&mut Solver<'p>, &'p Statement) -> Run<T>,
) -> Run<T> {
    let (calculus, query) = parse_query(RULES, unknowns, formula);
    let program = Program::new(&calculus);
    let statement = program.compile_query(&query, Known::new());
    Solver::new(&program, Record::Nothing).within(STEPS, |solver| work(solver, &statement))
}

fn holds(unknowns: &str, formula: &str) -> Run<bool> {
    ask(unknowns, formula, |solver, statement| solver.holds(statement, &[], 60))
}

/// The number that the first unknown is in each solution, in the order in which they are found.
fn numbers(strategy: &mut impl Strategy, unknowns: &str, formula: &str) -> Vec<u64> {
    let mut found = Vec::new();
    let outcome = ask(unknowns, formula, |solver, statement| {
        solver.scoped((Naming::Exact, 20, Source::Literals(&statement.literals)), |solver| {
            let row = solver.start(statement, &[], Policy::All);
            solver.run(strategy, &mut |solver| {
                let store = solver.store_mut();
                let value = store.ground(store.child(row, 0))?;
                if let Value::Nat(number) = store.export(value, &Type::Nat) {
                    found.push(number);
                }
                Ok(false)
            })
        })
    });
    assert_eq!(outcome, Ok((false, None)), "the search is complete");
    found
}

#[test]
fn backtracking_tries_rules_and_sides_in_order() {
    assert_eq!(numbers(&mut Systematic, "n: Nat", "digit(n) && n != 2 || n == 9"), [1, 3, 9]);
}

#[test]
fn narrowing_runs_a_function_backwards_and_can_say_no() {
    assert_eq!(numbers(&mut Systematic, "n: Nat", "double(n) == 14"), [7]);
    assert_eq!(holds("n: Nat", "double(n) == 15"), Ok(false));
}

#[test]
fn tabling_ends_left_recursion_round_a_cycle() {
    assert_eq!(holds("", "path(A) -> C && path(B) -> B"), Ok(true));
    assert_eq!(holds("", "path(A) -> A || path(A) -> D"), Ok(false));
}

#[test]
fn deepening_finds_a_derivation_behind_an_endless_branch() {
    assert_eq!(holds("", "climbs(0)"), Ok(true));
}

#[test]
fn a_search_that_is_cut_off_never_says_no_not_even_under_a_negation() {
    assert_eq!(holds("", "climbs(21)"), Err(Limit::Depth));
    assert_eq!(holds("", "!climbs(21)"), Err(Limit::Depth));
}

#[test]
fn a_negation_waits_for_its_values() {
    assert_eq!(numbers(&mut Systematic, "n: Nat", "!digit(n) && n < 5"), [0, 4]);
}

#[test]
fn a_list_is_taken_apart_in_every_way() {
    let unknowns = "n: Nat, front: List<Nat>, back: List<Nat>";
    assert_eq!(numbers(&mut Systematic, unknowns, "[4, 5, 6] == [..front, n, ..back]"), [4, 5, 6]);
}

#[test]
fn a_closure_visits_each_state_once() {
    assert_eq!(holds("x: Node", "edge*(A) -> x && x == C"), Ok(true));
    assert_eq!(holds("x: Node", "edge*(B) -> x && (x == A || x == D)"), Ok(false));
}

#[test]
fn an_invented_name_may_be_any_name_that_is_not_ruled_out() {
    assert_eq!(holds("y: Name", r#"pick(Name("p")) -> y && y == Name("q")"#), Ok(true));
    assert_eq!(holds("y: Name", r#"pick(Name("p")) -> y && y == Name("p")"#), Ok(false));
}

/// Tries rules last to first, and is otherwise [`Systematic`]. It holds how many it has tried.
struct LastRuleFirst(usize);

impl Strategy for LastRuleFirst {
    const IS_COMPLETE: bool = true;
    const ANSWER_DEPTH: i32 = Systematic::ANSWER_DEPTH;
    const NUMBER_CASES: usize = Systematic::NUMBER_CASES;

    fn resolve<'p>(&mut self, solver: &mut Solver<'p>, site: CallSite<'p>) -> Run<bool> {
        Ok(solver.resolve_by_rules(self, site.call, site.args, site.depth, None))
    }

    fn order(&mut self, _: &Store, branching: Branching, _: usize) -> Option<u32> {
        matches!(branching, Branching::Rules { .. }).then_some(0)
    }

    fn next(&mut self, _: &Store, _: u32, count: usize) -> Option<usize> {
        self.0 += 1;
        count.checked_sub(self.0)
    }

    fn premises<'p>(&mut self, rule: &'p RuleCode) -> [&'p [Goal]; 3] {
        Systematic.premises(rule)
    }

    fn variable_depth(&self, depth: i32) -> i32 {
        Systematic.variable_depth(depth)
    }

    fn may_grow(&self, depth: i32, bound: i32) -> bool {
        Systematic.may_grow(depth, bound)
    }

    fn fields<'p>(&mut self, store: &mut Store<'p>, types: &[&'p Type], depth: i32) -> Terms {
        Systematic.fields(store, types, depth)
    }

    fn most_entries(&self, depth: i32, bound: i32) -> usize {
        Systematic.most_entries(depth, bound)
    }

    fn entry_depth(&mut self, depth: i32, entries: usize) -> i32 {
        Systematic.entry_depth(depth, entries)
    }

    fn number(&mut self, solver: &mut Solver, case: usize, depth: i32) -> Option<Term> {
        Systematic.number(solver, case, depth)
    }

    fn names(&mut self, solver: &mut Solver, atom: AtomId, fresh: bool) -> Run<Terms> {
        Systematic.names(solver, atom, fresh)
    }
}

#[test]
fn a_strategy_decides_the_order_of_the_same_solutions() {
    assert_eq!(numbers(&mut LastRuleFirst(0), "n: Nat", "digit(n) && n != 2"), [3, 1]);
}

/// Each call waits for the result of the one inside it.
#[test]
fn following_a_chain_of_suspensions_costs_steps() {
    let steps = |length: usize| {
        let chain = (0..length).fold("b".to_owned(), |inner, _| format!("flip({inner})"));
        let items = "enum Side { L, R } fn flip(s: Side) -> Side { match s { L => R, R => L } }";
        let (calculus, query) = parse_query(items, "b: Side", &format!("{chain} != {chain}"));
        let program = Program::new(&calculus);
        let statement = program.compile_query(&query, Known::new());
        let mut solver = Solver::new(&program, Record::Nothing);
        assert_eq!(solver.within(STEPS, |it| it.holds(&statement, &[], 6)), Ok(false));
        solver.store().steps()
    };
    // Running the chain takes steps in line with its length, and following it from each link more.
    let (short, long) = (steps(10), steps(40));
    assert!(long > 5 * short, "{short} and {long}");
}
