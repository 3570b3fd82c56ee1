//! Mistakes in the input, and how they are shown.

use crate::source::{Sources, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;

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
        let snippet = |span: Span| {
            let file = sources.file(span);
            Snippet::source(&file.text).path(file.path.display().to_string()).fold(true)
        };
        let label = Some(self.label.as_str()).filter(|label| !label.is_empty());
        let primary = AnnotationKind::Primary.span(self.span.range()).label(label);
        let mut here = snippet(self.span).annotation(primary);
        let mut elsewhere = Vec::new();
        for (span, label) in &self.related {
            let annotation = AnnotationKind::Context.span(span.range()).label(label);
            if span.file == self.span.file {
                here = here.annotation(annotation);
            } else {
                elsewhere.push(snippet(*span).annotation(annotation));
            }
        }
        let group = Group::with_title(Level::ERROR.primary_title(&self.message))
            .element(here)
            .elements(elsewhere)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let allowed = if length == 1 { 0 } else { (length / 3).clamp(1, 8) };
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
