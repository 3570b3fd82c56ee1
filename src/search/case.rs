//! Running one case: every way for the premises to hold at some inputs, then the conclusion.

use super::study::Study;
use crate::eval::{Decision, Limit, Machine, Record, Term, tag};
use obligato_core::ir::{Type, Value};

/// The steps that the premises of one case may take; the conclusions get [`CONCLUSION_STEPS`].
pub const PREMISE_STEPS: u64 = 150_000;
pub const CONCLUSION_STEPS: u64 = 300_000;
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
}

impl<'s> Runner<'s> {
    pub fn new(study: &'s Study<'s>) -> Self {
        Self { study, machine: Machine::new(study.program, Record::Nothing) }
    }

    pub fn types(&self, parameters: &[usize]) -> Vec<&'s Type> {
        parameters.iter().map(|&index| &self.study.lemma.variables[index].ty).collect()
    }

    pub fn import(&mut self, values: &[Value], parameters: &[usize]) -> Term {
        let terms = self.machine.import_all(values, self.types(parameters));
        self.machine.store.make(tag::TUPLE, &terms)
    }

    pub fn export(&mut self, tuple: Term, types: impl IntoIterator<Item = &'s Type>) -> Vec<Value> {
        let tuple = self.machine.spell_out(tuple, &self.study.literals);
        self.machine.export_all(tuple, types)
    }

    pub fn run(&mut self, inputs: Inputs) -> Outcome {
        let (study, machine) = (self.study, &mut self.machine);
        machine.forget();
        let mut given = vec![None; study.lemma.arity];
        for (&parameter, &term) in
            inputs.parameters.iter().zip(machine.store.children(inputs.tuple))
        {
            given[parameter] = Some(term);
        }
        let (mut outcome, mut answers) = (Outcome::default(), Vec::new());
        let premises = machine.within(PREMISE_STEPS, |machine| {
            machine.answers(&study.forwards, &given, CASE_BOUND, MOST_SOLUTIONS, &mut answers)
        });
        let conclusions = machine.within(CONCLUSION_STEPS, |machine| {
            for answer in answers {
                let row = match machine.settled(answer) {
                    None => machine
                        .within(PREMISE_STEPS / 20, |it| it.draw_instance(answer, &study.literals)),
                    row => Ok(row),
                };
                let holds = row.and_then(|row| {
                    let Some(row) = row else { return Ok(None) };
                    given
                        .iter_mut()
                        .zip(machine.store.children(row))
                        .for_each(|(it, &term)| *it = Some(term));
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
        });
        [premises, conclusions]
            .into_iter()
            .filter_map(Result::err)
            .for_each(|limit| outcome.cut_short(limit));
        outcome
    }

    /// The values in `failure`, if a machine of its own agrees that the lemma fails at them.
    pub fn confirm(&mut self, failure: Term) -> Option<Vec<Value>> {
        let study = self.study;
        let values = self.export(failure, &study.forwards.types);
        (study.program.decide_claim(&study.claim, &values) == Decision::Fails).then_some(values)
    }
}

impl Outcome {
    fn cut_short(&mut self, limit: Limit) {
        self.inconclusive += 1;
        self.limit = Some(limit);
    }
}
