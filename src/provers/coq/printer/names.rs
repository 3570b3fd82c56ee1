//! A legal Coq name for everything in a calculus.
//!
//! No item's name holds a `'`, so generated text uses primed names for what it introduces.

use super::reserved;
use super::sorts::Sorts;
use super::written;
use crate::provers::common::names::{self, Conventions};
use crate::provers::common::namespace::Namespace;
use crate::provers::common::substitution;
use obligato_core::induction::Case;
use obligato_core::ir::{Calculus, Ctor, DataOrigin};
use rustc_hash::FxHashSet;
use std::fmt::Write;
use std::ops::Deref;

/// What Coq, or we, define beside an item.
const OF_ABSTRACT: &[&str] = &["_countable", "_inhabitant"];
const OF_DATA: &[&str] = &[
    "_ind",
    "_rec",
    "_rect",
    "_sind",
    "_strong_ind",
    "_code",
    "_code_injective",
    "_countable",
    "_finite",
    "_eq_dec",
    "_values",
    "_position",
    "_numbered",
    "_listed",
];
const OF_FUNCTION: &[&str] = &["_with", "_equation", "_fuel"];
const OF_SUBSTITUTION: &[&str] =
    &["_with", "_by_size", "_untouched", "_nil", "_closed", "_not_free", "_same", "_hit"];
const OF_JUDGMENT: &[&str] = &["_ind", "_rec", "_rect", "_sind", "_strong_ind"];
const OF_LEMMA: &[&str] = &["_by_induction", "_refuted"];

pub struct Names {
    /// The logical path of the folder.
    pub library: String,
    items: names::Names,
    pub sorts: Sorts,
    /// If there is an `#[alpha]` atom, the names of all variables, which may hide the library's.
    pub variables: FxHashSet<String>,
}

impl Deref for Names {
    type Target = names::Names;

    fn deref(&self) -> &names::Names {
        &self.items
    }
}

impl Names {
    pub fn new(calculus: &Calculus, cases: &[Vec<Case>], widest_each: usize) -> Self {
        let mut globals = Namespace::new(reserved::everywhere(), spelled);
        let library = globals.unused(&calculus.info.name);
        for width in 3..=widest_each {
            let suffixes = ["_nil", "_cons", "_weaken", "_ind", "_sind"];
            globals.claim(&format!("Forall{width}"), &suffixes);
        }
        let substitutes = !substitution::with_lemmas(calculus).is_empty();
        let conventions = Conventions {
            of_abstract: OF_ABSTRACT,
            of_data: OF_DATA,
            of_function: OF_FUNCTION,
            of_substitution: OF_SUBSTITUTION,
            of_judgment: OF_JUDGMENT,
            of_lemma: OF_LEMMA,
            // The body of a definition cannot start with `Eval`.
            no_constructors: &["Eval"],
            no_definitions: if substitutes { reserved::FOR_SUBSTITUTION } else { &[] },
        };
        let mut items = names::Names::new(calculus, cases, globals, &conventions);
        if let Some(id) = calculus.built_in_type(DataOrigin::Int) {
            let name = if items.globals.is_taken("Z") { "BinNums.Z" } else { "Z" };
            items.globals.claim("Z", &[]);
            items.set_built_in(id, name, &["Z.of_nat", "Int.negative"]);
        }
        if let Some(id) = calculus.built_in_type(DataOrigin::String) {
            items.set_built_in(id, "Text.t", &["Text.of_nats"]);
        }
        written::name_binders(calculus, &mut items);
        let (sorts, variables) = (Sorts::of(calculus), written::variables(calculus, cases));
        Names { library, items, sorts, variables }
    }

    pub fn constructor(&self, ctor: Ctor) -> &str {
        match ctor {
            Ctor::False => "false",
            Ctor::True => "true",
            Ctor::Zero => "0",
            Ctor::Succ => "S",
            Ctor::None => "None",
            Ctor::Some => "Some",
            Ctor::Nil => "[]",
            Ctor::Cons => "cons",
            Ctor::Tuple => "pair",
            Ctor::Data(data, index) => &self.constructors(data)[index as usize],
        }
    }
}

/// Keeps the letters that every Coq knows, and writes any other by its code point. The three
/// capitals and `λ` are left out since `Utf8` makes keywords of them.
fn spelled(name: &str) -> String {
    let mut spelled = String::with_capacity(name.len());
    for letter in name.chars() {
        let is_known = match letter {
            '×' | '÷' | 'λ' | 'Π' | 'Σ' | '\u{3a2}' => false,
            'À'..='ÿ' | 'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | '_' => true,
            _ => letter.is_ascii_alphanumeric(),
        };
        if is_known {
            spelled.push(letter);
        } else {
            let _ = write!(spelled, "u{:04X}", u32::from(letter));
        }
    }
    if spelled.is_empty() || spelled.starts_with(|first: char| first.is_ascii_digit()) {
        spelled.insert(0, 'x');
    }
    spelled
}
