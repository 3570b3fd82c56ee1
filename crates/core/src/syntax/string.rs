//! The value of a string literal.

use std::ops::Range;
use std::str::Chars;

/// The value of a string literal, raw or not.
pub fn string_value(literal: &str) -> Option<String> {
    value(literal, inside(literal)?).ok()
}

/// The bytes between the quotes of a string literal, raw or not.
pub(super) fn inside(literal: &str) -> Option<Range<usize>> {
    let (open, close) = (literal.find('"')?, literal.rfind('"')?);
    (literal.starts_with(['"', 'r']) && open < close).then_some(open + 1..close)
}

pub(super) fn value(literal: &str, inside: Range<usize>) -> Result<String, usize> {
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
