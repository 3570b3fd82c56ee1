//! What a back end renders: generated text around regions that belong to the user.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

/// How a file spells a comment of one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comment {
    /// `(* … *)`
    Coq,
    /// `% …`, also in `sources.cfg`.
    Twelf,
    /// `# …`, as in `_CoqProject`.
    Hash,
    /// `; …`
    Smt,
}

/// Whole lines that belong to the user. Print it on a line of its own, as `{{ region }}` in a
/// template or `{region}` in a format string, and hand the text to [`Document::new`].
///
/// The key is the region's identity: unique in its folder, the same from run to run, and made of
/// names from the calculus, as in `progress/App`. It is written in a comment, so it holds only
/// letters, digits and `_ - . / : '`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    pub(super) key: String,
    pub(super) statement: String,
    pub(super) default: String,
}

impl Region {
    /// For imports and helper lemmas. It starts empty.
    pub fn free(key: impl Into<String>) -> Self {
        Self::proof(key, "", "")
    }

    /// For a proof of `statement`, which is not printed: a proof is flagged when it changes, white
    /// space apart. The region holds `default` until someone types in it.
    pub fn proof(
        key: impl Into<String>,
        statement: impl Into<String>,
        default: impl Into<String>,
    ) -> Self {
        Self { key: key.into(), statement: statement.into(), default: default.into() }
    }
}

/// Carries a region through a template. It is random, so that no text of a calculus can forge it.
static SEPARATOR: LazyLock<String> =
    LazyLock::new(|| format!("\0{:016x}\0", RandomState::new().hash_one(0)));

impl fmt::Display for Region {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { key, statement, default }, bar) = (self, &*SEPARATOR);
        write!(formatter, "{bar}{key}{bar}{statement}{bar}{default}{bar}")
    }
}

/// One generated file. A header and a last line, both comments, are added when it is written.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) path: String,
    pub(super) comment: Comment,
    /// Each region, after the generated lines above it.
    pub(super) sections: Vec<(String, Region)>,
    /// The generated lines below the last region.
    pub(super) tail: String,
}

impl Document {
    /// `path` is relative to the folder, with `/`. `text` may have [`Region`]s printed in it.
    pub fn new(path: impl Into<String>, comment: Comment, text: &str) -> Self {
        let mut parts = text.split(SEPARATOR.as_str());
        let mut above = parts.next().unwrap_or_default();
        let mut sections = Vec::new();
        while let (Some(key), Some(statement), Some(default), Some(below)) =
            (parts.next(), parts.next(), parts.next(), parts.next())
        {
            let region = Region::proof(key, statement, whole_lines(default));
            sections.push((whole_lines(above.trim_end_matches(' ')), region));
            above = below.strip_prefix("\r\n").or(below.strip_prefix('\n')).unwrap_or(below);
        }
        Self { path: path.into(), comment, sections, tail: whole_lines(above) }
    }
}

/// Ends the last line, and drops the carriage returns of templates checked out with CRLF.
fn whole_lines(text: &str) -> String {
    let mut lines = if text.contains('\r') { text.replace('\r', "") } else { text.to_owned() };
    if !lines.is_empty() && !lines.ends_with('\n') {
        lines.push('\n');
    }
    lines
}
