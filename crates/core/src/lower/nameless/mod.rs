//! Binders up to renaming, as de Bruijn terms.

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::ir::{AtomId, Expr, Query, Type};

// SKELETON
impl Lowering {
    pub fn make_nameless(&mut self, _query: &mut Query) -> Vec<Diagnostic> {
        let atoms = self.calculus.alpha.iter();
        atoms.map(|&it| Diagnostic::new(self.calculus[it].span, "SKELETON: alpha")).collect()
    }

    pub(super) fn free_alpha_names(&mut self, value: Expr, atom: AtomId) -> Expr {
        Expr::nil(&Type::Atom(atom), value.span)
    }

    pub(super) fn substitute_alpha(&mut self, value: Expr, _atom: AtomId, _list: Expr) -> Expr {
        value
    }
}
