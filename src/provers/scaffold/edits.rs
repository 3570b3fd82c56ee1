//! Finds where generated text was edited.

use super::Document;
use super::marker::{self, Sum};
use super::parse::{Problem, Scaffold, Section};

const CURE: &str = "undo that or move it between markers, or run `obligato gen --force`";

/// The edits to a file. `document`, its new rendering, serves to find the very line.
pub fn edits(scaffold: &Scaffold, document: Option<&Document>) -> Vec<Problem> {
    let stray = scaffold.stray_line.map(|line| (line, "text was added outside the markers".into()));
    let mut found = Vec::from_iter(stray);
    let mut previous = "";
    for section in &scaffold.sections {
        let label = section.entry.as_ref().map(|entry| &entry.label);
        let fits = |text: &[u8]| section.sum == Some(Sum::of_section(previous, text, label));
        if !fits(&section.text) {
            let key = label.map(|label| label.key.as_str());
            let fresh = document.and_then(|it| text_above(it, key)).map(str::as_bytes);
            found.push(locate(section, fresh, fresh.is_some_and(fits)));
        }
        previous = label.map_or("", |label| &label.key);
    }
    let problem = |(line, what)| Problem { line, message: format!("{what}: {CURE}") };
    found.into_iter().map(problem).collect()
}

fn text_above<'a>(document: &'a Document, key: Option<&str>) -> Option<&'a str> {
    let Some(key) = key else { return Some(&document.tail) };
    let section = document.sections.iter().find(|(_, region)| region.key == key);
    section.map(|(text, _)| text.as_str())
}

/// `is_original` says that `fresh` is the text that the section had before the edit.
fn locate(section: &Section, fresh: Option<&[u8]>, is_original: bool) -> (usize, String) {
    let marker_line = section.line + marker::lines(&section.text).count();
    if section.sum.is_none() {
        return (marker_line - 1, "the last line, `obligato:eof`, is gone".into());
    }
    match fresh.map(|fresh| first_difference(&section.text, fresh)) {
        Some(Some(offset)) if is_original => {
            (section.line + offset, "generated text was edited".into())
        }
        Some(None) => (marker_line, "this marker, or the text above it, was edited".into()),
        _ => {
            let what = format!("generated text was edited between here and line {marker_line}");
            (section.line, what)
        }
    }
}

fn first_difference(left: &[u8], right: &[u8]) -> Option<usize> {
    let [left, right]: [Vec<_>; 2] =
        [left, right].map(|text| marker::lines(text).map(<[u8]>::trim_ascii_end).collect());
    (0..left.len().max(right.len())).find(|&index| left.get(index) != right.get(index))
}
