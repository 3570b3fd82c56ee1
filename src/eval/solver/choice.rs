//! Choice points: the places where a search can go on in several ways.

use super::Solver;
use super::answer::Answer;
use super::strategy::{Branching, Strategy};
use super::task::{Activation, Checkpoint, Visit};
use crate::eval::program::{Call, Each, Goals, Pat};
use crate::eval::store::Term;
use obligato_core::ir::ContextId;

/// What it takes to try an alternative, given its index.
#[derive(Clone, Copy)]
pub(super) enum Alternatives<'p> {
    /// The rules of a judgment. `restart` is the index of the `Restarts` that they belong to.
    Rules {
        call: &'p Call,
        args: Term,
        depth: i32,
        restart: Option<u32>,
    },
    /// Solves a call again from the start, if the last attempt `succeeded`.
    Restarts {
        call: &'p Call,
        args: Term,
        depth: i32,
        succeeded: bool,
    },
    /// The sides of a disjunction.
    Sides(&'p [Goals], Activation),
    /// The answers in a table, for the unknowns of the call.
    Answers {
        table: u32,
        unknowns: Term,
    },
    /// The renamings of an answer: each child of `options` has its values and its derivations.
    Variants {
        answer: Answer,
        options: Term,
        unknowns: Term,
    },
    /// The children of `options`, each a name for `target`.
    Names {
        options: Term,
        target: Term,
    },
    /// The states of a graph.
    States(Visit),
    /// The renamings of one state. `images` has what `names` become in each, one run after another.
    Arrivals {
        visit: Visit,
        state: u32,
        names: Term,
        images: Term,
    },
    Constructors(Term),
    Numbers(Term),
    /// The sizes of an unknown set or map.
    Sizes(Term),
    /// The keys that this suspension may be looking up, and then none of them.
    Keys(u32),
    /// Whether the lists of a `for` end here.
    Lengths(&'p Each, Term, Activation, i32),
    /// The decompositions of a term as `ctx[e]`. Their indices start here on the stack.
    Decompositions(&'p [Pat; 2], u32, Option<ContextId>, Activation),
    /// The ways to see a list as `[..a, ..b]`.
    Partitions(&'p [Pat; 2], Term, Activation),
}

#[derive(Clone, Copy)]
pub(super) struct ChoicePoint<'p> {
    pub checkpoint: Checkpoint,
    pub alternatives: Alternatives<'p>,
    pub tried: u32,
    pub count: u32,
    /// The strategy's handle, if it has ordered them.
    pub order: Option<u32>,
}

impl<'p> Solver<'p> {
    /// Pushes a choice point with `count` alternatives, in the order that the strategy gives them.
    /// Returns false: the failure that follows takes the first alternative.
    #[inline]
    pub(super) fn choose(
        &mut self,
        strategy: &mut impl Strategy,
        branching: Branching,
        alternatives: Alternatives<'p>,
        count: usize,
    ) -> bool {
        let order =
            if count < 2 { None } else { strategy.order(&self.interp.store, branching, count) };
        self.push_choice(alternatives, count, order)
    }

    /// The same, for alternatives that must be tried first to last.
    #[inline]
    pub(super) fn choose_in_order(&mut self, alternatives: Alternatives<'p>, count: usize) -> bool {
        self.push_choice(alternatives, count, None)
    }

    #[inline]
    fn push_choice(
        &mut self,
        alternatives: Alternatives<'p>,
        count: usize,
        order: Option<u32>,
    ) -> bool {
        let (checkpoint, count) = (self.checkpoint(), count as u32);
        self.choices.push(ChoicePoint { checkpoint, alternatives, tried: 0, count, order });
        false
    }

    /// Drops the choice points of a finished call, and lets a later failure restart it.
    pub(super) fn commit(&mut self, choice: usize) {
        self.choices.truncate(choice + 1);
        if let Alternatives::Restarts { succeeded, .. } = &mut self.choices[choice].alternatives {
            *succeeded = true;
        }
    }
}
