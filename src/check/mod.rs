//! Decides the obligations of a calculus.

use crate::error::{Error, Result};
use crate::verdict::Ledger;
use obligato_core::ir::Calculus;
use std::path::PathBuf;

/// How to check. The default is that of `obligato check` with no flag.
#[derive(Clone, Debug)]
pub struct Options {
    pub seed: u64,
    /// Multiplies every limit.
    pub effort: u32,
    /// The folder of the cache, if one is used.
    pub cache: Option<PathBuf>,
    /// The folder that holds `proofs/`.
    pub root: PathBuf,
    /// Also count what Coq accepts there.
    pub coq: bool,
    /// Also count what Twelf accepts there.
    pub twelf: bool,
}

impl Default for Options {
    fn default() -> Self {
        let cache = Some(PathBuf::from(".obligato"));
        Self { seed: 0, effort: 1, cache, root: PathBuf::from("."), coq: false, twelf: false }
    }
}

/// A verdict on every obligation.
pub fn ledger(_calculus: &Calculus, _options: &Options) -> Result<Ledger> {
    Err(Error::message("`check` is not built yet"))
}

/// The verdicts that the scaffolds are made from: which finite statements hold, the
/// counterexamples of false statements, and egg's chains. All else is `Open`. It is cheap, and
/// the same with any Z3.
pub fn for_generation(_calculus: &Calculus) -> Result<Ledger> {
    Err(Error::message("`check` is not built yet"))
}
