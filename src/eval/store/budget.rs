//! The limits on one question: its steps, its memory and its depth of recursion.
//!
//! A *step* is about the work of evaluating one expression. Cheaper work, such as passing over one
//! entry of a list, is counted in *ticks*. Every loop of the evaluator counts one or the other, so
//! steps bound time, and no verdict depends on a clock.

use super::Store;
use crate::eval::outcome::{Limit, Run};
use std::cell::Cell;
use std::sync::OnceLock;

const TICKS_PER_STEP: i64 = 16;
const UNLIMITED: i64 = i64::MAX / 2;
/// Keeps the native stack under 16 MB. Evaluating an expression takes one level.
const MAX_NESTING: u32 = 40_000;

/// The bytes that a question may hold, unless it has so many steps that they allow more.
const USUAL_MEMORY: u64 = 384 << 20;
const BYTES_PER_STEP: u64 = 6;
/// Under a cap on memory, a question takes at most one part in so many. Vectors reserve up to twice
/// what they hold, and two threads may each be at a question.
const SHARE_OF_CAP: usize = 6;

pub(super) struct Budget {
    /// The ticks left. It is a cell so that code which only reads terms can count its work.
    ticks: Cell<i64>,
    nesting: u32,
    /// Set by code that cannot fail when it passes a limit. The next step reports it.
    exceeded: Option<Limit>,
    /// The bytes that the current question may hold; `None` between questions.
    memory: Option<usize>,
    /// The bytes of the ground terms that earlier questions made, which this one does not pay for.
    inherited: usize,
    /// The bytes of the values that the current question has handed out.
    exported: usize,
}

impl Default for Budget {
    fn default() -> Self {
        let ticks = Cell::new(UNLIMITED);
        Self { ticks, nesting: 0, exceeded: None, memory: None, inherited: 0, exported: 0 }
    }
}

/// A store, or something that owns one and so shares its limits.
pub trait Metered<'p>: Sized {
    fn store(&self) -> &Store<'p>;
    fn store_mut(&mut self) -> &mut Store<'p>;

    /// Runs `work` with at most `steps` more steps. The outermost call is one *question*, and also
    /// sets the limit on memory.
    fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        let inherited = self.store().nodes.ground_bytes();
        let budget = &mut self.store_mut().budget;
        let (memory, nesting) = (budget.memory, budget.nesting);
        if memory.is_none() {
            (budget.memory, budget.inherited, budget.exported) =
                (Some(memory_for(steps)), inherited, 0);
        }
        let withheld = budget.ticks.get().saturating_sub(ticks(steps)).max(0);
        *budget.ticks.get_mut() -= withheld;
        let result = work(self);
        let budget = &mut self.store_mut().budget;
        *budget.ticks.get_mut() += withheld;
        (budget.memory, budget.nesting) = (memory, nesting);
        budget.exceeded.take().map_or(result, Err)
    }

    /// Takes a step, and runs `work` one level deeper on the native stack.
    #[inline(always)]
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        let store = self.store_mut();
        if store.budget.nesting >= MAX_NESTING {
            return Err(Limit::Depth);
        }
        store.spend(1)?;
        store.budget.nesting += 1;
        let result = work(self);
        self.store_mut().budget.nesting -= 1;
        result
    }

    /// Runs `work`, whose native frames take as much stack as so many levels.
    #[inline(always)]
    fn with_large_frames<T>(&mut self, levels: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        self.store_mut().budget.nesting += levels;
        let result = work(self);
        self.store_mut().budget.nesting -= levels;
        result
    }
}

impl<'p> Metered<'p> for Store<'p> {
    #[inline(always)]
    fn store(&self) -> &Store<'p> {
        self
    }

    #[inline(always)]
    fn store_mut(&mut self) -> &mut Store<'p> {
        self
    }
}

impl Store<'_> {
    #[inline(always)]
    pub fn tick(&self, ticks: usize) {
        self.budget.ticks.set(self.budget.ticks.get().wrapping_sub(ticks as i64));
    }

    /// Counts a pass over the children of a node. The node's own step pays for the first few.
    #[inline(always)]
    pub fn tick_children(&self, count: usize) {
        self.tick(count & !7);
    }

    /// Counts `steps`, and leaves it to the next [`Store::spend`] to stop if they were too many.
    #[inline(always)]
    pub fn charge(&self, steps: usize) {
        self.tick(steps.wrapping_mul(TICKS_PER_STEP as usize));
    }

    /// Counts `steps`, and fails if any limit has been passed.
    #[inline(always)]
    pub fn spend(&self, steps: usize) -> Run<()> {
        self.charge(steps);
        match self.budget.exceeded {
            Some(limit) => Err(limit),
            None if self.budget.ticks.get() < 0 => Err(Limit::Steps),
            None => Ok(()),
        }
    }

    /// The steps taken so far. Ask between questions.
    pub fn steps(&self) -> u64 {
        ((UNLIMITED - self.budget.ticks.get()) / TICKS_PER_STEP) as u64
    }

    pub fn has_more_steps_than(&self, steps: u64) -> bool {
        self.budget.ticks.get() > ticks(steps)
    }

    /// Makes the next step fail with `limit`.
    pub fn exceed(&mut self, limit: Limit) {
        self.budget.exceeded = Some(limit);
    }

    #[inline(always)]
    pub fn has_exceeded(&self) -> bool {
        self.budget.exceeded.is_some()
    }

    /// Fails if the store, with `others` bytes outside it, holds more than the question may.
    pub fn check_memory(&self, others: usize) -> Run<()> {
        let Budget { memory, inherited, exported, .. } = self.budget;
        let nodes = self.nodes.ground_bytes() - inherited + self.nodes.open_bytes();
        match memory {
            Some(most) if nodes + self.bindings.bytes() + exported + others > most => {
                Err(Limit::Memory)
            }
            _ => Ok(()),
        }
    }

    /// Pays for `nodes` nodes of a tree that leaves the store, each of so many `bytes`.
    pub(super) fn pay_for_export(&mut self, nodes: usize, bytes: usize) -> Run<()> {
        self.budget.exported += nodes * bytes;
        self.check_memory(0)?;
        self.spend(nodes)
    }
}

fn ticks(steps: u64) -> i64 {
    i64::try_from(steps).unwrap_or(i64::MAX).saturating_mul(TICKS_PER_STEP)
}

/// The bytes that a question with this many steps may hold.
fn memory_for(steps: u64) -> usize {
    let bytes = steps.saturating_mul(BYTES_PER_STEP).max(USUAL_MEMORY);
    usize::try_from(bytes).unwrap_or(usize::MAX).min(memory_share())
}

/// The most bytes that a cap on the memory of the process leaves for a question.
pub(super) fn memory_share() -> usize {
    static SHARE: OnceLock<usize> = OnceLock::new();
    *SHARE.get_or_init(|| crate::threads::memory_cap().unwrap_or(usize::MAX) / SHARE_OF_CAP)
}
