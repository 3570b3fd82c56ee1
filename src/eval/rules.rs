//! Calls of judgments: from a table, from the states of a closure, or rule by rule.

use super::choice::Alternatives;
use super::delay::Policy;
use super::goal::{Call, Progress, RuleCode};
use super::machine::{Machine, Mode, NOTHING, Place, Record, Run, Task};
use super::outcome::Limit;
use super::term::{Term, tag};
use obligato_core::ir::JudgmentOrigin;
use rand::Rng;

/// How often a drawn derivation is drawn in all, when what follows it fails.
const DRAWS: usize = 3;
/// When drawing, the steps that listing all answers at known inputs may take.
const LISTING_STEPS: u64 = 5_000;

impl<'p> Machine<'p> {
    pub(super) fn call(&mut self, call: &'p Call, args: Term, depth: i32) -> Run<bool> {
        let (id, judgment) = (call.judgment, &self.program.calculus[call.judgment]);
        if judgment.is_abstract() {
            return Err(Limit::Abstract);
        }
        let (mut ground, mut descends) = (true, false);
        for index in 0..judgment.inputs {
            let input = self.store.child(args, index);
            if self.find_unknown(input, &|_, _| true)?.is_none() {
                descends |= call.progress == Progress::Descends(index);
                continue;
            }
            ground = false;
            if let Some(computed) =
                self.find_unknown(input, &|this, it| this.producer(it).is_some())?
            {
                self.then(Task::Call(call, args, depth));
                return self.force(computed);
            }
        }
        if self.scope.mode == Mode::Drawing {
            return self.draw_call(call, args, depth, ground);
        }
        let code = self.program.judgment(id);
        // A table would list every term up to the bound before the caller saw the first.
        let is_open = |&index: &usize| self.walk(self.store.child(args, index)).is_unknown();
        let tabled = ground
            || code.loops && (code.subjects.is_empty() || !code.subjects.iter().all(is_open));
        let depth = match call.progress {
            Progress::Leaves => self.scope.bound,
            Progress::Repeats if tabled => depth,
            _ if descends => depth,
            _ => depth - 1,
        };
        match judgment.origin {
            _ if depth < 0 => Ok(self.cut_short(Limit::Depth)),
            JudgmentOrigin::Closure(step) if ground => self.reach(id, step, args, depth),
            _ if tabled => self.consult(id, args, depth),
            _ => {
                let rules = Alternatives::Rules { judgment: id, args, depth, retry: NOTHING };
                Ok(self.choose(rules, code.rules.len()))
            }
        }
    }

    fn draw_call(&mut self, call: &'p Call, args: Term, size: i32, ground: bool) -> Run<bool> {
        let id = call.judgment;
        let walks = matches!(self.program.calculus[id].origin, JudgmentOrigin::Closure(_));
        if ground && !walks {
            if self.ground(args)?.is_ground() {
                return self.consult(id, args, self.scope.bound);
            }
            // Rules that loop would be drawn over and over to no end, so their answers are listed.
            if self.program.judgment(id).loops && !self.chance.prolific[id.index()] {
                let enough = self.store.meter.has_more_than(LISTING_STEPS);
                match self.within(LISTING_STEPS, |this| this.consult(id, args, this.scope.bound)) {
                    Err(Limit::Steps) if enough => self.chance.prolific[id.index()] = true,
                    outcome => return outcome,
                }
            }
        }
        let size = match call.progress {
            Progress::Leaves if walks => 2 * size + 4,
            Progress::Leaves if call.siblings > 0 => (size / 2).max(i32::from(ground)),
            Progress::Leaves => size,
            // Going into a part that is already there adds nothing to the size.
            Progress::Descends(index) if !self.walk(self.store.child(args, index)).is_unknown() => {
                size
            }
            _ if walks => size - 1,
            _ if call.repeats && call.siblings == 1 => size,
            _ => self.chance.share(size, call.siblings),
        };
        let draws = Alternatives::Redraws { call, args, size, succeeded: true };
        Ok(self.choose_in_order(draws, DRAWS))
    }

    pub(super) fn draw_rule(&mut self, call: &Call, args: Term, size: i32, retry: u32) -> bool {
        let (judgment, code) = (call.judgment, self.program.judgment(call.judgment));
        let size_of_rule = if code.recursive { size } else { 1 };
        // Subsumption adds nothing to a term. It is worth a turn, once, to loosen what is asked for.
        let loosening = if call.repeats { 0.0 } else { 0.6 };
        let weight = |this: &mut Self, index: usize| match &code.rules[index] {
            rule if rule.repeats && rule.recursions == 1 => loosening,
            rule => this.chance.rule_weight(rule, size_of_rule),
        };
        self.choose_by(
            Alternatives::Rules { judgment, args, depth: size, retry },
            code.rules.len(),
            weight,
        )
    }

    /// Going back into a finished derivation mostly changes a leaf that was not to blame, so a
    /// later failure draws the whole of it again.
    pub(super) fn commit(&mut self, choice: usize) {
        self.choices.truncate(choice + 1);
        if let Alternatives::Redraws { succeeded, .. } = &mut self.choices[choice].alternatives {
            *succeeded = true;
        }
    }

    /// Whether the conclusion of `rule` may match `args`.
    pub(super) fn may_apply(&mut self, rule: &RuleCode, args: Term) -> Run<bool> {
        for (index, pattern) in rule.head.iter().enumerate() {
            if !pattern.is_variable() && !self.may_match(pattern, self.store.child(args, index))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Matches the conclusion of `rule` against `args`, and makes its premises the next tasks.
    pub(super) fn enter(
        &mut self,
        rule: &'p RuleCode,
        args: Term,
        depth: i32,
        retry: u32,
    ) -> Run<bool> {
        if retry != NOTHING {
            self.then(Task::Commit(retry));
            self.then(Task::Settle(Policy::Demanded, self.suspensions.len() as u32));
        }
        let outer = std::mem::replace(&mut self.proofs, Term::NIL);
        self.then(Task::Exit { rule: rule.number as u32, args, outer });
        let goals = if retry == NOTHING { &rule.checking.goals } else { &rule.drawing };
        let place = Place { frame: self.stack.len() as u32, depth, rule: rule.number as u32 };
        self.coverage.enter(rule.number, rule.salt);
        match rule.binding.filter(|_| retry != NOTHING && self.chance.rng.random_ratio(3, 4)) {
            Some(at) => {
                let parts = [&goals[at..=at], &goals[at + 1..], &goals[..at]];
                parts.into_iter().for_each(|part| self.then_goals(part, place));
            }
            None => self.then_goals(goals, place),
        }
        self.match_conclusion(rule, args, place)
    }

    /// Pushes a frame for `rule`, which `place` names, and matches its conclusion against `args`.
    pub(super) fn match_conclusion(
        &mut self,
        rule: &'p RuleCode,
        args: Term,
        place: Place,
    ) -> Run<bool> {
        self.spend(1 + rule.unknowns.len() / 4)?;
        let depth = self.first_depth(place.depth);
        self.grow_frame(place.frame as usize, rule.frame_size);
        for (slot, ty) in &rule.unknowns {
            self.stack[place.frame as usize + slot] = self.unknown(ty, depth);
        }
        for (index, pattern) in rule.head.iter().enumerate() {
            if !self.fit(pattern, self.store.child(args, index), place)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn exit(&mut self, rule: usize, args: Term, outer: Term) {
        let usage = &mut self.coverage.rules[rule];
        usage.fired = usage.fired.saturating_add(1);
        self.signature |= 1 << (usage.salt >> 32 & 31) | 1 << (usage.salt >> 40 & 31);
        if self.record != Record::Nothing {
            let proof = self.proof(rule, args, self.proofs);
            self.proofs = self.store.make(tag::CONS, &[proof, outer]);
        }
    }

    /// A derivation, tagged by its rule. `premises` is a list, last first.
    pub(super) fn proof(&mut self, rule: usize, args: Term, premises: Term) -> Term {
        let args = match self.record {
            Record::Everything => self.store.make(tag::ARGUMENTS, &self.store.parts(args)),
            _ => Term::NIL,
        };
        self.store.make(rule as u32, &[args, premises])
    }
}
