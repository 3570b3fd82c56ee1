//! Running one case: every way for the premises to hold at some inputs, then the conclusion.

use super::study::Study;
use crate::eval::{Answer, DEFAULT_STEPS, Decision, Limit, Machine, Record, Run, Term, tag};
use obligato_core::ir::{Type, Value};
use smallvec::SmallVec;

/// The steps for drawing values for what the premises leave open.
const INSTANCE_STEPS: u64 = 5_000;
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

/// What one case came to.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The solutions of the premises at which the conclusion was decided.
    pub decided: u64,
    pub inconclusive: u64,
    pub limit: Option<Limit>,
    /// The tuple of all parameters, at which the conclusion fails.
    pub failure: Option<Term>,
}

/// A machine at work on one lemma.
pub struct Runner<'s> {
    pub study: &'s Study<'s>,
    pub machine: Machine<'s>,
    /// The steps after which a draw is given up.
    pub draw_steps: u64,
}

impl<'s> Runner<'s> {
    pub fn new(study: &'s Study<'s>) -> Self {
        Self { study, machine: Machine::new(study.program, Record::Nothing), draw_steps: u64::MAX }
    }

    pub fn types(&self, parameters: &[usize]) -> Vec<&'s Type> {
        parameters.iter().map(|&index| &self.study.lemma.variables[index].ty).collect()
    }

    pub fn import(&mut self, values: &[Value], parameters: &[usize]) -> Term {
        let terms = self.machine.import_all(values, self.types(parameters));
        self.machine.store.make(tag::TUPLE, &terms)
    }

    pub fn export(&mut self, tuple: Term, types: impl IntoIterator<Item = &'s Type>) -> Vec<Value> {
        let tuple = self.machine.spell_out(tuple, &self.study.drawing.literals);
        self.machine.export_all(tuple, types)
    }

    /// The premises get `steps`, and the conclusions twice as many.
    pub fn run(&mut self, inputs: Inputs, steps: u64) -> Outcome {
        let study = self.study;
        self.machine.forget();
        let mut given = vec![None; study.lemma.arity];
        for (&parameter, &term) in
            inputs.parameters.iter().zip(self.machine.store.children(inputs.tuple))
        {
            given[parameter] = Some(term);
        }
        let mut outcome = Outcome::default();
        // A fault mostly shows in the first few states, so those are checked before the rest are found.
        let mut checked = 0;
        for most in [FIRST_SOLUTIONS, MOST_SOLUTIONS] {
            let mut answers = Vec::new();
            let premises = self.machine.within(steps, |it| {
                it.answers(&study.forwards, &given, CASE_BOUND, most, &mut answers)
            });
            let new = answers.get(checked..).unwrap_or_default();
            let conclusions =
                self.machine.within(2 * steps, |it| conclude(it, study, new, &mut outcome));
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

    /// The values in `failure`, if a machine of its own agrees that the lemma fails at them.
    pub fn confirm(&mut self, failure: Term) -> Option<Vec<Value>> {
        let study = self.study;
        let values = self.export(failure, &study.forwards.types);
        let decision = study.program.decide(&study.claim, &values, DEFAULT_STEPS);
        (decision == Decision::Fails).then_some(values)
    }
}

/// Checks the conclusion at each of `answers`, until it fails.
fn conclude<'s>(
    machine: &mut Machine<'s>,
    study: &'s Study,
    answers: &[Answer],
    outcome: &mut Outcome,
) -> Run<()> {
    for &answer in answers {
        let row = match machine.settled(answer) {
            None => machine
                .within(INSTANCE_STEPS, |it| it.draw_instance(answer, &study.drawing.literals)),
            row => Ok(row),
        };
        let holds = row.and_then(|row| {
            let Some(row) = row else { return Ok(None) };
            let given: SmallVec<[_; 8]> =
                machine.store.children(row).iter().copied().map(Some).collect();
            Ok(Some((row, machine.holds(&study.claim.conclusion, &given, CASE_BOUND)?)))
        });
        match holds {
            Ok(None) => {}
            Ok(Some((_, true))) => outcome.decided += 1,
            Ok(Some((row, false))) => {
                outcome.failure = Some(row);
                break;
            }
            Err(limit) => {
                machine.spend(0)?;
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
