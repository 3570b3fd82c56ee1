//! Types as families of objects, one for each instance of a built-in type.

use super::encoder::{Constructor, Encoder, TypeFamily, declared_types};
use crate::provers::twelf::lf::{Clause, Declaration, Name, Style, Term, names};
use obligato_core::ir::{AtomId, Ctor, Type, split_atom};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most constructors in a value that is listed as an instance of its type.
const LARGEST_VALUE: usize = 1_000;

/// Nested instances could otherwise have names of exponential length.
const LONGEST_NAME: usize = 80;

impl Encoder<'_> {
    /// Declares the types that are always there, and those of the calculus.
    pub(super) fn define_types(&mut self) {
        self.syntax.extend([
            Declaration::comment("No object has this type."),
            Declaration::family("void", []),
            Declaration::Freeze(vec!["void".into()]),
            Declaration::BlankLine,
        ]);
        for ty in [Type::Bool, Type::Nat].into_iter().chain(declared_types(self.calculus)) {
            self.family(&ty);
        }
    }

    /// `name : a -> b -> type.`
    pub(super) fn kind<'t>(
        &mut self,
        name: &str,
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Declaration {
        Declaration::family(name, types.into_iter().map(|ty| self.family(ty)))
    }

    /// The name of the family of `ty`.
    pub fn family(&mut self, ty: &Type) -> Name {
        if !self.types.contains_key(ty) {
            self.declare_types(ty);
        }
        self.types[ty].name.clone()
    }

    pub fn constructors(&mut self, ty: &Type) -> Rc<[Constructor]> {
        self.family(ty);
        self.types[ty].constructors.clone()
    }

    /// The constructors of `ty`, if it has been declared.
    pub fn declared(&self, ty: &Type) -> Option<Rc<[Constructor]>> {
        self.types.get(ty).map(|it| it.constructors.clone())
    }

    pub fn is_quotient(&mut self, ty: &Type) -> bool {
        self.family(ty);
        self.types[ty].is_quotient
    }

    /// The constructor with this index, applied to `fields`.
    pub(super) fn form(&mut self, ty: &Type, index: usize, fields: Vec<Term>) -> Term {
        Term::app(self.constructors(ty)[index].name.clone(), fields)
    }

    pub fn constant(&mut self, ctor: Ctor, ty: &Type) -> Name {
        self.constructors(ty)[position(ctor)].name.clone()
    }

    pub fn make(&mut self, ctor: Ctor, ty: &Type, fields: Vec<Term>) -> Term {
        self.form(ty, position(ctor), fields)
    }

    /// Every way to give each of `types` an object, unless there are more than `most`.
    pub fn tuples(&mut self, types: &[Type], most: u64) -> Option<Vec<Vec<Term>>> {
        let mut tuples = vec![Vec::new()];
        for ty in types {
            let count = self.calculus.cardinality(ty)?.saturating_mul(tuples.len() as u64);
            if count > most || !self.is_listable(ty) {
                return None;
            }
            let mut objects = Vec::new();
            for constructor in self.constructors(ty).iter() {
                let fields = self.tuples(&constructor.fields, most)?.into_iter();
                objects.extend(fields.map(|fields| Term::app(constructor.name.clone(), fields)));
            }
            let longer = |tuple: &Vec<Term>| -> Vec<Vec<Term>> {
                objects
                    .iter()
                    .map(|it| [tuple.as_slice(), std::slice::from_ref(it)].concat())
                    .collect()
            };
            tuples = tuples.iter().flat_map(longer).collect();
        }
        Some(tuples)
    }

    /// Whether each value of `ty`, which is finite, has just one object, and a small one. A struct
    /// of two structs of two structs, and so on, may have few values and yet huge ones.
    pub fn is_listable(&mut self, ty: &Type) -> bool {
        !self.is_quotient(ty) && self.largest(ty, &mut FxHashMap::default()) <= LARGEST_VALUE
    }

    /// The most constructors in a value of a finite type.
    fn largest(&mut self, ty: &Type, known: &mut FxHashMap<Type, usize>) -> usize {
        if !known.contains_key(ty) {
            let all = self.constructors(ty);
            let size = |it: &Constructor| {
                it.fields.iter().map(|ty| self.largest(ty, known)).fold(1, usize::saturating_add)
            };
            let largest = all.iter().map(size).max().unwrap_or(0);
            known.insert(ty.clone(), largest);
        }
        known[ty]
    }

    /// Declares `root` and all the new types within it.
    fn declare_types(&mut self, root: &Type) {
        let mut batch = Vec::new();
        self.name_types(root, &mut batch);
        let mut declarations = Vec::new();
        for ty in &batch {
            let family = self.types[ty].name.clone();
            self.syntax.push(Declaration::comment(self.describe(ty)));
            self.syntax.push(Declaration::family(&family, []));
            let mut constructors = Vec::new();
            for (name, fields) in self.shape(ty) {
                let name: Name = match ty {
                    Type::Bool | Type::Nat => name.into(),
                    _ => self.names.claim(&format!("{family}/{}", names::word(&name))),
                };
                let goals = fields.iter().map(|it| Term::constant(self.types[it].name.clone()));
                declarations.push(Declaration::from(Clause {
                    name: name.clone(),
                    variables: Vec::new(),
                    head: Term::constant(family.clone()),
                    goals: goals.collect(),
                    style: Style::Constructor,
                }));
                constructors.push(Constructor { name, fields });
            }
            self.types.entry(ty.clone()).and_modify(|it| it.constructors = constructors.into());
        }
        let families = batch.iter().map(|ty| self.types[ty].name.clone()).collect();
        self.syntax.extend(declarations);
        self.syntax.extend([Declaration::Freeze(families), Declaration::BlankLine]);
        let calculus = self.calculus;
        while let Some(ty) = batch.iter().find(|ty| {
            let is_quotient = |ty: &Type| self.types[ty].is_quotient;
            !is_quotient(ty) && calculus.parts(ty).into_iter().any(is_quotient)
        }) {
            self.types.entry(ty.clone()).and_modify(|it| it.is_quotient = true);
        }
    }

    fn name_types(&mut self, root: &Type, batch: &mut Vec<Type>) {
        let mut pending = vec![root.clone()];
        while let Some(ty) = pending.pop() {
            if self.types.contains_key(&ty) {
                continue;
            }
            let name = self.type_name(&ty);
            let is_quotient = matches!(ty, Type::Set(_) | Type::Map(..));
            self.types
                .insert(ty.clone(), TypeFamily { name, constructors: Rc::new([]), is_quotient });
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
        let name = self.names.claim(if full.len() > LONGEST_NAME { head } else { &full });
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
            let meaning = Term::app(format!("{family}/at"), vec![stem, primes]);
            self.atoms.insert(key.clone(), name.clone());
            self.syntax.push(Declaration::Abbreviation { name, meaning });
        }
        Term::app(self.atoms[&key].clone(), Vec::new())
    }

    /// An abbreviation for a number. Unification here does not see through it.
    pub(super) fn numeral(&mut self, value: usize) -> Term {
        let numeral = |value: usize| Term::constant(value.to_string());
        for next in self.numerals..=value {
            let meaning = next.checked_sub(1).map_or(Term::number(0), |last| numeral(last).plus(1));
            self.syntax.push(Declaration::Abbreviation { name: next.to_string().into(), meaning });
            self.numerals = next + 1;
        }
        numeral(value)
    }
}

/// The index of `ctor` among the constructors of its type.
pub fn position(ctor: Ctor) -> usize {
    match ctor {
        Ctor::False | Ctor::Zero | Ctor::None | Ctor::Nil | Ctor::Tuple => 0,
        Ctor::True | Ctor::Succ | Ctor::Some | Ctor::Cons => 1,
        Ctor::Data(_, index) => index as usize,
    }
}
