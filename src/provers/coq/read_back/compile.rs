//! Compiles a scaffold afresh, with what is broken in it put out of the way.

use super::checks;
use crate::error::{Error, Result};
use crate::provers::coq::{Development, FILES, LEMMAS};
use crate::provers::process::{Executable, Scratch};
use crate::provers::scaffold::{Merged, MergedFile};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub const CURE: &str = "install Coq, or leave out `--coq`";

/// How many broken regions are put out of the way, one compilation each, to reach the rest.
const BROKEN_REGIONS: usize = 24;

/// Why a file did not compile.
pub struct Failure {
    pub line: Option<usize>,
    pub message: String,
}

/// Coq's errors, by the key of the region that each is in.
pub(super) type Errors = BTreeMap<String, String>;

/// The merged files and the user's own. Compiled files stay behind, so nothing stale can be loaded.
pub(super) fn scratch_copy(merged: &Merged) -> Result<Scratch> {
    let scratch = Scratch::new()?;
    let entries = ignore::WalkBuilder::new(&merged.folder).standard_filters(false).build();
    for path in entries.flatten().map(ignore::DirEntry::into_path) {
        if let Ok(relative) = path.strip_prefix(&merged.folder)
            && path.extension().is_some_and(|it| it == "v")
            && path.is_file()
        {
            let bytes = fs::read(&path).map_err(|cause| Error::io("read", &path, cause))?;
            scratch.write(relative, checks::kept_on(&bytes))?;
        }
    }
    for file in &merged.files {
        match file.regions.is_empty() {
            true => scratch.write(&file.path, &file.bytes)?,
            false => scratch.write(&file.path, checks::kept_on(&file.bytes))?,
        }
    }
    Ok(scratch)
}

impl Failure {
    pub fn at(&self, file: &Path) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}: {}", file.display(), self.message)
    }
}

impl Development<'_> {
    pub fn compile(
        &self,
        coqc: &Executable,
        scratch: &Scratch,
        file: &str,
    ) -> Result<Option<Failure>> {
        let answer = coqc.run(
            scratch,
            &["-q", "-noglob", "-w", "none", "-Q", ".", &self.names.library, file],
            "",
        )?;
        if answer.succeeded {
            return Ok(None);
        }
        let output = answer.stderr;
        let (before, error) =
            output.rsplit_once("\nError:").or(output.split_once("Error:")).unwrap_or(("", &output));
        let line = before
            .rsplit_once(", line ")
            .and_then(|(_, rest)| rest.split(',').next()?.parse().ok());
        // The context that Coq prints before a type error is long, and one step away in an editor.
        let lines: Vec<&str> = error.trim().lines().collect();
        let start =
            lines.iter().position(|it| it.starts_with("The term") || it.starts_with("Unable to"));
        let words = lines[start.unwrap_or(0)..].iter().flat_map(|it| it.split_whitespace());
        let source = fs::read(scratch.path().join(file)).unwrap_or_default();
        let message = match line {
            _ if answer.timed_out => "Coq did not finish in time".to_owned(),
            Some(line) if checks::is_refused(&source, line) => checks::REFUSAL.to_owned(),
            _ => words.take(80).collect::<Vec<_>>().join(" "),
        };
        Ok(Some(Failure { line, message }))
    }

    /// Compiles the user's own files that the scaffold requires. One that fails is an error of
    /// the region that imports it.
    pub fn compile_own_files(
        &self,
        coqc: &Executable,
        scratch: &Scratch,
        folder: &Path,
    ) -> Result<Errors> {
        let mut errors = Errors::new();
        let Ok(coqdep) = Executable::find(&["coqdep"], CURE) else { return Ok(errors) };
        let order =
            coqdep.run(scratch, &["-Q", ".", &self.names.library, "-sort", LEMMAS], "")?.stdout;
        for file in order.split_whitespace().map(|it| it.trim_start_matches("./")) {
            if !FILES.contains(&file)
                && scratch.path().join(file).starts_with(scratch.path())
                && let Some(failure) = self.compile(coqc, scratch, file)?
            {
                errors.entry("file.imports".to_owned()).or_insert(failure.at(&folder.join(file)));
            }
        }
        Ok(errors)
    }

    /// Compiles the file with each region that breaks it left open. Gives the error that cannot be
    /// got round so, if any.
    pub fn compile_lemmas(
        &self,
        coqc: &Executable,
        scratch: &Scratch,
        file: &MergedFile,
        path: &Path,
        errors: &mut Errors,
    ) -> Result<Option<String>> {
        let bytes = checks::kept_on(&file.bytes);
        let mut lines: Vec<&[u8]> = bytes.split_inclusive(|byte| *byte == b'\n').collect();
        let mut suspects: Vec<_> = file
            .regions
            .iter()
            .filter(|it| !it.text.trim().is_empty() || !is_free(&it.key))
            .collect();
        let mut broken = 0;
        while let Some(failure) = self.compile(coqc, scratch, LEMMAS)? {
            // An unfinished proof or a stray definition shows only in some text below it.
            let line = failure.line.unwrap_or(usize::MAX);
            let unfinished = suspects
                .iter()
                .position(|it| it.lines.end <= line && is_unfinished(&it.key, &it.text));
            let within = || suspects.iter().position(|it| it.lines.contains(&line));
            let above = || {
                suspects.iter().rposition(|it| {
                    (it.is_written || it.lines.is_empty()) && it.lines.start <= line
                })
            };
            let (Some(index), true) =
                (unfinished.or_else(within).or_else(above), broken < BROKEN_REGIONS)
            else {
                return Ok(Some(errors.values().next().cloned().unwrap_or(failure.at(path))));
            };
            let region = suspects.remove(index);
            errors.entry(region.key.clone()).or_insert(failure.at(path));
            lines[region.lines.start - 1..region.lines.end - 1].fill(b"\n");
            if !is_free(&region.key) {
                // In place of the end marker, so that no line moves.
                lines[region.lines.end - 1] = b"Admitted.\n";
            }
            scratch.write(LEMMAS, lines.concat())?;
            broken += 1;
        }
        Ok(None)
    }
}

/// Whether a region is for imports or helpers, and so under no statement.
pub(super) fn is_free(key: &str) -> bool {
    key.ends_with(".helpers") || matches!(key, "file.imports" | "file.end")
}

fn is_unfinished(key: &str, text: &str) -> bool {
    !is_free(key) && !["Qed", "Defined", "Admitted"].iter().any(|end| text.contains(end))
}
