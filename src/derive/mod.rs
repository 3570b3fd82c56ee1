//! Answers a query with its derivations, or with why it has none.
//!
//! The evaluator finds solutions by iterative deepening, and `tree` draws the derivation of each.
//! If there is none, the evaluator finds the deepest premise that fails, and `failure` describes
//! it.

mod failure;
mod tree;

use crate::eval::{End, Limit, Program, Solution};
use crate::terminal::count;
use obligato_core::ir::{Calculus, Query};
use obligato_core::typeset::{Style, Typesetter};

/// The answer to a query, as text.
pub struct Report {
    pub text: String,
    pub is_derived: bool,
    pub ran_out_of_steps: bool,
}

/// Shows at most `most` answers. The search may take `steps` steps.
pub fn derive(calculus: &Calculus, query: &Query, most: usize, steps: u64) -> Report {
    let program = Program::new(calculus);
    let has_unknowns = query.variables[..query.arity].iter().any(|it| it.name != "_");
    // One more than is shown tells whether there are others.
    let wanted = if has_unknowns { most.saturating_add(1) } else { 1 };
    let mut solutions = program.solve(query, &[], wanted, steps);
    solutions.found.sort_by_cached_key(|solution| tree::size(&solution.derivations));
    let shown = &solutions.found[..solutions.found.len().min(most)];
    let mut parts: Vec<String> = shown.iter().map(|it| answer(calculus, query, it)).collect();
    let answers = count(shown.len(), "answer");
    parts.extend(match solutions.end {
        End::CutShort(limit) if shown.is_empty() => {
            Some(format!("undecided: no derivation had been found when {limit}\n"))
        }
        _ if shown.is_empty() => {
            Some(failure::describe(&program, program.explain(query, &[], steps).as_ref()))
        }
        _ if !has_unknowns => None,
        _ if solutions.found.len() > most => Some(format!("{answers}; `--answers` shows more\n")),
        End::CutShort(limit) => Some(format!("{answers}, and perhaps more: {limit}\n")),
        End::Exhausted | End::Enough => Some(format!("{answers}, and no other\n")),
    });
    let ran_out_of_steps = solutions.end == End::CutShort(Limit::Steps);
    Report { text: parts.join("\n"), is_derived: !shown.is_empty(), ran_out_of_steps }
}

/// The unknowns in the syntax of the DSL, so that they paste back, then the derivations.
fn answer(calculus: &Calculus, query: &Query, solution: &Solution) -> String {
    let setter = Typesetter::new(calculus, Style::Dsl, &solution.open);
    let (mut lines, mut open) = (Vec::new(), Vec::new());
    for (unknown, value) in query.variables.iter().zip(&solution.general) {
        if unknown.name != "_" {
            lines.push(format!("{} = {}", unknown.name, setter.expr(value)));
            open.extend(value.free_variables());
        }
    }
    open.sort();
    open.dedup();
    for variable in open.iter().map(|var| &solution.open[var.index()]) {
        lines.push(format!("  for any {}: {}", variable.name, calculus.written_type(&variable.ty)));
    }
    for derivation in &solution.derivations {
        tree::draw(calculus, derivation, &mut lines);
    }
    if lines.is_empty() {
        lines.push("it holds".into());
    }
    lines.join("\n") + "\n"
}
