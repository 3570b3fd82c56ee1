//! The variables and goals of a clause that is being built, with unification.

use super::declaration::{Clause, Declaration, Family, Parameter, Style};
use super::names::{self, Names};
use super::term::{Name, Term};
use obligato_core::ir::{Type, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many goals back a call is looked for, so that a long clause does not take quadratic time.
const SHARED_CALLS: usize = 512;

/// A variable of a clause.
#[derive(Clone, Debug)]
pub struct Slot {
    pub name: Name,
    pub ty: Type,
    /// What it has turned out to be.
    pub value: Option<Term>,
    /// Whether it is part of an input of the clause's head, where it can be split into cases.
    pub is_input: bool,
}

/// A premise of a clause.
#[derive(Clone, Debug)]
pub struct Goal {
    pub term: Term,
    /// Whether its family is a total function of all its arguments but the last.
    pub computes: bool,
}

/// A clause being built.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub slots: Vec<Slot>,
    /// What each variable of the core stands for.
    pub values: FxHashMap<VarId, Term>,
    pub goals: Vec<Goal>,
}

impl Scope {
    pub fn fresh(&mut self, name: &str, ty: &Type, is_input: bool) -> Term {
        let name = names::variable(name);
        self.slots.push(Slot { name, ty: ty.clone(), value: None, is_input });
        Term::Var(self.slots.len() - 1)
    }

    /// Adds the variables of `other`, and gives the offset at which they are.
    pub fn absorb(&mut self, other: &Scope) -> usize {
        let offset = self.slots.len();
        let shifted = |slot: &Slot| Slot {
            value: slot.value.as_ref().map(|it| it.shifted(offset)),
            ..slot.clone()
        };
        self.slots.extend(other.slots.iter().map(shifted));
        offset
    }

    /// Adds the variables of a clause under their own names, and gives the offset at which they are.
    pub fn open(&mut self, clause: &Clause) -> usize {
        let offset = self.slots.len();
        let slot =
            |name: &Name| Slot { name: name.clone(), ty: Type::Bool, value: None, is_input: false };
        self.slots.extend(clause.variables.iter().map(slot));
        offset
    }

    pub fn goal_terms(&self) -> Vec<Term> {
        self.goals.iter().map(|goal| goal.term.clone()).collect()
    }

    /// The same variables, with no goals.
    pub fn without_goals(&self) -> Scope {
        Scope { slots: self.slots.clone(), values: self.values.clone(), goals: Vec::new() }
    }

    /// A variable whose type is left to Twelf, such as one for a derivation.
    pub fn evidence(&mut self, name: &str) -> Term {
        self.fresh(name, &Type::Bool, false)
    }

    /// `term`, unless it is a variable with a value.
    pub fn head<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Term::Var(index) = term
            && let Some(value) = &self.slots[*index].value
        {
            term = value;
        }
        term
    }

    pub fn same(&self, left: &Term, right: &Term) -> bool {
        match (self.head(left), self.head(right)) {
            (Term::App(a, left), Term::App(b, right)) => {
                a == b && left.iter().zip(right.iter()).all(|(left, right)| self.same(left, right))
            }
            (left, right) => left == right,
        }
    }

    /// The variables of `terms` that have no value, each once, from the left.
    pub fn variables<'a>(&'a self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<usize> {
        let mut pending: Vec<&Term> = terms.into_iter().collect();
        pending.reverse();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            match self.head(term) {
                Term::Var(index) if seen.insert(*index) => found.push(*index),
                other => pending.extend(other.arguments().iter().rev()),
            }
        }
        found
    }

    /// Makes two terms the same, if any values do. Variables of `right` get their values first.
    pub fn unify(&mut self, left: &Term, right: &Term) -> bool {
        self.unify_with(left, right, true)
    }

    /// Unifies two terms that are known to have a common instance, so with no occurs check.
    pub fn merge(&mut self, left: &Term, right: &Term) {
        self.unify_with(left, right, false);
    }

    fn unify_with(&mut self, left: &Term, right: &Term, occurs_check: bool) -> bool {
        match (self.head(left).clone(), self.head(right).clone()) {
            (Term::Var(a), Term::Var(b)) if a == b => true,
            (other, Term::Var(index)) | (Term::Var(index), other) => {
                let fits = !(occurs_check && self.occurs(index, &other));
                self.slots[index].value = fits.then_some(other);
                fits
            }
            (left, right) => {
                let mut pairs = left.arguments().iter().zip(right.arguments());
                left.family() == right.family()
                    && pairs.all(|(left, right)| self.unify_with(left, right, occurs_check))
            }
        }
    }

    fn occurs(&self, variable: usize, term: &Term) -> bool {
        match self.head(term) {
            Term::Var(index) => *index == variable,
            other => other.arguments().iter().any(|part| self.occurs(variable, part)),
        }
    }

    pub fn require(&mut self, family: impl Into<Name>, arguments: Vec<Term>) {
        self.goals.push(Goal { term: Term::app(family, arguments), computes: false });
    }

    /// The result of a function. One call serves for all with these inputs.
    pub fn compute(&mut self, family: &str, mut inputs: Vec<Term>, name: &str, ty: &Type) -> Term {
        let recent = &self.goals[self.goals.len().saturating_sub(SHARED_CALLS)..];
        for goal in recent.iter().filter(|goal| goal.computes) {
            if let Term::App(head, arguments) = &goal.term
                && **head == *family
                // From the last, since the calls that compute numbers all start with ten.
                && inputs.iter().zip(arguments.iter()).rev().all(|(a, b)| self.same(a, b))
            {
                return arguments[inputs.len()].clone();
            }
        }
        let result = self.fresh(name, ty, false);
        inputs.push(result.clone());
        self.goals.push(Goal { term: Term::app(family, inputs), computes: true });
        result
    }

    pub fn closer(&self) -> Closer<'_> {
        let (indices, names, variables) = Default::default();
        Closer { scope: self, indices, names, variables }
    }

    /// `name : head <- goal <- goal.`, as a logic program is written.
    pub fn clause(&self, name: &str, head: &Term) -> Clause {
        self.closer().clause(name, head, Style::Program)
    }
}

/// Takes terms out of a scope and into one declaration. Variables are named in the order met.
pub struct Closer<'a> {
    scope: &'a Scope,
    /// The index in `variables` of each slot that was met.
    indices: FxHashMap<usize, usize>,
    names: Names,
    pub variables: Vec<Name>,
}

impl Closer<'_> {
    pub fn term(&mut self, term: &Term) -> Term {
        let scope = self.scope;
        match scope.head(term) {
            Term::Var(slot) => Term::Var(*self.indices.entry(*slot).or_insert_with(|| {
                self.variables.push(self.names.claim_numbered(&scope.slots[*slot].name));
                self.variables.len() - 1
            })),
            other => other.map(|it| self.term(it)),
        }
    }

    /// The clause with this head and the goals of the scope.
    pub fn clause(&mut self, name: &str, head: &Term, style: Style) -> Clause {
        let (head, scope) = (self.term(head), self.scope);
        let goals = scope.goals.iter().map(|goal| self.term(&goal.term)).collect();
        Clause { name: name.into(), variables: self.variables.clone(), head, goals, style }
    }

    /// The family with these parameters, which are still terms of the scope.
    pub fn family(mut self, name: &str, parameters: &[Parameter], is_theorem: bool) -> Declaration {
        let close = |parameter: &Parameter| match parameter {
            Parameter::Named(variable, ty) => Parameter::Named(self.term(variable), ty.clone()),
            Parameter::Anonymous(ty) => Parameter::Anonymous(self.term(ty)),
        };
        let parameters = parameters.iter().map(close).collect();
        let (name, variables) = (name.into(), self.variables);
        Declaration::Family(Family { name, variables, parameters, is_theorem })
    }
}
