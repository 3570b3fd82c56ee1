//! A proof or a refutation as one tactic.

use super::chain;
use super::statement::{Context, fact_name, instance};
use crate::proof::{FactId, Given, Proof, Refutation};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{Script, Step, Tactic, Term};
use crate::provers::plan::{Plan, Treatment};
use obligato_core::ir::{Dependencies, Expr, LemmaId, Type};

/// The tactics of the prelude that stand for the leaves of a proof.
pub const COMPUTE: &str = "exhaust";
const INVERT: &str = "by_inversion";
const AUTOMATION: &str = "obligato";

pub struct Tactics<'a> {
    pub printer: &'a Printer<'a>,
    pub plan: &'a Plan<'a>,
    pub context: Context<'a>,
}

impl Tactics<'_> {
    /// `None` if the proof has an open leaf, or an induction, whose cases are lemmas of their own.
    pub fn proof(&mut self, proof: &Proof) -> Option<Tactic> {
        Some(match proof {
            Proof::Induction { .. } | Proof::Open => return None,
            Proof::Rewrite(chains) => as_tactic(chain::script(&mut self.context.scope, chains)?)?,
            Proof::Split { variables, then } => {
                let split =
                    |var: &_| Tactic::Call("destruct", vec![self.context.scope.value(*var)]);
                sequence(variables.iter().map(split).collect(), self.proof(then)?)
            }
            Proof::Given(given, then) => sequence(self.given(given), self.proof(then)?),
            Proof::Rule { judgment, rule, arguments, premises } => {
                let name = self.printer.names.rule(*judgment, *rule);
                let applied = Term::apply(name, self.terms(arguments));
                branches(Tactic::Call("by_rule", vec![applied]), self.proofs(premises)?)
            }
            Proof::And(parts) => {
                let split = Tactic::refine(Term::conj(vec![Term::hole(); parts.len()]));
                branches(split, self.proofs(parts)?)
            }
            Proof::Or { index, count, proof } => {
                let path = pick(*index, *count, Tactic::word("left"), Tactic::word("right"));
                sequence(path, self.proof(proof)?)
            }
            Proof::Conclusion(proof) => Tactic::intros(["_"]).then(self.proof(proof)?),
            Proof::Vacuous(refutation) => {
                by("Negation.vacuously", 3).then(self.refutation(refutation)?)
            }
            Proof::Absurd { hypothesis, refutation } => {
                let hypothesis = Term::name(self.context.hypotheses.get(*hypothesis)?);
                let absurdity = with_holes("Negation.vacuously", 3).applied_to([hypothesis]);
                Tactic::refine(absurdity).then(self.refutation(refutation)?)
            }
            Proof::Exists { witnesses, proof } => {
                Tactic::Commas("exists", self.terms(witnesses)).then(self.proof(proof)?)
            }
            Proof::Each(rows) => {
                let constructor = || Tactic::word("constructor");
                let rows = self.proofs(rows)?.into_iter();
                rows.rfold(constructor(), |rest, row| branches(constructor(), vec![row, rest]))
            }
            Proof::Not(refutation) => self.refutation(refutation)?,
            Proof::Compute => Tactic::word(COMPUTE),
            Proof::Simplify => sequence(self.clear_assumptions(&[]), Tactic::word(AUTOMATION)),
            Proof::Invert => Tactic::word(INVERT),
            Proof::Auto { reserve } if reserve.is_empty() => Tactic::word(AUTOMATION),
            Proof::Auto { reserve } => {
                let first = Tactic::try_to_solve(Tactic::word(AUTOMATION));
                let laws = reserve.iter().map(|it| fact_name(&self.context.scope, it)).collect();
                first.then(Tactic::Commas("generalize", laws)).then(Tactic::word(AUTOMATION))
            }
        })
    }

    pub fn refutation(&mut self, refutation: &Refutation) -> Option<Tactic> {
        Some(match refutation {
            Refutation::Not(proof) => by("Negation.doubly", 2).then(self.proof(proof)?),
            Refutation::Implies(premise, conclusion) => {
                let each = vec![self.proof(premise)?, self.refutation(conclusion)?];
                branches(by("Negation.not_implied", 4), each)
            }
            Refutation::And { index, count, refutation } => {
                let (first, second) = (by("Negation.not_first", 3), by("Negation.not_second", 3));
                sequence(pick(*index, *count, first, second), self.refutation(refutation)?)
            }
            Refutation::Or(parts) => {
                let each: Option<Vec<Tactic>> =
                    parts.iter().map(|it| self.refutation(it)).collect();
                let both = |rest, first| branches(by("Negation.neither", 4), vec![first, rest]);
                each?.into_iter().rev().reduce(both)?
            }
            Refutation::Forall { witnesses, refutation } => {
                specialize("all'", self.terms(witnesses)).then(self.refutation(refutation)?)
            }
            Refutation::Compute => Tactic::word(COMPUTE),
            Refutation::Invert => Tactic::word(INVERT),
        })
    }

    fn proofs(&mut self, proofs: &[Proof]) -> Option<Vec<Tactic>> {
        proofs.iter().map(|it| self.proof(it)).collect()
    }

    fn terms(&mut self, terms: &[Expr]) -> Vec<Term> {
        self.context.scope.exprs(terms)
    }

    fn given(&mut self, given: &Given) -> Vec<Tactic> {
        let mut steps = self.clear_assumptions(&given.assumptions);
        for it in &given.instances {
            if !it.arguments.is_empty() || !it.fact.lemma().is_some_and(|id| self.is_built_in(id)) {
                steps.push(Tactic::Call("pose proof", vec![instance(&mut self.context.scope, it)]));
            }
        }
        for hint in &given.hints {
            steps.push(Tactic::Call("suggest", vec![self.context.scope.typed_expr(hint)]));
        }
        steps
    }

    /// Automation leans on every hypothesis that it sees, and reports would list them all.
    fn clear_assumptions(&self, kept: &[FactId]) -> Vec<Tactic> {
        let assumptions = self.plan.treated(Treatment::Assumed);
        let others = assumptions.filter(|it| !kept.contains(&FactId::Lemma(*it)));
        let names: Vec<Term> = others.map(|it| Term::name(self.printer.names.lemma(it))).collect();
        Vec::from_iter((!names.is_empty()).then_some(Tactic::Call("clear", names)))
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
pub fn specialize(name: &str, witnesses: Vec<Term>) -> Tactic {
    Tactic::intros([name])
        .then(Tactic::Call("generalize", vec![Term::apply(name, witnesses)]))
        .then(Tactic::Call("clear", vec![Term::name(name)]))
}

/// A script in which each step leaves one goal, or two of which the first is then focused on.
fn as_tactic(script: Script) -> Option<Tactic> {
    let (mut rest, mut first) = (None, None);
    for step in script.into_iter().rev() {
        match step {
            Step::Focus(script) => first = Some(as_tactic(script)?),
            Step::Run(tactic) => {
                rest = Some(branches(tactic, first.take().into_iter().chain(rest).collect()));
            }
            Step::RunOn(..) | Step::Bullets(_) => return None,
        }
    }
    rest
}

fn with_holes(lemma: &str, holes: usize) -> Term {
    Term::apply(lemma, vec![Term::hole(); holes])
}

fn by(lemma: &str, holes: usize) -> Tactic {
    Tactic::refine(with_holes(lemma, holes))
}

/// The steps to the part at `index`, among `count` that a connective nests to the right.
fn pick(index: usize, count: usize, first: Tactic, rest: Tactic) -> Vec<Tactic> {
    std::iter::repeat_n(rest, index).chain((index + 1 < count).then_some(first)).collect()
}

fn sequence(steps: Vec<Tactic>, last: Tactic) -> Tactic {
    steps.into_iter().rfold(last, |rest, step| step.then(rest))
}

/// `tactic`, then one of `each` on each goal that it leaves.
fn branches(tactic: Tactic, mut each: Vec<Tactic>) -> Tactic {
    if each.iter().all(|it| matches!(it, Tactic::Call(COMPUTE, _))) {
        each.truncate(1);
    }
    match each.len() {
        0 | 1 => each.into_iter().fold(tactic, Tactic::then),
        _ => tactic.branching(each),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_focused_script_becomes_the_first_branch() {
        let run = |name| Step::Run(Tactic::word(name));
        let link = vec![run("transitivity b"), Step::Focus(vec![run("by_law l")]), run("easy")];
        let script = vec![run("assert P"), Step::Focus(link), run("known")];
        assert_eq!(
            as_tactic(script).map(|it| it.to_string()).as_deref(),
            Some("assert P; [ transitivity b; [ by_law l | easy ] | known ]")
        );
    }
}
