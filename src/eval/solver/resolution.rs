//! Resolution: solving a call by a rule whose conclusion unifies with it, and recording that.

use super::choice::Alternatives;
use super::strategy::{Branching, CallSite, Strategy};
use super::task::{Activation, Policy, Task};
use super::{Record, Solver};
use crate::eval::outcome::{Derivation, Limit, Run};
use crate::eval::program::{Call, Progress, RuleCode};
use crate::eval::store::{Term, tag};

impl<'p> Solver<'p> {
    /// Narrows until no input of the call waits for a suspension, then hands it to the strategy.
    pub(super) fn call<S: Strategy>(
        &mut self,
        strategy: &mut S,
        call: &'p Call,
        args: Term,
        depth: i32,
    ) -> Run<bool> {
        let judgment = &self.program.calculus[call.judgment];
        if judgment.is_abstract() {
            return Err(Limit::Abstract);
        }
        let mut site = CallSite { call, args, depth, has_ground_inputs: true, descends: false };
        for index in 0..judgment.inputs {
            let store = &mut self.interp.store;
            let input = store.child(args, index);
            if store.find_unknown(input, &|_, _| true)?.is_none() {
                site.descends |= call.progress == Progress::Descends(index);
                continue;
            }
            site.has_ground_inputs = false;
            if let Some(result) =
                store.find_unknown(input, &|store, it| store.producer(it).is_some())?
            {
                self.push_task(Task::Call(call, args, depth));
                return self.demand(strategy, result);
            }
        }
        if S::IS_COMPLETE && self.program.calculus.written.is_some() {
            site.args = self.detach_outputs(call.judgment, args)?;
        }
        strategy.resolve(self, site)
    }

    /// Chooses among the rules of the judgment. With `restart`, the first derivation that is found
    /// commits to the choice point with that index.
    pub(super) fn resolve_by_rules(
        &mut self,
        strategy: &mut impl Strategy,
        call: &'p Call,
        args: Term,
        depth: i32,
        restart: Option<u32>,
    ) -> bool {
        let code = self.program.judgment(call.judgment);
        let rules = Alternatives::Rules { call, args, depth, restart };
        self.choose(strategy, Branching::Rules { call, code, depth }, rules, code.rules.len())
    }

    /// Takes only the first derivation of a call. If what follows fails, the call is solved again
    /// from the start, up to `attempts` times in all. That is of use if the strategy's order
    /// varies.
    pub fn resolve_with_restarts(
        &mut self,
        call: &'p Call,
        args: Term,
        depth: i32,
        attempts: usize,
    ) -> bool {
        self.choose_in_order(
            Alternatives::Restarts { call, args, depth, succeeded: true },
            attempts,
        )
    }

    /// Whether the conclusion of `rule` may match `args`.
    pub(super) fn may_apply(&mut self, rule: &RuleCode, args: Term) -> Run<bool> {
        for (index, pattern) in rule.head.iter().enumerate() {
            if !pattern.is_variable()
                && !self.interp.may_match(pattern, self.interp.store.child(args, index))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Matches the conclusion of `rule` against `args`, and makes its premises the next tasks.
    pub(super) fn enter(
        &mut self,
        strategy: &mut impl Strategy,
        rule: &'p RuleCode,
        args: Term,
        depth: i32,
        restart: Option<u32>,
    ) -> Run<bool> {
        if let Some(choice) = restart {
            self.push_task(Task::Commit(choice));
            self.push_task(Task::Narrow(Policy::Demanded, self.interp.suspension_count()));
        }
        let outer = std::mem::replace(&mut self.derivation.proofs, Term::NIL);
        self.push_task(Task::Exit { rule: rule.number as u32, args, outer });
        let activation =
            Activation { frame: self.interp.stack.len() as u32, depth, rule: rule.number as u32 };
        self.coverage.enter(rule.number, rule.salt);
        let [first, second, third] = strategy.premises(rule);
        self.push_goals(third, activation);
        self.push_goals(second, activation);
        self.push_goals(first, activation);
        self.match_conclusion(strategy, rule, args, activation)
    }

    /// Pushes the frame of `activation`, and matches the conclusion of `rule` against `args`.
    pub fn match_conclusion(
        &mut self,
        strategy: &impl Strategy,
        rule: &'p RuleCode,
        args: Term,
        activation: Activation,
    ) -> Run<bool> {
        self.interp.store.spend(1 + rule.unknowns.len() / 4)?;
        let depth = strategy.variable_depth(activation.depth);
        self.interp.grow_frame(activation.frame as usize, rule.frame_size);
        for (slot, ty) in &rule.unknowns {
            self.interp.stack[activation.frame as usize + slot] =
                self.interp.store.new_unknown(ty, depth);
        }
        for (index, pattern) in rule.head.iter().enumerate() {
            if !self.match_pattern(pattern, self.interp.store.child(args, index), activation)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Records that the premises of `rule` have been met.
    pub(super) fn exit(&mut self, rule: usize, args: Term, outer: Term) {
        let salt = self.coverage.fire(rule);
        self.derivation.rule_bits |= 1 << (salt >> 32 & 31) | 1 << (salt >> 40 & 31);
        if self.derivation.record != Record::Nothing {
            let proof = self.proof(rule, args, self.derivation.proofs);
            self.derivation.proofs = self.interp.store.make(tag::CONS, &[proof, outer]);
        }
    }

    /// A derivation, tagged by its rule. `premises` is a list, last first.
    pub(super) fn proof(&mut self, rule: usize, args: Term, premises: Term) -> Term {
        let args = match self.derivation.record {
            Record::Everything => {
                self.interp.store.make(tag::ARGUMENTS, &self.interp.store.parts(args))
            }
            _ => Term::NIL,
        };
        self.interp.store.make(rule as u32, &[args, premises])
    }

    /// The derivations of the current solution as a ground list, with the smallest value for each
    /// unknown that is left in them.
    pub fn ground_proofs(&mut self) -> Run<Term> {
        self.interp.store.smallest_instance(self.derivation.proofs)
    }

    /// The derivations in a ground list of proofs, in the order in which they were made.
    pub fn derivations(&mut self, proofs: Term) -> Run<Vec<Derivation>> {
        let proofs = self.interp.store.members(proofs);
        let derivation = |&proof: &Term| {
            let rule = self.program.rule_id(self.interp.store.view(proof).0 as usize);
            let types = self.program.calculus[rule.judgment].parameters.iter().map(|it| &it.ty);
            let (args, premises) =
                (self.interp.store.child(proof, 0), self.interp.store.child(proof, 1));
            self.interp.store.pay_for_values(args)?;
            let arguments = self.interp.store.export_all(args, types);
            Ok(Derivation { rule, arguments, premises: self.derivations(premises)? })
        };
        proofs.iter().rev().map(derivation).collect()
    }
}
