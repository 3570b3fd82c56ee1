//! Measures: lists of numbers that are compared lexicographically.

use super::{Calculus, Expr, ExprKind, Prim};
use crate::source::Span;

impl Expr {
    /// `a₁ < b₁ || (a₁ == b₁ && …)`, which ends in `aₙ < bₙ`.
    pub fn precedes(smaller: Vec<Expr>, larger: Vec<Expr>, span: Span) -> Expr {
        let test = smaller.into_iter().zip(larger).rfold(None, |later, (low, high)| {
            let tie =
                later.map(|it| low.clone().test(Prim::Equal, high.clone()).test(Prim::And, it));
            Some(tie.into_iter().fold(low.test(Prim::Less, high), |it, tie| it.test(Prim::Or, tie)))
        });
        Expr { span, ..test.unwrap_or_else(|| Expr::truth(false, span)) }
    }
}

impl Calculus {
    /// The call in `expr`, if that is the test of a measure around a recursive call:
    /// `if smaller { call } else { some value }`.
    pub fn guarded_call<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        let ExprKind::If(parts) = &expr.kind else { return None };
        let [test, call, _] = &**parts;
        // No `if` that was written has its test and its branch at one place.
        let is_guard = test.span == call.span
            && matches!(call.kind, ExprKind::Call(id, _) if self[id].decreases.is_some());
        is_guard.then_some(call)
    }
}
