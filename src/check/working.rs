//! Works a counterexample out, step by step.

use super::cells;
use crate::eval::{End, Program};
use crate::verdict::{Claim, Working};
use obligato_core::ir::{
    Expr, ExprKind, FnOrigin, Formula, FormulaKind, Lemma, LemmaId, Prim, Query, Value,
};

/// After this many steps, a side goes straight to its value.
const MOST_STEPS: usize = 8;
/// For finding which part of a formula fails. This is paid on every run, cached or not.
const SOLVER_STEPS: u64 = 100_000;

pub fn work_out(program: &Program<'_>, lemma: LemmaId, values: &[Value]) -> Working {
    let lemma = &program.calculus[lemma];
    let mut worker = Worker { program, lemma, values, working: Working::default() };
    lemma.premises[lemma.guards..].iter().for_each(|premise| worker.explain(premise, true));
    worker.explain(&lemma.conclusion, false);
    worker.working
}

struct Worker<'a> {
    program: &'a Program<'a>,
    lemma: &'a Lemma,
    values: &'a [Value],
    working: Working,
}

impl Worker<'_> {
    /// Adds the claims by which `formula` is true, if it `holds`, or else false.
    fn explain(&mut self, formula: &Formula, holds: bool) {
        // Each part, with the truth that it must have to give the whole its own.
        let parts: Vec<(Formula, bool)> = match &formula.kind {
            FormulaKind::Not(body) => return self.explain(body, !holds),
            FormulaKind::Implies(premise, conclusion) => {
                vec![((**premise).clone(), !holds), ((**conclusion).clone(), holds)]
            }
            FormulaKind::And(parts) | FormulaKind::Or(parts) if !parts.is_empty() => {
                parts.iter().map(|part| (part.clone(), holds)).collect()
            }
            FormulaKind::Holds(Expr { kind: ExprKind::Prim(prim, parts), .. })
                if matches!(prim, Prim::And | Prim::Or | Prim::Not) =>
            {
                parts.iter().map(|it| (it.clone().holds(), holds != (*prim == Prim::Not))).collect()
            }
            _ => return self.claim(formula, holds),
        };
        let is_conjunction = matches!(
            &formula.kind,
            FormulaKind::And(_)
                | FormulaKind::Holds(Expr { kind: ExprKind::Prim(Prim::And, _), .. })
        );
        if is_conjunction == holds || parts.len() == 1 {
            return parts.iter().for_each(|(part, holds)| self.explain(part, *holds));
        }
        match parts.iter().find(|(part, holds)| self.truth(part) == Some(*holds)) {
            Some((part, holds)) => self.explain(part, *holds),
            None => self.claim(formula, holds),
        }
    }

    fn truth(&self, formula: &Formula) -> Option<bool> {
        let Lemma { variables, arity, .. } = self.lemma;
        let formulas = vec![formula.clone()];
        let query = Query { variables: variables.clone(), arity: *arity, formulas };
        let solutions = self.program.solve(&query, self.values, 1, SOLVER_STEPS);
        let is_true = !solutions.found.is_empty();
        (is_true || solutions.end == End::Exhausted).then_some(is_true)
    }

    fn claim(&mut self, formula: &Formula, holds: bool) {
        let calculus = self.program.calculus;
        let mut outcome = formula.clone();
        outcome.substitute(&|var| {
            let ty = &self.lemma.variables[var.index()].ty;
            Some(self.values.get(var.index())?.to_expr(calculus, ty, formula.span))
        });
        let mut sides = Vec::new();
        for (written, side) in
            arguments(&mut formula.clone()).into_iter().zip(arguments(&mut outcome))
        {
            let mut steps = vec![written.clone(), side.clone()];
            while !is_value(side) && self.reduce(side, steps.len() > MOST_STEPS).is_some() {
                steps.push(side.clone());
            }
            if steps.len() > 2 {
                steps.dedup();
                sides.push(steps);
            }
        }
        if let FormulaKind::Holds(test) = &outcome.kind {
            cells::record(calculus, test, &mut self.working.cells);
        }
        self.working.claims.push(Claim { formula: formula.clone(), holds, sides, outcome });
    }

    /// Evaluates the innermost calls of `expr`, or all of it `at_once`.
    fn reduce(&mut self, expr: &mut Expr, at_once: bool) -> Option<()> {
        let calculus = self.program.calculus;
        let is_strict =
            matches!(expr.kind, ExprKind::Make(..) | ExprKind::Call(..) | ExprKind::Prim(..));
        // The lowering's own calls would show the reader something that nobody wrote.
        let is_hidden = matches!(expr.kind, ExprKind::Call(function, _) if matches!(
            calculus[function].origin,
            FnOrigin::Helper | FnOrigin::Loop(_) | FnOrigin::Subst(_)
        ));
        if is_strict && !is_hidden && !at_once && !expr.children().into_iter().all(is_value) {
            let mut pending = expr.children_mut().into_iter().filter(|it| !is_value(it));
            return pending.try_for_each(|child| self.reduce(child, false));
        }
        cells::record(calculus, expr, &mut self.working.cells);
        let value = self.program.evaluate(expr, self.values).ok()?;
        *expr = value.to_expr(calculus, &expr.ty, expr.span);
        Some(())
    }
}

/// What a claim compares or judges.
fn arguments(formula: &mut Formula) -> Vec<&mut Expr> {
    match &mut formula.kind {
        FormulaKind::Equal(left, right) => vec![left, right],
        FormulaKind::Judge(_, arguments) => arguments.iter_mut().collect(),
        FormulaKind::Holds(test) => match test.kind {
            ExprKind::Call(..) | ExprKind::Prim(..) => test.children_mut(),
            _ => vec![test],
        },
        _ => Vec::new(),
    }
}

fn is_value(expr: &Expr) -> bool {
    use Prim::{MapEmpty, MapInsert, SetEmpty, SetInsert};
    match &expr.kind {
        ExprKind::Nat(_) | ExprKind::Atom(_) => true,
        ExprKind::Make(_, parts)
        | ExprKind::Prim(SetEmpty | SetInsert | MapEmpty | MapInsert, parts) => {
            parts.iter().all(is_value)
        }
        _ => false,
    }
}
