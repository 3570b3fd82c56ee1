//! Commands as text. Each term knows its width, so one pass decides every line break.
//!
//! This does not use the crate `pretty`, which would break lines elsewhere. People commit these
//! files and `gen --check` compares them, so their text must stay the same, byte for byte.

use super::command::{Command, Datatype, Layout};
use super::term::{Binder, Node, Quantified, Quantifier, Term};
use std::fmt::{self, Display, Formatter};

const LINE: usize = 100;
/// Deeper terms are not indented further, so that the text stays linear in the term.
const DEEPEST_INDENT: usize = 60;

/// Printed commands. It can only grow at its end.
#[derive(Clone, Default)]
pub struct Script(String);

impl Display for Script {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Script {
    pub fn of(command: Command) -> Script {
        let mut script = Script::default();
        script.push(command);
        script
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn append(&mut self, other: &Script) {
        self.0.push_str(&other.0);
    }

    /// Asserts each conjunct of `formula`.
    pub fn assert(&mut self, formula: &Term) {
        for part in formula.conjuncts().iter().flat_map(Term::one_per_multi_trigger) {
            self.push(Command::Assert(part, Layout::Fitted));
        }
    }

    /// The same, beneath a comment.
    pub fn assert_as(&mut self, comment: &str, formula: &Term) {
        self.push(Command::Comment(comment));
        self.assert(formula);
    }

    pub fn push(&mut self, command: Command) {
        let text = &mut self.0;
        match command {
            Command::Comment(comment) => text.extend(["; ", comment]),
            Command::Blank => {}
            Command::DeclareSort(sort) => *text += &format!("(declare-sort {sort} 0)"),
            Command::DeclareDatatypes(group) => {
                let sorts = spaced(group.iter().map(|it| format!("({} 0)", it.sort)));
                *text += &format!("(declare-datatypes ({sorts}) (");
                group.iter().for_each(|datatype| variants(text, datatype));
                text.push_str("))");
            }
            Command::DeclareConst(symbol, sort) => {
                *text += &format!("(declare-const {} {sort})", symbol.name());
            }
            Command::DeclareFun(symbol, arguments, result) => {
                let arguments = spaced(arguments.iter().map(|it| it.to_string()));
                *text += &format!("(declare-fun {} ({arguments}) {result})", symbol.name());
            }
            Command::DefineFun { symbol, parameters, result, body } => {
                let parameters = binder_list(parameters);
                *text += &format!("(define-fun {} {parameters} {result}\n  ", symbol.name());
                write(text, &body, Some(2));
                text.push(')');
            }
            Command::Assert(formula, layout) => {
                text.push_str("(assert");
                match (layout, formula.node()) {
                    (Layout::Fitted, _) => {
                        let is_wide = formula.width() + "(assert )".len() > LINE;
                        write_after_gap(text, &formula, is_wide.then_some(2));
                    }
                    (Layout::Compact, Node::Quantified(axiom)) => {
                        text.push(' ');
                        quantified(text, axiom, Some(2), Layout::Compact);
                    }
                    (Layout::Compact, _) => write_after_gap(text, &formula, None),
                }
                text.push(')');
            }
            Command::CheckSat => text.push_str("(check-sat)"),
            Command::Push => text.push_str("(push 1)"),
            Command::Pop => text.push_str("(pop 1)"),
        }
        text.push('\n');
    }
}

fn spaced(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(" ")
}

/// As in `((?a $Cost) (?n Int))`.
fn binder_list(binders: &[Binder]) -> String {
    format!("({})", spaced(binders.iter().map(|it| format!("({} {})", it.name, it.sort))))
}

fn variants(text: &mut String, datatype: &Datatype) {
    for (index, variant) in datatype.variants.iter().enumerate() {
        text.push_str(if index == 0 { "\n  ((" } else { "\n   (" });
        variant.constructor.write(text);
        for (selector, sort) in &variant.fields {
            *text += &format!(" ({} {sort})", selector.name());
        }
        text.push(')');
    }
    text.push(')');
}

/// Breaks lines, as needed, if it is told the column at which `term` starts.
fn write(text: &mut String, term: &Term, column: Option<usize>) {
    let inner = column.filter(|column| column + term.width() > LINE).map(|column| column + 2);
    match term.node() {
        Node::Apply(op, args) if args.is_empty() => op.write(text),
        Node::Apply(op, args) => {
            text.push('(');
            op.write(text);
            args.iter().for_each(|arg| write_after_gap(text, arg, inner));
            text.push(')');
        }
        Node::Let(name, [value, body]) => {
            text.extend(["(let ((", name]);
            write_after_gap(text, value, inner.filter(|_| value.width() > LINE / 2));
            text.push_str("))");
            write_after_gap(text, body, inner);
            text.push(')');
        }
        Node::Quantified(formula) => quantified(text, formula, inner, Layout::Fitted),
    }
}

fn write_after_gap(text: &mut String, term: &Term, column: Option<usize>) {
    gap(text, column);
    write(text, term, column.map(|column| column.min(DEEPEST_INDENT)));
}

fn quantified(text: &mut String, formula: &Quantified, column: Option<usize>, layout: Layout) {
    let keyword = match formula.quantifier {
        Quantifier::Forall => "(forall ",
        Quantifier::Exists => "(exists ",
    };
    text.extend([keyword, &binder_list(&formula.binders)]);
    if formula.triggers.is_empty() && formula.weight.is_none() {
        write_after_gap(text, &formula.body, column);
        return text.push(')');
    }
    gap(text, column);
    text.push_str("(! ");
    let column = column.map(|column| column + 3);
    write(text, &formula.body, column.filter(|_| matches!(layout, Layout::Fitted)));
    for trigger in &formula.triggers {
        gap(text, column);
        text.push_str(":pattern (");
        for (index, term) in trigger.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { " " });
            write(text, term, None);
        }
        text.push(')');
    }
    if let Some(weight) = formula.weight {
        *text += &format!(" :weight {weight}");
    }
    text.push_str("))");
}

fn gap(text: &mut String, column: Option<usize>) {
    match column {
        Some(column) => {
            text.push('\n');
            text.extend(std::iter::repeat_n(' ', column.min(DEEPEST_INDENT)));
        }
        None => text.push(' '),
    }
}
