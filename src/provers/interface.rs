//! What every prover offers to `gen`, `check` and `doc`.

use super::process::Executable;
use super::reading::Report;
use super::scaffold::{Document, Folder, Written};
use crate::error::Result;
use crate::verdict::{Ledger, ProverName};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A proof assistant. Wherever a method takes a ledger, it is the one that `gen` uses.
pub trait Prover: Sync {
    fn name(&self) -> ProverName;

    /// That of its source files, with no dot.
    fn extension(&self) -> &'static str;

    /// What building a scaffold leaves beside the sources, as patterns for `.gitignore`.
    fn by_products(&self) -> &'static [&'static str];

    /// The scaffold, given what people have `written` in it.
    fn scaffold(&self, calculus: &Calculus, ledger: &Ledger, written: &Written)
    -> Result<Scaffold>;

    /// Its program on the PATH, or an error that says what to install.
    fn find(&self) -> Result<Executable>;

    /// Checks the proofs in a scaffold against the current statements.
    fn read_back(&self, program: &Executable, job: &Job) -> Result<Report>;

    /// The folder under `root` that holds a scaffold for each calculus.
    fn scaffolds(&self, root: &Path) -> PathBuf {
        root.join("proofs").join(self.name().id)
    }
}

/// What a prover generates for a calculus.
pub struct Scaffold {
    pub documents: Vec<Document>,
    /// For each lemma, its file and some text that first occurs where its statement begins.
    pub locations: BTreeMap<LemmaId, (PathBuf, String)>,
}

/// A scaffold to check.
pub struct Job<'a> {
    pub calculus: &'a Calculus,
    pub ledger: &'a Ledger,
    pub folder: &'a Folder,
    /// A file for this scaffold alone, where work may be kept between runs.
    pub cache: Option<&'a Path>,
    /// Whether the cache is only to be read.
    pub read_only: bool,
}
