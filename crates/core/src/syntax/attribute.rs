//! Doc comments and attributes.

use super::ast::{Attribute, AttributeKind, Expr, ExprKind, Head, Name};
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;
use crate::ir::{Associativity, Wanted};

const ATTRIBUTES: [&str; 18] = [
    "show",
    "latex",
    "variable",
    "binds",
    "alpha",
    "measure",
    "lattice",
    "tested",
    "open",
    "refuted",
    "assume",
    "proved",
    "induction",
    "together",
    "using",
    "hint",
    "sample",
    "brief",
];

impl Parser<'_> {
    /// Doc comments, attributes and a name.
    pub(super) fn head(&mut self) -> Parsed<Head> {
        let head = self.preamble()?;
        Ok(Head { name: self.name()?, ..head })
    }

    /// Doc comments and attributes, in a head that has no name yet.
    pub(super) fn preamble(&mut self) -> Parsed<Head> {
        let mut doc = self.tokens.doc_lines(self.at, false);
        let mut attributes = Vec::new();
        while self.eat(Kind::Hash) {
            if self.peek() != Kind::OpenBracket {
                return self.expected("`[`");
            }
            // A bad attribute need not hide a mistake in the item.
            attributes.extend(self.group(Kind::OpenBracket, Self::attribute).ok());
            doc.extend(self.tokens.doc_lines(self.at, false));
        }
        Ok(Head { doc: doc.join("\n"), attributes, name: Name::default() })
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let Name { text, span } = self.name()?;
        let open = Kind::OpenParen;
        let kind = match text.as_str() {
            "show" => self.group(open, Self::show)?,
            "latex" => self.group(open, |this| {
                let text = this.string()?;
                this.comma().map(|()| AttributeKind::Latex(text))
            })?,
            "variable" => AttributeKind::Variable,
            "binds" => self.group(open, Self::binds)?,
            "alpha" => AttributeKind::Alpha,
            "measure" => AttributeKind::Measure(self.arguments_of(Self::expr)?),
            "lattice" => AttributeKind::Lattice,
            "brief" => AttributeKind::Brief,
            "tested" => self.want(Wanted::Tested)?,
            "open" => self.want(Wanted::Open)?,
            "refuted" => self.want(Wanted::Refuted)?,
            "assume" => self.want(Wanted::Assumed)?,
            "proved" => self.want(Wanted::Proved)?,
            "induction" if !self.at_names() => {
                AttributeKind::Measure(self.arguments_of(Self::expr)?)
            }
            "induction" => AttributeKind::Induction(
                self.arguments_of(|this| Ok((this.name()?, this.eat(Kind::Star))))?,
            ),
            "together" => AttributeKind::Together(self.arguments_of(Self::name)?),
            "using" => AttributeKind::Using(self.arguments_of(Self::lemma_used)?),
            "hint" => AttributeKind::Hint(self.arguments_of(|this| {
                let name = this.name()?;
                this.expect(Kind::Assign, "=")?;
                Ok((name, this.expr()?))
            })?),
            "sample" => AttributeKind::Sample(self.arguments_of(Self::expr)?),
            _ => {
                let error = Diagnostic::new(span, format!("there is no attribute `{text}`"));
                let error = error.help(format!("the attributes are {}", ATTRIBUTES.join(", ")));
                return self.fail(error.suggest(&text, ATTRIBUTES));
            }
        };
        Ok(Attribute { kind, span })
    }

    /// Whether the arguments that follow are just names, each perhaps with a `*`.
    fn at_names(&self) -> bool {
        (self.at + 1..self.tokens.partner(self.at)).all(|at| match self.tokens.kind(at) {
            Kind::Name | Kind::RawName | Kind::Comma => true,
            Kind::Star => matches!(self.tokens.kind(at + 1), Kind::Comma | Kind::CloseParen),
            _ => false,
        })
    }

    /// One or more arguments, in parentheses.
    fn arguments_of<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.group(Kind::OpenParen, |this| {
            this.separated(Kind::Comma, Kind::End, |this| this.link().and_then(|()| read(this)))
        })
    }

    fn show(&mut self) -> Parsed<AttributeKind> {
        let text = self.string()?;
        self.comma()?;
        let side = match self.word() {
            _ if self.peek() == Kind::End => return Ok(AttributeKind::Show(text, None)),
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "prec" => Associativity::Neither,
            _ => return self.expected("`left`, `right` or `prec`"),
        };
        self.bump();
        self.expect(Kind::Assign, "=")?;
        let span = self.span();
        let Ok(level) = u32::try_from(self.number()?) else {
            return self.fail(Diagnostic::new(span, format!("a level is at most {}", u32::MAX)));
        };
        self.comma()?;
        Ok(AttributeKind::Show(text, Some((side, level))))
    }

    fn binds(&mut self) -> Parsed<AttributeKind> {
        let field = self.field_name()?;
        self.expect_word("in")?;
        Ok(AttributeKind::Binds(field, self.separated(Kind::Comma, Kind::End, Self::field_name)?))
    }

    fn want(&mut self, wanted: Wanted) -> Parsed<AttributeKind> {
        let laws = if self.peek() == Kind::OpenParen {
            self.arguments_of(Self::name)?
        } else {
            Vec::new()
        };
        Ok(AttributeKind::Want(wanted, laws))
    }

    fn lemma_used(&mut self) -> Parsed<Expr> {
        let used = self.expr()?;
        if matches!(used.kind, ExprKind::Path(_) | ExprKind::Call(..)) {
            return Ok(used);
        }
        self.fail(Diagnostic::new(
            used.span,
            "expected a lemma: `name`, `name(arguments)` or `Algebra::law`",
        ))
    }
}
