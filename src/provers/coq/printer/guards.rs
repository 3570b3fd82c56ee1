//! A match whose decision tree would be too large, as `if test then body else …`.
//!
//! Each `match` here looks at one constructor, so Coq copies nothing but `false` and a default
//! value. That value stands where the test has shown that no other constructor comes.

use super::inhabitant::inhabitant;
use super::scope::Scope;
use crate::provers::common::matching::siblings;
use crate::provers::coq::syntax::{self, Operator, Term};
use obligato_core::ir::{Arm, Ctor, Pattern, Type};

/// How often the body of an arm may be copied, for alternatives that bind variables.
const MOST_COPIES: usize = 64;

/// A value, and a pattern for it.
type Pair<'p> = (Term, &'p Pattern);

/// Gives the term that stands under the variables of a pattern.
type Body<'b, 'a> = &'b dyn Fn(&mut Scope<'a>) -> Term;

impl<'a> Scope<'a> {
    /// `subjects` are the components of a tuple, or else one value.
    pub(super) fn guarded(&mut self, subjects: Vec<Term>, arms: &[Arm]) -> Term {
        let names: Vec<String> = subjects.iter().map(|_| self.fresh("subject")).collect();
        let subjects_named: Vec<Term> = names.iter().map(Term::name).collect();
        let mut chain = None;
        for arm in arms.iter().rev() {
            let (default, mut rows) =
                (inhabitant(self.calculus, self.names, &arm.body.ty), Vec::new());
            rows_of(&subjects_named, &arm.pattern, &mut rows);
            for row in rows.iter().rev() {
                let test = self.test_all(row);
                let body = self.nested(|it| it.extract(row, &default, &|it| it.expr(&arm.body)));
                chain = Some(match (test, chain) {
                    (Some(test), Some(rest)) => Term::conditional(test, body, rest),
                    _ => body,
                });
            }
        }
        let bind = |body, (name, value)| Term::let_in(syntax::Pattern::Variable(name), value, body);
        names.into_iter().zip(subjects).rfold(chain.unwrap_or_else(Term::hole), bind)
    }

    /// `None` if the patterns fit anything.
    fn test_all(&mut self, pairs: &[Pair]) -> Option<Term> {
        let tests = pairs.iter().filter_map(|(value, pattern)| self.test(value, pattern));
        tests.reduce(|front, last| front.infix(Operator::Andb, last))
    }

    fn test(&mut self, value: &Term, pattern: &Pattern) -> Option<Term> {
        match pattern {
            Pattern::Any | Pattern::Bind(_) => None,
            Pattern::Or(alternatives) => {
                let tests: Option<Vec<Term>> =
                    alternatives.iter().map(|it| self.test(value, it)).collect();
                tests?.into_iter().reduce(|front, last| front.infix(Operator::Orb, last))
            }
            Pattern::Ctor(ctor, fields) => Some(self.take_apart(
                value,
                *ctor,
                fields,
                &Term::name("false"),
                &|scope, pairs| scope.test_all(&pairs).unwrap_or_else(|| Term::name("true")),
            )),
        }
    }

    /// `body` under the variables of the patterns, which are known to fit.
    fn extract(&mut self, pairs: &[Pair], default: &Term, body: Body<'_, 'a>) -> Term {
        let Some(((value, pattern), others)) = pairs.split_first() else { return body(self) };
        let rest = |scope: &mut Self| scope.extract(others, default, body);
        let variables = pattern.variables();
        match pattern {
            Pattern::Bind(var) => {
                self.set(*var, value.clone());
                rest(self)
            }
            Pattern::Ctor(ctor, fields) if !variables.is_empty() => {
                self.take_apart(value, *ctor, fields, default, &|scope, pairs| {
                    scope.extract(&pairs, default, &rest)
                })
            }
            // With a copy of the body for each alternative, Coq is sure to see that a variable is a
            // part of the parameter.
            Pattern::Or(alternatives)
                if !variables.is_empty()
                    && self.is_recursive()
                    && self.copies * alternatives.len() <= MOST_COPIES =>
            {
                self.copies *= alternatives.len();
                let chain = self.choose(value, alternatives, default, &rest);
                self.copies /= alternatives.len();
                chain
            }
            Pattern::Or(alternatives) if !variables.is_empty() => {
                let mut bindings = Vec::new();
                for var in &variables {
                    let ty = &self.variables[var.index()].ty;
                    // Coq takes the result for a part of the parameter only if the default is one.
                    let default = match is_of_type(pattern, ty) {
                        true => value.clone(),
                        false => inhabitant(self.calculus, self.names, ty),
                    };
                    bindings.push(self.choose(value, alternatives, &default, &|it| it.value(*var)));
                }
                let names: Vec<String> = variables.iter().map(|var| self.bind(*var)).collect();
                let bind = |body, (name, value)| {
                    Term::let_in(syntax::Pattern::Variable(name), value, body)
                };
                names.into_iter().zip(bindings).rfold(rest(self), bind)
            }
            _ => rest(self),
        }
    }

    /// `body` under the variables of the first alternative that fits.
    fn choose(
        &mut self,
        value: &Term,
        alternatives: &[Pattern],
        default: &Term,
        body: Body<'_, 'a>,
    ) -> Term {
        let mut chain = None;
        for alternative in alternatives.iter().rev() {
            let own = self.extract(&[(value.clone(), alternative)], default, body);
            chain = Some(match (self.test(value, alternative), chain) {
                (Some(test), Some(rest)) => Term::conditional(test, own, rest),
                _ => own,
            });
        }
        chain.unwrap_or_else(Term::hole)
    }

    /// `match value with ctor fields => inside | _ => otherwise end`.
    fn take_apart<'p>(
        &mut self,
        value: &Term,
        ctor: Ctor,
        fields: &'p [Pattern],
        otherwise: &Term,
        inside: &dyn Fn(&mut Self, Vec<Pair<'p>>) -> Term,
    ) -> Term {
        self.nested(|scope| {
            let names: Vec<String> = fields.iter().map(|_| scope.fresh("field")).collect();
            let body = inside(scope, names.iter().map(Term::name).zip(fields).collect());
            let variables = names.into_iter().map(syntax::Pattern::Variable).collect();
            let mut arms = vec![syntax::Arm::new(scope.constructor_pattern(ctor, variables), body)];
            if siblings(scope.calculus, ctor) > 1 {
                arms.push(syntax::Arm::new(syntax::Pattern::Any, otherwise.clone()));
            }
            Term::matching(vec![value.clone()], arms)
        })
    }

    fn is_recursive(&self) -> bool {
        self.recursion.is_some_and(|it| !it.calls.all().is_empty())
    }
}

/// Whether `pattern` is seen to be for values of the declared type `ty`.
fn is_of_type(pattern: &Pattern, ty: &Type) -> bool {
    match pattern {
        Pattern::Ctor(Ctor::Data(id, _), _) => *ty == Type::Data(*id),
        Pattern::Or(alternatives) => alternatives.iter().any(|it| is_of_type(it, ty)),
        _ => false,
    }
}

/// Adds the ways in which `pattern` gives a pattern to each subject.
fn rows_of<'p>(subjects: &[Term], pattern: &'p Pattern, rows: &mut Vec<Vec<Pair<'p>>>) {
    match (subjects, pattern) {
        ([only], _) => rows.push(vec![(only.clone(), pattern)]),
        (_, Pattern::Ctor(_, parts)) => rows.push(subjects.iter().cloned().zip(parts).collect()),
        (_, Pattern::Or(parts)) => parts.iter().for_each(|it| rows_of(subjects, it, rows)),
        _ => rows.push(vec![(Term::tuple(subjects.to_vec()), pattern)]),
    }
}
