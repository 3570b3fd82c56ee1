//! The Twelf back end: a calculus as an LF signature, and its proofs read back.

mod audit;
mod cases;
mod encode;
mod files;
mod lexer;
mod names;
mod prove;
mod skeleton;

use super::interface::{Job, Prover};
use super::process::Executable;
use super::reading::Report;
use super::scaffold::{Document, Written};
use crate::error::Result;
use crate::verdict::{Ledger, ProverName};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;
use std::path::PathBuf;

const NAME: ProverName = ProverName { id: "twelf", title: "Twelf" };

pub struct Twelf;

impl Prover for Twelf {
    fn name(&self) -> ProverName {
        NAME
    }

    fn extension(&self) -> &'static str {
        "elf"
    }

    fn by_products(&self) -> &'static [&'static str] {
        &[]
    }

    fn documents(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
        _: &Written,
    ) -> Result<Vec<Document>> {
        Ok(files::files(calculus, ledger)?.documents)
    }

    fn locations(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
    ) -> BTreeMap<LemmaId, (PathBuf, String)> {
        let entries = files::files(calculus, ledger).into_iter().flat_map(|it| it.entries);
        entries.map(|(id, entry)| (id, (entry.file.into(), files::title(calculus, id)))).collect()
    }

    fn find(&self) -> Result<Executable> {
        Executable::find(&["twelf-server"], "install Twelf, or leave out `--twelf`")
    }

    fn read_back(&self, twelf: &Executable, job: &Job) -> Result<Report> {
        let files = files::files(job.calculus, job.ledger)?;
        let merged = job.folder.merge(&files.documents)?;
        let readings = audit::audit(job.calculus, &files, &merged, twelf)?;
        Ok(Report { readings, rejections: Vec::new() })
    }
}
