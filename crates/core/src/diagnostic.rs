//! Mistakes in the input, and how they are shown.

use crate::source::{SourceFile, Sources, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// One mistake, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// The words under the place; may be empty.
    pub label: String,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    /// The cure.
    pub help: Option<String>,
}

impl Diagnostic {
    /// A mistake at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            help: None,
        }
    }

    /// Adds the words under the place.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Adds another place.
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    /// Adds the cure.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Adds "did you mean", if one of `candidates` is close to `name`.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// The mistake as rustc would show it, with ANSI colours if `colour`.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let title = Level::ERROR.primary_title(cut(&self.message, LONGEST_LINE));
        let primary = (AnnotationKind::Primary, self.span, &self.label);
        let related =
            self.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label));
        let marks: Vec<Mark> = [primary].into_iter().chain(related).collect();
        let mut group = Group::with_title(title);
        if marks.iter().any(|(_, span, _)| sprawls(sources.file(*span), *span)) {
            group =
                marks.into_iter().fold(group, |group, mark| with_clipping(group, sources, mark));
        } else {
            let (here, elsewhere): (Vec<Mark>, Vec<Mark>) =
                marks.iter().partition(|(_, span, _)| span.file == self.span.file);
            let snippets = [&here[..]].into_iter().chain(elsewhere.chunks(1)).map(|marks| {
                let file = sources.file(marks[0].1);
                let snippet =
                    Snippet::source(&file.text).path(file.path.display().to_string()).fold(true);
                snippet.annotations(
                    marks
                        .iter()
                        .map(|(kind, span, label)| annotation(*kind, within(file, *span), label)),
                )
            });
            group = group.elements(snippets);
        }
        let group = group.elements(
            self.help.iter().map(|help| Level::HELP.message(cut(help, 5 * LONGEST_LINE))),
        );
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// A place to underline, with the words under it.
type Mark<'a> = (AnnotationKind, Span, &'a String);

/// A line or a message of more characters is not shown whole.
const LONGEST_LINE: usize = 400;
/// Of such a line, this many characters are shown on each side of the place.
const MARGIN: usize = 50;

/// At most `most` characters of `text`, and an ellipsis if that is not all.
pub(crate) fn cut(text: &str, most: usize) -> String {
    text.char_indices()
        .nth(most)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

fn annotation(kind: AnnotationKind, range: Range<usize>, label: &str) -> Annotation<'static> {
    kind.span(range).label((!label.is_empty()).then(|| cut(label, LONGEST_LINE)))
}

/// The bytes of `span`, moved if need be onto whole characters of `file`.
fn within(file: &SourceFile, span: Span) -> Range<usize> {
    let boundary =
        |at: usize| (0..=at.min(file.text.len())).rfind(|at| file.text.is_char_boundary(*at));
    let start = boundary(span.range().start).unwrap_or_default();
    start..boundary(span.range().end).unwrap_or_default().max(start)
}

/// Whether `span` touches a line that is too long to show.
fn sprawls(file: &SourceFile, span: Span) -> bool {
    let Range { start, end } = within(file, span);
    let first = file.text[..start].rfind('\n').map_or(0, |at| at + 1);
    let last = file.text[end..].find('\n').map_or(file.text.len(), |at| end + at);
    file.text[first..last].lines().any(|line| line.chars().nth(LONGEST_LINE).is_some())
}

/// Adds the few characters around the start of a mark.
fn with_clipping<'a>(group: Group<'a>, sources: &Sources, (kind, span, label): Mark) -> Group<'a> {
    let file = sources.file(span);
    let Range { start, end } = within(file, span);
    let (before, after) = file.text.split_at(start);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let before = before
        .char_indices()
        .nth_back(MARGIN)
        .map_or_else(|| before.to_owned(), |(at, _)| format!("…{}", &before[at..]));
    let after = cut(after.lines().next().unwrap_or_default(), MARGIN);
    let marked = before.len()..before.len() + after.trim_end_matches('…').len().min(end - start);
    let (line, column) = (file.line(start as u32), file.column(start as u32));
    group
        .element(Origin::path(file.path.display().to_string()).line(line).char_column(column))
        .element(
            Snippet::source(before + &after)
                .line_start(line)
                .annotation(annotation(kind, marked, label)),
        )
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let allowed = if length <= 1 { 0 } else { (length / 3).clamp(1, 8) };
    let lower = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && length <= 100)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// All the mistakes found in some input, with the files that they point into.
#[derive(Clone, Debug)]
pub struct Diagnostics {
    /// The files.
    pub sources: Sources,
    /// The mistakes, in source order; never empty.
    pub errors: Vec<Diagnostic>,
}

/// More mistakes than this bury the first, which is the one to mend.
const MOST_SHOWN: usize = 25;

impl Diagnostics {
    /// Sorts `errors` by place and drops repeats.
    pub fn new(sources: Sources, mut errors: Vec<Diagnostic>) -> Self {
        errors.sort_by_key(|error| (error.span.file, error.span.start));
        errors.dedup();
        Self { sources, errors }
    }

    /// The mistakes as rustc would show them, with ANSI colours if `colour`.
    pub fn render(&self, colour: bool) -> String {
        let shown = self.errors.iter().take(MOST_SHOWN);
        let mut parts: Vec<String> =
            shown.map(|error| error.render(&self.sources, colour)).collect();
        if self.errors.len() > MOST_SHOWN {
            parts.push(format!("and {} more", self.errors.len() - MOST_SHOWN));
        }
        parts.join("\n\n")
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostics {}
