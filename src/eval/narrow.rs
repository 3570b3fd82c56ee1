//! Guessing the value of an unknown, one constructor at a time.

use super::choice::Alternatives;
use super::delay::Split;
use super::machine::{Machine, Mode, Run, Task, Unknown};
use super::outcome::Limit;
use super::shapes::field_types;
use super::term::{Term, Terms, tag};
use obligato_core::ir::Type;

/// How far a drawn value or derivation may overshoot its size to meet its constraints.
pub(super) const OVERSHOOT: i32 = 5;
/// The price of a guess within a guessed value. A search that lives on those seldom ends, so it is
/// made to reach its limit sooner.
const GUESS_STEPS: usize = 150;
/// The most members of a drawn set or map.
const MOST_DRAWN_MEMBERS: usize = 5;

impl<'p> Machine<'p> {
    /// Takes one step towards making `term` ground.
    pub(super) fn label(&mut self, term: Term) -> Run<bool> {
        let term = self.walk(term);
        if term.is_unknown() {
            self.then(Task::Label(term));
            return self.force(term);
        }
        if !term.is_ground() {
            for child in self.store.parts(term).into_iter().rev().filter(|it| !it.is_ground()) {
                self.then(Task::Label(child));
            }
        }
        Ok(true)
    }

    /// Guesses `unknown`; if it is the result of a function, guesses what that waits for.
    pub(super) fn force(&mut self, unknown: Term) -> Run<bool> {
        self.split(self.producer(unknown).map_or(Split::Value(unknown), |id| self.split_for(id)))
    }

    pub(super) fn narrow(&mut self, unknown: Term) -> Run<bool> {
        let Unknown { ty, depth, .. } = self.unknowns[unknown.payload()];
        let shapes = self.program.shapes();
        if self.scope.mode != Mode::Drawing && depth > 0 && !shapes.is_finite(ty) {
            self.spend(GUESS_STEPS)?;
        }
        Ok(match ty {
            Type::Abstract(_) => return Err(Limit::Abstract),
            Type::Atom(atom) => self.choose_name(unknown, *atom, false)?,
            Type::Nat if self.scope.mode == Mode::Drawing => {
                self.choose_by(Alternatives::Numbers(unknown), 3, |_, index| [1.0, 2.0, 4.0][index])
            }
            Type::Nat => self.choose(Alternatives::Numbers(unknown), 2),
            Type::Set(key) | Type::Map(key, _) => {
                let keys = shapes.cardinality(key);
                let keys = keys.map_or(usize::MAX, |count| count.try_into().unwrap_or(usize::MAX));
                let allowed = match self.scope.mode {
                    Mode::Drawing => MOST_DRAWN_MEMBERS,
                    _ => (self.scope.bound - depth).max(0) as usize,
                };
                if allowed < keys {
                    self.cut_short(Limit::Depth);
                }
                let usual = depth.clamp(1, 6) as usize / 2 + 1;
                let weight =
                    |_: &mut Self, size| if size <= usual { 1.0 } else { 0.1 / size as f32 };
                self.choose_by(Alternatives::Sizes(unknown), allowed.min(keys) + 1, weight)
            }
            _ => {
                let count = shapes.constructors(ty).len();
                let weight = |this: &mut Self, index| this.constructor_weight(ty, index, depth);
                self.choose_by(Alternatives::Constructors(unknown), count, weight)
            }
        })
    }

    /// Whether a value of `ty` at this depth may have parts.
    fn may_grow(&mut self, ty: &Type, depth: i32) -> bool {
        let room = match self.scope.mode {
            Mode::Drawing => depth > -OVERSHOOT,
            _ => depth < self.scope.bound,
        };
        room || self.program.shapes().is_finite(ty) || self.cut_short(Limit::Depth)
    }

    pub(super) fn try_constructor(&mut self, unknown: Term, index: usize) -> bool {
        let Unknown { ty, depth, .. } = self.unknowns[unknown.payload()];
        let constructors = self.program.shapes().constructors(ty);
        let (tag, least) = constructors[index];
        let types = field_types(self.program.calculus, ty, tag, 0);
        self.store.meter.tick(4 * (types.len() & !3));
        // The smallest constructors lead nowhere endless, so they are always allowed.
        if least > constructors[0].1 && !types.is_empty() && !self.may_grow(ty, depth) {
            return false;
        }
        let fields: Terms = match self.scope.mode {
            Mode::Drawing => {
                let sharing = types.iter().filter(|it| self.is_bulky(it)).count() as i32;
                let field = |ty| {
                    let size = self.chance.share(depth, sharing);
                    self.unknown(ty, size)
                };
                types.into_iter().map(field).collect()
            }
            _ => types.into_iter().map(|ty| self.unknown(ty, depth + 1)).collect(),
        };
        let value = self.store.make(tag, &fields);
        self.bind(unknown, value);
        true
    }

    /// Zero, a successor, or when drawing, some whole number.
    pub(super) fn try_number(&mut self, unknown: Term, index: usize) -> bool {
        let depth = self.unknowns[unknown.payload()].depth;
        let drawing = self.scope.mode == Mode::Drawing;
        let (known, rest) = match index {
            0 => (0, None),
            1 if drawing => (1, Some(self.unknown(&Type::Nat, depth))),
            1 if self.may_grow(&Type::Nat, depth) => (1, Some(self.unknown(&Type::Nat, depth + 1))),
            1 => return false,
            _ => {
                let written = &self.literals().numbers;
                (self.chance.number(written), None)
            }
        };
        let value = self.sum(known, rest);
        self.bind(unknown, value);
        true
    }

    pub(super) fn try_size(&mut self, unknown: Term, size: usize) -> bool {
        let Unknown { ty, depth, .. } = self.unknowns[unknown.payload()];
        let width = if let Type::Map(..) = ty { 2 } else { 1 };
        let depth = match self.scope.mode {
            Mode::Drawing => self.chance.share(depth, size as i32),
            _ => depth + 1,
        };
        let types = field_types(self.program.calculus, ty, 0, size * width);
        self.store.meter.tick(8 * types.len());
        let entries: Terms = types.into_iter().map(|ty| self.unknown(ty, depth)).collect();
        let node = self.store.make(tag::TUPLE, &entries);
        self.then(Task::Collect(unknown, node));
        entries.iter().step_by(width).rev().for_each(|&key| self.then(Task::Label(key)));
        true
    }

    /// Binds an unknown set or map to `entries`, whose keys now have values.
    pub(super) fn collect(&mut self, unknown: Term, entries: Term) -> Run<bool> {
        let width = if let Type::Map(..) = self.unknowns[unknown.payload()].ty { 2 } else { 1 };
        let mut entries = self.store.parts(entries);
        for key in entries.iter_mut().step_by(width) {
            *key = self.ground(*key)?;
        }
        let value = self.store.collection(&entries, width);
        // Any other order of the keys gives the same collection again.
        let first_time = self.store.children(value) == &entries[..];
        Ok((first_time || self.scope.mode == Mode::Drawing) && self.unify(unknown, value)?)
    }
}
