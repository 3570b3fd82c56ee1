//! Sets of values of one variable, as bits.

use std::ops::{BitAnd, BitOr, Sub};

const WORDS: usize = 9;

/// The most values that a variable may have: 512 elements and `Undefined` fit.
pub const MOST_VALUES: usize = WORDS * 64;

#[derive(Clone, Copy, Debug, Default)]
pub struct Lanes([u64; WORDS]);

impl Lanes {
    /// The values below `count`.
    pub fn below(count: usize) -> Self {
        Self(std::array::from_fn(|word| match count.saturating_sub(word * 64) {
            bits @ 0..64 => (1 << bits) - 1,
            _ => u64::MAX,
        }))
    }

    /// The positions at which `entries` is not zero.
    pub fn nonzero(entries: &[u16]) -> Self {
        let mut lanes = Self::default();
        for (word, chunk) in lanes.0.iter_mut().zip(entries.chunks(64)) {
            // Laws mostly hold, and this first pass is one that the compiler vectorises.
            *word = if chunk.iter().fold(true, |all, &entry| all & (entry != 0)) {
                u64::MAX >> (64 - chunk.len())
            } else {
                chunk.iter().rfold(0, |bits, &entry| bits << 1 | u64::from(entry != 0))
            };
        }
        lanes
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |bits, word| bits | word) == 0
    }

    pub fn insert(&mut self, value: u16) {
        self.0[usize::from(value / 64)] |= 1 << (value % 64);
    }

    /// The values, least first.
    pub fn values(mut self) -> impl Iterator<Item = u16> {
        let mut index = 0;
        std::iter::from_fn(move || {
            while *self.0.get(index)? == 0 {
                index += 1;
            }
            let bit = self.0[index].trailing_zeros();
            self.0[index] &= self.0[index] - 1;
            Some(index as u16 * 64 + bit as u16)
        })
    }

    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| combine(self.0[word], other.0[word])))
    }
}

impl BitAnd for Lanes {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |left, right| left & right)
    }
}

impl BitOr for Lanes {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |left, right| left | right)
    }
}

impl Sub for Lanes {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.zip(other, |left, right| left & !right)
    }
}
