//! Values in a calculus's own notation.

use super::Edges;
use super::dsl::quoted;
use super::form::{Form, Forms, Written};
use super::grammar::is_collection;
use super::lexicon::Lexicon;
use crate::ir::{Piece, Type, Value};

/// What can be done to the node with this number, to keep it from being misread.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Disambiguator {
    Parenthesise(u32),
    /// Write `Type::Name(…)`.
    Qualify(u32),
    Quote(u32),
}

pub(super) struct Printer<'a> {
    pub(super) forms: &'a Forms<'a>,
    pub(super) lexicon: &'a Lexicon,
    pub(super) ty: &'a Type,
    pub(super) value: &'a Value,
}

pub(super) struct Printed {
    pub(super) text: String,
    /// Every disambiguator that applies to the text, in order.
    pub(super) applicable: Vec<Disambiguator>,
}

/// The text of one node.
struct Phrase {
    node: u32,
    text: String,
    edges: Edges,
    /// Whether parentheses around it could settle anything.
    is_compound: bool,
}

struct Pass<'a> {
    printer: &'a Printer<'a>,
    fixes: &'a [Disambiguator],
    applicable: Vec<Disambiguator>,
    nodes: u32,
}

impl Printer<'_> {
    /// `fixes` must be in order.
    pub(super) fn print(&self, fixes: &[Disambiguator]) -> Printed {
        let mut pass = Pass { printer: self, fixes, applicable: Vec::new(), nodes: 0 };
        let text = pass.phrase(self.ty, self.value).text;
        pass.applicable.sort_unstable();
        Printed { text, applicable: pass.applicable }
    }
}

impl Pass<'_> {
    /// Notes that `fix` applies here, and says whether this pass uses it.
    fn takes(&mut self, fix: Disambiguator) -> bool {
        self.applicable.push(fix);
        self.fixes.binary_search(&fix).is_ok()
    }

    fn phrase(&mut self, ty: &Type, value: &Value) -> Phrase {
        self.nodes += 1;
        let node = self.nodes;
        let text = match value {
            Value::Nat(number) => number.to_string(),
            Value::Atom(name) => self.name(node, name),
            Value::List(_) => format!("[{}]", self.members(ty, value, ", ", |_| false).text),
            Value::Set(_) | Value::Map(_) => {
                format!("{{{}}}", self.members(ty, value, ", ", |_| false).text)
            }
            Value::Make(ctor, fields) => {
                match self.printer.forms.of(ty).iter().find(|it| it.ctor == *ctor) {
                    Some(written) => {
                        let is_qualified =
                            written.is_declared && self.takes(Disambiguator::Qualify(node));
                        let number = if is_qualified { written.forms.len() - 1 } else { 0 };
                        let phrase = self.fill(written, &written.forms[number], fields);
                        return Phrase {
                            node,
                            is_compound: phrase.is_compound && written.is_declared,
                            ..phrase
                        };
                    }
                    None => super::dsl(self.printer.forms.calculus, ty, value),
                }
            }
        };
        let is_negative = self.printer.forms.calculus.as_int(value).is_some_and(|it| it < 0);
        Phrase { node, text, edges: Edges::CLOSED, is_compound: is_negative }
    }

    fn name(&mut self, node: u32, name: &str) -> String {
        let lexicon = self.printer.lexicon;
        let is_bare =
            !name.starts_with('"') && lexicon.name(name).is_some_and(|(read, _)| read == name);
        if !is_bare || lexicon.is_soft(name) && self.takes(Disambiguator::Quote(node)) {
            quoted(name)
        } else {
            name.to_owned()
        }
    }

    /// A value as part of another, in parentheses if its edges `need` them.
    fn part(&mut self, ty: &Type, value: &Value, need: impl Fn(Edges) -> bool) -> Phrase {
        let phrase = self.phrase(ty, value);
        if need(phrase.edges)
            || phrase.is_compound && self.takes(Disambiguator::Parenthesise(phrase.node))
        {
            return Phrase {
                text: format!("({})", phrase.text),
                edges: Edges::CLOSED,
                is_compound: false,
                ..phrase
            };
        }
        phrase
    }

    fn fill(&mut self, written: &Written, form: &Form, fields: &[Value]) -> Phrase {
        let (mut text, mut edges) = (String::new(), Vec::new());
        let mut is_compound = form.pieces.len() > 1;
        let mut after_number = false;
        for (at, piece) in form.pieces.iter().enumerate() {
            match piece {
                Piece::Text(literal) => {
                    self.append(&mut text, literal, std::mem::take(&mut after_number));
                    edges.push(Edges::CLOSED);
                }
                Piece::Slot { index, separator } => {
                    let (ty, field) = (&written.fields[*index], &fields[*index]);
                    let need = |edges| form.layout.needs_parentheses(at, edges);
                    let phrase = match separator {
                        Some(separator) if is_collection(ty) => {
                            // A node has the same number whichever form is above it.
                            self.nodes += 1;
                            self.members(ty, field, separator, need)
                        }
                        _ if form.layout.lone_slot().is_some() => self.phrase(ty, field),
                        _ => self.part(ty, field, need),
                    };
                    let follows_text = at > 0 && matches!(form.pieces[at - 1], Piece::Text(_));
                    after_number = *ty == Type::Nat;
                    self.append(&mut text, &phrase.text, after_number && follows_text);
                    is_compound |= phrase.is_compound;
                    edges.push(phrase.edges);
                }
            }
        }
        Phrase {
            node: 0,
            text: text.trim().to_owned(),
            edges: form.layout.edges(|at| edges[at]),
            is_compound,
        }
    }

    /// The members of a collection with no brackets around them. Only the outer ends of the first
    /// and the last can `need` parentheses.
    fn members(
        &mut self,
        ty: &Type,
        value: &Value,
        separator: &str,
        need: impl Fn(Edges) -> bool,
    ) -> Phrase {
        let members: Vec<(Option<&Value>, &Value)> = match value {
            Value::List(members) | Value::Make(_, members) => {
                members.iter().map(|it| (None, it)).collect()
            }
            Value::Set(members) => members.iter().map(|it| (None, it)).collect(),
            Value::Map(entries) => entries.iter().map(|(key, value)| (Some(key), value)).collect(),
            Value::Nat(_) | Value::Atom(_) => Vec::new(),
        };
        let types = ty.arguments();
        let (key_type, member_type) = (types.first().unwrap_or(&ty), types.last().unwrap_or(&ty));
        let (mut text, mut edges) = (String::new(), Edges::CLOSED);
        for (index, (key, member)) in members.iter().enumerate() {
            if index > 0 {
                self.append(&mut text, separator, false);
            }
            if let Some(key) = key {
                let key = self.part(key_type, key, |_| false).text;
                self.append(&mut text, &format!("{key} ↦ "), false);
            }
            let exposed = |own: Edges| Edges {
                left: if index == 0 && key.is_none() { own.left } else { edges.left },
                right: if index + 1 == members.len() { own.right } else { edges.right },
            };
            let phrase = self.part(member_type, member, |own| need(exposed(own)));
            edges = exposed(phrase.edges);
            self.append(&mut text, &phrase.text, false);
        }
        Phrase { node: 0, text, edges, is_compound: true }
    }

    /// Adds `more`, with a space where two words would run together and are not to be `glued`.
    fn append(&self, text: &mut String, more: &str, glued: bool) {
        let is_word = |character| self.printer.lexicon.continues_name(character);
        if !glued && text.ends_with(is_word) && more.starts_with(is_word) {
            text.push(' ');
        }
        // An empty list leaves two spaces side by side.
        *text += if text.ends_with(' ') { more.trim_start_matches(' ') } else { more };
    }
}
