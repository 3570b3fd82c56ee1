//! The solver: finds the values of unknowns for which formulas hold.
//!
//! It is SLD resolution, as in Prolog. What is left to do is a list of [`Task`]s. A task with
//! several ways to go on pushes a *choice point*; a failure restores the newest one and takes its
//! next alternative. Four things make the search complete where Prolog's is not:
//!
//! - *Narrowing* (`narrowing`): when only suspended functions are left, an unknown that one of them
//!   waits for is bound to each of its constructors in turn.
//! - *Tabling* (`tabling`): the answers to a call are found once, and a call that meets itself is
//!   iterated to a fixed point. So left recursion ends.
//! - *Iterative deepening* (`statements`): derivations and guessed values have a bound on their
//!   depth, which grows while it cuts anything off.
//! - `step*` is a breadth-first search of a graph of states (`reachability`).
//!
//! A search that skips anything records a *cutoff*, and then reports a [`Limit`] instead of "no".
//!
//! The solver leaves every decision about order and size to a [`Strategy`], which each call is
//! given. [`Systematic`] is the complete one. Tables and negations always use it.

mod answer;
mod binders;
mod choice;
mod coverage;
mod goals;
mod graph;
mod matching;
mod names;
mod narrowing;
mod reachability;
mod replay;
mod resolution;
mod run;
mod selection;
mod statements;
mod strategy;
mod systematic;
mod table;
mod tabling;
mod task;
#[cfg(test)]
mod tests;
mod transitions;

pub use answer::Answer;
pub use graph::{Edge, System, most_states};
pub use statements::LAST_BOUND;
pub use strategy::{Branching, CallSite, Strategy};
pub use systematic::Systematic;
pub use task::{Activation, Policy, Task};

use crate::eval::interpreter::{AtomSet, Interpreter};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Goal, Program};
use crate::eval::store::{Literals, Metered, Store, Term};
use obligato_core::ir::JudgmentId;
use task::{Checkpoint, NO_TASK};

/// The levels of nesting whose native stack a search within a search takes.
const SCOPE_LEVELS: u32 = 8;

/// How much of each derivation to keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Record {
    Nothing,
    /// Its rules, without their arguments.
    Rules,
    Everything,
}

/// The code that a search runs. The names written in it are in play.
#[derive(Clone, Copy)]
pub enum Source<'p> {
    Judgment(JudgmentId),
    Literals(&'p Literals),
}

/// What a search does with an invented name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// It also tries each name in play in its place, so it finds every solution.
    Exact,
    /// It lets the invented name stand for all of those.
    Generic,
}

/// One search. A search within another shares no unknown with it.
#[derive(Clone, Copy)]
struct Scope<'p> {
    naming: Naming,
    /// How deep derivations and guessed values may go.
    bound: i32,
    source: Source<'p>,
    /// Where its own suspensions start, and its own entries of `in_play`.
    first_suspension: u32,
    first_in_play: usize,
}

/// Solves the judgments of one [`Program`] on one thread.
pub struct Solver<'p> {
    pub program: &'p Program<'p>,
    pub interp: Interpreter<'p>,
    /// Linked lists of tasks, each with the index of the one after it. Choice points share tails.
    tasks: Vec<(Task<'p>, u32)>,
    next: u32,
    choices: Vec<choice::ChoicePoint<'p>>,
    scope: Scope<'p>,
    /// Why the current search has skipped something, if it has.
    cutoff: Option<Limit>,
    /// Counts the turns of the main loop, which checks the memory each time that this wraps.
    turns: u8,
    /// Ground terms that hold all the names in play.
    in_play: Vec<Term>,
    /// The types of the names that have been invented.
    invented: AtomSet,
    derivation: Derivation,
    coverage: coverage::Coverage,
    tables: table::Tables<'p>,
    graphs: graph::Graphs,
}

/// What is recorded of the derivation that is being built.
struct Derivation {
    record: Record,
    /// The derivations of the premises met so far, as a list with the last first.
    proofs: Term,
    /// A Bloom filter of the rules in them, which tells kinds of step apart.
    rule_bits: u32,
}

static NO_LITERALS: Literals = Literals { names: Vec::new(), numbers: Vec::new() };

impl<'p> Solver<'p> {
    pub fn new(program: &'p Program<'p>, record: Record) -> Self {
        let (naming, source) = (Naming::Exact, Source::Literals(&NO_LITERALS));
        Self {
            program,
            interp: Interpreter::new(program),
            tasks: Vec::new(),
            next: NO_TASK,
            choices: Vec::new(),
            scope: Scope { naming, bound: 0, source, first_suspension: 0, first_in_play: 0 },
            cutoff: None,
            turns: 0,
            in_play: Vec::new(),
            invented: AtomSet::default(),
            derivation: Derivation { record, proofs: Term::NIL, rule_bits: 0 },
            coverage: coverage::Coverage::new(program.rule_count()),
            tables: table::Tables::default(),
            graphs: graph::Graphs::default(),
        }
    }

    /// Forgets the answers to judgments, and which rules fired. Ground terms stay valid.
    pub fn forget(&mut self) {
        self.tables.clear();
        self.graphs.clear();
        self.coverage.clear();
        self.forget_renamings();
        self.interp.forget();
    }

    /// How deep the current search may go.
    #[inline]
    pub fn bound(&self) -> i32 {
        self.scope.bound
    }

    /// Notes that the search is no longer complete, and returns false so that the branch fails.
    pub fn cut_off(&mut self, limit: Limit) -> bool {
        // Going deeper may help as long as depth is one of the reasons.
        if self.cutoff != Some(Limit::Depth) {
            self.cutoff = Some(limit);
        }
        false
    }

    /// Fails if the solver, with `others` bytes outside it, holds more than the question may.
    fn check_memory(&self, others: usize) -> Run<()> {
        let stacks = size_of_val(&self.tasks[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.in_play[..]);
        self.interp.check_memory(stacks + self.tables.bytes() + self.graphs.bytes() + others)
    }

    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            interp: self.interp.checkpoint(),
            tasks: self.tasks.len() as u32,
            next: self.next,
            in_play: self.in_play.len() as u32,
            proofs: self.derivation.proofs,
            rule_bits: self.derivation.rule_bits,
        }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.interp.restore(&checkpoint.interp);
        self.tasks.truncate(checkpoint.tasks as usize);
        self.next = checkpoint.next;
        self.in_play.truncate(checkpoint.in_play as usize);
        self.derivation.proofs = checkpoint.proofs;
        self.derivation.rule_bits = checkpoint.rule_bits;
    }

    /// Runs `work` as a search of its own with this bound, and then undoes all but its ground terms
    /// and tables. Also returns its cutoff.
    pub fn scoped<T>(
        &mut self,
        (naming, bound, source): (Naming, i32, Source<'p>),
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<(T, Option<Limit>)> {
        let (checkpoint, choices) = (self.checkpoint(), self.choices.len());
        let (first_suspension, first_in_play) =
            (self.interp.suspension_count(), self.in_play.len());
        let inner = Scope { naming, bound, source, first_suspension, first_in_play };
        let (outer, outer_cutoff) = (std::mem::replace(&mut self.scope, inner), self.cutoff.take());
        (self.next, self.derivation.proofs, self.derivation.rule_bits) = (NO_TASK, Term::NIL, 0);
        let result = self.with_large_frames(SCOPE_LEVELS, |this| this.nested(work));
        self.choices.truncate(choices);
        self.restore(&checkpoint);
        self.scope = outer;
        let cutoff = std::mem::replace(&mut self.cutoff, outer_cutoff);
        result.map(|value| (value, cutoff))
    }

    /// Makes `task` the next thing to do. Tasks are therefore pushed in the reverse of their order.
    #[inline]
    pub fn push_task(&mut self, task: Task<'p>) {
        self.tasks.push((task, self.next));
        self.next = self.tasks.len() as u32 - 1;
    }

    #[inline(always)]
    pub fn push_goals(&mut self, goals: &'p [Goal], activation: Activation) {
        if !goals.is_empty() {
            self.push_task(Task::Goals(goals, activation));
        }
    }

    /// Pushes the task of narrowing those suspensions of the current search that `policy` selects.
    pub fn push_narrowing(&mut self, policy: Policy) {
        self.push_task(Task::Narrow(policy, self.scope.first_suspension));
    }
}

impl<'p> Metered<'p> for Solver<'p> {
    #[inline(always)]
    fn store(&self) -> &Store<'p> {
        &self.interp.store
    }

    #[inline(always)]
    fn store_mut(&mut self) -> &mut Store<'p> {
        &mut self.interp.store
    }
}
