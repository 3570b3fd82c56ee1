//! The operations on numbers, names, lists, sets and maps, each with axioms that are true of it.
//!
//! An SMT array may be infinite and an `Int` negative, so neither is ever the sort of a set or of a
//! number within a value. Those have sorts of their own, which map one-to-one *into* arrays and
//! integers. No axiom says that every array is a set, so a quantifier needs no guard.
//!
//! Each new set is mentioned with its `members`: the solver then sees when two sets are one.

mod axioms;
mod lists;
mod maps;
mod names;
mod sets;

use super::symbols::Symbols;
use super::syntax::{Operation, Sort};
use super::unit::Chunk;
use axioms::{Axioms, equal, implies};
use obligato_core::ir::Type;

/// The declaration and the axioms of `operation` at the type `ty`.
pub fn declare(symbols: &Symbols, ty: &Type, operation: Operation) -> Chunk {
    let axioms = Axioms::new(symbols, ty, operation);
    match ty {
        Type::List(member) => lists::declare(&axioms, ty, member, operation),
        Type::Set(member) => sets::declare(&axioms, ty, member, operation),
        Type::Map(key, value) => maps::declare(&axioms, ty, [key, value], operation),
        Type::Atom(_) => names::declare(&axioms, ty, operation),
        _ => number(&axioms, operation),
    }
    axioms.finish()
}

fn number(it: &Axioms, operation: Operation) {
    let nat = it.at(&Type::Nat);
    let (i, n) = (it.variable("?i", Sort::Int), it.variable("?n", nat.sort()));
    if operation == Operation::Box {
        let boxed = nat.call(Operation::Box, [&i]);
        let back = equal(&nat.call(Operation::Value, [&boxed]), &i);
        it.signature([Sort::Int], nat.sort());
        it.assert([&i], &[&[&boxed]], implies(&i.is_natural(), &back));
    } else {
        let value = nat.call(Operation::Value, [&n]);
        let back = equal(&nat.call(Operation::Box, [&value]), &n);
        it.signature([nat.sort()], Sort::Int);
        it.assert([&n], &[&[&value]], axioms::and([&value.is_natural(), &back]));
    }
}
