//! What is left in the core of binders up to renaming. `lower::nameless` explains the encoding.

use super::{AtomId, Calculus, Ctor};

/// A generated function on nameless terms. `depth` is the number of binders of the atom that lie
/// between the value and the place that the operation is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Nominal {
    /// `(fields as written)`: a constructor that binds.
    Construct(Ctor),
    /// `(value, names: List, depth)`: the first `names[i]` becomes index `i`, and each other name
    /// is lifted by the number of `names`.
    Close(AtomId),
    /// `(value, names: List, depth)`: index `i` becomes `names[i]`, and later indices move down.
    Open(AtomId),
    /// `(value, count, depth)`: each index that is free grows by `count`.
    Lift(AtomId),
    /// `(value, depth) -> List`: its free names, left to right. [`FreeNames`] and [`AllNames`] of
    /// the atom are this at depth 0.
    ///
    /// [`FreeNames`]: super::FnOrigin::FreeNames
    /// [`AllNames`]: super::FnOrigin::AllNames
    Support(AtomId),
    /// `(pattern) -> List`: the names at its binding positions, left to right.
    Bound(AtomId),
    /// `(pattern) -> skeleton`: the same shape with no name at a binding position.
    Erase,
    /// `(skeleton) -> Nat`: how many names of this atom were erased.
    Count(AtomId),
    /// `(skeleton, names: List…) -> pattern`, with a list for each atom that was erased, in order.
    Fill,
    /// `(count, taken: List) -> List`: that many names, all different and none of them taken.
    FreshNames(AtomId),
}

impl Calculus {
    /// Whether terms that differ only in their bound names of this type are the same.
    pub fn is_alpha(&self, atom: AtomId) -> bool {
        self.alpha.contains(&atom)
    }

    /// The calculus with its binders as they were written, for showing. Its items have the same ids.
    pub fn as_written(&self) -> &Calculus {
        self.written.as_deref().unwrap_or(self)
    }
}
