//! The axioms of sets.

use super::super::syntax::Builtin::{Add, Ite, Select, Store, Sub};
use super::super::syntax::Operation::{
    self, Contains, Elements, Empty, Excess, Fresh, Insert, Intersection, Len, Members, Of, Remove,
    Subset, Union,
};
use super::super::syntax::{Sort, Term};
use super::axioms::{Axioms, and, builtin, count, equal, implies, not, or};
use obligato_core::ir::{Ctor, Type};

pub fn declare(it: &Axioms, ty: &Type, member: &Type, operation: Operation) {
    let (set, list, member) = (it.at(ty), it.at(&member.list()), it.at(member).sort());
    let array = Sort::Array([member.clone(), Sort::Bool].into());
    let [s, t] = ["?s", "?t"].map(|name| it.variable(name, set.sort()));
    let x = it.variable("?x", member.clone());
    let contains = |value: &Term, member: &Term| set.call(Contains, [value, member]);
    let members = |value: &Term| set.call(Members, [value]);
    let (in_s, in_t, empty) = (contains(&s, &x), contains(&t, &x), set.call(Empty, []));
    match operation {
        Members => {
            it.signature([set.sort()], array);
            it.assert([&s], &[&[&members(&s)]], set.is_of_its_members(&s));
        }
        Of => it.signature([array], set.sort()),
        Contains => {
            let selected = builtin(Select, [&members(&s), &x]);
            it.signature([set.sort(), member], Sort::Bool);
            it.assert([&s, &x], &[&[&in_s], &[&selected]], equal(&in_s, &selected));
        }
        Empty => {
            it.signature([], set.sort());
            it.assert_closed(set.is_of_its_members(&empty));
            it.assert([&x], &[&[&contains(&empty, &x)]], not(&contains(&empty, &x)));
        }
        Insert | Remove => {
            let changed = set.call(operation, [&s, &x]);
            let stored = builtin(Store, [&members(&s), &x, &Term::truth(operation == Insert)]);
            it.signature([set.sort(), member], set.sort());
            it.assert([&s, &x], &[&[&changed]], equal(&members(&changed), &stored));
        }
        Subset => {
            let (within, back) = (set.call(Subset, [&s, &t]), set.call(Subset, [&t, &s]));
            let excess = set.call(Excess, [&s, &t]);
            it.signature([set.sort(), set.sort()], Sort::Bool);
            let passes_on = implies(&and([&within, &in_s]), &in_t);
            it.assert([&s, &t, &x], &[&[&within, &in_s], &[&within, &in_t]], passes_on);
            let exceeds = and([&contains(&s, &excess), &not(&contains(&t, &excess))]);
            it.assert([&s, &t], &[&[&within]], or(&within, &exceeds));
            it.assert(
                [&s, &t],
                &[&[&within, &back]],
                implies(&and([&within, &back]), &equal(&s, &t)),
            );
        }
        Excess => it.signature([set.sort(), set.sort()], member),
        Elements => {
            let elements = set.call(Elements, [&s]);
            let listed = list.call(Contains, [&elements, &x]);
            it.signature([set.sort()], list.sort());
            it.assert([&s, &x], &[&[&listed], &[&elements, &in_s]], equal(&listed, &in_s));
            let is_nil = equal(&elements, &list.make(Ctor::Nil, []));
            let has_first = contains(&s, &list.field(Ctor::Cons, 0, &elements));
            it.assert(
                [&s],
                &[&[&elements]],
                builtin(Ite, [&is_nil, &equal(&s, &empty), &has_first]),
            );
            let len = |value: &Term| list.call(Len, [&set.call(Elements, [value])]);
            for (change, sign, by) in
                [(Insert, Add, count(&in_s, 0, 1)), (Remove, Sub, count(&in_s, 1, 0))]
            {
                let after = len(&set.call(change, [&s, &x]));
                it.assert([&s, &x], &[&[&after]], equal(&after, &builtin(sign, [&len(&s), &by])));
            }
        }
        Fresh => {
            it.signature([set.sort()], member);
            it.assert([&s], &[&[&members(&s)]], not(&contains(&s, &set.call(Fresh, [&s]))));
        }
        _ => {
            let both = set.call(operation, [&s, &t]);
            let is_member = match operation {
                Union => or(&in_s, &in_t),
                Intersection => and([&in_s, &in_t]),
                _ => and([&in_s, &not(&in_t)]),
            };
            let (in_both, each) =
                (contains(&both, &x), [&both, &s, &t].map(|it| set.is_of_its_members(it)));
            it.signature([set.sort(), set.sort()], set.sort());
            it.assert([&s, &t], &[&[&both]], and(each.each_ref()));
            let triggers: [&[&Term]; 3] = [&[&in_both], &[&both, &in_s], &[&both, &in_t]];
            it.assert([&s, &t, &x], &triggers, equal(&in_both, &is_member));
        }
    }
}
