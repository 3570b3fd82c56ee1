//! Decides which lemmas the proofs in a folder really prove.
//!
//! A lemma counts if it proves a fresh copy of its statement, with the generated mode and in the
//! empty world, while Twelf is in safe mode and so takes nothing on trust.
//!
//! The generated proofs are checked on their own, where nothing that people wrote can touch them.
//! What people wrote is split into declarations (`lexer`), cleared of those that could change what
//! a statement means (`policy`), and loaded with the current generated text (`script`). That is done
//! twice: as they would load it, for the errors and the cases (`findings`), and then in safe mode.

mod findings;
mod lexer;
mod policy;
mod script;

use super::entry::{Claim, DECIDED, Entry, LEMMAS};
use super::lf::print;
use crate::error::Result;
use crate::provers::process::Executable;
use crate::provers::reading::{Reading, Report};
use crate::provers::scaffold::Merged;
use findings::Findings;
use obligato_core::ir::{Calculus, LemmaId, Wanted};
use rustc_hash::{FxHashMap, FxHashSet};
use script::{Script, Source};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A lemma to check, and the text of its restatement.
struct Check<'e> {
    id: LemmaId,
    claim: &'e Claim,
    text: String,
}

pub fn audit(
    calculus: &Calculus,
    entries: &BTreeMap<LemmaId, Entry>,
    merged: &Merged,
    twelf: &Executable,
) -> Result<Report> {
    let texts = merged.files.iter().map(|it| String::from_utf8_lossy(&it.bytes).into_owned());
    let texts: Vec<String> = texts.collect();
    let regions = merged.files.iter().flat_map(|file| &file.regions);
    let written: FxHashSet<&str> =
        regions.filter(|it| it.is_written).map(|it| it.key.as_str()).collect();
    let (mut report, mut generated, mut refuted, mut open) =
        (Report::default(), Vec::new(), Vec::new(), Vec::new());
    for (&id, entry) in entries {
        let check = |claim| Check { id, claim, text: print(&claim.restatement) };
        match entry {
            Entry::Proved(Claim { inadequacy: Some(why), .. }) | Entry::Refuted(Err(why)) => {
                report.readings.insert(id, not_proved(format!("Twelf cannot check it: {why}")));
            }
            Entry::Proved(claim) => generated.push(check(claim)),
            Entry::Refuted(Ok(results)) => refuted.push((id, results.as_slice())),
            // A lemma none of whose cases can arise is proved with nothing written.
            Entry::Open(claim)
                if calculus[id].wanted == Wanted::ProvedIn(super::NAME.id)
                    || claim.regions.iter().any(|key| written.contains(key.as_str()))
                    || claim.cases.iter().all(|case| case.key.is_none()) =>
            {
                open.push(check(claim))
            }
            Entry::Open(_) | Entry::Assumed => {}
        }
    }
    if !generated.is_empty() || !refuted.is_empty() {
        let script = Script::new(merged, &texts, &[LEMMAS]);
        check_generated(script, &generated, &refuted, twelf, &mut report)?;
    }
    if !open.is_empty() || !written.is_empty() {
        let lemmas = entries.iter().filter_map(|(id, entry)| match entry {
            Entry::Open(claim) => Some((&*claim.name, calculus.lemma_path(*id))),
            _ => None,
        });
        check_written(
            Script::new(merged, &texts, &[]),
            &open,
            &lemmas.collect(),
            twelf,
            &mut report,
        )?;
    }
    Ok(report)
}

fn not_proved(reason: String) -> Reading {
    Reading::NotProved { reason, cases: Vec::new() }
}

/// Adds the restatements to `script`, and gives the index of the `%total` that ends each.
fn restate<'t>(script: &mut Script<'t>, checks: &'t [Check]) -> Vec<usize> {
    let end = |check: &'t Check| {
        script.add(LEMMAS, 0, &check.text, Source::Audit(&check.claim.name));
        script.items.len() - 1
    };
    checks.iter().map(end).collect()
}

/// `refuted` has the constants whose proofs refute each lemma.
fn check_generated<'t>(
    mut script: Script<'t>,
    checks: &'t [Check],
    refuted: &[(LemmaId, &[Rc<str>])],
    twelf: &Executable,
    report: &mut Report,
) -> Result<()> {
    let ends = restate(&mut script, checks);
    let unreadable = script.unreadable.first().map(|(_, why)| why.to_string());
    let loaded = unreadable.map_or_else(|| script.load(twelf, true), |why| Ok(Err(why)))?;
    let (by_name, by_item) = script.causes(true);
    let reading = |cause: Option<&Rc<str>>, accepted: Reading| match (&loaded, cause) {
        (Err(why), _) => not_proved(why.clone()),
        (_, Some(why)) => not_proved(why.to_string()),
        (Ok(_), None) => accepted,
    };
    for (check, end) in checks.iter().zip(ends) {
        let accepted = Reading::Proved { assumes: Vec::new() };
        report.readings.insert(check.id, reading(by_item[end].as_ref(), accepted));
    }
    let established = loaded.as_deref().map(|it| script.established(it)).unwrap_or_default();
    for (id, results) in refuted {
        let cause = results.iter().find_map(|name| by_name.get(&**name));
        let accepted = match results.iter().find(|name| !established.contains(&***name)) {
            Some(name) => not_proved(format!("Twelf has not loaded a proof of `{name}`")),
            None => Reading::Refuted { assumes: Vec::new() },
        };
        report.readings.insert(*id, reading(cause, accepted));
    }
    Ok(())
}

/// `lemmas` has what the calculus calls each lemma with regions, by the name of its family.
fn check_written<'t>(
    mut script: Script<'t>,
    checks: &'t [Check],
    lemmas: &'t FxHashMap<&'t str, String>,
    twelf: &Executable,
    report: &mut Report,
) -> Result<()> {
    skip_unused_proofs(&mut script);
    let ends = restate(&mut script, checks);
    let on_trust = script.load(twelf, false)?;
    // What only safe mode refuses is a proof that is not finished, and no error.
    report.rejections = std::mem::take(&mut script.rejections);
    report.rejections.sort_by_key(|it| it.line);
    let mut fail_all = |why: String| {
        report.readings.extend(checks.iter().map(|it| (it.id, not_proved(why.clone()))));
        Ok(())
    };
    let on_trust = match on_trust {
        Ok(loaded) => loaded,
        Err(why) => return fail_all(why),
    };
    let findings = Findings::of(&script, lemmas);
    let mut reasons: Vec<Option<Rc<str>>> =
        checks.iter().map(|it| findings.against(it.claim)).collect();
    if reasons.iter().any(Option::is_none) {
        let loaded = match script.load(twelf, true)? {
            Ok(loaded) => loaded,
            Err(why) => return fail_all(why),
        };
        let (_, causes) = script.causes(true);
        for (reason, &end) in reasons.iter_mut().zip(&ends).filter(|(_, end)| !loaded[**end]) {
            reason.get_or_insert(causes[end].clone().unwrap_or("it is not total".into()));
        }
    }
    for ((check, reason), end) in checks.iter().zip(reasons).zip(ends) {
        let reading = match reason {
            Some(why) => Reading::NotProved {
                reason: why.to_string(),
                cases: findings.cases(&script, check.claim, on_trust[end]),
            },
            None => Reading::Proved { assumes: Vec::new() },
        };
        report.readings.insert(check.id, reading);
    }
    Ok(())
}

/// The generated proofs take seconds to check, and add nothing to the families above them.
fn skip_unused_proofs(script: &mut Script) {
    let decided = script.items.iter().filter(|it| it.file == DECIDED);
    let names: FxHashSet<&str> = decided.filter_map(|it| it.declaration.declares()).collect();
    let mut later = script.items.iter().filter(|it| it.file == LEMMAS);
    if !later.any(|item| item.declaration.identifiers().any(|it| names.contains(it))) {
        script.items.retain(|it| it.file != DECIDED);
    }
}
