//! The axioms of de Bruijn indices, which are some of the names.

use super::super::syntax::Operation::{self, Index, Position};
use super::super::syntax::{Sort, Term};
use super::axioms::{Axioms, equal, implies};
use obligato_core::ir::Type;

pub fn declare(it: &Axioms, ty: &Type, operation: Operation) {
    let name = it.at(ty);
    let (i, x) = (it.variable("?i", Sort::Int), it.variable("?x", name.sort()));
    let position = |value: &Term| name.call(Position, [value]);
    if operation == Index {
        let index = name.call(Index, [&i]);
        it.signature([Sort::Int], name.sort());
        it.assert([&i], &[&[&index]], implies(&i.is_natural(), &equal(&position(&index), &i)));
    } else {
        let back = equal(&name.call(Index, [&position(&x)]), &x);
        it.signature([name.sort()], Sort::Int);
        it.assert([&x], &[&[&position(&x)]], implies(&position(&x).is_natural(), &back));
    }
}
