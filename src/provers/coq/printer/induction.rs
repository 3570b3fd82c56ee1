//! The strong induction principles, `T_strong_ind` and `J_strong_ind`.
//!
//! Each is a section with a motive for each member of a group and a hypothesis for each
//! constructor or rule, around a `Fixpoint`. The recursion goes through lists and formulas by the
//! prelude's transparent combinators, so that Coq sees that it ends.

use super::Printer;
use super::data::{Lifting, Variant};
use super::formula::{each, motive};
use crate::provers::common::induction::{self, Nesting, recurs};
use crate::provers::coq::syntax::{
    Binder, Intro, Keyword, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::ir::{DataId, Formula, FormulaKind, JudgmentId, Rule};

fn assume(keyword: Keyword, name: String, ty: Term) -> Sentence {
    Sentence::Declare(keyword, vec![Signature::new(name, Vec::new(), ty)])
}

/// The hypothesis for a constructor or a rule.
fn case(name: &str) -> String {
    format!("case'{name}")
}

impl Printer<'_> {
    /// `None` if Coq's own principle is as strong.
    pub(super) fn induction_on_types(&self, group: &[DataId]) -> Option<Sentence> {
        if !induction::types_need_strong_principle(&self.calculus, group) {
            return None;
        }
        let motives = Lifting {
            list: "Forall",
            option: "if_some",
            pair: "both_parts",
            absent: Term::fun(vec![Binder::untyped("_")], Term::name("True")),
            direct: &|id| motive(self.names.data(id)),
        };
        let recursion = Lifting {
            list: "every_member",
            option: "every_option",
            pair: "every_pair",
            absent: Term::name("nothing_about"),
            direct: &|id| self.beside(id, "_strong_ind"),
        };
        let at_parts = |lifting: &Lifting, variant: &Variant| -> Vec<Term> {
            let nested = variant.fields.iter().map(|(field, ty)| (field, Nesting::of(ty, group)));
            let nested = nested.filter(|(_, nesting)| nesting.is_present());
            nested.map(|(field, it)| lifting.through(&it).applied_to([Term::name(field)])).collect()
        };
        let (mut variables, mut hypotheses, mut fixpoints) = (Vec::new(), Vec::new(), Vec::new());
        for id in group {
            let name = motive(self.names.data(*id));
            let ty = Term::arrow(vec![self.data_type(*id)], Term::name("Prop"));
            for it in self.declared_variants(*id) {
                let step = Term::arrow(at_parts(&motives, &it), Term::apply(&name, [it.term()]));
                let step = Term::forall(self.field_binders(&it), step);
                hypotheses.push(assume(Keyword::Hypothesis, case(it.name), step));
            }
            let arm = |it: &Variant| {
                it.arm(Term::apply(&case(it.name), it.variables().chain(at_parts(&recursion, it))))
            };
            let (value, arms) = (Term::name("a'"), self.variants(*id).iter().map(arm).collect());
            let (binder, claim) =
                (Binder::new("a'", self.data_type(*id)), Term::apply(&name, [&value]));
            let signature =
                Signature::new(self.beside(*id, "_strong_ind"), vec![binder], claim.clone());
            fixpoints.push((signature.decreasing("a'"), Term::dependent_match(value, claim, arms)));
            variables.push(assume(Keyword::Variable, name, ty));
        }
        hypotheses.push(Sentence::Define(Keyword::Fixpoint, fixpoints));
        Some(Sentence::Section("Induction", [variables, hypotheses].concat()))
    }

    /// `None` if Coq's own principle is as strong.
    pub(super) fn induction_on_rules(&self, group: &[JudgmentId]) -> Option<Sentence> {
        if matches!(group, [only] if induction::is_flat(&self.calculus, *only))
            || group.iter().any(|id| self.calculus[*id].rules().is_none())
        {
            return None;
        }
        let (mut variables, mut hypotheses) = (Vec::new(), Vec::new());
        let (mut signatures, mut scripts) = (Vec::new(), Vec::new());
        for id in group {
            let (judgment, name) = (&self.calculus[*id], self.names.judgment(*id));
            let ty = self.names.arrow(&judgment.parameters, Term::name("Prop"));
            variables.push(assume(Keyword::Variable, motive(name), ty));
            let (mut patterns, mut cases) = (Vec::new(), Vec::new());
            for (index, rule) in judgment.rules().unwrap_or_default().iter().enumerate() {
                let (hypothesis, pattern, script) = self.rule_case(group, *id, index, rule);
                hypotheses.push(hypothesis);
                patterns.push(pattern);
                cases.push(script);
            }
            let indices: Vec<String> =
                (0..judgment.parameters.len()).map(|at| format!("x'{at}")).collect();
            let at_indices = |head: &str| Term::apply(head, indices.iter().map(Term::name));
            let types = judgment.parameters.iter().map(|it| &it.ty);
            let mut binders = self.names.binders(indices.iter().cloned().zip(types));
            binders.push(Binder::new("D'", at_indices(name)));
            let signature =
                Signature::new(format!("{name}_strong_ind"), binders, at_indices(&motive(name)));
            signatures.push(signature.decreasing("D'"));
            let split = Tactic::destruct(Term::name("D'"), Intro::Cases(patterns));
            scripts.push(vec![Step::Run(split), Step::Bullets(cases)]);
        }
        hypotheses.push(Sentence::proved(
            Keyword::Fixpoint,
            signatures,
            vec![Step::Bullets(scripts)],
        ));
        Some(Sentence::Section("Induction", [variables, hypotheses].concat()))
    }

    /// The hypothesis for a rule, the names for its variables and premises, and the script that
    /// applies the hypothesis to them.
    fn rule_case(
        &self,
        group: &[JudgmentId],
        id: JudgmentId,
        index: usize,
        rule: &Rule,
    ) -> (Sentence, Vec<Intro>, Script) {
        let mut scope = self.scope(&rule.variables);
        scope.with_motives = group;
        let (name, mut names) = (case(self.names.rule(id, index)), scope.bind_first(rule.arity));
        let conclusion =
            Term::apply(&motive(self.names.judgment(id)), scope.exprs(&rule.conclusion));
        let claim = Term::arrow(scope.formulas(&rule.premises), conclusion);
        let claim = Term::forall(scope.first_binders(rule.arity), claim);
        let holes = rule.premises.iter().map(|_| Term::hole());
        let applied = Term::apply(&name, names.iter().map(Term::name).chain(holes));
        let mut script = vec![Step::Run(Tactic::refine(applied))];
        let recursion = |id: JudgmentId| {
            let principle = || format!("{}_strong_ind", self.names.judgment(id));
            group.contains(&id).then(principle).into_iter().collect()
        };
        let mut carrier = Carrier::new(&recursion);
        for (at, premise) in rule.premises.iter().enumerate() {
            let proof = format!("H'{at}");
            script.push(Step::Focus(vec![Step::Run(carrier.carry(
                premise,
                &Term::name(&proof),
                true,
            ))]));
            names.push(proof);
        }
        (assume(Keyword::Hypothesis, name, claim), Intro::names(names), script)
    }
}

/// Turns the proof of a premise into that of its induction hypothesis, by following the formula
/// down to each derivation in it and making the recursive calls there.
pub struct Carrier<'a> {
    /// The recursive functions to apply to a derivation of each judgment.
    recursion: &'a dyn Fn(JudgmentId) -> Vec<String>,
    /// How many names it has introduced.
    count: usize,
}

impl<'a> Carrier<'a> {
    pub fn new(recursion: &'a dyn Fn(JudgmentId) -> Vec<String>) -> Self {
        Carrier { recursion, count: 0 }
    }

    /// With `keep`, each derivation stays beside what induction makes of it.
    pub fn carry(&mut self, formula: &Formula, proof: &Term, keep: bool) -> Tactic {
        if !recurs(formula, &|id| !(self.recursion)(id).is_empty()) {
            return Tactic::exact(proof.clone());
        }
        let holes = |count: usize| vec![Term::hole(); count];
        let destruct = |pattern: Intro| Tactic::destruct(proof.clone(), pattern);
        match &formula.kind {
            FormulaKind::Judge(id, args) => {
                let call = |name: String| Term::apply(&name, holes(args.len())).applied_to([proof]);
                let calls = (self.recursion)(*id).into_iter().map(call);
                Tactic::exact(Term::conj(
                    keep.then(|| proof.clone()).into_iter().chain(calls).collect(),
                ))
            }
            FormulaKind::And(parts) | FormulaKind::Or(parts) if parts.len() == 1 => {
                self.carry(&parts[0], proof, keep || matches!(formula.kind, FormulaKind::Or(_)))
            }
            FormulaKind::And(parts) => {
                let names = self.fresh(parts.len());
                let each = parts.iter().zip(&names);
                let each =
                    each.map(|(part, name)| self.carry(part, &Term::name(name), keep)).collect();
                destruct(Intro::Conjunction(Intro::names(names)))
                    .then(Tactic::refine(Term::conj(holes(parts.len()))))
                    .branching(each)
            }
            FormulaKind::Or(parts) => {
                let (names, mut each) = (self.fresh(parts.len()), Vec::new());
                for (at, (part, name)) in parts.iter().zip(&names).enumerate() {
                    let sides = std::iter::repeat_n("right", at)
                        .chain((at + 1 < parts.len()).then_some("left"));
                    let side = Tactic::Sequence(sides.map(Tactic::word).collect());
                    each.push(side.then(self.carry(part, &Term::name(name), true)));
                }
                let either = |rest, first| Intro::Cases(vec![vec![first], vec![rest]]);
                let pattern = Intro::names(names).into_iter().rev().reduce(either);
                destruct(pattern.unwrap_or(Intro::Cases(Vec::new()))).branching(each)
            }
            FormulaKind::Implies(_, body) | FormulaKind::Forall(_, body) => {
                let names = self.fresh(formula.binders().len().max(1));
                let instance = proof.clone().applied_to(names.iter().map(Term::name));
                Tactic::intros(names).then(self.carry(body, &instance, keep))
            }
            FormulaKind::Exists(vars, body) => {
                let names = self.fresh(vars.len() + 1);
                let witnesses = names[..vars.len()].iter().map(Term::name).collect();
                let rest = self.carry(body, &Term::name(&names[vars.len()]), true);
                destruct(Intro::Conjunction(Intro::names(names)))
                    .then(Tactic::Commas("exists", witnesses))
                    .then(rest)
            }
            FormulaKind::Each(lists, body) => {
                let names = self.fresh(lists.len() + 1);
                let weaken =
                    Term::apply(&format!("{}_weaken", each(lists.len())), holes(names.len()));
                let rest = self.carry(body, &Term::name(&names[lists.len()]), keep);
                Tactic::refine(weaken.applied_to([proof])).then(Tactic::intros(names)).then(rest)
            }
            _ => Tactic::exact(proof.clone()),
        }
    }

    fn fresh(&mut self, count: usize) -> Vec<String> {
        self.count += count;
        (self.count - count..self.count).map(|number| format!("h'{number}")).collect()
    }
}
