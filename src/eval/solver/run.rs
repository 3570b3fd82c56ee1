//! The main loop: propagate, do the next task, and on failure backtrack.

use super::Solver;
use super::choice::{Alternatives, ChoicePoint};
use super::strategy::Strategy;
use super::task::Task;
use crate::eval::outcome::Run;
use crate::eval::store::Renaming;

impl<'p> Solver<'p> {
    /// Does the tasks, calling `found` at each solution until it returns true. Returns whether it
    /// did.
    pub fn run(
        &mut self,
        strategy: &mut impl Strategy,
        found: &mut dyn FnMut(&mut Self) -> Run<bool>,
    ) -> Run<bool> {
        let base = self.choices.len();
        let mut going = true;
        loop {
            self.interp.store.spend(1)?;
            self.turns = self.turns.wrapping_add(1);
            if self.turns == 0 {
                self.check_memory(0)?;
            }
            going = going && self.propagate()?;
            going = if !going {
                if self.choices.len() == base {
                    return Ok(false);
                }
                self.backtrack(strategy)?
            } else if let Some(&(task, next)) = self.tasks.get(self.next as usize) {
                self.next = next;
                self.perform(strategy, task)?
            } else if found(self)? {
                self.choices.truncate(base);
                return Ok(true);
            } else {
                false
            };
        }
    }

    /// Resumes the suspensions that bindings have woken; false if one of them fails.
    #[inline(always)]
    fn propagate(&mut self) -> Run<bool> {
        let is_consistent = self.interp.propagate()?;
        if !self.interp.woken_negations.is_empty() {
            for (subquery, values) in std::mem::take(&mut self.interp.woken_negations) {
                self.push_task(Task::Absent(subquery, values));
            }
        }
        Ok(is_consistent)
    }

    /// Returns false on failure. A task either binds unknowns or pushes a choice point, never both:
    /// a choice point is entered by backtracking, which would forget what the bindings woke.
    fn perform(&mut self, strategy: &mut impl Strategy, task: Task<'p>) -> Run<bool> {
        match task {
            Task::Goals(goals, activation) => {
                self.coverage.reach(activation.rule, goals.len());
                self.push_goals(&goals[1..], activation);
                self.execute(strategy, &goals[0], activation)
            }
            Task::Match(pattern, term, activation) => {
                self.match_call(strategy, pattern, term, activation)
            }
            Task::Call(call, args, depth) => self.call(strategy, call, args, depth),
            Task::Tabled(judgment, args) => {
                self.resolve_by_table(strategy, judgment, args, self.scope.bound)
            }
            Task::Each(each, lists, activation, done) => {
                self.each(strategy, each, lists, activation, done)
            }
            Task::Absent(subquery, values) => self.absent(subquery, values),
            Task::Apart(name, taken) => self.interp.keep_apart(name, taken),
            Task::Exit { rule, args, outer } => {
                self.exit(rule as usize, args, outer);
                Ok(true)
            }
            Task::Retrace(visit, index, last) => {
                self.retrace(visit, index as usize, last).map(|()| true)
            }
            Task::Commit(choice) => {
                self.commit(choice as usize);
                Ok(true)
            }
            Task::Narrow(policy, from) => self.narrow_suspensions(strategy, policy, from),
            Task::Label(term) => self.label(strategy, term),
            Task::Collect(unknown, entries) => self.collect(strategy, unknown, entries),
        }
    }

    /// Goes back to the newest choice point and tries its next alternative, or pops it.
    fn backtrack(&mut self, strategy: &mut impl Strategy) -> Run<bool> {
        let top = self.choices.len() - 1;
        let ChoicePoint { checkpoint, alternatives, tried, count, order } = self.choices[top];
        let index = match order {
            _ if tried >= count => None,
            None => Some(tried as usize),
            Some(order) => strategy.next(&self.interp.store, order, count as usize),
        };
        let Some(index) = index else {
            self.choices.pop();
            return Ok(false);
        };
        self.choices[top].tried += 1;
        self.restore(&checkpoint);
        match alternatives {
            Alternatives::Rules { call, args, depth, restart } => {
                let rule = &self.program.judgment(call.judgment).rules[index];
                Ok(self.may_apply(rule, args)?
                    && self.enter(strategy, rule, args, depth, restart)?)
            }
            Alternatives::Restarts { call, args, depth, succeeded } => {
                self.choices[top].alternatives =
                    Alternatives::Restarts { call, args, depth, succeeded: false };
                Ok(succeeded
                    && self.resolve_by_rules(strategy, call, args, depth, Some(top as u32)))
            }
            Alternatives::Sides(sides, activation) => {
                self.push_goals(&sides[index], activation);
                Ok(true)
            }
            Alternatives::Answers { table, unknowns } => {
                self.try_answer(strategy, table, index, unknowns)
            }
            Alternatives::Variants { mut answer, options, unknowns } => {
                let variant = self.interp.store.child(options, index);
                (answer.values, answer.proofs) =
                    (self.interp.store.child(variant, 0), self.interp.store.child(variant, 1));
                self.assume(strategy, answer, unknowns)
            }
            Alternatives::Names { options, target } => {
                let value = self.interp.store.child(options, index);
                self.note_invented(value);
                self.interp.store.unify(target, value)
            }
            Alternatives::States(visit) => self.try_state(visit, index),
            Alternatives::Arrivals { visit, state, names, images } => {
                let names = self.interp.store.children(names);
                let images = &self.interp.store.children(images)[index * names.len()..];
                let renaming: Renaming =
                    names.iter().copied().zip(images.iter().copied()).collect();
                self.arrive(visit, state as usize, &renaming)
            }
            Alternatives::Constructors(unknown) => self.try_constructor(strategy, unknown, index),
            Alternatives::Numbers(unknown) => Ok(self.try_number(strategy, unknown, index)),
            Alternatives::Sizes(unknown) => Ok(self.try_size(strategy, unknown, index)),
            Alternatives::Keys(suspension) => self.try_key(suspension, index),
            Alternatives::Lengths(each, lists, activation, done) => {
                self.try_length(strategy, each, lists, activation, done, index == 1)
            }
            Alternatives::Decompositions(parts, first, confined, activation) => {
                let at = self.interp.stack[first as usize + index].payload();
                self.try_decomposition(parts, at, confined, activation)
            }
            Alternatives::Partitions(parts, list, activation) => {
                self.try_partition(parts, list, index, activation)
            }
        }
    }
}
