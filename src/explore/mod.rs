//! Visits every state that a step judgment reaches, as an explicit-state model checker does.
//!
//! `start` reads the query. `graph` searches breadth first, so the trace to any state is a shortest
//! one. The evaluator gives the successors of each state in a canonical form, which merges states
//! that differ only in invented names. `report` and `dot` print the result.

mod dot;
mod graph;
mod report;
mod start;

use crate::error::{Error, Result};
use crate::eval::{Limit, Program, RuleId, Rules, Space};
use graph::{Conditions, Graph};
use obligato_core::ir::{Calculus, Query, Value};
use obligato_core::typeset::{Style, Typesetter};
use start::Start;

/// What to look for. The first formula of the query is the step; others are named by their index.
pub struct Options {
    /// Stops at the nearest state that meets this formula.
    pub until: Option<usize>,
    /// A state with no step is stuck unless it meets this formula.
    pub is_final: Option<usize>,
    pub most_states: usize,
    /// How many final states, and how many stuck ones, to list.
    pub listed: usize,
    /// The steps that the evaluator may take for each state.
    pub steps: u64,
    pub wants_dot: bool,
}

/// The result of an exploration.
pub struct Report {
    pub text: String,
    pub dot: Option<String>,
    /// It reached the state asked for or, if none was, every state.
    pub succeeded: bool,
    pub ran_out_of_steps: bool,
}

/// Explores breadth first. `progress` is told now and then how many states have been visited, and
/// how many found.
pub fn explore(
    calculus: &Calculus,
    query: &Query,
    options: &Options,
    progress: &dyn Fn(usize, usize),
) -> Result<Report> {
    let program = Program::new(calculus);
    let start = Start::of(&program, query)?;
    let condition = |index: usize| {
        let formulas = vec![query.formulas[index].clone()];
        program.condition(&Query { formulas, ..query.clone() }, &start.state)
    };
    let (until, is_final) = (options.until.map(condition), options.is_final.map(condition));
    let space = Space::new(&program, start.step, &start.inputs, options.steps)
        .map_err(|limit| Error::message(format!("cannot explore: {limit}")))?;
    let conditions = Conditions { until: until.as_ref(), is_final: is_final.as_ref() };
    let graph = Graph::explore(space, &conditions, options, progress);
    let mut explored = Explored { calculus, start, graph };
    Ok(Report {
        text: explored.describe(options),
        dot: options.wants_dot.then(|| explored.dot()),
        ran_out_of_steps: explored.graph.cut_short.iter().any(|(_, it)| *it == Limit::Steps),
        succeeded: match options.until {
            Some(_) => explored.graph.goal.is_some(),
            None => explored.graph.is_complete(),
        },
    })
}

/// A graph, with what it takes to print it.
struct Explored<'p> {
    calculus: &'p Calculus,
    start: Start,
    graph: Graph<'p>,
}

impl Explored<'_> {
    fn show(&self, parts: &[Value]) -> String {
        let step = &self.calculus[self.start.step];
        let setter = Typesetter::new(self.calculus, Style::Notation, &[]);
        let typed = parts.iter().zip(&step.parameters[step.inputs..]);
        let parts: Vec<_> =
            typed.map(|(part, it)| setter.value(part, &it.ty).to_string()).collect();
        if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
    }

    fn state(&self, node: usize) -> String {
        self.show(&self.graph.space.values(self.graph.nodes[node].state))
    }

    /// The rules that made a step, outermost first.
    fn rules(&self, rules: Rules) -> String {
        let name = |rule: RuleId| self.calculus[rule.judgment].rule_name(rule.index);
        let mut names: Vec<_> = self.graph.space.rules(rules).into_iter().map(name).collect();
        names.dedup();
        names.join(" ")
    }
}
