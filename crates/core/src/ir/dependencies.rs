//! What a statement depends on.

use super::{
    Body, Calculus, Expr, ExprKind, FnId, Formula, FormulaKind, JudgmentId, Lemma, Type, Variable,
};
use std::collections::BTreeSet;

/// The definitions that give some formulas their meaning, closed under use.
#[derive(Clone, Debug, Default)]
pub struct Dependencies {
    /// Every type of a variable or an expression, and the types within those.
    pub types: BTreeSet<Type>,
    /// The functions.
    pub functions: BTreeSet<FnId>,
    /// The judgments.
    pub judgments: BTreeSet<JudgmentId>,
}

impl Dependencies {
    /// Those of a lemma's statement.
    pub fn of_lemma(calculus: &Calculus, lemma: &Lemma) -> Self {
        let mut dependencies = Self::default();
        dependencies.add(calculus, &lemma.variables, lemma.formulas());
        dependencies
    }

    /// Adds those of `variables` and of `formulas`.
    pub fn add<'a>(
        &mut self,
        calculus: &'a Calculus,
        variables: &[Variable],
        formulas: impl IntoIterator<Item = &'a Formula>,
    ) {
        self.add_variables(calculus, variables);
        self.close(calculus, formulas.into_iter().collect(), Vec::new());
    }

    /// Adds those of an expression.
    pub fn add_expr(&mut self, calculus: &Calculus, expr: &Expr) {
        self.close(calculus, Vec::new(), vec![expr]);
    }

    /// Whether any of them is abstract.
    pub fn any_abstract(&self, calculus: &Calculus) -> bool {
        self.types.iter().any(|ty| matches!(ty, Type::Abstract(_)))
            || self.functions.iter().any(|&id| matches!(calculus[id].body, Body::Abstract))
            || self.judgments.iter().any(|&id| calculus[id].is_abstract())
    }

    fn close<'a>(
        &mut self,
        calculus: &'a Calculus,
        mut formulas: Vec<&'a Formula>,
        mut exprs: Vec<&'a Expr>,
    ) {
        loop {
            if let Some(expr) = exprs.pop() {
                self.add_type(calculus, &expr.ty);
                exprs.extend(expr.children());
                if let ExprKind::Call(id, _) = expr.kind
                    && self.functions.insert(id)
                {
                    self.add_variables(calculus, &calculus[id].variables);
                    if let Body::Expr(body) = &calculus[id].body {
                        exprs.push(body);
                    }
                }
            } else if let Some(formula) = formulas.pop() {
                exprs.extend(formula.expressions());
                formulas.extend(formula.children());
                if let FormulaKind::Judge(id, _) = formula.kind
                    && self.judgments.insert(id)
                {
                    if let Some(definition) = calculus[id].definition() {
                        self.add_variables(calculus, &definition.variables);
                        formulas.push(&definition.formula);
                    }
                    for rule in calculus[id].rules().unwrap_or_default() {
                        self.add_variables(calculus, &rule.variables);
                        formulas.extend(&rule.premises);
                        exprs.extend(&rule.conclusion);
                    }
                }
            } else {
                return;
            }
        }
    }

    fn add_variables(&mut self, calculus: &Calculus, variables: &[Variable]) {
        variables.iter().for_each(|variable| self.add_type(calculus, &variable.ty));
    }

    fn add_type(&mut self, calculus: &Calculus, ty: &Type) {
        if self.types.contains(ty) {
            return;
        }
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            if self.types.insert(ty.clone()) {
                pending.extend(calculus.parts(ty));
            }
        }
    }
}
