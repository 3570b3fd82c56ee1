//! The `.rs` files in a folder.

use crate::error::{Error, Result};
use ignore::{DirEntry, WalkBuilder};
use std::path::{Path, PathBuf};

/// Every `.rs` file under `folder` that git does not ignore, in order of path.
pub fn rust_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let absolute = folder.canonicalize().map_err(|cause| Error::io("read", folder, cause))?;
    // Outside a repository, a `.gitignore` further up is about something else.
    let in_repository = absolute.ancestors().any(|above| above.join(".git").exists());
    let walk = WalkBuilder::new(folder)
        .hidden(false)
        .ignore(false)
        .parents(in_repository)
        .require_git(in_repository)
        .filter_entry(|entry| !is_machinery(entry))
        .sort_by_file_name(Ord::cmp)
        .build();
    let mut files = Vec::new();
    for entry in walk.filter(|entry| !entry.as_ref().is_err_and(is_about_a_pattern)) {
        let path = entry.map_err(|cause| Error::io("read", folder, cause))?.into_path();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
            && path.is_file()
        {
            files.push(path.strip_prefix(".").map_or_else(|_| path.clone(), Path::to_owned));
        }
    }
    Ok(files)
}

/// A line of a `.gitignore` further up that is no glob or no UTF-8. Git ignores such a line too.
fn is_about_a_pattern(error: &ignore::Error) -> bool {
    match error {
        ignore::Error::Partial(errors) => errors.iter().all(is_about_a_pattern),
        ignore::Error::WithPath { err, .. } => is_about_a_pattern(err),
        other => matches!(other, ignore::Error::WithLineNumber { .. }),
    }
}

/// Git's own folder, or a cache such as Cargo's `target`.
fn is_machinery(entry: &DirEntry) -> bool {
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    is_folder && (entry.file_name() == ".git" || entry.path().join("CACHEDIR.TAG").exists())
}
