//! The statements of lemmas and of their cases.

use crate::proof::{FactId, Instance};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::formula::for_all;
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::printer::term::{Term, hang, indent};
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
    for_all(&scope.first_binders(lemma.arity), scope.claim(lemma))
}

/// The variables and the hypotheses, as binders, and the goal.
pub fn of_case(printer: &Printer, case: &Case) -> (String, Term) {
    let Context { mut scope, hypotheses, .. } = Context::of(printer, case);
    let mut binders = scope.first_binders(case.arity);
    for (hypothesis, name) in case.hypotheses.iter().zip(hypotheses) {
        let binder = hang(&format!("({name} :"), &scope.formula(&hypothesis.formula).to_string());
        let gap = if binders.is_empty() { "" } else { "\n    " };
        binders += &format!("{gap}{})", indent(&indent(&binder)));
    }
    (binders, scope.formula(&case.goal))
}

/// The name of the theorem that a lemma is false.
pub fn negation_name(printer: &Printer, id: LemmaId) -> String {
    format!("{}_refuted", printer.names.lemma(id))
}

pub fn fact_name<'a>(scope: &Scope<'a>, fact: &'a FactId) -> &'a str {
    match fact {
        FactId::Lemma(id) => scope.names.lemma(*id),
        FactId::Conjecture(name) => name,
    }
}

pub fn instance(scope: &mut Scope, instance: &Instance) -> Term {
    let arguments = scope.exprs(&instance.arguments);
    Term::apply(fact_name(scope, &instance.fact), &arguments)
}
