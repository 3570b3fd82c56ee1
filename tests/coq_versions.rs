//! Generated text on Coq 8.16, Coq 8.20 and Rocq 9.
//!
//! 8.16 is the `coqc` on the PATH, and `scripts/coq-version` installs the others. The tests of a
//! version that is absent are reported as ignored; with `EVERY_COQ` set, they fail.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod common;
#[path = "coq_versions/names.rs"]
mod names;
#[path = "coq_versions/notations.rs"]
mod notations;
#[path = "coq_versions/version.rs"]
mod version;
#[path = "coq_versions/wide.rs"]
mod wide;

use common::{Project, Run, repository};
use libtest_mimic::{Arguments, Trial};
use std::fs;
use version::Version;

/// It has notations that conflict, substitution, and attempts of each kind.
const PAPER: &str = "ame";

type Test = Box<dyn FnOnce(&Version) + Send>;

fn main() -> std::process::ExitCode {
    let is_required = std::env::var_os("EVERY_COQ").is_some();
    let mut trials = Vec::new();
    for version in Version::all() {
        for (name, test) in tests() {
            let (version, is_absent) = (version.clone(), !version.is_installed);
            let trial = Trial::test(format!("{}::{name}", version.number), move || {
                assert!(version.is_installed, "Coq {} is not installed", version.number);
                test(&version);
                Ok(())
            });
            trials.push(trial.with_ignored_flag(is_absent && !is_required));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn tests() -> Vec<(String, Test)> {
    let fixed: [(&str, Test); 8] = [
        ("paper", Box::new(paper)),
        ("starter_project", Box::new(starter_project)),
        ("bundled_notations", Box::new(notations::bundled_ones_parse_back)),
        ("conflicting_notations", Box::new(notations::conflicting_ones_parse_back)),
        ("wide_types", Box::new(wide::types)),
        ("wide_matches", Box::new(wide::matches)),
        ("names_of_definitions", Box::new(names::any_may_name_a_definition)),
        ("names_of_variables", Box::new(names::any_may_name_a_variable)),
    ];
    let mut tests: Vec<_> = fixed.into_iter().map(|(name, it)| (name.to_owned(), it)).collect();
    for name in ["builtins", "measures", "predicates"] {
        tests.push((name.to_owned(), Box::new(move |it| accepted(it, name))));
    }
    for path in fs::read_dir(repository("examples")).unwrap().map(|it| it.unwrap().path()) {
        if path.extension().is_some_and(|it| it == "rs") {
            let name = path.file_stem().unwrap().display().to_string();
            tests.push((format!("example_{name}"), Box::new(move |it| example(it, &name))));
        }
    }
    tests
}

/// With the proofs that were written for it, if there are any.
fn example(version: &Version, name: &str) {
    let (project, folder) = (Project::empty(), format!("proofs/coq/{name}"));
    copy(&project, "examples", "");
    copy(&project, &format!("examples/{folder}"), &folder);
    project.run(&["gen", &format!("{name}.rs")]).exits(0);
    version.make(&project.path(&folder));
}

/// A calculus of `tests/coq`.
fn accepted(version: &Version, name: &str) {
    let project = Project::copying(&format!("tests/coq/{name}.rs"));
    project.run(&["gen"]).exits(0);
    version.make(&project.path(&format!("proofs/coq/{name}")));
}

fn paper(version: &Version) {
    let project = Project::empty();
    copy(&project, &format!("proofs/coq/{PAPER}"), PAPER);
    version.make(&project.path(PAPER));
}

fn starter_project(version: &Version) {
    let project = Project::empty();
    project.run(&["init", "x"]).exits(0);
    let run = |arguments: &[&str]| {
        let mut command = project.command(arguments);
        Run::of(command.current_dir(project.path("x")).env("PATH", &version.path)).exits(0)
    };
    run(&["gen"]);
    let report = run(&["check", "--require", "coq", "--format", "json"]).json();
    let obligations = report["obligations"].as_array().unwrap();
    assert!(obligations.iter().any(|it| it["checked_by"][0] == "coq"), "{report}");
    version.make(&project.path("x/proofs/coq/x"));
}

/// Copies the files of a folder of the checkout, if there is one.
fn copy(project: &Project, from: &str, to: &str) {
    let paths = fs::read_dir(repository(from)).into_iter().flatten().map(|it| it.unwrap().path());
    for path in paths.filter(|it| it.is_file()) {
        let name = path.file_name().unwrap().display();
        project.write(&format!("./{to}/{name}"), fs::read(&path).unwrap());
    }
}
