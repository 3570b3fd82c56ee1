//! What a machine can be asked about a [`Statement`].

use super::delay::Policy;
use super::machine::{Machine, Mode, NOTHING, Place, Run, Source, Task};
use super::outcome::Limit;
use super::program::{Literals, Statement};
use super::tables::Answer;
use super::term::{Term, Terms, tag};
use obligato_core::ir::Type;

/// The bound at which a search that expects a shallow answer starts.
pub const USUAL_BOUND: i32 = 6;
/// The bound beyond which no search goes.
pub const LAST_BOUND: i32 = 5_000;

/// Values for some unknowns of a statement.
pub type Given<'a> = &'a [Option<Term>];

impl<'p> Machine<'p> {
    /// Runs `search` at growing bounds, until it succeeds or nothing deeper is left. That is what
    /// makes the solver fair.
    pub(super) fn deepen(
        &mut self,
        bounds: std::ops::RangeInclusive<i32>,
        (mode, source): (Mode, Source<'p>),
        mut search: impl FnMut(&mut Self) -> Run<bool>,
    ) -> Run<bool> {
        let mut bound = *bounds.start();
        loop {
            match self.scoped((mode, bound, source), &mut search)? {
                (true, _) => return Ok(true),
                (false, Some(Limit::Depth)) if bound < *bounds.end() => bound += 1 + bound / 3,
                (false, cut) => return cut.or(self.names.doubt()).map_or(Ok(false), Err),
            }
        }
    }

    /// Pushes a frame for `statement`, and returns it with the tuple of its unknowns.
    pub(super) fn open(
        &mut self,
        statement: &'p Statement,
        given: Given,
        size: i32,
    ) -> (Place, Term) {
        let frame = self.stack.len();
        self.known.extend(given.iter().flatten());
        for (index, ty) in statement.types.iter().enumerate() {
            let value =
                given.get(index).copied().flatten().unwrap_or_else(|| self.unknown(ty, size));
            self.stack.push(value);
        }
        let row = self.store.make(tag::TUPLE, &self.stack[frame..]);
        self.grow_frame(frame, statement.frame_size);
        let depth = if self.scope.mode == Mode::Drawing { size } else { self.scope.bound };
        (Place { frame: frame as u32, depth, rule: NOTHING }, row)
    }

    /// The same, with its goals and then its constraints as the next tasks.
    pub(super) fn start(&mut self, statement: &'p Statement, given: Given, policy: Policy) -> Term {
        let (place, row) = self.open(statement, given, 0);
        self.then(Task::Settle(policy, self.scope.first_suspension));
        self.then_goals(&statement.block.goals, place);
        row
    }

    /// Whether `statement` has a solution, searching no deeper than `last_bound`.
    pub fn holds(&mut self, statement: &'p Statement, given: Given, last_bound: i32) -> Run<bool> {
        let setting = (Mode::Complete, Source::Literals(&statement.literals));
        self.deepen(statement.first_bound..=last_bound, setting, |this| {
            this.start(statement, given, Policy::All);
            this.run(&mut |_| Ok(true))
        })
    }

    /// Appends up to `most` solutions of `statement`, with one name for each that is invented. It
    /// goes deeper only while it has none. An error says that there may be others.
    pub fn answers(
        &mut self,
        statement: &'p Statement,
        given: Given,
        last_bound: i32,
        most: usize,
        answers: &mut Vec<Answer>,
    ) -> Run<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut cut = None;
        let setting = (Mode::Generic, Source::Literals(&statement.literals));
        self.deepen(USUAL_BOUND..=last_bound, setting, |this| {
            let row = this.start(statement, given, Policy::Finite);
            let full = this.run(&mut |this| {
                let answer = this.capture(row, usize::MAX)?;
                if answers.is_empty()
                    || answers[0].values != answer.values && seen.insert(answer.values)
                {
                    answers.push(answer);
                }
                Ok(answers.len() >= most)
            })?;
            cut = this.cut.or(full.then_some(Limit::Size));
            Ok(!answers.is_empty())
        })?;
        cut.map_or(Ok(()), Err)
    }

    /// The tuple of values that `answer` is, if it leaves nothing open.
    pub fn settled(&self, answer: Answer) -> Option<Term> {
        (!self.store.has_hole(answer.values)).then_some(answer.values)
    }

    /// A tuple of values that `answer` allows, drawn at random.
    pub fn draw_instance(&mut self, answer: Answer, literals: &'p Literals) -> Run<Option<Term>> {
        self.drawing(literals, |this| {
            this.known.push(answer.values);
            let row = this.unknown(&Type::Bool, 0);
            this.finish_drawing(row);
            Ok(this.assume(answer, row)?.then_some(row))
        })
    }

    /// Draws a solution of `statement` of about this size, and returns the tuple of the unknowns
    /// that are `wanted`. With `seed`, a frozen tuple for those, it only fills the holes.
    pub fn draw_solution(
        &mut self,
        statement: &'p Statement,
        wanted: &[usize],
        size: i32,
        seed: Option<(Term, &[&'p Type])>,
    ) -> Run<Option<Term>> {
        self.chance.vary();
        self.drawing(&statement.literals, |this| {
            let (place, all) = this.open(statement, &[], size);
            let row: Terms = wanted.iter().map(|&at| this.store.child(all, at)).collect();
            let row = this.store.make(tag::TUPLE, &row);
            this.finish_drawing(row);
            this.then_goals(&statement.block.goals, place);
            let Some((seed, types)) = seed else { return Ok(Some(row)) };
            this.known.push(seed);
            let holes: Terms = types.iter().map(|ty| this.unknown(ty, size)).collect();
            let seed = this.thaw(seed, &holes);
            Ok(this.unify(row, seed)?.then_some(row))
        })
    }

    fn finish_drawing(&mut self, row: Term) {
        self.then(Task::Label(row));
        self.then(Task::Settle(Policy::All, self.scope.first_suspension));
    }

    /// Runs the tasks that `prepare` sets, and returns the first value of the term that it gives.
    fn drawing(
        &mut self,
        literals: &'p Literals,
        prepare: impl FnOnce(&mut Self) -> Run<Option<Term>>,
    ) -> Run<Option<Term>> {
        let search = |this: &mut Self| {
            let Some(row) = prepare(this)? else { return Ok(None) };
            let found = this.run(&mut |_| Ok(true))?;
            found.then(|| this.ground(row)).transpose()
        };
        Ok(self.scoped((Mode::Drawing, USUAL_BOUND, Source::Literals(literals)), search)?.0)
    }
}
