//! `Notation`s from `#[show]`.
//!
//! Coq has one grammar and one set of keywords for everything. So a word gets a backslash, as in
//! `\if`, and so does a first symbol that Coq may already use, as in `a \+ b`. Then no notation
//! can change how any other text is read.
//!
//! The notations of a calculus can still conflict with each other, as `a \; b` and
//! `a \; b ⊢ c : d` do. Goals show one that might not parse back in a second form, with a first
//! token of its own: `a \;₁ b ⊢ c : d`. The plain form stays as `only parsing`, unless the parser
//! could never reach it.

mod conflicts;
mod form;

use super::Printer;
use crate::provers::coq::syntax::{Notation, Sentence, Symbol, Term};
use conflicts::Grammar;
use form::{Form, INNER, JUDGMENT, LOOSEST, Part};
use obligato_core::ir::{Associativity, Ctor, FnOrigin, Show};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The levels between application and `=` that the standard library leaves free.
const LEVELS: [u8; 36] = [
    11, 12, 13, 14, 16, 17, 18, 19, 21, 22, 23, 24, 26, 27, 28, 29, 31, 32, 33, 34, 36, 37, 38, 39,
    41, 42, 43, 44, 46, 47, 48, 49, 51, 52, 53, 54,
];

const MIXED_LEVELS: &str = "notation-incompatible-prefix";

struct Shown<'a> {
    name: &'a str,
    arity: usize,
    show: &'a Show,
    is_judgment: bool,
}

impl Printer<'_> {
    pub(super) fn notations(&self) -> Option<Sentence> {
        let all = with_forms(self.shown());
        let plain = reachable(&all);
        let grammar = Grammar::new(&plain);
        let (mut lines, mut second_forms) = (Vec::new(), Vec::new());
        let mut subscripts: FxHashMap<&str, usize> = FxHashMap::default();
        let mut left = plain.iter().peekable();
        for (it, form) in &all {
            let is_plain = left.next_if_eq(&form).is_some();
            let parses_back = is_plain && grammar.parses_back(form);
            lines.extend(is_plain.then(|| declare(it, form, |_| INNER, !parses_back)));
            if !parses_back {
                let number = subscripts.entry(form.first_token()).or_default();
                *number += 1;
                let form = form.subscripted(*number);
                second_forms.push(declare(it, &form, |next| grammar.level_before(next), false));
            }
        }
        let is_postfix = |(_, it): &(Shown, Form)| {
            it.has_left_operand() && it.parts.last().and_then(Part::token).is_some()
        };
        // Both warnings ask for other levels, under which people's proofs would parse differently.
        let warnings = [
            grammar.mixes_levels().then_some(MIXED_LEVELS),
            all.iter().any(is_postfix).then_some("postfix-notation-not-level-1"),
        ];
        let silenced = warnings.into_iter().flatten().map(Sentence::Silence);
        let lines: Vec<Sentence> = silenced.chain(lines).chain(second_forms).collect();
        (!lines.is_empty()).then_some(Sentence::Lines(lines))
    }

    /// The warning that Coq would repeat in each file that imports the notations, if there is one.
    pub fn warning_on_import(&self) -> Option<&'static str> {
        Grammar::new(&reachable(&with_forms(self.shown()))).mixes_levels().then_some(MIXED_LEVELS)
    }

    fn shown(&self) -> Vec<Shown<'_>> {
        let (calculus, names, mut shown) = (&*self.calculus, &self.names, Vec::new());
        for id in calculus.data_ids() {
            for (constructor, index) in calculus.as_written()[id].constructors.iter().zip(0..) {
                let ctor = Ctor::Data(id, index);
                let function = names.sorts.construct(ctor).map(|id| names.function(id));
                let (name, arity) =
                    (function.unwrap_or(names.constructor(ctor)), constructor.fields.len());
                shown.extend(constructor.show.iter().map(|show| Shown {
                    name,
                    arity,
                    show,
                    is_judgment: false,
                }));
            }
        }
        for id in
            calculus.function_ids().filter(|id| matches!(calculus[*id].origin, FnOrigin::Written))
        {
            let (name, arity) = (names.function(id), calculus[id].arity);
            shown.extend(calculus[id].show.iter().map(|show| Shown {
                name,
                arity,
                show,
                is_judgment: false,
            }));
        }
        for id in calculus.judgment_ids() {
            let (name, arity) = (names.judgment(id), calculus[id].parameters.len());
            shown.extend(calculus[id].show.iter().map(|show| Shown {
                name,
                arity,
                show,
                is_judgment: true,
            }));
        }
        shown
    }
}

/// Those that Coq can read, but for any that looks like an earlier one.
fn with_forms(shown: Vec<Shown>) -> Vec<(Shown, Form)> {
    let rank =
        |show: &Show| show.precedence.map(|(side, level)| (std::cmp::Reverse(level), side as u8));
    let ranks: BTreeSet<_> = shown.iter().filter_map(|it| rank(it.show)).collect();
    let mut seen = BTreeSet::new();
    let mut form = |it: &Shown| {
        let parts = form::parts(it.show, it.arity)?;
        let free_level = ranks.iter().zip(LEVELS).find(|(own, _)| Some(**own) == rank(it.show));
        let is_closed = parts.first()?.token().is_some() && parts.last()?.token().is_some();
        let (level, side) = match (free_level, it.show.precedence) {
            _ if is_closed => (0, None),
            _ if it.is_judgment => (JUDGMENT, None),
            (Some((_, level)), Some((side, _))) => (level, Some(side)),
            _ => (LOOSEST, None),
        };
        let tokens: Vec<_> = parts.iter().map(|part| part.token().map(str::to_owned)).collect();
        seen.insert(tokens).then_some(Form { parts, level, side })
    };
    shown.into_iter().filter_map(|it| form(&it).map(|form| (it, form))).collect()
}

fn reachable(all: &[(Shown, Form)]) -> Vec<Form> {
    let forms: Vec<Form> = all.iter().map(|(_, form)| form.clone()).collect();
    let grammar = Grammar::new(&forms);
    (0..forms.len()).filter(|at| !grammar.is_unreachable(*at)).map(|at| forms[at].clone()).collect()
}

/// `level_before` gives the level of an inner slot from the token after it.
fn declare(
    it: &Shown,
    form: &Form,
    level_before: impl Fn(&str) -> u8,
    only_parses: bool,
) -> Sentence {
    let variable = |index: usize| format!("x'{index}");
    let symbol = |(at, part): (usize, &Part)| match part {
        Part::Token(token) => Symbol::Token(token.clone()),
        Part::Slot(index) => {
            let next = form.parts.get(at + 1).and_then(Part::token).filter(|_| at > 0);
            Symbol::Slot(variable(*index), next.map(&level_before))
        }
    };
    Sentence::Notation(Notation {
        symbols: form.parts.iter().enumerate().map(symbol).collect(),
        meaning: Term::apply(it.name, (0..it.arity).map(variable).map(Term::name)),
        level: form.level,
        side: (form.level > 0).then(|| form.side.unwrap_or(Associativity::Neither)),
        only_parses,
    })
}
