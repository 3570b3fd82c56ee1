//! The proofs that regions hold until someone writes their own.

use super::Development;
use super::obvious;
use super::term::{Term, indent, proof, sentence, words};
use super::treatment::{self, Treatment};
use crate::verdict::Status;
use obligato_core::ir::{Dependencies, LemmaId, LemmaKind, Wanted};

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
            true => self.attempt(&format!("{}_refuted", self.names.lemma(id)), &[start]),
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
            return if is_obvious { self.attempt(name, &[]) } else { OPEN.to_owned() };
        }
        let mut steps = Vec::new();
        for using in case.using.iter().filter(|it| is_stated(it.lemma)) {
            let arguments = scope.exprs(using.arguments.as_deref().unwrap_or_default());
            steps.push(format!(
                "pose proof {}",
                Term::apply(self.names.lemma(using.lemma), &arguments).argument()
            ));
        }
        let laws = lemma.at_hand.iter().filter(|it| self.treatment(**it) == Treatment::Skeleton);
        steps.extend(laws.map(|law| format!("at_hand {}", self.names.lemma(*law))));
        steps.extend(
            case.hints
                .iter()
                .map(|hint| format!("suggest {}", scope.typed_expr(&hint.value).argument())),
        );
        self.attempt(name, &steps)
    }

    /// Automation does not run programs, nor compute with large numbers.
    fn is_worth_trying(&self, id: LemmaId) -> bool {
        let lemma = &self.calculus[id];
        let dependencies = Dependencies::of_lemma(&self.calculus, lemma);
        let is_run = lemma.kind == LemmaKind::Example || self.treatment(id) == Treatment::Negated;
        (!is_run || dependencies.judgments.is_empty())
            && treatment::has_small_numbers(&self.calculus, lemma, &dependencies)
    }

    fn attempt(&self, name: &str, steps: &[String]) -> String {
        let steps: String = steps.iter().map(|step| format!("\n  {};", indent(step))).collect();
        let tactic =
            if steps.is_empty() { "obligato".to_owned() } else { format!("({steps}\n  obligato)") };
        proof(&(words(["attempt", &format!("\"{name}\""), &tactic]) + "."))
    }
}
