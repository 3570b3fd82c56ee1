//! What an expression is, whether a lemma holds at some values, and how a query can be met.

use crate::eval::interpreter::Interpreter;
use crate::eval::outcome::{DEFAULT_STEPS, Decision, End, Limit, Run, Solution, Solutions};
use crate::eval::program::{Claim, ExprCompiler, Program, Statement, first_variables};
use crate::eval::solver::{LAST_BOUND, Naming, Policy, Record, Solver, Source, Systematic};
use crate::eval::store::{Metered, Term, Terms, tag};
use obligato_core::ir::{Expr, ExprKind, Query, Type, Value};
use obligato_core::source::Span;
use rustc_hash::FxHashSet;

impl Program<'_> {
    /// The value of `expr`, where `variables[i]` is that of `VarId(i)`.
    pub fn evaluate(&self, expr: &Expr, variables: &[Value]) -> Result<Value, Limit> {
        let free = expr.free_variables();
        let slots = free.iter().map(|var| var.index() + 1).max().unwrap_or(0);
        let mut compiler = ExprCompiler::new(slots, 0);
        let code = compiler.code(expr);
        let mut interp = Interpreter::new(self);
        interp.stack.resize(compiler.slots, Term::NIL);
        expr.walk(&mut |part| {
            if let ExprKind::Var(var) = part.kind
                && let Some(value) = variables.get(var.index()).filter(|_| free.contains(&var))
            {
                interp.stack[var.index()] = interp.store.import(value, &part.ty);
            }
        });
        let value = interp.within(DEFAULT_STEPS, |interp| interp.eval(&code, 0))?;
        Ok(interp.store.export(value, &expr.ty))
    }

    /// The smallest value of `ty`, unless it is past the limit on size.
    pub fn smallest_value(&self, ty: &Type) -> Option<Value> {
        let mut store = self.new_store();
        let term = store.within(DEFAULT_STEPS, |store| store.smallest(ty)).ok()?;
        Some(store.export(term, ty))
    }

    /// Decides a lemma at a value for each parameter.
    pub fn decide(&self, claim: &Claim, values: &[Value], steps: u64) -> Decision {
        let mut solver = Solver::new(self, Record::Nothing);
        let mut values = solver.interp.store.import_all(values, &claim.premises.types);
        let types: Vec<&Type> = claim.premises.types.iter().collect();
        let literals = &claim.premises.literals;
        if let Err(limit) =
            solver.within(steps, |it| it.name_free_indices(&mut values, &types, literals))
        {
            return Decision::CutShort(limit);
        }
        solver.decide(claim, &values, steps)
    }

    /// Up to `most` solutions of all the formulas of `query` together. The first unknowns have the
    /// values `given`. For an example, make a query of its variables and its conclusion.
    pub fn solve(&self, query: &Query, given: &[Value], most: usize, steps: u64) -> Solutions {
        let statement = self.compile_query(query, first_variables(given.len()));
        let mut solver = Solver::new(self, Record::Everything);
        let given: Vec<_> =
            solver.interp.store.import_all(given, &statement.types).into_iter().map(Some).collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let span = query.formulas.first().map(|it| it.span).unwrap_or_default();
        let setting = (Naming::Exact, Source::Literals(&statement.literals));
        let closed = given.len() == query.arity;
        let outcome = solver.within(steps, |solver| {
            solver.deepen(1..=LAST_BOUND, setting, |solver| {
                let row = solver.start(&statement, &given, Policy::All);
                solver.run(&mut Systematic, &mut |solver| {
                    let mut open = Terms::new();
                    let general = solver.interp.store.generalize(row, &mut open)?;
                    if seen.insert(general) {
                        found.push(solution(solver, &statement, general, &open, span)?);
                    }
                    Ok(closed || found.len() >= most)
                })
            })
        });
        let end = match outcome {
            Ok(true) if !closed => End::Enough,
            Ok(_) => End::Exhausted,
            Err(limit) => End::CutShort(limit),
        };
        Solutions { found, end }
    }
}

/// The solver's current solution. `general` is the template of its values, over the unknowns
/// `open`.
fn solution(
    solver: &mut Solver,
    statement: &Statement,
    general: Term,
    open: &[Term],
    span: Span,
) -> Run<Solution> {
    let proofs = solver.ground_proofs()?;
    let both = solver.interp.store.make(tag::TUPLE, &[general, proofs]);
    let both = solver.interp.store.spell_out(both, &statement.literals);
    let [general, proofs] = [0, 1].map(|index| solver.interp.store.child(both, index));
    solver.interp.store.pay_for_expression(general)?;
    let derivations = solver.derivations(proofs)?;
    let typed = solver.interp.store.children(general).iter().zip(&statement.types);
    Ok(Solution {
        general: typed.map(|(&term, ty)| solver.interp.store.express(term, ty, 0, span)).collect(),
        open: solver.interp.store.variables_for(open),
        derivations,
    })
}
