//! The breadth-first search. Nodes are numbered as they are found, so the nearest come first.

use super::Options;
use crate::eval::{Condition, Limit, Rules, Space, State, Step};
use rustc_hash::FxHashMap;

const STATES_PER_PROGRESS: usize = 256;

/// The conditions of [`Options`], compiled.
pub struct Conditions<'p> {
    pub until: Option<&'p Condition>,
    pub is_final: Option<&'p Condition>,
}

pub struct Node {
    pub state: State,
    /// The node before it on a shortest path, and the rules of that step; `None` for the start.
    pub parent: Option<(u32, Rules)>,
}

pub struct Graph<'p> {
    pub space: Space<'p>,
    pub nodes: Vec<Node>,
    numbers: FxHashMap<State, u32>,
    /// How many of the first nodes have been visited: all their steps are known.
    pub visited: usize,
    pub steps: u64,
    /// The two nodes and the rules of each step. They are kept only for `--dot`.
    pub edges: Vec<(usize, usize, Rules)>,
    pub finals: Vec<usize>,
    pub stuck: Vec<usize>,
    /// The nodes at which a limit left some question open.
    pub cut_short: Vec<(usize, Limit)>,
    /// The nearest node known to meet `until`.
    pub goal: Option<usize>,
    /// Whether a state was left out because there were already as many as allowed.
    pub is_full: bool,
}

impl<'p> Graph<'p> {
    pub fn explore(
        space: Space<'p>,
        conditions: &Conditions<'p>,
        options: &Options,
        progress: &dyn Fn(usize, usize),
    ) -> Self {
        let start = space.start();
        let mut graph = Self {
            space,
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
            visited: 0,
            steps: 0,
            edges: Vec::new(),
            finals: Vec::new(),
            stuck: Vec::new(),
            cut_short: Vec::new(),
            goal: None,
            is_full: false,
        };
        graph.add(Node { state: start, parent: None }, conditions);
        let mut steps = Vec::new();
        while graph.visited < graph.nodes.len() && graph.goal.is_none() && !graph.is_full {
            if graph.visited.is_multiple_of(STATES_PER_PROGRESS) {
                progress(graph.visited, graph.nodes.len());
            }
            graph.visit(conditions, options, &mut steps);
        }
        graph
    }

    /// Whether every state that can be reached is here, with nothing left open.
    pub fn is_complete(&self) -> bool {
        self.visited == self.nodes.len() && self.cut_short.is_empty()
    }

    /// The nodes of a shortest path from the start to `node`.
    pub fn path(&self, node: usize) -> Vec<&Node> {
        let back = |node: &&Node| node.parent.map(|(from, _)| &self.nodes[from as usize]);
        let mut path: Vec<_> = std::iter::successors(Some(&self.nodes[node]), back).collect();
        path.reverse();
        path
    }

    fn visit(&mut self, conditions: &Conditions<'p>, options: &Options, steps: &mut Vec<Step>) {
        let from = self.visited;
        steps.clear();
        match self.space.successors(self.nodes[from].state, steps) {
            Err(limit) => self.leave_open(from, limit),
            Ok(()) if !steps.is_empty() => {}
            Ok(()) => match conditions.is_final.map_or(Some(true), |it| self.meets(from, it)) {
                Some(true) => self.finals.push(from),
                Some(false) => self.stuck.push(from),
                None => {}
            },
        }
        for step in steps.iter() {
            let to = match self.numbers.get(&step.to) {
                Some(known) => *known as usize,
                None if self.goal.is_some() => return,
                None if self.nodes.len() >= options.most_states => {
                    self.is_full = true;
                    return;
                }
                None => self.add(
                    Node { state: step.to, parent: Some((from as u32, step.rules)) },
                    conditions,
                ),
            };
            self.steps += 1;
            if options.wants_dot {
                self.edges.push((from, to, step.rules));
            }
        }
        self.visited += 1;
    }

    fn add(&mut self, node: Node, conditions: &Conditions<'p>) -> usize {
        let number = self.nodes.len();
        self.numbers.insert(node.state, number as u32);
        self.nodes.push(node);
        if conditions.until.and_then(|until| self.meets(number, until)) == Some(true) {
            self.goal = Some(number);
        }
        number
    }

    /// `None` if a limit was reached.
    fn meets(&mut self, node: usize, condition: &'p Condition) -> Option<bool> {
        let answer = self.space.satisfies(self.nodes[node].state, condition);
        answer.map_err(|limit| self.leave_open(node, limit)).ok()
    }

    fn leave_open(&mut self, node: usize, limit: Limit) {
        self.cut_short.push((node, limit));
    }
}
