//! Predicates: formulas that are defined by recursion on a parameter.

use super::Checker;
use crate::ir::JudgmentId;
use crate::syntax::ast;

impl Checker<'_> {
    pub(super) fn define_predicate(&mut self, _id: JudgmentId, body: &ast::Expr) {
        self.error(body.span, "SKELETON: predicate");
    }
}
