//! Turns a calculus and its verdicts into a page.

mod algebra;
pub mod anchors;
mod claims;
mod definitions;
mod examples;
mod refutation;

use super::page::{Block, Counts, Entry, Page};
use super::prose::Prose;
use super::{Locate, Subject};
use crate::eval::Program;
use crate::verdict::Ledger;
use obligato_core::ir::{Calculus, Ctor, Info, Item, ItemId, LemmaId, Type, Value, Variable};
use obligato_core::typeset::{Fragment, Phrase, Role, Style, Target, Typesetter};
use rustc_hash::{FxHashMap, FxHashSet};

struct Builder<'a> {
    calculus: &'a Calculus,
    ledger: &'a Ledger,
    program: Program<'a>,
    /// For each lemma, the files that state it: the language, the path and the address.
    statements: FxHashMap<LemmaId, Vec<(&'static str, &'a str, String)>>,
}

pub fn page<'a>(subject: &'a Subject, locate: Locate) -> Page<'a> {
    let Subject { calculus, ledger, listings } = subject;
    let (core, calculus) = (calculus, calculus.as_documented());
    let mut statements: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for listing in listings {
        for (lemma, line) in &listing.statements {
            let place = (listing.language, listing.path.as_str(), locate(listing, *line));
            statements.entry(*lemma).or_default().push(place);
        }
    }
    let builder = Builder { calculus, ledger, program: Program::new(core), statements };
    let mut entries: Vec<Entry> = calculus.outline.iter().map(|it| builder.entry(it)).collect();
    let mut taken = FxHashSet::default();
    for entry in &mut entries {
        while !taken.insert(entry.anchor.clone()) {
            entry.anchor.push_str("-again");
        }
    }
    let counts = Counts::of(ledger.verdicts.iter().flatten().map(|verdict| verdict.status));
    let has_sections = entries.iter().any(Entry::is_section);
    Page { calculus, doc: Prose::parse(&calculus.info.doc), counts, entries, has_sections }
}

impl<'a> Builder<'a> {
    fn entry(&self, item: &Item) -> Entry {
        let mut entry = self.plain_entry(item);
        let generic = match item {
            Item::Data(id) => ItemId::Data(*id),
            Item::Function(id) => ItemId::Function(*id),
            Item::Judgment(id) => ItemId::Judgment(*id),
            Item::Lemma(id) => ItemId::Lemma(*id),
            _ => return entry,
        };
        let types = self.calculus.instance(generic).into_iter().flat_map(|it| &it.types);
        let parameters: Vec<&str> = types.map(|(name, _)| name.as_str()).collect();
        if !parameters.is_empty() {
            entry.name = format!("{}⟨{}⟩", entry.name, parameters.join(", "));
        }
        entry
    }

    fn plain_entry(&self, item: &Item) -> Entry {
        match item {
            Item::Section(info) => {
                entry(Entry::SECTION, info, format!("section-{}", info.name), vec![])
            }
            Item::Atom(id) => self.opaque("atom", Target::Atom(*id), &self.calculus[*id]),
            Item::Abstract(id) => {
                self.opaque("abstract type", Target::Abstract(*id), &self.calculus[*id])
            }
            Item::Alias(info, ty) => self.alias(info, ty),
            Item::Data(id) => self.data(*id),
            Item::Algebra(id) => self.algebra(*id),
            Item::Subset(id) => self.subset(*id),
            Item::Context(id) => self.context(*id),
            Item::Function(id) => self.function(*id),
            Item::Judgment(id) => self.judgment(*id),
            Item::Lemma(id) => self.claim(*id),
        }
    }

    fn setter<'v>(&self, variables: &'v [Variable]) -> Typesetter<'v>
    where
        'a: 'v,
    {
        Typesetter::new(self.calculus, Style::Notation, variables)
    }

    fn element(&self, ctor: Ctor, ty: &Type) -> Phrase {
        self.setter(&[]).value(&Value::Make(ctor, Vec::new()), ty)
    }

    fn anchor(&self, target: Target) -> String {
        anchors::target(self.calculus, target).unwrap_or_default()
    }
}

/// An entry that shows its doc comment, then `blocks`.
fn entry(kind: &'static str, info: &Info, anchor: String, mut blocks: Vec<Block>) -> Entry {
    let doc = Prose::parse(&info.doc);
    if !doc.is_empty() {
        blocks.insert(0, Block::Prose(doc));
    }
    Entry { kind, name: info.name.clone(), anchor, badge: None, blocks }
}

/// `parts`, with `separator` between them.
fn joined(parts: impl IntoIterator<Item = Phrase>, separator: &str) -> Phrase {
    let mut whole = Phrase::default();
    for part in parts {
        if !whole.0.is_empty() {
            whole.0.extend(Phrase::text(Role::Keyword, separator).0);
        }
        whole.0.push(Fragment::Group(part));
    }
    whole
}
