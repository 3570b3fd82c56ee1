//! `ame`.

use super::{fires_every_rule, has_statuses, is_caught};

#[test]
fn claims() {
    has_statuses(
        "ame",
        &[
            ("yielding_preservation", "tested"),
            ("no_assertion_violation", "tested"),
            ("progress", "tested"),
            ("separation_preservation", "tested"),
            ("separation_is_violation_free", "tested"),
            ("weak_implements_strong", "tested"),
            ("rollback_implements_strong", "tested"),
            ("optimistic_implements_strong", "tested"),
            ("decomposition_as_printed", "refuted"),
            ("weak_commutation_as_printed", "refuted"),
            ("weak_implements_strong_as_printed", "refuted"),
            ("separated_weak_implements_strong_as_printed", "refuted"),
            ("transaction_is_strong_as_printed", "refuted"),
        ],
    );
}

#[test]
fn every_rule_fires() {
    fires_every_rule("ame", "yielding_preservation", &["yield_typed", "yield_env", "strong"]);
    fires_every_rule("ame", "separation_preservation", &["mode_typed", "mode_env"]);
    fires_every_rule("ame", "weak_implements_strong", &["weak_by"]);
    fires_every_rule("ame", "strong_rollback_implements_strong", &["rollback_strong_by"]);
    fires_every_rule("ame", "rollback_implements_strong", &["rollback_weak_by"]);
    fires_every_rule("ame", "optimistic_implements_strong", &["optimistic"]);
}

#[test]
fn unprotected_keeps_its_yielding_effect() {
    let change = ("(env, Yields, Unprotected(e))", "(env, p, Unprotected(e))");
    is_caught("ame", "yielding.rs", change, "no_assertion_violation");
}

#[test]
fn call_ignores_the_effect_of_the_function() {
    let change = ("is_below(q, p),", "is_below(q, Yields),");
    is_caught("ame", "yielding.rs", change, "yielding_preservation");
}

#[test]
fn blocking_on_unit() {
    is_caught("ame", "yielding.rs", ("(env, p, e) -> Bool", "(env, p, e) -> Unit"), "progress");
}

#[test]
fn unprotected_keeps_its_mode() {
    let change = ("mode_typed(env, U, e) -> t", "mode_typed(env, p, e) -> t");
    for theorem in ["separation_is_violation_free", "optimistic_implements_strong"] {
        is_caught("ame", "separation.rs", change, theorem);
    }
}

#[test]
fn async_keeps_its_mode() {
    let change = ("mode_typed(env, P, e) -> Unit,", "mode_typed(env, p, e) -> Unit,");
    is_caught("ame", "separation.rs", change, "separation_preservation");
}

#[test]
fn only_two_writes_violate() {
    let change = ("inside_writes || outside_writes", "inside_writes && outside_writes");
    is_caught("ame", "weak.rs", change, "weak_implements_strong");
}

#[test]
fn rollback_skips_its_log() {
    let change = ("{ [..log, (r, old)] }", "{ log }");
    is_caught("ame", "rollback.rs", change, "rollback_implements_strong");
}

#[test]
fn only_the_first_write_is_logged() {
    let change = ("if log.lookup(r).is_some()", "if !log.is_empty()");
    is_caught("ame", "rollback.rs", change, "rollback_implements_strong");
}

#[test]
fn optimistic_undo_skips_its_log() {
    let change = ("Racing(undone(store, log),", "Racing(store,");
    is_caught("ame", "optimistic.rs", change, "optimistic_implements_strong");
}

#[test]
fn optimistic_reads_are_not_recorded() {
    let change = ("Try(ctx[v], f, [r, ..seen], forks)", "Try(ctx[v], f, seen, forks)");
    is_caught("ame", "optimistic.rs", change, "optimistic_implements_strong");
}
