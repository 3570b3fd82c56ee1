//! What the names in a copied item stand for.
//!
//! `use` copies syntax, so an item is checked among items that its author never saw. Its scope
//! keeps it hygienic: each name is looked up as in the calculus where the item was written.

use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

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
    /// For each namespace, by the name that the copied item uses.
    targets: [FxHashMap<String, Target>; 3],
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
    /// What `name` stands for.
    pub fn get(&self, namespace: Namespace, name: &str) -> Option<&Target> {
        self.targets[namespace as usize].get(name)
    }

    /// Makes `name` stand for `target`.
    pub fn insert(&mut self, namespace: Namespace, name: &str, target: Target) {
        self.targets[namespace as usize].insert(name.to_owned(), target);
    }

    /// Each name of a namespace with its target, in no particular order.
    pub fn entries(&self, namespace: Namespace) -> impl Iterator<Item = (&str, &Target)> {
        self.targets[namespace as usize].iter().map(|(name, target)| (name.as_str(), target))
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
