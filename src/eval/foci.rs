//! The ways to see a ground term as a context and what fills its hole.
//!
//! Every rule of a step judgment asks this of the same term, so the answers are kept. A context is
//! built only for a rule whose redex fits.

use super::machine::{Machine, Run};
use super::term::{Term, Terms, tag_of};
use obligato_core::ir::{ContextId, Ctor, Shape};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// A context, whether its subsets count, and a term.
type Question = (ContextId, bool, Term);

#[derive(Default)]
pub(super) struct Foci {
    known: FxHashMap<Question, (u32, u32)>,
    last: Option<(Question, (u32, u32))>,
    pub all: Vec<Focus>,
    fields: Vec<Term>,
}

impl Foci {
    pub fn clear(&mut self) {
        if self.known.capacity() > 1024 + 8 * self.known.len() {
            self.known = FxHashMap::default();
        }
        self.known.clear();
        self.all.clear();
        self.fields.clear();
        self.last = None;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.fields[..]) + self.known.len() * 32
    }
}

#[derive(Clone, Copy)]
pub(super) struct Focus {
    pub filler: Term,
    /// The tag of the filler.
    pub head: u32,
    built: Option<Term>,
    /// The alternative of the context, and where its fields are.
    tag: u32,
    fields: (u32, u32),
    /// The field that is itself a context, and the focus that it belongs to.
    inner: Option<(u32, u32)>,
}

/// The parts of a term that have yet to be fitted to their shapes.
struct Todo<'a, 'p> {
    shapes: &'p [Shape],
    terms: &'a [Term],
    then: Option<&'a Todo<'a, 'p>>,
}

/// A term part of the way through being fitted to one alternative of a context.
struct Fitting {
    confined: bool,
    tag: u32,
    fields: Terms,
    /// The part that holds the hole, and if that is a context, which one and which field.
    inner: (Term, Option<(ContextId, usize)>),
    found: SmallVec<[Focus; 16]>,
}

impl<'p> Machine<'p> {
    /// Where the foci of a ground term are. Unless `confined`, subsets in the grammar are ignored.
    #[inline]
    pub(super) fn foci(
        &mut self,
        context: ContextId,
        confined: bool,
        term: Term,
    ) -> Run<Range<usize>> {
        let question = (context, confined, term);
        let (start, end) = match self.foci.last {
            Some((last, range)) if last == question => range,
            _ => match self.foci.known.get(&question) {
                Some(&range) => range,
                None => self.nested(|this| this.find_foci(question))?,
            },
        };
        self.foci.last = Some((question, (start, end)));
        self.store.meter.tick(4 * (end - start) as usize);
        Ok(start as usize..end as usize)
    }

    /// The context of the focus with this index. The whole of it is seldom met again, so that is not
    /// hash-consed, and can have a `mark`.
    pub(super) fn context(&mut self, at: usize, mark: u32) -> Term {
        let (tag, fields) = self.context_parts(at);
        if fields.is_empty() {
            Term::constant(tag)
        } else {
            self.store.make_open(tag, &fields, mark)
        }
    }

    fn context_parts(&mut self, at: usize) -> (u32, Terms) {
        self.store.meter.charge(1);
        let Focus { tag, fields: (start, end), inner, .. } = self.foci.all[at];
        let mut fields = Terms::from_slice(&self.foci.fields[start as usize..end as usize]);
        if let Some((field, focus)) = inner {
            let built = self.foci.all[focus as usize].built.unwrap_or_else(|| {
                let (tag, fields) = self.context_parts(focus as usize);
                self.store.make(tag, &fields)
            });
            self.foci.all[focus as usize].built = Some(built);
            fields[field as usize] = built;
        }
        (tag, fields)
    }

    fn find_foci(&mut self, (context, confined, term): Question) -> Run<(u32, u32)> {
        let (fields, found) = Default::default();
        let mut fitting = Fitting { confined, tag: 0, fields, inner: (term, None), found };
        for (tag, shape) in (0..).zip(&self.program.calculus[context].alternatives) {
            fitting.tag = tag;
            let todo = Todo { shapes: std::slice::from_ref(shape), terms: &[term], then: None };
            self.fit_shapes(&todo, &mut fitting)?;
        }
        self.spend(2 + fitting.found.len() / 2)?;
        if fitting.found.spilled() {
            self.check_memory(0)?;
        }
        let start = self.foci.all.len() as u32;
        self.foci.all.extend_from_slice(&fitting.found);
        let range = (start, self.foci.all.len() as u32);
        self.foci.known.insert((context, confined, term), range);
        Ok(range)
    }

    /// Adds the foci from each way to fit what is left.
    fn fit_shapes(&mut self, todo: &Todo<'_, 'p>, fitting: &mut Fitting) -> Run<()> {
        let (Some((shape, shapes)), Some((&term, terms))) =
            (todo.shapes.split_first(), todo.terms.split_first())
        else {
            return match todo.then {
                Some(then) => self.fit_shapes(then, fitting),
                None => self.add_foci(fitting),
            };
        };
        self.store.meter.tick(2);
        let (rest, count) = (&Todo { shapes, terms, then: todo.then }, fitting.fields.len());
        match shape {
            Shape::Ctor(ctor, shapes) => {
                let Some(terms) = self.fields_of(*ctor, term) else { return Ok(()) };
                return self.fit_shapes(&Todo { shapes, terms: &terms, then: Some(rest) }, fitting);
            }
            Shape::Append(front, back) => {
                let (mut members, mut tail) = (Terms::new(), term);
                loop {
                    self.spend(members.len())?;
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

    fn add_foci(&mut self, fitting: &mut Fitting) -> Run<()> {
        let start = self.foci.fields.len() as u32;
        self.foci.fields.extend_from_slice(&fitting.fields);
        let fields = (start, self.foci.fields.len() as u32);
        let whole = Focus {
            filler: fitting.inner.0,
            head: self.store.view(fitting.inner.0).0,
            built: None,
            tag: fitting.tag,
            fields,
            inner: None,
        };
        let Some((context, field)) = fitting.inner.1 else {
            fitting.found.push(whole);
            return Ok(());
        };
        self.nesting += 8;
        let inner = self.foci(context, fitting.confined, whole.filler);
        self.nesting -= 8;
        let nest = |at: usize| Focus {
            filler: self.foci.all[at].filler,
            head: self.foci.all[at].head,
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
        self.store.meter.tick(2);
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
                Some(fields) => shapes.iter().zip(fields).collect(),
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
