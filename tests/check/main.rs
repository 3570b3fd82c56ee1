//! `obligato check`, and the library that does the same.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a helper fails its test by panicking")]

mod api;
mod cache;
#[path = "../common/mod.rs"]
mod common;
mod egg;
mod examples;
mod flags;
mod formats;
mod measures;
mod oracle;
mod renaming;
mod tables;
mod verdicts;

use common::Run;
use serde_json::Value;

/// The entries of a JSON report.
fn entries(run: &Run) -> Vec<Value> {
    run.json()["obligations"].as_array().unwrap().clone()
}

fn text<'a>(entry: &'a Value, key: &str) -> &'a str {
    entry[key].as_str().unwrap_or_else(|| panic!("no `{key}` in {entry:#}"))
}

fn ids(run: &Run) -> Vec<String> {
    entries(run).iter().map(|entry| text(entry, "id").to_owned()).collect()
}

/// `Free` is no unit on the right.
const BROKEN: &str = "
    algebra Cost {
        elements Free, Cheap, Dear;
        order Free < Cheap < Dear;
        unit Free;
        seq {
                   Free   Cheap  Dear;
            Free:  Free   Cheap  Dear;
            Cheap: Free   Cheap  Dear;
            Dear:  Dear   Dear   Dear;
        }
    }";

const DOUBLE: &str = "
    fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }";
