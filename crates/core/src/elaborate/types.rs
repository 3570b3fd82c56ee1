//! Types as written, resolved to those of the core.

use super::{Checker, GenericId, counted, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{ContextId, DataOrigin, ItemId, Shape, SubsetId, Type};
use crate::source::Span;
use crate::syntax::ast;
use crate::syntax::scope::Namespace;

/// Each with the number of types that it takes.
pub(super) const BUILT_IN: [(&str, usize); 6] =
    [("bool", 0), ("Nat", 0), ("Option", 1), ("List", 1), ("Set", 1), ("Map", 2)];

/// Aliases and `let`s can double a type at each line.
pub(super) const MOST_PARTS: usize = 1000;

/// What a name in the namespace of types stands for.
#[derive(Clone)]
pub(super) enum TypeName<'a> {
    Type(Type),
    /// An alias that has not been looked into yet.
    Alias(&'a ast::Item, &'a ast::Type),
    /// An alias that is being looked into.
    Resolving,
    Subset(SubsetId),
    Context(ContextId),
    Generic(GenericId),
}

impl<'a> Checker<'a> {
    pub(super) fn ty(&mut self, written: &ast::Type) -> Type {
        let (ty, shape) = self.range(written);
        let mut leaf = &shape;
        while let Shape::All(inner) = leaf {
            leaf = inner;
        }
        if let Shape::Subset(subset) = leaf {
            let name = &self.calculus()[*subset].info.name;
            let error =
                Diagnostic::new(written.span(), format!("`{name}` is a subset, not a type"));
            self.report(error.help(format!(
                "only a variable of a rule, a lemma or a quantifier can range over a subset; \
                 here, use its type and test with `is {name}`"
            )));
            return unknown();
        }
        ty
    }

    /// What a variable ranges over: a type, and the shape that confines it.
    pub(super) fn range(&mut self, written: &ast::Type) -> (Type, Shape) {
        let (name, arguments) = match written {
            ast::Type::Named(name, arguments) => (name, arguments),
            ast::Type::Function(_, span) => {
                return (self.misplaced_function_type(*span), Shape::Any);
            }
            ast::Type::Tuple(parts, span) => {
                let parts = parts.iter().map(|part| self.ty(part)).collect();
                return (self.tuple_type(parts, *span), Shape::Any);
            }
        };
        if let Some(ty) = self.type_argument(name) {
            if !arguments.is_empty() {
                self.error(name.span, format!("the type parameter `{}` takes no types", name.text));
            }
            return (ty, Shape::Any);
        }
        if let Some(generic) = self.generic_type(name) {
            return (self.apply_type(generic, name, arguments), Shape::Any);
        }
        let global = self.global(Namespace::Types, name).unwrap_or(&name.text);
        let built_in = BUILT_IN.iter().find(|(it, _)| *it == global);
        let meaning = if built_in.is_some() { None } else { self.type_name(name) };
        let wanted = built_in.map_or(0, |(_, count)| *count);
        if arguments.len() != wanted && (built_in.is_some() || meaning.is_some()) {
            let (takes, found) = (counted(wanted, "type"), arguments.len());
            self.error(name.span, format!("`{}` takes {takes} in `<…>`, not {found}", name.text));
            return (unknown(), Shape::Any);
        }
        let ty = match (built_in.map(|(it, _)| *it), meaning) {
            (Some("bool"), _) => Type::Bool,
            (Some("Nat"), _) => Type::Nat,
            (Some("Option"), _) => self.ty(&arguments[0]).option(),
            (Some("Set"), _) => self.ty(&arguments[0]).set(),
            (Some("Map"), _) => {
                Type::Map(self.ty(&arguments[0]).into(), self.ty(&arguments[1]).into())
            }
            (Some(_), _) => {
                let (member, each) = self.range(&arguments[0]);
                let shape = if each == Shape::Any { each } else { Shape::All(Box::new(each)) };
                return (self.checked_type(member.list(), name.span), shape);
            }
            (_, Some(TypeName::Type(ty))) => {
                let shape = self.grammar_of(&ty).unwrap_or(Shape::Any);
                return (self.checked_type(ty, name.span), shape);
            }
            (_, Some(TypeName::Subset(id))) => {
                return (self.calculus()[id].base.clone(), Shape::Subset(id));
            }
            (_, Some(TypeName::Context(id))) => {
                return (Type::Data(self.calculus()[id].data), Shape::Context(id));
            }
            _ => unknown(),
        };
        (self.checked_type(ty, name.span), Shape::Any)
    }

    /// The shape that confines a context or a list of contexts, by whatever name it goes.
    pub(super) fn grammar_of(&self, ty: &Type) -> Option<Shape> {
        match ty {
            Type::List(member) => Some(Shape::All(Box::new(self.grammar_of(member)?))),
            Type::Data(data) => match self.calculus()[*data].origin {
                DataOrigin::Context(context) => Some(Shape::Context(context)),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn tuple_type(&mut self, parts: Vec<Type>, span: Span) -> Type {
        if parts.is_empty() {
            self.error(span, "a tuple has at least two components");
        }
        self.checked_type(Type::Tuple(parts.into()), span)
    }

    /// `ty`, unless a part of it is unknown or it is too big.
    pub(super) fn checked_type(&mut self, ty: Type, span: Span) -> Type {
        let (mut pending, mut parts) = (vec![&ty], 0);
        while let Some(part) = pending.pop() {
            parts += 1;
            if parts > MOST_PARTS {
                let message = format!("this type has more than {MOST_PARTS} parts");
                self.errors.push(Diagnostic::new(span, message));
            }
            if parts > MOST_PARTS || is_unknown(part) {
                return unknown();
            }
            pending.extend(part.arguments());
            if let Type::Data(data) = part
                && let Some(instance) = self.lowering.calculus.instance(ItemId::Data(*data))
            {
                pending.extend(instance.types.iter().map(|(_, ty)| ty));
            }
        }
        ty
    }

    /// What `name` stands for, never an alias; `None` after an error.
    pub(super) fn type_name(&mut self, name: &ast::Name) -> Option<TypeName<'static>> {
        let key = self.global(Namespace::Types, name).unwrap_or(&name.text).to_owned();
        match self.type_named(name).cloned() {
            Some(TypeName::Type(ty)) => Some(TypeName::Type(ty)),
            Some(TypeName::Subset(id)) => Some(TypeName::Subset(id)),
            Some(TypeName::Context(id)) => Some(TypeName::Context(id)),
            Some(TypeName::Generic(id)) => Some(TypeName::Generic(id)),
            Some(TypeName::Alias(item, _)) => Some(TypeName::Type(self.alias(&key, item))),
            Some(TypeName::Resolving) => {
                let error = Diagnostic::new(name.span, format!("`{key}` is defined as itself"));
                self.report(error.help("a type that contains itself must be an `enum`"));
                None
            }
            None if key == "Int" => Some(TypeName::Type(self.int_type(name.span))),
            None if key == "String" => Some(TypeName::Type(self.string_type(name.span))),
            None => {
                let error = Diagnostic::new(name.span, format!("there is no type `{key}`"));
                let known = self.types.keys().map(String::as_str).chain(BUILT_IN.map(|(it, _)| it));
                let error = match key.as_str() {
                    "Vec" => error.help("a sequence is a `List`"),
                    "u8" | "u32" | "u64" | "usize" => error.help("a number is a `Nat`"),
                    "i32" | "i64" | "isize" | "Integer" => error.help("an integer is an `Int`"),
                    "str" => error.help("a text is a `String`; for names, declare `atom Name;`"),
                    _ if key.len() == 1 && super::is_capital(&key) => error.help(format!(
                        "declare a type parameter after the item's name, as in `fn first<{key}>(…)`"
                    )),
                    _ => error.suggest(&key, known),
                };
                self.errors.push(error);
                None
            }
        }
    }

    /// The type that the alias `item`, called `name`, stands for.
    pub(super) fn alias(&mut self, name: &str, item: &'a ast::Item) -> Type {
        match self.types.get(name).cloned() {
            Some(TypeName::Type(ty)) => ty,
            Some(TypeName::Alias(_, written)) => {
                self.types.insert(name.to_owned(), TypeName::Resolving);
                let outer = std::mem::replace(&mut self.scope, item.scope.as_deref());
                let instance = self.generics.current.take();
                let ty = self.before_defining_types(|this| {
                    let ty = this.ty(written);
                    this.types.insert(name.to_owned(), TypeName::Type(ty.clone()));
                    ty
                });
                (self.scope, self.generics.current) = (outer, instance);
                ty
            }
            _ => unknown(),
        }
    }

    pub(super) fn mismatch(&self, span: Span, expected: &Type, found: &str) -> Diagnostic {
        let expected = self.calculus().written_type(expected);
        Diagnostic::new(span, "mismatched types")
            .label(format!("expected `{expected}`, found {found}"))
    }

    /// A type between backticks.
    pub(super) fn quoted(&self, ty: &Type) -> String {
        format!("`{}`", self.calculus().written_type(ty))
    }
}
