//! Expressions that start with a word, a literal or a bracket.

use super::ast::{Expr, ExprKind, Name, Path};
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Name | Kind::RawName => self.worded(),
            Kind::Number => self.number().map(ExprKind::Number),
            Kind::Text => self.string().map(ExprKind::Text),
            Kind::Program => Ok(self.program()),
            Kind::OpenBrace => return self.block(),
            Kind::OpenParen => self.arguments().map(|mut parts| match parts.len() {
                1 => parts.remove(0).kind,
                _ => ExprKind::Tuple(parts),
            }),
            Kind::OpenBracket => self.list(Kind::OpenBracket, Self::member).map(ExprKind::List),
            Kind::Bar => self.closure(),
            Kind::Minus => self.fail(
                self.unexpected("an expression")
                    .help("outside a table the undefined value is `Undefined`"),
            ),
            _ => self.expected("an expression"),
        };
        Ok(self.node(start, kind?))
    }

    fn program(&mut self) -> ExprKind {
        let text = self.programs.iter().find(|(index, _)| *index == self.at).map(|it| it.1.clone());
        self.bump();
        ExprKind::Text(text.unwrap_or_default())
    }

    fn worded(&mut self) -> Parsed<ExprKind> {
        let read: fn(&mut Self) -> Parsed<ExprKind> = match self.word() {
            "_" => |_| Ok(ExprKind::Wildcard),
            "true" => |_| Ok(ExprKind::Bool(true)),
            "false" => |_| Ok(ExprKind::Bool(false)),
            "if" => Self::conditional,
            "match" => Self::matching,
            "for" => Self::each,
            "let" => {
                let help = "a `let` stands in a block: `{ let x = value; result }`";
                return self.fail(self.unexpected("an expression").help(help));
            }
            _ => return self.named(),
        };
        self.bump();
        read(self)
    }

    fn named(&mut self) -> Parsed<ExprKind> {
        let first = self.name()?;
        let path = if self.eat(Kind::Colons) {
            if self.peek() == Kind::Less {
                let help = "type arguments are inferred; to fix one, write `let x: Type = …;`";
                return self.fail(self.unexpected("a name").help(help));
            }
            Path { owner: Some(first), name: self.name()? }
        } else {
            Path { owner: None, name: first }
        };
        // Only the arrow tells `step*(a) -> b` from a product.
        let after_group = self.tokens.kind(self.tokens.partner(self.at + 1) + 1);
        let closure =
            self.ahead(1) == Kind::OpenParen && after_group == Kind::Arrow && self.eat(Kind::Star);
        match self.peek() {
            Kind::OpenParen => {
                let inputs = self.arguments()?;
                if path.owner.is_some() || !self.eat(Kind::Arrow) {
                    return Ok(ExprKind::Call(path, inputs));
                }
                Ok(ExprKind::Judge {
                    name: path.name,
                    closure,
                    inputs,
                    output: Box::new(self.operand()?),
                })
            }
            Kind::OpenBrace if self.at_record(&path.name) => {
                self.group(Kind::OpenBrace, |this| this.record(path))
            }
            _ => Ok(ExprKind::Path(path)),
        }
    }

    fn at_record(&self, name: &Name) -> bool {
        let is_plainly_one = self.ahead(1) == Kind::Dots || self.ahead(2) == Kind::Colon;
        is_plainly_one || !self.before_block && !name.text.starts_with(char::is_lowercase)
    }

    fn record(&mut self, path: Path) -> Parsed<ExprKind> {
        let mut fields = Vec::new();
        while !matches!(self.peek(), Kind::Dots | Kind::End) {
            let name = self.name()?;
            let short = ExprKind::Path(Path { owner: None, name: name.clone() });
            let value =
                if self.eat(Kind::Colon) { self.expr()? } else { self.node(name.span, short) };
            fields.push((name, value));
            self.comma()?;
        }
        let base = (self.peek() == Kind::Dots).then(|| self.spread()).transpose()?;
        self.eat(Kind::Comma);
        Ok(ExprKind::Record(path, fields, base))
    }

    /// What follows `..`.
    fn spread(&mut self) -> Parsed<Box<Expr>> {
        let span = self.bump();
        Ok(Box::new(match self.peek() {
            Kind::Comma | Kind::End => Expr { kind: ExprKind::Wildcard, span },
            _ => self.expr()?,
        }))
    }

    fn member(&mut self) -> Parsed<Expr> {
        self.link()?;
        let start = self.span();
        match self.peek() {
            Kind::Dots => self.spread().map(|spread| self.node(start, ExprKind::Spread(spread))),
            _ => self.expr(),
        }
    }

    fn closure(&mut self) -> Parsed<ExprKind> {
        self.bump();
        let parameters = self.separated(Kind::Comma, Kind::Bar, |this| {
            this.link()?;
            Ok((this.operand()?, this.eat(Kind::Colon).then(|| this.ty()).transpose()?))
        })?;
        self.expect(Kind::Bar, "|")?;
        Ok(ExprKind::Closure(parameters, Box::new(self.expr()?)))
    }

    /// An expression that a block follows.
    fn subject(&mut self) -> Parsed<Expr> {
        let outer = std::mem::replace(&mut self.before_block, true);
        let subject = self.expr();
        self.before_block = outer;
        subject
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        let mut pattern = None;
        if self.eat_word("let") {
            pattern = Some(self.expr()?);
            self.expect(Kind::Assign, "=")?;
        }
        let subject = self.subject()?;
        let then = self.block()?;
        let otherwise = match self.eat_word("else") {
            true if self.word() == "if" => Some(self.nested(Self::primary)?),
            true => Some(self.block()?),
            false => None,
        };
        match (pattern, otherwise) {
            (None, otherwise) => {
                Ok(ExprKind::If(Box::new(subject), Box::new(then), otherwise.map(Box::new)))
            }
            (Some(pattern), Some(otherwise)) => {
                Ok(ExprKind::IfLet(Box::new([pattern, subject, then, otherwise])))
            }
            (Some(pattern), None) => {
                self.fail(Diagnostic::new(pattern.span, "an `if let` needs an `else`"))
            }
        }
    }

    fn matching(&mut self) -> Parsed<ExprKind> {
        let subject = Box::new(self.subject()?);
        self.group(Kind::OpenBrace, |this| {
            let mut arms = Vec::new();
            while this.peek() != Kind::End {
                arms.push(this.arm()?);
            }
            Ok(ExprKind::Match(subject, arms))
        })
    }

    pub(super) fn arm(&mut self) -> Parsed<(Expr, Expr)> {
        self.eat(Kind::Bar);
        let mut pattern = self.expr()?;
        if self.eat_word("if") {
            let (start, guard) = (pattern.span, self.expr()?);
            pattern = self.node(start, ExprKind::Guarded(Box::new(pattern), Box::new(guard)));
        }
        self.expect(Kind::FatArrow, "=>")?;
        let is_block = self.peek() == Kind::OpenBrace
            && self.tokens.kind(self.tokens.partner(self.at) + 1) == Kind::Bar;
        let body = if is_block { self.nested(Self::block)? } else { self.expr()? };
        if self.previous() != Kind::CloseBrace || self.peek() == Kind::Comma {
            self.comma()?;
        }
        Ok((pattern, body))
    }

    fn each(&mut self) -> Parsed<ExprKind> {
        let lists = self.separated(Kind::Comma, Kind::OpenBrace, |this| {
            this.link()?;
            let pattern = this.expr()?;
            this.expect_word("in")?;
            Ok((pattern, this.subject()?))
        })?;
        self.group(Kind::OpenBrace, |this| match this.formulas()? {
            formulas if formulas.is_empty() => this.expected("a formula"),
            formulas => Ok(ExprKind::For(lists, formulas)),
        })
    }
}
