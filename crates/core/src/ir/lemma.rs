//! Things to be proved: laws, lemmas and examples; and assumptions.

use super::{AlgebraId, Calculus, Expr, Formula, Info, Law, LemmaId, VarId, Variable};
use serde::{Deserialize, Serialize};

/// For all values of the parameters, if the premises hold then the conclusion does.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// Its name and doc comment. A law's name is the law's alone, as in `seq_assoc`.
    pub info: Info,
    /// What declared it.
    pub kind: LemmaKind,
    /// Its parameters, then the variables bound inside its formulas and hints.
    pub variables: Vec<Variable>,
    /// How many of `variables` are parameters.
    pub arity: usize,
    /// Its premises.
    pub premises: Vec<Formula>,
    /// How many of the first `premises` confine a parameter to a subset or a context.
    pub guards: usize,
    /// Its conclusion.
    pub conclusion: Formula,
    /// The verdict that its author wants.
    pub wanted: Wanted,
    /// `#[induction]`.
    pub induction: Option<Induction>,
    /// `#[together]`: the other lemmas of one mutual induction. Each lists all the rest.
    pub together: Vec<LemmaId>,
    /// `#[using]`.
    pub using: Vec<Using>,
    /// The laws and assumptions that a proof may use without naming them: those on what the
    /// statement depends on, less any that would close a circle. A law counts only once proved.
    pub background: Vec<LemmaId>,
    /// `#[hint]`.
    pub hints: Vec<Hint>,
    /// `#[sample]`: formulas over the parameters, from whose solutions the search also draws
    /// cases. They are no part of the statement.
    pub samples: Vec<Formula>,
    /// `#[brief]`: its search takes a fraction of the usual steps.
    pub is_brief: bool,
}

impl Lemma {
    /// A statement with no guards and no attributes.
    pub fn new(
        info: Info,
        kind: LemmaKind,
        variables: Vec<Variable>,
        arity: usize,
        premises: Vec<Formula>,
        conclusion: Formula,
    ) -> Self {
        Self {
            info,
            kind,
            variables,
            arity,
            premises,
            guards: 0,
            conclusion,
            wanted: Wanted::Proved,
            induction: None,
            together: Vec::new(),
            using: Vec::new(),
            background: Vec::new(),
            hints: Vec::new(),
            samples: Vec::new(),
            is_brief: false,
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
}

/// What declared a [`Lemma`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LemmaKind {
    /// An algebra.
    Law(AlgebraId, Law),
    /// A `lemma`, or an `assume` that a `use … with` has made concrete.
    Lemma,
    /// An `example`, which has no parameters and no premises.
    Example,
}

/// The verdict that an author wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wanted {
    /// The default.
    Proved,
    /// `#[proved(NAME)]`: a proof that the prover of this name accepts.
    ProvedIn(&'static str),
    /// `#[tested]`.
    Tested,
    /// `#[open]`.
    Open,
    /// `#[refuted]`.
    Refuted,
    /// `assume`, or a law under `#[assume]`: no obligation, but a hypothesis of what leans on it.
    /// It always speaks of something abstract.
    Assumed,
}

/// What to do induction on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Induction {
    /// The structure of these parameters, lexicographically.
    Structure(Vec<VarId>),
    /// The derivation of the premise with this index, which is a `Judge`.
    Derivation(usize),
    /// These numbers, over the parameters, lexicographically.
    Measure(Vec<Expr>),
}

/// A lemma named in `#[using]`.
#[derive(Clone, Debug)]
pub struct Using {
    /// The lemma.
    pub lemma: LemmaId,
    /// One instance of it, over the user's parameters; `None` for all instances.
    pub arguments: Option<Vec<Expr>>,
}

/// `#[hint(name = value)]`: try `value` for the quantified variables of this name and its type,
/// in the statement, the induction hypotheses and the lemmas used.
#[derive(Clone, Debug)]
pub struct Hint {
    /// The name of the variables.
    pub variable: String,
    /// Over the lemma's parameters.
    pub value: Expr,
}

impl Calculus {
    /// A lemma's name within its calculus: `Algebra::law` or `lemma`.
    pub fn lemma_path(&self, id: LemmaId) -> String {
        let name = &self[id].info.name;
        match self[id].kind {
            LemmaKind::Law(algebra, _) => format!("{}::{name}", self[algebra].info.name),
            _ => name.clone(),
        }
    }

    /// The id in reports: `calculus::Algebra::law` or `calculus::lemma`.
    pub fn obligation_id(&self, id: LemmaId) -> String {
        format!("{}::{}", self.info.name, self.lemma_path(id))
    }
}
