//! Total functions.

use super::{
    AlgebraId, AtomId, Builtin, ContextId, DataId, Expr, Info, LemmaId, Nominal, Show, SubsetId,
    Type, VarId, Variable,
};

/// A first-order function that is defined everywhere and always ends.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name and doc comment.
    pub info: Info,
    /// Its parameters, then the variables that its body binds.
    pub variables: Vec<Variable>,
    /// How many of `variables` are parameters.
    pub arity: usize,
    /// The type of its result.
    pub result: Type,
    /// Its definition.
    pub body: Body,
    /// Why its recursion ends; empty if it is not recursive.
    ///
    /// For a function alone in its group: parameters in lexicographic order. Each recursive call
    /// passes the first few unchanged and a proper part of the next. In a larger group: one
    /// parameter. Each call within the group passes it, or a proper part of it, as the callee's,
    /// and the calls that pass it whole form no circle.
    pub decreasing: Vec<usize>,
    /// If its recursion is not structural: numbers, over its parameters, that each call within its
    /// group makes lexicographically smaller. All of a group have equally many, and no `decreasing`.
    pub measure: Vec<Expr>,
    /// The obligation that the written calls make the measure smaller. The body tests that before
    /// each of them, so it is total in any case, but it is the function that was meant only if this holds.
    pub decreases: Option<LemmaId>,
    /// Its notation in docs; a slot is the index of a parameter.
    pub show: Option<Show>,
    /// What it came from.
    pub origin: FnOrigin,
}

impl Function {
    /// The parameters.
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[..self.arity]
    }
}

/// The definition of a function.
#[derive(Clone, Debug)]
pub enum Body {
    /// An expression over the parameters.
    Expr(Expr),
    /// The result for each combination of arguments, the last argument varying fastest. The
    /// parameters and the result have only constant constructors, and an entry is an index into
    /// [`Calculus::constructors`](super::Calculus::constructors) of the result (`false` is 0).
    Table(Vec<u16>),
    /// Any function of this type.
    Abstract,
}

/// What a function came from.
#[derive(Clone, Debug)]
pub enum FnOrigin {
    /// A `fn`.
    Written,
    /// An operation of a finite algebra.
    Operation(AlgebraId, Operation),
    /// `(term) -> bool`: is it in the subset?
    InSubset(SubsetId),
    /// `(context) -> bool`: is each field that the grammar confines in its subset?
    IsContext(ContextId),
    /// `(context, term)`: the context with the term in its hole.
    Plug(ContextId),
    /// `(struct)`: the field with this index.
    Field(DataId, usize),
    /// An operation on lists, at one type.
    List(ListOp),
    /// A method with a closure, at one place. Its parameters are the list, the accumulator of a
    /// fold, then the variables that the closure captures.
    Loop(Box<Loop>),
    /// `(value) -> List`: the names of this type that are free in it, left to right.
    FreeNames(AtomId),
    /// `(value) -> List`: every name of this type in it, bound or not.
    AllNames(AtomId),
    /// `(value, σ…)`: simultaneous substitution, with a `List<(name, term)>` for each of these
    /// atoms. The first entry for a name counts.
    Subst(Vec<AtomId>),
    /// A built-in operation.
    Builtin(Builtin),
    /// An operation on nameless terms.
    Nominal(Nominal),
    /// A step of another generated function.
    Helper,
}

/// The tables of a finite algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `a <= b`.
    Order,
    /// `join(a, b)`.
    Join,
    /// `seq(a, b)`.
    Seq,
    /// `star(a)`.
    Star,
    /// `defined(a)`.
    Defined,
    /// One component of an element of a product.
    Component(usize),
    /// The element of a product that has these components.
    Combine,
    /// Whether a product's `without` leaves these components in.
    Kept,
}

/// The list operations that the core defines by recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ListOp {
    /// `(front, back)`. A list written `[..front, x, ..back]` is `Append(front, Cons(x, back))`.
    Append,
    /// `(list) -> Nat`.
    Len,
    /// `(list, member) -> bool`.
    Contains,
    /// `(list, index) -> Option`, from 0.
    Get,
    /// `(list)`.
    Reverse,
    /// `(list, member)`: the list with every such member left out.
    Remove,
    /// `(list, list)`: pairs, as many as the shorter list has members.
    Zip,
    /// `(list of pairs, key) -> Option`: the first entry for the key.
    Lookup,
    /// `(list) -> Set`.
    ToSet,
    /// `(list of pairs) -> Map`: the first entry for a key counts.
    ToMap,
}

/// The closure of a [`FnOrigin::Loop`], in the variables of the generated function.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The method.
    pub kind: LoopKind,
    /// The member of the list.
    pub member: VarId,
    /// The closure's body. That of a fold also sees the accumulator, which is parameter 1.
    pub body: Expr,
    /// Whether the recursion of its group is structural only with each closure read in the place
    /// where it was written, as when a closure recurs on a part that it captures. Then
    /// [`Function::decreasing`] describes the group's other functions in that reading, and for a
    /// loop only its calls of itself.
    pub ends_in_place: bool,
}

/// The methods that take a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LoopKind {
    /// `all`.
    All,
    /// `any`.
    Any,
    /// `map`.
    Map,
    /// `filter`.
    Filter,
    /// `flat_map`.
    FlatMap,
    /// `fold`, from the left.
    Fold,
}
