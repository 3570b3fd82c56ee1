//! The constructors of generic types, where no expected type tells the instance.

use super::scheme::{Former, Scheme};
use crate::diagnostic::Diagnostic;
use crate::elaborate::body::Body;
use crate::elaborate::construct::Found;
use crate::elaborate::{Checker, GenericId, is_unknown};
use crate::ir::{Ctor, Expr, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::scope::Namespace;
use rustc_hash::FxHashMap;

/// A generic type, and the index of one of its constructors.
type Variant = (GenericId, usize);

impl<'a> Checker<'a> {
    /// The generic types with a constructor called `name`, and its index in each.
    pub fn generic_constructors(&self, name: &ast::Name) -> Vec<Variant> {
        let is_struct = |id: GenericId| matches!(self.generic(id).kind, ItemKind::Struct(_));
        let is_seen = |id: GenericId| {
            let own = &self.generic(id).head.name.text;
            self.scope.is_none_or(|it| it.entries(Namespace::Types).any(|(_, it)| it.name == *own))
        };
        let found = self.generics.constructors.get(name.text.as_str()).into_iter().flatten();
        let variants = found.copied().filter(|&(id, _)| !is_struct(id) && is_seen(id));
        // The constructor of a struct is renamed with the struct.
        variants
            .chain(self.generic_type(name).filter(|&id| is_struct(id)).map(|id| (id, 0)))
            .collect()
    }

    /// `Tree::Leaf`, where `Tree` is `generic`.
    pub fn find_in_generic(
        &mut self,
        generic: GenericId,
        path: &ast::Path,
        expected: Option<&Type>,
    ) -> Found {
        let (name, owner) = (&path.name, &self.generic(generic).head.name.text);
        let own = self.generic_constructors(name).into_iter().find(|(it, _)| *it == generic);
        let error = match (own, expected) {
            (None, _) => {
                Diagnostic::new(name.span, format!("`{owner}` has no constructor `{}`", name.text))
            }
            (Some((id, index)), None) => return Found::Generic(id, index),
            (Some((_, index)), Some(ty @ &Type::Data(data)))
                if self.is_instance_of(ty, generic) =>
            {
                return Found::One(Ctor::Data(data, index as u32), ty.clone());
            }
            (_, Some(ty)) if is_unknown(ty) => return Found::Nothing,
            (_, Some(ty)) => self.mismatch(name.span, ty, &format!("a `{owner}`")),
        };
        self.report(error);
        Found::Nothing
    }

    pub fn several(&self, plain: &[Ctor], generic: &[Variant]) -> Found {
        let plain = plain.iter().filter_map(|ctor| match ctor {
            Ctor::Data(data, _) => Some(&self.calculus()[*data].info.name),
            _ => None,
        });
        let generic = generic.iter().map(|(id, _)| &self.generic(*id).head.name.text);
        Found::Several(plain.chain(generic).cloned().collect())
    }

    fn is_instance_of(&self, ty: &Type, generic: GenericId) -> bool {
        self.take_type_apart(ty).is_some_and(|(former, _)| former == Former::Generic(generic))
    }

    fn fields_of(&self, (generic, index): Variant) -> &'a [ast::Field] {
        match &self.generic(generic).kind {
            ItemKind::Enum(variants) => &variants[index].fields,
            ItemKind::Struct(fields) => fields,
            _ => &[],
        }
    }
}

impl Body<'_, '_> {
    /// `Name(args)`.
    pub fn apply_generic_constructor(
        &mut self,
        variant: Variant,
        name: &ast::Name,
        args: &[ast::Expr],
        span: Span,
    ) -> Option<Expr> {
        let count = self.checker.fields_of(variant).len();
        self.checker.has_arity(name, "field", count, args.len()).then_some(())?;
        let given: Vec<_> = (0..).map(Some).zip(args).collect();
        let (ctor, ty, fields) = self.infer_instance(variant, name, &given)?;
        Some(Expr::make(ctor, fields, &ty, span))
    }

    /// The constructor and the type of `Name { given, ..base }`. The parts that it checks on the
    /// way go into `checked`, by their places.
    pub fn infer_record(
        &mut self,
        variant: Variant,
        name: &ast::Name,
        (given, base): (&[(ast::Name, ast::Expr)], Option<&ast::Expr>),
        checked: &mut FxHashMap<Span, Expr>,
    ) -> Option<(Ctor, Type)> {
        let fields = self.checker.fields_of(variant);
        let index = |name: &ast::Name| {
            let is_it = |it: &ast::Field| it.name.as_ref().is_some_and(|it| it.text == name.text);
            fields.iter().position(is_it).or(name.text.parse().ok().filter(|&at| at < fields.len()))
        };
        let mut parts = Vec::from_iter(base.map(|it| (None, it)));
        for (field, value) in given {
            let Some(at) = index(field) else {
                let message = format!("`{}` has no field `{}`", name.text, field.text);
                let known = fields.iter().filter_map(|it| Some(it.name.as_ref()?.text.as_str()));
                self.fail(Diagnostic::new(field.span, message).suggest(&field.text, known));
                return None;
            };
            parts.push((Some(at), value));
        }
        let (ctor, ty, values) = self.infer_instance(variant, name, &parts)?;
        checked.extend(parts.iter().map(|(_, it)| it.span).zip(values));
        Some((ctor, ty))
    }

    /// Each of `given` is for the field with that index, or with none it is of the whole type.
    /// Gives the constructor, its type, and `given` as checked.
    fn infer_instance(
        &mut self,
        (generic, index): Variant,
        name: &ast::Name,
        given: &[(Option<usize>, &ast::Expr)],
    ) -> Option<(Ctor, Type, Vec<Expr>)> {
        let fields = self.checker.fields_of((generic, index));
        let own = (0..self.checker.generic(generic).generics.len()).map(Scheme::Parameter);
        let whole = Scheme::Built(Former::Generic(generic), own.collect());
        let mut it = self.checker.use_generic(generic, name, []);
        for &(field, written) in given {
            let scheme = field.map(|at| self.checker.scheme(generic, &fields[at].ty));
            it.push(scheme.unwrap_or_else(|| whole.clone()), written);
        }
        let (binding, values) = self.solve(it, None)?;
        let types = binding.instance.types.into_iter().map(|(_, ty)| ty).collect();
        match self.checker.type_instance(generic, types, name.span) {
            ty @ Type::Data(data) => Some((Ctor::Data(data, index as u32), ty, values)),
            _ => None,
        }
    }
}
