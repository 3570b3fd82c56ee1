//! Says what a scaffold proves of the current statements.

mod audit;
mod checks;
mod compile;

use crate::error::{Error, Result};
use crate::provers::coq::printer::formula::for_all;
use crate::provers::coq::proofs::treatment::Treatment;
use crate::provers::coq::{Development, LEMMAS};
use crate::provers::interface::Job;
use crate::provers::process::{Executable, Scratch};
use crate::provers::reading::{Reading, Report};
use crate::provers::scaffold::MergedFile;
use crate::verdict::{CaseVerdict, Status};
use audit::{Finding, Target};
use compile::{CURE, Errors, is_free};
use obligato_core::ir::LemmaId;
use std::collections::BTreeMap;

pub fn find() -> Result<Executable> {
    Executable::find(&["coqc"], CURE)
}

pub fn read_back(coqc: &Executable, job: &Job) -> Result<Report> {
    Ok(Report { readings: readings(coqc, job)?, rejections: Vec::new() })
}

fn readings(coqc: &Executable, job: &Job) -> Result<BTreeMap<LemmaId, Reading>> {
    let development = Development::new(job.calculus, job.ledger);
    let (folder, path) = (job.folder, job.folder.path());
    let merged = folder.merge(&development.documents(folder.written()))?;
    let scratch = compile::scratch_copy(&merged)?;
    for file in development.files().filter(|file| *file != LEMMAS) {
        if let Some(failure) = development.compile(coqc, &scratch, file)? {
            return Err(Error::message(format!(
                "Coq rejects generated text at {}",
                failure.at(&path.join(file))
            )));
        }
    }
    let lemmas = merged.files.iter().find(|file| file.path == LEMMAS);
    let lemmas = lemmas.ok_or_else(|| Error::internal("the scaffold has no file of lemmas"))?;
    let mut errors = development.compile_own_files(coqc, &scratch, path)?;
    match development.compile_lemmas(coqc, &scratch, lemmas, &path.join(LEMMAS), &mut errors)? {
        Some(fatal) => {
            Ok(development.nothing_proved(&format!("the scaffold does not compile: {fatal}")))
        }
        None => development.readings(coqc, &scratch, lemmas, &errors),
    }
}

impl Development<'_> {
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
        coqc: &Executable,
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
