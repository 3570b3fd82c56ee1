//! The function, rule or lemma whose expressions are being encoded, and the budget for its text.

use crate::provers::twelf::lf::{Name, Scope, Signature, Term};
use obligato_core::ir::{Calculus, Ctor, Expr, ExprKind, FnId, Pattern, Type, VarId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// The symbols that an item may take for each part of its source. A part is a node of an
/// expression or a pattern, or a constructor of the widest type that a match takes apart.
const SYMBOLS_PER_PART: usize = 128;

/// How the matches of an item are compiled.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Strategy {
    /// A clause for each leaf of a decision tree. It reads best, but can be exponential.
    #[default]
    DecisionTree,
    /// Each arm is written once, and calls a helper for the later arms where it does not match.
    Backtracking,
    /// Not at all: what depends on a match is declared, and left undefined.
    Opaque,
}

impl Strategy {
    pub fn next(self) -> Self {
        match self {
            Strategy::DecisionTree => Strategy::Backtracking,
            _ => Strategy::Opaque,
        }
    }

    /// The symbols that any item may take, however short it is.
    fn allowance(self) -> usize {
        match self {
            Strategy::DecisionTree => 250_000,
            Strategy::Backtracking => 4_000_000,
            Strategy::Opaque => usize::MAX,
        }
    }
}

pub struct Owner<'c> {
    /// Helpers are named after it.
    pub name: Name,
    pub variables: &'c [Variable],
    /// Whether a variable may be replaced by a pattern, as in a function's clause.
    pub can_split: bool,
    /// A rule or a lemma has no evidence that a value does not fit a pattern, and people's proofs
    /// depend on its premises as they are. A predicate, which is mostly a `match`, has.
    pub is_predicate: bool,
    pub strategy: Strategy,
    /// The symbols that are left; `None` once it has asked for more.
    budget: Option<usize>,
    pub recursion: Recursion<'c>,
}

/// What Twelf's termination checker must be shown of a recursive function.
#[derive(Default)]
pub struct Recursion<'c> {
    /// The functions being defined together.
    pub group: &'c [FnId],
    /// The owner's parameters that shrink.
    pub measure: Vec<(Term, Type)>,
    /// The owner's variables that lead to a shrinking argument of a recursive call. The checker
    /// sees that they are smaller only if the head of a clause binds them.
    pub descending: FxHashSet<VarId>,
    /// The relations of the group so far, helpers included.
    pub relations: Vec<Relation>,
    /// The arguments that shrink, for each of those.
    pub measures: FxHashMap<Name, Vec<usize>>,
}

/// The family of a function or a helper, whose clauses are being collected.
pub struct Relation {
    pub name: Name,
    /// Its kind and mode.
    pub heading: Signature,
    pub inputs: Vec<Term>,
    pub result: Type,
    pub clauses: Signature,
    /// The families to which a clause passes the measure unchanged.
    pub same_measure: Vec<Name>,
}

impl<'c> Owner<'c> {
    pub fn new(name: Name, variables: &'c [Variable], strategy: Strategy) -> Self {
        let (budget, recursion) = (Some(strategy.allowance()), Recursion::default());
        Owner {
            name,
            variables,
            can_split: false,
            is_predicate: false,
            strategy,
            budget,
            recursion,
        }
    }

    /// Adds to the budget for one node of the item's source.
    pub fn credit(&mut self, calculus: &Calculus, expr: &Expr) {
        let (mut parts, mut widest) = (1, 0);
        if let ExprKind::Match(_, arms) = &expr.kind {
            let mut pending: Vec<&Pattern> = arms.iter().map(|arm| &arm.pattern).collect();
            while let Some(pattern) = pending.pop() {
                if let Pattern::Ctor(Ctor::Data(data, _), _) = pattern {
                    widest = widest.max(calculus[*data].constructors.len());
                }
                if let Pattern::Ctor(_, inner) | Pattern::Or(inner) = pattern {
                    parts += 1;
                    pending.extend(inner);
                }
            }
        }
        self.budget = self.budget.map(|it| it.saturating_add((parts + widest) * SYMBOLS_PER_PART));
    }

    pub fn spend(&mut self, symbols: usize) {
        self.budget = self.budget.and_then(|it| it.checked_sub(symbols));
    }

    /// Whether it is past its budget. What is encoded from then on is thrown away.
    pub fn is_overgrown(&self) -> bool {
        self.budget.is_none()
    }

    /// What `var` stands for. One that a rule or a quantifier leaves open is a new variable.
    pub fn value(&self, scope: &mut Scope, var: VarId) -> Term {
        scope.values.get(&var).cloned().unwrap_or_else(|| self.declare(scope, var))
    }

    pub fn declare(&self, scope: &mut Scope, var: VarId) -> Term {
        let variable = &self.variables[var.index()];
        let term = scope.fresh(&variable.name, &variable.ty, self.can_split);
        scope.values.insert(var, term.clone());
        term
    }
}
