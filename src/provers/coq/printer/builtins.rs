//! `Int` as `Z`, `String` as the prelude's `Text.t`, and the operations that Coq's library has.
//!
//! Numerals and operators mean those of `nat`, except under `%Z`. That reaches down through a term,
//! so an operand of an operator on `Z` gets `%nat` if it has any of its own.

use super::scope::Scope;
use crate::provers::coq::syntax::{Operator, Term};
use obligato_core::ir::{Builtin, Expr, ExprKind, FnOrigin};

const INTEGERS: &str = "Z";

impl Scope<'_> {
    /// `None` unless `expr` is an `Int` or a `String` that is written out.
    pub(super) fn literal(&self, expr: &Expr) -> Option<Term> {
        if let Some(number) = self.calculus.int_literal(expr) {
            let digits = if number < 0 { format!("({number})") } else { number.to_string() };
            return Some(Term::name(digits).in_scope(INTEGERS));
        }
        let points = self.calculus.string_literal(expr)?;
        let letter = |point: &u64| {
            char::from_u32((*point).try_into().ok()?).filter(|it| *it != '\\' && !it.is_control())
        };
        Some(match points.iter().map(letter).collect::<Option<String>>() {
            Some(text) => Term::string(&text).in_scope("text"),
            None => {
                let points = Term::list(points.into_iter().map(Term::number).collect());
                Term::apply("Text.make", [points.in_scope("N")])
            }
        })
    }

    /// `None` for an operation that is defined as the core has it.
    pub(super) fn builtin(&mut self, operation: Builtin, args: &[Expr]) -> Option<Term> {
        if operation == Builtin::Size {
            return None;
        }
        let terms: Vec<Term> = args.iter().map(|it| self.typed_expr(it)).collect();
        let (first, last) = (terms.first()?.clone(), terms.last()?.clone());
        let as_given = |head: &str| Term::apply(head, &terms);
        let list_last = |head: &str| Term::apply(head, terms[1..].iter().chain(&terms[..1]));
        let on_integers = self.calculus.is_int(&args[0].ty);
        Some(match operation {
            Builtin::Size => return None,
            Builtin::Div => first.infix(Operator::Div, last),
            Builtin::Rem => first.infix(Operator::Mod, last),
            Builtin::Min => as_given(if on_integers { "Z.min" } else { "Nat.min" }),
            Builtin::Max => as_given(if on_integers { "Z.max" } else { "Nat.max" }),
            Builtin::IntNeg => as_given("Z.opp"),
            Builtin::IntAdd => on_z(first, Operator::Add, last),
            Builtin::IntSub => on_z(first, Operator::Sub, last),
            Builtin::IntMul => on_z(first, Operator::Mul, last),
            Builtin::IntDiv => as_given("Z.quot"),
            Builtin::IntRem => as_given("Z.rem"),
            Builtin::IntLess => on_z(first, Operator::Ltb, last),
            Builtin::IntLessEqual => on_z(first, Operator::Leb, last),
            Builtin::IntAbs => as_given("Z.abs"),
            Builtin::IntToNat => as_given("Z.to_nat"),
            Builtin::Concat => as_given("Text.append"),
            Builtin::StringLen => as_given("Text.size"),
            Builtin::Take => list_last("List.firstn"),
            Builtin::Drop => list_last("List.skipn"),
            Builtin::Update => list_last("Prelude.list_update"),
            Builtin::Range => {
                Term::apply("List.seq", [first.clone(), last.infix(Operator::Sub, first)])
            }
        })
    }

    /// The proposition that `expr` is true, if it compares integers.
    pub(super) fn integer_comparison(&mut self, expr: &Expr) -> Option<Term> {
        let (operator, args) = self.integer_order(expr)?;
        Some(on_z(self.expr(&args[0]), operator, self.expr(&args[1])))
    }

    pub(super) fn integer_order<'e>(&self, expr: &'e Expr) -> Option<(Operator, &'e [Expr])> {
        let ExprKind::Call(id, args) = &expr.kind else { return None };
        match self.calculus[*id].origin {
            FnOrigin::Builtin(Builtin::IntLess) => Some((Operator::Less, args)),
            FnOrigin::Builtin(Builtin::IntLessEqual) => Some((Operator::LessEqual, args)),
            _ => None,
        }
    }
}

fn on_z(left: Term, operator: Operator, right: Term) -> Term {
    let operand = |it: Term| it.inside_scope(INTEGERS).unwrap_or_else(|| it.on_naturals());
    operand(left).infix(operator, operand(right)).in_scope(INTEGERS)
}
