//! The source behind a verdict: the lemma, and the table cells that its counterexample uses.

use super::Entry;
use crate::verdict::Cell;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use obligato_core::ir::{Ctor, Operation, Value};
use obligato_core::notation;
use obligato_core::source::Span;
use std::collections::BTreeMap;

impl Entry<'_> {
    fn cells(&self) -> &[Cell] {
        self.ledger.workings.get(&self.id).map_or(&[], |it| &it.cells)
    }

    /// Each written cell that the counterexample uses, with what it says.
    pub(super) fn written_cells(self) -> Vec<(Span, String)> {
        self.cells().iter().filter_map(|cell| Some((cell.span?, self.cell(cell)))).collect()
    }

    fn cell(self, cell: &Cell) -> String {
        let carrier = &self.calculus[cell.algebra].carrier;
        let name = |&it: &Ctor| notation::dsl(self.calculus, carrier, &Value::Make(it, Vec::new()));
        let arguments: Vec<String> = cell.arguments.iter().map(name).collect();
        match cell.operation {
            Operation::Order => arguments.join(" < "),
            operation => {
                let operation = format!("{operation:?}").to_lowercase();
                format!("{operation}({}) = {}", arguments.join(", "), name(&cell.result))
            }
        }
    }

    /// As rustc would show it, in colour.
    pub(super) fn excerpt(self) -> String {
        let sources = &self.calculus.sources;
        let place = self.lemma().info.span;
        let snippet = |span: Span| {
            let file = sources.file(span);
            Snippet::source(&file.text).path(file.path.display().to_string()).fold(true)
        };
        let mut here = snippet(place).annotation(AnnotationKind::Primary.span(place.range()));
        let mut elsewhere = BTreeMap::new();
        for (span, label) in self.written_cells() {
            let annotation = AnnotationKind::Context.span(span.range()).label(label);
            if span.file == place.file {
                here = here.annotation(annotation);
            } else {
                let other = elsewhere.remove(&span.file).unwrap_or_else(|| snippet(span));
                elsewhere.insert(span.file, other.annotation(annotation));
            }
        }
        let title = match self.is_ok() {
            true => {
                Level::NOTE.primary_title(format!("`{}` is {}", self.id(), self.verdict.status))
            }
            false => Level::ERROR.primary_title(self.shortfall()),
        };
        let derived = self.cells().iter().filter(|cell| cell.span.is_none());
        let notes = derived.map(|it| Level::NOTE.message(self.cell(it) + ", from the order"));
        let group = Group::with_title(title)
            .element(here)
            .elements(elsewhere.into_values())
            .elements(notes);
        Renderer::styled().render(&[group])
    }
}
