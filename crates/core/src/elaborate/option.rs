//! `map`, `and_then` and `?` on options, each of which becomes a `match`.
//!
//! `e?` is first checked as `match e { Some(x) => x }`, which lacks an arm. At the end of the
//! function or the closure, each such *exit* is moved out to the nearest place whose value is the
//! result, and gets the arm `None => None`. A branch on the way is wrapped in `Some`, so that the
//! branching as a whole can be moved out as one exit.

use super::body::{Body, error_expr};
use super::is_unknown;
use crate::diagnostic::Diagnostic;
use crate::ir::{Ctor, Expr, ExprKind, Frame, Pattern, Prim, Type, VarId};
use crate::source::Span;
use crate::syntax::ast;

/// `match option { Some(var) => then, None => None }`.
fn and_then(option: Expr, var: VarId, then: Expr) -> Expr {
    let none = Expr::make(Ctor::None, Vec::new(), &then.ty, then.span);
    let arms = [(Pattern::flat(Ctor::Some, &[var]), then), (Pattern::flat(Ctor::None, &[]), none)];
    option.matching(arms.into())
}

fn is_exit(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Match(_, arms)
        if arms.len() == 1 && matches!(arms[0].pattern, Pattern::Ctor(Ctor::Some, _)))
}

fn has_exit(expr: &Expr) -> bool {
    is_exit(expr) || expr.children().into_iter().any(has_exit)
}

/// Whether the children of `expr` are one that is always evaluated, then those that give its value.
fn branches(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::If(_) | ExprKind::Let(..) | ExprKind::Match(..)) && !is_exit(expr)
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, error_expr(expr.span))
}

/// `result`, an option, with no exit left in it.
fn propagate(frame: &mut Frame, mut result: Expr) -> Expr {
    let mut exits = Vec::new();
    if branches(&result) {
        let mut children = result.children_mut();
        hoist(frame, children.remove(0), &mut exits);
        children.into_iter().for_each(|it| *it = propagate(frame, take(it)));
    } else {
        hoist(frame, &mut result, &mut exits);
    }
    // `let x = e?;` needs no second variable.
    if let (ExprKind::Let(var, value, body), Some((last, _))) = (&mut result.kind, exits.last_mut())
        && value.kind == ExprKind::Var(*last)
    {
        *last = *var;
        result = take(body);
    }
    exits.into_iter().rfold(result, |then, (var, option)| and_then(option, var, then))
}

/// Puts a variable for each exit in `expr`, and adds it to `exits` with its option.
fn hoist(frame: &mut Frame, expr: &mut Expr, exits: &mut Vec<(VarId, Expr)>) {
    if let ExprKind::Prim(prim @ (Prim::And | Prim::Or), sides) = &mut expr.kind
        && has_exit(&sides[1])
    {
        let (left, right) = (take(&mut sides[0]), take(&mut sides[1]));
        let settled = Expr::truth(*prim == Prim::Or, left.span);
        *expr = match prim {
            Prim::And => left.choose(right, settled),
            _ => left.choose(settled, right),
        };
    }
    let (ty, span) = (expr.ty.clone(), expr.span);
    let option = if is_exit(expr) {
        let mut option = take(expr.children_mut().remove(0));
        hoist(frame, &mut option, exits);
        option
    } else if branches(expr) && expr.children().into_iter().skip(1).any(has_exit) {
        let mut option = take(expr);
        wrap_results(&mut option);
        propagate(frame, option)
    } else {
        return expr.children_mut().into_iter().for_each(|it| hoist(frame, it, exits));
    };
    let var = frame.declare_unique("found", &ty);
    *expr = Expr { span, ..frame.var(var) };
    exits.push((var, option));
}

/// Makes `expr` give `Some` of its value.
fn wrap_results(expr: &mut Expr) {
    if branches(expr) {
        expr.ty = expr.ty.option();
        expr.children_mut().into_iter().skip(1).for_each(wrap_results);
    } else {
        *expr = take(expr).some();
    }
}

impl Body<'_, '_> {
    /// The body of a function or a closure, in which `?` may stand.
    pub(super) fn returning(&mut self, written: &ast::Expr, expected: Option<&Type>) -> Expr {
        let (outer, mark) = (self.exits.replace(Vec::new()), self.mark());
        let result = self.expr(written, expected);
        let exits = std::mem::replace(&mut self.exits, outer).unwrap_or_default();
        match (exits.first(), &result.ty) {
            (None, _) => result,
            _ if is_unknown(&result.ty) || !self.is_clean_since(&mark) => result,
            (_, Type::Option(_)) => propagate(&mut self.frame, result),
            (Some(&first), ty) => {
                let label = format!("the function or closure gives a {}", self.checker.quoted(ty));
                self.misplaced_exit(first, &label)
            }
        }
    }

    fn misplaced_exit(&mut self, span: Span, label: &str) -> Expr {
        let error =
            Diagnostic::new(span, "`?` needs a function or a closure that gives an `Option`");
        self.fail(error.label(label).help("use `match`, `unwrap_or`, or `e == Some(x)` in a rule"))
    }

    /// `inner?`.
    pub(super) fn unwrap_or_return(
        &mut self,
        inner: &ast::Expr,
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        let Some(exits) = &mut self.exits else {
            return self.misplaced_exit(span, "this stands in neither");
        };
        exits.push(span);
        let option =
            self.try_infer(inner.span, |this| this.expr(inner, None)).unwrap_or_else(|| {
                self.expr(inner, expected.filter(|it| !is_unknown(it)).map(Type::option).as_ref())
            });
        match option.ty.clone() {
            Type::Option(ty) => {
                let (var, found) = self.frame.bind("inner", &ty);
                option.matching(vec![(Pattern::flat(Ctor::Some, &[var]), found)])
            }
            ty if is_unknown(&ty) => option,
            ty => {
                let message = format!("`?` takes an `Option`, not a {}", self.checker.quoted(&ty));
                self.fail(Diagnostic::new(inner.span, message))
            }
        }
    }

    /// `option.map(closure)`, or `option.and_then(closure)`.
    pub(super) fn through_option(
        &mut self,
        option: Expr,
        is_map: bool,
        closure: &ast::Expr,
        expected: Option<&Type>,
    ) -> Option<Expr> {
        let result = match expected {
            Some(Type::Option(inner)) if is_map => Some(&**inner),
            _ => expected.filter(|it| matches!(it, Type::Option(_))),
        };
        let member = option.ty.arguments().pop()?.clone();
        let (vars, body) = self.closure(closure, &[member], result)?;
        if !is_map && !matches!(body.ty, Type::Option(_)) {
            let error = Diagnostic::new(body.span, "the closure of `and_then` gives an `Option`");
            return Some(self.fail(error.help("for any other result, use `map`")));
        }
        Some(and_then(option, *vars.last()?, if is_map { body.some() } else { body }))
    }
}
