//! Applies the lemma that stands for a case.

use crate::provers::coq::printer::Printer;
use crate::provers::coq::proofs::statement::Context;
use crate::provers::coq::syntax::{Script, Step, Tactic, Term};
use crate::provers::plan::Plan;
use obligato_core::induction::Case;
use obligato_core::ir::LemmaId;

/// A case, with the Coq names of its lemma, its variables and its hypotheses.
pub struct NamedCase<'a> {
    pub case: &'a Case,
    pub name: &'a str,
    pub variables: Vec<String>,
    pub hypotheses: Vec<String>,
}

/// How an induction hypothesis, or a premise of a rule, is proved.
pub enum Supply {
    /// It is in the context under this name.
    Name(String),
    Tactic(Tactic),
}

pub fn all<'a>(printer: &'a Printer, plan: &'a Plan, id: LemmaId) -> Vec<NamedCase<'a>> {
    let named = plan.cases(id).iter().enumerate().map(|(index, case)| {
        let Context { variables, hypotheses, .. } = Context::of(printer, case);
        NamedCase { case, name: printer.names.case(id, index), variables, hypotheses }
    });
    named.collect()
}

impl NamedCase<'_> {
    /// Introduces the variables from `first` on, and applies the case to `supplies`.
    pub fn apply(&self, first: usize, supplies: Vec<Supply>) -> Script {
        let mut arguments: Vec<Term> = self.variables.iter().map(Term::name).collect();
        let mut subgoals = Vec::new();
        for supply in supplies {
            arguments.push(match supply {
                Supply::Name(name) => Term::name(name),
                Supply::Tactic(tactic) => {
                    subgoals.push(Step::Focus(vec![Step::Run(tactic)]));
                    Term::hole()
                }
            });
        }
        let term = Term::apply(self.name, arguments);
        let tactic = if subgoals.is_empty() { Tactic::exact(term) } else { Tactic::refine(term) };
        let start = introduce(&self.variables[first..]).into_iter();
        start.chain([Step::Run(tactic)]).chain(subgoals).collect()
    }
}

/// Nothing if there are no `names`, where `intros` would introduce all that it can.
pub fn introduce(names: &[String]) -> Option<Step> {
    (!names.is_empty()).then(|| Step::Run(Tactic::intros(names)))
}

/// The name of the general lemma that is proved by induction.
pub fn general_name(printer: &Printer, id: LemmaId) -> String {
    format!("{}_by_induction", printer.names.lemma(id))
}
