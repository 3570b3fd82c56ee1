//! The folder of one calculus for one prover, as it is on disk.

use super::inherited::{DROPPED, Inherited, copied_from};
use super::parse::{self, Entry, Problem, Scaffold};
use super::{aside, marker};
use crate::error::{Error, Result};
use crate::provers::plan::FILES_KEY;
use obligato_core::ir::Calculus;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A file with no header this near its start is not ours, and is read no further.
const HEAD: u64 = 4096;
/// Ends the name of a new file until it takes its place.
pub(super) const STAGED: &str = ".obligato-staged";

/// What people have typed into a folder's regions, or into those that they inherit from, by key.
/// The default is empty.
#[derive(Clone, Debug, Default)]
pub struct Written(BTreeMap<String, String>);

impl Written {
    /// What the region will hold, with LF line ends; `None` if it will hold its default.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }
}

/// A file in a folder.
pub(super) struct Found {
    /// Only the start, if `gen` did not write it.
    pub bytes: Vec<u8>,
    /// `None` if `gen` did not write it.
    pub parsed: Option<std::result::Result<Scaffold, Problem>>,
}

impl Found {
    pub fn scaffold(&self) -> Option<&Scaffold> {
        self.parsed.as_ref()?.as_ref().ok()
    }
}

/// A folder such as `proofs/coq/NAME`. It need not exist.
pub struct Folder {
    pub(super) path: PathBuf,
    /// By path within the folder, with `/`.
    pub(super) files: BTreeMap<String, Found>,
    /// What people typed, with the file that it is in. Of several with one key, the first counts.
    pub(super) typed: Vec<(String, Entry)>,
    /// By key: what people typed into the folders of the bases.
    pub(super) inherited: BTreeMap<String, Inherited>,
    /// What keeps a base's folder from being read, each as `path:line: message`.
    pub(super) problems: Vec<String>,
    written: Written,
}

impl Folder {
    /// The folder of `calculus` within `parent`, with what it inherits from the folders beside it.
    pub fn of(calculus: &Calculus, parent: &Path) -> Result<Self> {
        let mut folder = Self::open(&parent.join(&calculus.info.name))?;
        // A calculus may take the name of a bundled one that it extends.
        let bases = calculus.bases.iter().rev().filter(|it| it.name != calculus.info.name);
        let bases = bases.map(|it| Ok((it.name.as_str(), Self::open(&parent.join(&it.name))?)));
        folder.inherit(&bases.collect::<Result<Vec<_>>>()?);
        Ok(folder)
    }

    /// Takes over what was typed in `bases`, of which the first with a text for a key counts.
    pub(super) fn inherit(&mut self, bases: &[(&str, Folder)]) {
        let files = self.files.iter().filter_map(|(name, it)| Some((name, it.scaffold()?)));
        let copies: Vec<(&String, &Entry, &str)> = files
            .flat_map(|(name, file)| file.entries().map(move |entry| (name, entry)))
            .filter_map(|(name, entry)| Some((name, entry, copied_from(entry)?)))
            .collect();
        // The copies from a base whose folder is not there are all that is left of its proofs.
        let mut settled = BTreeSet::new();
        for (base, folder) in bases {
            for (name, file) in &folder.files {
                if let Some(Err(Problem { line, message })) = &file.parsed {
                    self.problems
                        .push(format!("{}:{line}: {message}", folder.path.join(name).display()));
                }
            }
            // The files that a base lists are in its own folder.
            let typed = folder.typed.iter().map(|(_, it)| it);
            for entry in typed.filter(|it| !it.is_blank() && it.label.key != FILES_KEY) {
                if settled.insert(&entry.label.key) {
                    self.inherited.insert(entry.label.key.clone(), Inherited::new(base, entry));
                }
            }
            if !folder.is_generated() {
                let own = copies.iter().filter(|(.., from)| from == base);
                settled.extend(own.map(|(_, entry, _)| &entry.label.key));
            }
        }
        for (name, entry, from) in copies {
            let mut entry = entry.clone();
            if self.inherited.contains_key(entry.label.key.trim_end_matches(DROPPED)) {
                continue;
            }
            let is_there = bases.iter().any(|(base, it)| *base == from && it.is_generated());
            if is_there && name != aside::PATH {
                entry.label.key += DROPPED;
            }
            self.written.0.entry(entry.label.key.clone()).or_insert_with(|| entry.text());
            self.typed.push((name.clone(), entry));
        }
        self.typed.sort_by_key(|(name, entry)| (entry.is_blank(), name == aside::PATH));
        for (key, it) in &self.inherited {
            self.written.0.entry(key.clone()).or_insert_with(|| it.text());
        }
    }

    pub fn open(path: &Path) -> Result<Self> {
        let mut files = Vec::new();
        read_tree(path, "", &mut files)?;
        Ok(Self::holding(path, files))
    }

    pub(super) fn holding(path: &Path, files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        let found = |(name, bytes): (String, Vec<u8>)| {
            let parsed = parse::parse(&name, &bytes);
            (name, Found { bytes, parsed })
        };
        let files: BTreeMap<_, _> = files.into_iter().map(found).collect();
        let mut typed = Vec::new();
        for (name, file) in &files {
            let entries = file.scaffold().into_iter().flat_map(Scaffold::entries);
            typed.extend(
                entries.filter(|it| !it.holds_default()).map(|it| (name.clone(), it.clone())),
            );
        }
        typed.sort_by_key(|(name, entry)| (entry.is_blank(), name == aside::PATH));
        let mut written = Written::default();
        for (_, entry) in typed.iter().filter(|(_, entry)| !entry.is_blank()) {
            written.0.entry(entry.label.key.clone()).or_insert_with(|| entry.text());
        }
        let (inherited, problems) = Default::default();
        Self { path: path.to_owned(), files, typed, inherited, problems, written }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn written(&self) -> &Written {
        &self.written
    }

    /// Whether `gen` wrote any of its files.
    pub fn is_generated(&self) -> bool {
        self.files.values().any(|file| file.parsed.is_some())
    }
}

/// Follows links to files, but not to folders, which could lead in a circle.
fn read_tree(folder: &Path, prefix: &str, files: &mut Vec<(String, Vec<u8>)>) -> Result<()> {
    let unreadable = |cause| Error::io("read", folder, cause);
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
        entries => entries.map_err(unreadable)?,
    };
    for entry in entries {
        let entry = entry.map_err(unreadable)?;
        let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().display()));
        let kind = entry.file_type().map_err(unreadable)?;
        if kind.is_dir() {
            read_tree(&path, &format!("{name}/"), files)?;
        } else if kind.is_file() || path.is_file() {
            match read_file(&path, &name) {
                Ok(bytes) => files.push((name, bytes)),
                // An editor or a prover has just removed a file of its own.
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
                Err(cause) => return Err(Error::io("read", &path, cause)),
            }
        }
    }
    Ok(())
}

fn read_file(path: &Path, name: &str) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if !name.ends_with(STAGED) {
        let mut file = fs::File::open(path)?;
        file.by_ref().take(HEAD).read_to_end(&mut bytes)?;
        if marker::lines(&bytes).any(|line| marker::header_version(line, name).is_some()) {
            file.read_to_end(&mut bytes)?;
        }
    }
    Ok(bytes)
}
