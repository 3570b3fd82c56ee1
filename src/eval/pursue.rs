//! What each kind of goal does, other than a judgment.

use super::choice::Alternatives;
use super::delay::{Delayed, Policy};
use super::goal::{Closed, Each, Goal};
use super::machine::{Machine, Mode, NOTHING, Place, Record, Run, Task};
use super::outcome::Limit;
use super::term::{Term, Terms, tag};
use obligato_core::ir::{Prim, Type};

impl<'p> Machine<'p> {
    pub(super) fn pursue(&mut self, goal: &'p Goal, place: Place) -> Run<bool> {
        let frame = place.frame as usize;
        match goal {
            Goal::Match(code, pattern) | Goal::Solve(code, pattern) => {
                if let Goal::Solve(..) = goal {
                    self.then(Task::Settle(Policy::Demanded, self.suspensions.len() as u32));
                }
                let value = self.eval(code, frame)?;
                self.fit(pattern, value, place)
            }
            Goal::Judge(call) => {
                let args = self.eval_node(call.judgment.0, &call.args, frame)?;
                self.call(call, args, place.depth)
            }
            Goal::Fresh { name, taken } => {
                let (name, taken) = (self.eval(name, frame)?, self.eval(taken, frame)?);
                self.fresh(name, taken)
            }
            Goal::Or(sides) => Ok(self.choose(Alternatives::Sides(sides, place), sides.len())),
            Goal::Exists(unknowns, body) => {
                self.store.meter.tick(4 * (unknowns.len() & !3));
                for (slot, ty) in unknowns {
                    self.stack[frame + slot] = self.unknown(ty, self.first_depth(place.depth));
                }
                self.then_goals(body, place);
                Ok(true)
            }
            Goal::Each(each) => {
                let lists = each.lists.iter().map(|(_, _, list)| self.eval(list, frame));
                let lists = lists.collect::<Run<Terms>>()?;
                let lists = self.store.make(tag::TUPLE, &lists);
                self.each(each, lists, place, 0)
            }
            Goal::Once(closed) => {
                let values = self.live_values(closed, frame);
                let values = self.ground(values)?;
                if values.is_unknown() || self.record != Record::Nothing {
                    self.then_goals(&closed.goals, place);
                    return Ok(true);
                }
                Ok(self
                    .exists(closed, values, place.depth)?
                    .unwrap_or_else(|limit| self.cut_short(limit)))
            }
            Goal::Absent(closed) => {
                let values = self.live_values(closed, frame);
                self.absent(closed, values)
            }
        }
    }

    /// The `depth` of a new unknown, where goals have this depth or size.
    pub(super) fn first_depth(&self, size: i32) -> i32 {
        if self.scope.mode == Mode::Drawing { (1 + size / 6).clamp(1, 4) } else { 0 }
    }

    fn live_values(&mut self, closed: &Closed, frame: usize) -> Term {
        let base = self.push_slots(&closed.live, frame);
        self.pop_node(tag::TUPLE, base)
    }

    /// Whether the goals have a solution at these ground values, or why that is not known.
    fn exists(&mut self, closed: &'p Closed, values: Term, depth: i32) -> Run<Result<bool, Limit>> {
        let setting = (Mode::Complete, self.scope.bound, self.scope.source);
        let depth = if self.scope.mode == Mode::Drawing { self.scope.bound } else { depth };
        let (found, cut) = self.scoped(setting, |this| {
            this.known.push(values);
            let frame = this.push_frame(closed.frame_size, &closed.live, values) as u32;
            this.then(Task::Settle(Policy::All, this.scope.first_suspension));
            this.then_goals(&closed.goals, Place { frame, depth, rule: NOTHING });
            this.run(&mut |_| Ok(true))
        })?;
        Ok(cut.filter(|_| !found).map_or(Ok(found), Err))
    }

    pub(super) fn absent(&mut self, closed: &'p Closed, values: Term) -> Run<bool> {
        let ground = self.ground(values)?;
        if ground.is_unknown() {
            self.suspend(Delayed::Absent(closed), values, Term::TRUE, ground);
            return Ok(true);
        }
        Ok(match (self.exists(closed, ground, self.scope.bound)?, self.names.doubt()) {
            (Ok(true), _) => false,
            (Ok(false), None) => true,
            (Err(limit), _) | (_, Some(limit)) => self.cut_short(limit),
        })
    }

    /// Keeps `name` out of the list `taken`, and if it is unknown, invents it.
    fn fresh(&mut self, name: Term, taken: Term) -> Run<bool> {
        if name.is_unknown()
            && self.producer(name).is_none()
            && let Type::Atom(atom) = self.unknowns[name.payload()].ty
        {
            self.then(Task::Apart(name, taken));
            return self.choose_name(name, *atom, true);
        }
        self.keep_apart(name, taken)
    }

    /// Keeps `name` from each member of `taken` as it becomes known.
    pub(super) fn keep_apart(&mut self, name: Term, taken: Term) -> Run<bool> {
        let (name, mut rest) = (self.walk(name), self.walk(taken));
        while let &[member, tail] = self.store.children(rest) {
            self.spend(1)?;
            let member = self.walk(member);
            if member == name {
                return Ok(false);
            } else if member.is_unknown() || name.is_unknown() {
                let sides = self.store.make(tag::TUPLE, &[name, member]);
                self.post(Delayed::Prim(Prim::Equal), sides, Term::FALSE);
            }
            rest = self.walk(tail);
        }
        if rest.is_unknown() {
            let args = self.store.make(tag::TUPLE, &[name, rest]);
            self.suspend(Delayed::Apart, args, Term::TRUE, rest);
        }
        Ok(true)
    }

    /// Takes the next members of the lists of a `for`.
    pub(super) fn each(
        &mut self,
        each: &'p Each,
        lists: Term,
        place: Place,
        done: i32,
    ) -> Run<bool> {
        let heads: Terms = self.store.children(lists).iter().map(|&list| self.walk(list)).collect();
        if let Some(&known) = heads.iter().find(|list| !list.is_unknown()) {
            return self.try_length(each, lists, place, done, known != Term::NIL);
        }
        if let Some(&computed) = heads.iter().find(|&&list| self.producer(list).is_some()) {
            self.then(Task::Each(each, lists, place, done));
            return self.force(computed);
        }
        let longer = match (place.depth, done) {
            (..=0, _) => 0.2,
            (_, 0) => 8.0,
            (_, 1) => 2.5,
            (_, 2) => 0.4,
            _ => 0.15,
        };
        let weight = |_: &mut Self, index: usize| [1.0, longer][index];
        Ok(self.choose_by(Alternatives::Lengths(each, lists, place, done), 2, weight))
    }

    /// Ends the lists of a `for`, or with `more`, runs its body on their next members.
    pub(super) fn try_length(
        &mut self,
        each: &'p Each,
        lists: Term,
        place: Place,
        done: i32,
        more: bool,
    ) -> Run<bool> {
        let mut lists: Terms =
            self.store.children(lists).iter().map(|&list| self.walk(list)).collect();
        if more && done >= self.scope.bound && lists.iter().all(|list| list.is_unknown()) {
            return Ok(self.cut_short(Limit::Depth));
        }
        let (outer, frame) = (place.frame as usize, self.stack.len());
        if more {
            self.store.meter.tick(each.frame_size & !15);
            self.stack.extend_from_within(outer..outer + each.frame_size);
        }
        for (list, (slot, member_type, _)) in lists.iter_mut().zip(&each.lists) {
            let mut cell = self.walk(*list);
            if cell.is_unknown() {
                let (list_type, depth) =
                    (self.unknowns[cell.payload()].ty, self.first_depth(place.depth));
                let parts = more
                    .then(|| [self.unknown(member_type, depth), self.unknown(list_type, depth)]);
                let value = parts.map_or(Term::NIL, |parts| self.store.make(tag::CONS, &parts));
                self.bind(cell, value);
                cell = value;
            }
            match *self.store.children(cell) {
                [head, tail] if more => (self.stack[frame + slot], *list) = (head, tail),
                [] if !more => {}
                _ => return Ok(false),
            }
        }
        if more {
            let rest = self.store.make(tag::TUPLE, &lists);
            self.then(Task::Each(each, rest, place, done + 1));
            self.then_goals(&each.body, Place { frame: frame as u32, ..place });
        }
        Ok(true)
    }
}
