//! Expressions and patterns.

use super::Typesetter;
use super::forms::number;
use super::phrase::{Phrase, Role, Target, say};
use super::term::{Level, Term};
use crate::guards::{Borrowed, arms_of, unguarded};
use crate::ir::Associativity::{Left, Right};
use crate::ir::{Arm, Ctor, Expr, ExprKind, Pattern, Prim, Type, VarId};

/// The value of `expr`, if it is `true` or `false`.
pub fn truth(expr: &Expr) -> Option<bool> {
    match expr.kind {
        ExprKind::Make(Ctor::True, _) => Some(true),
        ExprKind::Make(Ctor::False, _) => Some(false),
        _ => None,
    }
}

impl Typesetter<'_> {
    pub(super) fn expr_terms(&self, exprs: &[Expr]) -> Vec<Term> {
        exprs.iter().map(|it| self.expr_term(it)).collect()
    }

    pub(super) fn expr_term(&self, expr: &Expr) -> Term {
        if self.measured_call(expr).is_some() {
            let mut inner = self.clone();
            let call = inner.skip_measure(expr).unwrap_or(expr);
            return inner.expr_term(call);
        }
        match &expr.kind {
            ExprKind::Var(var) => self.variable(*var),
            ExprKind::Nat(value) => number(*value),
            ExprKind::Atom(name) => self.atom(name, &expr.ty),
            ExprKind::Make(Ctor::Nil | Ctor::Cons, _) => self.list_expr(expr),
            ExprKind::Make(ctor, fields) => self
                .literal_term(expr)
                .unwrap_or_else(|| self.constructor_term(*ctor, self.expr_terms(fields))),
            ExprKind::Call(function, arguments) => self.call(expr, *function, arguments),
            ExprKind::Prim(prim, arguments) => self.primitive(expr, *prim, arguments),
            ExprKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.choice(self.expr(condition), self.expr_term(then), self.expr_term(otherwise))
            }
            // Lowering names the subject of an `is` with alternatives.
            ExprKind::Let(var, value, body) if self.is_named_subject(*var, body) => {
                let mut inner = self.clone();
                inner.aliases.insert(*var, self.expr_term(value));
                inner.expr_term(body)
            }
            ExprKind::Let(var, value, body) => self.binding(self.variable(*var), value, body),
            ExprKind::Match(subject, arms) => match arms_of(expr) {
                Some((subject, arms)) if arms.iter().any(|arm| arm.guard.is_some()) => {
                    self.by_cases(subject, &arms)
                }
                _ => self.matching(subject, arms),
            },
        }
    }

    fn is_named_subject(&self, var: VarId, body: &Expr) -> bool {
        self.variables.get(var.index()).is_some_and(|it| it.name == "subject")
            && matches!(&body.kind, ExprKind::Match(it, _) if it.kind == ExprKind::Var(var))
    }

    fn atom(&self, name: &str, ty: &Type) -> Term {
        Term::closed(match (self.is_dsl(), ty) {
            (true, &Type::Atom(atom)) => self
                .sort(Target::Atom(atom), &self.calculus[atom].name)
                .say("(")
                .then(Phrase::token(Role::Literal, format!("{name:?}")))
                .say(")"),
            _ => Phrase::token(Role::Literal, name),
        })
    }

    fn primitive(&self, whole: &Expr, prim: Prim, arguments: &[Expr]) -> Term {
        let infix = |operator, level, side, left: &Expr, right: &Expr| {
            self.expr_term(left).infix(operator, level, side, self.expr_term(right))
        };
        let relation = |operator, left: &Expr, right: &Expr| {
            self.expr_term(left).relation(operator, self.expr_term(right))
        };
        match (prim, arguments) {
            (Prim::Equal, [a, b]) => self.equation(a, b, true),
            (Prim::Not, [a]) => self.denial(a),
            (Prim::And, [a, b]) => {
                self.both_ways(a, b).unwrap_or_else(|| self.conjunction(self.expr_terms(arguments)))
            }
            (Prim::Or, [a, b]) => match &a.kind {
                // `a ==> b` is `!a || b` with the negation placed over the whole.
                ExprKind::Prim(Prim::Not, premise) if a.span.end >= b.span.end => {
                    self.implication(self.expr_term(&premise[0]), self.expr_term(b))
                }
                _ => self.disjunction(self.expr_terms(arguments)),
            },
            (Prim::Add, [a, b]) => infix(" + ", Level::Sum, Left, a, b),
            (Prim::Sub, [a, b]) => infix(self.pick(" - ", " − "), Level::Sum, Left, a, b),
            (Prim::Mul, [a, b]) => infix(self.pick(" * ", " × "), Level::Product, Left, a, b),
            (Prim::Less, [a, b]) => relation(" < ", a, b),
            (Prim::LessEqual, [a, b]) => relation(self.pick(" <= ", " ≤ "), a, b),
            (Prim::Rename, _) => self.renaming(arguments),
            _ => self.collection_primitive(whole, prim, arguments),
        }
    }

    /// `left == right`, or its negation.
    pub(super) fn equation(&self, left: &Expr, right: &Expr, holds: bool) -> Term {
        let operator = if holds { self.pick(" == ", " = ") } else { self.pick(" != ", " ≠ ") };
        let (left, right) = if let ExprKind::Make(Ctor::Some, value) = &right.kind
            && let Some(entry) = self.entry(left)
        {
            (entry, &value[0])
        } else {
            (self.expr_term(left), right)
        };
        left.relation(operator, self.expr_term(right))
    }

    /// That `expr` is false.
    pub(super) fn denial(&self, expr: &Expr) -> Term {
        match (&expr.kind, self.membership(expr)) {
            (ExprKind::Prim(Prim::Equal, sides), _) => self.equation(&sides[0], &sides[1], false),
            (_, Some((member, collection))) => member.relation(" ∉ ", collection),
            _ => self.negation(self.expr_term(expr)),
        }
    }

    pub(super) fn negation(&self, operand: Term) -> Term {
        Term::new(Level::Prefix, say(self.pick("!", "¬")).then(operand.at(Level::Prefix)))
    }

    pub(super) fn conjunction(&self, parts: Vec<Term>) -> Term {
        Term::chain(parts, self.pick(" && ", " ∧ "), Level::Conjunction)
    }

    pub(super) fn disjunction(&self, parts: Vec<Term>) -> Term {
        Term::chain(parts, self.pick(" || ", " ∨ "), Level::Disjunction)
    }

    pub(super) fn implication(&self, premise: Term, conclusion: Term) -> Term {
        premise.infix(self.pick(" ==> ", " ⇒ "), Level::Implication, Right, conclusion)
    }

    pub(super) fn choice(&self, condition: Phrase, then: Term, otherwise: Term) -> Term {
        let head = say("if ").then(condition);
        let phrase = match self.is_dsl() {
            true => {
                head.say(" { ").then(then.phrase).say(" } else { ").then(otherwise.phrase).say(" }")
            }
            false => {
                let then = then.at(Level::Implication);
                head.say(" then ").then(then).say(" else ").then(otherwise.phrase)
            }
        };
        Term::new(Level::Binder, phrase)
    }

    fn binding(&self, pattern: Term, value: &Expr, body: &Expr) -> Term {
        let head = say("let ").then(pattern.phrase).say(" = ").then(self.expr(value)).grouped();
        match self.is_dsl() {
            true => Term::closed(say("{ ").then(head).say("; ").then(self.expr(body)).say(" }")),
            false => Term::new(Level::Binder, head.say(" in ").then(self.expr(body))),
        }
    }

    fn matching(&self, subject: &Expr, arms: &[Arm]) -> Term {
        let pattern = |arm: &Arm| self.pattern_term(&arm.pattern, &subject.ty);
        match arms {
            [only] => match self.component(subject, only) {
                Some(component) => return component,
                None => return self.binding(pattern(only), subject, &only.body),
            },
            [Arm { pattern: Pattern::Ctor(Ctor::Some, found), body }, absent] if matches!(body.kind, ExprKind::Var(var) if found[..] == [Pattern::Bind(var)]) =>
            {
                return self
                    .expr_term(subject)
                    .method("unwrap_or", vec![self.expr_term(&absent.body)]);
            }
            [fitting @ .., Arm { pattern: Pattern::Any, body }] if truth(body) == Some(false) => {
                let shapes = fitting.iter().map(|arm| self.as_shape(arm, &subject.ty));
                if let Some(shapes) = shapes.collect::<Option<Vec<Term>>>() {
                    let shapes = say("").list(shapes.into_iter().map(|it| it.phrase), " | ");
                    return self
                        .expr_term(subject)
                        .relation(" is ", Term::new(Level::Operand, shapes));
                }
            }
            _ => {}
        }
        self.by_cases(subject, &Vec::from_iter(arms.iter().map(unguarded)))
    }

    fn by_cases(&self, subject: &Expr, arms: &[Borrowed<'_>]) -> Term {
        let mut inner = self.clone();
        let arms = arms.iter().map(|arm| {
            let guard = inner.guard_term(arm).map(|it| say(" if ").then(it.at(Level::Disjunction)));
            let head = inner.pattern(arm.pattern, &subject.ty).then(guard.unwrap_or_default());
            let body = self.expr_term(arm.body).at(self.pick(Level::Binder, Level::Disjunction));
            head.say(self.pick(" => ", " ⇒ ")).then(body).grouped()
        });
        let subject = self.expr(subject);
        let phrase = match self.is_dsl() {
            true => say("match ").then(subject).say(" { ").list(arms, ", ").say(" }"),
            false => say("case ").then(subject).say(" of ").list(arms, " | "),
        };
        Term::new(Level::Binder, phrase)
    }

    /// `pair.0`.
    fn component(&self, subject: &Expr, arm: &Arm) -> Option<Term> {
        let (Pattern::Ctor(Ctor::Tuple, parts), ExprKind::Var(var)) =
            (&arm.pattern, &arm.body.kind)
        else {
            return None;
        };
        let index = parts.iter().position(|part| *part == Pattern::Bind(*var))?;
        Some(self.projection(subject, Phrase::token(Role::Literal, index.to_string())))
    }

    pub(super) fn projection(&self, subject: &Expr, label: Phrase) -> Term {
        Term::closed(self.expr_term(subject).at(Level::Closed).say(".").then(label))
    }

    /// The shape that an arm stands for, if all it asks is that its variables are in subsets.
    fn as_shape(&self, arm: &Arm, ty: &Type) -> Option<Term> {
        let (mut inner, mut pending) = (self.clone(), vec![&arm.body]);
        let mut unconfined = arm.pattern.variables();
        while let Some(test) = pending.pop() {
            match &test.kind {
                ExprKind::Make(Ctor::True, _) => {}
                ExprKind::Prim(Prim::And, both) => pending.extend(both),
                _ => {
                    let (Expr { kind: ExprKind::Var(var), .. }, sort) = self.confinement(test)?
                    else {
                        return None;
                    };
                    unconfined.remove(unconfined.iter().position(|it| it == var)?);
                    inner.aliases.insert(*var, Term::closed(sort));
                }
            }
        }
        unconfined.is_empty().then(|| inner.pattern_term(&arm.pattern, ty))
    }

    pub(super) fn pattern_term(&self, pattern: &Pattern, ty: &Type) -> Term {
        match pattern {
            Pattern::Any => Term::wildcard(),
            Pattern::Bind(var) => self.variable(*var),
            Pattern::Or(alternatives) => {
                let parts = alternatives.iter().map(|it| self.pattern_term(it, ty)).collect();
                Term::chain(parts, " | ", Level::Disjunction)
            }
            Pattern::Ctor(Ctor::Nil | Ctor::Cons, _) => self.list_pattern(pattern, ty),
            Pattern::Ctor(Ctor::Succ, _) => self.successor(pattern),
            // A bare `_` would say that anything matches.
            Pattern::Ctor(ctor, fields)
                if fields[..] == [Pattern::Any] && self.is_invisible(*ctor) =>
            {
                Term::closed(self.production(*ctor, ty))
            }
            Pattern::Ctor(ctor, fields) => {
                let fields = self.calculus.written_patterns(*ctor, fields);
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                let fields = typed.map(|(field, ty)| self.pattern_term(field, &ty)).collect();
                self.constructor_term(*ctor, fields)
            }
        }
    }

    /// `3`, or `n + 3`.
    fn successor(&self, mut pattern: &Pattern) -> Term {
        let mut count = 0;
        while let Pattern::Ctor(Ctor::Succ, inner) = pattern {
            (pattern, count) = (&inner[0], count + 1);
        }
        match pattern {
            Pattern::Ctor(Ctor::Zero, _) => number(count),
            _ => {
                self.pattern_term(pattern, &Type::Nat).infix(" + ", Level::Sum, Left, number(count))
            }
        }
    }
}
