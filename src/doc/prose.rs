//! Running text: doc comments, and the sentences that `doc` adds.
//!
//! A comment is parsed as Markdown into these few forms, so no raw HTML or LaTeX can get through.

use obligato_core::typeset::Phrase;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

/// A list that is nested further is indented no more, for each level costs every line room.
const DEEPEST_ITEM: usize = 8;

#[derive(Clone, Default)]
pub struct Prose(pub Vec<Paragraph>);

#[derive(Clone)]
pub enum Paragraph {
    Plain(Vec<Run>),
    /// An item of a list, from depth 0, with its number if the list has them.
    Item {
        depth: usize,
        number: Option<u64>,
        runs: Vec<Run>,
    },
    Code(String),
}

#[derive(Clone)]
pub struct Run {
    pub content: Content,
    pub manner: Manner,
}

#[derive(Clone)]
pub enum Content {
    Text(String),
    Code(String),
    Math(Phrase),
}

#[derive(Clone, Default, PartialEq)]
pub struct Manner {
    pub emphasis: bool,
    pub strong: bool,
    pub link: Option<String>,
}

impl Prose {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn say(text: impl Into<String>) -> Self {
        Self::default().text(text)
    }

    pub fn text(self, text: impl Into<String>) -> Self {
        self.run(Content::Text(text.into()), Manner::default())
    }

    pub fn strong(self, text: impl Into<String>) -> Self {
        self.run(Content::Text(text.into()), Manner { strong: true, ..Manner::default() })
    }

    pub fn code(self, text: impl Into<String>) -> Self {
        self.run(Content::Code(text.into()), Manner::default())
    }

    pub fn math(self, phrase: Phrase) -> Self {
        self.run(Content::Math(phrase), Manner::default())
    }

    pub fn link(self, content: Content, address: String) -> Self {
        self.run(content, Manner { link: Some(address), ..Manner::default() })
    }

    /// `self`, then each of `parts` as `add` puts it, with commas between.
    pub fn list<T>(
        self,
        parts: impl IntoIterator<Item = T>,
        add: impl Fn(Self, T) -> Self,
    ) -> Self {
        let add = |prose: Self, (index, part)| {
            add(if index > 0 { prose.text(", ") } else { prose }, part)
        };
        parts.into_iter().enumerate().fold(self, add)
    }

    /// `self`, and then `next` in the same paragraph.
    pub fn then(self, next: &Prose) -> Self {
        next.runs().into_iter().fold(self, |prose, run| prose.run(run.content, run.manner))
    }

    /// The first paragraph alone.
    pub fn opening(&self) -> Prose {
        Prose(self.0.iter().take(1).cloned().collect())
    }

    /// All of it as one line.
    pub fn runs(&self) -> Vec<Run> {
        let plain = |content| Run { content, manner: Manner::default() };
        let runs = self.0.iter().map(|paragraph| match paragraph {
            Paragraph::Plain(runs) | Paragraph::Item { runs, .. } => runs.clone(),
            Paragraph::Code(code) => vec![plain(Content::Code(code.replace('\n', " ")))],
        });
        runs.collect::<Vec<_>>().join(&plain(Content::Text(" ".to_owned())))
    }

    /// All of it as one line, with no styles.
    pub fn plain(&self) -> String {
        let text = |run: Run| match run.content {
            Content::Text(text) | Content::Code(text) => text,
            Content::Math(phrase) => super::names::plain(&phrase),
        };
        self.runs().into_iter().map(text).collect()
    }

    fn run(mut self, content: Content, manner: Manner) -> Self {
        self.push(content, manner);
        self
    }

    fn push(&mut self, content: Content, manner: Manner) {
        let Some(Paragraph::Plain(runs) | Paragraph::Item { runs, .. }) = self.0.last_mut() else {
            return self.0.push(Paragraph::Plain(vec![Run { content, manner }]));
        };
        match (runs.last_mut(), content) {
            (Some(Run { content: Content::Text(text), manner: before }), Content::Text(more))
                if *before == manner =>
            {
                text.push_str(&more);
            }
            (_, content) => runs.push(Run { content, manner }),
        }
    }

    /// A doc comment.
    pub fn parse(markdown: &str) -> Self {
        let mut reader = Reader::default();
        Parser::new(markdown).for_each(|event| reader.read(event));
        reader.prose.0.retain(|it| !matches!(it, Paragraph::Plain(runs) if runs.is_empty()));
        reader.prose
    }
}

#[derive(Default)]
struct Reader {
    prose: Prose,
    manner: Manner,
    /// The next number of each open list.
    lists: Vec<Option<u64>>,
    in_code: bool,
}

impl Reader {
    fn read(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(TagEnd::Emphasis) => self.manner.emphasis = false,
            Event::End(TagEnd::Strong | TagEnd::Heading(_)) => self.manner.strong = false,
            Event::End(TagEnd::Link | TagEnd::Image) => self.manner.link = None,
            Event::End(TagEnd::List(_)) => drop(self.lists.pop()),
            Event::End(TagEnd::CodeBlock) => self.in_code = false,
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                match self.prose.0.last_mut() {
                    Some(Paragraph::Code(code)) if self.in_code => code.push_str(&text),
                    _ => self.push(Content::Text(text.replace('\n', " "))),
                }
            }
            Event::Code(code) => self.push(Content::Code(code.into_string())),
            Event::SoftBreak | Event::HardBreak => self.push(Content::Text(" ".to_owned())),
            _ => {}
        }
    }

    fn push(&mut self, content: Content) {
        self.prose.push(content, self.manner.clone());
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Paragraph | Tag::HtmlBlock | Tag::Heading { .. } => {
                self.manner.strong = matches!(tag, Tag::Heading { .. });
                let last = self.prose.0.last();
                if !matches!(last, Some(Paragraph::Item { runs, .. }) if runs.is_empty()) {
                    self.prose.0.push(Paragraph::Plain(Vec::new()));
                }
            }
            Tag::CodeBlock(_) => {
                self.in_code = true;
                self.prose.0.push(Paragraph::Code(String::new()));
            }
            Tag::List(first) => self.lists.push(first),
            Tag::Item => {
                let number = self
                    .lists
                    .last_mut()
                    .and_then(|next| std::mem::replace(next, next.map(|number| number + 1)));
                let depth = self.lists.len().saturating_sub(1).min(DEEPEST_ITEM);
                self.prose.0.push(Paragraph::Item { depth, number, runs: Vec::new() });
            }
            Tag::Emphasis => self.manner.emphasis = true,
            Tag::Strong => self.manner.strong = true,
            // An image is linked to, not shown, so that a page never loads from the network.
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                self.manner.link = is_safe(&dest_url).then(|| dest_url.into_string());
            }
            _ => {}
        }
    }
}

/// Whether following `address` runs no script.
fn is_safe(address: &str) -> bool {
    let scheme = address.split(['/', '?', '#']).next().and_then(|head| head.split_once(':'));
    scheme.is_none_or(|(scheme, _)| ["http", "https", "mailto"].contains(&&*scheme.to_lowercase()))
}

/// `address` with nothing in it that could end a link in any format.
pub fn encoded(address: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._:/?#@=&%+,;~".contains(&byte)
    {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    address.bytes().map(encode).collect()
}
