//! Prints the types, functions, judgments and formulas of a calculus in Coq.

mod data;
mod definitions;
mod expr;
pub mod formula;
mod functions;
mod hints;
pub mod judgments;
mod names;
mod notations;
mod pattern;
mod recursion;
mod reserved;
pub mod scope;
mod substitution;
pub mod term;

use names::Names;
use obligato_core::induction::{self, Case};
use obligato_core::ir::{Calculus, FormulaKind, Type, Value, Variable};
use scope::Scope;
use std::borrow::Cow;
use term::Term;

/// A calculus with its names in Coq.
pub struct Printer<'a> {
    pub calculus: Cow<'a, Calculus>,
    pub names: Names,
    /// The most lists that one `for` walks.
    widest_each: usize,
}

impl<'a> Printer<'a> {
    /// Also gives the cases of each lemma, as they were named.
    pub fn new(calculus: &'a Calculus) -> (Self, Vec<Vec<Case>>) {
        let mut calculus = Cow::Borrowed(calculus);
        if calculus.lemmas.iter().any(formula::has_bare_truth) {
            for lemma in &mut calculus.to_mut().lemmas {
                lemma
                    .premises
                    .iter_mut()
                    .chain([&mut lemma.conclusion])
                    .for_each(formula::spell_out_truth);
            }
        }
        let cases: Vec<Vec<Case>> =
            calculus.lemma_ids().map(|id| induction::cases(&calculus, id)).collect();
        let rules = calculus
            .judgments
            .iter()
            .flat_map(|it| it.rules().unwrap_or_default())
            .flat_map(|it| &it.premises);
        let mut widest_each = 0;
        for formula in rules.chain(calculus.lemmas.iter().flat_map(|it| it.formulas())) {
            formula.walk(&mut |part| {
                if let FormulaKind::Each(lists, _) = &part.kind {
                    widest_each = widest_each.max(lists.len());
                }
            });
        }
        let names = Names::new(&calculus, &cases, widest_each);
        (Printer { calculus, names, widest_each }, cases)
    }

    pub fn value(&self, value: &Value, ty: &Type) -> Term {
        self.scope(&[]).expr(&value.to_expr(&self.calculus, ty, self.calculus.info.span))
    }

    pub fn scope<'s>(&'s self, variables: &'s [Variable]) -> Scope<'s> {
        Scope::new(&self.calculus, &self.names, variables)
    }
}
