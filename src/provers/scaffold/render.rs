//! Puts a scaffold together.

use super::Comment;
use super::marker::{self, Marker, Sum};
use super::parse::Entry;
use std::ops::Range;

/// A document with what people wrote in it.
pub struct MergedFile {
    /// Relative to the folder.
    pub path: String,
    pub bytes: Vec<u8>,
    /// Whether the file on disk holds just these bytes.
    pub is_current: bool,
    pub regions: Vec<MergedRegion>,
}

/// A region of a [`MergedFile`].
pub struct MergedRegion {
    pub key: String,
    /// What it holds, with LF line ends, and U+FFFD for bytes that are not UTF-8.
    pub text: String,
    /// False if it holds a generated default.
    pub is_written: bool,
    /// The lines of `text` in the file, counted from 1.
    pub lines: Range<usize>,
}

/// Writes a file from top to bottom.
pub struct Renderer {
    file: MergedFile,
    comment: Comment,
    crlf: bool,
    /// The number of the next line.
    line: usize,
}

impl Renderer {
    pub fn new(path: &str, comment: Comment, crlf: bool) -> Self {
        let path = path.to_owned();
        let header = comment.line(marker::header(&path));
        let file = MergedFile { path, bytes: Vec::new(), is_current: false, regions: Vec::new() };
        let mut renderer = Self { file, comment, crlf, line: 1 };
        renderer.generated(&header);
        renderer
    }

    /// Adds generated text and the region below it, and gives the region's first line. A body that
    /// was `typed` is copied as it is; any other gets the file's line ends.
    pub fn section(&mut self, above: &str, entry: &Entry, typed: bool) -> usize {
        let sum = Sum::of_section(self.last_key(), above.as_bytes(), Some(&entry.label));
        self.generated(above);
        self.marker(Marker::Begin(entry.label.clone(), sum));
        if let Some(statement) = entry.written_for {
            self.marker(Marker::Changed(statement));
        }
        let (start, text, key) = (self.line, entry.text(), entry.label.key.clone());
        if typed {
            self.verbatim(&entry.body);
        } else {
            self.generated(&text);
        }
        let (is_written, lines) = (typed && !entry.is_blank(), start..self.line);
        self.marker(Marker::End(key.clone()));
        self.file.regions.push(MergedRegion { key, text, is_written, lines });
        start
    }

    /// `on_disk` is what the file holds now.
    pub fn finish(mut self, tail: &str, on_disk: Option<&[u8]>) -> MergedFile {
        let sum = Sum::of_section(self.last_key(), tail.as_bytes(), None);
        self.generated(tail);
        self.marker(Marker::Last(sum));
        self.file.is_current = on_disk == Some(&self.file.bytes);
        self.file
    }

    fn last_key(&self) -> &str {
        self.file.regions.last().map_or("", |region| &region.key)
    }

    fn marker(&mut self, marker: Marker) {
        self.generated(&self.comment.line(marker));
    }

    fn generated(&mut self, text: &str) {
        if self.crlf {
            self.verbatim(text.replace('\n', "\r\n").as_bytes());
        } else {
            self.verbatim(text.as_bytes());
        }
    }

    fn verbatim(&mut self, bytes: &[u8]) {
        self.line += bytes.iter().filter(|byte| **byte == b'\n').count();
        self.file.bytes.extend_from_slice(bytes);
    }
}
