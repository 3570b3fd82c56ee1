//! Runs a proof assistant in a scratch folder.

use crate::error::{Error, Result};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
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
            let missing = match names {
                [name] => format!("`{name}` is not"),
                _ => format!("neither `{}` is", names.join("` nor `")),
            };
            Error::message(format!("{missing} on the PATH: {cure}"))
        })
    }

    fn within(folder: &Path, names: &[&str]) -> Option<Self> {
        let path = |name| std::path::absolute(folder.join(format!("{name}{EXE_SUFFIX}"))).ok();
        names.iter().filter_map(path).find(|path| is_executable(path)).map(Self)
    }

    /// Runs it in `scratch`, with `input` as its standard input.
    pub fn run(&self, scratch: &Scratch, arguments: &[&str], input: &str) -> Result<Answer> {
        // Files, unlike pipes, cannot fill up and block the prover.
        let file = || tempfile::tempfile().map_err(|cause| temporary("file", cause));
        let (mut stdin, stdout, stderr) = (file()?, file()?, file()?);
        let run = || {
            stdin.write_all(input.as_bytes())?;
            stdin.rewind()?;
            let mut child = Command::new(&self.0)
                .args(arguments)
                .current_dir(scratch.path())
                .stdin(stdin)
                .stdout(stdout.try_clone()?)
                .stderr(stderr.try_clone()?)
                .spawn()?;
            let status = child.wait_timeout(CLOCK)?;
            if status.is_none() {
                child.kill()?;
                child.wait()?;
            }
            Ok(Answer {
                succeeded: status.is_some_and(|status| status.success()),
                timed_out: status.is_none(),
                stdout: read_back(stdout)?,
                stderr: read_back(stderr)?,
            })
        };
        run().map_err(|cause: std::io::Error| Error::io("run", &self.0, cause))
    }
}

fn read_back(mut file: fs::File) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn temporary(what: &str, cause: std::io::Error) -> Error {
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
