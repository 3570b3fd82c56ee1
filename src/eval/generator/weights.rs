//! The odds by which rules, constructors, sizes, names and numbers are drawn.

use super::Generator;
use crate::eval::program::{RuleCode, salt};
use crate::eval::solver::Branching;
use crate::eval::store::Store;
use obligato_core::ir::Type;
use rand::Rng;

/// How far a value or a derivation may overshoot its size to meet its constraints.
pub(super) const OVERSHOOT: i32 = 5;
/// How many unused names are offered, so that a draw need not fail for want of distinct ones.
pub(super) const SPARE_NAMES: usize = 3;

impl Generator {
    /// Picks what the next draw favours, and how many names it reuses.
    pub(super) fn new_swarm(&mut self) {
        self.common_names = [1, 2, 2, 2, 3, 3, 4][self.rng.random_range(0..7u32) as usize];
        self.fresh_names = 0;
        self.swarm = if self.rng.random_ratio(1, 2) { self.rng.random() } else { 0 };
    }

    /// The factor that the swarm puts on the rule or the constructor with this hash.
    fn swarm_weight(&self, feature: u64) -> f32 {
        if self.swarm == 0 {
            return 1.0;
        }
        let mixed = (self.swarm ^ feature.wrapping_mul(0x9e37_79b9_7f4a_7c15))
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
    pub(super) fn random_number(&mut self, written: &[u64]) -> u64 {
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

    /// The weight of the alternative with this index, among `count`. With 0 it is never tried.
    pub(super) fn weight(
        &self,
        store: &Store,
        branching: Branching,
        index: usize,
        count: usize,
    ) -> f32 {
        match branching {
            Branching::Rules { call, code, depth } => match &code.rules[index] {
                // A rule like subsumption adds nothing to a term, so it is never used twice
                // running.
                rule if rule.repeats && rule.recursions == 1 => {
                    if call.repeats {
                        0.0
                    } else {
                        0.6
                    }
                }
                rule => self.rule_weight(rule, if code.recursive { depth } else { 1 }),
            },
            Branching::Constructors { ty, depth } => {
                self.constructor_weight(store, ty, index, depth)
            }
            Branching::Numbers => [1.0, 2.0, 4.0][index],
            Branching::Sizes { depth } if index <= depth.clamp(1, 6) as usize / 2 + 1 => 1.0,
            Branching::Sizes { .. } => 0.1 / index as f32,
            Branching::Names { fresh } => self.name_weight(fresh, index, count),
            Branching::Lengths { depth, done } if index == 1 => match (depth, done) {
                (..=0, _) => 0.2,
                (_, 0) => 8.0,
                (_, 1) => 2.5,
                (_, 2) => 0.4,
                _ => 0.15,
            },
            Branching::Lengths { .. } | Branching::Alike => 1.0,
        }
    }

    fn rule_weight(&self, rule: &RuleCode, size: i32) -> f32 {
        let by_size = match (rule.recursions, size) {
            (0, ..=1) => 1.0,
            (0, _) => 1.5 / (size + 1).min(12) as f32,
            (_, 2..) => 1.0,
            (_, _) if size <= -OVERSHOOT => 0.0,
            (count, _) => 0.02 / (count * count) as f32,
        };
        by_size * self.rule_weights[rule.number] * self.swarm_weight(rule.salt)
    }

    /// The weight of the `index`-th smallest constructor of `ty`, for a value of about this size.
    fn constructor_weight(&self, store: &Store, ty: &Type, index: usize, size: i32) -> f32 {
        let constructors = store.types.constructors(ty);
        let (tag, least) = constructors[index];
        let Type::Data(data) = ty else {
            return match (ty, index, size) {
                (Type::List(_), 1, ..=1) => 0.3,
                (Type::List(_), 1, _) => size.min(4) as f32,
                _ => 1.0,
            };
        };
        let fields = &store.calculus[*data].constructors[tag as usize].fields;
        let by_size =
            match (fields.iter().any(|field| store.types.has_large_values(&field.ty)), size) {
                (false, ..=1) | (true, 2..) => 1.0,
                (false, _) => 2.0 / size as f32,
                (true, _) if least == constructors[0].1 => 1.0,
                (true, _) => 0.03,
            };
        by_size * self.swarm_weight(salt((&store.calculus[*data].info.name, tag)))
    }

    /// The names on offer are the common ones (unless `fresh`), the spare ones, then those in play.
    fn name_weight(&self, fresh: bool, index: usize, count: usize) -> f32 {
        let common = if fresh { 0 } else { self.common_names };
        match index.checked_sub(common) {
            None => 1.0,
            Some(0) if fresh => 1000.0,
            Some(spare @ 0..SPARE_NAMES) => 0.02 / (1 + 10 * spare * spare) as f32,
            Some(_) => 1.5 / (count - common - SPARE_NAMES) as f32,
        }
    }
}
