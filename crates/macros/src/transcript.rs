//! The macro's tokens as text again, so that one parser serves both the macro and the command line.

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;
use std::path::PathBuf;

/// A `calculus! { … }` in which each token has the line that it has in the user's file.
pub struct Transcript {
    pub path: PathBuf,
    pub text: String,
    /// The bytes of each token, in order.
    tokens: Vec<(Range<u32>, Span)>,
    line: usize,
    /// The last token was the first half of an operator.
    is_joint: bool,
}

impl Transcript {
    pub fn of(input: TokenStream) -> Self {
        let first =
            input.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
        let path = first.local_file().unwrap_or_else(|| first.file().into());
        let mut this =
            Self { path, text: String::new(), tokens: Vec::new(), line: 1, is_joint: false };
        this.write("calculus! {", first);
        // Groups are opened on a stack of our own, for the compiler's is small.
        let mut open = vec![(input.into_iter(), "}", None)];
        while let Some((tokens, close, span)) = open.last_mut() {
            match tokens.next() {
                None => {
                    let last = this.tokens.last().map_or(first, |(_, span)| span.end());
                    this.write(close, span.unwrap_or(last));
                    open.pop();
                }
                Some(TokenTree::Group(group)) => {
                    let (start, close) = brackets(group.delimiter());
                    this.write(start, group.span_open());
                    open.push((group.stream().into_iter(), close, Some(group.span_close())));
                }
                Some(token) => {
                    this.write(&token.to_string(), token.span());
                    this.is_joint =
                        matches!(token, TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
                }
            }
        }
        this
    }

    fn write(&mut self, token: &str, span: Span) {
        if !std::mem::take(&mut self.is_joint) {
            let breaks = span.line().saturating_sub(self.line);
            self.line += breaks;
            self.text += &"\n".repeat(breaks);
            let touches = self.tokens.last().is_some_and(|(_, last)| {
                (last.end().line(), last.end().column()) == (span.line(), span.column())
            });
            let spaces =
                if breaks > 0 { span.column().saturating_sub(1) } else { usize::from(!touches) };
            self.text += &" ".repeat(spaces);
        }
        let start = self.text.len() as u32;
        self.text += token;
        self.line += token.matches('\n').count();
        self.tokens.push((start..self.text.len() as u32, span));
    }

    /// The first and the last token within these bytes of the text.
    pub fn spans(&self, start: u32, end: u32) -> (Span, Span) {
        let at = |offset: u32| {
            let index = self.tokens.partition_point(|(bytes, _)| bytes.start <= offset);
            self.tokens[index.saturating_sub(1)].1
        };
        // An empty place lies just after the token that it is about.
        (at(start.min(end.saturating_sub(1))), at(end.saturating_sub(1)))
    }
}

fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => ("", ""),
    }
}
