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
    let (_, last_step) = workflow.rsplit_once("run: obligato ").unwrap();
    check(&last_step.split_whitespace().collect::<Vec<_>>()).exits(0);

    let path = "My Calculus/my_calculus.rs";
    project.write(path, project.read(path).replace("Print(n)) -> Prints", "Print(n)) -> Pure"));
    let run = check(&["check", "--format", "json"]).exits(1);
    assert_eq!(run.obligation("my_calculus::pure_is_silent")["status"], "refuted");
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
