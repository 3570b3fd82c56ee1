//! What is split into cases: a statement and an induction, which need not be in the calculus.

use crate::ir::{Calculus, Dependencies, Expr, Formula, Hint, Induction, LemmaId, Variable};
use crate::source::Span;

/// For all values of the first `arity` variables, if the premises hold then the conclusion does.
#[derive(Clone, Debug)]
pub struct Sequent {
    /// What reports and proofs call it: for a lemma, its [path](Calculus::lemma_path).
    pub name: String,
    /// Where it was written, or what it was generated from.
    pub span: Span,
    /// Its parameters, then the variables bound inside its formulas and hints.
    pub variables: Vec<Variable>,
    /// How many of `variables` are parameters.
    pub arity: usize,
    /// Its hypotheses.
    pub premises: Vec<Formula>,
    /// Its conclusion.
    pub conclusion: Formula,
}

impl Sequent {
    /// What a lemma states.
    pub fn of_lemma(calculus: &Calculus, id: LemmaId) -> Self {
        let lemma = &calculus[id];
        Self {
            name: calculus.lemma_path(id),
            span: lemma.info.span,
            variables: lemma.variables.clone(),
            arity: lemma.arity,
            premises: lemma.premises.clone(),
            conclusion: lemma.conclusion.clone(),
        }
    }

    /// The parameters.
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[..self.arity]
    }

    /// The premises, then the conclusion.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.premises.iter().chain([&self.conclusion])
    }

    /// The definitions that give it its meaning.
    pub fn dependencies(&self, calculus: &Calculus) -> Dependencies {
        let mut dependencies = Dependencies::default();
        dependencies.add(calculus, &self.variables, self.formulas());
        dependencies
    }
}

/// One statement of a mutual induction. A plain induction has a single member.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// What it states.
    pub sequent: &'a Sequent,
    /// What its induction is on.
    pub induction: Option<&'a Induction>,
}

/// A statement to split into cases, with what is to be restated in each of them.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    /// The statements of the induction, in the order in which a case lists their hypotheses.
    pub group: Vec<Member<'a>>,
    /// The index in `group` of the one to split.
    pub own: usize,
    /// Over its parameters.
    pub hints: &'a [Hint],
    /// Lists of arguments at which facts are to be used, over its parameters.
    pub instances: Vec<&'a [Expr]>,
}

impl<'a> Problem<'a> {
    /// The statement to split.
    pub fn sequent(&self) -> &'a Sequent {
        self.group[self.own].sequent
    }
}
