//! `obligato init` and `obligato completions`.

use crate::common::{Project, Run};

#[test]
fn a_new_project_passes_and_can_fail() {
    let project = Project::empty();
    project.run(&["init", "My Calculus"]).exits(0);
    let check =
        |args: &[&str]| Run::of(project.command(args).current_dir(project.path("My Calculus")));
    let run = check(&["check", "--format", "json"]).exits(0);
    assert_eq!(run.obligation("my_calculus::pure_is_silent")["status"], "proved");

    let workflow = project.read("My Calculus/.github/workflows/obligato.yml");
    let steps = workflow.lines().filter_map(|line| line.split_once("run: obligato "));
    let runs = steps.map(|(_, step)| check(&Vec::from_iter(step.split_whitespace())).exits(0));
    assert!(Vec::from_iter(runs).last().unwrap().stdout.starts_with("Coq has checked "));

    let path = "My Calculus/my_calculus.rs";
    project.write(path, project.read(path).replace("Print(v)) -> Prints", "Print(v)) -> Pure"));
    let run = check(&["check", "--format", "json"]).exits(1);
    assert_eq!(run.obligation("my_calculus::pure_is_silent")["status"], "refuted");
}

#[test]
fn git_ignores_what_building_a_scaffold_leaves() {
    let project = Project::empty();
    project.run(&["init"]).exits(0);
    project.run(&["gen"]).exits(0);
    let build = "git init -q . && git add -A && (cd proofs/coq/* && coq_makefile -f _CoqProject \
                 -o Makefile && make Prelude.vo && test -f Prelude.vo) >&2 && git ls-files -o --exclude-standard";
    let mut shell = std::process::Command::new("bash");
    assert_eq!(
        Run::of(shell.args(["-c", build]).current_dir(project.path(""))).exits(0).stdout,
        ""
    );
}

#[test]
fn init_overwrites_nothing() {
    let project = Project::empty();
    project.write("paper/.gitignore", "*.vo\n*.pdf");
    project.run(&["init", "paper"]).exits(0);
    assert!(project.read("paper/.gitignore").starts_with("*.vo\n*.pdf\n.obligato/\n*.vok\n"));

    project.write("paper/paper.rs", "mine");
    assert!(project.run(&["init", "paper"]).exits(2).stderr.contains("exists already"));
    assert_eq!(project.read("paper/paper.rs"), "mine");
}

#[test]
fn any_folder_gives_a_name() {
    for (folder, file) in
        [("2024", "2024/effects.rs"), ("λ", "λ/effects.rs"), ("match", "match/match.rs")]
    {
        let project = Project::empty();
        project.run(&["init", folder]).exits(0);
        project.run(&["check", file, "--only", "*printing_shows"]).exits(0);
    }
}

#[test]
fn bash_completes_a_command() {
    let project = Project::empty();
    project.write("completions", project.run(&["completions", "bash"]).exits(0).stdout);
    let script = "source completions; COMP_WORDS=(obligato exp); COMP_CWORD=1; _obligato obligato exp obligato; echo ${COMPREPLY[@]}";
    let run = Run::of(
        std::process::Command::new("bash").args(["-c", script]).current_dir(project.path("")),
    );
    assert_eq!(run.stdout, "explore\n");
}
