//! The report for GitHub: workflow commands, which become annotations on the lines concerned, and
//! a summary of the job, which has room for what annotations do not.

use super::summary::summary;
use super::{Checked, Entry};

/// The runner shows this many annotations of each level from one step.
const SHOWN: usize = 10;
/// And this much of each, in UTF-16 units.
const LONGEST_MESSAGE: usize = 4096;
/// It drops a job's summary of over 1 MiB.
const LONGEST_SUMMARY: usize = 1_000_000;
const CUT: &str = "\n… The rest is in the log and in the job's summary.";

struct Annotation {
    level: &'static str,
    file: String,
    line: usize,
    title: String,
    /// It starts with the title, since the log shows the message alone.
    message: String,
}

pub fn report(checked: &[Checked<'_>]) -> String {
    let annotations = annotations(checked);
    let mut text = String::new();
    let errors = annotations.iter().filter(|it| it.level == "error");
    let total = errors.clone().count();
    if total > SHOWN {
        text += &format!(
            "::warning title=More failures::Only {SHOWN} of {total} failures are shown as annotations. \
             The log and the job's summary have them all.\n"
        );
    }
    text.extend(annotations.iter().map(Annotation::command));
    for (_, error) in errors.enumerate().filter(|(at, it)| *at >= SHOWN || it.cut().is_some()) {
        // The bar keeps a line of someone's text from being read as a command.
        text += &format!("{}:{}:\n", error.file, error.line);
        text.extend(error.message.lines().map(|line| format!("| {line}\n")));
    }
    text + &summary(checked) + "\n"
}

/// The whole report in Markdown.
pub fn job_summary(checked: &[Checked<'_>]) -> String {
    let mut text = format!("## Obligato\n\n{}\n", summary(checked).replace('\n', "\n\n"));
    let mut annotations = annotations(checked);
    annotations.sort_by_key(|it| it.level != "error");
    for (at, Annotation { file, line, title, message, .. }) in annotations.iter().enumerate() {
        let details: String = message.lines().skip(1).map(|it| format!("    {it}\n")).collect();
        let section = format!("\n### {title}\n\n`{file}:{line}`\n\n{details}");
        if text.len() + section.len() > LONGEST_SUMMARY {
            return text + &format!("\n{} more are in the log.\n", annotations.len() - at);
        }
        text += &section;
    }
    text
}

fn annotations(checked: &[Checked<'_>]) -> Vec<Annotation> {
    // An error in a scaffold comes first, as it is often the cause of the others.
    let errors = checked.iter().flat_map(|it| it.rejections()).map(|error| Annotation {
        level: "error",
        file: error.file(),
        line: error.rejection.line,
        title: error.title(),
        message: format!("{}\n{}", error.title(), error.message()),
    });
    errors.chain(checked.iter().flat_map(|it| it.entries()).filter_map(annotation)).collect()
}

fn annotation(entry: Entry<'_>) -> Option<Annotation> {
    let (level, title, mut lines) = if !entry.is_ok() {
        ("error", entry.shortfall(), entry.explanation())
    } else if !entry.objections().is_empty() {
        let (id, status) = (entry.id(), entry.verdict.status);
        let title = format!("`{id}` is {status} ({})", entry.provenance().join(", "));
        ("warning", title, [entry.objections(), entry.assumptions()].concat())
    } else if !entry.verdict.assumes.is_empty() {
        ("notice", format!("`{}` holds under assumptions", entry.id()), entry.assumptions())
    } else if let Some(note) = entry.verdict.renaming_note() {
        ("notice", format!("`{}` is refuted only by a renaming", entry.id()), vec![note])
    } else {
        return None;
    };
    lines.insert(0, title.clone());
    let sources = &entry.calculus.sources;
    lines.extend(entry.written_cells().into_iter().map(|(span, cell)| {
        format!("{}:{}: {cell}", sources.file(span).path.display(), sources.line(span))
    }));
    Some(Annotation {
        level,
        file: entry.file(),
        line: entry.line(),
        title,
        message: lines.join("\n"),
    })
}

impl Annotation {
    fn command(&self) -> String {
        let (level, line) = (self.level, self.line);
        let (file, title) = (property(&self.file), property(&self.title));
        let message = escaped(self.cut().as_deref().unwrap_or(&self.message));
        format!("::{level} file={file},line={line},title={title}::{message}\n")
    }

    /// The start of a message that is too long. It fits even in its escaped form.
    fn cut(&self) -> Option<String> {
        let size = |letter: char| if "%\r\n".contains(letter) { 3 } else { letter.len_utf16() };
        let length = |text: &str| text.chars().map(size).sum::<usize>();
        if length(&self.message) <= LONGEST_MESSAGE {
            return None;
        }
        let mut room = LONGEST_MESSAGE - length(CUT);
        let fits =
            |letter: &char| room.checked_sub(size(*letter)).map(|left| room = left).is_some();
        Some(self.message.chars().take_while(fits).collect::<String>() + CUT)
    }
}

fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    escaped(text).replace(':', "%3A").replace(',', "%2C")
}
