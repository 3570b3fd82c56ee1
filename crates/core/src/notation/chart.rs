//! Earley's parser. It keeps up to two readings of everything: enough to show an ambiguity.

use super::grammar::{Grammar, Symbol};
use super::lexicon::Initials;
use super::reading::{EMPTY, Id, Node, Readings};
use crate::ir::{Type, Value};
use crate::syntax::limits;
use crate::syntax::stray::is_dash;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// Why a text has no one reading.
pub(super) enum Failure {
    /// At this byte stands none of these: each is a literal's spellings, or words such as "a name".
    Unexpected {
        at: usize,
        literals: Vec<Vec<String>>,
        others: Vec<&'static str>,
    },
    /// The smallest stretch that was seen to have two readings.
    Ambiguous {
        range: Range<usize>,
        ty: Type,
        readings: [Value; 2],
    },
    TooDeep {
        at: usize,
    },
    TooLong {
        at: usize,
    },
}

/// A production, read from the token `origin` up to `dot`.
#[derive(Clone, Copy)]
struct Item {
    production: u32,
    dot: u32,
    origin: u32,
    /// The sequence of its names, numbers and goals so far.
    parts: Id,
}

/// Of two tokens of one length, the later kind wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    /// A name or a number.
    Value,
    String,
    Spelling,
    Literal,
}

/// At most two different readings.
#[derive(Clone, Copy, Default)]
struct Two([Option<Id>; 2]);

impl Two {
    /// Returns whether `reading` is new, and there was room for it.
    fn insert(&mut self, reading: Id) -> bool {
        let place = self.0.iter_mut().find(|place| place.is_none_or(|known| known == reading));
        place.is_some_and(|place| place.replace(reading).is_none())
    }
}

struct Chart<'g, 'a> {
    grammar: &'g mut Grammar<'a>,
    readings: Readings,
    /// Where each token so far lies.
    tokens: Vec<Range<usize>>,
    /// The items that wait, before a token, for a goal.
    waiting: FxHashMap<(u32, u32), Vec<Item>>,
    /// For two readings of one goal: the goal, and its tokens.
    forks: FxHashMap<(Id, Id), (u32, Range<usize>)>,
    steps: usize,
    // The rest is about the place before the next token.
    next: Initials,
    agenda: Vec<Item>,
    advanced: FxHashMap<(u32, u32, u32), Two>,
    /// By goal and origin.
    completed: FxHashMap<(u32, u32), Two>,
    scanning: Vec<(Symbol, Item)>,
}

/// The number that `text` starts with, and its length.
fn number(text: &str) -> Option<(u64, usize)> {
    let length = text.find(|next: char| !next.is_ascii_digit()).unwrap_or(text.len());
    Some((text[..length].parse().ok()?, length))
}

pub(super) fn parse(grammar: &mut Grammar, ty: &Type, text: &str) -> Result<Value, Failure> {
    let start = grammar.start(ty);
    let mut chart = Chart {
        grammar,
        readings: Readings::new(),
        tokens: Vec::new(),
        waiting: FxHashMap::default(),
        forks: FxHashMap::default(),
        steps: 0,
        next: Initials::ANY,
        agenda: Vec::new(),
        advanced: FxHashMap::default(),
        completed: FxHashMap::default(),
        scanning: Vec::new(),
    };
    chart.predict(start);
    let mut at = 0;
    loop {
        at = text.len() - chart.grammar.lexicon.skip_blank(&text[at..]).len();
        chart.next = Initials::of([&text[at..]]);
        chart.close(at)?;
        let whole = chart.completed.get(&(start, 0)).copied().unwrap_or_default().0;
        match whole {
            [Some(only), None] if at == text.len() => return Ok(chart.value(ty, only)),
            [Some(first), Some(second)] if at == text.len() => {
                return Err(chart.ambiguity(ty, (first, second)));
            }
            _ => {
                at += chart
                    .scan(at, &text[at..])
                    .ok_or_else(|| chart.unexpected(at, whole[0].is_some()))?
            }
        }
    }
}

impl Chart<'_, '_> {
    fn here(&self) -> u32 {
        self.tokens.len() as u32
    }

    fn value(&self, ty: &Type, reading: Id) -> Value {
        self.readings.value(self.grammar.forms.calculus, ty, reading)
    }

    fn predict(&mut self, goal: u32) {
        let origin = self.here();
        self.waiting.entry((origin, goal)).or_insert_with(|| {
            let productions = self.grammar.expand(goal);
            let all = &self.grammar.tables.productions;
            let hopeful = productions.filter(|&it| all[it as usize].initials.meets(self.next));
            self.agenda.extend(hopeful.map(|production| Item {
                production,
                dot: 0,
                origin,
                parts: EMPTY,
            }));
            Vec::new()
        });
    }

    fn advance(&mut self, item: Item, part: Option<Id>) {
        self.steps += 1;
        let known = self.advanced.entry((item.production, item.dot, item.origin)).or_default();
        if known.0[1].is_some() {
            return;
        }
        let parts =
            part.map_or(item.parts, |part| self.readings.intern(Node::Append(item.parts, part)));
        if known.insert(parts) {
            self.agenda.push(Item { dot: item.dot + 1, parts, ..item });
        }
    }

    /// Works off the agenda: all that follows with no more text.
    fn close(&mut self, at: usize) -> Result<(), Failure> {
        let here = self.here();
        while let Some(item) = self.agenda.pop() {
            self.steps += 1;
            if self.steps > limits::PROGRAM_STEPS || self.readings.len() > limits::PROGRAM_STEPS / 8
            {
                return Err(Failure::TooLong { at });
            }
            match self.grammar.tables.productions[item.production as usize]
                .symbols
                .get(item.dot as usize)
            {
                Some(&Symbol::Goal(goal)) => {
                    self.predict(goal);
                    self.waiting.entry((here, goal)).or_default().push(item);
                    let empty = self.completed.get(&(goal, here)).copied().unwrap_or_default();
                    empty
                        .0
                        .into_iter()
                        .flatten()
                        .for_each(|reading| self.advance(item, Some(reading)));
                }
                Some(&terminal) => self.scanning.push((terminal, item)),
                None => self.complete(item).ok_or(Failure::TooDeep { at })?,
            }
        }
        Ok(())
    }

    fn complete(&mut self, item: Item) -> Option<()> {
        let production = &self.grammar.tables.productions[item.production as usize];
        let (goal, reading) =
            (production.goal, self.readings.apply(&production.action, item.parts));
        let known = self.completed.entry((goal, item.origin)).or_default();
        if known.insert(reading) {
            if let [Some(first), Some(second)] = known.0
                && self.grammar.type_of(goal).is_some()
            {
                let tokens = item.origin as usize..self.tokens.len();
                self.forks.entry((first.min(second), first.max(second))).or_insert((goal, tokens));
            }
            // Advancing adds to the agenda alone, so the parents can be lent out meanwhile.
            let parents = std::mem::take(self.waiting.entry((item.origin, goal)).or_default());
            parents.iter().for_each(|&parent| self.advance(parent, Some(reading)));
            self.waiting.insert((item.origin, goal), parents);
        }
        (self.readings.height(reading) as usize <= limits::HEIGHT).then_some(())
    }

    /// Reads the longest token that is expected, and returns its length.
    fn scan(&mut self, at: usize, rest: &str) -> Option<usize> {
        let lexicon = self.grammar.lexicon;
        let number = number(rest).map(|(number, length)| (Node::Number(number), length));
        // The field of a negative `Int` is one less than its magnitude.
        let negative = rest.strip_prefix(is_dash).and_then(|digits| {
            let (magnitude, length) = self::number(digits)?;
            Some((Node::Number(magnitude.checked_sub(1)?), rest.len() - digits.len() + length))
        });
        let name = lexicon.name(rest).map(|(name, length)| (Node::Name(Rc::new(name)), length));
        let rank = |symbol: Symbol| match symbol {
            Symbol::Literal(literal) => {
                let spellings = self.grammar.tables.literals[literal as usize].iter().enumerate();
                let kind = |index| if index == 0 { Match::Literal } else { Match::Spelling };
                spellings
                    .filter_map(|(index, it)| Some((lexicon.literal(it, rest)?, kind(index))))
                    .max()
            }
            Symbol::Number => number.as_ref().map(|(_, length)| (*length, Match::Value)),
            // Any other token goes first, so that `a -1` is a difference where it can be.
            Symbol::Negative => negative.as_ref().map(|_| (0, Match::Value)),
            Symbol::String => {
                name.as_ref().filter(|_| rest.starts_with('"')).map(|it| (it.1, Match::String))
            }
            _ => name.as_ref().map(|(_, length)| (*length, Match::Value)),
        };
        let matches: Vec<_> = self
            .scanning
            .iter()
            .filter_map(|(symbol, item)| Some((rank(*symbol)?, *item)))
            .collect();
        let best @ (length, kind) = matches.iter().map(|(rank, _)| *rank).max()?;
        let value = number.or(name).or(negative).filter(|_| kind <= Match::String);
        let length = value.as_ref().map_or(length, |(_, length)| *length);
        let part = value.map(|(node, _)| self.readings.intern(node));
        self.tokens.push(at..at + length);
        self.scanning.clear();
        self.advanced.clear();
        self.completed.clear();
        matches
            .into_iter()
            .filter(|(rank, _)| *rank == best)
            .for_each(|(_, item)| self.advance(item, part));
        Some(length)
    }

    fn unexpected(&self, at: usize, could_end: bool) -> Failure {
        let mut symbols: Vec<Symbol> = self.scanning.iter().map(|(symbol, _)| *symbol).collect();
        // These were never predicted, if the text here rules them out.
        let productions = self.grammar.tables.productions.iter();
        let wanted = productions.filter(|it| self.waiting.contains_key(&(self.here(), it.goal)));
        let firsts = wanted.filter_map(|it| it.symbols.first());
        symbols.extend(firsts.filter(|it| matches!(it, Symbol::Literal(_))));
        symbols.sort_unstable();
        symbols.dedup();
        let (mut literals, mut others) = (Vec::new(), Vec::new());
        for symbol in symbols {
            match symbol {
                Symbol::Literal(literal) => {
                    literals.push(self.grammar.tables.literals[literal as usize].clone())
                }
                Symbol::Number => others.push("a number"),
                Symbol::Negative => {}
                Symbol::String => others.push("a string"),
                _ => others.push("a name"),
            }
        }
        others.extend(could_end.then_some("the end"));
        Failure::Unexpected { at, literals, others }
    }

    fn ambiguity(&self, ty: &Type, whole: (Id, Id)) -> Failure {
        let differences = std::iter::successors(Some(whole), |(one, other)| {
            self.readings.difference(*one, *other)
        });
        let forks = differences.filter_map(|(one, other)| {
            let (goal, tokens) = self.forks.get(&(one.min(other), one.max(other)))?;
            Some((self.grammar.type_of(*goal)?, &self.tokens[tokens.clone()], [one, other]))
        });
        let (ty, tokens, readings) = forks.last().unwrap_or((ty, &self.tokens, whole.into()));
        let range =
            tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start..last.end);
        Failure::Ambiguous {
            range,
            ty: ty.clone(),
            readings: readings.map(|reading| self.value(ty, reading)),
        }
    }
}
