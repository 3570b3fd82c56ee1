//! Which items of another calculus a `use` needs: those that it names, and their dependencies.

use super::mentions::{Mentions, constructors, is_higher_order};
use crate::syntax::Use;
use crate::syntax::ast::{AlgebraForm, Item, ItemKind, Type};
use crate::syntax::scope::{Namespace, resolve};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The items of another calculus, and the names reached among them.
pub(super) struct Selection<'a> {
    items: Vec<(&'a Item, Mentions<'a>)>,
    by_name: FxHashMap<&'a str, Vec<usize>>,
    replaced: FxHashSet<&'a str>,
    reached: FxHashSet<&'a str>,
}

/// The items that `item` may mean by `names`, as the calculus that holds `item` calls them.
pub(super) fn resolved<'a>(item: &'a Item, names: &BTreeSet<&'a str>) -> Vec<&'a str> {
    let scope = item.scope.as_deref();
    let meanings = |name: &&'a str| Namespace::ALL.map(|space| resolve(scope, space, name));
    let mut found: Vec<&str> = names.iter().flat_map(meanings).flatten().collect();
    found.dedup();
    found
}

/// The names of those of `items` that have a function as a parameter.
pub(super) fn higher_order(items: &[Item]) -> FxHashSet<&str> {
    items.iter().filter(|it| is_higher_order(it)).map(|it| it.head.name.text.as_str()).collect()
}

/// What `item` mentions, with the functions that it passes to the `higher_order` items.
pub(super) fn mentions<'a>(item: &'a Item, higher_order: &FxHashSet<&str>) -> Mentions<'a> {
    Mentions::of(item).passing(|callee| {
        let meanings = Namespace::ALL.map(|space| resolve(item.scope.as_deref(), space, callee));
        meanings.into_iter().flatten().any(|name| higher_order.contains(name))
    })
}

fn is_statement(item: &Item) -> bool {
    item.namespace() == Some(Namespace::Lemmas)
}

fn is_abstract(item: &Item) -> bool {
    matches!(
        item.kind,
        ItemKind::Abstract
            | ItemKind::Function { body: None, .. }
            | ItemKind::Judgment { rules: None, .. }
    )
}

/// The type of an algebra whose operations are functions.
fn carrier(item: &Item) -> Option<&Type> {
    let ItemKind::Algebra(algebra) = &item.kind else { return None };
    let AlgebraForm::Functions { carrier, .. } = &algebra.form else { return None };
    Some(carrier)
}

impl<'a> Selection<'a> {
    pub(super) fn new(import: &'a Use, theirs: &'a [Item]) -> Self {
        let declared = theirs.iter().filter(|item| !matches!(item.kind, ItemKind::Section));
        let higher_order = higher_order(theirs);
        let items: Vec<_> = declared.map(|item| (item, mentions(item, &higher_order))).collect();
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, (item, _)) in items.iter().enumerate() {
            by_name.entry(&item.head.name.text).or_default().push(index);
        }
        let replaced = import.with.iter().map(|(theirs, _)| theirs.text.as_str()).collect();
        let mut this = Self { items, by_name, replaced, reached: FxHashSet::default() };
        if import.everything {
            this.reach(this.names().collect());
        }
        this.reach(import.names.iter().map(|(name, _)| name.text.as_str()).collect());
        while this.reach(this.implied()) {}
        this
    }

    /// All items, chosen or not.
    pub(super) fn items(&self) -> impl Iterator<Item = &'a Item> {
        self.items.iter().map(|(item, _)| *item)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.by_name.keys().copied()
    }

    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = &(&'a Item, Mentions<'a>)> {
        self.by_name.get(name).into_iter().flatten().map(|index| &self.items[*index])
    }

    /// A lemma that only shares its name with a replaced function is not itself replaced.
    pub(super) fn is_replaced(&self, item: &Item) -> bool {
        let name = item.head.name.text.as_str();
        self.replaced.contains(name)
            && (!is_statement(item) || self.named(name).all(|(it, _)| is_statement(it)))
    }

    pub(super) fn is_reached(&self, item: &Item) -> bool {
        self.reached.contains(item.head.name.text.as_str())
    }

    /// The items to copy, in source order.
    pub(super) fn chosen(&self) -> impl Iterator<Item = &(&'a Item, Mentions<'a>)> {
        self.items.iter().filter(|(item, _)| self.is_reached(item) && !self.is_replaced(item))
    }

    /// Reaches `pending` and all that they mention. Returns whether any was new.
    fn reach(&mut self, mut pending: Vec<&'a str>) -> bool {
        let before = self.reached.len();
        while let Some(name) = pending.pop() {
            if self.reached.insert(name) {
                for (item, mentions) in self.named(name).filter(|(item, _)| !self.is_replaced(item))
                {
                    pending.extend(resolved(item, &mentions.items));
                }
            }
        }
        self.reached.len() > before
    }

    /// What the chosen items need without naming it: the type of a constructor, the algebra over
    /// a type, and what is assumed of an abstract item.
    fn implied(&self) -> Vec<&'a str> {
        let mut missing: BTreeSet<&str> =
            self.chosen().flat_map(|(_, it)| &it.constructors).copied().collect();
        for (item, _) in self.items.iter().filter(|(item, _)| self.is_reached(item)) {
            for constructor in constructors(item) {
                missing.remove(constructor);
            }
        }
        let operates = self.chosen().any(|(_, mentions)| mentions.operates);
        let states = self
            .chosen()
            .any(|(item, _)| is_statement(item) || matches!(item.kind, ItemKind::Algebra(_)));
        let is_needed = |(item, mentions): &&(&'a Item, Mentions<'a>)| match &item.kind {
            ItemKind::Assume(_) => {
                let names = resolved(item, &mentions.items);
                let mut named = names.into_iter().flat_map(|name| self.named(name));
                states && named.any(|(other, _)| is_abstract(other) && self.is_reached(other))
            }
            _ => match carrier(item) {
                Some(carrier) => operates && self.has_type(item, carrier),
                None => constructors(item).iter().any(|constructor| missing.contains(constructor)),
            },
        };
        self.items.iter().filter(is_needed).map(|(item, _)| item.head.name.text.as_str()).collect()
    }

    /// Whether the reached items can express `ty`, which is written in `item`. They need not use
    /// the same aliases for it.
    fn has_type(&self, item: &'a Item, ty: &'a Type) -> bool {
        let (mut pending, mut seen) = (vec![(item, ty)], FxHashSet::default());
        while let Some((item, ty)) = pending.pop() {
            let names = resolved(item, &Mentions::of_type(ty).items);
            let new = names.into_iter().filter(|name| seen.insert(*name));
            for (other, _) in new.flat_map(|name| self.named(name)) {
                match (&other.kind, carrier(other)) {
                    _ if self.is_reached(other) => {}
                    (ItemKind::Alias(ty), _) | (_, Some(ty)) => pending.push((other, ty)),
                    _ => return false,
                }
            }
        }
        true
    }
}
