//! Matches and their patterns.

use super::scope::Scope;
use crate::provers::coq::syntax::{self, Pattern as Coq, Term};
use obligato_core::ir::{Arm, Ctor, Expr, ExprKind, Pattern};

impl Scope<'_> {
    pub(super) fn matching(&mut self, subject: &Expr, arms: &[Arm]) -> Term {
        // Coq sees that a recursion ends only if it matches on the components themselves.
        let subjects: Vec<Term> = match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) => {
                parts.iter().map(|it| self.typed_expr(it)).collect()
            }
            _ => vec![self.typed_expr(subject)],
        };
        if let ([subject], [arm]) = (&subjects[..], arms) {
            return self.nested(|scope| scope.only_arm(subject.clone(), arm));
        }
        if self.by_tests == Some(true) {
            return self.nested(|scope| scope.guarded(subjects, arms));
        }
        let arms = arms.iter().map(|arm| self.nested(|scope| scope.arm(&subjects, arm))).collect();
        Term::matching(subjects, arms)
    }

    /// A `let`, or a projection of a pair.
    fn only_arm(&mut self, subject: Term, arm: &Arm) -> Term {
        if let (Pattern::Ctor(Ctor::Tuple, parts), ExprKind::Var(var)) =
            (&arm.pattern, &arm.body.kind)
            && let [first, second] = &parts[..]
            && [first, second].contains(&&Pattern::Bind(*var))
        {
            let projection = if *first == Pattern::Bind(*var) { "fst" } else { "snd" };
            return Term::apply(projection, [subject]);
        }
        self.bind_all(&arm.pattern.variables());
        Term::let_in(self.pattern(&arm.pattern), subject, self.expr(&arm.body))
    }

    fn arm(&mut self, subjects: &[Term], arm: &Arm) -> syntax::Arm {
        self.bind_all(&arm.pattern.variables());
        let mut row = |alternative: &Pattern| match alternative {
            _ if subjects.len() == 1 => vec![self.pattern(alternative)],
            Pattern::Ctor(_, parts) => parts.iter().map(|part| self.pattern(part)).collect(),
            _ => {
                for var in alternative.variables() {
                    self.set(var, Term::tuple(subjects.to_vec()));
                }
                vec![Coq::Any; subjects.len()]
            }
        };
        let rows = alternatives(&arm.pattern).into_iter().map(&mut row).collect();
        syntax::Arm { rows, body: self.expr(&arm.body), starts_line: true }
    }

    /// Its variables must be bound.
    fn pattern(&self, pattern: &Pattern) -> Coq {
        let all = |patterns: &[Pattern]| patterns.iter().map(|it| self.pattern(it)).collect();
        match pattern {
            Pattern::Any => Coq::Any,
            Pattern::Bind(var) => Coq::Variable(self.name(*var)),
            Pattern::Or(alternatives) => Coq::Or(all(alternatives)),
            Pattern::Ctor(ctor, fields) => self.constructor_pattern(*ctor, all(fields)),
        }
    }

    pub(super) fn constructor_pattern(&self, ctor: Ctor, mut fields: Vec<Coq>) -> Coq {
        match (ctor, &fields[..]) {
            (Ctor::Zero, _) => Coq::Number(0),
            (Ctor::Succ, [Coq::Number(below)]) => Coq::Number(below + 1),
            (Ctor::Tuple, _) => Coq::Tuple(fields),
            (Ctor::Nil, _) => Coq::List(fields),
            (Ctor::Cons, [_, Coq::List(rest)]) if rest.is_empty() => {
                Coq::List(vec![fields.remove(0)])
            }
            (Ctor::Cons, [_, _]) => {
                Coq::Cons(Box::new(fields.remove(0)), Box::new(fields.remove(0)))
            }
            _ => Coq::Constructor(self.names.constructor(ctor).to_owned(), fields),
        }
    }
}

fn alternatives(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Or(parts) => parts.iter().flat_map(alternatives).collect(),
        _ => vec![pattern],
    }
}
