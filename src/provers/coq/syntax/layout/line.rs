//! Writes the commonest terms on one line, with no document.
//!
//! Nearly every term fits on its line, and a document costs several times what its text does. The
//! text here must be that of the document with no break taken.

use crate::provers::coq::syntax::sentence::Signature;
use crate::provers::coq::syntax::term::{Binder, Kind, Term, level};

/// In columns.
pub(super) const WIDTH: usize = 96;

/// Each method gives `None` if a line gets too long, or at a form that it does not know.
pub(super) struct Line<'t> {
    text: &'t mut String,
    /// Where the last line of `text` starts.
    start: usize,
}

impl Line<'_> {
    /// What `write` writes, if that is short enough for some line.
    pub(super) fn of(write: impl FnOnce(&mut Line) -> Option<()>) -> Option<String> {
        let mut text = String::with_capacity(WIDTH);
        write(&mut Line { text: &mut text, start: 0 }).map(|()| text)
    }

    /// Adds a constructor on new lines, or else leaves `text` as it was.
    pub(super) fn add_constructor(text: &mut String, it: &Signature) -> Option<()> {
        let start = text.len();
        let added = Line { text, start }.constructor(it);
        added.or_else(|| {
            text.truncate(start);
            None
        })
    }

    fn push(&mut self, word: &str) -> Option<()> {
        let fits = self.text.len() + word.len() <= self.start + WIDTH;
        fits.then(|| self.text.push_str(word))
    }

    fn next(&mut self, margin: &str) -> Option<()> {
        self.text.push('\n');
        self.start = self.text.len();
        self.push(margin)
    }

    fn constructor(&mut self, it: &Signature) -> Option<()> {
        const MARGIN: &str = "      ";
        it.doc.is_empty().then_some(())?;
        self.next("  | ")?;
        self.push(&it.name)?;
        if it.binders.is_empty() {
            self.push(" : ")?;
            return self.term(it.ty.as_ref()?);
        }
        self.push(" ")?;
        self.binders(&it.binders)?;
        let Some(mut ty) = it.ty.as_ref() else { return Some(()) };
        self.push(" :")?;
        if let Kind::Arrow(premises, conclusion) = &*ty.kind {
            for premise in premises {
                self.next(MARGIN)?;
                self.within(premise, level::ARROW - 1)?;
                self.push(" ->")?;
            }
            ty = conclusion;
        }
        self.next(MARGIN)?;
        self.term(ty)
    }

    fn term(&mut self, term: &Term) -> Option<()> {
        match &*term.kind {
            Kind::Name(name) => self.push(name),
            Kind::Number(number) => self.push(&number.to_string()),
            Kind::Apply(head, arguments) => {
                self.within(head, level::ARGUMENT)?;
                self.push(" ")?;
                self.each(arguments, level::ARGUMENT, " ")
            }
            Kind::List(members) => {
                self.push("[")?;
                self.each(members, level::ARROW, "; ")?;
                self.push("]")
            }
            Kind::Arrow(premises, conclusion) => {
                self.each(premises, level::ARROW - 1, " -> ")?;
                self.push(" -> ")?;
                self.term(conclusion)
            }
            Kind::Quantified(quantifier, binders, body) => {
                let (word, end) = quantifier.words();
                self.push(word)?;
                self.binders(binders)?;
                self.push(end)?;
                self.push(" ")?;
                self.term(body)
            }
            _ => None,
        }
    }

    pub(super) fn within(&mut self, term: &Term, level: u8) -> Option<()> {
        if term.level() <= level {
            return self.term(term);
        }
        self.push("(")?;
        self.term(term)?;
        self.push(")")
    }

    fn each(&mut self, terms: &[Term], level: u8, separator: &str) -> Option<()> {
        self.separated(terms, separator, |line, term| line.within(term, level))
    }

    fn binders(&mut self, binders: &[Binder]) -> Option<()> {
        self.separated(binders, " ", |line, binder| {
            let names = |line: &mut Self| line.separated(&binder.names, " ", |to, it| to.push(it));
            let Some(ty) = &binder.ty else { return names(line) };
            line.push("(")?;
            names(line)?;
            line.push(" : ")?;
            line.term(ty)?;
            line.push(")")
        })
    }

    fn separated<T>(
        &mut self,
        items: &[T],
        separator: &str,
        write: impl Fn(&mut Self, &T) -> Option<()>,
    ) -> Option<()> {
        for (at, item) in items.iter().enumerate() {
            if at > 0 {
                self.push(separator)?;
            }
            write(self, item)?;
        }
        Some(())
    }
}
