//! The glue of an induction whose cases have `#[alpha]` binders, by the principles of `Alpha.v`.
//!
//! Those give the last rule of a derivation, or the constructor of a term, with bound names that
//! avoid any given value. The value here is the tuple of the lemma's other parameters.

use super::case::{NamedCase, general_name};
use super::{derivation, structure};
use crate::proof::Splits;
use crate::provers::coq::nominal::{
    Claim, Coverage, attempt, beside, by_measure, convention_count, freshened, has_hypothesis, step,
};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::nominal::{library, tuple};
use crate::provers::coq::syntax::{
    Intro, Keyword, Operator, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::induction::{self, Case, Role};
use obligato_core::ir::{Ctor, JudgmentId, Type, VarId};

type Glue = (Option<Sentence>, Vec<Script>);

fn of_theory(printer: &Printer, name: &str, suffix: &str) -> String {
    format!("Alpha.{}", beside(printer, name, suffix))
}

fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|at| format!("{stem}'{at}")).collect()
}

fn then_all(steps: impl IntoIterator<Item = Tactic>) -> Tactic {
    steps.into_iter().reduce(Tactic::then).unwrap_or(Tactic::word("idtac"))
}

fn introduce(names: &[String]) -> Option<Tactic> {
    (!names.is_empty()).then(|| Tactic::intros(names))
}

fn branching(tactic: Tactic, branches: Vec<Tactic>) -> Tactic {
    if branches.is_empty() { tactic } else { tactic.branching(branches) }
}

/// Applies the lemma of a case to `variables`, and proves its hypotheses by `supply`.
fn apply(it: &NamedCase, variables: &[String], supply: impl FnMut(&Role) -> Tactic) -> Tactic {
    let holes = it.case.hypotheses.iter().map(|_| Term::hole());
    let case = Term::apply(it.name, variables.iter().map(Term::name).chain(holes));
    branching(
        Tactic::refine(case),
        it.case.hypotheses.iter().map(|it| &it.role).map(supply).collect(),
    )
}

fn exact(name: String) -> Tactic {
    Tactic::exact(Term::name(name))
}

/// `None` unless a case takes a bound name to be fresh.
pub fn on_derivations(printer: &Printer, group: &[derivation::Member]) -> Option<Glue> {
    let mut hypotheses = group.iter().flat_map(|it| &it.cases).flat_map(|it| &it.case.hypotheses);
    hypotheses.find(|it| matches!(it.role, Role::Fresh(_)))?;
    let (calculus, first) = (&*printer.calculus, group[0].on.judgment);
    let judgments = calculus.judgment_groups.iter().find(|it| it.contains(&first))?;
    let on = |id: JudgmentId| group.iter().filter(move |it| it.on.judgment == id);
    let (mut motives, mut steps) = (Vec::new(), Vec::new());
    for &id in judgments {
        let arguments = numbered("x", calculus[id].parameters.len());
        let binders = printer.names.binders(
            arguments.iter().cloned().zip(calculus[id].parameters.iter().map(|it| &it.ty)),
        );
        let claims =
            Term::chain(Operator::And, on(id).filter_map(|it| it.general(printer).ty).collect());
        motives.push(Term::fun(binders, claims.unwrap_or_else(|| Term::name("True"))));
        let members: Vec<Tactic> = on(id).map(|it| by_rules(printer, judgments, it)).collect();
        let start = Tactic::intros(arguments.into_iter().chain(["step'".to_owned()]));
        steps.push(branching(
            start.then(Tactic::refine(Term::conj(vec![Term::hole(); members.len()]))),
            members,
        ));
    }
    let obstacle = Coverage::of(printer).judgment(first).obstacle.clone();
    let mut lemmas = Vec::from_iter(obstacle.iter().map(|why| {
        Sentence::Comment(format!(
            "Left open: the induction that puts these cases together, since {why}."
        ))
    }));
    for it in group {
        let (id, general) = (it.on.judgment, it.general(printer));
        let principle =
            Term::apply(&of_theory(printer, printer.names.judgment(id), "by_cases"), &motives);
        let given =
            numbered("x", it.on.fixed.len()).into_iter().chain(["D'".to_owned()]).map(Term::name);
        let mut proof = principle.applied_to(vec![Term::hole(); steps.len()]).applied_to(given);
        let position = on(id).position(|other| other.id == it.id).unwrap_or_default();
        proof = (0..position).fold(proof, |rest, _| Term::apply("proj2", [rest]));
        if position + 1 < on(id).count() {
            proof = Term::apply("proj1", [proof]);
        }
        let forget = Tactic::word("clear");
        let steps = steps.iter().map(|it| forget.clone().then(it.clone())).collect();
        let tactic = if obstacle.is_some() {
            Tactic::word("fail")
        } else {
            Tactic::refine(proof).branching(steps)
        };
        let script = attempt(&general.name, tactic);
        lemmas.push(Sentence::proved(Keyword::Lemma, vec![general], script));
    }
    Some((Some(Sentence::Lines(lemmas)), group.iter().map(|it| it.by_general(printer)).collect()))
}

/// Proves the general form of one lemma from the cases that `step'` gives.
fn by_rules(printer: &Printer, judgments: &[JudgmentId], member: &derivation::Member) -> Tactic {
    let (calculus, on) = (&*printer.calculus, member.on);
    let others = numbered("r", member.other_parameters(printer).count());
    let equations =
        (0..on.fixed.len()).filter(|at| on.fixed[*at].is_none()).map(|at| format!("E'{at}"));
    let premises = (0..calculus[member.id].premises.len())
        .filter(|at| *at != on.premise)
        .map(|at| format!("P'{at}"));
    let given: Vec<String> = others.iter().cloned().chain(equations).chain(premises).collect();
    let (mut patterns, mut tactics) = (Vec::new(), Vec::new());
    for (index, it) in member.cases.iter().enumerate() {
        let rule = calculus[on.judgment].rule(index);
        let variables = numbered("v", rule.arity);
        let mut names =
            [variables.clone(), numbered("F", freshened(calculus, rule).len())].concat();
        for (at, premise) in rule.premises.iter().enumerate() {
            names.push(format!("H'{at}"));
            names.extend(has_hypothesis(judgments, premise).then(|| format!("IH'{at}")));
        }
        patterns.push(Intro::names(names));
        tactics.push(apply(it, &[variables, others.clone()].concat(), |role| match role {
            Role::RulePremise(at) => exact(format!("H'{at}")),
            Role::Subderivation(at) => step("Script.weaken", [Term::name(format!("IH'{at}"))]),
            Role::Equation(at) => exact(format!("E'{at}")),
            Role::Premise(at) => exact(format!("P'{at}")),
            _ => Tactic::word("freshness"),
        }));
    }
    let cases =
        step("Script.cases", [Term::name("step'"), tuple(others.iter().map(Term::name).collect())]);
    let split = Tactic::destruct(Term::number(1), Intro::Cases(patterns));
    branching(then_all(introduce(&given).into_iter().chain([cases, split])), tactics)
}

/// `None` unless a case has a constructor that binds.
pub fn on_structure(printer: &Printer, group: &[structure::Member]) -> Option<Glue> {
    let calculus = &*printer.calculus;
    let mut splits = group.iter().flat_map(|it| &it.cases).flat_map(|it| it.case.splits());
    splits.find(|it| calculus.binds_alpha(it.ctor))?;
    let longest = group.iter().map(|it| it.parameters.len()).max()?;
    let all = general_name(printer, group[0].id);
    let (mut claims, mut tactics, mut scripts) = (Vec::new(), Vec::new(), Vec::new());
    for (member, number) in group.iter().zip(0..) {
        let lemma = &calculus[member.id];
        let (names, mut scope) = (numbered("r", lemma.arity), printer.scope(&lemma.variables));
        names.iter().zip(0..).for_each(|(name, at)| scope.set(VarId(at), Term::name(name)));
        let sizes = member.parameters.iter().map(|it| library("nodes", [scope.value(*it)]));
        let measure =
            Term::list(sizes.chain(std::iter::repeat(Term::number(0))).take(longest).collect());
        let (head, binders) = (Term::number(number as u64), scope.first_binders(lemma.arity));
        let claim =
            Claim { topic: "Inducts", head, binders, measure, statement: scope.claim(lemma) };
        scripts.push(vec![
            Step::Run(Tactic::intros(&names)),
            Step::Run(claim.instance(Term::name(&all), number)),
        ]);
        claims.push(claim);
        let is_split = |at: &usize| member.parameters.contains(&VarId(*at as u32));
        let others: Vec<String> =
            (0..lemma.arity).filter(|at| !is_split(at)).map(|at| names[at].clone()).collect();
        tactics.push(Splitter { printer, group, member, others }.split(member.splits, 0, &[]));
    }
    let script = attempt(&all, Tactic::word("Script.by_measure").branching(tactics));
    Some((
        Some(Sentence::proved(
            Keyword::Lemma,
            vec![Signature::new(all, Vec::new(), by_measure(&claims))],
            script,
        )),
        scripts,
    ))
}

/// Splits the parameters of one lemma, down to its cases.
struct Splitter<'a> {
    printer: &'a Printer<'a>,
    group: &'a [structure::Member<'a>],
    member: &'a structure::Member<'a>,
    /// The parameters that are not split.
    others: Vec<String>,
}

impl Splitter<'_> {
    /// `fields` are those of the splits so far.
    fn split(&self, splits: &Splits, depth: usize, fields: &[String]) -> Tactic {
        let calculus = &*self.printer.calculus;
        let mut branches: Vec<&(Ctor, Splits)> = match splits {
            Splits::Case(index) => return self.apply(&self.member.cases[*index], fields),
            Splits::Branches(branches) => branches.iter().collect(),
        };
        branches.sort_by_key(|(ctor, _)| structure::position(*ctor));
        let parameter = self.member.parameters[depth];
        let mut subject = Term::name(format!("r'{}", parameter.0));
        if let (Type::Data(id), true) = (
            &calculus[self.member.id].variables[parameter.index()].ty,
            branches.iter().any(|it| calculus.binds_alpha(it.0)),
        ) {
            let avoided = tuple(self.others.iter().chain(fields).map(Term::name).collect());
            subject = Term::apply(
                &of_theory(self.printer, self.printer.names.data(*id), "fresh_cases"),
                [avoided, subject],
            );
        }
        let (mut patterns, mut tactics) = (Vec::new(), Vec::new());
        for (ctor, rest) in branches {
            let own = numbered(
                &format!("v'{depth}"),
                self.member.cases[rest.first_case()].case.splits()[depth].fields.len(),
            );
            let fresh = vec!["?".to_owned(); convention_count(calculus, *ctor)];
            patterns
                .push(structure::nested_if_tuple(*ctor, Intro::names(own.iter().chain(&fresh))));
            tactics.push(self.split(rest, depth + 1, &[fields, &own].concat()));
        }
        Tactic::destruct(subject, Intro::Cases(patterns)).branching(tactics)
    }

    fn apply(&self, it: &NamedCase, fields: &[String]) -> Tactic {
        let variables = [fields, &self.others].concat();
        let premises = numbered("P", self.printer.calculus[self.member.id].premises.len());
        let case = apply(it, &variables, |role| match role {
            Role::Premise(at) => exact(premises[*at].clone()),
            Role::Part { member, split, field, path } => {
                self.part(it.case, &variables, (*member, *split, *field), path)
            }
            _ => Tactic::word("freshness"),
        });
        then_all(introduce(&premises).into_iter().chain([case]))
    }

    /// Proves the hypothesis of `member` for the part at the end of `path`.
    fn part(
        &self,
        case: &Case,
        variables: &[String],
        (member, split, field): (usize, usize, usize),
        path: &[induction::Step],
    ) -> Tactic {
        let (calculus, var) = (&*self.printer.calculus, case.splits()[split].fields[field]);
        let (mut value, mut ty) =
            (variables[var.index()].clone(), case.variables[var.index()].ty.clone());
        let mut steps =
            vec![step("Script.hypothesis", [Term::number(member as u64), Term::name("IH'")])];
        for (depth, step) in path.iter().enumerate() {
            let (types, at) = match *step {
                induction::Step::Member => (Vec::from_iter(ty.element()), 0),
                induction::Step::Field(ctor, at) => {
                    (calculus.as_written().field_types(ctor, &ty), at)
                }
            };
            let names = numbered(&format!("y'{depth}"), types.len());
            steps.extend(
                (*step == induction::Step::Member).then(|| Tactic::word("Script.each_member")),
            );
            steps.push(Tactic::intros(names.iter().map(String::as_str).chain(["?"])));
            (value, ty) = (names[at].clone(), types[at].clone());
        }
        let (target, mut scope) = (&self.group[member], self.printer.scope(&case.variables));
        variables.iter().zip(0..).for_each(|(name, at)| scope.set(VarId(at), Term::name(name)));
        let mut rest = Vec::new();
        let argument = |at: u32| match target.parameters.iter().position(|it| *it == VarId(at)) {
            Some(depth) if depth < split => scope.expr(&case.instance[at as usize]),
            Some(depth) if depth == split => Term::name(&value),
            _ => {
                rest.push(format!("z'{at}"));
                Term::name(format!("z'{at}"))
            }
        };
        let arguments: Vec<Term> = (0..calculus[target.id].arity as u32).map(argument).collect();
        steps.extend(introduce(&rest));
        steps.extend([
            Tactic::refine(Term::apply("IH'", arguments).applied_to([Term::hole()])),
            Tactic::word("Descent.decreases"),
        ]);
        then_all(steps)
    }
}
