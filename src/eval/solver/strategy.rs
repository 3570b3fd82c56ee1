//! The decisions that the solver leaves open: what to try first, and how large to let things grow.

use super::Solver;
use crate::eval::outcome::Run;
use crate::eval::program::{Call, Goal, JudgmentCode, RuleCode};
use crate::eval::store::{Store, Term, Terms};
use obligato_core::ir::{AtomId, Type};

/// A call of a judgment, none of whose inputs waits for a suspension.
#[derive(Clone, Copy)]
pub struct CallSite<'p> {
    pub call: &'p Call,
    pub args: Term,
    /// The depth of the caller.
    pub depth: i32,
    pub has_ground_inputs: bool,
    /// Whether it recurs on a ground part of the caller's input, and so cannot go on for ever.
    pub descends: bool,
}

/// What the alternatives of a choice point are, by index.
#[derive(Clone, Copy)]
pub enum Branching<'p> {
    /// The rules of the judgment that is called, at this depth.
    Rules { call: &'p Call, code: &'p JudgmentCode, depth: i32 },
    /// The constructors of an unknown, smallest first.
    Constructors { ty: &'p Type, depth: i32 },
    /// The cases of [`Strategy::number`].
    Numbers,
    /// The number of entries of an unknown set or map.
    Sizes { depth: i32 },
    /// The result of [`Strategy::names`].
    Names { fresh: bool },
    /// Whether the unknown lists of a `for` end (0) or go on (1) after `done` members.
    Lengths { depth: i32, done: i32 },
    /// Alternatives with nothing to tell them apart, such as the answers in a table.
    Alike,
}

/// Steers a search. Any strategy gives only true solutions, but it may miss some.
///
/// Goals and unknowns each carry a `depth`. The solver only hands it back, so a strategy may use it
/// for a distance from the root, or for a size to aim at.
pub trait Strategy {
    /// Whether it is meant to find every solution. The solver then narrows in a fair order, and
    /// builds each set in one way only.
    const IS_COMPLETE: bool;
    /// The depth of the unknowns in an answer that is taken from a table.
    const ANSWER_DEPTH: i32;
    /// How many cases [`Strategy::number`] has.
    const NUMBER_CASES: usize;

    /// Starts on a call, by one of the solver's `resolve_…` methods.
    fn resolve<'p>(&mut self, solver: &mut Solver<'p>, site: CallSite<'p>) -> Run<bool>;

    /// The goals of a rule, in three runs, in the order in which to solve them.
    fn premises<'p>(&mut self, rule: &'p RuleCode) -> [&'p [Goal]; 3];

    /// Orders `count` alternatives, and returns a handle for [`Strategy::next`]. With `None` they
    /// are tried first to last.
    fn order(&mut self, store: &Store, branching: Branching, count: usize) -> Option<u32>;

    /// The next alternative to try, if any. Choice points that are newer than this one are gone.
    fn next(&mut self, store: &Store, order: u32, count: usize) -> Option<usize>;

    /// The depth of the unknown for a variable, among goals that have this depth.
    fn variable_depth(&self, depth: i32) -> i32;

    /// Whether an unknown of this depth may take a constructor other than its smallest.
    fn may_grow(&self, depth: i32, bound: i32) -> bool;

    /// Unknowns for the fields, of these types, of a value of this depth.
    fn fields<'p>(&mut self, store: &mut Store<'p>, types: &[&'p Type], depth: i32) -> Terms;

    /// The most entries to try for a set or a map of this depth.
    fn most_entries(&self, depth: i32, bound: i32) -> usize;

    /// The depth of the keys and values in a set or a map of this depth and this many entries.
    fn entry_depth(&mut self, depth: i32, entries: usize) -> i32;

    /// A value to try for an unknown number of this depth; `None` to skip this case.
    fn number(&mut self, solver: &mut Solver, case: usize, depth: i32) -> Option<Term>;

    /// The values to try for an unknown name. It is `fresh` if a premise says so.
    fn names(&mut self, solver: &mut Solver, atom: AtomId, fresh: bool) -> Run<Terms>;
}
