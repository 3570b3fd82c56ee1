//! The merger on files in memory, for the fuzz target and the property test.

use super::marker::{self, Marker};
use super::{Action, Comment, Document, Folder, Plan, Region};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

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

const FILE: &str = "Lemmas.v";
const PROOF: &str = "auto. Qed.";

/// The number of actions taken; `None` if something stands in the way. Each statement changes with
/// the number of keys.
fn regenerate(files: &mut Files, keys: &[&str], force: bool) -> Option<usize> {
    let section = |key: &&str| {
        let statement = format!("Lemma {key} : {}.", keys.len());
        format!("{statement}\n{}\n", Region::proof(*key, &statement, "Admitted."))
    };
    let text: String = keys.iter().map(section).collect();
    let documents = [Document::new(FILE, Comment::Parentheses, &text)];
    let plan = Plan::new(&open(files), &documents, force).ok()?;
    plan.problems.is_empty().then(|| {
        apply(files, &plan.actions);
        plan.actions.len()
    })
}

/// A folder in which `a` has a flagged proof, that of `d` is set aside, and `b` and `c` have none.
static FOLDER: LazyLock<Files> = LazyLock::new(|| {
    let mut files = Files::new();
    regenerate(&mut files, &["a", "d", "b", "c"], false);
    for file in files.values_mut() {
        *file = String::from_utf8_lossy(file).replacen("Admitted.", PROOF, 2).into_bytes();
    }
    assert_eq!(regenerate(&mut files, &["a", "b", "c"], false), Some(2));
    files
});

/// Takes regions away, reorders them and brings them back. Unless `gen` refuses the folder at once,
/// it must settle, and keep every region that was typed in and all of `lines`.
fn survives(mut files: Files, force: bool, lines: &[&[u8]]) {
    let typed = open(&files).typed;
    if regenerate(&mut files, &["c", "a"], force).is_none() {
        return;
    }
    assert_eq!(regenerate(&mut files, &["c", "a"], false), Some(0), "it does not settle");
    let last = regenerate(&mut files, &["d", "b", "a", "c"], false);
    assert!(last.is_some(), "it refuses its own files");
    let bodies = typed.iter().filter(|(_, it)| !it.is_blank()).map(|(_, it)| it.body.as_slice());
    for text in bodies.chain(lines.iter().copied()) {
        assert!(holds(&files, text), "`{}` was lost", text.escape_ascii());
    }
}

/// Tries `input` as a whole scaffold, then as a splice into a folder: its first three bytes say
/// where, over how much, and whether to force.
pub fn fuzz(input: &[u8]) {
    survives(Files::from([(FILE.to_owned(), input.to_vec())]), true, &[]);
    let [high, low, length, text @ ..] = input else { return };
    let mut files = FOLDER.clone();
    let old: Vec<u8> = files.values().flatten().copied().collect();
    let Some((name, file)) = files.iter_mut().nth(usize::from(high >> 7)) else { return };
    let start = usize::from(u16::from_be_bytes([high & 0x7F, *low])) % (file.len() + 1);
    file.splice(start..file.len().min(start + usize::from(length / 2)), text.iter().copied());
    // What was typed is told without the parser's idea of a region, which could be the fault.
    let is_typed = |line: &&[u8]| {
        !marker::lines(&old).any(|it| it.trim_ascii() == *line)
            && Marker::parse(line).is_none()
            && marker::header_version(line, name).is_none()
    };
    let file = file.clone();
    let lines: Vec<_> = marker::lines(&file).map(<[u8]>::trim_ascii).filter(is_typed).collect();
    survives(files, length % 2 == 1, &lines);
}
