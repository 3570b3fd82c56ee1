//! SMT-LIB as typed trees: sorts, operators, terms and commands.
//!
//! Terms are simplified as they are built, and know their printed width. Commands become text in
//! one place, [`Script`], and no text is changed or read after that.

mod command;
mod op;
mod print;
mod term;

pub use command::{Command, Datatype, Layout, Variant};
pub use op::{Builtin, Kind, Op, Operation, Sort};
pub use print::Script;
pub use term::{Binder, Node, Quantified, Quantifier, Term};
