//! `cat`.

use super::{fires_every_rule, has_statuses, is_caught};

#[test]
fn claims() {
    has_statuses(
        "cat",
        &[
            ("star_join_as_printed", "refuted"),
            ("star_join", "proved"),
            ("context_atomicity", "tested"),
            ("subject_reduction", "tested"),
            ("atomic_blocks_reduce", "tested"),
            ("errors_reduce", "tested"),
            ("lock_primitives_commute", "tested"),
        ],
    );
}

#[test]
fn acquire_as_a_left_mover() {
    for theorem in ["atomic_blocks_reduce", "lock_primitives_commute"] {
        is_caught("cat", "typing.rs", ("Acquire => R", "Acquire => L"), theorem);
    }
}

#[test]
fn release_as_a_right_mover() {
    is_caught("cat", "typing.rs", ("Release => L", "Release => R"), "atomic_blocks_reduce");
}

#[test]
fn racy_read_as_a_mover() {
    let change = ("Read(x, Racy)) -> A", "Read(x, Racy)) -> B");
    is_caught("cat", "typing.rs", change, "atomic_blocks_reduce");
}

#[test]
fn loop_typed_as_one_turn() {
    let change = ("seq(a1, star(seq(a2, a1)))", "seq(a1, a2)");
    is_caught("cat", "typing.rs", change, "subject_reduction");
}

#[test]
fn operands_typed_in_the_wrong_order() {
    let change = (
        "seq(in_turn(parts), primitive_atomicity(p))",
        "seq(primitive_atomicity(p), in_turn(parts))",
    );
    is_caught("cat", "typing.rs", change, "context_atomicity");
}

#[test]
fn every_rule_fires() {
    fires_every_rule("cat", "subject_reduction", &["typed", "thread_step", "simplifies", "means"]);
}
