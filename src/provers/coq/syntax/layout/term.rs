//! The layout of terms.

use super::line::{Line, WIDTH};
use super::{Doc, Layout};
use crate::provers::coq::syntax::term::{Arm, Binder, Fix, Kind, Operator, Pattern, Term, level};
use obligato_core::ir::Associativity;
use pretty::DocAllocator;
use std::fmt;

/// A `match` of up to this many bytes has no bar before its first arm, and an `if` has parentheses
/// around a first branch that binds. These decide words of statements, so they must not change.
const SHORT_MATCH: usize = 76;
const SHORT_IF: usize = 87;

impl<'a> Layout<'a> {
    pub(super) fn term(self, term: &'a Term) -> Doc<'a> {
        self.within(term, level::BINDER)
    }

    /// For a place that takes `level` at most. The document of a term that may fit on its line is
    /// made only if it turns out not to.
    fn within(self, term: &'a Term, level: u8) -> Doc<'a> {
        let broken = move || self.parenthesised(term.level() > level, self.breakable(term));
        match (!term.is_word()).then(|| Line::of(|line| line.within(term, level))).flatten() {
            Some(line) => self.arena.column(move |_| broken().into_doc()).flat_alt(line).group(),
            None => broken(),
        }
    }

    fn breakable(self, term: &'a Term) -> Doc<'a> {
        let inner = self.deeper();
        match &*term.kind {
            Kind::Name(name) => self.text(name),
            Kind::Number(number) => self.text(number.to_string()),
            Kind::String(text) => self.text(string(text)),
            Kind::Apply(head, arguments) => inner.applied(inner.argument(head), arguments),
            Kind::Infix(_, operator, _) => inner.chain(term, *operator),
            Kind::Not(body) => self.text("~ ") + inner.within(body, level::APPLICATION),
            Kind::Tuple(parts) => self.enclose("(", inner.each(parts, level::ARROW, ","), ")"),
            Kind::List(members) => self.enclose("[", inner.each(members, level::ARROW, ";"), "]"),
            Kind::Product(types) => inner.each(types, level::APPLICATION, " *"),
            Kind::Record(fields) => {
                let field =
                    |(name, it): &'a (&str, Term)| self.text(*name) + " := " + inner.term(it);
                self.enclose("{| ", self.fill(fields.iter().map(field), ";"), " |}")
            }
            Kind::Cast(term, ty) => {
                self.enclose("(", inner.within(term, level::ARROW) + " : " + inner.term(ty), ")")
            }
            Kind::InScope(term, key) => inner.argument(term) + "%" + *key,
            Kind::Arrow(..) => inner.arrows(term, self.line()).group(),
            Kind::Quantified(quantifier, binders, body) => {
                let (word, end) = quantifier.words();
                self.hang(self.text(word) + inner.binders(binders) + end, inner.term(body))
            }
            Kind::Let(pattern, value, body) => {
                let pattern = match pattern {
                    Pattern::Any | Pattern::Variable(_) => self.pattern(pattern, level::ATOM),
                    _ => self.text("'") + self.pattern(pattern, level::ARGUMENT),
                };
                let binding = self.hang(self.text("let ") + pattern + " :=", inner.term(value));
                binding + " in" + self.hardline() + self.term(body)
            }
            Kind::If(condition, yes, no) => self.conditional(condition, yes, no),
            Kind::Match { subjects, returns, arms } => inner.matching(subjects, returns, arms),
            Kind::ByTactic(name, arguments) => {
                self.text("ltac:(") + inner.applied(self.text(*name), arguments) + ")"
            }
            Kind::Fix(fix) => {
                let Fix { name, binders, decreasing, result, body } = &**fix;
                let name = self.text("fix ") + self.text(name);
                let heading = inner.heading(name, binders, Some(decreasing));
                self.hang(heading + " : " + inner.term(result) + " :=", inner.term(body))
            }
        }
    }

    pub(super) fn argument(self, term: &'a Term) -> Doc<'a> {
        self.within(term, level::ARGUMENT)
    }

    fn parenthesised(self, is_needed: bool, doc: Doc<'a>) -> Doc<'a> {
        if is_needed { self.enclose("(", doc, ")") } else { doc }
    }

    pub(super) fn applied(self, head: Doc<'a>, arguments: &'a [Term]) -> Doc<'a> {
        let arguments = arguments.iter().map(|it| self.argument(it));
        self.nest(2, self.fill([head].into_iter().chain(arguments), ""))
    }

    /// Words fill their lines. Other terms share one line, or have one each.
    pub(super) fn each(self, terms: &'a [Term], level: u8, mark: &'a str) -> Doc<'a> {
        let docs = terms.iter().map(|it| self.within(it, level));
        match terms.iter().all(Term::is_word) {
            true => self.fill(docs, mark),
            false => self.join(docs, self.text(mark) + self.line()).group(),
        }
    }

    /// All the operands that `operator` joins at the top of `term`.
    fn chain(self, mut term: &'a Term, operator: Operator) -> Doc<'a> {
        let (symbol, level, side) = operator.syntax();
        let mut operands = Vec::new();
        while let Kind::Infix(left, own, right) = &*term.kind
            && *own == operator
            && (side != Associativity::Neither || operands.is_empty())
        {
            let (operand, rest) =
                if side == Associativity::Left { (right, left) } else { (left, right) };
            operands.push(self.within(operand, level - 1));
            term = rest;
        }
        operands.push(self.within(term, level - u8::from(side == Associativity::Neither)));
        if side == Associativity::Left {
            operands.reverse();
        }
        self.join(operands, self.text(symbol) + self.line()).group()
    }

    /// `term`, with `gap` after each premise if it has any.
    pub(super) fn arrows(self, term: &'a Term, gap: Doc<'a>) -> Doc<'a> {
        let Kind::Arrow(premises, conclusion) = &*term.kind else { return self.term(term) };
        let premises = premises.iter().map(|it| self.within(it, level::ARROW - 1));
        self.join(premises.chain([self.term(conclusion)]), self.text(" ->") + gap)
    }

    fn binders(self, binders: &'a [Binder]) -> Doc<'a> {
        let binder = |it: &'a Binder| {
            let names = self.fill(it.names.iter().map(|name| self.text(name)), "");
            match &it.ty {
                Some(ty) => self.text("(") + self.hang(names + " :", self.term(ty)) + ")",
                None => names,
            }
        };
        // A hypothesis is easier to read on a line of its own.
        let is_variable = |it: &Binder| it.ty.as_ref().is_none_or(Term::is_word);
        let runs = binders.chunk_by(|a, b| is_variable(a) && is_variable(b));
        let runs = runs.map(|run| self.fill(run.iter().map(binder), ""));
        self.nest(4, self.join(runs, self.line()).group())
    }

    /// `name binders {struct decreasing}`.
    pub(super) fn heading(
        self,
        name: Doc<'a>,
        binders: &'a [Binder],
        decreasing: Option<&'a String>,
    ) -> Doc<'a> {
        let binders = (!binders.is_empty()).then(|| self.binders(binders));
        let decreasing = decreasing.map(|it| self.text(format!("{{struct {it}}}")));
        self.join([name].into_iter().chain(binders).chain(decreasing), self.text(" "))
    }

    fn conditional(self, condition: &'a Term, yes: &'a Term, no: &'a Term) -> Doc<'a> {
        let inner = self.deeper();
        let opening = self.text("if ") + self.nest(2, inner.term(condition)) + " then";
        let otherwise = match *no.kind {
            Kind::If(..) => self.text("else ") + self.term(no),
            _ => self.hang(self.text("else"), inner.term(no)),
        };
        let whole =
            |yes| (self.hang(opening.clone(), yes) + self.line() + otherwise.clone()).group();
        let first = inner.term(yes);
        let short =
            (yes.level() > level::ARROW).then(|| whole(self.enclose("(", first.clone(), ")")));
        match short {
            Some(short) if is_one_line(&short, SHORT_IF) => short,
            Some(_) => self.hang(opening, first) + self.hardline() + otherwise,
            None => whole(first),
        }
    }

    fn matching(self, subjects: &'a [Term], returns: &'a Option<Term>, arms: &'a [Arm]) -> Doc<'a> {
        let returns = returns.as_ref().map(|it| self.text(" return ") + self.term(it));
        let subjects = self.nest(2, self.each(subjects, level::ARROW, ","));
        let opening = self.text("match ") + subjects + returns + " with";
        let docs: Vec<Doc> = arms.iter().map(|arm| self.arm(arm)).collect();
        if matches!(arms.len(), 1 | 2) {
            let arms = self.join(docs.clone(), self.line() + "| ");
            let short = (opening.clone() + self.line() + arms + self.line() + "end").group();
            if is_one_line(&short, SHORT_MATCH) {
                return short;
            }
        }
        let add = |above: Doc<'a>, (doc, arm): (Doc<'a>, &Arm)| match arm.starts_line {
            true => above + self.hardline() + "| " + doc,
            false => above + (self.line() + "| " + doc).group(),
        };
        docs.into_iter().zip(arms).fold(opening, add) + self.hardline() + "end"
    }

    fn arm(self, arm: &'a Arm) -> Doc<'a> {
        let rows = arm.rows.iter().map(|row| self.patterns(row, ", "));
        let rows = self.nest(2, self.fill(rows, " |")) + " =>";
        match arm.body.is_word() {
            true => rows + " " + self.term(&arm.body),
            false => self.nest(2, self.hang(rows, self.term(&arm.body))),
        }
    }

    fn patterns(self, patterns: &'a [Pattern], separator: &'a str) -> Doc<'a> {
        self.join(patterns.iter().map(|it| self.pattern(it, level::ARROW)), self.text(separator))
    }

    fn pattern(self, pattern: &'a Pattern, within: u8) -> Doc<'a> {
        match pattern {
            Pattern::Any => self.text("_"),
            Pattern::Variable(name) => self.text(name),
            Pattern::Number(number) => self.text(number.to_string()),
            Pattern::Constructor(name, fields) => {
                let inner = fields.iter().map(|it| self.deeper().pattern(it, level::ARGUMENT));
                let doc = self.nest(2, self.fill([self.text(name)].into_iter().chain(inner), ""));
                self.parenthesised(!fields.is_empty() && within < level::APPLICATION, doc)
            }
            Pattern::Cons(head, tail) => {
                let doc =
                    self.pattern(head, level::LIST - 1) + " :: " + self.pattern(tail, level::LIST);
                self.parenthesised(within < level::LIST, doc)
            }
            Pattern::List(members) => self.enclose("[", self.patterns(members, "; "), "]"),
            Pattern::Tuple(parts) => self.enclose("(", self.patterns(parts, ", "), ")"),
            Pattern::Or(alternatives) => self.enclose("(", self.patterns(alternatives, " | "), ")"),
        }
    }
}

/// Whether `doc` alone is one line of at most `bytes`. It is laid out no further than that.
fn is_one_line(doc: &Doc, bytes: usize) -> bool {
    struct Room(usize);

    impl fmt::Write for Room {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let left = self.0.checked_sub(text.len()).filter(|_| !text.contains('\n'));
            self.0 = left.ok_or(fmt::Error)?;
            Ok(())
        }
    }

    doc.render_fmt(WIDTH, &mut Room(bytes)).is_ok()
}

/// A literal with no line end in it.
pub(super) fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' => literal.push_str("\"\""),
            _ if letter == '\\' || letter.is_control() => literal.extend(letter.escape_unicode()),
            _ => literal.push(letter),
        }
    }
    literal + "\""
}
