//! The things that the solver can have left to do.

use crate::eval::interpreter;
use crate::eval::program::{Call, Each, Goal, Pat, Subquery};
use crate::eval::store::Term;
use obligato_core::ir::JudgmentId;

/// Ends a list of tasks.
pub(super) const NO_TASK: u32 = u32::MAX;

/// One use of a rule or a statement: what its goals need in order to run.
#[derive(Clone, Copy)]
pub struct Activation {
    /// Where its variables are on the interpreter's stack.
    pub frame: u32,
    /// Limits the derivations of its premises. The strategy sets and reads it.
    pub depth: i32,
    /// The number of its rule, for coverage.
    pub(super) rule: u32,
}

impl Activation {
    /// An activation that counts towards the coverage of no rule.
    pub fn new(frame: usize, depth: i32) -> Self {
        Self { frame: frame as u32, depth, rule: u32::MAX }
    }
}

#[derive(Clone, Copy)]
pub enum Task<'p> {
    Goals(&'p [Goal], Activation),
    /// Matches a term against a pattern that may match in several ways.
    Match(&'p Pat, Term, Activation),
    /// A call with its arguments and its depth, to try again once an input has been narrowed.
    Call(&'p Call, Term, i32),
    /// A call that is answered from its table, whatever is known of its arguments.
    Tabled(JudgmentId, Term),
    /// The rest of the lists of a `for`, and how many members have gone before.
    Each(&'p Each, Term, Activation, i32),
    /// The subquery has no solution at these values.
    Absent(&'p Subquery, Term),
    /// The name is not in the list.
    Apart(Term, Term),
    /// The premises of this rule have been met. `outer` has the derivations from before it.
    Exit {
        rule: u32,
        args: Term,
        outer: Term,
    },
    /// Records the derivation of `step*` to the state with this index, renamed to this term.
    Retrace(Visit, u32, Term),
    /// Drops the choice points after the one with this index, like Prolog's cut.
    Commit(u32),
    /// Narrows until the suspensions from this number on that the policy selects are solved.
    Narrow(Policy, u32),
    /// Labelling: gives a value to each unknown in the term.
    Label(Term),
    /// Binds an unknown set or map to these entries.
    Collect(Term, Term),
}

/// Which suspensions to solve by narrowing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// Those whose result is known and holds of few values. A disequality is not among them.
    Demanded,
    /// Those that wait for an unknown with finitely many values, or for a key of a known
    /// collection.
    Finite,
    All,
}

/// A pass over the states of a graph, in search of `target`.
#[derive(Clone, Copy)]
pub struct Visit {
    pub(super) graph: u32,
    pub(super) target: Term,
    /// On the second pass, the other names in play, which the invented names of a state may also
    /// be.
    pub(super) others: Option<Term>,
}

/// A state of the solver that backtracking can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub(super) interp: interpreter::Checkpoint,
    pub(super) tasks: u32,
    pub(super) next: u32,
    pub(super) in_play: u32,
    pub(super) proofs: Term,
    pub(super) rule_bits: u32,
}
