//! Calls of functions: written ones, the operations of algebras, and those on binders.

use super::body::{Body, error_expr};
use super::resolve::BUILT_IN;
use super::{Callable, is_capital, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, AlgebraId, AtomId, Ctor, Expr, ListOp, Prim, Type};
use crate::source::Span;
use crate::syntax::ast;

/// No item may take these names, since their meaning depends on types or on the place.
pub(super) const RESERVED: [&str; 7] = ["seq", "join", "star", "unit", "equiv", "forall", "exists"];

impl Body<'_, '_> {
    pub(super) fn call(
        &mut self,
        path: &ast::Path,
        args: &[ast::Expr],
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        let name = &path.name;
        match &path.owner {
            Some(owner) if owner.text == "Set" || owner.text == "Map" => {
                return self.collection(owner, name, args, expected);
            }
            None if !is_capital(&name.text) => {}
            _ => return self.construct(path, args, span, expected),
        }
        if let Some(result) = self.call_parameter(name, args, span) {
            return result;
        }
        let arity = match (self.checker.callable(name), name.text.as_str()) {
            (Some(Callable::GenericFunction(id)), _) => {
                let result = self.call_generic(id, name, args, expected);
                return result.unwrap_or_else(|| error_expr(span));
            }
            (Some(Callable::Function(id)), _) => {
                let types: Vec<Type> =
                    self.calculus()[id].parameters().iter().map(|it| it.ty.clone()).collect();
                self.checker.has_arity(name, "argument", types.len(), args.len());
                let args = self.arguments(args, &types, span);
                return self.calculus().call(id, args, span);
            }
            (Some(Callable::Judgment(_) | Callable::GenericJudgment(_)), _)
            | (_, "forall" | "exists") => {
                return self.not_a_value(span);
            }
            (_, "fresh") => return self.fresh_name(args, span, expected),
            (_, "unit") => 0,
            (_, "star" | "defined" | "free" | "names" | "size") => 1,
            (_, "equiv" | "subst_all" | "is_free" | "occurs") => 2,
            (_, "subst") => 3,
            (_, "seq" | "join") => args.len().max(2),
            (_, text) => {
                let error = Diagnostic::new(
                    name.span,
                    format!("there is no function or judgment `{text}`"),
                );
                let known = self.checker.callables.keys().map(String::as_str);
                return self.fail(error.suggest(text, known.chain(RESERVED).chain(BUILT_IN)));
            }
        };
        if !self.checker.has_arity(name, "argument", arity, args.len()) {
            return error_expr(span);
        }
        let result = match name.text.as_str() {
            "size" => Some(self.size(&args[0])),
            "subst" | "subst_all" => self.subst(args, expected),
            "is_free" | "free" | "occurs" | "names" => self.names(name, args, expected),
            _ => self.operation(name, args, expected),
        };
        result.unwrap_or_else(|| error_expr(span))
    }

    /// Checks the operands of an operation. If they do not tell their type, it is that of the one
    /// algebra that they fit.
    pub(super) fn operands(&mut self, parts: &[&ast::Expr], expected: Option<&Type>) -> Vec<Expr> {
        let mark = self.mark();
        let operands = self.check_same_type(parts, expected);
        let is_vague =
            |it: &Expr| matches!(it.ty, Type::Tuple(_)) && self.visible_algebra(&it.ty).is_none();
        if !self.may_guess || expected.is_some() || !operands.iter().all(is_vague) {
            return operands;
        }
        self.undo(&mark);
        let learned = self.inferred_types.clone();
        let visible = self.calculus().algebra_ids().filter(|&id| self.checker.sees_algebra(id));
        let mut fitting: Vec<Type> =
            visible.map(|id| self.calculus()[id].carrier.clone()).collect();
        self.may_guess = false;
        fitting.retain(|ty| {
            self.check_same_type(parts, Some(ty));
            let fits = self.is_clean_since(&mark);
            self.undo(&mark);
            self.inferred_types.clone_from(&learned);
            fits
        });
        let operands = self.check_same_type(parts, fitting.first().filter(|_| fitting.len() == 1));
        self.may_guess = true;
        operands
    }

    fn visible_algebra(&self, ty: &Type) -> Option<AlgebraId> {
        self.checker.algebra_over(ty).filter(|&id| self.checker.sees_algebra(id))
    }

    pub(super) fn algebra_of(&mut self, value: &Expr, wanted: &str) -> Option<AlgebraId> {
        let found = self.visible_algebra(&value.ty);
        if found.is_none() && !is_unknown(&value.ty) {
            let message = format!(
                "{} is no algebra, so it does not have {wanted}",
                self.checker.quoted(&value.ty)
            );
            self.checker.error(value.span, message);
        }
        found
    }

    fn operation(
        &mut self,
        name: &ast::Name,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Option<Expr> {
        let (text, span) = (name.text.as_str(), name.span);
        let expected = expected.filter(|_| !matches!(text, "defined" | "equiv"));
        let mut operands = self.operands(&args.iter().collect::<Vec<_>>(), expected);
        let Some(ty) = expected.or(operands.first().map(|it| &it.ty)).cloned() else {
            return Some(self.cannot_infer(span, None, "this unit", "write the element itself"));
        };
        let id = self.algebra_of(&Expr { ty, ..error_expr(span) }, &format!("`{text}`"))?;
        let algebra = &self.calculus()[id];
        let (order, owner) = (algebra.order, algebra.info.clone());
        let function = match text {
            "seq" => algebra.seq,
            "star" => algebra.star,
            "join" => Some(algebra.join),
            "unit" if algebra.unit.is_some() => return algebra.unit.clone(),
            "defined" => return Some(self.checker.lowering.defined(id, operands.remove(0))),
            "equiv" => {
                let back = vec![self.copy(&operands[1]), self.copy(&operands[0])];
                let lowering = &self.checker.lowering;
                return Some(
                    lowering.call(order, operands).test(Prim::And, lowering.call(order, back)),
                );
            }
            _ => None,
        };
        let Some(function) = function else {
            let error = Diagnostic::new(span, format!("`{}` declares no `{text}`", owner.name));
            return Some(self.fail(error.related(owner.span, "it is declared here")));
        };
        let lowering = &self.checker.lowering;
        match text {
            "star" => Some(lowering.call(function, operands)),
            _ => operands
                .into_iter()
                .reduce(|left, right| lowering.call(function, vec![left, right])),
        }
    }

    /// `Set::new()`, `Map::from(…)` and the like.
    fn collection(
        &mut self,
        owner: &ast::Name,
        name: &ast::Name,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Expr {
        let (is_set, span) = (owner.text == "Set", owner.span.to(name.span));
        if let Some(ty) = expected.filter(|ty| !is_unknown(ty))
            && !matches!((ty, is_set), (Type::Set(_), true) | (Type::Map(..), false))
        {
            return self.fail(self.checker.mismatch(span, ty, &format!("a `{}`", owner.text)));
        }
        let list_type = expected.map(|ty| ty.element().map_or_else(unknown, |it| it.list()));
        let list = match (name.text.as_str(), args) {
            ("new", []) => self.list(&[], span, list_type.as_ref()),
            ("from", [list]) => self.expr(list, list_type.as_ref()),
            _ => {
                return self.fail(Diagnostic::new(
                    span,
                    format!("write `{0}::new()` or `{0}::from([…])`", owner.text),
                ));
            }
        };
        let ty = match &list.ty {
            Type::List(member) if is_set => member.set(),
            Type::List(member) if matches!(&**member, Type::Tuple(parts) if parts.len() == 2) => {
                Type::Map(
                    member.arguments()[0].clone().into(),
                    member.arguments()[1].clone().into(),
                )
            }
            other if is_unknown(other) => return list,
            _ => {
                let wanted = if is_set { "a list" } else { "a list of pairs" };
                return self.fail(Diagnostic::new(
                    list.span,
                    format!("`{}::from` takes {wanted}", owner.text),
                ));
            }
        };
        let Some(mut inserted) = literal_entries(&list, is_set) else {
            return self
                .checker
                .lowering
                .list(if is_set { ListOp::ToSet } else { ListOp::ToMap }, vec![list]);
        };
        let (empty, insert) = if is_set {
            (Prim::SetEmpty, Prim::SetInsert)
        } else {
            (Prim::MapEmpty, Prim::MapInsert)
        };
        if !is_set {
            // The first entry for a key counts, so it goes in last.
            inserted.reverse();
        }
        inserted.into_iter().fold(Expr::prim(empty, vec![], &ty, span), |collection, mut args| {
            args.insert(0, collection);
            Expr::prim(insert, args, &ty, span)
        })
    }

    /// The atom of `name`. If that does not tell it: the only one that `candidate` accepts.
    fn name_argument(
        &mut self,
        name: &ast::Expr,
        candidate: impl Fn(&Self, AtomId) -> bool,
    ) -> Option<(Expr, AtomId)> {
        let name = self.try_infer(name.span, |this| this.expr(name, None)).unwrap_or_else(|| {
            let only = self.only_atom(candidate).map(Type::Atom);
            self.expr(name, only.as_ref())
        });
        Some((name.clone(), self.atom_of(&name.ty, name.span)?))
    }

    fn only_atom(&self, candidate: impl Fn(&Self, AtomId) -> bool) -> Option<AtomId> {
        let atoms: Vec<AtomId> =
            self.calculus().atom_ids().filter(|&it| candidate(self, it)).collect();
        atoms.first().copied().filter(|_| atoms.len() == 1)
    }

    pub(super) fn atom_of(&mut self, ty: &Type, span: Span) -> Option<AtomId> {
        if let Type::Atom(atom) = ty {
            return Some(*atom);
        }
        if !is_unknown(ty) {
            self.checker.error(
                span,
                format!("expected a name, of an atom type, found {}", self.checker.quoted(ty)),
            );
        }
        None
    }

    /// The type of the terms that can be put for an `atom`.
    fn term_type(&mut self, atom: AtomId, span: Span) -> Option<Type> {
        let found = self.checker.lowering.variable_constructor(atom);
        if found.is_none() {
            let message =
                format!("no constructor is the `#[variable]` for `{}`", self.calculus()[atom].name);
            self.checker.error(span, message);
        }
        found.map(|(_, ty)| ty)
    }

    /// A context that holds a variable's or a binder's name as a plain field has no free variables.
    fn refuse_opened_binders(&mut self, value: &Expr, atoms: &[AtomId]) -> Option<()> {
        let Some(error) = self.checker.opaque_context(value, atoms) else { return Some(()) };
        self.checker.report(error);
        None
    }

    fn subst(&mut self, args: &[ast::Expr], expected: Option<&Type>) -> Option<Expr> {
        let value = self.expr(&args[0], expected);
        self.checker.refuse_names_in_parameter(&value);
        let is_variable =
            |this: &Self, atom: AtomId| this.checker.lowering.has_variables(&value.ty, atom);
        let (atom, entries) = if let [_, name, term] = args {
            let (name, atom) = self.name_argument(name, is_variable)?;
            let ty = self.term_type(atom, name.span)?;
            let empty = Expr::nil(&name.ty.pair(&ty), name.span);
            (atom, name.pair(self.check(term, &ty)).cons(empty))
        } else {
            let list = &args[1];
            let entries_of = |this: &mut Self, atom: AtomId| {
                Some(Type::Atom(atom).pair(&this.term_type(atom, list.span)?).list())
            };
            let only = self.only_atom(is_variable).and_then(|atom| entries_of(self, atom));
            let entries = self.expr(list, only.as_ref());
            let key = entries.ty.element().and_then(|it| it.arguments().first().copied().cloned());
            let atom = self.atom_of(key.as_ref().unwrap_or(&entries.ty), list.span)?;
            let wanted = entries_of(self, atom)?;
            if entries.ty != wanted {
                return Some(self.fail(self.checker.mismatch(
                    list.span,
                    &wanted,
                    &self.checker.quoted(&entries.ty),
                )));
            }
            (atom, entries)
        };
        let atoms = self.checker.lowering.renamable(atom);
        self.refuse_opened_binders(&value, &atoms)?;
        let lowering = &self.checker.lowering;
        let fault = match () {
            () if is_unknown(&value.ty) => return None,
            () if !lowering.has_variables(&value.ty, atom) => "holds no such variable",
            () if lowering.changes_keys(&value.ty, atom) => {
                "has variables in the keys of a map, which a substitution could merge"
            }
            () => return Some(self.checker.lowering.substitute(value, atom, entries)),
        };
        Some(self.fail(Diagnostic::new(
            value.span,
            format!("a {} {fault}", self.checker.quoted(&value.ty)),
        )))
    }

    fn names(
        &mut self,
        function: &ast::Name,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Option<Expr> {
        let free_only = function.text.ends_with("free");
        let value = self.expr(args.last()?, None);
        self.checker.refuse_names_in_parameter(&value);
        // For an `#[alpha]` atom all four mean the support, which needs no `#[variable]`.
        let needs_variables = |this: &Self, atom| free_only && !this.calculus().is_alpha(atom);
        let candidate = |this: &Self, atom: AtomId| match needs_variables(this, atom) {
            true => this.checker.lowering.has_variables(&value.ty, atom),
            false => this.checker.lowering.can_hold(&value.ty, &Type::Atom(atom)),
        };
        let (name, atom) = match (args, expected.and_then(Type::element)) {
            _ if is_unknown(&value.ty) => return None,
            ([name, _], _) => {
                self.name_argument(name, candidate).map(|(name, atom)| (Some(name), atom))?
            }
            (_, Some(Type::Atom(atom))) => (None, atom),
            _ => match self.only_atom(candidate) {
                Some(atom) => (None, atom),
                None => {
                    return Some(self.cannot_infer(
                        function.span,
                        None,
                        "these names",
                        "give it a type, as in `let s: Set<Name> = …;`",
                    ));
                }
            },
        };
        if needs_variables(self, atom) {
            self.term_type(atom, function.span)?;
            self.refuse_opened_binders(&value, &[atom])?;
        }
        let lowering = &mut self.checker.lowering;
        let list = lowering.names(value, atom, free_only);
        Some(match name {
            Some(name) => lowering.list(ListOp::Contains, vec![list, name]),
            None => lowering.list(ListOp::ToSet, vec![list]),
        })
    }
}

/// What to insert for each member of a list that is written out.
fn literal_entries(mut list: &Expr, is_set: bool) -> Option<Vec<Vec<Expr>>> {
    let mut entries = Vec::new();
    while let ir::ExprKind::Make(Ctor::Cons, fields) = &list.kind {
        entries.push(match &fields[0].kind {
            _ if is_set => vec![fields[0].clone()],
            ir::ExprKind::Make(Ctor::Tuple, pair) => pair.clone(),
            _ => return None,
        });
        list = &fields[1];
    }
    (list.constant() == Some(Ctor::Nil)).then_some(entries)
}
