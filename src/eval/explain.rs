//! Why formulas have no solution.
//!
//! The search itself keeps no record of its failures, most of which are harmless. Instead this
//! finds the first premise that no way of meeting the earlier ones gets past, and goes into it.

use super::code::Code;
use super::delay::Policy;
use super::goal::{Block, Goal};
use super::machine::{Machine, Mode, NOTHING, Place, Record, Run, Source, Task};
use super::outcome::{FailedPremise, Failure, RuleId};
use super::program::{Literals, Program, first_variables};
use super::term::{Term, Terms, tag};
use obligato_core::ir::{
    Formula, FormulaKind, JudgmentId, JudgmentOrigin, Query, Type, Value, VarId, Variable,
};

/// The bound of the searches that an explanation makes.
const BOUND: i32 = 16;
/// How many ways of meeting the earlier premises are compared.
const MOST_WAYS: usize = 4;
const MAX_PATH: usize = 200;

/// A failed call: its frozen arguments, and the types of their holes.
type Frozen<'p> = (Term, Vec<&'p Type>);

/// Formulas and their goals.
#[derive(Clone, Copy)]
struct Premises<'p> {
    rule: Option<RuleId>,
    formulas: &'p [Formula],
    variables: &'p [Variable],
    block: &'p Block,
}

/// A premise that fails, with the judgment in it if it is one.
struct Stop<'p> {
    premise: FailedPremise,
    call: Option<(JudgmentId, Frozen<'p>)>,
    /// How many goals were met before it.
    progress: usize,
}

struct Explainer<'p> {
    machine: Machine<'p>,
    literals: &'p Literals,
    /// The calls that have been gone into.
    visited: rustc_hash::FxHashSet<Term>,
}

impl Program<'_> {
    /// Why `solve` found nothing.
    pub fn explain(&self, query: &Query, given: &[Value], steps: u64) -> Option<Failure> {
        let statement = self.compile_query(query, first_variables(given.len()));
        let mut machine = Machine::new(self, Record::Nothing);
        let given: Vec<_> =
            machine.import_all(given, &statement.types).into_iter().map(Some).collect();
        machine.store.meter.restrict(steps);
        machine.store.allow(super::meter::memory_for(steps));
        let mut explainer =
            Explainer { machine, literals: &statement.literals, visited: Default::default() };
        let premises = Premises {
            rule: None,
            formulas: &query.formulas,
            variables: &query.variables,
            block: &statement.block,
        };
        let stops = explainer.stops(premises, &|machine, goals| {
            let place = machine.open(&statement, &given, 0).0;
            machine.then_goals(goals, place);
            Ok(Some(place))
        });
        let path = explainer.deepest(stops.ok()?, 0);
        let instead = path
            .last()?
            .call
            .as_ref()
            .and_then(|(judgment, call)| explainer.other_outputs(*judgment, call));
        Some(Failure { path: path.into_iter().map(|stop| stop.premise).collect(), instead })
    }
}

/// Sets some goals going in a new frame, and returns their place unless that fails at once.
type Start<'a, 'p> = &'a dyn Fn(&mut Machine<'p>, &'p [Goal]) -> Run<Option<Place>>;

impl<'p> Explainer<'p> {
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

    fn stops_of_rules(
        &mut self,
        judgment: JudgmentId,
        (call, types): &Frozen<'p>,
    ) -> Vec<Stop<'p>> {
        let program = self.machine.program;
        let declared = &program.calculus[judgment];
        let mut stops = Vec::new();
        if declared.origin != JudgmentOrigin::Written || declared.is_abstract() {
            return stops;
        }
        for (index, (rule, code)) in declared
            .rules()
            .unwrap_or_default()
            .iter()
            .zip(&program.judgment(judgment).rules)
            .enumerate()
        {
            let id = Some(RuleId { judgment, index });
            let premises = Premises {
                rule: id,
                formulas: &rule.premises,
                variables: &rule.variables,
                block: &code.checking,
            };
            let found = self.stops(premises, &|machine, goals| {
                machine.known.push(*call);
                let holes: Terms = types.iter().map(|ty| machine.unknown(ty, 0)).collect();
                let args = machine.thaw(*call, &holes);
                let place =
                    Place { frame: machine.stack.len() as u32, depth: BOUND, rule: NOTHING };
                machine.then_goals(goals, place);
                Ok(machine.match_conclusion(code, args, place)?.then_some(place))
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
            self.machine.scoped(
                (Mode::Complete, BOUND, Source::Literals(literals)),
                |machine| {
                    machine.then(Task::Settle(Policy::Finite, machine.scope.first_suspension));
                    let Some(place) = start(machine, &goals[..met])? else { return Ok(false) };
                    machine.run(&mut |machine| {
                        ways += 1;
                        if let Some(source) = premises.block.sources[met] {
                            let blame = Blame { premises, literals, progress: met };
                            stops.extend(blame.stop(
                                machine,
                                &goals[met],
                                &premises.formulas[source],
                                place,
                            )?);
                        }
                        Ok(ways >= MOST_WAYS)
                    })
                },
            )?;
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
        (call, _): &Frozen<'p>,
    ) -> Option<Vec<Value>> {
        let declared = &self.machine.program.calculus[judgment];
        let mut args = self.machine.store.parts(*call);
        args.truncate(declared.inputs);
        let outputs = &declared.parameters[declared.inputs..];
        if declared.origin != JudgmentOrigin::Written
            || declared.is_abstract()
            || args.iter().any(|&it| self.machine.store.has_hole(it))
        {
            return None;
        }
        let (mut found, literals) = (None, self.literals);
        let search = |machine: &mut Machine<'p>| {
            machine.known.extend(args.iter().copied());
            let unknowns: Terms = outputs.iter().map(|it| machine.unknown(&it.ty, 0)).collect();
            args.extend_from_slice(&unknowns);
            let (args, row) =
                (machine.store.make(judgment.0, &args), machine.store.make(tag::TUPLE, &unknowns));
            machine.then(Task::Settle(Policy::All, machine.scope.first_suspension));
            machine.then(Task::Consult(judgment, args));
            machine.run(&mut |machine| {
                let row = machine.smallest_instance(row)?;
                let both = machine.store.make(tag::TUPLE, &[row, *call]);
                let both = machine.spell_out(both, literals);
                found = Some(
                    machine
                        .export_all(machine.store.child(both, 0), outputs.iter().map(|it| &it.ty)),
                );
                Ok(true)
            })
        };
        self.machine.scoped((Mode::Complete, BOUND, Source::Literals(literals)), search).ok()?;
        found
    }
}

struct Blame<'p> {
    premises: Premises<'p>,
    literals: &'p Literals,
    progress: usize,
}

impl<'p> Blame<'p> {
    /// Describes a goal that fails, which is `formula` or a part of it.
    fn stop(
        &self,
        machine: &mut Machine<'p>,
        goal: &'p Goal,
        formula: &Formula,
        place: Place,
    ) -> Run<Option<Stop<'p>>> {
        let frame = place.frame as usize;
        let (goal, place) = self.culprit(machine, goal, place)?;
        let Goal::Judge(call) = goal else {
            let used = formula.free_variables();
            let values: Terms = used.iter().map(|var| machine.stack[frame + var.index()]).collect();
            let (values, variables, _) =
                self.describe(machine, tag::TUPLE, &values, (formula, place))?;
            let value = |var: VarId| {
                let term = machine.store.child(values, used.iter().position(|it| *it == var)?);
                let ty = &self.premises.variables[var.index()].ty;
                Some(machine.express(term, ty, self.premises.variables.len(), formula.span))
            };
            let mut formula = formula.clone();
            formula.substitute(&value);
            let premise = FailedPremise { rule: self.premises.rule, formula, variables };
            return Ok(Some(Stop { premise, call: None, progress: self.progress }));
        };
        let args = call
            .args
            .iter()
            .map(|arg: &Code| machine.eval(arg, place.frame as usize))
            .collect::<Run<Terms>>()?;
        let (args, variables, types) =
            self.describe(machine, call.judgment.0, &args, (formula, place))?;
        let typed = machine
            .store
            .children(args)
            .iter()
            .zip(&machine.program.calculus[call.judgment].parameters);
        let first = self.premises.variables.len();
        let exprs =
            typed.map(|(&arg, it)| machine.express(arg, &it.ty, first, formula.span)).collect();
        let formula =
            Formula { kind: FormulaKind::Judge(call.judgment, exprs), span: formula.span };
        let premise = FailedPremise { rule: self.premises.rule, formula, variables };
        Ok(Some(Stop {
            premise,
            call: Some((call.judgment, (args, types))),
            progress: self.progress,
        }))
    }

    /// A frozen node of `terms`, the variables for its holes after those of the rule, and their types.
    fn describe(
        &self,
        machine: &mut Machine<'p>,
        tag: u32,
        terms: &[Term],
        (formula, place): (&Formula, Place),
    ) -> Run<(Term, Vec<Variable>, Vec<&'p Type>)> {
        let (node, mut holes) = (machine.store.make(tag, terms), Terms::new());
        let frozen = machine.freeze(node, &mut holes)?;
        machine.pay_for_expression(frozen)?;
        let mut unknowns = machine.variables_for(&holes);
        for var in formula.free_variables() {
            let value = machine.walk(machine.stack[place.frame as usize + var.index()]);
            if let Some(hole) = holes.iter().position(|&it| it == value) {
                unknowns[hole].name.clone_from(&self.premises.variables[var.index()].name);
            }
        }
        let variables = [self.premises.variables, &unknowns].concat();
        let types = holes.iter().map(|it| machine.unknowns[it.payload()].ty).collect();
        Ok((machine.spell_out(frozen, self.literals), variables, types))
    }

    /// The goal to blame within `goal`: past an `exists`, or at the member at which a `for` fails.
    fn culprit(
        &self,
        machine: &mut Machine<'p>,
        goal: &'p Goal,
        place: Place,
    ) -> Run<(&'p Goal, Place)> {
        let frame = place.frame as usize;
        match goal {
            Goal::Once(closed) => self.culprit(machine, &closed.goals[0], place),
            Goal::Exists(unknowns, body) if body.len() == 1 => {
                for (slot, ty) in unknowns {
                    machine.stack[frame + slot] = machine.unknown(ty, 0);
                }
                self.culprit(machine, &body[0], place)
            }
            Goal::Each(each) => {
                let mut columns = Vec::new();
                for (_, _, list) in &each.lists {
                    let list = machine.eval(list, frame)?;
                    let list = machine.ground(list)?;
                    columns.push(list.is_ground().then(|| machine.store.members(list)));
                }
                for at in
                    0..columns.iter().flatten().map(|members| members.len()).min().unwrap_or(0)
                {
                    for (column, (slot, ty, _)) in columns.iter().zip(&each.lists) {
                        let member = column.as_ref().map(|members| members[at]);
                        machine.stack[frame + slot] =
                            member.unwrap_or_else(|| machine.unknown(ty, 0));
                    }
                    if let Some(inner) = self.first_failure(machine, &each.body, place)? {
                        return self.culprit(machine, inner, place);
                    }
                }
                Ok((goal, place))
            }
            _ => Ok((goal, place)),
        }
    }

    /// The first of `goals` that fails after those before it, leaving their first solution bound.
    fn first_failure(
        &self,
        machine: &mut Machine<'p>,
        goals: &'p [Goal],
        place: Place,
    ) -> Run<Option<&'p Goal>> {
        let holds = |machine: &mut Machine<'p>, goals: &'p [Goal], keep: bool| {
            let marks = machine.marks();
            machine.then_goals(goals, place);
            let found = machine.run(&mut |_| Ok(true))?;
            if !keep {
                machine.restore(&marks);
            }
            Ok(found)
        };
        for count in 1..=goals.len() {
            if !holds(machine, &goals[..count], false)? {
                holds(machine, &goals[..count - 1], true)?;
                return Ok(Some(&goals[count - 1]));
            }
        }
        Ok(None)
    }
}
