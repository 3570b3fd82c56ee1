//! Arithmetic on `Nat` and `Int`, strings, ranges and `size`.
//!
//! A numeral takes the type that is expected of it, or that of its neighbours, and is a `Nat` if
//! nothing tells. In a calculus with no `Int` it is a `Nat` at once.

use super::body::{Body, error_expr};
use super::{Checker, is_numeral, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Builtin, DataOrigin, Expr, Prim, Type, Value};
use crate::lower::{arithmetic, number, successor, to_int};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Operator};
use crate::syntax::limits;

impl Checker<'_> {
    pub(super) fn int_type(&mut self, span: Span) -> Type {
        self.built_in_type(DataOrigin::Int, "Int", span)
    }

    pub(super) fn string_type(&mut self, span: Span) -> Type {
        self.built_in_type(DataOrigin::String, "String", span)
    }

    /// A type of the calculus keeps its `name`, and the built-in one then gets another.
    fn built_in_type(&mut self, origin: DataOrigin, name: &str, span: Span) -> Type {
        let mut name = name.to_owned();
        while self.types.contains_key(&name) {
            name.insert_str(0, "BuiltIn");
        }
        self.lowering.built_in_type(origin, &name, span)
    }

    pub(super) fn has_int(&self) -> bool {
        self.calculus().built_in_type(DataOrigin::Int).is_some()
    }
}

impl Body<'_, '_> {
    pub(super) fn numeral(&mut self, value: u64, span: Span, expected: Option<&Type>) -> Expr {
        match expected {
            Some(ty) if self.calculus().is_int(ty) => to_int(ty, number(value, span)),
            None if !self.may_guess && self.checker.has_int() => self.unknown_number(span),
            _ => number(value, span),
        }
    }

    fn unknown_number(&mut self, span: Span) -> Expr {
        self.cannot_infer(span, None, "this number", "give it a type, as in `let x: Int = …;`")
    }

    pub(super) fn minus(&mut self, inner: &ast::Expr, span: Span, expected: Option<&Type>) -> Expr {
        if let Some(ty) = expected.filter(|ty| !self.calculus().is_int(ty) && !is_unknown(ty)) {
            let error = self.checker.mismatch(span, ty, "a negated number");
            return self.fail(error.help("only the built-in `Int` has negative values"));
        }
        let int = self.checker.int_type(span);
        if let (ExprKind::Number(value), Type::Data(data)) = (&inner.kind, &int)
            && let Some(value) = Value::int(*data, -i128::from(*value))
        {
            return value.to_expr(self.calculus(), &int, span);
        }
        let inner = self.check(inner, &int);
        self.built_in(Builtin::IntNeg, vec![inner], &int)
    }

    pub(super) fn string(&mut self, text: &ast::Name) -> Expr {
        let ty = self.checker.string_type(text.span);
        match ty {
            Type::Data(data) if text.text.chars().count() <= limits::HEIGHT => {
                Value::string(data, &text.text).to_expr(self.calculus(), &ty, text.span)
            }
            _ => {
                let most = limits::HEIGHT;
                let message = format!("a string has at most {most} characters, which is the limit");
                self.fail(Diagnostic::new(text.span, message))
            }
        }
    }

    /// `op(args)`, or just something of type `ty` if an argument has a mistake.
    fn built_in(&mut self, op: Builtin, args: Vec<Expr>, ty: &Type) -> Expr {
        match args.iter().find(|it| is_unknown(&it.ty)) {
            Some(faulty) => Expr { ty: ty.clone(), ..error_expr(faulty.span) },
            None => self.checker.lowering.builtin(op, args),
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        sides: [&ast::Expr; 2],
        expected: Option<&Type>,
    ) -> Expr {
        let span = sides[0].span;
        let has_it = |this: &Self, ty: &Type| {
            let calculus = this.calculus();
            *ty == Type::Nat
                || calculus.is_int(ty)
                || operator == Operator::Add && calculus.is_string(ty)
        };
        let expected = expected.filter(|ty| has_it(self, ty));
        let order = if is_numeral(sides[0]) { [1, 0] } else { [0, 1] };
        let mut leader = order.into_iter().filter(|_| expected.is_none()).find_map(|at| {
            Some((at, self.try_infer(sides[at].span, |this| this.expr(sides[at], None))?))
        });
        let has_text = sides.iter().any(|it| matches!(it.kind, ExprKind::Text(_)));
        let ty = match (expected, &leader) {
            (Some(ty), _) => ty.clone(),
            (_, Some((_, it))) if has_it(self, &it.ty) => it.ty.clone(),
            (_, Some((_, it))) => {
                let found = self.checker.quoted(&it.ty);
                return self.fail(self.checker.mismatch(it.span, &Type::Nat, &found));
            }
            _ if !self.may_guess && (has_text || self.has_int_or_string()) => {
                return self.unknown_number(span);
            }
            _ if has_text && operator == Operator::Add => self.checker.string_type(span),
            _ => Type::Nat,
        };
        let [left, right] = [0, 1].map(|at| match leader.take_if(|(first, _)| *first == at) {
            Some((_, done)) => done,
            None => self.check(sides[at], &ty),
        });
        let op = match (operator, ty == Type::Nat) {
            (Operator::Add, true) => return arithmetic(left, Prim::Add, right),
            (Operator::Sub, true) => return arithmetic(left, Prim::Sub, right),
            (Operator::Mul, true) => return arithmetic(left, Prim::Mul, right),
            (Operator::Div, true) => Builtin::Div,
            (_, true) => Builtin::Rem,
            _ if self.calculus().is_string(&ty) => Builtin::Concat,
            (Operator::Add, _) => Builtin::IntAdd,
            (Operator::Sub, _) => Builtin::IntSub,
            (Operator::Mul, _) => Builtin::IntMul,
            (Operator::Div, _) => Builtin::IntDiv,
            _ => Builtin::IntRem,
        };
        self.built_in(op, vec![left, right], &ty)
    }

    fn has_int_or_string(&self) -> bool {
        self.checker.has_int() || self.calculus().built_in_type(DataOrigin::String).is_some()
    }

    /// A method of a number or a string, or one that takes a list by positions.
    pub(super) fn built_in_method(
        &mut self,
        receiver: Expr,
        name: &str,
        args: &[ast::Expr],
    ) -> Expr {
        let (ty, span) = (receiver.ty.clone(), receiver.span);
        let (op, types) = match name {
            "to_int" => return to_int(&self.checker.int_type(span), receiver),
            "is_empty" => {
                let empty = self.string(&ast::Name { text: String::new(), span });
                return receiver.test(Prim::Equal, empty);
            }
            "min" => (Builtin::Min, vec![ty.clone()]),
            "max" => (Builtin::Max, vec![ty.clone()]),
            "abs" => (Builtin::IntAbs, Vec::new()),
            "to_nat" => (Builtin::IntToNat, Vec::new()),
            "len" => (Builtin::StringLen, Vec::new()),
            "take" => (Builtin::Take, vec![Type::Nat]),
            "drop" => (Builtin::Drop, vec![Type::Nat]),
            _ => (Builtin::Update, [Type::Nat].into_iter().chain(ty.element()).collect()),
        };
        let args = [receiver].into_iter().chain(self.arguments(args, &types, span)).collect();
        self.built_in(op, args, &ty)
    }

    /// One end of a range, unless it is left out.
    fn bound(&mut self, written: &ast::Expr, is_inclusive: bool) -> Option<Expr> {
        let is_given = !matches!(written.kind, ExprKind::Wildcard);
        let bound = is_given.then(|| self.check(written, &Type::Nat))?;
        Some(if is_inclusive { successor(bound) } else { bound })
    }

    /// `from..to`, a list of numbers.
    pub(super) fn range(&mut self, from: &ast::Expr, to: &ast::Expr, is_inclusive: bool) -> Expr {
        let (Some(low), Some(high)) = (self.bound(from, false), self.bound(to, is_inclusive))
        else {
            let error = Diagnostic::new(from.span.to(to.span), "this range needs both its ends");
            return self
                .fail(error.help("only a slice, `xs[a..]`, or a pattern can leave one out"));
        };
        self.built_in(Builtin::Range, vec![low, high], &Type::Nat.list())
    }

    /// `list[from..to]`.
    pub(super) fn slice(
        &mut self,
        list: &ast::Expr,
        [from, to]: [&ast::Expr; 2],
        is_inclusive: bool,
        expected: Option<&Type>,
    ) -> Expr {
        let mut list = self.expr(list, expected.filter(|it| matches!(it, Type::List(_))));
        let ty = list.ty.clone();
        if !matches!(ty, Type::List(_)) && !is_unknown(&ty) {
            return self.fail(Diagnostic::new(list.span, "only a list can be sliced"));
        }
        let (from, to) = (self.bound(from, false), self.bound(to, is_inclusive));
        for (op, count) in [(Builtin::Take, to), (Builtin::Drop, from)] {
            if let Some(count) = count {
                list = self.built_in(op, vec![list, count], &ty);
            }
        }
        list
    }

    /// `size(value)`.
    pub(super) fn size(&mut self, written: &ast::Expr) -> Expr {
        let value = self.expr(written, None);
        if is_unknown(&value.ty) {
            return number(0, value.span);
        }
        // It counts nothing for an abstract value, so a claim about it would fail for an instance.
        let within = self.calculus().types_within(&value.ty);
        if let Some(ty) = within.iter().find(|it| matches!(it, Type::Abstract(_)))
            && !self.is_measure
        {
            let message = format!("the size of a {} is not known", self.checker.quoted(ty));
            let help = "only a measure can take it; elsewhere, write a function that counts";
            return self.fail(Diagnostic::new(value.span, message).help(help));
        }
        self.checker.lowering.size(value)
    }
}
