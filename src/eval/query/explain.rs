//! Why formulas have no solution.
//!
//! The solver keeps no record of its failures, most of which are harmless. Instead this solves
//! shorter and shorter prefixes of the premises, to find the first one that cannot be met. If that
//! is a judgment, it does the same for each of its rules, and keeps the longest path.

use super::blame::{Blame, FailedCall, Premises, Stop};
use crate::eval::outcome::{Failure, RuleId, Run};
use crate::eval::program::{Goal, Program, Statement, first_variables};
use crate::eval::solver::{Activation, Naming, Policy, Record, Solver, Source, Systematic, Task};
use crate::eval::store::{Literals, Metered, Term, Terms, tag};
use obligato_core::ir::{JudgmentId, JudgmentOrigin, Query, Value};
use rustc_hash::FxHashSet;

/// The bound of the searches that an explanation makes.
const BOUND: i32 = 16;
/// How many ways of meeting the earlier premises are compared.
const MOST_WAYS: usize = 4;
const MAX_PATH: usize = 200;

struct Explainer<'a, 'p> {
    solver: &'a mut Solver<'p>,
    literals: &'p Literals,
    /// The templates of the calls whose rules have been looked at.
    visited: FxHashSet<Term>,
}

impl Program<'_> {
    /// Why `solve` found nothing.
    pub fn explain(&self, query: &Query, given: &[Value], steps: u64) -> Option<Failure> {
        let statement = self.compile_query(query, first_variables(given.len()));
        let mut solver = Solver::new(self, Record::Nothing);
        let given = solver.store_mut().import_all(given, &statement.types);
        let given: Vec<_> = given.into_iter().map(Some).collect();
        let mut failure = None;
        // Reaching a limit only makes the explanation shallower.
        let _ = solver.within(steps, |solver| {
            let mut explainer =
                Explainer { solver, literals: &statement.literals, visited: FxHashSet::default() };
            failure = explainer.failure(query, &statement, &given);
            Ok(())
        });
        failure
    }
}

/// Pushes a frame and some goals for it. Returns their activation, unless that fails at once.
type Start<'a, 'p> = &'a dyn Fn(&mut Solver<'p>, &'p [Goal]) -> Run<Option<Activation>>;

impl<'p> Explainer<'_, 'p> {
    fn failure(
        &mut self,
        query: &'p Query,
        statement: &'p Statement,
        given: &[Option<Term>],
    ) -> Option<Failure> {
        let Query { formulas, variables, .. } = query;
        let premises = Premises { rule: None, formulas, variables, block: &statement.block };
        let stops = self.stops(premises, &|solver, goals| {
            let activation = solver.push_statement(statement, given, 0).0;
            solver.push_goals(goals, activation);
            Ok(Some(activation))
        });
        let path = self.deepest(stops.ok()?, 0);
        let call = path.last()?.call.as_ref();
        let instead = call.and_then(|(judgment, call)| self.other_outputs(*judgment, call));
        Some(Failure { path: path.into_iter().map(|stop| stop.premise).collect(), instead })
    }

    /// The longest path down from one of `stops`.
    fn deepest(&mut self, stops: Vec<Stop<'p>>, depth: usize) -> Vec<Stop<'p>> {
        let mut best: Vec<Stop> = Vec::new();
        for stop in stops {
            let inner = match &stop.call {
                // Failing for the same call again, as subsumption does, explains nothing.
                Some((_, (call, _))) if self.visited.contains(call) => continue,
                Some((judgment, call)) if depth < MAX_PATH => {
                    self.visited.insert(call.0);
                    self.stops_of_rules(*judgment, call)
                }
                _ => Vec::new(),
            };
            let mut path = self.deepest(inner, depth + 1);
            path.insert(0, stop);
            let rank = |path: &[Stop]| (path.len(), path.first().map(|it| it.progress));
            if rank(&path) > rank(&best) {
                best = path;
            }
        }
        best
    }

    /// Where each rule of `judgment` stops, for this call.
    fn stops_of_rules(
        &mut self,
        judgment: JudgmentId,
        (call, types): &FailedCall<'p>,
    ) -> Vec<Stop<'p>> {
        let program = self.solver.program;
        let declared = &program.calculus[judgment];
        let mut stops = Vec::new();
        let (JudgmentOrigin::Written, Some(rules)) = (&declared.origin, declared.rules()) else {
            return stops;
        };
        for (index, (rule, code)) in rules.iter().zip(&program.judgment(judgment).rules).enumerate()
        {
            let id = Some(RuleId { judgment, index });
            let premises = Premises {
                rule: id,
                formulas: &rule.premises,
                variables: &rule.variables,
                block: &code.checking,
            };
            let found = self.stops(premises, &|solver, goals| {
                solver.bring_into_play(*call);
                let unknowns: Terms =
                    types.iter().map(|ty| solver.interp.store.new_unknown(ty, 0)).collect();
                let args = solver.interp.store.instantiate(*call, &unknowns);
                let activation = Activation::new(solver.interp.stack.len(), BOUND);
                solver.push_goals(goals, activation);
                let matches = solver.match_conclusion(&Systematic, code, args, activation)?;
                Ok(matches.then_some(activation))
            });
            stops.extend(found.unwrap_or_default());
        }
        stops
    }

    /// The first goal that cannot be met, under each of a few ways to meet those before it.
    fn stops(&mut self, premises: Premises<'p>, start: Start<'_, 'p>) -> Run<Vec<Stop<'p>>> {
        let (goals, literals) = (&premises.block.goals, self.literals);
        for met in (0..goals.len()).rev() {
            let mut stops = Vec::new();
            let mut ways = 0;
            self.solver.scoped((Naming::Exact, BOUND, Source::Literals(literals)), |solver| {
                solver.push_narrowing(Policy::Finite);
                let Some(activation) = start(solver, &goals[..met])? else { return Ok(false) };
                solver.run(&mut Systematic, &mut |solver| {
                    ways += 1;
                    if let Some(source) = premises.block.sources[met] {
                        let blame = Blame { premises, literals, progress: met };
                        let formula = &premises.formulas[source];
                        stops.extend(blame.stop(solver, &goals[met], formula, activation)?);
                    }
                    Ok(ways >= MOST_WAYS)
                })
            })?;
            if ways > 0 {
                return Ok(stops);
            }
        }
        Ok(Vec::new())
    }

    /// Outputs that a judgment does have at the inputs of `call`.
    fn other_outputs(
        &mut self,
        judgment: JudgmentId,
        (call, _): &FailedCall<'p>,
    ) -> Option<Vec<Value>> {
        let declared = &self.solver.program.calculus[judgment];
        let mut args = self.solver.interp.store.parts(*call);
        args.truncate(declared.inputs);
        let outputs = &declared.parameters[declared.inputs..];
        if declared.origin != JudgmentOrigin::Written
            || declared.is_abstract()
            || args.iter().any(|&it| self.solver.interp.store.has_placeholder(it))
        {
            return None;
        }
        let (mut found, literals) = (None, self.literals);
        let search = |solver: &mut Solver<'p>| {
            args.iter().for_each(|&arg| solver.bring_into_play(arg));
            let unknowns: Terms =
                outputs.iter().map(|it| solver.interp.store.new_unknown(&it.ty, 0)).collect();
            args.extend_from_slice(&unknowns);
            let args = solver.interp.store.make(judgment.0, &args);
            let row = solver.interp.store.make(tag::TUPLE, &unknowns);
            solver.push_narrowing(Policy::All);
            solver.push_task(Task::Tabled(judgment, args));
            solver.run(&mut Systematic, &mut |solver| {
                let store = solver.store_mut();
                let row = store.smallest_instance(row)?;
                let both = store.make(tag::TUPLE, &[row, *call]);
                let both = store.spell_out(both, literals);
                found =
                    Some(store.export_all(store.child(both, 0), outputs.iter().map(|it| &it.ty)));
                Ok(true)
            })
        };
        self.solver.scoped((Naming::Exact, BOUND, Source::Literals(literals)), search).ok()?;
        found
    }
}
