//! Algebras and their tables.

use super::ast::{Algebra, AlgebraForm, AttributeKind, Head, Name, Table};
use super::cursor::{Parsed, Parser, Reported};
use super::lexer::Kind;
use super::limits;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const PARTS: [&str; 7] = ["elements", "order", "unit", "seq", "join", "star", "law"];

impl Parser<'_> {
    /// What follows `algebra Name`.
    pub(super) fn algebra(&mut self) -> Parsed<Algebra> {
        let form = if self.eat(Kind::Assign) {
            self.product()?
        } else if self.eat(Kind::Colon) {
            let carrier = self.ty()?;
            AlgebraForm::Functions {
                carrier,
                order: None,
                join: None,
                unit: None,
                seq: None,
                star: None,
            }
        } else {
            let (elements, order) = (Vec::new(), Vec::new());
            AlgebraForm::Tables { elements, order, unit: None, seq: None, join: None, star: None }
        };
        let mut algebra = Algebra { form, laws: Vec::new() };
        if matches!(algebra.form, AlgebraForm::Product { .. }) && self.peek() != Kind::OpenBrace {
            return self.ended(algebra);
        }
        let starts = |this: &Self| {
            PARTS.contains(&this.word())
                || this.peek() == Kind::Hash
                    && matches!(this.previous(), Kind::Semicolon | Kind::CloseBrace)
        };
        self.group(Kind::OpenBrace, |this| {
            Ok(this.recovering(starts, |this| this.part(&mut algebra)))
        })?;
        Ok(algebra)
    }

    fn product(&mut self) -> Parsed<AlgebraForm> {
        let components = self.list(Kind::OpenParen, Self::name)?;
        let mut without = Vec::new();
        if self.eat_word("without") {
            without = self.separated(Kind::Comma, Kind::Semicolon, Self::operand)?;
        }
        Ok(AlgebraForm::Product { components, without })
    }

    fn part(&mut self, algebra: &mut Algebra) -> Parsed<()> {
        let head = self.preamble()?;
        if self.eat_word("law") {
            algebra.laws.push(Head { name: self.name()?, ..head });
            return self.ended(());
        }
        let word = self.word();
        if !PARTS.contains(&word) {
            let error =
                self.unexpected("`elements`, `order`, `unit`, `seq`, `join`, `star` or `law`");
            return self.fail(error.suggest(word, PARTS));
        }
        if let Some(attribute) = head.attributes.first() {
            self.report(Diagnostic::new(attribute.span, format!("`{word}` takes no attribute")));
        }
        let span = self.bump();
        let was_given = match &mut algebra.form {
            AlgebraForm::Tables { elements, order, unit, seq, join, star } => match word {
                "elements" => self.elements(elements).map(|()| false)?,
                "order" => {
                    let chain = |this: &mut Self| {
                        this.separated(Kind::Less, Kind::End, |it| it.element(elements))
                    };
                    if self.peek() != Kind::Semicolon {
                        order.extend(self.separated(Kind::Comma, Kind::Semicolon, chain)?);
                    }
                    if matches!(self.peek(), Kind::LessEqual | Kind::Greater | Kind::GreaterEqual) {
                        let help = "write each chain upwards, as in `order Low < Middle < High;`";
                        return self.fail(self.unexpected("`<`").help(help));
                    }
                    false
                }
                "unit" => unit.replace(self.element(elements)?).is_some(),
                "seq" => seq.replace(self.table(span, elements)?).is_some(),
                "join" => join.replace(self.table(span, elements)?).is_some(),
                _ => star.replace((span, self.star(elements)?)).is_some(),
            },
            AlgebraForm::Functions { order, join, unit, seq, star, .. } if word != "elements" => {
                match word {
                    "order" => order.replace(self.name()?).is_some(),
                    "unit" => unit.replace(self.expr()?).is_some(),
                    "seq" => seq.replace(self.name()?).is_some(),
                    "join" => join.replace(self.name()?).is_some(),
                    _ => star.replace(self.name()?).is_some(),
                }
            }
            _ => {
                let message = format!("this algebra takes its `{word}` from what it is made of");
                return self.fail(Diagnostic::new(span, message));
            }
        };
        if was_given {
            self.report(Diagnostic::new(span, format!("this algebra already has its `{word}`")));
        }
        if self.previous() == Kind::CloseBrace && self.peek() != Kind::Semicolon {
            Ok(())
        } else {
            self.ended(())
        }
    }

    fn elements(&mut self, elements: &mut Vec<Head>) -> Parsed<()> {
        let element = |this: &mut Self| {
            this.within_limit(elements.len())?;
            this.head().map(|head| elements.push(head))
        };
        self.separated(Kind::Comma, Kind::Semicolon, element)?;
        if self.at_name() && !PARTS.contains(&self.word()) {
            return self.expected("`,` or `;`");
        }
        Ok(())
    }

    /// Fails if `count` elements, rows or entries leave no room for one more.
    fn within_limit(&mut self, count: usize) -> Parsed<()> {
        if count < limits::ELEMENTS {
            return Ok(());
        }
        let message =
            format!("an algebra has at most {} elements, which is the limit", limits::ELEMENTS);
        self.fail(Diagnostic::new(self.span(), message))
    }

    fn element(&mut self, elements: &[Head]) -> Parsed<Name> {
        if self.peek() != Kind::Stray {
            return self.name();
        }
        let symbol = self.text();
        let shows = |kind: &AttributeKind| matches!(kind, AttributeKind::Show(shown, _) if shown.text == symbol);
        let error = self.unexpected("a name");
        self.fail(match elements.iter().find(|it| it.attributes.iter().any(|it| shows(&it.kind))) {
            Some(element) => {
                error.help(format!("write `{}`, the element that is shown so", element.name.text))
            }
            None => error,
        })
    }

    /// An element, or `-`.
    fn cell(&mut self, elements: &[Head]) -> Parsed<Name> {
        match self.peek() {
            Kind::Minus => Ok(Name { text: "-".into(), span: self.bump() }),
            Kind::Name | Kind::RawName | Kind::Stray => self.element(elements),
            Kind::Comma => {
                self.fail(self.unexpected("an entry").help("only spaces stand between entries"))
            }
            _ => self.expected("an element, or `-` for an undefined entry"),
        }
    }

    /// Entries up to a `;`.
    fn row(&mut self, elements: &[Head]) -> Parsed<Vec<Name>> {
        let mut cells = Vec::new();
        while !matches!(self.peek(), Kind::Semicolon | Kind::End) && self.ahead(1) != Kind::Colon {
            self.within_limit(cells.len())?;
            cells.push(self.cell(elements)?);
        }
        if self.peek() == Kind::End { Ok(cells) } else { self.ended(cells) }
    }

    fn table(&mut self, span: Span, elements: &[Head]) -> Parsed<Table> {
        if elements.len() == limits::ELEMENTS && self.has_failed() {
            // One refusal is enough for an algebra that is too big.
            return Err(Reported);
        }
        self.group(Kind::OpenBrace, |this| {
            let columns = this.row(elements)?;
            let rows = this.recovering(
                |this| this.ahead(1) == Kind::Colon,
                |this| {
                    let heading = this.element(elements)?;
                    this.expect(Kind::Colon, ":")?;
                    Ok((heading, this.row(elements)?))
                },
            );
            Ok(Table { span, columns, rows })
        })
    }

    fn star(&mut self, elements: &[Head]) -> Parsed<Vec<(Name, Name)>> {
        self.list(Kind::OpenBrace, |this| {
            let element = this.element(elements)?;
            this.expect(Kind::Colon, ":")?;
            Ok((element, this.cell(elements)?))
        })
    }
}
