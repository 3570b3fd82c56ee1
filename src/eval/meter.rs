//! The count of steps, which bounds the time of every question.
//!
//! A *step* is about the work of evaluating one expression. Cheaper work, such as passing over one
//! entry of a list, is counted in *ticks*. Every loop of the evaluator counts one or the other.

use std::cell::Cell;

const TICKS_PER_STEP: i64 = 16;
const UNLIMITED: i64 = i64::MAX / 2;

/// The bytes that a question may hold, unless it has so many steps that they allow more.
const USUAL_MEMORY: u64 = 384 << 20;
const BYTES_PER_STEP: u64 = 6;
/// Under a cap on memory, a question takes at most one part in so many. Vectors reserve up to twice
/// what they hold, and two threads may each be at a question.
const SHARE_OF_CAP: usize = 6;

/// The ticks that are left. It is a cell so that code which only reads terms can count its work.
pub struct Meter(Cell<i64>);

/// The ticks that [`Meter::restrict`] has set aside.
pub struct Withheld(i64);

impl Default for Meter {
    fn default() -> Self {
        Self(Cell::new(UNLIMITED))
    }
}

impl Meter {
    #[inline(always)]
    pub fn tick(&self, ticks: usize) {
        self.0.set(self.0.get().wrapping_sub(ticks as i64));
    }

    #[inline(always)]
    pub fn charge(&self, steps: usize) {
        self.tick(steps.wrapping_mul(TICKS_PER_STEP as usize));
    }

    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.0.get() < 0
    }

    pub fn has_more_than(&self, steps: u64) -> bool {
        self.0.get() > ticks(steps)
    }

    /// The steps taken so far. It is right only while nothing is withheld.
    pub fn steps(&self) -> u64 {
        ((UNLIMITED - self.0.get()) / TICKS_PER_STEP) as u64
    }

    /// Leaves at most `steps` steps, until [`Meter::release`].
    pub fn restrict(&self, steps: u64) -> Withheld {
        let left = self.0.get();
        self.0.set(left.min(ticks(steps)));
        Withheld(left - self.0.get())
    }

    pub fn release(&self, withheld: Withheld) {
        self.0.set(self.0.get() + withheld.0);
    }
}

fn ticks(steps: u64) -> i64 {
    i64::try_from(steps).unwrap_or(i64::MAX).saturating_mul(TICKS_PER_STEP)
}

/// The bytes that a question with this many steps may hold.
pub fn memory_for(steps: u64) -> usize {
    let bytes = steps.saturating_mul(BYTES_PER_STEP).max(USUAL_MEMORY);
    usize::try_from(bytes).unwrap_or(usize::MAX).min(memory_share())
}

/// The most bytes that a cap on the memory of the process leaves for a question.
pub fn memory_share() -> usize {
    static SHARE: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *SHARE.get_or_init(|| crate::threads::memory_cap().unwrap_or(usize::MAX) / SHARE_OF_CAP)
}
