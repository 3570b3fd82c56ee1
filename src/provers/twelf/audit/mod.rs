//! Decides which lemmas the proofs in a folder really prove.
//!
//! Each lemma must prove a fresh copy of its statement, with the generated mode and in the empty
//! world. The current generated text is loaded with what people wrote, first as they would load it,
//! for the errors and the cases, and then in safe mode, where Twelf takes nothing on trust.

mod policy;
mod script;

use super::encode::{Total, totality};
use super::files::{CaseEntry, Claim, DECIDED, Files, HELPERS, LEMMAS, audit_name};
use crate::error::Result;
use crate::provers::process::Executable;
use crate::provers::reading::Reading;
use crate::provers::scaffold::Merged;
use crate::verdict::{CaseVerdict, Status};
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use rustc_hash::{FxHashMap, FxHashSet};
use script::{Item, Script, Source};
use std::collections::BTreeMap;
use std::rc::Rc;

pub fn audit(
    calculus: &Calculus,
    files: &Files,
    merged: &Merged,
    twelf: &Executable,
) -> Result<BTreeMap<LemmaId, Reading>> {
    let regions = merged.files.iter().flat_map(|file| &file.regions);
    let written: FxHashSet<&str> =
        regions.filter(|it| it.is_written).map(|it| it.key.as_str()).collect();
    let claims =
        files.entries.iter().filter_map(|(id, it)| Some((*id, it.file, it.claim.as_ref()?)));
    let claims: Vec<(LemmaId, &str, &Claim)> = claims
        .filter(|(id, _, claim)| {
            calculus[*id].wanted == Wanted::ProvedIn(super::NAME.id)
                || claim.keys().any(|it| written.contains(it))
        })
        .collect();
    if claims.is_empty() {
        return Ok(BTreeMap::new());
    }
    let texts = merged.files.iter().map(|it| String::from_utf8_lossy(&it.bytes).into_owned());
    let texts: Vec<String> = texts.collect();
    let checks: Vec<String> = claims.iter().map(|(_, _, claim)| claim.check()).collect();
    let mut script = Script::new(merged, &texts);
    if claims.iter().all(|(_, file, _)| *file != DECIDED) {
        skip_unused_laws(&mut script);
    }
    let ends = claims.iter().zip(&checks).map(|((_, _, claim), check)| {
        script.add(LEMMAS, 0, check, Source::Audit(&claim.statement.name));
        script.items.len() - 1
    });
    let ends: Vec<usize> = ends.collect();
    let nothing_proved = |reason: String| {
        let reading = Reading::NotProved { reason, cases: Vec::new() };
        Ok(claims.iter().map(|(id, ..)| (*id, reading.clone())).collect())
    };
    let on_trust = match script.load(twelf, false)? {
        Ok(loaded) => loaded,
        Err(why) => return nothing_proved(why),
    };
    let findings = Findings::of(&script);
    let mut reasons: Vec<Option<Rc<str>>> =
        claims.iter().map(|it| findings.against(it.2)).collect();
    if reasons.iter().any(Option::is_none) {
        let loaded = match script.load(twelf, true)? {
            Ok(loaded) => loaded,
            Err(why) => return nothing_proved(why),
        };
        let (_, causes) = script.causes(true);
        for (reason, &end) in reasons.iter_mut().zip(&ends).filter(|(_, end)| !loaded[**end]) {
            reason.get_or_insert(causes[end].clone().unwrap_or("it is not total".into()));
        }
    }
    let reading = |claim: &Claim, reason: Option<Rc<str>>, end: usize| match reason {
        Some(why) => Reading::NotProved {
            reason: why.to_string(),
            cases: findings.cases(&script, claim, on_trust[end]),
        },
        None => Reading::Proved { assumes: Vec::new() },
    };
    let judged = claims.iter().zip(reasons).zip(ends);
    Ok(judged.map(|(((id, _, claim), reason), end)| (*id, reading(claim, reason, end))).collect())
}

/// The generated proofs take seconds to check, and add nothing to the families above them.
fn skip_unused_laws(script: &mut Script) {
    let decided = script.items.iter().filter(|it| it.file == DECIDED);
    let names: FxHashSet<&str> = decided.filter_map(|it| it.declaration.declares()).collect();
    let mut later = script.items.iter().filter(|it| it.file == LEMMAS);
    if !later.any(|item| item.declaration.identifiers().any(|it| names.contains(it))) {
        script.items.retain(|it| it.file != DECIDED);
    }
}

impl Claim {
    fn keys(&self) -> impl Iterator<Item = &str> {
        self.regions.iter().map(String::as_str)
    }

    /// A copy of the statement, proved from the lemma. Its last declaration is the `%total`.
    fn check(&self) -> String {
        let (name, arity) = (audit_name(&self.statement), self.statement.arity());
        let arguments: String = (1..=arity).map(|it| format!(" X{it}")).collect();
        let clause = format!("- : {name}{arguments} <- {}{arguments}.\n", self.statement.name);
        let total = totality(&[Total { name: name.into(), arity, measure: Vec::new() }]);
        format!("{}{clause}{total}", self.audit_heading)
    }
}

impl CaseEntry {
    /// Whether `clause` is in this case's region, and its head names this case.
    fn confines(&self, clause: &Item) -> bool {
        let head = clause.declaration.body().split(|it| *it == "<-").next().unwrap_or_default();
        self.key.as_deref().is_some_and(|key| clause.source == Source::Region(key))
            && self.constants.iter().all(|it| head.contains(&&**it))
    }
}

/// What is wrong in each region and with each family, after the first load.
struct Findings<'t> {
    errors: FxHashMap<&'t str, Rc<str>>,
    broken: script::Causes<'t>,
    unproved: script::Causes<'t>,
}

impl<'t> Findings<'t> {
    fn of(script: &Script<'t>) -> Self {
        let ((broken, _), (unproved, _)) = (script.causes(false), script.causes(true));
        let mut errors: FxHashMap<_, _> = script.unreadable.iter().cloned().collect();
        for item in &script.items {
            if let (Source::Region(key), Some(fault)) = (item.source, &item.fault) {
                errors.entry(key).or_insert(fault.clone());
            }
        }
        Findings { errors, broken, unproved }
    }

    /// The empty key stands for generated text.
    fn error(&self, claim: &Claim) -> Option<Rc<str>> {
        let error =
            ["", HELPERS].into_iter().chain(claim.keys()).find_map(|it| self.errors.get(it));
        error.or(self.broken.get(&*claim.statement.name)).cloned()
    }

    fn against(&self, claim: &Claim) -> Option<Rc<str>> {
        if let Some(why) = &claim.inadequacy {
            return Some(format!("Twelf cannot prove it: {why}").into());
        }
        let Some(error) = self.error(claim) else {
            return self.unproved.get(&*claim.statement.name).cloned();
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
    fn cases(&self, script: &Script, claim: &Claim, is_total: bool) -> Vec<CaseVerdict> {
        let (error, name) = (self.error(claim), &*claim.statement.name);
        let items = script.items.iter().zip(script.doubts(name));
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
            let status = if is_checked && doubt.is_none() { Status::Proved } else { Status::Open };
            CaseVerdict { name: case.name.clone(), status, reason: doubt.map(|it| it.to_string()) }
        };
        claim.cases.iter().map(verdict).collect()
    }
}

/// Whether `error` lists a missing instance of the lemma that falls under `case`.
fn is_missed(claim: &Claim, case: &CaseEntry, error: &str) -> bool {
    error.split("|-").skip(1).any(|goal| {
        let goal = goal.split('{').next().unwrap_or_default();
        let words = goal.split(|it: char| it.is_whitespace() || "().".contains(it));
        let words: Vec<&str> =
            words.filter(|it| !it.is_empty()).map(|it| it.trim_end_matches(',')).collect();
        words.first() == Some(&&*claim.statement.name)
            && case.constants.iter().all(|constant| words.contains(&&**constant))
    })
}
