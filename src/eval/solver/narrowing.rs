//! Narrowing: binding an unknown to each of its constructors in turn, with new unknowns as fields.

use super::Solver;
use super::choice::Alternatives;
use super::strategy::{Branching, Strategy};
use super::task::Task;
use crate::eval::outcome::{Limit, Run};
use crate::eval::store::{Term, Terms, field_types, tag};
use obligato_core::ir::{Ctor, Type};

/// The steps charged for narrowing a part of a value that was itself guessed. A complete search
/// that depends on many such guesses seldom ends, so it is made to reach its limit sooner.
const GUESS_STEPS: usize = 150;

impl<'p> Solver<'p> {
    /// Takes one step towards making `term` ground.
    pub(super) fn label(&mut self, strategy: &mut impl Strategy, term: Term) -> Run<bool> {
        let term = self.interp.store.walk(term);
        if term.is_unknown() {
            self.push_task(Task::Label(term));
            return self.demand(strategy, term);
        }
        if !term.is_ground() {
            for child in
                self.interp.store.parts(term).into_iter().rev().filter(|it| !it.is_ground())
            {
                self.push_task(Task::Label(child));
            }
        }
        Ok(true)
    }

    /// Pushes a choice point for the outermost constructor of `unknown`.
    pub(super) fn narrow<S: Strategy>(&mut self, strategy: &mut S, unknown: Term) -> Run<bool> {
        if S::IS_COMPLETE && self.program.calculus.written.is_some() {
            self.guess_result(unknown);
        }
        let (store, types) = (&self.interp.store, self.interp.store.types);
        let (ty, depth) = (store.unknown(unknown).ty, store.unknown(unknown).depth);
        if S::IS_COMPLETE && depth > 0 && !types.is_finite(ty) {
            store.spend(GUESS_STEPS)?;
        }
        let (branching, alternatives, count) = match ty {
            Type::Abstract(_) => return Err(Limit::Abstract),
            Type::Atom(atom) => return self.choose_name(strategy, unknown, *atom, false),
            Type::Nat => (Branching::Numbers, Alternatives::Numbers(unknown), S::NUMBER_CASES),
            Type::Set(key) | Type::Map(key, _) => {
                let keys = types.cardinality(key).and_then(|count| count.try_into().ok());
                let keys = keys.unwrap_or(usize::MAX);
                let allowed = strategy.most_entries(depth, self.scope.bound);
                if allowed < keys {
                    self.cut_off(Limit::Depth);
                }
                (Branching::Sizes { depth }, Alternatives::Sizes(unknown), allowed.min(keys) + 1)
            }
            _ => {
                let count = types.constructors(ty).len();
                (Branching::Constructors { ty, depth }, Alternatives::Constructors(unknown), count)
            }
        };
        Ok(self.choose(strategy, branching, alternatives, count))
    }

    /// Whether a value of `ty` at this depth may be more than its smallest. If not, records a
    /// cutoff.
    pub(super) fn may_grow(&mut self, strategy: &impl Strategy, ty: &Type, depth: i32) -> bool {
        strategy.may_grow(depth, self.scope.bound)
            || self.interp.store.types.is_finite(ty)
            || self.cut_off(Limit::Depth)
    }

    pub(super) fn try_constructor(
        &mut self,
        strategy: &mut impl Strategy,
        unknown: Term,
        index: usize,
    ) -> Run<bool> {
        let store = &self.interp.store;
        let (ty, depth) = (store.unknown(unknown).ty, store.unknown(unknown).depth);
        let constructors = store.types.constructors(ty);
        let (tag, least) = constructors[index];
        let types = field_types(store.calculus, ty, tag, 0);
        store.charge(types.len() / 4);
        // Taking only the smallest constructors always ends, so those are allowed at any depth.
        if least > constructors[0].1 && !types.is_empty() && !self.may_grow(strategy, ty, depth) {
            return Ok(false);
        } else if let Type::Data(data) = ty
            && let Some(binding) = self.program.binding(Ctor::Data(*data, tag))
        {
            return self.try_binder(strategy, unknown, binding);
        }
        let store = &mut self.interp.store;
        let fields = strategy.fields(store, &types, depth);
        let value = store.make(tag, &fields);
        store.bind(unknown, value);
        Ok(true)
    }

    pub(super) fn try_number(
        &mut self,
        strategy: &mut impl Strategy,
        unknown: Term,
        case: usize,
    ) -> bool {
        let depth = self.interp.store.unknown(unknown).depth;
        let Some(value) = strategy.number(self, case, depth) else { return false };
        self.interp.store.bind(unknown, value);
        true
    }

    /// Gives an unknown set or map this many entries. Its keys must be ground, so they are
    /// labelled.
    pub(super) fn try_size(
        &mut self,
        strategy: &mut impl Strategy,
        unknown: Term,
        size: usize,
    ) -> bool {
        let cell = *self.interp.store.unknown(unknown);
        let ty = cell.ty;
        let width = if let Type::Map(..) = ty { 2 } else { 1 };
        let depth = strategy.entry_depth(cell.depth, size);
        let types = field_types(self.program.calculus, ty, 0, size * width);
        self.interp.store.tick(8 * types.len());
        let entries: Terms =
            types.into_iter().map(|ty| self.interp.store.new_unknown(ty, depth)).collect();
        let node = self.interp.store.make(tag::TUPLE, &entries);
        self.push_task(Task::Collect(unknown, node));
        entries.iter().step_by(width).rev().for_each(|&key| self.push_task(Task::Label(key)));
        true
    }

    /// Binds an unknown set or map to `entries`, whose keys now have values.
    pub(super) fn collect<S: Strategy>(
        &mut self,
        _: &S,
        unknown: Term,
        entries: Term,
    ) -> Run<bool> {
        let width = if let Type::Map(..) = self.interp.store.unknown(unknown).ty { 2 } else { 1 };
        let mut entries = self.interp.store.parts(entries);
        for key in entries.iter_mut().step_by(width) {
            *key = self.interp.store.ground(*key)?;
        }
        let value = self.interp.store.collection(&entries, width);
        // Any other order of the keys gives the same collection again.
        let first_time = self.interp.store.children(value) == &entries[..];
        Ok((first_time || !S::IS_COMPLETE) && self.interp.store.unify(unknown, value)?)
    }
}
