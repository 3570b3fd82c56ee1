//! The relations that are written on demand, at each type that uses them: identity, equality, and
//! those of `library`. Equality on a set needs its library, which needs equality on its members.

use super::encoder::{Constructor, Encoder};
use super::library;
use crate::provers::twelf::lf::{
    Declaration, Name, Scope, Signature, Term, Total, total, totality,
};
use obligato_core::ir::Type;

/// Twelf has no "otherwise", so a clause for each pair of constructors reads best. Past this many
/// constructors, their numbers are compared instead.
pub const MOST_PAIRED: usize = 16;

/// Relations that are written together.
#[derive(Clone, Copy, Debug)]
pub enum Library {
    Logic,
    Arithmetic,
    Rename,
    Index,
    Fresh,
    Set,
    Map,
    MapEquality,
}

impl Encoder<'_> {
    /// Writes `library` at `ty`, after all that it needs, unless that was done.
    pub(super) fn provide(&mut self, library: Library, ty: &Type) {
        let family = self.family(ty);
        if !self.is_new(&format!("{library:?} {family}")) {
            return;
        }
        self.provide(Library::Logic, &Type::Bool);
        let declarations = match (library, ty) {
            (Library::Logic, _) => library::logic(),
            (Library::Arithmetic, _) => library::arithmetic(),
            (Library::Rename, _) => {
                self.provide(Library::Arithmetic, &Type::Nat);
                library::rename(&family, &self.family(&ty.list()))
            }
            (Library::Index, _) => library::index(&family, &self.family(&Type::Nat.option())),
            (Library::Fresh, _) => {
                self.equality(ty);
                library::fresh(&family, &self.family(&ty.list()))
            }
            (Library::Set, Type::Set(member)) => {
                self.equality(member);
                library::set(&family, &self.family(member), &self.family(&member.list()))
            }
            (Library::Map, Type::Map(key, value)) => {
                self.equality(key);
                let pair = key.pair(value);
                let types = [ty, key, value, &value.option(), &key.set(), &pair, &pair.list()];
                library::map(types.map(|it| self.family(it)))
            }
            (Library::MapEquality, Type::Map(_, value)) => {
                self.provide(Library::Map, ty);
                self.equality(&value.option());
                library::map_equality(&family, &self.family(&value.option()))
            }
            (Library::Set | Library::Map | Library::MapEquality, _) => return,
        };
        self.functions.extend(declarations);
    }

    /// `not`, `and` or `or` of truth values.
    pub(super) fn connect(&mut self, scope: &mut Scope, word: &str, inputs: Vec<Term>) -> Term {
        self.provide(Library::Logic, &Type::Bool);
        scope.compute(&format!("bool-{word}"), inputs, "B", &Type::Bool)
    }

    /// Writes a function that does not call itself. Its result has the last of `types`.
    pub(super) fn define(&mut self, name: &str, types: &[&Type], clauses: Signature) {
        let kind = self.kind(name, types.iter().copied());
        self.functions.extend([kind, Declaration::mode(name, types.len() - 1, 1)]);
        self.functions.extend(clauses.into_iter().chain(total(name, types.len())));
        self.functions.push(Declaration::BlankLine);
    }

    /// `T-is X Y`, which holds of the very same object.
    pub(super) fn identity(&mut self, ty: &Type) -> Name {
        let name = format!("{}-is", self.family(ty));
        if self.is_new(&name) {
            let mut scope = Scope::default();
            let head = Term::app(name.as_str(), vec![scope.fresh("X", ty, true); 2]);
            self.define(
                &name,
                &[ty, ty],
                vec![scope.clause(&format!("{name}/refl"), &head).into()],
            );
        }
        name.into()
    }

    /// `T-equal X Y B`, where `B` tells whether two objects stand for one value.
    pub(super) fn equality(&mut self, ty: &Type) -> Name {
        let name = format!("{}-equal", self.family(ty));
        if !self.provided.contains(&name) {
            match ty {
                Type::Set(_) => self.provide(Library::Set, ty),
                Type::Map(..) => self.provide(Library::MapEquality, ty),
                _ => self.define_equalities(ty),
            }
            self.is_new(&name);
        }
        name.into()
    }

    /// Defines equality on `root` and the types within it in one mutual recursion.
    fn define_equalities(&mut self, root: &Type) {
        // No type recurs through a set or a map, so those can be finished first.
        for ty in self.uncompared(root, true) {
            self.equality(&ty);
        }
        let batch = self.uncompared(root, false);
        if batch.iter().any(|ty| self.constructors(ty).len() > MOST_PAIRED) {
            self.equality(&Type::Nat);
        }
        let (mut heads, mut clauses, mut totals) = (Vec::new(), Vec::new(), Vec::new());
        let mut names = Vec::new();
        for ty in batch {
            let name = format!("{}-equal", self.family(&ty));
            if self.is_new(&name) {
                names.push((ty, name));
            }
        }
        for (ty, name) in &names {
            heads.extend([self.kind(name, [ty, ty, &Type::Bool]), Declaration::mode(name, 2, 1)]);
            let constructors = self.constructors(ty);
            clauses.extend(match constructors.len() > MOST_PAIRED {
                true => self.compare_by_number(ty, name, &constructors),
                false => self.compare_in_pairs(name, &constructors),
            });
            totals.push(Total { name: name.as_str().into(), arity: 3, measure: vec![0] });
        }
        if !totals.is_empty() {
            self.functions.extend(heads.into_iter().chain(clauses).chain(totality(&totals)));
            self.functions.push(Declaration::BlankLine);
        }
    }

    /// The types with no equality yet that `root` holds outside any set or map: either the sets
    /// and maps among them, or the others.
    fn uncompared(&mut self, root: &Type, collections: bool) -> Vec<Type> {
        let (mut pending, mut found) = (vec![root.clone()], Vec::new());
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(ty) = pending.pop() {
            let name = format!("{}-equal", self.family(&ty));
            if self.provided.contains(&name) || !seen.insert(name) {
                continue;
            }
            let is_collection = matches!(ty, Type::Set(_) | Type::Map(..));
            if !is_collection {
                pending
                    .extend(self.constructors(&ty).iter().flat_map(|it| it.fields.iter().cloned()));
            }
            found.extend((is_collection == collections).then_some(ty));
        }
        found
    }

    fn compare_in_pairs(&mut self, name: &str, constructors: &[Constructor]) -> Signature {
        let mut clauses = Vec::new();
        for (row, first) in constructors.iter().enumerate() {
            for (column, second) in constructors.iter().enumerate() {
                let mut scope = Scope::default();
                let (left, right) =
                    (first.pattern(&mut scope, "X"), second.pattern(&mut scope, "Y"));
                let (label, result) = if row == column {
                    let same =
                        self.compare_fields(&mut scope, first, &left, right.arguments(), None);
                    (format!("{name}/{}", first.label()), same)
                } else {
                    (format!("{name}/{}-{}", first.label(), second.label()), Term::truth(false))
                };
                clauses
                    .push(scope.clause(&label, &Term::app(name, vec![left, right, result])).into());
            }
        }
        clauses
    }

    fn compare_fields(
        &mut self,
        scope: &mut Scope,
        constructor: &Constructor,
        left: &Term,
        right: &[Term],
        mut all: Option<Term>,
    ) -> Term {
        for ((ty, left), right) in constructor.fields.iter().zip(left.arguments()).zip(right) {
            let equal = format!("{}-equal", self.family(ty));
            let same = scope.compute(&equal, vec![left.clone(), right.clone()], "B", &Type::Bool);
            all = Some(match all {
                Some(before) => self.connect(scope, "and", vec![before, same]),
                None => same,
            });
        }
        all.unwrap_or(Term::truth(true))
    }

    /// One clause for each constructor, which reads the other object through projections.
    fn compare_by_number(&mut self, ty: &Type, name: &str, all: &[Constructor]) -> Signature {
        let mut clauses = Vec::new();
        for (index, constructor) in all.iter().enumerate() {
            let mut scope = Scope::default();
            let (left, right) =
                (constructor.pattern(&mut scope, "X"), scope.fresh("Other", ty, true));
            let same = self.has_constructor(&mut scope, ty, &right, index);
            let mut parts = Vec::new();
            for (at, field) in constructor.fields.iter().enumerate() {
                let part = self.projection(ty, field, constructor.rank(at));
                let inputs = vec![right.clone(), left.arguments()[at].clone()];
                parts.push(scope.compute(&part, inputs, "Y", field));
            }
            let result = self.compare_fields(&mut scope, constructor, &left, &parts, Some(same));
            let head = Term::app(name, vec![left, right, result]);
            clauses.push(scope.clause(&format!("{name}/{}", constructor.label()), &head).into());
        }
        clauses
    }

    /// Whether `object` is made by the constructor with this index, found by comparing numbers.
    pub(super) fn has_constructor(
        &mut self,
        scope: &mut Scope,
        ty: &Type,
        object: &Term,
        index: usize,
    ) -> Term {
        let (tag, equal) = (format!("{}-tag", self.family(ty)), self.equality(&Type::Nat));
        if self.is_new(&tag) {
            let count = self.constructors(ty).len();
            let numerals: Vec<Term> = (0..count).map(|it| self.numeral(it)).collect();
            self.by_cases(&tag, &[ty, &Type::Nat], |_, index, _| vec![numerals[index].clone()]);
        }
        let found = scope.compute(&tag, vec![object.clone()], "Tag", &Type::Nat);
        scope.compute(&equal, vec![self.numeral(index), found], "B", &Type::Bool)
    }

    /// Gives an object's field of type `field` with this rank among those, or else a default.
    fn projection(&mut self, ty: &Type, field: &Type, rank: usize) -> String {
        let name = format!("{}-part-{}-{}", self.family(ty), self.family(field), rank + 1);
        if self.is_new(&name) {
            let constructors = self.constructors(ty);
            self.by_cases(&name, &[ty, field, field], |scope, index, whole| {
                let default = scope.fresh("Default", field, true);
                let part = constructors[index].field(field, rank).map(|at| &whole.arguments()[at]);
                vec![default.clone(), part.cloned().unwrap_or(default)]
            });
        }
        name
    }

    /// A function with one fact for each constructor of its first argument. `rest` gives the other
    /// arguments, from the constructor's index and its pattern.
    pub(super) fn by_cases(
        &mut self,
        name: &str,
        types: &[&Type],
        rest: impl Fn(&mut Scope, usize, &Term) -> Vec<Term>,
    ) {
        let fact = |(index, constructor): (usize, &Constructor)| {
            let mut scope = Scope::default();
            let whole = constructor.pattern(&mut scope, "X");
            let rest = rest(&mut scope, index, &whole);
            let head = Term::app(name, [vec![whole], rest].concat());
            scope.clause(&format!("{name}/{}", constructor.label()), &head).into()
        };
        let facts = self.constructors(types[0]).iter().enumerate().map(fact).collect();
        self.define(name, types, facts);
    }
}
