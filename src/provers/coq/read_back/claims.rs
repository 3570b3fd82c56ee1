//! The theorems of a development, each with the statement that it should have.

use crate::provers::coq::proofs::statement;
use crate::provers::coq::syntax::Term;
use crate::provers::coq::{Development, file_of};
use crate::provers::findings::{Claim, Target};
use crate::provers::plan::Treatment;
use obligato_core::ir::LemmaId;

pub fn claims(development: &Development) -> Vec<Claim> {
    development.printer.calculus.lemma_ids().filter_map(|id| claim(development, id)).collect()
}

fn claim(development: &Development, id: LemmaId) -> Option<Claim> {
    let Development { printer, plan } = development;
    let treatment = plan.treatment(id);
    let module = file_of(treatment).trim_end_matches(".v");
    let is_split = treatment == Treatment::Skeleton && plan.is_split(id);
    let region = match treatment {
        Treatment::Assumed | Treatment::Omitted => return None,
        Treatment::Negated => Some(plan.refutation_key(id)),
        Treatment::Skeleton if !is_split => Some(plan.case_key(id, plan.cases(id).first()?)),
        _ => None,
    };
    let is_negation = treatment.is_negated();
    let (name, statement) = statement::as_stated(printer, plan, id);
    let cases = plan.cases(id).iter().enumerate().filter(|_| is_split).map(|(index, case)| {
        let (binders, goal) = statement::of_case(printer, case);
        let target = Target {
            module,
            name: printer.names.case(id, index).to_owned(),
            statement: Term::forall(binders, goal).to_string(),
            region: Some(plan.case_key(id, case)),
        };
        (case.name.clone(), target)
    });
    let whole = Target { module, name, statement: statement.to_string(), region };
    Some(Claim {
        lemma: id,
        is_negation,
        whole,
        helpers: plan.helpers_key(id),
        cases: cases.collect(),
    })
}
