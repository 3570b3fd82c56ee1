//! Why a text is no program, in words.

use super::chart::Failure;
use super::form::Forms;
use super::lexicon::Lexicon;
use crate::diagnostic::{Diagnostic, cut};
use crate::ir::{Type, Value};
use crate::source::Span;
use crate::syntax::{limits, stray};
use std::ops::Range;

/// More alternatives than this are not listed.
const MOST_LISTED: usize = 12;
/// A reading is cut after this many characters.
const LONGEST_READING: usize = 400;

/// A text that failed to parse.
pub(super) struct Text<'a> {
    pub(super) forms: &'a Forms<'a>,
    pub(super) lexicon: &'a Lexicon,
    pub(super) ty: &'a Type,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Text<'_> {
    pub(super) fn explain(&self, failure: Failure) -> Diagnostic {
        match failure {
            Failure::Unexpected { at, literals, others } => self.unexpected(at, &literals, &others),
            Failure::Ambiguous { range, ty, readings } => self.ambiguous(range, &ty, &readings),
            Failure::TooDeep { at } => {
                let message = format!(
                    "this program is more than {} deep, which is the limit",
                    limits::HEIGHT
                );
                Diagnostic::new(self.place(at..at), message)
            }
            Failure::TooLong { at } => Diagnostic::new(
                self.place(at..at),
                "this program is too long to read within the limit on steps",
            )
            .help("a notation with no `left`, `right` or `prec` takes far more steps"),
        }
    }

    fn unexpected(&self, at: usize, literals: &[Vec<String>], others: &[&str]) -> Diagnostic {
        let rest = &self.text[at..];
        let word = self.lexicon.word(rest);
        let first = rest.chars().next();
        let (found, length) = match first {
            None => ("end".to_owned(), 0),
            Some(first) if word.is_empty() => (stray::describe(first), first.len_utf8()),
            Some(_) => (format!("`{}`", cut(word, 40)), word.len()),
        };
        let usual = literals
            .iter()
            .filter(|spellings| !spellings[0].contains("::") || spellings[0].len() == 2);
        let usual = usual.map(|spellings| format!("`{}`", spellings[0]));
        let mut expected: Vec<String> =
            others.iter().map(|other| (*other).to_owned()).chain(usual).collect();
        if expected.len() > MOST_LISTED {
            expected.splice(MOST_LISTED.., ["others".to_owned()]);
        }
        let label = match expected.split_last() {
            None => "no text stands for a value of an abstract type".to_owned(),
            Some((only, [])) => format!("expected {only}"),
            Some((last, earlier)) => format!("expected {} or {last}", earlier.join(", ")),
        };
        let range = if first.is_some() {
            at..at + length
        } else {
            self.text.trim_end().len()..self.text.trim_end().len()
        };
        let message =
            format!("unexpected {found} in this `{}`", self.forms.calculus.written_type(self.ty));
        let error = Diagnostic::new(self.place(range), message).label(label);
        let token = &rest[..length];
        match first {
            Some('“' | '”' | '„') => error.help("write a straight quote, `\"`"),
            Some('0'..='9') if others.contains(&"a number") => {
                error.help(format!("a number is at most {}", u64::MAX))
            }
            Some(_) if self.lexicon.is_opener(token) && literals.iter().any(|it| it[0] == "(") => {
                error.help("what starts here may need parentheses")
            }
            Some(_) if self.lexicon.is_keyword(word) && others.contains(&"a name") => {
                error.help(format!("`{word}` is a keyword: as a name, it needs quotes"))
            }
            Some(first)
                if word.is_empty() && !first.is_ascii() && !self.lexicon.is_keyword(token) =>
            {
                error.help("delete it, or write one of the tokens expected")
            }
            _ => error.suggest(word, literals.iter().flatten().map(String::as_str)),
        }
    }

    fn ambiguous(&self, range: Range<usize>, ty: &Type, readings: &[Value; 2]) -> Diagnostic {
        let calculus = self.forms.calculus;
        let [one, other] = readings.each_ref().map(|reading| {
            let (shown, built) =
                (super::show(calculus, ty, reading), super::dsl(calculus, ty, reading));
            format!(
                "{}\n    that is, {}",
                cut(&shown, LONGEST_READING),
                cut(&built, LONGEST_READING)
            )
        });
        Diagnostic::new(self.place(range), format!("this `{}` is ambiguous", calculus.written_type(ty))).help(format!(
            "it reads as\n  {one}\nand as\n  {other}\nwrite one of those, or give the `#[show]`s a `left`, `right` or `prec`"
        ))
    }

    /// Where `range` of the text was written, which is further on after an escape.
    fn place(&self, range: Range<usize>) -> Span {
        let file = self.forms.calculus.sources.files.get(self.span.file as usize);
        let written = file.and_then(|file| file.text.get(self.span.range())).unwrap_or_default();
        let offset = |offset: usize| {
            if self.span.range().len() == self.text.len() {
                return Some(self.span.start + offset as u32);
            }
            let mut rest = written.chars();
            for _ in self.text[..offset].chars() {
                if rest.next()? == '\\' && !"\\\"'nrt0".contains(rest.next()?) {
                    return None;
                }
            }
            Some(self.span.end - rest.as_str().len() as u32)
        };
        offset(range.start).zip(offset(range.end)).map_or(self.span, |(start, end)| Span {
            start,
            end,
            ..self.span
        })
    }
}
