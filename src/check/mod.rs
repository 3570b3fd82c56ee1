//! Decides the obligations of a calculus, in parallel, each after those that it leans on.
//!
//! A verdict depends on the verdicts of the lemmas that it may lean on and on no others, so it is
//! the same with any number of threads and under any filter.

mod cache;
mod cells;
mod decide;
mod evaluate;
mod fingerprint;
mod instances;
mod measures;
mod prove;
mod provers;
mod renaming;
mod run;
mod schedule;
mod store;
#[cfg(test)]
mod tests;
mod working;

use crate::error::Result;
use crate::verdict::{Ledger, ProverName};
use cache::Unsaved;
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use run::{Purpose, Run};
use std::path::PathBuf;

/// How to check. The default is that of `obligato check` with no flag.
#[derive(Clone, Debug)]
pub struct Options {
    pub seed: u64,
    /// Multiplies every limit.
    pub effort: u32,
    /// The folder of the cache, if one is used.
    pub cache: Option<PathBuf>,
    /// Leave the cache as it is.
    pub read_only: bool,
    /// The folder that holds `proofs/`.
    pub root: PathBuf,
    /// The provers whose scaffolds there are read back.
    pub provers: Vec<ProverName>,
    /// Those of them that must accept each proof and each refutation.
    pub required: Vec<ProverName>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            effort: 1,
            cache: Some(PathBuf::from(".obligato")),
            read_only: false,
            root: PathBuf::from("."),
            provers: Vec::new(),
            required: Vec::new(),
        }
    }
}

/// The laws, lemmas and examples, in source order. An assumption is no obligation, nor is an
/// instance of a generic lemma.
pub fn obligations(calculus: &Calculus) -> Vec<LemmaId> {
    to_prove(calculus).filter(|&id| calculus.written_lemma(id) == id).collect()
}

/// The obligations, and the instances of generic lemmas that they use.
pub fn to_prove(calculus: &Calculus) -> impl Iterator<Item = LemmaId> {
    let lemmas = calculus.lemma_ids();
    lemmas.filter(|&id| calculus[id].wanted != Wanted::Assumed && !calculus.is_specimen(id))
}

/// A verdict on every obligation.
pub fn ledger(calculus: &Calculus, options: &Options) -> Result<Ledger> {
    ledger_of(calculus, &obligations(calculus), options, &|_| ())
}

/// A verdict on each of `selected`. `decided` hears of each as it is done.
pub fn ledger_of(
    calculus: &Calculus,
    selected: &[LemmaId],
    options: &Options,
    decided: &(dyn Fn(LemmaId) + Sync),
) -> Result<Ledger> {
    let readings = match options.provers.is_empty() {
        true => provers::Readings::default(),
        false => provers::read_back(calculus, &for_generation(calculus, options)?, options)?,
    };
    let run = Run::new(calculus, options, Purpose::Report, readings);
    Ok(saved(run.ledger(selected, decided)?, options))
}

/// The verdicts that generated files are made from: which finite statements hold, the
/// counterexamples of false statements, and the proofs that need no solver. All else is `Open`, and so is a lemma
/// whose chain leans on a law that is only [presumed](Ledger::presumes).
///
/// It is cheap: Z3 is asked only about a `#[refuted]` lemma that no search refutes. Of `options`
/// only those about the cache count.
pub fn for_generation(calculus: &Calculus, options: &Options) -> Result<Ledger> {
    Ok(saved(for_generation_unsaved(calculus, options)?, options))
}

/// The same, for a caller that does not know yet whether it may write anything.
pub fn for_generation_unsaved(calculus: &Calculus, options: &Options) -> Result<(Ledger, Unsaved)> {
    let options = Options { cache: options.cache.clone(), ..Options::default() };
    Run::new(calculus, &options, Purpose::Generation, provers::Readings::default())
        .ledger(&Vec::from_iter(to_prove(calculus)), &|_| ())
}

fn saved((ledger, unsaved): (Ledger, Unsaved), options: &Options) -> Ledger {
    if !options.read_only {
        unsaved.save();
    }
    ledger
}
