//! `extend enum`, `extend fn` and the like: what a calculus adds to an item.
//!
//! An *addition* is read as an item of the same kind and name that has only the new parts, so that
//! `use` can copy it like any other. The arms for a function, a predicate or a lemma become a tuple
//! of matches, in which a subject `_` stands for the item's main match.

use super::ast::{Expr, ExprKind, Head, Item, ItemKind, Statement, Type};
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    /// What follows `extend`, with the doc comment and the attributes in `head`.
    pub(super) fn addition(&mut self, head: Head) -> Parsed<Item> {
        if self.word() == "enum" && self.ahead(2) != Kind::Less {
            return self.item(head);
        }
        let (word, place) = (self.word(), self.bump());
        let head = Head { name: self.name()?, ..head };
        let no_type = Type::Tuple(Vec::new(), head.name.span);
        let statement =
            |conclusion| Statement { parameters: Vec::new(), premises: Vec::new(), conclusion };
        let repeats = matches!(self.peek(), Kind::OpenParen | Kind::Colon | Kind::Less);
        let read: &dyn Fn(&mut Self) -> Parsed<ItemKind> = match word {
            "enum" | "subset" | "context" | "fn" | "predicate" | "judgment" | "lemma"
            | "example"
                if repeats =>
            {
                let error = Diagnostic::new(self.span(), "`extend` does not repeat a signature");
                let rest = if matches!(word, "subset" | "context") { "= …;" } else { "{ … }" };
                return self
                    .fail(error.help(format!("write `extend {word} {} {rest}`", head.name.text)));
            }
            "subset" => &|this| Ok(ItemKind::Subset(no_type.clone(), this.new_alternatives()?)),
            "context" => &|this| Ok(ItemKind::Context(no_type.clone(), this.new_alternatives()?)),
            "fn" => &|this| {
                let (result, body) = (no_type.clone(), Some(this.new_arms()?));
                Ok(ItemKind::Function { parameters: Vec::new(), result, body })
            },
            "predicate" => {
                &|this| Ok(ItemKind::Predicate { parameters: Vec::new(), body: this.new_arms()? })
            }
            "judgment" => &Self::new_rules,
            "lemma" => &|this| Ok(ItemKind::Lemma(statement(this.new_arms()?))),
            "example" => &|this| Ok(ItemKind::Example(statement(this.new_arms()?))),
            _ => {
                let error = Diagnostic::new(place, "this kind of item cannot be extended");
                return self.fail(error.help(
                    "`extend` adds to an `enum`, a `subset`, a `context`, a `fn`, a `predicate`, a \
                     `judgment`, a `lemma` or an `example`",
                ));
            }
        };
        let kind = read(self)?;
        Ok(Item { head, kind, generics: Vec::new(), scope: None, is_dependency: false })
    }

    fn new_alternatives(&mut self) -> Parsed<Vec<Expr>> {
        self.expect(Kind::Assign, "=")?;
        self.eat(Kind::Bar);
        let alternatives = self.separated(Kind::Bar, Kind::Semicolon, Self::operand)?;
        self.ended(alternatives)
    }

    fn new_rules(&mut self) -> Parsed<ItemKind> {
        let starts = |this: &Self| {
            this.word() == "rule"
                || this.peek() == Kind::Hash && this.previous() == Kind::CloseBrace
        };
        let rules = self.group(Kind::OpenBrace, |this| Ok(this.recovering(starts, Self::rule)))?;
        Ok(ItemKind::Judgment { inputs: Vec::new(), outputs: Vec::new(), rules: Some(rules) })
    }

    /// `;`, `{ arms }`, or `{ match subject { arms } … }`.
    fn new_arms(&mut self) -> Parsed<Expr> {
        let span = self.span();
        if self.eat(Kind::Semicolon) {
            return Ok(Expr { kind: ExprKind::Tuple(Vec::new()), span });
        }
        let matches = self.group(Kind::OpenBrace, |this| {
            let (mut matches, mut arms) = (Vec::new(), Vec::new());
            while this.peek() != Kind::End {
                if this.word() != "match" {
                    arms.push(this.arm()?);
                    continue;
                }
                let block = this.operand()?;
                if !matches!(block.kind, ExprKind::Match(..)) {
                    return this.fail(Diagnostic::new(block.span, "expected only a `match` here"));
                }
                matches.push(block);
                this.eat(Kind::Comma);
            }
            if !arms.is_empty() {
                let main = Box::new(Expr { kind: ExprKind::Wildcard, span });
                matches.push(Expr { kind: ExprKind::Match(main, arms), span });
            }
            Ok(matches)
        })?;
        Ok(Expr { kind: ExprKind::Tuple(matches), span })
    }
}
