//! Tells Coq's automation about the definitions.

use super::Printer;
use crate::provers::coq::syntax::Sentence;
use obligato_core::ir::{Body, FnId, JudgmentId};

/// A function that the automation unfolds by its equation.
pub struct Equation<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// The parameters that must begin with a constructor.
    pub decreasing: &'a [usize],
}

impl Equation<'_> {
    /// A variable of Ltac for each argument, after `mark`.
    pub fn arguments(&self, mark: &str) -> String {
        (0..self.arity).map(|at| format!(" {mark}x'{at}")).collect()
    }
}

impl Printer<'_> {
    pub(super) fn hints(&self) -> Option<Sentence> {
        let (calculus, names) = (&*self.calculus, &self.names);
        let hint = |kind, names: Vec<String>, database| {
            (!names.is_empty()).then_some(Sentence::Hint { kind, names, database })
        };
        let judgments = calculus.judgment_ids().filter(|id| calculus[*id].rules().is_some());
        let unfolded = calculus.function_ids().filter(|id| self.is_unfolded(*id));
        let is_plain =
            |id: &JudgmentId| calculus[*id].definition().is_some_and(|it| it.decreasing.is_none());
        let predicates = calculus.judgment_ids().filter(is_plain).map(|id| names.judgment(id));
        let unfolded = unfolded.map(|id| names.function(id)).chain(predicates);
        let hints = [
            hint("Constructors", judgments.map(|id| names.judgment(id).into()).collect(), "rules"),
            hint("Unfold", unfolded.map(String::from).collect(), "definitions"),
        ];
        let hints: Vec<Sentence> = hints.into_iter().flatten().collect();
        (!hints.is_empty()).then_some(Sentence::Lines(hints))
    }

    /// Whether automation puts the function's body in its place. One on finite types alone is
    /// left to be tried at every value.
    pub fn is_unfolded(&self, id: FnId) -> bool {
        let function = &self.calculus[id];
        let is_small = |ty| self.calculus.cardinality(ty).is_some_and(|count| count <= 64);
        matches!(function.body, Body::Expr(_))
            && function.decreasing.is_empty()
            && function.measure.is_empty()
            && self.is_defined(id)
            && self.calculus.constructed_by(id).is_none()
            && (function.arity == 0 || !function.parameters().iter().all(|it| is_small(&it.ty)))
    }

    pub(super) fn equations(&self, wanted: impl Fn(FnId) -> bool) -> Vec<Equation<'_>> {
        let equation = |id: FnId| {
            let (name, function) = (self.names.function(id), &self.calculus[id]);
            Equation { name, arity: function.arity, decreasing: &function.decreasing }
        };
        self.calculus.function_ids().filter(|id| wanted(*id)).map(equation).collect()
    }
}
