//! Rule induction.
//!
//! Coq does induction on a derivation whose arguments are all variables. So each lemma is first
//! proved in a general form, for any arguments, with an equation for each one that it had fixed. A
//! direct induction uses the `induction` tactic, and any other a `Fixpoint` on the derivation.

use super::case::{NamedCase, Supply, general_name};
use crate::proof::OnDerivation;
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::induction::Carrier;
use crate::provers::coq::syntax::{
    Binder, Intro, Keyword, Operator, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::induction::Role;
use obligato_core::ir::{JudgmentId, LemmaId, VarId};

const DERIVATION: &str = "D'";

/// One lemma of the induction.
pub struct Member<'a> {
    pub id: LemmaId,
    pub cases: Vec<NamedCase<'a>>,
    pub on: &'a OnDerivation,
}

pub fn glue(printer: &Printer, group: &[Member]) -> (Option<Sentence>, Vec<Script>) {
    let general = match group {
        [only] if only.on.is_direct => Sentence::proved(
            Keyword::Lemma,
            vec![only.general(printer)],
            only.by_rules(printer, None),
        ),
        _ => {
            let signatures = group.iter().map(|it| it.general(printer).decreasing(DERIVATION));
            let scripts = group.iter().map(|it| it.by_rules(printer, Some(group))).collect();
            Sentence::proved(Keyword::Fixpoint, signatures.collect(), vec![Step::Bullets(scripts)])
        }
    };
    (Some(general), group.iter().map(|it| it.by_general(printer)).collect())
}

impl Member<'_> {
    /// The parameters that are no argument of the judgment.
    pub fn other_parameters(&self, printer: &Printer) -> impl Iterator<Item = VarId> {
        let parameters = (0..printer.calculus[self.id].arity as u32).map(VarId);
        parameters.filter(|var| !self.on.fixed.contains(&Some(*var)))
    }

    /// The statement of the general form.
    pub fn general(&self, printer: &Printer) -> Signature {
        let (lemma, on) = (&printer.calculus[self.id], self.on);
        let mut scope = printer.scope(&lemma.variables);
        scope.bind_first(lemma.arity);
        let arguments = lemma.premises[on.premise].expressions();
        let names: Vec<String> = (0..arguments.len()).map(|at| format!("x'{at}")).collect();
        for (var, name) in on.fixed.iter().zip(&names) {
            var.iter().for_each(|var| scope.set(*var, Term::name(name)));
        }
        let equation =
            |at: usize| Term::name(&names[at]).infix(Operator::Equal, scope.expr(arguments[at]));
        let generalised = (0..arguments.len()).filter(|at| on.fixed[*at].is_none());
        let mut premises: Vec<Term> = generalised.map(equation).collect();
        let others = lemma.premises.iter().enumerate().filter(|(at, _)| *at != on.premise);
        premises.extend(others.map(|(_, premise)| scope.formula(premise)));
        let claim = Term::arrow(premises, scope.formula(&lemma.conclusion));
        let claim = Term::forall(scope.binders(self.other_parameters(printer)), claim);
        let types = arguments.iter().map(|it| &it.ty);
        let mut binders = printer.names.binders(names.iter().cloned().zip(types));
        let judgment =
            Term::apply(printer.names.judgment(on.judgment), names.iter().map(Term::name));
        binders.push(Binder::new(DERIVATION, judgment));
        Signature::new(general_name(printer, self.id), binders, claim)
    }

    /// Proves the general form: directly, or inside the `Fixpoint` of a `group`.
    fn by_rules(&self, printer: &Printer, group: Option<&[Member]>) -> Script {
        let recursion = |judgment: JudgmentId| {
            let on_it = group.into_iter().flatten().filter(|it| it.on.judgment == judgment);
            on_it.map(|it| general_name(printer, it.id)).collect()
        };
        let (mut patterns, mut scripts) = (Vec::new(), Vec::new());
        for (index, it) in self.cases.iter().enumerate() {
            let rule = printer.calculus[self.on.judgment].rule(index);
            let (mut bound, mut supplies) = (it.variables[..rule.arity].to_vec(), Vec::new());
            for (hypothesis, name) in it.case.hypotheses.iter().zip(&it.hypotheses) {
                match (&hypothesis.role, bound.last()) {
                    // It comes right after the premise that it is the hypothesis for.
                    (Role::Subderivation(at), Some(premise)) if group.is_some() => {
                        let (formula, proof) = (&rule.premises[*at], Term::name(premise));
                        supplies.push(Supply::Tactic(
                            Carrier::new(&recursion).carry(formula, &proof, false),
                        ));
                    }
                    (Role::RulePremise(_) | Role::Subderivation(_), _) => {
                        bound.push(name.clone());
                        supplies.push(Supply::Name(name.clone()));
                    }
                    _ => {}
                }
            }
            patterns.push(Intro::names(bound));
            scripts.push(it.apply(rule.arity, supplies));
        }
        let name = if group.is_some() { "destruct" } else { "induction" };
        let (subject, pattern) = (Term::name(DERIVATION), Intro::Cases(patterns));
        let split = Tactic::Eliminate { name, subject, pattern, principle: None };
        vec![Step::Run(split), Step::Bullets(scripts)]
    }

    /// Proves the lemma as an instance of its general form.
    pub fn by_general(&self, printer: &Printer) -> Script {
        let (lemma, on) = (&printer.calculus[self.id], self.on);
        let parameters = printer.scope(&lemma.variables).bind_first(lemma.arity);
        let mut premises: Vec<String> =
            (0..lemma.premises.len()).map(|at| format!("H'{at}")).collect();
        let introduce = Tactic::intros(parameters.iter().chain(&premises));
        let mut arguments = vec![Term::hole(); on.fixed.len()];
        arguments.push(Term::name(premises.remove(on.premise)));
        arguments
            .extend(self.other_parameters(printer).map(|it| Term::name(&parameters[it.index()])));
        arguments.extend(on.fixed.iter().filter(|it| it.is_none()).map(|_| Term::name("eq_refl")));
        arguments.extend(premises.iter().map(Term::name));
        let instance = Term::apply(&general_name(printer, self.id), arguments);
        vec![Step::Run(introduce), Step::Run(Tactic::exact(instance))]
    }
}
