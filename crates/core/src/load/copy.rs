//! `use`: the copies of another calculus's items, each with its new name and its scope.

use super::mentions::constructors;
use super::selection::{Selection, resolved};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Use;
use crate::syntax::ast::{AlgebraForm, Item, ItemKind, Name};
use crate::syntax::scope::{Namespace, Scope, Target};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What the `use`s of one calculus have done so far.
#[derive(Default)]
pub(super) struct Copies {
    /// By an item's place and its new name.
    meanings: FxHashMap<(Span, String), Meaning>,
    /// The new names of the items that a `use` asks for, by name or by `*`.
    pub(super) requested: FxHashSet<String>,
    /// The items of this calculus that a `with` names, each with the namespace of what it replaces.
    pub(super) replacements: Vec<(Namespace, Name)>,
    /// The places of the items that an `extend` brought in.
    pub(super) inherited: FxHashSet<Span>,
}

/// What two copies of one item must agree on.
struct Meaning {
    /// The new names of all that it mentions.
    mentions: Vec<String>,
    /// The places of the additions to it. Those of several `extend`s add up, and need not agree.
    additions: Vec<Span>,
    /// The `use` that copied it.
    import: Span,
}

/// The items of `theirs` that `import` needs, less those among the earlier `copies`. An item whose
/// place is among the `additions` only adds to its namesake.
pub(super) fn items(
    import: &Use,
    theirs: &[Item],
    additions: &FxHashSet<Span>,
    copies: &mut Copies,
) -> Result<Vec<Item>, Vec<Diagnostic>> {
    let selection = Selection::new(import, theirs);
    let copier = Copier { renames: renames(import, &selection)?, selection };
    copier.note_requests(import, copies);

    // The items written in one calculus share a scope, and so do their copies.
    let mut scopes: FxHashMap<Option<*const Scope>, Arc<Scope>> = FxHashMap::default();
    let (mut copied, mut errors) = (Vec::new(), Vec::new());
    for (item, mentions) in copier.selection.chosen() {
        let mut copy = Item::clone(item);
        copy.head.name.text = copier.new_name(&item.head.name.text).to_owned();
        let scope = scopes.entry(item.scope.as_ref().map(Arc::as_ptr));
        copy.scope =
            Some(scope.or_insert_with(|| copier.scope(item.scope.as_deref()).into()).clone());
        let mentions = resolved(&copy, &mentions.items).into_iter().map(str::to_owned).collect();
        let Name { text, span } = copy.head.name.clone();
        let namesakes =
            copier.selection.named(&item.head.name.text).map(|(it, _)| it.head.name.span);
        let added = match additions.contains(&span) {
            true => Vec::new(),
            false => namesakes.filter(|it| additions.contains(it)).collect(),
        };
        let meaning = Meaning { mentions, additions: added, import: import.from.span };
        copies.inherited.extend(import.inherits.then_some(span));
        let agrees = |earlier: &Meaning| {
            earlier.mentions == meaning.mentions
                && (earlier.additions == meaning.additions || copies.inherited.contains(&span))
        };
        match copies.meanings.get(&(span, text.clone())) {
            Some(earlier) if agrees(earlier) => {}
            Some(earlier) => errors.push(
                Diagnostic::new(
                    import.from.span,
                    format!("this copies `{text}` again, with another meaning"),
                )
                .related(earlier.import, "first copied here")
                .help(format!("give one copy another name: `{text} as …`")),
            ),
            None => {
                copies.meanings.insert((span, text), meaning);
                copied.push(copy);
            }
        }
    }
    if errors.is_empty() { Ok(copied) } else { Err(errors) }
}

/// What `as` and `with` say, once each name on their left is known to be an item's.
fn renames<'a>(
    import: &'a Use,
    selection: &Selection,
) -> Result<FxHashMap<&'a str, &'a str>, Vec<Diagnostic>> {
    let chosen = import.names.iter().map(|(theirs, ours)| (theirs, ours.as_ref()));
    let (mut renames, mut errors) = (FxHashMap::default(), Vec::new());
    let is_capital = |name: &str| name.starts_with(char::is_uppercase) || name == "bool";
    for (Name { text, span }, ours) in
        chosen.chain(import.with.iter().map(|(theirs, ours)| (theirs, Some(ours))))
    {
        if selection.named(text).next().is_none() {
            let error =
                Diagnostic::new(*span, format!("`{}` has no item `{text}`", import.from.text));
            errors.push(error.suggest(text, selection.names()));
        } else if let Some(ours) = ours {
            if is_capital(text) != is_capital(&ours.text) {
                let message = format!(
                    "`{}` cannot stand for `{text}`: only one is the name of a type",
                    ours.text
                );
                errors.push(Diagnostic::new(ours.span, message));
            } else if renames.insert(text.as_str(), ours.text.as_str()).is_some() {
                errors.push(Diagnostic::new(*span, format!("`{text}` already has a new name")));
            }
        }
    }
    if errors.is_empty() { Ok(renames) } else { Err(errors) }
}

struct Copier<'a> {
    selection: Selection<'a>,
    renames: FxHashMap<&'a str, &'a str>,
}

impl Copier<'_> {
    fn new_name<'n>(&'n self, name: &'n str) -> &'n str {
        self.renames.get(name).copied().unwrap_or(name)
    }

    fn note_requests(&self, import: &Use, copies: &mut Copies) {
        let all = self.selection.items().filter(|item| import.everything && !item.is_dependency);
        let names = all.map(|item| &item.head.name).chain(import.names.iter().map(|(it, _)| it));
        copies.requested.extend(names.map(|name| self.new_name(&name.text).to_owned()));
        for (theirs, ours) in &import.with {
            let mut named = self.selection.named(&theirs.text);
            let replaced = named.find(|(item, _)| self.selection.is_replaced(item));
            let namespace = replaced.and_then(|(item, _)| item.namespace());
            copies.replacements.extend(namespace.map(|namespace| (namespace, ours.clone())));
        }
    }

    /// The scope of the copy of an item that has the scope `old` in the other calculus.
    fn scope(&self, old: Option<&Scope>) -> Scope {
        let mut scope = Scope::default();
        scope.is_renamed = !self.renames.is_empty() || old.is_some_and(|it| it.is_renamed);
        let Some(old) = old else {
            for item in self.selection.items() {
                let name = item.head.name.text.clone();
                let is_dependency = item.is_dependency;
                let target =
                    Target { name, is_replacement: false, constructors: None, is_dependency };
                self.carry_over(&mut scope, &item.head.name.text, target, item);
            }
            return scope;
        };
        scope.not_copied.clone_from(&old.not_copied);
        for namespace in Namespace::ALL {
            for (name, target) in old.entries(namespace) {
                let named = self.selection.named(&target.name).map(|(item, _)| *item);
                // `Nat` and `bool` can be replacements, and are no items.
                if namespace == Namespace::Types && matches!(&*target.name, "Nat" | "bool") {
                    scope.insert(namespace, name, target.clone());
                }
                for item in named.filter(|item| item.namespace() == Some(namespace)) {
                    self.carry_over(&mut scope, name, target.clone(), item);
                }
            }
        }
        scope
    }

    /// Makes `name`, whose `target` in the other calculus is `item`, stand for what becomes of it.
    fn carry_over(&self, scope: &mut Scope, name: &str, mut target: Target, item: &Item) {
        let Some(namespace) = item.namespace() else { return };
        let is_replaced = self.selection.is_replaced(item);
        if !is_replaced && !self.selection.is_reached(item) {
            scope.not_copied.extend((namespace == Namespace::Types).then_some(item.head.name.span));
            return;
        }
        target.name = self.new_name(&target.name).to_owned();
        if is_replaced && !target.is_replacement {
            let is_listed = match &item.kind {
                ItemKind::Algebra(it) => !matches!(it.form, AlgebraForm::Product { .. }),
                kind => !matches!(kind, ItemKind::Context(..) | ItemKind::Alias(_)),
            };
            // `algebra Effect: Effect` shares its name with its type, which has the constructors.
            let named = self.selection.named(&item.head.name.text);
            let listed = named.flat_map(|(item, _)| constructors(item)).map(str::to_owned);
            target.constructors = is_listed.then(|| listed.collect());
            target.is_replacement = true;
        }
        scope.insert(namespace, name, target);
    }
}
