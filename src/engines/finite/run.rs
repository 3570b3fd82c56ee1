//! Runs a test for all values of one variable at once: the *lane* variable. Each of the other
//! variables has one value.

use super::compile::{Statement, Term, TermKind, Test, TestKind};
use super::lanes::{Lanes, MOST_VALUES};
use super::table::Table;
use std::borrow::Cow;

static EVERY_VALUE: [u16; MOST_VALUES] = {
    let mut values = [0; MOST_VALUES];
    let mut index = 0;
    while index < MOST_VALUES {
        values[index] = index as u16;
        index += 1;
    }
    values
};

/// The first values of the parameters at which the statement fails.
pub fn first_failure(statement: &Statement<'_>) -> Option<Vec<u16>> {
    let mut run = Run { statement, values: vec![0; statement.sizes.len()] };
    run.fails_from(0).then(|| run.values[..statement.arity].to_vec())
}

struct Run<'s, 't> {
    statement: &'s Statement<'t>,
    values: Vec<u16>,
}

impl<'t> Run<'_, 't> {
    /// Whether some values of this parameter and the later ones fail. It leaves them in `values`.
    fn fails_from(&mut self, parameter: usize) -> bool {
        let Statement { failure, arity, ranges, .. } = self.statement;
        if parameter == *arity {
            return self.holds(failure);
        }
        let mut candidates = ranges[parameter];
        if parameter + 1 == *arity {
            candidates = self.select(failure, parameter, candidates);
        }
        candidates.values().any(|value| {
            self.values[parameter] = value;
            self.fails_from(parameter + 1)
        })
    }

    fn holds(&mut self, test: &Test<'t>) -> bool {
        match &test.kind {
            TestKind::IsTrue(term) => self.value(term) != 0,
            TestKind::Equal(left, right) => self.value(left) == self.value(right),
            TestKind::Not(body) => !self.holds(body),
            TestKind::All(parts) => parts.iter().all(|part| self.holds(part)),
            TestKind::Any(parts) => parts.iter().any(|part| self.holds(part)),
            TestKind::Exists(variable, body) => {
                !self.select(body, *variable, self.statement.ranges[*variable]).is_empty()
            }
        }
    }

    fn value(&self, term: &Term<'t>) -> u16 {
        match &term.kind {
            TermKind::Constant(value) => *value,
            TermKind::Variable(variable) => self.values[*variable],
            TermKind::Lookup(table, arguments) => {
                let digits = arguments.iter().zip(&table.sizes);
                let index = digits.fold(0, |at, (it, size)| at * size + self.value(it) as usize);
                table.entries[index]
            }
        }
    }

    /// The values of `lane`, `among` these, at which `test` holds.
    fn select(&mut self, test: &Test<'t>, lane: usize, among: Lanes) -> Lanes {
        if among.is_empty() || !test.uses.has(lane) {
            return if !among.is_empty() && self.holds(test) { among } else { Lanes::default() };
        }
        match &test.kind {
            TestKind::IsTrue(term) => among & self.truths(term, lane),
            TestKind::Equal(left, right) => {
                let (left, right) = (self.row(left, lane), self.row(right, lane));
                if left == right {
                    return among;
                }
                let pairs = left.iter().zip(right.iter());
                among & Lanes::nonzero(&pairs.map(|(a, b)| u16::from(a == b)).collect::<Vec<_>>())
            }
            TestKind::Not(body) => among - self.select(body, lane, among),
            TestKind::All(parts) => {
                parts.iter().fold(among, |left, part| self.select(part, lane, left))
            }
            TestKind::Any(parts) => parts.iter().fold(Lanes::default(), |found, part| {
                found | self.select(part, lane, among - found)
            }),
            TestKind::Exists(..) => {
                let mut found = Lanes::default();
                for value in among.values() {
                    self.values[lane] = value;
                    if self.holds(test) {
                        found.insert(value);
                    }
                }
                found
            }
        }
    }

    fn truths(&self, term: &Term<'t>, lane: usize) -> Lanes {
        if let TermKind::Lookup(table, arguments) = &term.kind
            && let [left, right] = arguments.as_slice()
        {
            if is_lane(right, lane) && !left.uses.has(lane) {
                return table.true_in_row(self.value(left));
            }
            if is_lane(left, lane) && !right.uses.has(lane) {
                return table.true_in_column(self.value(right));
            }
        }
        Lanes::nonzero(&self.row(term, lane))
    }

    /// The value of `term` at each value of `lane`.
    fn row(&self, term: &Term<'t>, lane: usize) -> Cow<'t, [u16]> {
        let size = self.statement.sizes[lane];
        match &term.kind {
            TermKind::Lookup(table, arguments) if term.uses.has(lane) => {
                self.look_up(table, arguments, lane)
            }
            _ if is_lane(term, lane) => Cow::Borrowed(&EVERY_VALUE[..size]),
            _ => Cow::Owned(vec![self.value(term); size]),
        }
    }

    fn look_up(&self, table: &'t Table<'t>, arguments: &[Term<'t>], lane: usize) -> Cow<'t, [u16]> {
        let gather = |line: &'t [u16], index: &Term<'t>| match is_lane(index, lane) {
            true => Cow::Borrowed(line),
            false => self.row(index, lane).iter().map(|&at| line[usize::from(at)]).collect(),
        };
        match arguments {
            [only] => gather(table.entries, only),
            [left, right] if !left.uses.has(lane) => gather(table.row(self.value(left)), right),
            [left, right] if !right.uses.has(lane) => gather(table.column(self.value(right)), left),
            [left, right] => {
                let (left, right) = (self.row(left, lane), self.row(right, lane));
                let (entries, width) = (table.entries, table.sizes[1]);
                let pairs = left.iter().zip(right.iter());
                pairs.map(|(&a, &b)| entries[usize::from(a) * width + usize::from(b)]).collect()
            }
            _ => {
                let mut indices = vec![0; self.statement.sizes[lane]];
                for (argument, size) in arguments.iter().zip(&table.sizes) {
                    for (index, &digit) in indices.iter_mut().zip(self.row(argument, lane).iter()) {
                        *index = *index * size + usize::from(digit);
                    }
                }
                indices.into_iter().map(|index| table.entries[index]).collect()
            }
        }
    }
}

fn is_lane(term: &Term<'_>, lane: usize) -> bool {
    matches!(term.kind, TermKind::Variable(variable) if variable == lane)
}
