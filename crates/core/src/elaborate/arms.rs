//! The arms of a `match`, with their guards.
//!
//! The core matches on constructors only. So a *literal* in a pattern (an `Int`, a `String` or a
//! range) becomes a variable, and a test of it in the guard.

use super::body::{Binding, Body, error_expr};
use super::is_unknown;
use crate::diagnostic::Diagnostic;
use crate::guards;
use crate::ir::{Expr, Pattern, Prim, Type, VarId};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};

/// Each guard of a match puts the arms after it one level deeper.
const MOST_GUARDS: usize = 1000;
/// Alternatives with literals get an arm each, which nesting would make exponential.
const MOST_COPIED: usize = 20_000;

/// What stands before the `=>` of an arm.
pub(super) struct Head {
    /// Patterns with their guards; several if alternatives have literals.
    pub choices: Vec<(Pattern, Option<Expr>)>,
    /// The variables that were written.
    visible: Vec<VarId>,
}

/// `pattern` with each of its alternatives apart that holds one of `literals`; `None` if too many.
fn spread(pattern: &Pattern, literals: &[(VarId, Expr)]) -> Option<Vec<Pattern>> {
    let mut all = Vec::new();
    match pattern {
        Pattern::Or(choices) if has_literal(pattern, literals) => {
            for choice in choices {
                all.extend(spread(choice, literals)?);
            }
        }
        Pattern::Ctor(ctor, fields) if has_literal(pattern, literals) => {
            let mut rows = vec![Vec::new()];
            for field in fields {
                let choices =
                    spread(field, literals).filter(|it| it.len() * rows.len() <= MOST_GUARDS)?;
                let longer = |row: &Vec<Pattern>| -> Vec<Vec<Pattern>> {
                    choices.iter().map(|it| [row, std::slice::from_ref(it)].concat()).collect()
                };
                rows = rows.iter().flat_map(longer).collect();
            }
            all.extend(rows.into_iter().map(|row| Pattern::Ctor(*ctor, row)));
        }
        _ => all.push(pattern.clone()),
    }
    (all.len() <= MOST_GUARDS).then_some(all)
}

fn has_literal(pattern: &Pattern, literals: &[(VarId, Expr)]) -> bool {
    match pattern {
        Pattern::Any => false,
        Pattern::Bind(var) => literals.iter().any(|(it, _)| it == var),
        Pattern::Ctor(_, parts) | Pattern::Or(parts) => {
            !literals.is_empty() && parts.iter().any(|it| has_literal(it, literals))
        }
    }
}

impl Body<'_, '_> {
    /// A `match`, an `if let` or a `let`.
    pub(super) fn matching(
        &mut self,
        subject: &ast::Expr,
        annotation: Option<&Type>,
        arms: &[(&ast::Expr, &ast::Expr)],
        expected: Option<&Type>,
    ) -> Expr {
        let mark = self.mark();
        let subject = self.expr(subject, annotation);
        let heads = self.heads(&subject, arms);
        let bodies: Vec<&ast::Expr> = arms.iter().map(|(_, body)| *body).collect();
        let bodies = self.check_branches(&bodies, expected, |this, at, expected| {
            this.within_arm(&heads[at], |this| this.expr(bodies[at], expected))
        });
        let mut arms = Vec::new();
        for (head, body) in heads.iter().zip(bodies) {
            let mut size = 0;
            if head.choices.len() > 1 {
                body.walk(&mut |_| size += 1);
            }
            let copies = self.copies(size, head.choices.len(), body.span);
            let pairs = head.choices.iter().cloned().zip(std::iter::repeat_n(body, copies));
            arms.extend(pairs.map(|((pattern, guard), body)| guards::Arm { pattern, guard, body }));
        }
        let has_guard = arms.iter().any(|it| it.guard.is_some());
        if has_guard && self.is_clean_since(&mark) && arms.iter().any(|it| it.guard.is_none()) {
            return guards::lower(self.checker.calculus(), &mut self.frame, subject, arms);
        }
        match arms[..] {
            [] => error_expr(subject.span),
            [guards::Arm { pattern: Pattern::Bind(var), .. }] => {
                subject.let_in(var, arms.remove(0).body)
            }
            _ => subject.matching(arms.into_iter().map(|it| (it.pattern, it.body)).collect()),
        }
    }

    /// `subject is written`, if that is a pattern with a literal and no variable.
    pub(super) fn fits_literals(&mut self, subject: &Expr, written: &ast::Expr) -> Option<Expr> {
        let (mark, span) = (self.mark(), written.span);
        let rest = ast::Expr { kind: ExprKind::Wildcard, span };
        let heads = self.heads(subject, &[(written, written), (&rest, &rest)]);
        let has_literal = heads[0].choices.iter().any(|(_, guard)| guard.is_some());
        if !has_literal || !heads[0].visible.is_empty() || !self.is_clean_since(&mark) {
            self.undo(&mark);
            return None;
        }
        let arms = heads.into_iter().zip([true, false]).flat_map(|(head, truth)| {
            let arm = move |(pattern, guard)| guards::Arm {
                pattern,
                guard,
                body: Expr::truth(truth, span),
            };
            head.choices.into_iter().map(arm)
        });
        Some(guards::lower(
            self.checker.calculus(),
            &mut self.frame,
            subject.clone(),
            arms.collect(),
        ))
    }

    /// How many of `wanted` copies to make of something with `size` nodes: all, or one after an error.
    pub(super) fn copies(&mut self, size: usize, wanted: usize, span: Span) -> usize {
        if size * wanted.saturating_sub(1) <= MOST_COPIED {
            return wanted;
        }
        let error = Diagnostic::new(span, "this is too big to repeat for each alternative");
        self.fail(error.help("move it into a function"));
        1
    }

    /// The heads of `arms`, which must cover `subject`.
    pub(super) fn heads(&mut self, subject: &Expr, arms: &[(&ast::Expr, &ast::Expr)]) -> Vec<Head> {
        let mark = self.mark();
        let heads: Vec<Head> = arms.iter().map(|(it, _)| self.head(it, &subject.ty)).collect();
        let mut rows = Vec::new();
        for (head, (written, _)) in heads.iter().zip(arms) {
            rows.extend(head.choices.iter().map(|(it, guard)| (it, guard.is_some(), written.span)));
        }
        if let Some((.., span)) = rows.iter().filter(|it| it.1).nth(MOST_GUARDS) {
            self.too_many_guards(*span);
        }
        if self.is_clean_since(&mark) && !is_unknown(&subject.ty) {
            self.checker.check_coverage(subject, &rows);
        }
        heads
    }

    fn too_many_guards(&mut self, span: Span) {
        let message =
            format!("a match has at most {MOST_GUARDS} guards and literals, which is the limit");
        self.fail(Diagnostic::new(span, message).help("split it, or look the value up in a map"));
    }

    fn head(&mut self, written: &ast::Expr, ty: &Type) -> Head {
        let (written, guard) = match &written.kind {
            ExprKind::Guarded(pattern, guard) => (&**pattern, Some(&**guard)),
            _ => (written, None),
        };
        let (pattern, tests) = self.pattern(written, ty);
        let mut visible = pattern.variables();
        visible.retain(|it| tests.iter().all(|(literal, _)| literal != it));
        let mut head = Head { choices: Vec::new(), visible };
        let wildcards = self.wildcards.take();
        let guard = guard.map(|it| self.within_arm(&head, |this| this.check(it, &Type::Bool)));
        self.wildcards = wildcards;
        let mut patterns = spread(&pattern, &tests).unwrap_or_else(|| {
            self.too_many_guards(written.span);
            vec![pattern]
        });
        let mut size = 0;
        guard.iter().for_each(|it| it.walk(&mut |_| size += 1));
        patterns.truncate(self.copies(size, patterns.len(), written.span));
        for pattern in patterns {
            let own = pattern.variables();
            let tests = tests.iter().filter(|(var, _)| own.contains(var)).map(|(_, it)| it);
            let guard = tests.chain(&guard).cloned().reduce(|a, b| a.test(Prim::And, b));
            head.choices.push((pattern, guard));
        }
        head
    }

    /// Runs `inner` with the variables of `head` in scope.
    pub(super) fn within_arm<T>(&mut self, head: &Head, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            for &var in &head.visible {
                this.scope
                    .push((this.frame.variables[var.index()].name.clone(), Binding::Var(var)));
            }
            inner(this)
        })
    }

    /// The test that `written` makes of `value`, if it is a literal or alternatives of literals.
    pub(super) fn literal_test(&mut self, written: &ast::Expr, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), written.span);
        match &written.kind {
            ExprKind::Alternatives(choices) => {
                let tests = choices.iter().map(|it| self.literal_test(it, value.clone()));
                tests.reduce(|a, b| a.test(Prim::Or, b)).unwrap_or_else(|| error_expr(span))
            }
            ExprKind::Range(from, to, is_inclusive) => {
                let mut tests = Vec::new();
                for (bound, is_upper) in [(from, false), (to, true)] {
                    let bound = match bound.kind {
                        ExprKind::Wildcard => continue,
                        _ if is_constant(bound) => self.check(bound, &ty),
                        _ => {
                            let error =
                                Diagnostic::new(bound.span, "a pattern's bound is a number");
                            self.fail(error.help("to compare with any value, use a guard"))
                        }
                    };
                    let lowering = &mut self.checker.lowering;
                    tests.extend((!is_unknown(&bound.ty)).then(|| match is_upper {
                        true => lowering.compare(value.clone(), bound, !is_inclusive),
                        false => lowering.compare(bound, value.clone(), false),
                    }));
                }
                Expr::all(tests, span)
            }
            _ => value.test(Prim::Equal, self.check(written, &ty)),
        }
    }

    /// Whether the pattern `written` is a literal of `ty`, or alternatives of such.
    pub(super) fn is_literal(&self, written: &ast::Expr, ty: &Type) -> bool {
        let is_int = self.calculus().is_int(ty);
        match &written.kind {
            ExprKind::Alternatives(choices) => choices.iter().all(|it| self.is_literal(it, ty)),
            ExprKind::Range(..) => is_int || *ty == Type::Nat,
            ExprKind::Text(_) => self.calculus().is_string(ty),
            _ => is_int && is_constant(written),
        }
    }
}

fn is_constant(written: &ast::Expr) -> bool {
    let magnitude = if let ExprKind::Minus(inner) = &written.kind { inner } else { written };
    matches!(magnitude.kind, ExprKind::Number(_))
}
