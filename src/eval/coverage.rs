//! What a run has exercised: the rules that fired, and finer features that steer the search.

use super::machine::Machine;
use super::program::salt;
use std::hash::Hash;

/// How many features there are. Two that collide only steer a little worse.
pub const FEATURES: usize = 1 << 14;

/// How a rule has fared.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub salt: u64,
    /// The times that its conclusion matched, and that its premises were then met.
    pub entered: u32,
    pub fired: u32,
    /// Bit n is set if it got as far as having n goals left.
    pub reached: u32,
}

pub(super) struct Coverage {
    /// By rule number.
    pub rules: Vec<Usage>,
    pub entered: Vec<usize>,
    /// The branches that functions took, and the kinds of step that were possible at once.
    noted: Vec<u16>,
    is_noted: Box<[u64; FEATURES / 64]>,
}

fn feature(of: impl Hash) -> u16 {
    (salt(of).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - FEATURES.ilog2())) as u16
}

impl Coverage {
    pub fn new(rules: usize) -> Self {
        let (entered, noted) = Default::default();
        Self {
            rules: vec![Usage::default(); rules],
            entered,
            noted,
            is_noted: Box::new([0; FEATURES / 64]),
        }
    }

    pub fn clear(&mut self) {
        self.entered.drain(..).for_each(|rule| self.rules[rule] = Usage::default());
        self.noted.drain(..).for_each(|it| self.is_noted[usize::from(it) / 64] = 0);
    }

    pub fn enter(&mut self, rule: usize, salt: u64) {
        let usage = &mut self.rules[rule];
        if usage.entered == 0 {
            self.entered.push(rule);
        }
        (usage.salt, usage.entered) = (salt, usage.entered.saturating_add(1));
    }

    /// Notes two steps, each by the signature of its rules.
    pub fn pair(&mut self, first: u32, second: u32) {
        self.note(feature((first, second)).into());
    }

    #[inline]
    pub fn note(&mut self, feature: usize) {
        let (word, bit) = (&mut self.is_noted[feature % FEATURES / 64], 1 << (feature % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.noted.push((feature % FEATURES) as u16);
        }
    }
}

impl Machine<'_> {
    /// The numbers of the rules whose premises have been met since the last `forget`.
    pub fn fired(&self) -> impl Iterator<Item = usize> {
        self.coverage.entered.iter().copied().filter(|&rule| self.coverage.rules[rule].fired > 0)
    }

    /// The features shown since the last `forget`, each below [`FEATURES`].
    pub fn features(&self) -> Vec<u16> {
        let mut features = self.coverage.noted.clone();
        for &rule in &self.coverage.entered {
            let Usage { salt, entered, fired, reached } = self.coverage.rules[rule];
            let often = fired.checked_ilog2().map(|it| it.min(3));
            features.extend([feature((salt, often)), feature((salt, reached, entered > fired))]);
        }
        features
    }
}
