//! Induction on a measure.
//!
//! The lemmas are proved at once, for all parameters whose measure is some `k`, by well-founded
//! induction on `k`. Each has one case, which is the lemma itself under its hypotheses.

use super::case::{NamedCase, Supply, general_name, introduce};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{
    Binder, Intro, Keyword, Operator, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::induction::Role;
use obligato_core::ir::{Induction, LemmaId};

const MEASURE: &str = "k'";
const HYPOTHESIS: &str = "IH'";

pub fn glue(
    printer: &Printer,
    group: &[(LemmaId, Vec<NamedCase>)],
) -> (Option<Sentence>, Vec<Script>) {
    let name = general_name(printer, group[0].0);
    // Of a proof of all the claims, that of one member at these parameters.
    let instance = |all: Term, member: usize, parameters: &[String]| {
        let rest = (0..member).fold(all, |it, _| Term::apply("proj2", [it]));
        let own = if member + 1 < group.len() { Term::apply("proj1", [rest]) } else { rest };
        own.applied_to(parameters.iter().map(Term::name)).applied_to([Term::name("eq_refl")])
    };
    let supply = |member: usize| {
        let arity = printer.calculus[group[member].0].arity;
        let names: Vec<String> = (0..arity).map(|at| format!("x'{at}")).collect();
        let all = Term::apply(HYPOTHESIS, [Term::hole(), Term::hole()]);
        let start = Tactic::intros(names.iter().map(String::as_str).chain(["smaller'"]));
        let rest = Tactic::refine(instance(all, member, &names));
        Supply::Tactic(start.then(rest).then(Tactic::word("Measure.by_comparison")))
    };
    let (mut claims, mut cases, mut scripts) = (Vec::new(), Vec::new(), Vec::new());
    for (at, (id, own)) in group.iter().enumerate() {
        let (claim, names) = claim(printer, *id);
        claims.push(claim);
        for it in own {
            let members = it.case.hypotheses.iter().filter_map(|it| match it.role {
                Role::Smaller(member) => Some(member),
                _ => None,
            });
            let start = Tactic::intros(it.variables.iter().map(String::as_str).chain(["<-"]));
            let rest = it.apply(it.variables.len(), members.map(supply).collect());
            cases.push([Step::Run(start)].into_iter().chain(rest).collect());
        }
        let proof = instance(Term::apply(&name, [Term::hole()]), at, &names);
        scripts
            .push(introduce(&names).into_iter().chain([Step::Run(Tactic::exact(proof))]).collect());
    }
    let induction = Tactic::Eliminate {
        name: "induction",
        subject: Term::name(MEASURE),
        pattern: Intro::Cases(vec![Intro::names([MEASURE, HYPOTHESIS])]),
        principle: Some(Term::name("Measure.induction")),
    };
    let split = Tactic::refine(Term::conj(vec![Term::hole(); group.len()]));
    let script = vec![Step::Run(induction.then(split)), Step::Bullets(cases)];
    let claims = Term::chain(Operator::And, claims).unwrap_or_else(|| Term::name("True"));
    let binder = Binder::new(MEASURE, Term::apply("list", [Term::name("nat")]));
    (
        Some(Sentence::proved(
            Keyword::Lemma,
            vec![Signature::new(name, vec![binder], claims)],
            script,
        )),
        scripts,
    )
}

/// The lemma for parameters whose measure is `k'`, and the names of those.
fn claim(printer: &Printer, id: LemmaId) -> (Term, Vec<String>) {
    let lemma = &printer.calculus[id];
    let mut scope = printer.scope(&lemma.variables);
    let names = scope.bind_first(lemma.arity);
    let numbers = match &lemma.induction {
        Some(Induction::Measure(numbers)) => scope.exprs(numbers),
        _ => Vec::new(),
    };
    let is_measure = Term::list(numbers).infix(Operator::Equal, Term::name(MEASURE));
    let claim = Term::arrow(vec![is_measure], scope.claim(lemma));
    (Term::forall(scope.first_binders(lemma.arity), claim), names)
}
