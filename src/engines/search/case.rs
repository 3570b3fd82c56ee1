//! Running one case: every way for the premises to hold at some inputs, then the conclusion.

use super::plan::Plan;
use crate::eval::{
    Answer, DEFAULT_STEPS, Decision, Generator, Limit, Metered, Record, Run, Solver, Term, tag,
};
use obligato_core::ir::{Type, Value};
use smallvec::SmallVec;

/// The steps for drawing values for what the premises leave open.
const INSTANCE_STEPS: u64 = 5_000;
/// How many solutions of the premises are checked before the rest are looked for.
const FIRST_SOLUTIONS: usize = 24;
/// The most solutions of the premises that one case checks.
pub const MOST_SOLUTIONS: usize = 2_000;
/// How deep the searches within one case go.
pub const CASE_BOUND: i32 = 40;

/// Values for some parameters: a tuple, and the index of each of its parts.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub tuple: Term,
    pub parameters: &'a [usize],
}

/// The result of one case.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The solutions of the premises at which the conclusion was decided.
    pub decided: u64,
    /// How often a limit was reached, and the last that was.
    pub inconclusive: u64,
    pub limit: Option<Limit>,
    /// The tuple of all parameters, at which the conclusion fails.
    pub failure: Option<Term>,
}

/// Makes and runs the cases of one goal, on one thread.
pub struct Runner<'s> {
    pub plan: &'s Plan<'s>,
    pub solver: Solver<'s>,
    pub generator: Generator,
    /// The steps after which a draw is given up.
    pub draw_steps: u64,
}

impl<'s> Runner<'s> {
    pub fn new(plan: &'s Plan<'s>, generator: Generator) -> Self {
        Self {
            plan,
            solver: Solver::new(plan.program, Record::Nothing),
            generator,
            draw_steps: u64::MAX,
        }
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.solver.store().steps()
    }

    pub fn types(&self, parameters: &[usize]) -> Vec<&'s Type> {
        parameters.iter().map(|&index| &self.plan.lemma.variables[index].ty).collect()
    }

    pub fn import(&mut self, values: &[Value], parameters: &[usize]) -> Term {
        let types = self.types(parameters);
        let terms = self.solver.store_mut().import_all(values, types);
        self.solver.store_mut().make(tag::TUPLE, &terms)
    }

    pub fn export(&mut self, tuple: Term, types: impl IntoIterator<Item = &'s Type>) -> Vec<Value> {
        let tuple = self.solver.store_mut().spell_out(tuple, &self.plan.drawing.literals);
        self.solver.store().export_all(tuple, types)
    }

    /// The premises get `steps`, and the conclusions twice as many.
    pub fn run(&mut self, inputs: Inputs, steps: u64) -> Outcome {
        let plan = self.plan;
        self.solver.forget();
        let mut given = vec![None; plan.lemma.arity];
        let (mut terms, mut outcome) =
            (self.solver.store().parts(inputs.tuple), Outcome::default());
        if plan.program.calculus.written.is_some() {
            // Mutating and shrinking move parts out from beneath their binders.
            let (types, literals) = (self.types(inputs.parameters), &plan.drawing.literals);
            if let Err(limit) =
                self.solver.within(steps, |it| it.name_free_indices(&mut terms, &types, literals))
            {
                outcome.cut_short(limit);
                return outcome;
            }
        }
        for (&parameter, term) in inputs.parameters.iter().zip(terms) {
            given[parameter] = Some(term);
        }
        // A fault mostly shows in the first few solutions, such as the first states of a program.
        let mut checked = 0;
        for most in [FIRST_SOLUTIONS, MOST_SOLUTIONS] {
            let mut answers = Vec::new();
            let premises = self.solver.within(steps, |it| {
                it.answers(&plan.forwards, &given, CASE_BOUND, most, &mut answers)
            });
            let new = answers.get(checked..).unwrap_or_default();
            let conclusions = self
                .solver
                .within(2 * steps, |it| conclude(it, &mut self.generator, plan, new, &mut outcome));
            checked = answers.len();
            if checked < most
                || most == MOST_SOLUTIONS
                || conclusions.is_err()
                || outcome.failure.is_some()
            {
                conclusions.and(premises).unwrap_or_else(|limit| outcome.cut_short(limit));
                break;
            }
        }
        outcome
    }

    /// The values in `failure`, if a solver of its own agrees that the lemma fails at them.
    pub fn confirm(&mut self, failure: Term) -> Option<Vec<Value>> {
        let plan = self.plan;
        let values = self.export(failure, &plan.forwards.types);
        let decision = plan.program.decide(&plan.claim, &values, DEFAULT_STEPS);
        (decision == Decision::Fails).then_some(values)
    }
}

/// Checks the conclusion at each of `answers`, until it fails.
fn conclude<'s>(
    solver: &mut Solver<'s>,
    generator: &mut Generator,
    plan: &'s Plan,
    answers: &[Answer],
    outcome: &mut Outcome,
) -> Run<()> {
    for &answer in answers {
        let row = match answer.ground(solver.store()) {
            None => solver.within(INSTANCE_STEPS, |it| {
                generator.draw_instance(it, answer, &plan.drawing.literals)
            }),
            row => Ok(row),
        };
        let holds = row.and_then(|row| {
            let Some(row) = row else { return Ok(None) };
            let given: SmallVec<[_; 8]> =
                solver.store().children(row).iter().copied().map(Some).collect();
            Ok(Some((row, solver.holds(&plan.claim.conclusion, &given, CASE_BOUND)?)))
        });
        match holds {
            Ok(None) => {}
            Ok(Some((_, true))) => outcome.decided += 1,
            Ok(Some((row, false))) => {
                outcome.failure = Some(row);
                break;
            }
            Err(limit) => {
                solver.store().spend(0)?;
                outcome.cut_short(limit);
            }
        }
    }
    Ok(())
}

impl Outcome {
    fn cut_short(&mut self, limit: Limit) {
        self.inconclusive += 1;
        self.limit = Some(limit);
    }
}
