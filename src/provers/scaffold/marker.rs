//! The comment lines that give a scaffold its structure. People's proofs depend on this format:
//! any change to it needs a new `VERSION`, and a reader for the old one.

use super::Comment;
use sha2::{Digest, Sha256};
use std::fmt;

pub const VERSION: u32 = 1;
pub const PREFIX: &str = "obligato:";
pub const CONFLICT_START: &str = "<<<<<<<";
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const CHANGED: &str = "Its statement has changed: check this proof, then delete this line.";

/// A checksum of 40 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sum(u64);

impl Sum {
    /// Ignores line ends and trailing blanks, which git and editors change by themselves.
    pub fn of_text(text: &[u8]) -> Self {
        Self::of(lines(text).map(<[u8]>::trim_ascii_end))
    }

    /// Ignores how the words are spaced and broken into lines.
    pub fn of_statement(statement: &str) -> Self {
        Self::of(statement.split_ascii_whitespace().map(str::as_bytes))
    }

    /// Covers generated text, the region above it and the marker below it, so that no section can
    /// be edited, dropped or moved unnoticed.
    pub fn of_section(previous_key: &str, text: &[u8], below: Option<&Label>) -> Self {
        let below = below.map(Label::to_string).unwrap_or_default();
        let text = lines(text).map(<[u8]>::trim_ascii_end);
        Self::of([previous_key.as_bytes(), below.as_bytes()].into_iter().chain(text))
    }

    fn of<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update(part);
            hasher.update(b"\n");
        }
        Self(hasher.finalize().iter().take(5).fold(0, |sum, byte| sum << 8 | u64::from(*byte)))
    }

    fn parse(digits: &str) -> Option<Self> {
        let is_sum = digits.len() == 10 && digits.bytes().all(|it| it.is_ascii_hexdigit());
        u64::from_str_radix(digits, 16).ok().filter(|_| is_sum).map(Self)
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:010x}", self.0)
    }
}

/// What a begin marker records of its region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub key: String,
    pub statement: Sum,
    /// Of the text that the region was given. Anything else in it was typed.
    pub default: Sum,
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}-{}", self.key, self.statement, self.default)
    }
}

/// A marker stands alone on its line, in a comment of any syntax.
#[derive(Debug)]
pub enum Marker {
    /// With the sum of the section that it closes.
    Begin(Label, Sum),
    /// In a region: the sum of the statement that its proof was written for.
    Changed(Sum),
    End(String),
    /// The last line, with the sum of the section that it closes.
    Last(Sum),
}

impl Marker {
    pub fn parse(line: &[u8]) -> Option<Self> {
        let (word, rest) = directive(line)?.split_once(' ')?;
        match (word, rest.split_once(' ')) {
            ("begin", Some((key, sums))) if is_key(key) => {
                let sums: Vec<Sum> = sums.split('-').map(Sum::parse).collect::<Option<_>>()?;
                let [statement, default, section] = sums.try_into().ok()?;
                Some(Self::Begin(Label { key: key.to_owned(), statement, default }, section))
            }
            ("changed", Some((sum, CHANGED))) => Sum::parse(sum).map(Self::Changed),
            ("end", None) if is_key(rest) => Some(Self::End(rest.to_owned())),
            ("eof", None) => Sum::parse(rest).map(Self::Last),
            _ => None,
        }
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Begin(label, section) => write!(formatter, "{PREFIX}begin {label}-{section}"),
            Self::Changed(statement) => write!(formatter, "{PREFIX}changed {statement} {CHANGED}"),
            Self::End(key) => write!(formatter, "{PREFIX}end {key}"),
            Self::Last(section) => write!(formatter, "{PREFIX}eof {section}"),
        }
    }
}

/// The first line. It names the file, so that a user's copy of a scaffold is not taken for ours.
pub fn header(path: &str) -> String {
    format!("{PREFIX}format {VERSION} {path}")
}

/// The version of the format, if `line` is the header of the file at `path`.
pub fn header_version(line: &[u8], path: &str) -> Option<u32> {
    let line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
    let (version, named) = directive(line)?.strip_prefix("format ")?.split_once(' ')?;
    version.parse().ok().filter(|_| named == path)
}

/// Whether `key` can stand in a marker, in every comment syntax.
pub fn is_key(key: &str) -> bool {
    !key.is_empty() && !key.contains(|it: char| it.is_whitespace() || "()\"".contains(it))
}

/// The lines of `text`, each with its line end.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|byte| *byte == b'\n')
}

/// What follows `obligato:` in a comment that fills its line.
fn directive(line: &[u8]) -> Option<&str> {
    let line = line.trim_ascii();
    Comment::ALL.into_iter().find_map(|comment| {
        let (open, close) = comment.delimiters();
        let text = line.strip_prefix(open.as_bytes())?.strip_prefix(PREFIX.as_bytes())?;
        str::from_utf8(text.strip_suffix(close.as_bytes())?).ok()
    })
}
