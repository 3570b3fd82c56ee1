//! The results of running a calculus, and the limits that can stop it.

use obligato_core::ir::{AtomId, Calculus, Expr, Formula, JudgmentId, Value, Variable};
use obligato_core::source::Span;
use std::fmt;

/// The steps that one question may take by default: about a second.
pub const DEFAULT_STEPS: u64 = 30_000_000;

/// The result of work that a limit may stop.
pub type Run<T> = Result<T, Limit>;

/// Why a run stopped short of an answer. It never means "no".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The steps allowed ran out.
    Steps,
    /// A derivation, a recursion or an unknown value would have had to go deeper.
    Depth,
    /// A term grew too large.
    Size,
    /// The search would have had to hold more memory than its steps allow.
    Memory,
    /// A number passed 2⁶⁴ − 1.
    Number,
    /// An invented name met a substitution that renames, so it no longer stands for all names.
    Renaming,
    /// An abstract item has no definition to run.
    Abstract,
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Limit::Steps => "the limit on steps was reached",
            Limit::Depth => "the limit on depth was reached",
            Limit::Size => "a term outgrew the limit on size",
            Limit::Memory => "the limit on memory was reached",
            Limit::Number => "a number outgrew 64 bits",
            Limit::Renaming => "an invented name met a substitution that renames a binder",
            Limit::Abstract => "an abstract item cannot be run",
        })
    }
}

/// Whether a lemma holds at one value for each parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// The premises and the conclusion hold.
    Holds,
    /// Some premise does not hold.
    PremiseFails,
    /// The premises hold and the conclusion does not.
    Fails,
    CutShort(Limit),
}

/// A rule, by its index in its judgment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId {
    pub judgment: JudgmentId,
    pub index: usize,
}

/// A derivation tree. That of `step*` nests `Step` (a step, then the rest) down to `Refl`.
#[derive(Clone, Debug, PartialEq)]
pub struct Derivation {
    pub rule: RuleId,
    /// Inputs, then outputs.
    pub arguments: Vec<Value>,
    /// One for each judgment among the premises, those under `for`, `exists` and `||` included.
    pub premises: Vec<Derivation>,
}

/// How many rules above a conclusion are read for the names of its binders.
const NAMING_RULES: usize = 40;

impl Derivation {
    /// Its arguments, for showing. A binder gets the name that a rule above has opened it with.
    pub fn conclusion(&self, calculus: &Calculus) -> Vec<Expr> {
        let (mut opened, mut rules) = (Vec::new(), NAMING_RULES);
        if calculus.written.is_some() {
            self.add_opened(calculus, &self.names(calculus), &mut opened, &mut rules);
        }
        let typed = self.arguments.iter().zip(&calculus[self.rule.judgment].parameters);
        typed
            .map(|(value, it)| calculus.expr_with_names(value, &it.ty, &opened, Span::default()))
            .collect()
    }

    fn names(&self, calculus: &Calculus) -> Vec<(AtomId, String)> {
        let mut names = Vec::new();
        for (value, parameter) in
            self.arguments.iter().zip(&calculus[self.rule.judgment].parameters)
        {
            calculus.add_spelt_names(value, &parameter.ty, &mut names);
        }
        names
    }

    /// Adds the names that each premise has and its conclusion lacks. `own` are this one's.
    fn add_opened(
        &self,
        calculus: &Calculus,
        own: &[(AtomId, String)],
        opened: &mut Vec<(AtomId, String)>,
        rules: &mut usize,
    ) {
        for premise in &self.premises {
            let Some(fewer) = rules.checked_sub(1) else { return };
            let (names, first) = (premise.names(calculus), opened.len());
            for name in &names {
                if !own.contains(name) && !opened[first..].contains(name) {
                    opened.push(name.clone());
                }
            }
            *rules = fewer;
            premise.add_opened(calculus, &names, opened, rules);
        }
    }
}

/// One way for formulas to hold.
#[derive(Clone, Debug)]
pub struct Solution {
    /// A value for each unknown, over `open`: the parts for which any value would do.
    pub general: Vec<Expr>,
    pub open: Vec<Variable>,
    /// One for each judgment that the formulas needed to hold, with the smallest values for `open`.
    pub derivations: Vec<Derivation>,
}

/// The distinct solutions of some formulas, shallowest first.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub found: Vec<Solution>,
    pub end: End,
}

/// How a search for solutions ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// There are no others.
    Exhausted,
    /// As many were found as were asked for.
    Enough,
    CutShort(Limit),
}

/// Why formulas have no solution: the deepest premise that fails, and the way down to it.
#[derive(Clone, Debug)]
pub struct Failure {
    /// From the outermost formula to the deepest premise; never empty.
    pub path: Vec<FailedPremise>,
    /// If the deepest premise is a judgment: outputs that it does have, at the same inputs.
    pub instead: Option<Vec<Value>>,
}

/// A formula that fails once those before it have been met.
#[derive(Clone, Debug)]
pub struct FailedPremise {
    /// The rule that has it as a premise, and that was tried for the entry before it; `None` for
    /// the first.
    pub rule: Option<RuleId>,
    /// The formula, with its place, and with values put for the variables that had them.
    pub formula: Formula,
    /// What the variables left in `formula` refer to.
    pub variables: Vec<Variable>,
}
