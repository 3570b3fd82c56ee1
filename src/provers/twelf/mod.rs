//! The Twelf back end: a calculus as an LF signature, and its proofs read back.

mod audit;
mod cases;
mod encode;
mod files;
mod lexer;
mod names;
mod prove;
mod skeleton;

use crate::error::Result;
use crate::provers::scaffold::{Document, Folder, Prover};
use crate::verdict::{CaseVerdict, Ledger};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What Twelf made of one lemma. A proof never rests on an assumption.
#[derive(Clone, Debug)]
pub enum Reading {
    Proved,
    NotProved { reason: String, cases: Vec<CaseVerdict> },
}

/// The files of `proofs/twelf/NAME/`.
pub fn documents(calculus: &Calculus, ledger: &Ledger) -> Result<Vec<Document>> {
    Ok(files::files(calculus, ledger)?.documents)
}

/// The file of each lemma, and the text of the line that it starts with.
pub fn locations(calculus: &Calculus, ledger: &Ledger) -> BTreeMap<LemmaId, (PathBuf, String)> {
    let entries = files::files(calculus, ledger).into_iter().flat_map(|it| it.entries);
    entries.map(|(id, entry)| (id, (entry.file.into(), files::title(calculus, id)))).collect()
}

/// Checks the proofs under `root/proofs/twelf/NAME/` against the current statements. It reports
/// on the lemmas that want a proof in Twelf, and on those for which someone has begun one.
pub fn read_back(
    calculus: &Calculus,
    ledger: &Ledger,
    root: &Path,
) -> Result<BTreeMap<LemmaId, Reading>> {
    let twelf = Prover::find("twelf-server", "install Twelf, or leave out `--twelf`")?;
    let files = files::files(calculus, ledger)?;
    let folder = Folder::open(&root.join("proofs/twelf").join(&calculus.info.name))?;
    audit::audit(calculus, &files, &folder.merge(&files.documents)?, &twelf)
}
