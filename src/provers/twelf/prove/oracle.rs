//! Asks the evaluator for what a clause leaves open: the values of unknowns, and derivations.

use crate::eval::{self, Derivation, End};
use crate::provers::twelf::encode::{Signed, conjuncts};
use obligato_core::ir::{
    Calculus, Expr, ExprKind, Formula, FormulaKind, JudgmentId, Query, Value, VarId, Variable,
};
use obligato_core::source::Span;

/// The evaluator's steps for one question. Each question that runs out halves them for the rest.
const STEPS: u64 = 4_000_000;
const FEWEST_STEPS: u64 = 10_000;

/// Why there is no derivation to write.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    /// There is none.
    Underivable,
    /// A limit was reached, or LF has no evidence for a premise.
    Unknown,
}

pub struct Oracle<'e, 'c> {
    evaluator: &'e eval::Program<'c>,
    steps: u64,
}

/// Formulas over the variables of a rule or a lemma.
pub struct Question<'c> {
    variables: &'c [Variable],
    formulas: Vec<Formula>,
}

pub struct Answer {
    /// For each variable that had no value.
    pub values: Vec<(VarId, Value)>,
    /// Of the judgments in the formulas.
    pub derivations: Vec<Derivation>,
}

impl<'c> Question<'c> {
    /// As in LF, the variables of an outermost `exists` become unknowns.
    pub fn new(variables: &'c [Variable], formulas: &[Signed]) -> Self {
        let (mut pending, mut opened): (Vec<Signed>, _) = (formulas.to_vec(), Vec::new());
        pending.reverse();
        while let Some(signed) = pending.pop() {
            let mut parts = Vec::new();
            conjuncts(signed, &mut parts);
            match parts[..] {
                [(formula, truth)] => match (&formula.kind, truth) {
                    (FormulaKind::Exists(_, body), true)
                    | (FormulaKind::Forall(_, body), false) => pending.push((body, truth)),
                    (_, true) => opened.push(formula.clone()),
                    (_, false) => opened.push(formula.clone().negated()),
                },
                _ => pending.extend(parts.into_iter().rev()),
            }
        }
        Question { variables, formulas: opened }
    }

    /// Demands that the rule at the root of `derivation` concludes what it does there.
    pub fn concluding(&mut self, calculus: &Calculus, derivation: &Derivation) {
        // The one rule of a predicate concludes it at any arguments.
        let Some(rules) = calculus[derivation.rule.judgment].rules() else { return };
        let rule = &rules[derivation.rule.index];
        self.formulas.splice(..0, equations(calculus, &rule.conclusion, &derivation.arguments));
    }

    /// Lets a judgment that must hold do so only as one of `derivations` concludes. The question
    /// then needs no search for derivations, and its answer fits the derivations that are already known.
    pub fn assuming(&mut self, calculus: &Calculus, derivations: &[Derivation]) {
        fn assume(calculus: &Calculus, known: &[Derivation], formula: &mut Formula, truth: bool) {
            let span = formula.span;
            match &mut formula.kind {
                FormulaKind::Judge(id, arguments) if truth => {
                    let own = known.iter().filter(|it| it.rule.judgment == *id);
                    let fits = |it: &Derivation| {
                        Formula::all(equations(calculus, arguments, &it.arguments), span)
                    };
                    let mut options: Vec<Formula> = own.map(fits).collect();
                    formula.kind = match options.len() {
                        1 => options.remove(0).kind,
                        _ => FormulaKind::Or(options),
                    };
                }
                FormulaKind::Not(body) => assume(calculus, known, body, !truth),
                FormulaKind::Implies(premise, conclusion) => {
                    assume(calculus, known, premise, !truth);
                    assume(calculus, known, conclusion, truth);
                }
                _ => formula
                    .parts_mut()
                    .2
                    .into_iter()
                    .for_each(|it| assume(calculus, known, it, truth)),
            }
        }
        self.formulas.iter_mut().for_each(|it| assume(calculus, derivations, it, true));
    }

    /// Its free variables, in order.
    pub fn unknowns(&self) -> Vec<VarId> {
        let mut free: Vec<VarId> = self.formulas.iter().flat_map(Formula::free_variables).collect();
        free.sort();
        free.dedup();
        free
    }
}

fn equations(calculus: &Calculus, sides: &[Expr], values: &[Value]) -> Vec<Formula> {
    let equation = |(side, value): (&Expr, &Value)| {
        side.clone().equals(value.to_expr(calculus, &side.ty, side.span))
    };
    sides.iter().zip(values).map(equation).collect()
}

impl<'e, 'c> Oracle<'e, 'c> {
    pub fn new(evaluator: &'e eval::Program<'c>) -> Self {
        Oracle { evaluator, steps: STEPS }
    }

    /// A derivation of a judgment at these arguments.
    pub fn derivation(
        &mut self,
        id: JudgmentId,
        arguments: &[Value],
    ) -> Result<Derivation, Failure> {
        let (variables, span) = (&self.evaluator.calculus[id].parameters, Span::default());
        let known: Vec<(VarId, Value)> = (0..).map(VarId).zip(arguments.iter().cloned()).collect();
        let argument = |((var, _), parameter): (&(VarId, Value), &Variable)| Expr {
            kind: ExprKind::Var(*var),
            ty: parameter.ty.clone(),
            span,
        };
        let kind = FormulaKind::Judge(id, known.iter().zip(variables).map(argument).collect());
        let question = Question { variables, formulas: vec![Formula { kind, span }] };
        self.answer(question, known)?.derivations.pop().ok_or(Failure::Unknown)
    }

    /// One way for the formulas to hold, where the variables in `known` have those values.
    pub fn answer(
        &mut self,
        question: Question,
        known: Vec<(VarId, Value)>,
    ) -> Result<Answer, Failure> {
        // A query lists its given variables first, then its other unknowns, then the bound ones.
        let (mut order, given): (Vec<VarId>, Vec<Value>) = known.into_iter().unzip();
        let mut unknowns = question.unknowns();
        unknowns.retain(|it| !order.contains(it));
        order.extend(&unknowns);
        let (arity, mut formulas) = (order.len(), question.formulas);
        let mut places = vec![None; question.variables.len()];
        order.iter().enumerate().for_each(|(place, var)| places[var.index()] = Some(place));
        for formula in &mut formulas {
            formula.renumber(&mut |var| {
                VarId(*places[var.index()].get_or_insert_with(|| {
                    order.push(var);
                    order.len() - 1
                }) as u32)
            });
        }
        let variables = order.iter().map(|it| question.variables[it.index()].clone()).collect();
        let mut solutions =
            self.evaluator.solve(&Query { variables, arity, formulas }, &given, 1, self.steps);
        let Some(solution) = solutions.found.pop() else {
            if solutions.end == End::Exhausted {
                return Err(Failure::Underivable);
            }
            self.steps = FEWEST_STEPS.max(self.steps / 2);
            return Err(Failure::Unknown);
        };
        let filler = |it: &Variable| self.evaluator.smallest_value(&it.ty);
        let fillers: Vec<Value> =
            solution.open.iter().map(filler).collect::<Option<_>>().ok_or(Failure::Unknown)?;
        let values =
            solution.general[given.len()..].iter().map(|it| self.evaluator.evaluate(it, &fillers));
        let values: Vec<Value> = values.collect::<Result<_, _>>().map_err(|_| Failure::Unknown)?;
        let values = unknowns.into_iter().zip(values).collect();
        Ok(Answer { values, derivations: solution.derivations })
    }
}
