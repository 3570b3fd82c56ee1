//! Translates the types, functions, judgments and formulas of a calculus into trees of Coq.
//!
//! A [`Printer`] holds what is global: the calculus and its names. A [`Scope`] holds the variables
//! of one function, rule or lemma, and translates what stands under them. Text that is the same
//! for every calculus is in `templates/coq/`, and what needs no syntax is in `provers::common`.
//!
//! | Modules | Translate |
//! | --- | --- |
//! | `expr`, `builtins`, `pattern`, `guards`, `formula` | expressions and formulas, in a scope |
//! | `data`, `countable`, `finite` | types, and the instances that give them `==` and `exhaust` |
//! | `functions`, `fixpoints`, `calls`, `table` | functions, structurally recursive or not at all |
//! | `measures`, `predicates` | recursion on a measure, and into `Prop` |
//! | `judgments`, `induction` | judgments, and the strong induction principles |
//! | `nominal`, `sorts`, `written` | `#[alpha]` names, and what acts on them |
//! | `definitions`, `hints`, `notations`, `substitution` | whole files, and what ends them |

mod builtins;
mod calls;
mod countable;
pub mod data;
mod definitions;
mod expr;
mod features;
mod finite;
mod fixpoints;
pub mod formula;
mod functions;
mod guards;
mod hints;
pub mod induction;
mod inhabitant;
mod judgments;
mod measures;
mod names;
pub mod nominal;
mod notations;
mod pattern;
mod predicates;
mod reserved;
pub mod scope;
mod sorts;
mod substitution;
mod table;
mod written;

pub use features::Features;
pub use functions::Translated;
pub use sorts::Sort;

use super::syntax::Term;
use crate::provers::common::statements;
use names::Names;
use obligato_core::induction::{Case, cases};
use obligato_core::ir::{Calculus, Type, Value, Variable};
use scope::Scope;
use std::borrow::Cow;

/// A calculus with its names in Coq.
pub struct Printer<'a> {
    pub calculus: Cow<'a, Calculus>,
    pub names: Names,
    pub features: Features,
    /// The most lists that one `for` walks.
    pub widest_each: usize,
}

impl<'a> Printer<'a> {
    /// Also gives the cases of each lemma, as they were named.
    pub fn new(calculus: &'a Calculus) -> (Self, Vec<Vec<Case>>) {
        let calculus = statements::without_bare_variables(calculus);
        let cases: Vec<Vec<Case>> = calculus.lemma_ids().map(|id| cases(&calculus, id)).collect();
        let widest_each = statements::widest_each(&calculus);
        let names = Names::new(&calculus, &cases, widest_each);
        let features = Features::of(&calculus);
        (Printer { calculus, names, features, widest_each }, cases)
    }

    pub fn value(&self, value: &Value, ty: &Type) -> Term {
        self.scope(&[]).expr(&value.to_expr(&self.calculus, ty, self.calculus.info.span))
    }

    pub fn scope<'s>(&'s self, variables: &'s [Variable]) -> Scope<'s> {
        Scope::new(&self.calculus, &self.names, variables)
    }
}
