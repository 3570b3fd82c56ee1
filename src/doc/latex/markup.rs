//! Formulas, prose and derivations as LaTeX.
//!
//! Each notation and each variable is set by a macro of its own, which a paper can redefine.

use super::symbols;
use crate::doc::derivation::Tree;
use crate::doc::label::Label;
use crate::doc::names::Name;
use crate::doc::page::{Cell, Rule};
use crate::doc::prose::{Content, Paragraph, Prose, Run, encoded};
use obligato_core::ir::{Calculus, Ctor, FnOrigin, Item, ItemId, JudgmentOrigin, Operation, Piece};
use obligato_core::typeset::{self, Form, Fragment, Phrase, Role, Target};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// TeX's limit on the arguments of a macro.
const MOST_ARGUMENTS: usize = 9;

/// A formula with more characters is sure to need several lines, and may be too wide to measure.
pub const SURELY_WIDE: usize = 400;

/// The kind of a macro, and its name.
type Key = (&'static str, String);

pub struct Markup<'a> {
    calculus: &'a Calculus,
    /// The arity and the body of each macro used so far.
    macros: RefCell<BTreeMap<Key, (usize, String)>>,
}

impl<'a> Markup<'a> {
    pub fn new(calculus: &'a Calculus) -> Self {
        Self { calculus, macros: RefCell::default() }
    }

    /// The definitions of the macros that what has been set so far uses.
    pub fn definitions(&self) -> String {
        let define = |((kind, name), (arity, body)): (&(&str, String), &(usize, String))| {
            format!("\\ob@notation{{{kind}}}{{{name}}}{{{arity}}}{{{body}}}\n")
        };
        self.macros.borrow().iter().map(define).collect()
    }

    /// For math mode.
    pub fn math(&self, phrase: &Phrase) -> String {
        let mut out = String::new();
        self.phrase(phrase, &[], &mut out);
        out
    }

    /// A box that is no wider than the line.
    pub fn fitted(&self, phrase: &Phrase) -> String {
        let command = if phrase.is_within(SURELY_WIDE) { "fit" } else { "wrap" };
        format!("\\ob@{command}{{{}}}", self.math(phrase))
    }

    /// With no `arguments`, a slot is a parameter of the macro that is being defined.
    fn phrase(&self, phrase: &Phrase, arguments: &[String], out: &mut String) {
        for fragment in &phrase.0 {
            match fragment {
                Fragment::Token(Role::Variable, name) => {
                    let key = ("variable", key(name));
                    out.push_str(&format!("\\ob@v{{{}}}", key.1));
                    self.macros.borrow_mut().entry(key).or_insert_with(|| (0, variable(name)));
                }
                Fragment::Token(role, text) => out.push_str(&token(*role, text)),
                Fragment::Space => {
                    let is_long = out.len() - out.rfind('\n').unwrap_or(0) > 80;
                    out.push_str(if is_long { "\\ob@s\n  " } else { "\\ob@s " });
                }
                Fragment::Tie => out.push_str("\\;"),
                Fragment::Separator(inner) => self.phrase(inner, arguments, out),
                Fragment::Group(inner) => {
                    out.push_str("\\ob@g{");
                    self.phrase(inner, arguments, out);
                    out.push('}');
                }
                Fragment::Form(form) => out.push_str(&self.form(form)),
                Fragment::Slot(index) => {
                    out.push_str(arguments.get(*index).map_or("", String::as_str))
                }
            }
        }
    }

    fn form(&self, form: &Form) -> String {
        let raw = typeset::show(self.calculus, form.target).and_then(|show| show.latex.as_deref());
        let argument = |(index, phrase): (usize, &Phrase)| {
            let separator = raw.into_iter().flatten().find_map(|piece| match piece {
                Piece::Slot { index: slot, separator } if *slot == index => separator.as_deref(),
                _ => None,
            });
            let Some(separator) = separator else { return self.math(phrase) };
            let members = phrase.0.split(|it| matches!(it, Fragment::Separator(_)));
            members
                .map(|it| self.math(&Phrase(it.to_vec())))
                .collect::<Vec<_>>()
                .join(&format!("{separator} "))
        };
        let body = |arguments: &[String]| match raw {
            Some(pieces) => {
                let piece = |piece: &Piece| match piece {
                    Piece::Text(text) => text.clone(),
                    Piece::Slot { index, .. } => arguments.get(*index).cloned().unwrap_or_default(),
                };
                pieces.iter().map(piece).collect()
            }
            None => {
                let mut out = String::new();
                self.phrase(&form.template, arguments, &mut out);
                if arguments.is_empty() { out } else { format!("\\ob@g{{{out}}}") }
            }
        };
        let arguments: Vec<String> = form.arguments.iter().enumerate().map(argument).collect();
        if arguments.len() > MOST_ARGUMENTS {
            return body(&arguments.iter().map(|it| format!(" {it} ")).collect::<Vec<_>>());
        }
        let key = ("notation", key(&self.name(form.target)));
        let call = format!("\\ob@n{{{}}}", key.1);
        if !self.macros.borrow().contains_key(&key) {
            let parameters: Vec<String> =
                (1..=arguments.len()).map(|it| format!("#{it}")).collect();
            let definition = (arguments.len(), body(&parameters));
            self.macros.borrow_mut().insert(key, definition);
        }
        arguments.iter().fold(call, |call, argument| format!("{call}{{{argument}}}"))
    }

    /// What a paper calls `target`.
    fn name(&self, target: Target) -> String {
        let calculus = self.calculus;
        match target {
            Target::Atom(id) => calculus[id].name.clone(),
            Target::Abstract(id) => calculus[id].name.clone(),
            Target::Alias(index) => match &calculus.outline[index] {
                Item::Alias(info, _) => info.name.clone(),
                _ => String::new(),
            },
            Target::Rule(id, index) => {
                format!("{}::{}", calculus[id].info.name, calculus[id].rule_name(index))
            }
            Target::Data(id) => calculus.written_name(ItemId::Data(id)).to_owned(),
            Target::Subset(id) => calculus[id].info.name.clone(),
            Target::Context(id) => calculus[id].info.name.clone(),
            Target::Constructor(ctor @ Ctor::Data(data, _)) => {
                format!(
                    "{}::{}",
                    calculus.written_name(ItemId::Data(data)),
                    calculus.constructor_name(ctor)
                )
            }
            Target::Constructor(ctor) => calculus.constructor_name(ctor),
            Target::Function(id) => match calculus[id].origin {
                FnOrigin::Plug(context) => format!("{}::plug", calculus[context].info.name),
                FnOrigin::Operation(_, Operation::Component(_)) => calculus[id].info.name.clone(),
                FnOrigin::Operation(algebra, operation) => {
                    format!(
                        "{}::{}",
                        calculus[algebra].info.name,
                        format!("{operation:?}").to_lowercase()
                    )
                }
                // Parameters of one name may differ in arity, so each has its own macro.
                _ if calculus.generics.function_parameters.contains_key(&id) => {
                    calculus[id].info.name.clone()
                }
                _ => calculus.written_name(ItemId::Function(id)).to_owned(),
            },
            Target::Judgment(id) => match calculus[id].origin {
                JudgmentOrigin::Closure(step) => {
                    format!("{}*", calculus.written_name(ItemId::Judgment(step)))
                }
                _ => calculus.written_name(ItemId::Judgment(id)).to_owned(),
            },
        }
    }

    pub fn sign(&self, sign: &str) -> String {
        word("", sign)
    }

    pub fn premises(&self, rule: &Rule) -> String {
        rule.premises.iter().map(|it| self.fitted(it)).collect::<Vec<_>>().join(" \\\\\n  ")
    }

    pub fn cell(&self, cell: &Cell) -> String {
        let value = cell.value.as_ref().map_or("\\ob@undefined".to_owned(), |it| self.math(it));
        if cell.is_marked { format!("\\ob@marked{{{value}}}") } else { value }
    }

    pub fn tree(&self, tree: &Tree) -> String {
        let conclusion = self.fitted(&tree.conclusion);
        let Some((label, _)) = &tree.rule else { return conclusion };
        let premises: Vec<String> = tree.premises.iter().map(|it| self.tree(it)).collect();
        format!(
            "\\ob@step{{{}}}\n{{{}}}\n{{{conclusion}}}",
            self.label(label),
            premises.join(" \\\\ ")
        )
    }

    /// For text mode.
    pub fn label(&self, label: &Label) -> String {
        label.latex.as_ref().map_or_else(|| self.text(&label.text), |raw| format!("${raw}$"))
    }

    /// For text mode. A line may break after any of a long name's punctuation.
    pub fn text(&self, text: &str) -> String {
        let mut out = String::new();
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            out.push_str(&symbols::text(character));
            let is_mark = |it: char| it.is_ascii_punctuation();
            match characters.peek() {
                Some(next) if "_:/".contains(character) && next.is_alphanumeric() => {
                    out.push_str("\\ob@b{}")
                }
                // No ligatures: `--` is two hyphens.
                Some(next) if is_mark(character) && is_mark(*next) => out.push_str("{}"),
                _ => {}
            }
        }
        out
    }

    /// `prose` as one line.
    pub fn line(&self, prose: &Prose) -> String {
        self.runs(&prose.runs())
    }

    pub fn prose(&self, prose: &Prose) -> String {
        let paragraph = |paragraph: &Paragraph| match paragraph {
            Paragraph::Plain(runs) => self.runs(runs),
            Paragraph::Item { depth, number, runs } => {
                let marker =
                    number.map_or("\\textbullet".to_owned(), |number| format!("{number}."));
                format!("\\ob@item{{{}}}{{{marker}}}{{{}}}", depth + 1, self.runs(runs))
            }
            Paragraph::Code(code) => {
                let line = |line| format!("\\ob@code{{{}}}\n", self.text(line).replace(' ', "\\ "));
                code.lines().map(line).collect()
            }
        };
        prose.0.iter().map(paragraph).collect::<Vec<_>>().join("\n\n")
    }

    fn runs(&self, runs: &[Run]) -> String {
        let run = |Run { content, manner }: &Run| {
            let mut tex = match content {
                Content::Text(text) => self.text(text),
                Content::Code(code) => format!("\\texttt{{{}}}", self.text(code)),
                Content::Math(phrase) => format!("\\ob@inline{{{}}}", self.math(phrase)),
            };
            for (is_on, command) in [(manner.emphasis, "emph"), (manner.strong, "textbf")] {
                if is_on {
                    tex = format!("\\{command}{{{tex}}}");
                }
            }
            match manner.link.as_deref().filter(|it| !it.starts_with('#')) {
                Some(address) => format!("{tex} (\\texttt{{{}}})", self.text(&encoded(address))),
                None => tex,
            }
        };
        runs.iter().map(run).collect()
    }
}

/// `name` as it can stand in `\csname`.
pub fn key(name: &str) -> String {
    name.replace(|it: char| it.is_ascii() && !it.is_alphanumeric() && !"_:*".contains(it), "-")
}

fn variable(name: &str) -> String {
    let Name { stem, subscript, primes } = Name::of(name);
    let subscript = if subscript.is_empty() { subscript } else { format!("_{{{subscript}}}") };
    let font = if stem.chars().count() > 1 { "\\mathit" } else { "" };
    format!("{{{{{}}}{}{subscript}}}", word(font, &stem), "'".repeat(primes))
}

fn token(role: Role, text: &str) -> String {
    match role {
        Role::Raised => "{}^{*}".to_owned(),
        Role::Variable | Role::Sort => word("\\mathit", text),
        Role::Terminal => word("\\mathsf", text),
        Role::Keyword => word("\\mathbf", text),
        Role::Function => word("\\mathrm", text).replace("{\\ob@low}", "\\ob@low\\penalty990 "),
        Role::Literal | Role::Symbol => word("\\mathrm", text),
    }
}

/// `text` for math mode, its ASCII letters and digits in `font`.
fn word(font: &str, text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric());
    let run = |run: &[char]| match run {
        [first, ..] if first.is_ascii_alphanumeric() => {
            format!("{font}{{{}}}", String::from_iter(run))
        }
        _ => run.iter().map(|it| format!("{{{}}}", symbols::math(*it))).collect(),
    };
    runs.map(run).collect()
}
