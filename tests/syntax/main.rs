//! Reading files: their mistakes, their encodings, `mod` and `use`, and the limits.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

#[path = "../common/mod.rs"]
mod common;
mod encodings;
mod hygiene;
mod init;
mod limits;
mod loading;

use common::{Project, Run, repository};

/// The ids in a report, in order.
fn ids(run: &Run) -> Vec<String> {
    let report = run.json();
    let obligations = report["obligations"].as_array().unwrap().iter();
    obligations.map(|entry| entry["id"].as_str().unwrap().to_owned()).collect()
}

/// Each file or folder in `mistakes/` is refused, with the message in its snapshot.
#[test]
fn mistakes_are_explained() {
    let folder = repository("tests/syntax/mistakes");
    for entry in std::fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let mut command = Project::empty().command(&["check", "--no-cache", &name]);
        let run = Run::of(command.current_dir(&folder)).exits(2);
        insta::assert_snapshot!(name.trim_end_matches(".rs"), run.stderr, &name);
    }
}
