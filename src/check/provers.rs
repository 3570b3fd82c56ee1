//! Counts the proofs that people have written into the scaffolds.

use super::{Options, for_generation};
use crate::error::{Error, Result};
use crate::provers::{coq, twelf};
use crate::verdict::{CaseVerdict, Engine, Status, Verdict};
use obligato_core::ir::{Calculus, LemmaId};
use std::collections::BTreeMap;

/// What each prover that was run made of each lemma.
#[derive(Default)]
pub struct Readings(pub Vec<(Engine, BTreeMap<LemmaId, Verdict>)>);

pub fn read_back(calculus: &Calculus, options: &Options) -> Result<Readings> {
    let mut readings = Readings::default();
    if !options.coq && !options.twelf {
        return Ok(readings);
    }
    let ledger = for_generation(calculus, options)?;
    if options.coq {
        let verdict = |reading| match reading {
            coq::Reading::Proved { assumes } => Verdict {
                assumes: assumes.into_iter().map(|it| calculus.lemma_path(it)).collect(),
                ..Verdict::new(Status::Proved, Some(Engine::Coq))
            },
            coq::Reading::NotProved { reason, cases } => not_proved(reason, cases),
        };
        let read = coq::read_back(calculus, &ledger, &options.root)?.into_iter();
        readings.0.push((Engine::Coq, read.map(|(id, it)| (id, verdict(it))).collect()));
    }
    if options.twelf {
        let verdict = |reading| match reading {
            twelf::Reading::Proved => Verdict::new(Status::Proved, Some(Engine::Twelf)),
            twelf::Reading::NotProved { reason, cases } => not_proved(reason, cases),
        };
        let read = twelf::read_back(calculus, &ledger, &options.root)?.into_iter();
        readings.0.push((Engine::Twelf, read.map(|(id, it)| (id, verdict(it))).collect()));
    }
    Ok(readings)
}

fn not_proved(reason: String, cases: Vec<CaseVerdict>) -> Verdict {
    Verdict { reason: Some(reason), cases, ..Verdict::new(Status::Open, None) }
}

impl Readings {
    pub fn provers(&self) -> Vec<Engine> {
        self.0.iter().map(|(prover, _)| *prover).collect()
    }

    /// The verdict on `lemma`, given that of the `engines`.
    pub fn count(&self, calculus: &Calculus, lemma: LemmaId, engines: Verdict) -> Result<Verdict> {
        let asked = Engine::asked_by(calculus[lemma].wanted);
        let asked = self.0.iter().find(|(prover, _)| Some(*prover) == asked);
        let mut read = self.0.iter().filter_map(|(_, read)| read.get(&lemma));
        if engines.status == Status::Refuted {
            // Assumptions that contradict each other prove anything.
            return match read.find(|it| it.status == Status::Proved && it.assumes.is_empty()) {
                Some(Verdict { engine: Some(prover), .. }) => Err(Error::internal(format!(
                    "`{}`: {prover} proves what evaluation refutes",
                    calculus.obligation_id(lemma)
                ))),
                _ => Ok(engines),
            };
        }
        if let Some((prover, read)) = asked {
            let missing = || not_proved(format!("it has no proof in {prover}"), Vec::new());
            return Ok(demanded(read.get(&lemma).cloned().unwrap_or_else(missing), engines));
        }
        if engines.status == Status::Proved {
            return Ok(engines);
        }
        if let Some(proof) = read.clone().find(|it| it.status == Status::Proved) {
            return Ok(proof.clone());
        }
        let reasons = engines.reason.iter().chain(read.filter_map(|it| it.reason.as_ref()));
        let reason = reasons.cloned().reduce(|first, next| format!("{first}\n{next}"));
        Ok(Verdict { reason, ..engines })
    }
}

/// `#[proved(coq)]` asks for a proof in the scaffold, and no other proof stands in for it.
fn demanded(read: Verdict, engines: Verdict) -> Verdict {
    match (read.status, engines.status, engines.engine) {
        (Status::Proved, ..) => read,
        (_, Status::Proved, Some(engine)) => {
            let aside = format!("{engine} proves it, but `#[proved(…)]` asks for that proof");
            Verdict { reason: read.reason.map(|it| format!("{it}\n{aside}")), ..read }
        }
        _ => Verdict { reason: read.reason, cases: read.cases, ..engines },
    }
}
