//! The proofs that regions hold until someone writes their own.

use super::evidence::Evidence;
use super::obvious;
use super::treatment::{self, Treatment};
use crate::eval::Program;
use crate::provers::coq::Development;
use crate::provers::coq::printer::term::{Term, filled, indent, proof, sentence};
use crate::verdict::Status;
use obligato_core::ir::{Dependencies, LemmaId, LemmaKind, Type, Value, Wanted};
use std::cell::LazyCell;

/// Compiled only if some proof needs the evaluator.
pub(super) type LazyProgram<'a> = LazyCell<Program<'a>, Box<dyn FnOnce() -> Program<'a> + 'a>>;

const AUTOMATION: &str = "obligato";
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
        let values = treatment::counterexample(self.ledger, id)?;
        let typed = values.iter().zip(self.calculus[id].parameters());
        let values: Vec<Term> = typed.map(|(value, it)| self.value(value, &it.ty)).collect();
        let instance = Term::apply("claim'", &values).argument();
        Some(format!("intros claim'; generalize {instance}; clear claim'"))
    }

    pub fn refutation(&self, id: LemmaId, program: &LazyProgram) -> String {
        let Some(start) = self.at_counterexample(id) else { return OPEN.to_owned() };
        let values = treatment::counterexample(self.ledger, id).unwrap_or_default();
        let name = format!("{}_refuted", self.names.lemma(id));
        match self.evidence(id, values, false, program) {
            Some(tactic) => attempt(&name, &[start], &tactic),
            None => format!("Proof.\n  {}.\nAdmitted.", indent(&start)),
        }
    }

    /// A tactic that proves or refutes a lemma at `values`, as the evaluator has.
    fn evidence(
        &self,
        id: LemmaId,
        values: &[Value],
        holds: bool,
        program: &LazyProgram,
    ) -> Option<String> {
        let lemma = &self.calculus[id];
        let dependencies = Dependencies::of_lemma(&self.calculus, lemma);
        if dependencies.any_abstract(&self.calculus)
            || !treatment::has_small_numbers(&self.calculus, lemma, &dependencies)
        {
            return None;
        }
        let claim = lemma.conclusion.clone().given(lemma.premises.clone());
        Evidence::new(self, program).at(&lemma.variables, values, &claim, holds)
    }

    pub fn default_proof(&self, id: LemmaId, index: usize, program: &LazyProgram) -> String {
        let (lemma, case) = (&self.calculus[id], &self.cases(id)[index]);
        let (mut scope, variables, _) = self.enter(case);
        let is_stated =
            |it: LemmaId| !matches!(self.treatment(it), Treatment::Disproved | Treatment::Negated);
        if !self.is_split(id)
            && let Some(chains) = self.chains(id, &mut scope, &is_stated)
        {
            return proof(&chains);
        }
        let name = self.names.case(id, index);
        let status = self.ledger.verdict(id).map(|it| it.status);
        let is_worked_out = lemma.arity == 0 && status == Some(Status::Proved);
        if is_worked_out && let Some(tactic) = self.evidence(id, &[], true, program) {
            return attempt(name, &[], &tactic);
        }
        let is_expected = lemma.wanted == Wanted::Proved && status != Some(Status::Refuted);
        if !is_expected || !self.is_worth_trying(id) {
            let is_obvious = obvious::is_obvious(&self.calculus, case);
            let steps = self.forget_assumptions(|_| false);
            return if is_obvious { attempt(name, &steps, AUTOMATION) } else { OPEN.to_owned() };
        }
        let is_given =
            |it| lemma.at_hand.contains(&it) || lemma.using.iter().any(|used| used.lemma == it);
        let mut steps = self.forget_assumptions(is_given);
        for (using, instance) in
            lemma.using.iter().zip(&case.instances).filter(|it| is_stated(it.0.lemma))
        {
            if using.arguments.is_some() || !self.is_built_in(using.lemma) {
                let arguments = scope.exprs(instance);
                let instance = Term::apply(self.names.lemma(using.lemma), &arguments);
                steps.push(format!("pose proof {}", instance.argument()));
            }
        }
        for hint in &case.hints {
            steps.push(format!("suggest {}", scope.typed_expr(&hint.value).argument()));
        }
        if lemma.formulas().all(|it| treatment::is_easy_to_invert(&self.calculus, it)) {
            let split = variables.iter().map(|it| format!("destruct {it}"));
            return attempt(
                name,
                &steps.into_iter().chain(split).collect::<Vec<_>>(),
                "by_inversion",
            );
        }
        // Laws give many instances, so they are brought in only if all else fails.
        let laws = lemma.at_hand.iter().filter(|it| self.treatment(**it) == Treatment::Skeleton);
        let laws = filled(laws.map(|law| self.names.lemma(*law).to_owned()), ",");
        if laws.is_empty() || self.is_split(id) || !lemma.using.is_empty() {
            return attempt(name, &steps, AUTOMATION);
        }
        steps.push(format!("try solve [obligato];\ngeneralize {laws}"));
        attempt(name, &steps, AUTOMATION)
    }

    /// Automation leans on every hypothesis that it sees, and reports would list them all.
    fn forget_assumptions(&self, is_given: impl Fn(LemmaId) -> bool) -> Vec<String> {
        let others = self.treated(Treatment::Assumed).filter(|it| !is_given(*it));
        let names = filled(others.map(|it| self.names.lemma(it).to_owned()), "");
        (!names.is_empty()).then(|| format!("clear {names}")).into_iter().collect()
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
        let is_run = lemma.kind == LemmaKind::Example;
        (!is_run || dependencies.judgments.is_empty())
            && treatment::has_small_numbers(&self.calculus, lemma, &dependencies)
    }
}

fn attempt(name: &str, steps: &[String], last: &str) -> String {
    let steps: String = steps.iter().map(|step| format!("{step};\n")).collect();
    let tactic = match steps.is_empty() && !last.contains(' ') {
        true => last.to_owned(),
        false => format!("(\n  {})", indent(&(steps + last))),
    };
    proof(&format!("attempt \"{name}\" {tactic}."))
}
