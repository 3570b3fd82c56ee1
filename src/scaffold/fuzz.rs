//! The merger on files in memory, for the fuzz target and the property test.

use super::{Action, Comment, Document, Folder, Plan, Region};
use std::collections::BTreeMap;
use std::path::Path;

/// A folder's files, by name.
pub(super) type Files = BTreeMap<String, Vec<u8>>;

pub(super) fn open(files: &Files) -> Folder {
    Folder::holding(Path::new(""), files.clone())
}

pub(super) fn apply(files: &mut Files, actions: &[Action]) {
    for action in actions {
        let name = action.path.to_string_lossy().into_owned();
        let before = match &action.after {
            Some(bytes) => files.insert(name, bytes.clone()),
            None => files.remove(&name),
        };
        assert_eq!(before, action.before, "an action is wrong about its file");
    }
}

pub(super) fn holds(files: &Files, text: &[u8]) -> bool {
    text.is_empty() || files.values().any(|file| file.windows(text.len()).any(|part| part == text))
}

/// The number of actions taken; `None` if something stands in the way.
fn regenerate(files: &mut Files, keys: &[&str], force: bool) -> Option<usize> {
    let section = |key: &&str| {
        let statement = format!("Lemma {key} : {}.", keys.len());
        format!("{statement}\n{}\n", Region::proof(*key, &statement, "Admitted."))
    };
    let text: String = keys.iter().map(section).collect();
    let documents = [Document::new("A.v", Comment::Coq, &text)];
    let plan = Plan::new(&open(files), &documents, force).ok()?;
    plan.problems.is_empty().then(|| {
        apply(files, &plan.actions);
        plan.actions.len()
    })
}

/// Splices `input` into a scaffold (its first three bytes say where, and over how much), then takes
/// a region away and brings it back. Panics if typed text is lost, or regeneration never settles.
pub fn fuzz(input: &[u8]) {
    let [high, low, length, text @ ..] = input else { return };
    let mut files = Files::new();
    assert_eq!(regenerate(&mut files, &["a", "b", "c"], false), Some(1));
    for file in files.values_mut() {
        let start = usize::from(u16::from_be_bytes([*high, *low])) % (file.len() + 1);
        let end = file.len().min(start + usize::from(length / 2));
        file.splice(start..end, text.iter().copied());
    }
    let typed = open(&files).typed;
    if regenerate(&mut files, &["c", "a"], length % 2 == 1).is_none() {
        return;
    }
    assert_eq!(regenerate(&mut files, &["c", "a"], false), Some(0), "it does not settle");
    assert!(regenerate(&mut files, &["a", "b", "c"], false).is_some(), "it refuses its own files");
    for (_, entry) in typed.iter().filter(|(_, entry)| !entry.is_blank()) {
        assert!(holds(&files, &entry.body), "`{}` was lost", entry.label.key);
    }
}
