//! The solver's state, and its loop: do the next task, and on failure take the next choice.

use super::chance::Chance;
use super::choice::Choice;
use super::closure::{Graphs, Visit};
use super::coverage::Coverage;
use super::delay::{Policy, Suspension};
use super::foci::Foci;
use super::goal::{Call, Closed, Each, Goal, Pat};
use super::memo::Memo;
use super::meter::memory_for;
use super::names::Names;
use super::outcome::Limit;
use super::program::{Literals, Program};
use super::store::Store;
use super::tables::Tables;
use super::term::Term;
use obligato_core::ir::{JudgmentId, Type};

pub type Run<T> = Result<T, Limit>;

/// The index of no continuation, suspension or watch.
pub const NOTHING: u32 = u32::MAX;
/// Keeps the native stack under 16 MB. An expression costs 1, a nested search [`SCOPE_COST`].
const MAX_NESTING: u32 = 40_000;
const SCOPE_COST: u32 = 8;

/// How much of a derivation to keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Record {
    Nothing,
    Rules,
    Everything,
}

#[derive(Clone, Copy)]
pub(super) struct Unknown<'p> {
    /// Itself, until it is bound.
    pub value: Term,
    /// The first of the suspensions that wait for it.
    pub watch: u32,
    /// The suspension whose result it is.
    pub producer: u32,
    /// How deep in a guessed value it lies; when drawing, the size that it should have.
    pub depth: i32,
    pub ty: &'p Type,
}

pub(super) enum Undo {
    Bind(u32),
    Watch(u32, u32),
    Producer(u32, u32),
    Resume(u32),
}

/// Where goals run: their frame, and the depth left (when drawing, the size wanted).
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub frame: u32,
    pub depth: i32,
    /// The number of their rule, or [`NOTHING`].
    pub rule: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Task<'p> {
    Goals(&'p [Goal], Place),
    Match(&'p Pat, Term, Place),
    Call(&'p Call, Term, i32),
    /// A call that is answered from its table, whatever is known of its arguments.
    Consult(JudgmentId, Term),
    /// The rest of the lists of a `for`, and how many members have gone before.
    Each(&'p Each, Term, Place, i32),
    Absent(&'p Closed, Term),
    /// The name is not in the list.
    Apart(Term, Term),
    /// The premises of this rule have been met. `outer` has the proofs from before it.
    Exit {
        rule: u32,
        args: Term,
        outer: Term,
    },
    /// Records the way to the state with this index, renamed to this term.
    Retrace(Visit, u32, Term),
    /// A drawn derivation is done: drop the choices after this one.
    Commit(u32),
    /// Solves the suspensions from this one on.
    Settle(Policy, u32),
    /// Gives a value to each unknown in the term.
    Label(Term),
    /// Binds an unknown set or map to these entries.
    Collect(Term, Term),
}

/// The lengths of all that backtracking cuts back.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    trail: u32,
    open: u32,
    unknowns: u32,
    stack: u32,
    tasks: u32,
    suspensions: u32,
    watches: u32,
    known: u32,
    next: u32,
    proofs: Term,
    signature: u32,
}

/// Where the names written in the code of a search come from.
#[derive(Clone, Copy)]
pub(super) enum Source<'p> {
    Judgment(JudgmentId),
    Literals(&'p Literals),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Finds every solution, or says that it was cut short.
    Complete,
    /// The same, but with one name for each that is invented.
    Generic,
    /// Finds a solution at random.
    Drawing,
}

/// One search. A search within another shares no unknown with it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'p> {
    pub mode: Mode,
    /// How deep derivations and guessed values may go.
    pub bound: i32,
    pub source: Source<'p>,
    pub first_suspension: u32,
    pub first_known: usize,
}

/// Runs one [`Program`] on one thread.
pub struct Machine<'p> {
    pub program: &'p Program<'p>,
    pub store: Store,
    pub chance: Chance,
    pub(super) coverage: Coverage,
    pub(super) record: Record,
    /// Counts the turns of the loop, to check the memory now and then.
    turns: u8,
    /// The bytes of the values that the current question has handed out.
    pub(super) exported: usize,
    pub(super) nesting: u32,
    /// Frames, and arguments on their way.
    pub(super) stack: Vec<Term>,
    pub(super) unknowns: Vec<Unknown<'p>>,
    pub(super) trail: Vec<Undo>,
    /// Linked lists of things to do, each with the index of the one after it.
    tasks: Vec<(Task<'p>, u32)>,
    next: u32,
    pub(super) choices: Vec<Choice<'p>>,
    pub(super) suspensions: Vec<Suspension<'p>>,
    /// Linked lists of suspensions.
    pub(super) watches: Vec<(u32, u32)>,
    pub(super) woken: Vec<u32>,
    /// Ground terms that hold all the names in play.
    pub(super) known: Vec<Term>,
    /// The derivations of the premises met so far, last first.
    pub(super) proofs: Term,
    /// A bit for each rule in those derivations, which tells kinds of step apart.
    pub(super) signature: u32,
    pub(super) scope: Scope<'p>,
    /// Why the search has skipped something, if it has.
    pub(super) cut: Option<Limit>,
    pub(super) memo: Memo,
    pub(super) foci: Foci,
    pub(super) tables: Tables<'p>,
    pub(super) graphs: Graphs,
    pub(super) names: Names,
}

static NO_LITERALS: Literals = Literals { names: Vec::new(), numbers: Vec::new() };

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program<'p>, record: Record) -> Self {
        let source = Source::Literals(&NO_LITERALS);
        Self {
            program,
            store: Store::default(),
            chance: Chance::new(program),
            coverage: Coverage::new(program.rule_count()),
            record,
            turns: 0,
            exported: 0,
            nesting: 0,
            stack: Vec::new(),
            unknowns: Vec::new(),
            trail: Vec::new(),
            tasks: Vec::new(),
            next: NOTHING,
            choices: Vec::new(),
            suspensions: Vec::new(),
            watches: Vec::new(),
            woken: Vec::new(),
            known: Vec::new(),
            proofs: Term::NIL,
            signature: 0,
            scope: Scope {
                mode: Mode::Complete,
                bound: 0,
                source,
                first_suspension: 0,
                first_known: 0,
            },
            cut: None,
            memo: Memo::default(),
            foci: Foci::default(),
            tables: Tables::default(),
            graphs: Graphs::default(),
            names: Names::default(),
        }
    }

    /// Forgets the answers to judgments, and which rules fired. Terms stay valid.
    pub fn forget(&mut self) {
        self.tables.clear();
        self.graphs.clear();
        self.names.clear();
        self.foci.clear();
        self.coverage.clear();
    }

    /// The steps taken so far. Ask outside [`Machine::within`].
    pub fn steps(&self) -> u64 {
        self.store.meter.steps()
    }

    /// Runs `work` with at most `steps` more steps.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        let outermost = self.store.memory.is_none();
        if outermost {
            self.store.allow(memory_for(steps));
            self.exported = 0;
        }
        let (withheld, nesting) = (self.store.meter.restrict(steps), self.nesting);
        let result = work(self);
        self.store.meter.release(withheld);
        self.nesting = nesting;
        if outermost {
            self.store.memory = None;
        }
        self.store.exceeded.take().map_or(result, Err)
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Run<()> {
        self.store.meter.charge(steps);
        match self.store.exceeded {
            Some(limit) => Err(limit),
            None if self.store.meter.is_spent() => Err(Limit::Steps),
            None => Ok(()),
        }
    }

    /// Fails if the machine holds more memory than it may, with `extra` bytes besides.
    pub(super) fn check_memory(&self, extra: usize) -> Run<()> {
        let bytes = self.store.bytes()
            + size_of_val(&self.stack[..])
            + size_of_val(&self.unknowns[..])
            + size_of_val(&self.trail[..])
            + size_of_val(&self.tasks[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.suspensions[..])
            + size_of_val(&self.watches[..])
            + size_of_val(&self.known[..])
            + self.tables.bytes()
            + self.graphs.bytes()
            + self.foci.bytes()
            + self.exported;
        match self.store.memory {
            Some(memory) if bytes + extra > memory => Err(Limit::Memory),
            _ => Ok(()),
        }
    }

    /// Extends the stack to the end of a frame of `size` slots that starts at `frame`.
    #[inline(always)]
    pub(super) fn grow_frame(&mut self, frame: usize, size: usize) {
        self.stack.resize(frame + size, Term::NIL);
        if size >= 16 {
            self.store.meter.tick(size);
            if let Err(limit) = self.check_memory(0) {
                self.store.exceeded = Some(limit);
            }
        }
    }

    /// Runs `work` one level deeper on the native stack.
    #[inline]
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Limit::Depth);
        }
        self.spend(1)?;
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    /// Fails, and notes that the search is no longer complete.
    pub(super) fn cut_short(&mut self, limit: Limit) -> bool {
        // Going deeper may help as long as depth is one of the reasons.
        if self.cut != Some(Limit::Depth) {
            self.cut = Some(limit);
        }
        false
    }

    #[inline]
    pub(super) fn marks(&self) -> Marks {
        Marks {
            trail: self.trail.len() as u32,
            open: self.store.open.len() as u32,
            unknowns: self.unknowns.len() as u32,
            stack: self.stack.len() as u32,
            tasks: self.tasks.len() as u32,
            suspensions: self.suspensions.len() as u32,
            watches: self.watches.len() as u32,
            known: self.known.len() as u32,
            next: self.next,
            proofs: self.proofs,
            signature: self.signature,
        }
    }

    pub(super) fn restore(&mut self, marks: &Marks) {
        while self.trail.len() > marks.trail as usize {
            match self.trail.pop() {
                Some(Undo::Bind(at)) => {
                    self.unknowns[at as usize].value = Term::unknown(at as usize)
                }
                Some(Undo::Watch(at, old)) => self.unknowns[at as usize].watch = old,
                Some(Undo::Producer(at, old)) => self.unknowns[at as usize].producer = old,
                Some(Undo::Resume(at)) => self.suspensions[at as usize].pending = true,
                None => {}
            }
        }
        self.store.open.truncate(marks.open as usize);
        self.unknowns.truncate(marks.unknowns as usize);
        self.stack.truncate(marks.stack as usize);
        self.tasks.truncate(marks.tasks as usize);
        self.suspensions.truncate(marks.suspensions as usize);
        self.watches.truncate(marks.watches as usize);
        self.known.truncate(marks.known as usize);
        self.woken.clear();
        (self.next, self.proofs, self.signature) = (marks.next, marks.proofs, marks.signature);
    }

    /// Runs `work` as a search of its own, and undoes all but its ground terms. Also says why it
    /// was not complete, if it was not.
    pub(super) fn scoped<T>(
        &mut self,
        (mode, bound, source): (Mode, i32, Source<'p>),
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<(T, Option<Limit>)> {
        let (marks, choices, outer_cut) = (self.marks(), self.choices.len(), self.cut.take());
        let (first_suspension, first_known) = (marks.suspensions, self.known.len());
        let inner = Scope { mode, bound, source, first_suspension, first_known };
        let outer = std::mem::replace(&mut self.scope, inner);
        (self.next, self.proofs, self.signature) = (NOTHING, Term::NIL, 0);
        self.nesting += SCOPE_COST;
        let result = self.nested(work);
        self.nesting -= SCOPE_COST;
        self.choices.truncate(choices);
        self.restore(&marks);
        self.scope = outer;
        let cut = std::mem::replace(&mut self.cut, outer_cut);
        result.map(|value| (value, cut))
    }

    /// Makes `task` the next thing to do.
    #[inline]
    pub(super) fn then(&mut self, task: Task<'p>) {
        self.tasks.push((task, self.next));
        self.next = self.tasks.len() as u32 - 1;
    }

    #[inline]
    pub(super) fn then_goals(&mut self, goals: &'p [Goal], place: Place) {
        if !goals.is_empty() {
            self.then(Task::Goals(goals, place));
        }
    }

    /// Does the tasks, calling `found` at each solution until it returns true. Returns whether it did.
    pub(super) fn run(&mut self, found: &mut dyn FnMut(&mut Self) -> Run<bool>) -> Run<bool> {
        let base = self.choices.len();
        let mut going = true;
        loop {
            self.spend(1)?;
            self.turns = self.turns.wrapping_add(1);
            if self.turns == 0 {
                self.check_memory(0)?;
            }
            going = going && self.propagate()?;
            going = if !going {
                if self.choices.len() == base {
                    return Ok(false);
                }
                self.backtrack()?
            } else if let Some(&(task, next)) = self.tasks.get(self.next as usize) {
                self.next = next;
                self.perform(task)?
            } else if found(self)? {
                self.choices.truncate(base);
                return Ok(true);
            } else {
                false
            };
        }
    }

    /// A task either binds unknowns or makes a choice, never both: a choice is entered by failing
    /// into it, which drops what the bindings woke.
    fn perform(&mut self, task: Task<'p>) -> Run<bool> {
        match task {
            Task::Goals(goals, place) => {
                if let Some(usage) = self.coverage.rules.get_mut(place.rule as usize) {
                    usage.reached |= 1 << (goals.len() % 32);
                }
                self.then_goals(&goals[1..], place);
                self.pursue(&goals[0], place)
            }
            Task::Match(pattern, term, place) => self.invert(pattern, term, place),
            Task::Call(call, args, depth) => self.call(call, args, depth),
            Task::Consult(judgment, args) => self.consult(judgment, args, self.scope.bound),
            Task::Each(each, lists, place, done) => self.each(each, lists, place, done),
            Task::Absent(closed, values) => self.absent(closed, values),
            Task::Apart(name, taken) => self.keep_apart(name, taken),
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
            Task::Settle(policy, from) => self.settle(policy, from),
            Task::Label(term) => self.label(term),
            Task::Collect(unknown, entries) => self.collect(unknown, entries),
        }
    }
}
