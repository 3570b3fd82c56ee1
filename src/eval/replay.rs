//! Turns a path of canonical states into steps in which each name stays the same throughout.

use super::canonical::Loose;
use super::closure::System;
use super::machine::{Machine, Run};
use super::names::Renaming;
use super::outcome::Limit;
use super::term::{Term, Terms, tag};

impl Machine<'_> {
    /// For each step of `path`, the state before it and the list of its derivation, named so that
    /// the path ends in `last`, which is a renaming of its last state.
    pub(super) fn replay(
        &mut self,
        system: &System,
        path: &[Term],
        last: Term,
        depth: i32,
    ) -> Run<Vec<(Term, Term)>> {
        let Some(&end) = path.last() else { return Ok(Vec::new()) };
        let mut used = system.rigid.clone();
        self.gather_names(last, &mut used);
        let mut names = self.renaming_between(end, last, &system.rigid)?;
        let mut steps = Vec::new();
        for pair in path.windows(2).rev() {
            let (proofs, numbering) = self.edge_between(system, pair[0], pair[1], depth)?;
            self.spend(names.len() * (names.len() + used.len()) / 16)?;
            let later =
                |name: Term| names.iter().find(|(from, _)| *from == name).map_or(name, |it| it.1);
            let mut earlier: Renaming =
                numbering.iter().map(|&(from, to)| (from, later(to))).collect();
            let both = self.store.make(tag::TUPLE, &[pair[0], proofs]);
            for name in self.new_names(both, &system.rigid) {
                if earlier.iter().all(|(from, _)| *from != name) {
                    let new =
                        self.first_invented(self.store.atom(name), |it| used.contains(&it))?;
                    used.push(new);
                    earlier.push((name, new));
                }
            }
            steps.push((self.rename(pair[0], &earlier), self.rename(proofs, &earlier)));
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
            let (form, numbering) =
                self.canonical(next, Loose { rigid: &system.rigid, plain: false })?;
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
        let (form, numbering) = self.canonical(to, Loose { rigid, plain: true })?;
        if form == from {
            return Ok(numbering.into_iter().map(|(from, to)| (to, from)).collect());
        }
        let (names, mut others) = (self.new_names(from, rigid), Terms::new());
        self.gather_names(to, &mut others);
        others.retain(|name| !rigid.contains(name));
        let mut renamings = self.renamings(from, &names, rigid, &others)?.into_iter();
        renamings.find(|renaming| self.rename(from, renaming) == to).ok_or(Limit::Depth)
    }
}
