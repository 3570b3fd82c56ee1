//! The abstract values of the analysis: how an expression's variables occur, for each result.

use crate::ir::{Ctor, Type};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub type Variables = BTreeSet<crate::ir::VarId>;

/// How variables occur in a condition.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Occurrences {
    pub asserted: Variables,
    /// In some alternative of the condition, these are negated and not asserted.
    pub negated: Variables,
}

/// `None` for a condition that plainly cannot hold.
pub type Condition = Option<Occurrences>;

pub fn asserting(variables: &Variables) -> Condition {
    Some(Occurrences { asserted: variables.clone(), negated: Variables::new() })
}

pub fn negating(variables: &Variables) -> Condition {
    Some(Occurrences { asserted: Variables::new(), negated: variables.clone() })
}

/// A conjunction: one part that asserts a variable is enough.
pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
    let found = merge(parts.into_iter().collect::<Option<Vec<_>>>()?);
    Some(Occurrences { negated: &found.negated - &found.asserted, ..found })
}

/// A disjunction: one part that only negates a variable is too many.
pub fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
    let possible: Vec<Occurrences> = parts.into_iter().flatten().collect();
    let found = (!possible.is_empty()).then(|| merge(possible))?;
    Some(Occurrences { asserted: &found.asserted - &found.negated, ..found })
}

fn merge(parts: Vec<Occurrences>) -> Occurrences {
    let mut found = Occurrences::default();
    for Occurrences { asserted, negated } in parts {
        found.asserted.extend(asserted);
        found.negated.extend(negated);
    }
    found
}

/// What is known of an expression or a formula.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Usage {
    pub mentions: Variables,
    /// For it to equal a value of which nothing is known.
    pub value: Condition,
    /// For it to have each outermost constructor; the key `None` stands for any. A set or a map
    /// counts as `Nil` or `Cons`.
    pub heads: BTreeMap<Option<Ctor>, Condition>,
    /// Whether it is a constant that its head determines.
    pub is_constant: bool,
    /// The fields of a tuple or a `Some` that is written out.
    pub fields: Vec<Rc<Usage>>,
    /// Any member of a list that is written out or made by `map`.
    pub member: Option<Rc<Usage>>,
}

impl Usage {
    /// A `bool` or a formula, by the conditions for it to be true and to be false.
    pub fn test(mentions: Variables, holds: Condition, fails: Condition) -> Usage {
        let value = any([holds.clone(), fails.clone()]);
        let heads = [(Some(Ctor::True), holds), (Some(Ctor::False), fails)].into();
        Usage { mentions, value, heads, ..Usage::default() }
    }

    /// A variable that stands for itself. Even `!b` gives a `bool` its value.
    pub fn variable(mentions: Variables) -> Usage {
        let value = asserting(&mentions);
        Usage { mentions, heads: [(None, value.clone())].into(), value, ..Usage::default() }
    }

    /// A result of type `ty` that depends on `parts` in a way that the analysis does not follow.
    pub fn opaque(parts: &[Rc<Usage>], ty: &Type) -> Usage {
        let (mentions, value) = (mentioned(parts), all(parts.iter().map(|it| it.value.clone())));
        match ty {
            Type::Bool => {
                let fails = negating(&mentions);
                Usage { value: value.clone(), ..Usage::test(mentions, value, fails) }
            }
            _ => {
                Usage { mentions, heads: [(None, value.clone())].into(), value, ..Usage::default() }
            }
        }
    }

    /// One of several results, each under a condition.
    pub fn choice(mentions: Variables, branches: &[(Condition, Rc<Usage>)]) -> Usage {
        let mut heads: BTreeMap<Option<Ctor>, Condition> = BTreeMap::new();
        for (taken, result) in branches {
            for (head, condition) in &result.heads {
                let earlier = heads.entry(*head).or_default();
                *earlier = any([earlier.take(), all([taken.clone(), condition.clone()])]);
            }
        }
        let values = branches.iter().map(|(taken, it)| all([taken.clone(), it.value.clone()]));
        Usage { mentions, value: any(values), heads, ..Usage::default() }
    }

    pub fn is(&self, head: Ctor) -> Condition {
        any([Some(head), None].map(|key| self.heads.get(&key).cloned().flatten()))
    }

    pub fn is_not(&self, head: Ctor) -> Condition {
        match head {
            Ctor::True => self.is(Ctor::False),
            Ctor::False => self.is(Ctor::True),
            // `is_some()` is lowered to `!= None`, and asserts.
            Ctor::None => self.is(Ctor::Some),
            _ if self.heads.contains_key(&None) => negating(&self.mentions),
            _ => any(self.heads.iter().filter(|it| *it.0 != Some(head)).map(|it| it.1.clone())),
        }
    }

    pub fn truth(&self, wanted: bool) -> Condition {
        self.is(if wanted { Ctor::True } else { Ctor::False })
    }

    /// Its head, if it can have only one.
    pub fn head(&self) -> Option<Ctor> {
        self.heads.keys().next().copied().flatten().filter(|_| self.heads.len() == 1)
    }

    /// `self == other`, at the type `ty`.
    pub fn equals(&self, other: &Usage, ty: &Type) -> Usage {
        let mentions = &self.mentions | &other.mentions;
        if *ty == Type::Bool && [self, other].iter().all(|it| !it.heads.contains_key(&None)) {
            let both = |ours: bool, theirs: bool| all([self.truth(ours), other.truth(theirs)]);
            let holds = any([both(true, true), both(false, false)]);
            return Usage::test(mentions, holds, any([both(true, false), both(false, true)]));
        }
        if !self.fields.is_empty() && !other.fields.is_empty() {
            let pairs = self.fields.iter().zip(&other.fields).zip(ty.arguments());
            let tests: Vec<Usage> = pairs.map(|((a, b), ty)| a.equals(b, ty)).collect();
            let holds = all(tests.iter().map(|it| it.truth(true)));
            return Usage::test(mentions, holds, any(tests.iter().map(|it| it.truth(false))));
        }
        let like = |it: &Usage, model: &Usage| model.head().map_or(it.value.clone(), |h| it.is(h));
        let unlike = |it: &Usage, model: &Usage| {
            let head = model.head().filter(|_| model.is_constant && it.head().is_none())?;
            Some(it.is_not(head))
        };
        let fails = unlike(self, other).or_else(|| unlike(other, self));
        let fails = fails.unwrap_or_else(|| negating(&mentions));
        Usage::test(mentions, all([like(self, other), like(other, self)]), fails)
    }
}

pub fn mentioned(parts: &[Rc<Usage>]) -> Variables {
    parts.iter().flat_map(|part| &part.mentions).copied().collect()
}
