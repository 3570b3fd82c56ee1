//! The report for a person: a line for each verdict, then all about those that fall short.

use super::summary::summary;
use super::{Checked, Entry};
use crate::terminal::count;
use crate::verdict::{Check, Status};
use anstyle::{AnsiColor, Style};
use obligato_core::ir::{AlgebraId, LemmaKind};
use rayon::prelude::*;
use std::collections::BTreeSet;

const GOOD: Style = AnsiColor::Green.on_default();
const BAD: Style = AnsiColor::Red.on_default().bold();
const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

pub fn report(checked: &[Checked<'_>], in_full: bool) -> String {
    // Printing a value reads it back, which is most of the time of a run from the cache.
    let (lists, explanations): (Vec<_>, Vec<_>) =
        checked.par_iter().map(|it| section(it, in_full)).unzip();
    let last = format!("{BOLD}{}{BOLD:#}\n", summary(checked));
    [lists.concat(), explanations.concat(), vec![last]].concat().join("\n")
}

/// The list of a calculus's verdicts, and the explanations that follow all such lists.
fn section(checked: &Checked<'_>, in_full: bool) -> (Vec<String>, Vec<String>) {
    let (mut lines, mut explanations) = (Vec::new(), Vec::new());
    let entries: Vec<Entry> = checked.entries().collect();
    let mut folded = Vec::new();
    let is_explained = |it: &Entry| !it.is_ok() || in_full && it.verdict.status == Status::Refuted;
    let all_details: Vec<Vec<String>> = entries
        .par_iter()
        .map(|it| if is_explained(it) { Vec::new() } else { details(*it) })
        .collect();
    for (&entry, details) in entries.iter().zip(all_details) {
        match plain_law(entry).filter(|_| !in_full) {
            Some(group) if folded.contains(&group) => {}
            Some(group) => {
                folded.push(group);
                lines.push(laws(&entries, group));
                lines.extend(indent(8, entry.objections()));
            }
            None if is_explained(&entry) => {
                lines.push(line(entry));
                explanations.extend([entry.excerpt(), String::new()]);
                explanations.extend(indent(2, entry.explanation()));
                explanations.push(String::new());
            }
            None => {
                lines.push(line(entry));
                lines.extend(indent(8, [details, entry.objections()].concat()));
            }
        }
    }
    if !entries.is_empty() {
        lines.push(String::new());
    }
    for rejection in checked.rejections() {
        let heading = format!("{BAD}error{BAD:#}{BOLD}: {}{BOLD:#}", rejection.title());
        explanations.extend([heading, format!("  --> {}", rejection.place())]);
        explanations.extend(indent(2, rejection.message().lines().map(str::to_owned).collect()));
        explanations.push(String::new());
    }
    (lines, explanations)
}

/// Laws that share a line: they are of one algebra, and the provers say the same of them.
type Group<'a> = (AlgebraId, &'a [Check]);

/// The group of a law that is proved, with no more to say.
fn plain_law(entry: Entry<'_>) -> Option<Group<'_>> {
    let LemmaKind::Law(algebra, _) = entry.lemma().kind else { return None };
    let is_proved = entry.verdict.status == Status::Proved && entry.is_ok();
    (is_proved && details(entry).is_empty()).then_some((algebra, &entry.verdict.checks))
}

fn laws(entries: &[Entry<'_>], group: Group<'_>) -> String {
    let laws: Vec<_> = entries.iter().filter(|it| plain_law(**it) == Some(group)).collect();
    let engines = laws.iter().filter_map(|it| Some(it.verdict.engine?.to_string()));
    let remarks = engines.collect::<BTreeSet<_>>().into_iter().chain(laws[0].checks());
    let calculus = entries[0].calculus;
    let name = format!("{}::{}", calculus.info.name, calculus[group.0].info.name);
    let name = format!("{name}: {}", count(laws.len(), "law"));
    row(true, Status::Proved, &name, &Vec::from_iter(remarks).join(", "))
}

fn line(entry: Entry<'_>) -> String {
    let engine = entry.verdict.engine.map(|it| it.to_string());
    let cases = Some(entry.verdict.cases.len())
        .filter(|_| entry.verdict.status == Status::Proved && entry.lemma().induction.is_some())
        .filter(|&cases| cases > 0)
        .map(|cases| count(cases, "case"));
    let wanted = (!entry.has_status_wanted()).then(|| format!("wants {}", entry.wanted()));
    let remarks = engine.into_iter().chain(cases).chain(entry.checks()).chain(wanted);
    row(entry.is_ok(), entry.verdict.status, &entry.id(), &Vec::from_iter(remarks).join(", "))
}

fn row(is_ok: bool, status: Status, name: &str, remarks: &str) -> String {
    let (style, mark) = if is_ok { (GOOD, "ok") } else { (BAD, "FAIL") };
    let remarks =
        if remarks.is_empty() { String::new() } else { format!(" {DIM}({remarks}){DIM:#}") };
    format!("{style}{mark:4}  {status:7}{style:#}  {name}{remarks}")
}

/// What is worth saying of a verdict that is as wanted.
fn details(entry: Entry<'_>) -> Vec<String> {
    let progress = entry.progress();
    match entry.verdict.status {
        Status::Tested | Status::Open if !progress.is_empty() => {
            [progress, entry.coverage()].concat()
        }
        Status::Proved => [entry.chains(), entry.assumptions()].concat(),
        Status::Tested if entry.ledger.provers.is_empty() => entry.coverage(),
        Status::Tested | Status::Open => [entry.reason(), entry.coverage()].concat(),
        Status::Refuted => entry.refutation(),
    }
}

fn indent(width: usize, lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(move |line| format!("{:width$}{line}", "").trim_end().to_owned())
}
