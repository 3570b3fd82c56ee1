//! The theorems of a development, each with the statement that it should have.

use crate::provers::coq::Development;
use crate::provers::coq::printer::formula::{for_all, negation};
use crate::provers::coq::proofs::treatment::Treatment;
use crate::provers::findings::{Claim, Target};
use obligato_core::ir::LemmaId;

pub fn claims(development: &Development) -> Vec<Claim> {
    development.calculus.lemma_ids().filter_map(|id| claim(development, id)).collect()
}

fn claim(development: &Development, id: LemmaId) -> Option<Claim> {
    let (treatment, path) = (development.treatment(id), development.calculus.lemma_path(id));
    let (name, statement) = (development.names.lemma(id), development.statement(id));
    let module = treatment.file().trim_end_matches(".v");
    let is_split = treatment == Treatment::Skeleton && development.is_split(id);
    let region = match treatment {
        Treatment::Assumed => return None,
        Treatment::Negated => Some(format!("{path}.refuted")),
        Treatment::Skeleton if !is_split => Some(path),
        _ => None,
    };
    let is_negation = matches!(treatment, Treatment::Disproved | Treatment::Negated);
    let (name, statement) = match is_negation {
        true => (format!("{name}_refuted"), negation(&statement)),
        false => (name.to_owned(), statement),
    };
    let cases =
        development.cases(id).iter().enumerate().filter(|_| is_split).map(|(index, case)| {
            let (binders, goal) = development.case_statement(case);
            let target = Target {
                module,
                name: development.names.case(id, index).to_owned(),
                statement: for_all(&binders, goal).to_string(),
                region: Some(development.key(id, case)),
            };
            (case.name.clone(), target)
        });
    let whole = Target { module, name, statement: statement.to_string(), region };
    Some(Claim { lemma: id, is_negation, whole, cases: cases.collect() })
}
