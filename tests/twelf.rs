//! The Twelf back end, judged by `twelf-server`. Without that, its tests are reported as ignored.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod common;

use common::{Project, Run, repository};
use libtest_mimic::{Arguments, Trial};
use std::io::Write;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

/// Lists the tests of a module. The compiler warns of one that is left out, as dead code.
macro_rules! tests {
    (alone: [$($alone:ident),* $(,)?], with_twelf: [$($with:ident),* $(,)?] $(,)?) => {
        pub fn trials() -> Vec<Trial> {
            let module = module_path!().rsplit("::").next().unwrap();
            vec![
                $(trial(module, stringify!($alone), $alone),)*
                $(trial(module, stringify!($with), $with).with_ignored_flag(!common::has_twelf()),)*
            ]
        }
    };
}

fn trial(module: &str, name: &str, test: fn()) -> Trial {
    Trial::test(format!("{module}::{name}"), move || {
        test();
        Ok(())
    })
}

fn main() -> ExitCode {
    let trials = [loading::trials(), reading::trials(), scaling::trials()];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}

/// What Twelf says when it refuses a folder. Only a folder with a `%trustme` gets unsafe mode.
fn refusal(folder: &Path) -> Option<String> {
    let mut twelf = Command::new("twelf-server");
    let twelf = twelf.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut twelf = twelf.spawn().unwrap();
    let is_unsafe = !trusted(folder).is_empty();
    let commands = format!("set chatter 1\nset unsafe {is_unsafe}\nmake sources.cfg\nquit\n");
    twelf.stdin.take().unwrap().write_all(commands.as_bytes()).unwrap();
    let said = String::from_utf8_lossy(&twelf.wait_with_output().unwrap().stdout).into_owned();
    let is_loaded = said.contains("lemmas.elf") && said.trim_end().ends_with("%% OK %%");
    (!is_loaded || said.contains("ABORT")).then_some(said)
}

#[track_caller]
fn assert_loads(folder: &Path) {
    if let Some(said) = refusal(folder) {
        panic!("Twelf refuses {}:\n{said}", folder.display());
    }
}

/// The families that a folder takes on trust.
fn trusted(folder: &Path) -> Vec<String> {
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let text: String = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let marks = text.lines().filter_map(|line| line.strip_prefix("%trustme %total {} ("));
    let mut names: Vec<String> =
        marks.map(|it| it.split([' ', ')']).next().unwrap().into()).collect();
    names.sort();
    names.dedup();
    names
}

/// Has Twelf check that each function has one result. Totality would not notice arms that overlap.
#[track_caller]
fn assert_functional(project: &Project, name: &str) {
    let path = format!("proofs/twelf/{name}/functions.elf");
    let text = project.read(&path);
    let mut checks = String::new();
    for worlds in text.split("%worlds ()").skip(1) {
        checks += "%unique";
        for pattern in worlds.split('.').next().unwrap().split('(').skip(1) {
            let words: Vec<&str> = pattern.split_whitespace().collect();
            let inputs: String = (2..words.len()).map(|it| format!(" +I{it}")).collect();
            checks += &format!(" ({}{inputs} -1O)", words[0]);
        }
        checks += ".\n";
    }
    assert!(checks.lines().count() > 30);
    project.write(&path, text + &checks);
    assert_loads(&project.path(&format!("proofs/twelf/{name}")));
}

fn generated(path: &str) -> Project {
    let project = Project::copying(path);
    project.run(&["gen"]).exits(0);
    project
}

/// Replaces what a region of `lemmas.elf` holds.
fn fill(project: &Project, calculus: &str, key: &str, text: &str) {
    let path = format!("proofs/twelf/{calculus}/lemmas.elf");
    let file = project.read(&path);
    let marker = file.find(&format!("obligato:begin {key} ")).unwrap_or_else(|| panic!("no {key}"));
    let start = marker + file[marker..].find('\n').unwrap() + 1;
    let end = file.find(&format!("% obligato:end {key}\n")).unwrap();
    project.write(&path, format!("{}{text}\n{}", &file[..start], &file[end..]));
}

fn read_back(project: &Project) -> Run {
    project.run(&["check", "--twelf", "--format", "json"])
}

/// The lemma is open, for a reason that holds each of `words`.
#[track_caller]
fn assert_open(project: &Project, id: &str, words: &[&str]) -> serde_json::Value {
    let entry = read_back(project).exits(1).obligation(id);
    assert!(entry["status"] != "proved" && entry["ok"] == false, "{entry:#}");
    for word in words {
        assert!(entry["reason"].as_str().unwrap().contains(word), "no `{word}` in {entry:#}");
    }
    entry
}

#[track_caller]
fn assert_proved(run: &Run, id: &str) {
    let entry = run.obligation(id);
    assert!(entry["status"] == "proved" && entry["engine"] == "twelf", "{entry:#}");
}

/// The names of the obligations that Twelf has checked.
fn checked(run: &Run) -> Vec<String> {
    let report = run.json();
    let entries = report["obligations"].as_array().unwrap().iter();
    let entries = entries.filter(|it| it["checked_by"] == serde_json::json!(["twelf"]));
    entries.map(|it| it["id"].as_str().unwrap().split_once("::").unwrap().1.to_owned()).collect()
}

#[path = "twelf/loading.rs"]
mod loading;
#[path = "twelf/reading.rs"]
mod reading;
#[path = "twelf/scaling.rs"]
mod scaling;
