//! A proof or a refutation as one tactic.

use super::statement::{Context, fact_name, instance};
use crate::proof::{FactId, Given, Proof, Refutation};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::judgments::conjunction;
use crate::provers::coq::printer::term::{Term, filled, indent};
use crate::provers::plan::{Plan, Treatment};
use obligato_core::ir::{Dependencies, Expr, LemmaId, Type};

pub struct Tactics<'a> {
    pub printer: &'a Printer<'a>,
    pub plan: &'a Plan<'a>,
    pub context: Context<'a>,
}

impl Tactics<'_> {
    /// `None` if the proof has an open leaf, or a part that takes a script of its own.
    pub fn proof(&mut self, proof: &Proof) -> Option<String> {
        Some(match proof {
            Proof::Induction { .. } | Proof::Rewrite(_) | Proof::Open => return None,
            Proof::Split { variables, then } => {
                let split = |var: &_| format!("destruct {}", self.context.scope.value(*var));
                sequence(variables.iter().map(split).collect(), self.proof(then)?)
            }
            Proof::Given(given, then) => sequence(self.given(given), self.proof(then)?),
            Proof::Rule { judgment, rule, arguments, premises } => {
                let name = self.printer.names.rule(*judgment, *rule);
                let applied = Term::apply(name, &self.terms(arguments));
                branches(&format!("by_rule {}", applied.argument()), &self.proofs(premises)?)
            }
            Proof::And(parts) => {
                let holes = conjunction(vec!["_".to_owned(); parts.len()]);
                branches(&format!("refine {holes}"), &self.proofs(parts)?)
            }
            Proof::Or { index, count, proof } => {
                let last = if index + 1 < *count { "left; " } else { "" };
                format!("{}{last}{}", "right; ".repeat(*index), self.proof(proof)?)
            }
            Proof::Conclusion(proof) => format!("intros _; {}", self.proof(proof)?),
            Proof::Vacuous(refutation) => {
                format!("refine (Negation.vacuously _ _ _); {}", self.refutation(refutation)?)
            }
            Proof::Absurd { hypothesis, refutation } => {
                let name = self.context.hypotheses.get(*hypothesis)?.clone();
                format!(
                    "refine (Negation.vacuously _ _ _ {name}); {}",
                    self.refutation(refutation)?
                )
            }
            Proof::Exists { witnesses, proof } => {
                let witnesses: Vec<String> =
                    self.terms(witnesses).iter().map(Term::argument).collect();
                format!("exists {};\n{}", witnesses.join(", "), self.proof(proof)?)
            }
            Proof::Each(rows) => (self.proofs(rows)?.into_iter())
                .rfold("constructor".to_owned(), |rest, row| branches("constructor", &[row, rest])),
            Proof::Not(refutation) => self.refutation(refutation)?,
            Proof::Compute => "exhaust".to_owned(),
            Proof::Simplify => sequence(self.clear_assumptions(&[]), "obligato".to_owned()),
            Proof::Invert => "by_inversion".to_owned(),
            Proof::Auto { reserve } if reserve.is_empty() => "obligato".to_owned(),
            Proof::Auto { reserve } => {
                let laws = reserve.iter().map(|it| fact_name(&self.context.scope, it).to_owned());
                format!("try solve [obligato];\ngeneralize {};\nobligato", filled(laws, ","))
            }
        })
    }

    pub fn refutation(&mut self, refutation: &Refutation) -> Option<String> {
        Some(match refutation {
            Refutation::Not(proof) => {
                format!("refine (Negation.doubly _ _); {}", self.proof(proof)?)
            }
            Refutation::Implies(premise, conclusion) => {
                let each = [self.proof(premise)?, self.refutation(conclusion)?];
                branches("refine (Negation.not_implied _ _ _ _)", &each)
            }
            Refutation::And { index, count, refutation } => {
                let skipped = "refine (Negation.not_second _ _ _); ".repeat(*index);
                let last =
                    if index + 1 < *count { "refine (Negation.not_first _ _ _); " } else { "" };
                format!("{skipped}{last}{}", self.refutation(refutation)?)
            }
            Refutation::Or(parts) => {
                let each: Option<Vec<String>> =
                    parts.iter().map(|it| self.refutation(it)).collect();
                each?.into_iter().rev().reduce(|rest, first| {
                    branches("refine (Negation.neither _ _ _ _)", &[first, rest])
                })?
            }
            Refutation::Forall { witnesses, refutation } => {
                let start = specialize("all'", &self.terms(witnesses));
                format!("{start};\n{}", self.refutation(refutation)?)
            }
            Refutation::Compute => "exhaust".to_owned(),
            Refutation::Invert => "by_inversion".to_owned(),
        })
    }

    fn proofs(&mut self, proofs: &[Proof]) -> Option<Vec<String>> {
        proofs.iter().map(|it| self.proof(it)).collect()
    }

    fn terms(&mut self, terms: &[Expr]) -> Vec<Term> {
        self.context.scope.exprs(terms)
    }

    fn given(&mut self, given: &Given) -> Vec<String> {
        let mut steps = self.clear_assumptions(&given.assumptions);
        for it in &given.instances {
            if !it.arguments.is_empty() || !it.fact.lemma().is_some_and(|id| self.is_built_in(id)) {
                steps.push(format!(
                    "pose proof {}",
                    instance(&mut self.context.scope, it).argument()
                ));
            }
        }
        for hint in &given.hints {
            steps.push(format!("suggest {}", self.context.scope.typed_expr(hint).argument()));
        }
        steps
    }

    /// Automation leans on every hypothesis that it sees, and reports would list them all.
    fn clear_assumptions(&self, kept: &[FactId]) -> Vec<String> {
        let assumptions = self.plan.treated(Treatment::Assumed);
        let others = assumptions.filter(|it| !kept.contains(&FactId::Lemma(*it)));
        let names = filled(others.map(|it| self.printer.names.lemma(it).to_owned()), "");
        (!names.is_empty()).then(|| format!("clear {names}")).into_iter().collect()
    }

    /// Whether the decision procedures of `obligato` know the lemma without being told.
    fn is_built_in(&self, id: LemmaId) -> bool {
        let lemma = &self.printer.calculus[id];
        let dependencies = Dependencies::of_lemma(&self.printer.calculus, lemma);
        let is_about_sets = dependencies.functions.iter().all(|it| self.printer.is_unfolded(*it))
            && dependencies.judgments.is_empty()
            && dependencies.types.iter().all(|ty| !matches!(ty, Type::Nat | Type::Map(..)))
            && lemma.parameters().iter().any(|it| matches!(it.ty, Type::Set(_)));
        is_about_sets || self.plan.treatment(id) == Treatment::Decided
    }
}

/// Turns the negation of a universal into that of its instance at `witnesses`.
pub fn specialize(name: &str, witnesses: &[Term]) -> String {
    format!("intros {name}; generalize {}; clear {name}", Term::apply(name, witnesses).argument())
}

fn sequence(steps: Vec<String>, last: String) -> String {
    steps.iter().map(|step| format!("{step};\n")).collect::<String>() + &last
}

/// `tactic`, then one of `each` on each goal that it leaves.
fn branches(tactic: &str, each: &[String]) -> String {
    match each {
        [] => tactic.to_owned(),
        _ if each.iter().all(|it| it == "exhaust") => format!("{tactic}; exhaust"),
        [only] => format!("{tactic};\n{only}"),
        _ => format!(
            "{tactic};\n[ {} ]",
            each.iter().map(|it| indent(it)).collect::<Vec<_>>().join("\n| ")
        ),
    }
}
