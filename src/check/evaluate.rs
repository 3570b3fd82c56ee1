//! The verdicts that evaluation gives: every case of a finite domain, or a small counterexample.

use super::run::{Purpose, Run};
use crate::engines::finite;
use crate::engines::search::{self, Exhaustion};
use crate::engines::smt::{self, Answer};
use crate::error::Result;
use crate::eval::Decision;
use crate::proof::{Goal, Sequent};
use crate::verdict::{Engine, Status, Verdict};
use obligato_core::ir::{Body, Dependencies, Function, LemmaId, Value, Wanted};
use obligato_core::notation;

/// Z3 is quick on an algebra of up to this many values, and then slows fast.
const SMALL_ALGEBRA: u64 = 12;
/// Enough for the laws of such an algebra.
const TABLE_RLIMIT: u32 = 1_000_000;

impl Run<'_> {
    /// Proved, refuted, or open.
    pub fn evaluate(&self, lemma: LemmaId) -> Result<Verdict> {
        let specimen = self.calculus.specimen(lemma);
        if specimen != lemma {
            // That it holds at the specimen's types shows nothing of the others.
            let verdict = self.evaluate(specimen)?;
            if verdict.status == Status::Refuted {
                return Ok(verdict);
            }
        }
        let open = Verdict::new(Status::Open, None);
        let goal = Goal::without_facts(self.calculus, lemma);
        let exhaustion = match self.finite.decide(&goal) {
            Some(finite::Decision::Holds) => Exhaustion::Holds,
            Some(finite::Decision::Fails(values)) => Exhaustion::Refuted(values),
            None => search::exhaust(&self.program, &goal, self.search_options()),
        };
        match exhaustion {
            Exhaustion::Holds => {
                Ok(Verdict::new(Status::Proved, Some(self.cross_check(lemma, true)?)))
            }
            Exhaustion::Refuted(values) => {
                self.refuted(lemma, self.cross_check(lemma, false)?, values)
            }
            Exhaustion::CutShort(limit) => {
                Ok(Verdict { reason: Some(format!("evaluation was cut short: {limit}")), ..open })
            }
            Exhaustion::TooLarge => {
                let is_proof_or_refutation = matches!(
                    self.calculus[self.calculus.written_lemma(lemma)].wanted,
                    Wanted::Proved | Wanted::Refuted
                );
                let smallest = (self.purpose == Purpose::Report || is_proof_or_refutation)
                    .then(|| search::smallest(&self.program, &goal));
                smallest.flatten().map_or(Ok(open), |it| self.refuted(lemma, Engine::Search, it))
            }
        }
    }

    /// The only source of the status `Refuted`: the evaluator confirms the counterexample of any engine.
    pub fn refuted(&self, lemma: LemmaId, engine: Engine, values: Vec<Value>) -> Result<Verdict> {
        // A generic lemma is refuted only through its specimen, whose parameters are others.
        if self.calculus.specimen(lemma) != lemma {
            return Ok(Verdict::new(Status::Open, None));
        }
        match self.decide_at(lemma, &values) {
            Decision::Fails => Ok(Verdict {
                counterexample: Some(values),
                ..Verdict::new(Status::Refuted, Some(engine))
            }),
            Decision::CutShort(limit) => Ok(Verdict {
                reason: Some(format!(
                    "it seems to fail at ({}), but that could not be confirmed: {limit}",
                    self.show(lemma, &values)
                )),
                ..Verdict::new(Status::Open, None)
            }),
            Decision::Holds | Decision::PremiseFails => {
                let values = self.show(lemma, &values);
                let what =
                    format!("the evaluator rejects the counterexample ({values}) of {engine}");
                Err(self.fault(lemma, &what))
            }
        }
    }

    pub fn decide_at(&self, lemma: LemmaId, values: &[Value]) -> Decision {
        let claim = self.program.claim(&Sequent::of_lemma(self.calculus, lemma));
        self.program.decide(&claim, values, self.search_options().evaluation_steps())
    }

    fn show(&self, lemma: LemmaId, values: &[Value]) -> String {
        let pairs = self.calculus[lemma].parameters().iter().zip(values);
        let show = |ty, value| notation::dsl(self.calculus, ty, value);
        let pairs = pairs.map(|(it, value)| format!("{} = {}", it.name, show(&it.ty, value)));
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// Checks evaluation against Z3 on a finite statement, if that is quick. Returns the engine that
    /// the report credits: Z3 if it agrees, and evaluation if it has no answer.
    pub fn cross_check(&self, lemma: LemmaId, holds: bool) -> Result<Engine> {
        if self.purpose == Purpose::Generation || !self.is_quick_for_z3(lemma) {
            return Ok(Engine::Exhaustive);
        }
        let goal = Goal::without_facts(self.calculus, lemma);
        let queries = self.encoder().queries(&goal);
        let [query] = queries.cases.as_slice() else { return Ok(Engine::Exhaustive) };
        let rlimit = if self.finite.can_decide(&goal) { TABLE_RLIMIT } else { smt::QUICK_RLIMIT };
        match (queries.solve(query, rlimit)?, holds) {
            (Answer::Holds, true) => Ok(Engine::Z3),
            (Answer::Holds, false) => Err(self.fault(lemma, "Z3 proves what evaluation refutes")),
            (Answer::Fails(_), true) => Err(self.fault(lemma, "Z3 refutes what evaluation proves")),
            (Answer::Fails(values), false) => {
                self.refuted(lemma, Engine::Z3, values).map(|_| Engine::Z3)
            }
            (Answer::Unknown { .. }, _) => Ok(Engine::Exhaustive),
        }
    }

    fn is_quick_for_z3(&self, lemma: LemmaId) -> bool {
        let (calculus, statement) = (self.calculus, &self.calculus[lemma]);
        let dependencies = Dependencies::of_lemma(calculus, statement);
        let is_small = |function: &Function| {
            let mut sizes = function.parameters().iter().map(|it| calculus.cardinality(&it.ty));
            !matches!(function.body, Body::Table(_))
                || sizes.all(|size| size <= Some(SMALL_ALGEBRA))
        };
        statement.arity > 0
            && statement.induction.is_none()
            && dependencies.judgments.is_empty()
            && dependencies.functions.iter().all(|&id| is_small(&calculus[id]))
    }
}
