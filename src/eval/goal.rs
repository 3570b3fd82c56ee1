//! What formulas and rules are compiled to: sequences of goals.

use super::code::{Code, Slot};
use super::term::Term;
use obligato_core::ir::{ContextId, JudgmentId, Type};

pub enum Goal {
    /// The value of the code matches the pattern.
    Match(Code, Pat),
    /// The same, with the functions in it run backwards at once.
    Solve(Code, Pat),
    Judge(Call),
    Fresh {
        name: Code,
        taken: Code,
    },
    Or(Box<[Goals]>),
    Exists(Box<[(Slot, Type)]>, Goals),
    Each(Each),
    /// The goals have a solution; which one does not matter if the live slots are ground.
    Once(Closed),
    Absent(Closed),
}

pub type Goals = Box<[Goal]>;

pub struct Call {
    pub judgment: JudgmentId,
    pub args: Box<[Code]>,
    pub progress: Progress,
    /// Whether it is the conclusion's judgment at the conclusion's inputs.
    pub repeats: bool,
    /// The recursive premises of its rule, among which a random derivation shares its size.
    pub siblings: i32,
}

/// Why a chain of such premises ends, if it is known to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It cannot lead back to its rule.
    Leaves,
    /// This input is a proper part of the conclusion's.
    Descends(usize),
    /// It has the conclusion's inputs, as in a rule of subsumption.
    Repeats,
    Unknown,
}

pub struct Each {
    /// The slot and the type of each member, and its list.
    pub lists: Box<[(Slot, Type, Code)]>,
    pub body: Goals,
    pub frame_size: usize,
}

/// Goals that can run on a frame of their own.
pub struct Closed {
    pub goals: Goals,
    pub live: Box<[Slot]>,
    pub frame_size: usize,
}

/// An expression, read as a pattern.
pub enum Pat {
    /// The first use of a variable in a conclusion.
    First(Slot),
    Slot(Slot),
    Constant(Term),
    Make(u32, Box<[Pat]>),
    /// `ctx[e]`. With `confined`, a premise keeps `ctx` to the grammar of its context.
    Plug {
        context: ContextId,
        confined: bool,
        parts: Box<[Pat; 2]>,
        whole: Code,
    },
    Append {
        parts: Box<[Pat; 2]>,
        whole: Code,
    },
    Computed(Code),
}

impl Pat {
    pub fn is_variable(&self) -> bool {
        matches!(self, Pat::First(_) | Pat::Slot(_))
    }
}

/// Goals, each with the index of the premise that it came from.
pub struct Block {
    pub goals: Goals,
    pub sources: Box<[Option<usize>]>,
}

pub struct RuleCode {
    /// Its index among all the rules of the calculus.
    pub number: usize,
    pub salt: u64,
    /// The slots that start as unknowns.
    pub unknowns: Box<[(Slot, Type)]>,
    pub frame_size: usize,
    pub head: Box<[Pat]>,
    /// In the order for known inputs.
    pub checking: Block,
    /// With the constraints first, so that they prune a derivation that is being drawn.
    pub drawing: Goals,
    /// One of those that may be drawn last, so that the uses of a variable decide its type.
    pub binding: Option<usize>,
    /// How many of its premises lead back to its judgment.
    pub recursions: i32,
    /// Whether one of those may do so for ever.
    pub loops: bool,
    /// Whether one of those has the inputs of its conclusion.
    pub repeats: bool,
    /// The types of the inputs on which they descend.
    pub takes_apart: Vec<Type>,
}
