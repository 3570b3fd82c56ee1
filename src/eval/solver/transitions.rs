//! The steps from one ground state, each to a ground state.

use super::answer::Answer;
use super::graph::{Edge, System};
use super::systematic::Systematic;
use super::task::{Policy, Task};
use super::{Naming, Solver, Source};
use crate::eval::outcome::{Limit, Run};
use crate::eval::store::{Term, Terms, tag};
use obligato_core::ir::{JudgmentId, Type};
use smallvec::SmallVec;

impl Solver<'_> {
    /// The system and the first state, for all the ground inputs of `step`.
    pub fn system(&mut self, step: JudgmentId, inputs: &[Term], exact: bool) -> (System, Term) {
        let judgment = &self.program.calculus[step];
        let (fixed, state) =
            inputs.split_at((2 * judgment.inputs).saturating_sub(judgment.parameters.len()));
        let call = self.interp.store.make(step.0, inputs);
        let system = System { step, fixed: fixed.into(), rigid: self.names_of_call(call), exact };
        (system, self.interp.store.make(tag::TUPLE, state))
    }

    /// Appends the steps from `state`. Returns the cutoff, if there may be others.
    pub fn edges(
        &mut self,
        system: &System,
        state: Term,
        depth: i32,
        edges: &mut Vec<Edge>,
    ) -> Run<Option<Limit>> {
        let judgment = &self.program.calculus[system.step];
        if judgment.is_abstract() {
            return Err(Limit::Abstract);
        }
        let types: SmallVec<[&Type; 4]> =
            judgment.parameters[judgment.inputs..].iter().map(|it| &it.ty).collect();
        let mut args = system.fixed.clone();
        args.extend_from_slice(self.interp.store.children(state));
        args.extend((0..types.len()).map(Term::placeholder));
        let call = self.interp.store.make(system.step.0, &args);
        let table = self.table(system.step, call, &types, depth)?;
        let mut cutoff = self.tables.all[table as usize].cutoff;
        if !self.tables.is_complete(table) {
            cutoff = Some(Limit::Depth);
        }
        for index in 0..self.tables.all[table as usize].answers.len() {
            self.interp.store.tick(4);
            let (answer, first) = (self.tables.all[table as usize].answers[index], edges.len());
            let open = self.interp.store.has_placeholder(answer.values)
                || self.interp.store.has_placeholder(answer.proofs);
            if open {
                cutoff = self.instances(system.step, call, answer, edges)?.or(cutoff);
            } else {
                edges.push((answer.values, answer.proofs, answer.rule_bits));
            }
            if system.exact && (open || answer.invents) {
                self.add_reuses(system, call, first, edges)?;
            }
        }
        Ok(cutoff)
    }

    /// Appends a step for each state that an answer with unknowns stands for.
    fn instances(
        &mut self,
        step: JudgmentId,
        call: Term,
        answer: Answer,
        edges: &mut Vec<Edge>,
    ) -> Run<Option<Limit>> {
        let setting = (Naming::Exact, self.scope.bound, Source::Judgment(step));
        let search = |this: &mut Self| {
            this.in_play.push(call);
            // It is bound to the answer at once, so its type does not matter.
            let state = this.interp.store.new_unknown(&Type::Bool, 0);
            this.push_narrowing(Policy::All);
            this.push_task(Task::Label(state));
            Ok(this.assume(&Systematic, answer, state)?
                && this.run(&mut Systematic, &mut |this| {
                    edges.push((
                        this.interp.store.ground(state)?,
                        this.interp.store.smallest_instance(this.derivation.proofs)?,
                        this.derivation.rule_bits,
                    ));
                    this.check_memory(size_of_val(&edges[..]))?;
                    Ok(false)
                })?)
        };
        Ok(self.scoped(setting, search)?.1)
    }

    /// For the edges from `first` on, appends the variants whose invented names are names that the
    /// first state had and the state in `call` has lost.
    fn add_reuses(
        &mut self,
        system: &System,
        call: Term,
        first: usize,
        edges: &mut Vec<Edge>,
    ) -> Run<()> {
        let present = self.names_of_call(call);
        self.interp.store.tick(system.rigid.len() * present.len() / 2);
        let lost: Terms = system.rigid.iter().copied().filter(|it| !present.contains(it)).collect();
        for at in if lost.is_empty() { 0..0 } else { first..edges.len() } {
            let (state, proofs, rule_bits) = edges[at];
            let (both, mut variants) =
                (self.interp.store.make(tag::TUPLE, &[state, proofs]), Terms::new());
            self.interp.store.variants(both, state, &present, &lost, &mut variants)?;
            edges.extend(variants.iter().map(|&it| {
                (self.interp.store.child(it, 0), self.interp.store.child(it, 1), rule_bits)
            }));
        }
        Ok(())
    }
}
