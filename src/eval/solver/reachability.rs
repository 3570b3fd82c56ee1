//! `step*`: the states reached from one state, found breadth first and only as far as needed.
//!
//! States are kept in canonical form, so those that differ only in invented names are visited once.
//! A first pass offers each state as it is. A second pass offers it with its invented names
//! replaced by other names in play.

use super::choice::Alternatives;
use super::graph::{Graph, most_states};
use super::task::{Task, Visit};
use super::{Naming, Record, Solver};
use crate::eval::outcome::{Limit, Run};
use crate::eval::store::{Renamable, Renaming, Term, tag};
use obligato_core::ir::JudgmentId;

/// Of the steps from one state, how many are paired with each other for coverage.
const MOST_PAIRED: usize = 8;

impl Solver<'_> {
    /// Solves a call of `closure`, which is `step*`, whose inputs are ground.
    pub(super) fn resolve_by_states(
        &mut self,
        closure: JudgmentId,
        step: JudgmentId,
        args: Term,
        depth: i32,
    ) -> Run<bool> {
        let mut args = self.interp.store.parts(args);
        let (inputs, outputs) = args.split_at_mut(self.program.calculus[step].inputs);
        for input in inputs.iter_mut() {
            *input = self.interp.store.ground(*input)?;
        }
        let graph = self.graph(closure, step, inputs, depth);
        let target = self.interp.store.make(tag::TUPLE, outputs);
        let ground = self.interp.store.ground(target)?;
        let visit = Visit { graph, target, others: None };
        if ground.is_unknown() {
            return Ok(self.choose_in_order(Alternatives::States(visit), u32::MAX as usize));
        }
        let system = self.graphs.all[graph as usize].system.clone();
        let (form, renaming) =
            self.interp.store.canonical(ground, Renamable { rigid: &system.rigid, spelt: true })?;
        loop {
            let Graph { indices, states, .. } = &self.graphs.all[graph as usize];
            let count = states.len();
            if let Some(&index) = indices.get(&ground) {
                return self.arrive(visit, index as usize, &[]);
            } else if let Some(&index) = indices.get(&form) {
                let back: Renaming = renaming.iter().map(|&(from, to)| (to, from)).collect();
                return self.arrive(visit, index as usize, &back);
            } else if !self.discover(graph, count)? {
                return Ok(
                    !renaming.is_empty() && self.second_pass(Visit { target: ground, ..visit })
                );
            }
        }
    }

    /// The graph from these inputs: an earlier one, unless a cutoff in it may now be lifted.
    fn graph(&mut self, closure: JudgmentId, step: JudgmentId, inputs: &[Term], depth: i32) -> u32 {
        let key = (self.interp.store.make(step.0, inputs), self.scope.naming == Naming::Exact);
        let bound = self.scope.bound;
        if let Some(&id) = self.graphs.ids.get(&key) {
            let graph = &mut self.graphs.all[id as usize];
            if graph.cutoff.is_none()
                || graph.expanding
                || (graph.bound, graph.depth) >= (bound, depth)
            {
                (graph.bound, graph.depth) = (graph.bound, graph.depth).max((bound, depth));
                return id;
            }
        }
        let (system, start) = self.system(step, inputs, key.1);
        let (states, indices) = (vec![(start, 0)], [(start, 0)].into_iter().collect());
        let system = system.into();
        let id = self.graphs.all.len() as u32;
        self.graphs.ids.insert(key, id);
        self.graphs.all.push(Graph {
            closure,
            system,
            states,
            indices,
            expanded: 0,
            expanding: false,
            cutoff: None,
            bound,
            depth,
        });
        id
    }

    /// Explores until the graph has a state with this index. False if it has no more to give.
    fn discover(&mut self, id: u32, index: usize) -> Run<bool> {
        let mut edges = Vec::new();
        loop {
            let graph = &mut self.graphs.all[id as usize];
            if index < graph.states.len() {
                return Ok(true);
            } else if graph.expanded == graph.states.len() {
                let cutoff = graph.cutoff;
                return Ok(cutoff.is_some_and(|limit| self.cut_off(limit)));
            } else if graph.expanding || index >= most_states(self.scope.bound) {
                return Ok(self.cut_off(Limit::Depth));
            }
            let (from, system, depth) = (graph.expanded, graph.system.clone(), graph.depth);
            let state = graph.states[from].0;
            graph.expanding = true;
            let cutoff = self.edges(&system, state, depth, &mut edges);
            let graph = &mut self.graphs.all[id as usize];
            graph.expanding = false;
            graph.cutoff = cutoff?.or(graph.cutoff);
            for (at, &(.., rule_bits)) in edges.iter().enumerate().take(MOST_PAIRED) {
                for &(.., other) in &edges[..at] {
                    self.note_concurrent(rule_bits.min(other), rule_bits.max(other));
                }
            }
            for (next, ..) in edges.drain(..) {
                self.interp.store.spend(2)?;
                let next = self.interp.store.canonical(next, system.renamable())?.0;
                let graph = &mut self.graphs.all[id as usize];
                graph.indices.entry(next).or_insert_with(|| {
                    self.graphs.states += 1;
                    graph.states.push((next, from as u32));
                    graph.states.len() as u32 - 1
                });
            }
            self.graphs.all[id as usize].expanded += 1;
        }
    }

    /// Goes over the states again, now with their invented names standing for others in play.
    fn second_pass(&mut self, visit: Visit) -> bool {
        let graph = &self.graphs.all[visit.graph as usize];
        let (system, count) = (graph.system.clone(), graph.states.len());
        let others = self.names_in_play(&system.rigid);
        if others.is_empty() || self.scope.naming != Naming::Exact {
            return false;
        }
        let others = Some(self.interp.store.make(tag::TUPLE, &others));
        self.choose_in_order(Alternatives::States(Visit { others, ..visit }), count)
    }

    pub(super) fn try_state(&mut self, visit: Visit, index: usize) -> Run<bool> {
        let Some(others) = visit.others else {
            if self.discover(visit.graph, index)? {
                return self.arrive(visit, index, &[]);
            }
            self.choices.pop();
            return Ok(self.second_pass(visit));
        };
        let graph = &self.graphs.all[visit.graph as usize];
        let (state, system) = (graph.states[index].0, graph.system.clone());
        let (rigid, target) = (&system.rigid, visit.target);
        let names = self.interp.store.invented_names(state, rigid);
        if names.is_empty()
            || target.is_ground()
                && self.interp.store.hash_up_to_names(state, rigid)
                    != self.interp.store.hash_up_to_names(target, rigid)
        {
            return Ok(false);
        }
        let renamings =
            self.interp.store.renamings(state, &names, rigid, &self.interp.store.parts(others))?;
        let images = renamings.iter().flat_map(|renaming| renaming.iter().map(|&(_, to)| to));
        let images = self.interp.store.make(tag::TUPLE, &images.collect::<Vec<_>>());
        let names = self.interp.store.make(tag::TUPLE, &names);
        Ok(self.choose_in_order(
            Alternatives::Arrivals { visit, state: index as u32, names, images },
            renamings.len(),
        ))
    }

    /// Takes the state with this index, under a renaming, to be the target.
    pub(super) fn arrive(
        &mut self,
        visit: Visit,
        index: usize,
        renaming: &[(Term, Term)],
    ) -> Run<bool> {
        let mut state = self.graphs.all[visit.graph as usize].states[index].0;
        if !renaming.is_empty() {
            state = self.interp.store.rename(state, renaming);
        }
        self.note_invented(state);
        if self.derivation.record == Record::Everything {
            self.push_task(Task::Retrace(visit, index as u32, state));
        }
        self.interp.store.unify(visit.target, state)
    }
}
