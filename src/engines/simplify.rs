//! Closes the cases that need only the unfolding of definitions.
//!
//! This is partial evaluation: a variable is unknown, a constructor is known, and a function is
//! unfolded unless its recursion is on an unknown. Formulas then have three truth values, true, false
//! and unknown, which the connectives combine as in Kleene's logic.

use crate::proof::{Goal, Proof};
use obligato_core::induction::Case;
use obligato_core::ir::{
    Body, Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Pattern, Prim,
};
use std::rc::Rc;

/// How many expressions are looked at for one case, which also bounds the depth of recursion.
const STEPS: u32 = 2000;

/// A proof that is open in each case that simplification does not close; `None` if it closes none.
pub fn prove(calculus: &Calculus, goal: &Goal) -> Option<Proof> {
    let cases = goal.cases(calculus);
    let proof = |case| if closes(calculus, case) { Proof::Simplify } else { Proof::Open };
    let proofs: Vec<Proof> = cases.iter().map(proof).collect();
    proofs.contains(&Proof::Simplify).then(|| Proof::by_cases(calculus, goal, &cases, proofs))
}

/// Whether a hypothesis simplifies to a falsehood or is the goal, or the goal simplifies to a truth.
fn closes(calculus: &Calculus, case: &Case) -> bool {
    let mut simplifier = Simplifier { calculus, steps: STEPS };
    let mut known = vec![Shape::Unknown; case.variables.len()];
    let mut hypotheses = case.hypotheses.iter().map(|it| &it.formula);
    hypotheses.any(|it| *it == case.goal || simplifier.truth(it, &mut known) == Some(false))
        || simplifier.truth(&case.goal, &mut known) == Some(true)
}

/// As much of a value as does not depend on the variables.
#[derive(Clone)]
enum Shape {
    Unknown,
    Built(Ctor, Rc<[Shape]>),
}

impl Shape {
    fn of(truth: Option<bool>) -> Shape {
        truth.map_or(Shape::Unknown, |it| {
            Shape::Built(if it { Ctor::True } else { Ctor::False }, Rc::new([]))
        })
    }

    fn truth(&self) -> Option<bool> {
        match self {
            Shape::Built(ctor, _) => Some(*ctor == Ctor::True),
            Shape::Unknown => None,
        }
    }

    /// Whether it matches `pattern`, if that can be told. It sets the pattern's variables in `known`.
    fn matches(&self, pattern: &Pattern, known: &mut [Shape]) -> Option<bool> {
        match (pattern, self) {
            (Pattern::Any, _) => Some(true),
            (Pattern::Bind(var), _) => {
                known[var.index()] = self.clone();
                Some(true)
            }
            (Pattern::Or(each), _) => each
                .iter()
                .map(|it| self.matches(it, known))
                .find(|it| *it != Some(false))
                .unwrap_or(Some(false)),
            (Pattern::Ctor(..), Shape::Unknown) => None,
            (Pattern::Ctor(wanted, _), Shape::Built(ctor, _)) if wanted != ctor => Some(false),
            (Pattern::Ctor(_, patterns), Shape::Built(_, fields)) => {
                all(fields.iter().zip(patterns).map(|(field, it)| field.matches(it, known)))
            }
        }
    }
}

fn all(parts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let parts: Vec<Option<bool>> = parts.collect();
    if parts.contains(&Some(false)) {
        Some(false)
    } else {
        parts.iter().all(Option::is_some).then_some(true)
    }
}

fn not(truth: Option<bool>) -> Option<bool> {
    truth.map(|it| !it)
}

struct Simplifier<'a> {
    calculus: &'a Calculus,
    steps: u32,
}

impl Simplifier<'_> {
    fn truth(&mut self, formula: &Formula, known: &mut [Shape]) -> Option<bool> {
        match &formula.kind {
            FormulaKind::Holds(expr) => self.shape(expr, known).truth(),
            FormulaKind::Equal(left, right) if left == right => Some(true),
            FormulaKind::Equal(left, right) => {
                let (left, right) = (self.shape(left, known), self.shape(right, known));
                self.same(&left, &right)
            }
            FormulaKind::Not(body) => not(self.truth(body, known)),
            FormulaKind::And(parts) => all(parts.iter().map(|it| self.truth(it, known))),
            FormulaKind::Or(parts) => not(all(parts.iter().map(|it| not(self.truth(it, known))))),
            FormulaKind::Implies(premise, conclusion) => {
                not(all(
                    [self.truth(premise, known), not(self.truth(conclusion, known))].into_iter()
                ))
            }
            _ => None,
        }
    }

    fn same(&mut self, left: &Shape, right: &Shape) -> Option<bool> {
        self.steps = self.steps.checked_sub(1)?;
        let (Shape::Built(a, these), Shape::Built(b, those)) = (left, right) else { return None };
        if a == b {
            all(these.iter().zip(those.iter()).map(|(x, y)| self.same(x, y)))
        } else {
            Some(false)
        }
    }

    fn shape(&mut self, expr: &Expr, known: &mut [Shape]) -> Shape {
        self.simplified(expr, known).unwrap_or(Shape::Unknown)
    }

    fn simplified(&mut self, expr: &Expr, known: &mut [Shape]) -> Option<Shape> {
        self.steps = self.steps.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Var(var) => Some(known[var.index()].clone()),
            ExprKind::Make(ctor, fields) => {
                Some(Shape::Built(*ctor, fields.iter().map(|it| self.shape(it, known)).collect()))
            }
            ExprKind::Call(id, args) => {
                let function = &self.calculus[*id];
                let Body::Expr(body) = &function.body else { return None };
                let mut frame: Vec<Shape> = args.iter().map(|it| self.shape(it, known)).collect();
                if function.decreasing.iter().any(|at| matches!(frame[*at], Shape::Unknown)) {
                    return None;
                }
                frame.resize(function.variables.len(), Shape::Unknown);
                self.simplified(body, &mut frame)
            }
            ExprKind::Prim(prim @ (Prim::Not | Prim::And | Prim::Or), args) => {
                let truths = args.iter().map(|it| self.shape(it, known).truth());
                Some(Shape::of(match prim {
                    Prim::And => all(truths),
                    Prim::Or => not(all(truths.map(not))),
                    _ => not(all(truths)),
                }))
            }
            ExprKind::If(parts) => {
                let holds = self.shape(&parts[0], known).truth()?;
                self.simplified(&parts[if holds { 1 } else { 2 }], known)
            }
            ExprKind::Let(var, value, body) => {
                known[var.index()] = self.shape(value, known);
                self.simplified(body, known)
            }
            ExprKind::Match(subject, arms) => {
                let subject = self.shape(subject, known);
                for arm in arms {
                    if subject.matches(&arm.pattern, known)? {
                        return self.simplified(&arm.body, known);
                    }
                }
                None
            }
            _ => None,
        }
    }
}
