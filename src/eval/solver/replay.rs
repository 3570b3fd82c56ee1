//! Rebuilds the derivation of `step*` from a path in a graph.
//!
//! Each state of the path has its own canonical numbering of invented names. Replaying the steps
//! from last to first renames them so that each name stays the same throughout.

use super::Solver;
use super::graph::System;
use super::task::Visit;
use crate::eval::outcome::{Limit, RuleId, Run};
use crate::eval::store::{Renamable, Renaming, Term, Terms, tag};

impl Solver<'_> {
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
            let args = [
                &system.fixed[..],
                this.interp.store.children(from),
                this.interp.store.children(last),
            ]
            .concat();
            this.interp.store.make(judgment.0, &args)
        };
        let args = between(self, last);
        let mut proof = self.proof(refl, args, Term::NIL);
        for (from, proofs) in self.replay(&system, &path, last, depth)?.into_iter().rev() {
            let (args, premises) =
                (between(self, from), self.interp.store.make(tag::CONS, &[proof, proofs]));
            proof = self.proof(step, args, premises);
        }
        self.derivation.proofs =
            self.interp.store.make(tag::CONS, &[proof, self.derivation.proofs]);
        Ok(())
    }

    /// For each step of `path`, the state before it and the list of its derivation, named so that
    /// the path ends in `last`, which is a renaming of its last state.
    pub fn replay(
        &mut self,
        system: &System,
        path: &[Term],
        last: Term,
        depth: i32,
    ) -> Run<Vec<(Term, Term)>> {
        let Some(&end) = path.last() else { return Ok(Vec::new()) };
        let mut used = system.rigid.clone();
        self.interp.store.gather_names(last, &mut used);
        let mut names = self.renaming_between(end, last, &system.rigid)?;
        let mut steps = Vec::new();
        for pair in path.windows(2).rev() {
            let (proofs, numbering) = self.edge_between(system, pair[0], pair[1], depth)?;
            self.interp.store.spend(names.len() * (names.len() + used.len()) / 16)?;
            let later =
                |name: Term| names.iter().find(|(from, _)| *from == name).map_or(name, |it| it.1);
            let mut earlier: Renaming =
                numbering.iter().map(|&(from, to)| (from, later(to))).collect();
            let both = self.interp.store.make(tag::TUPLE, &[pair[0], proofs]);
            for name in self.interp.store.invented_names(both, &system.rigid) {
                if earlier.iter().all(|(from, _)| *from != name) {
                    let store = &mut self.interp.store;
                    let new = store.first_invented(store.atom(name), |it| used.contains(&it))?;
                    used.push(new);
                    earlier.push((name, new));
                }
            }
            let store = &mut self.interp.store;
            steps.push((store.rename(pair[0], &earlier), store.rename(proofs, &earlier)));
            names = earlier;
        }
        steps.reverse();
        Ok(steps)
    }

    /// The derivation of a step that leads to the canonical state `to`, and how it was renumbered.
    fn edge_between(
        &mut self,
        system: &System,
        from: Term,
        to: Term,
        depth: i32,
    ) -> Run<(Term, Renaming)> {
        let mut edges = Vec::new();
        self.edges(system, from, depth, &mut edges)?;
        for (next, proofs, _) in edges {
            let (form, numbering) = self.interp.store.canonical(next, system.renamable())?;
            if form == to {
                return Ok((proofs, numbering));
            }
        }
        Err(Limit::Depth)
    }

    fn renaming_between(&mut self, from: Term, to: Term, rigid: &[Term]) -> Run<Renaming> {
        if from == to {
            return Ok(Renaming::new());
        }
        let store = &mut self.interp.store;
        let (form, numbering) = store.canonical(to, Renamable { rigid, spelt: true })?;
        if form == from {
            return Ok(numbering.into_iter().map(|(from, to)| (to, from)).collect());
        }
        let (names, mut others) = (store.invented_names(from, rigid), Terms::new());
        store.gather_names(to, &mut others);
        others.retain(|name| !rigid.contains(name));
        let mut renamings = store.renamings(from, &names, rigid, &others)?.into_iter();
        renamings.find(|renaming| store.rename(from, renaming) == to).ok_or(Limit::Depth)
    }
}
