//! Works out what regeneration does to a folder, without touching it.

use super::folder::{Found, STAGED};
use super::marker::{self, Label, Sum};
use super::parse::{Entry, Problem, Scaffold};
use super::render::Renderer;
use super::{Document, Folder, MergedFile, Region, aside, edits};
use crate::error::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;

/// What `gen` would leave in a folder.
pub struct Merged {
    pub folder: PathBuf,
    /// In the order of the documents.
    pub files: Vec<MergedFile>,
}

/// What became of a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It keeps what was typed in it.
    Kept,
    /// It is a proof that was not there before.
    New,
    /// It holds what was typed in the same region of a base.
    Inherited,
    /// It keeps what was typed in it, under another statement.
    Changed,
    /// It is gone, and what was typed in it waits in the folder.
    SetAside,
    /// It has got back what was set aside.
    Returned,
}

/// A region's fate, and its place afterwards.
#[derive(Debug)]
pub struct Event {
    pub fate: Fate,
    pub key: String,
    pub path: PathBuf,
    pub line: usize,
}

/// A change to one file.
pub struct Action {
    pub path: PathBuf,
    /// What the file must still hold; `None` if it must not exist.
    pub before: Option<Vec<u8>>,
    /// `None` removes it.
    pub after: Option<Vec<u8>>,
    /// Whether `after` has text that cannot be generated again.
    pub is_precious: bool,
}

/// The regeneration of one folder.
pub struct Plan {
    pub merged: Merged,
    /// What stands in the way, each as `path:line: message`.
    pub problems: Vec<String>,
    /// After any first few of these, all that people typed is in some file of the folder, and a new
    /// plan finishes the job.
    pub actions: Vec<Action>,
    pub events: Vec<Event>,
    /// The copies that `force` makes of edited files.
    pub copies: Vec<PathBuf>,
    /// Staged files that a killed run left behind.
    pub litter: Vec<PathBuf>,
    /// Whether `gen` has not written this folder before.
    pub is_first: bool,
}

impl Plan {
    /// With `force`, edited generated text is no problem: a copy of the file is kept.
    pub fn new(folder: &Folder, documents: &[Document], force: bool) -> Result<Self> {
        validate(documents)?;
        let staged = folder.files.keys().filter(|name| name.ends_with(STAGED));
        let plan = Self {
            merged: Merged { folder: folder.path.clone(), files: Vec::new() },
            problems: folder.problems.clone(),
            actions: Vec::new(),
            events: Vec::new(),
            copies: Vec::new(),
            litter: staged.map(|name| folder.path.join(name)).collect(),
            is_first: !folder.is_generated(),
        };
        let mut chosen = FxHashMap::default();
        for (file, entry) in &folder.typed {
            chosen.entry(entry.label.key.as_str()).or_insert((file.as_str(), entry));
        }
        let entries = folder.files.values().filter_map(Found::scaffold).flat_map(Scaffold::entries);
        let known = entries.map(|entry| entry.label.key.as_str()).collect();
        let documents_by_path = documents.iter().map(|it| (it.path.as_str(), it)).collect();
        let homes = FxHashMap::default();
        let mut planner = Planner { folder, documents_by_path, chosen, known, homes, plan };
        planner.inspect(force);
        documents.iter().for_each(|document| planner.merge(document));
        planner.schedule();
        Ok(planner.plan)
    }
}

impl Folder {
    /// All the folder's documents, with what people wrote. Nothing is written to disk. Fails,
    /// naming the place, if generated text was edited or markers are damaged.
    pub fn merge(&self, documents: &[Document]) -> Result<Merged> {
        let plan = Plan::new(self, documents, false)?;
        if plan.problems.is_empty() {
            Ok(plan.merged)
        } else {
            Err(Error::message(plan.problems.join("\nerror: ")))
        }
    }
}

/// A clash here would let one proof overwrite another.
fn validate(documents: &[Document]) -> Result<()> {
    let (mut paths, mut keys) = (FxHashSet::from_iter([aside::PATH]), FxHashSet::default());
    for Document { path, sections, .. } in documents {
        if !paths.insert(path) {
            return Err(Error::internal(format!("`{path}` is generated twice")));
        }
        for (_, Region { key, .. }) in sections {
            if !marker::is_key(key) || !keys.insert(key) {
                return Err(Error::internal(format!("`{path}` cannot have a region `{key}`")));
            }
        }
    }
    Ok(())
}

struct Planner<'a> {
    folder: &'a Folder,
    documents_by_path: FxHashMap<&'a str, &'a Document>,
    /// For each key, the typed entry that counts, and the file that it is in.
    chosen: FxHashMap<&'a str, (&'a str, &'a Entry)>,
    /// The keys on disk.
    known: FxHashSet<&'a str>,
    /// The file that each chosen entry goes to, if any.
    homes: FxHashMap<&'a str, &'a str>,
    plan: Plan,
}

impl<'a> Planner<'a> {
    fn inspect(&mut self, force: bool) {
        for (name, file) in &self.folder.files {
            let document = self.documents_by_path.get(name.as_str()).copied();
            match &file.parsed {
                None if document.is_some() => self.claim(name),
                None => {}
                Some(Err(problem)) => self.report(name, problem),
                Some(Ok(scaffold)) if name == aside::PATH => {
                    aside::stray_text(scaffold).iter().for_each(|it| self.report(name, it));
                }
                Some(Ok(scaffold)) => match edits::edits(scaffold, document) {
                    edits if force && !edits.is_empty() => self.copy(name, &file.bytes),
                    edits => edits.iter().for_each(|edit| self.report(name, edit)),
                },
            }
        }
    }

    fn report(&mut self, name: &str, Problem { line, message }: &Problem) {
        let path = self.folder.path.join(name);
        self.plan.problems.push(format!("{}:{line}: {message}", path.display()));
    }

    /// Refuses to write over a file of someone else's. An empty one has nothing to lose.
    fn claim(&mut self, name: &str) {
        if self.folder.files.get(name).is_some_and(|it| it.parsed.is_none() && !it.bytes.is_empty())
        {
            let message = format!(
                "this file is in the way, and its first line is not the comment `{}`: \
                 put that back, or move the file",
                marker::header(name)
            );
            self.report(name, &Problem { line: 1, message });
        }
    }

    fn copy(&mut self, name: &str, bytes: &[u8]) {
        let mut copy = format!("{name}.edited");
        while self.folder.files.contains_key(&copy) {
            copy += ".edited";
        }
        self.plan.copies.push(self.folder.path.join(&copy));
        self.act(&copy, None, Some(bytes.to_vec()), true);
    }

    fn merge(&mut self, document: &'a Document) {
        let name = document.path.as_str();
        let mut renderer = Renderer::new(name, document.comment, self.has_crlf(name));
        for (above, region) in &document.sections {
            let key = region.key.as_str();
            let statement = Sum::of_statement(&region.statement);
            // Emptying a region is the way to get its default back.
            let inherited = self.folder.inherited.get(key);
            let has_default = inherited.is_some() || !region.default.is_empty();
            let counts = |(_, it): &(&str, &Entry)| !it.is_blank() || !has_default;
            let (line, fate) = match (self.chosen.get(key).copied().filter(counts), inherited) {
                (Some((source, entry)), _) => {
                    self.homes.insert(key, name);
                    let line = renderer.section(above, &restated(entry, statement), true);
                    let fate = match source {
                        _ if entry.label.statement != statement => Fate::Changed,
                        aside::PATH => Fate::Returned,
                        _ => Fate::Kept,
                    };
                    (line, (!entry.is_blank()).then_some(fate))
                }
                (None, Some(inherited)) => {
                    let body = inherited.body(document.comment, self.has_crlf(name));
                    let entry = untouched(key, statement, body);
                    (renderer.section(above, &entry, true), Some(Fate::Inherited))
                }
                (None, None) => {
                    let entry = untouched(key, statement, region.default.clone().into_bytes());
                    let is_new = !region.statement.is_empty() && !self.known.contains(key);
                    (renderer.section(above, &entry, false), is_new.then_some(Fate::New))
                }
            };
            fate.into_iter().for_each(|fate| self.record(fate, key, name, line));
        }
        let file = renderer.finish(&document.tail, self.on_disk(name));
        self.plan.merged.files.push(file);
    }

    /// Whatever leaves its file is first written to the set-aside file, and only dropped from
    /// there once it has arrived.
    fn schedule(&mut self) {
        let old = self.folder.files.get(aside::PATH).and_then(Found::scaffold);
        let waiting: Vec<&Entry> = old.into_iter().flat_map(Scaffold::entries).collect();
        let (mut in_transit, mut left_over) = (Vec::new(), Vec::new());
        for (file, entry) in self.folder.typed.iter().filter(|(_, entry)| !entry.is_blank()) {
            let key = entry.label.key.as_str();
            let is_chosen = self.chosen.get(key).is_some_and(|(_, it)| it.body == entry.body);
            let home = self.homes.get(key).filter(|_| is_chosen);
            if home != Some(&file.as_str()) {
                add(&mut in_transit, entry);
            }
            if home.is_none() {
                add(&mut left_over, entry);
            }
        }
        let mut aside = (waiting.clone(), self.on_disk(aside::PATH).map(<[u8]>::to_vec));
        if in_transit.iter().any(|entry| !waiting.contains(entry)) {
            self.claim(aside::PATH);
            self.set_aside(&mut aside, &in_transit);
        }
        self.write_documents();
        self.set_aside(&mut aside, &left_over);
        for (entry, region) in left_over.iter().zip(aside::render(&left_over, false).regions) {
            if !waiting.contains(entry) {
                self.record(Fate::SetAside, &region.key, aside::PATH, region.lines.start);
            }
        }
    }

    /// Brings the set-aside file from its `state`, its entries and bytes, to hold `entries`.
    fn set_aside(&mut self, state: &mut (Vec<&'a Entry>, Option<Vec<u8>>), entries: &[&'a Entry]) {
        if state.0 != entries {
            let crlf = self.has_crlf(aside::PATH);
            let after = (!entries.is_empty()).then(|| aside::render(entries, crlf).bytes);
            let (_, before) = std::mem::replace(state, (entries.to_vec(), after.clone()));
            self.act(aside::PATH, before, after, true);
        }
    }

    /// Removals come first: on a file system that ignores case, a new name may be that of an old file.
    fn write_documents(&mut self) {
        for (name, file) in &self.folder.files {
            let is_wanted =
                name == aside::PATH || self.documents_by_path.contains_key(name.as_str());
            if file.scaffold().is_some() && !is_wanted {
                self.act(name, Some(file.bytes.clone()), None, false);
            }
        }
        let files = std::mem::take(&mut self.plan.merged.files);
        for file in files.iter().filter(|file| !file.is_current) {
            let before = self.on_disk(&file.path).map(<[u8]>::to_vec);
            let is_precious = file.regions.iter().any(|region| region.is_written);
            self.act(&file.path, before, Some(file.bytes.clone()), is_precious);
        }
        self.plan.merged.files = files;
    }

    fn on_disk(&self, name: &str) -> Option<&'a [u8]> {
        self.folder.files.get(name).map(|file| file.bytes.as_slice())
    }

    fn has_crlf(&self, name: &str) -> bool {
        self.folder.files.get(name).and_then(Found::scaffold).is_some_and(|it| it.crlf)
    }

    fn act(
        &mut self,
        name: &str,
        before: Option<Vec<u8>>,
        after: Option<Vec<u8>>,
        is_precious: bool,
    ) {
        self.plan.actions.push(Action {
            path: self.folder.path.join(name),
            before,
            after,
            is_precious,
        });
    }

    fn record(&mut self, fate: Fate, key: &str, name: &str, line: usize) {
        let path = self.folder.path.join(name);
        self.plan.events.push(Event { fate, key: key.to_owned(), path, line });
    }
}

/// A region that holds its default, `body`.
fn untouched(key: &str, statement: Sum, body: Vec<u8>) -> Entry {
    let label = Label { key: key.into(), statement, default: Sum::of_text(&body) };
    Entry { label, written_for: None, body }
}

/// The entry under a statement, flagged unless that is the one that it was written for. It keeps
/// the sum of its old default, so that text typed by hand is never mistaken for a later default.
fn restated(entry: &Entry, statement: Sum) -> Entry {
    let original = entry.written_for.unwrap_or(entry.label.statement);
    Entry {
        label: Label { statement, ..entry.label.clone() },
        written_for: (original != statement && !entry.is_blank()).then_some(original),
        body: entry.body.clone(),
    }
}

/// A run that was killed can leave one proof in two files.
fn add<'a>(entries: &mut Vec<&'a Entry>, entry: &'a Entry) {
    if !entries.iter().any(|it| it.label.key == entry.label.key && it.body == entry.body) {
        entries.push(entry);
    }
}
