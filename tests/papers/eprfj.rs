//! `eprfj`.

use super::{fires_every_rule, has_statuses, is_caught};

#[test]
fn claims() {
    has_statuses(
        "eprfj",
        &[
            ("owner_substitution", "tested"),
            ("subject_reduction", "tested"),
            ("race_freedom", "tested"),
        ],
    );
}

#[test]
fn field_access_needs_no_lock() {
    for premise in ["ls.contains(read_lock),", "ls.contains(write_lock),"] {
        is_caught("eprfj", "typing.rs", (premise, ""), "race_freedom");
    }
}

#[test]
fn call_ignores_what_the_method_requires() {
    let change = ("owners_at(needed, theta).all(|l| ls.contains(l)),", "");
    is_caught("eprfj", "typing.rs", change, "subject_reduction");
}

#[test]
fn lock_admits_a_second_thread() {
    is_caught("eprfj", "semantics.rs", ("i == 0 || i == k,", ""), "race_freedom");
}

#[test]
fn self_is_taken_for_a_lock() {
    let change = ("Some(Itself) => Final(e),", "");
    is_caught("eprfj", "syntax.rs", change, "owner_substitution");
}

#[test]
fn every_rule_fires() {
    fires_every_rule(
        "eprfj",
        "subject_reduction",
        &["typed", "typed_exactly", "reduces", "is_lock"],
    );
}
