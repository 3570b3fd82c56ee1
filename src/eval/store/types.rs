//! Facts about each type that making up its values needs: how many there are, and how small.

use obligato_core::ir::{AtomId, Calculus, DataId, Type};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The types of the fields of a constructor.
type FieldTypes<'t> = SmallVec<[&'t Type; 4]>;

pub struct TypeTable {
    datas: Vec<DataFacts>,
    /// The types of names that some constructor binds, and the letters that those go by.
    variables: FxHashMap<AtomId, [&'static str; 3]>,
}

struct DataFacts {
    /// How many values it has, up to `u64::MAX`, if they are finitely many.
    count: Option<u64>,
    /// Each constructor with the size of its smallest value, smallest first.
    constructors: Vec<(u32, u32)>,
}

/// The size given to a type with no value yet found. Larger sizes are rounded down to it.
const NO_VALUE: u32 = u32::MAX;

impl TypeTable {
    /// Measures every type until nothing changes, for types may be recursive.
    pub fn of(calculus: &Calculus) -> Self {
        let unmeasured = |_| DataFacts { count: None, constructors: vec![(0, NO_VALUE)] };
        let constructors = calculus.as_written().datas.iter().flat_map(|it| &it.constructors);
        let mut variables = FxHashMap::default();
        for atom in constructors.flat_map(|it| &it.binders).map(|it| it.atom) {
            let letters = || {
                if calculus.is_alpha(atom) { calculus.usual_letters(atom) } else { ["x", "y", "z"] }
            };
            variables.entry(atom).or_insert_with(letters);
        }
        let mut table = Self { datas: calculus.datas.iter().map(unmeasured).collect(), variables };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in calculus.data_groups.iter().flatten().copied() {
                let new = table.measure(calculus, id);
                let old = &mut table.datas[id.index()];
                changed |= (old.count, &old.constructors) != (new.count, &new.constructors);
                *old = new;
            }
        }
        table
    }

    fn measure(&self, calculus: &Calculus, id: DataId) -> DataFacts {
        let declared = &calculus[id].constructors;
        let sizes =
            declared.iter().map(|it| self.least_sum(it.fields.iter().map(|field| &field.ty)));
        let mut constructors: Vec<(u32, u32)> = (0..).zip(sizes).collect();
        constructors.sort_by_key(|&(_, size)| size);
        let count = declared.iter().try_fold(0u64, |sum, it| {
            Some(sum.saturating_add(self.product(it.fields.iter().map(|field| &field.ty))?))
        });
        DataFacts { count, constructors }
    }

    fn product<'t>(&self, fields: impl IntoIterator<Item = &'t Type>) -> Option<u64> {
        fields.into_iter().try_fold(1u64, |all, ty| Some(all.saturating_mul(self.cardinality(ty)?)))
    }

    /// How many values `ty` has, up to `u64::MAX`, if they are finitely many.
    pub fn cardinality(&self, ty: &Type) -> Option<u64> {
        let power = |base: u64, exponent: u64| base.saturating_pow(exponent.min(64) as u32);
        Some(match ty {
            Type::Bool => 2,
            Type::Nat | Type::Atom(_) | Type::Abstract(_) | Type::List(_) => return None,
            Type::Data(id) => self.datas[id.index()].count?,
            Type::Option(inner) => self.cardinality(inner)?.saturating_add(1),
            Type::Set(member) => power(2, self.cardinality(member)?),
            Type::Map(key, value) => {
                power(self.cardinality(value)?.saturating_add(1), self.cardinality(key)?)
            }
            Type::Tuple(parts) => self.product(parts.iter())?,
        })
    }

    pub fn is_finite(&self, ty: &Type) -> bool {
        self.cardinality(ty).is_some()
    }

    /// Whether values of `ty` can have any number of nodes.
    pub fn has_large_values(&self, ty: &Type) -> bool {
        !matches!(ty, Type::Nat | Type::Atom(_)) && !self.is_finite(ty)
    }

    /// The letters for names of this type, if some constructor binds them.
    pub(super) fn letters(&self, atom: AtomId) -> Option<[&'static str; 3]> {
        self.variables.get(&atom).copied()
    }

    /// The size of the smallest value with these fields.
    pub fn least_sum<'t>(&self, fields: impl IntoIterator<Item = &'t Type>) -> u32 {
        fields.into_iter().fold(1, |sum, field| sum.saturating_add(self.least_size(field)))
    }

    pub fn least_size(&self, ty: &Type) -> u32 {
        match ty {
            Type::Data(id) => {
                self.datas[id.index()].constructors.first().map_or(NO_VALUE, |it| it.1)
            }
            Type::Tuple(parts) => self.least_sum(parts.iter()),
            _ => 1,
        }
    }

    /// The tags of the constructors of `ty`, each with the size of its smallest value, smallest
    /// first. For a built-in type the sizes only give the order.
    pub fn constructors(&self, ty: &Type) -> &[(u32, u32)] {
        match ty {
            Type::Data(id) => &self.datas[id.index()].constructors,
            Type::Bool => &[(0, 1), (1, 1)],
            Type::Option(_) | Type::List(_) => &[(0, 1), (1, 2)],
            Type::Tuple(_) => &[(0, 1)],
            _ => &[],
        }
    }
}

/// The types of the `count` children of a node of type `ty` with this tag.
pub fn field_types<'t>(
    calculus: &'t Calculus,
    ty: &'t Type,
    tag: u32,
    count: usize,
) -> FieldTypes<'t> {
    match ty {
        Type::Data(id) => {
            calculus[*id].constructors[tag as usize].fields.iter().map(|field| &field.ty).collect()
        }
        Type::Option(inner) if tag == 1 => smallvec![&**inner],
        Type::List(inner) if tag == 1 => smallvec![&**inner, ty],
        Type::Tuple(parts) => parts.iter().collect(),
        Type::Set(member) => smallvec![&**member; count],
        Type::Map(key, value) => [&**key, &**value].into_iter().cycle().take(count).collect(),
        _ => SmallVec::new(),
    }
}
