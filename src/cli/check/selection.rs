//! `--only` and `--shard`. To select nothing is an error, never a pass.

use crate::check;
use crate::error::{Error, Result};
use globset::Glob;
use obligato_core::diagnostic::closest;
use obligato_core::ir::{Calculus, LemmaId};

#[derive(clap::Args)]
pub struct Selection {
    /// Only the obligations whose id, or its end after a `::`, matches; may be repeated
    #[arg(long, value_name = "GLOB")]
    only: Vec<Glob>,

    /// Only the Kth of N even shares of the obligations
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

fn shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|(k, n)| (1..=*n).contains(k)).ok_or("expected K/N with 1 <= K <= N, as in 2/4")
}

/// The id, then each of its ends after a `::`.
fn ends(id: &str) -> impl Iterator<Item = &str> {
    std::iter::once(id).chain(id.match_indices("::").map(|(at, _)| &id[at + 2..]))
}

impl Selection {
    pub fn is_by_name(&self) -> bool {
        !self.only.is_empty()
    }

    /// The obligations selected from each calculus, in source order.
    pub fn apply(&self, calculi: &[Calculus]) -> Result<Vec<Vec<LemmaId>>> {
        let mut all = Vec::new();
        for (index, calculus) in calculi.iter().enumerate() {
            let lemmas = check::obligations(calculus).into_iter();
            all.extend(lemmas.map(|lemma| (index, lemma, calculus.obligation_id(lemma))));
        }
        let matchers: Vec<_> = self.only.iter().map(Glob::compile_matcher).collect();
        for matcher in &matchers {
            let names = || all.iter().flat_map(|(_, _, id)| ends(id));
            if !names().any(|name| matcher.is_match(name)) {
                let glob = matcher.glob().glob();
                // A report names a calculus or an algebra as if it were an obligation.
                let within = format!("{glob}::");
                let hint = match names().any(|name| name.starts_with(&within)) {
                    true => Some(within + "*"),
                    false => closest(glob, names()).map(str::to_owned),
                };
                let hint = hint.map(|name| format!("; did you mean `{name}`?"));
                let hint = hint.unwrap_or_default();
                return Err(Error::message(format!("`--only {glob}` matches no obligation{hint}")));
            }
        }
        if self.is_by_name() {
            all.retain(|(_, _, id)| ends(id).any(|end| matchers.iter().any(|it| it.is_match(end))));
        }
        let (k, n) = self.shard.unwrap_or((1, 1));
        if self.shard.is_some() && k > all.len() {
            let total = all.len();
            return Err(Error::message(format!(
                "`--shard {k}/{n}` gets none of the {total} obligations"
            )));
        }
        let mut selected = vec![Vec::new(); calculi.len()];
        for (index, lemma, _) in all.into_iter().skip(k - 1).step_by(n) {
            selected[index].push(lemma);
        }
        Ok(selected)
    }
}
