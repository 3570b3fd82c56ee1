//! The grammars of subsets and contexts, as written.

use super::{ContextId, Ctor, DataId, FnId, Info, SubsetId, Type};

/// Some of the values of a type.
#[derive(Clone, Debug)]
pub struct Subset {
    /// Its name and doc comment.
    pub info: Info,
    /// The type.
    pub base: Type,
    /// A value is in the subset if it has one of these shapes.
    pub alternatives: Vec<Shape>,
    /// What it was lowered to: `(base) -> bool`.
    pub test: FnId,
}

/// Terms with one hole.
#[derive(Clone, Debug)]
pub struct Context {
    /// Its name and doc comment.
    pub info: Info,
    /// The type of the whole.
    pub root: Type,
    /// The type of what fills the hole.
    pub hole: Type,
    /// Each has exactly one `Hole` or `Context`.
    pub alternatives: Vec<Shape>,
    /// What it was lowered to: a constructor for each alternative, with a field for each `Any`,
    /// `Subset`, `All` and `Context` in it, left to right.
    pub data: DataId,
    /// `(data, hole) -> root`.
    pub plug: FnId,
    /// `(data) -> bool`.
    pub test: FnId,
}

/// The form of a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// `_`.
    Any,
    /// A member of a subset.
    Subset(SubsetId),
    /// A constructor and the shapes of its fields; lists are `Cons` and `Nil`.
    Ctor(Ctor, Vec<Shape>),
    /// `[..Value]`: a list whose members all have this shape.
    All(Box<Shape>),
    /// `[..Value, Eval, ..]`, in a context only: an `Any` or an `All` list, then another list.
    Append(Box<Shape>, Box<Shape>),
    /// `hole`, in a context only.
    Hole,
    /// A context, in a context only.
    Context(ContextId),
}
