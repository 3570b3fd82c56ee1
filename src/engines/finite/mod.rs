//! Decides statements about tables by trying every case, a whole row of cases at a time.
//!
//! What is evaluated is the lemma itself, so no law is written down a second time here.

mod compile;
mod lanes;
mod run;
mod table;

use compile::Statement;
use obligato_core::ir::{AlgebraId, AlgebraKind, Calculus, Law, LemmaId, LemmaKind, Value};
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

    pub fn can_decide(&self, lemma: LemmaId) -> bool {
        self.statement(lemma).is_some()
    }

    /// `None` if the lemma speaks of more than tables, or has too many cases.
    pub fn decide(&self, lemma: LemmaId) -> Option<Decision> {
        let statement = self.statement(lemma)?;
        if self.follows_from_components(lemma) {
            return Some(Decision::Holds);
        }
        let Some(indices) = run::first_failure(&statement) else {
            return Some(Decision::Holds);
        };
        let parameters = self.calculus[lemma].parameters().iter().zip(indices);
        let values = parameters.map(|(parameter, index)| {
            Value::Make(self.calculus.constructors(&parameter.ty)[usize::from(index)], Vec::new())
        });
        Some(Decision::Fails(values.collect()))
    }

    fn statement(&self, lemma: LemmaId) -> Option<Statement<'_>> {
        let lemma = &self.calculus[lemma];
        let statement = compile::statement(self.calculus, &self.tables, lemma)?;
        let is_law = matches!(lemma.kind, LemmaKind::Law(..));
        (is_law || statement.cases <= MOST_CASES).then_some(statement)
    }

    /// A direct product keeps every universal Horn sentence that all its factors satisfy. With
    /// `Undefined` or `without` a product is not direct, so it is evaluated like any table.
    fn follows_from_components(&self, lemma: LemmaId) -> bool {
        let calculus = self.calculus;
        let LemmaKind::Law(algebra, law) = calculus[lemma].kind else { return false };
        let AlgebraKind::Product { components, without } = &calculus[algebra].kind else {
            return false;
        };
        let is_horn = !matches!(law, Law::Closed | Law::JoinTotal | Law::MeetGlb | Law::Absorption);
        let is_direct =
            without.is_empty() && components.iter().all(|&it| calculus[it].defined.is_none());
        let holds_in = |&component: &AlgebraId| {
            let mut laws = calculus[component].laws.iter().copied();
            let same = laws.find(|&it| calculus[it].kind == LemmaKind::Law(component, law));
            same.and_then(|it| self.decide(it)) == Some(Decision::Holds)
        };
        is_horn && is_direct && components.iter().all(holds_in)
    }
}
