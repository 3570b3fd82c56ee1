//! The file where proofs wait while their regions are gone. People may edit and delete entries, so
//! its sums are not checked.

use super::marker;
use super::parse::{Entry, Problem, Scaffold};
use super::render::Renderer;
use super::{Comment, MergedFile};

pub const PATH: &str = "set-aside.txt";

/// Part of the format: any other text between the entries was typed.
const NOTICE: &str = "\
# Proofs whose place in the scaffold is gone. Each returns when its place does.
# To drop one for good, delete it with its two markers.

";

pub fn render(entries: &[&Entry], crlf: bool) -> MergedFile {
    let mut renderer = Renderer::new(PATH, Comment::Hash, crlf);
    for (index, entry) in entries.iter().enumerate() {
        renderer.section(if index == 0 { NOTICE } else { "\n" }, entry, true);
    }
    renderer.finish("", None)
}

/// Text between the entries, which rewriting the file would lose.
pub fn stray_text(scaffold: &Scaffold) -> Option<Problem> {
    let is_ours = |line: &[u8]| NOTICE.lines().any(|ours| ours.as_bytes() == line.trim_ascii());
    let mut lines =
        scaffold.sections.iter().flat_map(|it| (it.line..).zip(marker::lines(&it.text)));
    let line = scaffold.stray_line.or_else(|| Some(lines.find(|(_, text)| !is_ours(text))?.0))?;
    let message = "text was added outside the markers: move it between them, or delete it".into();
    Some(Problem { line, message })
}
