//! Structural induction.
//!
//! A direct induction uses the `induction` tactic on each parameter in turn. Any other is one
//! induction on a bound for the sizes of the first parameters, which serves any types and any
//! nesting. Each hypothesis then needs a proof that its part is smaller than the whole, which is
//! built from the prelude's lemmas on sizes along the path to that part.

use super::case::{NamedCase, Supply, general_name, introduce};
use crate::proof::Splits;
use crate::provers::coq::printer::Printer;
use crate::provers::coq::syntax::{
    Binder, Goals, Intro, Keyword, Operator, Script, Sentence, Signature, Step, Tactic, Term,
};
use obligato_core::induction::{self, Role, Split};
use obligato_core::ir::{Ctor, LemmaId, Type, VarId};

const BOUND: &str = "bound'";
/// The proof that the first parameter is within the bound.
const SMALL: &str = "small'";

/// One lemma of the induction.
pub struct Member<'a> {
    pub id: LemmaId,
    pub cases: Vec<NamedCase<'a>>,
    pub parameters: &'a [VarId],
    pub splits: &'a Splits,
    pub is_direct: bool,
}

pub fn glue(printer: &Printer, group: &[Member]) -> (Option<Sentence>, Vec<Script>) {
    if group.iter().all(|it| it.is_direct) {
        return (None, group.iter().map(|it| Splitter::script(printer, it, None)).collect());
    }
    let name = general_name(printer, group[0].id);
    let (mut claims, mut scripts) = (Vec::new(), Vec::new());
    // What is left of the conjunction of the claims.
    let mut rest = Term::apply(&name, [Term::hole()]);
    for (at, member) in group.iter().enumerate() {
        let (claim, mut names) = bounded_claim(printer, member);
        claims.push(claim);
        let start = introduce(&names);
        let subject = Term::name(names.remove(member.parameters[0].index()));
        let own = if at + 1 < group.len() { Term::apply("proj1", [&rest]) } else { rest.clone() };
        let own =
            own.applied_to([subject, at_most_itself()]).applied_to(names.iter().map(Term::name));
        scripts.push(start.into_iter().chain([Step::Run(Tactic::exact(own))]).collect());
        rest = Term::apply("proj2", [rest]);
    }
    let claims = Term::chain(Operator::And, claims).unwrap_or_else(|| Term::name("True"));
    let signature = Signature::new(name, vec![Binder::new(BOUND, Term::name("nat"))], claims);
    (Some(Sentence::proved(Keyword::Lemma, vec![signature], on_bound(printer, group))), scripts)
}

/// The lemma for first parameters whose size is below the bound, and the names of its parameters.
fn bounded_claim(printer: &Printer, member: &Member) -> (Term, Vec<String>) {
    let (lemma, first) = (&printer.calculus[member.id], member.parameters[0]);
    let mut scope = printer.scope(&lemma.variables);
    let names = scope.bind_first(lemma.arity);
    let others = scope.binders((0..lemma.arity as u32).map(VarId).filter(|var| *var != first));
    let size = Term::apply("size_of", [Term::name(&names[first.index()])]);
    let is_below = size.infix(Operator::Less, Term::name(BOUND));
    let claim = Term::arrow(vec![is_below], Term::forall(others, scope.claim(lemma)));
    (Term::forall(scope.binders([first]), claim), names)
}

fn on_bound(printer: &Printer, group: &[Member]) -> Script {
    let hypotheses = group.iter().map(|it| Intro::Name(hypothesis(printer.names.lemma(it.id))));
    let hypotheses = hypotheses.rev().reduce(|rest, first| Intro::Cases(vec![vec![first, rest]]));
    let successor = Intro::names([BOUND]).into_iter().chain(hypotheses).collect();
    let (subject, pattern) = (Term::name(BOUND), Intro::Cases(vec![Vec::new(), successor]));
    let induction = Tactic::Eliminate { name: "induction", subject, pattern, principle: None };
    let below_zero =
        Tactic::intros(["?", SMALL]).then(Tactic::Call("inversion", vec![Term::name(SMALL)]));
    vec![
        Step::Run(induction.then(Tactic::refine(Term::conj(vec![Term::hole(); group.len()])))),
        Step::RunOn(Goals::First(group.len()), below_zero),
        Step::Bullets(group.iter().map(|it| Splitter::script(printer, it, Some(group))).collect()),
    ]
}

/// The name of the hypothesis of an induction by size, for a lemma or a parameter.
fn hypothesis(name: &str) -> String {
    format!("IH'{name}")
}

fn at_most_itself() -> Term {
    Term::apply("le_n", [Term::hole()])
}

/// Coq lists `true` before `false`, and `Some` before `None`.
pub fn position(ctor: Ctor) -> u32 {
    match ctor {
        Ctor::Data(_, index) => index,
        _ => u32::from(matches!(ctor, Ctor::False | Ctor::None | Ctor::Succ | Ctor::Cons)),
    }
}

/// A tuple is a pair of all but its last component, and the last.
pub fn nested_if_tuple(ctor: Ctor, mut parts: Vec<Intro>) -> Vec<Intro> {
    if ctor != Ctor::Tuple {
        return parts;
    }
    let last = parts.pop();
    let front = parts.into_iter().reduce(|front, next| Intro::Cases(vec![vec![front, next]]));
    front.into_iter().chain(last).collect()
}

/// Splits the parameters of one lemma, down to its cases.
struct Splitter<'a> {
    printer: &'a Printer<'a>,
    member: &'a Member<'a>,
    /// In an induction by size, the lemmas whose hypotheses are in scope.
    group: Option<&'a [Member<'a>]>,
    /// The names of the lemma's parameters.
    names: Vec<String>,
}

impl<'a> Splitter<'a> {
    fn script(printer: &'a Printer, member: &'a Member, group: Option<&'a [Member]>) -> Script {
        let lemma = &printer.calculus[member.id];
        let names = printer.scope(&lemma.variables).bind_first(lemma.arity);
        let names = names.into_iter().map(|name| name + "'").collect();
        Splitter { printer, member, group, names }.split(member.splits, 0)
    }

    fn split(&self, splits: &Splits, depth: usize) -> Script {
        let mut branches: Vec<&(Ctor, Splits)> = match splits {
            Splits::Case(index) => return self.apply(&self.member.cases[*index]),
            Splits::Branches(branches) => branches.iter().collect(),
        };
        branches.sort_by_key(|(ctor, _)| position(*ctor));
        let subject = &self.names[self.member.parameters[depth].index()];
        let mut script = self.introduce_alone(subject, depth);
        if self.group.is_some() && depth > 0 {
            script.push(Step::Run(Tactic::Eliminate {
                name: "induction",
                subject: Term::name(subject),
                pattern: Intro::Cases(vec![Intro::names([subject.clone(), hypothesis(subject)])]),
                principle: Some(Term::name("size_induction")),
            }));
        }
        let cases = || branches.iter().map(|(_, it)| &self.member.cases[it.first_case()]);
        let is_recursive = cases().any(|it| self.bound_hypotheses(it, depth).next().is_some());
        script.push(Step::Run(Tactic::Eliminate {
            name: if is_recursive { "induction" } else { "destruct" },
            subject: Term::name(subject),
            pattern: Intro::Cases(cases().map(|it| self.pattern(it, depth)).collect()),
            principle: None,
        }));
        script
            .push(Step::Bullets(branches.iter().map(|it| self.split(&it.1, depth + 1)).collect()));
        script
    }

    /// Brings `subject` into the context, and leaves the goal general in the other parameters.
    fn introduce_alone(&self, subject: &str, depth: usize) -> Script {
        if self.group.is_some() && depth == 0 {
            let small = Intro::Through(SMALL.to_owned(), "le_S_n");
            return vec![Step::Run(Tactic::Intros(vec![Intro::Name(subject.to_owned()), small]))];
        }
        let done = &self.member.parameters[..depth];
        let names = self.names.iter().zip(0..).filter(|(_, at)| !done.contains(&VarId(*at)));
        let names: Vec<&String> = names.map(|(name, _)| name).collect();
        if names[0] == subject {
            return vec![Step::Run(Tactic::intros([subject]))];
        }
        let others = names.iter().filter(|it| **it != subject).map(|it| Term::name(*it)).collect();
        vec![Step::Run(Tactic::intros(names)), Step::Run(Tactic::Call("revert", others))]
    }

    /// The hypotheses that `induction` binds at this depth: the field of each, and its name.
    fn bound_hypotheses(
        &self,
        it: &'a NamedCase,
        depth: usize,
    ) -> impl Iterator<Item = (usize, &'a String)> {
        let named = it.case.hypotheses.iter().zip(&it.hypotheses).filter(|_| self.group.is_none());
        named.filter_map(move |(hypothesis, name)| match hypothesis.role {
            Role::Part { split, field, .. } if split == depth => Some((field, name)),
            _ => None,
        })
    }

    /// The fields of the constructor at this depth, each followed by its hypothesis.
    fn pattern(&self, it: &'a NamedCase, depth: usize) -> Vec<Intro> {
        let split = &it.case.splits()[depth];
        let mut fields: Vec<Vec<&String>> =
            split.fields.iter().map(|var| vec![&it.variables[var.index()]]).collect();
        self.bound_hypotheses(it, depth).for_each(|(field, name)| fields[field].push(name));
        nested_if_tuple(split.ctor, Intro::names(fields.concat()))
    }

    fn apply(&self, it: &NamedCase) -> Script {
        let mut supplies = Vec::new();
        for (assumed, name) in it.case.hypotheses.iter().zip(&it.hypotheses) {
            let Role::Part { member, split, field, path } = &assumed.role else { continue };
            let Some(group) = self.group else {
                supplies.push(Supply::Name(name.clone()));
                continue;
            };
            let Split { parameter, ctor, fields } = &it.case.splits()[*split];
            let (owner, bound) = match split {
                0 => (self.printer.names.lemma(group[*member].id), Term::name(SMALL)),
                _ => (self.names[parameter.index()].as_str(), at_most_itself()),
            };
            let ty = &it.case.variables[fields[*field].index()].ty;
            let fields: Vec<Term> =
                fields.iter().map(|var| Term::name(&it.variables[var.index()])).collect();
            let small = self.smaller(*ctor, &fields, *field, bound);
            let tactic = self.along(fields[*field].clone(), ty, path, small, &hypothesis(owner));
            supplies.push(Supply::Tactic(tactic));
        }
        it.apply(it.case.splits().iter().map(|split| split.fields.len()).sum(), supplies)
    }

    /// A proof that the field at `index` is below a bound, from one that the whole is `at_most` that.
    fn smaller(&self, ctor: Ctor, fields: &[Term], index: usize, at_most: Term) -> Term {
        let whole = |fields: &[Term]| match fields {
            [only] if ctor == Ctor::Tuple => only.clone(),
            _ => self.printer.names.construct(ctor, fields),
        };
        let step = |at: usize, part: Term| {
            let (at, is_field) = (Term::number(at as u64), Term::name("eq_refl"));
            Term::apply("field_smaller", [at, whole(fields), part, is_field, at_most])
        };
        if ctor != Ctor::Tuple || fields.len() == 2 {
            return step(index, fields[index].clone());
        }
        let front = &fields[..fields.len() - 1];
        match index == front.len() {
            true => step(1, fields[index].clone()),
            false => {
                self.smaller(ctor, front, index, Term::apply("at_most", [step(0, whole(front))]))
            }
        }
    }

    /// Proves the hypothesis for the part of `value` at the end of `path`. `small` proves that
    /// `value` is below the bound of the hypothesis named `by`.
    fn along(
        &self,
        value: Term,
        ty: &Type,
        path: &[induction::Step],
        small: Term,
        by: &str,
    ) -> Tactic {
        let depth = path.len();
        match path {
            [] => Tactic::exact(Term::apply(by, [value, small])),
            [induction::Step::Member, rest @ ..] => {
                let (member, inner) = (format!("x'{depth}"), format!("{SMALL}{depth}"));
                let element = ty.element().unwrap_or(Type::Bool);
                let rest = self.along(Term::name(&member), &element, rest, Term::name(&inner), by);
                let members = [value, Term::apply("at_most", [small]), Term::hole()];
                let each = Tactic::refine(Term::apply("members_smaller", members));
                each.then(Tactic::intros([member, inner])).then(rest)
            }
            [induction::Step::Field(ctor, index), rest @ ..] => {
                let types = self.printer.calculus.field_types(*ctor, ty);
                let mut names: Vec<String> =
                    (0..types.len()).map(|at| format!("x'{depth}'{at}")).collect();
                let fields: Vec<Term> = names.iter().map(Term::name).collect();
                let equation = format!("E'{depth}");
                let built = Term::apply("same_size", [Term::name(&equation), small]);
                let small = self.smaller(*ctor, &fields, *index, Term::apply("at_most", [built]));
                names.push(equation);
                Tactic::intros(names).then(self.along(
                    fields[*index].clone(),
                    &types[*index],
                    rest,
                    small,
                    by,
                ))
            }
        }
    }
}
