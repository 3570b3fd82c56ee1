//! A predicate as equivalences, one for each arm of its `match`.

use super::equations::Equation;
use super::phrase::Phrase;
use super::{Style, Typesetter};
use crate::ir::{Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Frame, JudgmentId, VarId};

/// The parameters that an arm takes apart, each with its pattern; then what the arm says.
type Clause<'f> = (Vec<(VarId, &'f Expr)>, Vec<Formula>);

/// The clauses of a predicate, in notation; the first that fits applies. Any other judgment has none.
pub fn definition(calculus: &Calculus, id: JudgmentId) -> Vec<Equation> {
    let Some(definition) = calculus[id].definition() else { return Vec::new() };
    let (formula, arity) = (&definition.formula, calculus[id].parameters.len());
    let frame = Frame { variables: definition.variables.clone(), span: formula.span };
    let parameters: Vec<Expr> = (0..arity).map(|at| frame.var(VarId(at as u32))).collect();
    let equation = |(patterns, parts): Clause<'_>| {
        let mut setter = Typesetter::new(calculus, Style::Notation, &frame.variables);
        for (var, pattern) in patterns {
            setter.aliases.insert(var, setter.expr_term(pattern));
        }
        Equation {
            left: setter.judgment(id, &parameters),
            right: setter.formula(&Formula::all(parts, formula.span)),
            condition: Phrase::default(),
        }
    };
    let whole = || vec![(Vec::new(), vec![formula.clone()])];
    clauses(formula, arity).unwrap_or_else(whole).into_iter().map(equation).collect()
}

fn unquantified(formula: &Formula) -> &Formula {
    if let FormulaKind::Exists(_, body) = &formula.kind { body } else { formula }
}

/// The subject and the pattern, if a `match` made this equation. Both are then at one place.
fn as_pattern(formula: &Formula) -> Option<(&Expr, &Expr)> {
    let FormulaKind::Equal(subject, pattern) = &formula.kind else { return None };
    (subject.span == pattern.span).then_some((subject, pattern))
}

/// `None` unless `formula` is a `match` on parameters with no guard and no alternatives.
fn clauses(formula: &Formula, arity: usize) -> Option<Vec<Clause<'_>>> {
    let FormulaKind::Or(cases) = &formula.kind else { return None };
    let (mut found, mut place) = (Vec::new(), None);
    for (index, case) in cases.iter().enumerate() {
        let FormulaKind::And(parts) = &unquantified(case).kind else { return None };
        let (mut parts, mut patterns) = (&parts[..], Vec::new());
        // That no earlier arm fits goes without saying.
        while let [Formula { kind: FormulaKind::Not(earlier), span }, rest @ ..] = parts
            && Some(*span) == place
        {
            as_pattern(unquantified(earlier))?;
            parts = rest;
        }
        match as_pattern(parts.first()?) {
            Some((subject, pattern)) if *place.get_or_insert(subject.span) == subject.span => {
                take_apart(subject, pattern, arity, &mut patterns)?;
                parts = &parts[1..];
            }
            _ if index + 1 < cases.len() || place.is_none() => return None,
            _ => {}
        }
        if matches!(parts.first()?, Formula { kind: FormulaKind::Or(_), span } if Some(*span) == place)
        {
            return None;
        }
        found.push((patterns, parts.to_vec()));
    }
    Some(found)
}

fn take_apart<'f>(
    subject: &Expr,
    pattern: &'f Expr,
    arity: usize,
    found: &mut Vec<(VarId, &'f Expr)>,
) -> Option<()> {
    match (&subject.kind, &pattern.kind) {
        (&ExprKind::Var(var), _) if var.index() < arity && found.iter().all(|it| it.0 != var) => {
            found.push((var, pattern));
            Some(())
        }
        (ExprKind::Make(Ctor::Tuple, parts), ExprKind::Make(_, patterns)) => {
            parts.iter().zip(patterns).try_for_each(|(it, own)| take_apart(it, own, arity, found))
        }
        _ => None,
    }
}
