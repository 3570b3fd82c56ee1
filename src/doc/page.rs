//! What the documentation of a calculus shows, whatever the format.

use super::derivation::Tree;
use super::hasse::Diagram;
use super::label::Label;
use super::names::width;
use super::prose::Prose;
use crate::verdict::Status;
use obligato_core::ir::Calculus;
use obligato_core::typeset::Phrase;

pub struct Page<'a> {
    pub calculus: &'a Calculus,
    pub doc: Prose,
    pub counts: Counts,
    pub entries: Vec<Entry>,
    pub has_sections: bool,
}

impl Page<'_> {
    pub fn name(&self) -> &str {
        &self.calculus.info.name
    }

    /// The name of its file, which is never that of the index.
    pub fn file(&self, extension: &str) -> String {
        let suffix = if self.name().eq_ignore_ascii_case("index") { "-calculus" } else { "" };
        format!("{}{suffix}.{extension}", self.name())
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.entries.iter().flat_map(|entry| &entry.blocks)
    }
}

/// How many claims have each status.
#[derive(Clone, Copy, Default)]
pub struct Counts([usize; 4]);

impl Counts {
    pub const STATUSES: [Status; 4] =
        [Status::Proved, Status::Tested, Status::Open, Status::Refuted];

    pub fn of(statuses: impl Iterator<Item = Status> + Clone) -> Self {
        Self(Self::STATUSES.map(|status| statuses.clone().filter(|it| *it == status).count()))
    }

    pub fn all(&self) -> Vec<(Badge, usize)> {
        Self::STATUSES.into_iter().map(|status| Badge(Some(status))).zip(self.0).collect()
    }

    /// As in `18 proved, 0 tested, 0 open, 1 refuted`.
    pub fn sentence(&self) -> String {
        let parts =
            self.all().into_iter().map(|(badge, count)| format!("{count} {}", badge.word()));
        parts.collect::<Vec<_>>().join(", ")
    }
}

/// A status, or none for an assumption. It is told by a word and a mark, never by colour alone.
#[derive(Clone, Copy)]
pub struct Badge(pub Option<Status>);

impl Badge {
    pub fn word(&self) -> String {
        self.0.map_or_else(|| "assumed".to_owned(), |status| status.to_string())
    }

    pub fn mark(&self) -> &'static str {
        match self.0 {
            Some(Status::Proved) => "✓",
            Some(Status::Tested) => "≈",
            Some(Status::Open) => "?",
            Some(Status::Refuted) => "✗",
            None => "⊢",
        }
    }
}

/// An item of the calculus, or the start of a section.
pub struct Entry {
    /// As in `judgment`.
    pub kind: &'static str,
    pub name: String,
    pub anchor: String,
    pub badge: Option<Badge>,
    pub blocks: Vec<Block>,
}

impl Entry {
    pub const SECTION: &str = "section";

    pub fn is_section(&self) -> bool {
        self.kind == Self::SECTION
    }
}

pub enum Block {
    Prose(Prose),
    /// A verdict, and what it rests on.
    Verdict(Badge, Prose),
    Rows(Rows),
    Judgment(Judgment),
    /// The statement of a lemma.
    Statement(Rule),
    /// Side by side where there is room.
    Figures(Vec<Figure>),
    Laws(Vec<Law>),
    Derivation(Tree),
}

/// Lines that are aligned at their signs: a grammar, equations, a chain or a trace.
#[derive(Default)]
pub struct Rows {
    /// The kind and the name by which a paper places them.
    pub key: Option<(&'static str, String)>,
    pub rows: Vec<Row>,
}

impl Rows {
    /// Whether even a phone has room for the left sides beside the right.
    pub fn is_narrow(&self) -> bool {
        self.rows.iter().all(|row| row.left.is_within(8))
    }
}

#[derive(Default)]
pub struct Row {
    pub left: Phrase,
    /// One character, `::=`, or nothing.
    pub sign: &'static str,
    pub right: Phrase,
    pub note: Prose,
    /// The anchor and the name of what it defines.
    pub defines: Option<(String, String)>,
}

pub struct Judgment {
    pub name: String,
    pub form: Phrase,
    pub parameters: Phrase,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub label: Label,
    /// As in `typed::App`.
    pub key: String,
    pub anchor: String,
    pub doc: Prose,
    pub premises: Vec<Phrase>,
    pub conclusion: Phrase,
}

impl Rule {
    /// The premises in lines of about equal length, none over `most` unless one premise is.
    pub fn lines(&self, most: usize) -> Vec<&[Phrase]> {
        const GAP: usize = 4;
        let widths: Vec<usize> = self.premises.iter().map(width).collect();
        let fill = |limit: usize| {
            let (mut lines, mut start, mut used) = (Vec::new(), 0, 0);
            for (index, width) in widths.iter().enumerate() {
                if index > start && used + width > limit {
                    lines.push(&self.premises[start..index]);
                    (start, used) = (index, 0);
                }
                used += width + GAP;
            }
            lines.extend((start < widths.len()).then(|| &self.premises[start..]));
            lines
        };
        let fewest = fill(most);
        let least = widths.iter().copied().chain([width(&self.conclusion)]).max().unwrap_or(0);
        (least..most).map(fill).find(|lines| lines.len() == fewest.len()).unwrap_or(fewest)
    }
}

pub enum Figure {
    Diagram(Diagram),
    Table(Table),
}

/// An operation of an algebra.
pub struct Table {
    /// As in `Atomicity::seq`; none for the copy beside a counterexample.
    pub key: Option<String>,
    pub caption: String,
    /// The operator.
    pub corner: Phrase,
    pub columns: Vec<Phrase>,
    pub rows: Vec<(Phrase, Vec<Cell>)>,
}

impl Table {
    /// The caption, and what a dash means if there is one.
    pub fn legend(&self) -> String {
        let mut cells = self.rows.iter().flat_map(|(_, cells)| cells);
        let dash = if cells.any(|cell| cell.value.is_none()) { " (— is undefined)" } else { "" };
        format!("{}{dash}", self.caption)
    }
}

pub struct Cell {
    /// None where it is undefined.
    pub value: Option<Phrase>,
    /// Whether a counterexample looks it up.
    pub is_marked: bool,
}

pub struct Law {
    pub name: String,
    pub anchor: String,
    pub statement: Phrase,
    pub badge: Badge,
    pub evidence: Prose,
}
