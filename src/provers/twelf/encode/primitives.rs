//! The built-in operations, written from templates at each type that uses them.

use super::{Encoder, Name, Scope, Term};
use askama::Template;
use obligato_core::ir::{Prim, Type};

/// The largest number that is written out in unary. Larger ones are computed.
pub const LARGEST_UNARY: u64 = 64;

/// Relations that are written together.
#[derive(Clone, Copy, Debug)]
pub enum Kit {
    Logic,
    Arithmetic,
    Rename,
    Fresh,
    Set,
    Map,
    MapEquality,
}

#[derive(Template)]
#[template(path = "twelf/logic.elf", escape = "none")]
struct Logic;

#[derive(Template)]
#[template(path = "twelf/arithmetic.elf", escape = "none")]
struct Arithmetic;

#[derive(Template)]
#[template(path = "twelf/rename.elf", escape = "none")]
struct Rename {
    atom: Name,
    list: Name,
}

#[derive(Template)]
#[template(path = "twelf/fresh.elf", escape = "none")]
struct Fresh {
    atom: Name,
    list: Name,
}

#[derive(Template)]
#[template(path = "twelf/set.elf", escape = "none")]
struct Set {
    set: Name,
    member: Name,
    list: Name,
}

#[derive(Template)]
#[template(path = "twelf/map.elf", escape = "none")]
struct Map {
    map: Name,
    key: Name,
    value: Name,
    option: Name,
    set: Name,
    pair: Name,
    list: Name,
}

#[derive(Template)]
#[template(path = "twelf/map_equality.elf", escape = "none")]
struct MapEquality {
    map: Name,
    option: Name,
}

impl Encoder<'_> {
    /// Writes `kit` at `ty`, after all that it needs, unless that was done.
    pub(super) fn provide(&mut self, kit: Kit, ty: &Type) {
        let family = self.family(ty);
        if !self.lacks(&format!("{kit:?} {family}")) {
            return;
        }
        self.provide(Kit::Logic, &Type::Bool);
        let text = match (kit, ty) {
            (Kit::Logic, _) => Logic.to_string(),
            (Kit::Arithmetic, _) => Arithmetic.to_string(),
            (Kit::Rename, _) => {
                self.provide(Kit::Arithmetic, &Type::Nat);
                Rename { atom: family, list: self.family(&ty.list()) }.to_string()
            }
            (Kit::Fresh, _) => {
                self.equality(ty);
                Fresh { atom: family, list: self.family(&ty.list()) }.to_string()
            }
            (Kit::Set, Type::Set(member)) => {
                self.equality(member);
                let list = self.family(&member.list());
                Set { set: family, member: self.family(member), list }.to_string()
            }
            (Kit::Map, Type::Map(key, value)) => {
                self.equality(key);
                let map = Map {
                    map: family,
                    key: self.family(key),
                    value: self.family(value),
                    option: self.family(&value.option()),
                    set: self.family(&key.set()),
                    pair: self.family(&key.pair(value)),
                    list: self.family(&key.pair(value).list()),
                };
                map.to_string()
            }
            (Kit::MapEquality, Type::Map(_, value)) => {
                self.provide(Kit::Map, ty);
                self.equality(&value.option());
                MapEquality { map: family, option: self.family(&value.option()) }.to_string()
            }
            (Kit::Set | Kit::Map | Kit::MapEquality, _) => return,
        };
        self.functions += &text;
        self.functions += "\n\n";
    }

    /// `not`, `and` or `or` of truth values.
    pub(super) fn connect(&mut self, scope: &mut Scope, word: &str, inputs: Vec<Term>) -> Term {
        self.provide(Kit::Logic, &Type::Bool);
        scope.compute(&format!("bool-{word}"), inputs, "B", &Type::Bool)
    }

    /// `prim(inputs)`, of type `result`. `subject` is the type of its first argument, if it has one.
    pub(super) fn primitive(
        &mut self,
        scope: &mut Scope,
        prim: Prim,
        inputs: Vec<Term>,
        subject: &Type,
        result: &Type,
    ) -> Term {
        let (kit, word) = match prim {
            Prim::Equal => {
                return scope.compute(&self.equality(subject), inputs, "Same", &Type::Bool);
            }
            Prim::Not => return self.connect(scope, "not", inputs),
            Prim::And => return self.connect(scope, "and", inputs),
            Prim::Or => return self.connect(scope, "or", inputs),
            Prim::SetEmpty | Prim::MapEmpty => return self.form(result, 0, inputs),
            Prim::SetInsert | Prim::MapInsert => return self.form(result, 1, inputs),
            Prim::Add => (Kit::Arithmetic, "add"),
            Prim::Sub => (Kit::Arithmetic, "sub"),
            Prim::Mul => (Kit::Arithmetic, "mul"),
            Prim::Less => (Kit::Arithmetic, "less"),
            Prim::LessEqual => (Kit::Arithmetic, "leq"),
            Prim::Rename => (Kit::Rename, "rename"),
            Prim::SetRemove => (Kit::Set, "remove"),
            Prim::SetContains => (Kit::Set, "contains"),
            Prim::SetUnion => (Kit::Set, "union"),
            Prim::SetIntersection => (Kit::Set, "intersection"),
            Prim::SetDifference => (Kit::Set, "difference"),
            Prim::SetIsSubset => (Kit::Set, "subset"),
            Prim::MapRemove => (Kit::Map, "remove"),
            Prim::MapGet => (Kit::Map, "get"),
            Prim::MapKeys => (Kit::Map, "keys"),
            Prim::Elements if matches!(subject, Type::Set(_)) => (Kit::Set, "elements"),
            Prim::Elements => (Kit::Map, "elements"),
        };
        self.provide(kit, subject);
        scope.compute(&format!("{}-{word}", self.family(subject)), inputs, word, result)
    }

    pub(super) fn number(&mut self, scope: &mut Scope, value: u64) -> Term {
        if value <= LARGEST_UNARY {
            return Term::number(value);
        }
        let factors = vec![Term::number(10), self.number(scope, value / 10)];
        self.primitive(scope, Prim::Mul, factors, &Type::Nat, &Type::Nat).plus(value % 10)
    }
}
