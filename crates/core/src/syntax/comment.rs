//! Doc comments, as written and as the `#[doc = "…"]` that rustc makes of them for the macro.

/// A doc comment, and where it stands.
pub(super) struct Doc {
    /// The index of the token after it.
    pub(super) before: usize,
    /// Whether it is about what encloses it, as `//!` is.
    pub(super) is_inner: bool,
    pub(super) lines: Vec<String>,
}

impl Doc {
    /// `None` if `comment` is a plain one, or only blanks.
    pub(super) fn of_comment(before: usize, comment: &str) -> Option<Self> {
        let starts = |marks: &[&str]| marks.iter().any(|mark| comment.starts_with(mark));
        if !starts(&["///", "//!", "/**", "/*!"]) || starts(&["////", "/***", "/**/"]) {
            return None;
        }
        let body = &comment[3..];
        let lines = if comment.starts_with("//") {
            vec![line(body)]
        } else {
            let block = body.strip_suffix("*/").unwrap_or(body).trim().lines().map(str::trim);
            block.map(|text| line(text.strip_prefix('*').unwrap_or(text))).collect()
        };
        Some(Self { before, is_inner: comment[2..].starts_with('!'), lines })
    }

    pub(super) fn of_attribute(before: usize, is_inner: bool, text: &str) -> Self {
        Self { before, is_inner, lines: vec![line(text)] }
    }
}

fn line(text: &str) -> String {
    text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned()
}
