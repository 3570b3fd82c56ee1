//! What a prover makes of a scaffold.

use crate::verdict::CaseVerdict;
pub use crate::verdict::Rejection;
use obligato_core::ir::LemmaId;
use std::collections::BTreeMap;

/// The outcome of checking one scaffold.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// A lemma with no reading has no proof there.
    pub readings: BTreeMap<LemmaId, Reading>,
    /// Each error in text that a person wrote.
    pub rejections: Vec<Rejection>,
}

/// What a prover made of one lemma.
#[derive(Clone, Debug)]
pub enum Reading {
    /// It accepts the current statement, from these assumptions of the calculus and nothing else.
    Proved { assumes: Vec<LemmaId> },
    /// Likewise the statement's negation.
    Refuted { assumes: Vec<LemmaId> },
    /// It accepts neither.
    NotProved { reason: String, cases: Vec<CaseVerdict> },
}
