//! Tells Coq's automation about the definitions.

use super::Printer;
use crate::provers::coq::syntax::Sentence;
use obligato_core::ir::{Body, FnId, FnOrigin};

/// A function that `unfold_step` rewrites with its equation.
pub struct Equation<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// The parameters that must begin with a constructor.
    pub decreasing: &'a [usize],
}

impl Printer<'_> {
    pub(super) fn hints(&self) -> Option<Sentence> {
        let (calculus, names) = (&*self.calculus, &self.names);
        let hint = |kind, names: Vec<String>, database| {
            (!names.is_empty()).then_some(Sentence::Hint { kind, names, database })
        };
        let judgments = calculus.judgment_ids().filter(|id| !calculus[*id].is_abstract());
        let unfolded = calculus.function_ids().filter(|id| self.is_unfolded(*id));
        let hints = [
            hint("Constructors", judgments.map(|id| names.judgment(id).into()).collect(), "rules"),
            hint("Unfold", unfolded.map(|id| names.function(id).into()).collect(), "definitions"),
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
            && !matches!(
                function.origin,
                FnOrigin::Field(..) | FnOrigin::Loop(_) | FnOrigin::List(_)
            )
            && (function.arity == 0 || !function.parameters().iter().all(|it| is_small(&it.ty)))
    }

    pub(super) fn equations(&self) -> Vec<Equation<'_>> {
        let equation = |id: FnId| {
            let (name, function) = (self.names.function(id), &self.calculus[id]);
            Equation { name, arity: function.arity, decreasing: &function.decreasing }
        };
        self.calculus.function_ids().filter(|id| self.has_equation(*id)).map(equation).collect()
    }
}
