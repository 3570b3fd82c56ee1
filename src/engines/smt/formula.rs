//! Formulas as terms.

use super::syntax::{Binder, Builtin, Operation, Term};
use super::unit::{Style, Unit};
use super::writer::{Scope, Writer};
use obligato_core::ir::{Calculus, Ctor, Expr, Formula, FormulaKind, Type, VarId};

/// The most copies of a formula that spelling out its quantifiers may make.
const MOST_COPIES: usize = 4096;
/// The most instances that hints add to one quantifier.
const MOST_HINTED: usize = 64;

/// Whether a formula is given to the solver, or is to be shown by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Given,
    Shown,
}

impl Side {
    fn other(self) -> Side {
        if self == Side::Given { Side::Shown } else { Side::Given }
    }
}

impl Writer<'_> {
    /// `side` does not change what the term means. It only says where hints can help.
    pub fn formula(&mut self, scope: &mut Scope, formula: &Formula, side: Side) -> Term {
        match &formula.kind {
            FormulaKind::Holds(expr) => self.expr(scope, expr),
            FormulaKind::Equal(left, right) => self.equal(scope, left, right),
            FormulaKind::Judge(id, args) => {
                self.need(Unit::Judgment(*id));
                if side == Side::Shown {
                    self.infer(*id);
                }
                Term::apply(self.symbols.judgment(*id), self.exprs(scope, args))
            }
            FormulaKind::Fresh { name, taken } => {
                self.method(scope, Operation::Contains, taken, std::slice::from_ref(name)).negated()
            }
            FormulaKind::Not(body) => self.formula(scope, body, side.other()).negated(),
            FormulaKind::And(parts) => Term::all(self.formulas(scope, parts, side)),
            FormulaKind::Or(parts) => Term::any(self.formulas(scope, parts, side)),
            FormulaKind::Implies(premise, conclusion) => {
                let premise = self.formula(scope, premise, side.other());
                premise.implies(self.formula(scope, conclusion, side))
            }
            FormulaKind::Forall(vars, body) | FormulaKind::Exists(vars, body) => {
                let universal = matches!(formula.kind, FormulaKind::Forall(..));
                let instances = if self.style == Style::Definitions
                    && copies(self.calculus, scope, formula) <= MOST_COPIES
                {
                    self.every_instance(scope, vars)
                } else if self.solves_equations && !universal {
                    let Some(values) = self.forced(scope, vars, body) else {
                        return Term::truth(false);
                    };
                    vec![values]
                } else if universal == (side == Side::Given) {
                    if let ([var], false) = (vars.as_slice(), universal) {
                        self.sought.push(scope.variables[var.index()].ty.clone());
                    }
                    hinted_instances(scope, vars)
                } else {
                    vec![vec![None; vars.len()]]
                };
                let instance = |values: Vec<Option<Term>>| {
                    let binders = self.bind(scope, vars, values);
                    let body = self.formula(scope, body, side);
                    if universal {
                        self.for_all(binders, body, None)
                    } else {
                        self.for_some(binders, body)
                    }
                };
                let instances: Vec<Term> = instances.into_iter().map(instance).collect();
                match (universal, side) {
                    (true, _) => Term::all(instances),
                    (false, Side::Given) => Term::any(instances),
                    (false, Side::Shown) => Term::all(
                        self.marks(scope, body, vars).into_iter().chain([Term::any(instances)]),
                    ),
                }
            }
            FormulaKind::Each(lists, body) => self.each(scope, lists, body, side),
        }
    }

    pub fn formulas(&mut self, scope: &mut Scope, formulas: &[Formula], side: Side) -> Vec<Term> {
        formulas.iter().map(|formula| self.formula(scope, formula, side)).collect()
    }

    /// Gives each variable its value, or a binder if it has none.
    pub fn bind(
        &mut self,
        scope: &mut Scope,
        vars: &[VarId],
        values: Vec<Option<Term>>,
    ) -> Vec<Binder> {
        let mut binders = Vec::new();
        for (&var, value) in vars.iter().zip(values) {
            let variable = &scope.variables[var.index()];
            let value = value.unwrap_or_else(|| {
                let binder = self.binder(&variable.name, &variable.ty);
                self.quantifies = true;
                binders.push(binder.clone());
                binder.term()
            });
            scope.set(var, value);
        }
        binders
    }

    fn every_instance(&mut self, scope: &Scope, vars: &[VarId]) -> Vec<Vec<Option<Term>>> {
        let values = |var: &VarId| {
            let ty = &scope.variables[var.index()].ty;
            let constants = constants(self.calculus, ty).into_iter().flatten();
            constants.map(|ctor| Some(self.construct(ctor, ty, Vec::new()))).collect()
        };
        combinations(vars.iter().map(values).collect(), usize::MAX)
    }

    fn each(
        &mut self,
        scope: &mut Scope,
        lists: &[(VarId, Expr)],
        body: &Formula,
        side: Side,
    ) -> Term {
        let values: Vec<Term> = lists.iter().map(|(_, list)| self.expr(scope, list)).collect();
        if let ([(var, list)], [value]) = (lists, values.as_slice()) {
            let variable = &scope.variables[var.index()];
            let member = self.stored_binder(&variable.name, &variable.ty);
            scope.set(*var, self.load(member.term(), &variable.ty));
            let is_member =
                self.library(&list.ty, Operation::Contains, vec![value.clone(), member.term()]);
            let body = self.formula(scope, body, side);
            return self.for_all(vec![member], is_member.implies(body), None);
        }
        let index = self.binder("index", &Type::Nat);
        let mut lengths = Vec::new();
        for ((var, list), value) in lists.iter().zip(values) {
            lengths.push(self.library(&list.ty, Operation::Len, vec![value.clone()]));
            let member = self.library(&list.ty, Operation::At, vec![value, index.term()]);
            scope.set(*var, self.load(member, &scope.variables[var.index()].ty));
        }
        let Some(length) = lengths.first().cloned() else { return Term::truth(true) };
        let within = Term::builtin(Builtin::Less, [index.term(), length]);
        let body = self.formula(scope, body, side);
        Term::all([
            Term::builtin(Builtin::Equal, lengths),
            self.for_all(vec![index], within.implies(body), None),
        ])
    }
}

/// The quantifier itself, with no value for any variable; then its instances at the hints.
pub fn hinted_instances(scope: &Scope, vars: &[VarId]) -> Vec<Vec<Option<Term>>> {
    let values = |var: &VarId| {
        let hints = scope.hints.iter().filter(|hint| hint.0 == *var);
        std::iter::once(None).chain(hints.map(|hint| Some(hint.1.clone()))).collect()
    };
    combinations(vars.iter().map(values).collect(), MOST_HINTED)
}

/// The first `most` ways to pick one of each of `choices`, the last varying fastest.
pub fn combinations<T: Clone>(choices: Vec<Vec<T>>, most: usize) -> Vec<Vec<T>> {
    choices.iter().fold(vec![Vec::new()], |starts, values| {
        let longer = starts.iter().flat_map(|start| {
            values.iter().map(move |value| start.iter().chain([value]).cloned().collect())
        });
        longer.take(most).collect()
    })
}

/// The values of `ty`, if each is a constructor with no fields.
fn constants(calculus: &Calculus, ty: &Type) -> Option<Vec<Ctor>> {
    let ctors = calculus.constructors(ty);
    let plain = ctors.iter().all(|ctor| calculus.field_types(*ctor, ty).is_empty());
    (plain && !ctors.is_empty()).then_some(ctors)
}

/// How often the deepest part of `formula` is written if all its quantifiers are spelt out.
fn copies(calculus: &Calculus, scope: &Scope, formula: &Formula) -> usize {
    let count = |var: VarId| {
        constants(calculus, &scope.variables[var.index()].ty).map_or(usize::MAX, |it| it.len())
    };
    let inner = formula.children().into_iter().map(|it| copies(calculus, scope, it)).max();
    formula.binders().into_iter().map(count).fold(inner.unwrap_or(1), usize::saturating_mul)
}
