//! Times the optimised `obligato` binary, and its peers, as whole processes.
#![allow(dead_code, clippy::unwrap_used, clippy::panic, reason = "each benchmark uses a part")]

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// A path in the checkout.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Copies the files under a folder, less those that git ignores.
pub fn copy(from: &Path, to: &Path) {
    for entry in ignore::Walk::new(from).flatten().filter(|it| it.path().is_file()) {
        let target = to.join(entry.path().strip_prefix(from).unwrap());
        std::fs::create_dir_all(target.parent().unwrap()).unwrap();
        std::fs::copy(entry.path(), target).unwrap();
    }
}

/// The binary named by `OBLIGATO`, or else the one that Cargo has built, to be run in `folder`.
pub fn obligato(folder: &Path, args: &[&str]) -> Command {
    let built = || env!("CARGO_BIN_EXE_obligato").into();
    let binary = std::path::absolute(std::env::var_os("OBLIGATO").unwrap_or_else(built)).unwrap();
    let mut command = Command::new(binary);
    command.args(args).current_dir(folder).env("NO_COLOR", "1");
    command
}

/// A program to compare with. `None`, after saying so, if it is not on the PATH.
pub fn peer(program: &str, debian_package: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&folders).map(|it| it.join(program)).find(|it| it.is_file());
    if found.is_none() {
        println!("skipped the comparison: `{program}` is missing (Debian: {debian_package})");
    }
    found
}

/// One run of a process.
pub struct Measurement {
    /// Seconds on the clock.
    pub wall: f64,
    /// Seconds on all cores together.
    pub cpu: f64,
    /// The most bytes that it held in memory.
    pub peak: u64,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `command`, which must exit with one of `codes`.
pub fn measure(command: &mut Command, codes: &[i32]) -> Measurement {
    let [mut stdout, mut stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    command.stdin(Stdio::null());
    command.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let start = Instant::now();
    let ended = command.spawn().and_then(|mut child| child.wait4());
    let wall = start.elapsed().as_secs_f64();
    let ended = ended.unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    let [stdout, stderr] = [&mut stdout, &mut stderr].map(|file| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    let as_expected = ended.status.code().is_some_and(|code| codes.contains(&code));
    assert!(as_expected, "{command:?} ended with {}:\n{stdout}\n{stderr}", ended.status);
    let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Measurement { wall, cpu, peak: ended.rusage.maxrss, stdout, stderr }
}

/// The run with the median time on the clock.
pub fn median(runs: usize, run: impl FnMut() -> Measurement) -> Measurement {
    let mut all: Vec<_> = std::iter::repeat_with(run).take(runs).collect();
    all.sort_by(|left, right| left.wall.total_cmp(&right.wall));
    all.swap_remove(runs / 2)
}

/// Prints the head of a Markdown table.
pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// Prints a row of a Markdown table.
pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// A time in the unit that suits it.
pub fn seconds(time: f64) -> String {
    if time < 1.0 { format!("{:.1} ms", time * 1e3) } else { format!("{time:.2} s") }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}
