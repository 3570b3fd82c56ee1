//! The three ways to declare an algebra.

use super::declare::Declared;
use super::types::TypeName;
use super::{Callable, Checker, info, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{AlgebraId, Ctor, FnId, Item, Type};
use crate::lower::Finite;
use crate::syntax::ast::{self, AlgebraForm, ExprKind, ItemKind};
use crate::syntax::limits;
use crate::syntax::scope::{Namespace, resolve};

const MOST_FACTORS: usize = 8;

impl<'a> Checker<'a> {
    /// Tables first, then each product once its factors are there.
    pub(super) fn define_finite_algebras(&mut self, declared: &[Declared<'a>]) {
        let finite = |(item, id): &Declared<'a>| match (&item.kind, id) {
            (ItemKind::Algebra(it), Some(Item::Algebra(id))) => Some((*item, &it.form, *id)),
            _ => None,
        };
        let mut pending: Vec<(&ast::Item, &AlgebraForm, AlgebraId)> =
            declared.iter().filter_map(finite).collect();
        pending.retain(|(_, form, _)| !matches!(form, AlgebraForm::Functions { .. }));
        while !pending.is_empty() {
            let is_ready = |(item, form, _): &(&ast::Item, &AlgebraForm, AlgebraId)| {
                let AlgebraForm::Product { components, .. } = form else { return true };
                let scope = item.scope.as_deref();
                let mut factors =
                    components.iter().filter_map(|it| resolve(scope, Namespace::Types, &it.text));
                factors.all(|name| pending.iter().all(|(other, ..)| other.head.name.text != *name))
            };
            let ready = pending.iter().position(is_ready);
            let (item, form, id) = pending.remove(ready.unwrap_or(0));
            let name = &item.head.name;
            self.enter(item);
            let finite = match form {
                _ if ready.is_none() => {
                    self.error(
                        name.span,
                        format!("the factors of `{}` go round in a circle", name.text),
                    );
                    None
                }
                AlgebraForm::Product { components, without } => {
                    self.product(item, components, without)
                }
                _ => self.tables(name, form),
            };
            if let (Some(finite), &Type::Data(data)) = (finite, &self.calculus()[id].carrier) {
                self.lowering.define_finite(id, data, finite);
                self.algebras.insert(name.text.clone(), id);
            } else {
                self.types.insert(name.text.clone(), TypeName::Type(unknown()));
            }
        }
    }

    pub(super) fn check_element_count(&mut self, algebra: &ast::Name, elements: usize) -> bool {
        if elements == 0 {
            let error = Diagnostic::new(algebra.span, format!("`{}` has no element", algebra.text));
            self.report(error.help("list them, as in `elements Low, High;`"));
        } else if elements > limits::ELEMENTS {
            self.error(
                algebra.span,
                format!("an algebra has at most {} elements", limits::ELEMENTS),
            );
        }
        (1..=limits::ELEMENTS).contains(&elements)
    }

    fn product(
        &mut self,
        item: &ast::Item,
        names: &[ast::Name],
        without: &[ast::Expr],
    ) -> Option<Finite> {
        let name = &item.head.name;
        if !(2..=MOST_FACTORS).contains(&names.len()) {
            self.error(name.span, format!("a product has from 2 to {MOST_FACTORS} factors"));
            return None;
        }
        let factors: Vec<Option<AlgebraId>> = names.iter().map(|it| self.factor(it)).collect();
        let factors: Vec<AlgebraId> = factors.into_iter().collect::<Option<_>>()?;
        let sizes = factors.iter().map(|&it| self.lowering.declared_elements(it).len());
        if !self.check_element_count(name, sizes.fold(1, usize::saturating_mul)) {
            return None;
        }
        self.index_constructors();
        let left_out = without.iter().filter_map(|it| self.left_out(it, &factors)).collect();
        let product = self.lowering.product(&info(&item.head), factors, left_out);
        product.map_err(|what| self.error(name.span, format!("`without` leaves out {what}"))).ok()
    }

    fn factor(&mut self, name: &ast::Name) -> Option<AlgebraId> {
        let ty = self.ty(&ast::Type::Named(name.clone(), Vec::new()));
        let found = self.algebra_over(&ty);
        if found.is_none() && !is_unknown(&ty) {
            self.error(name.span, format!("`{}` is not a finite algebra", name.text));
        }
        found
    }

    fn left_out(&mut self, tuple: &ast::Expr, factors: &[AlgebraId]) -> Option<Vec<Ctor>> {
        let parts = match &tuple.kind {
            ExprKind::Tuple(parts) if parts.len() == factors.len() => parts,
            _ => {
                self.error(tuple.span, format!("expected a tuple of {} elements", factors.len()));
                return None;
            }
        };
        let element = |(part, &factor): (&ast::Expr, &AlgebraId)| {
            let ty = self.calculus()[factor].carrier.clone();
            if !matches!(part.kind, ExprKind::Path(_) | ExprKind::Tuple(_)) {
                self.error(part.span, "expected an element");
                return None;
            }
            let (_, value) = self.infer("without", part.span, false, |it| it.check(part, &ty));
            value.constant().filter(|_| value.ty == ty)
        };
        parts.iter().zip(factors).map(element).collect()
    }

    pub(super) fn define_function_algebra(&mut self, item: &'a ast::Item, id: &Item) {
        let (ItemKind::Algebra(algebra), &Item::Algebra(id)) = (&item.kind, id) else { return };
        let AlgebraForm::Functions { carrier, order, join, seq, star, .. } = &algebra.form else {
            return;
        };
        let (name, ty) = (&item.head.name, self.ty(carrier));
        if is_unknown(&ty) {
            return;
        }
        if self.algebra_over(&ty).is_some() || ty == Type::Nat {
            let error = Diagnostic::new(
                carrier.span(),
                format!("{} already has an order", self.quoted(&ty)),
            );
            return self
                .report(error.help("wrap it in a struct, so that `<=` can tell the two apart"));
        }
        let before = self.errors.len();
        let mut operation = |name: &Option<ast::Name>, arity: usize, result: &Type| {
            self.operation(name.as_ref()?, &vec![ty.clone(); arity], result)
        };
        let (order, join) = (operation(order, 2, &Type::Bool), operation(join, 2, &ty));
        let (seq, star) = (operation(seq, 2, &ty), operation(star, 1, &ty));
        let (Some(order), Some(join)) = (order, join) else {
            if self.errors.len() == before {
                let error = Diagnostic::new(
                    name.span,
                    format!("`{}` needs an `order` and a `join`", name.text),
                );
                self.report(error.help("name a function for each, as in `order below;`"));
            }
            return;
        };
        let it = &mut self.lowering.calculus[id];
        (it.carrier, it.order, it.join, it.seq, it.star) = (ty, order, join, seq, star);
        self.algebras.insert(name.text.clone(), id);
    }

    /// A unit is an expression, so it waits for every constructor and signature.
    pub(super) fn define_unit(&mut self, item: &'a ast::Item, id: &Item) {
        let (ItemKind::Algebra(algebra), &Item::Algebra(id)) = (&item.kind, id) else { return };
        let AlgebraForm::Functions { unit: Some(unit), .. } = &algebra.form else { return };
        let ty = self.calculus()[id].carrier.clone();
        let (frame, value) = self.infer("unit", unit.span, false, |it| it.check(unit, &ty));
        if !frame.variables.is_empty() {
            let error = Diagnostic::new(unit.span, "a unit binds no variable");
            return self.report(error.help("put this in a function, and call that"));
        }
        self.lowering.calculus[id].unit = Some(value);
    }

    fn operation(&mut self, name: &ast::Name, parameters: &[Type], result: &Type) -> Option<FnId> {
        if let Some(Callable::GenericFunction(_)) = self.declared_callable(name) {
            let error = Diagnostic::new(name.span, format!("`{}` is generic", name.text));
            self.report(error.help("name a function at this algebra's type, which may call it"));
            return None;
        }
        let Some(Callable::Function(id)) = self.declared_callable(name) else {
            let error = Diagnostic::new(name.span, format!("there is no function `{}`", name.text));
            self.report(error.suggest(&name.text, self.callables.keys().map(String::as_str)));
            return None;
        };
        let function = &self.calculus()[id];
        if function.parameters().iter().map(|it| &it.ty).eq(parameters)
            && function.result == *result
        {
            return Some(id);
        }
        let names: Vec<String> =
            parameters.iter().map(|it| self.calculus().type_name(it)).collect();
        let wanted = format!("fn({}) -> {}", names.join(", "), self.calculus().type_name(result));
        let error = Diagnostic::new(name.span, format!("`{}` must be a `{wanted}`", name.text));
        self.report(error.related(function.info.span, "it is declared here"));
        None
    }
}
