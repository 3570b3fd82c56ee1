//! What each kind of goal does. Negation is by failure, and waits until its values are ground.

use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::systematic::Systematic;
use super::task::{Activation, Policy, Task};
use super::{Naming, Record, Solver};
use crate::eval::interpreter::Residual;
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Each, Goal, Subquery};
use crate::eval::store::{Term, Terms, tag};
use obligato_core::ir::Type;

impl<'p> Solver<'p> {
    pub(super) fn execute<S: Strategy>(
        &mut self,
        strategy: &mut S,
        goal: &'p Goal,
        activation: Activation,
    ) -> Run<bool> {
        let frame = activation.frame as usize;
        match goal {
            Goal::Match(code, pattern) | Goal::Solve(code, pattern) => {
                if let Goal::Solve(..) = goal {
                    self.push_task(Task::Narrow(Policy::Demanded, self.interp.suspension_count()));
                }
                let value = self.interp.eval(code, frame)?;
                self.match_pattern(pattern, value, activation)
            }
            Goal::Judge(call) => {
                let args = self.interp.eval_node(call.judgment.0, &call.args, frame)?;
                self.call(strategy, call, args, activation.depth)
            }
            Goal::Fresh { name, taken } => {
                let (name, taken) =
                    (self.interp.eval(name, frame)?, self.interp.eval(taken, frame)?);
                self.fresh(strategy, name, taken)
            }
            Goal::Or(sides) => {
                let alternatives = Alternatives::Sides(sides, activation);
                Ok(self.choose(strategy, Branching::Alike, alternatives, sides.len()))
            }
            Goal::Exists(unknowns, body) => {
                self.interp.store.charge(unknowns.len() / 4);
                let depth = strategy.variable_depth(activation.depth);
                for (slot, ty) in unknowns {
                    self.interp.stack[frame + slot] = self.interp.store.new_unknown(ty, depth);
                }
                self.push_goals(body, activation);
                Ok(true)
            }
            Goal::Each(each) => {
                let lists = each.lists.iter().map(|(_, _, list)| self.interp.eval(list, frame));
                let lists = lists.collect::<Run<Terms>>()?;
                let lists = self.interp.store.make(tag::TUPLE, &lists);
                self.each(strategy, each, lists, activation, 0)
            }
            Goal::Once(subquery) => {
                let values = self.live_values(subquery, frame);
                let values = self.interp.store.ground(values)?;
                if values.is_unknown() || self.derivation.record != Record::Nothing {
                    self.push_goals(&subquery.goals, activation);
                    return Ok(true);
                }
                // The subquery is solved systematically, so it cannot use another strategy's depth.
                let depth = if S::IS_COMPLETE { activation.depth } else { self.scope.bound };
                let found = self.exists(subquery, values, depth)?;
                Ok(found.unwrap_or_else(|limit| self.cut_off(limit)))
            }
            Goal::Absent(subquery) => {
                let values = self.live_values(subquery, frame);
                self.absent(subquery, values)
            }
        }
    }

    fn live_values(&mut self, subquery: &Subquery, frame: usize) -> Term {
        let base = self.interp.push_slots(&subquery.live, frame);
        self.interp.pop_node(tag::TUPLE, base)
    }

    /// Whether the subquery has a solution at these ground values, or why that is not known.
    fn exists(
        &mut self,
        subquery: &'p Subquery,
        values: Term,
        depth: i32,
    ) -> Run<Result<bool, Limit>> {
        let setting = (Naming::Exact, self.scope.bound, self.scope.source);
        let (found, cutoff) = self.scoped(setting, |this| {
            this.in_play.push(values);
            let frame = this.interp.push_frame(subquery.frame_size, &subquery.live, values);
            this.push_narrowing(Policy::All);
            this.push_goals(&subquery.goals, Activation::new(frame, depth));
            this.run(&mut Systematic, &mut |_| Ok(true))
        })?;
        Ok(cutoff.filter(|_| !found).map_or(Ok(found), Err))
    }

    /// Succeeds if the subquery certainly has no solution.
    pub(super) fn absent(&mut self, subquery: &'p Subquery, values: Term) -> Run<bool> {
        let ground = self.interp.store.ground(values)?;
        if ground.is_unknown() {
            self.interp.suspend(Residual::Absent(subquery), values, Term::TRUE, ground);
            return Ok(true);
        }
        Ok(match (self.exists(subquery, ground, self.scope.bound)?, self.renaming_limit()) {
            (Ok(true), _) => false,
            (Ok(false), None) => true,
            (Err(limit), _) | (_, Some(limit)) => self.cut_off(limit),
        })
    }

    /// Keeps `name` out of the list `taken`. If it is unknown, chooses it first.
    fn fresh(&mut self, strategy: &mut impl Strategy, name: Term, taken: Term) -> Run<bool> {
        if name.is_unknown()
            && self.interp.store.producer(name).is_none()
            && let Type::Atom(atom) = self.interp.store.unknown(name).ty
        {
            self.push_task(Task::Apart(name, taken));
            return self.choose_name(strategy, name, *atom, true);
        }
        self.interp.keep_apart(name, taken)
    }

    /// Takes the next members of the lists of a `for`.
    pub(super) fn each(
        &mut self,
        strategy: &mut impl Strategy,
        each: &'p Each,
        lists: Term,
        activation: Activation,
        done: i32,
    ) -> Run<bool> {
        let heads = self.walked_children(lists);
        if let Some(&known) = heads.iter().find(|list| !list.is_unknown()) {
            return self.try_length(strategy, each, lists, activation, done, known != Term::NIL);
        }
        if let Some(&computed) =
            heads.iter().find(|&&list| self.interp.store.producer(list).is_some())
        {
            self.push_task(Task::Each(each, lists, activation, done));
            return self.demand(strategy, computed);
        }
        let branching = Branching::Lengths { depth: activation.depth, done };
        let alternatives = Alternatives::Lengths(each, lists, activation, done);
        Ok(self.choose(strategy, branching, alternatives, 2))
    }

    fn walked_children(&self, tuple: Term) -> Terms {
        let store = &self.interp.store;
        store.children(tuple).iter().map(|&child| store.walk(child)).collect()
    }

    /// Ends the lists of a `for`, or with `more`, runs its body on their next members.
    pub(super) fn try_length(
        &mut self,
        strategy: &impl Strategy,
        each: &'p Each,
        lists: Term,
        activation: Activation,
        done: i32,
        more: bool,
    ) -> Run<bool> {
        let mut lists = self.walked_children(lists);
        if more && done >= self.scope.bound && lists.iter().all(|list| list.is_unknown()) {
            return Ok(self.cut_off(Limit::Depth));
        }
        let (outer, frame) = (activation.frame as usize, self.interp.stack.len());
        if more {
            self.interp.store.charge(each.frame_size / 16);
            self.interp.stack.extend_from_within(outer..outer + each.frame_size);
        }
        for (list, (slot, member_type, _)) in lists.iter_mut().zip(&each.lists) {
            let store = &mut self.interp.store;
            let mut cell = store.walk(*list);
            if cell.is_unknown() {
                let (list_type, depth) =
                    (store.unknown(cell).ty, strategy.variable_depth(activation.depth));
                let parts =
                    more.then(|| [member_type, list_type].map(|ty| store.new_unknown(ty, depth)));
                let value = parts.map_or(Term::NIL, |parts| store.make(tag::CONS, &parts));
                store.bind(cell, value);
                cell = value;
            }
            match *store.children(cell) {
                [head, tail] if more => (self.interp.stack[frame + slot], *list) = (head, tail),
                [] if !more => {}
                _ => return Ok(false),
            }
        }
        if more {
            let rest = self.interp.store.make(tag::TUPLE, &lists);
            self.push_task(Task::Each(each, rest, activation, done + 1));
            self.push_goals(&each.body, Activation { frame: frame as u32, ..activation });
        }
        Ok(true)
    }
}
