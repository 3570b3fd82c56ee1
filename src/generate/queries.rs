//! The SMT-LIB files of a calculus, under names that any file system tells apart.

use crate::engines::smt::Encoder;
use crate::proof::Goal;
use crate::provers::scaffold::{Comment, Document};
use crate::verdict::Ledger;
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use rustc_hash::FxHashMap;
use std::path::PathBuf;

pub fn documents(calculus: &Calculus, ledger: &Ledger) -> Vec<Document> {
    let document =
        |(_, path, text): (_, String, String)| Document::new(path, Comment::Semicolon, &text);
    files(calculus, ledger).into_iter().map(document).collect()
}

/// A query has a file to itself, so any text finds it.
pub fn locations(calculus: &Calculus, ledger: &Ledger) -> Vec<(LemmaId, (PathBuf, String))> {
    let place = |(lemma, path, _): (_, String, _)| (lemma, (path.into(), String::new()));
    files(calculus, ledger).into_iter().map(place).collect()
}

/// Each file's lemma, path and text.
fn files(calculus: &Calculus, ledger: &Ledger) -> Vec<(LemmaId, String, String)> {
    let (encoder, mut spellings) = (Encoder::new(calculus), Spellings::default());
    let mut files = Vec::new();
    for lemma in calculus.lemma_ids().filter(|lemma| calculus[*lemma].wanted != Wanted::Assumed) {
        let goal = Goal::of_lemma(calculus, lemma, &|fact| ledger.presumes(calculus, fact));
        for (path, text) in encoder.queries(&goal).files() {
            files.push((lemma, spellings.distinct(&path), text));
        }
    }
    files
}

/// For each path in lower case, the ways in which its last part has been spelled.
#[derive(Default)]
struct Spellings(FxHashMap<String, Vec<String>>);

impl Spellings {
    /// `path`, with a number on each part that differs only in case from an earlier one.
    fn distinct(&mut self, path: &str) -> String {
        let mut distinct = String::new();
        for part in path.split_inclusive('/') {
            let known = self.0.entry(format!("{distinct}{part}").to_lowercase()).or_default();
            let rank = known.iter().position(|it| it == part).unwrap_or_else(|| {
                known.push(part.to_owned());
                known.len() - 1
            });
            let (stem, end) = part.split_at(part.find(['.', '/']).unwrap_or(part.len()));
            distinct +=
                &if rank == 0 { part.to_owned() } else { format!("{stem}-{}{end}", rank + 1) };
        }
        distinct
    }
}
