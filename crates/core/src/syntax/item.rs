//! Declarations and types.

use super::ast::{
    Expr, ExprKind, Field, Head, Item, ItemKind, Name, Parameter, Rule, Statement, Type, Variant,
};
use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) const ITEM_WORDS: [&str; 16] = [
    "name",
    "mod",
    "use",
    "atom",
    "type",
    "enum",
    "struct",
    "algebra",
    "subset",
    "context",
    "fn",
    "judgment",
    "predicate",
    "lemma",
    "example",
    "assume",
];

impl Parser<'_> {
    /// The item whose doc comment and attributes have been read into `head`.
    pub(super) fn item(&mut self, head: Head) -> Parsed<Item> {
        let read: fn(&mut Self) -> Parsed<ItemKind> = match self.word() {
            "atom" => |this| this.ended(ItemKind::Atom),
            "type" => Self::alias,
            "enum" => |this| this.group(Kind::OpenBrace, Self::variants),
            "struct" => Self::structure,
            "algebra" => |this| Ok(ItemKind::Algebra(Box::new(this.algebra()?))),
            "subset" => |this| this.grammar(ItemKind::Subset),
            "context" => |this| this.grammar(ItemKind::Context),
            "fn" => Self::function,
            "judgment" => Self::judgment,
            "predicate" => Self::predicate,
            "lemma" => |this| this.statement().map(ItemKind::Lemma),
            "example" => |this| this.statement().map(ItemKind::Example),
            "assume" => |this| this.statement().map(ItemKind::Assume),
            word => {
                let error = self.unexpected("an item, such as `enum`, `fn`, `judgment` or `lemma`");
                return self.fail(match word {
                    "pub" => error.help("every item is public: leave out `pub`"),
                    "theorem" | "corollary" => error.help("write `lemma`"),
                    "rule" => error.help("a rule stands inside its `judgment`"),
                    _ => error.suggest(word, ITEM_WORDS),
                });
            }
        };
        self.bump();
        let head = Head { name: self.name()?, ..head };
        let generics = if self.eat(Kind::Less) { self.type_parameters()? } else { Vec::new() };
        Ok(Item { head, kind: read(self)?, generics, scope: None, is_dependency: false })
    }

    /// What follows the `<` after an item's name.
    fn type_parameters(&mut self) -> Parsed<Vec<Name>> {
        let parameter = |this: &mut Self| this.link().and_then(|()| this.name());
        let names = self.separated(Kind::Comma, Kind::Greater, parameter)?;
        if self.peek() == Kind::Colon {
            let help = "a type parameter has no bounds: every type has `==`; pass any other \
                        operation as a function, as in `less: fn(T, T) -> bool`";
            return self.fail(self.unexpected("`,` or `>`").help(help));
        }
        self.close_angle().map(|()| names)
    }

    /// The `>` after types or type parameters.
    fn close_angle(&mut self) -> Parsed<()> {
        if self.peek() == Kind::GreaterEqual {
            return self.fail(self.unexpected("`>`").help("put a space between `>` and `=`"));
        }
        self.expect(Kind::Greater, ">")
    }

    /// `value`, once a `;` has been read.
    pub(super) fn ended<T>(&mut self, value: T) -> Parsed<T> {
        self.expect(Kind::Semicolon, ";").map(|()| value)
    }

    fn alias(&mut self) -> Parsed<ItemKind> {
        let kind =
            if self.eat(Kind::Assign) { ItemKind::Alias(self.ty()?) } else { ItemKind::Abstract };
        self.ended(kind)
    }

    fn variants(&mut self) -> Parsed<ItemKind> {
        let variant = |this: &mut Self| {
            let variant = Variant { head: this.head()?, fields: this.fields()? };
            this.comma().map(|()| variant)
        };
        Ok(ItemKind::Enum(self.recovering(|this| this.previous() == Kind::Comma, variant)))
    }

    fn structure(&mut self) -> Parsed<ItemKind> {
        let is_braced = self.peek() == Kind::OpenBrace;
        let kind = ItemKind::Struct(self.fields()?);
        if is_braced { Ok(kind) } else { self.ended(kind) }
    }

    fn fields(&mut self) -> Parsed<Vec<Field>> {
        match self.peek() {
            Kind::OpenParen => {
                self.list(Kind::OpenParen, |this| Ok(Field { name: None, ty: this.ty()? }))
            }
            Kind::OpenBrace => self.list(Kind::OpenBrace, |this| {
                this.parameter().map(|Parameter { name, ty }| Field { name: Some(name), ty })
            }),
            _ => Ok(Vec::new()),
        }
    }

    fn grammar(&mut self, make: fn(Type, Vec<Expr>) -> ItemKind) -> Parsed<ItemKind> {
        self.expect(Kind::Colon, ":")?;
        let ty = self.ty()?;
        self.expect(Kind::Assign, "=")?;
        self.eat(Kind::Bar);
        let alternatives = self.separated(Kind::Bar, Kind::Semicolon, Self::operand)?;
        self.ended(make(ty, alternatives))
    }

    fn function(&mut self) -> Parsed<ItemKind> {
        let parameters = self.parameters()?;
        if !self.eat(Kind::Arrow) {
            return self.expected("`->` and the type of the result");
        }
        let result = self.ty()?;
        let body = if self.eat(Kind::Semicolon) { None } else { Some(self.block()?) };
        Ok(ItemKind::Function { parameters, result, body })
    }

    fn judgment(&mut self) -> Parsed<ItemKind> {
        let inputs = self.parameters()?;
        let has_outputs = self.eat(Kind::Arrow);
        if has_outputs && self.peek() != Kind::OpenParen {
            return self
                .fail(self.unexpected("`(`").help("outputs have names, as in `-> (t: Type)`"));
        }
        let outputs = if has_outputs { self.parameters()? } else { Vec::new() };
        let starts = |this: &Self| {
            this.word() == "rule"
                || this.peek() == Kind::Hash && this.previous() == Kind::CloseBrace
        };
        let rules = if self.eat(Kind::Semicolon) {
            None
        } else {
            Some(self.group(Kind::OpenBrace, |this| Ok(this.recovering(starts, Self::rule)))?)
        };
        Ok(ItemKind::Judgment { inputs, outputs, rules })
    }

    fn predicate(&mut self) -> Parsed<ItemKind> {
        Ok(ItemKind::Predicate { parameters: self.parameters()?, body: self.block()? })
    }

    pub(super) fn rule(&mut self) -> Parsed<Rule> {
        let head = self.preamble()?;
        self.expect_word("rule")?;
        let head = Head { name: self.name()?, ..head };
        let statement = self.statement()?;
        self.eat(Kind::Comma);
        Ok(Rule { head, statement })
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let parameters =
            if self.peek() == Kind::OpenParen { self.parameters()? } else { Vec::new() };
        self.group(Kind::OpenBrace, |this| {
            let above = this.formulas()?;
            if !this.eat(Kind::Line) {
                let conclusion = this.conjunction(above)?;
                return Ok(Statement { parameters, premises: Vec::new(), conclusion });
            }
            if let Some(Expr { kind: ExprKind::Let { pattern, .. }, span }) = above.last()
                && !this.tokens.source[span.range()].starts_with('{')
            {
                let error = Diagnostic::new(pattern.span, "a `let` does not reach below the line");
                this.report(error.help("write a premise `x == value`"));
            }
            let below = this.formulas()?;
            Ok(Statement { parameters, premises: above, conclusion: this.conjunction(below)? })
        })
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        self.list(Kind::OpenParen, Self::parameter)
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        self.link()?;
        let name = self.name()?;
        if !self.eat(Kind::Colon) {
            return self.expected("`:` and a type");
        }
        Ok(Parameter { name, ty: self.ty()? })
    }

    /// What follows the `fn` at `start`.
    fn function_type(&mut self, start: Span) -> Parsed<Type> {
        let mut parts = self.list(Kind::OpenParen, |this| this.link().and_then(|()| this.ty()))?;
        if parts.is_empty() {
            let error = Diagnostic::new(self.since(start), "a function type has a parameter");
            return self.fail(error.help("a function of nothing is a value: pass that"));
        }
        if !self.eat(Kind::Arrow) {
            return self.expected("`->` and the type of the result");
        }
        parts.push(self.ty()?);
        Ok(Type::Function(parts, self.since(start)))
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|this| {
            let start = this.span();
            if this.peek() == Kind::OpenParen {
                let mut parts =
                    this.list(Kind::OpenParen, |this| this.link().and_then(|()| this.ty()))?;
                return Ok(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    Type::Tuple(parts, this.since(start))
                });
            }
            if this.peek() == Kind::OpenBracket {
                return this
                    .fail(this.unexpected("a type").help("a list's type is written `List<T>`"));
            }
            if this.eat_word("fn") {
                return this.function_type(start);
            }
            if matches!(
                (this.word(), this.ahead(1)),
                ("impl", Kind::Name) | ("Fn", Kind::OpenParen)
            ) {
                let help = "a function's type is written `fn(A) -> B`";
                return this.fail(this.unexpected("a type").help(help));
            }
            if !this.at_name() {
                return this.expected("a type");
            }
            let name = this.name()?;
            if !this.eat(Kind::Less) {
                return Ok(Type::Named(name, Vec::new()));
            }
            let arguments = this.separated(Kind::Comma, Kind::Greater, Self::ty)?;
            this.close_angle()?;
            Ok(Type::Named(name, arguments))
        })
    }
}
