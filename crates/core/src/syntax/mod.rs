//! From text to syntax trees.
//!
//! `lexer` splits the whole file into tokens, and `invocation` finds each `calculus! { … }` and
//! pairs its brackets. A recursive-descent parser then reads the items. After a mistake it skips to
//! the closing bracket or the next item, so that one run reports several. It enforces the
//! [`limits`] on nesting, which keep every later pass within its stack.

mod algebra;
pub mod ast;
mod attribute;
mod comment;
mod cursor;
mod expr;
mod extension;
mod invocation;
mod item;
mod lexer;
pub mod limits;
mod literal;
mod module;
mod primary;
pub mod scope;
pub(crate) mod stray;
mod string;

pub(crate) use module::{Entry, Module, Use};
pub use string::string_value;
pub(crate) use string::unescape;

use crate::diagnostic::Diagnostic;
use ast::{Expr, Name};
use cursor::Parser;
use lexer::Kind;

/// Whether `word` is a name only after `r#`.
pub(crate) fn is_keyword(word: &str) -> bool {
    matches!(word, "if" | "else" | "match" | "let" | "for" | "in" | "true" | "false")
}

/// Every `calculus! { … }` in `text`, which is the file with index `file`.
pub(crate) fn file(text: &str, file: u32) -> Result<Vec<Module>, Vec<Diagnostic>> {
    if !text.contains("calculus") {
        return Ok(Vec::new());
    }
    let mut tokens = lexer::tokens(text, file, false);
    let (bodies, mut errors) = invocation::find(&mut tokens);
    let mut modules = Vec::new();
    for open in bodies {
        let mut parser = Parser::new(&tokens, open + 1, tokens.partner(open), &mut errors);
        modules.extend(parser.module());
    }
    if errors.is_empty() { Ok(modules) } else { Err(errors) }
}

/// The formula that is all of `text`. `program` reads the file that an `@path` names.
pub(crate) fn query(
    text: &str,
    file: u32,
    mut program: impl FnMut(Name) -> Result<Name, Diagnostic>,
) -> Result<Expr, Vec<Diagnostic>> {
    let mut tokens = lexer::tokens(text, file, true);
    invocation::balance_all(&mut tokens).map_err(|error| vec![error])?;
    let mut programs = Vec::new();
    for index in (0..tokens.len()).filter(|&index| tokens.kind(index) == Kind::Program) {
        let span = tokens.span(index);
        let path = tokens.text(index)[1..].trim_matches('"').to_owned();
        programs.push((index, program(Name { text: path, span }).map_err(|error| vec![error])?));
    }
    let mut errors = Vec::new();
    let formula = Parser::new(&tokens, 0, tokens.len(), &mut errors).query(programs);
    formula.ok().filter(|_| errors.is_empty()).ok_or(errors)
}
