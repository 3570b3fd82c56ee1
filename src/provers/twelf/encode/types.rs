//! Types as families of objects, one for each instance of a built-in type.

use super::{Encoder, Name, Term};
use crate::provers::twelf::names;
use obligato_core::ir::{AtomId, Ctor, Type, split_atom};
use std::rc::Rc;

/// Nested instances could otherwise have names of exponential length.
const LONGEST_NAME: usize = 80;

/// A constructor of a [`Family`].
pub struct Former {
    pub name: Name,
    pub fields: Vec<Type>,
}

/// The encoding of a type.
pub struct Family {
    name: Name,
    formers: Rc<[Former]>,
    /// Whether its values may hold a set or a map, so that one value has many objects.
    is_loose: bool,
}

impl Encoder<'_> {
    /// The name of the family of `ty`.
    pub fn family(&mut self, ty: &Type) -> Name {
        if !self.types.contains_key(ty) {
            self.declare_types(ty);
        }
        self.types[ty].name.clone()
    }

    pub(super) fn formers(&mut self, ty: &Type) -> Rc<[Former]> {
        self.family(ty);
        self.types[ty].formers.clone()
    }

    pub fn is_loose(&mut self, ty: &Type) -> bool {
        self.family(ty);
        self.types[ty].is_loose
    }

    /// The former with this index, applied to `fields`.
    pub(super) fn form(&mut self, ty: &Type, index: usize, fields: Vec<Term>) -> Term {
        Term::app(self.formers(ty)[index].name.clone(), fields)
    }

    pub fn make(&mut self, ctor: Ctor, ty: &Type, fields: Vec<Term>) -> Term {
        self.form(ty, position(ctor), fields)
    }

    /// Declares `root` and all the new types within it.
    fn declare_types(&mut self, root: &Type) {
        let mut batch = Vec::new();
        self.name_types(root, &mut batch);
        let mut constructors = String::new();
        for ty in &batch {
            let family = self.types[ty].name.clone();
            self.syntax += &names::comment(&self.describe(ty));
            self.syntax += &format!("{family} : type.\n");
            let mut formers = Vec::new();
            for (name, fields) in self.shape(ty) {
                let name: Name = match ty {
                    Type::Bool | Type::Nat => name.into(),
                    _ => self.names.claim(&format!("{family}/{}", names::word(&name))).into(),
                };
                let arrows: String =
                    fields.iter().map(|it| format!("{} -> ", self.types[it].name)).collect();
                constructors += &format!("{name} : {arrows}{family}.\n");
                formers.push(Former { name, fields });
            }
            self.types.entry(ty.clone()).and_modify(|it| it.formers = formers.into());
        }
        let families: Vec<&str> = batch.iter().map(|ty| &*self.types[ty].name).collect();
        self.syntax += &format!("{constructors}%freeze {}.\n\n", families.join(" "));
        let calculus = self.calculus;
        while let Some(ty) = batch.iter().find(|ty| {
            let loose = |ty: &Type| self.types[ty].is_loose;
            !loose(ty) && calculus.parts(ty).into_iter().any(loose)
        }) {
            self.types.entry(ty.clone()).and_modify(|it| it.is_loose = true);
        }
    }

    fn name_types(&mut self, root: &Type, batch: &mut Vec<Type>) {
        let mut pending = vec![root.clone()];
        while let Some(ty) = pending.pop() {
            if self.types.contains_key(&ty) {
                continue;
            }
            let name = self.type_name(&ty);
            let is_loose = matches!(ty, Type::Set(_) | Type::Map(..));
            self.types.insert(ty.clone(), Family { name, formers: Rc::new([]), is_loose });
            pending.extend(self.calculus.parts(&ty).into_iter().rev().cloned());
            batch.push(ty);
        }
    }

    fn type_name(&mut self, ty: &Type) -> Name {
        if let Some(name) = self.type_names.get(ty) {
            return name.clone();
        }
        let head = match ty {
            Type::Bool => return "bool".into(),
            Type::Nat => return "nat".into(),
            Type::Option(_) => "option",
            Type::List(_) => "list",
            Type::Set(_) => "set",
            Type::Map(..) => "map",
            _ => "tuple",
        };
        let arguments: Vec<Name> =
            ty.arguments().into_iter().map(|it| self.type_name(it)).collect();
        let full = format!("{head}<{}>", arguments.join(","));
        let name: Name =
            self.names.claim(if full.len() > LONGEST_NAME { head } else { &full }).into();
        self.type_names.insert(ty.clone(), name.clone());
        name
    }

    fn describe(&self, ty: &Type) -> String {
        let (doc, encoding) = match ty {
            Type::Data(data) => (self.calculus[*data].info.doc.as_str(), ""),
            Type::Atom(atom) => {
                (self.calculus[*atom].doc.as_str(), "A name is a stem and a number of primes.")
            }
            Type::Abstract(id) => (
                self.calculus[*id].doc.as_str(),
                "An abstract type; this is only one instance of it.",
            ),
            Type::Set(_) => ("", "Neither order nor repetition counts."),
            Type::Map(..) => ("", "The outermost entry for a key counts."),
            _ => ("", ""),
        };
        format!("{doc}\n{encoding}").trim().to_owned()
    }

    /// The name and the fields of each constructor of the encoding.
    fn shape(&self, ty: &Type) -> Vec<(String, Vec<Type>)> {
        let collection = |entry: &[&Type]| {
            let fields = std::iter::once(ty).chain(entry.iter().copied()).cloned().collect();
            vec![("empty".to_owned(), Vec::new()), ("insert".to_owned(), fields)]
        };
        let constructor = |ctor: Ctor| {
            let name = match ctor {
                Ctor::Zero => "z".to_owned(),
                Ctor::Succ => "s".to_owned(),
                Ctor::Tuple => "of".to_owned(),
                Ctor::Data(..) => self.calculus.constructor_name(ctor),
                _ => self.calculus.constructor_name(ctor).to_lowercase(),
            };
            (name, self.calculus.field_types(ctor, ty))
        };
        match ty {
            Type::Atom(_) => vec![("at".to_owned(), vec![Type::Nat, Type::Nat])],
            Type::Abstract(_) => vec![("at".to_owned(), vec![Type::Nat])],
            Type::Set(_) | Type::Map(..) => collection(&ty.arguments()),
            _ => self.calculus.constructors(ty).into_iter().map(constructor).collect(),
        }
    }

    /// An abbreviation for a name that the calculus spells out.
    pub(super) fn atom(&mut self, atom: AtomId, text: &str) -> Term {
        let key = (atom, text.to_owned());
        if !self.atoms.contains_key(&key) {
            let family = self.family(&Type::Atom(atom));
            let (stem, primes) = split_atom(text);
            let known = self.stems.len();
            let stem = *self.stems.entry(stem.to_owned()).or_insert(known);
            let (stem, primes) = (self.numeral(stem), self.numeral(primes));
            let name = self.names.claim(&format!("{family}/{}", names::word(text)));
            self.syntax += &format!("%abbrev {name} = {family}/at {stem} {primes}.\n");
            self.atoms.insert(key.clone(), name.into());
        }
        Term::app(self.atoms[&key].clone(), Vec::new())
    }

    /// An abbreviation for a number. Unification here does not see through it.
    pub(super) fn numeral(&mut self, value: usize) -> String {
        for next in self.numerals..=value {
            let meaning = next.checked_sub(1).map_or("z".to_owned(), |last| format!("s {last}"));
            self.syntax += &format!("%abbrev {next} = {meaning}.\n");
            self.numerals = next + 1;
        }
        value.to_string()
    }
}

/// The index of `ctor` among the formers of its type.
pub fn position(ctor: Ctor) -> usize {
    match ctor {
        Ctor::False | Ctor::Zero | Ctor::None | Ctor::Nil | Ctor::Tuple => 0,
        Ctor::True | Ctor::Succ | Ctor::Some | Ctor::Cons => 1,
        Ctor::Data(_, index) => index as usize,
    }
}
