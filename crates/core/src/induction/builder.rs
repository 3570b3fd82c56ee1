//! Copies parts of lemmas and rules into one case, so that no variable captures another.

use super::names::{self, Taken};
use super::{Case, CaseHint, Hypothesis, Origin, Problem, Role, Sequent};
use crate::ir::{Calculus, Expr, Formula, Frame, Type, VarId, Variable};
use rustc_hash::FxHashMap;

pub(super) struct Builder<'a> {
    pub calculus: &'a Calculus,
    problem: &'a Problem<'a>,
    pub frame: Frame,
    /// The name that each variable had where it was written.
    written: Vec<String>,
    arity: usize,
    /// The names of the variables that the case is general in.
    general: Taken,
    /// `general`, and the bound variables of the hypothesis being built.
    in_scope: Taken,
    hypotheses: Vec<Hypothesis>,
}

impl<'a> Builder<'a> {
    /// Reserves the names of the parameters that are not `fixed`.
    pub fn new(calculus: &'a Calculus, problem: &'a Problem<'a>, fixed: &[VarId]) -> Self {
        let mut general = Taken::default();
        for (index, parameter) in problem.sequent().parameters().iter().enumerate() {
            if !fixed.contains(&VarId(index as u32)) {
                general.claim(&parameter.name);
            }
        }
        Builder {
            calculus,
            problem,
            frame: Frame::new(problem.sequent().span),
            written: Vec::new(),
            arity: 0,
            general,
            in_scope: Taken::default(),
            hypotheses: Vec::new(),
        }
    }

    /// Makes the case general in `variables`.
    pub fn declare_general(&mut self, variables: &[Variable]) -> Vec<VarId> {
        let wanted: Vec<String> = variables.iter().map(|it| it.name.clone()).collect();
        let names = self.general.claim_all(&wanted);
        self.written.extend(wanted);
        names.iter().zip(variables).map(|(name, it)| self.frame.declare(name, &it.ty)).collect()
    }

    /// Declares the parameters that have no value, as the last variables that the case is general
    /// in. Returns the value of every parameter.
    pub fn declare_rest(&mut self, values: Vec<Option<Expr>>) -> Vec<Expr> {
        let parameters = self.problem.sequent().parameters();
        let mut declare = |parameter: &Variable| {
            self.written.push(parameter.name.clone());
            self.frame.bind(&parameter.name, &parameter.ty).1
        };
        let pairs = values.into_iter().zip(parameters);
        let instance = pairs.map(|(value, it)| value.unwrap_or_else(|| declare(it))).collect();
        self.arity = self.frame.variables.len();
        self.in_scope = self.general.clone();
        instance
    }

    pub fn declare_bound(&mut self, name: &str, ty: &Type) -> VarId {
        self.written.push(name.to_owned());
        self.frame.declare(&self.in_scope.claim(name), ty)
    }

    /// Binds the parameters of `lemma` that have no value. Returns them, and every value.
    pub fn bind_rest(
        &mut self,
        lemma: &Sequent,
        values: Vec<Option<Expr>>,
    ) -> (Vec<VarId>, Vec<Expr>) {
        let (mut rest, mut instance) = (Vec::new(), Vec::new());
        for (value, parameter) in values.into_iter().zip(lemma.parameters()) {
            instance.push(value.unwrap_or_else(|| {
                let var = self.declare_bound(&parameter.name, &parameter.ty);
                rest.push(var);
                self.frame.var(var)
            }));
        }
        (rest, instance)
    }

    /// `formula`, whose variables are `source`, with `values` for the first of those.
    pub fn formula(&mut self, source: &[Variable], values: &[Expr], formula: &Formula) -> Formula {
        let mut copy = formula.clone();
        copy.renumber(&mut self.renumbering(source, values.len()));
        copy.substitute(&|var| parked_value(values, var));
        copy
    }

    /// The same for an expression.
    pub fn expr(&mut self, source: &[Variable], values: &[Expr], expr: &Expr) -> Expr {
        let mut copy = expr.clone();
        copy.renumber(&mut self.renumbering(source, values.len()));
        copy.substitute(&|var| parked_value(values, var));
        copy
    }

    /// Moves the first `given` variables to temporary ids that no case uses, ready for their values
    /// to be substituted. Declares a fresh copy of each other variable.
    fn renumbering(&mut self, source: &[Variable], given: usize) -> impl FnMut(VarId) -> VarId {
        let mut copies = FxHashMap::default();
        move |var| match &source[var.index()] {
            _ if var.index() < given => VarId(u32::MAX - var.0),
            bound => {
                *copies.entry(var).or_insert_with(|| self.declare_bound(&bound.name, &bound.ty))
            }
        }
    }

    /// The premises of `lemma` but `skipped` imply its conclusion, at `instance`.
    pub fn statement(
        &mut self,
        lemma: &Sequent,
        instance: &[Expr],
        skipped: Option<usize>,
    ) -> Formula {
        let kept = lemma.premises.iter().enumerate().filter(|(index, _)| Some(*index) != skipped);
        let premises = kept.map(|(_, it)| self.formula(&lemma.variables, instance, it)).collect();
        self.formula(&lemma.variables, instance, &lemma.conclusion).given(premises)
    }

    pub fn assume(&mut self, name: String, role: Role, formula: Formula) {
        self.hypotheses.push(Hypothesis { name, role, formula });
        self.in_scope = self.general.clone();
    }

    /// Adds the premises but `skipped`, the goal and the hints.
    pub fn finish(
        mut self,
        name: String,
        origin: Origin,
        instance: Vec<Expr>,
        skipped: Option<usize>,
    ) -> Case {
        let (problem, lemma) = (self.problem, self.problem.sequent());
        let source = &lemma.variables;
        for (index, premise) in lemma.premises.iter().enumerate() {
            if Some(index) != skipped {
                let formula = self.formula(source, &instance, premise);
                let name = names::hypothesis(self.calculus, "H", source, premise);
                self.assume(name, Role::Premise(index), formula);
            }
        }
        let goal = self.formula(source, &instance, &lemma.conclusion);
        let bound = self.arity..self.frame.variables.len();
        let mut hints = Vec::new();
        for hint in problem.hints {
            let targets = bound.clone().filter(|&index| {
                self.written[index] == hint.variable
                    && self.frame.variables[index].ty == hint.value.ty
            });
            hints.push(CaseHint {
                variable: hint.variable.clone(),
                targets: targets.map(|index| VarId(index as u32)).collect(),
                value: self.expr(source, &instance, &hint.value),
            });
        }
        let mut instances: Vec<Vec<Expr>> =
            problem.instances.iter().map(|it| it.to_vec()).collect();
        for argument in instances.iter_mut().flatten() {
            *argument = self.expr(source, &instance, argument);
        }
        // The lemma's premises choose first, so that each has one name in every case.
        let (premises, others): (Vec<_>, Vec<_>) =
            self.hypotheses.iter_mut().partition(|it| matches!(it.role, Role::Premise(_)));
        for hypothesis in premises.into_iter().chain(others) {
            hypothesis.name = self.general.claim(&hypothesis.name);
        }
        let Builder { frame: Frame { variables, .. }, arity, hypotheses, .. } = self;
        Case { name, origin, variables, arity, instance, hypotheses, goal, instances, hints }
    }
}

fn parked_value(values: &[Expr], var: VarId) -> Option<Expr> {
    values.get((u32::MAX - var.0) as usize).cloned()
}
