//! Finds the installed files that a compiled scaffold depends on.

use crate::provers::store::Stamp;
use std::collections::BTreeSet;
use std::path::Path;

/// From the output of `Print LoadPath` and of `Print Libraries`: each folder outside `scratch`,
/// which changes when a library is added, and each loaded file there. `None` if no file is found.
pub fn stamps(load_path: &str, libraries: &str, scratch: &Path) -> Option<Vec<Stamp>> {
    let loaded: BTreeSet<&str> =
        libraries.lines().filter_map(|it| it.trim().rsplit('.').next()).collect();
    let scratch = scratch.canonicalize().ok()?;
    let is_installed =
        |folder: &&Path| folder.canonicalize().is_ok_and(|it| !it.starts_with(&scratch));
    let folders: Vec<&Path> = load_path.lines().filter_map(folder).filter(is_installed).collect();
    let files = folders.iter().flat_map(|it| it.read_dir()).flatten().flatten().filter(|entry| {
        entry
            .file_name()
            .to_str()
            .and_then(|it| it.strip_suffix(".vo"))
            .is_some_and(|it| loaded.contains(it))
    });
    let files: Vec<Stamp> = files.map(|entry| Stamp::of(&entry.path())).collect();
    (!files.is_empty()).then(|| folders.into_iter().map(Stamp::of).chain(files).collect())
}

/// A line has a logical name and then a path, which may have spaces. Rocq puts a mark in front.
fn folder(line: &str) -> Option<&Path> {
    let tails = line.match_indices(' ').map(|(at, _)| Path::new(line[at..].trim()));
    tails.into_iter().find(|it| it.is_absolute())
}
