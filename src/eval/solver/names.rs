//! Searching over names, of which there are infinitely many.
//!
//! Rules can tell names apart only by comparing them. The names *in play* are those in the question
//! and in the code that it runs. So "any name" is covered by each name in play and one invented
//! name, and an answer with invented names stands for all its renamings.

use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::{Naming, Solver, Source};
use crate::eval::outcome::{Limit, Run};
use crate::eval::store::{Literals, Term, Terms, tag};
use obligato_core::ir::{AtomId, JudgmentId};

impl<'p> Solver<'p> {
    /// The names and numbers written in the code of the current search.
    pub fn literals(&self) -> &'p Literals {
        match self.scope.source {
            Source::Judgment(id) => self.program.literals(id),
            Source::Literals(literals) => literals,
        }
    }

    /// Brings the names of a ground term or a template into play.
    pub fn bring_into_play(&mut self, term: Term) {
        self.in_play.push(term);
    }

    pub(super) fn note_invented(&mut self, term: Term) {
        if self.interp.store.has_invented(term) {
            self.in_play.push(term);
        }
    }

    /// The names in play for a call: those in its arguments and in its rules.
    pub(super) fn names_of_call(&mut self, call: Term) -> Terms {
        let mut names = Terms::new();
        self.interp.store.gather_names(call, &mut names);
        self.interp.store.gather_literals(
            self.program.literals(JudgmentId(self.interp.store.view(call).0)),
            &mut names,
        );
        names
    }

    /// The names in play in the current search, other than `except`.
    pub(super) fn names_in_play(&mut self, except: &[Term]) -> Terms {
        let mut names = Terms::from_slice(except);
        self.interp.store.tick(2 * (self.in_play.len() - self.scope.first_in_play));
        for at in self.scope.first_in_play..self.in_play.len() {
            self.interp.store.gather_names(self.in_play[at], &mut names);
        }
        self.interp.store.gather_literals(self.literals(), &mut names);
        Terms::from_slice(&names[except.len()..])
    }

    pub fn names_of_type(&mut self, atom: AtomId) -> Terms {
        let mut names = self.names_in_play(&[]);
        names.retain(|name| self.interp.store.atom(*name) == atom);
        names
    }

    /// An invented name, then each name in play: together they cover every name of the type.
    pub(super) fn all_names(&mut self, atom: AtomId, fresh: bool) -> Run<Terms> {
        let mut names = self.names_of_type(atom);
        self.invented.insert(atom);
        let new = self.interp.store.first_invented(atom, |name| names.contains(&name))?;
        if fresh && self.scope.naming == Naming::Generic {
            names.clear();
        }
        names.insert(0, new);
        Ok(names)
    }

    /// Pushes a choice point for the names that `unknown` may be.
    pub(super) fn choose_name(
        &mut self,
        strategy: &mut impl Strategy,
        unknown: Term,
        atom: AtomId,
        fresh: bool,
    ) -> Run<bool> {
        let names = strategy.names(self, atom, fresh)?;
        let options = self.interp.store.make(tag::TUPLE, &names);
        let alternatives = Alternatives::Names { options, target: unknown };
        Ok(self.choose(strategy, Branching::Names { fresh }, alternatives, names.len()))
    }

    /// Renaming a binder depends on how names are spelt. Once that has happened to a type with an
    /// invented name, the name no longer stands for all others, and a failure proves nothing.
    pub(super) fn renaming_limit(&self) -> Option<Limit> {
        self.interp.renamed.overlaps(self.invented).then_some(Limit::Renaming)
    }

    /// Starts afresh the account of which names were invented and which renamed.
    pub fn forget_renamings(&mut self) {
        (self.interp.renamed, self.invented) = Default::default();
    }
}
