//! Rust's tokens, as far as is needed to read a calculus and to skip the Rust around it.

use super::comment::Doc;
use super::stray;
use super::string::string_value;
use crate::source::Span;
use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

/// Tokens of any length are finished by a callback: unoptimised, a generated loop would recurse.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    #[regex("[a-zA-Z_]", |lexer| take(lexer, is_xid_continue))]
    Name,
    #[regex("r#[^#\"]", |lexer| take(lexer, is_xid_continue))]
    RawName,
    #[regex("[0-9]", |lexer| take(lexer, is_xid_continue))]
    Number,
    #[token("\"", string)]
    #[regex("[bc]?r(\"|#\"|##)", raw_string)]
    Text,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    Colons,
    #[token(".")]
    Dot,
    #[token("..")]
    Dots,
    #[token("#")]
    Hash,
    #[token("!")]
    Bang,
    #[token("=")]
    Assign,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("=>")]
    FatArrow,
    #[token("==>")]
    Implies,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("|")]
    Bar,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("?")]
    Question,
    #[token("-", dashes)]
    Minus,
    Arrow,
    /// The line between premises and conclusion.
    Line,
    /// `@path`, in a query.
    Program,
    #[regex(r"[ \t\n\r\x0B\x0C]", |lexer| take(lexer, stray::is_space))]
    #[token("//", |lexer| take(lexer, |next| next != '\n'))]
    #[token("/*", block_comment)]
    Blank,
    /// A string or a comment that runs to the end of the file.
    Unclosed,
    /// Nothing that a calculus can hold.
    #[token("'", quote)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii)]
    Stray,
    /// Past the last token of a group.
    End,
}

fn take(lexer: &mut Lexer<Kind>, wanted: impl Fn(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|next| !wanted(next)).unwrap_or(rest.len()));
}

/// Ends the token after `length` more bytes, or with the file.
fn close(lexer: &mut Lexer<Kind>, length: Option<usize>, kind: Kind) -> Kind {
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.map_or(Kind::Unclosed, |_| kind)
}

fn string(lexer: &mut Lexer<Kind>) -> Kind {
    let mut escaped = false;
    let quote = lexer.remainder().bytes().position(|byte| {
        let ends = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        ends
    });
    close(lexer, quote.map(|at| at + 1), Kind::Text)
}

fn raw_string(lexer: &mut Lexer<Kind>) -> Kind {
    if !lexer.slice().ends_with('"') {
        take(lexer, |next| next == '#');
        if !lexer.remainder().starts_with('"') {
            return Kind::Stray;
        }
        lexer.bump(1);
    }
    let closer = format!("\"{}", "#".repeat(lexer.slice().matches('#').count()));
    close(lexer, lexer.remainder().find(&closer).map(|at| at + closer.len()), Kind::Text)
}

fn block_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let rest = lexer.remainder().as_bytes();
    let (mut at, mut depth) = (0, 1usize);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    close(lexer, (depth == 0).then_some(at), Kind::Blank)
}

/// Takes a character literal whole, so that a `'"'` or a `'{'` in Rust opens nothing.
fn quote(lexer: &mut Lexer<Kind>) {
    let before = &lexer.source()[..lexer.span().start];
    let stem = before.strip_suffix('b').unwrap_or(before);
    if stem.ends_with(is_xid_continue) {
        return take(lexer, |next| next == '\'');
    }
    let rest = lexer.remainder();
    let (skipped, tried) = if rest.starts_with('\\') { (2, 10) } else { (1, 1) };
    if let Some((at, _)) = rest.char_indices().skip(skipped).take(tried).find(|it| it.1 == '\'') {
        lexer.bump(at + 1);
    }
}

fn dashes(lexer: &mut Lexer<Kind>) -> Kind {
    take(lexer, stray::is_dash);
    if lexer.slice().chars().nth(1).is_some() {
        Kind::Line
    } else if lexer.remainder().starts_with('>') {
        lexer.bump(1);
        Kind::Arrow
    } else {
        Kind::Minus
    }
}

fn beyond_ascii(lexer: &mut Lexer<Kind>) -> Kind {
    if lexer.slice().starts_with(stray::is_space) {
        Kind::Blank
    } else if lexer.slice().starts_with(stray::is_dash) {
        dashes(lexer)
    } else if lexer.slice().starts_with(is_xid_start) {
        take(lexer, is_xid_continue);
        Kind::Name
    } else {
        Kind::Stray
    }
}

/// The path after an `@`: a string, or all up to a space or what ends an argument.
fn program(lexer: &mut Lexer<Kind>) -> Kind {
    if let Some(path) = lexer.remainder().strip_prefix('"') {
        return close(lexer, path.find('"').map(|at| at + 2), Kind::Program);
    }
    take(lexer, |next| !next.is_whitespace() && !",)]}".contains(next));
    Kind::Program
}

struct Token {
    kind: Kind,
    start: u32,
    end: u32,
    /// For an opening bracket, the index of the closing one; for any other token, its own.
    partner: u32,
}

/// The tokens of one file.
pub(super) struct Tokens<'a> {
    pub(super) source: &'a str,
    file: u32,
    tokens: Vec<Token>,
    docs: Vec<Doc>,
}

pub(super) fn tokens(source: &str, file: u32, is_query: bool) -> Tokens<'_> {
    let mut all = Tokens { source, file, tokens: Vec::new(), docs: Vec::new() };
    let mut lexer = Kind::lexer(source);
    while let Some(kind) = lexer.next() {
        let is_program = is_query && lexer.slice() == "@";
        let kind = if is_program { program(&mut lexer) } else { kind.unwrap_or(Kind::Stray) };
        if kind == Kind::Blank {
            all.docs.extend(Doc::of_comment(all.len(), lexer.slice()));
        } else if kind == Kind::CloseBracket
            && let Some(doc) = all.doc_attribute()
        {
            all.tokens.truncate(doc.before);
            all.docs.truncate(all.docs.partition_point(|it| it.before <= doc.before));
            all.docs.push(doc);
        } else {
            let (start, end) = (lexer.span().start as u32, lexer.span().end as u32);
            all.tokens.push(Token { kind, start, end, partner: all.len() as u32 });
        }
    }
    all
}

impl<'a> Tokens<'a> {
    pub(super) fn len(&self) -> usize {
        self.tokens.len()
    }

    pub(super) fn kind(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    /// Past the last token, the end of the text.
    pub(super) fn span(&self, index: usize) -> Span {
        let last = self.source.len() as u32;
        let (start, end) = self.tokens.get(index).map_or((last, last), |it| (it.start, it.end));
        Span { file: self.file, start, end }
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        self.source.get(self.span(index).range()).unwrap_or_default()
    }

    pub(super) fn partner(&self, index: usize) -> usize {
        self.tokens.get(index).map_or(index, |token| token.partner as usize)
    }

    pub(super) fn pair(&mut self, open: usize, close: usize) {
        self.tokens[open].partner = close as u32;
    }

    /// The lines of the `///` comments before a token, or of the `//!` ones if `inner`.
    pub(super) fn doc_lines(&self, index: usize, inner: bool) -> Vec<String> {
        let first = self.docs.partition_point(|doc| doc.before < index);
        let docs = self.docs[first..].iter().take_while(|doc| doc.before == index);
        docs.filter(|doc| doc.is_inner == inner).flat_map(|doc| doc.lines.clone()).collect()
    }

    /// The `#[doc = "…"` or `#![doc = "…"` that the tokens end in. The macro gets every doc comment
    /// so, and must accept one wherever the command line does.
    fn doc_attribute(&self) -> Option<Doc> {
        let open = self.len().checked_sub(4)?;
        if [0, 1, 2].map(|at| self.text(open + at)) != ["[", "doc", "="] {
            return None;
        }
        let is_inner = self.kind(open.checked_sub(1)?) == Kind::Bang;
        let hash = open.checked_sub(1 + usize::from(is_inner))?;
        let text = string_value(self.text(open + 3))?;
        (self.kind(hash) == Kind::Hash).then(|| Doc::of_attribute(hash, is_inner, &text))
    }
}
