//! Commands.

use super::op::{Op, Sort};
use super::term::{Binder, Term};

pub enum Command<'a> {
    Comment(&'a str),
    /// An empty line.
    Blank,
    DeclareSort(Sort),
    /// Data types that may mention each other.
    DeclareDatatypes(Vec<&'a Datatype>),
    DeclareConst(Op, Sort),
    /// A symbol, the sorts of its arguments, and that of its result.
    DeclareFun(Op, Vec<Sort>, Sort),
    DefineFun {
        symbol: Op,
        parameters: &'a [Binder],
        result: Sort,
        body: Term,
    },
    Assert(Term, Layout),
    CheckSat,
    Push,
    Pop,
}

/// Where the lines of an assertion break.
#[derive(Clone, Copy)]
pub enum Layout {
    /// Wherever a term is too wide.
    Fitted,
    /// Only before the body and the triggers of a quantifier at the top.
    Compact,
}

pub struct Datatype {
    pub sort: Sort,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub constructor: Op,
    /// Each field's selector and sort.
    pub fields: Vec<(Op, Sort)>,
}

impl Command<'_> {
    pub fn declare_fun(symbol: Op, parameters: &[Binder], result: Sort) -> Self {
        Command::DeclareFun(symbol, parameters.iter().map(|it| it.sort.clone()).collect(), result)
    }
}
