//! Whether patterns overlap, cover a type, or can be reached.
//!
//! This is the usefulness algorithm of Maranget's *Warnings for pattern matching*. The patterns
//! are the rows of a matrix, and the search looks for a value that one more row matches and no
//! other does. It fixes a constructor for one column at a time, and puts that constructor's fields
//! in the column's place. Three things keep wide matches cheap: a row lists only the columns that
//! it tests, a row that tests nothing ends the search below it, and a matrix that is known to be
//! covered is not searched again.

use crate::ir::{Calculus, Ctor, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};

/// The question is exponential at worst, so the rows looked at are counted.
const MOST_ROWS: usize = 5_000_000;

/// A match is too intricate to check.
pub struct TooIntricate;

/// Whether some value matches both patterns.
pub fn overlap(left: &Pattern, right: &Pattern) -> bool {
    match (left, right) {
        (Pattern::Or(choices), other) | (other, Pattern::Or(choices)) => {
            choices.iter().any(|choice| overlap(choice, other))
        }
        (Pattern::Ctor(one, these), Pattern::Ctor(other, those)) => {
            one == other && these.iter().zip(those).all(|(this, that)| overlap(this, that))
        }
        _ => true,
    }
}

/// Whether every value is known to match one of `patterns`.
pub fn is_complete(calculus: &Calculus, patterns: &[&Pattern]) -> bool {
    let mut arms = Arms::new(calculus);
    patterns.iter().for_each(|pattern| arms.add(pattern));
    matches!(arms.escaping(&Pattern::Any), Ok(None))
}

/// The patterns of a match, as far as it has been read.
pub struct Arms<'p> {
    calculus: &'p Calculus,
    rows: Rows<'p>,
    all: Vec<Row>,
    /// By [`leading`] constructor, so that a pattern is not compared with every other.
    by_leading: FxHashMap<Option<Ctor>, Vec<Row>>,
}

impl<'p> Arms<'p> {
    pub fn new(calculus: &'p Calculus) -> Self {
        Arms { calculus, rows: Rows::default(), all: Vec::new(), by_leading: FxHashMap::default() }
    }

    pub fn add(&mut self, pattern: &'p Pattern) {
        let row = self.rows.whole(pattern);
        self.all.push(row);
        self.by_leading.entry(leading(pattern)).or_default().push(row);
    }

    /// The form of a value that matches `pattern` and none of the arms.
    pub fn escaping(&mut self, pattern: &'p Pattern) -> Result<Option<Pattern>, TooIntricate> {
        let led_by = |key| self.by_leading.get(&key).into_iter().flatten().copied();
        let mut rows: Vec<Row> = match leading(pattern) {
            None => self.all.clone(),
            key => led_by(key).chain(led_by(None)).collect(),
        };
        rows.retain(|row| row.is_none_or(|it| overlap(self.rows.tests[it].pattern, pattern)));
        let wanted = self.rows.whole(pattern);
        let (calculus, covered) = (self.calculus, FxHashSet::default());
        let mut search = Search { calculus, rows: &mut self.rows, covered, budget: MOST_ROWS };
        Ok(search.run(rows, wanted, 1)?.and_then(|mut columns| columns.pop()))
    }
}

/// The constructor that `pattern` demands of the value, or of the first component of a tuple.
fn leading(pattern: &Pattern) -> Option<Ctor> {
    match pattern {
        Pattern::Ctor(Ctor::Tuple, parts) => leading(parts.first()?),
        Pattern::Ctor(ctor, _) => Some(*ctor),
        _ => None,
    }
}

/// The index of a row's first [`Test`]; `None` if it matches everything.
type Row = Option<usize>;

/// A pattern that is no wildcard, and the rest of its row. Columns count from the right.
#[derive(Clone, Copy)]
struct Test<'p> {
    column: usize,
    pattern: &'p Pattern,
    rest: Row,
}

/// Rows as linked lists, each stored once, so that equal rows have equal indices.
#[derive(Default)]
struct Rows<'p> {
    tests: Vec<Test<'p>>,
    indices: FxHashMap<(usize, *const Pattern, Row), usize>,
}

/// A row without its leftmost column, and the constructor and fields that it demands there.
type Opened<'p> = (Option<(Ctor, &'p [Pattern])>, Row);

impl<'p> Rows<'p> {
    fn push(&mut self, column: usize, pattern: &'p Pattern, rest: Row) -> Row {
        if matches!(pattern, Pattern::Any | Pattern::Bind(_)) {
            return rest;
        }
        Some(*self.indices.entry((column, pattern, rest)).or_insert_with(|| {
            self.tests.push(Test { column, pattern, rest });
            self.tests.len() - 1
        }))
    }

    /// The row whose one column holds `pattern`.
    fn whole(&mut self, pattern: &'p Pattern) -> Row {
        self.push(0, pattern, None)
    }

    /// `rest`, after `fields` in the columns from `column` up.
    fn with_fields(&mut self, column: usize, fields: &'p [Pattern], mut rest: Row) -> Row {
        for (offset, field) in fields.iter().rev().enumerate() {
            rest = self.push(column + offset, field, rest);
        }
        rest
    }

    /// Adds one entry for each alternative that `row` has in `column`.
    fn open(&self, row: Row, column: usize, opened: &mut Vec<Opened<'p>>) {
        fn alternatives<'p>(pattern: &'p Pattern, rest: Row, opened: &mut Vec<Opened<'p>>) {
            match pattern {
                Pattern::Or(all) => all.iter().for_each(|it| alternatives(it, rest, opened)),
                Pattern::Ctor(ctor, fields) => opened.push((Some((*ctor, fields)), rest)),
                Pattern::Any | Pattern::Bind(_) => opened.push((None, rest)),
            }
        }
        match row.map(|index| self.tests[index]) {
            Some(test) if test.column == column => alternatives(test.pattern, test.rest, opened),
            _ => opened.push((None, row)),
        }
    }
}

/// A pattern for each column, from the right.
type Witness = Result<Option<Vec<Pattern>>, TooIntricate>;

struct Search<'s, 'p> {
    calculus: &'p Calculus,
    rows: &'s mut Rows<'p>,
    /// The matrices, each with its wanted row, in which there is no witness.
    covered: FxHashSet<(Vec<Row>, Row)>,
    budget: usize,
}

impl Search<'_, '_> {
    /// Values for `width` columns that match `wanted` and none of `rows`.
    fn run(&mut self, mut rows: Vec<Row>, wanted: Row, width: usize) -> Witness {
        self.budget = self.budget.checked_sub(rows.len() + 1).ok_or(TooIntricate)?;
        rows.sort_unstable();
        rows.dedup();
        let problem = (rows, wanted);
        if problem.0.first() == Some(&None) || self.covered.contains(&problem) {
            return Ok(None);
        }
        let tested = problem.0.iter().chain([&wanted]).flatten();
        let found = match tested.map(|index| self.rows.tests[*index].column).max() {
            Some(column) => self.split(&problem.0, wanted, column)?,
            None => Some(Vec::new()),
        };
        let Some(mut found) = found else {
            self.covered.insert(problem);
            return Ok(None);
        };
        found.resize(width, Pattern::Any);
        Ok(Some(found))
    }

    /// Tries each constructor that matters in `column`, which is the leftmost that is tested.
    fn split(&mut self, rows: &[Row], wanted: Row, column: usize) -> Witness {
        let (mut opened, mut choices) = (Vec::new(), Vec::new());
        rows.iter().for_each(|row| self.rows.open(*row, column, &mut opened));
        self.rows.open(wanted, column, &mut choices);
        let (mut demanding, mut wildcards) = (FxHashMap::<Ctor, Vec<_>>::default(), Vec::new());
        for (demand, rest) in opened {
            match demand {
                Some((ctor, fields)) => demanding.entry(ctor).or_default().push((fields, rest)),
                None => wildcards.push(rest),
            }
        }
        for (demand, rest) in choices {
            let (tried, wanted) = match (demand, demanding.iter().next()) {
                (Some((ctor, fields)), _) => {
                    (vec![Some((ctor, fields.len()))], self.rows.with_fields(column, fields, rest))
                }
                (None, None) => (vec![None], rest),
                (None, Some((ctor, demands))) => {
                    let all = siblings(self.calculus, *ctor, demands[0].0.len());
                    // One that no row names escapes if any does.
                    let unnamed = all.iter().find(|(it, _)| !demanding.contains_key(it)).copied();
                    (unnamed.map_or(all, |it| vec![it]).into_iter().map(Some).collect(), rest)
                }
            };
            for former in tried {
                let mut inner = wildcards.clone();
                for (fields, rest) in
                    former.and_then(|it| demanding.get(&it.0)).into_iter().flatten()
                {
                    inner.push(self.rows.with_fields(column, fields, *rest));
                }
                let arity = former.map_or(0, |(_, arity)| arity);
                if let Some(mut found) = self.run(inner, wanted, column + arity)? {
                    let fields = found.drain(column..).rev().collect();
                    found.push(former.map_or(Pattern::Any, |it| Pattern::Ctor(it.0, fields)));
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}

/// The constructors of the type of `ctor`, which has `arity` fields, each with its own arity.
fn siblings(calculus: &Calculus, ctor: Ctor, arity: usize) -> Vec<(Ctor, usize)> {
    match ctor {
        Ctor::False | Ctor::True => vec![(Ctor::False, 0), (Ctor::True, 0)],
        Ctor::Zero | Ctor::Succ => vec![(Ctor::Zero, 0), (Ctor::Succ, 1)],
        Ctor::None | Ctor::Some => vec![(Ctor::None, 0), (Ctor::Some, 1)],
        Ctor::Nil | Ctor::Cons => vec![(Ctor::Nil, 0), (Ctor::Cons, 2)],
        Ctor::Tuple => vec![(ctor, arity)],
        Ctor::Data(data, _) => (0..)
            .zip(&calculus[data].constructors)
            .map(|(index, it)| (Ctor::Data(data, index), it.fields.len()))
            .collect(),
    }
}
