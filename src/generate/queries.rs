//! The SMT-LIB files of a calculus: which are written, under names that any file system tells apart.

use crate::engines::smt::Encoder;
use crate::proof::Goal;
use crate::provers::scaffold::{Comment, Document};
use crate::verdict::{Engine, Ledger, Status};
use obligato_core::ir::{Calculus, Dependencies, LemmaId, Wanted};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

/// A calculus whose queries take no more bytes than this gets them all.
const SMALL: usize = 512 << 10;

/// One file, with its path within the calculus's folder.
pub struct File {
    lemma: LemmaId,
    path: String,
    text: String,
}

impl File {
    pub fn document(&self) -> Document {
        Document::new(self.path.clone(), Comment::Semicolon, &self.text)
    }

    /// A query has a file to itself, so any text finds it.
    pub fn location(&self) -> (LemmaId, (PathBuf, String)) {
        (self.lemma, (self.path.clone().into(), String::new()))
    }
}

/// The files for `folder`. Unless `all` are wanted, a large calculus gets the queries that verdicts
/// rest on, and those that the folder has already.
pub fn files(calculus: &Calculus, ledger: &Ledger, folder: &Path, all: bool) -> Vec<File> {
    let (encoder, mut spellings) = (Encoder::new(calculus), Spellings::default());
    let (mut files, mut bytes) = (Vec::new(), 0);
    for lemma in crate::check::to_prove(calculus) {
        let stem = calculus.lemma_path(lemma).replace("::", "/");
        let places = [format!("{stem}.smt2"), format!("{stem}/")].map(|it| spellings.distinct(&it));
        let is_kept = all
            || rests_on_z3(calculus, ledger, lemma)
            || places.iter().any(|place| folder.join(place).exists());
        if is_kept || bytes <= SMALL {
            let goal = Goal::of_lemma(calculus, lemma, &|fact| ledger.presumes(calculus, fact));
            for (path, text) in encoder.queries(&goal).files() {
                bytes += text.len();
                files.push((is_kept, File { lemma, path: spellings.distinct(&path), text }));
            }
        }
    }
    let chosen = files.into_iter().filter(|(is_kept, _)| *is_kept || bytes <= SMALL);
    chosen.map(|(_, file)| file).collect()
}

/// Whether `check` may give `lemma` its verdict by Z3. It does not depend on Z3's answers.
fn rests_on_z3(calculus: &Calculus, ledger: &Ledger, id: LemmaId) -> bool {
    let lemma = &calculus[id];
    let is_about_rules = || !Dependencies::of_lemma(calculus, lemma).judgments.is_empty();
    let settled =
        ledger.verdict(id).filter(|it| matches!(it.status, Status::Proved | Status::Refuted));
    match settled.and_then(|verdict| verdict.engine) {
        Some(Engine::Egg | Engine::Search) => false,
        // Z3 checks a statement over a finite domain a second time.
        Some(Engine::Exhaustive) => lemma.arity > 0 && !is_about_rules(),
        _ => matches!(lemma.wanted, Wanted::Proved | Wanted::Refuted) || !is_about_rules(),
    }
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
