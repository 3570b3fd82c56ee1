//! Matching and narrowing at a constructor that binds an `#[alpha]` name.
//!
//! Such a term is nameless: an index stands for the bound name in its body. The solver never guesses
//! a part of that body, since guessing a name there would have to cover the indices too. It
//! guesses the body as written, and the nameless one is the suspended result of closing that.

use super::Solver;
use super::strategy::Strategy;
use super::task::{Activation, Task};
use crate::eval::interpreter::Residual;
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{BinderPat, Binding, Names, Pat};
use crate::eval::store::{Literals, Term, Terms, tag};
use obligato_core::ir::{AtomId, JudgmentId, Prim, Type};

impl<'p> Solver<'p> {
    /// Whether `term` is an unknown that no suspension will give a value.
    pub(super) fn is_unconstrained(&self, term: Term) -> bool {
        let term = self.interp.store.walk(term);
        term.is_unknown() && self.interp.store.producer(term).is_none()
    }

    /// Gives a name to each index that is free in the ground `terms`, and keeps clear of `literals`.
    pub fn name_free_indices(
        &mut self,
        terms: &mut [Term],
        types: &[&Type],
        literals: &Literals,
    ) -> Run<()> {
        if self.program.calculus.written.is_none() {
            return Ok(());
        }
        let mut taken = Terms::new();
        self.interp.store.gather_literals(literals, &mut taken);
        self.interp.name_free_indices(terms, types, taken)
    }

    /// A name that is not in play, and from now on is.
    fn new_name(&mut self, strategy: &mut impl Strategy, atom: AtomId) -> Run<Term> {
        loop {
            self.interp.store.spend(1)?;
            let names = strategy.names(self, atom, true)?;
            // The names in play come last.
            if !names[1..].contains(&names[0]) {
                self.bring_into_play(names[0]);
                return Ok(names[0]);
            }
        }
    }

    /// Matches `term` against `whole`, which is `pattern`, by opening it. `None` if too little is
    /// known for that, and the pattern must be built instead.
    pub(super) fn match_binder<S: Strategy>(
        &mut self,
        strategy: &mut S,
        (whole, pattern): (&'p Pat, &'p BinderPat),
        term: Term,
        activation: Activation,
    ) -> Run<Option<bool>> {
        let (term, frame) = (self.interp.store.walk(term), activation.frame as usize);
        let Some(binding) = self.program.binding(pattern.ctor).filter(|_| !term.is_unknown())
        else {
            return Ok(None);
        };
        if self.interp.store.view(term).0 != pattern.tag {
            return Ok(Some(false));
        }
        let Some(widths) = self.interp.widths(binding, term)? else { return Ok(None) };
        let store = &self.interp.store;
        let is_bound = |at: &usize| {
            binding
                .binders
                .iter()
                .zip(&widths)
                .any(|(it, width)| *width > 0 && it.scope.contains(at))
        };
        let mut fields = store.children(term).iter().zip(&binding.kept);
        if fields.any(|(&field, at)| is_bound(at) && store.walk(field).is_unknown()) {
            return Ok(None);
        }
        // The name of each binder that has one already.
        let mut given: Vec<Option<Term>> = Vec::new();
        for (binder, naming) in binding.binders.iter().zip(&pattern.naming) {
            let is_open = |slot: &usize| self.is_unconstrained(self.interp.stack[frame + slot]);
            if matches!(naming, Names::Fresh(slots) if slots.iter().all(is_open)) {
                given.push(None);
                continue;
            } else if !binder.is_single {
                return Ok(None);
            }
            let name = self.interp.build(&pattern.fields[binder.field], frame)?;
            if self.is_unconstrained(name) {
                self.push_task(Task::Match(whole, term, activation));
                let is_fresh = matches!(naming, Names::Any(true));
                return self.choose_name(strategy, name, binder.atom, is_fresh).map(Some);
            } else if name.is_unknown() {
                return Ok(None);
            }
            given.push(Some(name));
        }
        if given.iter().any(Option::is_some) {
            // Opening with a name that is free in the term would confuse the two.
            self.push_task(Task::Match(&pattern.whole, term, activation));
        }
        let mut names = Vec::new();
        for ((binder, given), width) in binding.binders.iter().zip(given).zip(widths) {
            let name = |_| given.map_or_else(|| self.new_name(strategy, binder.atom), Ok);
            names.push((0..width).map(name).collect::<Run<Terms>>()?);
        }
        let fields = self.interp.unbind(binding, term, &names)?;
        // The names come first, since a later field may be a binder with the same one.
        let is_names = |at: &usize| binding.binders.iter().any(|it| it.field == *at);
        for at in
            (0..fields.len()).filter(is_names).chain((0..fields.len()).filter(|at| !is_names(at)))
        {
            if !self.match_pattern(&pattern.fields[at], fields[at], activation)? {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }

    /// Binds `unknown` to a constructor that binds, with new unknowns as its written fields.
    pub(super) fn try_binder<S: Strategy>(
        &mut self,
        strategy: &mut S,
        unknown: Term,
        binding: &'p Binding<'p>,
    ) -> Run<bool> {
        let depth = self.interp.store.unknown(unknown).depth;
        let mut fields = strategy.fields(&mut self.interp.store, &binding.types, depth);
        // Every term has a form with a new name. A random draw does better with the common ones.
        for binder in binding.binders.iter().filter(|it| it.is_single && S::IS_COMPLETE) {
            fields[binder.field] = self.new_name(strategy, binder.atom)?;
        }
        let value = self.interp.construct(binding, &fields)?;
        self.interp.store.unify(unknown, value)
    }

    /// `args`, with a new unknown for each output that waits for a suspension, and is made equal to
    /// it later. A table would forget the suspension, and guess the inside of a nameless body.
    pub(super) fn detach_outputs(&mut self, judgment: JudgmentId, args: Term) -> Run<Term> {
        let judgment = &self.program.calculus[judgment];
        let mut parts = self.interp.store.parts(args);
        for (part, parameter) in parts.iter_mut().zip(&judgment.parameters).skip(judgment.inputs) {
            let store = &mut self.interp.store;
            if store.find_unknown(*part, &|store, it| store.producer(it).is_some())?.is_some() {
                let output = store.new_unknown(&parameter.ty, 0);
                let sides = store.make(tag::TUPLE, &[output, std::mem::replace(part, output)]);
                self.interp.suspend(Residual::Prim(Prim::Equal), sides, Term::TRUE, output);
            }
        }
        Ok(self.interp.store.make(self.interp.store.view(args).0, &parts))
    }

    /// Records that guessing the result of a suspension may miss an index.
    pub(super) fn guess_result(&mut self, unknown: Term) {
        let (store, calculus) = (&self.interp.store, self.program.calculus);
        let has_names = |ty| {
            calculus.alpha.iter().any(|&it| calculus.types_within(ty).contains(&Type::Atom(it)))
        };
        if store.producer(unknown).is_some() && has_names(store.unknown(unknown).ty) {
            self.cut_off(Limit::Depth);
        }
    }
}
