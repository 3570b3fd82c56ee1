//! An operation of a finite algebra, as a `match` with an arm for each entry of its table.

use super::Printer;
use crate::provers::coq::syntax::{Arm, Pattern, Term};
use obligato_core::ir::{Function, Type};

impl Printer<'_> {
    /// Each row starts a line. A table of truth lists only where it holds.
    pub(super) fn table(
        &self,
        function: &Function,
        parameters: &[String],
        entries: &[u16],
    ) -> Term {
        let values = |ty: &Type| -> Vec<&str> {
            self.calculus
                .constructors(ty)
                .into_iter()
                .map(|it| self.names.constructor(it))
                .collect()
        };
        let results = values(&function.result);
        let columns: Vec<Vec<&str>> =
            function.parameters().iter().map(|it| values(&it.ty)).collect();
        let key = |mut index: usize| {
            let mut patterns = Vec::new();
            for column in columns.iter().rev() {
                patterns
                    .push(Pattern::Constructor(column[index % column.len()].into(), Vec::new()));
                index /= column.len();
            }
            patterns.into_iter().rev().collect()
        };
        let is_sparse = function.result == Type::Bool && entries.contains(&0);
        let (width, mut last_row, mut arms) =
            (columns.last().map_or(1, Vec::len), None, Vec::new());
        for (index, entry) in entries.iter().enumerate().filter(|(_, it)| !is_sparse || **it == 1) {
            let starts_line = last_row.replace(index / width) != Some(index / width);
            let body = Term::name(results[usize::from(*entry)]);
            arms.push(Arm { rows: vec![key(index)], body, starts_line });
        }
        if is_sparse {
            let rows = vec![vec![Pattern::Any; parameters.len()]];
            arms.push(Arm { rows, body: Term::name("false"), starts_line: true });
        }
        Term::matching(parameters.iter().map(Term::name).collect(), arms)
    }
}
