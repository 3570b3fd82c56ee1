//! Runs a proof assistant in a scratch folder.

use crate::error::{Error, Result};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;
use wait_timeout::ChildExt;

/// Stands behind proofs that do not end. No verdict should come near it.
const CLOCK: Duration = Duration::from_secs(600);

/// A temporary folder, removed when dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("obligato").tempdir();
        Ok(Self(folder.map_err(|cause| temporary("folder", cause))?))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Adds or replaces a file.
    pub fn write(&self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = self.path().join(path);
        fs::create_dir_all(path.parent().unwrap_or(self.path()))
            .and_then(|()| fs::write(&path, bytes))
            .map_err(|cause| Error::io("write", &path, cause))
    }
}

/// A program found on the PATH.
#[derive(Clone)]
pub struct Executable(PathBuf);

/// What a prover printed, and how it ended.
pub struct Answer {
    /// It exited with 0.
    pub succeeded: bool,
    /// The clock stopped it.
    pub timed_out: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Executable {
    /// The first on the PATH with any of these names; in one folder, the earlier name wins. `cure`
    /// ends the error if there is none, as in "install it".
    pub fn find(names: &[&str], cure: &str) -> Result<Self> {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let found = std::env::split_paths(&folders).find_map(|folder| Self::within(&folder, names));
        found.ok_or_else(|| {
            let mut names = names.iter().rev();
            let last = names.next().unwrap_or(&"");
            let others: String = names.map(|name| format!(", nor is `{name}`")).collect();
            Error::message(format!("`{last}` is not on the PATH{others}: {cure}"))
        })
    }

    fn within(folder: &Path, names: &[&str]) -> Option<Self> {
        let path = |name| std::path::absolute(folder.join(format!("{name}{EXE_SUFFIX}"))).ok();
        names.iter().filter_map(path).find(|path| is_executable(path)).map(Self)
    }

    /// The program of this name in the same folder or, failing that, on the PATH.
    pub fn companion(&self, name: &str) -> Option<Self> {
        Self::within(self.0.parent()?, &[name]).or_else(|| Self::find(&[name], "").ok())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Runs it in `scratch`, with `input` as its standard input.
    pub fn run(&self, scratch: &Scratch, arguments: &[&str], input: &str) -> Result<Answer> {
        let running = self.start(scratch, arguments)?;
        running.send(input.to_owned());
        running.finish()
    }

    /// Starts it in `scratch`, and does not wait.
    pub fn start(&self, scratch: &Scratch, arguments: &[&str]) -> Result<Running> {
        // Files, unlike pipes, cannot fill up and block the prover.
        let file = || tempfile::tempfile().map_err(|cause| temporary("file", cause));
        let (stdout, stderr) = (file()?, file()?);
        let start = || {
            let mut child = Command::new(&self.0)
                .args(arguments)
                .current_dir(scratch.path())
                .stdin(Stdio::piped())
                .stdout(stdout.try_clone()?)
                .stderr(stderr.try_clone()?)
                .spawn()?;
            let (stdin, (input, texts)) = (child.stdin.take(), mpsc::channel::<String>());
            let running =
                Running { path: self.0.clone(), child, input: Some(input), stdout, stderr };
            // A thread of its own, so that a prover that does not read blocks nobody.
            let feed = move |mut stdin: ChildStdin| {
                texts.iter().try_for_each(|it| stdin.write_all(it.as_bytes()))
            };
            thread::Builder::new().spawn(move || stdin.map(feed))?;
            Ok(running)
        };
        start().map_err(|cause: io::Error| Error::io("run", &self.0, cause))
    }
}

/// A program that has been started. It is killed if this is dropped.
pub struct Running {
    path: PathBuf,
    child: Child,
    input: Option<mpsc::Sender<String>>,
    stdout: fs::File,
    stderr: fs::File,
}

impl Running {
    /// Adds to its standard input. That it has stopped reading shows in its answer.
    pub fn send(&self, text: String) {
        self.input.iter().for_each(|input| _ = input.send(text.clone()));
    }

    /// Closes its input, and waits for its end.
    pub fn finish(mut self) -> Result<Answer> {
        self.input = None;
        let mut wait = || {
            let status = self.child.wait_timeout(CLOCK)?;
            Ok(Answer {
                succeeded: status.is_some_and(|status| status.success()),
                timed_out: status.is_none(),
                stdout: contents(&self.stdout)?,
                stderr: contents(&self.stderr)?,
            })
        };
        wait().map_err(|cause: io::Error| Error::io("run", &self.path, cause))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Either fails only if the program has ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn contents(mut file: &fs::File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn temporary(what: &str, cause: io::Error) -> Error {
    Error::io(&format!("make a temporary {what} in"), &std::env::temp_dir(), cause)
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.is_file()
}
