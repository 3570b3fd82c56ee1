//! The bundled calculi from nothing, beside a recheck with nothing changed and after an edit.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod common;

use common::{Measurement, copy, heading, measure, median, obligato, repository, row, seconds};
use std::path::Path;

/// The laws of the bundled algebras that are finite.
const FINITE: &str = "--only={Atomicity,Mover,Yielding,Combined}::*";

/// Renames the first rule of the first file under `folder` that has one.
fn edit_a_rule(folder: &Path) {
    let files = ignore::WalkBuilder::new(folder).sort_by_file_path(Path::cmp).build().flatten();
    let edit = |path: &Path| {
        let text = std::fs::read_to_string(path).ok()?;
        let edited = text.replacen("        rule ", "        rule Edited", 1);
        (edited != text).then(|| std::fs::write(path, edited).unwrap())
    };
    files.into_iter().find_map(|it| edit(it.path())).unwrap();
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    copy(&repository("src/calculi"), folder);
    let check = |flags: &[&str]| measure(obligato(folder, &["check"]).args(flags), &[0]);

    heading(&["Run", "Obligations", "Decided anew", "Time", "First run / this"]);
    let first = check(&[]);
    let report = |name: &str, run: &Measurement| {
        let number = |line: Option<&str>| line?.split(' ').next()?.parse::<usize>().ok();
        let total = number(run.stdout.lines().last()).unwrap();
        let anew = total - number(run.stderr.lines().last()).unwrap_or(0);
        let ratio = format!("{:.0}", first.wall / run.wall);
        row(&[name.to_owned(), total.to_string(), anew.to_string(), seconds(run.wall), ratio]);
    };
    report("First", &first);
    let again = median(11, || check(&[]));
    assert_eq!(again.stdout, first.stdout);
    report("Nothing changed", &again);
    report("The finite laws, with no cache", &median(5, || check(&["--no-cache", FINITE])));
    edit_a_rule(folder);
    report("One rule edited", &check(&[]));
}
