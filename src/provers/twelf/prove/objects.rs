//! Closed LF terms, and the values that they stand for.
//!
//! They are hash-consed: each is stored once, so comparing two takes one step whatever their size.

use crate::provers::twelf::encode::{Encoder, position};
use crate::provers::twelf::lf::{Name, Term};
use obligato_core::ir::{Ctor, Type, Value, split_atom};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The most constants in an object. Twelf has to write each one out.
pub const LARGEST_OBJECT: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Object(usize);

pub type Fields = SmallVec<[Object; 4]>;

/// The objects of the variables of one clause, as far as they are known.
#[derive(Clone, Default)]
pub struct Bindings(Vec<Option<Object>>);

struct Node {
    head: Name,
    fields: Fields,
    size: usize,
}

pub struct Objects<'e, 'c> {
    encoder: &'e Encoder<'c>,
    nodes: Vec<Node>,
    indices: FxHashMap<(Name, Fields), Object>,
    /// The stems of names, by number: those of the calculus, then those that were invented.
    stems: Vec<String>,
}

impl<'e, 'c> Objects<'e, 'c> {
    pub fn new(encoder: &'e Encoder<'c>) -> Self {
        let mut stems = vec![String::new(); encoder.stems.len()];
        encoder.stems.iter().for_each(|(stem, number)| stems[*number].clone_from(stem));
        Objects { encoder, nodes: Vec::new(), indices: FxHashMap::default(), stems }
    }

    pub fn make(&mut self, head: &Name, fields: Fields) -> Object {
        let nodes = &mut self.nodes;
        *self.indices.entry((head.clone(), fields)).or_insert_with_key(|(head, fields)| {
            let size = fields.iter().map(|it| nodes[it.0].size).fold(1, usize::saturating_add);
            nodes.push(Node { head: head.clone(), fields: fields.clone(), size });
            Object(nodes.len() - 1)
        })
    }

    pub fn size(&self, object: Object) -> usize {
        self.nodes[object.0].size
    }

    /// `term` under `bindings`, unless one of its variables has no object yet.
    pub fn instance(&mut self, term: &Term, bindings: &Bindings) -> Option<Object> {
        match term {
            Term::Var(index) => *bindings.0.get(*index)?,
            Term::App(head, parts) => {
                let fields = self.instances(parts, bindings)?;
                Some(self.make(head, fields))
            }
            Term::Typed(sides) => self.instance(&sides[0], bindings),
        }
    }

    pub fn instances(&mut self, terms: &[Term], bindings: &Bindings) -> Option<Fields> {
        terms.iter().map(|term| self.instance(term, bindings)).collect()
    }

    /// Whether each of `objects` is an instance of its pattern, for which it adds to `bindings`.
    pub fn matches(&self, patterns: &[Term], objects: &[Object], bindings: &mut Bindings) -> bool {
        patterns.iter().zip(objects).all(|(pattern, &object)| match pattern {
            Term::Var(index) => {
                if bindings.0.len() <= *index {
                    bindings.0.resize(index + 1, None);
                }
                *bindings.0[*index].get_or_insert(object) == object
            }
            _ => {
                let Node { head, fields, .. } = &self.nodes[object.0];
                **head == *pattern.family() && self.matches(pattern.arguments(), fields, bindings)
            }
        })
    }

    pub fn term(&self, object: Object) -> Term {
        let Node { head, fields, .. } = &self.nodes[object.0];
        Term::App(head.clone(), fields.iter().map(|it| self.term(*it)).collect())
    }

    /// The value that an object of type `ty` stands for.
    pub fn value(&self, object: Object, ty: &Type) -> Option<Value> {
        let (calculus, parts) = (self.encoder.calculus, ty.arguments());
        let fields = |object: Object| self.nodes[object.0].fields.as_slice();
        // The links of a list, a set or a map, from the outermost. `next` is the field with the rest.
        let links = |next: usize| {
            let all =
                std::iter::successors(Some(fields(object)), move |it| Some(fields(*it.get(next)?)));
            all.take_while(|it| !it.is_empty())
        };
        let number = |object: Object| self.size(object) - 1;
        Some(match (ty, fields(object)) {
            (Type::Nat, _) => Value::Nat(number(object) as u64),
            (Type::Atom(_), &[stem, primes]) => {
                Value::Atom(self.stems.get(number(stem))?.clone() + &"'".repeat(number(primes)))
            }
            (Type::List(_), _) => {
                Value::List(links(1).map(|it| self.value(it[0], parts[0])).collect::<Option<_>>()?)
            }
            (Type::Set(_), _) => {
                Value::Set(links(0).map(|it| self.value(it[1], parts[0])).collect::<Option<_>>()?)
            }
            (Type::Map(key, value), _) => {
                let mut entries = std::collections::BTreeMap::new();
                for link in links(0) {
                    entries.entry(self.value(link[1], key)?).or_insert(self.value(link[2], value)?);
                }
                Value::Map(entries)
            }
            (_, fields) => {
                let (all, head) = (self.encoder.declared(ty)?, &self.nodes[object.0].head);
                let index = all.iter().position(|it| it.name == *head)?;
                let typed = fields.iter().zip(&all[index].fields);
                let fields = typed.map(|(it, ty)| self.value(*it, ty)).collect::<Option<_>>()?;
                Value::Make(*calculus.constructors(ty).get(index)?, fields)
            }
        })
    }

    /// An object for a value of type `ty`, unless it is too large or the signature lacks `ty`.
    pub fn object(&mut self, value: &Value, ty: &Type) -> Option<Object> {
        let (all, parts) = (self.encoder.declared(ty)?, ty.arguments());
        let name = |ctor: Ctor| &all[position(ctor)].name;
        let object = match value {
            Value::Nat(number) if *number > LARGEST_OBJECT as u64 => return None,
            Value::Nat(number) => {
                let zero = self.make(name(Ctor::Zero), Fields::new());
                (0..*number).fold(zero, |it, _| self.make(name(Ctor::Succ), [it][..].into()))
            }
            Value::Atom(text) => {
                let (stem, primes) = split_atom(text);
                let stem = self.stems.iter().position(|it| it == stem).unwrap_or_else(|| {
                    self.stems.push(stem.to_owned());
                    self.stems.len() - 1
                });
                let numbers =
                    [stem, primes].map(|it| self.object(&Value::Nat(it as u64), &Type::Nat));
                self.make(&all[0].name, numbers.into_iter().collect::<Option<_>>()?)
            }
            Value::Make(ctor, fields) => {
                let typed = fields.iter().zip(&all[position(*ctor)].fields);
                let fields = typed.map(|(it, ty)| self.object(it, ty)).collect::<Option<_>>()?;
                self.make(name(*ctor), fields)
            }
            Value::List(members) => {
                let nil = self.make(name(Ctor::Nil), Fields::new());
                members.iter().try_rfold(nil, |tail, head| {
                    let fields = [self.object(head, parts[0])?, tail];
                    Some(self.make(name(Ctor::Cons), fields[..].into()))
                })?
            }
            Value::Set(members) => {
                let empty = self.make(&all[0].name, Fields::new());
                members.iter().try_fold(empty, |set, member| {
                    let fields = [set, self.object(member, parts[0])?];
                    Some(self.make(&all[1].name, fields[..].into()))
                })?
            }
            Value::Map(entries) => {
                let empty = self.make(&all[0].name, Fields::new());
                entries.iter().try_fold(empty, |map, (key, value)| {
                    let fields = [map, self.object(key, parts[0])?, self.object(value, parts[1])?];
                    Some(self.make(&all[1].name, fields[..].into()))
                })?
            }
        };
        (self.size(object) <= LARGEST_OBJECT).then_some(object)
    }
}
