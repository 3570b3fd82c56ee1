//! Declarations as text.
//!
//! Lines break by a declaration's shape and never by their width. So renaming one constructor
//! changes only the lines that name it.

use super::declaration::{CallPattern, Clause, Declaration, Family, Parameter, Style};
use super::names::comment;
use super::term::{Name, Term};
use pretty::{Arena, DocAllocator, DocBuilder};

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Each declaration on whole lines.
pub fn print(declarations: &[Declaration]) -> String {
    print_after(String::new(), declarations)
}

/// The same, at the end of `text`.
pub fn print_after(mut text: String, declarations: &[Declaration]) -> String {
    for batch in declarations.chunks(64) {
        let arena = Arena::new();
        let docs = batch.iter().map(|it| Printer { arena: &arena, variables: &[] }.lines(it));
        // Writing to a string cannot fail.
        let _ = arena.concat(docs).render_fmt(usize::MAX, &mut text);
    }
    text
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    arena: &'a Arena<'a>,
    /// Those of the declaration being printed.
    variables: &'a [Name],
}

impl<'a> Printer<'a> {
    fn lines(self, declaration: &'a Declaration) -> Doc<'a> {
        let arena = self.arena;
        let body = match declaration {
            Declaration::Comment(text) => return arena.text(comment(text)),
            Declaration::Title(text) => return self.word("%%% ") + &**text + " %%%" + self.line(),
            Declaration::BlankLine => return self.line(),
            Declaration::Family(it) => Printer { variables: &it.variables, ..self }.family(it),
            Declaration::Clause(it) => Printer { variables: &it.variables, ..self }.clause(it),
            Declaration::Definition { name, ty, derivation } => {
                let meaning = self.line() + "= " + self.stacked(derivation, 0, 2);
                self.word(name) + " : " + self.term(ty) + meaning.nest(2)
            }
            Declaration::Abbreviation { name, meaning } => {
                self.word("%abbrev ") + &**name + " = " + self.term(meaning)
            }
            Declaration::Mode { family, inputs, outputs } => {
                let inputs = inputs.iter().map(|it| self.word(" +") + &**it);
                let outputs = outputs.iter().map(|it| self.word(" -") + &**it);
                self.word("%mode ") + &**family + arena.concat(inputs.chain(outputs))
            }
            Declaration::Worlds(patterns) => self.word("%worlds ()") + self.patterns(patterns),
            Declaration::Total { order, patterns, is_trusted } => {
                let pragma = if *is_trusted { "%trustme %total " } else { "%total " };
                self.word(pragma) + self.order(order) + self.patterns(patterns)
            }
            Declaration::Freeze(families) => self.word("%freeze ") + self.words(families),
        };
        body + "." + self.line()
    }

    fn word(self, text: &'a str) -> Doc<'a> {
        self.arena.text(text)
    }

    fn words(self, names: &'a [Name]) -> Doc<'a> {
        self.arena.intersperse(names.iter().map(|it| self.word(it)), " ")
    }

    fn line(self) -> Doc<'a> {
        self.arena.hardline()
    }

    /// `doc` after a space, or indented on a new line.
    fn follow(self, doc: Doc<'a>, breaks: bool) -> Doc<'a> {
        if breaks { (self.line() + doc).nest(2) } else { self.word(" ") + doc }
    }

    fn family(self, family: &'a Family) -> Doc<'a> {
        let (mut doc, mut parts) = (self.word(&family.name) + " :", Vec::new());
        for (index, parameter) in family.parameters.iter().enumerate() {
            doc += match parameter {
                Parameter::Anonymous(ty) if family.is_theorem => {
                    parts.push(self.term(ty));
                    continue;
                }
                Parameter::Anonymous(ty) => self.word(" ") + self.term(ty) + " ->",
                Parameter::Named(variable, None) => self.word(" ") + self.term(variable).braces(),
                Parameter::Named(variable, Some(ty)) => {
                    // An object starts a line if evidence about it follows.
                    let next = family.parameters.get(index + 1);
                    let breaks =
                        !family.is_theorem && matches!(next, Some(Parameter::Anonymous(_)));
                    self.follow((self.term(variable) + ":" + &**ty).braces(), breaks)
                }
            };
        }
        doc + self.arrows(parts, self.word("type"))
    }

    /// `premise -> premise -> conclusion`, one to a line.
    fn arrows(self, premises: Vec<Doc<'a>>, conclusion: Doc<'a>) -> Doc<'a> {
        if premises.is_empty() {
            return self.word(" ") + conclusion;
        }
        let parts = premises.into_iter().chain([conclusion]);
        (self.line() + "   " + self.arena.intersperse(parts, self.line() + "-> ")).nest(2)
    }

    fn clause(self, clause: &'a Clause) -> Doc<'a> {
        let (arena, goals) = (self.arena, clause.goals.iter().map(|it| self.term(it)));
        let head = match clause.style {
            Style::Case(inline) => self.stacked(&clause.head, inline, 4),
            _ => self.term(&clause.head),
        };
        let ty = match clause.style {
            Style::Constructor => self.word(" ") + arena.concat(goals.map(|it| it + " -> ")) + head,
            Style::Rule => self.arrows(goals.collect(), head),
            Style::Short => {
                self.word(" ") + head + arena.concat(goals.map(|it| self.word(" <- ") + it))
            }
            Style::Program | Style::Case(_) => {
                let goals = arena.concat(goals.map(|it| self.line() + "<- " + it));
                self.word(" ") + head + goals.nest(2)
            }
        };
        self.word(&clause.name) + " :" + ty
    }

    /// An application whose arguments after the first `inline` each have a line of their own.
    fn stacked(self, term: &'a Term, inline: usize, indent: isize) -> Doc<'a> {
        let argument = |(index, it)| {
            (if index < inline { self.word(" ") } else { self.line() }) + self.argument(it)
        };
        let arguments = self.arena.concat(term.arguments().iter().enumerate().map(argument));
        self.word(term.family()) + arguments.nest(indent)
    }

    fn term(self, term: &'a Term) -> Doc<'a> {
        match term {
            Term::Var(index) => self.word(&self.variables[*index]),
            Term::Typed(sides) => (self.term(&sides[0]) + " : " + self.term(&sides[1])).parens(),
            Term::App(head, arguments) if arguments.is_empty() => self.word(head),
            Term::App(head, arguments) => {
                let mut line = String::with_capacity(64);
                if self.write_on_one_line(term, &mut line).is_some() {
                    return self.arena.text(line);
                }
                let (mut doc, mut follows_typed) = (self.word(head), false);
                for argument in arguments.iter() {
                    let is_typed = matches!(argument, Term::Typed(_));
                    let breaks = std::mem::replace(&mut follows_typed, is_typed) && is_typed;
                    doc += self.follow(self.argument(argument), breaks);
                }
                doc
            }
        }
    }

    /// Only a term with a type in it may break. Any other is one piece of text, which is much
    /// cheaper to lay out than a piece for each word.
    fn write_on_one_line(self, term: &Term, line: &mut String) -> Option<()> {
        match term {
            Term::Typed(_) => return None,
            Term::Var(index) => line.push_str(&self.variables[*index]),
            Term::App(head, arguments) => {
                line.push_str(head);
                for argument in arguments.iter() {
                    let is_nested = !argument.arguments().is_empty();
                    line.push_str(if is_nested { " (" } else { " " });
                    self.write_on_one_line(argument, line)?;
                    line.push_str(if is_nested { ")" } else { "" });
                }
            }
        }
        Some(())
    }

    /// In parentheses, if it needs them.
    fn argument(self, term: &'a Term) -> Doc<'a> {
        match term {
            Term::App(_, arguments) if !arguments.is_empty() => self.term(term).parens(),
            _ => self.term(term),
        }
    }

    fn order(self, order: &'a [Vec<Name>]) -> Doc<'a> {
        let rank = |names: &'a Vec<Name>| match names.len() {
            1 => self.words(names),
            _ => self.words(names).parens(),
        };
        match order {
            [only] => rank(only),
            _ => self.arena.intersperse(order.iter().map(rank), " ").braces(),
        }
    }

    fn patterns(self, patterns: &'a [CallPattern]) -> Doc<'a> {
        let pattern = |pattern: &'a CallPattern| {
            let gap = if patterns.len() > 1 { self.line() } else { self.word(" ") };
            let arguments = pattern.arguments.iter();
            let arguments = arguments.map(|it| self.word(" ") + it.as_deref().unwrap_or("_"));
            gap + (self.word(&pattern.family) + self.arena.concat(arguments)).parens()
        };
        self.arena.concat(patterns.iter().map(pattern)).nest(2)
    }
}
