//! Identity as a family, and equality as a function.

use super::primitives::Kit;
use super::types::Former;
use super::{Encoder, Name, Scope, Term, Total, mode, totality};
use obligato_core::ir::Type;

/// Twelf has no "otherwise", so a clause for each pair of constructors reads best. Past this many
/// constructors, their numbers are compared instead.
const MOST_PAIRED: usize = 16;

impl Encoder<'_> {
    /// `T-is X Y`, which holds of the very same object.
    pub(super) fn identity(&mut self, ty: &Type) -> Name {
        let name = format!("{}-is", self.family(ty));
        if self.lacks(&name) {
            let kind = self.kind(&name, [ty, ty]);
            let total =
                totality(&[Total { name: name.as_str().into(), arity: 2, measure: vec![] }]);
            self.functions +=
                &format!("{kind}{}{name}/refl : {name} X X.\n{total}\n", mode(&name, 1, 1));
        }
        name.into()
    }

    /// `T-equal X Y B`, where `B` tells whether two objects stand for one value.
    pub(super) fn equality(&mut self, ty: &Type) -> Name {
        let name = format!("{}-equal", self.family(ty));
        if !self.provided.contains(&name) {
            match ty {
                Type::Set(_) => self.provide(Kit::Set, ty),
                Type::Map(..) => self.provide(Kit::MapEquality, ty),
                _ => self.define_equalities(ty),
            }
            self.lacks(&name);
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
        if batch.iter().any(|ty| self.formers(ty).len() > MOST_PAIRED) {
            self.equality(&Type::Nat);
        }
        let (mut heads, mut clauses, mut totals) = (String::new(), String::new(), Vec::new());
        let mut names = Vec::new();
        for ty in batch {
            let name = format!("{}-equal", self.family(&ty));
            if self.lacks(&name) {
                names.push((ty, name));
            }
        }
        for (ty, name) in &names {
            heads += &(self.kind(name, [ty, ty, &Type::Bool]) + &mode(name, 2, 1));
            let formers = self.formers(ty);
            clauses += &match formers.len() > MOST_PAIRED {
                true => self.compare_by_number(ty, name, &formers),
                false => self.compare_in_pairs(name, &formers),
            };
            totals.push(Total { name: name.as_str().into(), arity: 3, measure: vec![0] });
        }
        if !totals.is_empty() {
            self.functions += &format!("{heads}{clauses}{}\n", totality(&totals));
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
                pending.extend(self.formers(&ty).iter().flat_map(|it| it.fields.iter().cloned()));
            }
            found.extend((is_collection == collections).then_some(ty));
        }
        found
    }

    fn compare_in_pairs(&mut self, name: &str, formers: &[Former]) -> String {
        let mut text = String::new();
        for (row, first) in formers.iter().enumerate() {
            for (column, second) in formers.iter().enumerate() {
                let mut scope = Scope::default();
                let (left, right) =
                    (pattern(&mut scope, first, "X"), pattern(&mut scope, second, "Y"));
                let (label, result) = if row == column {
                    let same =
                        self.compare_fields(&mut scope, first, &left, right.arguments(), None);
                    (format!("{name}/{}", label(first)), same)
                } else {
                    (format!("{name}/{}-{}", label(first), label(second)), Term::truth(false))
                };
                text += &scope.clause(&label, &Term::app(name, vec![left, right, result]));
            }
        }
        text
    }

    fn compare_fields(
        &mut self,
        scope: &mut Scope,
        former: &Former,
        left: &Term,
        right: &[Term],
        mut all: Option<Term>,
    ) -> Term {
        for ((ty, left), right) in former.fields.iter().zip(left.arguments()).zip(right) {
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
    fn compare_by_number(&mut self, ty: &Type, name: &str, formers: &[Former]) -> String {
        let family = self.family(ty);
        let tag = format!("{family}-tag");
        let numerals: Vec<String> = (0..formers.len()).map(|it| self.numeral(it)).collect();
        let number = |index: usize| Term::app(numerals[index].as_str(), Vec::new());
        self.by_cases(&tag, &[ty, &Type::Nat], formers, |_, index, _| vec![number(index)]);
        let mut text = String::new();
        for (index, former) in formers.iter().enumerate() {
            let mut scope = Scope::default();
            let (left, right) = (pattern(&mut scope, former, "X"), scope.fresh("Other", ty, true));
            let found = scope.compute(&tag, vec![right.clone()], "Tag", &Type::Nat);
            let same = scope.compute("nat-equal", vec![number(index), found], "B", &Type::Bool);
            let mut parts = Vec::new();
            for (at, field) in former.fields.iter().enumerate() {
                let rank = former.fields[..at].iter().filter(|it| *it == field).count();
                let part = self.projection(ty, formers, field, rank);
                let inputs = vec![right.clone(), left.arguments()[at].clone()];
                parts.push(scope.compute(&part, inputs, "Y", field));
            }
            let all = self.compare_fields(&mut scope, former, &left, &parts, Some(same));
            let head = Term::app(name, vec![left, right, all]);
            text += &scope.clause(&format!("{name}/{}", label(former)), &head);
        }
        text
    }

    /// Gives an object's field of type `field` with this rank among those, or else a default.
    fn projection(&mut self, ty: &Type, formers: &[Former], field: &Type, rank: usize) -> String {
        let name = format!("{}-part-{}-{}", self.family(ty), self.family(field), rank + 1);
        if self.lacks(&name) {
            self.by_cases(&name, &[ty, field, field], formers, |scope, index, whole| {
                let default = scope.fresh("Default", field, true);
                let typed = formers[index].fields.iter().zip(whole.arguments());
                let part = typed.filter(|(ty, _)| *ty == field).nth(rank);
                vec![default.clone(), part.map_or(default, |(_, part)| part.clone())]
            });
        }
        name
    }

    /// A function with one fact for each constructor of its first argument.
    fn by_cases(
        &mut self,
        name: &str,
        types: &[&Type],
        formers: &[Former],
        rest: impl Fn(&mut Scope, usize, &Term) -> Vec<Term>,
    ) {
        let mut text = self.kind(name, types.iter().copied()) + &mode(name, types.len() - 1, 1);
        for (index, former) in formers.iter().enumerate() {
            let mut scope = Scope::default();
            let whole = pattern(&mut scope, former, "X");
            let rest = rest(&mut scope, index, &whole);
            let head = Term::app(name, [vec![whole], rest].concat());
            text += &scope.clause(&format!("{name}/{}", label(former)), &head);
        }
        let total = Total { name: name.into(), arity: types.len(), measure: Vec::new() };
        self.functions += &format!("{text}{}\n", totality(&[total]));
    }
}

fn pattern(scope: &mut Scope, former: &Former, name: &str) -> Term {
    let fields = former.fields.iter().map(|ty| scope.fresh(name, ty, true)).collect();
    Term::app(former.name.clone(), fields)
}

/// A constructor's name without its type's.
pub fn label(former: &Former) -> &str {
    former.name.rsplit('/').next().unwrap_or_default()
}
