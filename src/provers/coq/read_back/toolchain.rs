//! Coq's programs, under their names before and since Rocq 9.

use crate::error::{Error, Result};
use crate::provers::process::{Answer, Executable, Running, Scratch};
use crate::provers::store::{Key, Stamp};
use std::env;

/// Messages from a Coq that finds no standard library, in its various versions.
const NO_LIBRARY: [&str; 5] = [
    "Cannot find a physical path bound to logical path",
    "Unable to locate library",
    "Cannot find library",
    "annot guess a path for",
    "does not seem to be a valid path",
];
/// A message is cut after this many words.
const LONGEST_MESSAGE: usize = 80;

pub fn find() -> Result<Executable> {
    Executable::find(&["rocq", "coqc"], "install Rocq or Coq, or leave out `--coq`")
}

/// Coq, at work on one library in a scratch folder.
pub struct Toolchain<'a> {
    pub program: &'a Executable,
    pub scratch: &'a Scratch,
    pub library: &'a str,
}

/// Why a file did not compile.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// The line, from 1, and the byte within it.
    pub place: Option<(usize, usize)>,
    pub message: String,
    pub timed_out: bool,
}

/// What Coq printed for a file that compiled, or why it did not.
pub type Compiled = std::result::Result<String, Failure>;

/// Tells this installation, with the settings that say where its libraries are, from any other.
pub fn identity(program: &Executable) -> Key {
    let is_setting = |name: &str| {
        ["COQ", "ROCQ", "OCAMLPATH", "OCAMLFIND", "XDG_DATA"].iter().any(|it| name.starts_with(it))
    };
    let mut settings: Vec<_> =
        env::vars_os().filter(|it| is_setting(&it.0.to_string_lossy())).collect();
    settings.sort();
    Key::default().and(format!("{:?} {settings:?}", Stamp::of(program.path())))
}

impl Toolchain<'_> {
    pub fn compile(&self, file: &str) -> Result<Compiled> {
        let arguments = self.arguments("compile", &["-q", "-noglob", "-w", "none", file]);
        let answer = self.program.run(self.scratch, &arguments, "")?;
        Ok(if answer.succeeded { Ok(answer.stdout) } else { Err(Failure::of(&answer)) })
    }

    /// `file` and the files that it requires, each after those that it needs.
    pub fn requirements(&self, file: &str) -> Result<Vec<String>> {
        let coqdep = self.tool("coqdep").ok_or_else(|| {
            Error::message("`coqdep` is not on the PATH: it is needed for your own `.v` files")
        })?;
        let order = coqdep.run(self.scratch, &self.arguments("dep", &["-sort", file]), "")?.stdout;
        Ok(order.split_whitespace().map(|it| it.trim_start_matches("./").to_owned()).collect())
    }

    /// A toplevel, which reads commands from its input and goes on after an error.
    pub fn toplevel(&self) -> Option<Running> {
        let arguments = self.arguments("repl", &["-q", "-w", "none"]);
        self.tool("coqtop")?.start(self.scratch, &arguments).ok()
    }

    fn is_rocq(&self) -> bool {
        self.program.path().file_stem().is_some_and(|it| it == "rocq")
    }

    /// Rocq has one program, where Coq has one for each job.
    fn tool(&self, name: &str) -> Option<Executable> {
        if self.is_rocq() { Some(self.program.clone()) } else { self.program.companion(name) }
    }

    fn arguments<'s>(&'s self, subcommand: &'s str, rest: &[&'s str]) -> Vec<&'s str> {
        let subcommand = self.is_rocq().then_some(subcommand);
        subcommand
            .into_iter()
            .chain(["-Q", ".", self.library])
            .chain(rest.iter().copied())
            .collect()
    }
}

impl Failure {
    fn of(answer: &Answer) -> Failure {
        if answer.timed_out {
            let message = "Coq did not finish in time".to_owned();
            return Failure { place: None, message, timed_out: true };
        }
        let output = &answer.stderr;
        let (before, error) =
            output.rsplit_once("\nError:").or(output.split_once("Error:")).unwrap_or(("", output));
        let place = before.rsplit_once(", line ").and_then(|(_, rest)| {
            let mut numbers = rest.split(|it: char| !it.is_ascii_digit()).flat_map(str::parse);
            Some((numbers.next()?, numbers.next().unwrap_or(0)))
        });
        // The context that Coq prints before a type error is long, and one step away in an editor.
        let lines: Vec<&str> = error.trim().lines().collect();
        let start =
            lines.iter().position(|it| it.starts_with("The term") || it.starts_with("Unable to"));
        let words = lines[start.unwrap_or(0)..].iter().flat_map(|it| it.split_whitespace());
        let message = match Vec::from_iter(words.take(LONGEST_MESSAGE)).join(" ") {
            silence if silence.is_empty() => "Coq stopped with no message".to_owned(),
            message => message,
        };
        Failure { place, message, timed_out: false }
    }

    pub fn line(&self) -> Option<usize> {
        self.place.map(|(line, _)| line)
    }

    /// In generated text, which requires nothing else, this means that the standard library is missing.
    pub fn is_missing_library(&self) -> bool {
        NO_LIBRARY.iter().any(|it| self.message.contains(it))
    }
}
