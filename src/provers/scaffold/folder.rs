//! The folder of one calculus for one prover, as it is on disk.

use super::parse::{self, Entry, Problem, Scaffold};
use super::{aside, marker};
use crate::error::{Error, Result};
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A file with no header this near its start is not ours, and is read no further.
const HEAD: u64 = 4096;
/// Ends the name of a new file until it takes its place.
pub(super) const STAGED: &str = ".obligato-staged";

/// What people have typed into a folder's regions, by key. The default is empty.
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
    written: Written,
}

impl Folder {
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
        Self { path: path.to_owned(), files, typed, written }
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
