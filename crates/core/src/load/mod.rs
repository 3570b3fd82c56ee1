//! From files to [`Unit`]s: decoding, `mod`, `use` and `extend`.
//!
//! Each file is read and parsed once. `assemble` walks a calculus's entries in order, and splices
//! in the items of each `mod`. For a `use` it assembles the other calculus first; `selection` then
//! follows the names that the requested items mention, and `copy` gives each chosen item its new
//! name and the scope in which it was written. No type is checked here.
//!
//! `extend base;` copies as `use base::*;` does. What `extend enum`, `extend fn` and the like add
//! stays an item of its own while calculi copy from each other, so that two extensions of one base
//! can be combined. Last, `extension` joins each item with its additions.

mod arms;
mod assemble;
mod copy;
mod decode;
mod extension;
mod mentions;
mod selection;
mod store;

pub use decode::decode;
pub use store::{BUNDLED, Location, Store};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::Base;
use crate::source::{SourceFile, Sources, Span};
use crate::syntax::ast::{Expr, Item, Name, Unit};
use crate::syntax::{self, Module};
use rustc_hash::{FxHashMap, FxHashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What one file holds.
#[derive(Debug)]
pub struct Loaded {
    /// Its calculi.
    pub units: Vec<Unit>,
    /// For each `part of NAME` in it, the mistake to report if no `mod` brings the file in.
    pub parts: Vec<Diagnostics>,
    /// The files that a `mod` brought in.
    pub included: Vec<Location>,
    /// Every file that was read.
    pub read: Vec<Location>,
}

/// A calculus with all that it brings in, and with its additions still apart.
#[derive(Clone, Default)]
struct Assembled {
    items: Vec<Item>,
    bases: Vec<Base>,
    /// Each `calculus! { … }` that was read for it.
    texts: Vec<Span>,
}

/// Reads one file, and all that it brings in.
pub struct Loader<'a> {
    files: Store<'a>,
    bundled: Store<'a>,
    provers: Vec<&'static str>,
    sources: Sources,
    errors: Vec<Diagnostic>,
    /// The calculi and parts in each file that was read; `None` if it has a mistake.
    parsed: FxHashMap<Location, Option<Rc<[Module]>>>,
    /// The items of each calculus, by the place of its name; `None` if it has a mistake.
    assembled: FxHashMap<Span, Option<Rc<Assembled>>>,
    /// The places of the items that only add to another.
    additions: FxHashSet<Span>,
    /// The names of the calculi and parts that are being assembled, outermost first.
    open: Vec<Name>,
    included: Vec<Location>,
}

impl<'a> Loader<'a> {
    /// A loader of the user's `files`. In `bundled`, paths start with [`BUNDLED`].
    pub fn new(files: Store<'a>, bundled: Store<'a>) -> Self {
        Self {
            files,
            bundled,
            provers: Vec::new(),
            sources: Sources::default(),
            errors: Vec::new(),
            parsed: FxHashMap::default(),
            assembled: FxHashMap::default(),
            additions: FxHashSet::default(),
            open: Vec::new(),
            included: Vec::new(),
        }
    }

    /// Lets `#[proved(…)]` name these provers. The core knows none of its own.
    pub fn with_provers(self, names: impl IntoIterator<Item = &'static str>) -> Self {
        Self { provers: names.into_iter().collect(), ..self }
    }

    /// Loads the file at `location`, if it can be read.
    pub fn file(mut self, location: &Location) -> io::Result<Result<Loaded, Diagnostics>> {
        let text = decode(&self.store(location).read(&location.path)?);
        let modules = self.parse(&location.path, text);
        self.parsed.insert(location.clone(), modules.clone());
        Ok(self.finish(location, modules))
    }

    /// Loads `text` as if it were part of the user's file at `path`, which need not exist.
    /// Its spans have the file index 0.
    pub fn text(mut self, path: &Path, text: String) -> Result<Loaded, Diagnostics> {
        let modules = self.parse(path, text);
        self.finish(&Location { path: path.to_owned(), is_bundled: false }, modules)
    }

    fn finish(
        mut self,
        location: &Location,
        modules: Option<Rc<[Module]>>,
    ) -> Result<Loaded, Diagnostics> {
        let (parts, wholes): (Vec<&Module>, Vec<&Module>) =
            modules.as_deref().unwrap_or_default().iter().partition(|module| module.header.is_part);
        let items: Vec<_> = wholes.iter().map(|module| self.assemble(location, module)).collect();
        self.assembled.clear();
        let mut units = Vec::new();
        for (module, assembled) in wholes.into_iter().zip(items) {
            let Assembled { mut items, mut bases, .. } =
                assembled.map(Rc::unwrap_or_clone).unwrap_or_default();
            self.errors.extend(extension::join(
                &mut items,
                &mut bases,
                &self.additions,
                &self.sources,
            ));
            units.push(Unit {
                name: module.header.name.clone(),
                doc: module.doc.clone(),
                sources: self.sources.clone(),
                items,
                provers: self.provers.clone(),
                bases,
            });
        }
        if !self.errors.is_empty() {
            return Err(Diagnostics::new(self.sources, self.errors));
        }
        let parts = parts
            .iter()
            .map(|part| Diagnostics::new(self.sources.clone(), vec![orphan(part)]))
            .collect();
        let read = self.parsed.into_keys().collect();
        Ok(Loaded { units, parts, included: self.included, read })
    }

    fn store(&self, location: &Location) -> Store<'a> {
        if location.is_bundled { self.bundled } else { self.files }
    }

    fn parse(&mut self, path: &Path, text: String) -> Option<Rc<[Module]>> {
        let modules = syntax::file(&text, self.sources.files.len() as u32);
        self.sources.add(SourceFile::new(path.to_owned(), text));
        modules.map_err(|errors| self.errors.extend(errors)).ok().map(Rc::from)
    }

    /// What is in the file that the `mod` or `use` at `span` looks into: nothing, if there is no
    /// such file, and `None` after a mistake.
    fn modules(&mut self, location: &Location, span: Span) -> Option<Rc<[Module]>> {
        if let Some(modules) = self.parsed.get(location) {
            return modules.clone();
        }
        if !self.store(location).has(&location.path) {
            return Some(Rc::default());
        }
        let modules = match self.store(location).read(&location.path) {
            Ok(bytes) => self.parse(&location.path, decode(&bytes)),
            Err(cause) => self.fail(unreadable(span, &location.path, &cause)),
        };
        self.parsed.insert(location.clone(), modules.clone());
        modules
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }
}

fn unreadable(span: Span, path: &Path, cause: &io::Error) -> Diagnostic {
    Diagnostic::new(span, format!("cannot read `{}`: {cause}", path.display()))
}

fn orphan(part: &Module) -> Diagnostic {
    let Name { text, span } = &part.header.name;
    Diagnostic::new(
        *span,
        format!("this is a part of `{text}`, and no `mod` that was read brings it in"),
    )
    .help(format!(
        "give the file that says `name {text};`, and see that it has a `mod` for this one"
    ))
}

/// Parses a formula from the command line, adding it to the sources of `unit` as `label`.
/// In it, `@path` stands for a string that holds the text of that file.
pub fn query(unit: &mut Unit, label: &str, text: &str) -> Result<Expr, Diagnostics> {
    let sources = &mut unit.sources;
    let text = decode(text.as_bytes());
    let file = sources.add(SourceFile::new(PathBuf::from(label), text.clone()));
    let program = |Name { text: path, span }| {
        let path = PathBuf::from(path);
        let bytes = Store::Disk(Path::new("")).read(&path).map_err(|cause| {
            unreadable(span, &path, &cause).help("a path with spaces is written `@\"a b.txt\"`")
        })?;
        let text = decode(&bytes);
        let file = sources.add(SourceFile::new(path, text.clone()));
        Ok(Name { span: Span { file, start: 0, end: text.len() as u32 }, text })
    };
    syntax::query(&text, file, program)
        .map_err(|errors| Diagnostics::new(unit.sources.clone(), errors))
}
