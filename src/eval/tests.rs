//! Helpers for the unit tests of each folder.

use obligato_core::ir::{Calculus, Query};

pub fn parse(items: &str) -> Calculus {
    let text = format!("obligato::calculus! {{ name test; {items} }}");
    crate::sources::embedded("test.rs", &text, &[]).unwrap()
}

/// A calculus with these items, and the query whether `formula` holds for some `unknowns`.
pub fn parse_query(items: &str, unknowns: &str, formula: &str) -> (Calculus, Query) {
    let calculus = parse(&format!("{items} lemma query({unknowns}) {{ {formula} }}"));
    let lemma = &calculus[calculus.lemma_ids().last().unwrap()];
    let (variables, formulas) = (lemma.variables.clone(), vec![lemma.conclusion.clone()]);
    let query = Query { variables, arity: lemma.arity, formulas };
    (calculus, query)
}
