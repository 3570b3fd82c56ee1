//! Questions put to a calculus from outside it.

use super::{Formula, Variable};

/// Formulas over the same unknowns, as `derive` and `explore` take them.
#[derive(Clone, Debug)]
pub struct Query {
    /// The unknowns in order of first use, then the variables bound inside the formulas.
    pub variables: Vec<Variable>,
    /// How many of `variables` are unknowns. One that stands for a `_` is named `_`.
    pub arity: usize,
    /// One for each expression given.
    pub formulas: Vec<Formula>,
}
