//! `check --coq` after an edit to one region, and after none, beside `coqc` on the edited file.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod common;

use common::{copy, heading, measure, median, obligato, peer, repository, row, seconds};
use std::fs;
use std::path::Path;
use std::process::Command;

const RUNS: usize = 5;

/// Adds a new comment to the first proof, so that all the rest lies below the edit.
fn edit_a_region(file: &Path, number: usize) {
    let text = fs::read_to_string(file).unwrap();
    let begin = text.lines().filter(|it| it.starts_with("(* obligato:begin "));
    let begin =
        begin.into_iter().find(|it| !it.contains(".helpers ") && !it.contains(" file.")).unwrap();
    fs::write(file, text.replacen(begin, &format!("{begin}\n(* Edit {number}. *)"), 1)).unwrap();
}

fn main() {
    let Some(coqc) = peer("coqc", "coq") else { return };
    heading(&[
        "Calculus",
        "From nothing",
        "No edit",
        "One region edited",
        "`coqc Lemmas.v`",
        "Ratio",
    ]);
    let projects = [
        ("stlc", "stlc.rs", "examples"),
        ("reduction", "reduction", ""),
        ("ame", "ame", ""),
        ("conditional_effects", "conditional_effects", ""),
    ];
    for (name, source, home) in projects {
        let scratch = tempfile::tempdir().unwrap();
        let (root, scaffold) = (scratch.path(), Path::new("proofs/coq").join(name));
        let folder = root.join(&scaffold);
        copy(&repository(home).join(&scaffold), &folder);
        if source != name {
            fs::copy(repository(home).join(source), root.join(source)).unwrap();
        }
        let check = || measure(&mut obligato(root, &["check", source, "--coq"]), &[0]);
        let (first, unchanged) = (check(), median(RUNS, check));

        let compile = |file: &str| {
            measure(Command::new(&coqc).args(["-Q", ".", name, file]).current_dir(&folder), &[0])
        };
        let project = fs::read_to_string(folder.join("_CoqProject")).unwrap();
        project.lines().filter(|it| it.ends_with(".v")).for_each(|file| drop(compile(file)));
        // In pairs, so that a change in the machine's speed falls on both sides of a ratio.
        let pair = |number: usize| {
            edit_a_region(&folder.join("Lemmas.v"), number);
            (check(), compile("Lemmas.v"))
        };
        let mut pairs: Vec<_> = (0..RUNS).map(pair).collect();
        pairs.sort_by(|(a, b), (c, d)| (a.wall / b.wall).total_cmp(&(c.wall / d.wall)));
        let (edited, alone) = &pairs[RUNS / 2];
        assert_eq!(edited.stdout.lines().last(), first.stdout.lines().last());
        let times = [first.wall, unchanged.wall, edited.wall, alone.wall].map(seconds);
        row(&[&[format!("`{name}`")], &times[..], &[format!("{:.2}", edited.wall / alone.wall)]]
            .concat());
    }
}
