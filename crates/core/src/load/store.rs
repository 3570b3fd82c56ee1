//! Where files come from.

use crate::syntax::limits::FILE_BYTES;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The folder that the paths of bundled files start with.
pub const BUNDLED: &str = "src/calculi";

/// A tree of files.
#[derive(Clone, Copy, Debug)]
pub enum Store<'a> {
    /// The file system; a relative path starts from this folder.
    Disk(&'a Path),
    /// Files in memory, each with its path.
    Memory(&'a [(PathBuf, &'a [u8])]),
}

impl Store<'_> {
    pub(super) fn has(self, path: &Path) -> bool {
        match self {
            Store::Disk(root) => root.join(path).is_file(),
            Store::Memory(files) => files.iter().any(|(known, _)| known == path),
        }
    }

    /// The bytes of a file, unless there are too many.
    pub(super) fn read(self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let most = FILE_BYTES as u64 + 1;
        match self {
            Store::Disk(root) => {
                std::fs::File::open(root.join(path))?.take(most).read_to_end(&mut bytes)?
            }
            Store::Memory(files) => {
                let found = files.iter().find(|(known, _)| known == path);
                found.ok_or(io::ErrorKind::NotFound)?.1.take(most).read_to_end(&mut bytes)?
            }
        };
        if bytes.len() > FILE_BYTES {
            return Err(io::Error::other(format!(
                "it is larger than {} MB, which is the limit",
                FILE_BYTES >> 20
            )));
        }
        Ok(bytes)
    }
}

/// A file, in the user's store or among the bundled calculi.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The path within its store.
    pub path: PathBuf,
    /// Whether it is bundled.
    pub is_bundled: bool,
}

impl Location {
    /// The files in which `mod name;` may be, when it is written in this one.
    pub(super) fn parts(&self, name: &str) -> Vec<Location> {
        let own = Some(self.path.with_extension("")).filter(|_| !self.is_mod());
        own.into_iter()
            .chain([self.folder()])
            .flat_map(|folder| self.named(&folder, name))
            .collect()
    }

    /// The files in which the calculus `name` may be, when it is used in this one.
    pub(super) fn neighbours(&self, name: &str) -> Vec<Location> {
        let folder = self.folder();
        // A calculus in `NAME/mod.rs` stands beside its folder's neighbours too.
        let above = self.is_mod().then(|| match folder.file_name() {
            Some(_) => folder.with_file_name(""),
            None => folder.join(".."),
        });
        [folder].into_iter().chain(above).flat_map(|folder| self.named(&folder, name)).collect()
    }

    /// The files in which the bundled calculus `name` may be.
    pub(super) fn bundled(name: &str) -> [Location; 2] {
        Location { path: PathBuf::new(), is_bundled: true }.named(Path::new(BUNDLED), name)
    }

    fn named(&self, folder: &Path, name: &str) -> [Location; 2] {
        [folder.join(format!("{name}.rs")), folder.join(name).join("mod.rs")]
            .map(|path| Location { path, is_bundled: self.is_bundled })
    }

    fn folder(&self) -> PathBuf {
        self.path.parent().map(Path::to_owned).unwrap_or_default()
    }

    fn is_mod(&self) -> bool {
        self.path.ends_with("mod.rs")
    }
}
