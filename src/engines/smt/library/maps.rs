//! The axioms of maps.

use super::super::syntax::Builtin::{Add, Ite, Select, Store};
use super::super::syntax::Operation::{
    self, Contains, Elements, Empty, Get, Insert, Keys, Len, Members, Of, Remove,
};
use super::super::syntax::{Sort, Term};
use super::axioms::{Axioms, builtin, count, equal, implies};
use obligato_core::ir::{Ctor, Type};

pub fn declare(it: &Axioms, ty: &Type, [key, value]: [&Type; 2], operation: Operation) {
    let (map, option, keys) = (it.at(ty), it.at(&value.option()), it.at(&key.set()));
    let (entry, list) = (it.at(&key.pair(value)), it.at(&key.pair(value).list()));
    let (key, value) = (it.at(key).sort(), it.at(value).sort());
    let array = Sort::Array([key.clone(), option.sort()].into());
    let (m, e) = (it.variable("?m", map.sort()), it.variable("?e", entry.sort()));
    let (k, v) = (it.variable("?k", key.clone()), it.variable("?v", value.clone()));
    let members = |value: &Term| map.call(Members, [value]);
    let (found, none, empty) =
        (map.call(Get, [&m, &k]), option.make(Ctor::None, []), map.call(Empty, []));
    let (has_key, inserted) = (option.test(Ctor::Some, &found), map.call(Insert, [&m, &k, &v]));
    match operation {
        Members => {
            it.signature([map.sort()], array);
            it.assert([&m], &[&[&members(&m)]], map.is_of_its_members(&m));
        }
        Of => it.signature([array], map.sort()),
        Get => {
            let selected = builtin(Select, [&members(&m), &k]);
            it.signature([map.sort(), key], option.sort());
            it.assert([&m, &k], &[&[&found], &[&selected]], equal(&found, &selected));
        }
        Empty => {
            let nothing = map.call(Get, [&empty, &k]);
            it.signature([], map.sort());
            it.assert_closed(map.is_of_its_members(&empty));
            it.assert([&k], &[&[&nothing]], equal(&nothing, &none));
        }
        Insert => {
            let stored = builtin(Store, [&members(&m), &k, &option.make(Ctor::Some, [&v])]);
            it.signature([map.sort(), key, value], map.sort());
            it.assert([&m, &k, &v], &[&[&inserted]], equal(&members(&inserted), &stored));
        }
        Remove => {
            let (removed, stored) =
                (map.call(Remove, [&m, &k]), builtin(Store, [&members(&m), &k, &none]));
            it.signature([map.sort(), key], map.sort());
            it.assert([&m, &k], &[&[&removed]], equal(&members(&removed), &stored));
        }
        Keys => {
            let domain = map.call(Keys, [&m]);
            let is_key = keys.call(Contains, [&domain, &k]);
            it.signature([map.sort()], keys.sort());
            it.assert([&m], &[&[&domain]], keys.is_of_its_members(&domain));
            it.assert([&m, &k], &[&[&is_key], &[&domain, &found]], equal(&is_key, &has_key));
        }
        _ => {
            let elements = map.call(Elements, [&m]);
            let listed = |it: &Term| list.call(Contains, [&elements, it]);
            it.signature([map.sort()], list.sort());
            let [first, second] = [0, 1].map(|index| entry.field(Ctor::Tuple, index, &e));
            let is_entry = equal(&map.call(Get, [&m, &first]), &option.make(Ctor::Some, [&second]));
            it.assert([&m, &e], &[&[&listed(&e)]], equal(&listed(&e), &is_entry));
            let own = entry.make(Ctor::Tuple, [&k, &option.field(Ctor::Some, 0, &found)]);
            it.assert([&m, &k], &[&[&elements, &found]], implies(&has_key, &listed(&own)));
            let is_nil = equal(&elements, &list.make(Ctor::Nil, []));
            let has_first = listed(&list.field(Ctor::Cons, 0, &elements));
            it.assert(
                [&m],
                &[&[&elements]],
                builtin(Ite, [&is_nil, &equal(&m, &empty), &has_first]),
            );
            let len = |value: &Term| list.call(Len, [&map.call(Elements, [value])]);
            let grown = builtin(Add, [&len(&m), &count(&equal(&found, &none), 1, 0)]);
            it.assert([&m, &k, &v], &[&[&len(&inserted)]], equal(&len(&inserted), &grown));
        }
    }
}
