//! The text that a region takes over from the same region of a base: a calculus that is extended.
//!
//! That text is the region's default, under a line that names the base. So the region holds a *copy*
//! until someone types in it, and a copy follows the base as any default follows the calculus.

use super::Comment;
use super::marker;
use super::parse::Entry;

const BEFORE: &str = "Inherited from ";
const AFTER: &str = ". It follows the text there until you edit it here.";

/// Ends the key of a copy that is set aside though its region is still there, so that it stays aside.
pub const DROPPED: &str = ".inherited";

/// What someone typed into a region of a base.
#[derive(Clone)]
pub struct Inherited {
    base: String,
    entry: Entry,
}

impl Inherited {
    pub fn new(base: &str, entry: &Entry) -> Self {
        Self { base: base.to_owned(), entry: entry.clone() }
    }

    pub fn text(&self) -> String {
        self.entry.text()
    }

    /// The default of a region in a file with these comments and line ends.
    pub fn body(&self, comment: Comment, crlf: bool) -> Vec<u8> {
        let notice = comment.line(format!("{BEFORE}{}{AFTER}", self.base));
        let old_notice = usize::from(named_base(&self.entry).is_some());
        let lines =
            [notice.as_bytes()].into_iter().chain(marker::lines(&self.entry.body).skip(old_notice));
        let end: &[u8] = if crlf { b"\r\n" } else { b"\n" };
        lines.flat_map(|line| [without_end(line), end]).collect::<Vec<_>>().concat()
    }
}

fn without_end(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}

fn named_base(entry: &Entry) -> Option<&str> {
    let line = str::from_utf8(marker::lines(&entry.body).next()?).ok()?.trim();
    Comment::ALL.into_iter().find_map(|comment| {
        let (open, close) = comment.delimiters();
        line.strip_prefix(open)?.strip_suffix(close)?.strip_prefix(BEFORE)?.strip_suffix(AFTER)
    })
}

/// The base that `entry` is an untouched copy from.
pub fn copied_from(entry: &Entry) -> Option<&str> {
    named_base(entry).filter(|_| entry.holds_default())
}
