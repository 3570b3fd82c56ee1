//! Proofs: by egg from laws, or by Z3 case by case.

use super::run::{Purpose, Run};
use crate::engines::egraph::{self, Unproved};
use crate::engines::smt::{self, Answer, Queries};
use crate::error::Result;
use crate::eval::Decision;
use crate::proof::{FactId, Goal};
use crate::verdict::{CaseVerdict, Engine, Status, Verdict};
use obligato_core::ir::{Dependencies, LemmaId, LemmaKind, Value, Wanted};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// What came of trying to prove one lemma.
#[derive(Clone)]
pub struct Attempt {
    /// Proved or open.
    pub verdict: Verdict,
    /// What Z3 offers as one.
    pub counterexample: Option<Vec<Value>>,
}

impl Attempt {
    fn open(reason: Option<String>) -> Self {
        let verdict = Verdict { reason, ..Verdict::new(Status::Open, None) };
        Self { verdict, counterexample: None }
    }
}

impl Run<'_> {
    /// An attempt on each lemma of `group`, whose verdicts `so_far` come from evaluation.
    pub fn prove(&self, group: &[LemmaId], so_far: &[Verdict]) -> Result<Vec<Attempt>> {
        if let Some(reason) = self.obstacle(group, so_far) {
            return Ok(vec![Attempt::open(Some(reason)); group.len()]);
        }
        let [lemma] = *group else { return self.ask_z3(group) };
        match self.saturate(lemma)? {
            Ok(proof) => {
                let verdict = self.proved(Engine::Egg, &proof.leans_on);
                Ok(vec![Attempt { verdict, counterexample: None }])
            }
            Err(why) => {
                let mut attempts = self.ask_z3(group)?;
                attempts[0].verdict.is_timed_out |= why == Unproved::TimedOut;
                Ok(attempts)
            }
        }
    }

    /// Gives Z3 as many steps as the verdicts wanted call for.
    fn ask_z3(&self, group: &[LemmaId]) -> Result<Vec<Attempt>> {
        let wants = |wanted| group.iter().any(|&it| self.calculus[it].wanted == wanted);
        let is_about_rules = |&lemma: &LemmaId| {
            !Dependencies::of_lemma(self.calculus, &self.calculus[lemma]).judgments.is_empty()
        };
        if wants(Wanted::Refuted) || wants(Wanted::Proved) && self.purpose == Purpose::Report {
            self.solve(group, smt::RLIMIT.saturating_mul(self.options.effort), false)
        } else if self.purpose == Purpose::Generation || group.iter().any(is_about_rules) {
            Ok(vec![Attempt::open(None); group.len()])
        } else {
            self.solve(group, smt::QUICK_RLIMIT, true)
        }
    }

    /// Why no proof of the group can count.
    fn obstacle(&self, group: &[LemmaId], so_far: &[Verdict]) -> Option<String> {
        let path = |lemma| self.calculus.lemma_path(lemma);
        if let Some(at) = so_far.iter().position(|it| it.status == Status::Refuted) {
            return Some(format!(
                "it is proved together with `{}`, which is refuted",
                path(group[at])
            ));
        }
        let mut used = group.iter().flat_map(|&it| &self.calculus[it].using).map(|it| it.lemma);
        let fact = used.find(|&fact| !self.is_usable(fact))?;
        let status = self.verdict(fact).map_or(Status::Open, |it| it.status);
        Some(format!("it leans on `{}`, which is {status}, not proved", path(fact)))
    }

    pub fn saturate(&self, lemma: LemmaId) -> Result<egraph::Found<egraph::Proof>> {
        let statement = &self.calculus[lemma];
        // No law follows from the other laws by rewriting alone.
        let is_bare_law =
            matches!(statement.kind, LemmaKind::Law(..)) && statement.using.is_empty();
        if is_bare_law || statement.induction.is_some() {
            return Ok(Err(Unproved::NotFound));
        }
        let goal = Goal::of_lemma(self.calculus, lemma, &|fact| self.is_usable(fact));
        egraph::prove(self.calculus, &goal, self.options.effort)
    }

    /// The one way from a proof that leans on `facts` to the status `Proved`.
    fn proved(&self, engine: Engine, facts: &BTreeSet<FactId>) -> Verdict {
        if !facts.iter().all(|fact| fact.lemma().is_some_and(|it| self.is_known(it))) {
            return Verdict::new(Status::Open, Some(engine));
        }
        let mut verdict = Verdict::new(Status::Proved, Some(engine));
        let mut assumes = BTreeSet::new();
        for fact in facts.iter().filter_map(FactId::lemma) {
            let path = self.calculus.lemma_path(fact);
            if self.calculus[fact].wanted == Wanted::Assumed {
                assumes.insert(path);
            } else {
                assumes.extend(self.verdict(fact).into_iter().flat_map(|it| it.assumes.clone()));
                verdict.leans_on.push(path);
            }
        }
        Verdict { assumes: assumes.into_iter().collect(), ..verdict }
    }

    /// Puts every case to Z3 or, if `is_hasty`, those up to the first that stays open.
    fn solve(&self, group: &[LemmaId], rlimit: u32, is_hasty: bool) -> Result<Vec<Attempt>> {
        let mut given = BTreeSet::new();
        let mut attempts = Vec::new();
        for &lemma in group {
            let goal = Goal::of_lemma(self.calculus, lemma, &|fact| self.is_known(fact));
            let queries = self.encoder().queries(&goal);
            given.extend(queries.given.iter().cloned());
            attempts.push(self.attempt(lemma, &queries, answers(&queries, rlimit, is_hasty)?));
        }
        let unfinished = attempts.iter().position(|it| it.verdict.reason.is_some());
        for Attempt { verdict, .. } in &mut attempts {
            match unfinished.map(|at| self.calculus.lemma_path(group[at])) {
                Some(other) => {
                    let reason =
                        format!("it is proved together with `{other}`, which is not proved");
                    verdict.reason.get_or_insert(reason);
                }
                None => {
                    let cases = std::mem::take(&mut verdict.cases);
                    *verdict = Verdict { cases, ..self.proved(Engine::Z3, &given) };
                }
            }
        }
        Ok(attempts)
    }

    /// An open verdict, which has a reason unless every case holds.
    fn attempt(&self, lemma: LemmaId, queries: &Queries, answers: Vec<Answer>) -> Attempt {
        let mut attempt = Attempt::open(None);
        let mut answers = answers.into_iter();
        for query in &queries.cases {
            let (reason, found) = match answers.next() {
                Some(Answer::Holds) => (None, None),
                Some(Answer::Fails(values)) => (Some("Z3 has a model".to_owned()), Some(values)),
                Some(Answer::Unknown { reason, candidate, is_timed_out }) => {
                    attempt.verdict.is_timed_out |= is_timed_out;
                    let fails = |it: &Vec<Value>| self.decide_at(lemma, it) == Decision::Fails;
                    (Some(reason), candidate.filter(fails))
                }
                None => (Some("not tried, since the lemma wants no proof by Z3".to_owned()), None),
            };
            attempt.counterexample = attempt.counterexample.or(found);
            let status = if reason.is_none() { Status::Proved } else { Status::Open };
            attempt.verdict.cases.push(CaseVerdict { name: query.name.clone(), status, reason });
        }
        let Verdict { cases, reason, .. } = &mut attempt.verdict;
        let open = cases.iter().filter(|it| it.reason.is_some()).map(|it| it.name.as_str());
        let open: Vec<&str> = open.collect();
        *reason = (!open.is_empty()).then(|| format!("Z3 leaves cases open: {}", open.join(", ")));
        // With no induction, the one case is the lemma itself.
        if self.calculus[lemma].induction.is_none() {
            *reason = cases.pop().and_then(|whole| whole.reason).or(reason.take());
        }
        attempt
    }
}

fn answers(queries: &Queries, rlimit: u32, is_hasty: bool) -> Result<Vec<Answer>> {
    if !is_hasty {
        let answers: Vec<_> =
            queries.cases.par_iter().map(|it| queries.solve(it, rlimit)).collect();
        return answers.into_iter().collect();
    }
    let mut answers = Vec::new();
    for query in &queries.cases {
        answers.push(queries.solve(query, rlimit)?);
        if !matches!(answers.last(), Some(Answer::Holds)) {
            break;
        }
    }
    Ok(answers)
}

#[cfg(test)]
mod tests {
    use crate::check::{Options, ledger};
    use crate::engines::smt;
    use crate::{sources, threads};
    use obligato_core::ir::LemmaId;
    use std::time::Duration;

    #[test]
    fn what_the_clock_stopped_is_not_cached() {
        // With no induction, Z3 unfolds `double` until one limit or the other stops it.
        let text = "obligato::calculus! {
            name test;
            fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }
            #[tested] #[brief] lemma twice(n: Nat) { double(n) == n + n }
        }";
        let calculus = sources::embedded("test.rs", text, &[]).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let options = Options { cache: Some(folder.path().to_owned()), ..Options::default() };
        let check = |clock: Option<Duration>| {
            let ledger = threads::pool(Some(1)).unwrap().install(|| {
                smt::TEST_CLOCK.set(clock);
                ledger(&calculus, &options).unwrap()
            });
            let reason = ledger.verdict(LemmaId(0)).unwrap().reason.clone().unwrap();
            (reason.contains("the clock stopped it"), ledger.cached)
        };
        assert_eq!(check(Some(Duration::from_millis(1))), (true, 0));
        assert_eq!(check(None), (false, 0));
        assert_eq!(check(None), (false, 1));
    }
}
