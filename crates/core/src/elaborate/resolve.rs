//! What a name stands for in the item that is being checked.
//!
//! An item written in this calculus sees all items. One that `use` copied sees only those in its
//! [`Scope`], so no item of the importing calculus can change its meaning.

use super::types::TypeName;
use super::{Callable, Checker};
use crate::ir::{AlgebraId, Ctor, DataId, DataOrigin, ItemId, Type};
use crate::source::Span;
use crate::syntax::ast;
use crate::syntax::scope::{Namespace, Scope, Target, resolve};
use rustc_hash::FxHashSet;
use std::cell::RefCell;

/// A function or a judgment with one of these names hides the built-in function.
pub(super) const BUILT_IN: [&str; 8] =
    ["defined", "subst", "subst_all", "is_free", "free", "occurs", "names", "fresh"];

/// Functions and judgments that are named like a built-in function, and that `use` copied without
/// being asked to. The importer may not know of them, so such a name has two readings.
#[derive(Default)]
pub(super) struct Shadowing {
    pub names: FxHashSet<String>,
    /// The reading that is being tried.
    pub built_in_wins: bool,
    /// The first such name that was looked up, and the place of the item.
    pub met: RefCell<Option<(ast::Name, Span)>>,
}

impl<'a> Checker<'a> {
    pub(super) fn enter(&mut self, item: &'a ast::Item) {
        self.scope = item.scope.as_deref();
        self.generics.current = self.binding_of(item);
    }

    /// This calculus's name for the item that the current item calls `name`.
    pub(super) fn global<'n>(&'n self, space: Namespace, name: &'n ast::Name) -> Option<&'n str> {
        resolve(self.scope, space, &name.text)
    }

    pub(super) fn type_named(&self, name: &ast::Name) -> Option<&TypeName<'a>> {
        self.types.get(self.global(Namespace::Types, name)?)
    }

    pub(super) fn callable(&self, name: &ast::Name) -> Option<Callable> {
        let found = self.declared_callable(name)?;
        let is_shadowing = match self.scope {
            Some(scope) => {
                scope.get(Namespace::Callables, &name.text)?.is_dependency
                    && BUILT_IN.contains(&name.text.as_str())
            }
            None => self.shadowing.names.contains(&name.text),
        };
        if is_shadowing {
            let place = match found {
                Callable::Function(id) => self.calculus()[id].info.span,
                Callable::Judgment(id) => self.calculus()[id].info.span,
                Callable::GenericFunction(id) | Callable::GenericJudgment(id) => {
                    self.generic(id).head.name.span
                }
            };
            self.shadowing.met.borrow_mut().get_or_insert_with(|| (name.clone(), place));
        }
        Some(found).filter(|_| !(is_shadowing && self.shadowing.built_in_wins))
    }

    /// As [`Self::callable`], for a place where no built-in function can stand.
    pub(super) fn declared_callable(&self, name: &ast::Name) -> Option<Callable> {
        let found = self.callables.get(self.global(Namespace::Callables, name)?).copied();
        found.filter(|_| self.function_argument(name).is_none())
    }

    /// The algebra over `ty`, whether or not the current item can see it.
    pub(super) fn algebra_over(&self, ty: &Type) -> Option<AlgebraId> {
        self.algebras.values().copied().find(|&id| self.calculus()[id].carrier == *ty)
    }

    /// Whether the current item may use the operations of an algebra.
    pub(super) fn sees_algebra(&self, id: AlgebraId) -> bool {
        let algebra = &self.calculus()[id];
        let is_it = |(_, target): (&str, &Target)| {
            target.name == algebra.info.name
                || target.is_replacement
                    && self.target_type(target).as_ref() == Some(&algebra.carrier)
        };
        self.scope.is_none_or(|scope| {
            scope.not_copied.contains(&algebra.info.span)
                || scope.entries(Namespace::Types).any(is_it)
        })
    }

    /// The constructor of `ty` called `name`.
    pub(super) fn constructor_of(&self, ty: &Type, name: &ast::Name) -> Option<Ctor> {
        match (ty, name.text.as_str()) {
            (Type::Option(_), "Some") => Some(Ctor::Some),
            (Type::Option(_), "None") => Some(Ctor::None),
            (Type::Data(data), _) => self
                .constructors_written_as(name)
                .find(|ctor| matches!(ctor, Ctor::Data(it, _) if it == data)),
            _ => None,
        }
    }

    /// The constructors that `name` may mean where no type is expected.
    pub(super) fn constructors_named(&self, name: &ast::Name) -> Vec<Ctor> {
        let mut found: Vec<Ctor> = self.constructors_written_as(name).collect();
        let is_instance = |data: DataId| self.calculus().instance(ItemId::Data(data)).is_some();
        found.retain(|it| !matches!(it, Ctor::Data(data, _) if is_instance(*data)));
        if let Some(scope) = self.scope {
            found.retain(|it| matches!(it, Ctor::Data(data, _) if self.sees(scope, *data, name)));
        }
        found
    }

    /// The constructors of any type that the current item would spell `name`. That of a struct is
    /// renamed with the struct, and that of a context with the head of its alternative.
    fn constructors_written_as<'s>(
        &'s self,
        name: &'s ast::Name,
    ) -> impl Iterator<Item = Ctor> + use<'s, 'a> {
        let all = |name: &str| self.constructors.get(name).into_iter().flatten().copied();
        let origin = |ctor: &Ctor| match ctor {
            Ctor::Data(data, _) => Some(self.calculus()[*data].origin),
            _ => None,
        };
        let new = self.global(Namespace::Types, name).filter(|new| *new != name.text);
        let renamed = new.into_iter().flat_map(all).filter(move |ctor| {
            matches!(origin(ctor), Some(DataOrigin::Struct | DataOrigin::Context(_)))
        });
        let is_other_struct =
            move |it: &Ctor| new.is_some() && origin(it) == Some(DataOrigin::Struct);
        renamed.chain(all(&name.text).filter(move |ctor| !is_other_struct(ctor)))
    }

    /// Whether an item with this `scope` can see the constructor `name` of `data`.
    fn sees(&self, scope: &Scope, data: DataId, name: &ast::Name) -> bool {
        let info = &self.calculus()[data].info;
        let has_it = |(_, target): (&str, &Target)| match target.is_replacement {
            true => {
                self.target_type(target) == Some(Type::Data(data))
                    && target.constructors.as_ref().is_none_or(|it| it.contains(&name.text))
            }
            false => target.name == info.name,
        };
        let unrenamed = scope.get(Namespace::Types, &info.name).map(|it| (info.name.as_str(), it));
        scope.not_copied.contains(&info.span)
            || unrenamed.into_iter().chain(scope.entries(Namespace::Types)).any(has_it)
    }

    fn target_type(&self, target: &Target) -> Option<Type> {
        match self.types.get(&target.name)? {
            TypeName::Type(ty) => Some(ty.clone()),
            TypeName::Context(id) => Some(Type::Data(self.calculus()[*id].data)),
            _ => None,
        }
    }
}
