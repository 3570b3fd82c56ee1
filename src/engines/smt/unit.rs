//! The pieces from which the declarations of a query are put together.

use super::syntax::{Datatype, Operation, Script};
use obligato_core::ir::{FnId, JudgmentId, Type};

/// How functions are told to the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// By `define-fun`, which takes a statement with no recursion, no judgment and nothing abstract.
    Definitions,
    /// By equations with triggers, among which other facts can be matched.
    Axioms,
}

/// Something to declare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Sort(Type),
    Literal(Type, String),
    Library(Type, Operation),
    Function(FnId),
    Judgment(JudgmentId),
    /// The rules of a judgment again, triggered by its inputs alone.
    Inference(JudgmentId),
}

/// The commands for a [`Unit`]. They are printed once, and shared by all queries that need them.
#[derive(Default)]
pub struct Chunk {
    /// A data type is declared together with the rest of its recursive group.
    pub datatype: Option<Datatype>,
    pub declaration: Script,
    pub definition: Script,
    pub axioms: Script,
    pub needs: Vec<Unit>,
    /// Whether, in the style `Definitions`, every model gives it its true meaning.
    pub exact: bool,
}
