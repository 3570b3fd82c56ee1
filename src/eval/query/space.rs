//! The states of a step judgment, one at a time, for a caller that keeps the graph.

use crate::eval::outcome::{Limit, RuleId, Run};
use crate::eval::program::{Program, Statement, USUAL_BOUND};
use crate::eval::solver::{Edge, LAST_BOUND, Naming, Record, Solver, Source, System};
use crate::eval::store::{Metered, Term, Terms};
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
    solver: Solver<'p>,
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
        let mut solver = Solver::new(program, Record::Rules);
        let (system, start) = solver.within(steps, |solver| {
            let types = program.calculus[step].parameters.iter().map(|it| &it.ty);
            let inputs = solver.interp.store.import_all(inputs, types);
            Ok(solver.system(step, &inputs, false))
        })?;
        Ok(Self { solver, system, start: State(start), steps, edges: Vec::new() })
    }

    pub fn start(&self) -> State {
        self.start
    }

    /// Appends the steps from `state`, one for each successor. On an error there may be others.
    pub fn successors(&mut self, state: State, steps: &mut Vec<Step>) -> Result<(), Limit> {
        let Self { solver, system, edges, .. } = self;
        if solver.table_count() > MOST_TABLES {
            solver.forget();
        }
        solver.forget_renamings();
        // The steps of the last attempt that ended, though with a cutoff.
        let mut best = Vec::new();
        let outcome = solver.within(self.steps, |solver| {
            solver.deepen(
                USUAL_BOUND..=LAST_BOUND,
                (Naming::Generic, Source::Judgment(system.step)),
                |solver| {
                    edges.clear();
                    let cutoff = solver.edges(system, state.0, solver.bound(), edges)?;
                    if cutoff.is_some() {
                        best.clone_from(edges);
                    }
                    Ok(cutoff.is_none_or(|limit| solver.cut_off(limit)))
                },
            )
        });
        let first = steps.len();
        solver.within(self.steps, |solver| {
            for &(next, proofs, _) in if outcome.is_ok() { &*edges } else { &best } {
                solver.interp.store.spend(1 + (steps.len() - first) / 8)?;
                let to = State(solver.interp.store.canonical(next, system.renamable())?.0);
                if steps[first..].iter().all(|step| step.to != to) {
                    steps.push(Step { to, rules: Rules(proofs) });
                }
            }
            outcome.map(drop)
        })
    }

    /// The rules of a derivation, outermost first.
    pub fn rules(&self, rules: Rules) -> Vec<RuleId> {
        let (store, mut found) = (&self.solver.interp.store, Vec::new());
        let mut todo = store.members(rules.0);
        while let Some(proof) = todo.pop() {
            found.push(self.solver.program.rule_id(store.view(proof).0 as usize));
            todo.extend(store.members(store.child(proof, 1)));
        }
        found
    }

    /// The parts of a state.
    pub fn values(&self, state: State) -> Vec<Value> {
        let judgment = &self.solver.program.calculus[self.system.step];
        let store = self.solver.store();
        let typed = store.children(state.0).iter().zip(&judgment.parameters[judgment.inputs..]);
        typed.map(|(&part, it)| store.export_avoiding(part, &it.ty, &self.system.rigid)).collect()
    }

    /// The parts of each state along `path`, with each invented name the same throughout.
    pub fn trace(&mut self, path: &[State]) -> Result<Vec<Vec<Value>>, Limit> {
        let path: Vec<Term> = path.iter().map(|state| state.0).collect();
        let Some(&last) = path.last() else { return Ok(Vec::new()) };
        let (solver, system) = (&mut self.solver, &self.system);
        let setting = (Naming::Generic, Source::Judgment(system.step));
        let mut states = Vec::new();
        solver.within(self.steps.saturating_mul(path.len() as u64), |solver| {
            solver.deepen(USUAL_BOUND..=LAST_BOUND, setting, |solver| {
                match solver.replay(system, &path, last, solver.bound()) {
                    Ok(steps) => {
                        states.extend(steps.into_iter().map(|(state, _)| state).chain([last]))
                    }
                    Err(Limit::Depth) => return Ok(solver.cut_off(Limit::Depth)),
                    Err(limit) => return Err(limit),
                }
                Ok(true)
            })
        })?;
        Ok(states.into_iter().map(|state| self.values(State(state))).collect())
    }

    pub fn satisfies(&mut self, state: State, condition: &'p Condition) -> Result<bool, Limit> {
        let solver = &mut self.solver;
        let mut given = vec![None; condition.statement.types.len()];
        let parts: Terms = solver.interp.store.parts(state.0);
        condition.state.iter().zip(parts).for_each(|(&index, part)| given[index] = Some(part));
        solver.within(self.steps, |solver| solver.holds(&condition.statement, &given, LAST_BOUND))
    }
}
