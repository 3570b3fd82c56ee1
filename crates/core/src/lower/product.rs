//! A product of finite algebras, worked out pointwise.

use super::{Finite, Lowering, Tables};
use crate::ir::{
    Algebra, AlgebraId, AlgebraKind, Body, Constructor, Ctor, Expr, FnId, Info, Operation, Type,
};
use rustc_hash::{FxHashMap, FxHashSet};

fn index_of(ctor: Ctor) -> usize {
    match ctor {
        Ctor::Data(_, index) => index as usize,
        _ => 0,
    }
}

/// Every way to pick one of each, the last varying fastest.
pub fn combinations<T: Clone>(choices: &[Vec<T>]) -> Vec<Vec<T>> {
    choices.iter().fold(vec![Vec::new()], |tuples, next| {
        let longer =
            |tuple: Vec<T>| next.iter().map(move |it| [&tuple, std::slice::from_ref(it)].concat());
        tuples.into_iter().flat_map(longer).collect()
    })
}

impl Lowering {
    /// The elements of a finite algebra, less `Undefined`.
    pub fn declared_elements(&self, id: AlgebraId) -> Vec<Ctor> {
        let mut elements = self.calculus.constructors(&self.calculus[id].carrier);
        elements.truncate(elements.len() - usize::from(self.calculus[id].defined.is_some()));
        elements
    }

    /// The factors of a product; none for any other algebra.
    pub fn factors(&self, id: AlgebraId) -> Vec<AlgebraId> {
        match &self.calculus[id].kind {
            AlgebraKind::Product { components, .. } => components.clone(),
            _ => Vec::new(),
        }
    }

    /// The product that `info` names; `Err` if `without` leaves out its unit, or everything.
    pub fn product(
        &self,
        info: &Info,
        components: Vec<AlgebraId>,
        without: Vec<Vec<Ctor>>,
    ) -> Result<Finite, &'static str> {
        let choices: Vec<Vec<Ctor>> =
            components.iter().map(|&it| self.declared_elements(it)).collect();
        let mut tuples = combinations(&choices);
        tuples.retain(|tuple| !without.contains(tuple));
        if tuples.is_empty() {
            return Err("every element");
        }
        let tuple_indices = |tuple: &Vec<Ctor>| tuple.iter().map(|&it| index_of(it)).collect();
        let indices: Vec<Vec<usize>> = tuples.iter().map(tuple_indices).collect();
        let position: FxHashMap<&[usize], u16> =
            indices.iter().map(|it| &it[..]).zip(0..).collect();
        let factors: Vec<&Algebra> = components.iter().map(|&it| &self.calculus[it]).collect();
        let sizes: Vec<usize> =
            factors.iter().map(|it| self.calculus.constructors(&it.carrier).len()).collect();

        let pointwise = |functions: &[FnId], args: &[&Vec<usize>]| -> Vec<usize> {
            let one = |(factor, &function): (usize, &FnId)| {
                let at = args.iter().fold(0, |at, arg| at * sizes[factor] + arg[factor]);
                match &self.calculus[function].body {
                    Body::Table(entries) => usize::from(entries[at]),
                    _ => 0,
                }
            };
            functions.iter().enumerate().map(one).collect()
        };
        let find = |tuple: Vec<usize>| position.get(&tuple[..]).copied();
        let square = |functions: Vec<FnId>| -> Vec<Option<u16>> {
            let pairs = indices.iter().flat_map(|a| indices.iter().map(move |b| [a, b]));
            pairs.map(|args| find(pointwise(&functions, &args))).collect()
        };
        let each = |operation: fn(&Algebra) -> Option<FnId>| -> Option<Vec<FnId>> {
            factors.iter().map(|it| operation(it)).collect()
        };
        let orders: Vec<FnId> = factors.iter().map(|it| it.order).collect();
        let above = |low: &Vec<usize>| {
            let mut set = fixedbitset::FixedBitSet::with_capacity(indices.len());
            for (at, high) in indices.iter().enumerate() {
                set.set(at, !pointwise(&orders, &[low, high]).contains(&0));
            }
            set
        };
        let units = factors.iter().map(|it| Some(index_of(it.unit.as_ref()?.constant()?)));
        let unit = units.collect::<Option<Vec<usize>>>().map(|unit| find(unit).ok_or("the unit"));
        let tables = Tables {
            above: indices.iter().map(above).collect(),
            join: square(factors.iter().map(|it| it.join).collect()),
            unit: unit.transpose()?,
            seq: each(|it| it.seq).map(square),
            star: each(|it| it.star)
                .map(|stars| indices.iter().map(|it| find(pointwise(&stars, &[it]))).collect()),
        };
        let elements = self.product_elements(info, tuples);
        Ok(Finite { elements, tables, kind: AlgebraKind::Product { components, without } })
    }

    /// `(A, F)` is named `AF`, and `(Low, High)` is named `Low_High`.
    fn product_elements(&self, info: &Info, tuples: Vec<Vec<Ctor>>) -> Vec<Constructor> {
        let mut taken: FxHashSet<String> = ["Undefined".to_owned()].into_iter().collect();
        let name = |ctor: &Ctor| self.calculus.constructor_name(*ctor);
        let all_letters = tuples.iter().flatten().all(|it| name(it).chars().count() == 1);
        let element = |components: Vec<Ctor>| {
            let names: Vec<String> = components.iter().map(name).collect();
            let mut name = names.join(if all_letters { "" } else { "_" });
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            let info = Info { name, doc: String::new(), span: info.span };
            Constructor { info, components, ..Constructor::default() }
        };
        tuples.into_iter().map(element).collect()
    }

    /// One component of an element of the product `id`. That of `Undefined` is the factor's last value.
    pub fn component(&mut self, id: AlgebraId, index: usize, element: Expr) -> Expr {
        let factor = self.calculus[self.factors(id)[index]].carrier.clone();
        let last = self.calculus.constructors(&factor).len() - 1;
        let entry = |ctor: Ctor| {
            let part = self.calculus.constructor(ctor).and_then(|it| it.components.get(index));
            part.map_or(last, |&it| index_of(it)) as u16
        };
        let entries = self.calculus.constructors(&element.ty).into_iter().map(entry).collect();
        let parameters = std::slice::from_ref(&element.ty);
        let function = self.table(id, Operation::Component(index), parameters, &factor, entries);
        self.call(function, vec![element])
    }

    /// The element of the product `id` that has these components.
    pub fn element_with(&self, id: AlgebraId, components: &[Ctor]) -> Option<Ctor> {
        let has = |ctor: &Ctor| {
            self.calculus.constructor(*ctor).is_some_and(|it| it.components == components)
        };
        self.declared_elements(id).into_iter().find(has)
    }

    /// The element with the components `parts`; `None` if there may be none, not even `Undefined`.
    pub fn combine(&mut self, id: AlgebraId, parts: Vec<Expr>) -> Option<Expr> {
        let algebra = &self.calculus[id];
        let undefined = algebra.defined.map(|_| self.declared_elements(id).len());
        let entry = |tuple: &Vec<Ctor>| {
            Some(self.element_with(id, tuple).map(index_of).or(undefined)? as u16)
        };
        let entries = self.arguments_of(&parts).iter().map(entry).collect::<Option<_>>()?;
        let carrier = algebra.carrier.clone();
        Some(self.on_components(id, Operation::Combine, parts, &carrier, entries))
    }

    /// Whether `without` leaves the components `parts` in.
    pub(super) fn kept(&mut self, id: AlgebraId, without: &[Vec<Ctor>], parts: Vec<Expr>) -> Expr {
        let entry = |tuple: &Vec<Ctor>| u16::from(!without.contains(tuple));
        let entries = self.arguments_of(&parts).iter().map(entry).collect();
        self.on_components(id, Operation::Kept, parts, &Type::Bool, entries)
    }

    fn arguments_of(&self, parts: &[Expr]) -> Vec<Vec<Ctor>> {
        combinations(&parts.iter().map(|it| self.calculus.constructors(&it.ty)).collect::<Vec<_>>())
    }

    fn on_components(
        &mut self,
        id: AlgebraId,
        operation: Operation,
        parts: Vec<Expr>,
        result: &Type,
        entries: Vec<u16>,
    ) -> Expr {
        let types: Vec<Type> = parts.iter().map(|it| it.ty.clone()).collect();
        let function = self.table(id, operation, &types, result, entries);
        self.call(function, parts)
    }
}
