//! The bundled papers: each claim has its status, and each theorem's search can fail.

#[path = "../common/mod.rs"]
mod common;

mod ame;
mod cat;
mod eprfj;
mod write_keys;
mod yieldjava;

use common::{Project, Run, repository};
use std::sync::Mutex;

/// Runs in the checkout, one at a time, so that each search is made once and then cached.
fn check_bundled(calculus: &str) -> Run {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let args = ["check", calculus, "--format", "json"];
    Run::of(Project::empty().command(&args).current_dir(repository("")))
}

/// Checks a bundled calculus whole, and that each of `claims` has its status.
#[track_caller]
fn has_statuses(calculus: &str, claims: &[(&str, &str)]) {
    let run = check_bundled(calculus).exits(0);
    for (claim, status) in claims {
        assert_eq!(run.obligation(&format!("{calculus}::{claim}"))["status"], *status, "{claim}");
    }

    let report = run.json();
    let searches = report["obligations"].as_array().into_iter().flatten();
    let searches = searches
        .filter(|it| claims.iter().any(|(claim, _)| it["id"] == format!("{calculus}::{claim}")));
    for entry in searches.filter(|it| it["status"] == "tested") {
        assert!(entry["search"]["cases"].as_u64() >= Some(20), "too few cases: {entry}");
    }
}

/// Puts `unsound` for `sound`, which stands once in `file` of a bundled calculus. The search must
/// then refute `theorem` at its default effort.
#[track_caller]
fn is_caught(calculus: &str, file: &str, (sound, unsound): (&str, &str), theorem: &str) {
    let project = Project::empty();
    for entry in
        std::fs::read_dir(repository("src/calculi").join(calculus)).into_iter().flatten().flatten()
    {
        let name = format!("{calculus}/{}", entry.file_name().to_string_lossy());
        project.write(&name, std::fs::read(entry.path()).unwrap_or_default());
    }
    let path = format!("{calculus}/{file}");
    let text = project.read(&path);
    assert_eq!(text.matches(sound).count(), 1, "`{sound}` must stand once in {path}");
    project.write(&path, text.replace(sound, unsound));
    let id = format!("{calculus}::{theorem}");
    let run =
        project.run(&["check", &format!("{calculus}/mod.rs"), "--only", &id, "--format", "json"]);
    let verdict = run.exits(1).obligation(&id);
    assert_eq!(verdict["status"], "refuted", "{verdict}");
    assert!(verdict["counterexample"].to_string().len() < 2500, "not small: {verdict}");
}

/// The search for `theorem` uses each rule of `judgments`.
#[track_caller]
fn fires_every_rule(calculus: &str, theorem: &str, judgments: &[&str]) {
    let id = format!("{calculus}::{theorem}");
    let run = check_bundled(calculus);
    let unused = run.exits(0).obligation(&id)["search"]["rules_never_fired"].clone();
    assert!(unused.is_array(), "{id} had no search");
    for judgment in judgments {
        assert!(
            !unused.to_string().contains(&format!("\"{judgment}::")),
            "{id} never fired {unused}"
        );
    }
}
