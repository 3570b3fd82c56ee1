//! Values as text: in the syntax of the DSL, and in a calculus's own notation.
//!
//! Each constructor has a *form*: its `#[show]`, or a default. The printer fills forms in, and the
//! parser takes them as the productions of a grammar, so any context-free notation will do.
//!
//! `grammar` builds the productions on demand, with precedence folded into the nonterminals.
//! `chart` is an Earley parser over them, which asks `lexicon` only for the tokens that it expects.
//! `print` adds parentheses by precedence. Its text is then parsed again, and gets further
//! parentheses or qualified names until it has one reading.

mod chart;
mod dsl;
mod form;
mod grammar;
mod layout;
mod lexicon;
mod mistake;
mod print;
mod reading;
mod spelling;

pub use dsl::{dsl, identifier, string_literal};
pub use layout::{Edges, Layout};

use crate::diagnostic::Diagnostic;
use crate::ir::{Calculus, Ctor, Type, Value};
use crate::source::Span;
use form::{ByType, Forms};
use grammar::{Grammar, Tables};
use lexicon::Lexicon;
use print::{Disambiguator, Printer};
use rustc_hash::FxHashMap;

/// How many nodes the printer may read back, over all its tries, to be sure of one text.
const READ_BACK: u64 = 20_000;

/// [`Notation::show`], for one value.
pub fn show(calculus: &Calculus, ty: &Type, value: &Value) -> String {
    Notation::default().show(calculus, ty, value)
}

/// Whether a constructor in `value` has a `#[show]`. If none has, its notation is much like the DSL.
pub fn has_own_notation(calculus: &Calculus, value: &Value) -> bool {
    let within = |part: &Value| has_own_notation(calculus, part);
    match value {
        Value::Nat(_) | Value::Atom(_) => false,
        Value::Make(ctor, fields) => {
            let is_shown = |ctor: &Ctor| {
                calculus.as_written().constructor(*ctor).is_some_and(|it| it.show.is_some())
            };
            let components = calculus.constructor(*ctor).map_or(&[][..], |it| &it.components);
            is_shown(ctor) || components.iter().any(is_shown) || fields.iter().any(within)
        }
        Value::List(members) => members.iter().any(within),
        Value::Set(members) => members.iter().any(within),
        Value::Map(entries) => entries.keys().chain(entries.values()).any(within),
    }
}

/// Reads and prints the texts of one calculus, building each part of its grammar once.
#[derive(Default)]
pub struct Notation {
    by_type: ByType,
    /// By the type of the whole text: only types that can occur in it give it keywords.
    lexicons: FxHashMap<Type, Lexicon>,
    tables: Tables,
}

impl Notation {
    /// The value of type `ty` that `text`, which was written at `span`, stands for.
    pub fn parse(
        &mut self,
        calculus: &Calculus,
        ty: &Type,
        text: &str,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let (forms, lexicon, tables) = self.prepare(calculus, ty);
        let forms = &forms;
        chart::parse(&mut Grammar { forms, lexicon, tables }, ty, text)
            .map_err(|failure| mistake::Text { forms, lexicon, ty, text, span }.explain(failure))
    }

    /// `value`, of type `ty`, in the calculus's own notation, with the fewest parentheses.
    pub fn show(&mut self, calculus: &Calculus, ty: &Type, value: &Value) -> String {
        let (calculus, value) = (calculus.as_written(), &*calculus.with_bound_names(value, ty));
        if let Value::Make(ctor, fields) = value
            && fields.is_empty()
        {
            return form::constant(calculus, *ctor);
        }
        let (forms, lexicon, tables) = self.prepare(calculus, ty);
        let printer = Printer { forms: &forms, lexicon, ty, value };
        let plain = printer.print(&[]);
        let mut tries = READ_BACK / value.size().max(50);
        if plain.applicable.is_empty() || tries < 3 {
            return plain.text;
        }

        // Precedence does not settle everything (a dangling `else`, a separator that is also an
        // operator), so the text is read back, and gets what more it needs to have one reading.
        let mut grammar = Grammar { forms: &forms, lexicon, tables };
        let mut reads_back = |fixes: &[Disambiguator]| {
            tries = tries.saturating_sub(1);
            tries > 0
                && chart::parse(&mut grammar, ty, &printer.print(fixes).text)
                    .is_ok_and(|read| read == *value)
        };
        if reads_back(&[]) {
            return plain.text;
        }
        let without = |unwanted: fn(&Disambiguator) -> bool| {
            plain.applicable.iter().copied().filter(|it| !unwanted(it)).collect()
        };
        let parentheses: Vec<Disambiguator> =
            without(|fixes| matches!(fixes, Disambiguator::Qualify(_)));
        let qualified: Vec<Disambiguator> =
            without(|fixes| matches!(fixes, Disambiguator::Parenthesise(_)));
        match [parentheses, qualified].into_iter().find(|fixes| reads_back(fixes)) {
            Some(fixes) => printer.print(&fewest(fixes, reads_back)).text,
            None => plain.text,
        }
    }

    fn prepare<'a>(
        &'a mut self,
        calculus: &'a Calculus,
        ty: &Type,
    ) -> (Forms<'a>, &'a Lexicon, &'a mut Tables) {
        let Self { by_type, lexicons, tables } = self;
        let lexicon = lexicons.entry(ty.clone()).or_insert_with(|| {
            let within = calculus.types_within(ty);
            for ty in &within {
                by_type.entry(ty.clone()).or_insert_with(|| form::written(calculus, ty));
            }
            Lexicon::new(within.iter().flat_map(|ty| &by_type[ty]))
        });
        (Forms { calculus, by_type }, lexicon, tables)
    }
}

/// Shrinks `fixes` by bisection, to a list that still `suffices`.
fn fewest(
    mut fixes: Vec<Disambiguator>,
    mut suffices: impl FnMut(&[Disambiguator]) -> bool,
) -> Vec<Disambiguator> {
    // Later ranges go first, so that dropping one leaves the others where they are.
    let mut pending = Vec::from([(0, fixes.len())]);
    while let Some((start, end)) = pending.pop() {
        let rest = [&fixes[..start], &fixes[end..]].concat();
        if suffices(&rest) {
            fixes = rest;
        } else if end - start > 1 {
            pending.extend([(start, start.midpoint(end)), (start.midpoint(end), end)]);
        }
    }
    fixes
}
