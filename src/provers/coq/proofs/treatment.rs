//! Decides how each lemma comes out.

use crate::provers::coq::{LAWS, LEMMAS};
use crate::verdict::{Ledger, Status};
use obligato_core::ir::{
    Body, Calculus, Dependencies, Expr, ExprKind, Formula, FormulaKind, Lemma, LemmaId, Prim,
    Value, Variable, Wanted,
};

/// Coq's numbers are unary, so it does not compute with any that may be larger.
const LARGEST_NUMBER: u64 = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// A hypothesis.
    Assumed,
    /// True, and Coq can work that out.
    Decided,
    /// False, and Coq can work that out at the counterexample.
    Disproved,
    /// False or meant to be; its negation has a region.
    Negated,
    /// Each of its cases has a region.
    Skeleton,
}

impl Treatment {
    pub fn file(self) -> &'static str {
        if matches!(self, Treatment::Decided | Treatment::Disproved) { LAWS } else { LEMMAS }
    }
}

pub fn of_each(calculus: &Calculus, ledger: &Ledger) -> Vec<Treatment> {
    calculus.lemma_ids().map(|id| of(calculus, ledger, id)).collect()
}

fn of(calculus: &Calculus, ledger: &Ledger, id: LemmaId) -> Treatment {
    let lemma = &calculus[id];
    let status = ledger.verdict(id).map(|it| it.status);
    let is_finite = lemma.parameters().iter().all(|it| calculus.cardinality(&it.ty).is_some());
    let is_small = |values: &[Value]| values.iter().all(|it| it.size() <= LARGEST_NUMBER);
    let can_disprove =
        || counterexample(ledger, id).is_some_and(is_small) && is_computable(calculus, lemma);
    match (lemma.wanted, status) {
        (Wanted::Assumed, _) => Treatment::Assumed,
        // Its proofs stay where they are while the calculus is being mended.
        (Wanted::Tested | Wanted::Open | Wanted::ProvedIn(_), _) if !is_finite => {
            Treatment::Skeleton
        }
        _ if !lemma.together.is_empty() => Treatment::Skeleton,
        (_, Some(Status::Proved)) if is_finite && is_computable(calculus, lemma) => {
            Treatment::Decided
        }
        (_, Some(Status::Refuted)) if can_disprove() => Treatment::Disproved,
        (Wanted::Refuted, None | Some(Status::Open | Status::Tested))
        | (_, Some(Status::Refuted)) => Treatment::Negated,
        _ => Treatment::Skeleton,
    }
}

pub fn counterexample(ledger: &Ledger, id: LemmaId) -> Option<&[Value]> {
    ledger.verdict(id)?.counterexample.as_deref()
}

/// Whether `exhaust` decides the statement once its parameters have values.
fn is_computable(calculus: &Calculus, lemma: &Lemma) -> bool {
    let dependencies = Dependencies::of_lemma(calculus, lemma);
    lemma.formulas().all(|it| is_decidable(calculus, &lemma.variables, it))
        && !dependencies.any_abstract(calculus)
        && has_small_numbers(calculus, lemma, &dependencies)
}

/// Whether it has no judgment, and quantifies only over finite types.
pub fn is_decidable(calculus: &Calculus, variables: &[Variable], formula: &Formula) -> bool {
    let is_plain = match &formula.kind {
        FormulaKind::Judge(..) => false,
        FormulaKind::Forall(vars, _) | FormulaKind::Exists(vars, _) => {
            vars.iter().all(|it| calculus.cardinality(&variables[it.index()].ty).is_some())
        }
        FormulaKind::Each(lists, _) => lists.len() <= 2,
        _ => true,
    };
    is_plain && formula.children().into_iter().all(|it| is_decidable(calculus, variables, it))
}

/// Whether all that it depends on is finite, so that its derivations can be gone through.
pub fn is_easy_to_invert(calculus: &Calculus, formula: &Formula) -> bool {
    let mut dependencies = Dependencies::default();
    dependencies.add(calculus, &[], [formula]);
    dependencies.types.iter().all(|ty| calculus.cardinality(ty).is_some())
}

/// No large literal, and no product that a recursion could repeat.
pub fn has_small_numbers(calculus: &Calculus, lemma: &Lemma, dependencies: &Dependencies) -> bool {
    let mut is_small = true;
    let mut inspect = |expr: &Expr, may_repeat: bool| match expr.kind {
        ExprKind::Nat(number) => is_small &= number <= LARGEST_NUMBER,
        ExprKind::Prim(Prim::Mul, _) => is_small &= !may_repeat,
        _ => {}
    };
    lemma.formulas().for_each(|it| it.walk_expressions(&mut |expr| inspect(expr, false)));
    for function in dependencies.functions.iter().map(|id| &calculus[*id]) {
        if let Body::Expr(body) = &function.body {
            body.walk(&mut |expr| inspect(expr, !function.decreasing.is_empty()));
        }
    }
    is_small
}
