//! Types with parameters in them, and how they are matched against types.

use crate::diagnostic::Diagnostic;
use crate::elaborate::types::{MOST_PARTS, TypeName};
use crate::elaborate::{Checker, GenericId, counted, is_unknown, unknown};
use crate::ir::{ItemId, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::scope::Namespace;
use std::rc::Rc;

/// A type in the signature of a generic item.
#[derive(Clone)]
pub enum Scheme {
    /// The type parameter with this index.
    Parameter(usize),
    Known(Type),
    Built(Former, Vec<Scheme>),
}

/// What makes a type of other types.
#[derive(Clone, Copy, PartialEq)]
pub enum Former {
    Option,
    List,
    Set,
    Map,
    Tuple,
    /// Of its parameters, then its result.
    Function,
    Generic(GenericId),
}

/// What is known so far of each type parameter.
pub type Solution = Vec<Option<Type>>;

impl Scheme {
    pub fn is_solved(&self, solution: &Solution) -> bool {
        match self {
            Scheme::Parameter(at) => solution[*at].is_some(),
            Scheme::Known(_) => true,
            Scheme::Built(_, parts) => parts.iter().all(|it| it.is_solved(solution)),
        }
    }

    /// This with `arguments` for its parameters; `None` once that has more than `budget` parts.
    fn at(&self, arguments: Option<&[Scheme]>, budget: &mut usize) -> Option<Scheme> {
        *budget = budget.checked_sub(1)?;
        match (self, arguments) {
            (Scheme::Parameter(at), Some(arguments)) => arguments[*at].at(None, budget),
            (Scheme::Built(former, parts), _) => {
                let parts = parts.iter().map(|it| it.at(arguments, budget));
                Some(Scheme::Built(*former, parts.collect::<Option<_>>()?))
            }
            _ => Some(self.clone()),
        }
    }
}

impl Checker<'_> {
    /// `written`, which is a part of the item `generic`.
    pub fn scheme(&mut self, generic: GenericId, written: &ast::Type) -> Scheme {
        self.inside(generic, None, |this| this.scheme_in(generic, written))
    }

    fn scheme_in(&mut self, generic: GenericId, written: &ast::Type) -> Scheme {
        let item = self.generic(generic);
        let (ast::Type::Named(_, parts)
        | ast::Type::Tuple(parts, _)
        | ast::Type::Function(parts, _)) = written;
        let former = match written {
            ast::Type::Tuple(..) => Some(Former::Tuple),
            ast::Type::Function(..) => Some(Former::Function),
            ast::Type::Named(name, _) => {
                if let Some(at) = item.generics.iter().position(|it| it.text == name.text) {
                    return Scheme::Parameter(at);
                }
                self.former(name, parts.len())
            }
        };
        let Some(former) = former else {
            // Only a lemma's parameter may range over a subset.
            let is_lemma = matches!(item.kind, ItemKind::Lemma(_));
            return Scheme::Known(if is_lemma { self.range(written).0 } else { self.ty(written) });
        };
        let parts: Vec<Scheme> = parts.iter().map(|it| self.scheme_in(generic, it)).collect();
        match former {
            Former::Generic(alias) if matches!(self.generic(alias).kind, ItemKind::Alias(_)) => {
                self.expand(alias, &parts, written.span())
            }
            _ => Scheme::Built(former, parts),
        }
    }

    /// What `name` makes of `count` types, if it takes that many.
    fn former(&self, name: &ast::Name, count: usize) -> Option<Former> {
        match (self.global(Namespace::Types, name).unwrap_or(&name.text), count) {
            ("Option", 1) => Some(Former::Option),
            ("List", 1) => Some(Former::List),
            ("Set", 1) => Some(Former::Set),
            ("Map", 2) => Some(Former::Map),
            _ => self
                .generic_type(name)
                .filter(|&it| self.generic(it).generics.len() == count)
                .map(Former::Generic),
        }
    }

    /// The generic type or alias called `name`.
    pub fn generic_type(&self, name: &ast::Name) -> Option<GenericId> {
        match self.type_named(name) {
            Some(&TypeName::Generic(id)) if self.type_argument(name).is_none() => Some(id),
            _ => None,
        }
    }

    /// What the generic alias stands for at `arguments`.
    fn expand(&mut self, alias: GenericId, arguments: &[Scheme], span: Span) -> Scheme {
        let item = self.generic(alias);
        let meaning = match (self.generics.aliases.get(&alias), &item.kind) {
            (Some(Some(meaning)), _) => meaning.clone(),
            (None, ItemKind::Alias(written)) => {
                self.generics.aliases.insert(alias, None);
                self.before_defining_types(|this| {
                    let meaning = Rc::new(this.scheme(alias, written));
                    this.generics.aliases.insert(alias, Some(meaning.clone()));
                    meaning
                })
            }
            _ => {
                let message = format!("`{}` is defined as itself", item.head.name.text);
                let error = Diagnostic::new(span, message);
                self.report(error.help("a type that contains itself must be an `enum`"));
                return Scheme::Known(unknown());
            }
        };
        meaning.at(Some(arguments), &mut { 2 * MOST_PARTS }).unwrap_or_else(|| {
            self.error(span, format!("this type has more than {MOST_PARTS} parts"));
            Scheme::Known(unknown())
        })
    }

    /// `name<arguments>`, where `name` is the generic type or alias `generic`.
    pub fn apply_type(
        &mut self,
        generic: GenericId,
        name: &ast::Name,
        arguments: &[ast::Type],
    ) -> Type {
        let item = self.generic(generic);
        if arguments.len() != item.generics.len() {
            let (takes, found) = (counted(item.generics.len(), "type"), arguments.len());
            let parameters: Vec<&str> = item.generics.iter().map(|it| it.text.as_str()).collect();
            let message = format!("`{}` takes {takes} in `<…>`, not {found}", name.text);
            let help = format!("it is declared as `{}<{}>`", name.text, parameters.join(", "));
            self.report(Diagnostic::new(name.span, message).help(help));
            return unknown();
        }
        let parts: Vec<Scheme> = arguments.iter().map(|it| Scheme::Known(self.ty(it))).collect();
        let scheme = match item.kind {
            ItemKind::Alias(_) => self.expand(generic, &parts, name.span),
            _ => Scheme::Built(Former::Generic(generic), parts),
        };
        self.realise(&scheme, &Vec::new(), name.span)
    }

    /// The type that `scheme` is under `solution`; the unknown type if that is not enough.
    pub fn realise(&mut self, scheme: &Scheme, solution: &Solution, span: Span) -> Type {
        let (former, parts) = match scheme {
            Scheme::Parameter(at) => return solution[*at].clone().unwrap_or_else(unknown),
            Scheme::Known(ty) => return ty.clone(),
            Scheme::Built(former, parts) => (former, parts),
        };
        let parts: Vec<Type> = parts.iter().map(|it| self.realise(it, solution, span)).collect();
        let ty = match former {
            Former::Option => parts[0].option(),
            Former::List => parts[0].list(),
            Former::Set => parts[0].set(),
            Former::Map => Type::Map(parts[0].clone().into(), parts[1].clone().into()),
            Former::Tuple => return self.tuple_type(parts, span),
            Former::Function => return self.misplaced_function_type(span),
            Former::Generic(generic) => return self.type_instance(*generic, parts, span),
        };
        self.checked_type(ty, span)
    }

    /// What `ty` is made by, and of.
    pub fn take_type_apart(&self, ty: &Type) -> Option<(Former, Vec<Type>)> {
        let former = match ty {
            _ if is_unknown(ty) => return None,
            Type::Option(_) => Former::Option,
            Type::List(_) => Former::List,
            Type::Set(_) => Former::Set,
            Type::Map(..) => Former::Map,
            Type::Tuple(_) => Former::Tuple,
            Type::Data(id) => {
                let instance = self.calculus().instance(ItemId::Data(*id))?;
                let Some(&TypeName::Generic(generic)) = self.types.get(&instance.generic) else {
                    return None;
                };
                let types = instance.types.iter().map(|(_, ty)| ty.clone());
                return Some((Former::Generic(generic), types.collect()));
            }
            _ => return None,
        };
        Some((former, ty.arguments().into_iter().cloned().collect()))
    }

    /// Whether `ty` fits `scheme`. It solves what parameters it can, whether or not it does.
    pub fn unify(&self, scheme: &Scheme, ty: &Type, solution: &mut Solution) -> bool {
        match scheme {
            _ if is_unknown(ty) => false,
            Scheme::Parameter(at) => solution[*at].get_or_insert_with(|| ty.clone()) == ty,
            Scheme::Known(known) => known == ty,
            Scheme::Built(former, parts) => {
                self.take_type_apart(ty).is_some_and(|(found, types)| {
                    let fits = |all: bool, (part, ty)| self.unify(part, ty, solution) && all;
                    (found, types.len()) == (*former, parts.len())
                        && parts.iter().zip(&types).fold(true, fits)
                })
            }
        }
    }

    /// `scheme`, of the item `generic`, between backticks.
    pub fn quoted_scheme(&self, generic: GenericId, scheme: &Scheme) -> String {
        format!("`{}`", self.scheme_name(generic, scheme))
    }

    fn scheme_name(&self, generic: GenericId, scheme: &Scheme) -> String {
        let (former, parts) = match scheme {
            Scheme::Parameter(at) => return self.generic(generic).generics[*at].text.clone(),
            Scheme::Known(ty) => return self.calculus().written_type(ty),
            Scheme::Built(former, parts) => (former, parts),
        };
        let mut parts: Vec<String> = parts.iter().map(|it| self.scheme_name(generic, it)).collect();
        let name = match former {
            Former::Option => "Option",
            Former::List => "List",
            Former::Set => "Set",
            Former::Map => "Map",
            Former::Generic(id) => &self.generic(*id).head.name.text,
            Former::Tuple => return format!("({})", parts.join(", ")),
            Former::Function => {
                let result = parts.pop().unwrap_or_default();
                return format!("fn({}) -> {result}", parts.join(", "));
            }
        };
        format!("{name}<{}>", parts.join(", "))
    }
}
