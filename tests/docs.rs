//! The manual's examples: each calculus in it passes, each command prints what it shows, and each
//! link leads somewhere.
//!
//! A `rust` block is a file and a `rust,items` block is the items of one. A `console` block runs
//! beside the page's files and copies of `examples/` and `benches/`; a line `…` in it skips any lines.

mod common;

use common::{Project, Run, calculus, repository};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::path::PathBuf;
use std::process::Command;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(repository("docs")).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = docs.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "md"));
    paths.push(repository("README.md"));
    paths
        .into_iter()
        .filter_map(|path| Some((path.clone(), std::fs::read_to_string(path).ok()?)))
        .collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    let mut inside = false;
    for event in Parser::new(page) {
        match (event, found.last_mut()) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))), _) => {
                found.push((language.to_string(), String::new()));
                inside = true;
            }
            (Event::Text(text), Some((_, block))) if inside => block.push_str(&text),
            _ => inside = false,
        }
    }
    found
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        ([skip, rest @ ..], _) if skip.trim() == "…" => {
            (0..=printed.len()).any(|count| matches(rest, &printed[count..]))
        }
        ([line, rest @ ..], [same, more @ ..]) => {
            line.trim_end() == same.trim_end() && matches(rest, more)
        }
        _ => false,
    }
}

/// What a command line prints on both streams.
fn printed(project: &Project, command: &str) -> String {
    let script = format!("obligato() {{ \"$OBLIGATO\" \"$@\"; }}; {{ {command}\n}} 2>&1");
    let mut shell = Command::new("bash");
    shell.args(["-c", &script]).current_dir(project.path(""));
    Run::of(shell.env("OBLIGATO", env!("CARGO_BIN_EXE_obligato")).env("NO_COLOR", "1")).stdout
}

#[test]
fn examples_do_what_the_manual_shows() {
    let (mut tried, mut faults) = (0, Vec::new());
    for (path, page) in pages() {
        let project = Project::empty();
        let folders = ["examples", "benches"].map(repository);
        Run::of(Command::new("cp").arg("-R").args(folders).arg(project.path(""))).exits(0);
        for (language, text) in blocks(&page) {
            let source = match language.as_str() {
                "rust,items" => calculus("example", &text),
                "rust" if text.contains("calculus!") => text,
                "console" => {
                    for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                        let output = printed(&project, command);
                        let mut lines: Vec<&str> = output.trim_end().lines().collect();
                        // The page's calculi were checked above, which a reader has not done.
                        lines.retain(|line| !line.ends_with("from the cache"));
                        tried += 1;
                        if !matches(&shown.trim_end().lines().collect::<Vec<_>>(), &lines) {
                            faults
                                .push(format!("{}: `{command}` printed\n{output}", path.display()));
                        }
                    }
                    continue;
                }
                _ => continue,
            };
            let declared = source
                .lines()
                .find_map(|line| line.trim().strip_prefix("name ")?.strip_suffix(';'));
            let file = format!("{}.rs", declared.unwrap_or("example"));
            project.write(&file, &source);
            let run = project.run(&["check", &file]);
            tried += 1;
            if run.code != 0 {
                faults.push(format!("{}:\n{source}\n{}{}", path.display(), run.stdout, run.stderr));
            }
        }
    }
    assert!(tried > 0 && faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn links_lead_to_files() {
    let mut followed = 0;
    for (path, page) in pages() {
        for event in Parser::new(&page) {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
                && let Some(file) = dest_url.split('#').next()
                && !file.is_empty()
                && !file.contains("://")
            {
                assert!(path.with_file_name(file).exists(), "{}: no {file}", path.display());
                followed += 1;
            }
        }
    }
    assert!(followed > 0);
}
