//! Names: the values of atom types.
//!
//! A name is *spelt* if it has a text, and *invented* if the solver made it up to stand for any
//! name that is not otherwise in play. An invented name is given a spelling only when it leaves the
//! store. A de Bruijn index is stored as its number, and is no name in this sense.

use super::Store;
use super::term::{INVENTED_BITS, Kind, Term, Terms};
use crate::eval::outcome::{Limit, Run};
use obligato_core::ir::{AtomId, split_atom, usual_name};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Names {
    /// The type and the text of each spelt name.
    texts: Vec<(AtomId, String)>,
    /// By type, the name with each text.
    ids: Vec<FxHashMap<String, Term>>,
    /// By type, the standard names that have been asked for.
    standard: Vec<Vec<Term>>,
}

/// The names and numbers written in some formulas and in all that they use.
#[derive(Default)]
pub struct Literals {
    pub names: Vec<(AtomId, String)>,
    pub numbers: Vec<u64>,
}

impl Store<'_> {
    pub fn name(&mut self, atom: AtomId, text: &str) -> Term {
        self.tick(4 + text.len() / 16);
        if self.calculus.is_alpha(atom) && split_atom(text).0.is_empty() {
            return self.nat(text.len() as u64);
        }
        if self.names.ids.len() <= atom.index() {
            self.names.ids.resize_with(atom.index() + 1, FxHashMap::default);
        }
        if let Some(&name) = self.names.ids[atom.index()].get(text) {
            return name;
        }
        let name = Term::new(Kind::Name, self.names.texts.len());
        self.names.texts.push((atom, text.to_owned()));
        self.names.ids[atom.index()].insert(text.to_owned(), name);
        name
    }

    /// How a name is spelt; an invented one has no spelling yet.
    pub fn text(&self, name: Term) -> Option<&str> {
        (name.kind() == Kind::Name).then(|| self.names.texts[name.payload()].1.as_str())
    }

    /// The type of a name.
    pub fn atom(&self, name: Term) -> AtomId {
        match name.kind() {
            Kind::Name => self.names.texts[name.payload()].0,
            _ => AtomId((name.payload() >> INVENTED_BITS) as u32),
        }
    }

    /// The text of the `index`-th standard name: `x`, `y`, `z` for variables, else as in `l1`.
    fn standard_text(&self, atom: AtomId, index: usize) -> String {
        if let Some(letters) = self.types.letters(atom) {
            return usual_name(letters, index);
        }
        let initial =
            self.calculus[atom].name.chars().find(char::is_ascii_alphabetic).unwrap_or('n');
        format!("{}{}", initial.to_ascii_lowercase(), index + 1)
    }

    /// The `index`-th of the names that generated values are made of.
    pub fn standard_name(&mut self, atom: AtomId, index: usize) -> Term {
        self.names.standard.resize_with(self.calculus.atoms.len(), Vec::new);
        while self.names.standard[atom.index()].len() <= index {
            let text = self.standard_text(atom, self.names.standard[atom.index()].len());
            let name = self.name(atom, &text);
            self.names.standard[atom.index()].push(name);
        }
        self.names.standard[atom.index()][index]
    }

    /// The text for a name. An invented one gets a standard text that none of `taken` has.
    pub(super) fn spelling(&self, name: Term, taken: &[Term]) -> String {
        if let Some(text) = self.text(name) {
            return text.to_owned();
        } else if name.kind() == Kind::Nat {
            return "'".repeat(name.payload());
        }
        self.charge((1 + name.invented_index()) * (1 + taken.len() / 4));
        let atom = self.atom(name);
        let is_free = |text: &String| {
            taken.iter().all(|&it| self.atom(it) != atom || self.text(it) != Some(text))
        };
        let spellings = (0..).map(|index| self.standard_text(atom, index));
        spellings.filter(is_free).nth(name.invented_index()).unwrap_or_default()
    }

    /// The first invented name of a type that is not `taken`.
    pub fn first_invented(&mut self, atom: AtomId, taken: impl Fn(Term) -> bool) -> Run<Term> {
        let name = (0..).map_while(|index| Term::invented(atom, index)).find(|&name| !taken(name));
        let name = name.ok_or(Limit::Size)?;
        self.spend(name.invented_index() * name.invented_index() / 64)?;
        Ok(name)
    }

    /// Adds the names in a ground term or a template to `names`, each once.
    pub fn gather_names(&mut self, term: Term, names: &mut Terms) {
        if term.is_name() {
            self.tick(names.len());
            if !names.contains(&term) {
                names.push(term);
            }
        } else if self.has_name(term) {
            let count = self.children(term).len();
            self.charge(1 + count / 8);
            for index in 0..count {
                self.gather_names(self.child(term, index), names);
            }
        }
    }

    pub fn gather_literals(&mut self, literals: &Literals, names: &mut Terms) {
        for (atom, text) in &literals.names {
            let name = self.name(*atom, text);
            self.gather_names(name, names);
        }
    }

    /// The invented names in `term`, other than those in `rigid`.
    pub fn invented_names(&mut self, term: Term, rigid: &[Term]) -> Terms {
        let mut names = Terms::new();
        if self.has_invented(term) {
            self.gather_names(term, &mut names);
        }
        self.tick(names.len() * rigid.len());
        names.retain(|name| name.kind() == Kind::Invented && !rigid.contains(name));
        names
    }
}
