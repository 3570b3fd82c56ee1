//! Inductive judgments.

use super::{Expr, Formula, Info, JudgmentId, Show, Variable};

/// A relation between values. It never depends on its own negation.
#[derive(Clone, Debug)]
pub struct Judgment {
    /// Its name and doc comment.
    pub info: Info,
    /// Its inputs, then its outputs. The split guides running; it does not change the meaning.
    pub parameters: Vec<Variable>,
    /// How many of `parameters` are inputs.
    pub inputs: usize,
    /// Which relation it is.
    pub body: JudgmentBody,
    /// Its notation; a slot is the index of a parameter.
    pub show: Option<Show>,
    /// What it came from.
    pub origin: JudgmentOrigin,
}

/// What is known of a judgment.
#[derive(Clone, Debug)]
pub enum JudgmentBody {
    /// It is the least relation closed under these rules. With no rule it is empty.
    Rules(Vec<Rule>),
    /// It stands for any relation of its type.
    Abstract,
}

impl Judgment {
    /// Its rules; `None` if it is abstract, which is not the same as having no rule.
    pub fn rules(&self) -> Option<&[Rule]> {
        match &self.body {
            JudgmentBody::Rules(rules) => Some(rules),
            JudgmentBody::Abstract => None,
        }
    }

    /// The rule with this index, which must come from [`Self::rules`].
    pub fn rule(&self, index: usize) -> &Rule {
        &self.rules().unwrap_or_default()[index]
    }

    /// Whether it stands for any relation of its type.
    pub fn is_abstract(&self) -> bool {
        self.rules().is_none()
    }
}

/// What a judgment came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgmentOrigin {
    /// A `judgment` item.
    Written,
    /// `step*`, with the parameters of `step` and the rules `Refl` and `Step` (one step, then the
    /// rest). With k outputs, the last k inputs are the state and those before stay fixed.
    Closure(JudgmentId),
}

/// An inference rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, which is unique in its judgment only.
    pub info: Info,
    /// The variables that the rule is general in, then those bound inside its formulas.
    pub variables: Vec<Variable>,
    /// How many of `variables` the rule is general in.
    pub arity: usize,
    /// Its premises.
    pub premises: Vec<Formula>,
    /// How many of the first `premises` confine a variable to a subset or a context. Each is
    /// `Holds(Call(test, [Var]))`.
    pub guards: usize,
    /// The arguments of its conclusion: inputs, then outputs.
    pub conclusion: Vec<Expr>,
}
