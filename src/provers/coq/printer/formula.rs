//! Formulas as propositions.
//!
//! How a formula is printed depends only on what no substitution can change, so that a case of a
//! lemma is an instance of the lemma in Coq too.

use super::scope::Scope;
use crate::provers::coq::syntax::{Operator, Quantifier, Term};
use obligato_core::ir::{Expr, ExprKind, Formula, FormulaKind, Lemma, Prim, VarId};

impl Scope<'_> {
    pub fn formula(&mut self, formula: &Formula) -> Term {
        if let Some(term) = self.in_predicate(formula).or_else(|| self.nominal_formula(formula)) {
            return term;
        }
        match &formula.kind {
            FormulaKind::Holds(expr) => self.holds(expr),
            FormulaKind::Equal(left, right) => self.compare(left, Operator::Equal, right),
            FormulaKind::Judge(id, args) => {
                let (name, args) = (self.names.judgment(*id), self.exprs(args));
                let judgment = Term::apply(name, &args);
                match self.with_motives.contains(id) {
                    true => judgment.infix(Operator::And, Term::apply(&motive(name), args)),
                    false => judgment,
                }
            }
            FormulaKind::Fresh { name, taken } => {
                Term::apply("In", [self.expr(name), self.expr(taken)]).negated()
            }
            FormulaKind::Not(body) => match &body.kind {
                FormulaKind::Equal(left, right) => self.compare(left, Operator::Unequal, right),
                FormulaKind::Holds(expr)
                    if !is_restated(expr) && self.integer_order(expr).is_none() =>
                {
                    self.expr(expr).infix(Operator::Equal, Term::name("false"))
                }
                _ => self.formula(body).negated(),
            },
            FormulaKind::And(parts) => self.connective(Operator::And, parts, "True"),
            FormulaKind::Or(parts) => self.connective(Operator::Or, parts, "False"),
            FormulaKind::Implies(premise, conclusion) => {
                Term::arrow(vec![self.formula(premise)], self.formula(conclusion))
            }
            FormulaKind::Forall(vars, body) => self.quantified(Quantifier::Forall, vars, body),
            FormulaKind::Exists(vars, body) => self.quantified(Quantifier::Exists, vars, body),
            FormulaKind::Each(lists, body) => {
                let mut args: Vec<Term> = lists.iter().map(|(_, list)| self.expr(list)).collect();
                args.insert(0, self.quantified(Quantifier::Fun, &formula.binders(), body));
                Term::apply(&each(lists.len()), args)
            }
        }
    }

    pub fn formulas<'f>(&mut self, formulas: impl IntoIterator<Item = &'f Formula>) -> Vec<Term> {
        formulas.into_iter().map(|formula| self.formula(formula)).collect()
    }

    /// The premises of `lemma` imply its conclusion. Its parameters must be bound.
    pub fn claim(&mut self, lemma: &Lemma) -> Term {
        Term::arrow(self.formulas(&lemma.premises), self.formula(&lemma.conclusion))
    }

    fn holds(&mut self, expr: &Expr) -> Term {
        if let Some(comparison) = self.integer_comparison(expr) {
            return comparison;
        }
        let (left, operator, right) = match &expr.kind {
            ExprKind::Prim(Prim::Less, args) => (&args[0], Operator::Less, self.expr(&args[1])),
            ExprKind::Prim(Prim::LessEqual, args) => {
                (&args[0], Operator::LessEqual, self.expr(&args[1]))
            }
            ExprKind::Prim(Prim::Not, args) => (&args[0], Operator::Equal, Term::name("false")),
            _ => (expr, Operator::Equal, Term::name("true")),
        };
        self.expr(left).infix(operator, right)
    }

    fn connective(&mut self, operator: Operator, parts: &[Formula], unit: &str) -> Term {
        Term::chain(operator, self.formulas(parts)).unwrap_or_else(|| Term::name(unit))
    }

    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        vars: &[VarId],
        body: &Formula,
    ) -> Term {
        self.nested(|scope| {
            scope.bind_all(vars);
            Term::quantified(quantifier, scope.binders(vars.iter().copied()), scope.formula(body))
        })
    }
}

/// Whether the truth of `expr` is printed in another way than `expr = true`.
fn is_restated(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Prim(Prim::Less | Prim::LessEqual | Prim::Not, _))
}

/// The predicate for "at each position" of this many lists.
pub fn each(width: usize) -> String {
    if width == 1 { "Forall".into() } else { format!("Forall{width}") }
}

/// In an induction principle, the predicate to be proved of this type or judgment.
pub fn motive(name: &str) -> String {
    format!("P'{name}")
}
