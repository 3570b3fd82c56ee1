//! The states of a step judgment, one at a time.

use super::canonical::Loose;
use super::closure::{Edge, System};
use super::machine::{Machine, Mode, Record, Run, Source};
use super::outcome::{Limit, RuleId};
use super::program::{Program, Statement};
use super::questions::{LAST_BOUND, USUAL_BOUND};
use super::term::{Term, Terms};
use obligato_core::ir::{JudgmentId, Query, Value, VarId};

/// How many tables are kept between states.
const MOST_TABLES: usize = 1_500;

/// A test of states.
pub struct Condition {
    statement: Statement,
    state: Vec<usize>,
}

/// A state of a [`Space`]. Two that differ only in invented names are nearly always equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(Term);

/// One step from a state.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub to: State,
    pub rules: Rules,
}

/// The rules of one step's derivation; see [`Space::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rules(Term);

/// The states of a step judgment. With k outputs, its last k inputs are the state.
pub struct Space<'p> {
    machine: Machine<'p>,
    system: System,
    start: State,
    steps: u64,
    edges: Vec<Edge>,
}

impl Program<'_> {
    /// Compiles a test of states: all the formulas of `query`, where the unknowns with the indices
    /// `state` are the parts of the state and the others stand for "some value".
    pub fn condition(&self, query: &Query, state: &[usize]) -> Condition {
        let known = state.iter().map(|&index| VarId(index as u32)).collect();
        let statement = self.compile_query(query, known);
        Condition { statement, state: state.to_vec() }
    }
}

impl<'p> Space<'p> {
    /// `inputs` are all the inputs of `step`. Each later call may take `steps` steps.
    pub fn new(
        program: &'p Program<'p>,
        step: JudgmentId,
        inputs: &[Value],
        steps: u64,
    ) -> Run<Self> {
        let mut machine = Machine::new(program, Record::Rules);
        let (system, start) = machine.within(steps, |machine| {
            let inputs = machine
                .import_all(inputs, program.calculus[step].parameters.iter().map(|it| &it.ty));
            Ok(machine.system(step, &inputs, false))
        })?;
        Ok(Self { machine, system, start: State(start), steps, edges: Vec::new() })
    }

    pub fn start(&self) -> State {
        self.start
    }

    /// Appends the steps from `state`, one for each successor. On an error there may be others.
    pub fn successors(&mut self, state: State, steps: &mut Vec<Step>) -> Result<(), Limit> {
        let Self { machine, system, edges, .. } = self;
        if machine.tables.all.len() > MOST_TABLES {
            machine.forget();
        }
        machine.names.clear();
        let mut best = Vec::new();
        let outcome = machine.within(self.steps, |machine| {
            machine.deepen(
                USUAL_BOUND..=LAST_BOUND,
                (Mode::Generic, Source::Judgment(system.step)),
                |machine| {
                    edges.clear();
                    let cut = machine.edges(system, state.0, machine.scope.bound, edges)?;
                    if cut.is_some() {
                        best.clone_from(edges);
                    }
                    Ok(cut.is_none_or(|limit| machine.cut_short(limit)))
                },
            )
        });
        let first = steps.len();
        machine.within(self.steps, |machine| {
            for &(next, proofs, _) in if outcome.is_ok() { &*edges } else { &best } {
                machine.spend(1 + (steps.len() - first) / 8)?;
                let to =
                    State(machine.canonical(next, Loose { rigid: &system.rigid, plain: false })?.0);
                if steps[first..].iter().all(|step| step.to != to) {
                    steps.push(Step { to, rules: Rules(proofs) });
                }
            }
            outcome.map(drop)
        })
    }

    /// The rules of a derivation, outermost first.
    pub fn rules(&self, rules: Rules) -> Vec<RuleId> {
        let (store, mut found) = (&self.machine.store, Vec::new());
        let mut todo = store.members(rules.0);
        while let Some(proof) = todo.pop() {
            found.push(self.machine.program.rule_id(store.view(proof).0 as usize));
            todo.extend(store.members(store.child(proof, 1)));
        }
        found
    }

    /// The parts of a state.
    pub fn values(&self, state: State) -> Vec<Value> {
        let judgment = &self.machine.program.calculus[self.system.step];
        let typed = self
            .machine
            .store
            .children(state.0)
            .iter()
            .zip(&judgment.parameters[judgment.inputs..]);
        typed
            .map(|(&part, it)| self.machine.export_avoiding(part, &it.ty, &self.system.rigid))
            .collect()
    }

    /// The parts of each state along `path`, with each invented name the same throughout.
    pub fn trace(&mut self, path: &[State]) -> Result<Vec<Vec<Value>>, Limit> {
        let path: Vec<Term> = path.iter().map(|state| state.0).collect();
        let Some(&last) = path.last() else { return Ok(Vec::new()) };
        let (machine, system) = (&mut self.machine, &self.system);
        let setting = (Mode::Generic, Source::Judgment(system.step));
        let mut states = Vec::new();
        machine.within(self.steps.saturating_mul(path.len() as u64), |machine| {
            machine.deepen(USUAL_BOUND..=LAST_BOUND, setting, |machine| {
                match machine.replay(system, &path, last, machine.scope.bound) {
                    Ok(steps) => {
                        states.extend(steps.into_iter().map(|(state, _)| state).chain([last]))
                    }
                    Err(Limit::Depth) => return Ok(machine.cut_short(Limit::Depth)),
                    Err(limit) => return Err(limit),
                }
                Ok(true)
            })
        })?;
        Ok(states.into_iter().map(|state| self.values(State(state))).collect())
    }

    pub fn satisfies(&mut self, state: State, condition: &'p Condition) -> Result<bool, Limit> {
        let machine = &mut self.machine;
        let mut given = vec![None; condition.statement.types.len()];
        let parts: Terms = machine.store.parts(state.0);
        condition.state.iter().zip(parts).for_each(|(&index, part)| given[index] = Some(part));
        machine
            .within(self.steps, |machine| machine.holds(&condition.statement, &given, LAST_BOUND))
    }
}
