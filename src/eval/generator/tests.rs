//! Draws are checked by the solver, which shares no decision with the generator.

use super::Generator;
use crate::eval::program::{Program, first_variables};
use crate::eval::solver::{Record, Solver};
use crate::eval::store::Metered;
use crate::eval::tests::parse_query;
use obligato_core::ir::Value;
use std::collections::BTreeSet;

const RULES: &str = "
    enum Type { Int, Bool }
    enum Term { Lit(Nat), Yes, Less(Term, Term), If(Term, Term, Term) }
    judgment typed(e: Term) -> (t: Type) {
        rule Lit { n < 5, --- typed(Lit(n)) -> Int }
        rule Yes { typed(Yes) -> Bool }
        rule Less { typed(a) -> Int, typed(b) -> Int, --- typed(Less(a, b)) -> Bool }
        rule If { typed(c) -> Bool, typed(a) -> t, typed(b) -> t, --- typed(If(c, a, b)) -> t }
    }";

/// Fifty draws of a term of type `Int`, each checked to have that type.
fn draws(seed: u64, size: i32) -> Vec<Value> {
    let (calculus, query) = parse_query(RULES, "e: Term", "typed(e) -> Int");
    let program = Program::new(&calculus);
    let over = program.signature(&query.variables, query.arity, &query.formulas);
    let generating = program.statement(&over, &query.formulas, None);
    let checking = program.compile_query(&query, first_variables(1));
    let (mut solver, mut generator) =
        (Solver::new(&program, Record::Nothing), Generator::new(&program, seed));
    let draw = |_| {
        let row =
            solver.within(50_000, |it| generator.draw_solution(it, &generating, &[0], size, None));
        let term = solver.store().child(row.unwrap().unwrap(), 0);
        assert_eq!(solver.within(50_000, |it| it.holds(&checking, &[Some(term)], 60)), Ok(true));
        solver.store().export(term, &generating.types[0])
    };
    (0..50).map(draw).collect()
}

#[test]
fn draws_vary_and_depend_only_on_the_seed() {
    assert!(BTreeSet::from_iter(draws(1, 12)).len() > 25);
    assert_eq!(draws(1, 12), draws(1, 12));
    assert_ne!(draws(1, 12), draws(2, 12));
}

#[test]
fn a_larger_size_gives_larger_terms() {
    let total = |size| draws(1, size).iter().map(Value::size).sum::<u64>();
    assert!(total(30) > 3 * total(2));
}
