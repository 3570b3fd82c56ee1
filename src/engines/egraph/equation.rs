//! Finds the equations in a formula.

use obligato_core::ir::{AlgebraId, Calculus, Expr, ExprKind, Formula, FormulaKind, Prim};

/// Which equality an equation speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `==`.
    Same,
    /// `<=` both ways.
    Equivalent,
}

/// An equation between two values of an algebra.
#[derive(Clone, Copy, Debug)]
pub struct Equation<'c> {
    pub algebra: AlgebraId,
    pub relation: Relation,
    pub left: &'c Expr,
    pub right: &'c Expr,
}

/// The equations among the conjuncts of `formula`, and whether they are all that it says.
pub fn within<'c>(calculus: &Calculus, formula: &'c Formula) -> (Vec<Equation<'c>>, bool) {
    let mut found = Found { calculus, equations: Vec::new(), one_way: Vec::new(), other: false };
    found.formula(formula);
    (found.equations, found.one_way.is_empty() && !found.other)
}

struct Found<'a, 'c> {
    calculus: &'a Calculus,
    equations: Vec<Equation<'c>>,
    /// Each `left <= right` whose converse has not been seen.
    one_way: Vec<(&'c Expr, &'c Expr)>,
    /// Whether the formula says anything that is no equation.
    other: bool,
}

impl<'c> Found<'_, 'c> {
    fn formula(&mut self, formula: &'c Formula) {
        match &formula.kind {
            FormulaKind::And(parts) => parts.iter().for_each(|part| self.formula(part)),
            FormulaKind::Holds(expr) => self.condition(expr),
            FormulaKind::Equal(left, right) => self.add(Relation::Same, left, right),
            _ => self.other = true,
        }
    }

    fn condition(&mut self, expr: &'c Expr) {
        let calculus = self.calculus;
        let order_of = |it: &Expr| calculus.algebra_over(&it.ty).map(|it| calculus[it].order);
        match (&expr.kind, expr.children().as_slice()) {
            (ExprKind::Prim(Prim::And, _), parts) => parts.iter().for_each(|it| self.condition(it)),
            (ExprKind::Prim(Prim::Equal, _), [a, b]) => self.add(Relation::Same, a, b),
            (ExprKind::Call(function, _), &[a, b]) if order_of(a) == Some(*function) => {
                match self.one_way.iter().position(|&it| it == (b, a)) {
                    Some(converse) => {
                        let (left, right) = self.one_way.remove(converse);
                        self.add(Relation::Equivalent, left, right);
                    }
                    None => self.one_way.push((a, b)),
                }
            }
            _ => self.other = true,
        }
    }

    fn add(&mut self, relation: Relation, left: &'c Expr, right: &'c Expr) {
        match self.calculus.algebra_over(&left.ty) {
            Some(algebra) => self.equations.push(Equation { algebra, relation, left, right }),
            None => self.other = true,
        }
    }
}
