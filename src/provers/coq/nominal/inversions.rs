//! Inversion of a derivation, with bound names that are fresh or that the user chooses.

use super::coverage::Reach;
use super::rules::{Arguments, Instance, carried, rules};
use super::writer::{Writer, step, variable};
use crate::provers::coq::printer::nominal::{library, tuple};
use crate::provers::coq::syntax::{Binder, Intro, Operator, Tactic, Term};
use obligato_core::ir::{AtomId, ExprKind, JudgmentId, Type};

const DERIVATION: &str = "D'";

pub fn of_judgment<'a>(
    writer: &mut Writer<'a>,
    group: &'a [JudgmentId],
    reach: &Reach,
    id: JudgmentId,
) {
    inversion(writer, group, reach, id, None);
    for &atom in &writer.calculus.alpha {
        let mut bound = rules(writer, id).iter().flat_map(|it| it.bound_names());
        if bound.any(|it| it.ty == Type::Atom(atom)) {
            inversion(writer, group, reach, id, Some(atom));
        }
    }
}

/// With an `atom`, each rule's first bound name of that type is one that the user gives.
/// Otherwise all the bound names avoid a value.
fn inversion<'a>(
    writer: &mut Writer<'a>,
    group: &'a [JudgmentId],
    reach: &Reach,
    id: JudgmentId,
    atom: Option<AtomId>,
) {
    let (names, it) = (&writer.printer.names, Arguments::of(writer, id));
    let (goal, chosen) = (Term::name("Q'"), Term::name("z'"));
    let (mut cases, mut patterns, mut tactics) = (Vec::new(), Vec::new(), Vec::new());
    for (index, rule) in rules(writer, id).iter().enumerate() {
        let mut instance = Instance::new(writer, group, rule);
        let first = instance.bound.iter().find(|it| Some(it.ty.clone()) == atom.map(Type::Atom));
        let given =
            first.and_then(|it| if let ExprKind::Var(var) = it.kind { Some(var) } else { None });
        let proofs: Vec<String> = instance.proofs(false).into_iter().map(|(own, _)| own).collect();
        let (case, avoided) = (
            Term::name(format!("case'{index}")),
            if atom.is_none() { instance.bound.len() } else { 0 },
        );
        let change = match given {
            Some(var) => {
                let old = Term::name(&instance.variables[var.index()]);
                let start = step(
                    "Script.swapping",
                    [&variable(&old), &chosen, &instance.kept(writer, reach)],
                );
                Some((start, library("swap", [&old, &chosen])))
            }
            None if avoided > 0 => Some((
                instance.avoid(writer, reach, library("no_renaming", [] as [Term; 0])),
                Term::name("g'"),
            )),
            None => None,
        };
        tactics.push(match change {
            Some((start, renaming)) => {
                let equations = it.terms.iter().map(|_| step("Script.same_argument", [&renaming]));
                let avoided = vec![step("Script.avoided", [&renaming]); avoided];
                let goals: Vec<Tactic> = equations
                    .chain(avoided)
                    .chain(proofs.iter().map(|it| carried(&renaming, it)))
                    .collect();
                let case = case
                    .applied_to(instance.renamed(writer, &renaming, given))
                    .applied_to(vec![Term::hole(); goals.len()]);
                start.then(Tactic::refine(case)).branching(goals)
            }
            None => {
                let same = it.terms.iter().map(|_| "eq_refl");
                let arguments = instance
                    .variables
                    .iter()
                    .map(String::as_str)
                    .chain(same)
                    .chain(proofs.iter().map(String::as_str));
                Tactic::exact(case.applied_to(arguments.map(Term::name)))
            }
        });
        patterns.push(Intro::names(instance.variables.iter().chain(&proofs)));
        given.into_iter().for_each(|var| instance.set(var, chosen.clone()));
        let equations = it
            .terms
            .iter()
            .zip(instance.conclusion())
            .map(|(own, value)| own.clone().infix(Operator::Equal, value))
            .collect();
        let premises = [
            equations,
            if avoided > 0 { instance.avoidance() } else { Vec::new() },
            instance.premises(),
        ]
        .concat();
        cases.push(instance.for_all(given, Term::arrow(premises, goal.clone())));
    }
    let mut introduced: Vec<String> =
        it.terms.iter().map(Term::to_string).chain([DERIVATION.to_owned()]).collect();
    let case_names: Vec<String> = (0..cases.len()).map(|at| format!("case'{at}")).collect();
    let mut claim =
        Term::forall(vec![Binder::new("Q'", Term::name("Prop"))], Term::arrow(cases, goal));
    if atom.is_some() {
        let named = it
            .terms
            .iter()
            .zip(&writer.calculus[id].parameters)
            .filter(|(_, it)| writer.is_named(&it.ty));
        let kept = named.map(|(it, _)| it.clone()).chain(writer.literals(reach)).collect();
        claim = Term::arrow(vec![chosen.infix(Operator::Fresh, tuple(kept))], claim);
        introduced.push("fresh'".to_owned());
    }
    introduced.extend(["Q'".to_owned()].into_iter().chain(case_names));
    let tactic = Tactic::intros(introduced)
        .then(Tactic::destruct(Term::name(DERIVATION), Intro::Cases(patterns)));
    let tactic = if tactics.is_empty() { tactic } else { tactic.branching(tactics) };
    match atom {
        None => {
            let name = writer.beside(it.name, "inversion");
            writer.lemma(&name, writer.avoided(), it.implies(claim), tactic);
            writer.enter_avoiding("Inverts", it.name, &name);
        }
        Some(atom) => {
            let name =
                writer.beside(it.name, &format!("inversion_at_{}", names.atoms[atom.index()]));
            writer.lemma(
                &name,
                vec![Binder::new("z'", names.ty(&Type::Atom(atom)))],
                it.implies(claim),
                tactic,
            );
            writer.enter_term(
                &format!("Inverts_at {}", names.sort(atom)),
                it.name,
                &format!("fun z' => {name} z'"),
            );
        }
    }
}
