//! Takes a scaffold apart. It works on bytes, since a proof need not be UTF-8.

use super::marker::{self, Label, Marker, Sum};
use std::mem::take;

/// Something at a line, counted from 1, that stops regeneration.
#[derive(Debug)]
pub struct Problem {
    pub line: usize,
    pub message: String,
}

/// A region and what it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub label: Label,
    /// The statement that the proof was written for, while it is flagged as changed.
    pub written_for: Option<Sum>,
    /// Whole lines, with the line ends that they were typed with.
    pub body: Vec<u8>,
}

impl Entry {
    pub fn is_blank(&self) -> bool {
        self.body.trim_ascii().is_empty()
    }

    pub fn holds_default(&self) -> bool {
        Sum::of_text(&self.body) == self.label.default
    }

    /// The body as text. Bytes that are not UTF-8 are lost, so it must never be written back.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).replace("\r\n", "\n")
    }
}

/// Generated text, and the region below it.
pub struct Section {
    /// Where `text` starts.
    pub line: usize,
    pub text: Vec<u8>,
    /// As recorded; `None` if the last marker is gone.
    pub sum: Option<Sum>,
    /// `None` in the last section.
    pub entry: Option<Entry>,
}

/// A file whose markers are in order. Its generated text may have been edited.
pub struct Scaffold {
    pub crlf: bool,
    pub sections: Vec<Section>,
    /// The first line with text above the header or below the last marker.
    pub stray_line: Option<usize>,
}

impl Scaffold {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.sections.iter().filter_map(|section| section.entry.as_ref())
    }
}

/// `None` if `gen` did not write the file at `path`.
pub fn parse(path: &str, bytes: &[u8]) -> Option<Result<Scaffold, Problem>> {
    let mut lines = (1..).zip(marker::lines(bytes));
    let mut stray_line = None;
    let (header, version, crlf) = lines.find_map(|(number, line)| {
        let version = marker::header_version(line, path);
        if version.is_none() && !line.trim_ascii().is_empty() {
            stray_line.get_or_insert(number);
        }
        Some((number, version?, line.ends_with(b"\r\n")))
    })?;
    if version != marker::VERSION {
        let known = marker::VERSION;
        let message = format!(
            "this file has format {version}, and this Obligato knows only format {known}: upgrade it"
        );
        return Some(Err(Problem { line: header, message }));
    }
    if let Some(line) = conflict(bytes) {
        return Some(Err(Problem { line, message: "a merge conflict: resolve it".into() }));
    }
    Some(sections(header + 1, &mut lines).and_then(|sections| {
        for (number, line) in lines.filter(|(_, line)| !line.trim_ascii().is_empty()) {
            if Marker::parse(line).is_some() {
                return Err(damaged(number, "this marker comes after `obligato:eof`".into()));
            }
            stray_line.get_or_insert(number);
        }
        Ok(Scaffold { crlf, sections, stray_line })
    }))
}

/// Only a conflict's opening line is looked for: a rule about two lines could start to match when regions move.
fn conflict(bytes: &[u8]) -> Option<usize> {
    let opens = |line: &[u8]| {
        let rest = line.strip_prefix(marker::CONFLICT_START.as_bytes());
        rest.is_some_and(|rest| rest.iter().find(|it| **it != b'<') == Some(&b' '))
    };
    Some(marker::lines(bytes).position(opens)? + 1)
}

/// Reads up to the last marker.
fn sections<'a>(
    mut start: usize,
    lines: &mut impl Iterator<Item = (usize, &'a [u8])>,
) -> Result<Vec<Section>, Problem> {
    let (mut sections, mut text, mut last_sum) = (Vec::new(), Vec::new(), None);
    while let Some((number, line)) = lines.next() {
        match Marker::parse(line) {
            None | Some(Marker::Changed(_)) => text.extend_from_slice(line),
            Some(Marker::Begin(label, sum)) => {
                let (entry, end) = region(label, number, lines)?;
                let (text, sum, entry) = (take(&mut text), Some(sum), Some(entry));
                sections.push(Section { line: start, text, sum, entry });
                start = end + 1;
            }
            Some(Marker::End(key)) => {
                return Err(damaged(number, format!("`{key}` ends here, but has no begin marker")));
            }
            Some(Marker::Last(sum)) => {
                last_sum = Some(sum);
                break;
            }
        }
    }
    sections.push(Section { line: start, text, sum: last_sum, entry: None });
    Ok(sections)
}

/// Reads the region that began at line `begin`, and gives the line of its end marker.
fn region<'a>(
    label: Label,
    begin: usize,
    lines: &mut impl Iterator<Item = (usize, &'a [u8])>,
) -> Result<(Entry, usize), Problem> {
    let mut entry = Entry { label, written_for: None, body: Vec::new() };
    let mut next_marker = "the end of the file".to_owned();
    for (number, line) in lines {
        match Marker::parse(line) {
            None => entry.body.extend_from_slice(line),
            Some(Marker::Changed(sum)) => entry.written_for = entry.written_for.or(Some(sum)),
            Some(Marker::End(key)) if key == entry.label.key => return Ok((entry, number)),
            Some(_) => {
                next_marker = format!("the marker at line {number}");
                break;
            }
        }
    }
    let key = entry.label.key;
    Err(damaged(begin, format!("`{key}` begins here, but does not end before {next_marker}")))
}

fn damaged(line: usize, what: String) -> Problem {
    let cure = "put back the marker that was changed, or delete one that was pasted";
    Problem { line, message: format!("damaged markers: {what}; {cure}") }
}
