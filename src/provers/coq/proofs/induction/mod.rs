//! The proofs that put the cases of an induction together.
//!
//! Each case is a lemma of its own, whose hypotheses include those of the induction. What is left is
//! to split the goal as its [`Scheme`] says, and to apply each case to proofs of those hypotheses.
//! Names that end in a prime are made up here, and no case binds them.

mod case;
mod derivation;
mod measure;
mod nominal;
mod structure;

use crate::proof::Scheme;
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{Script, Sentence};
use crate::provers::plan::Plan;
use obligato_core::ir::LemmaId;

/// For the lemmas of one induction: the lemma that they share, if any, and the script of each.
pub fn glue(
    printer: &Printer,
    plan: &Plan,
    group: &[(LemmaId, Scheme)],
) -> (Option<Sentence>, Vec<Script>) {
    let (mut on_structure, mut on_derivations) = (Vec::new(), Vec::new());
    let mut on_measures = Vec::new();
    for &(id, ref scheme) in group {
        let cases = case::all(printer, plan, id);
        match scheme {
            Scheme::Derivation(on) => on_derivations.push(derivation::Member { id, cases, on }),
            Scheme::Measure => on_measures.push((id, cases)),
            &Scheme::Structure { ref parameters, ref splits, is_direct } => {
                on_structure.push(structure::Member { id, cases, parameters, splits, is_direct })
            }
        }
    }
    match on_derivations.is_empty() {
        true if !on_measures.is_empty() => measure::glue(printer, &on_measures),
        true => nominal::on_structure(printer, &on_structure)
            .unwrap_or_else(|| structure::glue(printer, &on_structure)),
        false => nominal::on_derivations(printer, &on_derivations)
            .unwrap_or_else(|| derivation::glue(printer, &on_derivations)),
    }
}
