//! Has the provers check the scaffolds, and joins what they say with the engines' verdicts.

use super::Options;
use crate::error::{Error, Result};
use crate::provers::scaffold::Folder;
use crate::provers::{self, Job, Prover, Reading, Report};
use crate::verdict::{Check, Engine, Ledger, ProverName, Rejection, Status, Verdict};
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use rayon::prelude::*;

/// What each prover that was run made of its scaffold.
#[derive(Default)]
pub struct Readings(Vec<(ProverName, Report)>);

/// `ledger` is the one that `gen` uses.
pub fn read_back(calculus: &Calculus, ledger: &Ledger, options: &Options) -> Result<Readings> {
    let asked = provers::ALL.par_iter().filter(|it| options.provers.contains(&it.name()));
    let read = |prover: &&dyn Prover| Ok((prover.name(), ask(*prover, calculus, ledger, options)?));
    let reports: Vec<Result<_>> = asked.map(read).collect();
    Ok(Readings(reports.into_iter().collect::<Result<_>>()?))
}

fn ask(
    prover: &dyn Prover,
    calculus: &Calculus,
    ledger: &Ledger,
    options: &Options,
) -> Result<Report> {
    let (program, name) = (prover.find()?, &calculus.info.name);
    let root = options.root.strip_prefix(".").unwrap_or(&options.root);
    let folder = Folder::of(calculus, &prover.scaffolds(root))?;
    if !folder.is_generated() {
        let reason = format!("`{}` holds no scaffold: run `obligato gen`", folder.path().display());
        let reading = Reading::NotProved { reason, cases: Vec::new() };
        let readings = calculus.lemma_ids().map(|id| (id, reading.clone())).collect();
        return Ok(Report { readings, rejections: Vec::new() });
    }
    let cache = options.cache.as_ref().map(|it| it.join(prover.name().id).join(name));
    let (folder, cache, read_only) = (&folder, cache.as_deref(), options.read_only);
    prover.read_back(&program, &Job { calculus, ledger, folder, cache, read_only })
}

impl Readings {
    pub fn rejections(&self) -> Vec<(ProverName, Rejection)> {
        let each = self.0.iter().map(|(prover, report)| (*prover, &report.rejections));
        each.flat_map(|(prover, all)| all.iter().map(move |it| (prover, it.clone()))).collect()
    }

    /// The verdict on `lemma`, given that of the `engines`.
    pub fn count(&self, calculus: &Calculus, lemma: LemmaId, engines: Verdict) -> Result<Verdict> {
        let readings: Vec<(ProverName, Option<&Reading>)> =
            self.0.iter().map(|(prover, report)| (*prover, report.readings.get(&lemma))).collect();
        let status = engines.status;
        let mut verdict = strongest(calculus[lemma].wanted, engines, &readings);
        for &(prover, reading) in &readings {
            if [status, verdict.status].iter().any(|it| contradicts(reading, *it)) {
                let (id, prover) = (calculus.obligation_id(lemma), prover.title);
                return Err(Error::internal(format!(
                    "`{id}` is {status}, but {prover} proves the opposite"
                )));
            }
            let objection = match (verdict.status, reading) {
                (Status::Tested | Status::Open, _) => continue,
                (Status::Proved, Some(Reading::Proved { assumes })) => {
                    // What a prover has checked is the lemma under all that its own proof assumes.
                    verdict.assumes.extend(assumes.iter().map(|it| calculus.lemma_path(*it)));
                    verdict.assumes.sort();
                    verdict.assumes.dedup();
                    None
                }
                (Status::Refuted, Some(Reading::Refuted { assumes })) if assumes.is_empty() => None,
                _ => Some(objection(prover, reading)),
            };
            verdict.checks.push(Check { prover, objection });
        }
        Ok(verdict)
    }
}

/// Assumptions that contradict each other prove anything, so only a proof with none counts here.
fn contradicts(reading: Option<&Reading>, status: Status) -> bool {
    match (reading, status) {
        (Some(Reading::Proved { assumes }), Status::Refuted)
        | (Some(Reading::Refuted { assumes }), Status::Proved) => assumes.is_empty(),
        _ => false,
    }
}

/// Why a reading does not bear a verdict out.
fn objection(prover: ProverName, reading: Option<&Reading>) -> String {
    match reading {
        None => format!("it has no proof in {}", prover.id),
        Some(Reading::NotProved { reason, .. }) => reason.clone(),
        Some(Reading::Proved { .. }) => "the proof rests on assumptions that cannot hold".into(),
        Some(Reading::Refuted { assumes }) if assumes.is_empty() => "it proves the negation".into(),
        Some(Reading::Refuted { .. }) => "the proof of the negation rests on assumptions".into(),
    }
}

/// The engines' verdict, or a prover's where that goes further or is the one asked for.
fn strongest(
    wanted: Wanted,
    engines: Verdict,
    readings: &[(ProverName, Option<&Reading>)],
) -> Verdict {
    let proved_by = |prover: ProverName| Verdict::new(Status::Proved, Some(Engine::Prover(prover)));
    let is_proof = |reading: Option<&Reading>| matches!(reading, Some(Reading::Proved { .. }));
    let asked = readings.iter().find(|(prover, _)| wanted == Wanted::ProvedIn(prover.id));
    match (engines.status, asked) {
        (Status::Refuted, _) | (Status::Proved, None) => engines,
        (_, Some(&(prover, reading))) if is_proof(reading) => proved_by(prover),
        (_, Some(&(prover, reading))) => lacking(prover, reading, engines),
        _ => match readings.iter().find(|(_, reading)| is_proof(*reading)) {
            Some(&(prover, _)) => proved_by(prover),
            None => {
                let read = readings.iter().filter(|(_, reading)| reading.is_some());
                let objections = read.map(|&(prover, reading)| objection(prover, reading));
                let reasons = engines.reason.clone().into_iter().chain(objections);
                let reason = reasons.reduce(|first, next| format!("{first}\n{next}"));
                Verdict { reason, ..engines }
            }
        },
    }
}

/// `#[proved(PROVER)]` asks for a proof in that scaffold, and no other proof stands in for it.
fn lacking(prover: ProverName, reading: Option<&Reading>, engines: Verdict) -> Verdict {
    let reason = objection(prover, reading);
    let cases = match reading {
        Some(Reading::NotProved { cases, .. }) => cases.clone(),
        _ => Vec::new(),
    };
    match (engines.status, engines.engine) {
        (Status::Proved, Some(engine)) => {
            let aside = format!("{engine} proves it, but `#[proved(…)]` asks for that proof");
            let reason = Some(format!("{reason}\n{aside}"));
            Verdict { reason, cases, ..Verdict::new(Status::Open, None) }
        }
        _ => Verdict { reason: Some(reason), follows_from: Vec::new(), cases, ..engines },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sources;

    const COQ: ProverName = ProverName { id: "coq", title: "Coq" };

    /// The status, and whether Coq is said to have checked it; `None` for an internal error.
    fn count(attribute: &str, reading: &Reading, engines: Status) -> Option<(Status, bool)> {
        let text =
            format!("obligato::calculus! {{ name t; {attribute} lemma l(b: bool) {{ b }} }}");
        let calculus = sources::embedded("t.rs", &text, &[]).unwrap();
        let report =
            Report { readings: [(LemmaId(0), reading.clone())].into(), ..Report::default() };
        let engines = Verdict::new(engines, Some(Engine::Z3));
        let verdict = Readings(vec![(COQ, report)]).count(&calculus, LemmaId(0), engines).ok()?;
        Some((verdict.status, verdict.checked_by().eq([COQ])))
    }

    #[test]
    fn a_prover_counts_only_where_it_agrees_with_the_engines() {
        use Status::{Open, Proved, Refuted, Tested};
        let proof = Reading::Proved { assumes: Vec::new() };
        let refutation = Reading::Refuted { assumes: Vec::new() };
        let nothing = Reading::NotProved { reason: String::new(), cases: Vec::new() };
        for attribute in ["", "#[proved(coq)]"] {
            assert_eq!(count(attribute, &proof, Refuted), None);
            assert_eq!(count(attribute, &refutation, Proved), None);
            assert_eq!(count(attribute, &proof, Tested), Some((Proved, true)));
            assert_eq!(count(attribute, &refutation, Refuted), Some((Refuted, true)));
            assert_eq!(count(attribute, &refutation, Tested), Some((Tested, false)));
            assert_eq!(count(attribute, &nothing, Refuted), Some((Refuted, false)));
        }
        assert_eq!(count("", &nothing, Proved), Some((Proved, false)));
        assert_eq!(count("#[proved(coq)]", &nothing, Proved), Some((Open, false)));
        let conditional = Reading::Refuted { assumes: vec![LemmaId(0)] };
        assert_eq!(count("", &conditional, Refuted), Some((Refuted, false)));
    }
}
