//! The last lines of a report in text.

use super::{Checked, Entry};
use crate::terminal::count;
use crate::verdict::{ProverName, Status};

/// A line for each prover that was run, then the counts and the outcome.
pub fn summary(checked: &[Checked<'_>]) -> String {
    let entries: Vec<Entry> = checked.iter().flat_map(|it| it.entries()).collect();
    if entries.is_empty() {
        return "0 obligations: there is no algebra, lemma or example to check.".to_owned();
    }
    let tally = |status: Status| {
        let number = entries.iter().filter(|it| it.verdict.status == status).count();
        (number > 0).then(|| format!("{number} {status}"))
    };
    let statuses = [Status::Proved, Status::Tested, Status::Open, Status::Refuted];
    let tallies: Vec<String> = statuses.into_iter().filter_map(tally).collect();
    let errors = checked.iter().flat_map(|it| it.rejections()).count();
    let short = match entries.iter().filter(|it| !it.is_ok()).count() {
        0 if errors > 0 => "",
        0 => " All as wanted.",
        1 => " 1 falls short.",
        number => &format!(" {number} fall short."),
    };
    let errors = match errors {
        0 => String::new(),
        _ => format!(" {} in the scaffolds.", count(errors, "error")),
    };
    let provers = &entries[0].ledger.provers;
    let checks: String = provers.iter().map(|prover| checked_by(*prover, &entries)).collect();
    let total = count(entries.len(), "obligation");
    format!("{checks}{total}: {}.{short}{errors}", tallies.join(", "))
}

/// As in "Coq has checked 12 of 13 proofs and 1 of 1 refutation."
fn checked_by(prover: ProverName, entries: &[Entry<'_>]) -> String {
    let share = |status: Status, noun: &str| {
        let all = entries.iter().filter(|it| it.verdict.status == status);
        let checked = all.clone().filter(|it| it.verdict.checked_by().any(|by| by == prover));
        format!("{} of {}", checked.count(), count(all.count(), noun))
    };
    let refutations = match entries.iter().any(|it| it.verdict.status == Status::Refuted) {
        true => format!(" and {}", share(Status::Refuted, "refutation")),
        false => String::new(),
    };
    format!("{} has checked {}{refutations}.\n", prover.title, share(Status::Proved, "proof"))
}
