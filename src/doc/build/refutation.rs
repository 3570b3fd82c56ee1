//! A counterexample, worked out.

use super::Builder;
use crate::doc::page::{Block, Figure, Row, Rows};
use crate::doc::prose::Prose;
use crate::verdict::{Cell, Claim, Verdict, Working};
use obligato_core::ir::{Ctor, Expr, ItemId, LemmaId, Operation, Variable};
use obligato_core::typeset::{Phrase, Role, Typesetter};

impl Builder<'_> {
    /// Nothing, unless the lemma is refuted.
    pub(super) fn refutation(&self, id: LemmaId, heading: &str) -> Vec<Block> {
        let Some(values) = self.ledger.verdict(id).and_then(|it| it.counterexample.as_ref()) else {
            return Vec::new();
        };
        let specimen = self.calculus.specimen(id);
        let lemma = &self.calculus[specimen];
        let setter = self.setter(&lemma.variables);
        let mut blocks = vec![Block::Prose(Prose::default().strong(heading))];
        let rows =
            lemma.parameters().iter().zip(values).map(|(Variable { name, ty }, value)| Row {
                left: Phrase::token(Role::Variable, name),
                sign: "=",
                right: setter.value(value, ty),
                ..Row::default()
            });
        let types =
            self.calculus.instance(ItemId::Lemma(specimen)).into_iter().flat_map(|it| &it.types);
        let types = types.map(|(name, ty)| Row {
            left: Phrase::token(Role::Sort, name),
            sign: "=",
            right: setter.ty(ty),
            ..Row::default()
        });
        blocks.extend(unnamed(types.chain(rows).collect()));
        if let Some(working) = self.ledger.workings.get(&id) {
            blocks.extend(working.claims.iter().flat_map(|claim| worked(&setter, claim)));
            blocks.extend(self.cells(working));
        }
        let note = self.ledger.verdict(id).and_then(Verdict::renaming_note);
        blocks.extend(note.map(|it| Block::Prose(Prose::parse(&format!("Note: {it}.")))));
        blocks
    }

    /// The links of the order that were used, and each table that was, with its cells marked.
    fn cells(&self, working: &Working) -> Vec<Block> {
        let mut blocks = Vec::new();
        let links: Vec<&Cell> =
            working.cells.iter().filter(|it| it.operation == Operation::Order).collect();
        if !links.is_empty() {
            let link = |prose: Prose, cell: &Cell| {
                let carrier = &self.calculus[cell.algebra].carrier;
                prose.math(super::joined(
                    cell.arguments.iter().map(|it| self.element(*it, carrier)),
                    " ⊑ ",
                ))
            };
            blocks.push(Block::Prose(Prose::say("The order has ").list(links, link).text(".")));
        }
        let (mut seen, mut tables) = (Vec::new(), Vec::new());
        for table in working.cells.iter().map(|cell| (cell.algebra, cell.operation)) {
            if !seen.contains(&table) {
                seen.push(table);
                let cells = working.cells.iter().filter(|it| (it.algebra, it.operation) == table);
                let marked: Vec<&[Ctor]> = cells.map(|cell| &cell.arguments[..]).collect();
                tables.extend(self.table(table.0, table.1, Some(&marked)).map(Figure::Table));
            }
        }
        blocks.extend((!tables.is_empty()).then_some(Block::Figures(tables)));
        blocks
    }
}

/// A block of `rows`, if there are any.
pub fn unnamed(rows: Vec<Row>) -> Option<Block> {
    (!rows.is_empty()).then_some(Block::Rows(Rows { key: None, rows }))
}

fn worked(setter: &Typesetter, claim: &Claim) -> Vec<Block> {
    let (formula, outcome) = (setter.formula(&claim.formula), setter.formula(&claim.outcome));
    let sentence = match claim.holds {
        true => Prose::say("Here ").math(formula).text(" holds"),
        false => Prose::say("But ").math(formula).text(" ").strong("fails"),
    };
    let sentence = match claim.outcome == claim.formula {
        true => sentence,
        false => sentence.text(", for it comes to ").math(outcome),
    };
    let sentence = sentence.text(if claim.sides.is_empty() { "." } else { ":" });
    let side = |steps: &Vec<Expr>| {
        let mut steps = steps.iter().map(|step| setter.expr(step));
        let mut left = steps.next();
        let row = |right| Row {
            left: left.take().unwrap_or_default(),
            sign: "=",
            right,
            ..Row::default()
        };
        steps.map(row).collect::<Vec<_>>()
    };
    [Block::Prose(sentence)]
        .into_iter()
        .chain(unnamed(claim.sides.iter().flat_map(side).collect()))
        .collect()
}
