//! Which engines a lemma goes to, and in what order.

use super::prove::Attempt;
use super::run::{Purpose, Run};
use crate::engines::{search, simplify, witness};
use crate::error::Result;
use crate::proof::Goal;
use crate::verdict::{Engine, Status, Verdict};
use obligato_core::ir::{Dependencies, LemmaId, Wanted};
use rayon::prelude::*;

impl Run<'_> {
    /// A verdict on each lemma of a group that is proved together.
    pub fn decide(&self, group: &[LemmaId]) -> Result<Vec<Verdict>> {
        let mut verdicts = self.verdicts(group)?;
        for (&lemma, verdict) in group.iter().zip(&mut verdicts) {
            self.add_evidence(lemma, verdict);
            if let (Some(values), Purpose::Report) = (&verdict.counterexample, self.purpose) {
                verdict.renamed_atoms =
                    self.renamed_atoms(self.calculus.specimen(lemma), values).unwrap_or_default();
            }
        }
        Ok(verdicts)
    }

    /// Adds the proofs that change no status. Those that take work are only for generated files.
    fn add_evidence(&self, lemma: LemmaId, verdict: &mut Verdict) {
        let goal = || Goal::without_facts(self.calculus, lemma);
        let (is_proved, evidence) = (verdict.status == Status::Proved, &mut verdict.evidence);
        if self.purpose == Purpose::Report {
            let computed = is_proved.then(|| witness::computation(self.calculus, &goal()));
            evidence.proofs.extend(computed.flatten());
            return;
        }
        let goal = goal();
        evidence.proofs.extend(is_proved.then(|| witness::prove(&self.program, &goal)).flatten());
        evidence.proofs.extend(simplify::prove(self.calculus, &goal));
        if let Some(values) = &verdict.counterexample {
            let goal = Goal::without_facts(self.calculus, self.calculus.specimen(lemma));
            evidence.refutation = witness::refute(&self.program, &goal, values);
        }
    }

    fn verdicts(&self, group: &[LemmaId]) -> Result<Vec<Verdict>> {
        let evaluated = group.iter().map(|&lemma| self.evaluate(lemma));
        let mut verdicts: Vec<Verdict> = evaluated.collect::<Result<_>>()?;
        let is_settled = |it: &Verdict| matches!(it.status, Status::Proved | Status::Refuted);
        if verdicts.iter().all(is_settled) || self.stands_alone(group) {
            return Ok(verdicts);
        }
        // A lemma that is meant to be false is searched first: Z3 is slow to give up on one.
        let wants_refuted = |lemma: LemmaId| self.calculus[lemma].wanted == Wanted::Refuted;
        for (&lemma, verdict) in group.iter().zip(&mut verdicts) {
            if wants_refuted(lemma) && !is_settled(verdict) {
                *verdict = self.search(lemma, verdict.clone())?;
            }
        }
        let attempts = self.prove(group, &verdicts)?;
        let conclude = |((&lemma, so_far), attempt): ((&LemmaId, Verdict), Attempt)| {
            if is_settled(&so_far) {
                return Ok(so_far);
            }
            let Attempt { verdict: tried, counterexample } = attempt;
            if tried.status == Status::Proved || tried.engine == Some(Engine::Egg) {
                return Ok(tried);
            }
            let reasons = [so_far.reason.clone(), tried.reason].into_iter().flatten();
            let reason = reasons.reduce(|first, second| format!("{first}\n{second}"));
            let Verdict { follows_from, cases, is_timed_out, .. } = tried;
            let mut verdict = Verdict { reason, follows_from, cases, is_timed_out, ..so_far };
            if self.purpose == Purpose::Report && !wants_refuted(lemma) {
                verdict = self.search(lemma, verdict)?;
            }
            // The search's counterexample is preferred, since Z3's is not shrunk.
            let is_generic = self.calculus.specimen(lemma) != lemma;
            match counterexample.filter(|_| verdict.status != Status::Refuted && !is_generic) {
                Some(values) => self.refuted(lemma, Engine::Z3, values),
                None => Ok(verdict),
            }
        };
        let concluded: Vec<_> =
            group.par_iter().zip(verdicts).zip(attempts).map(conclude).collect();
        concluded.into_iter().collect()
    }

    pub fn search_options(&self) -> search::Options {
        search::Options { seed: self.options.seed, effort: self.options.effort.into() }
    }

    /// Adds what a search finds to an open verdict.
    fn search(&self, lemma: LemmaId, open: Verdict) -> Result<Verdict> {
        let lemma = self.calculus.specimen(lemma);
        let statement = &self.calculus[lemma];
        let is_abstract =
            Dependencies::of_lemma(self.calculus, statement).any_abstract(self.calculus);
        // With no parameters there is one case, which evaluation has already tried.
        if is_abstract || statement.arity == 0 {
            return Ok(open);
        }
        let goal = Goal::without_facts(self.calculus, lemma);
        let findings = search::search(&self.program, &goal, self.search_options());
        if let Some(values) = findings.counterexample {
            return self.refuted(lemma, Engine::Search, values);
        }
        let counts = findings.summary.cases > 0;
        let searched = Verdict { search: Some(findings.summary), ..open };
        if counts {
            return Ok(Verdict {
                status: Status::Tested,
                engine: Some(Engine::Search),
                ..searched
            });
        }
        let why = findings.reason.unwrap_or_else(|| "no case met the premises".to_owned());
        let earlier = searched.reason.as_ref().map_or(String::new(), |it| format!("{it}\n"));
        Ok(Verdict {
            reason: Some(format!("{earlier}the search tested nothing: {why}")),
            ..searched
        })
    }
}
