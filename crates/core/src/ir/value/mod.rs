//! Values, as engines hand them to each other and to reports.

mod naming;

pub use naming::usual_name;

use super::{Calculus, Ctor, Expr, ExprKind, Prim, Type};
use crate::source::Span;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// A value. Its type is known from where it stands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Value {
    /// A number.
    Nat(u64),
    /// A name. See [`split_atom`].
    Atom(String),
    /// A `bool`, an `Option`, a tuple, or a value of a declared type.
    Make(Ctor, Vec<Value>),
    /// A list.
    List(Vec<Value>),
    /// A set.
    Set(BTreeSet<Value>),
    /// A map.
    Map(#[serde(with = "entries")] BTreeMap<Value, Value>),
}

/// A name as its stem and the number of primes that end it. Only [`Prim::Rename`] and
/// [`Prim::IndexOf`] look at these.
pub fn split_atom(name: &str) -> (&str, usize) {
    let stem = name.trim_end_matches('\'');
    (stem, name.len() - stem.len())
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Value::Make(if truth { Ctor::True } else { Ctor::False }, Vec::new())
    }
}

impl Value {
    /// How many constructors, names and members it has; a number n counts n + 1.
    pub fn size(&self) -> u64 {
        let sum = |total: u64, part: &Value| total.saturating_add(part.size());
        match self {
            Value::Nat(number) => number.saturating_add(1),
            Value::Atom(_) => 1,
            Value::Make(_, parts) | Value::List(parts) => parts.iter().fold(1, sum),
            Value::Set(members) => members.iter().fold(1, sum),
            Value::Map(entries) => entries.keys().chain(entries.values()).fold(1, sum),
        }
    }

    /// A closed expression with this value, which has type `ty`. Its binders get names.
    pub fn to_expr(&self, calculus: &Calculus, ty: &Type, span: Span) -> Expr {
        if calculus.written.is_some() {
            return calculus.expr_with_names(self, ty, &[], span);
        }
        let node = |kind: ExprKind| Expr { kind, ty: ty.clone(), span };
        let arguments = ty.arguments();
        let part = |value: &Value, index: usize| value.to_expr(calculus, arguments[index], span);
        match self {
            Value::Nat(number) => node(ExprKind::Nat(*number)),
            Value::Atom(name) => node(ExprKind::Atom(name.clone())),
            Value::Make(ctor, fields) => {
                let typed = fields.iter().zip(calculus.field_types(*ctor, ty));
                node(ExprKind::Make(
                    *ctor,
                    typed.map(|(field, ty)| field.to_expr(calculus, &ty, span)).collect(),
                ))
            }
            Value::List(members) => {
                members.iter().rfold(node(ExprKind::Make(Ctor::Nil, vec![])), |tail, head| {
                    node(ExprKind::Make(Ctor::Cons, vec![part(head, 0), tail]))
                })
            }
            Value::Set(members) => {
                members.iter().fold(node(ExprKind::Prim(Prim::SetEmpty, vec![])), |set, member| {
                    node(ExprKind::Prim(Prim::SetInsert, vec![set, part(member, 0)]))
                })
            }
            Value::Map(entries) => entries.iter().fold(
                node(ExprKind::Prim(Prim::MapEmpty, vec![])),
                |map, (key, value)| {
                    node(ExprKind::Prim(Prim::MapInsert, vec![map, part(key, 0), part(value, 1)]))
                },
            ),
        }
    }
}

/// JSON has only strings as keys, so a map travels as a list of pairs.
mod entries {
    use super::{BTreeMap, Value};
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(
        map: &BTreeMap<Value, Value>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(map)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<BTreeMap<Value, Value>, D::Error> {
        Ok(Vec::<(Value, Value)>::deserialize(deserializer)?.into_iter().collect())
    }
}
