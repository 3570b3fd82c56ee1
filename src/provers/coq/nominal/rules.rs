//! One rule: its text in a principle, and the proof that a renamed instance of it is an instance too.

use super::coverage::Reach;
use super::writer::{AVOIDED, RENAMING, Writer, listed, step};
use crate::provers::common::induction::recurs;
use crate::provers::coq::printer::formula::motive;
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::syntax::{Binder, Operator, Tactic, Term};
use obligato_core::ir::{
    Calculus, Expr, ExprKind, FnOrigin, Formula, FormulaKind, JudgmentId, Nominal, Rule, Type,
    VarId,
};

/// The bound names that a principle takes to be fresh. The names that a context captures are not
/// among them: they are free in the context itself.
pub fn freshened<'a>(calculus: &Calculus, rule: &'a Rule) -> Vec<&'a Expr> {
    let is_captured = |it: &Expr| matches!(it.kind, ExprKind::Call(id, _) if matches!(calculus[id].origin, FnOrigin::Nominal(Nominal::Captured(_))));
    rule.bound_names().into_iter().filter(|it| !is_captured(it)).collect()
}

/// Whether an induction on the judgments of `group` gives a hypothesis for this premise.
pub fn has_hypothesis(group: &[JudgmentId], premise: &Formula) -> bool {
    recurs(premise, &|id| group.contains(&id))
}

/// A judgment's parameters, as variables.
pub struct Arguments<'a> {
    pub name: &'a str,
    pub terms: Vec<Term>,
    pub binders: Vec<Binder>,
    pub renamed: Vec<Term>,
}

impl<'a> Arguments<'a> {
    pub fn of(writer: &Writer<'a>, id: JudgmentId) -> Self {
        let (names, parameters) = (&writer.printer.names, &writer.calculus[id].parameters);
        let terms: Vec<Term> =
            (0..parameters.len()).map(|at| Term::name(format!("x'{at}"))).collect();
        let typed = || terms.iter().zip(parameters.iter().map(|it| &it.ty));
        let renamed =
            typed().map(|(it, ty)| writer.renamed(&Term::name(RENAMING), it.clone(), ty)).collect();
        Arguments {
            name: names.judgment(id),
            binders: names.binders(typed().map(|(it, ty)| (it.to_string(), ty))),
            renamed,
            terms,
        }
    }

    pub fn holds(&self) -> Term {
        Term::apply(self.name, &self.terms)
    }

    /// `forall args, J args -> claim`.
    pub fn implies(&self, claim: Term) -> Term {
        Term::forall(self.binders.clone(), Term::arrow(vec![self.holds()], claim))
    }
}

pub fn rules<'a>(writer: &Writer<'a>, id: JudgmentId) -> &'a [Rule] {
    writer.calculus[id].rules().unwrap_or_default()
}

/// A rule with its variables named.
pub struct Instance<'a> {
    pub rule: &'a Rule,
    group: &'a [JudgmentId],
    scope: Scope<'a>,
    pub variables: Vec<String>,
    pub bound: Vec<&'a Expr>,
}

impl<'a> Instance<'a> {
    pub fn new(writer: &Writer<'a>, group: &'a [JudgmentId], rule: &'a Rule) -> Self {
        let mut scope = writer.printer.scope(&rule.variables);
        let variables = scope.bind_first(rule.arity);
        Instance { rule, group, scope, variables, bound: freshened(writer.calculus, rule) }
    }

    pub fn conclusion(&mut self) -> Vec<Term> {
        self.rule.conclusion.iter().map(|it| self.scope.typed_expr(it)).collect()
    }

    pub fn premises(&mut self) -> Vec<Term> {
        self.scope.formulas(&self.rule.premises)
    }

    /// Each premise, and after it its induction hypothesis if it has one.
    fn premises_with_hypotheses(&mut self) -> Vec<Term> {
        let mut all = Vec::new();
        for premise in &self.rule.premises {
            all.push(self.scope.formula(premise));
            if has_hypothesis(self.group, premise) {
                all.push(match &premise.kind {
                    FormulaKind::Judge(id, args) => {
                        Term::apply(&motive(self.scope.names.judgment(*id)), self.scope.exprs(args))
                    }
                    _ => {
                        self.scope.with_motives = self.group;
                        let both = self.scope.formula(premise);
                        self.scope.with_motives = &[];
                        both
                    }
                });
            }
        }
        all
    }

    /// Those of a case of an induction, with the names that `destruct` gives them.
    pub fn named_hypotheses(&mut self) -> Vec<Binder> {
        let subject = |it: &&Expr| it.free_variables().first().map(|var| self.scope.name(*var));
        let mut names: Vec<String> =
            self.bound.iter().map(|it| format!("F_{}", subject(it).unwrap_or_default())).collect();
        for (premise, number) in self.rule.premises.iter().zip(1..) {
            names.push(format!("H{number}"));
            names.extend(has_hypothesis(self.group, premise).then(|| format!("IH{number}")));
        }
        let claims = [self.avoidance(), self.premises_with_hypotheses()].concat();
        names
            .iter()
            .zip(claims)
            .map(|(name, claim)| Binder::new(self.scope.fresh(name), claim))
            .collect()
    }

    /// That the bound names avoid `c'`.
    pub fn avoidance(&mut self) -> Vec<Term> {
        let avoids = |names: &&Expr| match names.ty {
            Type::Atom(_) => self.scope.expr(names).infix(Operator::Fresh, Term::name(AVOIDED)),
            _ => {
                self.scope.names.nominal("all_fresh", [self.scope.expr(names), Term::name(AVOIDED)])
            }
        };
        self.bound.iter().map(avoids).collect()
    }

    /// `forall` its variables but `given`.
    pub fn for_all(&self, given: Option<VarId>, claim: Term) -> Term {
        let variables = (0..self.rule.arity as u32).map(VarId).filter(|it| Some(*it) != given);
        Term::forall(self.scope.binders(variables), claim)
    }

    pub fn binders(&self) -> Vec<Binder> {
        self.scope.first_binders(self.rule.arity)
    }

    pub fn set(&mut self, var: VarId, value: Term) {
        self.scope.set(var, value);
    }

    /// Its variables but `given`, renamed.
    pub fn renamed(&self, writer: &Writer, renaming: &Term, given: Option<VarId>) -> Vec<Term> {
        let typed = self
            .variables
            .iter()
            .zip(&self.rule.variables)
            .zip(0..)
            .filter(|(_, at)| Some(VarId(*at)) != given);
        typed.map(|((name, it), _)| writer.renamed(renaming, Term::name(name), &it.ty)).collect()
    }

    /// What a renaming of its bound names must leave alone.
    pub fn kept(&mut self, writer: &Writer, reach: &Reach) -> Term {
        let named = self
            .conclusion()
            .into_iter()
            .zip(&self.rule.conclusion)
            .filter(|(_, it)| writer.is_named(&it.ty));
        listed(named.map(|(it, _)| it).chain(writer.literals(reach)))
    }

    /// Makes `g'` of `renaming`, so that it moves the bound names out of `c'`.
    pub fn avoid(&mut self, writer: &Writer, reach: &Reach, renaming: Term) -> Tactic {
        let bound = listed(self.bound.iter().map(|it| self.scope.expr(it)).collect::<Vec<_>>());
        step(
            "Script.avoid",
            [renaming, Term::name("g'"), self.kept(writer, reach), bound, Term::name(AVOIDED)],
        )
    }

    /// The names of its premises, and of the proof from which each one's hypothesis follows. Only
    /// the principle of a judgment that `is_flat` gives those apart.
    pub fn proofs(&self, is_flat: bool) -> Vec<(String, Option<String>)> {
        let names = |(at, premise): (usize, &Formula)| {
            let own = format!("H'{at}");
            let hypothesis = if is_flat { format!("IH'{at}") } else { own.clone() };
            (own, has_hypothesis(self.group, premise).then_some(hypothesis))
        };
        self.rule.premises.iter().enumerate().map(names).collect()
    }

    /// Introduces a case of Coq's induction principle.
    pub fn introduce(&self, is_flat: bool) -> Tactic {
        let proofs = self.proofs(is_flat).into_iter();
        let proofs = proofs
            .flat_map(|(own, hypothesis)| [Some(own), hypothesis.filter(|_| is_flat)])
            .flatten();
        let names: Vec<String> = self.variables.iter().cloned().chain(proofs).collect();
        let open = Tactic::word("Script.open_claim");
        if names.is_empty() { open } else { Tactic::intros(names).then(open) }
    }
}

/// Carries the premise `proof` along `renaming`.
pub fn carried(renaming: &Term, proof: &str) -> Tactic {
    step("Script.premise", [renaming, &Term::name(proof)])
}

/// Applies `rule` at `arguments`, proves its premises by `tactics`, and brings its conclusion to the goal.
pub fn concluded(
    rule: Term,
    arguments: Vec<Term>,
    mut tactics: Vec<Tactic>,
    renaming: &Term,
) -> Tactic {
    let rule = rule.applied_to(arguments).applied_to(vec![Term::hole(); tactics.len()]);
    tactics.push(step("Script.conclusion", [renaming]));
    Tactic::refine(Term::apply("Carry.restated", [rule, Term::hole()])).branching(tactics)
}
