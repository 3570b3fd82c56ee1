//! A notation as a context-free grammar. Precedence is part of each goal, so the parser never
//! builds a reading that precedence rules out. Goals get their productions when first asked for.

use super::Edges;
use super::form::{Form, Forms, Written, slots};
use super::lexicon::{Initials, Lexicon, tokens};
use super::spelling::spellings;
use crate::ir::{Ctor, Piece, Type};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Something to be read, whose edges must be at least the ones given.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Goal {
    /// A value.
    One(Type, Edges),
    /// A member of a collection of this type.
    Member(Type, Edges),
    /// One or more of those, with a separator.
    Run(Type, String, Edges),
    /// Any number of those, and whether a separator may end them.
    Members(Type, String, Edges, bool),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Name,
    Number,
    /// A `-` and a number, with no space between.
    Negative,
    /// A text in quotes.
    String,
    /// An index into [`Tables::literals`].
    Literal(u32),
    Goal(u32),
}

/// What a production makes of its names, numbers and goals.
pub(super) enum Action {
    /// Its one part.
    Pass,
    /// A constructor, with the field that each part goes to.
    Make(Ctor, Vec<usize>),
    /// A sequence of its parts, of which there is at most one.
    Start,
    /// A sequence, and one more member.
    Append,
}

pub(super) struct Production {
    pub(super) goal: u32,
    pub(super) symbols: Vec<Symbol>,
    pub(super) action: Action,
    /// What its text may start with.
    pub(super) initials: Initials,
}

pub(super) struct Grammar<'a> {
    pub(super) forms: &'a Forms<'a>,
    pub(super) lexicon: &'a Lexicon,
    pub(super) tables: &'a mut Tables,
}

/// The part of a grammar that has been asked for so far.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) productions: Vec<Production>,
    /// Each literal, then its ASCII spellings.
    pub(super) literals: Vec<Vec<String>>,
    goals: Vec<(Goal, Option<Range<u32>>)>,
    goal_ids: FxHashMap<Goal, u32>,
    literal_ids: FxHashMap<String, u32>,
    /// The tokens of each text in a form, which many goals share.
    texts: FxHashMap<String, Vec<Symbol>>,
}

impl Grammar<'_> {
    /// The goal of reading any value of `ty`.
    pub(super) fn start(&mut self, ty: &Type) -> u32 {
        self.goal_id(Goal::One(ty.clone(), Edges::LOOSE))
    }

    /// The type of the value that `goal` reads, if it reads one.
    pub(super) fn type_of(&self, goal: u32) -> Option<&Type> {
        if let Goal::One(ty, _) = &self.tables.goals[goal as usize].0 { Some(ty) } else { None }
    }

    /// The indices of the productions of `goal`.
    pub(super) fn expand(&mut self, goal: u32) -> Range<u32> {
        if let Some(known) = &self.tables.goals[goal as usize].1 {
            return known.clone();
        }
        let first = self.tables.productions.len() as u32;
        let alternatives = match self.tables.goals[goal as usize].0.clone() {
            Goal::One(ty, least) => self.one(&ty, least),
            Goal::Member(ty, least) => vec![self.member(&ty, least)],
            Goal::Run(ty, separator, least) => self.run(ty, separator, least),
            Goal::Members(ty, separator, least, may_trail) => {
                self.members(ty, separator, least, may_trail)
            }
        };
        for (symbols, action) in alternatives {
            let initials = match symbols.first() {
                Some(&Symbol::Literal(first)) => {
                    Initials::of(self.tables.literals[first as usize].iter().map(String::as_str))
                }
                _ => Initials::ANY,
            };
            self.tables.productions.push(Production { goal, symbols, action, initials });
        }
        self.tables.goals[goal as usize]
            .1
            .insert(first..self.tables.productions.len() as u32)
            .clone()
    }

    fn goal_id(&mut self, goal: Goal) -> u32 {
        *self.tables.goal_ids.entry(goal).or_insert_with_key(|goal| {
            self.tables.goals.push((goal.clone(), None));
            self.tables.goals.len() as u32 - 1
        })
    }

    fn goal(&mut self, goal: Goal) -> Symbol {
        Symbol::Goal(self.goal_id(goal))
    }

    fn literal(&mut self, token: &str) -> Symbol {
        Symbol::Literal(*self.tables.literal_ids.entry(token.to_owned()).or_insert_with(|| {
            self.tables.literals.push([vec![token.to_owned()], spellings(token)].concat());
            self.tables.literals.len() as u32 - 1
        }))
    }

    fn text(&mut self, text: &str) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.add_text(text, &mut symbols);
        symbols
    }

    fn add_text(&mut self, text: &str, symbols: &mut Vec<Symbol>) {
        if let Some(known) = self.tables.texts.get(text) {
            return symbols.extend(known);
        }
        let literals: Vec<Symbol> = tokens(text).into_iter().map(|it| self.literal(it)).collect();
        symbols.extend(&literals);
        self.tables.texts.insert(text.to_owned(), literals);
    }

    fn bracketed(&mut self, open: &str, inside: Goal, close: &str) -> (Vec<Symbol>, Action) {
        (vec![self.literal(open), self.goal(inside), self.literal(close)], Action::Pass)
    }

    fn one(&mut self, ty: &Type, least: Edges) -> Vec<(Vec<Symbol>, Action)> {
        let members = || Goal::Members(ty.clone(), ",".into(), Edges::LOOSE, true);
        let mut all = match ty {
            Type::Nat => vec![(vec![Symbol::Number], Action::Pass)],
            &Type::Data(int) if self.forms.calculus.is_int(ty) => {
                let signs = [Symbol::Number, Symbol::Negative].into_iter().zip(0..);
                signs
                    .map(|(it, at)| (vec![it], Action::Make(Ctor::Data(int, at), vec![0])))
                    .collect()
            }
            _ if self.forms.calculus.is_string(ty) => {
                return vec![(vec![Symbol::String], Action::Pass)];
            }
            Type::Atom(_) => vec![(vec![Symbol::Name], Action::Pass)],
            Type::List(_) => vec![self.bracketed("[", members(), "]")],
            Type::Set(_) | Type::Map(..) => {
                vec![self.bracketed("{", members(), "}"), (self.text("∅"), Action::Start)]
            }
            _ => Vec::new(),
        };
        for written in self.forms.of(ty) {
            let fitting = written.forms.iter().filter(|form| form.layout.fits(least));
            all.extend(fitting.map(|form| self.form(written, form, least)));
        }
        // With parentheses around a name, the call `f(x)` would also read as `f x`.
        if !matches!(ty, Type::Nat | Type::Atom(_)) {
            all.push(self.bracketed("(", Goal::One(ty.clone(), Edges::LOOSE), ")"));
        }
        all
    }

    fn form(&mut self, written: &Written, form: &Form, least: Edges) -> (Vec<Symbol>, Action) {
        let mut symbols = Vec::with_capacity(form.pieces.len() + 2);
        for (at, piece) in form.pieces.iter().enumerate() {
            match piece {
                Piece::Text(text) => self.add_text(text, &mut symbols),
                Piece::Slot { index, separator } => {
                    let (ty, least) =
                        (written.fields[*index].clone(), form.layout.least_at(at, least));
                    let closes = |next: &Piece| matches!(next, Piece::Text(text) if text.trim_start().starts_with([')', ']', '}']));
                    symbols.push(self.goal(
                        match separator.clone().filter(|_| is_collection(&ty)) {
                            Some(separator) => Goal::Members(
                                ty,
                                separator,
                                least,
                                form.pieces.get(at + 1).is_some_and(closes),
                            ),
                            None => Goal::One(ty, least),
                        },
                    ));
                }
            }
        }
        (symbols, Action::Make(written.ctor, slots(&form.pieces).collect()))
    }

    fn member(&mut self, collection: &Type, least: Edges) -> (Vec<Symbol>, Action) {
        let one = |ty: &Type, least| Goal::One(ty.clone(), least);
        match collection.arguments()[..] {
            [key, value] => {
                let (key, value) = (one(key, Edges::LOOSE), one(value, least.at_right()));
                (
                    vec![self.goal(key), self.literal("↦"), self.goal(value)],
                    Action::Make(Ctor::Tuple, vec![0, 1]),
                )
            }
            ref members => {
                (members.iter().map(|member| self.goal(one(member, least))).collect(), Action::Pass)
            }
        }
    }

    fn run(&mut self, ty: Type, separator: String, least: Edges) -> Vec<(Vec<Symbol>, Action)> {
        let mut all = vec![(vec![self.goal(Goal::Member(ty.clone(), least))], Action::Start)];
        if !matches!(ty, Type::Option(_)) {
            let (between, last) =
                (self.text(&separator), self.goal(Goal::Member(ty.clone(), least.at_right())));
            let earlier = self.goal(Goal::Run(ty, separator, least.at_left()));
            all.push(([vec![earlier], between, vec![last]].concat(), Action::Append));
        }
        all
    }

    fn members(
        &mut self,
        ty: Type,
        separator: String,
        least: Edges,
        may_trail: bool,
    ) -> Vec<(Vec<Symbol>, Action)> {
        let trailing = self.text(&separator);
        let run = vec![self.goal(Goal::Run(ty, separator, least))];
        let trailed = (may_trail && !trailing.is_empty())
            .then(|| ([run.clone(), trailing].concat(), Action::Pass));
        [(Vec::new(), Action::Start), (run, Action::Pass)].into_iter().chain(trailed).collect()
    }
}

/// Whether a slot of this type can have a separator. An option counts as no members, or one.
pub(super) fn is_collection(ty: &Type) -> bool {
    matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(..) | Type::Option(_))
}
