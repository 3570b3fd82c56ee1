//! Expressions: variables, operators and control.

use super::body::{Binding, Body, error_expr};
use super::{Callable, is_capital, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Prim, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Operator};

impl Body<'_, '_> {
    pub(super) fn check(&mut self, written: &ast::Expr, ty: &Type) -> Expr {
        self.expr(written, Some(ty))
    }

    /// The result has the type `expected`, if there is one, or the unknown type.
    pub(super) fn expr(&mut self, written: &ast::Expr, expected: Option<&Type>) -> Expr {
        use ExprKind::*;
        // A `_` is "some value" for the nearest formula, which would mislead beneath these.
        let hides = matches!(written.kind, Not(_) | Binary(..) | If(..) | IfLet(_) | Match(..));
        let wildcards = self.wildcards.take_if(|_| hides);
        let expr = Expr { span: written.span, ..self.unchecked(written, expected) };
        self.wildcards = wildcards.or(self.wildcards.take());
        match expected {
            Some(ty) if is_unknown(ty) => error_expr(written.span),
            Some(ty) if expr.ty != *ty && !is_unknown(&expr.ty) => {
                let error = self.checker.mismatch(written.span, ty, &self.checker.quoted(&expr.ty));
                let is_int = |ty: &Type| self.calculus().is_int(ty);
                self.fail(match (ty, &expr.ty) {
                    (Type::Nat, found) if is_int(found) => {
                        error.help("convert it with `.to_nat()`")
                    }
                    (_, Type::Nat) if is_int(ty) => error.help("convert it with `.to_int()`"),
                    _ => error,
                })
            }
            _ => expr,
        }
    }

    fn unchecked(&mut self, written: &ast::Expr, expected: Option<&Type>) -> Expr {
        let span = written.span;
        let refuse = |this: &mut Self, message: &str| this.fail(Diagnostic::new(span, message));
        match &written.kind {
            ExprKind::Minus(inner) => self.minus(inner, span, expected),
            ExprKind::Try(inner) => self.unwrap_or_return(inner, span, expected),
            ExprKind::Range(from, to, is_inclusive) => self.range(from, to, *is_inclusive),
            ExprKind::Guarded(..) => refuse(self, "a guard can stand only in a `match`"),
            ExprKind::Bool(truth) => Expr::truth(*truth, span),
            ExprKind::Number(value) => self.numeral(*value, span, expected),
            ExprKind::Wildcard => self.wildcard(span, expected),
            ExprKind::Text(text) if expected.is_some_and(|ty| self.calculus().is_string(ty)) => {
                self.string(text)
            }
            ExprKind::Text(text) => self.text(text, expected),
            ExprKind::Path(ast::Path { owner: None, name }) if !is_capital(&name.text) => {
                self.variable(name, expected)
            }
            ExprKind::Path(path) => self.construct(path, &[], span, expected),
            ExprKind::Call(path, args) => self.call(path, args, span, expected),
            ExprKind::Record(path, fields, base) => {
                self.record(path, fields, base.as_deref(), span, expected)
            }
            ExprKind::Tuple(parts) => self.tuple(parts, span, expected),
            ExprKind::List(members) => self.list(members, span, expected),
            ExprKind::Field(record, name) => self.field(record, name),
            ExprKind::Method(receiver, name, args) => self.method(receiver, name, args, expected),
            ExprKind::Plug(subject, inside) => match &inside.kind {
                ExprKind::Range(from, to, is_inclusive) => {
                    self.slice(subject, [from, to], *is_inclusive, expected)
                }
                _ => self.plug(subject, inside),
            },
            ExprKind::Not(inner) => self.check(inner, &Type::Bool).negated(),
            ExprKind::Binary(operator, left, right) => {
                self.binary(*operator, left, right, expected)
            }
            ExprKind::Is(subject, shape) => self.is(subject, shape),
            ExprKind::If(condition, then, Some(otherwise)) => {
                let condition = self.check(condition, &Type::Bool);
                let mut branches = self.check_same_type(&[then, otherwise], expected);
                condition.choose(branches.remove(0), branches.remove(0))
            }
            ExprKind::IfLet(parts) => {
                let [pattern, value, then, otherwise] = &**parts;
                let rest = ast::Expr { kind: ExprKind::Wildcard, span: otherwise.span };
                self.matching(value, None, &[(pattern, then), (&rest, otherwise)], expected)
            }
            ExprKind::Match(subject, arms) => {
                let arms: Vec<(&ast::Expr, &ast::Expr)> =
                    arms.iter().map(|(a, b)| (a, b)).collect();
                self.matching(subject, None, &arms, expected)
            }
            ExprKind::Let { pattern, ty, value, body } => {
                let ty = ty.as_ref().map(|ty| self.checker.ty(ty));
                self.matching(value, ty.as_ref(), &[(pattern, body)], expected)
            }
            ExprKind::If(..) => refuse(self, "this `if` gives a value, so it needs an `else`"),
            ExprKind::Judge { .. } | ExprKind::For(..) => self.not_a_value(span),
            ExprKind::Spread(_) => refuse(self, "`..` can stand only in a list"),
            ExprKind::Alternatives(_) => refuse(self, "`|` separates patterns; \"or\" is `||`"),
            ExprKind::Closure(..) => refuse(
                self,
                "a closure can only be given to a method, a quantifier or a parameter of function type",
            ),
        }
    }

    pub(super) fn not_a_value(&mut self, span: Span) -> Expr {
        let error = Diagnostic::new(span, "this is a formula, and a value is needed here");
        self.fail(
            error.help("judgments, quantifiers and `for` stand only in premises and statements"),
        )
    }

    pub(super) fn wildcard(&mut self, span: Span, expected: Option<&Type>) -> Expr {
        let Some(wildcards) = &mut self.wildcards else {
            return self.fail(Diagnostic::new(span, "`_` cannot stand here: give a value"));
        };
        let Some(ty) = expected else {
            return self.cannot_infer(span, None, "this `_`", "give it a name and a type");
        };
        let var = self.frame.declare("_", ty);
        wildcards.push(var);
        self.use_of(var, span)
    }

    fn variable(&mut self, name: &ast::Name, expected: Option<&Type>) -> Expr {
        let (text, span) = (name.text.as_str(), name.span);
        let bound = self.scope.iter().rev().find(|(it, _)| it == text).map(|(_, it)| it.clone());
        let key = match bound {
            Some(Binding::Var(var)) => return self.use_of(var, span),
            Some(Binding::Pending(key)) => key,
            None if self.checker.function_argument(name).is_some() => {
                let error = Diagnostic::new(span, format!("the function `{text}` is no value"));
                return self.fail(error.help(format!("call it, as in `{text}(…)`, or pass it on")));
            }
            None if self.implicit.is_some() => text.to_owned(),
            None => {
                let error = Diagnostic::new(span, format!("there is no variable `{text}`"));
                let error = match self.checker.callable(name) {
                    Some(Callable::Function(_) | Callable::GenericFunction(_)) => {
                        error.help(format!("to call the function: `{text}(…)`"))
                    }
                    _ => {
                        let constructors = self.checker.constructors.keys();
                        let known = self.scope.iter().map(|(it, _)| it).chain(constructors);
                        let error = error.help("declare it as a parameter");
                        error.suggest(text, known.map(String::as_str))
                    }
                };
                return self.fail(error);
            }
        };
        if let Some(ty) = expected.filter(|ty| !is_unknown(ty)) {
            self.inferred_types.entry(key.clone()).or_insert_with(|| ty.clone());
        }
        let Some(ty) = self.inferred_types.get(&key) else {
            let help = format!("declare it after the rule's name, as in `rule Name({text}: Type)`");
            return self.cannot_infer(span, expected, &format!("`{text}`"), &help);
        };
        let mut implicit = self.implicit.iter_mut().flatten();
        let var = match implicit.find(|(var, _)| self.frame.variables[var.index()].name == key) {
            Some((var, first)) => {
                *first = span.min(*first);
                *var
            }
            None => {
                let var = self.frame.declare(&key, ty);
                self.implicit.iter_mut().for_each(|it| it.push((var, span)));
                var
            }
        };
        self.use_of(var, span)
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &ast::Expr,
        right: &ast::Expr,
        expected: Option<&Type>,
    ) -> Expr {
        let mut both = |ty: Option<&Type>| {
            let mut sides = self.check_same_type(&[left, right], ty);
            (sides.remove(0), sides.remove(0))
        };
        let prim = match operator {
            Operator::Implies => {
                let (premise, conclusion) = both(Some(&Type::Bool));
                // The span of the whole on the negation tells a printer that this was `==>`.
                let unless = Expr { span: left.span.to(right.span), ..premise.negated() };
                return unless.test(Prim::Or, conclusion);
            }
            Operator::Equal | Operator::NotEqual => {
                let (left, right) = both(None);
                let equal = left.test(Prim::Equal, right);
                return if operator == Operator::Equal { equal } else { equal.negated() };
            }
            Operator::Less => return self.compare(left, right, true),
            Operator::LessEqual => return self.compare(left, right, false),
            Operator::Greater => return self.compare(right, left, true),
            Operator::GreaterEqual => return self.compare(right, left, false),
            Operator::Or => Prim::Or,
            Operator::And => Prim::And,
            Operator::Add | Operator::Sub | Operator::Mul | Operator::Div | Operator::Rem => {
                return self.arithmetic(operator, [left, right], expected);
            }
        };
        let (first, second) = both(Some(&Type::Bool));
        first.test(prim, second)
    }

    fn compare(&mut self, low: &ast::Expr, high: &ast::Expr, strict: bool) -> Expr {
        let mut sides = self.operands(&[low, high], None);
        let (low, high) = (sides.remove(0), sides.remove(0));
        // An algebra over `Nat` or `Int` has its own order, which goes by its function's name.
        if low.ty == Type::Nat || self.calculus().is_int(&low.ty) {
            return match is_unknown(&high.ty) {
                true => Expr::truth(false, low.span),
                false => self.checker.lowering.compare(low, high, strict),
            };
        }
        let Some(algebra) = self.algebra_of(&low, "an order") else {
            return Expr::truth(false, low.span);
        };
        let order = self.calculus()[algebra].order;
        let back = strict.then(|| vec![self.copy(&high), self.copy(&low)]);
        let below = self.checker.lowering.call(order, vec![low, high]);
        match back {
            Some(back) => below.test(Prim::And, self.checker.lowering.call(order, back).negated()),
            None => below,
        }
    }

    fn is(&mut self, subject: &ast::Expr, shape: &ast::Expr) -> Expr {
        let subject = match self.try_infer(subject.span, |this| this.expr(subject, None)) {
            Some(subject) => subject,
            None => {
                let ty = self.checker.type_of_pattern(shape);
                self.expr(subject, ty.as_ref())
            }
        };
        let mark = self.mark();
        let mut shapes = self.checker.shapes(shape, &subject.ty, false);
        if !self.is_clean_since(&mark) {
            self.undo(&mark);
            if let Some(test) = self.fits_literals(&subject, shape) {
                return test;
            }
            shapes = self.checker.shapes(shape, &subject.ty, false);
        }
        self.checker.lowering.has_shape(self.owner, &mut self.frame, subject, &shapes)
    }
}
