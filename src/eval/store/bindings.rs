//! Unknowns, the suspensions that wait for them, and the trail that undoes changes to both.

use super::Store;
use super::term::Term;
use obligato_core::ir::Type;

/// Ends a list of watches, and stands for no suspension.
const NONE: u32 = u32::MAX;

/// A logic variable.
#[derive(Clone, Copy)]
pub struct Unknown<'p> {
    /// The unknown itself, until it is bound.
    value: Term,
    /// The first entry of the list of suspensions that wait for it.
    watch: u32,
    /// The suspension whose result it is.
    producer: u32,
    /// Limits how large a value narrowing gives it. The solver's strategy sets and reads it.
    pub depth: i32,
    pub ty: &'p Type,
}

/// An entry of the trail: what changed, and the value that it had.
enum Undo {
    Bind(u32),
    Watch(u32, u32),
    Producer(u32, u32),
    Discharge(u32),
}

#[derive(Default)]
pub(super) struct Bindings<'p> {
    unknowns: Vec<Unknown<'p>>,
    trail: Vec<Undo>,
    /// Linked lists: each entry is a suspension and the index of the next entry.
    watches: Vec<(u32, u32)>,
    /// By suspension, whether it has yet to run.
    pending: Vec<bool>,
    /// The suspensions that bindings have woken.
    woken: Vec<u32>,
}

impl Bindings<'_> {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.unknowns[..])
            + size_of_val(&self.trail[..])
            + size_of_val(&self.watches[..])
    }
}

/// A state of the store that [`Store::restore`] can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    trail: u32,
    open: u32,
    unknowns: u32,
    watches: u32,
    /// How many suspensions there were.
    pub suspensions: u32,
}

impl<'p> Store<'p> {
    #[inline]
    pub fn new_unknown(&mut self, ty: &'p Type, depth: i32) -> Term {
        let value = Term::unknown(self.bindings.unknowns.len());
        self.bindings.unknowns.push(Unknown { value, watch: NONE, producer: NONE, depth, ty });
        value
    }

    #[inline(always)]
    pub fn unknown(&self, unknown: Term) -> &Unknown<'p> {
        &self.bindings.unknowns[unknown.payload()]
    }

    /// Follows bindings to a constructor or an unbound unknown.
    #[inline]
    pub fn walk(&self, mut term: Term) -> Term {
        while term.is_unknown() {
            let value = self.unknown(term).value;
            if value == term {
                break;
            }
            self.tick(1);
            term = value;
        }
        term
    }

    /// Binds an unbound unknown to a term in which it does not occur, and wakes what waits for it.
    #[inline]
    pub fn bind(&mut self, unknown: Term, value: Term) {
        let cell = &mut self.bindings.unknowns[unknown.payload()];
        cell.value = value;
        let mut watch = cell.watch;
        self.bindings.trail.push(Undo::Bind(unknown.payload() as u32));
        while let Some(&(suspension, next)) = self.bindings.watches.get(watch as usize) {
            self.tick(4);
            self.wake(suspension);
            watch = next;
        }
    }

    /// The number of a new suspension, which is pending and waits for nothing yet.
    #[inline]
    pub fn new_suspension(&mut self) -> u32 {
        self.bindings.pending.push(true);
        self.bindings.pending.len() as u32 - 1
    }

    #[inline(always)]
    pub fn is_pending(&self, suspension: u32) -> bool {
        self.bindings.pending[suspension as usize]
    }

    /// Marks a suspension as no longer pending.
    #[inline]
    pub fn discharge(&mut self, suspension: u32) {
        self.bindings.trail.push(Undo::Discharge(suspension));
        self.bindings.pending[suspension as usize] = false;
    }

    /// If `term` is an unknown, makes binding it wake `suspension`.
    pub fn watch(&mut self, term: Term, suspension: u32) {
        if term.is_unknown() {
            let Bindings { unknowns, watches, trail, .. } = &mut self.bindings;
            let old = std::mem::replace(&mut unknowns[term.payload()].watch, watches.len() as u32);
            watches.push((suspension, old));
            trail.push(Undo::Watch(term.payload() as u32, old));
        }
    }

    #[inline(always)]
    pub fn wake(&mut self, suspension: u32) {
        self.bindings.woken.push(suspension);
    }

    /// Takes the suspension that was woken last. It may have been discharged since.
    #[inline(always)]
    pub fn next_woken(&mut self) -> Option<u32> {
        self.bindings.woken.pop()
    }

    /// The pending suspension whose result `unknown` is.
    #[inline(always)]
    pub fn producer(&self, unknown: Term) -> Option<u32> {
        let producer = self.unknown(unknown).producer;
        if producer != NONE && self.is_pending(producer) { Some(producer) } else { None }
    }

    pub fn set_producer(&mut self, unknown: Term, suspension: u32) {
        let cell = &mut self.bindings.unknowns[unknown.payload()];
        let old = std::mem::replace(&mut cell.producer, suspension);
        self.bindings.trail.push(Undo::Producer(unknown.payload() as u32, old));
    }

    #[inline(always)]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            trail: self.bindings.trail.len() as u32,
            open: self.nodes.open_words() as u32,
            unknowns: self.bindings.unknowns.len() as u32,
            watches: self.bindings.watches.len() as u32,
            suspensions: self.bindings.pending.len() as u32,
        }
    }

    /// Undoes all that has happened since `checkpoint`, except that ground terms stay valid.
    #[inline(always)]
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        let Bindings { unknowns, trail, watches, pending, woken } = &mut self.bindings;
        while trail.len() > checkpoint.trail as usize {
            match trail.pop() {
                Some(Undo::Bind(at)) => unknowns[at as usize].value = Term::unknown(at as usize),
                Some(Undo::Watch(at, old)) => unknowns[at as usize].watch = old,
                Some(Undo::Producer(at, old)) => unknowns[at as usize].producer = old,
                Some(Undo::Discharge(at)) => pending[at as usize] = true,
                None => {}
            }
        }
        unknowns.truncate(checkpoint.unknowns as usize);
        watches.truncate(checkpoint.watches as usize);
        pending.truncate(checkpoint.suspensions as usize);
        woken.clear();
        self.nodes.truncate_open(checkpoint.open as usize);
    }
}
