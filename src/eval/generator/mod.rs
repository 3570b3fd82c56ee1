//! The generator: draws random solutions of formulas, such as well-typed terms.
//!
//! It is a [`Strategy`](crate::eval::solver::Strategy) for the solver. So a derivation is drawn
//! from its root, by unifying a goal with the conclusion of a random rule, and functions in
//! premises run backwards by narrowing. Three things shape what is drawn:
//!
//! - *Sizes.* The depth of a goal or an unknown is the size wanted for it, which its parts share.
//!   Recursive rules and constructors are likely while it is large, and leaves when it is small.
//! - *Swarm testing.* Half of the draws favour a random few rules and constructors. A case that
//!   uses a few rules many times finds faults that an even mixture of all of them hides.
//! - *Restarts.* Backtracking into a finished derivation mostly changes a leaf that was not to
//!   blame. So a later failure draws the whole derivation again, a few times at most.
//!
//! This is the only part of the evaluator that has random numbers.

mod draw;
mod strategy;
#[cfg(test)]
mod tests;
mod weights;

use crate::eval::program::Program;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

/// The state of a series of draws. What it draws depends only on its seed and its public fields.
pub struct Generator {
    pub rng: Pcg64Mcg,
    /// By rule number, a factor on how likely the rule is to be tried first.
    pub rule_weights: Vec<f32>,
    /// By judgment, whether tabling it at known inputs has been found to take too long.
    pub too_costly_to_table: Vec<bool>,
    /// Picks the rules and constructors that the current draw favours; 0 favours none.
    swarm: u64,
    /// How many names of each type the current draw reuses.
    common_names: usize,
    /// How many fresh names it has taken beyond those.
    fresh_names: usize,
    /// The weights of the alternatives of the solver's choice points; 0 for those already tried.
    untried: Vec<f32>,
}

impl Generator {
    pub fn new(program: &Program, seed: u64) -> Self {
        Self {
            rng: Pcg64Mcg::seed_from_u64(seed),
            rule_weights: vec![1.0; program.rule_count()],
            too_costly_to_table: vec![false; program.calculus.judgments.len()],
            swarm: 0,
            common_names: 2,
            fresh_names: 0,
            untried: Vec::new(),
        }
    }
}
