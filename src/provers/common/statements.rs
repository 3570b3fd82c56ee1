//! Prepares the formulas of a calculus for printing.
//!
//! A printer chooses how to state `Holds(e)` by the shape of `e`, writing `a < b` for a comparison.
//! If `e` is a variable, a case of the lemma could put a comparison there, and would then be no
//! instance of the printed lemma. So such a formula becomes `e == true` first.

use obligato_core::ir::{Calculus, Expr, ExprKind, Formula, FormulaKind};
use std::borrow::Cow;

/// The calculus, with no lemma in which a formula is a bare `bool` variable.
pub fn without_bare_variables(calculus: &Calculus) -> Cow<'_, Calculus> {
    let mut found = false;
    for formula in calculus.lemmas.iter().flat_map(|it| it.formulas()) {
        formula.walk(&mut |part| found |= bare_variable(part).is_some());
    }
    let mut calculus = Cow::Borrowed(calculus);
    if found {
        for lemma in &mut calculus.to_mut().lemmas {
            lemma.premises.iter_mut().chain([&mut lemma.conclusion]).for_each(compare_with_true);
        }
    }
    calculus
}

/// The most lists that one `for` of a rule, a predicate or a lemma walks side by side.
pub fn widest_each(calculus: &Calculus) -> usize {
    let rules = calculus.judgments.iter().flat_map(|it| it.rules().unwrap_or_default());
    let of_lemmas = calculus.lemmas.iter().flat_map(|it| it.formulas());
    let defined = calculus.judgments.iter().filter_map(|it| Some(&it.definition()?.formula));
    let mut widest = 0;
    for formula in rules.flat_map(|it| &it.premises).chain(defined).chain(of_lemmas) {
        formula.walk(&mut |part| {
            if let FormulaKind::Each(lists, _) = &part.kind {
                widest = widest.max(lists.len());
            }
        });
    }
    widest
}

fn compare_with_true(formula: &mut Formula) {
    match bare_variable(formula) {
        Some(variable) => *formula = variable.clone().equals(Expr::truth(true, formula.span)),
        None => formula.parts_mut().2.into_iter().for_each(compare_with_true),
    }
}

fn bare_variable(formula: &Formula) -> Option<&Expr> {
    match &formula.kind {
        FormulaKind::Holds(expr @ Expr { kind: ExprKind::Var(_), .. }) => Some(expr),
        _ => None,
    }
}
