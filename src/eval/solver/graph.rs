//! The graphs of states that calls of `step*` have explored.

use crate::eval::outcome::Limit;
use crate::eval::store::{Renamable, Term, Terms};
use obligato_core::ir::JudgmentId;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A transition system: a step judgment, with values for the inputs that are no part of the state.
pub struct System {
    pub step: JudgmentId,
    pub fixed: Terms,
    /// The names in the first state and in the rules, which are never renumbered.
    pub rigid: Terms,
    /// Whether a step may invent a name that the first state had and a later one has lost.
    pub exact: bool,
}

impl System {
    /// The names that the canonical form of a state renumbers.
    pub fn renamable(&self) -> Renamable<'_> {
        Renamable { rigid: &self.rigid, spelt: false }
    }
}

/// A step: the state after it as the rules gave it, the list of its derivation, and its rule bits.
pub type Edge = (Term, Term, u32);

/// The states reached from one state, in canonical form and in breadth-first order.
pub(super) struct Graph {
    /// The judgment `step*`.
    pub closure: JudgmentId,
    pub system: Rc<System>,
    /// Each state, with the index of the one that it was first reached from.
    pub states: Vec<(Term, u32)>,
    pub indices: FxHashMap<Term, u32>,
    /// How many of the first states have had their successors added.
    pub expanded: usize,
    /// Whether that is under way, in which case a step has called `step*` again.
    pub expanding: bool,
    /// Why some steps may be missing.
    pub cutoff: Option<Limit>,
    /// The bound of the search and the depth of the call with which steps are solved.
    pub bound: i32,
    pub depth: i32,
}

#[derive(Default)]
pub(super) struct Graphs {
    /// By the inputs of the call, and whether the system is exact.
    pub ids: FxHashMap<(Term, bool), u32>,
    pub all: Vec<Graph>,
    /// How many states they have, besides their first.
    pub states: usize,
}

impl Graphs {
    pub fn clear(&mut self) {
        self.ids.clear();
        self.all.clear();
        self.states = 0;
    }

    pub fn bytes(&self) -> usize {
        self.all.len() * (size_of::<Graph>() + size_of::<System>() + 128) + self.states * 32
    }
}

/// The most states that a search with this bound visits.
pub fn most_states(bound: i32) -> usize {
    32 << bound.clamp(0, 17)
}
