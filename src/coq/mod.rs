//! The Coq back end: a calculus as a Coq development, and its proofs read back.

use crate::error::{Error, Result};
use crate::scaffold::{Document, Written};
use crate::verdict::{CaseVerdict, Ledger};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::Path;

/// What Coq made of one lemma.
#[derive(Clone, Debug)]
pub enum Reading {
    /// Coq proves the current statement from these assumptions of the calculus and nothing else.
    Proved { assumes: Vec<LemmaId> },
    NotProved { reason: String, cases: Vec<CaseVerdict> },
}

/// The files of `proofs/coq/NAME/`.
pub fn documents(_: &Calculus, _: &Ledger, _: &Written) -> Result<Vec<Document>> {
    Ok(Vec::new())
}

/// Checks the proofs under `root/proofs/coq/NAME/` against the current statements. `ledger` is the
/// one that `gen` uses.
pub fn read_back(_: &Calculus, _: &Ledger, _root: &Path) -> Result<BTreeMap<LemmaId, Reading>> {
    Err(Error::message("the Coq back end is not built yet"))
}
