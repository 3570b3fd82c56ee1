//! The core's operations on `#[alpha]` names, printed as those of `Nominal.v`.

use crate::provers::coq::printer::names::Names;
use crate::provers::coq::printer::scope::Scope;
use crate::provers::coq::syntax::{Binder, Operator, Term};
use obligato_core::ir::{
    AtomId, Ctor, Expr, ExprKind, FnOrigin, Formula, FormulaKind, ListOp, Nominal, Prim, Type,
    split_atom,
};
use std::borrow::Borrow;

/// A definition of `Nominal.v` that users need not read, applied.
pub fn library(name: &str, arguments: impl IntoIterator<Item = impl Borrow<Term>>) -> Term {
    Term::apply(&format!("Nominal.{name}"), arguments)
}

/// `{name : ty}`.
pub fn implicit(name: &str, ty: &Term) -> Binder {
    Binder::untyped(format!("{{{name} : {ty}}}"))
}

/// One value that holds the names of all of `parts`.
pub fn tuple(mut parts: Vec<Term>) -> Term {
    match parts.len() {
        0 => Term::name("tt"),
        1 => parts.remove(0),
        _ => Term::tuple(parts),
    }
}

impl Names {
    /// A definition of `Nominal.v`, applied. It is qualified only if the calculus hides it.
    pub fn nominal(
        &self,
        name: &str,
        arguments: impl IntoIterator<Item = impl Borrow<Term>>,
    ) -> Term {
        match self.globals.is_taken(name) || self.variables.contains(name) {
            true => library(name, arguments),
            false => Term::apply(name, arguments),
        }
    }

    pub fn sort(&self, atom: AtomId) -> Term {
        Term::number(self.sorts.number(atom))
    }

    pub fn alpha_name(&self, atom: AtomId, text: &str) -> Term {
        let (stem, primes) = split_atom(text);
        let spelling = Term::apply("Atom", [Term::string(stem), Term::number(primes as u64)]);
        self.nominal("Named", [self.sort(atom), spelling])
    }
}

impl Scope<'_> {
    fn alpha_atom(&self, ty: &Type) -> Option<AtomId> {
        if let Type::Atom(atom) = *ty { self.calculus.is_alpha(atom).then_some(atom) } else { None }
    }

    /// `None` unless `expr` is an `#[alpha]` name, or an operation on such names.
    pub fn nominal_expr(&mut self, expr: &Expr) -> Option<Term> {
        let names = self.names;
        let (origin, args) = match &expr.kind {
            ExprKind::Atom(text) => {
                return Some(names.alpha_name(self.alpha_atom(&expr.ty)?, text));
            }
            ExprKind::Prim(Prim::Rename, args) if self.alpha_atom(&expr.ty).is_some() => {
                return Some(names.nominal("new_name", self.exprs(args)));
            }
            ExprKind::Prim(Prim::Index, args) => {
                let spelling = Term::apply("Atom", [Term::string(""), self.expr(&args[0])]);
                return Some(
                    names.nominal("Named", [names.sort(self.alpha_atom(&expr.ty)?), spelling]),
                );
            }
            ExprKind::Call(id, args) if names.function(*id).is_empty() => {
                (&self.calculus[*id].origin, args)
            }
            _ => return None,
        };
        let mut at = |index: usize| self.typed_expr(&args[index]);
        let is_outermost = args.last()?.kind == ExprKind::Nat(0);
        let (atom, renaming) = match *origin {
            FnOrigin::FreeNames(atom) | FnOrigin::AllNames(atom) => {
                return Some(names.nominal("support", [names.sort(atom), at(0)]));
            }
            FnOrigin::Subst(_) => return Some(names.nominal("subst", [at(0), at(1)])),
            FnOrigin::Nominal(Nominal::Support(atom)) => {
                let value = if is_outermost {
                    at(0)
                } else {
                    library("Scope", [names.sort(atom), at(1), at(0)])
                };
                return Some(names.nominal("support", [names.sort(atom), value]));
            }
            FnOrigin::Nominal(Nominal::FreshNames(atom)) => {
                return Some(library("new_names", [names.alpha_name(atom, "x"), at(0), at(1)]));
            }
            FnOrigin::Nominal(Nominal::Open(_)) if is_outermost => {
                return Some(match &args[0].kind {
                    ExprKind::Prim(Prim::Index, number) => {
                        library("name_at", [at(1), self.expr(&number[0])])
                    }
                    _ => names.nominal("open", [at(1), at(0)]),
                });
            }
            FnOrigin::Nominal(Nominal::Close(_)) if is_outermost => {
                return Some(names.nominal("close", [at(1), at(0)]));
            }
            FnOrigin::Nominal(Nominal::Open(atom)) => (atom, library("opening", [at(1)])),
            FnOrigin::Nominal(Nominal::Close(atom)) => (atom, library("closing", [at(1)])),
            FnOrigin::Nominal(Nominal::Lift(atom)) => {
                (atom, library("lifting", [names.sort(atom), at(1)]))
            }
            _ => return None,
        };
        let renaming = if is_outermost {
            renaming
        } else {
            library("under", [names.sort(atom), at(2), renaming])
        };
        Some(names.nominal("rename", [renaming, at(0)]))
    }

    /// `None` unless `formula` says that `#[alpha]` names are fresh.
    pub fn nominal_formula(&mut self, formula: &Formula) -> Option<Term> {
        match &formula.kind {
            FormulaKind::Fresh { name, taken } if self.alpha_atom(&name.ty).is_some() => {
                Some(self.expr(name).infix(Operator::Fresh, self.holders(taken)))
            }
            FormulaKind::Holds(Expr { kind: ExprKind::Call(id, args), .. })
                if matches!(self.calculus[*id].origin, FnOrigin::Nominal(Nominal::Apart(_))) =>
            {
                Some(
                    self.names
                        .nominal("all_fresh", [self.typed_expr(&args[0]), self.holders(&args[1])]),
                )
            }
            _ => None,
        }
    }

    /// The values whose free names make up the list `taken`, as one.
    fn holders(&mut self, taken: &Expr) -> Term {
        let (mut pending, mut found) = (vec![taken], Vec::new());
        while let Some(list) = pending.pop() {
            match &list.kind {
                ExprKind::Make(Ctor::Nil, _) => {}
                ExprKind::Make(Ctor::Cons, parts) => pending.extend(parts.iter().rev()),
                ExprKind::Call(id, args) => match self.calculus[*id].origin {
                    FnOrigin::List(ListOp::Append) => pending.extend(args.iter().rev()),
                    FnOrigin::FreeNames(_) | FnOrigin::AllNames(_) => found.push(&args[0]),
                    _ => found.push(list),
                },
                _ => found.push(list),
            }
        }
        tuple(found.into_iter().map(|it| self.typed_expr(it)).collect())
    }
}
