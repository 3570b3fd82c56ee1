//! Draws a derivation with its conclusion first, and its premises indented below.

use crate::eval::Derivation;
use crate::terminal::count;
use obligato_core::ir::{Calculus, JudgmentOrigin};
use obligato_core::typeset::{Style, Typesetter};

pub fn draw(calculus: &Calculus, derivation: &Derivation, lines: &mut Vec<String>) {
    branch(calculus, derivation, "", "", lines);
}

/// How many rules they use.
pub fn size(derivations: &[Derivation]) -> usize {
    derivations.iter().map(|derivation| 1 + size(&derivation.premises)).sum()
}

/// `first` goes before its first line, and `rest` before the others.
fn branch(
    calculus: &Calculus,
    node: &Derivation,
    first: &str,
    rest: &str,
    lines: &mut Vec<String>,
) {
    let judgment = &calculus[node.rule.judgment];
    let (name, premises) = match judgment.origin {
        JudgmentOrigin::Closure(_) => {
            let steps = steps(node);
            (count(steps.len(), "step"), steps)
        }
        _ => (judgment.rule_name(node.rule.index).to_owned(), node.premises.iter().collect()),
    };
    let setter = Typesetter::new(calculus, Style::Notation, &[]);
    let conclusion = setter.judgment(node.rule.judgment, &node.conclusion(calculus));
    lines.push(format!("{first}[{name}] {conclusion}"));
    for (index, premise) in premises.iter().enumerate() {
        let (fork, below) =
            if index + 1 < premises.len() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        branch(calculus, premise, &format!("{rest}{fork}"), &format!("{rest}{below}"), lines);
    }
}

/// The single steps of a closure, side by side rather than nested.
fn steps(mut closure: &Derivation) -> Vec<&Derivation> {
    let mut steps = Vec::new();
    while let [step, rest] = &closure.premises[..] {
        steps.push(step);
        closure = rest;
    }
    steps
}
