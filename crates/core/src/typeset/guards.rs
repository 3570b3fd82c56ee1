//! The guards of a `match`, which are shown, and those of a recursive call, which are not.

use super::Typesetter;
use super::term::Term;
use crate::guards::Borrowed;
use crate::ir::{Expr, ExprKind, Prim};

impl Typesetter<'_> {
    /// The call that `expr` guards with the test of a measure. Its named arguments become aliases.
    pub(super) fn skip_measure<'e>(&mut self, expr: &'e Expr) -> Option<&'e Expr> {
        let call = self.measured_call(expr)?;
        let mut rest = expr;
        while let ExprKind::Let(var, value, body) = &rest.kind {
            self.aliases.insert(*var, self.expr_term(value));
            rest = body;
        }
        Some(call)
    }

    pub(super) fn measured_call<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        match &expr.kind {
            ExprKind::Let(_, _, body) if body.span == expr.span => self.measured_call(body),
            _ => self.calculus.guarded_call(expr),
        }
    }

    /// What the guard of `arm` says, once each literal that it tests for is an alias in the pattern.
    pub(super) fn guard_term(&mut self, arm: &Borrowed<'_>) -> Option<Term> {
        let (mut tests, mut pending) = (Vec::new(), Vec::from_iter(arm.guard));
        while let Some(test) = pending.pop() {
            match &test.kind {
                ExprKind::Prim(Prim::And, both) => pending.extend(both.iter().rev()),
                _ => tests.push(test),
            }
        }
        let mut kept = Vec::new();
        for test in tests {
            // Only a literal pattern has the variable and the literal at one place.
            if let ExprKind::Prim(Prim::Equal, sides) = &test.kind
                && let ExprKind::Var(var) = sides[0].kind
                && sides[0].span == sides[1].span
                && arm.pattern.variables().contains(&var)
            {
                self.aliases.insert(var, self.expr_term(&sides[1]));
            } else {
                kept.push(self.expr_term(test));
            }
        }
        if kept.len() < 2 { kept.pop() } else { Some(self.conjunction(kept)) }
    }
}
