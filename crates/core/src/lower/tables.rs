//! A finite algebra becomes a type of constants and a table for each operation.

use super::{Key, Lowering, Signature, snake_case};
use crate::ir::{
    Algebra, AlgebraId, AlgebraKind, Body, Constructor, Ctor, DataId, Expr, FnId, FnOrigin, Info,
    Operation, Type,
};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// The operations of a finite algebra on its declared elements; `None` is an undefined entry.
pub struct Tables {
    /// For each element, those that are at or above it.
    pub above: Vec<FixedBitSet>,
    pub join: Vec<Option<u16>>,
    pub unit: Option<u16>,
    pub seq: Option<Vec<Option<u16>>>,
    pub star: Option<Vec<Option<u16>>>,
}

/// A finite algebra, ready to be lowered.
pub struct Finite {
    pub elements: Vec<Constructor>,
    pub tables: Tables,
    pub kind: AlgebraKind,
}

/// The join table of a reflexive, transitive order.
pub fn least_upper_bounds(above: &[FixedBitSet]) -> Vec<Option<u16>> {
    // An upper bound is least just when all the upper bounds, and no others, are above it.
    let mut owners: FxHashMap<&[usize], Option<u16>> = FxHashMap::default();
    for (element, set) in above.iter().enumerate() {
        owners.entry(set.as_slice()).and_modify(|tie| *tie = None).or_insert(Some(element as u16));
    }
    let mut bounds = FixedBitSet::new();
    let pairs = above.iter().flat_map(|left| above.iter().map(move |right| (left, right)));
    let join = |(left, right): (&FixedBitSet, &FixedBitSet)| {
        bounds.clone_from(left);
        bounds.intersect_with(right);
        *owners.get(bounds.as_slice())?
    };
    pairs.map(join).collect()
}

impl Lowering {
    /// Fills in the algebra `id`, whose carrier is `data`.
    pub fn define_finite(&mut self, id: AlgebraId, data: DataId, finite: Finite) {
        let Finite { mut elements, tables: Tables { above, join, unit, seq, star }, kind } = finite;
        let (info, carrier) = (self.calculus[id].info.clone(), Type::Data(data));
        let declared = elements.len();
        let partial = [Some(&join), seq.as_ref(), star.as_ref()]
            .into_iter()
            .flatten()
            .any(|table| table.contains(&None));
        if partial {
            let info = Info { name: "Undefined".into(), doc: String::new(), span: info.span };
            elements.push(Constructor { info, ..Constructor::default() });
        }
        let count = elements.len();
        self.calculus[data].constructors = elements;

        let pairs = || (0..count).flat_map(|row| (0..count).map(move |column| (row, column)));
        let entry = |table: &[Option<u16>], at: Option<usize>| {
            at.and_then(|at| *table.get(at)?).unwrap_or(declared as u16)
        };
        let square = |table: &[Option<u16>]| -> Vec<u16> {
            let at = |(row, column): (usize, usize)| {
                (row.max(column) < declared).then_some(row * declared + column)
            };
            pairs().map(|pair| entry(table, at(pair))).collect()
        };
        let below = |(low, high): (usize, usize)| {
            u16::from(high == declared || (low < declared && above[low].contains(high)))
        };
        let both = [carrier.clone(), carrier.clone()];
        let order =
            self.table(id, Operation::Order, &both, &Type::Bool, pairs().map(below).collect());
        let join = self.table(id, Operation::Join, &both, &carrier, square(&join));
        let seq = seq.map(|seq| self.table(id, Operation::Seq, &both, &carrier, square(&seq)));
        let star = star.map(|star| {
            let entries = (0..count).map(|at| entry(&star, Some(at))).collect();
            self.table(id, Operation::Star, &both[..1], &carrier, entries)
        });
        let unit =
            unit.map(|it| Expr::make(Ctor::Data(data, it.into()), vec![], &carrier, info.span));
        let laws = Vec::new();
        self.calculus[id] =
            Algebra { info, carrier, order, join, unit, seq, star, defined: None, kind, laws };
        if partial {
            self.calculus[id].defined = Some(self.defined_table(id, declared));
        }
    }

    /// `defined(value)`, in the algebra `id`.
    pub fn defined(&mut self, id: AlgebraId, value: Expr) -> Expr {
        let algebra = &self.calculus[id];
        let function = match (algebra.defined, &algebra.kind) {
            (Some(function), _) => function,
            (None, AlgebraKind::Functions) => return Expr::truth(true, value.span),
            (None, _) => self.defined_table(id, usize::MAX),
        };
        self.call(function, vec![value])
    }

    fn defined_table(&mut self, id: AlgebraId, declared: usize) -> FnId {
        let carrier = self.calculus[id].carrier.clone();
        let count = self.calculus.constructors(&carrier).len();
        let entries = (0..count).map(|at| u16::from(at < declared)).collect();
        self.table(id, Operation::Defined, &[carrier], &Type::Bool, entries)
    }

    pub(super) fn table(
        &mut self,
        id: AlgebraId,
        operation: Operation,
        parameters: &[Type],
        result: &Type,
        entries: Vec<u16>,
    ) -> FnId {
        let key = Key::Operation(id, operation);
        if let Some(known) = self.known(&key) {
            return known;
        }
        let word = match operation {
            Operation::Order => "le".to_owned(),
            Operation::Component(index) => format!("part{index}"),
            other => format!("{other:?}").to_lowercase(),
        };
        let names: Vec<String> = ('a'..='z').map(String::from).collect();
        let info = &self.calculus[id].info;
        let signature = Signature {
            name: format!("{}_{word}", snake_case(&info.name)),
            parameters: names.iter().map(String::as_str).zip(parameters.iter().cloned()).collect(),
            result: result.clone(),
            origin: FnOrigin::Operation(id, operation),
            span: info.span,
        };
        let function = self.declare(Some(key), signature);
        self.calculus[function].body = Body::Table(entries);
        function
    }
}
