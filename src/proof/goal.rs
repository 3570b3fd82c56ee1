//! A statement to prove or to refute, with the facts and the advice that go with it.

use obligato_core::induction::{Case, Member, Problem, Sequent};
use obligato_core::ir::{
    AlgebraId, Calculus, Expr, Formula, Hint, Induction, Law, LemmaId, LemmaKind, Wanted,
};
use serde::{Deserialize, Serialize};

/// All that an engine is told. It takes types, functions and judgments from the calculus, and
/// everything else from here.
#[derive(Clone, Debug)]
pub struct Goal {
    /// The variables, the hypotheses and the conclusion.
    pub sequent: Sequent,
    pub induction: Option<Induction>,
    /// The other statements of a mutual induction. None holds unless the cases of all do.
    pub together: Vec<Partner>,
    /// How many of `together` come before this goal in their common order.
    pub position: usize,
    /// What a proof may use. An engine takes each on trust: whoever asks must know that they hold.
    pub facts: Vec<Fact>,
    /// Values to try for quantified variables.
    pub hints: Vec<Hint>,
    /// Formulas over the parameters, from whose solutions the search also draws cases.
    pub samples: Vec<Formula>,
    /// The search takes a fraction of its usual steps.
    pub is_brief: bool,
    /// A solver is helped to find the outputs of judgments, which doubles the text of their rules.
    pub infers_outputs: bool,
}

/// A statement that a goal is proved together with.
#[derive(Clone, Debug)]
pub struct Partner {
    pub sequent: Sequent,
    pub induction: Option<Induction>,
}

/// A statement that a proof may use.
#[derive(Clone, Debug)]
pub struct Fact {
    pub id: FactId,
    pub sequent: Sequent,
    pub usage: Usage,
    /// The law that it states, if it is one.
    pub law: Option<(AlgebraId, Law)>,
    /// It is an assumption, which nobody is to prove.
    pub is_assumed: bool,
}

/// What a proof calls a fact.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum FactId {
    Lemma(LemmaId),
    /// A statement that is not in the calculus, by its name.
    Conjecture(String),
}

/// A fact at a term for each of its parameters, or with no terms, at all values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub fact: FactId,
    pub arguments: Vec<Expr>,
}

/// How a fact is offered.
#[derive(Clone, Debug, PartialEq)]
pub enum Usage {
    /// It was asked for, at all values.
    General,
    /// It was asked for at these arguments, which are over the goal's parameters.
    Instance(Vec<Expr>),
    /// Nobody asked for it, but it speaks of the same operations: a law or an assumption.
    Background,
}

impl Goal {
    /// A statement with no induction, no facts and no advice.
    pub fn new(sequent: Sequent) -> Self {
        Self {
            sequent,
            induction: None,
            together: Vec::new(),
            position: 0,
            facts: Vec::new(),
            hints: Vec::new(),
            samples: Vec::new(),
            is_brief: false,
            infers_outputs: true,
        }
    }

    /// A lemma as its attributes pose it. Its facts are those that are `usable` among its
    /// `#[using]`, in order, and then among the laws and assumptions on what it mentions.
    pub fn of_lemma(calculus: &Calculus, id: LemmaId, usable: &dyn Fn(LemmaId) -> bool) -> Self {
        let lemma = &calculus[id];
        let mut others = lemma.together.clone();
        others.sort();
        others.dedup();
        others.retain(|other| *other != id);
        let partner = |&other: &LemmaId| Partner {
            sequent: Sequent::of_lemma(calculus, other),
            induction: calculus[other].induction.clone(),
        };
        let named = lemma
            .using
            .iter()
            .map(|it| (it.lemma, it.arguments.clone().map_or(Usage::General, Usage::Instance)));
        let offered = named.chain(lemma.background.iter().map(|&it| (it, Usage::Background)));
        let facts = offered.filter(|(fact, _)| usable(*fact));
        Self {
            induction: lemma.induction.clone(),
            together: others.iter().map(partner).collect(),
            position: others.partition_point(|other| *other < id),
            facts: facts.map(|(fact, usage)| Fact::of_lemma(calculus, fact, usage)).collect(),
            hints: lemma.hints.clone(),
            samples: lemma.samples.clone(),
            is_brief: lemma.is_brief,
            infers_outputs: lemma.wanted == Wanted::Proved && lemma.kind != LemmaKind::Example,
            ..Self::new(Sequent::of_lemma(calculus, id))
        }
    }

    /// A lemma with no facts, for the engines that only evaluate.
    pub fn without_facts(calculus: &Calculus, id: LemmaId) -> Self {
        Self::of_lemma(calculus, id, &|_| false)
    }

    /// The cases of its induction. Their `instances` line up with `facts`.
    pub fn cases(&self, calculus: &Calculus) -> Vec<Case> {
        let mut group: Vec<Member> = (self.together.iter())
            .map(|it| Member { sequent: &it.sequent, induction: it.induction.as_ref() })
            .collect();
        let own = Member { sequent: &self.sequent, induction: self.induction.as_ref() };
        group.insert(self.position, own);
        let instances = self.facts.iter().map(|it| it.arguments().unwrap_or_default()).collect();
        Problem { group, own: self.position, hints: &self.hints, instances }.cases(calculus)
    }
}

impl Fact {
    pub fn of_lemma(calculus: &Calculus, id: LemmaId, usage: Usage) -> Self {
        let law = match calculus[id].kind {
            LemmaKind::Law(algebra, law) => Some((algebra, law)),
            LemmaKind::Lemma | LemmaKind::Example => None,
        };
        let is_assumed = calculus[id].wanted == Wanted::Assumed;
        Self {
            id: FactId::Lemma(id),
            sequent: Sequent::of_lemma(calculus, id),
            usage,
            law,
            is_assumed,
        }
    }

    /// The arguments, if it is offered at one instance only.
    pub fn arguments(&self) -> Option<&[Expr]> {
        match &self.usage {
            Usage::Instance(arguments) => Some(arguments),
            Usage::General | Usage::Background => None,
        }
    }
}

impl FactId {
    pub fn name(&self, calculus: &Calculus) -> String {
        match self {
            FactId::Lemma(id) => calculus.lemma_path(*id),
            FactId::Conjecture(name) => name.clone(),
        }
    }

    pub fn lemma(&self) -> Option<LemmaId> {
        match self {
            FactId::Lemma(id) => Some(*id),
            FactId::Conjecture(_) => None,
        }
    }
}
