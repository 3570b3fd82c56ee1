//! Carries out plans so that a kill, a full disk or a second `gen` loses nothing.
//!
//! Every new file is first written in full beside its place. Only then do they take their places,
//! each by one rename, in the order of the plan.

use super::folder::STAGED;
use super::{Action, Plan};
use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Keeps other runs of `gen` out of a folder until it is dropped, or the process dies.
pub struct Lock {
    _folder: Option<File>,
}

impl Lock {
    /// Waits for its turn. Where a folder cannot be locked, [`commit`] still refuses to replace a
    /// file that has changed since it was read.
    pub fn on(folder: &Path) -> Self {
        Self { _folder: File::open(folder).ok().filter(|folder| folder.lock().is_ok()) }
    }
}

/// The plans must have no problems.
pub fn commit(plans: &[Plan]) -> Result<()> {
    // Files left by a killed run only waste space, so a failure to remove one is no error.
    plans.iter().flat_map(|plan| &plan.litter).for_each(|path| drop(fs::remove_file(path)));
    let mut steps = Vec::new();
    for plan in plans {
        for action in &plan.actions {
            let step = Step::stage(action, &plan.merged.folder, steps.len());
            steps.push(step.map_err(|cause| {
                Error::io("write", &action.path, format!("{cause}; no file was changed"))
            })?);
        }
    }
    steps.iter().try_for_each(Step::take)
}

/// An action whose new bytes are on the disk already.
struct Step<'a> {
    action: &'a Action,
    folder: &'a Path,
    /// The action's path, or what that links to.
    target: PathBuf,
    staged: Option<PathBuf>,
}

impl<'a> Step<'a> {
    fn stage(action: &'a Action, folder: &'a Path, number: usize) -> io::Result<Self> {
        let mut step = Self { action, folder, target: action.path.clone(), staged: None };
        let Some(bytes) = &action.after else { return Ok(step) };
        if action.before.is_some() && step.target.is_symlink() {
            step.target = step.target.canonicalize()?;
        }
        let staged = step.parent().join(format!(".{}-{number}{STAGED}", std::process::id()));
        let mut file = File::create_new(&staged).or_else(|_| {
            fs::create_dir_all(step.parent())?;
            File::create_new(&staged)
        })?;
        step.staged = Some(staged);
        file.write_all(bytes)?;
        if let Ok(old) = fs::metadata(&step.target) {
            file.set_permissions(old.permissions())?;
        }
        if action.is_precious {
            file.sync_all()?;
        }
        Ok(step)
    }

    fn parent(&self) -> &Path {
        self.target.parent().unwrap_or(self.folder)
    }

    fn take(&self) -> Result<()> {
        let path = &self.action.path;
        let now = match fs::read(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            bytes => Some(bytes.map_err(|cause| Error::io("read", path, cause))?),
        };
        if now != self.action.before {
            let cause = match self.action.before {
                Some(_) => "it changed while `gen` ran; run `gen` again",
                None => {
                    "it appeared while `gen` ran, or lies under a name that differs only in case; \
                     run `gen` again, or move it"
                }
            };
            return Err(Error::io("write", path, cause));
        }
        let Some(staged) = &self.staged else { return self.remove() };
        fs::rename(staged, &self.target).map_err(|cause| Error::io("write", path, cause))?;
        if self.action.is_precious {
            // Later steps may drop the only other copy. Not every system can sync a folder.
            let _ = File::open(self.parent()).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    /// Also removes the folders that this leaves empty.
    fn remove(&self) -> Result<()> {
        fs::remove_file(&self.target).map_err(|cause| Error::io("remove", &self.target, cause))?;
        let mut parents = self.parent().ancestors().take_while(|it| it.starts_with(self.folder));
        let _ = parents.try_for_each(fs::remove_dir);
        Ok(())
    }
}

impl Drop for Step<'_> {
    fn drop(&mut self) {
        // After a rename there is nothing to remove.
        let _ = self.staged.as_ref().map(fs::remove_file);
    }
}
