//! The built-in operations on numbers, in SMT-LIB's own arithmetic.
//!
//! The core defines these by cases and by recursion. The solver has a decision procedure for them,
//! as long as they are linear.

use super::syntax::{Builtin as Smt, Term};
use obligato_core::ir::{Builtin, FnOrigin, Function};

/// The term for an operation, from those for its arguments, each of which it may repeat.
pub type Meaning = fn(&[Term]) -> Term;

/// `None` if `function` is not such an operation.
pub fn meaning(function: &Function) -> Option<Meaning> {
    let FnOrigin::Builtin(builtin) = function.origin else { return None };
    Some(match builtin {
        Builtin::IntNeg => |it| minus(&it[0]),
        Builtin::IntAdd => |it| Term::builtin(Smt::Add, it),
        Builtin::IntSub => |it| Term::builtin(Smt::Sub, it),
        Builtin::IntMul => |it| Term::builtin(Smt::Mul, it),
        Builtin::IntLess => |it| Term::builtin(Smt::Less, it),
        Builtin::IntLessEqual => |it| Term::builtin(Smt::LessEqual, it),
        Builtin::IntAbs => |it| it[0].is_natural().choose(it[0].clone(), minus(&it[0])),
        Builtin::IntToNat => |it| it[0].is_natural().choose(it[0].clone(), Term::number(0)),
        Builtin::Min => |it| Term::builtin(Smt::LessEqual, it).choose(it[0].clone(), it[1].clone()),
        Builtin::Max => |it| Term::builtin(Smt::LessEqual, it).choose(it[1].clone(), it[0].clone()),
        Builtin::Div => |it| unless_zero(&it[1], Term::builtin(Smt::Div, it), Term::number(0)),
        Builtin::Rem => |it| unless_zero(&it[1], Term::builtin(Smt::Mod, it), it[0].clone()),
        Builtin::IntDiv => |it| unless_zero(&it[1], truncated(Smt::Div, it), Term::number(0)),
        Builtin::IntRem => |it| unless_zero(&it[1], truncated(Smt::Mod, it), it[0].clone()),
        _ => return None,
    })
}

fn minus(number: &Term) -> Term {
    Term::builtin(Smt::Sub, [number.clone()])
}

/// SMT-LIB leaves a division by zero unspecified.
fn unless_zero(divisor: &Term, usual: Term, by_zero: Term) -> Term {
    divisor.clone().equals(Term::number(0)).choose(by_zero, usual)
}

/// SMT-LIB's remainder is never negative, so it rounds toward zero only if the dividend is not.
fn truncated(operation: Smt, operands: &[Term]) -> Term {
    let mirrored = Term::builtin(operation, [minus(&operands[0]), operands[1].clone()]);
    operands[0].is_natural().choose(Term::builtin(operation, operands), minus(&mirrored))
}
