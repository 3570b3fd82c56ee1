//! Keeps a generic lemma from depending on the names inside a type parameter.
//!
//! An abstract type has no names in it, and a type argument may have some. So `!occurs(x, value)`
//! would be proved for every type of `value`, and be false for most.

use crate::diagnostic::Diagnostic;
use crate::elaborate::Checker;
use crate::ir::{DataId, Expr, Type};
use crate::source::Span;

impl Checker<'_> {
    /// Checks a look at the names in `value`.
    pub fn refuse_names_in_parameter(&mut self, value: &Expr) {
        let error = self.names_in_parameter(&value.ty, value.span);
        self.errors.extend(error);
    }

    /// Checks an instance: `==` looks at the names in and under an `#[alpha]` binder.
    pub fn refuse_binders_over_parameters(&mut self, data: DataId) {
        let calculus = self.calculus();
        let error = calculus[data].constructors.iter().find_map(|it| {
            let binders = it.binders.iter().filter(|it| calculus.is_alpha(it.atom));
            let mut fields = binders.flat_map(|it| it.scope.iter().chain([&it.field]));
            fields.find_map(|&at| self.names_in_parameter(&it.fields[at].ty, it.info.span))
        });
        // The type stays even if the attempt at inference that made it is dropped.
        self.generics.refusal = self.generics.refusal.take().or(error);
        self.errors.extend(self.generics.refusal.clone());
    }

    /// The mistake, if `ty` holds a type parameter. Only a lemma brings those into the core.
    fn names_in_parameter(&self, ty: &Type, span: Span) -> Option<Diagnostic> {
        let parameters = &self.calculus().generics.type_parameters;
        (!parameters.is_empty() && !self.generics.has_all_templates).then_some(())?;
        let name = self.calculus().types_within(ty).into_iter().find_map(|ty| match ty {
            Type::Abstract(id) => parameters.get(&id),
            _ => None,
        })?;
        let message = format!("a generic lemma cannot depend on the names in a `{name}`");
        Some(Diagnostic::new(span, message).help(format!(
            "a `{name}` may hold names or none: state the lemma at one type, or pass a function \
             that gives the names"
        )))
    }
}
