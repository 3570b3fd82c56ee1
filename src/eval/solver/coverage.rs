//! What a run has exercised: the rules that fired, and finer features that steer a search.

use super::Solver;
use crate::eval::interpreter::FEATURES;
use crate::eval::program::salt;
use std::hash::Hash;

/// How one rule has been used.
#[derive(Clone, Copy, Default)]
struct Usage {
    salt: u64,
    /// How often its conclusion may have matched, and how often its premises were then met.
    entered: u32,
    fired: u32,
    /// Bit n is set if it got as far as having n goals left.
    reached: u32,
}

pub(super) struct Coverage {
    /// By rule number.
    rules: Vec<Usage>,
    /// The numbers of the rules that have been entered.
    entered: Vec<usize>,
}

fn feature(of: impl Hash) -> u16 {
    (salt(of).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - FEATURES.ilog2())) as u16
}

impl Coverage {
    pub fn new(rules: usize) -> Self {
        Self { rules: vec![Usage::default(); rules], entered: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.entered.drain(..).for_each(|rule| self.rules[rule] = Usage::default());
    }

    pub fn enter(&mut self, rule: usize, salt: u64) {
        let usage = &mut self.rules[rule];
        if usage.entered == 0 {
            self.entered.push(rule);
        }
        (usage.salt, usage.entered) = (salt, usage.entered.saturating_add(1));
    }

    #[inline(always)]
    pub fn reach(&mut self, rule: u32, goals_left: usize) {
        if let Some(usage) = self.rules.get_mut(rule as usize) {
            usage.reached |= 1 << (goals_left % 32);
        }
    }

    /// Counts that the premises of a rule were met, and returns its salt.
    #[inline]
    pub fn fire(&mut self, rule: usize) -> u64 {
        let usage = &mut self.rules[rule];
        usage.fired = usage.fired.saturating_add(1);
        usage.salt
    }
}

impl Solver<'_> {
    /// Notes that two kinds of step, each given by its rule bits, were possible from one state.
    pub(super) fn note_concurrent(&mut self, first: u32, second: u32) {
        self.interp.features.note(feature((first, second)).into());
    }

    /// The numbers of the rules whose premises have been met since the last `forget`.
    pub fn fired(&self) -> impl Iterator<Item = usize> {
        self.coverage.entered.iter().copied().filter(|&rule| self.coverage.rules[rule].fired > 0)
    }

    /// The features shown since the last `forget`, each below [`FEATURES`].
    pub fn features(&self) -> Vec<u16> {
        let mut features = self.interp.features.noted().to_vec();
        for &rule in &self.coverage.entered {
            let Usage { salt, entered, fired, reached } = self.coverage.rules[rule];
            let often = fired.checked_ilog2().map(|it| it.min(3));
            features.extend([feature((salt, often)), feature((salt, reached, entered > fired))]);
        }
        features
    }
}
