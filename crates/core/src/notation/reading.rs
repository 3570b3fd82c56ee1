//! What the parser has made of a text. Equal readings have equal ids, so two derivations of one
//! value, as with the parentheses in `(x)`, are no ambiguity.

use super::grammar::Action;
use crate::ir::{Calculus, Ctor, Type, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) type Id = u32;

/// The sequence with no members.
pub(super) const EMPTY: Id = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Empty,
    /// A sequence, and one more member.
    Append(Id, Id),
    /// A constructor, and the sequence of its fields.
    Make(Ctor, Id),
    /// A name or a string.
    Name(Rc<String>),
    Number(u64),
}

pub(super) struct Readings {
    /// Each node, with its height as a value.
    nodes: Vec<(Node, u32)>,
    ids: FxHashMap<Node, Id>,
}

impl Readings {
    pub(super) fn new() -> Self {
        Self { nodes: vec![(Node::Empty, 0)], ids: FxHashMap::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn height(&self, id: Id) -> u32 {
        self.nodes[id as usize].1
    }

    pub(super) fn intern(&mut self, node: Node) -> Id {
        let height = match node {
            Node::Append(earlier, last) => self.height(earlier).max(self.height(last)),
            Node::Make(_, fields) => self.height(fields) + 1,
            _ => 0,
        };
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push((node.clone(), height));
            self.nodes.len() as Id - 1
        })
    }

    fn members(&self, mut sequence: Id) -> Vec<Id> {
        let mut members = Vec::new();
        while let Node::Append(earlier, last) = self.nodes[sequence as usize].0 {
            members.push(last);
            sequence = earlier;
        }
        members.reverse();
        members
    }

    /// What `action` makes of the sequence `parts`.
    pub(super) fn apply(&mut self, action: &Action, parts: Id) -> Id {
        match (action, &self.nodes[parts as usize].0) {
            (Action::Pass, Node::Append(_, only)) => *only,
            (Action::Make(ctor, order), _) if order.is_sorted() => {
                self.intern(Node::Make(*ctor, parts))
            }
            (Action::Make(ctor, order), _) => {
                let mut fields: Vec<(&usize, Id)> = order.iter().zip(self.members(parts)).collect();
                fields.sort_unstable();
                let fields = fields
                    .into_iter()
                    .fold(EMPTY, |earlier, (_, field)| self.intern(Node::Append(earlier, field)));
                self.intern(Node::Make(*ctor, fields))
            }
            (Action::Append, &Node::Append(first, member)) => {
                let earlier = self.apply(&Action::Pass, first);
                let longer = self.intern(Node::Append(earlier, member));
                // Later passes go one level deeper for each member of a list.
                self.nodes[longer as usize].1 = self.height(longer).max(self.height(earlier) + 1);
                longer
            }
            _ => parts,
        }
    }

    /// The parts in which two readings differ, if they are alike but for those.
    pub(super) fn difference(&self, first: Id, second: Id) -> Option<(Id, Id)> {
        match (&self.nodes[first as usize].0, &self.nodes[second as usize].0) {
            (Node::Make(one, these), Node::Make(other, those)) if one == other => {
                Some((*these, *those))
            }
            (Node::Append(these, one), Node::Append(those, other)) if these == those => {
                Some((*one, *other))
            }
            (Node::Append(these, one), Node::Append(those, other)) if one == other => {
                Some((*these, *those))
            }
            _ => None,
        }
    }

    pub(super) fn value(&self, calculus: &Calculus, ty: &Type, id: Id) -> Value {
        match &self.nodes[id as usize].0 {
            Node::Name(name) => match ty {
                Type::Data(string) => Value::string(*string, name),
                _ => Value::Atom(name.to_string()),
            },
            Node::Number(number) => Value::Nat(*number),
            Node::Make(ctor, fields) => {
                let typed = calculus.field_types(*ctor, ty).into_iter().zip(self.members(*fields));
                Value::Make(
                    *ctor,
                    typed.map(|(ty, field)| self.value(calculus, &ty, field)).collect(),
                )
            }
            Node::Empty | Node::Append(..) => {
                let element = ty.element().or_else(|| ty.arguments().pop().cloned());
                let members = element.iter().flat_map(|element| {
                    self.members(id).into_iter().map(|member| self.value(calculus, element, member))
                });
                collection(ty, members.collect())
            }
        }
    }
}

fn collection(ty: &Type, members: Vec<Value>) -> Value {
    let entry = |pair: Value| match pair {
        Value::Make(_, parts) => {
            <[Value; 2]>::try_from(parts).ok().map(|[key, value]| (key, value))
        }
        _ => None,
    };
    match ty {
        Type::Set(_) => Value::Set(members.into_iter().collect()),
        // As in `Map::from`, the first entry for a key counts.
        Type::Map(..) => Value::Map(members.into_iter().rev().filter_map(entry).collect()),
        Type::Option(_) => {
            Value::Make(if members.is_empty() { Ctor::None } else { Ctor::Some }, members)
        }
        _ => Value::List(members),
    }
}
