//! Decomposes ground terms by a grammar of evaluation contexts.

use super::Interpreter;
use super::decomposition::{Decomposition, Key};
use super::eval::passes;
use crate::eval::outcome::Run;
use crate::eval::store::{Metered, Term, Terms, tag_of};
use obligato_core::ir::{ContextId, Ctor, DataId, Shape};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// The levels of nesting whose stack one level of a context takes.
const CONTEXT_LEVELS: u32 = 8;

/// The parts of a term that have yet to be fitted to their shapes.
struct Todo<'a, 'p> {
    shapes: &'p [Shape],
    terms: &'a [Term],
    then: Option<&'a Todo<'a, 'p>>,
}

/// A term part of the way through being fitted to one alternative of a context.
struct Fitting {
    confined: bool,
    /// The constructor of the context.
    data: DataId,
    tag: u32,
    /// The term as a whole, and the index of the next invented name to open a binder with.
    whole: Term,
    next_name: usize,
    fields: Terms,
    /// The part that holds the hole, and if that is a context, which one and which field.
    inner: (Term, Option<(ContextId, usize)>),
    found: SmallVec<[Decomposition; 16]>,
}

impl<'p> Interpreter<'p> {
    /// The indices of the decompositions of a ground term. Unless `confined`, the subsets in the
    /// grammar are not checked.
    #[inline]
    pub fn decompose(&mut self, key: Key) -> Run<Range<usize>> {
        let (start, end) = match self.decompositions.last {
            Some((last, range)) if last == key => range,
            _ => match self.decompositions.ranges.get(&key) {
                Some(&range) => range,
                None => self.nested(|this| this.find_decompositions(key))?,
            },
        };
        self.decompositions.last = Some((key, (start, end)));
        self.store.tick(4 * (end - start) as usize);
        Ok(start as usize..end as usize)
    }

    /// What fills the hole in the decomposition with this index.
    #[inline]
    pub fn filler(&self, at: usize) -> Term {
        self.decompositions.all[at].filler
    }

    /// The context of the decomposition with this index. If it was `confined` to a grammar, it is
    /// marked so that the test for that grammar need not run. The mark needs a node that is not
    /// hash-consed.
    pub fn context(&mut self, at: usize, confined: Option<ContextId>) -> Term {
        let mark = confined.map_or(0, |id| passes(self.program.calculus[id].test));
        let (tag, fields) = self.context_parts(at);
        if fields.is_empty() {
            Term::constant(tag)
        } else {
            self.store.make_open(tag, &fields, mark)
        }
    }

    fn context_parts(&mut self, at: usize) -> (u32, Terms) {
        self.store.charge(1);
        let Decomposition { tag, fields: (start, end), inner, .. } = self.decompositions.all[at];
        let mut fields =
            Terms::from_slice(&self.decompositions.fields[start as usize..end as usize]);
        if let Some((field, decomposition)) = inner {
            let built =
                self.decompositions.all[decomposition as usize].built.unwrap_or_else(|| {
                    let (tag, fields) = self.context_parts(decomposition as usize);
                    self.store.make(tag, &fields)
                });
            self.decompositions.all[decomposition as usize].built = Some(built);
            fields[field as usize] = built;
        }
        (tag, fields)
    }

    fn find_decompositions(&mut self, key: Key) -> Run<(u32, u32)> {
        let (context, confined, term, next_name) = key;
        let ((fields, found), data) = (Default::default(), self.program.calculus[context].data);
        let mut fitting = Fitting {
            confined,
            data,
            tag: 0,
            whole: term,
            next_name: next_name as usize,
            fields,
            inner: (term, None),
            found,
        };
        for (tag, shape) in (0..).zip(&self.program.calculus[context].alternatives) {
            fitting.tag = tag;
            let todo = Todo { shapes: std::slice::from_ref(shape), terms: &[term], then: None };
            self.fit_shapes(&todo, &mut fitting)?;
        }
        self.store.spend(2 + fitting.found.len() / 2)?;
        if fitting.found.spilled() {
            self.check_memory(0)?;
        }
        let start = self.decompositions.all.len() as u32;
        self.decompositions.all.extend_from_slice(&fitting.found);
        let range = (start, self.decompositions.all.len() as u32);
        self.decompositions.ranges.insert(key, range);
        Ok(range)
    }

    /// Adds a decomposition for each way to fit what is left in `todo`.
    fn fit_shapes(&mut self, todo: &Todo<'_, 'p>, fitting: &mut Fitting) -> Run<()> {
        let (Some((shape, shapes)), Some((&term, terms))) =
            (todo.shapes.split_first(), todo.terms.split_first())
        else {
            return match todo.then {
                Some(then) => self.fit_shapes(then, fitting),
                None => self.add_decompositions(fitting),
            };
        };
        self.store.tick(2);
        let (rest, count) = (&Todo { shapes, terms, then: todo.then }, fitting.fields.len());
        match shape {
            Shape::Ctor(ctor, shapes) => {
                let Some(terms) = self.fields_of(*ctor, term) else { return Ok(()) };
                let Some(binding) = self.program.binding(*ctor) else {
                    return self
                        .fit_shapes(&Todo { shapes, terms: &terms, then: Some(rest) }, fitting);
                };
                let (outer, names) =
                    (fitting.next_name, self.store.invented_names(fitting.whole, &[]));
                fitting.next_name = outer.max(self.store.past_invented(&names));
                let terms = self.unbind_from(binding, term, &mut fitting.next_name)?;
                self.fit_shapes(&Todo { shapes, terms: &terms, then: Some(rest) }, fitting)?;
                fitting.next_name = outer;
                return Ok(());
            }
            Shape::Append(front, back) => {
                let (mut members, mut tail) = (Terms::new(), term);
                loop {
                    self.store.spend(members.len())?;
                    let then = Todo {
                        shapes: std::slice::from_ref(back),
                        terms: &[tail],
                        then: Some(rest),
                    };
                    let &[head, next] = self.store.children(tail) else {
                        let too_short = matches!(**back, Shape::Ctor(Ctor::Cons, _));
                        return if too_short {
                            Ok(())
                        } else {
                            self.fit_front(front, &members, &then, fitting)
                        };
                    };
                    self.fit_front(front, &members, &then, fitting)?;
                    members.push(head);
                    tail = next;
                }
            }
            Shape::Hole => fitting.inner = (term, None),
            Shape::Context(inner) => {
                fitting.inner = (term, Some((*inner, count)));
                fitting.fields.push(Term::NIL);
            }
            _ if fitting.confined && !self.has_shape(shape, term)? => return Ok(()),
            _ => fitting.fields.push(term),
        }
        self.fit_shapes(rest, fitting)?;
        fitting.fields.truncate(count);
        Ok(())
    }

    fn fit_front(
        &mut self,
        front: &'p Shape,
        members: &[Term],
        then: &Todo<'_, 'p>,
        fitting: &mut Fitting,
    ) -> Run<()> {
        let terms = &[self.store.list(members, Term::NIL)];
        self.fit_shapes(
            &Todo { shapes: std::slice::from_ref(front), terms, then: Some(then) },
            fitting,
        )
    }

    fn add_decompositions(&mut self, fitting: &mut Fitting) -> Run<()> {
        let start = self.decompositions.fields.len() as u32;
        let mut inner = fitting.inner.1;
        match self.program.binding(Ctor::Data(fitting.data, fitting.tag)) {
            None => self.decompositions.fields.extend_from_slice(&fitting.fields),
            // The inner context is in no scope, so its place can be filled later.
            Some(binding) => {
                let built = self.construct(binding, &fitting.fields)?;
                self.decompositions.fields.extend_from_slice(self.store.children(built));
                inner =
                    inner.map(|(id, field)| (id, binding.kept.partition_point(|it| *it < field)));
            }
        }
        let fields = (start, self.decompositions.fields.len() as u32);
        let whole = Decomposition {
            filler: fitting.inner.0,
            head: self.store.view(fitting.inner.0).0,
            built: None,
            tag: fitting.tag,
            fields,
            inner: None,
        };
        let Some((context, field)) = inner else {
            fitting.found.push(whole);
            return Ok(());
        };
        let inner = self.with_large_frames(CONTEXT_LEVELS, |this| {
            this.decompose((context, fitting.confined, whole.filler, fitting.next_name as u32))
        });
        let nest = |at: usize| Decomposition {
            filler: self.decompositions.all[at].filler,
            head: self.decompositions.all[at].head,
            inner: Some((field as u32, at as u32)),
            ..whole
        };
        inner?.for_each(|at| fitting.found.push(nest(at)));
        if fitting.found.spilled() {
            self.check_memory(size_of_val(&fitting.found[..]))?;
        }
        Ok(())
    }

    fn fields_of(&mut self, ctor: Ctor, term: Term) -> Option<Terms> {
        match ctor {
            Ctor::Zero => (self.store.number(term) == 0).then(Terms::new),
            Ctor::Succ => {
                self.store.number(term).checked_sub(1).map(|less| smallvec![self.store.nat(less)])
            }
            _ => (self.store.view(term).0 == tag_of(ctor)).then(|| self.store.parts(term)),
        }
    }

    /// Whether a ground term has a shape with no hole.
    fn has_shape(&mut self, shape: &Shape, term: Term) -> Run<bool> {
        self.store.tick(2);
        let parts: SmallVec<[(&Shape, Term); 8]> = match shape {
            Shape::Subset(subset) => {
                self.stack.push(term);
                let test = self.program.calculus[*subset].test;
                return Ok(self.apply(test, self.stack.len() - 1)? == Term::TRUE);
            }
            Shape::All(each) => {
                self.store.members(term).into_iter().map(|it| (&**each, it)).collect()
            }
            Shape::Ctor(ctor, shapes) => match self.fields_of(*ctor, term) {
                Some(fields) => match self.program.binding(*ctor) {
                    None => shapes.iter().zip(fields).collect(),
                    Some(binding) => {
                        let names = self.store.invented_names(term, &[]);
                        let fields =
                            self.unbind_from(binding, term, &mut self.store.past_invented(&names))?;
                        shapes.iter().zip(fields).collect()
                    }
                },
                None => return Ok(false),
            },
            _ => SmallVec::new(),
        };
        for (shape, part) in parts {
            if !self.has_shape(shape, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
