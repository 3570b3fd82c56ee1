//! The tables of answers, one for each call up to the naming of its unknowns.

use super::answer::Answer;
use crate::eval::interpreter::Residual;
use crate::eval::outcome::Limit;
use crate::eval::store::Term;
use obligato_core::ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// Up to this many answers, a repeat is found by looking at each.
const FEW_ANSWERS: usize = 8;
pub(super) const NO_LEADER: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    /// It must be filled before use. The answers that it has are right, but may be too few.
    Incomplete,
    /// It is being filled, and has this position on the stack of such tables.
    Active(usize),
    /// It depends on the active table at this position, and is filled for that table's current
    /// round.
    Provisional(usize),
    Complete,
}

pub(super) struct Table {
    /// The template of the call.
    pub call: Term,
    pub answers: SmallVec<[Answer; 1]>,
    pub status: Status,
    /// Why it may lack answers even when it is complete.
    pub cutoff: Option<Limit>,
    /// The bound of the search and the depth of the call with which it was filled.
    pub bounds: (i32, i32),
}

pub(super) struct Tables<'p> {
    pub ids: FxHashMap<Term, u32>,
    pub all: Vec<Table>,
    /// The answers of each table after its first few.
    seen: FxHashSet<(u32, Term)>,
    /// The types of the placeholders of all answers.
    pub types: Vec<&'p Type>,
    /// The code of each constraint in an answer, which has its index here as its tag.
    pub codes: Vec<Residual<'p>>,
    /// How many tables are active.
    pub active: usize,
    pub provisional: Vec<u32>,
    /// The position of the outermost active table that has been read since this was last reset.
    pub leader: usize,
    /// How many answers all tables have.
    pub added: usize,
}

impl Default for Tables<'_> {
    fn default() -> Self {
        let (ids, all, seen, types, codes, provisional) = Default::default();
        Self { ids, all, seen, types, codes, active: 0, provisional, leader: NO_LEADER, added: 0 }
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

    pub fn is_complete(&self, table: u32) -> bool {
        self.all[table as usize].status == Status::Complete
    }

    /// Adds `answer` to a table, unless it is there already.
    pub fn add(&mut self, table: u32, answer: Answer) {
        let answers = &mut self.all[table as usize].answers;
        let repeated = answers.iter().take(FEW_ANSWERS).any(|it| it.values == answer.values)
            || answers.len() >= FEW_ANSWERS && !self.seen.insert((table, answer.values));
        if !repeated {
            answers.push(answer);
            self.added += 1;
        }
    }
}
