//! The generated signature, read back as a logic program.

use crate::error::{Error, Result};
use crate::provers::twelf::encode::{Name, Scope, Slot, Term};
use crate::provers::twelf::lexer;
use obligato_core::ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Clause {
    pub name: Name,
    /// Its variables, whose types are not known here.
    pub slots: Vec<Slot>,
    pub head: Term,
    pub goals: Vec<Term>,
    /// Written with `<-`, so that it takes the derivations of its goals from the last.
    is_reversed: bool,
}

impl Clause {
    /// The derivation that ends in this clause, from those of its goals.
    pub fn derivation(&self, mut parts: Vec<Term>) -> Term {
        if self.is_reversed {
            parts.reverse();
        }
        Term::app(self.name.clone(), parts)
    }

    /// Unifies its head with `goal`, and gives its goals.
    pub fn apply(&self, scope: &mut Scope, goal: &Term) -> Option<Vec<Term>> {
        let offset = scope.slots.len();
        scope.slots.extend(self.slots.iter().cloned());
        let fits = scope.unify(goal, &self.head.shifted(offset));
        fits.then(|| self.goals.iter().map(|it| it.shifted(offset)).collect())
    }

    /// False only if [`Clause::apply`] would fail; much quicker.
    pub fn may_apply(&self, scope: &Scope, goal: &Term) -> bool {
        fn agree(scope: &Scope, term: &Term, pattern: &Term) -> bool {
            let (Term::App(a, terms), Term::App(b, patterns)) = (scope.head(term), pattern) else {
                return true;
            };
            a == b && terms.iter().zip(patterns.iter()).all(|(term, it)| agree(scope, term, it))
        }
        let mut pairs = goal.arguments().iter().zip(self.head.arguments());
        pairs.all(|(term, pattern)| agree(scope, term, pattern))
    }
}

#[derive(Default)]
pub struct Program {
    families: FxHashMap<Name, Vec<Clause>>,
    abbreviations: FxHashMap<Name, Term>,
    functions: FxHashSet<Name>,
    flat: FxHashMap<Name, bool>,
}

impl Program {
    /// Adds generated text, in which all terms are first-order.
    pub fn read(&mut self, text: &str) -> Result<()> {
        let unreadable = |(_, why)| Error::internal(format!("in generated Twelf, {why}"));
        for declaration in lexer::declarations(text).map_err(unreadable)? {
            match declaration.tokens.as_slice() {
                ["%abbrev", name, "=", meaning @ ..] => {
                    let meaning = self.term(&mut meaning.iter().copied(), &mut Vec::new());
                    self.abbreviations.insert((*name).into(), meaning);
                }
                ["%mode", name, ..] => drop(self.functions.insert((*name).into())),
                [.., "type"] => {}
                [name, ":", body @ ..] => self.add(name, body),
                _ => {}
            }
        }
        Ok(())
    }

    fn add(&mut self, name: &str, body: &[&str]) {
        let (is_reversed, mut variables) = (body.contains(&"<-"), Vec::new());
        let parts = body.split(|token| matches!(*token, "<-" | "->"));
        let mut goals: Vec<Term> =
            parts.map(|part| self.term(&mut part.iter().copied(), &mut variables)).collect();
        let head = goals.remove(if is_reversed { 0 } else { goals.len() - 1 });
        let slot =
            |name: &str| Slot { name: name.into(), ty: Type::Bool, value: None, is_input: false };
        let slots = variables.into_iter().map(slot).collect();
        let clauses = self.families.entry(head.family().into()).or_default();
        clauses.push(Clause { name: name.into(), slots, head, goals, is_reversed });
    }

    /// Reads an application, up to a closing parenthesis or the end.
    fn term<'t>(
        &self,
        tokens: &mut impl Iterator<Item = &'t str>,
        variables: &mut Vec<&'t str>,
    ) -> Term {
        let mut parts = Vec::new();
        while let Some(token) = tokens.next().filter(|token| *token != ")") {
            parts.push(if token == "(" {
                self.term(tokens, variables)
            } else if lexer::is_variable(token) {
                Term::Var(variables.iter().position(|it| *it == token).unwrap_or_else(|| {
                    variables.push(token);
                    variables.len() - 1
                }))
            } else {
                self.abbreviations
                    .get(token)
                    .cloned()
                    .unwrap_or_else(|| Term::app(token, Vec::new()))
            });
        }
        match parts.remove(0) {
            Term::App(head, _) if !parts.is_empty() => Term::app(head, parts),
            only => only,
        }
    }

    /// `term` with the values of its variables and the meanings of abbreviations put in.
    pub fn expand(&self, scope: &Scope, term: &Term) -> Term {
        match scope.head(term) {
            Term::App(head, parts) => self.abbreviations.get(head).cloned().unwrap_or_else(|| {
                Term::App(head.clone(), parts.iter().map(|it| self.expand(scope, it)).collect())
            }),
            variable => variable.clone(),
        }
    }

    pub fn clauses(&self, family: &str) -> &[Clause] {
        self.families.get(family).map_or(&[], Vec::as_slice)
    }

    /// Whether the last argument of `family` is a total function of the others.
    pub fn is_function(&self, family: &str) -> bool {
        self.functions.contains(family)
    }

    /// Whether no recursion lies beneath `family`. Twelf's coverage checker then takes its
    /// derivations apart unasked.
    pub fn is_flat(&mut self, family: &str) -> bool {
        if let Some(known) = self.flat.get(family) {
            return *known;
        }
        self.flat.insert(family.into(), false);
        let goals = self.clauses(family).iter().flat_map(|clause| &clause.goals);
        let below: Vec<Term> = goals.cloned().collect();
        let is_flat = below.iter().all(|goal| self.is_flat(goal.family()));
        self.flat.insert(family.into(), is_flat);
        is_flat
    }
}
