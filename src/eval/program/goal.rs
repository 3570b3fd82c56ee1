//! What formulas and rules are compiled to: sequences of goals.

use super::code::{Code, Slot};
use crate::eval::store::Term;
use obligato_core::ir::{ContextId, Ctor, JudgmentId, Type};

/// One premise or conjunct.
pub enum Goal {
    /// The value of the code matches the pattern.
    Match(Code, Pat),
    /// The same, but what it suspends is narrowed at once: the functions in it run backwards.
    Solve(Code, Pat),
    Judge(Call),
    /// The name is not in the list.
    Fresh {
        name: Code,
        taken: Code,
    },
    Or(Box<[Goals]>),
    Exists(Box<[(Slot, Type)]>, Goals),
    /// A `for` over lists.
    Each(Each),
    /// The goals have a solution; which one does not matter if the live slots are ground.
    Once(Subquery),
    /// The goals have no solution.
    Absent(Subquery),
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

/// How a premise that calls a judgment relates to the conclusion of its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It leaves the recursion: it cannot lead back to its rule.
    Leaves,
    /// This input is a proper part of the conclusion's.
    Descends(usize),
    /// It has the conclusion's inputs, as in a rule of subsumption.
    Repeats,
    /// It is recursive, and is not known to end.
    Unknown,
}

pub struct Each {
    /// The slot and the type of each member, and its list.
    pub lists: Box<[(Slot, Type, Code)]>,
    pub body: Goals,
    pub frame_size: usize,
}

/// Goals that can be solved in a search of their own, given values for the `live` slots.
pub struct Subquery {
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
        /// If the hole can be inside a binder: whether a premise makes the bound names fresh.
        captures: Option<bool>,
        parts: Box<[Pat; 2]>,
        whole: Code,
    },
    Append {
        parts: Box<[Pat; 2]>,
        whole: Code,
    },
    Binder(Box<BinderPat>),
    Computed(Code),
}

/// A constructor that binds, as a pattern.
pub struct BinderPat {
    pub ctor: Ctor,
    pub tag: u32,
    /// The written fields.
    pub fields: Box<[Pat]>,
    /// For each nameless field that is no skeleton, its position and that of the written one.
    pub terms: Box<[(usize, usize)]>,
    /// For each binder, how the variables that stand for its names get their values.
    pub naming: Box<[Names]>,
    /// The whole, as an expression.
    pub whole: Pat,
}

/// How the names of one binder in a pattern are found.
pub enum Names {
    /// These variables stand for fresh names. All choices of those lead to the same solutions, up to
    /// renaming, so one is enough.
    Fresh(Box<[Slot]>),
    /// Any may matter. With `true`, a premise will ask that the name is fresh for something.
    Any(bool),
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
    /// A hash of its name.
    pub salt: u64,
    /// The slots that start as unknowns.
    pub unknowns: Box<[(Slot, Type)]>,
    pub frame_size: usize,
    /// The arguments of its conclusion.
    pub head: Box<[Pat]>,
    /// Its premises, in the order for known inputs.
    pub checking: Block,
    /// Its premises with the constraints first, which prune a derivation that is being generated.
    pub generating: Goals,
    /// The index among those of a premise that types the definition of a variable, as in a `let`.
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
