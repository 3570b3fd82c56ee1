//! Draws new inputs, and mutates those of the corpus in one place.

use super::case::Runner;
use super::corpus::Corpus;
use super::plan::Distribution;
use super::subterms::{Subterm, Subterms};
use crate::eval::{Metered, Term, Terms, field_types};
use obligato_core::ir::Type;
use rand::Rng;

/// Inputs that have grown past this many nodes are not tried.
const MOST_NODES: u32 = 600;
/// The most parts of earlier cases that wait to be tried.
const MOST_PARTS: usize = 64;

/// How to change a case.
#[derive(Clone, Copy)]
pub enum Mutation<'s> {
    /// Copies a part of the same case, or of another, over a part of its type.
    Splice,
    /// Draws a part again, or a new constructor around it.
    Redraw(&'s Distribution),
}

impl<'s> Runner<'s> {
    /// A tuple drawn from `distribution`. Given a `template`, only its placeholders are drawn.
    pub fn draw(
        &mut self,
        distribution: &'s Distribution,
        size: i32,
        template: Option<(Term, &[&'s Type])>,
    ) -> Option<Term> {
        self.solver.forget();
        let steps = self.draw_steps.min(10_000 + 500 * size as u64);
        let Distribution { statement, gives, .. } = distribution;
        let drawn = self
            .solver
            .within(steps, |it| self.generator.draw_solution(it, statement, gives, size, template));
        drawn.ok().flatten()
    }

    /// Inputs like those of some entry of the corpus.
    pub fn mutate(&mut self, mutation: Mutation<'s>, corpus: &Corpus, size: i32) -> Option<Term> {
        let subterms = self.pick_entry(corpus)?;
        let at = self.pick_subterm(&subterms)?;
        let subterm = subterms.all[at];
        let mut placeholders = Vec::new();
        let part = match (mutation, self.pick(3)?) {
            (Mutation::Splice, 0) => {
                let other = self.pick_entry(corpus)?;
                self.donor(&other, subterm.ty, subterm.term)?
            }
            (Mutation::Splice, 1) => self.donor(&subterms, subterm.ty, subterm.term)?,
            (Mutation::Splice, _) => self.wrap(subterm, |this, ty| {
                this.donor(&subterms, ty, Term::placeholder(0))
                    .or_else(|| this.solver.store_mut().smallest(ty).ok())
            })?,
            (Mutation::Redraw(_), _) if subterm.in_key => return None,
            (Mutation::Redraw(_), kind) => {
                let mut placeholder = |_: &mut Self, ty| {
                    placeholders.push(ty);
                    Some(Term::placeholder(placeholders.len() - 1))
                };
                let wrapped = if kind > 0 { self.wrap(subterm, &mut placeholder) } else { None };
                wrapped.or_else(|| placeholder(self, subterm.ty))?
            }
        };
        let tuple = subterms.replace(self.solver.store_mut(), at, part);
        match mutation {
            _ if self.solver.store().size(tuple) > MOST_NODES => None,
            Mutation::Redraw(distribution) if !placeholders.is_empty() => {
                self.draw(distribution, 1 + size / 3, Some((tuple, &placeholders)))
            }
            _ => Some(tuple),
        }
    }

    /// Adds to `found` each tuple in which one input is replaced by a subterm of it. A part of a
    /// well-formed program often is one too, and gets to its first step sooner.
    pub fn parts(&mut self, tuple: Term, found: &mut Vec<Term>) {
        let subterms = Subterms::of(self.solver.store(), tuple, &self.types(&self.plan.inputs));
        let mut whole = 0;
        while let Some(&subterm) = subterms.all.get(whole) {
            for part in subterms.all[whole + 1..subterm.end].iter().filter(|it| it.ty == subterm.ty)
            {
                if found.len() < MOST_PARTS && self.solver.store().size(part.term) > 4 {
                    found.push(subterms.replace(self.solver.store_mut(), whole, part.term));
                }
            }
            whole = subterm.end;
        }
        let _ = self.solver.store().spend(subterms.all.len());
    }

    fn pick(&mut self, count: usize) -> Option<usize> {
        (count > 0).then(|| self.generator.rng.random_range(0..count as u32) as usize)
    }

    /// Prefers a part that can be large to a name or a number.
    fn pick_subterm(&mut self, subterms: &Subterms) -> Option<usize> {
        let (first, second) = (self.pick(subterms.all.len())?, self.pick(subterms.all.len())?);
        let types = self.solver.store().types;
        Some(if types.has_large_values(subterms.all[first].ty) { first } else { second })
    }

    fn pick_entry(&mut self, corpus: &Corpus) -> Option<Subterms<'s>> {
        let (entry, inputs) = (corpus.pick(&mut self.generator.rng)?, &self.plan.inputs);
        let tuple = self.import(&entry.values, inputs);
        let subterms = Subterms::of(self.solver.store(), tuple, &self.types(inputs));
        self.solver.store().spend(3 * subterms.all.len()).ok()?;
        Some(subterms)
    }

    /// Some part of type `ty`, other than `except`.
    fn donor(&mut self, subterms: &Subterms, ty: &Type, except: Term) -> Option<Term> {
        self.solver.store().tick(subterms.all.len());
        let donors: Terms = subterms
            .all
            .iter()
            .filter(|it| it.ty == ty && it.term != except)
            .map(|it| it.term)
            .collect();
        Some(donors[self.pick(donors.len())?])
    }

    /// A constructor with the value at `subterm` in one field, and `other` for the rest.
    fn wrap(
        &mut self,
        subterm: Subterm<'s>,
        mut other: impl FnMut(&mut Self, &'s Type) -> Option<Term>,
    ) -> Option<Term> {
        let (program, types) = (self.plan.program, self.solver.store().types);
        let fields = |tag: u32| field_types(program.calculus, subterm.ty, tag, 0);
        let mut places = Vec::new();
        for &(tag, _) in types.constructors(subterm.ty) {
            places.extend(
                fields(tag)
                    .iter()
                    .enumerate()
                    .filter(|(_, ty)| **ty == subterm.ty)
                    .map(|(at, _)| (tag, at)),
            );
        }
        self.solver.store().charge(types.constructors(subterm.ty).len() / 32 * 16);
        let (tag, place) = places[self.pick(places.len())?];
        let field = |(at, ty)| if at == place { Some(subterm.term) } else { other(self, ty) };
        let children = fields(tag).into_iter().enumerate().map(field).collect::<Option<Terms>>()?;
        Some(self.solver.store_mut().make(tag, &children))
    }
}
