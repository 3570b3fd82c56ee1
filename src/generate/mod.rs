//! Writes the SMT-LIB, Coq and Twelf of calculi, keeping the proofs written into them.

mod listings;
mod queries;
mod summary;

pub use listings::listings;

use crate::error::{Error, Result};
use crate::provers::scaffold::{self, Document, Folder, Lock, Plan, Written};
use crate::provers::{coq, twelf};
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
    Coq,
    Twelf,
}

impl Output {
    const ALL: [Self; 3] = [Self::Smt, Self::Coq, Self::Twelf];

    fn parent(self, root: &Path) -> PathBuf {
        match self {
            Self::Smt => root.join("obligations"),
            Self::Coq => root.join("proofs").join("coq"),
            Self::Twelf => root.join("proofs").join("twelf"),
        }
    }

    fn documents(
        self,
        calculus: &Calculus,
        ledger: &Ledger,
        written: &Written,
    ) -> Result<Vec<Document>> {
        match self {
            Self::Smt => Ok(queries::documents(calculus, ledger)),
            Self::Coq => coq::documents(calculus, ledger, written),
            Self::Twelf => twelf::documents(calculus, ledger),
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
    pub fn plan(root: &Path, calculi: &[(&Calculus, Ledger)], force: bool) -> Result<Self> {
        refuse_namesakes(calculi)?;
        let lock = Lock::on(&Path::new(".").join(root));
        let folders: Vec<_> =
            calculi.iter().flat_map(|it| Output::ALL.map(|output| (it, output))).collect();
        let plan = |((calculus, ledger), output): (&(&Calculus, Ledger), Output)| {
            let folder = Folder::open(&output.parent(root).join(&calculus.info.name))?;
            Plan::new(&folder, &output.documents(calculus, ledger, folder.written())?, force)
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
        let parents = Output::ALL.map(|output| output.parent(root));
        let entries = parents.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut strays: Vec<_> = entries.map(|entry| entry.path()).collect();
        strays.retain(|path| {
            self.plans.iter().all(|plan| plan.merged.folder != *path)
                && Folder::open(path).is_ok_and(|folder| folder.is_generated())
        });
        strays.sort();
        strays
    }
}

/// Where case does not count, as on macOS and Windows, they would share their folders.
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
