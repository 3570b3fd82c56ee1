//! A run of sentences, each laid out as it comes, so that no large file is ever held as trees.

use super::sentence::Sentence;
use std::fmt::{self, Write};

/// Its text has an empty line before each sentence, and no line end after the last.
#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn push(&mut self, sentence: Sentence) {
        let _ = write!(self.0, "\n\n{sentence}");
    }

    pub fn append(&mut self, other: Page) {
        self.0 += &other.0;
    }

    /// Adds `part` under a heading, unless it is empty.
    pub fn titled(&mut self, title: &str, part: Page) {
        if !part.0.is_empty() {
            self.push(Sentence::Comment(format!("* {title}")));
            self.append(part);
        }
    }
}

impl Extend<Sentence> for Page {
    fn extend<I: IntoIterator<Item = Sentence>>(&mut self, sentences: I) {
        sentences.into_iter().for_each(|it| self.push(it));
    }
}

impl FromIterator<Sentence> for Page {
    fn from_iter<I: IntoIterator<Item = Sentence>>(sentences: I) -> Self {
        let mut page = Page::default();
        page.extend(sentences);
        page
    }
}

impl fmt::Display for Page {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
