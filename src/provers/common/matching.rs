//! Whether a prover can be given a `match` as it is written.
//!
//! A prover compiles nested patterns into a decision tree that tests one constructor at a time, and
//! copies the body of an arm to each leaf that reaches it. Alternatives and default arms can make
//! the tree exponential in the text. Such a match is better written as a chain of `if`s, with one
//! test and one copy of the body for each arm.

use obligato_core::ir::{Calculus, Ctor, Expr, ExprKind, FnOrigin, Pattern};
use rustc_hash::FxHashMap;

/// A tree with up to this many leaves is always kept, since proofs about it are the easier ones.
const LEAVES: u64 = 20_000;
/// A larger one is kept unless the chain of tests is this many times smaller.
const SAVING: u64 = 8;

/// Whether `expr`, with the matches inside it, is better written by tests.
pub fn needs_tests(calculus: &Calculus, expr: &Expr) -> bool {
    let most = LEAVES.max(SAVING.saturating_mul(leaves_by_tests(calculus, expr)));
    Tree { calculus, most }.leaves(expr).is_none()
}

fn leaves_by_tests(calculus: &Calculus, expr: &Expr) -> u64 {
    fn of_pattern(calculus: &Calculus, pattern: &Pattern) -> u64 {
        let (own, parts) = match pattern {
            Pattern::Any | Pattern::Bind(_) => return 0,
            Pattern::Ctor(ctor, fields) => (siblings(calculus, *ctor), fields),
            Pattern::Or(alternatives) => (0, alternatives),
        };
        own + parts.iter().map(|it| of_pattern(calculus, it)).sum::<u64>()
    }
    let own = match &expr.kind {
        ExprKind::Match(_, arms) => arms.iter().map(|it| of_pattern(calculus, &it.pattern)).sum(),
        _ => 0,
    };
    own + parts(calculus, expr).into_iter().map(|it| leaves_by_tests(calculus, it)).sum::<u64>()
}

/// How many constructors the type of `ctor` has.
pub fn siblings(calculus: &Calculus, ctor: Ctor) -> u64 {
    match ctor {
        Ctor::Data(id, _) => calculus[id].constructors.len() as u64,
        Ctor::Tuple => 1,
        _ => 2,
    }
}

/// The expressions right below `expr`, with the body of a loop, which is printed in place.
fn parts<'a>(calculus: &'a Calculus, expr: &'a Expr) -> Vec<&'a Expr> {
    let mut parts = expr.children();
    if let ExprKind::Call(id, _) = &expr.kind
        && let FnOrigin::Loop(closure) = &calculus[*id].origin
    {
        parts.push(&closure.body);
    }
    parts
}

/// What is left to match of an arm, the next pattern last.
#[derive(Clone)]
struct Row<'a> {
    patterns: Vec<&'a Pattern>,
    /// Those of its body.
    leaves: u64,
}

/// Counts the leaves of decision trees, and gives up above `most`.
struct Tree<'a> {
    calculus: &'a Calculus,
    most: u64,
}

impl Tree<'_> {
    fn leaves(&self, expr: &Expr) -> Option<u64> {
        let ExprKind::Match(subject, arms) = &expr.kind else {
            let mut parts = parts(self.calculus, expr).into_iter();
            return parts.try_fold(0, |sum, part| self.add(sum, self.leaves(part)?));
        };
        let rows = arms.iter().map(|arm| {
            Some(Row { patterns: vec![&arm.pattern], leaves: self.leaves(&arm.body)?.max(1) })
        });
        let mut sum = self.leaves(subject)?;
        self.split(rows.collect::<Option<_>>()?, 1, &mut sum)?;
        Some(sum)
    }

    fn add(&self, sum: u64, more: u64) -> Option<u64> {
        sum.checked_add(more).filter(|it| *it <= self.most)
    }

    /// Adds `copies` of the tree for `rows` to `sum`. It splits on the first column, as Coq does.
    fn split(&self, rows: Vec<Row>, copies: u64, sum: &mut u64) -> Option<()> {
        let Some(first) = rows.first() else { return Some(()) };
        if first.patterns.iter().all(|it| matches!(it, Pattern::Any | Pattern::Bind(_))) {
            *sum = self.add(*sum, copies.checked_mul(first.leaves)?)?;
            return Some(());
        }
        let mut by_head: FxHashMap<Ctor, (usize, Vec<Row>)> = FxHashMap::default();
        let mut defaults: Vec<Row> = Vec::new();
        let mut pending: Vec<Row> = rows.into_iter().rev().collect();
        while let Some(mut row) = pending.pop() {
            match row.patterns.pop()? {
                Pattern::Or(alternatives) => pending.extend(alternatives.iter().rev().map(|it| {
                    let mut row = row.clone();
                    row.patterns.push(it);
                    row
                })),
                Pattern::Ctor(ctor, fields) => {
                    let arity = fields.len();
                    let earlier = || (arity, defaults.iter().map(|it| it.padded(arity)).collect());
                    row.patterns.extend(fields.iter().rev());
                    by_head.entry(*ctor).or_insert_with(earlier).1.push(row);
                }
                Pattern::Any | Pattern::Bind(_) => {
                    by_head.values_mut().for_each(|(arity, rows)| rows.push(row.padded(*arity)));
                    defaults.push(row);
                }
            }
        }
        let all = by_head.keys().next().map_or(1, |it| siblings(self.calculus, *it));
        let others = all - by_head.len() as u64;
        by_head.into_values().try_for_each(|(_, rows)| self.split(rows, copies, sum))?;
        if others > 0 { self.split(defaults, copies.checked_mul(others)?, sum) } else { Some(()) }
    }
}

impl Row<'_> {
    /// With a wildcard for each field of a constructor.
    fn padded(&self, arity: usize) -> Self {
        let mut row = self.clone();
        row.patterns.extend(std::iter::repeat_n(&Pattern::Any, arity));
        row
    }
}
