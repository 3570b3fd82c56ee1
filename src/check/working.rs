//! Explains a counterexample: finds the parts of the statement that make it false, and evaluates
//! their arguments step by step.

use super::cells;
use crate::eval::{End, Program};
use crate::verdict::{Claim, Working};
use obligato_core::ir::{
    Arm, Calculus, Ctor, Expr, ExprKind, FnOrigin, Formula, FormulaKind, Lemma, LemmaId, Pattern,
    Prim, Query, Type, Value, VarId,
};

/// The last of this many steps takes a side straight to its value.
const MOST_STEPS: usize = 8;
/// For finding which part of a formula fails. This is paid on every run, cached or not.
const SOLVER_STEPS: u64 = 100_000;
/// A `let` of a bigger expression is replaced by its value, or nested ones would multiply.
const MOST_INLINED: usize = 64;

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
            FormulaKind::Holds(test) if self.explain_branch(test, holds).is_some() => return,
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

    /// Explains an `if`, a `let` or a `match` by the branch that is taken. `None` for any other
    /// test, and for one that cannot be evaluated.
    fn explain_branch(&mut self, test: &Expr, holds: bool) -> Option<()> {
        let calculus = self.program.calculus;
        let (mut branch, bindings) = match &test.kind {
            // A literal `true` or `false` needs no explanation.
            ExprKind::Make(..) => return Some(()),
            ExprKind::If(parts) => {
                let is_true = self.evaluate(&parts[0])? == Value::from(true);
                self.explain(&parts[0].clone().holds(), is_true);
                (parts[if is_true { 1 } else { 2 }].clone(), Vec::new())
            }
            ExprKind::Let(var, value, body) => {
                let mut size = 0;
                value.walk(&mut |_| size += 1);
                let value = match size > MOST_INLINED {
                    true => self.evaluate(value)?.to_expr(calculus, &value.ty, value.span),
                    false => (**value).clone(),
                };
                ((**body).clone(), vec![(*var, value)])
            }
            ExprKind::Match(subject, arms) => {
                let value = self.evaluate(subject)?;
                let taken = |arm: &Arm| {
                    let mut bindings = Vec::new();
                    matches(calculus, &arm.pattern, &value, &subject.ty, &mut bindings)
                        .then(|| (arm.body.clone(), bindings))
                };
                let taken = arms.iter().find_map(taken)?;
                self.claim(&test.clone().holds(), holds);
                taken
            }
            _ => return None,
        };
        branch.substitute(&|var| bindings.iter().find(|it| it.0 == var).map(|it| it.1.clone()));
        self.explain(&branch.holds(), holds);
        Some(())
    }

    fn evaluate(&self, expr: &Expr) -> Option<Value> {
        self.program.evaluate(expr, self.values).ok()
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
            let substituted = side.clone();
            self.read_fields(side);
            let mut steps = vec![written.clone(), side.clone()];
            for taken in 1..=MOST_STEPS {
                if is_value(calculus, side) || self.reduce(side, taken == MOST_STEPS).is_none() {
                    break;
                }
                steps.push(side.clone());
            }
            steps.dedup();
            if *side != substituted && !sides.contains(&steps) {
                sides.push(steps);
            }
        }
        if matches!(&outcome.kind, FormulaKind::Equal(left, right) if left == right) {
            outcome = formula.clone();
        } else if let FormulaKind::Holds(test) = &outcome.kind {
            cells::record(calculus, test, &mut self.working.cells);
            if only_inspects(calculus, test) {
                outcome = formula.clone();
                sides.retain(|side| !self.working.claims.iter().any(|it| it.sides.contains(side)));
            }
        }
        if !self.working.claims.iter().any(|claim| claim.formula == *formula) {
            self.working.claims.push(Claim { formula: formula.clone(), holds, sides, outcome });
        }
    }

    /// Replaces each field of a value by its own value, so that a step does not repeat the whole.
    fn read_fields(&self, expr: &mut Expr) {
        let calculus = self.program.calculus;
        expr.children_mut().into_iter().for_each(|child| self.read_fields(child));
        let record = match &expr.kind {
            ExprKind::Call(id, args) if matches!(calculus[*id].origin, FnOrigin::Field(..)) => {
                &args[0]
            }
            ExprKind::Match(tuple, arms) if is_component(arms) => tuple,
            _ => return,
        };
        if is_value(calculus, record)
            && let Some(value) = self.evaluate(expr)
        {
            *expr = value.to_expr(calculus, &expr.ty, expr.span);
        }
    }

    /// Evaluates the innermost calls of `expr`, or all of it `at_once`.
    fn reduce(&mut self, expr: &mut Expr, at_once: bool) -> Option<()> {
        let calculus = self.program.calculus;
        let is_strict =
            matches!(expr.kind, ExprKind::Make(..) | ExprKind::Call(..) | ExprKind::Prim(..));
        // The lowering's own calls would show the reader something that nobody wrote.
        let is_hidden = matches!(expr.kind, ExprKind::Call(function, _) if matches!(
            calculus[function].origin,
            FnOrigin::Helper | FnOrigin::Loop(_) | FnOrigin::Subst(_) | FnOrigin::Nominal(_)
        ) && calculus.constructed_by(function).is_none());
        let is_pending = |it: &Expr| !is_value(calculus, it);
        if is_strict && !is_hidden && !at_once && expr.children().into_iter().any(is_pending) {
            let mut pending = expr.children_mut().into_iter().filter(|it| is_pending(it));
            return pending.try_for_each(|child| self.reduce(child, false));
        }
        cells::record(calculus, expr, &mut self.working.cells);
        let value = self.evaluate(expr)?;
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
            ExprKind::Match(..) => test.children_mut().into_iter().take(1).collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Whether `test` only looks at a value, as `e is Value` or `s.flag` does. With the value put in,
/// it would say nothing new.
fn only_inspects(calculus: &Calculus, test: &Expr) -> bool {
    match &test.kind {
        ExprKind::Call(id, _) => matches!(
            calculus[*id].origin,
            FnOrigin::InSubset(_) | FnOrigin::IsContext(_) | FnOrigin::Field(..)
        ),
        ExprKind::Prim(..) => false,
        _ => true,
    }
}

/// Whether these are the arms of `tuple.0` or the like.
fn is_component(arms: &[Arm]) -> bool {
    matches!(arms, [Arm { pattern: Pattern::Ctor(Ctor::Tuple, parts), body }]
        if matches!(body.kind, ExprKind::Var(var) if parts.contains(&Pattern::Bind(var))))
}

/// Whether `value`, of type `ty`, matches `pattern`. If so, `bindings` gains its variables.
fn matches(
    calculus: &Calculus,
    pattern: &Pattern,
    value: &Value,
    ty: &Type,
    bindings: &mut Vec<(VarId, Expr)>,
) -> bool {
    match pattern {
        Pattern::Any => true,
        Pattern::Bind(var) => {
            bindings.push((*var, value.to_expr(calculus, ty, Default::default())));
            true
        }
        Pattern::Or(choices) => {
            let before = bindings.len();
            choices.iter().any(|choice| {
                bindings.truncate(before);
                matches(calculus, choice, value, ty, bindings)
            })
        }
        Pattern::Ctor(ctor, patterns) => {
            let fields = match (ctor, value) {
                (Ctor::Zero, Value::Nat(0)) => Vec::new(),
                (Ctor::Succ, Value::Nat(number @ 1..)) => vec![Value::Nat(number - 1)],
                (Ctor::Nil, Value::List(members)) if members.is_empty() => Vec::new(),
                (Ctor::Cons, Value::List(members)) if !members.is_empty() => {
                    vec![members[0].clone(), Value::List(members[1..].to_vec())]
                }
                (_, Value::Make(head, fields)) if head == ctor => fields.clone(),
                _ => return false,
            };
            let mut parts = patterns.iter().zip(&fields).zip(calculus.field_types(*ctor, ty));
            parts.all(|((pattern, field), ty)| matches(calculus, pattern, field, &ty, bindings))
        }
    }
}

fn is_value(calculus: &Calculus, expr: &Expr) -> bool {
    use Prim::{MapEmpty, MapInsert, SetEmpty, SetInsert};
    match &expr.kind {
        ExprKind::Nat(_) | ExprKind::Atom(_) => true,
        ExprKind::Make(_, parts)
        | ExprKind::Prim(SetEmpty | SetInsert | MapEmpty | MapInsert, parts) => {
            parts.iter().all(|it| is_value(calculus, it))
        }
        ExprKind::Call(id, parts) => {
            calculus.constructed_by(*id).is_some() && parts.iter().all(|it| is_value(calculus, it))
        }
        _ => false,
    }
}
