//! Names, numbers and strings.

use super::ast::Name;
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::ops::Range;
use std::str::Chars;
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

/// The value of a string literal, raw or not.
pub fn string_value(literal: &str) -> Option<String> {
    value(literal, inside(literal)?).ok()
}

/// The bytes between the quotes of a string literal, raw or not.
fn inside(literal: &str) -> Option<Range<usize>> {
    let (open, close) = (literal.find('"')?, literal.rfind('"')?);
    (literal.starts_with(['"', 'r']) && open < close).then_some(open + 1..close)
}

fn value(literal: &str, inside: Range<usize>) -> Result<String, usize> {
    let text = &literal[inside];
    if literal.starts_with('r') { Ok(text.to_owned()) } else { unescape(text) }
}

/// The value of what stands between a string's quotes, or the offset of a bad escape.
pub(crate) fn unescape(inside: &str) -> Result<String, usize> {
    let mut value = String::new();
    let mut rest = inside.chars();
    while let Some(character) = rest.next() {
        let offset = inside.len() - rest.as_str().len() - 1;
        if character != '\\' {
            value.push(character);
        } else if rest.as_str().starts_with('\n') {
            rest = rest.as_str().trim_start().chars();
        } else {
            value.push(escape(&mut rest).ok_or(offset)?);
        }
    }
    Ok(value)
}

fn escape(rest: &mut Chars) -> Option<char> {
    let (digits, after) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        itself @ ('\\' | '"' | '\'') => return Some(itself),
        'x' => rest.as_str().split_at_checked(2)?,
        'u' => rest.as_str().strip_prefix('{')?.split_once('}')?,
        _ => return None,
    };
    *rest = after.chars();
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
