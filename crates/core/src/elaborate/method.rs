//! The methods of the built-in types.

use super::body::{Body, error_expr};
use super::{is_numeral, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Calculus, Ctor, Expr, ListOp, LoopKind, Pattern, Prim, Type, VarId};
use crate::lower::{Closure, Lowering};
use crate::syntax::ast::{self, ExprKind};

/// The methods of a type, each with the number of its arguments.
fn methods(calculus: &Calculus, ty: &Type) -> &'static [(&'static str, usize)] {
    #[rustfmt::skip]
    let methods: &[(&str, usize)] = match ty {
        Type::Nat => &[("min", 1), ("max", 1), ("to_int", 0)],
        _ if calculus.is_int(ty) => &[("min", 1), ("max", 1), ("abs", 0), ("to_nat", 0)],
        _ if calculus.is_string(ty) => &[("len", 0), ("is_empty", 0)],
        Type::Option(_) => &[
            ("is_some", 0), ("is_none", 0), ("unwrap_or", 1), ("map", 1), ("and_then", 1),
        ],
        Type::List(_) => &[
            ("len", 0), ("is_empty", 0), ("contains", 1), ("get", 1), ("reverse", 0), ("remove", 1),
            ("zip", 1), ("lookup", 1), ("all", 1), ("any", 1), ("map", 1), ("filter", 1),
            ("flat_map", 1), ("fold", 2), ("take", 1), ("drop", 1), ("set", 2),
        ],
        Type::Set(_) => &[
            ("len", 0), ("is_empty", 0), ("contains", 1), ("insert", 1), ("remove", 1), ("union", 1),
            ("intersection", 1), ("difference", 1), ("is_subset", 1), ("is_disjoint", 1), ("all", 1),
            ("any", 1), ("map", 1), ("filter", 1),
        ],
        Type::Map(..) => &[
            ("len", 0), ("is_empty", 0), ("get", 1), ("contains_key", 1), ("insert", 2), ("remove", 1),
            ("keys", 0), ("all", 1), ("any", 1), ("filter", 1), ("map_values", 1),
        ],
        _ => &[],
    };
    methods
}

impl Body<'_, '_> {
    pub(super) fn method(
        &mut self,
        receiver: &ast::Expr,
        name: &ast::Name,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Expr {
        let text = name.text.as_str();
        let receiver = self.receiver(receiver, text, args, expected);
        if is_unknown(&receiver.ty) {
            return receiver;
        }
        let known = methods(self.calculus(), &receiver.ty);
        let Some(&(_, arity)) = known.iter().find(|(it, _)| *it == text) else {
            let message = format!("{} has no method `{text}`", self.checker.quoted(&receiver.ty));
            let names: Vec<&str> = known.iter().map(|(it, _)| *it).collect();
            let help = match names[..] {
                [] => {
                    "only numbers, strings, options, lists, sets and maps have methods".to_owned()
                }
                _ => format!("it has {}", names.join(", ")),
            };
            return self.fail(Diagnostic::new(name.span, message).help(help).suggest(text, names));
        };
        if !self.checker.has_arity(name, "argument", arity, args.len()) {
            return error_expr(name.span);
        }
        let kind = match text {
            "map" | "and_then" if matches!(receiver.ty, Type::Option(_)) => {
                let result = self.through_option(receiver, text == "map", &args[0], expected);
                return result.unwrap_or_else(|| error_expr(name.span));
            }
            "take" | "drop" | "set" => return self.built_in_method(receiver, text, args),
            _ if receiver.ty.arguments().is_empty() => {
                return self.built_in_method(receiver, text, args);
            }
            "all" => LoopKind::All,
            "any" => LoopKind::Any,
            "map" | "map_values" => LoopKind::Map,
            "filter" => LoopKind::Filter,
            "flat_map" => LoopKind::FlatMap,
            "fold" => LoopKind::Fold,
            _ if matches!(receiver.ty, Type::List(_)) => {
                return self.list_method(receiver, text, args);
            }
            _ => return self.plain_method(receiver, text, args),
        };
        self.iterate(kind, receiver, args, expected).unwrap_or_else(|| error_expr(name.span))
    }

    /// A receiver that does not tell its type may get it from the result or from the argument.
    fn receiver(
        &mut self,
        written: &ast::Expr,
        method: &str,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Expr {
        let takes_other_type =
            is_numeral(written) && matches!(method, "min" | "max" | "abs" | "to_nat");
        if !takes_other_type
            && let Some(receiver) = self.try_infer(written.span, |this| this.expr(written, None))
        {
            return receiver;
        }
        let of_argument = |this: &mut Self| {
            let (argument, mark) = (args.first()?, this.mark());
            let found = this.try_infer(argument.span, |this| this.expr(argument, None));
            this.undo(&mark);
            found.map(|it| it.ty)
        };
        let ty = match method {
            "insert" | "remove" | "reverse" | "filter" | "take" | "drop" | "set" => {
                expected.cloned()
            }
            "min" | "max" => expected.cloned().or_else(|| of_argument(self)),
            "to_int" => Some(Type::Nat),
            "abs" | "to_nat" => Some(self.checker.int_type(written.span)),
            "len" | "is_empty" if matches!(written.kind, ExprKind::Text(_)) => {
                Some(self.checker.string_type(written.span))
            }
            "union" | "intersection" | "difference" => {
                expected.cloned().or_else(|| of_argument(self))
            }
            "is_subset" | "is_disjoint" => of_argument(self),
            "unwrap_or" => expected.filter(|ty| !is_unknown(ty)).map(Type::option),
            "contains" if matches!(written.kind, ExprKind::List(_)) => {
                of_argument(self).map(|it| it.list())
            }
            _ => None,
        };
        self.expr(written, ty.as_ref())
    }

    fn list_method(&mut self, list: Expr, name: &str, args: &[ast::Expr]) -> Expr {
        let member = list.ty.element().unwrap_or_else(unknown);
        let (op, argument) = match (name, &member) {
            ("is_empty", _) => {
                let empty = Expr::nil(&member, list.span);
                return list.test(Prim::Equal, empty);
            }
            ("len", _) => (ListOp::Len, None),
            ("reverse", _) => (ListOp::Reverse, None),
            ("contains", _) => (ListOp::Contains, Some(self.check(&args[0], &member))),
            ("remove", _) => (ListOp::Remove, Some(self.check(&args[0], &member))),
            ("get", _) => (ListOp::Get, Some(self.check(&args[0], &Type::Nat))),
            ("lookup", Type::Tuple(parts)) if parts.len() == 2 => {
                (ListOp::Lookup, Some(self.check(&args[0], &parts[0])))
            }
            ("lookup", _) => {
                return self.fail(Diagnostic::new(list.span, "`lookup` needs a list of pairs"));
            }
            _ => (ListOp::Zip, Some(self.expr(&args[0], None))),
        };
        match &argument {
            Some(it) if is_unknown(&it.ty) => error_expr(list.span),
            Some(it) if op == ListOp::Zip && !matches!(it.ty, Type::List(_)) => {
                self.fail(Diagnostic::new(it.span, "`zip` takes a list"))
            }
            _ => {
                let result =
                    self.checker.lowering.list(op, [list].into_iter().chain(argument).collect());
                Expr { ty: self.checker.checked_type(result.ty.clone(), result.span), ..result }
            }
        }
    }

    /// A method of an option, a set or a map that takes no closure.
    fn plain_method(&mut self, receiver: Expr, name: &str, args: &[ast::Expr]) -> Expr {
        let (ty, span) = (receiver.ty.clone(), receiver.span);
        let inner: Vec<Type> = ty.arguments().into_iter().cloned().collect();
        let (is_set, key) = (matches!(ty, Type::Set(_)), &inner[..1]);
        let same = std::slice::from_ref(&ty);
        let is_empty = |it: Expr| {
            let empty = if is_set { Prim::SetEmpty } else { Prim::MapEmpty };
            it.test(Prim::Equal, Expr::prim(empty, vec![], &ty, span))
        };
        let mut prim = |prim: Prim, receiver: Expr, types: &[Type], result: &Type| {
            let args = [receiver].into_iter().chain(self.arguments(args, types, span));
            Expr::prim(prim, args.collect(), result, span)
        };
        let keys = |map: Expr| Expr::prim(Prim::MapKeys, vec![map], &inner[0].set(), span);
        match name {
            "is_some" | "is_none" => {
                let is_none = receiver.test(Prim::Equal, Expr::make(Ctor::None, vec![], &ty, span));
                if name == "is_none" { is_none } else { is_none.negated() }
            }
            "unwrap_or" => {
                let (var, found) = self.frame.bind("found", &inner[0]);
                let absent = (Pattern::flat(Ctor::None, &[]), self.check(&args[0], &inner[0]));
                receiver.matching(vec![(Pattern::flat(Ctor::Some, &[var]), found), absent])
            }
            "len" => self.checker.lowering.list(ListOp::Len, vec![Lowering::members(receiver)]),
            "is_empty" => is_empty(receiver),
            "keys" => keys(receiver),
            "contains" => prim(Prim::SetContains, receiver, key, &Type::Bool),
            "contains_key" => prim(Prim::SetContains, keys(receiver), key, &Type::Bool),
            "insert" => {
                prim(if is_set { Prim::SetInsert } else { Prim::MapInsert }, receiver, &inner, &ty)
            }
            "remove" => {
                prim(if is_set { Prim::SetRemove } else { Prim::MapRemove }, receiver, key, &ty)
            }
            "get" => prim(Prim::MapGet, receiver, key, &inner[1].option()),
            "union" => prim(Prim::SetUnion, receiver, same, &ty),
            "intersection" => prim(Prim::SetIntersection, receiver, same, &ty),
            "difference" => prim(Prim::SetDifference, receiver, same, &ty),
            "is_subset" => prim(Prim::SetIsSubset, receiver, same, &Type::Bool),
            _ => is_empty(prim(Prim::SetIntersection, receiver, same, &ty)),
        }
    }

    fn iterate(
        &mut self,
        kind: LoopKind,
        receiver: Expr,
        args: &[ast::Expr],
        expected: Option<&Type>,
    ) -> Option<Expr> {
        let (ty, member_type) = (receiver.ty.clone(), receiver.ty.element()?);
        let on_values = kind == LoopKind::Map && matches!(ty, Type::Map(..));
        let start = (kind == LoopKind::Fold).then(|| self.expr(&args[0], expected));
        let result = match kind {
            LoopKind::All | LoopKind::Any | LoopKind::Filter => Some(Type::Bool),
            LoopKind::Map => expected.and_then(|it| it.arguments().last().copied().cloned()),
            LoopKind::FlatMap => expected.cloned(),
            LoopKind::Fold => start.as_ref().map(|it| it.ty.clone()),
        };
        let seen = if on_values { ty.arguments()[1].clone() } else { member_type.clone() };
        let parameters: Vec<Type> = start.iter().map(|it| it.ty.clone()).chain([seen]).collect();
        let (vars, mut body) = self.closure(args.last()?, &parameters, result.as_ref())?;
        let mut member = *vars.last()?;
        if kind == LoopKind::FlatMap && !matches!(body.ty, Type::List(_)) {
            return Some(
                self.fail(Diagnostic::new(body.span, "the closure of `flat_map` gives a list")),
            );
        }
        if on_values {
            let (key_var, key) = self.frame.bind("key", ty.arguments()[0]);
            let (entry_var, entry) = self.frame.bind("entry", &member_type);
            body = entry
                .matching(vec![(Pattern::flat(Ctor::Tuple, &[key_var, member]), key.pair(body))]);
            member = entry_var;
        }
        let accumulator = start.map(|start| (vars[0], start));
        let closure = Closure { frame: &self.frame, member, accumulator, body };
        let lowering = &mut self.checker.lowering;
        let result = lowering.iterate(self.owner, kind, Lowering::members(receiver), closure);
        Some(match (kind, ty) {
            (LoopKind::Map | LoopKind::Filter, Type::Set(_)) => {
                lowering.list(ListOp::ToSet, vec![result])
            }
            (LoopKind::Map | LoopKind::Filter, Type::Map(..)) => {
                lowering.list(ListOp::ToMap, vec![result])
            }
            _ => result,
        })
    }

    /// A variable for each parameter of a closure, and its body in those.
    pub(super) fn closure(
        &mut self,
        written: &ast::Expr,
        types: &[Type],
        result: Option<&Type>,
    ) -> Option<(Vec<VarId>, Expr)> {
        let written = &*self.as_closure(written, types.len());
        let (parameters, body) = match &written.kind {
            ExprKind::Closure(parameters, body) if parameters.len() == types.len() => {
                (parameters, body)
            }
            _ => {
                let example = if types.len() == 1 { "|x| …" } else { "|sum, x| …" };
                self.checker.error(written.span, format!("expected a closure such as `{example}`"));
                return None;
            }
        };
        let wildcards = self.wildcards.take();
        let (members, body) = self.scoped(|this| {
            let one = |((pattern, annotation), ty): (&(ast::Expr, Option<ast::Type>), &Type)| {
                let declared = annotation.as_ref().map(|it| this.checker.ty(it));
                if let Some(declared) =
                    declared.filter(|it| it != ty && !is_unknown(it) && !is_unknown(ty))
                {
                    this.fail(this.checker.mismatch(
                        pattern.span,
                        ty,
                        &this.checker.quoted(&declared),
                    ));
                }
                this.member(pattern, ty, true)
            };
            let members: Vec<(VarId, Option<Pattern>)> =
                parameters.iter().zip(types).map(one).collect();
            (members, this.returning(body, result))
        });
        self.wildcards = wildcards;
        let vars = members.iter().map(|(var, _)| *var).collect();
        let open = |body: Expr, (var, pattern): (VarId, Option<Pattern>)| match pattern {
            Some(pattern) => self.use_of(var, body.span).matching(vec![(pattern, body)]),
            None => body,
        };
        let body = members.into_iter().rfold(body, open);
        (!is_unknown(&self.checker.checked_type(body.ty.clone(), body.span)))
            .then_some((vars, body))
    }

    /// Brings a pattern into scope. Gives a variable for the whole, and the pattern if it says more.
    pub(super) fn member(
        &mut self,
        written: &ast::Expr,
        ty: &Type,
        must_match: bool,
    ) -> (VarId, Option<Pattern>) {
        let mark = self.mark();
        let (pattern, literals) = self.pattern(written, ty);
        if let Some((_, test)) = literals.first() {
            let error = Diagnostic::new(test.span, "a literal can be a pattern only in a `match`");
            self.fail(error.help("name the value, and compare it with `==`"));
        }
        self.bring_into_scope(&pattern);
        if let Pattern::Bind(var) = pattern {
            return (var, None);
        }
        let var = self.frame.declare("item", ty);
        if must_match && self.is_clean_since(&mark) && !is_unknown(ty) {
            let subject = self.use_of(var, written.span);
            self.checker.check_coverage(&subject, &[(&pattern, false, written.span)]);
        }
        (var, Some(pattern).filter(|it| *it != Pattern::Any))
    }
}
