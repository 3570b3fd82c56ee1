//! Finds and runs one version of Coq.

use crate::common::{Project, Run};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone)]
pub struct Version {
    pub number: &'static str,
    pub is_installed: bool,
    /// A PATH with its programs first.
    pub path: OsString,
}

impl Version {
    pub fn all() -> [Version; 3] {
        ["8.16", "8.20", "9"].map(|number| {
            let usual = env::var_os("PATH").unwrap_or_default();
            let own = installations().join(format!("coq-{number}/bin"));
            let path = env::join_paths([own].into_iter().chain(env::split_paths(&usual))).unwrap();
            let version = Version { number, is_installed: false, path };
            let answer = version.command("coqc", "compile").arg("--version").output();
            let said = answer.map(|it| String::from_utf8_lossy(&it.stdout).into_owned());
            let is_installed = said.is_ok_and(|it| it.contains(&format!("version {number}.")));
            Version { is_installed, ..version }
        })
    }

    /// Builds a development as its user would. There must be no warning and no failed attempt.
    #[track_caller]
    pub fn make(&self, folder: &Path) {
        let mut makefile = self.command("coq_makefile", "makefile");
        makefile.args(["-f", "_CoqProject", "-o", "Makefile"]);
        let mut make = Command::new("make");
        make.env("PATH", &self.path).env_remove("MAKEFLAGS");
        for command in [&mut makefile, &mut make] {
            let run = Run::of(command.current_dir(folder)).exits(0);
            assert!(run.stderr.is_empty(), "{}", run.stderr);
            assert!(!run.stdout.contains("Left open"), "{}", run.stdout);
        }
        assert!(folder.join("Lemmas.vo").is_file());
    }

    /// What Coq prints for a file that it must accept with no warning.
    #[track_caller]
    pub fn compile(&self, text: &str) -> String {
        let project = Project::empty();
        project.write("Test.v", text);
        let mut command = self.command("coqc", "compile");
        let run = Run::of(command.args(["-noglob", "Test.v"]).current_dir(project.path("")));
        let line = run.stderr.split("line ").nth(1).and_then(|it| it.split(',').next());
        let line = line.and_then(|it| text.lines().nth(it.parse::<usize>().ok()? - 1));
        assert!(run.code == 0 && run.stderr.is_empty(), "{}\n{}", line.unwrap_or(""), run.stderr);
        run.stdout
    }

    fn command(&self, program: &str, of_rocq: &str) -> Command {
        let is_rocq = self.number == "9";
        let mut command = Command::new(if is_rocq { "rocq" } else { program });
        command.args(is_rocq.then_some(of_rocq)).env("PATH", &self.path);
        command
    }
}

/// Where `scripts/coq-version` installs.
fn installations() -> PathBuf {
    let folder = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let cache = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")));
    folder("OBLIGATO_COQ_VERSIONS").unwrap_or_else(|| cache.unwrap_or_default().join("obligato"))
}
