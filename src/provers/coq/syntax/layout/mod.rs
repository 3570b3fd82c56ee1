//! Lays the trees out, with Wadler's combinators.
//!
//! A line is broken only where a space would stand. A scaffold tells that a statement has changed
//! by a checksum of its words, so the words must not depend on the place or on the width.

mod line;
mod sentence;
mod tactic;
mod term;
#[cfg(test)]
mod tests;

use super::sentence::Sentence;
use super::tactic::Tactic;
use super::term::Term;
use line::WIDTH;
use pretty::{Arena, DocAllocator, DocBuilder};
use std::borrow::Cow;
use std::fmt;

/// Deeper parts are indented no further, or the text would grow with the square of the depth.
const DEEPEST: usize = 32;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(Clone, Copy)]
struct Layout<'a> {
    arena: &'a Arena<'a>,
    /// How many terms or tactics lie around this place.
    depth: usize,
}

impl<'a> Layout<'a> {
    fn deeper(self) -> Self {
        Layout { depth: self.depth + 1, ..self }
    }

    fn text(self, text: impl Into<Cow<'a, str>>) -> Doc<'a> {
        self.arena.text(text)
    }

    fn line(self) -> Doc<'a> {
        self.arena.line()
    }

    fn hardline(self) -> Doc<'a> {
        self.arena.hardline()
    }

    fn nest(self, columns: isize, doc: Doc<'a>) -> Doc<'a> {
        if self.depth < DEEPEST { doc.nest(columns) } else { doc }
    }

    fn join(self, docs: impl IntoIterator<Item = Doc<'a>>, separator: Doc<'a>) -> Doc<'a> {
        self.arena.intersperse(docs, separator.into_doc())
    }

    /// As many to a line as fit, with `mark` after each but the last.
    fn fill(self, docs: impl IntoIterator<Item = Doc<'a>>, mark: &'a str) -> Doc<'a> {
        let mut docs = docs.into_iter();
        let first = docs.next().unwrap_or_else(|| self.arena.nil());
        docs.fold(first, |front, doc| front + mark + (self.line() + doc).group())
    }

    /// `opening body`, with the body indented on lines of its own if it is long.
    fn hang(self, opening: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        opening + self.nest(2, self.line() + body).group()
    }

    fn enclose(self, open: &'a str, inside: Doc<'a>, close: &'a str) -> Doc<'a> {
        self.text(open) + self.nest(open.len() as isize, inside) + close
    }
}

macro_rules! display {
    ($($tree:ty: $method:ident),*) => {$(
        impl fmt::Display for $tree {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let arena = Arena::new();
                Layout { arena: &arena, depth: 0 }.$method(self).render_fmt(WIDTH, formatter)
            }
        }
    )*};
}

display!(Term: term, Tactic: tactic, Sentence: sentence);
