//! Solves a [`Statement`] systematically, by iterative deepening.

use super::answer::Answer;
use super::systematic::Systematic;
use super::task::{Activation, Policy};
use super::{Naming, Solver, Source};
use crate::eval::outcome::{Decision, Limit, Run};
use crate::eval::program::{Claim, Statement, USUAL_BOUND};
use crate::eval::store::{Metered, Term, tag};

/// The bound beyond which no search goes.
pub const LAST_BOUND: i32 = 5_000;

/// For each unknown of a statement, its value if it has one.
type Given<'a> = &'a [Option<Term>];

impl<'p> Solver<'p> {
    /// Runs `search` at growing bounds, until it succeeds or the bound no longer cuts anything off.
    pub fn deepen(
        &mut self,
        bounds: std::ops::RangeInclusive<i32>,
        (naming, source): (Naming, Source<'p>),
        mut search: impl FnMut(&mut Self) -> Run<bool>,
    ) -> Run<bool> {
        let mut bound = *bounds.start();
        loop {
            match self.scoped((naming, bound, source), &mut search)? {
                (true, _) => return Ok(true),
                (false, Some(Limit::Depth)) if bound < *bounds.end() => bound += 1 + bound / 3,
                (false, cutoff) => return cutoff.or(self.renaming_limit()).map_or(Ok(false), Err),
            }
        }
    }

    /// Pushes a frame for `statement`, whose unknowns get `depth`. Returns it, and the tuple of
    /// those.
    pub fn push_statement(
        &mut self,
        statement: &'p Statement,
        given: Given,
        depth: i32,
    ) -> (Activation, Term) {
        let frame = self.interp.stack.len();
        self.in_play.extend(given.iter().flatten());
        for (index, ty) in statement.types.iter().enumerate() {
            let value = given
                .get(index)
                .copied()
                .flatten()
                .unwrap_or_else(|| self.interp.store.new_unknown(ty, depth));
            self.interp.stack.push(value);
        }
        let row = self.interp.store.make(tag::TUPLE, &self.interp.stack[frame..]);
        self.interp.grow_frame(frame, statement.frame_size);
        (Activation::new(frame, self.scope.bound), row)
    }

    /// The same, and pushes the tasks of solving its goals and then narrowing by `policy`.
    pub fn start(&mut self, statement: &'p Statement, given: Given, policy: Policy) -> Term {
        let (activation, row) = self.push_statement(statement, given, 0);
        self.push_narrowing(policy);
        self.push_goals(&statement.block.goals, activation);
        row
    }

    /// Whether `statement` has a solution, searching no deeper than `last_bound`.
    pub fn holds(&mut self, statement: &'p Statement, given: Given, last_bound: i32) -> Run<bool> {
        let setting = (Naming::Exact, Source::Literals(&statement.literals));
        self.deepen(statement.first_bound..=last_bound, setting, |this| {
            this.start(statement, given, Policy::All);
            this.run(&mut Systematic, &mut |_| Ok(true))
        })
    }

    /// Appends up to `most` solutions of `statement`, in which an invented name stands for any
    /// name. It goes deeper only while it has none. An error says that there may be others.
    pub fn answers(
        &mut self,
        statement: &'p Statement,
        given: Given,
        last_bound: i32,
        most: usize,
        answers: &mut Vec<Answer>,
    ) -> Run<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut cutoff = None;
        let setting = (Naming::Generic, Source::Literals(&statement.literals));
        self.deepen(USUAL_BOUND..=last_bound, setting, |this| {
            let row = this.start(statement, given, Policy::Finite);
            let full = this.run(&mut Systematic, &mut |this| {
                let answer = this.capture(row, usize::MAX)?;
                if answers.is_empty()
                    || answers[0].values != answer.values && seen.insert(answer.values)
                {
                    answers.push(answer);
                }
                Ok(answers.len() >= most)
            })?;
            cutoff = this.cutoff.or(full.then_some(Limit::Size));
            Ok(!answers.is_empty())
        })?;
        cutoff.map_or(Ok(()), Err)
    }

    /// A lemma at a ground term for each parameter. Its premises and its conclusion each get
    /// `steps`.
    pub fn decide(&mut self, claim: &'p Claim, values: &[Term], steps: u64) -> Decision {
        let given: smallvec::SmallVec<[_; 8]> = values.iter().copied().map(Some).collect();
        let mut holds =
            |statement| self.within(steps, |this| this.holds(statement, &given, LAST_BOUND));
        match holds(&claim.premises) {
            Ok(false) => Decision::PremiseFails,
            premises => match (premises, holds(&claim.conclusion)) {
                (_, Ok(true)) => Decision::Holds,
                (Err(limit), _) | (_, Err(limit)) => Decision::CutShort(limit),
                _ => Decision::Fails,
            },
        }
    }
}
