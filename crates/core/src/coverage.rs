//! Whether patterns overlap, cover a type, or can be reached.

use crate::ir::{Calculus, Ctor, Pattern, Type};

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

/// Whether every value of `ty` is known to match one of `patterns`.
pub fn is_complete(calculus: &Calculus, ty: &Type, patterns: &[&Pattern]) -> bool {
    matches!(escaping(calculus, ty, patterns, &Pattern::Any), Ok(None))
}

/// The form of a value of `ty` that matches `pattern` and none of `earlier`.
pub fn escaping(
    calculus: &Calculus,
    ty: &Type,
    earlier: &[&Pattern],
    pattern: &Pattern,
) -> Result<Option<Pattern>, TooIntricate> {
    let rows = earlier.iter().filter(|it| overlap(it, pattern)).map(|&it| vec![it]).collect();
    let found =
        Search { calculus, budget: MOST_ROWS }.run(rows, vec![pattern], vec![ty.clone()])?;
    Ok(found.and_then(|mut columns| columns.pop()))
}

/// Patterns for the columns that remain; the next column is last.
type Row<'p> = Vec<&'p Pattern>;
type Witness = Result<Option<Vec<Pattern>>, TooIntricate>;

struct Search<'a> {
    calculus: &'a Calculus,
    budget: usize,
}

impl Search<'_> {
    fn run<'p>(&mut self, rows: Vec<Row<'p>>, wanted: Row<'p>, mut types: Vec<Type>) -> Witness {
        self.budget = self.budget.checked_sub(rows.len() + 1).ok_or(TooIntricate)?;
        let Some(ty) = types.pop() else {
            return Ok(rows.is_empty().then(Vec::new));
        };
        let rows: Vec<Row<'p>> = rows.into_iter().flat_map(alternatives).collect();
        let all = self.calculus.constructors(&ty);
        let seen: rustc_hash::FxHashSet<Ctor> = rows.iter().filter_map(|row| head(row)).collect();
        let unseen = all.iter().find(|ctor| !seen.contains(ctor));
        for wanted in alternatives(wanted) {
            let tried = match head(&wanted) {
                Some(ctor) => vec![Some(ctor)],
                None if seen.is_empty() => vec![None],
                None => unseen
                    .map_or_else(|| all.iter().copied().map(Some).collect(), |&it| vec![Some(it)]),
            };
            for ctor in tried {
                let fields = ctor.map(|it| self.calculus.field_types(it, &ty)).unwrap_or_default();
                let open = |row: &Row<'p>| specialize(row, ctor, fields.len());
                let types = types.iter().chain(fields.iter().rev()).cloned().collect();
                let inner = rows.iter().filter_map(open).collect();
                if let Some(mut found) =
                    self.run(inner, open(&wanted).unwrap_or_default(), types)?
                {
                    let parts = found.drain(found.len() - fields.len()..).rev().collect();
                    found.push(ctor.map_or(Pattern::Any, |ctor| Pattern::Ctor(ctor, parts)));
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}

fn head(row: &[&Pattern]) -> Option<Ctor> {
    match row.last() {
        Some(Pattern::Ctor(ctor, _)) => Some(*ctor),
        _ => None,
    }
}

/// One row for each alternative in the next column.
fn alternatives(mut row: Row<'_>) -> Vec<Row<'_>> {
    let Some(Pattern::Or(choices)) = row.last().copied() else {
        return vec![row];
    };
    row.pop();
    choices.iter().flat_map(|choice| alternatives([&row[..], &[choice]].concat())).collect()
}

/// The row with its next column opened into the fields of `ctor`, if it can match that.
fn specialize<'p>(row: &[&'p Pattern], ctor: Option<Ctor>, arity: usize) -> Option<Row<'p>> {
    let (next, rest) = row.split_last()?;
    let field = |index: usize| match next {
        Pattern::Ctor(_, fields) => fields.get(index).unwrap_or(&Pattern::Any),
        _ => &Pattern::Any,
    };
    let fits = head(row).is_none_or(|own| Some(own) == ctor);
    fits.then(|| rest.iter().copied().chain((0..arity).rev().map(field)).collect())
}
