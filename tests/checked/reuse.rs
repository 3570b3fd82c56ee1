//! Compiled files are reused, and a stale or a planted one never is.

use crate::common::{Project, Run, calculus};
use crate::{DOUBLE, HONEST, checked, doubling, type_in};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

const STORE: &str = ".obligato/coq/twice";

fn script(project: &Project, path: &str, body: &str) {
    project.write(path, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(project.path(path), fs::Permissions::from_mode(0o755)).unwrap();
}

/// Puts in `bin` a `coqc` that notes each file that it is given.
fn watch_coqc(project: &Project) {
    let (log, path) = (project.path("log"), std::env::var("PATH").unwrap());
    let body =
        format!("for last; do :; done; echo $last >>{log:?}; PATH={path:?} exec coqc \"$@\"");
    script(project, "bin/coqc", &body);
}

/// The run, and the files that it compiled.
fn check(project: &Project, change: impl FnOnce(&mut Command) -> &mut Command) -> (Run, String) {
    project.write("log", "");
    let path = format!("{}:{}", project.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = project.command(&["check", "--coq", "--format=json"]);
    let run = Run::of(change(command.env("PATH", path)));
    (run, Vec::from_iter(project.read("log").lines()).join(" "))
}

#[test]
fn only_what_has_changed_is_compiled() {
    let project = doubling(&["grows"], "");
    watch_coqc(&project);
    let compiled = || check(&project, |it| it).1;
    let all = "Prelude.v Automation.v Definitions.v Laws.v Lemmas.v";
    assert_eq!(compiled(), all);
    assert_eq!(compiled(), "");
    type_in(&project, "grows", HONEST);
    let (run, files) = check(&project, |it| it);
    assert_eq!((checked(&run), files), (vec!["grows".into()], "Lemmas.v".into()));
    assert_eq!(check(&project, |it| it).0.stdout, run.stdout);

    // The proof stays, but what it was about has changed.
    let halved = DOUBLE.replace("double(m) + 2", "double(m)");
    let source = project.read("twice.rs");
    project.write("twice.rs", source.replace(DOUBLE, &halved));
    let (run, files) = check(&project, |it| it);
    assert!(
        checked(&run).is_empty() && files.starts_with("Definitions.v Laws.v Lemmas.v"),
        "{files}"
    );
    project.write("twice.rs", source);

    assert_eq!(check(&project, |it| it.arg("--no-cache")).1, all);
    let mut store = fs::read(project.path(STORE)).unwrap();
    let middle = store.len() / 2;
    store[middle] ^= 1;
    project.write(STORE, store);
    assert_eq!(compiled(), all);
}

#[test]
fn a_store_from_someone_else_is_not_loaded() {
    let project = doubling(&["grows"], "");
    watch_coqc(&project);
    type_in(&project, "grows", HONEST);
    let as_another = || check(&project, |it| it.env("XDG_CACHE_HOME", project.path("theirs"))).1;
    assert!(as_another().starts_with("Prelude.v"));
    assert_eq!(as_another(), "");
    assert!(check(&project, |it| it).1.starts_with("Prelude.v"));
}

#[test]
fn a_change_to_a_file_that_is_required_is_noticed() {
    let project = doubling(&["by_own", "by_installed"], "");
    watch_coqc(&project);
    let write = |proof: &str| {
        let lemma = format!("Lemma own n : n <= double n. {proof}");
        project.write(
            "proofs/coq/twice/Mine.v",
            format!("From twice Require Import Definitions. {lemma}"),
        );
    };
    let install = |proof: &str| {
        project.write("site/Lib/Truth.v", format!("Lemma truth : True. {proof}"));
        let mut coqc = Command::new("coqc");
        Run::of(coqc.args(["-Q", ".", "Lib", "Truth.v"]).current_dir(project.path("site/Lib")))
            .exits(0);
    };
    let proved = || checked(&check(&project, |it| it.env("COQPATH", project.path("site"))).0);
    write(HONEST);
    install("Proof. exact I. Qed.");
    type_in(
        &project,
        "file.imports",
        "From twice Require Import Mine. From Lib Require Import Truth.",
    );
    type_in(&project, "by_own", "Proof. apply own. Qed.");
    type_in(&project, "by_installed", "Proof. destruct truth. induction n; simpl; lia. Qed.");
    assert_eq!(proved(), ["by_own", "by_installed"]);
    write("Admitted.");
    assert_eq!(proved(), ["by_installed"]);
    install("Admitted.");
    assert!(proved().is_empty());
}

#[test]
fn the_compiler_alone_is_enough() {
    let project = doubling(&["grows"], "");
    watch_coqc(&project);
    script(&project, "bin/coqtop", "exit 1");
    type_in(&project, "grows", HONEST);
    assert_eq!(checked(&check(&project, |it| it).0.exits(0)), ["grows"]);
}

#[test]
fn a_missing_standard_library_is_named() {
    let project = Project::empty();
    project.write("twice.rs", calculus("twice", "lemma same(b: bool) { b == b }"));
    project.run(&["gen"]).exits(0);
    // Only the part of the library that Rocq 9 itself comes with.
    let library = Run::of(Command::new("coqc").arg("-where")).stdout;
    let bare = project.path("bare");
    fs::create_dir_all(bare.join("theories")).unwrap();
    std::os::unix::fs::symlink(
        format!("{}/theories/Init", library.trim()),
        bare.join("theories/Init"),
    )
    .unwrap();
    let core = format!("{}/../coq-core", library.trim());
    let run = check(&project, |it| it.env("COQLIB", &bare).env("COQCORELIB", core)).0.exits(2);
    assert!(run.stderr.contains("cannot find its standard library"), "{}", run.stderr);
}
