//! Names that the solver makes up.
//!
//! Rules can tell names apart only by comparing them. So "any name" is covered by each name in
//! play and one invented name, and an answer with invented names stands for all its renamings.

use super::choice::Alternatives;
use super::machine::{Machine, Mode, Run, Source};
use super::outcome::Limit;
use super::program::{Literals, Program};
use super::term::{Kind, Term, Terms, tag};
use obligato_core::ir::{AtomId, JudgmentId, split_atom};
use smallvec::SmallVec;

/// Pairs of a name and the name to put for it.
pub(super) type Renaming = SmallVec<[(Term, Term); 8]>;

#[derive(Default)]
pub(super) struct Names {
    /// How often a binder has been renamed.
    pub renamings: u64,
    /// The types of names that have been renamed, and that have been invented, as bits.
    renamed: u64,
    invented: u64,
    /// By type, the names that drawing has used.
    plain: Vec<Vec<Term>>,
}

fn bit(atom: AtomId) -> u64 {
    1 << (atom.0 % 64)
}

impl Names {
    pub fn clear(&mut self) {
        (self.renamed, self.invented) = (0, 0);
    }

    /// Renaming a binder looks at spelling, so with it one name cannot stand for all.
    pub fn doubt(&self) -> Option<Limit> {
        (self.renamed & self.invented != 0).then_some(Limit::Renaming)
    }
}

/// The `index`-th name to give to values of a type: `x`, `y`, `z` for variables, else as in `l1`.
pub(super) fn spelling(program: &Program, atom: AtomId, index: usize) -> String {
    let calculus = program.calculus;
    if program.shapes().is_variable(atom) {
        return ["x", "y", "z"]
            .get(index)
            .map_or_else(|| format!("x{}", index - 2), |it| it.to_string());
    }
    let initial = calculus[atom].name.chars().find(char::is_ascii_alphabetic).unwrap_or('n');
    format!("{}{}", initial.to_ascii_lowercase(), index + 1)
}

impl<'p> Machine<'p> {
    /// The `index`-th of the ordinary names that cases are made of.
    pub fn plain_name(&mut self, atom: AtomId, index: usize) -> Term {
        self.names.plain.resize_with(self.program.calculus.atoms.len(), Vec::new);
        while self.names.plain[atom.index()].len() <= index {
            let text = spelling(self.program, atom, self.names.plain[atom.index()].len());
            let name = self.store.name(atom, &text);
            self.names.plain[atom.index()].push(name);
        }
        self.names.plain[atom.index()][index]
    }

    pub(super) fn literals(&self) -> &'p Literals {
        match self.scope.source {
            Source::Judgment(id) => self.program.literals(id),
            Source::Literals(literals) => literals,
        }
    }

    /// `Prim::Rename` on ground arguments.
    pub(super) fn rename_binder(&mut self, name: Term, taken: Term) -> Run<Term> {
        let atom = self.store.atom(name);
        self.names.renamings += 1;
        self.names.renamed |= bit(atom);
        let taken = self.store.members(taken);
        let primes =
            taken.iter().filter_map(|&it| self.store.text(it)).map(|it| split_atom(it).1).max();
        let stem = split_atom(self.store.text(name).ok_or(Limit::Renaming)?).0;
        let text = format!("{stem}{}", "'".repeat(primes.unwrap_or(0) + 1));
        self.spend(taken.len() + text.len() / 8)?;
        Ok(self.store.name(atom, &text))
    }

    /// Adds the names in a ground or frozen term to `names`, each once.
    pub fn gather_names(&mut self, term: Term, names: &mut Terms) {
        if term.is_name() {
            self.store.meter.tick(names.len());
            if !names.contains(&term) {
                names.push(term);
            }
        } else if self.store.has_name(term) {
            let count = self.store.children(term).len();
            self.store.meter.charge(1 + count / 8);
            for index in 0..count {
                self.gather_names(self.store.child(term, index), names);
            }
        }
    }

    pub fn gather_literals(&mut self, literals: &Literals, names: &mut Terms) {
        for (atom, text) in &literals.names {
            let name = self.store.name(*atom, text);
            self.gather_names(name, names);
        }
    }

    /// The names that a call can tell from an invented one.
    pub(super) fn names_of_call(&mut self, call: Term) -> Terms {
        let mut names = Terms::new();
        self.gather_names(call, &mut names);
        self.gather_literals(
            self.program.literals(JudgmentId(self.store.view(call).0)),
            &mut names,
        );
        names
    }

    /// The names that the current search can tell from an invented one, other than `except`.
    pub(super) fn names_in_play(&mut self, except: &[Term]) -> Terms {
        let mut names = Terms::from_slice(except);
        self.store.meter.tick(2 * (self.known.len() - self.scope.first_known));
        for at in self.scope.first_known..self.known.len() {
            self.gather_names(self.known[at], &mut names);
        }
        self.gather_literals(self.literals(), &mut names);
        Terms::from_slice(&names[except.len()..])
    }

    pub(super) fn note_invented(&mut self, term: Term) {
        if self.store.has_invented(term) {
            self.known.push(term);
        }
    }

    /// The first invented name of a type that is not `taken`.
    pub(super) fn first_invented(
        &mut self,
        atom: AtomId,
        taken: impl Fn(Term) -> bool,
    ) -> Run<Term> {
        let name = (0..).map_while(|index| Term::invented(atom, index)).find(|&name| !taken(name));
        let name = name.ok_or(Limit::Size)?;
        self.spend(name.invented_index() * name.invented_index() / 64)?;
        Ok(name)
    }

    /// Makes a choice among the names that `unknown` may be. A `fresh` one is new for preference.
    pub(super) fn choose_name(&mut self, unknown: Term, atom: AtomId, fresh: bool) -> Run<bool> {
        let mut options = self.names_in_play(&[]);
        options.retain(|name| self.store.atom(*name) == atom);
        let mut usual = 0;
        if self.scope.mode == Mode::Drawing {
            usual = if fresh { 0 } else { self.chance.names };
            let extra = self.chance.names + self.chance.extra_names;
            self.chance.extra_names += usize::from(fresh);
            // Enough others that a draw need not fail for want of distinct names.
            let indices = (0..usual).chain(extra..extra + 3);
            let plain: Terms = indices.map(|index| self.plain_name(atom, index)).collect();
            options.insert_from_slice(0, &plain);
        } else {
            self.names.invented |= bit(atom);
            let new = self.first_invented(atom, |name| options.contains(&name))?;
            if fresh && self.scope.mode == Mode::Generic {
                options.clear();
            }
            options.insert(0, new);
        }
        let count = options.len();
        let weight = |_: &mut Self, index: usize| match index.checked_sub(usual) {
            None => 1.0,
            Some(0) if fresh => 1000.0,
            Some(spare @ 0..3) => 0.02 / (1 + 10 * spare * spare) as f32,
            Some(_) => 1.5 / (count - usual - 3) as f32,
        };
        let options = self.store.make(tag::TUPLE, &options);
        Ok(self.choose_by(Alternatives::Values { options, target: unknown }, count, weight))
    }

    /// A ground or frozen term with its names replaced.
    pub fn rename(&mut self, term: Term, renaming: &[(Term, Term)]) -> Term {
        let plain = renaming.iter().any(|(from, _)| from.kind() == Kind::Name);
        self.rename_within(term, renaming, plain)
    }

    fn rename_within(&mut self, term: Term, renaming: &[(Term, Term)], plain: bool) -> Term {
        if term.is_name() {
            self.store.meter.tick(renaming.len());
            return renaming.iter().find(|(from, _)| *from == term).map_or(term, |(_, to)| *to);
        } else if !(if plain { self.store.has_name(term) } else { self.store.has_invented(term) }) {
            return term;
        }
        self.store.meter.charge(1);
        let (tag, mut children) = (self.store.view(term).0, self.store.parts(term));
        children.iter_mut().for_each(|child| *child = self.rename_within(*child, renaming, plain));
        self.store.remake(tag, &children)
    }

    /// The invented names in `term` that are not `rigid`.
    pub(super) fn new_names(&mut self, term: Term, rigid: &[Term]) -> Terms {
        let mut names = Terms::new();
        if self.store.has_invented(term) {
            self.gather_names(term, &mut names);
        }
        self.store.meter.tick(names.len() * rigid.len());
        names.retain(|name| name.kind() == Kind::Invented && !rigid.contains(name));
        names
    }

    /// Adds to `found` each renaming of `term` that makes the new names of `values` names among
    /// `others` or names still new. With no `others` of their types, `term` stands for them all.
    pub(super) fn variants(
        &mut self,
        term: Term,
        values: Term,
        rigid: &[Term],
        others: &[Term],
        found: &mut Terms,
    ) -> Run<()> {
        let inner = self.new_names(term, rigid);
        for renaming in self.renamings(values, &inner, rigid, others)? {
            let variant = self.rename(term, &renaming);
            self.spend(1)?;
            if variant != term {
                found.push(variant);
            }
        }
        Ok(())
    }

    /// The renamings for [`Machine::variants`]. Each covers `names`, and keeps them apart.
    pub(super) fn renamings(
        &mut self,
        values: Term,
        names: &[Term],
        rigid: &[Term],
        others: &[Term],
    ) -> Run<Vec<Renaming>> {
        let visible = self.new_names(values, rigid);
        let same_type =
            |this: &Self, left: Term, right: Term| this.store.atom(left) == this.store.atom(right);
        self.store.meter.tick(visible.len() * others.len());
        if !visible.iter().any(|&name| others.iter().any(|&other| same_type(self, name, other))) {
            return Ok(Vec::new());
        }
        let mut renamings = vec![Renaming::new()];
        for &name in names {
            for renaming in std::mem::take(&mut renamings) {
                self.spend(1 + others.len())?;
                self.store.meter.tick(2 * (1 + others.len()) * (renaming.len() + visible.len()));
                let bytes = size_of::<Renaming>() + size_of_val(&renaming[..]);
                self.check_memory(2 * renamings.len() * bytes)?;
                let used = |it: Term| renaming.iter().any(|(_, to)| *to == it);
                let taken = |it: Term| used(it) || rigid.contains(&it) || others.contains(&it);
                let new = self.first_invented(self.store.atom(name), taken)?;
                let fits =
                    |it: &Term| visible.contains(&name) && same_type(self, name, *it) && !used(*it);
                for to in others.iter().copied().filter(fits).chain([new]) {
                    renamings.push(renaming.iter().copied().chain([(name, to)]).collect());
                }
            }
        }
        Ok(renamings)
    }
}
