//! The Coq back end: a calculus as a Coq development, and its proofs read back.

mod audit;
mod chain;
mod checks;
mod compile;
mod data;
mod definitions;
mod evidence;
mod expr;
mod formula;
mod functions;
mod glue;
mod hints;
mod judgments;
mod lemmas;
mod names;
mod notations;
mod obvious;
mod pattern;
mod read_back;
mod recursion;
mod scope;
mod substitution;
mod tactics;
mod term;
mod treatment;

pub use read_back::{Reading, read_back};

use crate::error::Result;
use crate::scaffold::{Comment, Document, Region, Written};
use crate::verdict::Ledger;
use askama::Template;
use names::Names;
use obligato_core::induction::{self, Case};
use obligato_core::ir::{Calculus, FormulaKind, LemmaId, Type, Value, Variable};
use scope::Scope;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;
use term::Term;
use treatment::Treatment;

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

/// The files of `proofs/coq/NAME/`.
pub fn documents(calculus: &Calculus, ledger: &Ledger, written: &Written) -> Result<Vec<Document>> {
    Ok(Development::new(calculus, ledger).documents(written))
}

/// For each lemma, its file and some text that first occurs where its statement begins.
pub fn locations(calculus: &Calculus, ledger: &Ledger) -> BTreeMap<LemmaId, (PathBuf, String)> {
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

/// A calculus with its names in Coq, and what is known of its lemmas.
struct Development<'a> {
    calculus: Cow<'a, Calculus>,
    ledger: &'a Ledger,
    names: Names,
    cases: Vec<Vec<Case>>,
    treatments: Vec<Treatment>,
    /// The most lists that one `for` walks.
    widest_each: usize,
}

impl<'a> Development<'a> {
    fn new(calculus: &'a Calculus, ledger: &'a Ledger) -> Self {
        let mut calculus = Cow::Borrowed(calculus);
        if calculus.lemmas.iter().any(formula::has_bare_truth) {
            for lemma in &mut calculus.to_mut().lemmas {
                lemma
                    .premises
                    .iter_mut()
                    .chain([&mut lemma.conclusion])
                    .for_each(formula::spell_out_truth);
            }
        }
        let cases: Vec<Vec<Case>> =
            calculus.lemma_ids().map(|id| induction::cases(&calculus, id)).collect();
        let rules = calculus.judgments.iter().flat_map(|it| &it.rules).flat_map(|it| &it.premises);
        let mut widest_each = 0;
        for formula in rules.chain(calculus.lemmas.iter().flat_map(|it| it.formulas())) {
            formula.walk(&mut |part| {
                if let FormulaKind::Each(lists, _) = &part.kind {
                    widest_each = widest_each.max(lists.len());
                }
            });
        }
        let names = Names::new(&calculus, &cases, widest_each);
        let treatments = treatment::of_each(&calculus, ledger);
        Development { calculus, ledger, names, cases, treatments, widest_each }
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
        let documents = files.iter().map(|file| Document::new(*file, Comment::Coq, &text(file)));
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

    fn value(&self, value: &Value, ty: &Type) -> Term {
        self.scope(&[]).expr(&value.to_expr(&self.calculus, ty, self.calculus.info.span))
    }

    fn scope<'s>(&'s self, variables: &'s [Variable]) -> Scope<'s> {
        Scope::new(&self.calculus, &self.names, variables)
    }
}
