//! Methods that take a closure.

use super::Typesetter;
use super::phrase::{Phrase, Role, say};
use super::term::{Level, Term};
use crate::ir::{Expr, ExprKind, FnId, FnOrigin, Loop, LoopKind, Prim, VarId};

impl Typesetter<'_> {
    /// `map` or `filter` on a set or a map, which goes by way of `list`.
    pub(super) fn collected(&self, list: &Expr) -> Option<Term> {
        let ExprKind::Call(id, arguments) = &list.kind else { return None };
        let FnOrigin::Loop(closure) = &self.calculus[*id].origin else { return None };
        let is_unordered = matches!(arguments.first()?.kind, ExprKind::Prim(Prim::Elements, _));
        is_unordered.then(|| self.looping(*id, closure, arguments, true))
    }

    pub(super) fn looping(
        &self,
        id: FnId,
        closure: &Loop,
        arguments: &[Expr],
        is_set: bool,
    ) -> Term {
        let captures_from = if closure.kind == LoopKind::Fold { 2 } else { 1 };
        let captures = arguments.iter().enumerate().skip(captures_from);
        let mut inner = Typesetter {
            variables: &self.calculus[id].variables,
            aliases: captures.map(|(at, it)| (VarId(at as u32), self.expr_term(it))).collect(),
            ..*self
        };
        inner.avoid_capture();
        let (member, body) = inner.closure(closure);
        let list = self.expr_term(&arguments[0]);
        let (open, close) = if is_set { ("{", "}") } else { ("[", "]") };
        let range = |list: Term| member.clone().say(" ∈ ").then(list.at(Level::Operand)).grouped();
        let name = match (closure.kind, self.is_dsl()) {
            (LoopKind::All | LoopKind::Any, false) => {
                let quantifier = say(if closure.kind == LoopKind::All { "∀" } else { "∃" });
                return Term::new(Level::Binder, quantifier.then(range(list)).say(". ").then(body));
            }
            (LoopKind::Map, false) => {
                return Term::closed(say(open).then(body).say(" | ").then(range(list)).say(close));
            }
            (LoopKind::Filter, false) => {
                return Term::closed(say(open).then(range(list)).say(" | ").then(body).say(close));
            }
            (LoopKind::All, _) => "all",
            (LoopKind::Any, _) => "any",
            (LoopKind::Map, _) => "map",
            (LoopKind::Filter, _) => "filter",
            (LoopKind::FlatMap, _) => "flat_map",
            (LoopKind::Fold, _) => "fold",
        };
        let mut given = self.expr_terms(&arguments[1..captures_from]);
        let sum = (closure.kind == LoopKind::Fold).then(|| inner.variable(VarId(1)).phrase);
        let (before, after) = self.pick(("|", "| "), ("λ", ". "));
        let head = say(before).list(sum.into_iter().chain([member]), ", ").say(after);
        given.push(Term::new(Level::Binder, head.then(body)));
        list.method(name, given)
    }

    /// Equal closures share one function, so its own variables may be named like its captures.
    pub(super) fn avoid_capture(&mut self) {
        for (var, variable) in (0..).map(VarId).zip(self.variables) {
            let is_taken = |name: &str| {
                let name = self.name(Role::Variable, name);
                self.aliases.values().any(|it| it.phrase.mentions(&name))
            };
            if !self.aliases.contains_key(&var) && is_taken(&variable.name) {
                let is_free = |name: &String| {
                    !is_taken(name) && self.variables.iter().all(|it| it.name != *name)
                };
                let name = (1..).map(|number| format!("{}{number}", variable.name)).find(is_free);
                self.aliases.insert(
                    var,
                    Term::closed(Phrase::token(Role::Variable, name.unwrap_or_default())),
                );
            }
        }
    }

    /// The parameter of a closure, which may be a pattern, and its body.
    fn closure(&self, closure: &Loop) -> (Phrase, Phrase) {
        if let ExprKind::Match(subject, arms) = &closure.body.kind
            && let [only] = &arms[..]
            && subject.kind == ExprKind::Var(closure.member)
            && !only.body.free_variables().contains(&closure.member)
        {
            return (self.pattern(&only.pattern, &subject.ty), self.expr(&only.body));
        }
        (self.variable(closure.member).phrase, self.expr(&closure.body))
    }
}
