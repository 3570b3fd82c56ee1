//! What the generated proofs of one calculus share.

use super::derive::Deriver;
use super::program::Program;
use crate::eval;
use crate::provers::twelf::encode::Encoder;
use rustc_hash::FxHashSet;

pub struct Context<'e, 'c> {
    pub encoder: &'e mut Encoder<'c>,
    pub(super) program: Program,
    evaluator: eval::Program<'c>,
    /// The functions that have a lemma which gives a derivation for any input.
    pub(super) derivable: FxHashSet<String>,
}

impl<'e, 'c> Context<'e, 'c> {
    pub fn new(encoder: &'e mut Encoder<'c>, mut program: Program) -> Self {
        encoder.chained.iter().for_each(|family| program.deny_flat(family));
        let evaluator = eval::Program::new(encoder.calculus);
        Context { encoder, program, evaluator, derivable: FxHashSet::default() }
    }

    /// With a whole budget, for one lemma.
    pub(super) fn deriver(&self) -> Deriver<'_, 'c> {
        Deriver::new(self.encoder, &self.program, &self.evaluator)
    }
}
