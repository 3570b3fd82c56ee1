//! Decides statements about tables by trying every case, a whole row of cases at a time.
//!
//! `compile` turns a statement into a test for its failure, in which a value is the index of its
//! constructor and a function is a table. `run` loops over all variables but one. For that last one
//! it works on a bit set of all its values at once, by reading whole rows or columns of tables. A law
//! of a direct product is first tried on the factors, which are much smaller.
//!
//! What is evaluated is the statement itself, so no law is written down a second time here.

mod compile;
mod lanes;
mod run;
mod table;

use crate::proof::{Goal, Sequent};
use compile::Statement;
use obligato_core::ir::{AlgebraId, AlgebraKind, Calculus, Law, LemmaKind, Value};
use table::Tables;

/// Three variables over the largest table stay below this.
const MOST_CASES: u64 = 1 << 28;

/// The tables of a calculus, laid out for speed when they are first used.
pub struct Finite<'c> {
    calculus: &'c Calculus,
    tables: Tables<'c>,
}

/// What trying every case showed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Holds,
    /// The first values that fail, in the order of the declared elements.
    Fails(Vec<Value>),
}

impl<'c> Finite<'c> {
    pub fn new(calculus: &'c Calculus) -> Self {
        Self { calculus, tables: Tables::new(calculus) }
    }

    pub fn can_decide(&self, goal: &Goal) -> bool {
        self.statement(&goal.sequent).is_some()
    }

    /// `None` if the goal speaks of more than tables, or has too many cases.
    pub fn decide(&self, goal: &Goal) -> Option<Decision> {
        let statement = self.statement(&goal.sequent)?;
        if self.follows_from_components(&goal.sequent) {
            return Some(Decision::Holds);
        }
        let Some(indices) = run::first_failure(&statement) else {
            return Some(Decision::Holds);
        };
        let parameters = goal.sequent.parameters().iter().zip(indices);
        let values = parameters.map(|(parameter, index)| {
            Value::Make(self.calculus.constructors(&parameter.ty)[usize::from(index)], Vec::new())
        });
        Some(Decision::Fails(values.collect()))
    }

    fn statement(&self, sequent: &Sequent) -> Option<Statement<'_>> {
        let statement = compile::statement(self.calculus, &self.tables, sequent)?;
        (statement.cases <= MOST_CASES || self.law_stated_by(sequent).is_some())
            .then_some(statement)
    }

    /// A law is recognised by its formulas, so that no goal can pass for one that it is not.
    fn law_stated_by(&self, sequent: &Sequent) -> Option<(AlgebraId, Law)> {
        let laws = self.calculus.algebras.iter().flat_map(|it| &it.laws);
        laws.map(|&id| &self.calculus[id]).find_map(|it| match it.kind {
            LemmaKind::Law(algebra, law)
                if it.arity == sequent.arity && it.formulas().eq(sequent.formulas()) =>
            {
                Some((algebra, law))
            }
            _ => None,
        })
    }

    /// A direct product keeps every universal Horn sentence that all its factors satisfy. With
    /// `Undefined` or `without` a product is not direct, so it is evaluated like any table.
    fn follows_from_components(&self, sequent: &Sequent) -> bool {
        let calculus = self.calculus;
        let Some((algebra, law)) = self.law_stated_by(sequent) else { return false };
        let AlgebraKind::Product { components, without } = &calculus[algebra].kind else {
            return false;
        };
        let is_horn = !matches!(law, Law::Closed | Law::JoinTotal | Law::MeetGlb | Law::Absorption);
        let is_direct =
            without.is_empty() && components.iter().all(|&it| calculus[it].defined.is_none());
        let holds_in = |&component: &AlgebraId| {
            let mut laws = calculus[component].laws.iter().copied();
            let same = laws.find(|&it| calculus[it].kind == LemmaKind::Law(component, law));
            same.and_then(|it| self.decide(&Goal::new(Sequent::of_lemma(calculus, it))))
                == Some(Decision::Holds)
        };
        is_horn && is_direct && components.iter().all(holds_in)
    }
}
