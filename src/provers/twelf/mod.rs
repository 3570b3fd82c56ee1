//! The Twelf back end: a calculus as an LF signature, and its proofs read back.
//!
//! `encode` turns the core into the trees of `lf`. `prove` adds proofs of the finite statements and
//! the counterexamples that the engines have decided. Each other lemma gets a `skeleton`, with a
//! region and a stand-in clause for each of its `cases`. `files` prints all that, and notes an
//! `entry` for each lemma, by which `audit` has Twelf check what the folder now holds.

mod audit;
mod cases;
mod encode;
mod entry;
mod files;
mod lf;
mod prove;
mod skeleton;

use super::interface::{Job, Prover, Scaffold};
use super::process::Executable;
use super::reading::Report;
use super::scaffold::Written;
use crate::error::Result;
use crate::verdict::{Ledger, ProverName};
use obligato_core::ir::Calculus;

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

    fn scaffold(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
        written: &Written,
    ) -> Result<Scaffold> {
        let files::Files { documents, entries } = files::files(calculus, ledger, written);
        let title = |id| lf::print(&[files::title(calculus, id)]).trim_end().to_owned();
        let locations =
            entries.into_iter().map(|(id, entry)| (id, (entry.file().into(), title(id))));
        Ok(Scaffold { documents, locations: locations.collect() })
    }

    fn find(&self) -> Result<Executable> {
        Executable::find(&["twelf-server"], "install Twelf, or leave out `--twelf`")
    }

    fn read_back(&self, twelf: &Executable, job: &Job) -> Result<Report> {
        let files = files::files(job.calculus, job.ledger, job.folder.written());
        let merged = job.folder.merge(&files.documents)?;
        audit::audit(job.calculus, &files.entries, &merged, twelf)
    }
}
