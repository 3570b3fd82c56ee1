//! Which variables of a rule's premises only a negation speaks of.

use crate::ir::{Expr, Formula, FormulaKind, VarId};
use std::collections::BTreeSet;

pub(super) fn only_negated(premises: &[Formula]) -> BTreeSet<VarId> {
    together(premises).negated
}

/// The variables of a formula, each by how it occurs.
#[derive(Default)]
struct Occurrences {
    asserted: BTreeSet<VarId>,
    /// In some alternative of the formula, these are negated and not asserted.
    negated: BTreeSet<VarId>,
}

fn occurrences(formula: &Formula) -> Occurrences {
    let all = |it: &Formula| it.free_variables().into_iter().collect();
    let negation = |it: &Formula| Occurrences { negated: all(it), ..Occurrences::default() };
    let alternatives = match &formula.kind {
        FormulaKind::Not(body) => return negation(body),
        FormulaKind::Implies(premise, then) => vec![negation(premise), occurrences(then)],
        FormulaKind::Or(sides) => sides.iter().map(occurrences).collect(),
        _ => {
            let mut found = together(formula.children());
            found.asserted.extend(formula.expressions().into_iter().flat_map(Expr::free_variables));
            return Occurrences { negated: &found.negated - &found.asserted, ..found };
        }
    };
    let found = merge(alternatives);
    Occurrences { asserted: &found.asserted - &found.negated, ..found }
}

/// The occurrences in formulas that must all hold.
fn together<'f>(formulas: impl IntoIterator<Item = &'f Formula>) -> Occurrences {
    let found = merge(formulas.into_iter().map(occurrences).collect());
    Occurrences { negated: &found.negated - &found.asserted, ..found }
}

fn merge(parts: Vec<Occurrences>) -> Occurrences {
    let mut found = Occurrences::default();
    for Occurrences { asserted, negated } in parts {
        found.asserted.extend(asserted);
        found.negated.extend(negated);
    }
    found
}
