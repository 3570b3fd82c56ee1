//! Tables, with their rows and their columns each in one piece.

use super::lanes::{Lanes, MOST_VALUES};
use obligato_core::ir::{Body, Calculus, FnId, Type};
use std::sync::OnceLock;

/// The functions of a calculus that are tables.
pub struct Tables<'c> {
    calculus: &'c Calculus,
    tables: Vec<OnceLock<Option<Table<'c>>>>,
}

pub struct Table<'c> {
    /// The last argument varies fastest.
    pub entries: &'c [u16],
    /// How many values each parameter has.
    pub sizes: Vec<usize>,
    transposed: OnceLock<Vec<u16>>,
    /// By row, then by column.
    truths: OnceLock<[Vec<Lanes>; 2]>,
}

/// How many values `ty` has, if they are all constants and few enough.
pub fn size(calculus: &Calculus, ty: &Type) -> Option<usize> {
    match ty {
        Type::Bool => Some(2),
        Type::Data(data) => {
            let constructors = &calculus[*data].constructors;
            let constants = constructors.iter().all(|it| it.fields.is_empty());
            (constants && constructors.len() <= MOST_VALUES).then_some(constructors.len())
        }
        _ => None,
    }
}

impl<'c> Tables<'c> {
    pub fn new(calculus: &'c Calculus) -> Self {
        Self { calculus, tables: calculus.functions.iter().map(|_| OnceLock::new()).collect() }
    }

    pub fn get(&self, id: FnId) -> Option<&Table<'c>> {
        let calculus = self.calculus;
        let lay_out = || {
            let Body::Table(entries) = &calculus[id].body else { return None };
            let parameters = calculus[id].parameters().iter();
            let sizes = parameters.map(|it| size(calculus, &it.ty)).collect::<Option<_>>()?;
            Some(Table { entries, sizes, transposed: OnceLock::new(), truths: OnceLock::new() })
        };
        self.tables[id.index()].get_or_init(lay_out).as_ref()
    }
}

/// Rows and columns, for a table with two parameters.
impl Table<'_> {
    pub fn row(&self, left: u16) -> &[u16] {
        &self.entries[usize::from(left) * self.sizes[1]..][..self.sizes[1]]
    }

    pub fn column(&self, right: u16) -> &[u16] {
        let transpose = || {
            let column = |first| self.entries[first..].iter().step_by(self.sizes[1]).copied();
            (0..self.sizes[1]).flat_map(column).collect()
        };
        let transposed = self.transposed.get_or_init(transpose);
        &transposed[usize::from(right) * self.sizes[0]..][..self.sizes[0]]
    }

    /// Where a row of a `bool` table is true.
    pub fn true_in_row(&self, left: u16) -> Lanes {
        self.truths()[0][usize::from(left)]
    }

    /// Where a column of a `bool` table is true.
    pub fn true_in_column(&self, right: u16) -> Lanes {
        self.truths()[1][usize::from(right)]
    }

    fn truths(&self) -> &[Vec<Lanes>; 2] {
        self.truths.get_or_init(|| {
            let rows = (0..self.sizes[0] as u16).map(|it| Lanes::nonzero(self.row(it)));
            let columns = (0..self.sizes[1] as u16).map(|it| Lanes::nonzero(self.column(it)));
            [rows.collect(), columns.collect()]
        })
    }
}
