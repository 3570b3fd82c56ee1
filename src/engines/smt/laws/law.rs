//! A law, and the means to state one.

use crate::proof::Sequent;
use obligato_core::ir::{
    Calculus, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, Frame, Type, VarId,
};
use obligato_core::source::Span;
use std::collections::BTreeSet;

pub struct Law {
    pub sequent: Sequent,
    /// It is used wherever all the terms of one of these match.
    pub triggers: Vec<Vec<Trigger>>,
    /// For a law whose instances can set off more of them.
    pub weight: Option<u32>,
}

pub enum Trigger {
    Term(Expr),
    /// Whether a name is in a list.
    Member(Expr, Expr),
}

/// The functions that laws may speak of, and the laws so far.
pub struct Library<'a> {
    pub calculus: &'a Calculus,
    functions: Vec<FnId>,
    pub laws: Vec<Law>,
}

/// A law that is being stated. Its parameters are the variables that its triggers hold.
pub struct Draft<'l, 'a> {
    pub library: &'l Library<'a>,
    pub frame: Frame,
    pub premises: Vec<Formula>,
    pub triggers: Vec<Vec<Trigger>>,
    pub weight: Option<u32>,
    arity: usize,
}

impl<'a> Library<'a> {
    pub fn new(calculus: &'a Calculus, functions: &BTreeSet<FnId>) -> Self {
        let is_generated = |id: &FnId| !matches!(calculus[*id].origin, FnOrigin::Written);
        Library {
            calculus,
            functions: functions.iter().copied().filter(is_generated).collect(),
            laws: Vec::new(),
        }
    }

    /// The functions with such an origin whose first parameter has the type `ty`.
    pub fn all(&self, ty: &Type, is_it: impl Fn(&FnOrigin) -> bool) -> Vec<FnId> {
        let fits = |id: &FnId| {
            let function = &self.calculus[*id];
            is_it(&function.origin) && function.parameters().first().is_some_and(|it| it.ty == *ty)
        };
        self.functions.iter().copied().filter(fits).collect()
    }

    /// Adds the law whose conclusion `state` gives. That is `None` if it lacks a function.
    pub fn add(
        &mut self,
        about: FnId,
        topic: &str,
        state: impl FnOnce(&mut Draft) -> Option<Formula>,
    ) {
        let (frame, premises, triggers) = Default::default();
        let mut draft = Draft { library: self, frame, premises, triggers, weight: None, arity: 0 };
        let Some(conclusion) = state(&mut draft) else { return };
        let Draft { frame, premises, triggers, weight, arity, .. } = draft;
        let name = format!("{}: {topic}", self.calculus[about].info.name);
        let sequent = Sequent {
            name,
            variables: frame.variables,
            arity,
            premises,
            conclusion,
            span: frame.span,
        };
        self.laws.push(Law { sequent, triggers, weight });
    }
}

impl Draft<'_, '_> {
    /// One more parameter. All come before any variable that is bound inside the law.
    pub fn any(&mut self, name: &str, ty: &Type) -> Expr {
        self.arity += 1;
        self.bound(name, ty).1
    }

    pub fn bound(&mut self, name: &str, ty: &Type) -> (VarId, Expr) {
        let var = self.frame.declare_unique(name, ty);
        (var, self.frame.var(var))
    }

    /// A call of `id` at new parameters, and those.
    pub fn any_call(&mut self, id: FnId) -> (Expr, Vec<Expr>) {
        let calculus = self.library.calculus;
        let arguments: Vec<Expr> =
            calculus[id].parameters().iter().map(|it| self.any(&it.name, &it.ty)).collect();
        (self.call(id, arguments.clone()), arguments)
    }

    pub fn call(&self, id: FnId, arguments: Vec<Expr>) -> Expr {
        self.library.calculus.call(id, arguments, Span::default())
    }

    /// A call of the function with such an origin at the type of the first argument, if there is one.
    pub fn apply(&self, is_it: impl Fn(&FnOrigin) -> bool, arguments: &[&Expr]) -> Option<Expr> {
        let id = *self.library.all(&arguments[0].ty, is_it).first()?;
        Some(self.call(id, arguments.iter().copied().cloned().collect()))
    }

    /// Adds a trigger.
    pub fn on(&mut self, terms: &[&Expr]) {
        self.triggers.push(terms.iter().map(|it| Trigger::Term((*it).clone())).collect());
    }
}

pub fn number(value: u64) -> Expr {
    Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span: Span::default() }
}

pub fn formula(kind: FormulaKind) -> Formula {
    Formula { kind, span: Span::default() }
}
