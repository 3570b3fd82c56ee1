//! Which types hold which `#[alpha]` names, and where the binders of a constructor lie.

use obligato_core::ir::{
    AtomId, Body, Calculus, Ctor, DataId, Expr, ExprKind, FnId, FnOrigin, Nominal, Type,
};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// An `#[alpha]` atom that has a `#[variable]`.
#[derive(Clone, Copy, PartialEq)]
pub struct Sort {
    pub atom: AtomId,
    pub variable: Ctor,
    pub term: DataId,
}

/// What a value of some type can have inside it.
#[derive(Clone, Default)]
pub struct Contents {
    /// A name, or a constructor that binds one.
    pub is_named: bool,
    pub atoms: BTreeSet<AtomId>,
    /// The atoms that occur as variables, and those that occur in any other way.
    pub variables: BTreeSet<AtomId>,
    pub others: BTreeSet<AtomId>,
    /// The atoms that occur as variables in the key of a map, which a substitution could merge.
    pub in_keys: BTreeSet<AtomId>,
}

impl Contents {
    fn add(&mut self, other: Contents) {
        self.is_named |= other.is_named;
        self.atoms.extend(other.atoms);
        self.variables.extend(other.variables);
        self.others.extend(other.others);
        self.in_keys.extend(other.in_keys);
    }
}

/// A field of a nameless constructor, as the written one fills it.
pub struct Stored<'a> {
    /// Its position among the written fields.
    pub written: usize,
    /// The field or its skeleton, in the variables of the constructor's function.
    pub value: &'a Expr,
    /// The lists of names that are bound in it, outermost first.
    pub scopes: Vec<(AtomId, &'a Expr)>,
}

#[derive(Default)]
pub struct Sorts {
    pub with_variables: Vec<Sort>,
    alpha: Vec<AtomId>,
    declared: Vec<Contents>,
    /// For each constructor that binds, its function and perhaps that of its widths.
    constructs: FxHashMap<Ctor, FnId>,
    widths: FxHashMap<Ctor, FnId>,
}

impl Sorts {
    pub fn of(calculus: &Calculus) -> Sorts {
        if calculus.alpha.is_empty() {
            return Sorts::default();
        }
        let declared = vec![Contents::default(); calculus.datas.len()];
        let mut sorts = Sorts { alpha: calculus.alpha.clone(), declared, ..Sorts::default() };
        for id in calculus.function_ids() {
            match calculus[id].origin {
                FnOrigin::Nominal(Nominal::Construct(ctor)) => sorts.constructs.insert(ctor, id),
                FnOrigin::Nominal(Nominal::Widths(ctor)) => sorts.widths.insert(ctor, id),
                _ => None,
            };
        }
        for group in &calculus.data_groups {
            let mut contents = Contents::default();
            for &term in group {
                for (constructor, index) in calculus[term].constructors.iter().zip(0..) {
                    let variable = Ctor::Data(term, index);
                    contents.is_named |= sorts.constructs.contains_key(&variable);
                    for field in &constructor.fields {
                        let mut inner = sorts.contents(&field.ty);
                        if constructor.is_variable {
                            inner.variables = std::mem::take(&mut inner.others);
                            let atoms = inner.variables.iter();
                            sorts.with_variables.extend(atoms.map(|&atom| Sort {
                                atom,
                                variable,
                                term,
                            }));
                        }
                        contents.add(inner);
                    }
                }
            }
            group.iter().for_each(|id| sorts.declared[id.index()] = contents.clone());
        }
        sorts.with_variables.sort_by_key(|it| it.atom);
        sorts
    }

    pub fn contents(&self, ty: &Type) -> Contents {
        let mut contents = Contents::default();
        match ty {
            Type::Atom(atom) if self.alpha.contains(atom) => {
                (contents.is_named, contents.atoms) = (true, [*atom].into());
                contents.others = [*atom].into();
            }
            Type::Data(id) => contents = self.declared.get(id.index()).cloned().unwrap_or_default(),
            Type::Map(key, _) => contents.in_keys = self.contents(key).variables,
            _ => {}
        }
        ty.arguments().into_iter().for_each(|it| contents.add(self.contents(it)));
        contents
    }

    /// Whether renaming can change a value of `ty`.
    pub fn is_named(&self, ty: &Type) -> bool {
        self.contents(ty).is_named
    }

    pub fn has_variables(&self, ty: &Type, sort: Sort) -> bool {
        self.contents(ty).variables.contains(&sort.atom)
    }

    /// The number that stands for `atom` in Coq.
    pub fn number(&self, atom: AtomId) -> u64 {
        self.alpha.iter().position(|it| *it == atom).unwrap_or_default() as u64
    }

    /// The function that builds `ctor` from its written fields, if it binds.
    pub fn construct(&self, ctor: Ctor) -> Option<FnId> {
        self.constructs.get(&ctor).copied()
    }

    pub fn widths(&self, ctor: Ctor) -> Option<FnId> {
        self.widths.get(&ctor).copied()
    }

    /// The nameless fields of `ctor`; none unless it binds.
    pub fn stored<'a>(&self, calculus: &'a Calculus, ctor: Ctor) -> Vec<Stored<'a>> {
        let Some(function) = self.construct(ctor).map(|id| &calculus[id]) else {
            return Vec::new();
        };
        let Body::Expr(body) = &function.body else { return Vec::new() };
        let kept = (0..function.arity).filter(|at| !calculus.drops_field(ctor, *at));
        let stored = |(mut value, written): (&'a Expr, usize)| {
            let mut scopes = Vec::new();
            while let ExprKind::Call(id, args) = &value.kind
                && let FnOrigin::Nominal(Nominal::Close(atom)) = calculus[*id].origin
            {
                scopes.push((atom, &args[1]));
                value = &args[0];
            }
            Stored { written, value, scopes }
        };
        body.children().into_iter().zip(kept).map(stored).collect()
    }
}
