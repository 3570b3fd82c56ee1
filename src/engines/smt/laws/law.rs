//! A law, and the means to state one.

use crate::proof::Sequent;
use obligato_core::ir::{
    Calculus, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, Frame, Type, VarId,
};
use obligato_core::source::Span;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Law {
    pub sequent: Sequent,
    /// It is used wherever all the terms of one of these match. Here `Holds` has a term of any
    /// type, and `Fresh` stands for the question whether a name is in a list.
    pub triggers: Vec<Vec<Formula>>,
    /// For a law whose instances can set off more of them.
    pub weight: Option<u32>,
}

/// The functions that laws may speak of, and the laws so far.
pub struct Library<'a> {
    pub calculus: &'a Calculus,
    /// By the type of their first parameter.
    functions: FxHashMap<&'a Type, Vec<FnId>>,
    pub laws: Vec<Law>,
}

/// A law that is being stated. It is general in every variable that it leaves free.
pub struct Draft<'l, 'a> {
    pub library: &'l Library<'a>,
    pub frame: Frame,
    pub premises: Vec<Formula>,
    pub triggers: Vec<Vec<Formula>>,
    pub weight: Option<u32>,
}

impl<'a> Library<'a> {
    pub fn new(calculus: &'a Calculus, usable: &BTreeSet<FnId>) -> Self {
        let mut functions: FxHashMap<_, Vec<FnId>> = FxHashMap::default();
        for &id in usable {
            if let Some(first) = calculus[id].parameters().first() {
                functions.entry(&first.ty).or_default().push(id);
            }
        }
        Library { calculus, functions, laws: Vec::new() }
    }

    /// The functions with such an origin whose first parameter has the type `ty`.
    pub fn all(&self, ty: &Type, is_it: impl Fn(&FnOrigin) -> bool) -> Vec<FnId> {
        let candidates = self.functions.get(ty).into_iter().flatten().copied();
        candidates.filter(|&id| is_it(&self.calculus[id].origin)).collect()
    }

    /// Adds a law of the function `about`.
    pub fn add(
        &mut self,
        about: FnId,
        topic: &str,
        state: impl FnOnce(&mut Draft) -> Option<Formula>,
    ) {
        self.add_named(format!("{}: {topic}", self.calculus[about].info.name), state);
    }

    /// Adds the law whose conclusion `state` gives. That is `None` if the law does not apply, or
    /// lacks a function.
    pub fn add_named(&mut self, name: String, state: impl FnOnce(&mut Draft) -> Option<Formula>) {
        let (frame, premises, triggers) = Default::default();
        let mut draft = Draft { library: self, frame, premises, triggers, weight: None };
        let Some(mut conclusion) = state(&mut draft) else { return };
        let Draft { frame, mut premises, mut triggers, weight, .. } = draft;
        let mut formulas: Vec<&mut Formula> = premises
            .iter_mut()
            .chain([&mut conclusion])
            .chain(triggers.iter_mut().flatten())
            .collect();
        // A statement has its parameters first.
        let free: BTreeSet<VarId> = formulas.iter().flat_map(|it| it.free_variables()).collect();
        let others = (0..frame.variables.len() as u32).map(VarId).filter(|it| !free.contains(it));
        let order: Vec<VarId> = free.iter().copied().chain(others).collect();
        let places: FxHashMap<VarId, VarId> = order.iter().copied().zip((0..).map(VarId)).collect();
        formulas.iter_mut().for_each(|it| it.renumber(&mut |var| places[&var]));
        let variables = order.iter().map(|it| frame.variables[it.index()].clone()).collect();
        let sequent =
            Sequent { name, span: frame.span, variables, arity: free.len(), premises, conclusion };
        self.laws.push(Law { sequent, triggers, weight });
    }
}

impl Draft<'_, '_> {
    /// A new variable.
    pub fn any(&mut self, name: &str, ty: &Type) -> Expr {
        self.bound(name, ty).1
    }

    /// A new variable, for the caller to bind.
    pub fn bound(&mut self, name: &str, ty: &Type) -> (VarId, Expr) {
        let var = self.frame.declare_unique(name, ty);
        (var, self.frame.var(var))
    }

    /// A call of `id` at new variables, and those.
    pub fn any_call(&mut self, id: FnId) -> (Expr, Vec<Expr>) {
        let parameters = self.library.calculus[id].parameters().iter();
        let arguments: Vec<Expr> = parameters.map(|it| self.any(&it.name, &it.ty)).collect();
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
        self.triggers.push(terms.iter().map(|it| (*it).clone().holds()).collect());
    }
}

pub fn number(value: u64) -> Expr {
    Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span: Span::default() }
}

pub fn formula(kind: FormulaKind) -> Formula {
    Formula { kind, span: Span::default() }
}

pub fn both_ways(left: Formula, right: Formula) -> Formula {
    formula(FormulaKind::And(vec![
        right.clone().given(vec![left.clone()]),
        left.given(vec![right]),
    ]))
}
