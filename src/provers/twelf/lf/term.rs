//! First-order LF terms.

use std::rc::Rc;

pub type Name = Rc<str>;

/// An object, a derivation, or a type family applied to objects.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// An index into the variables of its scope or declaration.
    Var(usize),
    App(Name, Rc<[Term]>),
    /// `(term : type)`.
    Typed(Rc<[Term; 2]>),
}

impl Term {
    pub fn app(head: impl Into<Name>, arguments: Vec<Term>) -> Term {
        Term::App(head.into(), arguments.into())
    }

    pub fn constant(name: impl Into<Name>) -> Term {
        Term::app(name, Vec::new())
    }

    pub fn truth(value: bool) -> Term {
        Term::constant(if value { "true" } else { "false" })
    }

    /// `self + count`.
    pub fn plus(self, count: u64) -> Term {
        let successor = Name::from("s");
        (0..count).fold(self, |term, _| Term::App(successor.clone(), Rc::new([term])))
    }

    pub fn number(value: u64) -> Term {
        Term::constant("z").plus(value)
    }

    pub fn typed(&self, ty: &Term) -> Term {
        Term::Typed(Rc::new([self.clone(), ty.clone()]))
    }

    /// Its immediate subterms.
    pub fn arguments(&self) -> &[Term] {
        match self {
            Term::Var(_) => &[],
            Term::App(_, arguments) => arguments,
            Term::Typed(sides) => &**sides,
        }
    }

    /// The constant that it applies, or the empty string if it is no application.
    pub fn family(&self) -> &str {
        match self {
            Term::App(head, _) => head,
            _ => "",
        }
    }

    pub fn size(&self) -> usize {
        1 + self.arguments().iter().map(Term::size).sum::<usize>()
    }

    /// The same term with `change` applied to each immediate subterm, from the left.
    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        match self {
            Term::App(head, parts) if !parts.is_empty() => {
                Term::App(head.clone(), parts.iter().map(change).collect())
            }
            Term::Typed(sides) => Term::Typed(Rc::new([change(&sides[0]), change(&sides[1])])),
            _ => self.clone(),
        }
    }

    /// The same term in a scope that has `offset` more variables before these.
    pub fn shifted(&self, offset: usize) -> Term {
        match self {
            Term::Var(index) => Term::Var(index + offset),
            _ => self.map(|it| it.shifted(offset)),
        }
    }
}
