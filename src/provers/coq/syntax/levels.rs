//! How tightly each form of term binds, and the words that it is written with.

use super::term::{Kind, Operator, Quantifier, Term, level};
use obligato_core::ir::Associativity;

impl Operator {
    pub(super) fn syntax(self) -> (&'static str, u8, Associativity) {
        match self {
            Operator::Mul => (" *", level::PRODUCT, Associativity::Left),
            Operator::Div => (" /", level::PRODUCT, Associativity::Left),
            Operator::Mod => (" mod", level::PRODUCT, Associativity::Neither),
            Operator::Andb => (" &&", level::PRODUCT, Associativity::Left),
            Operator::Add => (" +", level::SUM, Associativity::Left),
            Operator::Sub => (" -", level::SUM, Associativity::Left),
            Operator::Orb => (" ||", level::SUM, Associativity::Left),
            Operator::Cons => (" ::", level::LIST, Associativity::Right),
            Operator::Append => (" ++", level::LIST, Associativity::Right),
            Operator::Eqb => (" ==", level::RELATION, Associativity::Neither),
            Operator::Ltb => (" <?", level::RELATION, Associativity::Neither),
            Operator::Leb => (" <=?", level::RELATION, Associativity::Neither),
            Operator::Equal => (" =", level::RELATION, Associativity::Neither),
            Operator::Unequal => (" <>", level::RELATION, Associativity::Neither),
            Operator::Fresh => (" #", level::RELATION, Associativity::Neither),
            Operator::Less => (" <", level::RELATION, Associativity::Neither),
            Operator::LessEqual => (" <=", level::RELATION, Associativity::Neither),
            Operator::And => (" /\\", level::AND, Associativity::Right),
            Operator::Or => (" \\/", level::OR, Associativity::Right),
            Operator::Iff => (" <->", level::IFF, Associativity::Neither),
        }
    }
}

impl Term {
    pub(super) fn level(&self) -> u8 {
        match &*self.kind {
            Kind::Apply(..) | Kind::Match { .. } => level::APPLICATION,
            Kind::Product(_) => level::PRODUCT,
            Kind::Infix(_, operator, _) => operator.syntax().1,
            Kind::Not(_) => level::NOT,
            Kind::Arrow(_, conclusion) => conclusion.level().max(level::ARROW),
            Kind::Quantified(..) | Kind::Let(..) | Kind::If(..) | Kind::Fix(_) => level::BINDER,
            _ => level::ATOM,
        }
    }

    pub(super) fn is_word(&self) -> bool {
        matches!(*self.kind, Kind::Name(_) | Kind::Number(_) | Kind::String(_))
    }
}

impl Quantifier {
    /// What stands before its binders, and after them.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Quantifier::Forall => ("forall ", ","),
            Quantifier::Exists => ("exists ", ","),
            Quantifier::Fun => ("fun ", " =>"),
        }
    }
}
