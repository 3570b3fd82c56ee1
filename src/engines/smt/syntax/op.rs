//! Sorts and operators.

use obligato_core::ir::Ctor;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub enum Sort {
    Bool,
    Int,
    /// An `Int` that stands for a `Nat`. Each variable of this sort gets a guard.
    Natural,
    /// A data type or an uninterpreted sort.
    Declared(String),
    /// The index, then the element.
    Array(Box<[Sort; 2]>),
}

impl Display for Sort {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Sort::Bool => out.write_str("Bool"),
            Sort::Int | Sort::Natural => out.write_str("Int"),
            Sort::Declared(name) => out.write_str(name),
            Sort::Array(sorts) => write!(out, "(Array {} {})", sorts[0], sorts[1]),
        }
    }
}

/// The head of a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Variable(String),
    Numeral(u64),
    Truth(bool),
    Builtin(Builtin),
    /// A symbol that the query declares, with its name. A tester has its constructor's.
    Declared(Kind, String),
}

/// The operators of SMT-LIB's own theories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Not,
    And,
    Or,
    Implies,
    Equal,
    Distinct,
    Ite,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Select,
    Store,
}

/// What a declared symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constructor(Ctor),
    Tester,
    Selector,
    /// A name that the calculus writes out, as in `Lock("p")`.
    Literal,
    Library(Operation),
    /// A function or a judgment.
    Function,
}

/// An operation of the library. Its symbol at one type is `SORT/name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operation {
    /// From an `Int` to the sort of a number within a value.
    Box,
    /// The inverse of `Box`.
    Value,
    /// From a set or a map to an array.
    Members,
    /// The inverse of `Members`.
    Of,
    Contains,
    Get,
    Len,
    At,
    /// For lists of names only.
    Rename,
    Empty,
    Insert,
    Remove,
    Subset,
    /// A member of one set that the other lacks, if there is one.
    Excess,
    Keys,
    Elements,
    /// For sets of names only: a name outside the set.
    Fresh,
    Union,
    Intersection,
    Difference,
    /// For names only: the de Bruijn index with a number.
    Index,
    /// The inverse of `Index`, and -1 for a name that is no index.
    Position,
}

impl Operation {
    pub fn name(self) -> &'static str {
        match self {
            Operation::Box => "box",
            Operation::Value => "value",
            Operation::Members => "members",
            Operation::Of => "of",
            Operation::Contains => "contains",
            Operation::Get => "get",
            Operation::Len => "len",
            Operation::At => "at",
            Operation::Rename => "rename",
            Operation::Empty => "empty",
            Operation::Insert => "insert",
            Operation::Remove => "remove",
            Operation::Subset => "subset",
            Operation::Excess => "excess",
            Operation::Keys => "keys",
            Operation::Elements => "elements",
            Operation::Fresh => "fresh",
            Operation::Union => "union",
            Operation::Intersection => "intersection",
            Operation::Difference => "difference",
            Operation::Index => "index",
            Operation::Position => "position",
        }
    }
}

impl Builtin {
    fn name(self) -> &'static str {
        match self {
            Builtin::Not => "not",
            Builtin::And => "and",
            Builtin::Or => "or",
            Builtin::Implies => "=>",
            Builtin::Equal => "=",
            Builtin::Distinct => "distinct",
            Builtin::Ite => "ite",
            Builtin::Add => "+",
            Builtin::Sub => "-",
            Builtin::Mul => "*",
            Builtin::Div => "div",
            Builtin::Mod => "mod",
            Builtin::Less => "<",
            Builtin::LessEqual => "<=",
            Builtin::Greater => ">",
            Builtin::GreaterEqual => ">=",
            Builtin::Select => "select",
            Builtin::Store => "store",
        }
    }
}

impl Op {
    /// The length of its text.
    pub fn width(&self) -> usize {
        match self {
            Op::Numeral(number) => number.checked_ilog10().unwrap_or(0) as usize + 1,
            Op::Truth(truth) => if *truth { "true" } else { "false" }.len(),
            Op::Builtin(builtin) => builtin.name().len(),
            Op::Declared(Kind::Tester, name) => name.len() + "(_ is )".len(),
            Op::Variable(name) | Op::Declared(_, name) => name.len(),
        }
    }

    pub fn write(&self, text: &mut String) {
        match self {
            Op::Numeral(number) => text.push_str(&number.to_string()),
            Op::Truth(truth) => text.push_str(if *truth { "true" } else { "false" }),
            Op::Builtin(builtin) => text.push_str(builtin.name()),
            Op::Declared(Kind::Tester, name) => text.extend(["(_ is ", name, ")"]),
            Op::Variable(name) | Op::Declared(_, name) => text.push_str(name),
        }
    }

    /// Its text, which is also how Z3's models name it.
    pub fn name(&self) -> String {
        let mut text = String::new();
        self.write(&mut text);
        text
    }

    /// Whether a theory gives it its meaning, so that E-matching cannot match it.
    pub fn is_interpreted(&self) -> bool {
        matches!(self, Op::Builtin(_) | Op::Declared(Kind::Tester, _))
    }
}
