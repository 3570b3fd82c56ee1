//! Printed terms, and when they need parentheses.

use super::phrase::{Phrase, say};
use crate::ir::Associativity;
use crate::notation::Edges;

/// A printed term.
#[derive(Clone, Debug)]
pub struct Term {
    pub phrase: Phrase,
    pub binding: Binding,
    /// If it is a collection written out: its members, for a slot with a separator.
    pub members: Option<Vec<Term>>,
}

/// How tightly a term holds together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    /// An operator of the language of definitions.
    Language(Level),
    /// A notation that starts or ends with a slot.
    Declared { edges: Edges, has_comma: bool },
}

/// The operators of the language of definitions, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Binder,
    Implication,
    Disjunction,
    Conjunction,
    Relation,
    /// Not an operator: what a relation takes, which is any declared notation too.
    Operand,
    Sum,
    Product,
    Prefix,
    Closed,
}

impl Level {
    fn tighter(self) -> Level {
        match self {
            Level::Binder => Level::Implication,
            Level::Implication => Level::Disjunction,
            Level::Disjunction => Level::Conjunction,
            Level::Conjunction => Level::Relation,
            Level::Relation => Level::Operand,
            Level::Operand => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Prefix,
            Level::Prefix | Level::Closed => Level::Closed,
        }
    }

    /// What the left and the right operand must be at least.
    pub fn operands(self, associativity: Associativity) -> (Level, Level) {
        match associativity {
            Associativity::Left => (self, self.tighter()),
            Associativity::Right => (self.tighter(), self),
            Associativity::Neither => (self.tighter(), self.tighter()),
        }
    }
}

impl Term {
    pub fn new(level: Level, phrase: Phrase) -> Self {
        Self { phrase: phrase.grouped(), binding: Binding::Language(level), members: None }
    }

    pub fn closed(phrase: Phrase) -> Self {
        Self::new(Level::Closed, phrase)
    }

    pub fn wildcard() -> Self {
        Self::closed(say("_"))
    }

    /// `self operator right`.
    pub fn infix(self, operator: &str, level: Level, side: Associativity, right: Term) -> Self {
        let (least_left, least_right) = level.operands(side);
        Self::new(level, self.at(least_left).say(operator).then(right.at(least_right)))
    }

    pub fn relation(self, operator: &str, right: Term) -> Self {
        self.infix(operator, Level::Relation, Associativity::Neither, right)
    }

    /// `parts`, joined by an associative operator.
    pub fn chain(parts: Vec<Term>, operator: &str, level: Level) -> Self {
        Self::new(level, say("").list(parts.into_iter().map(|it| it.at(level)), operator))
    }

    /// `self.name(arguments)`.
    pub fn method(self, name: &str, arguments: Vec<Term>) -> Self {
        Self::closed(self.at(Level::Closed).say(".").then(call(name, arguments)))
    }

    /// The phrase, in parentheses if it binds less tightly than `least`.
    pub fn at(self, least: Level) -> Phrase {
        let level = match self.binding {
            Binding::Language(level) => level,
            Binding::Declared { .. } => Level::Operand,
        };
        self.enclosed(level < least)
    }

    /// The phrase, fit to stand between commas.
    pub fn listed(self) -> Phrase {
        let has_comma = matches!(self.binding, Binding::Declared { has_comma: true, .. });
        self.enclosed(has_comma)
    }

    /// What a notation sees of this term, once an operator of the language is in parentheses.
    pub fn edges(&self) -> Edges {
        match self.binding {
            Binding::Language(_) => Edges::CLOSED,
            Binding::Declared { edges, .. } => edges,
        }
    }

    /// The term in parentheses.
    pub fn parenthesised(self) -> Term {
        Term::closed(self.enclosed(true))
    }

    fn enclosed(self, needed: bool) -> Phrase {
        if needed { say("(").then(self.phrase).say(")").grouped() } else { self.phrase }
    }
}

/// `open a, b close`.
pub fn bracket(open: &str, parts: Vec<Term>, close: &str) -> Phrase {
    say(open).list(parts.into_iter().map(Term::listed), ", ").say(close)
}

/// `name(arguments)`, for something built in.
pub fn call(name: &str, arguments: Vec<Term>) -> Phrase {
    Phrase::text(super::Role::Function, name).then(bracket("(", arguments, ")"))
}
