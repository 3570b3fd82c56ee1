//! `use`: which items of another calculus are copied, and under what names.

use super::mentions::{Mentions, constructors};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Use;
use crate::syntax::ast::{AlgebraForm, Item, ItemKind, Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

type Renames = BTreeMap<String, String>;

/// What a calculus has copied so far: by an item's place and its new name, the new names of all
/// that it mentions, and the `use` that copied it.
#[derive(Default)]
pub(super) struct Copies(FxHashMap<(Span, String), (Vec<String>, Span)>);

/// The items of `theirs` that `import` asks for, less those among the earlier `copies`.
pub(super) fn items(
    import: &Use,
    theirs: &[Item],
    copies: &mut Copies,
) -> Result<Vec<Item>, Vec<Diagnostic>> {
    let mut selection = Selection::new(import, theirs);
    let renames = selection.renames(import)?;
    if import.everything {
        selection.reach(selection.by_name.keys().copied().collect());
    }
    selection.reach(import.names.iter().map(|(name, _)| name.text.as_str()).collect());
    while selection.reach(selection.implied()) {}

    let mut composed: FxHashMap<&Renames, Arc<Renames>> = FxHashMap::default();
    let (mut copied, mut errors) = (Vec::new(), Vec::new());
    for (item, mentions) in selection.chosen() {
        let mut copy = Item::clone(item);
        copy.head.name.text = renamed(&renames, &item.head.name.text).to_owned();
        copy.renames = composed
            .entry(&item.renames)
            .or_insert_with(|| compose(&item.renames, &renames))
            .clone();
        let meaning: Vec<String> =
            mentions.items.iter().map(|name| renamed(&copy.renames, name).to_owned()).collect();
        let Name { text, span } = copy.head.name.clone();
        match copies.0.get(&(span, text.clone())) {
            Some((earlier, _)) if *earlier == meaning => {}
            Some((_, earlier)) => errors.push(
                Diagnostic::new(
                    import.from.span,
                    format!("this copies `{text}` again, with another meaning"),
                )
                .related(*earlier, "first copied here")
                .help(format!("give one copy another name: `{text} as …`")),
            ),
            None => {
                copies.0.insert((span, text), (meaning, import.from.span));
                copied.push(copy);
            }
        }
    }
    if errors.is_empty() { Ok(copied) } else { Err(errors) }
}

fn renamed<'a>(renames: &'a Renames, name: &'a str) -> &'a str {
    renames.get(name).map_or(name, String::as_str)
}

fn compose(first: &Renames, second: &Renames) -> Arc<Renames> {
    let mut both = second.clone();
    both.extend(
        first.iter().map(|(old, between)| (old.clone(), renamed(second, between).to_owned())),
    );
    Arc::new(both)
}

fn is_statement(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Lemma(_) | ItemKind::Example(_) | ItemKind::Assume(_))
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

/// The items of another calculus, and the names reached among them.
struct Selection<'a> {
    items: Vec<(&'a Item, Mentions<'a>)>,
    by_name: FxHashMap<&'a str, Vec<usize>>,
    replaced: FxHashSet<&'a str>,
    reached: FxHashSet<&'a str>,
}

impl<'a> Selection<'a> {
    fn new(import: &'a Use, theirs: &'a [Item]) -> Self {
        let declared = theirs.iter().filter(|item| !matches!(item.kind, ItemKind::Section));
        let items: Vec<_> = declared.map(|item| (item, Mentions::of(item))).collect();
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, (item, _)) in items.iter().enumerate() {
            by_name.entry(&item.head.name.text).or_default().push(index);
        }
        let replaced = import.with.iter().map(|(theirs, _)| theirs.text.as_str()).collect();
        Self { items, by_name, replaced, reached: FxHashSet::default() }
    }

    /// What `as` and `with` say, once each name on their left is known to be an item's.
    fn renames(&self, import: &Use) -> Result<Renames, Vec<Diagnostic>> {
        let chosen = import.names.iter().map(|(theirs, ours)| (theirs, ours.as_ref()));
        let (mut renames, mut errors) = (Renames::new(), Vec::new());
        let is_capital = |name: &str| name.starts_with(char::is_uppercase) || name == "bool";
        for (Name { text, span }, ours) in
            chosen.chain(import.with.iter().map(|(theirs, ours)| (theirs, Some(ours))))
        {
            if !self.by_name.contains_key(text.as_str()) {
                let error =
                    Diagnostic::new(*span, format!("`{}` has no item `{text}`", import.from.text));
                errors.push(error.suggest(text, self.by_name.keys().copied()));
            } else if let Some(ours) = ours {
                if is_capital(text) != is_capital(&ours.text) {
                    let message = format!(
                        "`{}` cannot stand for `{text}`: only one is the name of a type",
                        ours.text
                    );
                    errors.push(Diagnostic::new(ours.span, message));
                } else if renames.insert(text.clone(), ours.text.clone()).is_some() {
                    errors.push(Diagnostic::new(*span, format!("`{text}` already has a new name")));
                }
            }
        }
        if errors.is_empty() { Ok(renames) } else { Err(errors) }
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &(&'a Item, Mentions<'a>)> {
        self.by_name.get(name).into_iter().flatten().map(|index| &self.items[*index])
    }

    /// A lemma that only shares its name with a replaced function is not itself replaced.
    fn is_replaced(&self, item: &Item) -> bool {
        let name = item.head.name.text.as_str();
        self.replaced.contains(name)
            && (!is_statement(item) || self.named(name).all(|(it, _)| is_statement(it)))
    }

    fn is_reached(&self, item: &Item) -> bool {
        self.reached.contains(item.head.name.text.as_str())
    }

    fn chosen(&self) -> impl Iterator<Item = &(&'a Item, Mentions<'a>)> {
        self.items.iter().filter(|(item, _)| self.is_reached(item) && !self.is_replaced(item))
    }

    /// Reaches `pending` and all that they mention. Returns whether any was new.
    fn reach(&mut self, mut pending: Vec<&'a str>) -> bool {
        let before = self.reached.len();
        while let Some(name) = pending.pop() {
            if self.reached.insert(name) {
                for (item, mentions) in self.named(name).filter(|(item, _)| !self.is_replaced(item))
                {
                    pending.extend(mentions.items.iter().map(|name| renamed(&item.renames, name)));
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
        let is_needed = |(item, mentions): &&(&'a Item, Mentions)| match &item.kind {
            ItemKind::Assume(_) => {
                let mut named =
                    mentions.items.iter().flat_map(|name| self.named(renamed(&item.renames, name)));
                states && named.any(|(other, _)| is_abstract(other) && self.is_reached(other))
            }
            _ => match carrier(item) {
                Some(carrier) => {
                    let names = Mentions::of_type(carrier)
                        .items
                        .into_iter()
                        .map(|name| renamed(&item.renames, name));
                    operates
                        && names
                            .flat_map(|name| self.named(name))
                            .all(|(other, _)| self.is_reached(other))
                }
                None => constructors(item).iter().any(|constructor| missing.contains(constructor)),
            },
        };
        self.items.iter().filter(is_needed).map(|(item, _)| item.head.name.text.as_str()).collect()
    }
}
