//! One file that `pdflatex` compiles alone, and that a paper's preamble can `\input` for macros.

mod markup;
mod symbols;

use super::page::{Block, Cell, Figure, Page, Table};
use super::{File, NOTICE, render};
use crate::error::Result;
use askama::Template;
use markup::Markup;
use obligato_core::typeset::Phrase;
use std::ops::Range;

const MACROS: &str = include_str!("../../../templates/latex/macros.tex");

/// A table is cut into blocks of at most so many rows, and about so many characters across.
const MOST_ROWS: usize = 32;
const MOST_CHARACTERS: usize = 110;

#[derive(Template)]
#[template(path = "latex/calculus.tex", escape = "none")]
struct Calculus<'a> {
    page: &'a Page<'a>,
    tex: Markup<'a>,
}

pub fn file(page: &Page) -> Result<File> {
    render(page.file("tex"), &Calculus { page, tex: Markup::new(page.calculus) })
}

/// Part of a table.
struct Tile<'a> {
    columns: &'a [Phrase],
    rows: Vec<(&'a Phrase, &'a [Cell])>,
}

fn tiles(table: &Table) -> Vec<Tile<'_>> {
    let widest = table
        .rows
        .iter()
        .map(|(head, _)| head)
        .chain(&table.columns)
        .map(super::names::width)
        .max();
    let across = (MOST_CHARACTERS / (widest.unwrap_or(0) + 2)).saturating_sub(1).max(1);
    let evenly = |count: usize, most: usize| -> Vec<Range<usize>> {
        let size = count.div_ceil(count.div_ceil(most).max(1)).max(1);
        (0..count).step_by(size).map(|start| start..count.min(start + size)).collect()
    };
    let mut tiles = Vec::new();
    for rows in evenly(table.rows.len(), MOST_ROWS) {
        tiles.extend(evenly(table.columns.len(), across).into_iter().map(|columns| {
            Tile {
                rows: table.rows[rows.clone()]
                    .iter()
                    .map(|(head, cells)| (head, &cells[columns.clone()]))
                    .collect(),
                columns: &table.columns[columns],
            }
        }));
    }
    tiles
}
