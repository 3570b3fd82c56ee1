//! First-order LF terms, and the variables and goals of one clause.

use crate::provers::twelf::names::{self, Names};
use obligato_core::ir::{Type, VarId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub type Name = Rc<str>;

/// An object, or a type family applied to objects.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// An index into [`Scope::slots`].
    Var(usize),
    App(Name, Rc<[Term]>),
}

impl Term {
    pub fn app(head: impl Into<Name>, arguments: Vec<Term>) -> Term {
        Term::App(head.into(), arguments.into())
    }

    pub fn truth(value: bool) -> Term {
        Term::app(if value { "true" } else { "false" }, Vec::new())
    }

    /// `self + count`.
    pub fn plus(self, count: u64) -> Term {
        (0..count).fold(self, |term, _| Term::app("s", vec![term]))
    }

    pub fn number(value: u64) -> Term {
        Term::app("z", Vec::new()).plus(value)
    }

    pub fn arguments(&self) -> &[Term] {
        match self {
            Term::Var(_) => &[],
            Term::App(_, arguments) => arguments,
        }
    }

    /// `(self : ty)`.
    pub fn typed(&self, ty: &Term) -> Term {
        Term::app(":", vec![self.clone(), ty.clone()])
    }

    /// Its constant, or nothing if it is a variable.
    pub fn family(&self) -> &str {
        match self {
            Term::Var(_) => "",
            Term::App(head, _) => head,
        }
    }

    pub fn size(&self) -> usize {
        1 + self.arguments().iter().map(Term::size).sum::<usize>()
    }

    /// The same term in a scope that has `offset` more variables before these.
    pub fn shifted(&self, offset: usize) -> Term {
        match self {
            Term::Var(index) => Term::Var(index + offset),
            Term::App(_, parts) if parts.is_empty() => self.clone(),
            Term::App(head, parts) => {
                Term::App(head.clone(), parts.iter().map(|it| it.shifted(offset)).collect())
            }
        }
    }
}

/// A variable of a clause.
#[derive(Clone, Debug)]
pub struct Slot {
    pub name: Name,
    pub ty: Type,
    /// What it has turned out to be.
    pub value: Option<Term>,
    /// Whether it is part of an input of the clause's head, where it can be split into cases.
    pub is_input: bool,
}

/// A premise of a clause.
#[derive(Clone, Debug)]
pub struct Goal {
    pub term: Term,
    /// Whether its family is a total function of all its arguments but the last.
    pub computes: bool,
}

/// A clause being built.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub slots: Vec<Slot>,
    /// What each variable of the core stands for.
    pub values: FxHashMap<VarId, Term>,
    pub goals: Vec<Goal>,
    /// The variables that [`Scope::unify`] has given values, in order.
    pub trail: Vec<usize>,
}

impl Scope {
    pub fn fresh(&mut self, name: &str, ty: &Type, is_input: bool) -> Term {
        let name = names::variable(name).into();
        self.slots.push(Slot { name, ty: ty.clone(), value: None, is_input });
        Term::Var(self.slots.len() - 1)
    }

    /// Adds the variables of `other`, and gives the offset at which they are.
    pub fn absorb(&mut self, other: &Scope) -> usize {
        let offset = self.slots.len();
        let shifted = |slot: &Slot| Slot {
            value: slot.value.as_ref().map(|it| it.shifted(offset)),
            ..slot.clone()
        };
        self.slots.extend(other.slots.iter().map(shifted));
        offset
    }

    /// A variable whose type is left to Twelf, such as one for a derivation.
    pub fn evidence(&mut self, name: &str) -> Term {
        self.fresh(name, &Type::Bool, false)
    }

    /// `term`, unless it is a variable with a value.
    pub fn head<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Term::Var(index) = term
            && let Some(value) = &self.slots[*index].value
        {
            term = value;
        }
        term
    }

    pub fn same(&self, left: &Term, right: &Term) -> bool {
        match (self.head(left), self.head(right)) {
            (Term::App(a, left), Term::App(b, right)) => {
                a == b && left.iter().zip(right.iter()).all(|(left, right)| self.same(left, right))
            }
            (left, right) => left == right,
        }
    }

    /// The variables of `terms` that have no value, each once, from the left.
    pub fn variables<'a>(&'a self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<usize> {
        let mut pending: Vec<&Term> = terms.into_iter().collect();
        pending.reverse();
        let (mut found, mut seen) = (Vec::new(), vec![false; self.slots.len()]);
        while let Some(term) = pending.pop() {
            match self.head(term) {
                Term::Var(index) if !std::mem::replace(&mut seen[*index], true) => {
                    found.push(*index)
                }
                other => pending.extend(other.arguments().iter().rev()),
            }
        }
        found
    }

    /// Makes two terms the same, if any values do. Variables of `right` go first.
    pub fn unify(&mut self, left: &Term, right: &Term) -> bool {
        match (self.head(left).clone(), self.head(right).clone()) {
            (Term::Var(a), Term::Var(b)) if a == b => true,
            (other, Term::Var(index)) | (Term::Var(index), other) => {
                let fits = !self.occurs(index, &other);
                self.slots[index].value = fits.then_some(other);
                self.trail.push(index);
                fits
            }
            (Term::App(a, left), Term::App(b, right)) => {
                a == b && left.iter().zip(right.iter()).all(|(left, right)| self.unify(left, right))
            }
        }
    }

    fn occurs(&self, variable: usize, term: &Term) -> bool {
        match self.head(term) {
            Term::Var(index) => *index == variable,
            Term::App(_, parts) => parts.iter().any(|part| self.occurs(variable, part)),
        }
    }

    pub fn require(&mut self, family: impl Into<Name>, arguments: Vec<Term>) {
        self.goals.push(Goal { term: Term::app(family, arguments), computes: false });
    }

    /// The result of a function. One call serves for all with these inputs.
    pub fn compute(&mut self, family: &str, mut inputs: Vec<Term>, name: &str, ty: &Type) -> Term {
        for goal in self.goals.iter().filter(|goal| goal.computes) {
            if let Term::App(head, arguments) = &goal.term
                && **head == *family
                && inputs.iter().zip(arguments.iter()).all(|(left, right)| self.same(left, right))
            {
                return arguments[inputs.len()].clone();
            }
        }
        let result = self.fresh(name, ty, false);
        inputs.push(result.clone());
        self.goals.push(Goal { term: Term::app(family, inputs), computes: true });
        result
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { scope: self, spelled: vec![None; self.slots.len()], names: Names::default() }
    }

    /// `name : head <- goal <- goal.`, as a logic program is written.
    pub fn clause(&self, name: &str, head: &Term) -> String {
        let mut printer = self.printer();
        let mut text = format!("{name} : {}", printer.term(head));
        for goal in &self.goals {
            text += "\n  <- ";
            text += &printer.term(&goal.term);
        }
        text + ".\n"
    }

    /// `name : premise -> premise -> head.`, as a rule is written.
    pub fn rule(&self, name: &str, head: &Term) -> String {
        let mut printer = self.printer();
        let head = printer.term(head);
        let premises = self.goals.iter().map(|goal| printer.term(&goal.term));
        arrows(name, premises.chain([head]).collect())
    }
}

/// `name : part -> part.`, one part to a line.
pub fn arrows(name: &str, parts: Vec<String>) -> String {
    let gap = if parts.len() > 1 { "\n     " } else { " " };
    format!("{name} :{gap}{}.\n", parts.join("\n  -> "))
}

/// Prints the terms of one declaration, with a name of its own for each variable.
pub struct Printer<'a> {
    scope: &'a Scope,
    spelled: Vec<Option<String>>,
    pub names: Names,
}

impl Printer<'_> {
    pub fn term(&mut self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, false, &mut text);
        text
    }

    /// In parentheses, if it needs them.
    pub fn argument(&mut self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, true, &mut text);
        text
    }

    fn write(&mut self, term: &Term, is_argument: bool, text: &mut String) {
        let scope = self.scope;
        match scope.head(term) {
            Term::Var(index) => {
                let spell = || self.names.claim_numbered(&scope.slots[*index].name);
                text.push_str(self.spelled[*index].get_or_insert_with(spell));
            }
            Term::App(head, sides) if **head == *":" => {
                let (object, ty) = (self.term(&sides[0]), self.term(&sides[1]));
                text.push_str(&format!("({object} : {ty})"));
            }
            Term::App(head, arguments) => {
                let enclosed = is_argument && !arguments.is_empty();
                text.extend(enclosed.then_some('('));
                text.push_str(head);
                for argument in arguments.iter() {
                    text.push(' ');
                    self.write(argument, true, text);
                }
                text.extend(enclosed.then_some(')'));
            }
        }
    }
}
