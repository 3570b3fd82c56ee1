//! The axioms of lists.

use super::super::syntax::Builtin::{Add, Less, LessEqual, Sub};
use super::super::syntax::Operation::{self, At, Contains, Len, Rename};
use super::super::syntax::{Sort, Term};
use super::axioms::{Axioms, and, builtin, equal, implies, not, or};
use obligato_core::ir::{Ctor, Type};

pub fn declare(it: &Axioms, ty: &Type, member: &Type, operation: Operation) {
    let (list, member) = (it.at(ty), it.at(member).sort());
    let [x, h] = ["?x", "?h"].map(|name| it.variable(name, member.clone()));
    let [l, t] = ["?l", "?t"].map(|name| it.variable(name, list.sort()));
    let (i, zero, one) = (it.variable("?i", Sort::Int), Term::number(0), Term::number(1));
    let (nil, cons) = (list.make(Ctor::Nil, []), list.make(Ctor::Cons, [&h, &t]));
    let contains = |list_value: &Term, member: &Term| list.call(Contains, [list_value, member]);
    let len = |value: &Term| list.call(Len, [value]);
    let at = |value: &Term, index: &Term| list.call(At, [value, index]);
    match operation {
        Contains => {
            let (in_cons, in_tail) = (contains(&cons, &x), contains(&t, &x));
            it.signature([list.sort(), member], Sort::Bool);
            it.assert([&x], &[&[&contains(&nil, &x)]], not(&contains(&nil, &x)));
            it.assert([&h, &t], &[&[&cons]], contains(&cons, &h));
            let step = equal(&in_cons, &or(&equal(&x, &h), &in_tail));
            it.assert([&h, &t, &x], &[&[&in_cons], &[&cons, &in_tail]], step);
        }
        Len => {
            let only_nil = equal(&equal(&len(&l), &zero), &equal(&l, &nil));
            it.signature([list.sort()], Sort::Int);
            it.assert([&l], &[&[&len(&l)]], and([&len(&l).is_natural(), &only_nil]));
            let step = equal(&len(&cons), &builtin(Add, [&len(&t), &one]));
            it.assert([&h, &t], &[&[&len(&cons)]], step);
        }
        At => {
            it.signature([list.sort(), Sort::Int], member);
            it.assert([&h, &t], &[&[&cons]], equal(&at(&cons, &zero), &h));
            let down = equal(&at(&cons, &i), &at(&t, &builtin(Sub, [&i, &one])));
            it.assert([&h, &t, &i], &[&[&at(&cons, &i)]], implies(&i.is_positive(), &down));
            let up = equal(&at(&cons, &builtin(Add, [&i, &one])), &at(&t, &i));
            it.assert([&h, &t, &i], &[&[&cons, &at(&t, &i)]], implies(&i.is_natural(), &up));
            let within = and([&builtin(LessEqual, [&zero, &i]), &builtin(Less, [&i, &len(&l)])]);
            it.assert([&l, &i], &[&[&at(&l, &i)]], implies(&within, &contains(&l, &at(&l, &i))));
        }
        _ => {
            let renamed = list.call(Rename, [&x, &l]);
            it.signature([member.clone(), list.sort()], member);
            it.assert([&x, &l], &[&[&renamed]], not(&contains(&l, &renamed)));
        }
    }
}
