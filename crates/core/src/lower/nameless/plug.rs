//! Filling the hole of a context whose constructors bind.
//!
//! Where the hole is outside a binder, the context has the binder's fields just as the term does.
//! They move across as they are, with no name to pick.

use super::rewriter::Rewriter;
use crate::ir::{Arm, Binder, ContextId, Expr, ExprKind, Pattern, Shape, has_hole};

impl Rewriter<'_> {
    /// Rewrites `body`, which has an arm for each alternative of `context`.
    pub fn plug(&mut self, context: ContextId, body: &mut Expr) {
        let shapes = self.lowering.calculus[context].alternatives.clone();
        let ExprKind::Match(subject, arms) = &mut body.kind else { return };
        for (mut arm, shape) in std::mem::take(arms).into_iter().zip(&shapes) {
            if !self.keeps_binders_whole(shape) {
                self.arm(subject, arm, arms);
                continue;
            }
            self.move_across(&mut arm);
            arms.push(arm);
        }
    }

    fn keeps_binders_whole(&self, shape: &Shape) -> bool {
        let calculus = &self.lowering.calculus;
        match shape {
            Shape::Ctor(ctor, shapes) => {
                let is_whole = |it: &Binder| {
                    shapes[it.field] == Shape::Any
                        && !it.scope.iter().any(|&at| has_hole(&shapes[at]))
                };
                calculus.alpha_binders(*ctor).all(is_whole)
                    && shapes.iter().all(|it| self.keeps_binders_whole(it))
            }
            Shape::Append(_, back) => self.keeps_binders_whole(back),
            _ => true,
        }
    }

    fn move_across(&mut self, arm: &mut Arm) {
        let Pattern::Ctor(ctor, fields) = &mut arm.pattern else { return };
        for (at, field) in std::mem::take(fields).into_iter().enumerate() {
            if let (Pattern::Bind(var), true) =
                (&field, self.lowering.calculus.is_binding_field(*ctor, at))
            {
                let variable = &mut self.frame.variables[var.index()];
                let Some(skeleton) = self.lowering.skeleton(&variable.ty) else { continue };
                variable.ty = skeleton;
            }
            fields.push(field);
        }
        self.rebuild(&mut arm.body);
    }

    fn rebuild(&self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Var(var) => expr.ty = self.frame.variables[var.index()].ty.clone(),
            ExprKind::Make(ctor, fields) => {
                let mut dropped = (0..).map(|at| self.lowering.calculus.drops_field(*ctor, at));
                fields.retain(|_| dropped.next() == Some(false));
            }
            _ => {}
        }
        expr.children_mut().into_iter().for_each(|it| self.rebuild(it));
    }
}
