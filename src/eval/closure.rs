//! `step*`: the states reached from one state, found breadth first and only as far as needed.

use super::canonical::Loose;
use super::choice::Alternatives;
use super::delay::Policy;
use super::machine::{Machine, Mode, Record, Run, Source, Task};
use super::names::Renaming;
use super::outcome::{Limit, RuleId};
use super::tables::Answer;
use super::term::{Term, Terms, tag};
use obligato_core::ir::{JudgmentId, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Of the steps from one state, how many are noted in pairs.
const MOST_PAIRED: usize = 8;

/// A step judgment with the inputs that stay fixed.
#[derive(Clone)]
pub(super) struct System {
    pub step: JudgmentId,
    pub fixed: Terms,
    /// The names of the start and of the rules, which are never renumbered.
    pub rigid: Terms,
    /// Whether a name that a state has lost may be invented again, as the rules allow.
    pub exact: bool,
}

/// A step: the state after it as the rules gave it, the list of its derivation, and its signature.
pub(super) type Edge = (Term, Term, u32);

struct Graph {
    closure: JudgmentId,
    system: std::sync::Arc<System>,
    /// Each state, with the index of the one that it was first reached from.
    states: Vec<(Term, u32)>,
    indices: FxHashMap<Term, u32>,
    expanded: usize,
    expanding: bool,
    cut: Option<Limit>,
    bound: i32,
    depth: i32,
}

#[derive(Default)]
pub(super) struct Graphs {
    ids: FxHashMap<(Term, bool), u32>,
    all: Vec<Graph>,
    /// How many states they have, besides their first.
    states: usize,
}

impl Graphs {
    pub fn clear(&mut self) {
        self.ids.clear();
        self.all.clear();
        self.states = 0;
    }

    pub fn bytes(&self) -> usize {
        self.all.len() * (size_of::<Graph>() + size_of::<System>() + 128) + self.states * 32
    }
}

/// A pass over the states of a graph, in search of `target`.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    graph: u32,
    target: Term,
    /// On the second pass, the other names in play, which those invented in a state may also be.
    others: Option<Term>,
}

/// The most states that a search with this bound visits.
pub fn most_states(bound: i32) -> usize {
    32 << bound.clamp(0, 17)
}

impl<'p> Machine<'p> {
    /// The system and the first state, for all the ground inputs of `step`.
    pub(super) fn system(
        &mut self,
        step: JudgmentId,
        inputs: &[Term],
        exact: bool,
    ) -> (System, Term) {
        let judgment = &self.program.calculus[step];
        let (fixed, state) =
            inputs.split_at((2 * judgment.inputs).saturating_sub(judgment.parameters.len()));
        let call = self.store.make(step.0, inputs);
        let system = System { step, fixed: fixed.into(), rigid: self.names_of_call(call), exact };
        (system, self.store.make(tag::TUPLE, state))
    }

    /// Appends the steps from `state`, and says why there may be others.
    pub(super) fn edges(
        &mut self,
        system: &System,
        state: Term,
        depth: i32,
        edges: &mut Vec<Edge>,
    ) -> Run<Option<Limit>> {
        let judgment = &self.program.calculus[system.step];
        if judgment.is_abstract() {
            return Err(Limit::Abstract);
        }
        let types: SmallVec<[&Type; 4]> =
            judgment.parameters[judgment.inputs..].iter().map(|it| &it.ty).collect();
        let mut args = system.fixed.clone();
        args.extend_from_slice(self.store.children(state));
        args.extend((0..types.len()).map(Term::hole));
        let call = self.store.make(system.step.0, &args);
        let table = self.table(system.step, call, &types, depth)?;
        let mut cut = self.tables.all[table as usize].cut;
        if !self.tables.is_done(table) {
            cut = Some(Limit::Depth);
        }
        for index in 0..self.tables.all[table as usize].answers.len() {
            self.store.meter.tick(4);
            let (answer, first) = (self.tables.all[table as usize].answers[index], edges.len());
            let open = self.store.has_hole(answer.values) || self.store.has_hole(answer.proofs);
            if open {
                cut = self.instances(system.step, call, answer, edges)?.or(cut);
            } else {
                edges.push((answer.values, answer.proofs, answer.signature));
            }
            if system.exact && (open || answer.invents) {
                self.add_reuses(system, call, first, edges)?;
            }
        }
        Ok(cut)
    }

    /// Appends each state that an answer with unknowns stands for.
    fn instances(
        &mut self,
        step: JudgmentId,
        call: Term,
        answer: Answer,
        edges: &mut Vec<Edge>,
    ) -> Run<Option<Limit>> {
        let setting = (Mode::Complete, self.scope.bound, Source::Judgment(step));
        let search = |this: &mut Self| {
            this.known.push(call);
            let state = this.unknown(&Type::Bool, 0);
            this.then(Task::Settle(Policy::All, this.scope.first_suspension));
            this.then(Task::Label(state));
            Ok(this.assume(answer, state)?
                && this.run(&mut |this| {
                    edges.push((
                        this.ground(state)?,
                        this.smallest_instance(this.proofs)?,
                        this.signature,
                    ));
                    this.check_memory(size_of_val(&edges[..]))?;
                    Ok(false)
                })?)
        };
        Ok(self.scoped(setting, search)?.1)
    }

    /// Appends the steps that invent a name of the start which the state has since lost.
    fn add_reuses(
        &mut self,
        system: &System,
        call: Term,
        first: usize,
        edges: &mut Vec<Edge>,
    ) -> Run<()> {
        let present = self.names_of_call(call);
        self.store.meter.tick(system.rigid.len() * present.len() / 2);
        let lost: Terms = system.rigid.iter().copied().filter(|it| !present.contains(it)).collect();
        for at in if lost.is_empty() { 0..0 } else { first..edges.len() } {
            let (state, proofs, signature) = edges[at];
            let (both, mut variants) =
                (self.store.make(tag::TUPLE, &[state, proofs]), Terms::new());
            self.variants(both, state, &present, &lost, &mut variants)?;
            edges.extend(
                variants
                    .iter()
                    .map(|&it| (self.store.child(it, 0), self.store.child(it, 1), signature)),
            );
        }
        Ok(())
    }

    /// Solves a call of `closure`, which is `step*`, whose inputs are ground.
    pub(super) fn reach(
        &mut self,
        closure: JudgmentId,
        step: JudgmentId,
        args: Term,
        depth: i32,
    ) -> Run<bool> {
        let mut args = self.store.parts(args);
        let (inputs, outputs) = args.split_at_mut(self.program.calculus[step].inputs);
        for input in inputs.iter_mut() {
            *input = self.ground(*input)?;
        }
        let graph = self.graph(closure, step, inputs, depth);
        let target = self.store.make(tag::TUPLE, outputs);
        let ground = self.ground(target)?;
        let visit = Visit { graph, target, others: None };
        if ground.is_unknown() {
            return Ok(self.choose_in_order(Alternatives::States(visit), u32::MAX as usize));
        }
        let system = self.graphs.all[graph as usize].system.clone();
        let (form, renaming) =
            self.canonical(ground, Loose { rigid: &system.rigid, plain: true })?;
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

    fn graph(&mut self, closure: JudgmentId, step: JudgmentId, inputs: &[Term], depth: i32) -> u32 {
        let key = (self.store.make(step.0, inputs), self.scope.mode == Mode::Complete);
        let bound = self.scope.bound;
        if let Some(&id) = self.graphs.ids.get(&key) {
            let graph = &mut self.graphs.all[id as usize];
            if graph.cut.is_none()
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
            cut: None,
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
                let cut = graph.cut;
                return Ok(cut.is_some_and(|limit| self.cut_short(limit)));
            } else if graph.expanding || index >= most_states(self.scope.bound) {
                return Ok(self.cut_short(Limit::Depth));
            }
            let (from, system, depth) = (graph.expanded, graph.system.clone(), graph.depth);
            let state = graph.states[from].0;
            graph.expanding = true;
            let cut = self.edges(&system, state, depth, &mut edges);
            let graph = &mut self.graphs.all[id as usize];
            graph.expanding = false;
            graph.cut = cut?.or(graph.cut);
            for (at, &(.., signature)) in edges.iter().enumerate().take(MOST_PAIRED) {
                for &(.., other) in &edges[..at] {
                    self.coverage.pair(signature.min(other), signature.max(other));
                }
            }
            for (next, ..) in edges.drain(..) {
                self.spend(2)?;
                let next = self.canonical(next, Loose { rigid: &system.rigid, plain: false })?.0;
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
        if others.is_empty() || self.scope.mode != Mode::Complete {
            return false;
        }
        let others = Some(self.store.make(tag::TUPLE, &others));
        self.choose_in_order(Alternatives::States(Visit { others, ..visit }), count)
    }

    pub(super) fn try_state(&mut self, visit: Visit, index: usize) -> Run<bool> {
        let Some(others) = visit.others else {
            if self.discover(visit.graph, index)? {
                return self.arrive(visit, index, &[]);
            }
            self.exhaust_choice();
            return Ok(self.second_pass(visit));
        };
        let graph = &self.graphs.all[visit.graph as usize];
        let (state, system) = (graph.states[index].0, graph.system.clone());
        let (rigid, target) = (&system.rigid, visit.target);
        let names = self.new_names(state, rigid);
        if names.is_empty()
            || target.is_ground() && self.outline(state, rigid) != self.outline(target, rigid)
        {
            return Ok(false);
        }
        let renamings = self.renamings(state, &names, rigid, &self.store.parts(others))?;
        let images = renamings.iter().flat_map(|renaming| renaming.iter().map(|&(_, to)| to));
        let images = self.store.make(tag::TUPLE, &images.collect::<Vec<_>>());
        let names = self.store.make(tag::TUPLE, &names);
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
            state = self.rename(state, renaming);
        }
        self.note_invented(state);
        if self.record == Record::Everything {
            self.then(Task::Retrace(visit, index as u32, state));
        }
        self.unify(visit.target, state)
    }

    /// Records the derivation of the way to the state with this index, which was renamed to `last`.
    pub(super) fn retrace(&mut self, visit: Visit, mut index: usize, last: Term) -> Run<()> {
        let graph = &self.graphs.all[visit.graph as usize];
        let (system, judgment, depth) = (graph.system.clone(), graph.closure, graph.depth);
        let mut path = vec![graph.states[index].0];
        while index > 0 {
            index = graph.states[index].1 as usize;
            path.push(graph.states[index].0);
        }
        path.reverse();
        let [refl, step] = [0, 1].map(|index| self.program.rule_number(RuleId { judgment, index }));
        let between = |this: &mut Self, from: Term| {
            let args =
                [&system.fixed[..], this.store.children(from), this.store.children(last)].concat();
            this.store.make(judgment.0, &args)
        };
        let args = between(self, last);
        let mut proof = self.proof(refl, args, Term::NIL);
        for (from, proofs) in self.replay(&system, &path, last, depth)?.into_iter().rev() {
            let (args, premises) =
                (between(self, from), self.store.make(tag::CONS, &[proof, proofs]));
            proof = self.proof(step, args, premises);
        }
        self.proofs = self.store.make(tag::CONS, &[proof, self.proofs]);
        Ok(())
    }
}
