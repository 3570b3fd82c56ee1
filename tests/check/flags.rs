//! `--only`, `--shard`, `--seed`, `--effort`, `--watch` and `--dot`.

use crate::common::{Project, calculus, repository};
use crate::{BROKEN, DOUBLE, entries, ids};
use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use wait_timeout::ChildExt;

#[test]
fn only_takes_an_id_or_its_end() {
    let project = Project::with("costs", BROKEN);
    let only = |glob| project.run(&["check", "--format=json", "--only", glob]);
    assert_eq!(ids(&only("costs::Cost::seq_assoc").exits(0)), ["costs::Cost::seq_assoc"]);
    assert_eq!(ids(&only("seq_unit").exits(1)), ["costs::Cost::seq_unit"]);
    assert_eq!(ids(&only("*::order_*").exits(0)).len(), 3);
    assert!(only("seq_asoc").exits(2).stderr.contains("did you mean `seq_assoc`?"));
    for group in ["costs", "Cost", "costs::Cost"] {
        assert!(only(group).exits(2).stderr.contains(&format!("did you mean `{group}::*`?")));
    }
    assert_eq!(only("assoc").exits(2).stdout, "");
    only("[").exits(2);
    project.run(&["check", "--only=seq_assoc", "--only=nothing"]).exits(2);
}

#[test]
fn a_filter_changes_no_verdict() {
    let project = Project::copying("examples/conditional.rs");
    let alone = project.run(&["check", "--format=json", "--no-cache", "--only=movers_stay_movers"]);
    assert_eq!(entries(&alone), [project.check().obligation("conditional::movers_stay_movers")]);
}

#[test]
fn shards_share_everything_out_once() {
    let project = Project::copying("examples/conditional.rs");
    project.write("costs.rs", calculus("costs", BROKEN));
    let shard =
        |share| entries(&project.run(&["check", "--format=json", "--no-cache", "--shard", share]));
    let shards = ["1/3", "2/3", "3/3"].map(shard);
    assert!(shards[0].len() - shards[2].len() <= 1);
    let (mut shared, mut all) = (shards.concat(), entries(&project.check()));
    shared.sort_by_key(ToString::to_string);
    all.sort_by_key(ToString::to_string);
    assert_eq!(shared, all);
    for wrong in ["0/3", "4/3", "1/0", "1", "a/b", "999/1000"] {
        project.run(&["check", "--shard", wrong]).exits(2);
    }
}

#[test]
fn seed_and_effort_reach_the_search() {
    let lemma = "#[tested] lemma twice(ns: List<Nat>) { ns.reverse().reverse() == ns }";
    let project = Project::with("lists", lemma);
    let search = |flag| {
        project.run(&["check", "--format=json", flag]).obligation("lists::twice")["search"].clone()
    };
    assert_eq!(search("--seed=9")["seed"], 9);
    assert!(search("--effort=2")["cases"].as_u64() > search("--effort=1")["cases"].as_u64());
    project.run(&["check", "--effort=0"]).exits(2);
}

/// Ends the process even if the test fails.
struct Watcher(Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn watch_follows_edits_and_outlives_mistakes() {
    let part = |claim: &str| {
        format!("obligato::calculus! {{ part of sums; example two {{ double(1) == {claim} }} }}")
    };
    let project = Project::with("sums", &format!("{DOUBLE} mod claims;"));
    let (output, input) = std::io::pipe().unwrap();
    let mut command = project.command(&["check", "--watch", "sums.rs"]);
    command.stdin(Stdio::null()).stdout(input.try_clone().unwrap()).stderr(input);
    let _watcher = Watcher(command.spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || BufReader::new(output).lines().try_for_each(|it| sender.send(it)));
    let round = || {
        let line = || lines.recv_timeout(Duration::from_secs(120)).unwrap().unwrap();
        String::from_iter(std::iter::repeat_with(line).take_while(|it| !it.starts_with("Watching")))
    };
    assert!(round().contains("mod claims;"));
    let fine = ("2", "All as wanted");
    for (claim, told) in [fine, ("30", "is refuted"), ("dubble(1)", "did you mean"), fine] {
        project.write("new", part(claim));
        std::fs::rename(project.path("new"), project.path("claims.rs")).unwrap();
        let report = round();
        assert!(report.contains(told), "{report}");
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_code_and_ends_a_watch() {
    let project = Project::with("sums", "example wrong { 1 + 1 == 3 }");
    for (args, code) in [(&["check"][..], 1), (&["check", "--watch"], 1), (&["gen"], 0)] {
        let (_, mut input) = std::io::pipe().unwrap();
        // A process that another test is starting may hold the other end for a moment.
        while input.write(b".").is_ok() {}
        let mut child = Watcher(project.command(args).stdout(input).spawn().unwrap());
        let status = child.0.wait_timeout(Duration::from_secs(120)).unwrap();
        assert_eq!(status.and_then(|it| it.code()), Some(code), "{args:?}");
    }
}

#[test]
fn dot_replaces_only_a_graph() {
    let project =
        Project::with("down", "judgment step(n: Nat) -> (m: Nat) { rule Drop { step(1) -> 0 } }");
    let explore = |file| project.run(&["explore", "down.rs", "step(1) -> n", "--dot", file]);
    let source = project.read("down.rs");
    assert!(explore("down.rs").exits(2).stderr.contains("cannot replace `down.rs`"));
    assert_eq!(project.read("down.rs"), source);
    explore("graph").exits(0);
    explore("graph").exits(0);
}

#[test]
fn the_reference_has_every_flag_of_every_command_and_no_other() {
    let reference = std::fs::read_to_string(repository("docs/commands.md")).unwrap();
    let flags = |text: &str| -> BTreeSet<String> {
        let words = text.split(|it: char| !it.is_ascii_lowercase() && it != '-');
        let flags = words.filter(|it| it.starts_with("--") && !it.starts_with("---"));
        let shared = ["--help", "--jobs", "--bundled"];
        flags.filter(|it| !shared.contains(it)).map(str::to_owned).collect()
    };
    for command in ["check", "gen", "doc", "derive", "explore", "init", "completions"] {
        let help = Project::empty().run(&[command, "--help"]).exits(0).stdout;
        let section = reference.split("\n## ").find(|it| it.starts_with(command)).unwrap();
        assert_eq!(flags(section), flags(&help), "{command}");
    }
}
