//! The formulas that the leaves of a proof can settle with no search.

use obligato_core::induction::Sequent;
use obligato_core::ir::{Calculus, Dependencies, Formula, FormulaKind, Variable};

/// A prover need only decide "for each" over this many lists at once.
const WIDEST_EACH: usize = 2;

/// Whether it has no judgment, and quantifies only over finite types.
pub fn is_decidable(calculus: &Calculus, variables: &[Variable], formula: &Formula) -> bool {
    let is_plain = match &formula.kind {
        FormulaKind::Judge(..) => false,
        FormulaKind::Forall(vars, _) | FormulaKind::Exists(vars, _) => {
            vars.iter().all(|it| calculus.cardinality(&variables[it.index()].ty).is_some())
        }
        FormulaKind::Each(lists, _) => lists.len() <= WIDEST_EACH,
        _ => true,
    };
    is_plain && formula.children().into_iter().all(|it| is_decidable(calculus, variables, it))
}

/// Whether evaluating functions decides a statement once its parameters have values.
pub fn is_computable(calculus: &Calculus, sequent: &Sequent) -> bool {
    sequent.formulas().all(|it| is_decidable(calculus, &sequent.variables, it))
        && !sequent.dependencies(calculus).any_abstract(calculus)
}

/// Whether every type that it depends on is finite, so that its derivations can be gone through.
pub fn is_finite(calculus: &Calculus, formula: &Formula) -> bool {
    let mut dependencies = Dependencies::default();
    dependencies.add(calculus, &[], [formula]);
    dependencies.types.iter().all(|ty| calculus.cardinality(ty).is_some())
}
