//! Expressions that build a value, or take a part of one.

use super::body::{Body, error_expr};
use super::types::TypeName;
use super::{Checker, GenericId, counted, is_unknown, unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Ctor, DataOrigin, Expr, Type};
use crate::lower::pick;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};
use rustc_hash::FxHashMap;

const NAME_THE_TYPE: &str = "give it a type, as in `let x: Type = …;`";

/// What a constructor's name could mean.
pub(super) enum Found {
    One(Ctor, Type),
    /// `Some` or `None`, of a type not known.
    Option(Ctor),
    /// The constructor with this index, of an instance not known.
    Generic(GenericId, usize),
    /// The names of the types that have one of this name.
    Several(Vec<String>),
    /// After an error.
    Nothing,
}

impl Checker<'_> {
    pub(super) fn find_constructor(&mut self, path: &ast::Path, expected: Option<&Type>) -> Found {
        let name = &path.name;
        if let Some(owner) = &path.owner
            && let Some(generic) = self.generic_type(owner)
        {
            return self.find_in_generic(generic, path, expected);
        }
        let owner =
            path.owner.as_ref().map(|it| self.ty(&ast::Type::Named(it.clone(), Vec::new())));
        let error = match owner.as_ref().or(expected) {
            Some(ty) if is_unknown(ty) => return Found::Nothing,
            Some(ty) => {
                if let Some(ctor) = self.constructor_of(ty, name) {
                    return Found::One(ctor, ty.clone());
                }
                let message = format!("{} has no constructor `{}`", self.quoted(ty), name.text);
                let mut error = Diagnostic::new(name.span, message);
                if let Some(&Ctor::Data(other, _)) = self.constructors_named(name).first() {
                    error =
                        error.label(format!("this is a `{}`", self.calculus()[other].info.name));
                }
                let known = self.calculus().constructors(ty).into_iter();
                let known = known.filter_map(|it| self.calculus().constructor(it));
                error.suggest(&name.text, known.map(|it| it.info.name.as_str()))
            }
            None => {
                let mut found = self.constructors_named(name);
                let is_written = |ctor: &Ctor| !matches!(ctor, Ctor::Data(it, _) if matches!(self.calculus()[*it].origin, DataOrigin::Context(_)));
                if found.iter().any(is_written) {
                    found.retain(is_written);
                }
                let generic = self.generic_constructors(name);
                match (&found[..], name.text.as_str()) {
                    ([], text)
                        if let [(id, index)] = generic[..]
                            && text != "Some"
                            && text != "None" =>
                    {
                        return Found::Generic(id, index);
                    }
                    _ if !generic.is_empty() => return self.several(&found, &generic),
                    ([], "Some") => return Found::Option(Ctor::Some),
                    ([], "None") => return Found::Option(Ctor::None),
                    ([], _) => {}
                    (&[only @ Ctor::Data(data, _)], text) if text != "Some" && text != "None" => {
                        return Found::One(only, Type::Data(data));
                    }
                    _ => return self.several(&found, &[]),
                }
                let error =
                    Diagnostic::new(name.span, format!("there is no constructor `{}`", name.text));
                let error = error.help("a variable's name starts with a lower-case letter");
                error.suggest(&name.text, self.constructors.keys().map(String::as_str))
            }
        };
        self.report(error);
        Found::Nothing
    }

    /// Reports that `name` takes `wanted` of `noun`, unless that is how many it was given.
    pub(super) fn has_arity(
        &mut self,
        name: &ast::Name,
        noun: &str,
        wanted: usize,
        given: usize,
    ) -> bool {
        if wanted != given {
            self.error(
                name.span,
                format!("`{}` takes {}, not {given}", name.text, counted(wanted, noun)),
            );
        }
        wanted == given
    }

    /// The fields of `Ctor { … }` in their order; `None` for those not given.
    pub(super) fn in_order<'e>(
        &mut self,
        ctor: Ctor,
        given: &'e [(ast::Name, ast::Expr)],
        has_rest: bool,
        span: Span,
    ) -> Option<Vec<Option<&'e ast::Expr>>> {
        let before = self.errors.len();
        let Some(declared) = self.calculus().constructor(ctor).cloned() else {
            self.error(span, "this constructor has no named fields");
            return None;
        };
        self.distinct("field", given.iter().map(|(name, _)| name));
        let mut fields = vec![None; declared.fields.len()];
        for (name, value) in given {
            if let Some(index) = self.field_index(&declared, name) {
                fields[index] = Some(value);
            }
        }
        if let Some(at) = fields.iter().position(Option::is_none)
            && !has_rest
            && self.errors.len() == before
        {
            let name = declared.fields[at].name.clone().unwrap_or_else(|| at.to_string());
            self.error(span, format!("the field `{name}` of `{}` is missing", declared.info.name));
        }
        (self.errors.len() == before).then_some(fields)
    }
}

impl Body<'_, '_> {
    pub(super) fn construct(
        &mut self,
        path: &ast::Path,
        args: &[ast::Expr],
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        if let (None, [ast::Expr { kind: ExprKind::Text(text), .. }]) = (&path.owner, args)
            && expected.is_none_or(|ty| self.checker.constructor_of(ty, &path.name).is_none())
            && let Some(TypeName::Type(ty @ Type::Atom(_))) = self.checker.type_named(&path.name)
        {
            return Expr { kind: ir::ExprKind::Atom(text.text.clone()), ty: ty.clone(), span };
        }
        let (ctor, ty) = match (self.checker.find_constructor(path, expected), args) {
            (Found::One(ctor, ty), _) => (ctor, ty),
            (Found::Generic(id, index), _) => {
                let made = self.apply_generic_constructor((id, index), &path.name, args, span);
                return made.unwrap_or_else(|| error_expr(span));
            }
            (Found::Option(Ctor::Some), [inner]) => {
                let some = self.expr(inner, None).some();
                return Expr { ty: self.checker.checked_type(some.ty.clone(), span), ..some };
            }
            (other, _) => return self.unresolved(other, path),
        };
        let types = self.calculus().field_types(ctor, &ty);
        self.checker.has_arity(&path.name, "field", types.len(), args.len());
        Expr::make(ctor, self.arguments(args, &types, span), &ty, span)
    }

    /// One expression for each of `types`, whatever the number of `args`.
    pub(super) fn arguments(
        &mut self,
        args: &[ast::Expr],
        types: &[Type],
        span: Span,
    ) -> Vec<Expr> {
        if args.len() != types.len() {
            return vec![error_expr(span); types.len()];
        }
        args.iter().zip(types).map(|(arg, ty)| self.check(arg, ty)).collect()
    }

    fn unresolved(&mut self, found: Found, path: &ast::Path) -> Expr {
        let ast::Name { text, span } = &path.name;
        let help = match found {
            Found::Nothing | Found::One(..) | Found::Generic(..) => return error_expr(*span),
            Found::Option(_) => NAME_THE_TYPE.to_owned(),
            Found::Several(owners) => {
                let full: Vec<String> = owners.iter().map(|it| format!("`{it}::{text}`")).collect();
                format!("write {}", full.join(" or "))
            }
        };
        self.cannot_infer(*span, None, &format!("`{text}`"), &help)
    }

    pub(super) fn record(
        &mut self,
        path: &ast::Path,
        given: &[(ast::Name, ast::Expr)],
        base: Option<&ast::Expr>,
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        // What inferring the type has checked already.
        let mut checked: FxHashMap<Span, Expr> = FxHashMap::default();
        let (ctor, ty) = match self.checker.find_constructor(path, expected) {
            Found::One(ctor, ty) => (ctor, ty),
            Found::Generic(id, index) => {
                let base = base.filter(|it| !matches!(it.kind, ExprKind::Wildcard));
                let found = self.infer_record((id, index), &path.name, (given, base), &mut checked);
                let Some((ctor, ty)) = found else { return error_expr(span) };
                (ctor, ty)
            }
            other => return self.unresolved(other, path),
        };
        let Some(written) = self.checker.in_order(ctor, given, base.is_some(), span) else {
            return error_expr(span);
        };
        let base = match (base, ctor) {
            (None | Some(ast::Expr { kind: ExprKind::Wildcard, .. }), _) => None,
            (Some(base), Ctor::Data(data, _))
                if self.calculus()[data].origin == DataOrigin::Struct =>
            {
                Some((data, checked.remove(&base.span).unwrap_or_else(|| self.check(base, &ty))))
            }
            (Some(base), _) => {
                return self.fail(Diagnostic::new(
                    base.span,
                    "only a struct can take fields from another",
                ));
            }
        };
        let typed = written.into_iter().zip(self.calculus().field_types(ctor, &ty)).enumerate();
        let field = |(index, (value, ty)): (usize, (Option<&ast::Expr>, Type))| match (value, &base)
        {
            (Some(value), _) => {
                checked.remove(&value.span).unwrap_or_else(|| self.check(value, &ty))
            }
            (None, None) => self.wildcard(span, Some(&ty)),
            (None, Some((data, base))) => {
                let (function, base) = (self.checker.lowering.field(*data, index), self.copy(base));
                self.checker.lowering.call(function, vec![base])
            }
        };
        Expr::make(ctor, typed.map(field).collect(), &ty, span)
    }

    pub(super) fn text(&mut self, text: &ast::Name, expected: Option<&Type>) -> Expr {
        let Some(ty) = expected.filter(|ty| !is_unknown(ty)) else {
            return self.cannot_infer(text.span, expected, "this text", NAME_THE_TYPE);
        };
        // A notation is read only against a grammar that has no mistake in it.
        if self.checker.has_bad_declaration {
            return error_expr(text.span);
        }
        let Checker { notation, lowering, .. } = &mut *self.checker;
        match notation.parse(&lowering.calculus, ty, &text.text, text.span) {
            Ok(value) => value.to_expr(self.calculus(), ty, text.span),
            Err(error) => self.fail(error),
        }
    }

    pub(super) fn tuple(
        &mut self,
        parts: &[ast::Expr],
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        let Some(ty) = expected else {
            let parts: Vec<Expr> = parts.iter().map(|part| self.expr(part, None)).collect();
            let types: Vec<Type> = parts.iter().map(|part| part.ty.clone()).collect();
            let is_product =
                |&id| self.checker.factor_types(id) == types && self.checker.sees_algebra(id);
            if !self.may_guess && self.checker.algebras.values().any(is_product) {
                return self.cannot_infer(span, None, "this tuple", NAME_THE_TYPE);
            }
            return Expr::make(Ctor::Tuple, parts, &self.checker.tuple_type(types, span), span);
        };
        let Some((types, product)) = self.checker.components(ty, parts.len(), span) else {
            return error_expr(span);
        };
        let parts = self.arguments(parts, &types, span);
        let Some(product) = product else { return Expr::make(Ctor::Tuple, parts, ty, span) };
        if parts.iter().any(|part| is_unknown(&part.ty)) {
            return error_expr(span);
        }
        let lowering = &mut self.checker.lowering;
        let element = match parts.iter().map(Expr::constant).collect::<Option<Vec<Ctor>>>() {
            Some(all) => {
                lowering.element_with(product, &all).map(|it| Expr::make(it, vec![], ty, span))
            }
            None => lowering.combine(product, parts),
        };
        element.unwrap_or_else(|| {
            let error = Diagnostic::new(
                span,
                format!("this may be no element of {}", self.checker.quoted(ty)),
            );
            self.fail(error.help("`without` leaves out some tuples"))
        })
    }

    pub(super) fn list(
        &mut self,
        members: &[ast::Expr],
        span: Span,
        expected: Option<&Type>,
    ) -> Expr {
        match expected {
            Some(ty) if !is_unknown(ty) && !matches!(ty, Type::List(_)) => {
                return self.fail(self.checker.mismatch(span, ty, "a list"));
            }
            None if members.is_empty() => {
                return self.cannot_infer(span, None, "this list", NAME_THE_TYPE);
            }
            _ => {}
        }
        // Each member is first made a list by itself.
        let runs =
            self.check_branches(&members.iter().collect::<Vec<_>>(), expected, |this, at, list| {
                if let ExprKind::Spread(run) = &members[at].kind {
                    let run = this.expr(run, list);
                    if is_unknown(&run.ty) || matches!(run.ty, Type::List(_)) {
                        return run;
                    }
                    let message =
                        format!("`..` takes a list, not a {}", this.checker.quoted(&run.ty));
                    return this.fail(Diagnostic::new(run.span, message));
                }
                let ty = list.map(|list| list.element().unwrap_or_else(unknown));
                let member = this.expr(&members[at], ty.as_ref());
                Expr {
                    ty: this.checker.checked_type(member.ty.list(), span),
                    kind: ir::ExprKind::Make(Ctor::Cons, vec![member]),
                    span,
                }
            });
        let ty = expected.or(runs.first().map(|run| &run.ty)).cloned().unwrap_or_else(unknown);
        if runs.iter().any(|run| is_unknown(&run.ty)) {
            return Expr { ty, ..error_expr(span) };
        }
        let join = |tail: Expr, (mut run, written): (Expr, &ast::Expr)| match &mut run.kind {
            ir::ExprKind::Make(_, fields) if !matches!(written.kind, ExprKind::Spread(_)) => {
                fields.push(tail);
                run
            }
            _ => self.checker.lowering.append(run, tail),
        };
        runs.into_iter().zip(members).rfold(Expr::make(Ctor::Nil, vec![], &ty, span), join)
    }

    pub(super) fn field(&mut self, record: &ast::Expr, name: &ast::Name) -> Expr {
        let record = self.expr(record, None);
        let index = name.text.parse::<usize>().unwrap_or(usize::MAX);
        let ty = record.ty.clone();
        let product = self.checker.algebra_over(&ty);
        match (&ty, product.filter(|&id| index < self.checker.lowering.factors(id).len())) {
            _ if is_unknown(&ty) => record,
            (_, Some(product)) => self.checker.lowering.component(product, index, record),
            (Type::Tuple(parts), _) if index < parts.len() => pick(
                &mut self.frame,
                record,
                Ctor::Tuple,
                parts.len(),
                index,
                "part",
                &parts[index],
            ),
            (&Type::Data(data), _) if self.calculus()[data].origin == DataOrigin::Struct => {
                let declared = self.calculus()[data].constructors[0].clone();
                let Some(index) = self.checker.field_index(&declared, name) else {
                    return error_expr(name.span);
                };
                let function = self.checker.lowering.field(data, index);
                self.checker.lowering.call(function, vec![record])
            }
            _ => {
                let message = format!("{} has no field `{}`", self.checker.quoted(&ty), name.text);
                self.fail(
                    Diagnostic::new(name.span, message).help("only structs and tuples have fields"),
                )
            }
        }
    }

    pub(super) fn plug(&mut self, context: &ast::Expr, filler: &ast::Expr) -> Expr {
        let context = self.expr(context, None);
        if let Type::Data(data) = context.ty
            && let DataOrigin::Context(id) = self.calculus()[data].origin
        {
            let (plug, hole) = (self.calculus()[id].plug, self.calculus()[id].hole.clone());
            let filler = self.check(filler, &hole);
            return self.checker.lowering.call(plug, vec![context, filler]);
        }
        if is_unknown(&context.ty) {
            return context;
        }
        let message = format!("{} is not a context", self.checker.quoted(&context.ty));
        self.fail(Diagnostic::new(context.span, message).help("a list's member is `list.get(i)`"))
    }
}
