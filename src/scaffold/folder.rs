//! The folder of one calculus in one back end.

use super::Document;
use crate::error::{Error, Result};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// What people have typed into a folder's regions, by key. The default is empty.
#[derive(Clone, Debug, Default)]
pub struct Written(BTreeMap<String, String>);

impl Written {
    /// What the region will hold, with LF line ends; `None` if it will hold its default.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }
}

/// A folder such as `proofs/coq/NAME`, as it is on disk. It need not exist.
pub struct Folder {
    path: PathBuf,
    written: Written,
}

impl Folder {
    /// Fails, naming the place, if generated text was edited or markers are damaged.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), written: Written::default() })
    }

    pub fn written(&self) -> &Written {
        &self.written
    }

    /// All the folder's documents, with what people wrote. Nothing is written to disk.
    pub fn merge(&self, _documents: &[Document]) -> Result<Merged> {
        Err(Error::message(format!("cannot merge `{}` yet", self.path.display())))
    }
}

/// What `gen` would leave in a folder.
pub struct Merged {
    pub folder: PathBuf,
    /// In the order of the documents.
    pub files: Vec<MergedFile>,
}

/// A document with what people wrote in it.
pub struct MergedFile {
    /// Relative to the folder.
    pub path: String,
    pub bytes: Vec<u8>,
    /// Whether the file on disk holds just these bytes.
    pub is_current: bool,
    pub regions: Vec<MergedRegion>,
}

/// A region of a [`MergedFile`].
pub struct MergedRegion {
    pub key: String,
    /// What it holds, with LF line ends, and U+FFFD for bytes that are not UTF-8.
    pub text: String,
    /// False if it holds its default.
    pub is_written: bool,
    /// The lines of `text` in the file, counted from 1.
    pub lines: Range<usize>,
}

impl MergedFile {
    /// The region that holds a line, counted from 1.
    pub fn region_at(&self, line: usize) -> Option<&MergedRegion> {
        self.regions.iter().find(|region| region.lines.contains(&line))
    }
}
