//! Formulas: what premises and conclusions are made of.

use super::{Expr, JudgmentId, VarId};
use crate::source::Span;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// A statement about values. Equality ignores places.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Formula {
    /// What it says.
    pub kind: FormulaKind,
    /// Where it was written, or what it was generated from.
    #[serde(skip)]
    pub span: Span,
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

/// The forms of [`Formula`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FormulaKind {
    /// A `bool` expression is true.
    Holds(Expr),
    /// Two values are the same.
    Equal(Expr, Expr),
    /// A judgment has a derivation. The arguments are its inputs, then its outputs.
    Judge(JudgmentId, Vec<Expr>),
    /// The atom `name` is not in the list `taken`. In a rule, the cue to invent a name.
    Fresh {
        /// An atom.
        name: Expr,
        /// A list of atoms.
        taken: Expr,
    },
    /// Negation.
    Not(Box<Formula>),
    /// All hold; true if there are none.
    And(Vec<Formula>),
    /// One holds; false if there are none.
    Or(Vec<Formula>),
    /// If the first holds, so does the second.
    Implies(Box<Formula>, Box<Formula>),
    /// It holds for all values of the variables.
    Forall(Vec<VarId>, Box<Formula>),
    /// It holds for some values of the variables.
    Exists(Vec<VarId>, Box<Formula>),
    /// "For each i": the lists are equally long, and the body holds with each variable at the
    /// i-th member of its list.
    Each(Vec<(VarId, Expr)>, Box<Formula>),
}

impl Formula {
    /// The immediate subformulas.
    pub fn children(&self) -> Vec<&Formula> {
        use FormulaKind::*;
        match &self.kind {
            Holds(_) | Equal(..) | Judge(..) | Fresh { .. } => Vec::new(),
            Not(body) | Forall(_, body) | Exists(_, body) | Each(_, body) => vec![body],
            And(parts) | Or(parts) => parts.iter().collect(),
            Implies(premise, conclusion) => vec![premise, conclusion],
        }
    }

    /// The expressions directly in this formula, not those in its subformulas.
    pub fn expressions(&self) -> Vec<&Expr> {
        use FormulaKind::*;
        match &self.kind {
            Holds(expr) => vec![expr],
            Equal(left, right) | Fresh { name: left, taken: right } => vec![left, right],
            Judge(_, args) => args.iter().collect(),
            Each(lists, _) => lists.iter().map(|(_, list)| list).collect(),
            _ => Vec::new(),
        }
    }

    /// The variables that this formula itself binds.
    pub fn binders(&self) -> Vec<VarId> {
        match &self.kind {
            FormulaKind::Forall(vars, _) | FormulaKind::Exists(vars, _) => vars.clone(),
            FormulaKind::Each(lists, _) => lists.iter().map(|(var, _)| *var).collect(),
            _ => Vec::new(),
        }
    }

    /// Its own binders, expressions and immediate subformulas, to change.
    pub fn parts_mut(&mut self) -> (Vec<&mut VarId>, Vec<&mut Expr>, Vec<&mut Formula>) {
        use FormulaKind::*;
        match &mut self.kind {
            Holds(expr) => (vec![], vec![expr], vec![]),
            Equal(left, right) | Fresh { name: left, taken: right } => {
                (vec![], vec![left, right], vec![])
            }
            Judge(_, args) => (vec![], args.iter_mut().collect(), vec![]),
            Not(body) => (vec![], vec![], vec![body]),
            And(parts) | Or(parts) => (vec![], vec![], parts.iter_mut().collect()),
            Implies(premise, conclusion) => (vec![], vec![], vec![premise, conclusion]),
            Forall(vars, body) | Exists(vars, body) => {
                (vars.iter_mut().collect(), vec![], vec![body])
            }
            Each(lists, body) => {
                let (vars, lists) = lists.iter_mut().map(|(var, list)| (var, list)).unzip();
                (vars, lists, vec![body])
            }
        }
    }

    /// Calls `visit` on this formula and all within it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Formula)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }

    /// Calls `visit` on every expression anywhere in this formula.
    pub fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.walk(&mut |formula| {
            formula.expressions().into_iter().for_each(|expr| expr.walk(visit))
        });
    }

    /// The variables that this formula uses and does not bind, in order of first use.
    pub fn free_variables(&self) -> Vec<VarId> {
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        self.walk(&mut |formula| {
            bound.extend(formula.binders());
            used.extend(formula.expressions().into_iter().flat_map(Expr::free_variables));
        });
        used.retain(|var| bound.insert(*var));
        used
    }

    /// Puts `replacement(v)`, where there is one, for each use of `v`. It renames no binder.
    pub fn substitute(&mut self, replacement: &impl Fn(VarId) -> Option<Expr>) {
        let (_, exprs, children) = self.parts_mut();
        exprs.into_iter().for_each(|expr| expr.substitute(replacement));
        children.into_iter().for_each(|child| child.substitute(replacement));
    }

    /// Renumbers every variable, at its binder and at its uses.
    pub fn renumber(&mut self, new: &mut impl FnMut(VarId) -> VarId) {
        let (vars, exprs, children) = self.parts_mut();
        vars.into_iter().for_each(|var| *var = new(*var));
        exprs.into_iter().for_each(|expr| expr.renumber(new));
        children.into_iter().for_each(|child| child.renumber(new));
    }
}
