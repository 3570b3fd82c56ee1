//! Says why a lemma is not proved, and which of its cases are.

use super::script::{Causes, Item, Script, Source};
use crate::provers::twelf::entry::{CaseEntry, Claim, HELPERS};
use crate::verdict::{CaseVerdict, Missing, Status};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

impl CaseEntry {
    /// Whether `clause` is in this case's region, and its head names this case.
    fn confines(&self, clause: &Item) -> bool {
        let head = clause.declaration.body().split(|it| *it == "<-").next().unwrap_or_default();
        self.key.as_deref().is_some_and(|key| clause.source == Source::Region(key))
            && self.constants.iter().all(|it| head.contains(&&**it))
    }
}

/// What is wrong in each region and with each family, after the first load.
pub struct Findings<'t> {
    errors: FxHashMap<&'t str, Rc<str>>,
    broken: Causes<'t>,
    unproved: Causes<'t>,
    /// What the calculus calls each lemma that has regions, by the name of its family.
    lemmas: &'t FxHashMap<&'t str, String>,
    /// What each declaration rests on, if all those lemmas are granted.
    own_doubts: Vec<Option<Rc<str>>>,
}

impl<'t> Findings<'t> {
    pub fn of(script: &Script<'t>, lemmas: &'t FxHashMap<&'t str, String>) -> Self {
        let ((broken, _), (unproved, _)) = (script.causes(false), script.causes(true));
        let mut errors: FxHashMap<_, _> = script.unreadable.iter().cloned().collect();
        for item in &script.items {
            if let (Source::Region(key), Some(fault)) = (item.source, &item.fault) {
                errors.entry(key).or_insert(fault.clone());
            }
        }
        let own_doubts = script.doubts(&lemmas.keys().copied().collect());
        Findings { errors, broken, unproved, lemmas, own_doubts }
    }

    /// The empty key stands for generated text.
    fn error(&self, claim: &Claim) -> Option<Rc<str>> {
        let keys = claim.regions.iter().map(String::as_str);
        let error = ["", HELPERS].into_iter().chain(keys).find_map(|it| self.errors.get(it));
        error.or(self.broken.get(&*claim.name)).cloned()
    }

    /// Why `claim` is not proved, as far as the first load shows.
    pub fn against(&self, claim: &Claim) -> Option<Rc<str>> {
        if let Some(why) = &claim.inadequacy {
            return Some(format!("Twelf cannot prove it: {why}").into());
        }
        let Some(error) = self.error(claim) else {
            return self.unproved.get(&*claim.name).cloned();
        };
        let missed = claim.cases.iter().filter(|case| is_missed(claim, case, &error));
        let missed: Vec<&str> = missed.filter_map(|case| case.key.as_deref()).collect();
        Some(if missed.is_empty() {
            error
        } else {
            format!("{} not covered, {error}", missed.join(", ")).into()
        })
    }

    /// A case is proved if it trusts nothing, the lemma `is_total` once the others are trusted, and
    /// nothing trusted can stand in for it.
    pub fn cases(&self, script: &Script, claim: &Claim, is_total: bool) -> Vec<CaseVerdict> {
        let (error, name) = (self.error(claim), &*claim.name);
        // A call of the lemma itself is an induction hypothesis.
        let items = script.items.iter().zip(script.doubts(&FxHashSet::from_iter([name])));
        let doubts: Vec<_> = items.filter_map(|(item, doubt)| Some((item, doubt?))).collect();
        let stands_in = |item: &Item| {
            let declaration = &item.declaration;
            declaration.subjects().contains(&name)
                && (declaration.is_trusted()
                    || declaration.is_clause() && !claim.cases.iter().any(|it| it.confines(item)))
        };
        let is_checked = is_total
            && claim.inadequacy.is_none()
            && error.is_none()
            && !doubts.iter().any(|(item, _)| stands_in(item));
        let verdict = |case: &CaseEntry| {
            let doubt = case.key.as_deref().and_then(|key| {
                let own = doubts.iter().find(|(item, _)| item.source == Source::Region(key));
                self.errors.get(key).or(own.map(|(_, doubt)| doubt))
            });
            let doubt = doubt.or(error.as_ref().filter(|error| is_missed(claim, case, error)));
            let key = case.key.as_deref().filter(|_| is_checked && doubt.is_some());
            if let Some(missing) = key.and_then(|key| self.missing(script, name, key)) {
                return CaseVerdict::conditional(case.name.clone(), missing);
            }
            let verdict = CaseVerdict::new(case.name.clone(), doubt.map(|it| it.to_string()));
            if is_checked { verdict } else { CaseVerdict { status: Status::Open, ..verdict } }
        };
        claim.cases.iter().map(verdict).collect()
    }

    /// The other lemmas that a case of `lemma` waits for, if it lacks nothing else.
    fn missing(&self, script: &Script, lemma: &str, key: &str) -> Option<Vec<Missing>> {
        let mut items = script.items.iter().zip(&self.own_doubts);
        if items.any(|(item, doubt)| item.source == Source::Region(key) && doubt.is_some()) {
            return None;
        }
        let mut used = script.lemmas_used(key, &self.lemmas.keys().copied().collect());
        used.retain(|it| *it != lemma && self.unproved.contains_key(it));
        (!used.is_empty()).then(|| used.iter().map(|it| Missing::named(&self.lemmas[it])).collect())
    }
}

/// Whether `error` lists a missing instance of the lemma that falls under `case`.
fn is_missed(claim: &Claim, case: &CaseEntry, error: &str) -> bool {
    error.split("|-").skip(1).any(|goal| {
        let goal = goal.split('{').next().unwrap_or_default();
        let words = goal.split(|it: char| it.is_whitespace() || "().".contains(it));
        let words: Vec<&str> =
            words.filter(|it| !it.is_empty()).map(|it| it.trim_end_matches(',')).collect();
        words.first() == Some(&&*claim.name)
            && case.constants.iter().all(|constant| words.contains(&&**constant))
    })
}
