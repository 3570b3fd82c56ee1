//! Each case of a goal as stand-alone SMT-LIB, and Z3's answer to that very text.
//!
//! `unsat` can be trusted for one reason. Read each sort as the values of its type, and each symbol
//! as what it names: then every assertion but the negated goal is true. Only `Int` has more values
//! than its type, so every variable of that sort is guarded.

mod expression;
mod formula;
mod function;
mod inference;
mod judgment;
mod layout;
mod library;
mod model;
mod query;
mod solve;
mod summary;
mod symbols;
mod term;
mod theory;
mod triggers;
mod writer;

use crate::proof::FactId;
use obligato_core::induction::{Case, Origin};
use obligato_core::ir::Calculus;
use rustc_hash::FxHashMap;
#[cfg(test)]
pub use solve::TEST_CLOCK;
pub use solve::{Answer, QUICK_RLIMIT, RLIMIT, version};
use std::sync::{Arc, Mutex};
use symbols::Symbols;
use term::Binder;
use theory::{Chunk, Style, Unit};

/// If a file for each case would repeat more bytes than this, the cases share one file.
const MOST_REPEATED: usize = 256 << 10;

/// Writes the queries of one calculus, each declaration once.
pub struct Encoder<'a> {
    calculus: &'a Calculus,
    symbols: Symbols,
    /// For each declared type, the index of its recursive group.
    data_ranks: Vec<usize>,
    chunks: Mutex<FxHashMap<(Style, Unit), Arc<Chunk>>>,
}

impl<'a> Encoder<'a> {
    pub fn new(calculus: &'a Calculus) -> Self {
        let mut data_ranks = vec![0; calculus.datas.len()];
        for (rank, group) in calculus.data_groups.iter().enumerate() {
            group.iter().for_each(|data| data_ranks[data.index()] = rank);
        }
        Encoder { calculus, symbols: Symbols::new(calculus), data_ranks, chunks: Mutex::default() }
    }
}

/// The queries of one goal.
pub struct Queries<'a> {
    /// The lemmas, laws and assumptions that the text asserts.
    pub given: Vec<FactId>,
    /// One for each case of its induction.
    pub cases: Vec<Query>,
    encoder: &'a Encoder<'a>,
    /// That of the goal's statement.
    name: String,
    /// The text before that of each case.
    shared: String,
    /// Whether every model of the text is a true counterexample.
    exact: bool,
    units: Vec<Unit>,
}

/// One case of a goal.
pub struct Query {
    pub name: String,
    pub case: Case,
    text: String,
    /// One for each parameter of the case.
    constants: Vec<Binder>,
}

impl Query {
    fn section(&self) -> String {
        match self.case.origin {
            Origin::Whole => format!("\n;; Statement\n\n{}(check-sat)\n", self.text),
            _ => format!("\n;; Case {}\n\n{}(check-sat)\n", self.name, self.text),
        }
    }
}

impl Queries<'_> {
    /// Each file's path within the calculus's folder, and its text.
    pub fn files(&self) -> Vec<(String, String)> {
        let stem = self.name.replace("::", "/");
        if self.shared.len() * self.cases.len().saturating_sub(1) > MOST_REPEATED {
            let scoped = |query: &Query| format!("\n(push 1){}(pop 1)\n", query.section());
            let cases: String = self.cases.iter().map(scoped).collect();
            let note = "\n; One answer for each case. cvc5 needs `--incremental`.\n";
            return vec![(format!("{stem}.smt2"), format!("{}{note}{cases}", self.shared))];
        }
        let file = |query: &Query| match query.case.origin {
            Origin::Whole => (format!("{stem}.smt2"), self.text(query)),
            _ => (format!("{stem}/{}.smt2", query.name), self.text(query)),
        };
        self.cases.iter().map(file).collect()
    }

    fn text(&self, query: &Query) -> String {
        self.shared.clone() + &query.section()
    }
}
