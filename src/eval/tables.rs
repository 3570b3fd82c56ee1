//! Tables: all the answers to a call, found once.
//!
//! A call that meets itself takes the answers found so far, and the outermost call of the circle
//! goes round until none is added. So subsumption and transitivity end, and can say "no".

use super::choice::Alternatives;
use super::delay::{Delayed, Policy};
use super::machine::{Machine, Mode, NOTHING, Run, Source, Task};
use super::outcome::Limit;
use super::term::{Term, Terms, tag};
use obligato_core::ir::{JudgmentId, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// Up to this many answers, a repeat is found by looking at each.
const FEW_ANSWERS: usize = 8;
const NO_CIRCLE: usize = usize::MAX;

/// Values that outlive the search that found them.
#[derive(Clone, Copy)]
pub struct Answer {
    /// A frozen tuple of the values, or a [`tag::PROVISO`].
    pub(super) values: Term,
    /// The list of its derivations, frozen with the same holes.
    pub(super) proofs: Term,
    pub(super) signature: u32,
    /// Where the types of its holes are.
    types: (u32, u32),
    /// Whether it may hold names that the search invented.
    pub(super) invents: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    /// It must be worked out before use. The answers that it has are right, but may be too few.
    Stale,
    /// It is being worked out, this deep among such calls.
    Active(usize),
    /// It is as complete as the active call at this depth, for this round.
    Provisional(usize),
    Done,
}

pub(super) struct Table {
    call: Term,
    pub answers: SmallVec<[Answer; 1]>,
    status: Status,
    pub cut: Option<Limit>,
    /// The bound and the depth at which it was worked out.
    reach: (i32, i32),
}

pub(super) struct Tables<'p> {
    ids: FxHashMap<Term, u32>,
    pub all: Vec<Table>,
    seen: FxHashSet<(u32, Term)>,
    types: Vec<&'p Type>,
    codes: Vec<Delayed<'p>>,
    active: usize,
    provisional: Vec<u32>,
    /// The outermost active call whose answers have been used while incomplete.
    pub circle: usize,
    /// How many answers all tables have.
    added: usize,
}

impl Default for Tables<'_> {
    fn default() -> Self {
        let (ids, all, seen, types, codes, provisional) = Default::default();
        Self { ids, all, seen, types, codes, active: 0, provisional, circle: NO_CIRCLE, added: 0 }
    }
}

impl Tables<'_> {
    pub fn clear(&mut self) {
        // Clearing takes time in proportion to capacity, which one large case would leave high.
        if self.ids.capacity() > 1024 + 8 * self.ids.len() {
            *self = Self::default();
        }
        self.ids.clear();
        self.all.clear();
        self.seen.clear();
        self.types.clear();
        self.added = 0;
    }

    pub fn bytes(&self) -> usize {
        // Each table and each answer also has an entry in a hash table.
        self.all.len() * (size_of::<Table>() + 16)
            + self.added * (size_of::<Answer>() + 16)
            + size_of_val(&self.types[..])
    }

    pub fn is_done(&self, table: u32) -> bool {
        self.all[table as usize].status == Status::Done
    }

    fn add(&mut self, table: u32, answer: Answer) {
        let answers = &mut self.all[table as usize].answers;
        let repeated = answers.iter().take(FEW_ANSWERS).any(|it| it.values == answer.values)
            || answers.len() >= FEW_ANSWERS && !self.seen.insert((table, answer.values));
        if !repeated {
            answers.push(answer);
            self.added += 1;
        }
    }
}

impl<'p> Machine<'p> {
    /// Makes a choice among the answers to a call.
    pub(super) fn consult(&mut self, judgment: JudgmentId, args: Term, depth: i32) -> Run<bool> {
        let mut unknowns = Terms::new();
        let call = self.freeze(args, &mut unknowns)?;
        let types: SmallVec<[&Type; 4]> =
            unknowns.iter().map(|it| self.unknowns[it.payload()].ty).collect();
        let table = self.table(judgment, call, &types, depth)?;
        let Table { answers, cut, .. } = &self.tables.all[table as usize];
        let (count, cut) = (answers.len(), *cut);
        cut.map(|limit| self.cut_short(limit));
        let unknowns = self.store.make(tag::TUPLE, &unknowns);
        match count {
            0 => Ok(false),
            1 => self.try_answer(table, 0, unknowns),
            _ => Ok(self.choose(Alternatives::Answers { table, unknowns }, count)),
        }
    }

    pub(super) fn try_answer(&mut self, table: u32, index: usize, unknowns: Term) -> Run<bool> {
        let Table { call, answers, .. } = &self.tables.all[table as usize];
        let (call, answer) = (*call, answers[index]);
        if !answer.invents {
            return self.assume(answer, unknowns);
        }
        let mut variants = Terms::new();
        let both = self.store.make(tag::TUPLE, &[answer.values, answer.proofs]);
        variants.push(both);
        if self.scope.mode == Mode::Complete {
            let rigid = self.names_of_call(call);
            let others = self.names_in_play(&rigid);
            self.variants(both, answer.values, &rigid, &others, &mut variants)?;
        }
        let options = self.store.make(tag::TUPLE, &variants);
        Ok(self
            .choose_in_order(Alternatives::Variants { answer, options, unknowns }, variants.len()))
    }

    /// Unifies `target` with a new copy of an answer, under its constraints.
    pub(super) fn assume(&mut self, answer: Answer, target: Term) -> Run<bool> {
        let depth = if self.scope.mode == Mode::Drawing { 2 } else { 0 };
        let (start, end) = answer.types;
        self.store.meter.tick(4 * (end - start) as usize);
        let holes: Terms =
            (start..end).map(|at| self.unknown(self.tables.types[at as usize], depth)).collect();
        let mut values = self.thaw(answer.values, &holes);
        if self.store.view(values).0 == tag::PROVISO {
            for &constraint in &self.store.parts(values)[1..] {
                let code = self.tables.codes[self.store.view(constraint).0 as usize];
                self.post(code, self.store.child(constraint, 0), self.store.child(constraint, 1));
            }
            values = self.store.child(values, 0);
        }
        self.signature |= answer.signature;
        if answer.invents {
            self.note_invented(answer.values);
        }
        for proof in self.store.members(answer.proofs).into_iter().rev() {
            let proof = self.thaw(proof, &holes);
            self.proofs = self.store.make(tag::CONS, &[proof, self.proofs]);
        }
        self.unify(target, values)
    }

    /// Copies `values` out of the current search, with the constraints that it has not solved.
    pub(super) fn capture(&mut self, values: Term, names_before: usize) -> Run<Answer> {
        let mut holes = Terms::new();
        let mut parts: Terms = smallvec![self.freeze(values, &mut holes)?];
        for id in self.scope.first_suspension as usize..self.suspensions.len() {
            let suspension = self.suspensions[id];
            self.store.meter.tick(2);
            if suspension.pending {
                self.store.meter.tick(self.tables.codes.len() + parts.len());
                let codes = &mut self.tables.codes;
                let code =
                    codes.iter().position(|it| *it == suspension.code).unwrap_or_else(|| {
                        codes.push(suspension.code);
                        codes.len() - 1
                    });
                let constraint =
                    self.store.make(code as u32, &[suspension.args, suspension.result]);
                let constraint = self.freeze(constraint, &mut holes)?;
                if !parts[1..].contains(&constraint) {
                    parts.push(constraint);
                }
            }
        }
        let values =
            if parts.len() == 1 { parts[0] } else { self.store.make(tag::PROVISO, &parts) };
        let proofs = self.freeze(self.proofs, &mut holes)?;
        let start = self.tables.types.len() as u32;
        self.tables.types.extend(holes.iter().map(|it| self.unknowns[it.payload()].ty));
        let invents = self.known.len() > names_before && self.store.has_invented(values);
        Ok(Answer {
            values,
            proofs,
            signature: self.signature,
            types: (start, self.tables.types.len() as u32),
            invents,
        })
    }

    /// The table of a frozen call whose holes have these types.
    pub(super) fn table(
        &mut self,
        judgment: JudgmentId,
        call: Term,
        types: &[&'p Type],
        depth: i32,
    ) -> Run<u32> {
        let (tables, reach) = (&mut self.tables, (self.scope.bound, depth));
        let id = *tables.ids.entry(call).or_insert(tables.all.len() as u32);
        if id as usize == tables.all.len() {
            tables.all.push(Table {
                call,
                answers: SmallVec::new(),
                status: Status::Stale,
                cut: None,
                reach,
            });
        }
        let table = &mut tables.all[id as usize];
        match table.status {
            Status::Active(at) | Status::Provisional(at) => {
                tables.circle = tables.circle.min(at);
                return Ok(id);
            }
            Status::Done if table.cut.is_none() || table.reach >= reach => return Ok(id),
            _ => {}
        }
        let (at, first_provisional) = (tables.active, tables.provisional.len());
        (table.status, table.cut, table.reach) = (Status::Active(at), None, reach);
        let outer_circle = std::mem::replace(&mut tables.circle, NO_CIRCLE);
        tables.active += 1;
        let setting = (Mode::Complete, self.scope.bound, Source::Judgment(judgment));
        let outcome = self.scoped(setting, |this| this.fill(judgment, id, types, depth));

        let tables = &mut self.tables;
        tables.active -= 1;
        let circle = std::mem::replace(&mut tables.circle, outer_circle);
        let (own, others, cut) = match outcome {
            Err(_) => (Status::Stale, Status::Stale, None),
            Ok((true, _)) => (Status::Done, Status::Stale, None),
            Ok((false, cut)) if circle < at => {
                (Status::Provisional(circle), Status::Provisional(circle), cut)
            }
            Ok((false, cut)) => (Status::Done, Status::Done, cut),
        };
        self.store.meter.tick(2 * (tables.provisional.len() - first_provisional));
        for &other in &tables.provisional[first_provisional..] {
            (tables.all[other as usize].status, tables.all[other as usize].cut) = (others, cut);
        }
        (tables.all[id as usize].status, tables.all[id as usize].cut) = (own, cut);
        if let Status::Provisional(_) = own {
            tables.provisional.push(id);
            tables.circle = outer_circle.min(circle);
        } else {
            tables.provisional.truncate(first_provisional);
        }
        outcome.map(|_| id)
    }

    /// Adds answers to an active table. Returns true if the call is ground and holds.
    fn fill(&mut self, judgment: JudgmentId, id: u32, types: &[&'p Type], depth: i32) -> Run<bool> {
        let (call, at) = (self.tables.all[id as usize].call, self.tables.active - 1);
        self.known.push(call);
        let unknowns: Terms = types.iter().map(|ty| self.unknown(ty, 0)).collect();
        let (args, values) = (self.thaw(call, &unknowns), self.store.make(tag::TUPLE, &unknowns));
        let policy = if types.is_empty() { Policy::All } else { Policy::Finite };
        self.then(Task::Settle(policy, self.scope.first_suspension));
        let (marks, names_before) = (self.marks(), self.known.len());
        let mut found = |this: &mut Self| {
            let answer = this.capture(values, names_before)?;
            this.tables.add(id, answer);
            Ok(types.is_empty())
        };
        let (rules, first_provisional) =
            (&self.program.judgment(judgment).rules, self.tables.provisional.len());
        // A great many tables no longer fit in the cache, and then each takes longer.
        self.spend(6 + rules.len() / 4 + (self.tables.all.len() / 2_000).min(60))?;
        // After the first round, only the rules that went round a circle can give more.
        let mut circling: Option<SmallVec<[usize; 4]>> = None;
        let mut circle = NO_CIRCLE;
        for _ in 0..=self.scope.bound {
            self.store.meter.tick(2 * circling.as_ref().map_or(0, SmallVec::len));
            let (added, again) = (self.tables.added, circling.replace(SmallVec::new()));
            for position in 0..again.as_ref().map_or(rules.len(), SmallVec::len) {
                let index = again.as_ref().map_or(position, |again| again[position]);
                if !self.may_apply(&rules[index], args)? {
                    continue;
                }
                if self.enter(&rules[index], args, depth, NOTHING)? && self.run(&mut found)? {
                    return Ok(true);
                }
                self.restore(&marks);
                if self.tables.circle != NO_CIRCLE {
                    circle = circle.min(std::mem::replace(&mut self.tables.circle, NO_CIRCLE));
                    circling.iter_mut().for_each(|circling| circling.push(index));
                }
            }
            if circle != at || added == self.tables.added {
                self.tables.circle = circle;
                return Ok(false);
            }
            for other in self.tables.provisional.drain(first_provisional..) {
                self.tables.all[other as usize].status = Status::Stale;
            }
        }
        Ok(self.cut_short(Limit::Depth))
    }
}
