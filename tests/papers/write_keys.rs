//! `write_keys`.

use super::{fires_every_rule, has_statuses, is_caught};

#[test]
fn claims() {
    has_statuses(
        "write_keys",
        &[
            ("race_gives_key_error", "tested"),
            ("key_error_gives_unsynchronized", "tested"),
            ("unsynchronized_gives_race", "tested"),
            ("race_gives_key_error_as_printed", "refuted"),
            ("unsynchronized_gives_race_as_printed", "refuted"),
        ],
    );
}

#[track_caller]
fn loses_keys(sound: &str, unsound: &str) {
    is_caught("write_keys", "semantics.rs", (sound, unsound), "key_error_gives_unsynchronized");
}

#[test]
fn volatile_read_passes_on_no_keys() {
    loses_keys("learn(s, p, published)", "s");
}

#[test]
fn acquire_passes_on_no_keys() {
    loses_keys("p), p, released)", "p), p, Set::new())");
}

#[test]
fn join_passes_on_no_keys() {
    loses_keys("learn(s, p, known_to(s, q))", "s");
}

#[test]
fn write_never_takes_a_new_key() {
    let change = ("picks(keys, s) -> w,", "w == Initial,");
    is_caught("write_keys", "semantics.rs", change, "race_gives_key_error");
}

#[test]
fn fork_orders_nothing() {
    let change = ("ordering(history, past_of(history, p), child)", "history");
    is_caught("write_keys", "faults.rs", change, "unsynchronized_gives_race");
}

#[test]
fn every_rule_fires() {
    fires_every_rule("write_keys", "new_keys_suffice", &["simplifies", "acts", "picks"]);
}
