//! Names, numbers and strings.

use super::ast::Name;
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::string::{inside, value};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

impl Parser<'_> {
    pub(super) fn at_name(&self) -> bool {
        matches!(self.peek(), Kind::Name | Kind::RawName)
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        let written = self.text();
        let text = written.strip_prefix("r#").unwrap_or(written);
        let starts_well = |first| first == '_' || unicode_ident::is_xid_start(first);
        if !self.at_name() || text == "_" || !text.starts_with(starts_well) {
            return self.expected("a name");
        }
        if super::is_keyword(written) {
            let error = Diagnostic::new(
                self.span(),
                format!("expected a name, found the keyword `{text}`"),
            );
            return self.fail(error.help(format!("to use it as a name, write `r#{text}`")));
        }
        // rustc hands the macro its names in this form.
        let text = if text.is_ascii() { text.to_owned() } else { text.nfc().collect() };
        Ok(Name { text, span: self.bump() })
    }

    /// A field, by its name or its number.
    pub(super) fn field_name(&mut self) -> Parsed<Name> {
        if self.peek() != Kind::Number {
            return self.name();
        }
        let span = self.span();
        Ok(Name { text: self.number()?.to_string(), span })
    }

    pub(super) fn number(&mut self) -> Parsed<u64> {
        if self.peek() != Kind::Number {
            return self.expected("a number");
        }
        let digits = self.text().replace('_', "");
        let span = self.bump();
        match digits.parse() {
            Ok(number) => Ok(number),
            Err(_) if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
                self.fail(Diagnostic::new(span, format!("this number is above {}", u64::MAX)))
            }
            Err(_) => {
                self.fail(Diagnostic::new(span, "a number is written in decimal digits alone"))
            }
        }
    }

    pub(super) fn string(&mut self) -> Parsed<Name> {
        let written = self.text();
        let Some(Range { start, end }) = inside(written).filter(|_| self.peek() == Kind::Text)
        else {
            return self.expected("a string in plain quotes");
        };
        let whole = self.bump();
        let span =
            Span { start: whole.start + start as u32, end: whole.start + end as u32, ..whole };
        match value(written, start..end) {
            Ok(text) => Ok(Name { text, span }),
            Err(offset) => {
                let start = span.start + offset as u32;
                let error =
                    Diagnostic::new(Span { start, end: start + 1, ..span }, "this is no escape");
                self.fail(
                    error.help("for a backslash write `\\\\`, or make the string raw: `r\"…\"`"),
                )
            }
        }
    }
}
