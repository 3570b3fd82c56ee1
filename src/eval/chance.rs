//! The odds by which rules, constructors, sizes and numbers are drawn.

use super::goal::RuleCode;
use super::machine::Machine;
use super::narrow::OVERSHOOT;
use super::program::{Program, salt};
use obligato_core::ir::Type;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub struct Chance {
    pub rng: Pcg64Mcg,
    /// By rule number, how likely it is to be tried first.
    pub weights: Vec<f32>,
    /// By judgment, whether it has too many derivations at known inputs to list them all.
    pub prolific: Vec<bool>,
    /// How many names of each type a draw reuses.
    pub(super) names: usize,
    /// How many names it has taken beyond those.
    pub(super) extra_names: usize,
    /// Picks the rules and constructors that one draw favours; 0 favours none.
    taste: u64,
}

impl Chance {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            rng: Pcg64Mcg::seed_from_u64(0),
            weights: vec![1.0; program.rule_count()],
            prolific: vec![false; program.calculus.judgments.len()],
            names: 2,
            extra_names: 0,
            taste: 0,
        }
    }

    /// Gives the next draw its own tastes. A case that uses a few rules many times finds faults
    /// that an even mixture of all of them hides.
    pub(super) fn vary(&mut self) {
        self.names = [1, 2, 2, 2, 3, 3, 4][self.rng.random_range(0..7u32) as usize];
        self.extra_names = 0;
        self.taste = if self.rng.random_ratio(1, 2) { self.rng.random() } else { 0 };
    }

    fn liking(&self, feature: u64) -> f32 {
        if self.taste == 0 {
            return 1.0;
        }
        let mixed = (self.taste ^ feature.wrapping_mul(0x9e37_79b9_7f4a_7c15))
            .wrapping_mul(0xbf58_476d_1ce4_e5b9);
        [0.1, 0.5, 1.0, 4.0]
            [((mixed ^ mixed >> 31).wrapping_mul(0x94d0_49bb_1331_11eb) >> 62) as usize]
    }

    /// The size of one of `parts` parts of a whole of this size.
    pub(super) fn share(&mut self, size: i32, parts: i32) -> i32 {
        match (size - 1, parts) {
            (..=1, _) => size - 1,
            (rest, ..=1) => self.rng.random_range(rest * 2 / 3..=rest),
            (rest, _) => self.rng.random_range(0..=2 * rest / parts),
        }
    }

    /// Mostly a very small number; sometimes one near a number that the calculus mentions.
    pub(super) fn number(&mut self, written: &[u64]) -> u64 {
        match self.rng.random_range(0..20u32) {
            0..=2 if !written.is_empty() => {
                let near = written[self.rng.random_range(0..written.len() as u32) as usize];
                near.saturating_add_signed(self.rng.random_range(-1..=1))
            }
            3 => self.rng.random_range(0..100),
            4..=6 => self.rng.random_range(0..8),
            _ => self.rng.random_range(0..3),
        }
    }

    pub(super) fn rule_weight(&self, rule: &RuleCode, size: i32) -> f32 {
        let by_size = match (rule.recursions, size) {
            (0, ..=1) => 1.0,
            (0, _) => 1.5 / (size + 1).min(12) as f32,
            (_, 2..) => 1.0,
            (_, _) if size <= -OVERSHOOT => 0.0,
            (count, _) => 0.02 / (count * count) as f32,
        };
        by_size * self.weights[rule.number] * self.liking(rule.salt)
    }
}

impl Machine<'_> {
    /// Whether values of `ty` can be large.
    pub fn is_bulky(&self, ty: &Type) -> bool {
        !matches!(ty, Type::Nat | Type::Atom(_)) && !self.program.shapes().is_finite(ty)
    }

    /// The weight of the `index`-th smallest constructor of `ty`, for a value of about this size.
    pub(super) fn constructor_weight(&self, ty: &Type, index: usize, size: i32) -> f32 {
        let constructors = self.program.shapes().constructors(ty);
        let (tag, least) = constructors[index];
        let Type::Data(data) = ty else {
            return match (ty, index, size) {
                (Type::List(_), 1, ..=1) => 0.3,
                (Type::List(_), 1, _) => size.min(4) as f32,
                _ => 1.0,
            };
        };
        let fields = &self.program.calculus[*data].constructors[tag as usize].fields;
        let by_size = match (fields.iter().any(|field| self.is_bulky(&field.ty)), size) {
            (false, ..=1) | (true, 2..) => 1.0,
            (false, _) => 2.0 / size as f32,
            (true, _) if least == constructors[0].1 => 1.0,
            (true, _) => 0.03,
        };
        by_size * self.chance.liking(salt((&self.program.calculus[*data].info.name, tag)))
    }
}
