//! Tells why a query has no derivation: the path of rules down to its deepest failing premise.

use crate::eval::{FailedPremise, Failure, Program};
use obligato_core::ir::{Calculus, Expr, ExprKind, FormulaKind};
use obligato_core::typeset::{Style, Typesetter};

/// Of a long path, this many premises are shown at each end.
const SHOWN_AT_EACH_END: usize = 8;

pub fn describe(program: &Program, failure: Option<&Failure>) -> String {
    let calculus = program.calculus;
    let Some(failure) = failure else { return "no derivation\n".into() };
    let mut lines: Vec<String> = failure.path.iter().map(|it| premise(calculus, it)).collect();
    if lines.len() > 2 * SHOWN_AT_EACH_END + 1 {
        let hidden = SHOWN_AT_EACH_END..lines.len() - SHOWN_AT_EACH_END;
        lines.splice(hidden.clone(), [format!("  … {} more rules", hidden.len())]);
    }
    if let Some(deepest) = failure.path.last() {
        lines.push(verdict(calculus, failure, deepest));
        lines.extend(operand_values(program, deepest));
    }
    lines.join("\n") + "\n"
}

fn premise(calculus: &Calculus, failed: &FailedPremise) -> String {
    let setter = Typesetter::new(calculus, Style::Notation, &failed.variables);
    let formula = setter.formula(&failed.formula);
    match failed.rule {
        None => format!("no derivation of {formula}"),
        Some(rule) => {
            let judgment = &calculus[rule.judgment];
            let name = &judgment.rule(rule.index).info.name;
            format!("  {}::{name} needs {formula}", judgment.info.name)
        }
    }
}

fn verdict(calculus: &Calculus, failure: &Failure, deepest: &FailedPremise) -> String {
    let span = deepest.formula.span;
    let subject = match deepest.rule {
        None => "it".to_owned(),
        Some(_) => {
            let (file, line) = (calculus.sources.file(span), calculus.sources.line(span));
            format!("this premise, at {}:{line},", file.path.display())
        }
    };
    let FormulaKind::Judge(id, arguments) = &deepest.formula.kind else {
        return format!("{subject} does not hold");
    };
    let judgment = &calculus[*id];
    let Some(outputs) = &failure.instead else {
        return format!("{subject} follows from no rule of `{}`", judgment.info.name);
    };
    let mut arguments = arguments.clone();
    for (argument, output) in arguments[judgment.inputs..].iter_mut().zip(outputs) {
        *argument = output.to_expr(calculus, &argument.ty, span);
    }
    let setter = Typesetter::new(calculus, Style::Notation, &deepest.variables);
    format!("{subject} does not hold; what holds is {}", setter.judgment(*id, &arguments))
}

/// The value of each ground operand of a failed premise, unless it is written as that value.
fn operand_values(program: &Program, failed: &FailedPremise) -> Vec<String> {
    let FailedPremise { formula, variables, .. } = failed;
    let operands = match &formula.kind {
        FormulaKind::Holds(Expr {
            kind: ExprKind::Call(_, parts) | ExprKind::Prim(_, parts),
            ..
        }) => parts.iter().collect(),
        FormulaKind::Holds(_) => Vec::new(),
        _ => formula.expressions(),
    };
    let setter = Typesetter::new(program.calculus, Style::Notation, variables);
    let evaluate = |operand: &Expr| {
        let value = setter.value(&program.evaluate(operand, &[]).ok()?, &operand.ty).to_string();
        let written = setter.expr(operand).to_string();
        (written != value).then(|| format!("  {written} is {value}"))
    };
    operands.into_iter().filter(|it| it.free_variables().is_empty()).filter_map(evaluate).collect()
}
