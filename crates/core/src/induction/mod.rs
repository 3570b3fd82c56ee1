//! The cases of a lemma: the one definition of induction that Z3 and the provers share.
//!
//! "Lemma" here means any [`Sequent`], in the calculus or not. A lemma holds if every case of it,
//! and of each lemma that it is proved together with, holds. Structural induction gives a case for
//! each choice of constructors, and rule induction one for each rule of the judgment. Induction on
//! a measure has a single case.
//!
//! Induction hypotheses are instances of a lemma's *motive*. That is its statement at given values,
//! `Forall(rest, e₁ ==> … ==> p₁ ==> … ==> conclusion)`, where `rest` are the parameters that the
//! values do not fix, in order (no `Forall` if there are none), the `eᵢ` are the
//! [equations](Role::Equation) of a rule induction, and the `pᵢ` are the premises, less the one
//! that the induction is on.

mod builder;
mod derivation;
mod measure;
mod names;
mod nominal;
mod problem;
mod structure;

use crate::ir::{Calculus, Ctor, Expr, Formula, Induction, JudgmentId, LemmaId, VarId, Variable};
use builder::Builder;
pub use derivation::fixed_parameters;
pub use problem::{Member, Problem, Sequent};

/// For all values of the first `arity` variables, if the hypotheses hold then the goal does.
#[derive(Clone, Debug)]
pub struct Case {
    /// Unique in its lemma: a rule, a constructor, constructors joined by `_`, or `main`.
    pub name: String,
    /// How it was got.
    pub origin: Origin,
    /// The fields of the constructors or the variables of the rule, in order; the parameters that
    /// remain, in order; then bound variables. The first `arity` have distinct names, and a bound
    /// one differs from those and from the others in its hypothesis.
    pub variables: Vec<Variable>,
    /// How many of `variables` the case is general in.
    pub arity: usize,
    /// What each parameter of the lemma is in this case.
    pub instance: Vec<Expr>,
    /// The rule's premises, each followed by its induction hypothesis if it has one, or the
    /// hypotheses for the fields; then equations; then the lemma's premises.
    pub hypotheses: Vec<Hypothesis>,
    /// The lemma's conclusion.
    pub goal: Formula,
    /// The [instances](Problem::instances) of facts, over this case's variables.
    pub instances: Vec<Vec<Expr>>,
    /// The hints, likewise.
    pub hints: Vec<CaseHint>,
}

/// How a [`Case`] was got.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// The lemma has no induction.
    Whole,
    /// Each parameter of the induction is a constructor applied to variables.
    Constructors(Vec<Split>),
    /// The derivation ends in the rule with this index. The rule's variables are the case's first.
    Rule(JudgmentId, usize),
    /// The one case of an induction on a measure. Its variables are the lemma's parameters.
    Measure,
}

/// A parameter taken apart.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    /// The parameter, in the lemma.
    pub parameter: VarId,
    /// Its constructor.
    pub ctor: Ctor,
    /// The fields, in the case.
    pub fields: Vec<VarId>,
}

/// Something that a case may assume.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    /// Made from what it says, not from its position. No other hypothesis or variable has it.
    pub name: String,
    /// Where it came from.
    pub role: Role,
    /// What it says.
    pub formula: Formula,
}

/// Where a [`Hypothesis`] came from.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The lemma's premise with this index.
    Premise(usize),
    /// The bound name in this variable of the case is fresh for the lemma's other parameters. This
    /// is the variable convention, which holds of `#[alpha]` names.
    Fresh(VarId),
    /// The rule's premise with this index.
    RulePremise(usize),
    /// `Equal(the rule's, the lemma's)` for this argument of the judgment, which
    /// [fixes no parameter](fixed_parameters).
    Equation(usize),
    /// The rule's premise with this index, in the same shape, with each judgment that the
    /// induction is on replaced by `Formula::all` of: that judgment itself, if it is beneath an
    /// `Exists` or an `Or`; then the motive of each member of the [group](Problem::group) that is on it. Nothing
    /// is replaced beneath a `Not` or on the left of an `Implies`.
    Subderivation(usize),
    /// The motive of `member` at a part of a parameter. The parameters split before that one stay
    /// as they are in this case.
    Part {
        /// An index into [`Problem::group`].
        member: usize,
        /// An index into [`Origin::Constructors`].
        split: usize,
        /// An index into [`Split::fields`].
        field: usize,
        /// The way from the field to the part; empty if it is the field.
        path: Vec<Step>,
    },
    /// The statement of the member of the [group](Problem::group) with this index, wherever its
    /// measure is smaller: `Forall(parameters, smaller ==> p₁ ==> … ==> conclusion)`, where `smaller`
    /// is [`Expr::precedes`].
    Smaller(usize),
}

/// One step into a value `v`, and the formula that it puts around a hypothesis `p`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// To every member of a list: `Each([(member, v)], p)`.
    Member,
    /// To a field of an option, a tuple or a struct: `Forall(fields, v == ctor(fields) ==> p)`.
    Field(Ctor, usize),
}

/// A value to try for some quantified variables.
#[derive(Clone, Debug)]
pub struct CaseHint {
    /// The name that the author gave. It also picks variables of the lemmas used.
    pub variable: String,
    /// The bound variables of the case that had this name and the value's type.
    pub targets: Vec<VarId>,
    /// The value.
    pub value: Expr,
}

impl Case {
    /// The variables that the case is general in.
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[..self.arity]
    }

    /// The parameters that were taken apart, in the order of the induction.
    pub fn splits(&self) -> &[Split] {
        match &self.origin {
            Origin::Constructors(splits) => splits,
            Origin::Whole | Origin::Rule(..) | Origin::Measure => &[],
        }
    }

    /// The hypotheses, then the goal.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.hypotheses.iter().map(|it| &it.formula).chain([&self.goal])
    }
}

impl Problem<'_> {
    /// The cases, in the order of the constructors (the last parameter's varying fastest) or of the
    /// rules. With nothing to do induction on, the statement itself is the one case.
    pub fn cases(&self, calculus: &Calculus) -> Vec<Case> {
        let split = match self.group[self.own].induction {
            Some(Induction::Structure(parameters)) => structure::cases(calculus, self, parameters),
            Some(Induction::Derivation(_)) => derivation::cases(calculus, self),
            Some(Induction::Measure(numbers)) => Some(vec![measure::case(calculus, self, numbers)]),
            None => None,
        };
        let mut cases = split.unwrap_or_else(|| vec![self.whole(calculus)]);
        let mut taken = names::Taken::default();
        cases.iter_mut().for_each(|case| case.name = taken.claim(&case.name));
        cases
    }

    fn whole(&self, calculus: &Calculus) -> Case {
        let mut builder = Builder::new(calculus, self, &[]);
        let instance = builder.declare_rest(vec![None; self.sequent().arity]);
        builder.finish("main".to_owned(), Origin::Whole, instance, None)
    }
}

/// The cases of a lemma under its own attributes. Their `instances` line up with its `#[using]`.
pub fn cases(calculus: &Calculus, id: LemmaId) -> Vec<Case> {
    let (lemma, ids) = (&calculus[id], group(calculus, id));
    let sequents: Vec<Sequent> = ids.iter().map(|&it| Sequent::of_lemma(calculus, it)).collect();
    let group = (ids.iter().zip(&sequents))
        .map(|(&it, sequent)| Member { sequent, induction: calculus[it].induction.as_ref() });
    let instances = lemma.using.iter().map(|it| it.arguments.as_deref().unwrap_or_default());
    let problem = Problem {
        group: group.collect(),
        own: ids.partition_point(|it| *it < id),
        hints: &lemma.hints,
        instances: instances.collect(),
    };
    problem.cases(calculus)
}

/// A lemma and those that it is `together` with, in source order.
pub fn group(calculus: &Calculus, lemma: LemmaId) -> Vec<LemmaId> {
    let mut group = calculus[lemma].together.clone();
    group.push(lemma);
    group.sort();
    group.dedup();
    group
}
