//! The statements of lemmas and of their cases.

use crate::proof::{FactId, Instance};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::syntax::{Binder, Term};
use crate::provers::plan::Plan;
use obligato_core::induction::Case;
use obligato_core::ir::LemmaId;

/// A case, with the names that its statement gives to what it binds.
pub struct Context<'a> {
    pub scope: Scope<'a>,
    pub variables: Vec<String>,
    pub hypotheses: Vec<String>,
}

impl<'a> Context<'a> {
    pub fn of(printer: &'a Printer, case: &'a Case) -> Self {
        let mut scope = printer.scope(&case.variables);
        let variables = scope.bind_first(case.arity);
        let hypotheses = case.hypotheses.iter().map(|it| scope.fresh(&it.name)).collect();
        Context { scope, variables, hypotheses }
    }

    /// With nothing in scope.
    pub fn closed(printer: &'a Printer) -> Self {
        Context { scope: printer.scope(&[]), variables: Vec::new(), hypotheses: Vec::new() }
    }
}

pub fn of_lemma(printer: &Printer, id: LemmaId) -> Term {
    let lemma = &printer.calculus[id];
    let mut scope = printer.scope(&lemma.variables);
    scope.bind_first(lemma.arity);
    Term::forall(scope.first_binders(lemma.arity), scope.claim(lemma))
}

/// The name and the statement under which a lemma is written: its own, or its negation's.
pub fn as_stated(printer: &Printer, plan: &Plan, id: LemmaId) -> (String, Term) {
    match plan.treatment(id).is_negated() {
        true => {
            (negation_name(printer, id), of_lemma(printer, printer.calculus.specimen(id)).negated())
        }
        false => (printer.names.lemma(id).to_owned(), of_lemma(printer, id)),
    }
}

/// The variables and the hypotheses, as binders, and the goal.
pub fn of_case(printer: &Printer, case: &Case) -> (Vec<Binder>, Term) {
    let Context { mut scope, hypotheses, .. } = Context::of(printer, case);
    let mut binders = scope.first_binders(case.arity);
    for (hypothesis, name) in case.hypotheses.iter().zip(hypotheses) {
        binders.push(Binder::new(name, scope.formula(&hypothesis.formula)));
    }
    (binders, scope.formula(&case.goal))
}

/// The name of the theorem that a lemma is false.
pub fn negation_name(printer: &Printer, id: LemmaId) -> String {
    format!("{}_refuted", printer.names.lemma(id))
}

pub fn fact_name(scope: &Scope, fact: &FactId) -> Term {
    match fact {
        FactId::Lemma(id) => Term::name(scope.names.lemma(*id)),
        FactId::Conjecture(name) => Term::name(name),
    }
}

pub fn instance(scope: &mut Scope, instance: &Instance) -> Term {
    fact_name(scope, &instance.fact).applied_to(scope.exprs(&instance.arguments))
}
