//! Expressions, patterns and formulas: each is well typed, and each variable is in scope.

use super::types::{self, Checked, require};
use crate::coverage;
use crate::ir::{
    Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Pattern, Prim, Type, VarId, Variable,
};

/// Checks the terms of one function, rule or lemma.
pub struct Terms<'a> {
    calculus: &'a Calculus,
    variables: &'a [Variable],
    in_scope: Vec<bool>,
}

impl<'a> Terms<'a> {
    /// With the first `arity` of `variables` in scope.
    pub fn new(
        calculus: &'a Calculus,
        variables: &'a [Variable],
        arity: usize,
    ) -> Result<Self, String> {
        variables.iter().try_for_each(|it| types::ty(calculus, &it.ty))?;
        require(arity <= variables.len(), "more parameters than variables")?;
        let in_scope = (0..variables.len()).map(|index| index < arity).collect();
        Ok(Terms { calculus, variables, in_scope })
    }

    fn type_of(&self, var: VarId) -> Result<&'a Type, String> {
        self.variables.get(var.index()).map(|it| &it.ty).ok_or_else(|| "no such variable".into())
    }

    fn same(&self, found: &Type, expected: &Type) -> Checked {
        if found == expected {
            return Ok(());
        }
        types::ty(self.calculus, expected)?;
        let [found, expected] = [found, expected].map(|it| self.calculus.type_name(it));
        Err(format!("expected `{expected}`, found `{found}`"))
    }

    /// Runs `inner` with `vars` in scope too.
    pub fn binding(&mut self, vars: &[VarId], inner: impl FnOnce(&mut Self) -> Checked) -> Checked {
        for var in vars {
            self.type_of(*var)?;
            let was_in_scope = std::mem::replace(&mut self.in_scope[var.index()], true);
            require(!was_in_scope, "a variable is bound within its own scope")?;
        }
        inner(self)?;
        vars.iter().for_each(|var| self.in_scope[var.index()] = false);
        Ok(())
    }

    pub fn check(&mut self, expr: &Expr, ty: &Type) -> Checked {
        self.expr(expr)?;
        self.same(&expr.ty, ty)
    }

    pub fn arguments<'t>(
        &mut self,
        args: &[Expr],
        types: impl ExactSizeIterator<Item = &'t Type>,
    ) -> Checked {
        require(args.len() == types.len(), "the wrong number of arguments")?;
        args.iter().zip(types).try_for_each(|(arg, ty)| self.check(arg, ty))
    }

    pub fn expr(&mut self, expr: &Expr) -> Checked {
        let (calculus, ty) = (self.calculus, &expr.ty);
        types::ty(calculus, ty)?;
        match &expr.kind {
            ExprKind::Var(var) => {
                self.same(ty, self.type_of(*var)?)?;
                require(self.in_scope[var.index()], "a variable is out of scope")
            }
            ExprKind::Nat(_) => self.same(ty, &Type::Nat),
            ExprKind::Atom(_) => require(matches!(ty, Type::Atom(_)), "a name of no atom type"),
            ExprKind::Make(ctor, fields) => {
                require(*ty != Type::Nat, "`Zero` or `Succ` outside a pattern")?;
                self.arguments(fields, self.fields(*ctor, ty)?.iter())
            }
            ExprKind::Call(id, args) => {
                let function = calculus.functions.get(id.index()).ok_or("no such function")?;
                let parameters = function.variables.get(..function.arity).ok_or("a bad arity")?;
                self.arguments(args, parameters.iter().map(|it| &it.ty))?;
                self.same(ty, &function.result)
            }
            ExprKind::Prim(prim, args) => {
                let (parameters, result) = signature(
                    *prim,
                    args.first().filter(|_| *prim != Prim::Index).map_or(ty, |it| &it.ty),
                )
                .ok_or_else(|| format!("`{prim:?}` at the wrong type"))?;
                self.arguments(args, parameters.iter())?;
                self.same(ty, &result)
            }
            ExprKind::If(parts) => self.arguments(&**parts, [&Type::Bool, ty, ty].into_iter()),
            ExprKind::Let(var, value, body) => {
                self.check(value, self.type_of(*var)?)?;
                self.binding(&[*var], |this| this.check(body, ty))
            }
            ExprKind::Match(subject, arms) => {
                self.expr(subject)?;
                for arm in arms {
                    self.pattern(&arm.pattern, &subject.ty)?;
                    self.binding(&arm.pattern.variables(), |this| this.check(&arm.body, ty))?;
                }
                let patterns: Vec<&Pattern> = arms.iter().map(|arm| &arm.pattern).collect();
                require(coverage::is_complete(calculus, &patterns), "an incomplete match")
            }
        }
    }

    /// The types of the fields of `ctor`, if it is a constructor of `ty`.
    fn fields(&self, ctor: Ctor, ty: &Type) -> Result<Vec<Type>, String> {
        let is_of_type = match ctor {
            Ctor::Data(data, _) => {
                *ty == Type::Data(data) && self.calculus.constructor(ctor).is_some()
            }
            _ => self.calculus.constructors(ty).contains(&ctor),
        };
        require(is_of_type, "a constructor of another type")?;
        Ok(self.calculus.field_types(ctor, ty))
    }

    fn pattern(&self, pattern: &Pattern, ty: &Type) -> Checked {
        match pattern {
            Pattern::Any => Ok(()),
            Pattern::Bind(var) => self.same(self.type_of(*var)?, ty),
            Pattern::Ctor(ctor, fields) => {
                let types = self.fields(*ctor, ty)?;
                require(fields.len() == types.len(), "the wrong number of fields in a pattern")?;
                fields.iter().zip(&types).try_for_each(|(field, ty)| self.pattern(field, ty))
            }
            Pattern::Or(choices) => {
                let sorted = |pattern: &Pattern| {
                    let mut vars = pattern.variables();
                    vars.sort();
                    vars
                };
                let bound = sorted(pattern);
                let agree = !choices.is_empty() && choices.iter().all(|it| sorted(it) == bound);
                require(agree, "alternatives that bind different variables")?;
                choices.iter().try_for_each(|choice| self.pattern(choice, ty))
            }
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Checked {
        match &formula.kind {
            FormulaKind::Holds(test) => self.check(test, &Type::Bool)?,
            FormulaKind::Equal(left, right) => {
                self.expr(left)?;
                self.check(right, &left.ty)?;
            }
            FormulaKind::Judge(id, args) => {
                let judgment = self.calculus.judgments.get(id.index()).ok_or("no such judgment")?;
                self.arguments(args, judgment.parameters.iter().map(|it| &it.ty))?;
            }
            FormulaKind::Fresh { name, taken } => {
                require(matches!(name.ty, Type::Atom(_)), "`fresh` of no name")?;
                self.expr(name)?;
                self.check(taken, &name.ty.list())?;
            }
            FormulaKind::Each(lists, _) => {
                require(!lists.is_empty(), "`for` over no list")?;
                for (var, list) in lists {
                    self.check(list, &self.type_of(*var)?.list())?;
                }
            }
            _ => {}
        }
        self.binding(&formula.binders(), |this| {
            formula.children().into_iter().try_for_each(|child| this.formula(child))
        })
    }
}

/// The types of the arguments and the result of `prim`. `first` is the type of its first argument,
/// or that of its result if it has none or is `Index`.
fn signature(prim: Prim, first: &Type) -> Option<(Vec<Type>, Type)> {
    use Prim::*;
    let it = first.clone();
    let with = |others: &[&Type]| [first].iter().chain(others).map(|ty| (*ty).clone()).collect();
    Some(match (prim, first) {
        (Equal, _)
        | (And | Or, Type::Bool)
        | (Less | LessEqual, Type::Nat)
        | (SetIsSubset, Type::Set(_)) => (with(&[first]), Type::Bool),
        (Not, Type::Bool) => (with(&[]), it),
        (Add | Sub | Mul, Type::Nat)
        | (SetUnion | SetIntersection | SetDifference, Type::Set(_)) => (with(&[first]), it),
        (Rename, Type::Atom(_)) => (with(&[&first.list()]), it),
        (Index, Type::Atom(_)) => (vec![Type::Nat], it),
        (IndexOf, Type::Atom(_)) => (with(&[]), Type::Nat.option()),
        (SetEmpty, Type::Set(_)) | (MapEmpty, Type::Map(..)) => (Vec::new(), it),
        (SetInsert | SetRemove, Type::Set(key)) | (MapRemove, Type::Map(key, _)) => {
            (with(&[key]), it)
        }
        (SetContains, Type::Set(member)) => (with(&[member]), Type::Bool),
        (MapInsert, Type::Map(key, value)) => (with(&[key, value]), it),
        (MapGet, Type::Map(key, value)) => (with(&[key]), value.option()),
        (MapKeys, Type::Map(key, _)) => (with(&[]), key.set()),
        (Elements, Type::Set(_) | Type::Map(..)) => (with(&[]), first.element()?.list()),
        _ => return None,
    })
}
