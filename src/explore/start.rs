//! Reads a query such as `step(start()) -> s`.

use crate::error::{Error, Result};
use crate::eval::Program;
use obligato_core::diagnostic::{Diagnostic, Diagnostics};
use obligato_core::ir::{ExprKind, Formula, FormulaKind, JudgmentId, JudgmentOrigin, Query, Value};

/// Where an exploration starts.
pub struct Start {
    pub step: JudgmentId,
    pub inputs: Vec<Value>,
    /// The unknowns that name the parts of a state.
    pub state: Vec<usize>,
}

impl Start {
    pub fn of(program: &Program, query: &Query) -> Result<Self> {
        let sources = &program.calculus.sources;
        read(program, query, &query.formulas[0])
            .map_err(|mistake| Error::from(Diagnostics::new(sources.clone(), vec![mistake])))
    }
}

fn read(
    program: &Program,
    query: &Query,
    formula: &Formula,
) -> std::result::Result<Start, Diagnostic> {
    let calculus = program.calculus;
    let FormulaKind::Judge(id, arguments) = &formula.kind else {
        return Err(Diagnostic::new(formula.span, "expected one step judgment")
            .help("write it as in `step(start()) -> s`, and put a condition on `s` in `--until`"));
    };
    let step = match calculus[*id].origin {
        JudgmentOrigin::Closure(step) => step,
        _ => *id,
    };
    let (inputs, outputs) = arguments.split_at(calculus[step].inputs);
    let fits = inputs.iter().rev().zip(outputs.iter().rev()).all(|(now, next)| now.ty == next.ty);
    if outputs.is_empty() || outputs.len() > inputs.len() || !fits {
        let name = &calculus[step].info.name;
        return Err(Diagnostic::new(formula.span, format!("`{name}` is not a step judgment"))
            .help(
                "its outputs must have the types of its last inputs; `derive` runs any judgment",
            ));
    }
    let mut start = Start { step, inputs: Vec::new(), state: Vec::new() };
    for input in inputs {
        if let Some(unknown) = input.free_variables().first() {
            let name = &query.variables[unknown.index()].name;
            return Err(Diagnostic::new(input.span, "the start must be given in full")
                .label(format!("`{name}` has no value")));
        }
        let failed = |limit| Diagnostic::new(input.span, format!("cannot evaluate this: {limit}"));
        start.inputs.push(program.evaluate(input, &[]).map_err(failed)?);
    }
    for output in outputs {
        match output.kind {
            ExprKind::Var(var) if !start.state.contains(&var.index()) => {
                start.state.push(var.index())
            }
            _ => {
                return Err(Diagnostic::new(output.span, "expected a new name for the state")
                    .help("to look for one state, write `-> s` and `--until 's == …'`"));
            }
        }
    }
    // A slip in the state's name would make an unknown of it, and the condition true everywhere.
    for condition in &query.formulas[1..] {
        if !condition.free_variables().iter().any(|var| start.state.contains(&var.index())) {
            return Err(Diagnostic::new(condition.span, "this does not mention the state")
                .related(outputs[0].span, "the state is named here"));
        }
    }
    Ok(start)
}
