//! Proofs of closed formulas, from the derivations and witnesses that the evaluator finds.

use super::treatment::{is_decidable, is_easy_to_invert};
use crate::eval::{End, Machine, Program, Record, Solution};
use crate::provers::coq::Development;
use crate::provers::coq::printer::judgments::conjunction;
use crate::provers::coq::printer::term::{Term, indent};
use obligato_core::ir::{
    Expr, ExprKind, Formula, FormulaKind, JudgmentId, Prim, Query, Value, VarId, Variable,
};

/// The steps of evaluation for one question, and the questions for one proof.
const STEPS: u64 = 300_000;
const QUESTIONS: usize = 200;
/// A longer proof would bury the scaffold, so its lemma is left open.
const LONGEST: usize = 6000;

pub(super) struct Evidence<'a, 'p> {
    development: &'a Development<'a>,
    program: &'a Program<'p>,
    questions: usize,
    length: usize,
}

impl<'a, 'p> Evidence<'a, 'p> {
    pub fn new(development: &'a Development<'a>, program: &'a Program<'p>) -> Self {
        Evidence { development, program, questions: 0, length: 0 }
    }

    /// A tactic for `formula` at `values` of the first variables, or for its negation.
    pub fn at(
        &mut self,
        variables: &[Variable],
        values: &[Value],
        formula: &Formula,
        holds: bool,
    ) -> Option<String> {
        let first: Vec<VarId> = (0..values.len() as u32).map(VarId).collect();
        let formula = self.instance(variables, &first, values, formula);
        if holds { self.prove(variables, &formula) } else { self.refute(variables, &formula) }
    }

    fn prove(&mut self, variables: &[Variable], formula: &Formula) -> Option<String> {
        if is_decidable(&self.development.calculus, variables, formula) {
            return Some("exhaust".to_owned());
        }
        match &formula.kind {
            FormulaKind::Judge(id, arguments) => self.derive(variables, formula, *id, arguments),
            FormulaKind::Not(body) => self.refute(variables, body),
            FormulaKind::And(parts) => {
                let each: Option<Vec<String>> =
                    parts.iter().map(|it| self.prove(variables, it)).collect();
                Some(branches(
                    &format!("refine {}", conjunction(vec!["_".to_owned(); parts.len()])),
                    &each?,
                ))
            }
            FormulaKind::Or(parts) => {
                let at = parts.iter().position(|it| self.truth(variables, it) == Some(true))?;
                let last = if at + 1 < parts.len() { "left; " } else { "" };
                Some(format!(
                    "{}{last}{}",
                    "right; ".repeat(at),
                    self.prove(variables, &parts[at])?
                ))
            }
            FormulaKind::Implies(premise, conclusion) => match self.truth(variables, premise)? {
                true => Some(format!("intros _; {}", self.prove(variables, conclusion)?)),
                false => Some(format!(
                    "refine (Negation.vacuously _ _ _); {}",
                    self.refute(variables, premise)?
                )),
            },
            FormulaKind::Exists(vars, body) => {
                let values = self.witnesses(variables, vars, vec![(**body).clone()])?;
                let witnesses = self.terms(variables, vars, &values)?;
                let witnesses: Vec<String> = witnesses.iter().map(Term::argument).collect();
                let rest = self.prove(variables, &self.instance(variables, vars, &values, body))?;
                Some(format!("exists {};\n{rest}", witnesses.join(", ")))
            }
            FormulaKind::Each(lists, body) => self.each(variables, lists, body),
            _ => None,
        }
    }

    fn refute(&mut self, variables: &[Variable], formula: &Formula) -> Option<String> {
        if is_decidable(&self.development.calculus, variables, formula) {
            return Some("exhaust".to_owned());
        }
        match &formula.kind {
            FormulaKind::Not(body) => {
                Some(format!("refine (Negation.doubly _ _); {}", self.prove(variables, body)?))
            }
            FormulaKind::Implies(premise, conclusion) => {
                let each = [self.prove(variables, premise)?, self.refute(variables, conclusion)?];
                Some(branches("refine (Negation.not_implied _ _ _ _)", &each))
            }
            FormulaKind::And(parts) => {
                let at = parts.iter().position(|it| self.truth(variables, it) == Some(false))?;
                let last =
                    if at + 1 < parts.len() { "refine (Negation.not_first _ _ _); " } else { "" };
                Some(format!(
                    "{}{last}{}",
                    "refine (Negation.not_second _ _ _); ".repeat(at),
                    self.refute(variables, &parts[at])?
                ))
            }
            FormulaKind::Or(parts) => {
                let each: Option<Vec<String>> =
                    parts.iter().map(|it| self.refute(variables, it)).collect();
                each?.into_iter().rev().reduce(|rest, first| {
                    branches("refine (Negation.neither _ _ _ _)", &[first, rest])
                })
            }
            FormulaKind::Forall(vars, body) => {
                let values = self.witnesses(variables, vars, vec![(**body).clone().negated()])?;
                let instance =
                    Term::apply("all'", &self.terms(variables, vars, &values)?).argument();
                let rest =
                    self.refute(variables, &self.instance(variables, vars, &values, body))?;
                Some(format!("intros all'; generalize {instance}; clear all';\n{rest}"))
            }
            _ => is_easy_to_invert(&self.development.calculus, formula)
                .then(|| "by_inversion".to_owned()),
        }
    }

    fn derive(
        &mut self,
        variables: &[Variable],
        goal: &Formula,
        id: JudgmentId,
        arguments: &[Expr],
    ) -> Option<String> {
        let derivation =
            self.solve(variables, &[], vec![goal.clone()])??.derivations.into_iter().next()?;
        let (calculus, index) = (&*self.development.calculus, derivation.rule.index);
        let rule = calculus[id].rule(index);
        let general: Vec<VarId> = (0..rule.arity as u32).map(VarId).collect();
        let actual = derivation
            .arguments
            .iter()
            .zip(arguments)
            .map(|(value, it)| value.to_expr(calculus, &it.ty, goal.span));
        let equations = rule
            .conclusion
            .iter()
            .zip(actual)
            .map(|(stated, actual)| stated.clone().equals(actual));
        let values = self.witnesses(
            &rule.variables,
            &general,
            equations.chain(rule.premises.clone()).collect(),
        )?;
        let applied = Term::apply(
            self.development.names.rule(id, index),
            &self.terms(&rule.variables, &general, &values)?,
        );
        let premises: Option<Vec<String>> =
            rule.premises.iter().map(|it| self.at(&rule.variables, &values, it, true)).collect();
        Some(branches(&format!("by_rule {}", applied.argument()), &premises?))
    }

    fn each(
        &mut self,
        variables: &[Variable],
        lists: &[(VarId, Expr)],
        body: &Formula,
    ) -> Option<String> {
        let (vars, mut columns): (Vec<VarId>, _) =
            (lists.iter().map(|(var, _)| *var).collect(), Vec::new());
        for (_, list) in lists {
            let Ok(Value::List(members)) = self.program.evaluate(list, &[]) else { return None };
            // Coq keeps a set in another order than the evaluator does.
            if members.len() > 1 && matches!(list.kind, ExprKind::Prim(Prim::Elements, _)) {
                return None;
            }
            columns.push(members);
        }
        (0..columns.first()?.len()).try_rfold("constructor".to_owned(), |rest, at| {
            let row: Option<Vec<Value>> =
                columns.iter().map(|column| column.get(at).cloned()).collect();
            let first = self.prove(variables, &self.instance(variables, &vars, &row?, body))?;
            Some(branches("constructor", &[first, rest]))
        })
    }

    fn instance(
        &self,
        variables: &[Variable],
        vars: &[VarId],
        values: &[Value],
        formula: &Formula,
    ) -> Formula {
        let (calculus, span, mut instance) =
            (&*self.development.calculus, formula.span, formula.clone());
        instance.substitute(&|var| {
            let value = &values[vars.iter().position(|it| *it == var)?];
            Some(value.to_expr(calculus, &variables[var.index()].ty, span))
        });
        instance
    }

    /// `None` once the proof has grown too long.
    fn terms(
        &mut self,
        variables: &[Variable],
        vars: &[VarId],
        values: &[Value],
    ) -> Option<Vec<Term>> {
        if values.iter().map(Value::size).fold(0, u64::saturating_add) > LONGEST as u64 {
            return None;
        }
        let term = |(var, value): (&VarId, &Value)| {
            self.development.value(value, &variables[var.index()].ty)
        };
        let terms: Vec<Term> = vars.iter().zip(values).map(term).collect();
        self.length += terms.iter().map(|it| it.text.len()).sum::<usize>();
        (self.length <= LONGEST).then_some(terms)
    }

    fn truth(&mut self, variables: &[Variable], formula: &Formula) -> Option<bool> {
        Some(self.solve(variables, &[], vec![formula.clone()])?.is_some())
    }

    fn witnesses(
        &mut self,
        variables: &[Variable],
        unknowns: &[VarId],
        formulas: Vec<Formula>,
    ) -> Option<Vec<Value>> {
        let solution = self.solve(variables, unknowns, formulas)??;
        let mut machine = Machine::new(self.program, Record::Nothing);
        let smallest = |it: &Variable| {
            let term = machine.smallest(&it.ty);
            machine.export(term, &it.ty)
        };
        let open: Vec<Value> = solution.open.iter().map(smallest).collect();
        solution.general.iter().map(|it| self.program.evaluate(it, &open).ok()).collect()
    }

    /// Values for `unknowns`, or that there are none; `None` if the evaluator cannot tell.
    fn solve(
        &mut self,
        variables: &[Variable],
        unknowns: &[VarId],
        mut formulas: Vec<Formula>,
    ) -> Option<Option<Solution>> {
        self.questions += 1;
        if self.questions > QUESTIONS {
            return None;
        }
        let moved = |var: VarId| {
            unknowns.iter().position(|it| *it == var).unwrap_or(unknowns.len() + var.index())
        };
        formulas.iter_mut().for_each(|it| it.renumber(&mut |var| VarId(moved(var) as u32)));
        let variables =
            unknowns.iter().map(|it| &variables[it.index()]).chain(variables).cloned().collect();
        let solutions = self.program.solve(
            &Query { variables, arity: unknowns.len(), formulas },
            &[],
            1,
            STEPS,
        );
        let first = solutions.found.into_iter().next();
        (first.is_some() || solutions.end == End::Exhausted).then_some(first)
    }
}

/// `tactic`, then one of `each` on each goal that it leaves.
fn branches(tactic: &str, each: &[String]) -> String {
    match each {
        [] => tactic.to_owned(),
        _ if each.iter().all(|it| it == "exhaust") => format!("{tactic}; exhaust"),
        [only] => format!("{tactic};\n{only}"),
        _ => format!(
            "{tactic};\n[ {} ]",
            each.iter().map(|it| indent(it)).collect::<Vec<_>>().join("\n| ")
        ),
    }
}
