//! New cases from old ones, each changed in one place.

use super::case::Runner;
use super::corpus::Corpus;
use super::sites::{Site, Sites};
use super::study::Generator;
use crate::eval::{Term, Terms, field_types};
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
    Redraw(&'s Generator),
}

impl<'s> Runner<'s> {
    /// A tuple drawn from `generator`. With `seed`, a frozen tuple, only its holes are drawn.
    pub fn draw(
        &mut self,
        generator: &'s Generator,
        size: i32,
        seed: Option<(Term, &[&'s Type])>,
    ) -> Option<Term> {
        self.machine.forget();
        let steps = self.draw_steps.min(10_000 + 500 * size as u64);
        let drawn = self.machine.within(steps, |it| {
            it.draw_solution(&generator.statement, &generator.gives, size, seed)
        });
        drawn.ok().flatten()
    }

    /// Inputs like those of some specimen.
    pub fn mutate(&mut self, mutation: Mutation<'s>, corpus: &Corpus, size: i32) -> Option<Term> {
        let sites = self.specimen(corpus)?;
        let at = self.pick_site(&sites)?;
        let site = sites.all[at];
        let mut holes = Vec::new();
        let part = match (mutation, self.pick(3)?) {
            (Mutation::Splice, 0) => {
                let other = self.specimen(corpus)?;
                self.donor(&other, site.ty, site.term)?
            }
            (Mutation::Splice, 1) => self.donor(&sites, site.ty, site.term)?,
            (Mutation::Splice, _) => self.wrap(site, |this, ty| {
                this.donor(&sites, ty, Term::hole(0))
                    .or_else(|| this.machine.smallest_term(ty).ok())
            })?,
            (Mutation::Redraw(_), _) if site.in_key => return None,
            (Mutation::Redraw(_), kind) => {
                let mut hole = |_: &mut Self, ty| {
                    holes.push(ty);
                    Some(Term::hole(holes.len() - 1))
                };
                let wrapped = if kind > 0 { self.wrap(site, &mut hole) } else { None };
                wrapped.or_else(|| hole(self, site.ty))?
            }
        };
        let tuple = sites.replace(&mut self.machine, at, part);
        match mutation {
            _ if self.machine.store.size(tuple) > MOST_NODES => None,
            Mutation::Redraw(generator) if !holes.is_empty() => {
                self.draw(generator, 1 + size / 3, Some((tuple, &holes)))
            }
            _ => Some(tuple),
        }
    }

    /// Adds to `found` the inputs with a part of one input for the whole of it. A part of a
    /// well-formed program often is one too, and gets to its first step sooner.
    pub fn parts(&mut self, tuple: Term, found: &mut Vec<Term>) {
        let sites = Sites::of(&self.machine, tuple, &self.types(&self.study.inputs));
        let mut whole = 0;
        while let Some(&site) = sites.all.get(whole) {
            for part in sites.all[whole + 1..site.end].iter().filter(|it| it.ty == site.ty) {
                if found.len() < MOST_PARTS && self.machine.store.size(part.term) > 4 {
                    found.push(sites.replace(&mut self.machine, whole, part.term));
                }
            }
            whole = site.end;
        }
        let _ = self.machine.spend(sites.all.len());
    }

    fn pick(&mut self, count: usize) -> Option<usize> {
        (count > 0).then(|| self.machine.chance.rng.random_range(0..count as u32) as usize)
    }

    /// Prefers a part that can be large to a name or a number.
    fn pick_site(&mut self, sites: &Sites) -> Option<usize> {
        let (first, second) = (self.pick(sites.all.len())?, self.pick(sites.all.len())?);
        Some(if self.machine.is_bulky(sites.all[first].ty) { first } else { second })
    }

    fn specimen(&mut self, corpus: &Corpus) -> Option<Sites<'s>> {
        let (specimen, inputs) = (corpus.pick(&mut self.machine.chance.rng)?, &self.study.inputs);
        let tuple = self.import(&specimen.values, inputs);
        let sites = Sites::of(&self.machine, tuple, &self.types(inputs));
        self.machine.spend(3 * sites.all.len()).ok()?;
        Some(sites)
    }

    /// Some part of type `ty`, other than `except`.
    fn donor(&mut self, sites: &Sites, ty: &Type, except: Term) -> Option<Term> {
        self.machine.store.meter.tick(sites.all.len());
        let donors: Terms = sites
            .all
            .iter()
            .filter(|it| it.ty == ty && it.term != except)
            .map(|it| it.term)
            .collect();
        Some(donors[self.pick(donors.len())?])
    }

    /// A constructor with the value at `site` in one field, and `other` for the rest.
    fn wrap(
        &mut self,
        site: Site<'s>,
        mut other: impl FnMut(&mut Self, &'s Type) -> Option<Term>,
    ) -> Option<Term> {
        let program = self.study.program;
        let fields = |tag: u32| field_types(program.calculus, site.ty, tag, 0);
        let mut places = Vec::new();
        for &(tag, _) in program.shapes().constructors(site.ty) {
            places.extend(
                fields(tag)
                    .iter()
                    .enumerate()
                    .filter(|(_, ty)| **ty == site.ty)
                    .map(|(at, _)| (tag, at)),
            );
        }
        self.machine.store.meter.tick(8 * (program.shapes().constructors(site.ty).len() & !31));
        let (tag, place) = places[self.pick(places.len())?];
        let field = |(at, ty)| if at == place { Some(site.term) } else { other(self, ty) };
        let children = fields(tag).into_iter().enumerate().map(field).collect::<Option<Terms>>()?;
        Some(self.machine.store.make(tag, &children))
    }
}
