//! Induction on a derivation.

use super::builder::Builder;
use super::{Case, Member, Origin, Problem, Role, Sequent, names, nominal};
use crate::ir::{Calculus, Expr, ExprKind, Formula, FormulaKind, Induction, JudgmentId, VarId};

/// For each argument of the premise that an induction is on, the parameter that it fixes: the
/// argument is that parameter, and no earlier argument is. Each other argument leaves an equation.
pub fn fixed_parameters(arguments: &[Expr]) -> Vec<Option<VarId>> {
    let fixed = |(index, argument): (usize, &Expr)| match argument.kind {
        ExprKind::Var(var) if !arguments[..index].contains(argument) => Some(var),
        _ => None,
    };
    arguments.iter().enumerate().map(fixed).collect()
}

/// The premise that a lemma's induction is on.
struct Subject<'a> {
    lemma: &'a Sequent,
    premise: usize,
    judgment: JudgmentId,
    arguments: &'a [Expr],
    fixed: Vec<Option<VarId>>,
}

impl<'a> Subject<'a> {
    /// An abstract judgment has no derivations to do induction on.
    fn of(calculus: &Calculus, member: Member<'a>) -> Option<Self> {
        let lemma = member.sequent;
        let Some(&Induction::Derivation(premise)) = member.induction else { return None };
        let FormulaKind::Judge(judgment, arguments) = &lemma.premises.get(premise)?.kind else {
            return None;
        };
        let (judgment, fixed) = (*judgment, fixed_parameters(arguments));
        let subject = Subject { lemma, premise, judgment, arguments, fixed };
        (!calculus[judgment].is_abstract()).then_some(subject)
    }

    /// The values of the parameters that the judgment's arguments fix, when those are `actual`.
    fn values(&self, actual: &[Expr]) -> Vec<Option<Expr>> {
        let value = |index: u32| self.fixed.iter().position(|it| *it == Some(VarId(index)));
        (0..self.lemma.arity as u32).map(|index| Some(actual[value(index)?].clone())).collect()
    }

    fn equations(
        &self,
        builder: &mut Builder,
        actual: &[Expr],
        instance: &[Expr],
    ) -> Vec<(usize, Formula)> {
        let equation = |index: usize| {
            let stated = builder.expr(&self.lemma.variables, instance, &self.arguments[index]);
            (index, actual[index].clone().equals(stated))
        };
        (0..actual.len()).filter(|&index| self.fixed[index].is_none()).map(equation).collect()
    }

    fn motive(&self, builder: &mut Builder, actual: &[Expr]) -> Formula {
        let (rest, instance) = builder.bind_rest(self.lemma, self.values(actual));
        let equations = self.equations(builder, actual, &instance);
        let statement = builder.statement(self.lemma, &instance, Some(self.premise));
        statement.given(equations.into_iter().map(|(_, it)| it).collect()).for_all(rest)
    }
}

/// `None` if there is no derivation to do induction on.
pub(super) fn cases(calculus: &Calculus, problem: &Problem) -> Option<Vec<Case>> {
    let subject = Subject::of(calculus, problem.group[problem.own])?;
    let group: Vec<Subject> =
        problem.group.iter().filter_map(|&it| Subject::of(calculus, it)).collect();
    let rules = 0..calculus[subject.judgment].rules()?.len();
    Some(rules.map(|rule| case(calculus, problem, &subject, &group, rule)).collect())
}

fn case(
    calculus: &Calculus,
    problem: &Problem,
    subject: &Subject,
    group: &[Subject],
    index: usize,
) -> Case {
    let judgment = &calculus[subject.judgment];
    let rule = judgment.rule(index);
    let fixed: Vec<VarId> = subject.fixed.iter().flatten().copied().collect();
    let mut builder = Builder::new(calculus, problem, &fixed);
    let general = builder.declare_general(&rule.variables[..rule.arity]);
    let general: Vec<Expr> = general.into_iter().map(|var| builder.frame.var(var)).collect();
    // The parameters that remain must be declared before any variable that the conclusion binds.
    let mut instance = builder.declare_rest(subject.values(&rule.conclusion));
    let actual: Vec<Expr> =
        rule.conclusion.iter().map(|it| builder.expr(&rule.variables, &general, it)).collect();
    for (slot, value) in instance.iter_mut().zip(subject.values(&actual)) {
        if let Some(value) = value {
            *slot = value;
        }
    }
    for (index, premise) in rule.premises.iter().enumerate() {
        let name = names::hypothesis(calculus, "H", &rule.variables, premise);
        let formula = builder.formula(&rule.variables, &general, premise);
        builder.assume(name.clone(), Role::RulePremise(index), formula);
        let mut hypothesis = builder.formula(&rule.variables, &general, premise);
        if strengthen(&mut builder, group, &mut hypothesis, false) {
            builder.assume(format!("I{name}"), Role::Subderivation(index), hypothesis);
        }
    }
    for (index, equation) in subject.equations(&mut builder, &actual, &instance) {
        let name = format!("E_{}", judgment.parameters[index].name);
        builder.assume(name, Role::Equation(index), equation);
    }
    let others = (0..instance.len()).filter(|&at| !fixed.contains(&VarId(at as u32)));
    let others: Vec<Expr> = others.map(|at| instance[at].clone()).collect();
    nominal::assume_rule_fresh(&mut builder, subject.judgment, rule, &general, &others);
    let origin = Origin::Rule(subject.judgment, index);
    builder.finish(rule.info.name.clone(), origin, instance, Some(subject.premise))
}

/// Turns a premise into its induction hypothesis, and says whether it has one. With `keep`, a
/// judgment stays beside its motives, since the premise may hold by other witnesses.
fn strengthen(builder: &mut Builder, group: &[Subject], formula: &mut Formula, keep: bool) -> bool {
    let keep = keep || matches!(formula.kind, FormulaKind::Exists(..) | FormulaKind::Or(_));
    match &mut formula.kind {
        FormulaKind::Judge(judgment, actual) => {
            let on_it = group.iter().filter(|subject| subject.judgment == *judgment);
            let mut parts: Vec<Formula> = on_it.map(|it| it.motive(builder, actual)).collect();
            if parts.is_empty() {
                return false;
            }
            if keep {
                parts.insert(0, formula.clone());
            }
            *formula = Formula::all(parts, formula.span);
            true
        }
        FormulaKind::Not(_) => false,
        FormulaKind::Implies(_, conclusion) => strengthen(builder, group, conclusion, keep),
        _ => {
            let parts = formula.parts_mut().2.into_iter();
            parts.filter_map(|part| strengthen(builder, group, part, keep).then_some(())).count()
                > 0
        }
    }
}
