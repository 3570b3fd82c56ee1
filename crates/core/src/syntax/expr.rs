//! Operators, and sequences of formulas.

use super::ast::{Expr, ExprKind, Name, Operator};
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implication,
    Or,
    And,
    Comparison,
    Alternatives,
    Range,
    Sum,
    Product,
    Prefix,
}

/// An infix operator, its level, and the level of its right operand.
fn operator(kind: Kind) -> Option<(Operator, Level, Level)> {
    let comparison = |operator| (operator, Level::Comparison, Level::Alternatives);
    Some(match kind {
        Kind::Implies => (Operator::Implies, Level::Implication, Level::Implication),
        Kind::Or => (Operator::Or, Level::Or, Level::And),
        Kind::And => (Operator::And, Level::And, Level::Comparison),
        Kind::Equal => comparison(Operator::Equal),
        Kind::NotEqual => comparison(Operator::NotEqual),
        Kind::Less => comparison(Operator::Less),
        Kind::LessEqual => comparison(Operator::LessEqual),
        Kind::Greater => comparison(Operator::Greater),
        Kind::GreaterEqual => comparison(Operator::GreaterEqual),
        Kind::Plus => (Operator::Add, Level::Sum, Level::Product),
        Kind::Minus => (Operator::Sub, Level::Sum, Level::Product),
        Kind::Star => (Operator::Mul, Level::Product, Level::Prefix),
        Kind::Slash => (Operator::Div, Level::Product, Level::Prefix),
        Kind::Percent => (Operator::Rem, Level::Product, Level::Prefix),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn query(&mut self, programs: Vec<(usize, Name)>) -> Parsed<Expr> {
        self.programs = programs;
        let formulas = self.formulas()?;
        if self.peek() != Kind::End {
            return self.expected("a formula");
        }
        self.conjunction(formulas)
    }

    /// What has been read since `start`.
    pub(super) fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        self.nested(|this| this.infix(Level::Implication))
    }

    /// An expression that stops before a `|` or a comparison.
    pub(super) fn operand(&mut self) -> Parsed<Expr> {
        self.nested(|this| this.infix(Level::Sum))
    }

    fn infix(&mut self, loosest: Level) -> Parsed<Expr> {
        let start = self.span();
        let mut left = match self.peek() {
            Kind::Dots if loosest <= Level::Range && self.is_slice_or_pattern() => {
                Expr { kind: ExprKind::Wildcard, span: start }
            }
            _ => self.prefix()?,
        };
        let mut has_compared = false;
        loop {
            let kind = match operator(self.peek()) {
                Some((operator, level, next)) if level >= loosest => {
                    if level == Level::Comparison && has_compared {
                        let error = Diagnostic::new(self.span(), "comparisons cannot be chained");
                        return self.fail(error.help("join them with `&&`, or add parentheses"));
                    }
                    has_compared = level == Level::Comparison;
                    self.bump();
                    let right = if next == level { self.expr()? } else { self.infix(next)? };
                    ExprKind::Binary(operator, Box::new(left), Box::new(right))
                }
                None if loosest <= Level::Comparison && self.word() == "is" => {
                    self.shape_test(left)?
                }
                None if loosest <= Level::Alternatives && self.eat(Kind::Bar) => {
                    let alternative = |this: &mut Self| this.nested(|it| it.infix(Level::Range));
                    let mut all = self.separated(Kind::Bar, Kind::End, alternative)?;
                    all.insert(0, left);
                    ExprKind::Alternatives(all)
                }
                None if loosest <= Level::Range && self.peek() == Kind::Dots => self.range(left)?,
                _ => return Ok(left),
            };
            self.link()?;
            left = self.node(start, kind);
        }
    }

    /// Whether the `..` that starts an expression is a range: `xs[..n]`, `..=9` or `..0`.
    fn is_slice_or_pattern(&self) -> bool {
        self.previous() == Kind::OpenBracket
            || matches!(self.ahead(1), Kind::Assign | Kind::Number | Kind::Minus)
    }

    fn range(&mut self, from: Expr) -> Parsed<ExprKind> {
        let dots = self.bump();
        let is_inclusive = self.span().start == dots.end && self.eat(Kind::Assign);
        let ends = [Kind::End, Kind::Comma, Kind::Bar, Kind::FatArrow, Kind::OpenBrace];
        let is_open = !is_inclusive && (ends.contains(&self.peek()) || self.word() == "if");
        let to =
            if is_open { Expr { kind: ExprKind::Wildcard, span: dots } } else { self.operand()? };
        Ok(ExprKind::Range(Box::new(from), Box::new(to), is_inclusive))
    }

    fn shape_test(&mut self, subject: Expr) -> Parsed<ExprKind> {
        self.bump();
        Ok(ExprKind::Is(Box::new(subject), Box::new(self.infix(Level::Alternatives)?)))
    }

    fn prefix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if self.peek() == Kind::Minus && !matches!(self.ahead(1), Kind::Comma | Kind::End) {
            self.bump();
            let operand = self.nested(Self::prefix)?;
            return Ok(self.node(start, ExprKind::Minus(Box::new(operand))));
        }
        if !self.eat(Kind::Bang) {
            return self.postfix();
        }
        let negated = self.nested(|this| {
            let start = this.span();
            let operand = this.prefix()?;
            if this.word() != "is" {
                return Ok(operand);
            }
            // `!e is Value` can only mean that `e` is no value.
            this.shape_test(operand).map(|kind| this.node(start, kind))
        })?;
        Ok(self.node(start, ExprKind::Not(Box::new(negated))))
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut subject = self.primary()?;
        loop {
            let kind = if self.eat(Kind::Dot) {
                let name = self.field_name()?;
                match self.peek() {
                    Kind::OpenParen => ExprKind::Method(Box::new(subject), name, self.arguments()?),
                    _ => ExprKind::Field(Box::new(subject), name),
                }
            } else if self.eat(Kind::Question) {
                ExprKind::Try(Box::new(subject))
            } else if self.peek() == Kind::OpenBracket && self.previous() != Kind::CloseBrace {
                ExprKind::Plug(
                    Box::new(subject),
                    Box::new(self.group(Kind::OpenBracket, Self::expr)?),
                )
            } else {
                return Ok(subject);
            };
            self.link()?;
            subject = self.node(start, kind);
        }
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.list(Kind::OpenParen, |this| this.link().and_then(|()| this.expr()))
    }

    /// `{ … }`.
    pub(super) fn block(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let inside = self.group(Kind::OpenBrace, |this| {
            let formulas = this.formulas()?;
            this.conjunction(formulas)
        })?;
        let is_let = matches!(inside.kind, ExprKind::Let { .. });
        Ok(if is_let { self.node(start, inside.kind) } else { inside })
    }

    /// Formulas up to a rule's line or the end of the group. A `let` takes in all that follow it.
    pub(super) fn formulas(&mut self) -> Parsed<Vec<Expr>> {
        let mut formulas = Vec::new();
        while !matches!(self.peek(), Kind::Line | Kind::End) {
            self.link()?;
            if self.word() == "let" {
                formulas.push(self.nested(Self::binding)?);
                break;
            }
            formulas.push(self.expr()?);
            if self.peek() == Kind::Semicolon {
                let help = "only a `let` ends in `;`. Between formulas write `,`";
                return self.fail(self.unexpected("`,` or `}`").help(help));
            }
            let needs_no_comma = self.peek() == Kind::Line || self.previous() == Kind::CloseBrace;
            if !self.eat(Kind::Comma) && !needs_no_comma {
                self.comma()?;
            }
        }
        Ok(formulas)
    }

    /// `formulas` joined by `&&`; there must be one.
    pub(super) fn conjunction(&mut self, formulas: Vec<Expr>) -> Parsed<Expr> {
        let both = |left: Expr, right: Expr| Expr {
            span: left.span.to(right.span),
            kind: ExprKind::Binary(Operator::And, Box::new(left), Box::new(right)),
        };
        formulas.into_iter().reduce(both).map_or_else(|| self.expected("an expression"), Ok)
    }

    fn binding(&mut self) -> Parsed<Expr> {
        let start = self.bump();
        let pattern = Box::new(self.expr()?);
        let ty = self.eat(Kind::Colon).then(|| self.ty()).transpose()?;
        self.expect(Kind::Assign, "=")?;
        let value = Box::new(self.expr()?);
        if self.peek() == Kind::Comma {
            return self.fail(self.unexpected("`;`").help("as a premise, write `x == value`"));
        }
        self.expect(Kind::Semicolon, ";")?;
        let rest = self.formulas()?;
        let body = Box::new(self.conjunction(rest)?);
        Ok(self.node(start, ExprKind::Let { pattern, ty, value, body }))
    }
}
