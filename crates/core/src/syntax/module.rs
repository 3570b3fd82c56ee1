//! One `calculus! { … }`: its header, and the items that bring in other files.

use super::ast::{Item, Name};
use super::cursor::{Parsed, Parser};
use super::item::ITEM_WORDS;
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What one `calculus! { … }` holds.
#[derive(Debug)]
pub(crate) struct Module {
    pub(crate) header: Header,
    /// The `//!` comments, and any `///` before the header.
    pub(crate) doc: String,
    pub(crate) entries: Vec<Entry>,
    /// All of its text.
    pub(crate) span: Span,
}

/// `name NAME;` or `part of NAME;`.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) name: Name,
    pub(crate) is_part: bool,
}

#[derive(Debug)]
pub(crate) enum Entry {
    Item(Box<Item>),
    /// `extend enum Term { … }` and the like.
    Addition(Box<Item>),
    Mod(Name),
    Use(Use),
}

/// `use from::{*, name, name as other} with { theirs = ours };` or `extend from with { … };`
#[derive(Debug)]
pub(crate) struct Use {
    pub(crate) from: Name,
    /// Whether it is an `extend`.
    pub(crate) inherits: bool,
    pub(crate) everything: bool,
    pub(crate) names: Vec<(Name, Option<Name>)>,
    pub(crate) with: Vec<(Name, Name)>,
}

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Option<Module> {
        let first = self.at;
        let mut doc = Vec::new();
        let mut header: Option<Header> = None;
        let mut has_header = false;
        let entries = self.recovering(Self::at_entry, |this| {
            doc.extend(this.tokens.doc_lines(this.at, true));
            if !matches!(this.word(), "name" | "part") {
                return this.entry().map(Some);
            }
            has_header = true;
            doc.extend(this.tokens.doc_lines(this.at, false));
            let next = this.header()?;
            let Some(earlier) = &header else { return Ok(header.replace(next).and(None)) };
            let error = Diagnostic::new(next.name.span, "a calculus has one name");
            this.fail(error.related(earlier.name.span, "it was named here"))
        });
        if !has_header {
            let error = Diagnostic::new(self.tokens.span(first - 1), "this calculus has no name");
            self.report(
                error.help("start it with `name my_calculus;`, or with `part of my_calculus;`"),
            );
        }
        let entries = entries.into_iter().flatten().collect();
        let span = self.tokens.span(first - 1).to(self.tokens.span(self.tokens.partner(first - 1)));
        Some(Module { header: header?, doc: doc.join("\n"), entries, span })
    }

    fn at_entry(&self) -> bool {
        let follows_item = matches!(self.previous(), Kind::Semicolon | Kind::CloseBrace);
        let names_one = matches!(self.ahead(1), Kind::Name | Kind::RawName);
        let is_word =
            ITEM_WORDS.contains(&self.word()) || follows_item && self.peek() == Kind::Name;
        is_word && names_one || follows_item && self.peek() == Kind::Hash
    }

    fn header(&mut self) -> Parsed<Header> {
        let is_part = self.word() == "part";
        self.bump();
        if is_part {
            self.expect_word("of")?;
        }
        let name = self.name()?;
        self.expect(Kind::Semicolon, ";")?;
        Ok(Header { name, is_part })
    }

    fn entry(&mut self) -> Parsed<Entry> {
        let head = self.preamble()?;
        let word = self.word();
        if !matches!(word, "mod" | "use" | "extend") {
            return self.item(head).map(|item| Entry::Item(Box::new(item)));
        }
        self.bump();
        let names_one = matches!(self.ahead(1), Kind::Name | Kind::RawName);
        if word == "extend" && ITEM_WORDS.contains(&self.word()) && names_one {
            return self.addition(head).map(|item| Entry::Addition(Box::new(item)));
        }
        if let Some(attribute) = head.attributes.first() {
            let article = if word == "extend" { "this" } else { "a" };
            let message = format!("{article} `{word}` takes no attribute");
            self.report(Diagnostic::new(attribute.span, message));
        }
        let entry = match word {
            "mod" => Entry::Mod(self.name()?),
            "use" => Entry::Use(self.import()?),
            _ => Entry::Use(self.base()?),
        };
        self.expect(Kind::Semicolon, ";")?;
        Ok(entry)
    }

    fn import(&mut self) -> Parsed<Use> {
        let from = self.name()?;
        if !self.eat(Kind::Colons) {
            let help = format!("to copy all of its items, write `use {}::*;`", from.text);
            return self.fail(self.unexpected("`::`").help(help));
        }
        let choices = match self.peek() {
            Kind::OpenBrace => self.list(Kind::OpenBrace, Self::choice)?,
            _ => vec![self.choice()?],
        };
        let (everything, with) = (choices.iter().any(Option::is_none), self.replacements()?);
        let names = choices.into_iter().flatten().collect();
        Ok(Use { from, inherits: false, everything, names, with })
    }

    fn base(&mut self) -> Parsed<Use> {
        let from = self.name()?;
        if matches!(self.peek(), Kind::OpenBrace | Kind::Assign | Kind::Colons) {
            let help = "write `extend NAME;` for a calculus; for an item, name its kind, as in \
                        `extend enum Term { … }`";
            return self.fail(self.unexpected("`;`").help(help));
        }
        let with = self.replacements()?;
        Ok(Use { from, inherits: true, everything: true, names: Vec::new(), with })
    }

    /// `with { theirs = ours }`, or nothing.
    fn replacements(&mut self) -> Parsed<Vec<(Name, Name)>> {
        let replacement = |this: &mut Self| {
            let theirs = this.name()?;
            this.expect(Kind::Assign, "=")?;
            let ours = this.name()?;
            if this.peek() == Kind::Less {
                let help = "give the type a name first, as in `type Locks = Set<Lock>;`";
                return this.fail(this.unexpected("a plain name").help(help));
            }
            Ok((theirs, ours))
        };
        if self.eat_word("with") { self.list(Kind::OpenBrace, replacement) } else { Ok(Vec::new()) }
    }

    /// `name` or `name as other`; `None` for `*`.
    fn choice(&mut self) -> Parsed<Option<(Name, Option<Name>)>> {
        if self.eat(Kind::Star) {
            return Ok(None);
        }
        let name = self.name()?;
        Ok(Some((name, self.eat_word("as").then(|| self.name()).transpose()?)))
    }
}
