//! The Twelf back end: a calculus as an LF signature, and its proofs read back.

use crate::error::{Error, Result};
use crate::scaffold::Document;
use crate::verdict::{CaseVerdict, Ledger};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::Path;

/// What Twelf made of one lemma. A proof never rests on an assumption.
#[derive(Clone, Debug)]
pub enum Reading {
    Proved,
    NotProved { reason: String, cases: Vec<CaseVerdict> },
}

/// The files of `proofs/twelf/NAME/`.
pub fn documents(_calculus: &Calculus, _ledger: &Ledger) -> Result<Vec<Document>> {
    Err(Error::message("the Twelf back end is not built yet"))
}

/// Checks the proofs under `root/proofs/twelf/NAME/` against the current statements.
pub fn read_back(
    _calculus: &Calculus,
    _ledger: &Ledger,
    _root: &Path,
) -> Result<BTreeMap<LemmaId, Reading>> {
    Err(Error::message("the Twelf back end is not built yet"))
}
