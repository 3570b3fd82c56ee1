//! Random histories of source edits, proof edits and killed runs, against a model of what was typed.

use super::fuzz::{Files, apply, fuzz, holds, open};
use super::{Comment, Document, Plan, Region, aside};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;

const KEYS: [&str; 5] = ["imports", "progress/App", "progress/λ", "step*/Refl", "Cost::order_refl"];
const FILES: [(&str, Comment); 3] = [
    ("A.v", Comment::Parentheses),
    ("deep/B.v", Comment::Parentheses),
    ("c.elf", Comment::Percent),
];
const LINES: [&[u8]; 10] = [
    b"  intros; auto.\n",
    b"\tQed.  \r\n",
    b"\n",
    b"(* caf\xE9 \xFF\0 *)\n",
    b"(* obligato:end *)\n",
    b"(* obligato:begin progress/App *)\n",
    b"see (* obligato:end imports *)\n",
    b"% obligato:format 1 c.elf\n",
    b"=======\n",
    b"# To drop one for good, delete it with its two markers.\n",
];

/// Where a key's region is, and the versions of its statement and its default.
type Source = BTreeMap<&'static str, (usize, u8, u8)>;

#[derive(Clone, Debug)]
enum Edit {
    Declare(&'static str, (usize, u8, u8)),
    Remove(&'static str),
    Type(&'static str, Vec<&'static [u8]>),
    Regenerate,
    /// Stops after so many actions.
    Kill(usize),
}

fn edit() -> impl Strategy<Value = Edit> {
    let key = || prop::sample::select(&KEYS[..]);
    let lines = prop::collection::vec(prop::sample::select(&LINES[..]), 0..4);
    prop_oneof![
        3 => (key(), (0..FILES.len(), 0..2u8, 0..2u8)).prop_map(|(key, it)| Edit::Declare(key, it)),
        1 => key().prop_map(Edit::Remove),
        3 => (key(), lines).prop_map(|(key, lines)| Edit::Type(key, lines)),
        2 => Just(Edit::Regenerate),
        1 => (0..4usize).prop_map(Edit::Kill),
    ]
}

fn default(version: u8) -> String {
    format!("Admitted. (* {version} *)\n")
}

fn plan(source: &Source, files: &Files) -> Plan {
    let document = |(index, (path, comment)): (usize, (&str, Comment))| {
        let mut text = String::new();
        for (key, (_, statement, version)) in source.iter().filter(|(_, it)| it.0 == index) {
            let region = Region::proof(*key, statement.to_string(), default(*version));
            text += &format!("% obligato:end {key}\n<<<<<<< {statement}\n>>>>>>>\n{region}\n");
        }
        (!text.is_empty()).then(|| Document::new(path, comment, &text))
    };
    let documents: Vec<_> = FILES.into_iter().enumerate().filter_map(document).collect();
    let plan = Plan::new(&open(files), &documents, false).unwrap();
    assert_eq!(plan.problems, [""; 0]);
    plan
}

/// The file with a key's region, and the bytes that the region spans.
fn find<'a>(files: &'a mut Files, key: &str) -> Option<(&'a mut Vec<u8>, std::ops::Range<usize>)> {
    files.iter_mut().filter(|(name, _)| *name != aside::PATH).find_map(|(_, file)| {
        let (mut start, mut offset) = (None, 0);
        for line in file.clone().split_inclusive(|byte| *byte == b'\n') {
            match String::from_utf8_lossy(line).split_whitespace().collect::<Vec<_>>()[..] {
                [_, "obligato:begin", it, sums, ..] if it == key && sums.contains('-') => {
                    start = Some(offset + line.len());
                }
                [_, "obligato:changed", ..] => start = start.map(|_| offset + line.len()),
                [_, "obligato:end", it, ..] if it == key => return Some((file, start?..offset)),
                _ => {}
            }
            offset += line.len();
        }
        None
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn nothing_typed_is_ever_lost(edits in prop::collection::vec(edit(), 1..40)) {
        let mut source = Source::new();
        let mut files = Files::from([("Mine.v".to_owned(), b"mine".to_vec())]);
        let mut typed = BTreeMap::new();
        let mut was_killed = false;
        for (time, edit) in edits.into_iter().chain([Edit::Regenerate]).enumerate() {
            match edit {
                Edit::Declare(key, place) => drop(source.insert(key, place)),
                Edit::Remove(key) => drop(source.remove(key)),
                // A killed run can leave a region in two files, and then either version may count.
                Edit::Type(..) if was_killed => {}
                Edit::Type(key, lines) => {
                    if let Some((file, region)) = find(&mut files, key) {
                        let text = [lines.concat(), format!("exact {time}.\n").into()].concat();
                        file.splice(region, text.clone());
                        typed.insert(key, text);
                    }
                }
                Edit::Kill(after) => {
                    let actions = plan(&source, &files).actions;
                    apply(&mut files, &actions[..after.min(actions.len())]);
                    was_killed = true;
                }
                Edit::Regenerate => {
                    let actions = plan(&source, &files).actions;
                    apply(&mut files, &actions);
                    was_killed = false;
                    prop_assert!(plan(&source, &files).actions.is_empty());
                    for (key, (_, _, version)) in &source {
                        let wanted = typed.get(key).cloned().unwrap_or(default(*version).into());
                        let (file, region) = find(&mut files, key).unwrap();
                        prop_assert_eq!(&file[region], wanted);
                    }
                    let is_waiting = typed.keys().any(|key| !source.contains_key(key));
                    prop_assert_eq!(files.contains_key(aside::PATH), is_waiting);
                }
            }
            prop_assert!(typed.values().all(|text| holds(&files, text)));
            prop_assert_eq!(&files["Mine.v"], b"mine");
        }
    }

    #[test]
    fn a_splice_is_refused_or_loses_nothing(
        place in any::<[u8; 2]>(),
        length in 0..6u8,
        lines in prop::collection::vec(prop::sample::select(&LINES[..]), 0..3),
    ) {
        fuzz(&[&place[..], &[length], &lines.concat()].concat());
    }
}

#[test]
fn typed_text_is_not_mistaken_for_a_later_default() {
    let mut files = Files::new();
    for version in [0, 1, 2] {
        let actions = plan(&Source::from([("k", (0, 0, version))]), &files).actions;
        apply(&mut files, &actions);
        let (file, region) = find(&mut files, "k").unwrap();
        if version == 0 {
            file.splice(region, default(1).into_bytes());
        } else {
            assert_eq!(file[region], *default(1).as_bytes());
        }
    }
}

#[test]
fn two_versions_of_one_proof_are_both_kept() {
    let source = Source::from([("k", (0, 0, 0))]);
    let mut files = Files::new();
    for (file, text) in [(0, "one\n"), (2, "two\n")] {
        let mut branch = Files::new();
        apply(&mut branch, &plan(&Source::from([("k", (file, 0, 0))]), &Files::new()).actions);
        let (file, region) = find(&mut branch, "k").unwrap();
        file.splice(region, text.bytes());
        files.extend(branch);
    }
    let actions = plan(&source, &files).actions;
    apply(&mut files, &actions);
    assert!(holds(&files, b"one\n") && holds(&files, b"two\n"));
    assert!(plan(&source, &files).actions.is_empty());
}

/// Where case does not count, the old file is in the way of the new one.
#[test]
fn a_file_is_removed_before_its_successor_is_written() {
    let plan = |files: &Files, path| {
        Plan::new(&open(files), &[Document::new(path, Comment::Semicolon, "")], false)
            .unwrap()
            .actions
    };
    let mut files = Files::new();
    apply(&mut files, &plan(&Files::new(), "Up.smt2"));
    let steps = plan(&files, "UP.smt2").into_iter().map(|it| (it.path, it.after.is_some()));
    assert_eq!(Vec::from_iter(steps), [("Up.smt2".into(), false), ("UP.smt2".into(), true)]);
}
