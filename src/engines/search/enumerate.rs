//! All values of some types, smallest first. Values that differ only in names come once.

use crate::eval::{Limit, Literals, Metered, Run, Term, Terms, field_types, tag};
use obligato_core::ir::{AtomId, Ctor, Type};

/// The most items that one tuple may take, each of which is a level of recursion.
const MOST_ITEMS: usize = 100_000;

/// Sees a tuple of values, and returns whether to stop.
pub type Visit<'a, M> = &'a mut dyn FnMut(&mut M, Term) -> Run<bool>;

/// Something left to do for the current tuple.
#[derive(Clone, Copy)]
enum Item<'p> {
    /// Pushes a value of this type.
    Value(&'p Type),
    /// Replaces the last so many values by a node with this tag.
    Node(u32, usize),
    /// The last value must come after the one this far before it, as keys do.
    Ascends(usize),
    /// The scope of a binder of this `#[alpha]` atom ends, or lies a few fields back.
    Scope(AtomId),
}

/// A depth-first search, repeated for each size. Its terms are made in the store of `M`.
pub struct Enumeration<'a, 'p, M> {
    owner: &'a mut M,
    visit: Visit<'a, M>,
    /// The names that may be used besides new ones.
    names: Terms,
    todo: Vec<Item<'p>>,
    values: Vec<Term>,
    /// Whether some value was too large for the current size.
    larger: bool,
    /// How many items have gone into the tuple so far.
    done: usize,
}

impl<'a, 'p, M: Metered<'p>> Enumeration<'a, 'p, M> {
    /// The values use `names`, those among `literals`, and new ones.
    pub fn new(
        owner: &'a mut M,
        mut names: Terms,
        literals: &Literals,
        visit: Visit<'a, M>,
    ) -> Self {
        owner.store_mut().gather_literals(literals, &mut names);
        Self { owner, visit, names, todo: Vec::new(), values: Vec::new(), larger: false, done: 0 }
    }

    /// Visits each tuple of `types`, up to `most_size`. Returns whether it was told to stop.
    pub fn run(mut self, types: &[&'p Type], most_size: u32) -> Run<bool> {
        let least = self.owner.store().types.least_sum(types.iter().copied()) - 1;
        if least as usize > MOST_ITEMS {
            return Err(Limit::Size);
        }
        self.todo.push(Item::Node(tag::TUPLE, types.len()));
        self.todo.extend(types.iter().rev().map(|ty| Item::Value(ty)));
        for size in least..=most_size {
            if self.next(size - least)? {
                return Ok(true);
            } else if !std::mem::take(&mut self.larger) {
                break;
            }
        }
        Ok(false)
    }

    /// Does the items in every way that adds exactly `spare` to their least size.
    fn next(&mut self, spare: u32) -> Run<bool> {
        self.owner.store().spend(1)?;
        let Some(item) = self.todo.pop() else {
            return Ok(spare == 0 && (self.visit)(self.owner, self.values[0])?);
        };
        if self.done >= MOST_ITEMS {
            return Err(Limit::Size);
        }
        self.done += 1;
        let stop = match item {
            Item::Value(ty) => self.value(ty, spare)?,
            Item::Node(tag, count) => {
                let children: Terms = self.values.drain(self.values.len() - count..).collect();
                let node = self.owner.store_mut().make(tag, &children);
                let stop = self.with(node, spare)?;
                self.values.extend(children);
                stop
            }
            Item::Scope(_) => self.next(spare)?,
            Item::Ascends(back) => {
                let last = self.values.len() - 1;
                self.owner.store().compare(self.values[last - back], self.values[last]).is_lt()
                    && self.next(spare)?
            }
        };
        self.done -= 1;
        self.todo.push(item);
        Ok(stop)
    }

    fn with(&mut self, value: Term, spare: u32) -> Run<bool> {
        self.values.push(value);
        let stop = self.next(spare)?;
        self.values.pop();
        Ok(stop)
    }

    fn value(&mut self, ty: &'p Type, spare: u32) -> Run<bool> {
        let shapes = self.owner.store().types;
        match ty {
            Type::Nat => {
                self.larger = true;
                for number in 0..=spare {
                    let term = self.owner.store_mut().nat(number.into());
                    if self.with(term, spare - number)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Type::Atom(atom) => self.name(*atom, spare),
            Type::Set(key) | Type::Map(key, _) => {
                let (tag, width) =
                    if let Type::Set(_) = ty { (tag::SET, 1) } else { (tag::MAP, 2) };
                let keys = shapes.cardinality(key);
                for count in 0..=keys.unwrap_or(u64::MAX).min(u64::from(spare) + 1) as usize {
                    if self.node(ty, tag, count * width, spare)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => {
                for &(tag, least) in shapes.constructors(ty) {
                    // The constructors come smallest first, so none of the rest fits either.
                    if matches!(ty, Type::Data(_)) && least - shapes.least_size(ty) > spare {
                        self.larger = true;
                        break;
                    }
                    if self.node(ty, tag, 0, spare)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    fn node(&mut self, ty: &'p Type, tag: u32, count: usize, spare: u32) -> Run<bool> {
        let shapes = self.owner.store().types;
        let types = field_types(self.owner.store().calculus, ty, tag, count);
        self.owner.store().charge(types.len() / 8);
        // The size of a list counts its members, not its cells.
        let cell = u32::from(matches!(ty, Type::List(_)) && !types.is_empty());
        let extra = shapes.least_sum(types.iter().copied()) - cell - shapes.least_size(ty);
        if extra > spare {
            self.larger = true;
            return Ok(false);
        }
        let (before, width) = (self.todo.len(), if tag == tag::MAP { 2 } else { 1 });
        self.todo.push(Item::Node(tag, types.len()));
        if let Type::Data(data) = ty {
            let binders = self.owner.store().calculus.alpha_binders(Ctor::Data(*data, tag));
            self.todo.extend(binders.map(|it| Item::Scope(it.atom)));
        }
        for (index, ty) in types.into_iter().enumerate().rev() {
            if count > 0 && index > 0 && index % width == 0 {
                self.todo.push(Item::Ascends(width));
            }
            self.todo.push(Item::Value(ty));
        }
        let stop = self.next(spare - extra)?;
        self.todo.truncate(before);
        Ok(stop)
    }

    fn name(&mut self, atom: AtomId, spare: u32) -> Run<bool> {
        self.owner.store().tick(self.names.len() * self.names.len() / 4);
        for at in 0..self.names.len() {
            if self.owner.store().atom(self.names[at]) == atom
                && self.with(self.names[at], spare)?
            {
                return Ok(true);
            }
        }
        if self.owner.store().calculus.is_alpha(atom) {
            let binders =
                self.todo.iter().filter(|it| matches!(it, Item::Scope(it) if *it == atom));
            for index in 0..binders.count() as u64 {
                let index = self.owner.store_mut().nat(index);
                if self.with(index, spare)? {
                    return Ok(true);
                }
            }
        }
        let mut plain =
            (0..=self.names.len()).map(|index| self.owner.store_mut().standard_name(atom, index));
        let Some(new) = plain.find(|name| !self.names.contains(name)) else { return Ok(false) };
        self.names.push(new);
        let stop = self.with(new, spare)?;
        self.names.pop();
        Ok(stop)
    }
}
