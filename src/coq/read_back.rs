//! Compiles a scaffold afresh, with the current statements, and says what it proves.

use super::audit::{Finding, Target};
use super::formula::for_all;
use super::treatment::Treatment;
use super::{Development, FILES, LEMMAS};
use crate::error::{Error, Result};
use crate::scaffold::{Folder, MergedFile, Prover, Scratch};
use crate::verdict::{CaseVerdict, Ledger, Status};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::Path;

const CURE: &str = "install Coq, or leave out `--coq`";

/// How many broken regions are put out of the way, one compilation each, to reach the rest.
const BROKEN_REGIONS: usize = 24;

/// What Coq made of one lemma.
#[derive(Clone, Debug)]
pub enum Reading {
    /// Coq proves the current statement from these assumptions of the calculus and nothing else.
    Proved {
        assumes: Vec<LemmaId>,
    },
    NotProved {
        reason: String,
        cases: Vec<CaseVerdict>,
    },
}

/// Why a file did not compile.
pub(super) struct Failure {
    pub line: Option<usize>,
    pub message: String,
}

/// Coq's errors, by the key of the region that each is in.
type Errors = BTreeMap<String, String>;

/// Checks the proofs under `root/proofs/coq/NAME/` against the current statements. `ledger` is the
/// one that `gen` uses.
pub fn read_back(
    calculus: &Calculus,
    ledger: &Ledger,
    root: &Path,
) -> Result<BTreeMap<LemmaId, Reading>> {
    let coqc = Prover::find("coqc", CURE)?;
    let development = Development::new(calculus, ledger);
    let path = root.join("proofs").join("coq").join(&calculus.info.name);
    let folder = Folder::open(&path)?;
    if !folder.is_generated() {
        return Ok(development.nothing_proved(&format!(
            "`{}` holds no scaffold: run `obligato gen`",
            path.display()
        )));
    }
    let merged = folder.merge(&development.documents(folder.written()))?;
    let scratch = Scratch::of(&merged, "v")?;
    for file in development.files().filter(|file| *file != LEMMAS) {
        if let Some(failure) = development.compile(&coqc, &scratch, file)? {
            return Err(Error::message(format!(
                "Coq rejects generated text at {}",
                failure.at(&path.join(file))
            )));
        }
    }
    let lemmas = merged.files.iter().find(|file| file.path == LEMMAS);
    let lemmas = lemmas.ok_or_else(|| Error::internal("the scaffold has no file of lemmas"))?;
    let mut errors = development.compile_own_files(&coqc, &scratch, &path)?;
    match development.compile_lemmas(&coqc, &scratch, lemmas, &path.join(LEMMAS), &mut errors)? {
        Some(fatal) => {
            Ok(development.nothing_proved(&format!("the scaffold does not compile: {fatal}")))
        }
        None => development.readings(&coqc, &scratch, lemmas, &errors),
    }
}

impl Failure {
    fn at(&self, file: &Path) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}: {}", file.display(), self.message)
    }
}

impl Development<'_> {
    pub(super) fn compile(
        &self,
        coqc: &Prover,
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
        let message = match answer.timed_out {
            true => "Coq did not finish in time".to_owned(),
            false => words.take(80).collect::<Vec<_>>().join(" "),
        };
        Ok(Some(Failure { line, message }))
    }

    /// Compiles the user's own files that the scaffold requires. One that fails is an error of
    /// the region that imports it.
    fn compile_own_files(&self, coqc: &Prover, scratch: &Scratch, folder: &Path) -> Result<Errors> {
        let mut errors = Errors::new();
        let Ok(coqdep) = Prover::find("coqdep", CURE) else { return Ok(errors) };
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
    fn compile_lemmas(
        &self,
        coqc: &Prover,
        scratch: &Scratch,
        file: &MergedFile,
        path: &Path,
        errors: &mut Errors,
    ) -> Result<Option<String>> {
        let mut lines: Vec<&[u8]> = file.bytes.split_inclusive(|byte| *byte == b'\n').collect();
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

    fn claimed(&self) -> impl Iterator<Item = LemmaId> {
        self.treated(Treatment::Decided).chain(self.treated(Treatment::Skeleton))
    }

    fn nothing_proved(&self, reason: &str) -> BTreeMap<LemmaId, Reading> {
        self.claimed()
            .map(|id| (id, Reading::NotProved { reason: reason.to_owned(), cases: Vec::new() }))
            .collect()
    }

    fn readings(
        &self,
        coqc: &Prover,
        scratch: &Scratch,
        file: &MergedFile,
        errors: &Errors,
    ) -> Result<BTreeMap<LemmaId, Reading>> {
        let unwritten = file
            .regions
            .iter()
            .filter(|it| !it.is_written && it.text.trim_end().ends_with("Admitted."));
        let mut faults: Errors =
            unwritten.map(|it| (it.key.clone(), "no proof is written".to_owned())).collect();
        faults.extend(errors.clone());
        let keys = |id: LemmaId| self.cases(id).iter().map(move |case| self.key(id, case));
        let hopeful: Vec<LemmaId> =
            self.claimed().filter(|id| keys(*id).all(|key| !faults.contains_key(&key))).collect();
        let lemma = |id: &LemmaId| {
            let file = self.treatment(*id).file().trim_end_matches(".v");
            Target {
                name: format!("{file}.{}", self.names.lemma(*id)),
                statement: self.statement(*id).text,
            }
        };
        let findings = self.audit(coqc, scratch, hopeful.iter().map(lemma).collect())?;
        let findings: BTreeMap<LemmaId, Finding> = hopeful.into_iter().zip(findings).collect();

        // Only to say where a lemma falls short.
        let (mut doubtful, mut targets) = (Vec::new(), Vec::new());
        let is_unproved = |id: &LemmaId| !matches!(findings.get(id), Some(Finding::Sound(_)));
        for id in
            self.treated(Treatment::Skeleton).filter(is_unproved).filter(|id| self.is_split(*id))
        {
            for (index, key) in keys(id).enumerate().filter(|(_, key)| !faults.contains_key(key)) {
                let (binders, goal) = self.case_statement(&self.cases(id)[index]);
                targets.push(Target {
                    name: format!("Lemmas.{}", self.names.case(id, index)),
                    statement: for_all(&binders, goal).text,
                });
                doubtful.push(key);
            }
        }
        let cases = doubtful.into_iter().zip(self.audit(coqc, scratch, targets)?);
        faults.extend(cases.filter_map(|(key, finding)| Some((key, finding.fault()?))));

        let reading = |id: LemmaId| match findings.get(&id) {
            Some(Finding::Sound(assumes)) => Reading::Proved { assumes: assumes.clone() },
            finding => self.shortfall(id, finding.and_then(Finding::fault), &faults, errors),
        };
        Ok(self.claimed().map(|id| (id, reading(id))).collect())
    }

    fn shortfall(
        &self,
        id: LemmaId,
        fault: Option<String>,
        faults: &Errors,
        errors: &Errors,
    ) -> Reading {
        let verdict = |case| {
            let reason = faults.get(&self.key(id, case)).cloned();
            let status = if reason.is_some() { Status::Open } else { Status::Proved };
            CaseVerdict { name: case.name.clone(), status, reason }
        };
        let mut cases: Vec<CaseVerdict> = self.cases(id).iter().map(verdict).collect();
        let open: Vec<&CaseVerdict> = cases.iter().filter(|it| it.reason.is_some()).collect();
        let mut reason = match &open[..] {
            [] => fault.unwrap_or_default(),
            [only] if !self.is_split(id) => only.reason.clone().unwrap_or_default(),
            _ => {
                let names: Vec<String> = open.iter().map(|it| format!("`{}`", it.name)).collect();
                format!("{} of {} cases open: {}", open.len(), cases.len(), names.join(", "))
            }
        };
        let own = |key: &str| {
            is_free(key)
                || key.split_once('/').is_some_and(|(it, _)| it == self.calculus.lemma_path(id))
        };
        if let Some((key, error)) =
            errors.iter().filter(|(key, _)| own(key)).min_by_key(|(key, _)| !is_free(key))
        {
            reason += &format!("; in `{key}`, {error}");
        }
        if !self.is_split(id) {
            cases.clear();
        }
        Reading::NotProved { reason, cases }
    }
}

impl Finding {
    fn fault(&self) -> Option<String> {
        match self {
            Finding::Sound(_) => None,
            Finding::Mismatch => {
                Some("what Coq proves under this name is another statement".to_owned())
            }
            Finding::Unread(message) => Some(format!("Coq could not confirm it: {message}")),
            Finding::RestsOn(names) => {
                let name = |it: &String| match it.ends_with("proof_admitted") {
                    true => "an `attempt` that failed".to_owned(),
                    false => format!("`{}`", it.strip_prefix("Lemmas.").unwrap_or(it)),
                };
                Some(format!(
                    "it rests on {}",
                    names.iter().map(name).collect::<Vec<_>>().join(", ")
                ))
            }
        }
    }
}

/// Whether a region is for imports or helpers, and so under no statement.
fn is_free(key: &str) -> bool {
    key.ends_with(".helpers") || matches!(key, "file.imports" | "file.end")
}

fn is_unfinished(key: &str, text: &str) -> bool {
    !is_free(key) && !["Qed", "Defined", "Admitted"].iter().any(|end| text.contains(end))
}
