//! Decides in what form each lemma is written.

use crate::proof::{self, Sequent};
use crate::verdict::{Status, Verdict};
use obligato_core::ir::{
    Body, Builtin, Calculus, Dependencies, Expr, ExprKind, FnId, FnOrigin, LemmaId, Prim, Value,
    Wanted,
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
    /// The specimen of a generic lemma, which is stated only in that lemma's refutation.
    Omitted,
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
    let is_computable = |id: LemmaId| {
        proof::is_computable(calculus, &Sequent::of_lemma(calculus, id))
            && has_small_numbers(calculus, id, largest)
    };
    let is_small = |values: &Vec<Value>| values.iter().all(|it| it.size() <= largest);
    let has_small_counterexample =
        verdict.and_then(|it| it.counterexample.as_ref()).is_some_and(is_small);
    match (lemma.wanted, verdict.map(|it| it.status)) {
        _ if calculus.is_specimen(id) => Treatment::Omitted,
        (Wanted::Assumed, _) => Treatment::Assumed,
        // Even if it is refuted for now, people's proofs keep their regions while they mend it.
        (Wanted::Tested | Wanted::Open | Wanted::ProvedIn(_), _) if !is_finite => {
            Treatment::Skeleton
        }
        _ if !lemma.together.is_empty() => Treatment::Skeleton,
        (_, Some(Status::Proved)) if is_finite && is_computable(id) => Treatment::Decided,
        (_, Some(Status::Refuted))
            if has_small_counterexample
                && is_computable(calculus.specimen(id))
                && !speaks_of_own_function(calculus, id) =>
        {
            Treatment::Disproved
        }
        (Wanted::Refuted, None | Some(Status::Open | Status::Tested))
        | (_, Some(Status::Refuted)) => Treatment::Negated,
        _ => Treatment::Skeleton,
    }
}

/// Whether a lemma depends on no literal above `largest`, and no product that a recursion repeats.
/// Integers and code points are binary, so they count only if an integer may become a `Nat`.
pub fn has_small_numbers(calculus: &Calculus, id: LemmaId, largest: u64) -> bool {
    let functions = Dependencies::of_lemma(calculus, &calculus[id]).functions;
    let converts = |id: &FnId| matches!(calculus[*id].origin, FnOrigin::Builtin(Builtin::IntToNat));
    let converts = functions.iter().any(converts);
    let mut pending: Vec<(&Expr, bool)> = Vec::new();
    for formula in calculus[id].formulas() {
        formula.walk(&mut |it| pending.extend(it.expressions().into_iter().map(|it| (it, false))));
    }
    for function in functions.iter().map(|id| &calculus[*id]) {
        if let Body::Expr(body) = &function.body {
            pending.push((body, !function.decreasing.is_empty() || !function.measure.is_empty()));
        }
    }
    while let Some((expr, may_repeat)) = pending.pop() {
        match expr.kind {
            ExprKind::Nat(number) if number > largest => return false,
            ExprKind::Prim(Prim::Mul, _) if may_repeat => return false,
            _ if !converts && calculus.int_literal(expr).is_some() => {}
            _ if calculus.string_literal(expr).is_some() => {}
            _ => pending.extend(expr.children().into_iter().map(|it| (it, may_repeat))),
        }
    }
    true
}

/// Whether a lemma says that a measure decreases, and speaks of the function itself. If it is false,
/// the function has no meaning, and a prover's value for it need not be the evaluator's.
fn speaks_of_own_function(calculus: &Calculus, id: LemmaId) -> bool {
    let functions = Dependencies::of_lemma(calculus, &calculus[id]).functions;
    functions.iter().any(|it| calculus[*it].decreases == Some(id))
}
