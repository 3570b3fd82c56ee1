//! What the names in a copied item stand for.
//!
//! `use` copies syntax, so an item is checked among items that its author never saw. Its scope
//! keeps it hygienic: each name is looked up as in the calculus where the item was written.

use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The kinds of item whose names must differ from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Types, subsets, contexts and algebras.
    Types,
    /// Functions and judgments.
    Callables,
    /// Lemmas, examples and assumptions.
    Lemmas,
}

impl Namespace {
    /// Every namespace.
    pub const ALL: [Namespace; 3] = [Namespace::Types, Namespace::Callables, Namespace::Lemmas];
}

/// The items that a copied item can see. Any other name is built in, or is a mistake.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// For each namespace, by the name that the copied item uses. `None` hides those of `parts`.
    targets: [FxHashMap<String, Option<Target>>; 3],
    /// Of an item that has been extended: the scopes that its parts were written in. A name that is
    /// not among `targets` is looked up in these, in order.
    parts: Vec<Arc<Scope>>,
    /// The places of the types and algebras that its own `use` did not copy. Another `use` may.
    pub not_copied: FxHashSet<Span>,
    /// Whether an `as` or a `with` applied to the copy.
    pub is_renamed: bool,
}

/// The item of the importing calculus that a name stands for.
#[derive(Clone, Debug)]
pub struct Target {
    /// The name that the importing calculus gives it.
    pub name: String,
    /// Whether a `with` put it in the place of the original.
    pub is_replacement: bool,
    /// Of a replacement: the constructors that the original declares, if its syntax lists them.
    pub constructors: Option<Vec<String>>,
    /// Whether the original was [a mere dependency](super::ast::Item::is_dependency).
    pub is_dependency: bool,
}

impl Scope {
    /// The scope that sees all that any of `parts` sees.
    pub fn joining(parts: Vec<Arc<Scope>>) -> Self {
        Self {
            targets: Default::default(),
            not_copied: parts.iter().flat_map(|it| &it.not_copied).copied().collect(),
            is_renamed: parts.iter().any(|it| it.is_renamed),
            parts,
        }
    }

    /// What `name` stands for.
    pub fn get(&self, namespace: Namespace, name: &str) -> Option<&Target> {
        match self.targets[namespace as usize].get(name) {
            Some(target) => target.as_ref(),
            None => self.parts.iter().find_map(|part| part.get(namespace, name)),
        }
    }

    /// Makes `name` stand for `target`, or for no item.
    pub fn insert(&mut self, namespace: Namespace, name: &str, target: impl Into<Option<Target>>) {
        self.targets[namespace as usize].insert(name.to_owned(), target.into());
    }

    /// Each name of a namespace with its target, in no particular order.
    pub fn entries(&self, namespace: Namespace) -> impl Iterator<Item = (&str, &Target)> {
        let scopes = [self].into_iter().chain(self.parts.iter().map(Arc::as_ref));
        let entries = scopes.flat_map(move |scope| &scope.targets[namespace as usize]);
        entries.filter_map(|(name, target)| Some((name.as_str(), target.as_ref()?)))
    }
}

/// The name, in the importing calculus, of what an item with this `scope` calls `name`.
pub fn resolve<'a>(
    scope: Option<&'a Scope>,
    namespace: Namespace,
    name: &'a str,
) -> Option<&'a str> {
    match scope {
        Some(scope) => scope.get(namespace, name).map(|target| target.name.as_str()),
        None => Some(name),
    }
}
