//! What is known of each type ahead of making up its values.

use obligato_core::ir::{AtomId, Calculus, DataId, Type};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

/// The types of the fields of a constructor.
pub type FieldTypes<'t> = SmallVec<[&'t Type; 4]>;

pub struct Shapes(Vec<DataShape>, FxHashSet<AtomId>);

struct DataShape {
    /// How many values it has, up to `u64::MAX`, if they are finitely many.
    count: Option<u64>,
    /// Each constructor with the size of its smallest value, smallest first.
    constructors: Vec<(u32, u32)>,
}

const NO_VALUE: u32 = u32::MAX;

impl Shapes {
    pub(super) fn of(calculus: &Calculus) -> Self {
        let unknown = |_| DataShape { count: None, constructors: vec![(0, NO_VALUE)] };
        let binders =
            calculus.datas.iter().flat_map(|it| &it.constructors).flat_map(|it| &it.binders);
        let mut shapes = Shapes(
            calculus.datas.iter().map(unknown).collect(),
            binders.map(|it| it.atom).collect(),
        );
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in calculus.data_groups.iter().flatten().copied() {
                let shape = shapes.measure(calculus, id);
                let old = &mut shapes.0[id.index()];
                changed |= (old.count, &old.constructors) != (shape.count, &shape.constructors);
                *old = shape;
            }
        }
        shapes
    }

    fn measure(&self, calculus: &Calculus, id: DataId) -> DataShape {
        let declared = &calculus[id].constructors;
        let sizes =
            declared.iter().map(|it| self.least_sum(it.fields.iter().map(|field| &field.ty)));
        let mut constructors: Vec<(u32, u32)> = (0..).zip(sizes).collect();
        constructors.sort_by_key(|&(_, size)| size);
        let count = declared.iter().try_fold(0u64, |sum, it| {
            Some(sum.saturating_add(self.product(it.fields.iter().map(|field| &field.ty))?))
        });
        DataShape { count, constructors }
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
            Type::Data(id) => self.0[id.index()].count?,
            Type::Option(inner) => self.cardinality(inner)?.saturating_add(1),
            Type::Set(member) => power(2, self.cardinality(member)?),
            Type::Map(key, value) => {
                power(self.cardinality(value)?.saturating_add(1), self.cardinality(key)?)
            }
            Type::Tuple(parts) => self.product(parts.iter())?,
        })
    }

    /// Whether some constructor binds names of this type.
    pub fn is_variable(&self, atom: AtomId) -> bool {
        self.1.contains(&atom)
    }

    /// The size of the smallest value with these fields.
    pub fn least_sum<'t>(&self, fields: impl IntoIterator<Item = &'t Type>) -> u32 {
        fields.into_iter().fold(1, |sum, field| sum.saturating_add(self.least_size(field)))
    }

    pub fn least_size(&self, ty: &Type) -> u32 {
        match ty {
            Type::Data(id) => self.0[id.index()].constructors.first().map_or(NO_VALUE, |it| it.1),
            Type::Tuple(parts) => self.least_sum(parts.iter()),
            _ => 1,
        }
    }

    pub fn is_finite(&self, ty: &Type) -> bool {
        self.cardinality(ty).is_some()
    }

    /// The tags of the constructors of `ty`, each with the size of its smallest value, smallest
    /// first. For a built-in type the sizes only give the order.
    pub fn constructors(&self, ty: &Type) -> &[(u32, u32)] {
        match ty {
            Type::Data(id) => &self.0[id.index()].constructors,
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
