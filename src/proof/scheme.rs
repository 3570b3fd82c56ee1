//! How the cases of an induction add up to its goal.
//!
//! A case states its induction hypotheses, and a prover has to supply them. Where each is about a
//! field of a constructor, or about a whole premise of a rule, the induction principle that comes
//! with the type or the judgment does that: the induction is *direct*. Any other, mutual or nested,
//! is by a bound on the size of the value, or by recursion on the derivation.

use super::goal::Goal;
use obligato_core::induction::{Case, Origin, Role, fixed_parameters};
use obligato_core::ir::{Calculus, Ctor, FormulaKind, Induction, JudgmentId, VarId};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scheme {
    /// On the structure of `parameters`, lexicographically.
    Structure {
        parameters: Vec<VarId>,
        splits: Splits,
        is_direct: bool,
    },
    Derivation(OnDerivation),
    /// On the numbers of the goal's [`Induction::Measure`], lexicographically.
    Measure,
}

/// A decision tree that leads to the cases. At depth i it splits the i-th parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Splits {
    /// The case with this index.
    Case(usize),
    /// A branch for each constructor, in the order of the calculus.
    Branches(Vec<(Ctor, Splits)>),
}

/// Rule induction. Case i is that of rule i.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OnDerivation {
    /// The index of the premise that it is on.
    pub premise: usize,
    pub judgment: JudgmentId,
    /// For each argument of that premise, the parameter that it is. Any other argument is first
    /// generalised to a variable, with an equation.
    pub fixed: Vec<Option<VarId>>,
    pub is_direct: bool,
}

impl Scheme {
    /// `None` if `cases`, which are those of `goal`, are just the goal itself.
    pub fn of(calculus: &Calculus, goal: &Goal, cases: &[Case]) -> Option<Scheme> {
        if cases.first().is_some_and(|case| case.origin == Origin::Whole) {
            return None;
        }
        let is_direct = goal.together.is_empty() && cases.iter().all(|it| is_direct(calculus, it));
        Some(match goal.induction.as_ref()? {
            Induction::Structure(parameters) => {
                let paths: Vec<_> = cases.iter().map(constructors).enumerate().collect();
                let (parameters, splits) = (parameters.clone(), Splits::of(&paths, 0));
                Scheme::Structure { parameters, splits, is_direct }
            }
            Induction::Measure(_) => Scheme::Measure,
            &Induction::Derivation(premise) => {
                let FormulaKind::Judge(judgment, arguments) = &goal.sequent.premises[premise].kind
                else {
                    return None;
                };
                let (judgment, fixed) = (*judgment, fixed_parameters(arguments));
                Scheme::Derivation(OnDerivation { premise, judgment, fixed, is_direct })
            }
        })
    }
}

impl Splits {
    /// From the index and the constructors of each case, of which the first `depth` are shared.
    fn of(paths: &[(usize, Vec<Ctor>)], depth: usize) -> Splits {
        match paths {
            [(index, path)] if path.len() == depth => Splits::Case(*index),
            _ => {
                let branches = paths.chunk_by(|a, b| a.1[depth] == b.1[depth]);
                let branches = branches.map(|it| (it[0].1[depth], Splits::of(it, depth + 1)));
                Splits::Branches(branches.collect())
            }
        }
    }

    /// The index of one of the cases that it leads to.
    pub fn first_case(&self) -> usize {
        match self {
            Splits::Case(index) => *index,
            Splits::Branches(branches) => branches.first().map_or(0, |it| it.1.first_case()),
        }
    }
}

fn constructors(case: &Case) -> Vec<Ctor> {
    case.splits().iter().map(|split| split.ctor).collect()
}

fn is_direct(calculus: &Calculus, case: &Case) -> bool {
    case.hypotheses.iter().all(|hypothesis| match (&hypothesis.role, &case.origin) {
        (Role::Part { path, .. }, _) => path.is_empty(),
        (&Role::Subderivation(at), &Origin::Rule(judgment, rule)) => {
            matches!(calculus[judgment].rule(rule).premises[at].kind, FormulaKind::Judge(..))
        }
        _ => true,
    })
}
