//! Tells Coq's automation about the definitions.

use super::Printer;
use super::term::{filled, words};
use obligato_core::ir::{Body, FnId, FnOrigin};

impl Printer<'_> {
    pub fn hints(&self) -> Option<String> {
        let (calculus, names) = (&*self.calculus, &self.names);
        let judgments = calculus.judgment_ids().filter(|id| !calculus[*id].is_abstract());
        let judgments = filled(judgments.map(|id| names.judgment(id).to_owned()), "");
        let unfolded = calculus.function_ids().filter(|id| self.is_unfolded(*id));
        let unfolded = filled(unfolded.map(|id| names.function(id).to_owned()), "");
        let steps: String =
            calculus.function_ids().filter_map(|id| self.unfolding_step(id)).collect();
        let hints = [
            (&judgments, format!("#[export] Hint Constructors {judgments} : rules.")),
            (&unfolded, format!("#[export] Hint Unfold {unfolded} : definitions.")),
            (&steps, format!("Ltac unfold_step ::=\n  match goal with{steps}\n  end.")),
        ];
        let hints = hints.into_iter().filter(|(content, _)| !content.is_empty());
        hints.map(|(_, hint)| hint).reduce(|above, hint| format!("{above}\n{hint}"))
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

    fn unfolding_step(&self, id: FnId) -> Option<String> {
        let (function, name) = (&self.calculus[id], self.names.function(id));
        if !self.has_equation(id) {
            return None;
        }
        let pattern = words((0..function.arity).map(|at| format!("?x'{at}")));
        let guards = words(function.decreasing.iter().map(|at| format!("is_built x'{at};")));
        let arguments = pattern.replace('?', "");
        Some(format!(
            "\n  | |- context [{name} {pattern}] => {guards} rewrite ({name}_equation {arguments})"
        ))
    }
}
