//! Matches and their patterns.

use super::scope::Scope;
use crate::provers::coq::syntax::{self, Pattern as Coq, Term};
use obligato_core::ir::{Arm, Ctor, Expr, ExprKind, Pattern};

impl Scope<'_> {
    pub(super) fn matching(&mut self, subject: &Expr, arms: &[Arm]) -> Term {
        let mut subjects = self.subjects(subject);
        // Where Coq expects a `Z`, it would read the numerals of the subject as such too.
        if arms.first().is_some_and(|it| self.calculus.is_int(&it.body.ty)) {
            subjects = subjects.iter().map(Term::on_naturals).collect();
        }
        if let ([subject], [arm]) = (&subjects[..], arms) {
            return self.nested(|scope| scope.only_arm(subject.clone(), arm));
        }
        if self.by_tests == Some(true) {
            return self.nested(|scope| scope.guarded(subjects, arms));
        }
        let arms =
            arms.iter().map(|it| self.arm(&subjects, &it.pattern, |scope| scope.expr(&it.body)));
        let arms = arms.collect();
        Term::matching(subjects, arms)
    }

    /// Coq sees that a recursion ends only if it matches on the components of a tuple themselves.
    pub(super) fn subjects(&mut self, subject: &Expr) -> Vec<Term> {
        match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) => {
                parts.iter().map(|it| self.typed_expr(it)).collect()
            }
            _ => vec![self.typed_expr(subject)],
        }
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

    pub(super) fn arm(
        &mut self,
        subjects: &[Term],
        pattern: &Pattern,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> syntax::Arm {
        self.nested(|scope| {
            let rows = scope.rows(subjects, pattern);
            syntax::Arm { rows, body: body(scope), starts_line: true }
        })
    }

    /// Binds the variables of `pattern`, and gives each alternative's pattern for each subject.
    fn rows(&mut self, subjects: &[Term], pattern: &Pattern) -> Vec<Vec<Coq>> {
        self.bind_all(&pattern.variables());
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
        alternatives(pattern).into_iter().map(&mut row).collect()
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
