//! An expression as a term, with a goal for each call in it.

use super::function::Site;
use super::matching::{Row, Step};
use super::primitives::LARGEST_UNARY;
use super::{Encoder, Scope, Term};
use crate::provers::twelf::names;
use obligato_core::ir::{Expr, ExprKind, FnId, FnOrigin, Prim, Type, VarId};

/// A `let` with a larger value gets a variable, so that its uses cannot multiply the text.
const LARGEST_COPIED: usize = 24;

impl Encoder<'_> {
    pub(super) fn expr(&mut self, site: &mut Site, scope: &mut Scope, expr: &Expr) -> Term {
        match &expr.kind {
            ExprKind::Var(var) => site.value(scope, *var),
            ExprKind::Nat(value) => self.number(scope, *value),
            ExprKind::Atom(text) => match expr.ty {
                Type::Atom(atom) => self.atom(atom, text),
                _ => scope.fresh(text, &expr.ty, false),
            },
            ExprKind::Make(ctor, fields) => {
                let fields = self.exprs(site, scope, fields);
                self.make(*ctor, &expr.ty, fields)
            }
            ExprKind::Call(function, arguments) => {
                let inputs = self.exprs(site, scope, arguments);
                self.call(site, scope, *function, inputs)
            }
            ExprKind::Prim(prim, arguments) => {
                if let (Prim::Add, [left, Expr { kind: ExprKind::Nat(count), .. }]) =
                    (prim, arguments.as_slice())
                    && *count <= LARGEST_UNARY
                {
                    return self.expr(site, scope, left).plus(*count);
                }
                let inputs = self.exprs(site, scope, arguments);
                let subject = arguments.first().map_or(&expr.ty, |first| &first.ty);
                self.primitive(scope, *prim, inputs, subject, &expr.ty)
            }
            ExprKind::Let(var, value, body) => {
                self.bind(site, scope, *var, value);
                self.expr(site, scope, body)
            }
            ExprKind::If(_) | ExprKind::Match(..) => {
                let rows = self.rows(site, scope, expr);
                self.choose(site, scope, rows, &expr.ty)
            }
        }
    }

    pub(super) fn exprs(&mut self, site: &mut Site, scope: &mut Scope, all: &[Expr]) -> Vec<Term> {
        all.iter().map(|expr| self.expr(site, scope, expr)).collect()
    }

    /// The value of the first row that matches, where the clause cannot be split into cases.
    pub(super) fn choose(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        rows: Vec<Row>,
        ty: &Type,
    ) -> Term {
        match self.step(site, scope, rows) {
            Step::Take(body) => self.expr(site, scope, body),
            Step::Split(_, rows) => {
                let (helper, inputs) = self.helper(site, scope, rows, ty);
                scope.compute(&helper, inputs, "Result", ty)
            }
        }
    }

    pub(super) fn bind(&mut self, site: &mut Site, scope: &mut Scope, var: VarId, value: &Expr) {
        let (known, name) = (scope.slots.len(), &site.variables[var.index()].name);
        let mut term = self.expr(site, scope, value);
        if term.size() > LARGEST_COPIED {
            term = scope.compute(&self.identity(&value.ty), vec![term], name, &value.ty);
        }
        if let Term::Var(index) = term
            && index >= known
        {
            scope.slots[index].name = names::variable(name).into();
        }
        scope.values.insert(var, term);
    }

    fn call(&mut self, site: &Site, scope: &mut Scope, id: FnId, inputs: Vec<Term>) -> Term {
        let function = &self.calculus[id];
        // Twelf sees that a field is smaller than its struct only in a pattern.
        if let (FnOrigin::Field(_, field), [whole]) = (&function.origin, inputs.as_slice()) {
            if let Term::Var(index) = *scope.head(whole)
                && site.can_split
            {
                self.split(scope, index, 0);
            }
            if let Some(part) = scope.head(whole).arguments().get(*field) {
                return part.clone();
            }
        }
        let mut words = function.info.name.split(|it: char| !it.is_alphanumeric());
        let name = match function.origin {
            FnOrigin::Operation(..) => words.next_back(),
            _ => words.next(),
        };
        let family = self.function_names[id.index()].clone();
        scope.compute(&family, inputs, name.unwrap_or_default(), &function.result)
    }
}
