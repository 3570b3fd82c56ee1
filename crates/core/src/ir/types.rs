//! Types and their constructors.

use super::{AbstractId, AlgebraId, AtomId, Calculus, ContextId, DataId, Info, Show};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A type. Every type has a value, and none recurs through a `Set` or a `Map`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Type {
    /// `true` and `false`.
    Bool,
    /// 0, 1, 2, and so on.
    Nat,
    /// Infinitely many names.
    Atom(AtomId),
    /// Any type that has a value.
    Abstract(AbstractId),
    /// A declared type.
    Data(DataId),
    /// A value or none.
    Option(Arc<Type>),
    /// Finite sequences.
    List(Arc<Type>),
    /// Finite sets, equal when they have the same members.
    Set(Arc<Type>),
    /// Finite maps, equal when they have the same entries.
    Map(Arc<Type>, Arc<Type>),
    /// Two or more components.
    Tuple(Arc<[Type]>),
}

impl Type {
    /// `Option<self>`.
    pub fn option(&self) -> Type {
        Type::Option(Arc::new(self.clone()))
    }

    /// `List<self>`.
    pub fn list(&self) -> Type {
        Type::List(Arc::new(self.clone()))
    }

    /// `Set<self>`.
    pub fn set(&self) -> Type {
        Type::Set(Arc::new(self.clone()))
    }

    /// `(self, second)`.
    pub fn pair(&self, second: &Type) -> Type {
        Type::Tuple([self.clone(), second.clone()].into())
    }

    /// The types written inside this one.
    pub fn arguments(&self) -> Vec<&Type> {
        match self {
            Type::Option(inner) | Type::List(inner) | Type::Set(inner) => vec![inner],
            Type::Map(key, value) => vec![key, value],
            Type::Tuple(parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// What iterating over a list, a set or a map yields.
    pub fn element(&self) -> Option<Type> {
        match self {
            Type::List(inner) | Type::Set(inner) => Some((**inner).clone()),
            Type::Map(key, value) => Some(key.pair(value)),
            _ => None,
        }
    }
}

/// A constructor, of a declared type or a built-in one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Ctor {
    /// `false`.
    False,
    /// `true`.
    True,
    /// `0`, in a pattern only.
    Zero,
    /// `n + 1`, in a pattern only.
    Succ,
    /// `None`.
    None,
    /// `Some(x)`.
    Some,
    /// `[]`.
    Nil,
    /// `[head, ..tail]`.
    Cons,
    /// `(a, b, …)`.
    Tuple,
    /// An index into the type's [`Data::constructors`].
    Data(DataId, u32),
}

/// A declared type.
#[derive(Clone, Debug)]
pub struct Data {
    /// Its name and doc comment.
    pub info: Info,
    /// Never empty.
    pub constructors: Vec<Constructor>,
    /// What declared it.
    pub origin: DataOrigin,
}

/// What declared a [`Data`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataOrigin {
    /// An `enum`.
    Enum,
    /// A `struct`: one constructor, with the type's name.
    Struct,
    /// A finite algebra: one constructor an element, then `Undefined` if it is partial.
    Algebra(AlgebraId),
    /// A `context`: one constructor an alternative.
    Context(ContextId),
    /// The built-in `Int`: `NonNegative(n)`, and `Negative(n)` for -1 - n.
    Int,
    /// The built-in `String`: one constructor, around the list of its code points.
    String,
    /// This type with no `#[alpha]` name at a binding position. It has the same constructors, less
    /// each field that is such a name.
    Skeleton(DataId),
}

/// One way to build a [`Data`].
#[derive(Clone, Debug, Default)]
pub struct Constructor {
    /// Its name, which is unique in its type only.
    pub info: Info,
    /// Its fields.
    pub fields: Vec<Field>,
    /// Its notation; a slot is the index of a field.
    pub show: Option<Show>,
    /// `#[variable]`: its one field is an atom, for which `subst` puts a term.
    pub is_variable: bool,
    /// `#[binds]`.
    pub binders: Vec<Binder>,
    /// For an element of a product algebra, its components. The DSL writes it as their tuple.
    pub components: Vec<Ctor>,
}

/// A field of a constructor.
#[derive(Clone, Debug)]
pub struct Field {
    /// All of a constructor's fields have names, or none has.
    pub name: Option<String>,
    /// Its type.
    pub ty: Type,
}

/// `#[binds(field in scope)]`.
#[derive(Clone, Debug)]
pub struct Binder {
    /// The field with the bound names: one name, or a pattern that has them at its
    /// [binding positions](Calculus::has_binding_position).
    pub field: usize,
    /// The type of the names.
    pub atom: AtomId,
    /// The fields in which they are bound. If `field` is one, they are bound in the terms inside it.
    pub scope: Vec<usize>,
}

impl Calculus {
    /// The declaration of `ctor`, unless it is built in.
    pub fn constructor(&self, ctor: Ctor) -> Option<&Constructor> {
        match ctor {
            Ctor::Data(data, index) => self[data].constructors.get(index as usize),
            _ => None,
        }
    }

    /// The constructors of `ty`. Atoms, abstract types, sets and maps have none.
    pub fn constructors(&self, ty: &Type) -> Vec<Ctor> {
        match ty {
            Type::Bool => vec![Ctor::False, Ctor::True],
            Type::Nat => vec![Ctor::Zero, Ctor::Succ],
            Type::Option(_) => vec![Ctor::None, Ctor::Some],
            Type::List(_) => vec![Ctor::Nil, Ctor::Cons],
            Type::Tuple(_) => vec![Ctor::Tuple],
            Type::Data(data) => {
                let count = self[*data].constructors.len() as u32;
                (0..count).map(|index| Ctor::Data(*data, index)).collect()
            }
            Type::Atom(_) | Type::Abstract(_) | Type::Set(_) | Type::Map(..) => Vec::new(),
        }
    }

    /// The types of the fields of `ctor`, a constructor of `ty`.
    pub fn field_types(&self, ctor: Ctor, ty: &Type) -> Vec<Type> {
        match (ctor, ty) {
            (Ctor::Succ, _) => vec![Type::Nat],
            (Ctor::Some, Type::Option(inner)) => vec![(**inner).clone()],
            (Ctor::Cons, Type::List(inner)) => vec![(**inner).clone(), ty.clone()],
            (Ctor::Tuple, Type::Tuple(parts)) => parts.to_vec(),
            _ => {
                let fields = self.constructor(ctor).into_iter().flat_map(|it| &it.fields);
                fields.map(|field| field.ty.clone()).collect()
            }
        }
    }

    /// The name of `ctor`: the declared one, or `Nil`, `Cons`, `Zero` and so on.
    pub fn constructor_name(&self, ctor: Ctor) -> String {
        self.constructor(ctor).map_or_else(|| format!("{ctor:?}"), |it| it.info.name.clone())
    }

    /// `ty` as the DSL writes it.
    pub fn type_name(&self, ty: &Type) -> String {
        let arguments: Vec<String> =
            ty.arguments().into_iter().map(|it| self.type_name(it)).collect();
        let arguments = arguments.join(", ");
        match ty {
            Type::Bool => "bool".into(),
            Type::Nat => "Nat".into(),
            Type::Atom(atom) => self[*atom].name.clone(),
            Type::Abstract(id) => self[*id].name.clone(),
            Type::Data(data) => self[*data].info.name.clone(),
            Type::Option(_) => format!("Option<{arguments}>"),
            Type::List(_) => format!("List<{arguments}>"),
            Type::Set(_) => format!("Set<{arguments}>"),
            Type::Map(..) => format!("Map<{arguments}>"),
            Type::Tuple(_) => format!("({arguments})"),
        }
    }

    /// `ty` and every type that can occur in one of its values, each once.
    pub fn types_within(&self, ty: &Type) -> Vec<Type> {
        let mut found = vec![ty.clone()];
        let mut seen: rustc_hash::FxHashSet<Type> = found.iter().cloned().collect();
        let mut next = 0;
        while let Some(ty) = found.get(next).cloned() {
            found.extend(
                self.parts(&ty).into_iter().filter(|part| seen.insert((*part).clone())).cloned(),
            );
            next += 1;
        }
        found
    }

    /// The types of the immediate parts of a value of `ty`.
    pub fn parts<'a>(&'a self, ty: &'a Type) -> Vec<&'a Type> {
        match ty {
            Type::Data(data) => {
                let fields = self[*data].constructors.iter().flat_map(|it| &it.fields);
                fields.map(|field| &field.ty).collect()
            }
            _ => ty.arguments(),
        }
    }

    /// How many values `ty` has, saturating; `None` if infinitely many or not known.
    pub fn cardinality(&self, ty: &Type) -> Option<u64> {
        self.count_values(ty, &mut rustc_hash::FxHashMap::default())
    }

    /// Whether each of `types` has a [cardinality](Self::cardinality).
    pub fn are_finite<'a>(&self, types: impl IntoIterator<Item = &'a Type>) -> bool {
        let mut known = rustc_hash::FxHashMap::default();
        types.into_iter().all(|ty| self.count_values(ty, &mut known).is_some())
    }

    fn count_values(
        &self,
        ty: &Type,
        known: &mut rustc_hash::FxHashMap<Type, Option<u64>>,
    ) -> Option<u64> {
        if let Some(count) = known.get(ty) {
            return *count;
        }
        // A type met again while it is being counted is recursive, so infinite.
        known.insert(ty.clone(), None);
        let power = |base: u64, exponent: u64| base.saturating_pow(exponent.min(64) as u32);
        let count = match ty {
            Type::Nat | Type::Atom(_) | Type::Abstract(_) | Type::List(_) => return None,
            Type::Set(member) => power(2, self.count_values(member, known)?),
            Type::Map(key, value) => power(
                self.count_values(value, known)?.saturating_add(1),
                self.count_values(key, known)?,
            ),
            _ => self.constructors(ty).into_iter().try_fold(0u64, |sum, ctor| {
                let mut fields = self.field_types(ctor, ty).into_iter();
                let product = fields.try_fold(1u64, |product, field| {
                    Some(product.saturating_mul(self.count_values(&field, known)?))
                })?;
                Some(sum.saturating_add(product))
            })?,
        };
        known.insert(ty.clone(), Some(count));
        Some(count)
    }
}
