//! Tabling: all the answers to a call, found once.
//!
//! This is *linear tabling*. A call that meets itself takes the answers found so far. The outermost
//! call of such a cycle, its *leader*, tries its rules again until a round adds no answer. So
//! subsumption and transitivity end, and can say "no".

use super::answer::Answer;
use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::systematic::Systematic;
use super::table::{NO_LEADER, Status, Table};
use super::task::Policy;
use super::{Naming, Solver, Source};
use crate::eval::outcome::{Limit, Run};
use crate::eval::store::{Term, Terms, tag};
use obligato_core::ir::{JudgmentId, Type};
use smallvec::{SmallVec, smallvec};

impl<'p> Solver<'p> {
    pub fn table_count(&self) -> usize {
        self.tables.all.len()
    }

    /// Fills the table of a call, and chooses among its answers.
    pub fn resolve_by_table(
        &mut self,
        strategy: &mut impl Strategy,
        judgment: JudgmentId,
        args: Term,
        depth: i32,
    ) -> Run<bool> {
        let mut unknowns = Terms::new();
        let call = self.interp.store.generalize(args, &mut unknowns)?;
        let types: SmallVec<[&Type; 4]> =
            unknowns.iter().map(|&it| self.interp.store.unknown(it).ty).collect();
        let table = self.table(judgment, call, &types, depth)?;
        let Table { answers, cutoff, .. } = &self.tables.all[table as usize];
        let (count, cutoff) = (answers.len(), *cutoff);
        if let Some(limit) = cutoff {
            self.cut_off(limit);
        }
        let unknowns = self.interp.store.make(tag::TUPLE, &unknowns);
        match count {
            0 => Ok(false),
            1 => self.try_answer(strategy, table, 0, unknowns),
            _ => {
                let answers = Alternatives::Answers { table, unknowns };
                Ok(self.choose(strategy, Branching::Alike, answers, count))
            }
        }
    }

    /// Takes one answer of a table. If it has invented names, chooses among their renamings.
    pub(super) fn try_answer(
        &mut self,
        strategy: &mut impl Strategy,
        table: u32,
        index: usize,
        unknowns: Term,
    ) -> Run<bool> {
        let Table { call, answers, .. } = &self.tables.all[table as usize];
        let (call, answer) = (*call, answers[index]);
        if !answer.invents {
            return self.assume(strategy, answer, unknowns);
        }
        let mut variants = Terms::new();
        let both = self.interp.store.make(tag::TUPLE, &[answer.values, answer.proofs]);
        variants.push(both);
        if self.scope.naming == Naming::Exact {
            let rigid = self.names_of_call(call);
            let others = self.names_in_play(&rigid);
            self.interp.store.variants(both, answer.values, &rigid, &others, &mut variants)?;
        }
        let options = self.interp.store.make(tag::TUPLE, &variants);
        let alternatives = Alternatives::Variants { answer, options, unknowns };
        Ok(self.choose_in_order(alternatives, variants.len()))
    }

    /// Unifies `target` with a new copy of an answer, under its constraints.
    pub fn assume<S: Strategy>(&mut self, _: &S, answer: Answer, target: Term) -> Run<bool> {
        let (start, end) = answer.types;
        let (store, types) =
            (&mut self.interp.store, &self.tables.types[start as usize..end as usize]);
        store.tick(4 * types.len());
        let unknowns: Terms =
            types.iter().map(|ty| store.new_unknown(ty, S::ANSWER_DEPTH)).collect();
        let mut values = store.instantiate(answer.values, &unknowns);
        if self.interp.store.view(values).0 == tag::CONDITIONAL {
            for &constraint in &self.interp.store.parts(values)[1..] {
                let code = self.tables.codes[self.interp.store.view(constraint).0 as usize];
                let [args, result] = [0, 1].map(|at| self.interp.store.child(constraint, at));
                self.interp.post(code, args, result);
            }
            values = self.interp.store.child(values, 0);
        }
        self.derivation.rule_bits |= answer.rule_bits;
        if answer.invents {
            self.note_invented(answer.values);
        }
        for proof in self.interp.store.members(answer.proofs).into_iter().rev() {
            let proof = self.interp.store.instantiate(proof, &unknowns);
            self.derivation.proofs =
                self.interp.store.make(tag::CONS, &[proof, self.derivation.proofs]);
        }
        self.interp.store.unify(target, values)
    }

    /// Copies `values` out of the current search, with the constraints that it has not solved.
    /// `in_play` had `names_before` entries when the search began.
    pub(super) fn capture(&mut self, values: Term, names_before: usize) -> Run<Answer> {
        let mut unknowns = Terms::new();
        let mut parts: Terms = smallvec![self.interp.store.generalize(values, &mut unknowns)?];
        for id in self.scope.first_suspension..self.interp.suspension_count() {
            let suspension = *self.interp.suspension(id);
            self.interp.store.tick(2);
            if self.interp.store.is_pending(id) {
                self.interp.store.tick(self.tables.codes.len() + parts.len());
                let codes = &mut self.tables.codes;
                let code =
                    codes.iter().position(|it| *it == suspension.code).unwrap_or_else(|| {
                        codes.push(suspension.code);
                        codes.len() - 1
                    });
                let constraint =
                    self.interp.store.make(code as u32, &[suspension.args, suspension.result]);
                let constraint = self.interp.store.generalize(constraint, &mut unknowns)?;
                if !parts[1..].contains(&constraint) {
                    parts.push(constraint);
                }
            }
        }
        let values = if parts.len() == 1 {
            parts[0]
        } else {
            self.interp.store.make(tag::CONDITIONAL, &parts)
        };
        let proofs = self.interp.store.generalize(self.derivation.proofs, &mut unknowns)?;
        let start = self.tables.types.len() as u32;
        self.tables.types.extend(unknowns.iter().map(|&it| self.interp.store.unknown(it).ty));
        let invents = self.in_play.len() > names_before && self.interp.store.has_invented(values);
        Ok(Answer {
            values,
            proofs,
            rule_bits: self.derivation.rule_bits,
            types: (start, self.tables.types.len() as u32),
            invents,
        })
    }

    /// The filled table of the template `call`, whose placeholders have these types.
    pub(super) fn table(
        &mut self,
        judgment: JudgmentId,
        call: Term,
        types: &[&'p Type],
        depth: i32,
    ) -> Run<u32> {
        let (tables, bounds) = (&mut self.tables, (self.scope.bound, depth));
        let id = *tables.ids.entry(call).or_insert(tables.all.len() as u32);
        if id as usize == tables.all.len() {
            tables.all.push(Table {
                call,
                answers: SmallVec::new(),
                status: Status::Incomplete,
                cutoff: None,
                bounds,
            });
        }
        let table = &mut tables.all[id as usize];
        match table.status {
            Status::Active(at) | Status::Provisional(at) => {
                tables.leader = tables.leader.min(at);
                return Ok(id);
            }
            Status::Complete if table.cutoff.is_none() || table.bounds >= bounds => return Ok(id),
            _ => {}
        }
        let (at, first_provisional) = (tables.active, tables.provisional.len());
        (table.status, table.cutoff, table.bounds) = (Status::Active(at), None, bounds);
        let outer_leader = std::mem::replace(&mut tables.leader, NO_LEADER);
        tables.active += 1;
        let setting = (Naming::Exact, self.scope.bound, Source::Judgment(judgment));
        let outcome = self.scoped(setting, |this| this.fill(judgment, id, types, depth));

        let tables = &mut self.tables;
        tables.active -= 1;
        let leader = std::mem::replace(&mut tables.leader, outer_leader);
        // The tables that became provisional meanwhile share the fate of this one, unless it
        // stopped early.
        let (own, others, cutoff) = match outcome {
            Err(_) => (Status::Incomplete, Status::Incomplete, None),
            Ok((true, _)) => (Status::Complete, Status::Incomplete, None),
            Ok((false, cutoff)) if leader < at => {
                (Status::Provisional(leader), Status::Provisional(leader), cutoff)
            }
            Ok((false, cutoff)) => (Status::Complete, Status::Complete, cutoff),
        };
        self.interp.store.tick(2 * (tables.provisional.len() - first_provisional));
        for &other in &tables.provisional[first_provisional..] {
            (tables.all[other as usize].status, tables.all[other as usize].cutoff) =
                (others, cutoff);
        }
        (tables.all[id as usize].status, tables.all[id as usize].cutoff) = (own, cutoff);
        if let Status::Provisional(_) = own {
            tables.provisional.push(id);
            tables.leader = outer_leader.min(leader);
        } else {
            tables.provisional.truncate(first_provisional);
        }
        outcome.map(|_| id)
    }

    /// Adds answers to an active table. Returns true if the call is ground and holds.
    fn fill(&mut self, judgment: JudgmentId, id: u32, types: &[&'p Type], depth: i32) -> Run<bool> {
        let (call, at) = (self.tables.all[id as usize].call, self.tables.active - 1);
        self.in_play.push(call);
        let unknowns: Terms = types.iter().map(|ty| self.interp.store.new_unknown(ty, 0)).collect();
        let args = self.interp.store.instantiate(call, &unknowns);
        let values = self.interp.store.make(tag::TUPLE, &unknowns);
        let policy = if types.is_empty() { Policy::All } else { Policy::Finite };
        self.push_narrowing(policy);
        let (checkpoint, names_before) = (self.checkpoint(), self.in_play.len());
        let mut found = |this: &mut Self| {
            let answer = this.capture(values, names_before)?;
            this.tables.add(id, answer);
            Ok(types.is_empty())
        };
        let (rules, first_provisional) =
            (&self.program.judgment(judgment).rules, self.tables.provisional.len());
        // A great many tables no longer fit in the processor's cache, and then each takes longer.
        self.interp.store.spend(6 + rules.len() / 4 + (self.tables.all.len() / 2_000).min(60))?;
        // After the first round, only the rules that read an active table can give more.
        let mut cyclic: Option<SmallVec<[usize; 4]>> = None;
        let mut leader = NO_LEADER;
        for _ in 0..=self.scope.bound {
            self.interp.store.tick(2 * cyclic.as_ref().map_or(0, SmallVec::len));
            let (added, again) = (self.tables.added, cyclic.replace(SmallVec::new()));
            for position in 0..again.as_ref().map_or(rules.len(), SmallVec::len) {
                let index = again.as_ref().map_or(position, |again| again[position]);
                if !self.may_apply(&rules[index], args)? {
                    continue;
                }
                if self.enter(&mut Systematic, &rules[index], args, depth, None)?
                    && self.run(&mut Systematic, &mut found)?
                {
                    return Ok(true);
                }
                self.restore(&checkpoint);
                if self.tables.leader != NO_LEADER {
                    leader = leader.min(std::mem::replace(&mut self.tables.leader, NO_LEADER));
                    cyclic.iter_mut().for_each(|cyclic| cyclic.push(index));
                }
            }
            if leader != at || added == self.tables.added {
                self.tables.leader = leader;
                return Ok(false);
            }
            for other in self.tables.provisional.drain(first_provisional..) {
                self.tables.all[other as usize].status = Status::Incomplete;
            }
        }
        Ok(self.cut_off(Limit::Depth))
    }
}
