//! Runs the `obligato` binary in a scratch folder.
#![allow(dead_code, clippy::unwrap_used, clippy::panic, reason = "each test binary uses a part")]

use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the checkout.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn has_twelf() -> bool {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).any(|it| it.join("twelf-server").is_file())
}

/// The text of a file that holds one calculus with these items.
pub fn calculus(name: &str, items: &str) -> String {
    format!("obligato::calculus! {{\n    name {name};\n{items}\n}}\n")
}

/// What a command did.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output =
            command.output().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON:\n{}\n{}", self.stdout, self.stderr))
    }

    /// The entry with this id in the output of `check --format json`.
    #[track_caller]
    pub fn obligation(&self, id: &str) -> serde_json::Value {
        let report = self.json();
        let found =
            report["obligations"].as_array().unwrap().iter().find(|entry| entry["id"] == id);
        found.unwrap_or_else(|| panic!("no obligation {id} in\n{}", self.stdout)).clone()
    }
}

/// A scratch folder, removed when dropped.
pub struct Project(tempfile::TempDir);

impl Project {
    pub fn empty() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    /// With `NAME.rs`, a calculus with these items.
    pub fn with(name: &str, items: &str) -> Project {
        let project = Project::empty();
        project.write(&format!("{name}.rs"), calculus(name, items));
        project
    }

    /// With a copy of a file of the checkout.
    pub fn copying(path: &str) -> Project {
        let project = Project::empty();
        let source = repository(path);
        project
            .write(source.file_name().unwrap().to_str().unwrap(), std::fs::read(&source).unwrap());
        project
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path))
            .unwrap_or_else(|cause| panic!("cannot read {path}: {cause}"))
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_obligato"));
        command.args(args).current_dir(self.0.path()).env("NO_COLOR", "1");
        // Tests must not write to the summary of the job that runs them, nor to the user's cache.
        command
            .env_remove("GITHUB_STEP_SUMMARY")
            .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut self.command(args))
    }

    /// `check --format json` on the whole folder.
    pub fn check(&self) -> Run {
        self.run(&["check", "--format", "json"])
    }
}
