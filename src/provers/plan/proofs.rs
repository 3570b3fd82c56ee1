//! Chooses the proof that is printed for each lemma.

use super::Plan;
use super::treatment::{self, Treatment};
use crate::proof::{self, FactId, Given, Goal, Part, Proof, Refutation, Usage};
use crate::verdict::Status;
use obligato_core::induction::Case;
use obligato_core::ir::{Expr, LemmaId, LemmaKind, Value, VarId, Wanted};

/// The length of a closed term in the prover's syntax.
type Measure<'m> = &'m dyn Fn(&Expr) -> usize;

impl Plan<'_> {
    /// The proof of a lemma that is `Decided` or a `Skeleton`.
    pub fn proof(&self, id: LemmaId, measure: Measure) -> Proof {
        if self.treatment(id) == Treatment::Decided {
            // These come before all regions, so they can use only one another.
            let chains = self.chains(id, &|it| it == Treatment::Decided);
            let is_law = matches!(self.calculus[id].kind, LemmaKind::Law(..));
            return chains.filter(|_| !is_law).unwrap_or(Proof::Compute);
        }
        let found =
            || self.chains(id, &|it| !it.is_negated()).or_else(|| self.evaluated(id, measure));
        if !self.is_split(id)
            && let Some(proof) = found()
        {
            return proof;
        }
        let (goal, cases) = (Goal::of_lemma(self.calculus, id, &|_| true), self.cases(id));
        let proofs = match self.suits_automation(id, &goal) {
            true => self.automated(id, &goal),
            false => (0..cases.len()).map(|index| self.simplified(id, index)).collect(),
        };
        Proof::by_cases(self.calculus, &goal, cases, proofs)
    }

    pub fn counterexample(&self, id: LemmaId) -> Option<&[Value]> {
        self.ledger.verdict(id)?.counterexample.as_deref()
    }

    /// Why a lemma that is `Disproved` or `Negated` is false at its counterexample.
    pub fn refutation(&self, id: LemmaId, measure: Measure) -> Option<Refutation> {
        if self.treatment(id) == Treatment::Disproved {
            return Some(Refutation::Compute);
        }
        let mut refutation = self.ledger.verdict(id)?.evidence.refutation.clone()?;
        self.can_follow(id, measure, |visit| refutation.walk(visit)).then_some(refutation)
    }

    fn found(&self, id: LemmaId) -> impl Iterator<Item = &Proof> {
        self.ledger.verdict(id).into_iter().flat_map(|it| &it.evidence.proofs)
    }

    fn treatment_of(&self, fact: &FactId) -> Option<Treatment> {
        Some(self.treatment(fact.lemma()?))
    }

    /// A proof by rewriting, if each fact in it has a treatment that is `usable`.
    fn chains(&self, id: LemmaId, usable: &dyn Fn(Treatment) -> bool) -> Option<Proof> {
        let is_usable = |proof: &&Proof| {
            let Proof::Rewrite(chains) = proof else { return false };
            let mut facts = chains.iter().flat_map(|chain| chain.facts());
            facts.all(|fact| self.treatment_of(fact).is_some_and(usable))
        };
        self.found(id).find(is_usable).cloned()
    }

    /// The evaluator's proof of a closed statement.
    fn evaluated(&self, id: LemmaId, measure: Measure) -> Option<Proof> {
        let mut found = self.found(id).filter(|_| self.calculus[id].arity == 0);
        let mut proof =
            found.find(|it| !matches!(it, Proof::Rewrite(_) | Proof::Simplify))?.clone();
        self.can_follow(id, measure, |visit| proof.walk(visit)).then_some(proof)
    }

    /// Whether the prover can compute as the evaluator has, with the terms that `walk` visits.
    fn can_follow(
        &self,
        id: LemmaId,
        measure: Measure,
        walk: impl FnOnce(&mut dyn FnMut(Part<'_>)),
    ) -> bool {
        let mut length = 0;
        walk(&mut |part| {
            if let Part::Term(term) = part {
                length += measure(term);
            }
        });
        length <= self.limits.longest_terms && self.has_small_numbers(id)
    }

    fn has_small_numbers(&self, id: LemmaId) -> bool {
        treatment::has_small_numbers(self.calculus, id, self.limits.largest_number)
    }

    fn simplified(&self, id: LemmaId, case: usize) -> Proof {
        let closes = self.found(id).any(|it| it.cases().get(case) == Some(&Proof::Simplify));
        if closes { Proof::Simplify } else { Proof::Open }
    }

    /// Automation is for what Z3 is meant to prove. It does not run programs, nor compute with
    /// large numbers.
    fn suits_automation(&self, id: LemmaId, goal: &Goal) -> bool {
        let lemma = &self.calculus[id];
        let is_refuted = self.ledger.verdict(id).is_some_and(|it| it.status == Status::Refuted);
        let runs_a_program = lemma.kind == LemmaKind::Example
            && (goal.sequent.dependencies(self.calculus).judgments.iter())
                .any(|id| self.calculus[*id].definition().is_none());
        lemma.wanted == Wanted::Proved
            && !is_refuted
            && !runs_a_program
            && self.has_small_numbers(id)
    }

    /// For each case, the facts that it is given and the automation to run on it.
    fn automated(&self, id: LemmaId, goal: &Goal) -> Vec<Proof> {
        let is_stated = |fact: &FactId| self.treatment_of(fact).is_some_and(|it| !it.is_negated());
        let is_finite = goal.sequent.formulas().all(|it| proof::is_finite(self.calculus, it));
        // Laws have many instances, so only a lemma with no other advice falls back on them.
        let is_bare =
            !self.is_split(id) && goal.facts.iter().all(|it| it.usage == Usage::Background);
        let laws = goal.facts.iter().map(|it| &it.id);
        let laws = laws.filter(|it| is_bare && self.treatment_of(it) == Some(Treatment::Skeleton));
        let reserve: Vec<FactId> = laws.cloned().collect();
        let proof = |case: &Case| {
            let variables = (0..case.arity as u32).map(VarId).collect();
            let last = match is_finite {
                true => Proof::Split { variables, then: Box::new(Proof::Invert) },
                false => Proof::Auto { reserve: reserve.clone() },
            };
            Proof::Given(Given::of(goal, case, &is_stated), Box::new(last))
        };
        self.cases(id).iter().map(proof).collect()
    }
}
