//! The parser's place among the tokens: looking ahead, groups, limits, and recovery.

use super::ast::Name;
use super::lexer::{Kind, Tokens};
use super::{limits, stray};
use crate::diagnostic::{Diagnostic, cut};
use crate::source::Span;

/// A mistake that has been reported.
#[derive(Debug)]
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

/// Past this many mistakes, the rest of a file is not read.
const MOST_ERRORS: usize = 100;

const LINE_OF_DASHES: &str = "a rule's line is made of dashes: `---`";

/// Whether `line` is a rule's line, drawn with something other than dashes.
fn is_false_line(line: &str) -> bool {
    line.len() >= 3 && line.bytes().all(|it| it == b'=' || it == b'_')
}

pub(super) struct Parser<'a> {
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) at: usize,
    /// The closing bracket of the innermost group, which reads as [`Kind::End`].
    end: usize,
    errors: &'a mut Vec<Diagnostic>,
    nesting: usize,
    /// No less than the height of what has been read at this nesting.
    height: usize,
    /// Before the block of an `if`, a `match` or a `for`, `Name {` is seldom a record.
    pub(super) before_block: bool,
    /// The text of each `@path`, by the index of its token.
    pub(super) programs: Vec<(usize, Name)>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        tokens: &'a Tokens,
        at: usize,
        end: usize,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            tokens,
            at,
            end,
            errors,
            nesting: 0,
            height: 0,
            before_block: false,
            programs: Vec::new(),
        }
    }

    pub(super) fn ahead(&self, count: usize) -> Kind {
        if self.at + count < self.end { self.tokens.kind(self.at + count) } else { Kind::End }
    }

    pub(super) fn peek(&self) -> Kind {
        self.ahead(0)
    }

    pub(super) fn previous(&self) -> Kind {
        self.tokens.kind(self.at.wrapping_sub(1))
    }

    pub(super) fn text(&self) -> &'a str {
        self.tokens.text(self.at)
    }

    pub(super) fn span(&self) -> Span {
        self.tokens.span(self.at)
    }

    /// From `start` to the end of the last token read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.tokens.span(self.at.saturating_sub(1)))
    }

    pub(super) fn bump(&mut self) -> Span {
        self.at += 1;
        self.tokens.span(self.at - 1)
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    /// The next token's text if it is a name that is not raw, or else nothing.
    pub(super) fn word(&self) -> &'a str {
        if self.peek() == Kind::Name { self.text() } else { "" }
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(Kind::Name)
    }

    pub(super) fn expect(&mut self, kind: Kind, spelling: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { self.expected(&format!("`{spelling}`")) }
    }

    pub(super) fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.report(error);
        Err(Reported)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        self.fail(self.unexpected(what))
    }

    /// The mistake that the next token is not `what`.
    pub(super) fn unexpected(&self, what: &str) -> Diagnostic {
        let found = match (self.peek(), self.text().chars().next()) {
            (Kind::Stray, Some(character)) => return stray::unexpected(character, self.span()),
            (_, None) => "the end".to_owned(),
            (Kind::Text, _) => "a string".to_owned(),
            (Kind::Line, _) => "a rule's line".to_owned(),
            _ => format!("`{}`", cut(self.text(), 40)),
        };
        let message = format!("expected {what}, found {found}");
        let last = self.tokens.span(self.at.saturating_sub(1));
        let gap = self.tokens.source.get(last.end as usize..self.span().start as usize);
        let wants_comma = what.starts_with("`,`");
        if gap.is_some_and(|gap| gap.contains('\n')) && (what == "`;`" || wants_comma) {
            // What is missing belongs at the end of the line before.
            let error = Diagnostic::new(Span { start: last.end, ..last }, message);
            return match self.line(last) {
                line if is_false_line(line) => error.help(LINE_OF_DASHES),
                line if line.starts_with("---") => {
                    error.help("a rule's name stands after `rule`, not beside its line")
                }
                _ => error.label(format!("add {} here", &what[..3])),
            };
        }
        let error = Diagnostic::new(self.span(), message);
        match self.peek() {
            _ if is_false_line(self.line(self.span())) => error.help(LINE_OF_DASHES),
            Kind::Assign if wants_comma => error.help("to compare, write `==`"),
            Kind::FatArrow if wants_comma => error.help("an implication is written `==>`"),
            Kind::Minus if gap == Some("") && self.previous() == Kind::Name => {
                error.help("a name cannot hold a dash: write `_`")
            }
            _ => error,
        }
    }

    /// The line on which `span` starts, trimmed.
    fn line(&self, span: Span) -> &'a str {
        let source = self.tokens.source;
        let start = source[..span.start as usize].rfind('\n').map_or(0, |at| at + 1);
        source[start..].lines().next().unwrap_or_default().trim()
    }

    /// Reads all that is between the next token, which must be `open`, and its partner.
    pub(super) fn group<T>(
        &mut self,
        open: Kind,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let spelling = match open {
            Kind::OpenParen => "(",
            Kind::OpenBracket => "[",
            _ => "{",
        };
        let close = self.tokens.partner(self.at);
        self.expect(open, spelling)?;
        let outer = (self.end, self.before_block);
        (self.end, self.before_block) = (close, false);
        let inside = read(self).and_then(|inside| match self.peek() {
            Kind::End => Ok(inside),
            _ => self.expected(&format!("`{}`", self.tokens.text(close))),
        });
        (self.end, self.before_block) = outer;
        self.at = close + 1;
        inside
    }

    /// After a member of a list: its comma, unless the group ends.
    pub(super) fn comma(&mut self) -> Parsed<()> {
        if self.peek() == Kind::End || self.eat(Kind::Comma) {
            return Ok(());
        }
        match self.tokens.text(self.end) {
            "" => self.expected("`,` or the end"),
            close => self.expected(&format!("`,` or `{close}`")),
        }
    }

    /// The rest of a group, as members with commas between.
    pub(super) fn members<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut members = Vec::new();
        while self.peek() != Kind::End {
            members.push(read(self)?);
            self.comma()?;
        }
        // Most lists are short, and the whole tree is kept.
        members.shrink_to_fit();
        Ok(members)
    }

    /// A whole group of members with commas between.
    pub(super) fn list<T>(
        &mut self,
        open: Kind,
        read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.group(open, |this| this.members(read))
    }

    /// One or more members with `separator` between, and perhaps one more before `end`.
    pub(super) fn separated<T>(
        &mut self,
        separator: Kind,
        end: Kind,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut members = vec![read(self)?];
        while self.eat(separator) && self.peek() != end {
            members.push(read(self)?);
        }
        Ok(members)
    }

    /// The rest of a group. After a mistake, reading goes on where a member `starts`.
    pub(super) fn recovering<T>(
        &mut self,
        starts: impl Fn(&Self) -> bool,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Vec<T> {
        let mut members = Vec::new();
        while self.peek() != Kind::End {
            let first = self.at;
            self.height = 0;
            if let Ok(member) = read(self) {
                members.push(member);
                continue;
            }
            if self.errors.len() >= MOST_ERRORS {
                self.at = self.end;
            }
            while self.peek() != Kind::End && (self.at == first || !starts(self)) {
                self.at = self.tokens.partner(self.at) + 1;
            }
        }
        members
    }

    /// Reads something that may contain itself.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == limits::NESTING {
            let message =
                format!("this is nested more than {} deep, which is the limit", limits::NESTING);
            return self.fail(
                Diagnostic::new(self.span(), message).help("move a part of it into a function"),
            );
        }
        self.nesting += 1;
        let beside = std::mem::take(&mut self.height);
        let inside = read(self).and_then(|inside| self.link().map(|()| inside));
        self.height = self.height.max(beside);
        self.nesting -= 1;
        inside
    }

    /// Counts one link of a chain: later passes go one level deeper for each.
    pub(super) fn link(&mut self) -> Parsed<()> {
        self.height += 1;
        if self.height <= limits::HEIGHT {
            return Ok(());
        }
        let message =
            format!("this chain or list is longer than {}, which is the limit", limits::HEIGHT);
        self.fail(Diagnostic::new(self.span(), message).help("move a part of it into a function"))
    }
}
