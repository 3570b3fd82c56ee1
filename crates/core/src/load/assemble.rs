//! Puts the items of each `mod`, `use` and `extend` in their places.

use super::copy::{self, Copies};
use super::{Assembled, Loader, Location, extension};
use crate::diagnostic::Diagnostic;
use crate::ir::Base;
use crate::source::Span;
use crate::syntax::ast::{Head, Item, ItemKind, Name};
use crate::syntax::scope::Namespace;
use crate::syntax::{Entry, Module, Use, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// One calculus, as far as it has been put together.
struct Assembly<'a> {
    name: &'a Name,
    root: &'a Location,
    items: Vec<Item>,
    copies: Copies,
    /// The `mod` that brought in each part.
    parts: FxHashMap<Location, Span>,
    bases: Vec<Base>,
    texts: Vec<Span>,
}

/// The `index`th of the `modules` in the file at `location`.
struct Found {
    location: Location,
    modules: Rc<[Module]>,
    index: usize,
}

fn section(name: Name, doc: &str) -> Item {
    let head = Head { doc: doc.to_owned(), attributes: Vec::new(), name };
    Item { head, kind: ItemKind::Section, generics: Vec::new(), scope: None, is_dependency: false }
}

impl Loader<'_> {
    /// The items of the calculus `module`, which is in the file at `root`.
    pub(super) fn assemble(&mut self, root: &Location, module: &Module) -> Option<Rc<Assembled>> {
        let name = &module.header.name;
        if let Some(items) = self.assembled.get(&name.span) {
            return items.clone();
        }
        let mut assembly = Assembly {
            name,
            root,
            items: Vec::new(),
            copies: Copies::default(),
            parts: FxHashMap::default(),
            bases: Vec::new(),
            texts: Vec::new(),
        };
        let is_whole = self.add(&mut assembly, root, module, name);
        for item in assembly.items.iter_mut().filter(|item| item.scope.is_some()) {
            item.is_dependency = !assembly.copies.requested.contains(&item.head.name.text);
        }
        let is_sound = is_whole.and_then(|()| self.check_replacements(&assembly)).and_then(|()| {
            let errors =
                extension::check(&assembly.items, &self.additions, &assembly.copies.inherited);
            let is_sound = errors.is_empty().then_some(());
            self.errors.extend(errors);
            is_sound
        });
        let Assembly { items, bases, mut texts, .. } = assembly;
        texts.sort();
        texts.dedup();
        let items = is_sound.map(|()| Rc::new(Assembled { items, bases, texts }));
        self.assembled.insert(name.span, items.clone());
        items
    }

    /// Adds the entries of a calculus, or of a part of one, whose section is called `title`.
    fn add(
        &mut self,
        assembly: &mut Assembly,
        location: &Location,
        module: &Module,
        title: &Name,
    ) -> Option<()> {
        if self.open.len() == limits::FILE_NESTING {
            let message = format!(
                "`mod` and `use` nest more than {} deep, which is the limit",
                self.open.len()
            );
            return self.fail(Diagnostic::new(title.span, message));
        }
        self.open.push(module.header.name.clone());
        assembly.texts.push(module.span);
        let (mut outcome, mut was_away) = (Some(()), false);
        for entry in &module.entries {
            let (added, span) = match entry {
                Entry::Item(item) => {
                    assembly.items.extend(was_away.then(|| section(title.clone(), "")));
                    assembly.items.push(Item::clone(item));
                    (Some(()), item.head.name.span)
                }
                Entry::Addition(item) => {
                    self.additions.insert(item.head.name.span);
                    assembly.items.push(Item::clone(item));
                    (Some(()), item.head.name.span)
                }
                Entry::Mod(name) => (self.add_part(assembly, location, name), name.span),
                Entry::Use(import) => {
                    (self.add_copies(assembly, location, import), import.from.span)
                }
            };
            outcome = outcome.and(added);
            was_away = match entry {
                Entry::Item(_) => false,
                Entry::Addition(_) => was_away,
                Entry::Mod(_) | Entry::Use(_) => true,
            };
            if assembly.items.len() > limits::ITEMS {
                let message =
                    format!("a calculus has at most {} items, which is the limit", limits::ITEMS);
                outcome = self.fail(Diagnostic::new(span, message));
                break;
            }
        }
        self.open.pop();
        outcome
    }

    /// The first module in one of `places` that is `wanted`; `None` after a mistake.
    fn find(
        &mut self,
        places: &[Location],
        span: Span,
        wanted: impl Fn(&Location, &Module) -> bool,
    ) -> Option<Option<Found>> {
        for location in places {
            let modules = self.modules(location, span)?;
            if let Some(index) = modules.iter().position(|module| wanted(location, module)) {
                return Some(Some(Found { location: location.clone(), modules, index }));
            }
        }
        Some(None)
    }

    fn add_part(&mut self, assembly: &mut Assembly, from: &Location, name: &Name) -> Option<()> {
        let owner = &assembly.name.text;
        let is_part = |module: &Module| module.header.is_part && module.header.name.text == *owner;
        let places = from.parts(&name.text);
        let Some(found) = self.find(&places, name.span, |_, module| is_part(module))? else {
            let error = match places.iter().find(|place| self.store(place).has(&place.path)) {
                Some(place) => format!("`{}` is no part of `{owner}`", place.path.display()),
                None => {
                    format!("there is no file `{}.rs` beside this one, or in its folder", name.text)
                }
            };
            let help = format!("the file must hold `obligato::calculus! {{ part of {owner}; … }}`");
            return self.fail(Diagnostic::new(name.span, error).help(help));
        };
        if let Some(earlier) = assembly.parts.insert(found.location.clone(), name.span) {
            let error = Diagnostic::new(name.span, format!("`{}` is brought in twice", name.text));
            return self.fail(error.related(earlier, "first here"));
        }
        self.included.push(found.location.clone());
        assembly.items.push(section(name.clone(), &found.modules[found.index].doc));
        let parts = found.modules.iter().filter(|module| is_part(module));
        let added: Vec<_> =
            parts.map(|part| self.add(assembly, &found.location, part, name)).collect();
        added.into_iter().collect()
    }

    fn add_copies(&mut self, assembly: &mut Assembly, from: &Location, import: &Use) -> Option<()> {
        let Name { text: name, span } = &import.from;
        let root = assembly.root;
        let places = [
            vec![from.clone(), root.clone()],
            from.neighbours(name),
            root.neighbours(name),
            Location::bundled(name).into(),
        ];
        // A calculus may take the name of a bundled one that it builds on.
        let wanted = |location: &Location, module: &Module| {
            let is_itself = location == root && *name == assembly.name.text;
            !module.header.is_part && module.header.name.text == *name && !is_itself
        };
        let Some(found) = self.find(&places.concat(), *span, wanted)? else {
            let help = format!(
                "it is looked for in this file, in `{name}.rs` and `{name}/mod.rs` beside it, and among the bundled calculi"
            );
            return self.fail(
                Diagnostic::new(*span, format!("there is no other calculus named `{name}`"))
                    .help(help),
            );
        };
        let module = &found.modules[found.index];
        if let Some(first) = self.open.iter().position(|open| open.span == module.header.name.span)
        {
            let mut circle: Vec<&str> =
                self.open[first..].iter().map(|open| open.text.as_str()).collect();
            circle.dedup();
            let message = format!(
                "calculi cannot use one another in a circle: {} uses {name}",
                circle.join(" uses ")
            );
            return self.fail(Diagnostic::new(*span, message));
        }
        let theirs = self.assemble(&found.location, module)?;
        assembly.texts.extend(&theirs.texts);
        if import.inherits {
            let texts = theirs.texts.clone();
            let own = Base { name: name.clone(), span: *span, texts, matches: Vec::new() };
            for base in theirs.bases.iter().chain([&own]) {
                if assembly.bases.iter().all(|known| known.texts != base.texts) {
                    assembly.bases.push(Base { span: *span, ..base.clone() });
                }
            }
        }
        let copied = copy::items(import, &theirs.items, &self.additions, &mut assembly.copies);
        let copied = copied.map_err(|errors| self.errors.extend(errors)).ok()?;
        assembly
            .items
            .extend((!copied.is_empty()).then(|| section(import.from.clone(), &module.doc)));
        assembly.items.extend(copied);
        Some(())
    }

    /// Left to the checker, a slip in a `with` would be blamed on the other calculus's file.
    fn check_replacements(&mut self, assembly: &Assembly) -> Option<()> {
        let declared = assembly.items.iter();
        let names: FxHashSet<(Namespace, &str)> = declared
            .filter_map(|item| Some((item.namespace()?, item.head.name.text.as_str())))
            .chain(["Nat", "bool"].map(|name| (Namespace::Types, name)))
            .collect();
        let mut outcome = Some(());
        for (namespace, Name { text, span }) in &assembly.copies.replacements {
            if !names.contains(&(*namespace, text.as_str())) {
                let noun = match namespace {
                    _ if names.iter().all(|(_, name)| name != text) => "item",
                    Namespace::Types => "type",
                    Namespace::Callables => "function or judgment",
                    Namespace::Lemmas => "lemma",
                };
                let message = format!("`{}` has no {noun} `{text}`", assembly.name.text);
                let known = names.iter().filter(|(it, _)| it == namespace).map(|(_, name)| *name);
                outcome = self.fail(Diagnostic::new(*span, message).suggest(text, known));
            }
        }
        outcome
    }
}
