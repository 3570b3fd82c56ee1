//! Generic items, which are monomorphised: the core gets an ordinary item for each use.
//!
//! An item is generic if it has a type parameter or a parameter of function type. It stays syntax
//! until it is used. Then:
//!
//! 1. `arguments` infers the type arguments, by matching the types of the values given against the
//!    item's signature (a `scheme`), and lifts each closure out of its place.
//! 2. `instance` declares the item under a new name, unless it already has these arguments.
//! 3. Its syntax is checked like any other item's, under a [`Binding`] of its parameters. A call
//!    of a function parameter is replaced by the closure's body (`function`).
//!
//! Termination and stratification are checked afterwards, on the instances. By then no function is
//! a parameter, so none can hide a recursive call.
//!
//! The *template* of an item is its instance at abstract types and functions. It finds the item's
//! mistakes, and it is what docs show. Only the template of a lemma stays in the core (`lemma`).

mod arguments;
mod constructor;
mod function;
mod instance;
mod lemma;
mod names;
mod scheme;
mod template;
mod using;

use super::{Callable, Checker, GenericId};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Instance, ItemId, LemmaId, Type};
use crate::source::Span;
use crate::syntax::ast::{self, AttributeKind, ItemKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The instance that is being checked.
pub struct Binding {
    generic: GenericId,
    instance: Instance,
    /// The use that asked for it; `None` for a template.
    asked_at: Option<Span>,
    /// The instance in which that use stands.
    parent: Option<Rc<Binding>>,
}

/// An instance that is declared and not yet defined.
type Pending = (ItemId, Rc<Binding>);

/// The generic items of a calculus, and the instances made so far.
#[derive(Default)]
pub struct Generics<'a> {
    items: Vec<&'a ast::Item>,
    ids: FxHashMap<*const ast::Item, GenericId>,
    /// The generic types with a constructor of each name, and its index.
    constructors: FxHashMap<&'a str, Vec<(GenericId, usize)>>,
    /// What each generic alias stands for; `None` while it is being looked into.
    aliases: FxHashMap<GenericId, Option<Rc<scheme::Scheme>>>,
    pub current: Option<Rc<Binding>>,
    known: FxHashMap<(GenericId, Vec<Type>), Vec<ItemId>>,
    pending_types: Vec<Pending>,
    pending_callables: Vec<Pending>,
    pending_lemmas: Vec<Pending>,
    /// While this is not zero, the definitions of types wait: one may need an alias that is open.
    open_types: usize,
    is_defining_callables: bool,
    /// Whether the templates of all items are made, and not only what generic lemmas need.
    has_all_templates: bool,
    /// The abstract types and functions of the templates. Those of one name are shared.
    abstract_types: FxHashMap<String, Type>,
    abstract_functions: FxHashMap<(String, Vec<Type>), FnId>,
    templates: FxHashMap<GenericId, Rc<Binding>>,
    /// The generic lemmas, both ways round.
    lemmas: FxHashMap<LemmaId, GenericId>,
    lemma_ids: FxHashMap<GenericId, LemmaId>,
    /// Whether an instance of a lemma can get its attributes at once: all written lemmas have
    /// theirs, and no other instance is getting them.
    can_define_lemmas: bool,
    /// The names given to instances of types and of lemmas.
    names: FxHashSet<String>,
    /// How many instances have been defined, and the length of their text.
    defined: (usize, usize),
    /// Why no more instances are made. It is kept apart, since an attempt at inference drops its errors.
    refusal: Option<Diagnostic>,
}

/// The parameters of `item` that may be of function type.
fn parameters_of(item: &ast::Item) -> &[ast::Parameter] {
    match &item.kind {
        ItemKind::Function { parameters, .. } | ItemKind::Predicate { parameters, .. } => {
            parameters
        }
        ItemKind::Judgment { inputs, .. } => inputs,
        ItemKind::Lemma(it) | ItemKind::Example(it) | ItemKind::Assume(it) => &it.parameters,
        _ => &[],
    }
}

/// Each parameter of function type, with its position and the types in its own.
fn function_parameters(
    item: &ast::Item,
) -> impl Iterator<Item = (usize, &ast::Name, &[ast::Type])> {
    parameters_of(item).iter().enumerate().filter_map(|(at, it)| match &it.ty {
        ast::Type::Function(parts, _) => Some((at, &it.name, &parts[..])),
        _ => None,
    })
}

impl ast::Item {
    /// Whether it has a type parameter or a parameter of function type.
    pub fn is_generic(&self) -> bool {
        !self.generics.is_empty() || function_parameters(self).next().is_some()
    }
}

impl<'a> Checker<'a> {
    /// Notes a generic item. `None` if it is of a kind that cannot be generic.
    pub(super) fn declare_generic(&mut self, item: &'a ast::Item) -> Option<GenericId> {
        self.distinct("type parameter", &item.generics);
        for name in &item.generics {
            self.expect_case("a type parameter", name, true);
            if super::types::BUILT_IN.iter().any(|(it, _)| *it == name.text) {
                self.error(name.span, format!("`{}` is built in: pick another name", name.text));
            }
        }
        if let Some((what, cure)) = why_not_generic(&item.kind) {
            let error = Diagnostic::new(item.head.name.span, format!("{what} cannot be generic"));
            self.report(error.help(cure));
            return None;
        }
        let id = GenericId(self.generics.items.len());
        self.generics.items.push(item);
        self.generics.ids.insert(item, id);
        let heads = match &item.kind {
            ItemKind::Enum(variants) => variants.iter().map(|it| &it.head).collect(),
            ItemKind::Struct(_) => vec![&item.head],
            _ => Vec::new(),
        };
        for (index, head) in heads.into_iter().enumerate() {
            self.generics.constructors.entry(&head.name.text).or_default().push((id, index));
            for it in head.attributes.iter().filter(|it| matches!(it.kind, AttributeKind::Variable))
            {
                let error = Diagnostic::new(it.span, "a generic type cannot have a `#[variable]`");
                self.report(error.help("a name stands for terms of one type: drop the parameter"));
            }
        }
        Some(id)
    }

    pub(super) fn generic(&self, id: GenericId) -> &'a ast::Item {
        self.generics.items[id.0]
    }

    /// Runs `inner` as a part of a generic item, under `binding`.
    fn inside<T>(
        &mut self,
        generic: GenericId,
        binding: Option<Rc<Binding>>,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let own = self.generic(generic).scope.as_deref();
        let scope = std::mem::replace(&mut self.scope, own);
        let current = std::mem::replace(&mut self.generics.current, binding);
        let result = inner(self);
        (self.scope, self.generics.current) = (scope, current);
        result
    }

    /// The arguments of the instance that is being checked.
    pub(super) fn current_instance(&self) -> Option<&Instance> {
        self.generics.current.as_ref().map(|it| &it.instance)
    }

    /// The type that the type parameter `name` stands for here.
    pub(super) fn type_argument(&self, name: &ast::Name) -> Option<Type> {
        let found = self.current_instance()?.types.iter().find(|(it, _)| *it == name.text);
        found.map(|(_, ty)| ty.clone())
    }

    /// Whether `name` is a generic judgment or predicate.
    pub(super) fn is_generic_judgment(&self, name: &ast::Name) -> bool {
        matches!(self.callable(name), Some(Callable::GenericJudgment(_)))
    }

    /// Whether this calculus has a generic item.
    pub(super) fn has_generics(&self) -> bool {
        !self.generics.items.is_empty()
    }

    pub(super) fn has_too_many_instances(&self) -> bool {
        self.generics.refusal.is_some()
    }

    /// A mistake in a generic item is met once in each instance; the first is kept.
    pub(super) fn settle_generic_errors(&mut self) {
        if let Some(refusal) = self.generics.refusal.clone() {
            self.errors = vec![refusal];
        }
        if self.has_generics() {
            let mut places = FxHashSet::default();
            self.errors.retain(|it| places.insert(it.span));
        }
    }
}

/// What an item is called and how to do without, if it cannot be generic.
fn why_not_generic(kind: &ItemKind) -> Option<(&'static str, &'static str)> {
    const ABSTRACT: &str = "declare it over an abstract `type T;` or `fn f(x: T) -> T;`";
    match kind {
        ItemKind::Enum(_) | ItemKind::Struct(_) | ItemKind::Alias(_) | ItemKind::Lemma(_) => None,
        ItemKind::Function { body: None, .. } | ItemKind::Judgment { rules: None, .. } => {
            Some(("an item with no definition", ABSTRACT))
        }
        ItemKind::Function { .. } | ItemKind::Judgment { .. } | ItemKind::Predicate { .. } => None,
        ItemKind::Assume(_) => Some(("an assumption", ABSTRACT)),
        ItemKind::Example(_) => Some(("an example", "make it a `lemma`")),
        ItemKind::Atom | ItemKind::Abstract => {
            Some(("a type with no definition", "leave out the `<…>`"))
        }
        _ => Some(("this kind of item", "declare it over one instance, such as `Tree<Nat>`")),
    }
}
