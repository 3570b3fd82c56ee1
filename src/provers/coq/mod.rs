//! The Coq back end: a calculus as a Coq development, and its proofs read back.

mod printer;
mod proofs;
mod read_back;

use super::interface::{Job, Prover};
use super::process::Executable;
use super::reading::Report;
use crate::error::Result;
use crate::provers::scaffold::{Comment, Document, Region, Written};
use crate::verdict::{Ledger, ProverName};
use askama::Template;
use obligato_core::induction::Case;
use obligato_core::ir::{Calculus, LemmaId};
use printer::Printer;
use proofs::treatment::{self, Treatment};
use std::collections::BTreeMap;
use std::ops::Deref;
use std::path::PathBuf;

/// Only the last has regions.
const FILES: [&str; 6] = ["Prelude.v", AUTOMATION, DEFINITIONS, SUBSTITUTION, LAWS, LEMMAS];
const AUTOMATION: &str = "Automation.v";
const DEFINITIONS: &str = "Definitions.v";
const SUBSTITUTION: &str = "Substitution.v";
const LAWS: &str = "Laws.v";
const LEMMAS: &str = "Lemmas.v";

#[derive(Template)]
#[template(path = "coq/Prelude.v", escape = "none")]
struct Prelude;

#[derive(Template)]
#[template(path = "coq/Automation.v", escape = "none")]
struct Automation<'a> {
    library: &'a str,
}

pub struct Coq;

impl Prover for Coq {
    fn name(&self) -> ProverName {
        ProverName { id: "coq", title: "Coq" }
    }

    fn extension(&self) -> &'static str {
        "v"
    }

    fn by_products(&self) -> &'static [&'static str] {
        &[
            "*.vo",
            "*.vok",
            "*.vos",
            "*.glob",
            ".*.aux",
            ".lia.cache",
            ".nia.cache",
            "**/proofs/coq/*/*Makefile",
            "**/proofs/coq/*/*Makefile.conf",
            "**/proofs/coq/*/.*Makefile.d",
        ]
    }

    fn documents(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
        written: &Written,
    ) -> Result<Vec<Document>> {
        Ok(Development::new(calculus, ledger).documents(written))
    }

    fn locations(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
    ) -> BTreeMap<LemmaId, (PathBuf, String)> {
        let development = Development::new(calculus, ledger);
        let place = |id: LemmaId| {
            let (treatment, name) = (development.treatment(id), development.names.lemma(id));
            let start = match treatment {
                Treatment::Assumed => format!("Hypothesis {name} "),
                Treatment::Disproved | Treatment::Negated => format!("Theorem {name}_refuted "),
                Treatment::Decided | Treatment::Skeleton => format!("Theorem {name} "),
            };
            (id, (PathBuf::from(treatment.file()), start))
        };
        calculus.lemma_ids().map(place).collect()
    }

    fn find(&self) -> Result<Executable> {
        read_back::find()
    }

    fn read_back(&self, coq: &Executable, job: &Job) -> Result<Report> {
        read_back::read_back(coq, job)
    }
}

/// A calculus with its names in Coq, and what is known of its lemmas.
struct Development<'a> {
    printer: Printer<'a>,
    ledger: &'a Ledger,
    cases: Vec<Vec<Case>>,
    treatments: Vec<Treatment>,
}

impl<'a> Deref for Development<'a> {
    type Target = Printer<'a>;

    fn deref(&self) -> &Printer<'a> {
        &self.printer
    }
}

impl<'a> Development<'a> {
    fn new(calculus: &'a Calculus, ledger: &'a Ledger) -> Self {
        let (printer, cases) = Printer::new(calculus);
        let treatments = treatment::of_each(&printer.calculus, ledger);
        Development { printer, ledger, cases, treatments }
    }

    fn documents(&self, written: &Written) -> Vec<Document> {
        let text = |file: &str| match file {
            AUTOMATION => Automation { library: &self.names.library }.to_string(),
            DEFINITIONS => self.definitions(),
            SUBSTITUTION => self.substitution(),
            LAWS => self.laws(),
            LEMMAS => self.lemmas(written),
            _ => Prelude.to_string(),
        };
        let files: Vec<&str> = self.files().collect();
        let own = Region::free("project.files");
        let project = format!("-Q . {}\n{}\n{own}\n", self.names.library, files.join("\n"));
        let documents =
            files.iter().map(|file| Document::new(*file, Comment::Parentheses, &text(file)));
        documents.chain([Document::new("_CoqProject", Comment::Hash, &project)]).collect()
    }

    /// In the order in which they are compiled.
    fn files(&self) -> impl Iterator<Item = &'static str> {
        FILES.into_iter().filter(|file| match *file {
            AUTOMATION => self.has_regions(),
            SUBSTITUTION => self.substitutions().next().is_some(),
            _ => true,
        })
    }

    fn has_regions(&self) -> bool {
        self.treatments.iter().any(|it| matches!(it, Treatment::Negated | Treatment::Skeleton))
    }

    fn cases(&self, id: LemmaId) -> &[Case] {
        &self.cases[id.index()]
    }

    fn treatment(&self, id: LemmaId) -> Treatment {
        self.treatments[id.index()]
    }
}
