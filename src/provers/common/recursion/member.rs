//! What can be defined by recursion.

use obligato_core::ir::{Calculus, FnId, JudgmentId, Variable};

/// One of a group of definitions that use each other. A group has only one kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    Function(FnId),
    Predicate(JudgmentId),
}

impl Member {
    pub fn predicate(self) -> Option<JudgmentId> {
        if let Member::Predicate(id) = self { Some(id) } else { None }
    }

    pub fn parameters(self, calculus: &Calculus) -> &[Variable] {
        match self {
            Member::Function(id) => calculus[id].parameters(),
            Member::Predicate(id) => &calculus[id].parameters,
        }
    }

    /// The parameters that it recurs on, in lexicographic order.
    pub fn decreasing(self, calculus: &Calculus) -> &[usize] {
        match self {
            Member::Function(id) => &calculus[id].decreasing,
            Member::Predicate(id) => {
                calculus[id].definition().map_or(&[], |it| it.decreasing.as_slice())
            }
        }
    }
}
