//! What `gen` says that it did, or would do.

use super::Generation;
use crate::provers::scaffold::{Event, Fate};
use std::collections::BTreeMap;
use std::path::Path;

const FATES: [(Fate, &str); 5] = [
    (Fate::Kept, "kept"),
    (Fate::New, "new"),
    (Fate::Changed, "changed"),
    (Fate::SetAside, "set aside"),
    (Fate::Returned, "returned"),
];

impl Generation {
    /// A line for each proof that needs a look, then the counts.
    pub fn summary(&self) -> String {
        let mut text = String::new();
        for plan in &self.plans {
            for copy in &plan.copies {
                text += &format!("{}: a copy of the edited file\n", copy.display());
            }
            // In a folder's first run everything is new, which is no news.
            for Event { fate, key, path, line } in plan.events.iter().filter(|_| !plan.is_first) {
                if let Some((_, word)) = FATES[1..].iter().find(|(it, _)| it == fate) {
                    text += &format!("{}:{line}: {word}: {key}\n", path.display());
                }
            }
        }
        let changes = self.changes();
        let removed = changes.values().filter(|(_, exists)| !exists).count();
        let events = || self.plans.iter().flat_map(|plan| &plan.events);
        let counts = FATES.map(|(fate, word)| {
            format!("{} {word}", events().filter(|event| event.fate == fate).count())
        });
        let (written, mut counts) = (changes.len() - removed, counts.join(", "));
        match events().filter(|event| event.fate == Fate::Inherited).count() {
            0 => {}
            inherited => counts += &format!(", {inherited} inherited"),
        }
        text + &format!("files: {written} written, {removed} removed\nproofs: {counts}\n")
    }

    /// A line for each file that is not as `gen` would leave it, then the verdict.
    pub fn staleness(&self) -> String {
        if self.is_fresh() {
            return "the generated files are up to date\n".into();
        }
        let mut lines: Vec<_> = self.plans.iter().flat_map(|it| it.problems.clone()).collect();
        for (path, change) in self.changes() {
            let state = match change {
                (false, _) => "missing",
                (true, true) => "stale",
                (true, false) => "no longer generated",
            };
            lines.push(format!("{}: {state}", path.display()));
        }
        lines.join("\n") + "\nthe generated files are stale: run `obligato gen`\n"
    }

    /// For each file that changes, whether it exists before and after.
    fn changes(&self) -> BTreeMap<&Path, (bool, bool)> {
        let mut changes = BTreeMap::new();
        for action in self.plans.iter().flat_map(|plan| &plan.actions) {
            let change = changes.entry(&*action.path).or_insert((action.before.is_some(), false));
            change.1 = action.after.is_some();
        }
        changes.retain(|_, (before, after)| *before || *after);
        changes
    }
}
