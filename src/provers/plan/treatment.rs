//! Decides in what form each lemma is written.

use crate::proof::{self, Sequent};
use crate::verdict::{Status, Verdict};
use obligato_core::ir::{
    Body, Calculus, Dependencies, Expr, ExprKind, LemmaId, Prim, Value, Wanted,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// A hypothesis of the other lemmas.
    Assumed,
    /// True, and the prover can compute that.
    Decided,
    /// False, and the prover can compute that at the counterexample.
    Disproved,
    /// False or meant to be; its negation has a region.
    Negated,
    /// Each of its cases has a region.
    Skeleton,
}

impl Treatment {
    pub fn is_computed(self) -> bool {
        matches!(self, Treatment::Decided | Treatment::Disproved)
    }

    pub fn has_regions(self) -> bool {
        matches!(self, Treatment::Negated | Treatment::Skeleton)
    }

    /// Whether what is stated is the lemma's negation.
    pub fn is_negated(self) -> bool {
        matches!(self, Treatment::Disproved | Treatment::Negated)
    }
}

/// For a prover that computes with numbers up to `largest`.
pub fn of(calculus: &Calculus, id: LemmaId, verdict: Option<&Verdict>, largest: u64) -> Treatment {
    let lemma = &calculus[id];
    let is_finite = lemma.parameters().iter().all(|it| calculus.cardinality(&it.ty).is_some());
    let is_computable = || {
        proof::is_computable(calculus, &Sequent::of_lemma(calculus, id))
            && has_small_numbers(calculus, id, largest)
    };
    let is_small = |values: &Vec<Value>| values.iter().all(|it| it.size() <= largest);
    let has_small_counterexample =
        verdict.and_then(|it| it.counterexample.as_ref()).is_some_and(is_small);
    match (lemma.wanted, verdict.map(|it| it.status)) {
        (Wanted::Assumed, _) => Treatment::Assumed,
        // Even if it is refuted for now, people's proofs keep their regions while they mend it.
        (Wanted::Tested | Wanted::Open | Wanted::ProvedIn(_), _) if !is_finite => {
            Treatment::Skeleton
        }
        _ if !lemma.together.is_empty() => Treatment::Skeleton,
        (_, Some(Status::Proved)) if is_finite && is_computable() => Treatment::Decided,
        (_, Some(Status::Refuted)) if has_small_counterexample && is_computable() => {
            Treatment::Disproved
        }
        (Wanted::Refuted, None | Some(Status::Open | Status::Tested))
        | (_, Some(Status::Refuted)) => Treatment::Negated,
        _ => Treatment::Skeleton,
    }
}

/// Whether a lemma depends on no literal above `largest`, and no product that a recursion repeats.
pub fn has_small_numbers(calculus: &Calculus, id: LemmaId, largest: u64) -> bool {
    let (lemma, mut is_small) = (&calculus[id], true);
    let mut inspect = |expr: &Expr, may_repeat: bool| match expr.kind {
        ExprKind::Nat(number) => is_small &= number <= largest,
        ExprKind::Prim(Prim::Mul, _) => is_small &= !may_repeat,
        _ => {}
    };
    lemma.formulas().for_each(|it| it.walk_expressions(&mut |expr| inspect(expr, false)));
    for function in Dependencies::of_lemma(calculus, lemma).functions {
        if let Body::Expr(body) = &calculus[function].body {
            body.walk(&mut |expr| inspect(expr, !calculus[function].decreasing.is_empty()));
        }
    }
    is_small
}
