//! The cache of decompositions: the ways to see a ground term as `ctx[e]`.
//!
//! Every rule of a step judgment decomposes the same term, so that is done once. Building the
//! context is left until some rule's redex matches the filler `e`.

use crate::eval::store::Term;
use obligato_core::ir::ContextId;
use rustc_hash::FxHashMap;

/// A grammar of contexts, whether the subsets in it are checked, the term to decompose, and the
/// index of the first invented name that a binder in it may be opened with.
pub(super) type Key = (ContextId, bool, Term, u32);

/// One way to see a term as a context and the filler of its hole.
#[derive(Clone, Copy)]
pub(super) struct Decomposition {
    pub filler: Term,
    /// The tag of the filler.
    pub head: u32,
    /// The context, once it has been built.
    pub built: Option<Term>,
    /// The context's outermost constructor, and the range of its fields in [`Cache::fields`].
    pub tag: u32,
    pub fields: (u32, u32),
    /// The field that is itself a context, and the index of the decomposition that gives it.
    pub inner: Option<(u32, u32)>,
}

#[derive(Default)]
pub(super) struct Cache {
    /// For each key, the range of its decompositions in `all`.
    pub ranges: FxHashMap<Key, (u32, u32)>,
    /// The entry of `ranges` that was used last.
    pub last: Option<(Key, (u32, u32))>,
    pub all: Vec<Decomposition>,
    pub fields: Vec<Term>,
}

impl Cache {
    pub fn clear(&mut self) {
        if self.ranges.capacity() > 1024 + 8 * self.ranges.len() {
            self.ranges = FxHashMap::default();
        }
        self.ranges.clear();
        self.all.clear();
        self.fields.clear();
        self.last = None;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.fields[..]) + self.ranges.len() * 32
    }
}
