//! Tries to prove a group of lemmas: by egg from laws, and failing that by Z3, case by case.
//!
//! A lemma may name, in `#[using]`, a lemma that is not proved. The engines are given that *missing*
//! fact all the same, and what they close is reported as what "would follow", with no change of status.

use super::run::{Purpose, Run};
use crate::engines::egraph::{self, Unproved};
use crate::engines::smt::{self, Answer, Queries};
use crate::error::Result;
use crate::eval::Decision;
use crate::proof::{FactId, Given, Goal, Proof, Usage};
use crate::verdict::{self, CaseVerdict, Engine, Missing, Status, Verdict};
use obligato_core::induction::Case;
use obligato_core::ir::{Dependencies, LemmaId, LemmaKind, Value, Wanted};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// What came of trying to prove one lemma.
#[derive(Clone)]
pub struct Attempt {
    /// Proved or open.
    pub verdict: Verdict,
    /// From a model that Z3 found.
    pub counterexample: Option<Vec<Value>>,
}

impl Attempt {
    fn open(reason: Option<String>) -> Self {
        let verdict = Verdict { reason, ..Verdict::new(Status::Open, None) };
        Self { verdict, counterexample: None }
    }
}

/// How much Z3 is given for one lemma.
#[derive(Clone, Copy)]
struct Budget {
    /// The steps for each case.
    rlimit: u32,
    /// Whether the cases after one that stays open are left untried.
    stops_early: bool,
}

impl Run<'_> {
    /// An attempt on each lemma of `group`, whose verdicts `so_far` come from evaluation.
    pub fn prove(&self, group: &[LemmaId], so_far: &[Verdict]) -> Result<Vec<Attempt>> {
        let given_up = |reason| Ok(vec![Attempt::open(reason); group.len()]);
        if let Some(at) = so_far.iter().position(|it| it.status == Status::Refuted) {
            let other = self.calculus.lemma_path(group[at]);
            return given_up(Some(format!(
                "it is proved together with `{other}`, which is refuted"
            )));
        }
        let missing = self.missing_facts(group);
        let refuted = missing.iter().find(|&&fact| self.status(fact) == Status::Refuted);
        let obstacle = refuted
            .or(missing.first())
            .map(|&fact| format!("it leans on {}, not proved", self.missing(fact)));
        let is_hopeless = refuted.is_some() || self.wants(group, Wanted::Refuted);
        if obstacle.is_some() && (is_hopeless || self.purpose == Purpose::Generation) {
            return given_up(obstacle);
        }
        let mut is_timed_out = false;
        if let [lemma] = *group {
            match self.saturate(lemma, &missing)? {
                Ok(egraph::Proved { proof, leans_on }) => {
                    let verdict = self.conclude(Engine::Egg, proof, &leans_on, &missing);
                    return Ok(vec![Attempt { verdict, counterexample: None }]);
                }
                Err(why) => is_timed_out = why == Unproved::TimedOut,
            }
        }
        let mut attempts = match self.budget(group, !missing.is_empty()) {
            Some(budget) => self.solve(group, &missing, budget)?,
            None => given_up(None)?,
        };
        attempts[0].verdict.is_timed_out |= is_timed_out;
        for verdict in attempts.iter_mut().map(|it| &mut it.verdict) {
            if let (Some(obstacle), Some(reason)) = (&obstacle, &mut verdict.reason)
                && verdict.follows_from.is_empty()
            {
                *reason = format!("{obstacle}\n{reason}");
            }
        }
        Ok(attempts)
    }

    /// The lemmas that the `#[using]` of `group` names, and that no proof may lean on yet.
    fn missing_facts(&self, group: &[LemmaId]) -> Vec<LemmaId> {
        let mut missing = Vec::new();
        for fact in group.iter().flat_map(|&it| &self.calculus[it].using).map(|it| it.lemma) {
            if !self.is_usable(fact) && !missing.contains(&fact) {
                missing.push(fact);
            }
        }
        missing
    }

    fn wants(&self, group: &[LemmaId], wanted: Wanted) -> bool {
        group.iter().any(|&it| self.calculus[it].wanted == wanted)
    }

    fn status(&self, fact: LemmaId) -> Status {
        self.verdict(fact).map_or(Status::Open, |it| it.status)
    }

    fn missing(&self, fact: LemmaId) -> Missing {
        // An instance goes by the name of its generic lemma, unless it alone is not proved.
        let generic = self.calculus.written_lemma(fact);
        let fact = if self.status(generic) == Status::Proved { fact } else { generic };
        Missing { name: self.calculus.lemma_path(fact), status: Some(self.status(fact)) }
    }

    /// As much as the verdicts wanted call for; `None` if Z3 is not worth asking. Someone who
    /// works top-down, from facts that are not proved yet, is told about every case.
    fn budget(&self, group: &[LemmaId], is_top_down: bool) -> Option<Budget> {
        let is_about_rules = |&lemma: &LemmaId| {
            !Dependencies::of_lemma(self.calculus, &self.calculus[lemma]).judgments.is_empty()
        };
        let is_report = self.purpose == Purpose::Report;
        if self.wants(group, Wanted::Refuted) || self.wants(group, Wanted::Proved) && is_report {
            let rlimit = smt::RLIMIT.saturating_mul(self.options.effort);
            return Some(Budget { rlimit, stops_early: false });
        }
        (is_report && (is_top_down || !group.iter().any(is_about_rules)))
            .then_some(Budget { rlimit: smt::QUICK_RLIMIT, stops_early: !is_top_down })
    }

    /// Asks egg, which is also given the `missing` facts.
    fn saturate(
        &self,
        lemma: LemmaId,
        missing: &[LemmaId],
    ) -> Result<egraph::Found<egraph::Proved>> {
        let statement = &self.calculus[lemma];
        // No law follows from the other laws by rewriting alone.
        let is_bare_law =
            matches!(statement.kind, LemmaKind::Law(..)) && statement.using.is_empty();
        if is_bare_law || statement.induction.is_some() {
            return Ok(Err(Unproved::NotFound));
        }
        let is_given = |fact| self.is_usable(fact) || missing.contains(&fact);
        let goal = Goal::of_lemma(self.calculus, lemma, &is_given);
        egraph::prove(self.calculus, &goal, self.options.effort)
    }

    /// The only way from a proof that uses `facts` to the status `Proved`. A lemma whose author
    /// names `missing` facts stays open, whether or not the proof needed them.
    fn conclude(
        &self,
        engine: Engine,
        proof: Proof,
        facts: &BTreeSet<FactId>,
        missing: &[LemmaId],
    ) -> Verdict {
        if !missing.is_empty() {
            let follows_from: Vec<Missing> = missing.iter().map(|&it| self.missing(it)).collect();
            let reason = Some(verdict::would_follow(&follows_from));
            return Verdict { follows_from, ..Attempt::open(reason).verdict };
        }
        let mut verdict = Verdict::new(Status::Open, Some(engine));
        verdict.evidence.proofs.push(proof);
        if !facts.iter().all(|fact| fact.lemma().is_some_and(|it| self.is_known(it))) {
            return verdict;
        }
        let mut assumes = BTreeSet::new();
        for fact in facts.iter().filter_map(FactId::lemma) {
            let path = self.calculus.lemma_path(fact);
            if self.calculus[fact].wanted == Wanted::Assumed {
                assumes.insert(path);
            } else {
                assumes.extend(self.verdict(fact).into_iter().flat_map(|it| it.assumes.clone()));
                let written = self.calculus.lemma_path(self.calculus.written_lemma(fact));
                if !verdict.leans_on.contains(&written) {
                    verdict.leans_on.push(written);
                }
            }
        }
        Verdict { status: Status::Proved, assumes: assumes.into_iter().collect(), ..verdict }
    }

    /// Puts the cases to Z3, which is also given the `missing` facts.
    fn solve(
        &self,
        group: &[LemmaId],
        missing: &[LemmaId],
        budget: Budget,
    ) -> Result<Vec<Attempt>> {
        let mut given = BTreeSet::new();
        let (mut attempts, mut proofs) = (Vec::new(), Vec::new());
        for &lemma in group {
            let is_given = |fact| self.is_known(fact) || missing.contains(&fact);
            let goal = Goal::of_lemma(self.calculus, lemma, &is_given);
            let queries = self.encoder().queries(&goal);
            proofs.push(self.by_solver(&goal, &queries));
            given.extend(queries.given.iter().cloned());
            attempts.push(self.attempt(lemma, &queries, answers(&queries, budget)?));
        }
        let unfinished = attempts.iter().position(|it| it.verdict.reason.is_some());
        for (Attempt { verdict, .. }, proof) in attempts.iter_mut().zip(proofs) {
            match unfinished.map(|at| self.calculus.lemma_path(group[at])) {
                Some(other) => {
                    let reason =
                        format!("it is proved together with `{other}`, which is not proved");
                    verdict.reason.get_or_insert(reason);
                }
                None => {
                    let cases = std::mem::take(&mut verdict.cases);
                    *verdict =
                        Verdict { cases, ..self.conclude(Engine::Z3, proof, &given, missing) };
                }
            }
            if !missing.is_empty() {
                for case in verdict.cases.iter_mut().filter(|it| it.status == Status::Proved) {
                    let missing = missing.iter().map(|&it| self.missing(it)).collect();
                    *case = CaseVerdict::conditional(case.name.clone(), missing);
                }
            }
        }
        Ok(attempts)
    }

    /// The proof that there is if Z3 closes every case: the induction, and what each case was given.
    fn by_solver(&self, goal: &Goal, queries: &Queries) -> Proof {
        let is_given = |fact: &FactId| queries.given.contains(fact);
        let laws = goal.facts.iter().filter(|it| it.usage == Usage::Background && !it.is_assumed);
        let reserve: Vec<FactId> = laws.map(|it| it.id.clone()).filter(is_given).collect();
        let cases: Vec<Case> = queries.cases.iter().map(|it| it.case.clone()).collect();
        let proof = |case| {
            let last = Proof::Auto { reserve: reserve.clone() };
            Proof::Given(Given::of(goal, case, &is_given), Box::new(last))
        };
        Proof::by_cases(self.calculus, goal, &cases, cases.iter().map(proof).collect())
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
            attempt.verdict.cases.push(CaseVerdict::new(query.name.clone(), reason));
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

fn answers(queries: &Queries, budget: Budget) -> Result<Vec<Answer>> {
    let Budget { rlimit, stops_early } = budget;
    if !stops_early {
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
