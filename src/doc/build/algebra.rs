//! Algebras: their diagrams, tables and laws.

use super::{Builder, anchors, entry, joined};
use crate::doc::hasse::Diagram;
use crate::doc::page::{Block, Cell, Entry, Figure, Law, Row, Rows, Table};
use crate::doc::prose::{Content, Prose};
use obligato_core::ir::{AlgebraId, AlgebraKind, Body, Ctor, FnId, LemmaId, Operation};
use obligato_core::typeset::{self, Phrase, Role, Style, Target};

/// With more elements than this, nobody reads a table or a diagram.
const MOST_ELEMENTS: usize = 64;

/// With more than this, a counterexample shows only the rows and columns that it uses.
const MOST_BESIDE_A_COUNTEREXAMPLE: usize = 10;

const TABULATED: [Operation; 3] = [Operation::Seq, Operation::Join, Operation::Star];

impl Builder<'_> {
    pub(super) fn algebra(&self, id: AlgebraId) -> Entry {
        let algebra = &self.calculus[id];
        let mut blocks = vec![Block::Rows(self.structure(id))];
        match (&algebra.kind, self.elements(id).len()) {
            (AlgebraKind::Functions, _) => {}
            (_, count) if count > MOST_ELEMENTS => blocks.push(Block::Prose(Prose::say(format!(
                "It has {count} elements. Tables and a diagram are shown for up to {MOST_ELEMENTS}."
            )))),
            _ => {
                let tables = TABULATED.into_iter().filter_map(|it| self.table(id, it, None));
                let diagram = self.diagram(id).map(Figure::Diagram);
                blocks.push(Block::Figures(
                    diagram.into_iter().chain(tables.map(Figure::Table)).collect(),
                ));
            }
        }
        blocks.push(Block::Laws(algebra.laws.iter().map(|law| self.law(*law)).collect()));
        for law in &algebra.laws {
            let heading = format!("Counterexample to {}.", self.calculus[*law].info.name);
            blocks.extend(self.refutation(*law, &heading));
            blocks.extend(self.chains(*law));
        }
        entry("algebra", &algebra.info, anchors::algebra(self.calculus, id), blocks)
    }

    /// The elements that were declared: all but `Undefined`.
    fn elements(&self, id: AlgebraId) -> Vec<Ctor> {
        let algebra = &self.calculus[id];
        let mut all = self.calculus.constructors(&algebra.carrier);
        all.truncate(all.len() - usize::from(algebra.defined.is_some()));
        all
    }

    /// What the algebra is made of.
    fn structure(&self, id: AlgebraId) -> Rows {
        let (algebra, setter) = (&self.calculus[id], self.setter(&[]));
        let row = |left, sign, right| Row { left, sign, right, ..Row::default() };
        let name = Phrase::token(Role::Sort, &algebra.info.name);
        let element = |ctor: &Ctor| self.element(*ctor, &algebra.carrier);
        let mut rows = vec![match &algebra.kind {
            AlgebraKind::Tables(_) => {
                row(name, "::=", joined(self.elements(id).iter().map(element), " | "))
            }
            AlgebraKind::Product { components, without } => {
                let factors = components.iter().map(|it| setter.ty(&self.calculus[*it].carrier));
                let tuple = |parts: &Vec<Ctor>| {
                    let parts = parts
                        .iter()
                        .zip(components)
                        .map(|(ctor, of)| self.element(*ctor, &self.calculus[*of].carrier));
                    let (open, close) =
                        (Phrase::text(Role::Symbol, "("), Phrase::text(Role::Symbol, ")"));
                    Phrase([open.0, joined(parts, ", ").0, close.0].concat())
                };
                let left_out =
                    (!without.is_empty()).then(|| joined(without.iter().map(tuple), ", "));
                row(
                    name,
                    "=",
                    joined([joined(factors, " × ")].into_iter().chain(left_out), " without "),
                )
            }
            AlgebraKind::Functions => {
                row(Phrase::token(Role::Keyword, "carrier"), "=", setter.ty(&algebra.carrier))
            }
        }];
        if algebra.defined.is_some() {
            rows[0].note = Prose::say("and ").code("Undefined").text(", which is above them all");
        }
        let keyword = |word| Phrase::token(Role::Keyword, word);
        if matches!(algebra.kind, AlgebraKind::Functions) {
            let roles = [
                ("order", Some(algebra.order)),
                ("join", Some(algebra.join)),
                ("seq", algebra.seq),
                ("star", algebra.star),
            ];
            for (role, function) in roles.into_iter().filter_map(|(role, it)| Some((role, it?))) {
                let (name, anchor) =
                    (&self.calculus[function].info.name, self.anchor(Target::Function(function)));
                let note = Prose::default().link(Content::Code(name.clone()), format!("#{anchor}"));
                rows.push(Row { note, ..row(keyword(role), "=", setter.function_form(function)) });
            }
        }
        rows.extend(algebra.unit.iter().map(|unit| row(keyword("unit"), "=", setter.expr(unit))));
        Rows { key: Some(("grammar", algebra.info.name.clone())), rows }
    }

    fn entries(&self, function: FnId) -> Option<&[u16]> {
        match &self.calculus[function].body {
            Body::Table(entries) => Some(entries),
            _ => None,
        }
    }

    fn diagram(&self, id: AlgebraId) -> Option<Diagram> {
        let (algebra, elements) = (&self.calculus[id], self.elements(id));
        let (order, size) =
            (self.entries(algebra.order)?, self.calculus.constructors(&algebra.carrier).len());
        let at_most = |a: usize, b: usize| order[a * size + b] != 0;
        // The elements of a cycle share one node.
        let class = |a: usize| (0..elements.len()).filter(move |&b| at_most(a, b) && at_most(b, a));
        let leaders: Vec<usize> =
            (0..elements.len()).filter(|&a| class(a).next() == Some(a)).collect();
        let label = |a: &usize| {
            joined(class(*a).map(|b| self.element(elements[b], &algebra.carrier)), " ≡ ")
        };
        let below = |a: usize, b: usize| a != b && at_most(leaders[a], leaders[b]);
        let labels: Vec<Phrase> = leaders.iter().map(label).collect();
        (!labels.is_empty()).then(|| Diagram::new(&algebra.info.name, labels, below))
    }

    /// The table of an operation. `marked` lists, by their arguments, the cells that a counterexample uses.
    pub(super) fn table(
        &self,
        id: AlgebraId,
        operation: Operation,
        marked: Option<&[&[Ctor]]>,
    ) -> Option<Table> {
        let (algebra, elements) = (&self.calculus[id], self.elements(id));
        let (name, symbol, function) = match operation {
            Operation::Seq => ("seq", ";", algebra.seq?),
            Operation::Join => ("join", "⊔", algebra.join),
            Operation::Star => ("star", "a", algebra.star?),
            _ => return None,
        };
        let (entries, size) =
            (self.entries(function)?, self.calculus.constructors(&algebra.carrier).len());
        let is_marked = |at: &[usize]| {
            marked
                .into_iter()
                .flatten()
                .any(|it| it.iter().eq(at.iter().map(|index| &elements[*index])))
        };
        let shown = |position: usize| -> Vec<usize> {
            let is_used = |index: &usize| match marked {
                Some(marked) if elements.len() > MOST_BESIDE_A_COUNTEREXAMPLE => {
                    marked.iter().any(|it| it.get(position) == Some(&elements[*index]))
                }
                _ => true,
            };
            (0..elements.len()).filter(is_used).collect()
        };
        let element = |index: &usize| self.element(elements[*index], &algebra.carrier);
        let cell = |at: &[usize]| {
            let result = usize::from(entries[at.iter().fold(0, |sum, index| sum * size + index)]);
            Cell {
                value: (result < elements.len()).then(|| element(&result)),
                is_marked: is_marked(at),
            }
        };
        let (corner, columns, rows) = match operation {
            Operation::Star => {
                let a = Phrase::token(Role::Variable, symbol);
                let starred = Phrase([a.0.clone(), Phrase::token(Role::Raised, "*").0].concat());
                (
                    a,
                    vec![starred],
                    shown(0).iter().map(|a| (element(a), vec![cell(&[*a])])).collect(),
                )
            }
            _ => {
                let columns = shown(1);
                let row =
                    |a: &usize| (element(a), columns.iter().map(|b| cell(&[*a, *b])).collect());
                let rows = shown(0).iter().map(row).collect();
                (Phrase::token(Role::Symbol, symbol), columns.iter().map(element).collect(), rows)
            }
        };
        let path = format!("{}::{name}", algebra.info.name);
        let caption =
            if marked.is_some() { format!("{path}, with the cells used") } else { name.to_owned() };
        Some(Table { key: marked.is_none().then_some(path), caption, corner, columns, rows })
    }

    fn law(&self, id: LemmaId) -> Law {
        let statement = typeset::lemma(self.calculus, Style::Notation, id);
        let given: Vec<Phrase> = statement.guards.into_iter().chain(statement.premises).collect();
        let given = (!given.is_empty()).then(|| joined(given, ", "));
        Law {
            name: statement.name,
            anchor: anchors::lemma(self.calculus, id),
            statement: joined(given.into_iter().chain([statement.conclusion]), " ⟹ "),
            badge: self.badge(id),
            evidence: self.evidence(id),
        }
    }
}
