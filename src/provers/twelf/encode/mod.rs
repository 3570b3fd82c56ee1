//! The core as an LF signature.
//!
//! A type becomes a family of objects, a function a relation that Twelf checks to be total, a
//! judgment a family with a constant for each rule, and a lemma a metatheorem.
//!
//! The encoding is adequate in this sense: every closed object stands for a value, and every value
//! has an object. A value that holds no set or map has exactly one. Sets and maps are written as
//! the insertions that build them, so a type that holds them is a *quotient*: its objects are
//! compared by a relation, which every family respects.
//!
//! Most files add methods to [`Encoder`]. Each calls only the files before it in this order:
//!
//! 1. the state: `owner`, `encoder`;
//! 2. types and the built-in operations: `types`, `library`, `builtins`, `primitives`;
//! 3. expressions: `matching`, `backtracking`, `relation`, `expr`;
//! 4. items: `function`, `formula`, `judgment`, `statement`.

mod backtracking;
mod builtins;
mod encoder;
mod expr;
mod formula;
mod function;
mod judgment;
mod library;
mod matching;
mod owner;
mod primitives;
mod relation;
mod statement;
mod types;

pub use encoder::{Encoder, Signed, Source};
pub use statement::{Counterexample, Statement, conjuncts};
pub use types::position;

use crate::provers::twelf::lf::{Name, Signature};
use crate::verdict::{Ledger, Status};
use obligato_core::ir::{Calculus, FormulaKind, Induction, JudgmentId, Lemma, LemmaId, Value};
use owner::Strategy;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A whole calculus in LF.
pub struct Encoding<'c> {
    /// It holds the types and the functions.
    pub encoder: Encoder<'c>,
    pub judgments: Signature,
    /// For each lemma: the families that its formulas need, and the lemma.
    pub lemmas: BTreeMap<LemmaId, (Signature, Subject<'c>)>,
}

/// What is to be shown of a lemma.
pub enum Subject<'c> {
    Statement(Statement<'c>),
    Counterexample(&'c [Value], Counterexample<'c>),
}

/// An item that outgrows its budget leaves the signature unfinished. All is then encoded again,
/// with the next strategy for that item, so there are at most three rounds.
pub fn encode<'c>(calculus: &'c Calculus, ledger: &'c Ledger) -> Encoding<'c> {
    let mut strategies = FxHashMap::<Name, Strategy>::default();
    loop {
        let encoding = attempt(calculus, ledger, strategies.clone());
        if encoding.encoder.overgrown.is_empty() {
            return encoding;
        }
        for name in encoding.encoder.overgrown {
            let strategy = strategies.entry(name).or_default();
            *strategy = strategy.next();
        }
    }
}

/// Whether the engines have settled a lemma, so that it may get a generated proof.
pub fn is_decided(ledger: &Ledger, id: LemmaId) -> bool {
    ledger.verdict(id).is_some_and(|it| matches!(it.status, Status::Proved | Status::Refuted))
}

fn attempt<'c>(
    calculus: &'c Calculus,
    ledger: &'c Ledger,
    strategies: FxHashMap<Name, Strategy>,
) -> Encoding<'c> {
    let mut encoder = Encoder::new(calculus, strategies);
    encoder.derives = calculus.lemma_ids().any(|id| is_decided(ledger, id));
    encoder.define_types();
    calculus.function_groups.iter().for_each(|group| encoder.define_functions(group));
    let inducted = calculus.lemmas.iter().filter_map(induction_subject).collect();
    calculus.judgment_groups.iter().for_each(|group| encoder.define_judgments(group, &inducted));
    let (judgments, mut lemmas) = (std::mem::take(&mut encoder.judgments), BTreeMap::new());
    for id in calculus.lemma_ids().filter(|&id| !calculus.is_specimen(id)) {
        let subject = match ledger.verdict(id).and_then(|it| it.counterexample.as_deref()) {
            Some(values) => Subject::Counterexample(
                values,
                encoder.counterexample(calculus.specimen(id), values),
            ),
            None => Subject::Statement(encoder.statement(id)),
        };
        lemmas.insert(id, (std::mem::take(&mut encoder.judgments), subject));
    }
    Encoding { encoder, judgments, lemmas }
}

/// The judgment whose derivation a lemma's induction is on.
fn induction_subject(lemma: &Lemma) -> Option<JudgmentId> {
    let Some(Induction::Derivation(premise)) = lemma.induction else { return None };
    match lemma.premises[premise].kind {
        FormulaKind::Judge(id, _) => Some(id),
        _ => None,
    }
}
