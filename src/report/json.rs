//! The report as JSON. People's scripts rely on each key, so none may go or change its meaning.

use super::{Checked, Entry};
use crate::error::{Error, Result};
use crate::verdict::{CaseVerdict, Engine, ProverName, SearchSummary, Status};
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

#[derive(Serialize)]
struct Report<'a> {
    format: u32,
    obligations: Vec<Obligation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Vec<ProverError<'a>>>,
}

#[derive(Serialize)]
struct ProverError<'a> {
    prover: ProverName,
    file: String,
    line: usize,
    region: Option<&'a str>,
    message: &'a str,
}

#[derive(Serialize)]
struct Obligation<'a> {
    id: String,
    status: Status,
    wanted: Status,
    ok: bool,
    engine: Option<Engine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked_by: Option<Vec<ProverName>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    not_checked_by: BTreeMap<&'a str, &'a str>,
    file: String,
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Map<String, Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    only_a_renaming: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    assumes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    leans_on: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cases: Vec<Case<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chains: Vec<Vec<Link>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    search: Option<&'a SearchSummary>,
}

#[derive(Serialize)]
struct Case<'a> {
    name: &'a str,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<String>,
}

#[derive(Serialize)]
struct Link {
    term: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    by: Option<String>,
}

pub fn report(checked: &[Checked<'_>]) -> Result<String> {
    let obligations = checked.iter().flat_map(|it| it.entries()).map(obligation).collect();
    let errors = checked.iter().flat_map(|it| it.rejections()).map(|it| ProverError {
        prover: it.prover,
        file: it.file(),
        line: it.rejection.line,
        region: it.rejection.region.as_deref(),
        message: it.message(),
    });
    let errors = checked.iter().any(|it| !it.ledger.provers.is_empty()).then(|| errors.collect());
    let text = serde_json::to_string_pretty(&Report { format: 1, obligations, errors });
    text.map(|text| text + "\n").map_err(|cause| Error::internal(cause.to_string()))
}

fn obligation(entry: Entry<'_>) -> Obligation<'_> {
    let verdict = entry.verdict;
    let goals = entry.goals();
    let goal = |case: &CaseVerdict| goals.iter().find(|it| it.0 == case).map(|it| it.1.join("\n"));
    let cases = verdict.cases.iter().map(|it| Case {
        name: &it.name,
        status: it.status,
        reason: it.reason.as_deref(),
        goal: goal(it),
    });
    let links = |steps: Vec<_>| steps.into_iter().map(|(term, by)| Link { term, by }).collect();
    let object = |pairs: Vec<(String, String)>| pairs.into_iter().map(|it| (it.0, it.1.into()));
    let objections =
        verdict.checks.iter().filter_map(|it| Some((it.prover.id, it.objection.as_deref()?)));
    Obligation {
        id: entry.id(),
        status: verdict.status,
        wanted: entry.wanted(),
        ok: entry.is_ok(),
        engine: verdict.engine,
        checked_by: (!entry.ledger.provers.is_empty()).then(|| verdict.checked_by().collect()),
        not_checked_by: objections.collect(),
        file: entry.file(),
        line: entry.line(),
        counterexample: entry.counterexample().map(|it| object(it).collect()),
        only_a_renaming: verdict.renaming_note(),
        reason: verdict.reason.as_deref(),
        assumes: entry.assumes(),
        leans_on: entry.ids(&verdict.leans_on),
        cases: cases.collect(),
        chains: entry.chain_steps().into_iter().map(links).collect(),
        search: verdict.search.as_ref(),
    }
}
