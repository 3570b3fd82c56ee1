//! Gives the binders of a nameless value names again, for people to read.

use super::{Value, split_atom};
use crate::ir::{AtomId, Calculus, Ctor, Expr, Type};
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

impl Calculus {
    /// `value` as a value of the [written](Calculus::as_written) calculus. No bound name hides another
    /// name.
    pub fn with_bound_names<'v>(&self, value: &'v Value, ty: &Type) -> Cow<'v, Value> {
        if self.written.is_none() {
            return Cow::Borrowed(value);
        }
        Cow::Owned(self.named(value, ty, &[]))
    }

    /// [`Value::to_expr`], where the binders take the names that are `preferred`, in order, if they can.
    pub fn expr_with_names(
        &self,
        value: &Value,
        ty: &Type,
        preferred: &[(AtomId, String)],
        span: Span,
    ) -> Expr {
        let Some(written) = &self.written else { return value.to_expr(self, ty, span) };
        let mut expr = self.named(value, ty, preferred).to_expr(written, ty, span);
        self.call_constructors(&mut expr);
        expr
    }

    fn named(&self, value: &Value, ty: &Type, preferred: &[(AtomId, String)]) -> Value {
        let mut free = Vec::new();
        self.add_spelt_names(value, ty, &mut free);
        let (taken, letters) =
            (free.into_iter().map(|it| it.1).collect(), vec![None; self.atoms.len()]);
        Namer { calculus: self, taken, letters, preferred: preferred.to_vec(), bound: Vec::new() }
            .value(value, ty)
    }

    /// Adds each name in `value` that is no index, left to right.
    pub fn add_spelt_names(&self, value: &Value, ty: &Type, names: &mut Vec<(AtomId, String)>) {
        let arguments = ty.arguments();
        let mut add = |part: &Value, ty: &Type| self.add_spelt_names(part, ty, names);
        match (value, ty) {
            (Value::Atom(name), &Type::Atom(atom)) if !split_atom(name).0.is_empty() => {
                names.push((atom, name.clone()))
            }
            (Value::Nat(_) | Value::Atom(_), _) => {}
            (Value::Make(ctor, fields), _) => {
                fields.iter().zip(self.field_types(*ctor, ty)).for_each(|(it, ty)| add(it, &ty))
            }
            (Value::List(members), _) => members.iter().for_each(|it| add(it, arguments[0])),
            (Value::Set(members), _) => members.iter().for_each(|it| add(it, arguments[0])),
            (Value::Map(entries), _) => entries.iter().for_each(|(key, value)| {
                add(key, arguments[0]);
                add(value, arguments[1]);
            }),
        }
    }

    /// The letters that variables of this type are called by: `a`, `b`, `c` if they stand for parts
    /// of another sort of term, as types do, and otherwise `x`, `y`, `z`.
    pub fn usual_letters(&self, atom: AtomId) -> [&'static str; 3] {
        let holds = |outer: &Type, inner: &Type| self.types_within(outer).contains(inner);
        let (sorts, atoms): (Vec<Type>, Vec<&Type>) = (self.data_ids())
            .flat_map(|id| self[id].constructors.iter().map(move |it| (id, it)))
            .filter(|(_, it)| it.is_variable)
            .map(|(id, it)| (Type::Data(id), &it.fields[0].ty))
            .unzip();
        let own = atoms.iter().position(|it| **it == Type::Atom(atom)).map(|at| &sorts[at]);
        let is_inner =
            own.is_some_and(|own| sorts.iter().any(|it| holds(it, own) && !holds(own, it)));
        if is_inner { ["a", "b", "c"] } else { ["x", "y", "z"] }
    }
}

/// The three `letters`, and then the first of them with a number.
pub fn usual_name(letters: [&str; 3], index: usize) -> String {
    letters.get(index).map_or_else(|| format!("{}{}", letters[0], index - 2), |it| it.to_string())
}

/// The names of one binder that a pattern has yet to take, first last.
type Supply = Vec<(AtomId, String)>;

struct Namer<'c> {
    calculus: &'c Calculus,
    /// The free names, and those of the constructors around the current part.
    taken: FxHashSet<String>,
    letters: Vec<Option<[&'static str; 3]>>,
    preferred: Vec<(AtomId, String)>,
    /// The names in scope, innermost last.
    bound: Vec<(AtomId, String)>,
}

impl Namer<'_> {
    fn value(&mut self, value: &Value, ty: &Type) -> Value {
        let arguments = ty.arguments();
        match (value, ty) {
            (Value::Atom(name), &Type::Atom(atom)) => Value::Atom(self.name(atom, name)),
            (Value::Nat(_) | Value::Atom(_), _) => value.clone(),
            (Value::Make(ctor, fields), _) if self.calculus.binds_alpha(*ctor) => {
                self.binder(*ctor, fields, ty)
            }
            (Value::Make(ctor, fields), _) => {
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                Value::Make(*ctor, typed.map(|(field, ty)| self.value(field, &ty)).collect())
            }
            (Value::List(members), _) => {
                Value::List(members.iter().map(|it| self.value(it, arguments[0])).collect())
            }
            (Value::Set(members), _) => {
                Value::Set(members.iter().map(|it| self.value(it, arguments[0])).collect())
            }
            (Value::Map(entries), _) => {
                let entry =
                    |(key, value)| (self.value(key, arguments[0]), self.value(value, arguments[1]));
                Value::Map(entries.iter().map(entry).collect())
            }
        }
    }

    fn name(&self, atom: AtomId, name: &str) -> String {
        let ("", index) = split_atom(name) else { return name.to_owned() };
        let in_scope = self.bound.iter().rev().filter(|(it, _)| *it == atom);
        let outside = || "'".repeat(index - in_scope.clone().count());
        in_scope.clone().nth(index).map_or_else(outside, |(_, name)| name.clone())
    }

    fn new_name(&mut self, atom: AtomId) -> String {
        if let Some(at) =
            self.preferred.iter().position(|it| it.0 == atom && !self.taken.contains(&it.1))
        {
            let (_, name) = self.preferred.remove(at);
            self.taken.insert(name.clone());
            return name;
        }
        let letters =
            *self.letters[atom.index()].get_or_insert_with(|| self.calculus.usual_letters(atom));
        let mut names = (0..).map(|index| usual_name(letters, index));
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    fn binder(&mut self, ctor: Ctor, nameless: &[Value], ty: &Type) -> Value {
        let calculus = self.calculus;
        let types = calculus.as_written().field_types(ctor, ty);
        let mut kept = nameless.iter();
        let mut next = |at: usize| if calculus.drops_field(ctor, at) { None } else { kept.next() };
        let fields: Vec<Option<&Value>> = (0..types.len()).map(&mut next).collect();
        let mut supplies: Vec<Supply> = vec![Vec::new(); types.len()];
        for at in (0..types.len()).filter(|&at| calculus.is_binding_field(ctor, at)) {
            let mut atoms = Vec::new();
            self.pattern(fields[at], &types[at], &mut |atom| atoms.push(atom), None);
            supplies[at] = atoms.into_iter().map(|atom| (atom, self.new_name(atom))).collect();
            supplies[at].reverse();
        }
        let mut written = Vec::new();
        for (at, (field, ty)) in fields.into_iter().zip(&types).enumerate() {
            let outer = self.bound.len();
            for binder in calculus.alpha_binders(ctor).filter(|it| it.scope.contains(&at)) {
                self.bound.extend(
                    supplies[binder.field].iter().filter(|it| it.0 == binder.atom).cloned(),
                );
            }
            written.extend(match calculus.is_binding_field(ctor, at) {
                true => Some(self.pattern(field, ty, &mut |_| {}, Some(&mut supplies[at].clone()))),
                false => field.map(|it| self.value(it, ty)),
            });
            self.bound.truncate(outer);
        }
        supplies.iter().flatten().for_each(|(_, name)| _ = self.taken.remove(name));
        Value::Make(ctor, written)
    }

    /// The pattern of type `ty` that has this skeleton, with names from `supply`. With no supply it
    /// only visits the binding positions.
    fn pattern(
        &mut self,
        skeleton: Option<&Value>,
        ty: &Type,
        visit: &mut impl FnMut(AtomId),
        mut supply: Option<&mut Supply>,
    ) -> Value {
        let calculus = self.calculus;
        if calculus.bound_atoms(ty).is_empty() {
            let term = skeleton.filter(|_| supply.is_some());
            return term.map_or(Value::Nat(0), |it| self.value(it, ty));
        }
        let (ctor, kept): (Ctor, &[Value]) = match (ty, skeleton) {
            (&Type::Atom(atom), _) => {
                visit(atom);
                return Value::Atom(supply.and_then(Vec::pop).unwrap_or((atom, String::new())).1);
            }
            (Type::List(member), Some(skeleton)) => {
                let members: Vec<Option<&Value>> = match skeleton {
                    Value::List(members) => members.iter().map(Some).collect(),
                    Value::Nat(count) => vec![None; *count as usize],
                    _ => Vec::new(),
                };
                let one = |it| self.pattern(it, member, visit, supply.as_deref_mut());
                return Value::List(members.into_iter().map(one).collect());
            }
            (Type::Tuple(parts), Some(only))
                if parts.iter().filter(|it| !calculus.has_no_skeleton(it)).count() == 1 =>
            {
                (Ctor::Tuple, std::slice::from_ref(only))
            }
            (Type::Option(_), Some(Value::Make(Ctor::False, _))) => (Ctor::None, &[]),
            (Type::Option(_), Some(Value::Make(Ctor::True, _))) => (Ctor::Some, &[]),
            (&Type::Data(data), Some(Value::Make(Ctor::Data(_, index), kept))) => {
                (Ctor::Data(data, *index), kept)
            }
            (_, Some(Value::Make(ctor, kept))) => (*ctor, kept),
            _ => (Ctor::Tuple, &[]),
        };
        let mut kept = kept.iter();
        let field = |ty: Type| {
            let part = if calculus.has_no_skeleton(&ty) { None } else { kept.next() };
            self.pattern(part, &ty, visit, supply.as_deref_mut())
        };
        Value::Make(
            ctor,
            calculus.as_written().field_types(ctor, ty).into_iter().map(field).collect(),
        )
    }
}
