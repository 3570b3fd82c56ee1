//! The elements, order and tables of a finite algebra, as written.

use super::Checker;
use super::attributes::Place;
use crate::diagnostic::Diagnostic;
use crate::ir::{AlgebraKind, Cells};
use crate::lower::{Finite, Tables, least_upper_bounds};
use crate::source::Span;
use crate::syntax::ast::{self, AlgebraForm};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// Reads names against the elements of one algebra.
struct Reader<'c, 'a> {
    checker: &'c mut Checker<'a>,
    algebra: &'c str,
    elements: &'c [ast::Head],
    index: FxHashMap<&'c str, u16>,
}

impl Checker<'_> {
    pub(super) fn tables(&mut self, name: &ast::Name, form: &AlgebraForm) -> Option<Finite> {
        let AlgebraForm::Tables { elements, order, unit, seq, join, star } = form else {
            return None;
        };
        if !self.check_element_count(name, elements.len()) {
            return None;
        }
        let before = self.errors.len();
        self.distinct("element", elements.iter().map(|it| &it.name));
        if self.errors.len() > before {
            return None;
        }
        let element = |head: &ast::Head| {
            self.check_attributes(head, Place::Shown);
            self.expect_case("an element", &head.name, true);
            if head.name.text == "Undefined" {
                let error = Diagnostic::new(head.name.span, "`Undefined` is built in");
                self.report(error.help("write `-` in a table, and the algebra gets that value"));
            }
            self.constructor(head, &[])
        };
        let constructors = elements.iter().map(element).collect();
        let index = elements.iter().map(|it| it.name.text.as_str()).zip(0..).collect();
        let mut reader = Reader { checker: self, algebra: &name.text, elements, index };

        let mut cells = Cells { unit: unit.as_ref().map(|it| it.span), ..Cells::default() };
        let above = reader.order(order, &mut cells);
        let tables = Tables {
            unit: unit.as_ref().and_then(|it| reader.element(it)),
            seq: seq.as_ref().map(|it| reader.square(it, &mut cells.seq)),
            star: star.as_ref().map(|(span, it)| reader.star(*span, it, &mut cells.star)),
            join: match join {
                Some(table) => reader.square(table, &mut cells.join),
                None => least_upper_bounds(&above),
            },
            above,
        };
        Some(Finite { elements: constructors, tables, kind: AlgebraKind::Tables(Box::new(cells)) })
    }
}

impl Reader<'_, '_> {
    fn element(&mut self, name: &ast::Name) -> Option<u16> {
        let found = self.index.get(name.text.as_str()).copied();
        if found.is_none() {
            let message = format!("`{}` is not an element of `{}`", name.text, self.algebra);
            let mut error = Diagnostic::new(name.span, message);
            if self.elements.len() <= 12 {
                let names: Vec<&str> =
                    self.elements.iter().map(|it| it.name.text.as_str()).collect();
                error = error.help(format!("its elements are {}", names.join(", ")));
            }
            self.checker.report(error.suggest(&name.text, self.index.keys().copied()));
        }
        found
    }

    fn entry(&mut self, name: &ast::Name) -> Option<u16> {
        // A mistake must not make the algebra look partial.
        (name.text != "-").then(|| self.element(name).unwrap_or(0))
    }

    /// The element of each heading. Each must head one row or column, as `noun` says.
    fn headings(&mut self, table: Span, noun: &str, names: Vec<&ast::Name>) -> Vec<Option<usize>> {
        let before = self.checker.errors.len();
        self.checker.distinct(noun, names.iter().copied());
        let found: Vec<Option<usize>> =
            names.iter().map(|it| self.element(it).map(usize::from)).collect();
        let missing =
            self.elements.iter().enumerate().filter(|(at, _)| !found.contains(&Some(*at)));
        let missing: Vec<&str> = missing.map(|(_, it)| it.name.text.as_str()).take(8).collect();
        if !missing.is_empty() && self.checker.errors.len() == before {
            self.checker
                .error(table, format!("this table has no {noun} for `{}`", missing.join("`, `")));
        }
        found
    }

    fn square(&mut self, table: &ast::Table, places: &mut Vec<Span>) -> Vec<Option<u16>> {
        let count = self.elements.len();
        let mut entries = vec![Some(0); count * count];
        *places = vec![table.span; count * count];
        let columns = self.headings(table.span, "column", table.columns.iter().collect());
        let rows = self.headings(table.span, "row", table.rows.iter().map(|(it, _)| it).collect());
        for (row, (heading, written)) in rows.into_iter().zip(&table.rows) {
            if written.len() != columns.len() {
                let (found, wanted) = (written.len(), super::counted(columns.len(), "column"));
                let message =
                    format!("the table has {wanted}, but row `{}` fills {found}", heading.text);
                let span = written.last().map_or(heading.span, |last| heading.span.to(last.span));
                self.checker
                    .report(Diagnostic::new(span, message).help("an undefined entry is `-`"));
            }
            for (column, name) in columns.iter().zip(written) {
                let entry = self.entry(name);
                if let (Some(row), Some(column)) = (row, column) {
                    entries[row * count + column] = entry;
                    places[row * count + column] = name.span;
                }
            }
        }
        entries
    }

    fn star(
        &mut self,
        span: Span,
        written: &[(ast::Name, ast::Name)],
        places: &mut Vec<Span>,
    ) -> Vec<Option<u16>> {
        let mut entries = vec![Some(0); self.elements.len()];
        *places = vec![span; self.elements.len()];
        let keys = self.headings(span, "entry", written.iter().map(|(key, _)| key).collect());
        for (key, (heading, name)) in keys.into_iter().zip(written) {
            let entry = self.entry(name);
            if let Some(key) = key {
                (entries[key], places[key]) = (entry, heading.span.to(name.span));
            }
        }
        entries
    }

    /// The reflexive, transitive closure of the chains.
    fn order(&mut self, chains: &[Vec<ast::Name>], cells: &mut Cells) -> Vec<FixedBitSet> {
        let count = self.elements.len();
        let mut above = vec![FixedBitSet::with_capacity(count); count];
        above.iter_mut().enumerate().for_each(|(element, set)| set.insert(element));
        for chain in chains {
            let links: Vec<(Option<u16>, Span)> =
                chain.iter().map(|it| (self.element(it), it.span)).collect();
            for link in links.windows(2) {
                if let [(Some(low), from), (Some(high), to)] = *link {
                    above[usize::from(low)].insert(high.into());
                    cells.order.push((low, high, from.to(to)));
                }
            }
        }
        for middle in 0..count {
            let onward = above[middle].clone();
            above
                .iter_mut()
                .filter(|set| set.contains(middle))
                .for_each(|set| set.union_with(&onward));
        }
        above
    }
}
