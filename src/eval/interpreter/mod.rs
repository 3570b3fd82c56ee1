//! The interpreter: evaluates functions on terms that may have unknowns in them.
//!
//! It works by *residuation*. Code that needs the value of an unbound unknown does not guess: it
//! becomes a *suspension*, and a new unknown stands for its result. Binding the unknown that it
//! waits for wakes it, and [`Interpreter::propagate`] runs it and unifies what it gives with that
//! result. A suspension whose result is already known is thus a constraint, such as `x != y`.
//!
//! The interpreter never makes a choice. What is still suspended when the goals run out is for the
//! solver to narrow.

mod binders;
mod contexts;
mod decomposition;
mod eval;
mod features;
mod memo;
mod patterns;
mod primitives;
mod suspension;
#[cfg(test)]
mod tests;

pub use features::{FEATURES, Features};
pub use suspension::{Residual, Suspension};

use crate::eval::outcome::Run;
use crate::eval::program::{Program, Subquery};
use crate::eval::store::{self, Metered, Store, Term};
use obligato_core::ir::AtomId;

/// A result, or the unknown that it waits for.
type OrBlocked<T> = Result<T, Term>;

/// Runs the functions of one [`Program`] on one thread.
pub struct Interpreter<'p> {
    pub program: &'p Program<'p>,
    pub store: Store<'p>,
    /// The frames of functions and rules, and the arguments of calls that are being made.
    pub stack: Vec<Term>,
    /// The branches that functions have taken.
    pub features: Features,
    /// The negations that bindings have woken, with their arguments. They need a search to resume.
    pub woken_negations: Vec<(&'p Subquery, Term)>,
    /// The types of the binders that substitution has renamed.
    pub renamed: AtomSet,
    /// How often it has done so.
    renamings: u64,
    /// By the number that the store gave each.
    suspensions: Vec<Suspension<'p>>,
    memo: memo::Memo,
    decompositions: decomposition::Cache,
}

/// A state of the interpreter that [`Interpreter::restore`] can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    store: store::Checkpoint,
    stack: u32,
}

/// A set of atom types. It may seem to have more than were put in.
#[derive(Clone, Copy, Default)]
pub struct AtomSet(u64);

impl AtomSet {
    pub fn insert(&mut self, atom: AtomId) {
        self.0 |= 1 << (atom.0 % 64);
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl<'p> Interpreter<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        Self {
            program,
            store: program.new_store(),
            stack: Vec::new(),
            features: Features::default(),
            woken_negations: Vec::new(),
            renamed: AtomSet::default(),
            renamings: 0,
            suspensions: Vec::new(),
            memo: memo::Memo::default(),
            decompositions: decomposition::Cache::default(),
        }
    }

    /// Forgets the branches taken and the decompositions found. Ground terms stay valid.
    pub fn forget(&mut self) {
        self.features.clear();
        self.decompositions.clear();
    }

    #[inline(always)]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { store: self.store.checkpoint(), stack: self.stack.len() as u32 }
    }

    #[inline(always)]
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.store.restore(&checkpoint.store);
        self.stack.truncate(checkpoint.stack as usize);
        self.suspensions.truncate(checkpoint.store.suspensions as usize);
        self.woken_negations.clear();
    }

    /// Fails if the interpreter, with `others` bytes outside it, holds more than the question may.
    pub fn check_memory(&self, others: usize) -> Run<()> {
        let own = size_of_val(&self.stack[..]) + size_of_val(&self.suspensions[..]);
        self.store.check_memory(own + self.decompositions.bytes() + others)
    }
}

impl<'p> Metered<'p> for Interpreter<'p> {
    #[inline(always)]
    fn store(&self) -> &Store<'p> {
        &self.store
    }

    #[inline(always)]
    fn store_mut(&mut self) -> &mut Store<'p> {
        &mut self.store
    }
}
