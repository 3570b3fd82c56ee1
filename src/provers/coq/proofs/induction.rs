//! The proofs that put the cases of an induction together.

use super::statement::Context;
use crate::proof::{OnDerivation, Scheme, Splits};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::formula::{for_all, implication};
use crate::provers::coq::printer::judgments::{Carrier, conjunction};
use crate::provers::coq::printer::term::{Term, bullets, hang, proof, sentence, words};
use crate::provers::plan::Plan;
use obligato_core::induction::{Case, Role, Split, Step};
use obligato_core::ir::{Calculus, Ctor, JudgmentId, LemmaId, Type, VarId};

/// A case as the glue applies it.
struct Applied<'a> {
    case: &'a Case,
    name: &'a str,
    /// The Coq names of its variables, then of its hypotheses.
    variables: Vec<String>,
    hypotheses: Vec<String>,
}

impl Applied<'_> {
    fn fields(&self, split: &Split) -> Vec<String> {
        split.fields.iter().map(|var| self.variables[var.index()].clone()).collect()
    }

    /// Introduces the variables from `first` on and applies the case; each of `goals` proves a `_`.
    fn script(&self, first: usize, proofs: &[String], goals: &[String]) -> String {
        let term = words([self.name, &words(&self.variables), &words(proofs)]);
        let tactic = if goals.is_empty() { "exact" } else { "refine" };
        let goals: String = goals.iter().map(|goal| format!("\n{{ {goal}. }}")).collect();
        words([sentence("intros", &self.variables[first..]), format!("{tactic} ({term}).{goals}")])
    }
}

/// What the lemmas of one induction share, and the script of each.
pub fn glue(
    printer: &Printer,
    plan: &Plan,
    group: &[(LemmaId, Scheme)],
) -> (Option<String>, Vec<String>) {
    let glue = Glue { printer, calculus: &printer.calculus, plan };
    let (mut structural, mut derivations) = (Vec::new(), Vec::new());
    for (id, scheme) in group {
        match scheme {
            Scheme::Derivation(subject) => derivations.push((*id, subject)),
            Scheme::Structure { parameters, splits, is_direct } => {
                let member = Structural { id: *id, parameters, splits };
                if *is_direct {
                    return (None, vec![glue.on_structure(&member, None)]);
                }
                structural.push(member);
            }
        }
    }
    if !derivations.is_empty() {
        let scripts = derivations.iter().map(|(id, subject)| glue.use_derivation(*id, subject));
        return (Some(glue.on_derivations(&derivations)), scripts.collect());
    }
    if structural.is_empty() {
        return (None, Vec::new());
    }
    let (shared, scripts) = glue.on_size(&structural);
    (Some(shared), scripts)
}

struct Structural<'a> {
    id: LemmaId,
    parameters: &'a [VarId],
    splits: &'a Splits,
}

struct Glue<'a> {
    printer: &'a Printer<'a>,
    calculus: &'a Calculus,
    plan: &'a Plan<'a>,
}

impl Glue<'_> {
    fn applied(&self, id: LemmaId) -> Vec<Applied<'_>> {
        let applied = self.plan.cases(id).iter().enumerate().map(|(index, case)| {
            let Context { variables, hypotheses, .. } = Context::of(self.printer, case);
            Applied { case, name: self.printer.names.case(id, index), variables, hypotheses }
        });
        applied.collect()
    }

    /// The parameters of a lemma but `fixed`, under names that no case uses.
    fn primed(&self, id: LemmaId, fixed: &[VarId]) -> Vec<String> {
        let lemma = &self.calculus[id];
        let names =
            self.printer.scope(&lemma.variables).bind_first(lemma.arity).into_iter().zip(0..);
        names.filter(|(_, at)| !fixed.contains(&VarId(*at))).map(|(name, _)| name + "'").collect()
    }

    /// By Coq's own `induction`, or, given the `group` whose hypotheses are in scope, by size.
    fn on_structure(&self, member: &Structural, group: Option<&[Structural]>) -> String {
        self.split(member, &self.applied(member.id), member.splits, 0, group)
    }

    fn split(
        &self,
        member: &Structural,
        cases: &[Applied],
        splits: &Splits,
        depth: usize,
        group: Option<&[Structural]>,
    ) -> String {
        let Structural { id, parameters, .. } = *member;
        let mut branches: Vec<&(Ctor, Splits)> = match splits {
            Splits::Case(index) => return self.leaf(id, &cases[*index], group),
            Splits::Branches(branches) => branches.iter().collect(),
        };
        // Coq lists `true` before `false`, and `Some` before `None`.
        branches.sort_by_key(|(ctor, _)| match *ctor {
            Ctor::Data(_, index) => index,
            ctor => u32::from(matches!(ctor, Ctor::False | Ctor::None | Ctor::Succ | Ctor::Cons)),
        });
        let parameter = parameters[depth];
        let subject = self.primed(id, &[])[parameter.index()].clone();
        let (before, after) =
            (self.primed(id, &parameters[..depth]), self.primed(id, &parameters[..=depth]));
        let focus = match group {
            Some(_) if depth == 0 => format!("intros {subject} small'%le_S_n."),
            _ if before[0] == subject => format!("intros {subject}."),
            _ => words([sentence("intros", &before), sentence("revert", &after)]),
        };
        let mut is_recursive = false;
        let mut pattern = |it: &Applied| {
            let mut fields = it.fields(&it.case.splits()[depth]);
            for (hypothesis, name) in it.case.hypotheses.iter().zip(&it.hypotheses) {
                if let (Role::Part { split, field, .. }, None) = (&hypothesis.role, group)
                    && *split == depth
                {
                    fields[*field] += &format!(" {name}");
                    is_recursive = true;
                }
            }
            if it.case.splits()[depth].ctor == Ctor::Tuple {
                let last = fields.pop().unwrap_or_default();
                fields = fields
                    .into_iter()
                    .reduce(|front, next| format!("[{front} {next}]"))
                    .into_iter()
                    .chain([last])
                    .collect();
            }
            fields.join(" ")
        };
        let patterns: Vec<String> =
            branches.iter().map(|branch| pattern(&cases[branch.1.first_case()])).collect();
        let by_size = match group {
            Some(_) if depth > 0 => {
                format!("induction {subject} as [{subject} IH'{subject}] using size_induction.")
            }
            _ => String::new(),
        };
        let tactic = if is_recursive { "induction" } else { "destruct" };
        let scripts =
            branches.iter().map(|branch| self.split(member, cases, &branch.1, depth + 1, group));
        let scripts = bullets(depth + usize::from(group.is_some()), scripts);
        words([
            focus,
            by_size,
            format!("{tactic} {subject} as [{}].{scripts}", patterns.join(" | ")),
        ])
    }

    fn leaf(&self, id: LemmaId, it: &Applied, group: Option<&[Structural]>) -> String {
        let (mut proofs, mut goals) = (Vec::new(), Vec::new());
        for (hypothesis, name) in it.case.hypotheses.iter().zip(&it.hypotheses) {
            let Role::Part { member, split, field, path } = &hypothesis.role else { continue };
            let Some(group) = group else {
                proofs.push(name.clone());
                continue;
            };
            let at = &it.case.splits()[*split];
            let (induction, bound) = match split {
                0 => (format!("IH'{}", self.printer.names.lemma(group[*member].id)), "small'"),
                _ => (format!("IH'{}", self.primed(id, &[])[at.parameter.index()]), "(le_n _)"),
            };
            let (fields, ty) = (it.fields(at), &it.case.variables[at.fields[*field].index()].ty);
            let small = self.smaller(at.ctor, &fields, *field, bound);
            proofs.push("_".to_owned());
            goals.push(self.along(&fields[*field], ty, path, &small, &induction));
        }
        it.script(it.case.splits().iter().map(|split| split.fields.len()).sum(), &proofs, &goals)
    }

    /// A proof that a field is below the bound that the whole is at most.
    fn smaller(&self, ctor: Ctor, fields: &[String], index: usize, at_most: &str) -> String {
        let whole = |fields: &[String]| match fields {
            [only] if ctor == Ctor::Tuple => only.clone(),
            _ => self
                .printer
                .names
                .construct(ctor, &fields.iter().map(Term::atom).collect::<Vec<_>>())
                .argument(),
        };
        let step = |at: usize, part: &str| {
            format!("(field_smaller {at} {} {part} eq_refl {at_most})", whole(fields))
        };
        if ctor != Ctor::Tuple || fields.len() == 2 {
            return step(index, &fields[index]);
        }
        let front = &fields[..fields.len() - 1];
        match index == front.len() {
            true => step(1, &fields[index]),
            false => {
                self.smaller(ctor, front, index, &format!("(at_most {})", step(0, &whole(front))))
            }
        }
    }

    /// A tactic that proves the hypothesis for the part of `value` at the end of `path`.
    fn along(&self, value: &str, ty: &Type, path: &[Step], small: &str, induction: &str) -> String {
        let depth = path.len();
        match path {
            [] => format!("exact ({induction} {value} {small})"),
            [Step::Member, rest @ ..] => {
                let (member, inner) = (format!("x'{depth}"), format!("small'{depth}"));
                let rest = self.along(
                    &member,
                    &ty.element().unwrap_or(Type::Bool),
                    rest,
                    &inner,
                    induction,
                );
                format!(
                    "refine (members_smaller {value} (at_most {small}) _); intros {member} {inner}; {rest}"
                )
            }
            [Step::Field(ctor, index), rest @ ..] => {
                let types = self.calculus.field_types(*ctor, ty);
                let fields: Vec<String> =
                    (0..types.len()).map(|at| format!("x'{depth}'{at}")).collect();
                let small = self.smaller(
                    *ctor,
                    &fields,
                    *index,
                    &format!("(at_most (same_size E'{depth} {small}))"),
                );
                let rest = self.along(&fields[*index], &types[*index], rest, &small, induction);
                format!("intros {} E'{depth}; {rest}", fields.join(" "))
            }
        }
    }

    /// One induction on a bound for the sizes, which serves any types and any way between them.
    fn on_size(&self, group: &[Structural]) -> (String, Vec<String>) {
        let name = format!("{}_by_induction", self.printer.names.lemma(group[0].id));
        let (mut claims, mut scripts) = (Vec::new(), Vec::new());
        for (at, member) in group.iter().enumerate() {
            let (lemma, first) = (&self.calculus[member.id], member.parameters[0]);
            let mut scope = self.printer.scope(&lemma.variables);
            let mut names = scope.bind_first(lemma.arity);
            let rest =
                scope.binders((0..lemma.arity as u32).map(VarId).filter(|var| *var != first));
            let claim = for_all(&rest, scope.claim(lemma));
            let bounded = Term::atom(format!("size_of {} < bound'", names[first.index()]));
            claims.push(
                for_all(&scope.binders([first]), implication(vec![bounded], claim)).argument(),
            );
            let (introduce, subject) = (sentence("intros", &names), names.remove(first.index()));
            let whole = (0..at).fold(format!("({name} _)"), |it, _| format!("(proj2 {it})"));
            let own = if at + 1 < group.len() { format!("proj1 {whole}") } else { whole };
            scripts.push(format!(
                "{introduce} exact ({}).",
                words([own, subject, "(le_n _)".into(), words(names)])
            ));
        }
        let hypotheses =
            group.iter().rev().map(|it| format!("IH'{}", self.printer.names.lemma(it.id)));
        let pattern =
            hypotheses.reduce(|rest, first| format!("[{first} {rest}]")).unwrap_or_default();
        let holes = conjunction(vec!["_".to_owned(); group.len()]);
        let script = format!(
            "induction bound' as [| bound' {pattern}]; refine {holes}.\n1-{}: intros ? small'; inversion small'.{}",
            group.len(),
            bullets(0, group.iter().map(|it| self.on_structure(it, Some(group)))),
        );
        let heading = hang(&format!("Lemma {name} (bound' : nat) :"), &claims.join(" /\\\n"));
        (format!("{heading}.\n{}", proof(&script)), scripts)
    }

    fn on_derivations(&self, group: &[(LemmaId, &OnDerivation)]) -> String {
        if let [(id, subject)] = group
            && subject.is_direct
        {
            let heading = self.motive(*id, subject, "");
            return format!("Lemma {heading}.\n{}", proof(&self.on_rules(*id, subject, None)));
        }
        let headings: Vec<String> =
            group.iter().map(|(id, it)| self.motive(*id, it, "{struct D'}")).collect();
        let scripts = group.iter().map(|(id, subject)| self.on_rules(*id, subject, Some(group)));
        format!("Fixpoint {}.\n{}", headings.join("\nwith "), proof(&bullets(0, scripts)))
    }

    /// The lemma for any arguments of its judgment, with an equation for each that it had fixed.
    fn motive(&self, id: LemmaId, subject: &OnDerivation, decreasing: &str) -> String {
        let lemma = &self.calculus[id];
        let mut scope = self.printer.scope(&lemma.variables);
        scope.bind_first(lemma.arity);
        let arguments = lemma.premises[subject.premise].expressions();
        let indices: Vec<Term> =
            (0..subject.fixed.len()).map(|at| Term::atom(format!("x'{at}"))).collect();
        for (var, index) in subject.fixed.iter().zip(&indices) {
            var.iter().for_each(|var| scope.set(*var, index.clone()));
        }
        let loose = (0..indices.len()).filter(|at| subject.fixed[*at].is_none());
        let mut premises: Vec<Term> =
            loose.map(|at| indices[at].relation("=", &scope.expr(arguments[at]))).collect();
        let others = lemma.premises.iter().enumerate().filter(|(at, _)| *at != subject.premise);
        premises.extend(scope.formulas(others.map(|(_, premise)| premise)));
        let claim = implication(premises, scope.formula(&lemma.conclusion));
        let rest = scope.binders(
            (0..lemma.arity as u32).map(VarId).filter(|var| !subject.fixed.contains(&Some(*var))),
        );
        let binders = self
            .printer
            .names
            .binders(indices.iter().zip(arguments).map(|(name, it)| (name.text.clone(), &it.ty)));
        let derivation = format!(
            "(D' : {})",
            Term::apply(self.printer.names.judgment(subject.judgment), &indices)
        );
        let name = format!("{}_by_induction", self.printer.names.lemma(id));
        hang(&words([&name, &binders, &derivation, decreasing, ":"]), &for_all(&rest, claim).text)
    }

    /// By Coq's own `induction`, or inside a `Fixpoint` for the `group`.
    fn on_rules(
        &self,
        id: LemmaId,
        subject: &OnDerivation,
        group: Option<&[(LemmaId, &OnDerivation)]>,
    ) -> String {
        let recursion = |judgment: JudgmentId| {
            let on_it = group.into_iter().flatten().filter(|(_, it)| it.judgment == judgment);
            on_it.map(|(id, _)| format!("{}_by_induction", self.printer.names.lemma(*id))).collect()
        };
        let (mut patterns, mut scripts) = (Vec::new(), Vec::new());
        for (it, rule) in
            self.applied(id).iter().zip(self.calculus[subject.judgment].rules().unwrap_or_default())
        {
            let (mut proofs, mut goals) = (Vec::new(), Vec::new());
            for (hypothesis, name) in it.case.hypotheses.iter().zip(&it.hypotheses) {
                match (&hypothesis.role, proofs.last()) {
                    (Role::Subderivation(at), Some::<&String>(premise)) if group.is_some() => {
                        goals.push(Carrier { recursion: &recursion, count: 0 }.carry(
                            &rule.premises[*at],
                            premise,
                            false,
                        ));
                        proofs.push("_".to_owned());
                    }
                    (Role::RulePremise(_) | Role::Subderivation(_), _) => proofs.push(name.clone()),
                    _ => {}
                }
            }
            patterns.push(words(
                it.variables[..rule.arity].iter().chain(proofs.iter().filter(|it| *it != "_")),
            ));
            scripts.push(it.script(rule.arity, &proofs, &goals));
        }
        let tactic = if group.is_some() { "destruct" } else { "induction" };
        let patterns = format!("[{}].", patterns.join("\n| "));
        hang(&format!("{tactic} D' as"), &patterns)
            + &bullets(usize::from(group.is_some()), scripts)
    }

    fn use_derivation(&self, id: LemmaId, subject: &OnDerivation) -> String {
        let lemma = &self.calculus[id];
        let names = self.printer.scope(&lemma.variables).bind_first(lemma.arity);
        let premises: Vec<String> = (0..lemma.premises.len()).map(|at| format!("H'{at}")).collect();
        let rest =
            names.iter().zip(0..).filter(|(_, at)| !subject.fixed.contains(&Some(VarId(*at))));
        let others = premises.iter().filter(|it| **it != premises[subject.premise]);
        let term = words([
            format!("{}_by_induction", self.printer.names.lemma(id)),
            words(subject.fixed.iter().map(|_| "_")),
            premises[subject.premise].clone(),
            words(rest.map(|(name, _)| name)),
            words(subject.fixed.iter().filter(|it| it.is_none()).map(|_| "eq_refl")),
            words(others),
        ]);
        format!("intros {}. exact ({term}).", words(names.iter().chain(&premises)))
    }
}
