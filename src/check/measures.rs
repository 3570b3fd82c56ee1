//! Holds back the verdicts that rest on a function whose recursion is not yet known to end.
//!
//! A function with a measure tests it before each recursive call, and gives some value if it has not
//! decreased. So the function is total, and all that the engines and the provers find out about it
//! is true. But it is the function that was written only if that test never fails, which is its
//! obligation `NAME_decreases`. Nothing is assumed on the way, so the proof of that obligation may
//! itself use lemmas about the function, as nested recursion needs.

use crate::verdict::{Missing, Status, Verdict};
use obligato_core::ir::{Calculus, Dependencies, LemmaId};
use std::collections::BTreeSet;

/// The obligations of the measures that a lemma waits for.
#[derive(Default)]
pub struct Measures {
    /// Those of the functions that its statement depends on.
    stated: BTreeSet<LemmaId>,
    /// Those, and those of the lemmas that it names in `#[using]`, at any depth.
    pub used: BTreeSet<LemmaId>,
}

/// For each lemma.
pub fn measures(calculus: &Calculus) -> Vec<Measures> {
    let mut all: Vec<Measures> = calculus.lemmas.iter().map(|_| Measures::default()).collect();
    if calculus.functions.iter().all(|it| it.decreases.is_none()) {
        return all;
    }
    for group in &calculus.lemma_groups {
        let mut used = BTreeSet::new();
        for &id in group {
            let of = |id: LemmaId| Dependencies::of_lemma(calculus, &calculus[id]).functions;
            let specimen = Some(calculus.specimen(id)).filter(|it| *it != id);
            let functions = of(id).into_iter().chain(specimen.into_iter().flat_map(of));
            all[id.index()].stated = functions.filter_map(|it| calculus[it].decreases).collect();
            used.extend(&all[id.index()].stated);
            used.extend(&all[calculus.written_lemma(id).index()].used);
            used.extend(calculus[id].using.iter().flat_map(|it| &all[it.lemma.index()].used));
        }
        group.iter().for_each(|id| all[id.index()].used.clone_from(&used));
    }
    all
}

impl Measures {
    /// The verdict to report on `lemma`, given the one that was `found` on each lemma.
    pub fn apply<'v>(
        &self,
        calculus: &Calculus,
        lemma: LemmaId,
        mut verdict: Verdict,
        found: &dyn Fn(LemmaId) -> Option<&'v Verdict>,
    ) -> Verdict {
        let awaited = if verdict.status == Status::Proved { &self.used } else { &self.stated };
        let mut missing = Vec::new();
        for &obligation in awaited.iter().filter(|it| **it != lemma) {
            match found(obligation) {
                Some(proof) if proof.status == Status::Proved => {
                    if verdict.status == Status::Proved && !proof.assumes.is_empty() {
                        let assumes = verdict.assumes.iter().chain(&proof.assumes).cloned();
                        verdict.assumes = Vec::from_iter(assumes.collect::<BTreeSet<_>>());
                    }
                }
                other => missing.push(Missing {
                    name: calculus.lemma_path(obligation),
                    status: Some(other.map_or(Status::Open, |it| it.status)),
                }),
            }
        }
        if missing.is_empty() {
            return verdict;
        }
        let each: Vec<String> = missing.iter().map(Missing::to_string).collect();
        let doubt = format!("a recursion is not known to end: see {}", each.join(", and "));
        let held_back =
            |reason: String| Verdict { reason: Some(reason), ..Verdict::new(Status::Open, None) };
        match verdict.status {
            Status::Proved => held_back(format!("its proof does not count, since {doubt}")),
            Status::Refuted => {
                held_back(format!("its counterexample does not count, since {doubt}"))
            }
            Status::Tested | Status::Open => {
                let earlier = verdict.reason.take().map_or(String::new(), |it| it + "\n");
                Verdict { reason: Some(earlier + &doubt), ..verdict }
            }
        }
    }
}
