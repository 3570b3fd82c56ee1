//! Integers, strings and the other built-in operations.

use super::Typesetter;
use super::phrase::{Phrase, Role, say};
use super::term::{Level, Term, bracket, call};
use crate::ir::Associativity::{Left, Neither};
use crate::ir::{Builtin, Ctor, Expr, ExprKind, Prim};
use crate::notation::string_literal;

impl Typesetter<'_> {
    /// `expr`, if it is an `Int` or a `String` written out, or a `Nat` taken as an `Int`.
    pub(super) fn literal_term(&self, expr: &Expr) -> Option<Term> {
        let token = |text: String| Phrase::token(Role::Literal, text);
        if let Some(number) = self.calculus.int_literal(expr) {
            // In a notation, `f -1` would read as a difference.
            let level =
                if number < 0 { self.pick(Level::Prefix, Level::Sum) } else { Level::Closed };
            return Some(Term::new(level, token(number.to_string())));
        }
        match &expr.kind {
            ExprKind::Make(Ctor::Data(_, 0), natural) if self.calculus.is_int(&expr.ty) => {
                let natural = self.expr_term(&natural[0]);
                Some(if self.is_dsl() { natural.method("to_int", Vec::new()) } else { natural })
            }
            _ => Some(Term::closed(token(string_literal(&self.calculus.string_literal(expr)?)))),
        }
    }

    pub(super) fn builtin(&self, op: Builtin, arguments: &[Expr]) -> Term {
        use Builtin::*;
        let mut rest = self.expr_terms(arguments);
        let first = rest.remove(0);
        let (operator, level) = match op {
            Div | IntDiv => (" / ", Level::Product),
            Rem | IntRem => (self.pick(" % ", " mod "), Level::Product),
            IntAdd => (" + ", Level::Sum),
            Concat => (self.pick(" + ", " ++ "), Level::Sum),
            IntSub => (self.pick(" - ", " − "), Level::Sum),
            IntMul => (self.pick(" * ", " × "), Level::Product),
            IntLess => (" < ", Level::Relation),
            IntLessEqual => (self.pick(" <= ", " ≤ "), Level::Relation),
            Range => {
                let [low, high] = [first, rest.remove(0)].map(|it| it.at(Level::Sum));
                return Term::closed(say("(").then(low).say("..").then(high).say(")"));
            }
            IntNeg => {
                let negated = say(self.pick("-", "−")).then(first.at(Level::Closed));
                return Term::new(self.pick(Level::Prefix, Level::Sum), negated);
            }
            _ => return self.named_builtin(op, first, rest),
        };
        let side = if level == Level::Relation { Neither } else { Left };
        first.infix(operator, level, side, rest.remove(0))
    }

    fn named_builtin(&self, op: Builtin, first: Term, mut rest: Vec<Term>) -> Term {
        let name = match op {
            Builtin::Min => "min",
            Builtin::Max => "max",
            Builtin::IntAbs => "abs",
            Builtin::IntToNat => "to_nat",
            Builtin::StringLen => "len",
            Builtin::Take => "take",
            Builtin::Drop => "drop",
            Builtin::Update => "set",
            _ => "size",
        };
        match (name, self.is_dsl()) {
            ("size", _) | ("min" | "max", false) => {
                rest.insert(0, first);
                Term::closed(call(name, rest))
            }
            ("abs" | "len", false) => Term::closed(say("|").then(first.phrase).say("|")),
            ("set", false) => {
                let entry = Term::closed(say("").list(rest.into_iter().map(Term::listed), " ↦ "));
                Term::closed(first.at(Level::Closed).then(bracket("[", vec![entry], "]")))
            }
            _ => first.method(name, rest),
        }
    }

    /// [`Prim::Rename`]. Of a literal, it is a `fresh(…)` that was written.
    pub(super) fn renaming(&self, arguments: &[Expr]) -> Term {
        let ExprKind::Atom(_) = arguments[0].kind else {
            return Term::closed(call("rename", self.expr_terms(arguments)));
        };
        let source = |(expr, _): (&Expr, bool)| {
            let source = self.names_in(expr).map_or(expr, |(_, term)| term);
            match &source.kind {
                ExprKind::Prim(Prim::Elements, collection) => self.expr_term(&collection[0]),
                _ => self.expr_term(source),
            }
        };
        Term::closed(call("fresh", self.segments(&arguments[1]).into_iter().map(source).collect()))
    }
}
