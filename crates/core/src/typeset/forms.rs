//! Constructors, functions and judgments applied to arguments.

use super::Typesetter;
use super::phrase::{Fragment, Phrase, Role, Target, say};
use super::term::{Binding, Level, Term, bracket, call};
use crate::ir::{
    Associativity, Calculus, Ctor, DataOrigin, FnId, ItemId, JudgmentId, JudgmentOrigin, Piece,
    Show, Type,
};
use crate::notation::{Edges, Layout};

/// The `#[show]` and `#[latex]` of `target`.
pub fn show(calculus: &Calculus, target: Target) -> Option<&Show> {
    let of_instance = |item| calculus.instance(item)?.show.as_ref();
    match target {
        Target::Constructor(ctor) => calculus.constructor(ctor)?.show.as_ref(),
        Target::Function(id) => calculus[id].show.as_ref().or(of_instance(ItemId::Function(id))),
        Target::Judgment(id) => calculus[id].show.as_ref().or(of_instance(ItemId::Judgment(id))),
        _ => None,
    }
}

fn slot(index: usize) -> Phrase {
    Phrase(vec![Fragment::Slot(index)])
}

/// `(#0, #1)`, for these slots.
fn slots(indices: std::ops::Range<usize>) -> Phrase {
    say("(").list(indices.map(slot), ", ").say(")")
}

/// A template with a slot for each `#`, in order.
pub fn template(text: &str) -> Phrase {
    let mut parts = text.split('#').enumerate();
    let first = say(parts.next().map_or("", |(_, part)| part));
    parts.fold(first, |phrase, (index, part)| phrase.then(slot(index - 1)).say(part))
}

/// The template of `show`, with a star after the text before the piece `starred`.
fn declared_template(show: &Show, starred: Option<usize>) -> Phrase {
    let mut phrase = Phrase::default();
    for (at, piece) in show.pieces.iter().enumerate() {
        phrase = match piece {
            Piece::Text(text) if starred == Some(at + 1) => {
                let bare = text.trim_end();
                let gap = if bare.len() < text.len() { vec![Fragment::Tie] } else { Vec::new() };
                phrase.and_text(Role::Terminal, bare).then(star()).then(Phrase(gap))
            }
            Piece::Text(text) => phrase.and_text(Role::Terminal, text),
            Piece::Slot { index, .. } => phrase.then(slot(*index)),
        };
    }
    phrase
}

pub fn star() -> Phrase {
    Phrase::token(Role::Raised, "*")
}

/// The arguments of `show`, each fitted by `fit`. That is told the piece, and whether the term
/// starts and ends the slot's text, as not every member of a list does.
fn fill(
    show: &Show,
    arguments: Vec<Term>,
    mut fit: impl FnMut(Term, usize, (bool, bool)) -> Phrase,
) -> Vec<Phrase> {
    let place = |(wanted, mut argument): (usize, Term)| {
        let found = show.pieces.iter().enumerate().find_map(|(at, piece)| match piece {
            Piece::Slot { index, separator } if *index == wanted => Some((at, separator)),
            _ => None,
        });
        match (found, argument.members.take()) {
            (Some((at, Some(separator))), Some(members)) => {
                let separator = Fragment::Separator(Phrase::text(Role::Terminal, separator));
                let (mut phrase, count) = (Phrase::default(), members.len());
                for (index, member) in members.into_iter().enumerate() {
                    phrase.0.extend((index > 0).then(|| separator.clone()));
                    phrase = phrase.then(fit(member, at, (index == 0, index + 1 == count)));
                }
                phrase
            }
            (Some((at, _)), _) => fit(argument, at, (true, true)),
            (None, _) => argument.at(Level::Closed),
        }
    };
    arguments.into_iter().enumerate().map(place).collect()
}

fn is_open(show: &Show) -> bool {
    [show.pieces.first(), show.pieces.last()]
        .iter()
        .any(|piece| matches!(piece, Some(Piece::Slot { .. })))
}

/// The text of a notation that no bracket encloses.
fn outside_brackets(show: &Show) -> String {
    let texts = show.pieces.iter().filter_map(|piece| match piece {
        Piece::Text(text) => Some(text),
        Piece::Slot { separator, .. } => separator.as_ref(),
    });
    let mut depth = 0;
    let is_outside = |letter: &char| {
        depth += i32::from("([{⟨⟦".contains(*letter)) - i32::from(")]}⟩⟧".contains(*letter));
        depth <= 0
    };
    texts.flat_map(|text| text.chars()).filter(is_outside).collect()
}

/// `target` in its declared notation.
fn declared(target: Target, show: &Show, layout: &Layout, arguments: Vec<Term>) -> Term {
    let template = declared_template(show, None);
    if let [Piece::Slot { index, separator: None }] = show.pieces[..] {
        let binding =
            arguments.get(index).map_or(Binding::Language(Level::Closed), |it| it.binding);
        let phrase = Phrase::form(target, template, fill(show, arguments, |it, _, _| it.phrase));
        return Term { phrase, binding, members: None };
    }
    let last = show.pieces.len() - 1;
    let mut exposed = vec![Edges::CLOSED; last + 1];
    let arguments = fill(show, arguments, |argument, at, (starts, ends)| {
        let is_at_edge = (at == 0 && starts) || (at == last && ends);
        let needs_parentheses = match argument.binding {
            Binding::Language(level) => {
                level < if is_at_edge { Level::Prefix } else { Level::Operand }
            }
            Binding::Declared { edges, .. } => {
                (starts || ends) && layout.needs_parentheses(at, edges)
            }
        };
        let argument = if needs_parentheses { argument.parenthesised() } else { argument };
        if is_at_edge {
            exposed[at] = argument.edges();
        }
        argument.phrase
    });
    let (edges, outside) = (layout.edges(|at| exposed[at]), outside_brackets(show));
    let is_tight = edges == Edges::CLOSED && !outside.contains([' ', ',']);
    let binding = match is_open(show) && !is_tight {
        true => Binding::Declared { edges, has_comma: outside.contains(',') },
        false => Binding::Language(Level::Closed),
    };
    Term { phrase: Phrase::form(target, template, arguments), binding, members: None }
}

/// A judgment or a predicate in its declared notation, which binds more loosely than any term.
fn relation(target: Target, show: &Show, starred: Option<usize>, arguments: Vec<Term>) -> Term {
    let arguments = fill(show, arguments, |argument, _, _| argument.at(Level::Operand));
    let level = if is_open(show) { Level::Relation } else { Level::Closed };
    Term::new(level, Phrase::form(target, declared_template(show, starred), arguments))
}

/// `target` in a template that keeps its arguments between commas.
pub fn applied(target: Target, template: Phrase, arguments: Vec<Term>) -> Term {
    Term::closed(Phrase::form(target, template, arguments.into_iter().map(Term::listed).collect()))
}

/// `target` as `name(arguments)`.
pub fn named(target: Target, name: &str, arguments: Vec<Term>) -> Term {
    applied(target, Phrase::token(Role::Function, name).then(slots(0..arguments.len())), arguments)
}

impl Typesetter<'_> {
    /// The notation of `target`, if it has one and this style uses it.
    fn notation(&self, target: Target) -> Option<&Show> {
        show(self.calculus, target).filter(|show| !self.is_dsl() && !show.pieces.is_empty())
    }

    /// Whether a constructor's notation is its one field and nothing more.
    pub(super) fn is_invisible(&self, ctor: Ctor) -> bool {
        let show = self.notation(Target::Constructor(ctor));
        show.is_some_and(|show| matches!(show.pieces[..], [Piece::Slot { separator: None, .. }]))
    }

    /// A constructor other than a list's.
    pub(super) fn constructor_term(&self, ctor: Ctor, mut fields: Vec<Term>) -> Term {
        let word = |text| Term::closed(Phrase::token(Role::Terminal, text));
        let target = Target::Constructor(ctor);
        let (Ctor::Data(data, _), Some(constructor)) = (ctor, self.calculus.constructor(ctor))
        else {
            return match (ctor, fields.len()) {
                (Ctor::True, _) => word("true"),
                (Ctor::False, _) => word("false"),
                (Ctor::Zero, _) => number(0),
                (Ctor::Succ, 1) => {
                    fields.remove(0).infix(" + ", Level::Sum, Associativity::Left, number(1))
                }
                (Ctor::Some, _) => {
                    Term { members: Some(fields.clone()), ..Term::closed(call("Some", fields)) }
                }
                (Ctor::None, _) => Term {
                    members: Some(fields),
                    ..Term::closed(Phrase::token(Role::Function, "None"))
                },
                _ => Term::closed(bracket("(", fields, ")")),
            };
        };
        if let Some(show) = self.notation(target) {
            let ty = Type::Data(data);
            let layout =
                Layout::new(self.calculus, show, &self.calculus.field_types(ctor, &ty), &ty);
            return declared(target, show, &layout, fields);
        }
        if !constructor.components.is_empty() {
            let parts = constructor.components.iter().map(|it| self.constructor_term(*it, vec![]));
            return applied(target, bracket("(", parts.collect(), ")"), Vec::new());
        }
        let name = self.name(Role::Terminal, &constructor.info.name);
        let is_context = matches!(self.calculus[data].origin, DataOrigin::Context(_));
        let labels: Option<Vec<&String>> =
            constructor.fields.iter().map(|field| field.name.as_ref()).collect();
        let template = match labels {
            _ if fields.is_empty() => name,
            Some(labels) if self.is_dsl() && !is_context => {
                let field = |(index, label): (usize, &String)| {
                    self.name(Role::Function, label).say(": ").then(slot(index))
                };
                name.say(" { ").list(labels.into_iter().enumerate().map(field), ", ").say(" }")
            }
            _ => name.then(slots(0..fields.len())),
        };
        applied(target, template, fields)
    }

    /// A function that was written, or that has no other way to be shown.
    pub(super) fn function_term(&self, id: FnId, arguments: Vec<Term>) -> Term {
        let (target, function) = (Target::Function(id), &self.calculus[id]);
        let item = ItemId::Function(id);
        let arguments = self.written_arguments(item, arguments);
        match self.notation(target) {
            Some(show) if function.result == Type::Bool && show.precedence.is_none() => {
                relation(target, show, None, arguments)
            }
            Some(show) => {
                let slots = self.written_types(item, function.parameters());
                let layout = Layout::new(self.calculus, show, &slots, &function.result);
                declared(target, show, &layout, arguments)
            }
            None => named(
                target,
                &self.name(Role::Function, self.calculus.written_name(item)).to_string(),
                arguments,
            ),
        }
    }

    pub(super) fn judgment_term(&self, id: JudgmentId, arguments: Vec<Term>) -> Term {
        let (base, is_closure) = match self.calculus[id].origin {
            JudgmentOrigin::Closure(base) => (base, true),
            _ => (id, false),
        };
        let (target, judgment) = (Target::Judgment(id), &self.calculus[base]);
        let item = ItemId::Judgment(base);
        let arguments = self.written_arguments(item, arguments);
        let all = arguments.len();
        let inputs = all.saturating_sub(judgment.parameters.len() - judgment.inputs);
        if let Some(show) = self.notation(Target::Judgment(base)) {
            let arrow = arrow(show, inputs).filter(|_| is_closure);
            if is_closure == arrow.is_some() {
                return relation(target, show, arrow, arguments);
            }
        }
        let name = self.name(Role::Function, self.calculus.written_name(item));
        let head = if is_closure { name.then(star()) } else { name }.then(slots(0..inputs));
        let template = match all - inputs {
            0 => return applied(target, head, arguments),
            1 => head.say(self.pick(" -> ", " → ")).then(slot(inputs)),
            _ => head.say(self.pick(" -> ", " → ")).then(slots(inputs..all)),
        };
        let binding = Binding::Language(Level::Relation);
        Term { binding, ..applied(target, template, arguments) }
    }
}

/// The first output's piece, if text stands before it that can take a closure's star.
fn arrow(show: &Show, inputs: usize) -> Option<usize> {
    let is_output = |piece: &Piece| matches!(piece, Piece::Slot { index, .. } if *index >= inputs);
    let at = show.pieces.iter().position(is_output)?;
    matches!(show.pieces[..at].last()?, Piece::Text(text) if !text.trim().is_empty()).then_some(at)
}

pub fn number(value: u64) -> Term {
    Term::closed(Phrase::token(Role::Literal, value.to_string()))
}
