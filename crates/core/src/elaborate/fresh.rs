//! `fresh(a, b)` as a value: a name that is in none of its arguments.

use super::body::{Body, error_expr};
use super::is_unknown;
use crate::ir::{AtomId, Expr, ExprKind, Prim, Type};
use crate::source::Span;
use crate::syntax::ast;

impl Body<'_, '_> {
    pub(super) fn fresh_name(
        &mut self,
        args: &[ast::Expr],
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        if expected == Some(&Type::Bool) {
            return self.not_a_value(span);
        }
        let values: Vec<Expr> = args.iter().map(|it| self.expr(it, None)).collect();
        if values.iter().any(|it| is_unknown(&it.ty)) {
            return error_expr(span);
        }
        let lowering = &self.checker.lowering;
        let atoms = || lowering.calculus.atom_ids().map(Type::Atom);
        let held: Vec<Type> = atoms()
            .filter(|atom| values.iter().any(|it| lowering.can_hold(&it.ty, atom)))
            .collect();
        let Some(ty) = expected.or(held.first().filter(|_| held.len() == 1)).cloned() else {
            let help = "give it a type, as in `let x: Name = fresh(…);`";
            return self.cannot_infer(span, None, "this name", help);
        };
        let Some(atom) = self.atom_of(&ty, span) else { return error_expr(span) };
        let stem = Expr { kind: ExprKind::Atom("x".to_owned()), ty: ty.clone(), span };
        Expr::prim(Prim::Rename, vec![stem, self.names_in(values, atom, span)], &ty, span)
    }

    /// The list of every `atom` in `values`.
    pub(super) fn names_in(&mut self, values: Vec<Expr>, atom: AtomId, span: Span) -> Expr {
        values.iter().for_each(|it| self.checker.refuse_names_in_parameter(it));
        let lowering = &mut self.checker.lowering;
        let lists = values.into_iter().map(|value| lowering.names(value, atom, false)).collect();
        lowering.concat(lists, Expr::nil(&Type::Atom(atom), span))
    }
}
