//! The report as GitHub's workflow commands, which become annotations on the lines concerned.

use super::{Checked, summary};

pub fn report(checked: &[Checked<'_>]) -> String {
    let mut text = String::new();
    for entry in checked.iter().flat_map(|it| it.entries()) {
        let (level, title, mut lines) = if !entry.is_ok() {
            ("error", entry.shortfall(), entry.explanation())
        } else if !entry.verdict.assumes.is_empty() {
            ("notice", format!("`{}` holds under assumptions", entry.id()), entry.assumptions())
        } else {
            continue;
        };
        // The log of a job shows the message alone.
        lines.insert(0, title.clone());
        let sources = &entry.calculus.sources;
        lines.extend(entry.written_cells().into_iter().map(|(span, cell)| {
            format!("{}:{}: {cell}", sources.file(span).path.display(), sources.line(span))
        }));
        let (file, line) = (property(&entry.file()), entry.line());
        let (title, lines) = (property(&title), message(&lines.join("\n")));
        text += &format!("::{level} file={file},line={line},title={title}::{lines}\n");
    }
    text + &summary(checked) + "\n"
}

fn message(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}
