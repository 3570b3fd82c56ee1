//! Says what a scaffold proves of the current statements.
//!
//! What people wrote is put under the statements as they are now, and compiled in a scratch folder
//! (`build`), so that no compiled file from the project is ever loaded. Text that Coq rejects is
//! reported and put aside (`repair`). A second run of Coq then states each lemma afresh, and asks
//! whether the theorem of that name proves it, and from what (`audit`).
//!
//! The compiled files, and the findings as a whole, are kept in a signed [`Store`].

mod assumptions;
mod audit;
mod build;
mod checks;
mod claims;
mod installed;
mod repair;
mod sentences;
mod toolchain;

pub use toolchain::find;

use super::proofs::statement;
use super::{Development, LEMMAS};
use crate::error::{Error, Result};
use crate::provers::findings::{Claim, Finding, Findings, Reader, Target};
use crate::provers::interface::Job;
use crate::provers::plan::Treatment;
use crate::provers::process::{Executable, Scratch};
use crate::provers::reading::Report;
use crate::provers::scaffold::{Merged, MergedFile};
use crate::provers::store::{Key, Stamp, Store};
use audit::{Audit, Question};
use build::Build;
use obligato_core::ir::LemmaId;
use repair::Source;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use toolchain::Toolchain;

/// What a failed `attempt` prints before the name of its case.
const LEFT_OPEN: &str = "Left open: ";

pub fn read_back(program: &Executable, job: &Job) -> Result<Report> {
    let development = Development::new(job.calculus, job.ledger);
    let merged = job.folder.merge(&development.documents(job.folder.written()))?;
    let (claims, assumed) =
        (claims::claims(&development), development.plan.treated(Treatment::Assumed));
    let assumed: Vec<LemmaId> = assumed.collect();
    let generated: Vec<&MergedFile> = development
        .files()
        .filter_map(|name| merged.files.iter().find(|it| it.path == name))
        .collect();
    let (lemmas, generated) = generated
        .split_last()
        .filter(|(last, _)| last.path == LEMMAS)
        .ok_or_else(|| Error::internal("the scaffold has no file of lemmas"))?;
    let scaffold = Scaffold {
        library: &development.printer.names.library,
        is_abstract: development.printer.is_abstract(),
        assumptions: assumed
            .iter()
            .map(|id| statement::of_lemma(&development.printer, *id).to_string())
            .collect(),
        claims: &claims,
        generated,
        own: own_files(&merged)?,
        lemmas,
    };
    let mut findings = scaffold.findings(program, job)?;
    findings.rejections.iter_mut().for_each(|it| it.file = job.folder.path().join(&it.file));
    let reader = Reader::new(job.calculus, &claims, &assumed, &lemmas.regions, &findings);
    let readings = claims.iter().map(|claim| (claim.lemma, reader.reading(claim))).collect();
    Ok(Report { readings, rejections: findings.rejections })
}

/// The user's own sources, by their paths within the folder.
fn own_files(merged: &Merged) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut files = BTreeMap::new();
    let entries = ignore::WalkBuilder::new(&merged.folder).standard_filters(false).build();
    for path in entries.flatten().map(ignore::DirEntry::into_path) {
        let name =
            path.strip_prefix(&merged.folder).unwrap_or(&path).to_string_lossy().replace('\\', "/");
        if name.ends_with(".v") && path.is_file() && merged.files.iter().all(|it| it.path != name) {
            let bytes = fs::read(&path).map_err(|cause| Error::io("read", &path, cause))?;
            files.insert(name, checks::kept_on(&bytes));
        }
    }
    Ok(files)
}

/// All that the findings depend on, besides Coq itself.
struct Scaffold<'a> {
    library: &'a str,
    is_abstract: bool,
    assumptions: Vec<String>,
    claims: &'a [Claim],
    /// The files with no region, in the order in which they are compiled.
    generated: &'a [&'a MergedFile],
    own: BTreeMap<String, Vec<u8>>,
    lemmas: &'a MergedFile,
}

impl Scaffold<'_> {
    fn findings(&self, program: &Executable, job: &Job) -> Result<Findings> {
        let cache = job.cache.filter(|_| !self.reads_elsewhere());
        let mut store = cache.map(Store::open).unwrap_or_default();
        let identity = toolchain::identity(program).and(self.library);
        let (key, doubts_key) = (self.key(identity), identity.and("doubts"));
        if let Some(findings) = store.get(key).and_then(|it| serde_json::from_slice(it).ok()) {
            return Ok(findings);
        }
        // Only a guess at which theorems rest on something, from the last run.
        let doubts: Option<BTreeSet<String>> =
            store.get(doubts_key).and_then(|it| serde_json::from_slice(it).ok());
        let scratch = Scratch::new()?;
        let coq = Toolchain { program, scratch: &scratch, library: self.library };
        let mut build = Build {
            coq: &coq,
            store: &mut store,
            folder: job.folder.path(),
            key: identity,
            findings: Findings::default(),
            timed_out: false,
        };
        self.check(&mut build, &doubts.unwrap_or_default())?;
        let Build { findings, timed_out, .. } = build;
        let read = |file| fs::read_to_string(scratch.path().join(file)).unwrap_or_default();
        if let Some(path) = cache.filter(|_| !job.read_only && !timed_out && !findings.is_fatal)
            && let Some(stamps) =
                installed::stamps(&read(audit::FOLDERS), &read(audit::LIBRARIES), scratch.path())
        {
            let doubts =
                findings.targets.iter().filter(|(_, it)| **it != Finding::Sound(Vec::new()));
            let doubts: Vec<&String> = doubts.map(|(name, _)| name).collect();
            store.put(doubts_key, serde_json::to_vec(&doubts).unwrap_or_default());
            store.put(key, serde_json::to_vec(&findings).unwrap_or_default());
            // A folder that cannot be written to is checked without a cache.
            let _ = store.save(path, stamps);
        }
        Ok(findings)
    }

    fn key(&self, coq: Key) -> Key {
        let obligato = std::env::current_exe().map(|it| Stamp::of(&it)).ok();
        let start = coq.and(format!("{obligato:?} {} {:?}", self.is_abstract, self.assumptions));
        let files = self.generated.iter().chain([&self.lemmas]).map(|it| (&it.path, &it.bytes));
        let key = files.chain(&self.own).fold(start, |key, (path, bytes)| key.and(path).and(bytes));
        let targets = self.claims.iter().flat_map(Claim::targets);
        targets.fold(key, |key, it| key.and(&it.name).and(&it.statement))
    }

    fn reads_elsewhere(&self) -> bool {
        let written =
            self.lemmas.regions.iter().filter(|it| it.is_written).map(|it| it.text.as_bytes());
        let texts = written.chain(self.own.values().map(Vec::as_slice));
        texts.flat_map(sentences::sentences).any(|it| it.reads_elsewhere())
    }

    /// Compiles everything, and asks about each theorem that may have a proof.
    fn check(&self, build: &mut Build, doubts: &BTreeSet<String>) -> Result<()> {
        let coq = build.coq;
        let lemmas = checks::kept_on(&self.lemmas.bytes);
        coq.scratch.write(LEMMAS, &lemmas)?;
        self.own.iter().try_for_each(|(path, text)| coq.scratch.write(path, text))?;
        for file in self.generated {
            coq.scratch.write(&file.path, &file.bytes)?;
            build.generated(&file.path, &file.bytes)?;
        }
        let generated = self.generated.iter().map(|it| it.path.trim_end_matches(".v")).collect();
        let audit =
            Audit { coq, generated, is_abstract: self.is_abstract, assumptions: &self.assumptions };
        let mut questions = self.questions();
        let prepared = audit.prepare(&questions);
        if !self.own.is_empty() {
            for path in coq.requirements(LEMMAS)? {
                self.own.get(&path).map_or(Ok(()), |text| build.own(&path, text))?;
            }
        }
        let printed = build.repaired(LEMMAS, Source::scaffold(&lemmas, &self.lemmas.regions))?;
        let findings = &mut build.findings;
        let Some(printed) = printed else {
            findings.is_fatal = true;
            return Ok(());
        };
        let left_open = printed.lines().filter_map(|line| line.strip_prefix(LEFT_OPEN));
        findings.failed_attempts =
            left_open.map(|name| name.trim().trim_matches('"').to_owned()).collect();
        // What is known to be open would only spoil its group.
        let broken: BTreeSet<&String> =
            findings.rejections.iter().flat_map(|it| &it.region).collect();
        let is_open = |it: &Target| {
            findings.failed_attempts.contains(&it.name)
                || it.region.as_ref().is_some_and(|key| broken.contains(key))
        };
        let is_doubtful = |it: &Question| {
            let is_whole = it.target.region.is_none();
            doubts.contains(&it.target.name)
                || is_open(it.target)
                || is_whole && self.claims[it.family].targets().any(is_open)
        };
        questions.retain(|it| {
            it.target.region.as_ref().is_none_or(|key| !findings.skipped.contains(key))
        });
        findings.targets = audit.ask(prepared, &questions, is_doubtful)?;
        Ok(())
    }

    /// All theorems but those that still hold their `Admitted`, and those that are put together
    /// from one that does.
    fn questions(&self) -> Vec<Question<'_>> {
        let unwritten = self
            .lemmas
            .regions
            .iter()
            .filter(|it| !it.is_written && it.text.trim_end().ends_with("Admitted."));
        let unwritten: BTreeSet<&String> = unwritten.map(|it| &it.key).collect();
        let is_hopeful =
            |it: &&Target| it.region.as_ref().is_none_or(|key| !unwritten.contains(key));
        let mut questions = Vec::new();
        for (family, claim) in self.claims.iter().enumerate() {
            let cases = claim.cases.iter().map(|(_, target)| target).filter(is_hopeful);
            let whole = claim.targets().all(|it| is_hopeful(&it)).then_some(&claim.whole);
            for target in cases.chain(whole) {
                let number = self.assumptions.len() + questions.len();
                questions.push(Question { number, family, target });
            }
        }
        questions
    }
}
