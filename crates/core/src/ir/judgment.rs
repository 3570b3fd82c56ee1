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
    /// A `predicate`: it holds exactly when a formula does.
    Defined(Box<Definition>),
    /// It stands for any relation of its type.
    Abstract,
}

/// The formula of a `predicate`, which may use the predicates of its own group in any polarity.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The parameters, then the variables that the formula binds.
    pub variables: Vec<Variable>,
    /// A `match` in it is a disjunction with an equation in each part.
    pub formula: Formula,
    /// If it is recursive: the parameter of which each use within its group passes a proper part.
    /// A use may also pass it whole, if such uses form no circle.
    pub decreasing: Option<usize>,
}

impl Judgment {
    /// Its rules; `None` if it is abstract or a predicate, which is not the same as having no rule.
    pub fn rules(&self) -> Option<&[Rule]> {
        match &self.body {
            JudgmentBody::Rules(rules) => Some(rules),
            JudgmentBody::Defined(_) | JudgmentBody::Abstract => None,
        }
    }

    /// The rule with this index, which must come from [`Self::rules`].
    pub fn rule(&self, index: usize) -> &Rule {
        &self.rules().unwrap_or_default()[index]
    }

    /// The name of the rule with this index. A predicate runs as if it had one.
    pub fn rule_name(&self, index: usize) -> &str {
        self.rules().map_or("definition", |rules| &rules[index].info.name)
    }

    /// Whether it stands for any relation of its type.
    pub fn is_abstract(&self) -> bool {
        matches!(self.body, JudgmentBody::Abstract)
    }

    /// Its formula, if it is a predicate.
    pub fn definition(&self) -> Option<&Definition> {
        match &self.body {
            JudgmentBody::Defined(definition) => Some(definition),
            JudgmentBody::Rules(_) | JudgmentBody::Abstract => None,
        }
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
    /// How many of the last `premises` state the variable convention: that its bound names are
    /// fresh for its conclusion.
    pub conventions: usize,
    /// What it is called in docs, in place of its name.
    pub label: Option<Show>,
    /// The arguments of its conclusion: inputs, then outputs.
    pub conclusion: Vec<Expr>,
}
