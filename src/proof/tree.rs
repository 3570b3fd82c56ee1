//! The steps of proofs and refutations.

use super::chain::Chain;
use super::goal::{FactId, Goal, Instance, Usage};
use super::scheme::Scheme;
use obligato_core::induction::Case;
use obligato_core::ir::{Calculus, Expr, JudgmentId, VarId};
use serde::{Deserialize, Serialize};

/// A proof of a formula from the hypotheses in scope.
///
/// At the root, the parameters and the premises of the goal are in scope, and the formula is its
/// conclusion. In a case of an induction they are those of the [`Case`]. Terms are over the
/// variables in scope.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Proof {
    /// A proof for each of [`Goal::cases`], and how those add up to the goal.
    Induction { scheme: Scheme, cases: Vec<Proof> },
    /// These variables, of finite types, are split into constructors. One proof serves all choices.
    Split { variables: Vec<VarId>, then: Box<Proof> },
    /// Brings facts and terms into scope.
    Given(Given, Box<Proof>),
    /// A judgment, by the rule with this index: a term for each variable, a proof for each premise.
    Rule { judgment: JudgmentId, rule: usize, arguments: Vec<Expr>, premises: Vec<Proof> },
    /// A conjunction of equations, by a chain for each.
    Rewrite(Vec<Chain>),

    /// A conjunction, by a proof of each part.
    And(Vec<Proof>),
    /// A disjunction of `count` parts, by the one at `index`.
    Or { index: usize, count: usize, proof: Box<Proof> },
    /// An implication, by its conclusion alone.
    Conclusion(Box<Proof>),
    /// An implication whose premise is false.
    Vacuous(Box<Refutation>),
    /// Anything, since the hypothesis with this index is false.
    Absurd { hypothesis: usize, refutation: Box<Refutation> },
    /// An existential, by a witness for each variable.
    Exists { witnesses: Vec<Expr>, proof: Box<Proof> },
    /// "For each" over lists that are known, by a proof for each position.
    Each(Vec<Proof>),
    /// A negation.
    Not(Box<Refutation>),

    /// By evaluating it at all values of its variables. It [is decidable](super::is_decidable).
    Compute,
    /// Unfolding functions makes it true or a hypothesis false, or it is a hypothesis.
    Simplify,
    /// By going through the derivations of the judgments in it, over [finite](super::is_finite) types.
    Invert,
    /// Left to a solver or to a prover's automation, which has to search and may fail. `reserve`
    /// are laws to bring in if it does.
    Auto { reserve: Vec<FactId> },
    /// There is no proof.
    Open,
}

/// A proof that a formula is false.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Refutation {
    /// A negation, by a proof of what it denies.
    Not(Box<Proof>),
    /// An implication: its premise holds, and its conclusion does not.
    Implies(Box<Proof>, Box<Refutation>),
    /// A conjunction of `count` parts, by the one at `index`.
    And { index: usize, count: usize, refutation: Box<Refutation> },
    /// A disjunction, by refuting each part.
    Or(Vec<Refutation>),
    /// A universal, by a counterexample: a term for each variable.
    Forall { witnesses: Vec<Expr>, refutation: Box<Refutation> },
    /// As [`Proof::Compute`].
    Compute,
    /// As [`Proof::Invert`].
    Invert,
}

/// What a proof may use beside its hypotheses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Given {
    /// The assumptions that it may lean on. It leans on no other.
    pub assumptions: Vec<FactId>,
    /// The facts that were asked for.
    pub instances: Vec<Instance>,
    /// Terms to try for quantified variables.
    pub hints: Vec<Expr>,
}

/// What the engines have to show for one statement.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    /// Its proofs, best first, for a prover may be unable to follow one. Some may have open leaves.
    pub proofs: Vec<Proof>,
    /// That "the premises imply the conclusion" is false at its counterexample.
    pub refutation: Option<Refutation>,
}

impl Proof {
    /// A proof of `goal` from one for each of its `cases`.
    pub fn by_cases(calculus: &Calculus, goal: &Goal, cases: &[Case], proofs: Vec<Proof>) -> Proof {
        match Scheme::of(calculus, goal, cases) {
            Some(scheme) => Proof::Induction { scheme, cases: proofs },
            None => proofs.into_iter().next().unwrap_or(Proof::Open),
        }
    }

    /// The proofs of the cases. With no induction, the goal is its own one case.
    pub fn cases(&self) -> &[Proof] {
        match self {
            Proof::Induction { cases, .. } => cases,
            whole => std::slice::from_ref(whole),
        }
    }
}

impl Given {
    /// What `goal` offers to one of its cases, among the facts that are `usable`.
    pub fn of(goal: &Goal, case: &Case, usable: &dyn Fn(&FactId) -> bool) -> Self {
        let assumptions = goal.facts.iter().filter(|it| it.is_assumed && usable(&it.id));
        let instances = (goal.facts.iter().zip(&case.instances))
            .filter(|(fact, _)| fact.usage != Usage::Background && usable(&fact.id))
            .map(|(fact, terms)| Instance { fact: fact.id.clone(), arguments: terms.clone() });
        Self {
            assumptions: assumptions.map(|it| it.id.clone()).collect(),
            instances: instances.collect(),
            hints: case.hints.iter().map(|hint| hint.value.clone()).collect(),
        }
    }
}
