//! Writes the SMT-LIB queries and the scaffolds of calculi, keeping the proofs written into them.
//!
//! It first plans the changes to every folder, and writes only if nothing stands in the way of any.

mod listings;
mod queries;
mod summary;

pub use listings::listings;

use crate::error::{Error, Result};
use crate::provers::scaffold::{self, Folder, Lock, Plan};
use crate::provers::{self, Prover};
use crate::verdict::Ledger;
use obligato_core::ir::Calculus;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A kind of output, with a folder for each calculus.
#[derive(Clone, Copy)]
enum Output {
    Smt,
    Scaffold(&'static dyn Prover),
}

impl Output {
    fn all() -> impl Iterator<Item = Self> {
        [Self::Smt].into_iter().chain(provers::ALL.iter().map(|it| Self::Scaffold(*it)))
    }

    fn parent(self, root: &Path) -> PathBuf {
        match self {
            Self::Smt => root.join("obligations"),
            Self::Scaffold(prover) => prover.scaffolds(root),
        }
    }

    fn folder(self, calculus: &Calculus, root: &Path) -> Result<Folder> {
        match self {
            Self::Smt => Folder::open(&self.parent(root).join(&calculus.info.name)),
            Self::Scaffold(_) => Folder::of(calculus, &self.parent(root)),
        }
    }
}

/// All that one `gen` would do. No other `gen` works in the same root while it lives.
pub struct Generation {
    plans: Vec<Plan>,
    _lock: Lock,
}

impl Generation {
    /// Reads what is under `root`, which is empty for the current folder. With `force`, edited
    /// generated text does not stand in the way.
    pub fn plan(
        root: &Path,
        calculi: &[(&Calculus, Ledger)],
        force: bool,
        all_queries: bool,
    ) -> Result<Self> {
        refuse_namesakes(calculi)?;
        let lock = Lock::on(&Path::new(".").join(root));
        let folders: Vec<_> =
            calculi.iter().flat_map(|it| Output::all().map(move |output| (it, output))).collect();
        let plan = |((calculus, ledger), output): (&(&Calculus, Ledger), Output)| {
            let folder = output.folder(calculus, root)?;
            let documents = match output {
                Output::Smt => {
                    let files = queries::files(calculus, ledger, folder.path(), all_queries);
                    files.iter().map(queries::File::document).collect()
                }
                Output::Scaffold(prover) => {
                    prover.scaffold(calculus, ledger, folder.written())?.documents
                }
            };
            Plan::new(&folder, &documents, force)
        };
        let plans: Vec<_> = folders.into_par_iter().map(plan).collect();
        Ok(Self { plans: plans.into_iter().collect::<Result<_>>()?, _lock: lock })
    }

    /// Whether the files are as `gen` would leave them.
    pub fn is_fresh(&self) -> bool {
        self.plans.iter().all(|plan| plan.problems.is_empty() && plan.actions.is_empty())
    }

    /// Touches nothing if anything stands in the way, in any folder.
    pub fn write(&self) -> Result<()> {
        let problems: Vec<_> = self.plans.iter().flat_map(|it| it.problems.clone()).collect();
        if problems.is_empty() {
            scaffold::commit(&self.plans)
        } else {
            Err(Error::message(format!("{}\nNo file was changed.", problems.join("\nerror: "))))
        }
    }

    /// The generated folders under `root` that belong to none of its calculi.
    pub fn strays(&self, root: &Path) -> Vec<PathBuf> {
        let parents = Output::all().map(|output| output.parent(root));
        let entries = parents.flat_map(fs::read_dir).flatten().flatten();
        let mut strays: Vec<_> = entries.map(|entry| entry.path()).collect();
        strays.retain(|path| {
            self.plans.iter().all(|plan| plan.merged.folder != *path)
                && Folder::open(path).is_ok_and(|folder| folder.is_generated())
        });
        strays.sort();
        strays
    }
}

/// Calculi whose names differ only in case would share their folders on macOS and Windows.
fn refuse_namesakes(calculi: &[(&Calculus, Ledger)]) -> Result<()> {
    let mut seen = BTreeMap::new();
    for name in calculi.iter().map(|(calculus, _)| &calculus.info.name) {
        if let Some(other) = seen.insert(name.to_lowercase(), name) {
            return Err(Error::message(format!(
                "the calculi `{other}` and `{name}` differ only in case, so on some systems their \
                 proofs would share a folder: rename one"
            )));
        }
    }
    Ok(())
}
