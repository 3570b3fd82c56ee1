//! The Coq back end: a calculus as a Coq development, and its proofs read back.
//!
//! `printer` writes the definitions, `nominal` the theory of their `#[alpha]` binders, and `proofs`
//! the lemmas as a [`Plan`] has them. `read_back` runs Coq on the result.

mod nominal;
mod printer;
mod proofs;
mod read_back;
mod syntax;

use super::interface::{Job, Prover, Scaffold};
use super::plan::{FILES_KEY, Limits, Plan, Treatment};
use super::process::Executable;
use super::reading::Report;
use crate::error::Result;
use crate::provers::scaffold::{Comment, Document, Region, Written};
use crate::verdict::{Ledger, ProverName};
use askama::Template;
use obligato_core::ir::{Calculus, LemmaId};
use printer::{Features, Printer};
use proofs::files::Files;
use proofs::statement;
use std::path::PathBuf;

/// Only the last has regions.
const FILES: [&str; 8] =
    ["Prelude.v", AUTOMATION, NOMINAL, DEFINITIONS, ALPHA, SUBSTITUTION, LAWS, LEMMAS];
const NOMINAL: &str = "Nominal.v";
const ALPHA: &str = "Alpha.v";
const AUTOMATION: &str = "Automation.v";
const DEFINITIONS: &str = "Definitions.v";
const SUBSTITUTION: &str = "Substitution.v";
const LAWS: &str = "Laws.v";
const LEMMAS: &str = "Lemmas.v";

/// Coq's numbers are unary, so it computes only with small ones.
const LIMITS: Limits = Limits { largest_number: 5000, longest_terms: 6000 };

#[derive(Template)]
#[template(path = "coq/Prelude.v", escape = "none")]
struct Prelude {
    features: Features,
}

#[derive(Template)]
#[template(path = "coq/Automation.v", escape = "none")]
struct Automation<'a> {
    library: &'a str,
    features: Features,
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

    fn scaffold(
        &self,
        calculus: &Calculus,
        ledger: &Ledger,
        written: &Written,
    ) -> Result<Scaffold> {
        let development = Development::new(calculus, ledger);
        let Development { printer, plan } = &development;
        let place = |id: LemmaId| {
            let (treatment, name) = (plan.treatment(id), printer.names.lemma(id));
            let start = match treatment {
                Treatment::Assumed => format!("Hypothesis {name} "),
                Treatment::Disproved | Treatment::Negated => {
                    format!("Theorem {} ", statement::negation_name(printer, id))
                }
                Treatment::Decided | Treatment::Skeleton | Treatment::Omitted => {
                    format!("Theorem {name} ")
                }
            };
            (id, (PathBuf::from(file_of(treatment)), start))
        };
        let locations =
            calculus.lemma_ids().filter(|&id| !calculus.is_specimen(id)).map(place).collect();
        Ok(Scaffold { documents: development.documents(written), locations })
    }

    fn find(&self) -> Result<Executable> {
        read_back::find()
    }

    fn read_back(&self, coq: &Executable, job: &Job) -> Result<Report> {
        read_back::read_back(coq, job)
    }
}

/// The file that states a lemma.
fn file_of(treatment: Treatment) -> &'static str {
    if treatment.is_computed() { LAWS } else { LEMMAS }
}

/// The files of one calculus.
struct Development<'a> {
    printer: Printer<'a>,
    plan: Plan<'a>,
}

impl<'a> Development<'a> {
    fn new(calculus: &'a Calculus, ledger: &'a Ledger) -> Self {
        let (printer, cases) = Printer::new(calculus);
        Development { printer, plan: Plan::new(calculus, ledger, cases, LIMITS) }
    }

    fn documents(&self, written: &Written) -> Vec<Document> {
        let Development { printer, plan } = self;
        let files: Vec<&str> = self.files().collect();
        let earlier = files.iter().filter(|it| **it != LEMMAS);
        let modules: Vec<&str> = earlier.map(|it| it.trim_end_matches(".v")).collect();
        let features = printer.features;
        let text = |file: &str| match file {
            AUTOMATION => Automation { library: &printer.names.library, features }.to_string(),
            NOMINAL => nominal::library(printer),
            DEFINITIONS => printer.definitions(),
            ALPHA => nominal::theory(printer),
            SUBSTITUTION => printer.substitution(),
            LAWS => Files { printer, plan }.laws(),
            LEMMAS => Files { printer, plan }.lemmas(&modules, written),
            _ => Prelude { features }.to_string(),
        };
        let own = Region::free(FILES_KEY);
        let silenced = printer.warning_on_import().map(|it| format!("-arg -w -arg -{it}\n"));
        let silenced = silenced.unwrap_or_default();
        let project =
            format!("-Q . {}\n{silenced}{}\n{own}\n", printer.names.library, files.join("\n"));
        let documents =
            files.iter().map(|file| Document::new(*file, Comment::Parentheses, &text(file)));
        documents.chain([Document::new("_CoqProject", Comment::Hash, &project)]).collect()
    }

    /// In the order in which they are compiled.
    fn files(&self) -> impl Iterator<Item = &'static str> {
        FILES.into_iter().filter(|file| match *file {
            AUTOMATION => self.plan.has_regions(),
            NOMINAL | ALPHA => self.printer.features.alpha,
            SUBSTITUTION => self.printer.has_substitution_lemmas(),
            _ => true,
        })
    }
}
