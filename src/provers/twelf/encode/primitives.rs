//! The primitive operations of the core, as calls of the built-in relations.

use super::builtins::Library;
use super::encoder::Encoder;
use crate::provers::twelf::lf::{Scope, Term};
use obligato_core::ir::{Ctor, Prim, Type, Value};

/// The largest number that is written out in unary. Larger ones are computed.
pub const LARGEST_UNARY: u64 = 64;

impl Encoder<'_> {
    /// `prim(inputs)`, of type `result`. `subject` is the type of its first argument, if it has one.
    pub(super) fn primitive(
        &mut self,
        scope: &mut Scope,
        prim: Prim,
        inputs: Vec<Term>,
        subject: &Type,
        result: &Type,
    ) -> Term {
        let (library, word) = match prim {
            Prim::Equal => {
                return scope.compute(&self.equality(subject), inputs, "Same", &Type::Bool);
            }
            Prim::Not => return self.connect(scope, "not", inputs),
            Prim::And => return self.connect(scope, "and", inputs),
            Prim::Or => return self.connect(scope, "or", inputs),
            Prim::SetEmpty | Prim::MapEmpty => return self.form(result, 0, inputs),
            Prim::SetInsert | Prim::MapInsert => return self.form(result, 1, inputs),
            Prim::Add => (Library::Arithmetic, "add"),
            Prim::Sub => (Library::Arithmetic, "sub"),
            Prim::Mul => (Library::Arithmetic, "mul"),
            Prim::Less => (Library::Arithmetic, "less"),
            Prim::LessEqual => (Library::Arithmetic, "leq"),
            Prim::Rename => (Library::Rename, "rename"),
            Prim::Index => return self.form(result, 0, [vec![Term::number(0)], inputs].concat()),
            Prim::IndexOf => (Library::Index, "index"),
            Prim::SetRemove => (Library::Set, "remove"),
            Prim::SetContains => (Library::Set, "contains"),
            Prim::SetUnion => (Library::Set, "union"),
            Prim::SetIntersection => (Library::Set, "intersection"),
            Prim::SetDifference => (Library::Set, "difference"),
            Prim::SetIsSubset => (Library::Set, "subset"),
            Prim::MapRemove => (Library::Map, "remove"),
            Prim::MapGet => (Library::Map, "get"),
            Prim::MapKeys => (Library::Map, "keys"),
            Prim::Elements if matches!(subject, Type::Set(_)) => (Library::Set, "elements"),
            Prim::Elements => (Library::Map, "elements"),
        };
        self.provide(library, subject);
        scope.compute(&format!("{}-{word}", self.family(subject)), inputs, word, result)
    }

    pub(super) fn number(&mut self, scope: &mut Scope, value: u64) -> Term {
        if value <= LARGEST_UNARY {
            return Term::number(value);
        }
        let factors = vec![Term::number(10), self.number(scope, value / 10)];
        self.primitive(scope, Prim::Mul, factors, &Type::Nat, &Type::Nat).plus(value % 10)
    }

    /// The term for a value of type `ty`.
    pub(super) fn value(&mut self, scope: &mut Scope, value: &Value, ty: &Type) -> Term {
        let parts = ty.arguments();
        match (value, ty) {
            (Value::Nat(number), _) => self.number(scope, *number),
            (Value::Atom(text), Type::Atom(atom)) => self.atom(*atom, text),
            (Value::Atom(text), _) => scope.fresh(text, ty, false),
            (Value::Make(ctor, fields), _) => {
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                let fields = typed.map(|(it, ty)| self.value(scope, it, &ty)).collect();
                self.make(*ctor, ty, fields)
            }
            (Value::List(members), _) => {
                let members: Vec<Term> =
                    members.iter().map(|it| self.value(scope, it, parts[0])).collect();
                let nil = self.make(Ctor::Nil, ty, Vec::new());
                members
                    .into_iter()
                    .rfold(nil, |tail, head| self.make(Ctor::Cons, ty, vec![head, tail]))
            }
            (Value::Set(members), _) => {
                members.iter().fold(self.form(ty, 0, Vec::new()), |set, it| {
                    let member = self.value(scope, it, parts[0]);
                    self.form(ty, 1, vec![set, member])
                })
            }
            (Value::Map(entries), _) => {
                entries.iter().fold(self.form(ty, 0, Vec::new()), |map, it| {
                    let (key, value) =
                        (self.value(scope, it.0, parts[0]), self.value(scope, it.1, parts[1]));
                    self.form(ty, 1, vec![map, key, value])
                })
            }
        }
    }
}
