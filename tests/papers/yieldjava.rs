//! `yieldjava`.

use super::{fires_every_rule, has_statuses, is_caught};

#[test]
fn claims() {
    has_statuses(
        "yieldjava",
        &[
            ("preservation", "tested"),
            ("mutual_exclusion", "tested"),
            ("cooperability", "tested"),
            ("errors_cooperate", "tested"),
            ("sequentiality", "tested"),
            ("preservation_as_printed", "refuted"),
            ("cooperability_as_printed", "refuted"),
            ("errors_cooperate_as_printed", "refuted"),
            ("sequentiality_as_printed", "refuted"),
            ("star_unfold", "proved"),
            ("order_sound", "proved"),
            ("order_complete", "proved"),
            ("subst_mono", "proved"),
            ("order_weaken", "proved"),
            ("seq_mono_under_locks", "proved"),
            ("lift_above", "proved"),
            ("lift_mono_as_printed", "refuted"),
            ("lift_mono", "proved"),
            ("lift_well_formed", "proved"),
            ("lift_keeps_well_formed", "proved"),
            ("while_unroll", "proved"),
            ("lift_after_subst_as_printed", "refuted"),
            ("lift_after_subst", "proved"),
            ("sync_subst_as_printed", "refuted"),
            ("sync_subst", "proved"),
            ("sync_sequential", "proved"),
            ("sync_reentrant", "proved"),
            ("sync_not_left_mover", "proved"),
            ("held_subeffect_as_printed", "refuted"),
            ("held_subeffect", "proved"),
            ("lock_removal", "proved"),
            ("in_sync_release", "proved"),
            ("in_sync_mono", "proved"),
        ],
    );
}

#[test]
fn every_rule_fires() {
    let judgments = ["typed_exactly", "typed_thread", "typed_object", "reduces", "thread_step"];
    fires_every_rule("yieldjava", "preservation", &judgments);
    fires_every_rule("yieldjava", "mutual_exclusion", &["critical", "critical_thread"]);
}

#[test]
fn acquire_as_a_left_mover() {
    let change = ("(A, R), k, (A, L))", "(A, L), k, (A, L))");
    is_caught("yieldjava", "effects_sync.rs", change, "cooperability");
}

#[test]
fn volatile_read_as_a_mover() {
    let change = ("seq(a, marked(gamma), Basic(AN))", "seq(a, marked(gamma), Basic(AM))");
    is_caught("yieldjava", "typing.rs", change, "cooperability");
}

#[test]
fn fork_as_a_mover() {
    let change = ("(unit_type(), Basic(AL))", "(unit_type(), Basic(AM))");
    is_caught("yieldjava", "typing.rs", change, "cooperability");
}

#[test]
fn guarded_read_as_a_mover_without_its_lock() {
    let change = ("If(guard, Basic(AM), Basic(AN))", "If(guard, Basic(AM), Basic(AM))");
    is_caught("yieldjava", "typing.rs", change, "cooperability");
}

#[test]
fn overriding_with_any_effect() {
    let change = ("renaming) <= declared_effect(inherited)", "renaming) <= Basic(CN)");
    is_caught("yieldjava", "typing.rs", change, "cooperability");
}

#[test]
fn loop_typed_as_one_turn() {
    let change = ("seq(a1, star(seq(a2, a1)))", "seq(a1, a2)");
    is_caught("yieldjava", "typing.rs", change, "preservation");
}

#[test]
fn operands_typed_after_the_write() {
    let change = ("seq(a1, a2, marked(gamma), Basic(AN))", "seq(marked(gamma), Basic(AN), a1, a2)");
    is_caught("yieldjava", "typing.rs", change, "sequentiality");
}

#[test]
fn acquire_of_a_held_lock() {
    let change = ("Some(Instance(c, slots, None)),", "Some(Instance(c, slots, _)),");
    is_caught("yieldjava", "semantics.rs", change, "mutual_exclusion");
}
