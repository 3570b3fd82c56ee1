//! The clauses of a signature, by the family that each adds to.

use crate::provers::twelf::lf::{Clause, Declaration, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Default)]
pub struct Program {
    /// With the meanings of abbreviations put in.
    families: FxHashMap<Name, Vec<Rc<Clause>>>,
    abbreviations: FxHashMap<Name, Term>,
    functions: FxHashSet<Name>,
    flat: FxHashMap<Name, bool>,
}

impl Program {
    pub fn add(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match declaration {
                Declaration::Abbreviation { name, meaning } => {
                    self.abbreviations.insert(name.clone(), self.expand(meaning));
                }
                Declaration::Mode { family, .. } => drop(self.functions.insert(family.clone())),
                Declaration::Clause(clause) => self.add_clause(clause),
                _ => {}
            }
        }
    }

    fn add_clause(&mut self, clause: &Rc<Clause>) {
        let Term::App(family, _) = &clause.head else { return };
        let mut clause = clause.clone();
        if clause.goals.iter().chain([&clause.head]).any(|it| self.is_abbreviated(it)) {
            let goals = clause.goals.iter().map(|it| self.expand(it)).collect();
            clause =
                Rc::new(Clause { head: self.expand(&clause.head), goals, ..(*clause).clone() });
        }
        self.families.entry(family.clone()).or_default().push(clause);
    }

    fn is_abbreviated(&self, term: &Term) -> bool {
        match term.arguments() {
            [] => self.abbreviations.contains_key(term.family()),
            parts => parts.iter().any(|it| self.is_abbreviated(it)),
        }
    }

    /// `term` with the meanings of abbreviations put in.
    pub fn expand(&self, term: &Term) -> Term {
        let meaning = term.arguments().is_empty().then(|| self.abbreviations.get(term.family()));
        meaning.flatten().cloned().unwrap_or_else(|| term.map(|it| self.expand(it)))
    }

    pub fn clauses(&self, family: &str) -> &[Rc<Clause>] {
        self.families.get(family).map_or(&[], Vec::as_slice)
    }

    /// Whether the last argument of `family` is a total function of the others.
    pub fn is_function(&self, family: &str) -> bool {
        self.functions.contains(family)
    }

    /// Keeps a family that would take the coverage checker too long from counting as flat.
    pub fn deny_flat(&mut self, family: &Name) {
        self.flat.insert(family.clone(), false);
    }

    /// Whether `family` is a function with no recursion beneath it. Twelf's coverage checker then
    /// takes its derivations apart unasked.
    pub fn is_flat(&mut self, family: &str) -> bool {
        if let Some(known) = self.flat.get(family) {
            return *known;
        }
        self.flat.insert(family.into(), false);
        let goals = self.clauses(family).iter().flat_map(|clause| &clause.goals);
        let below: Vec<Term> = goals.cloned().collect();
        let is_flat = self.is_function(family) && below.iter().all(|it| self.is_flat(it.family()));
        self.flat.insert(family.into(), is_flat);
        is_flat
    }
}
