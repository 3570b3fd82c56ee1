//! Joins each item with what `extend` adds to it.
//!
//! The result is an ordinary item, so the checker knows nothing of extension. Its parts were written
//! in different calculi, and each name in it keeps the meaning that it has in its own.

use super::arms;
use super::selection::{higher_order, mentions};
use crate::diagnostic::Diagnostic;
use crate::ir::{Base, generation};
use crate::source::{Sources, Span};
use crate::syntax::ast::{Attribute, AttributeKind, Expr, Item, ItemKind};
use crate::syntax::scope::{Namespace, Scope, Target};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::mem::discriminant;
use std::sync::Arc;

/// The word after `extend` for an item of this kind, if it can be extended.
fn keyword(item: &Item) -> Option<&'static str> {
    Some(match item.kind {
        ItemKind::Enum(_) => "enum",
        ItemKind::Subset(..) => "subset",
        ItemKind::Context(..) => "context",
        ItemKind::Function { body: Some(_), .. } => "fn",
        ItemKind::Predicate { .. } => "predicate",
        ItemKind::Judgment { rules: Some(_), .. } => "judgment",
        ItemKind::Lemma(_) => "lemma",
        ItemKind::Example(_) => "example",
        _ => return None,
    })
}

fn key(item: &Item) -> (Option<&'static str>, &str) {
    (keyword(item), &item.head.name.text)
}

/// The mistakes in the `extend`s that one calculus writes, or should have written.
pub(super) fn check(
    items: &[Item],
    additions: &FxHashSet<Span>,
    inherited: &FxHashSet<Span>,
) -> Vec<Diagnostic> {
    if additions.is_empty() && items.iter().all(|it| it.scope.is_none()) {
        return Vec::new();
    }
    let is_addition = |item: &Item| additions.contains(&item.head.name.span);
    let mut declared: FxHashMap<&str, Vec<&Item>> = FxHashMap::default();
    for item in items.iter().filter(|it| it.namespace().is_some() && !is_addition(it)) {
        let namesakes = declared.entry(&item.head.name.text).or_default();
        // The checker refuses more than one in each namespace, and an algebra beside its type.
        if namesakes.len() <= 2 * Namespace::ALL.len() {
            namesakes.push(item);
        }
    }
    let mistake = |item: &Item| {
        let (word, name) = (keyword(item)?, &item.head.name);
        let namesakes = declared.get(name.text.as_str()).map_or(&[][..], Vec::as_slice);
        let mut alike = namesakes.iter().filter(|it| keyword(it) == Some(word));
        let error = |message: String| Diagnostic::new(name.span, message);
        if !is_addition(item) {
            let first = alike.find(|it| it.scope.is_some())?.head.name.span;
            let error =
                error(format!("the name `{}` is given twice", name.text)).label("again here");
            let start = match inherited.contains(&first) {
                true => "",
                false => "`extend NAME;` in place of the `use`, and then ",
            };
            let help = format!(
                "to add to the first, write {start}`extend {word} {}` with no signature",
                name.text
            );
            return Some(error.related(first, "first here").help(help));
        }
        match (alike.next(), namesakes.first()) {
            (Some(it), _) if it.scope.is_none() || inherited.contains(&it.head.name.span) => None,
            (Some(_), _) => Some(
                error(format!("`{}` is copied by a `use`, which keeps its meaning", name.text))
                    .help("write `extend NAME;` for the calculus that it comes from"),
            ),
            (None, Some(other)) => {
                let help = match keyword(other) {
                    Some(word) => format!("write `extend {word} {}`", name.text),
                    None => {
                        "only an item with constructors, alternatives, arms or rules of its own \
                             can be extended; `extend NAME with { … };` replaces one"
                            .to_owned()
                    }
                };
                let error = error(format!("`{}` is no `{word}` that can be extended", name.text));
                Some(error.related(other.head.name.span, "it is declared here").help(help))
            }
            (None, None) => Some(
                error(format!("there is no `{word} {}` to extend", name.text))
                    .help("`extend NAME;` inherits the items of the calculus NAME")
                    .suggest(&name.text, declared.keys().copied()),
            ),
        }
    };
    items.iter().filter(|it| it.scope.is_none()).filter_map(mistake).take(MOST_ERRORS).collect()
}

/// A "did you mean" for each of many more would be slow.
const MOST_ERRORS: usize = 100;

/// Moves the `additions` among `items` into their namesakes, and notes the matches of the `bases`.
pub(super) fn join(
    items: &mut Vec<Item>,
    bases: &mut [Base],
    additions: &FxHashSet<Span>,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut added: Vec<Item> =
        items.extract_if(.., |it| additions.contains(&it.head.name.span)).collect();
    added.sort_by_key(|it| generation(bases, it.head.name.span));
    if !added.is_empty() {
        let places: FxHashMap<_, usize> = items.iter().map(key).zip(0..).collect();
        let mut parts: BTreeMap<usize, Vec<Item>> = BTreeMap::new();
        for addition in added {
            if let Some(&at) = places.get(&key(&addition)) {
                parts.entry(at).or_default().push(addition);
            }
        }
        let scopes =
            Scopes { here: Arc::new(scope_of_all(items)), higher_order: higher_order(items) };
        let scope =
            |(&at, added): (&usize, &Vec<Item>)| scopes.joint(&items[at], added, &mut errors);
        let scopes: Vec<_> = parts.iter().map(scope).collect();
        for ((at, added), scope) in parts.into_iter().zip(scopes) {
            items[at].scope = scope;
            errors
                .extend(added.into_iter().filter_map(|it| add(&mut items[at], it, sources).err()));
        }
    }
    if bases.is_empty() {
        return errors;
    }
    for item in items {
        let Some(word) = keyword(item) else { continue };
        let opening = format!("extend {word} {} {{", item.head.name.text);
        for open in arms::open_matches(bodies(&mut item.kind), &opening, sources) {
            if let Some(base) = bases.get_mut(generation(bases, open.subject)) {
                base.matches.push(open);
            }
        }
    }
    errors
}

/// The expressions of an item whose matches can be given more arms.
fn bodies(kind: &mut ItemKind) -> Vec<&mut Expr> {
    match kind {
        ItemKind::Function { body: Some(body), .. } | ItemKind::Predicate { body, .. } => {
            vec![body]
        }
        ItemKind::Lemma(it) | ItemKind::Example(it) => {
            it.premises.iter_mut().chain([&mut it.conclusion]).collect()
        }
        _ => Vec::new(),
    }
}

fn add(item: &mut Item, mut addition: Item, sources: &Sources) -> Result<(), Diagnostic> {
    if !addition.head.doc.is_empty() {
        let gap = if item.head.doc.is_empty() { "" } else { "\n\n" };
        item.head.doc += &format!("{gap}{}", addition.head.doc);
    }
    addition.head.attributes.iter().for_each(|new| make_way(&mut item.head.attributes, new));
    item.head.attributes.append(&mut addition.head.attributes);
    match (&mut item.kind, &mut addition.kind) {
        (ItemKind::Enum(old), ItemKind::Enum(new)) => old.append(new),
        (ItemKind::Subset(_, old), ItemKind::Subset(_, new))
        | (ItemKind::Context(_, old), ItemKind::Context(_, new)) => old.append(new),
        (
            ItemKind::Judgment { rules: Some(old), .. },
            ItemKind::Judgment { rules: Some(new), .. },
        ) => old.append(new),
        (old, new) => {
            for blocks in bodies(new) {
                arms::add(bodies(old), blocks, &item.head.name, sources)?;
            }
        }
    }
    Ok(())
}

/// Drops what the `new` attribute replaces.
fn make_way(attributes: &mut Vec<Attribute>, new: &Attribute) {
    use AttributeKind::{Hint, Induction, Latex, Measure, Show, Want};
    attributes.retain_mut(|old| match (&mut old.kind, &new.kind) {
        (Hint(old), Hint(new)) => {
            old.retain(|(name, _)| new.iter().all(|(other, _)| other.text != name.text));
            !old.is_empty()
        }
        (Induction(_) | Measure(_), Induction(_) | Measure(_)) => false,
        (old @ (Show(..) | Latex(_) | Want(..)), new) => discriminant(old) != discriminant(new),
        _ => true,
    });
}

/// The scope of the items that the calculus itself writes.
fn scope_of_all(items: &[Item]) -> Scope {
    let mut scope = Scope::default();
    for (item, namespace) in items.iter().filter_map(|it| Some((it, it.namespace()?))) {
        let (name, is_dependency) = (item.head.name.text.clone(), item.is_dependency);
        let target = Target { name, is_replacement: false, constructors: None, is_dependency };
        scope.insert(namespace, &item.head.name.text, target);
    }
    scope
}

struct Scopes<'a> {
    here: Arc<Scope>,
    higher_order: FxHashSet<&'a str>,
}

/// What one part of an item means by a name.
struct Meaning<'a> {
    target: Option<&'a Target>,
    part: Span,
}

impl Scopes<'_> {
    /// A scope in which each name of `item`, and of what is `added` to it, keeps its meaning.
    fn joint(
        &self,
        item: &Item,
        added: &[Item],
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Scope>> {
        let parts = || [item].into_iter().chain(added);
        parts().find_map(|part| part.scope.as_ref())?;
        let mut meanings: FxHashMap<(Namespace, &str), Meaning> = FxHashMap::default();
        for part in parts() {
            let (scope, place) = (part.scope.as_ref().unwrap_or(&self.here), part.head.name.span);
            let mentions = mentions(part, &self.higher_order);
            for &name in &mentions.items {
                let targets = Namespace::ALL.map(|space| (space, scope.get(space, name)));
                let is_built_in =
                    mentions.certain.contains(name) && targets.iter().all(|(_, it)| it.is_none());
                let meant = targets.into_iter().filter(|(space, target)| {
                    target.is_some() || is_built_in && *space != Namespace::Lemmas
                });
                for (space, target) in meant {
                    let first =
                        meanings.entry((space, name)).or_insert(Meaning { target, part: place });
                    if first.target.map(|it| &it.name) != target.map(|it| &it.name) {
                        let message = format!(
                            "`{name}` means one thing here, and another in what this extends"
                        );
                        let error = Diagnostic::new(place, message)
                            .related(first.part, "the other meaning is used here");
                        errors.push(error.help(format!(
                            "give one `{name}` another name, or use it in a function of its own"
                        )));
                    }
                }
            }
        }
        let mut scopes: Vec<_> =
            parts().map(|it| it.scope.as_ref().unwrap_or(&self.here).clone()).collect();
        scopes.dedup_by(|one, other| Arc::ptr_eq(one, other));
        let mut scope = Scope::joining(scopes);
        for ((space, name), meaning) in meanings {
            scope.insert(space, name, meaning.target.cloned());
        }
        Some(Arc::new(scope))
    }
}
