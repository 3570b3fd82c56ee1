//! The calculi that are compiled in.

use include_dir::{Dir, DirEntry, include_dir};
use obligato_core::load::{BUNDLED, Location, Store};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/calculi");

static FILES: LazyLock<Vec<(PathBuf, &[u8])>> = LazyLock::new(|| {
    let mut files = Vec::new();
    let mut pending: Vec<&DirEntry> = FOLDER.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => {
                files.push((Path::new(BUNDLED).join(file.path()), file.contents()))
            }
        }
    }
    files
});

pub fn store() -> Store<'static> {
    Store::Memory(&FILES)
}

/// The name and the file of each, by name: `NAME.rs` or `NAME/mod.rs`.
pub fn all() -> Vec<(&'static str, Location)> {
    let calculus = |(path, _): &'static (PathBuf, &[u8])| {
        let within = path.strip_prefix(BUNDLED).ok()?;
        let name = if within.ends_with("mod.rs") {
            within.parent()?.to_str()?
        } else {
            within.to_str()?.strip_suffix(".rs")?
        };
        let location = Location { path: path.clone(), is_bundled: true };
        (Path::new(name).components().count() == 1).then_some((name, location))
    };
    let mut all: Vec<_> = FILES.iter().filter_map(calculus).collect();
    all.sort_by_key(|(name, _)| *name);
    all
}
