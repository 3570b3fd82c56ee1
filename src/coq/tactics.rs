//! The proofs that regions hold until someone writes their own.

use super::Development;
use super::obvious;
use super::term::{Term, filled, indent, proof, sentence};
use super::treatment::{self, Treatment};
use crate::verdict::Status;
use obligato_core::ir::{Dependencies, LemmaId, LemmaKind, Type, Wanted};

const OPEN: &str = "Proof.\nAdmitted.";

impl Development<'_> {
    /// The script of a lemma that is `Decided`.
    pub fn decision(&self, id: LemmaId) -> String {
        let lemma = &self.calculus[id];
        let mut scope = self.scope(&lemma.variables);
        let introduce = sentence("intros", &scope.bind_first(lemma.arity));
        let is_law = matches!(lemma.kind, LemmaKind::Law(..));
        match self.chains(id, &mut scope, &|it| self.treatment(it) == Treatment::Decided) {
            Some(chains) if !is_law => format!("{introduce} intros.\n{chains}"),
            _ => "exhaust.".to_owned(),
        }
    }

    /// A tactic that turns the negation of a lemma into that of its counterexample.
    pub fn at_counterexample(&self, id: LemmaId) -> Option<String> {
        let lemma = &self.calculus[id];
        let values = treatment::counterexample(self.ledger, id)?.iter().zip(lemma.parameters());
        let values = values.map(|(value, it)| {
            self.scope(&[]).expr(&value.to_expr(&self.calculus, &it.ty, lemma.info.span))
        });
        let instance = Term::apply("claim'", &values.collect::<Vec<_>>());
        Some(format!("intros claim'; generalize {}; clear claim'", instance.argument()))
    }

    pub fn refutation(&self, id: LemmaId) -> String {
        let Some(start) = self.at_counterexample(id) else { return OPEN.to_owned() };
        match self.is_worth_trying(id) {
            true => attempt(&format!("{}_refuted", self.names.lemma(id)), &[start]),
            false => format!("Proof.\n  {}.\nAdmitted.", indent(&start)),
        }
    }

    pub fn default_proof(&self, id: LemmaId, index: usize) -> String {
        let (lemma, case) = (&self.calculus[id], &self.cases(id)[index]);
        let (mut scope, ..) = self.enter(case);
        let is_stated =
            |it: LemmaId| !matches!(self.treatment(it), Treatment::Disproved | Treatment::Negated);
        if !self.is_split(id)
            && let Some(chains) = self.chains(id, &mut scope, &is_stated)
        {
            return proof(&chains);
        }
        let name = self.names.case(id, index);
        let is_refuted = self.ledger.verdict(id).is_some_and(|it| it.status == Status::Refuted);
        if lemma.wanted != Wanted::Proved || is_refuted || !self.is_worth_trying(id) {
            let is_obvious = obvious::is_obvious(&self.calculus, case);
            return if is_obvious { attempt(name, &[]) } else { OPEN.to_owned() };
        }
        let mut steps = Vec::new();
        for using in case.using.iter().filter(|it| is_stated(it.lemma)) {
            if using.arguments.is_some() || !self.is_built_in(using.lemma) {
                let arguments = scope.exprs(using.arguments.as_deref().unwrap_or_default());
                let instance = Term::apply(self.names.lemma(using.lemma), &arguments);
                steps.push(format!("pose proof {}", instance.argument()));
            }
        }
        for hint in &case.hints {
            steps.push(format!("suggest {}", scope.typed_expr(&hint.value).argument()));
        }
        // Laws give many instances, so they are brought in only if all else fails.
        let laws = lemma.at_hand.iter().filter(|it| self.treatment(**it) == Treatment::Skeleton);
        let laws = filled(laws.map(|law| self.names.lemma(*law).to_owned()), ",");
        if laws.is_empty() || self.is_split(id) || !lemma.using.is_empty() {
            return attempt(name, &steps);
        }
        steps.push(format!("try solve [obligato];\ngeneralize {laws}"));
        attempt(name, &steps)
    }

    /// Whether the decision procedures of `obligato` know the lemma without being told.
    fn is_built_in(&self, id: LemmaId) -> bool {
        let lemma = &self.calculus[id];
        let dependencies = Dependencies::of_lemma(&self.calculus, lemma);
        let is_about_sets = dependencies.functions.iter().all(|it| self.is_unfolded(*it))
            && dependencies.judgments.is_empty()
            && dependencies.types.iter().all(|ty| !matches!(ty, Type::Nat | Type::Map(..)))
            && lemma.parameters().iter().any(|it| matches!(it.ty, Type::Set(_)));
        is_about_sets || self.treatment(id) == Treatment::Decided
    }

    /// Automation does not run programs, nor compute with large numbers.
    fn is_worth_trying(&self, id: LemmaId) -> bool {
        let lemma = &self.calculus[id];
        let dependencies = Dependencies::of_lemma(&self.calculus, lemma);
        let is_run = lemma.kind == LemmaKind::Example || self.treatment(id) == Treatment::Negated;
        (!is_run || dependencies.judgments.is_empty())
            && treatment::has_small_numbers(&self.calculus, lemma, &dependencies)
    }
}

fn attempt(name: &str, steps: &[String]) -> String {
    let steps: String = steps.iter().map(|step| format!("\n  {};", indent(step))).collect();
    let tactic =
        if steps.is_empty() { "obligato".to_owned() } else { format!("({steps}\n  obligato)") };
    proof(&format!("attempt \"{name}\" {tactic}."))
}
