//! `obligato gen` keeps what people write, through the real binary and real files.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod common;

use common::{Project, Run, calculus, repository};
use rand::{Rng, SeedableRng};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const PROVERS: [&str; 2] = ["coq", "twelf"];
type Files = BTreeMap<String, Vec<u8>>;

/// A calculus with these rules, each with a number to vary its statement by, and one lemma.
fn items(rules: &[(&str, u32)], lemma: &str) -> String {
    let rule =
        |(name, size): &(&str, u32)| format!("rule {name} {{ small(n), --- small(n + {size}) }}");
    let rules: String = rules.iter().map(rule).collect();
    format!(
        "judgment small(n: Nat) {{ rule Zero {{ small(0) }} {rules} }}
         judgment good(n: Nat) {{ rule Any {{ good(n) }} }}
         #[open] #[induction(small)] lemma {lemma}(n: Nat) {{ small(n), --- good(n) }}"
    )
}

fn regenerate(project: &Project, rules: &[(&str, u32)], lemma: &str) -> Run {
    project.write("toy.rs", calculus("toy", &items(rules, lemma)));
    project.run(&["gen"])
}

/// With the rule `Up`, whose case holds `proof` in both provers.
fn proved(proof: &[u8]) -> Project {
    let project = Project::empty();
    regenerate(&project, &[("Up", 1)], "safe").exits(0);
    for prover in PROVERS {
        Region::find(&project, prover, "safe/Up").unwrap().fill(&project, proof);
    }
    project
}

fn files(root: &Path) -> Files {
    let entries = ignore::WalkBuilder::new(root).standard_filters(false).build().flatten();
    let file = |path: &Path| {
        Some((path.strip_prefix(root).ok()?.to_str()?.to_owned(), fs::read(path).ok()?))
    };
    entries.filter_map(|entry| file(entry.path())).collect()
}

fn snapshot(project: &Project) -> Files {
    files(&project.path(""))
}

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// A scaffold as lines, and the indices of one region's markers.
struct Region {
    path: String,
    lines: Vec<Vec<u8>>,
    begin: usize,
    end: usize,
}

impl Region {
    fn find(project: &Project, prover: &str, key: &str) -> Option<Self> {
        snapshot(project).into_iter().find_map(|(path, bytes)| {
            let lines: Vec<_> = bytes.split_inclusive(|it| *it == b'\n').map(Vec::from).collect();
            let marker = |word: &str| {
                lines.iter().position(|line| {
                    String::from_utf8_lossy(line).split_whitespace().skip(1).take(2).eq([word, key])
                })
            };
            let (begin, end) = (marker("obligato:begin")?, marker("obligato:end")?);
            let is_scaffold = path.ends_with(".v") || path.ends_with(".elf");
            (is_scaffold && path.contains(prover)).then_some(Self { path, lines, begin, end })
        })
    }

    fn is_flagged(&self) -> bool {
        holds(&self.lines[self.begin + 1], b"obligato:changed")
    }

    fn body(&self) -> Vec<u8> {
        self.lines[self.begin + 1 + usize::from(self.is_flagged())..self.end].concat()
    }

    fn fill(mut self, project: &Project, text: &[u8]) {
        self.lines.splice(self.begin + 1..self.end, [text.to_vec()]);
        self.save(project);
    }

    fn save(&self, project: &Project) {
        project.write(&self.path, self.lines.concat());
    }
}

#[track_caller]
fn assert_kept(project: &Project, key: &str, proof: &[u8]) {
    for prover in PROVERS {
        let body = Region::find(project, prover, key).unwrap().body();
        assert_eq!(body.escape_ascii().to_string(), proof.escape_ascii().to_string());
    }
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

#[test]
fn output_is_the_same_on_every_run_and_check_writes_nothing() {
    let project = Project::copying("examples/atomicity.rs");
    let before = snapshot(&project);
    assert_says(&project.run(&["gen", "--check", "--out", "a"]).exits(1).stdout, ": missing");
    assert!(snapshot(&project) == before && !project.path("a").exists());
    project.run(&["gen", "--out", "a"]).exits(0);
    project.run(&["gen", "--out", "b c/d", "--jobs", "1"]).exits(0);
    assert!(files(&project.path("a")) == files(&project.path("b c/d")));
    assert!(project.path("a/proofs/coq/atomicity/_CoqProject").exists());
    assert!(project.path("a/proofs/twelf/atomicity/sources.cfg").exists());
    project.run(&["gen", "--check", "--out", "a"]).exits(0);
    assert_says(&project.run(&["gen", "--out", "a"]).exits(0).stdout, "0 written, 0 removed");
}

#[test]
fn a_new_rule_adds_its_case_and_keeps_every_byte() {
    let proof =
        b"intro \t\r\n\n(* caf\xE9, obligato:end safe/Up *)\n(* obligato:begin *)\n=======\n";
    let project = proved(proof);
    project.run(&["gen", "--check"]).exits(0);
    let run = regenerate(&project, &[("Jump", 5), ("Up", 1)], "safe").exits(0);
    assert_says(&run.stdout, ": new: safe/Jump\n");
    assert_says(&run.stdout, "proofs: 2 kept, 2 new, 0 changed, 0 set aside, 0 returned\n");
    assert_kept(&project, "safe/Up", proof);
}

#[test]
fn a_changed_statement_is_flagged_until_it_changes_back_or_is_checked() {
    let project = proved(b"mine\n");
    let flags = || PROVERS.map(|it| Region::find(&project, it, "safe/Up").unwrap().is_flagged());
    assert_says(&regenerate(&project, &[("Up", 2)], "safe").exits(0).stdout, ": changed: safe/Up");
    assert_kept(&project, "safe/Up", b"mine\n");
    project.run(&["gen"]).exits(0);
    assert_eq!(flags(), [true, true]);
    regenerate(&project, &[("Up", 1)], "safe").exits(0);
    assert_eq!(flags(), [false, false]);
    regenerate(&project, &[("Up", 3)], "safe").exits(0);
    Region::find(&project, "coq", "safe/Up").unwrap().fill(&project, b"mine\n");
    project.run(&["gen"]).exits(0);
    assert_eq!(flags(), [false, true]);
}

#[test]
fn a_proof_is_set_aside_and_returns() {
    let project = proved(b"mine\n");
    // The cache remembers the verdicts of the versions between.
    let without_cache = || {
        let mut files = snapshot(&project);
        files.retain(|path, _| !path.starts_with(".obligato/"));
        files
    };
    let before = without_cache();
    for (rule, lemma) in [("Other", "safe"), ("Up", "renamed")] {
        let run = regenerate(&project, &[(rule, 1)], lemma).exits(0);
        assert_says(&run.stdout, "proofs/coq/toy/set-aside.txt:6: set aside: safe/Up");
        assert_says(&project.read("proofs/twelf/toy/set-aside.txt"), "\nmine\n");
        assert!(!project.path("obligations/toy/safe/Up.smt2").exists());
        project.run(&["gen", "--check"]).exits(0);
        assert_says(&regenerate(&project, &[("Up", 1)], "safe").exits(0).stdout, "2 returned");
        assert!(without_cache() == before);
    }
}

#[test]
fn an_emptied_region_gets_its_default_back() {
    let project = proved(b"\n");
    project.run(&["gen"]).exits(0);
    assert!(holds(&Region::find(&project, "coq", "safe/Up").unwrap().body(), b"Admitted"));
}

#[test]
fn a_renamed_calculus_leaves_its_folders_or_takes_them_along() {
    let project = proved(b"mine\n");
    let before = files(&project.path("proofs/coq/toy"));
    project.write("toy.rs", calculus("game", &items(&[("Up", 1)], "safe")));
    assert_says(&project.run(&["gen"]).exits(0).stdout, "proofs/coq/toy: ");
    assert!(files(&project.path("proofs/coq/toy")) == before);
    for prover in PROVERS {
        let [old, new] = ["toy", "game"].map(|it| project.path(&format!("proofs/{prover}/{it}")));
        fs::remove_dir_all(&new).and_then(|()| fs::rename(old, new)).unwrap();
    }
    project.run(&["gen"]).exits(0);
    assert_kept(&project, "safe/Up", b"mine\n");
}

#[test]
fn damage_is_named_and_nothing_is_touched() {
    /// Does the damage, and gives the index of the line to be named.
    type Damage = fn(&mut Region) -> usize;
    fn insert(region: &mut Region, at: usize, line: impl Into<Vec<u8>>) -> usize {
        region.lines.insert(at, line.into());
        at
    }
    let damages: [(&str, Damage); 11] = [
        ("generated text was edited", |it| insert(it, it.begin - 1, "Axiom no : False.\n")),
        ("outside the markers", |it| insert(it, 0, "Require Import Lia.\n")),
        ("outside the markers", |it| insert(it, it.lines.len(), "Lemma mine : True.")),
        ("does not end", |it| (it.lines.remove(it.end), it.begin).1),
        ("does not end", |it| insert(it, it.begin, it.lines[it.begin].clone())),
        ("no begin marker", |it| (it.lines.remove(it.begin), it.end - 1).1),
        ("merge conflict", |it| insert(it, it.end, "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other\n")),
        ("merge conflict", |it| insert(it, it.end, "<<<<<<<<< HEAD\nhalf resolved\n")),
        ("`obligato:eof`, is gone", |it| (it.lines.pop(), it.lines.len() - 1).1),
        ("in the way", |it| (it.lines.remove(0), 0).1),
        ("has format 2", |it| {
            it.lines[0] = String::from_utf8_lossy(&it.lines[0]).replace("t 1 ", "t 2 ").into();
            0
        }),
    ];
    let project = proved(b"mine\n");
    // With work to do, in another folder.
    fs::remove_dir_all(project.path("obligations")).unwrap();
    for (prover, (message, damage)) in PROVERS.into_iter().flat_map(|it| damages.map(|d| (it, d))) {
        let [intact, mut region] =
            [(); 2].map(|()| Region::find(&project, prover, "safe/Up").unwrap());
        let place = format!("{}:{}: ", intact.path, damage(&mut region) + 1);
        region.save(&project);
        let before = snapshot(&project);
        let error = project.run(&["gen"]).exits(2).stderr;
        assert_says(&error, &place);
        assert_says(&error, message);
        assert_says(&project.run(&["gen", "--check"]).exits(1).stdout, &place);
        assert!(snapshot(&project) == before);
        intact.save(&project);
    }
}

#[test]
fn force_keeps_the_regions_and_a_copy_of_the_edits() {
    let project = proved(b"mine\n");
    let mut region = Region::find(&project, "coq", "safe/Up").unwrap();
    region.lines.insert(region.begin, b"an edit\n".into());
    region.save(&project);
    project.run(&["gen", "--force"]).exits(0);
    assert_kept(&project, "safe/Up", b"mine\n");
    assert!(!project.read(&region.path).contains("an edit"));
    assert_eq!(snapshot(&project)[&format!("{}.edited", region.path)], region.lines.concat());
    project.run(&["gen", "--check"]).exits(0);
}

#[test]
fn files_that_gen_did_not_write_are_left_alone() {
    let project = proved(b"mine\n");
    let copy = Region::find(&project, "coq", "safe/Up").unwrap().lines.concat();
    let query = project.read("obligations/toy/safe/Up.smt2").into_bytes();
    let mine = [
        ("proofs/coq/toy/Copy.v", copy),
        ("proofs/twelf/toy/notes.elf", b"\xFF".into()),
        ("obligations/toy/safe/mine.smt2", query),
    ];
    mine.iter().for_each(|(path, bytes)| project.write(path, bytes));
    regenerate(&project, &[], "renamed").exits(0);
    assert!(mine.iter().all(|(path, bytes)| snapshot(&project)[*path] == *bytes));
    assert_eq!(fs::read_dir(project.path("obligations/toy/safe")).unwrap().count(), 1);
}

#[test]
fn a_crlf_checkout_is_fresh_and_stays_crlf() {
    let project = proved(b"mine\n");
    for path in snapshot(&project).keys().filter(|path| !path.starts_with('.')) {
        project.write(path, project.read(path).replace('\n', "\r\n"));
    }
    project.run(&["gen", "--check"]).exits(0);
    assert_says(&regenerate(&project, &[("Up", 1), ("Jump", 2)], "safe").exits(0).stdout, "2 kept");
    assert_kept(&project, "safe/Up", b"mine\r\n");
    let lines = Region::find(&project, "coq", "safe/Jump").unwrap().lines;
    assert!(lines.iter().all(|line| line.ends_with(b"\r\n")));
}

#[cfg(unix)]
#[test]
fn a_failed_write_or_a_kill_while_writing_loses_nothing() {
    let proof = b"a long proof\n".repeat(20_000);
    let project = proved(&proof);
    project.write("toy.rs", calculus("toy", &items(&[("Up", 1), ("Jump", 2)], "safe")));
    let before = snapshot(&project);
    // Past the limit a write fails, as on a full disk, and a signal kills unless it is ignored.
    let limited = |trap: &str| {
        let script = format!("{trap} ulimit -c 0; ulimit -f 200; exec \"$0\" gen");
        let args = ["-c", &script, env!("CARGO_BIN_EXE_obligato")];
        Run::of(std::process::Command::new("sh").args(args).current_dir(project.path("")))
    };
    assert_says(&limited("trap '' XFSZ;").exits(2).stderr, "no file was changed");
    assert!(snapshot(&project) == before);
    limited("").exits(-1);
    let after = snapshot(&project);
    assert!(before.iter().all(|(path, bytes)| after[path] == *bytes));
    project.run(&["gen"]).exits(0);
    assert_kept(&project, "safe/Up", &proof);
    assert!(snapshot(&project).keys().all(|path| !path.contains("staged")));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = proved(b"mine\n");
    let link = project.path(&Region::find(&project, "coq", "safe/Up").unwrap().path);
    let target = project.path("elsewhere");
    fs::rename(&link, &target).and_then(|()| symlink(&target, &link)).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    regenerate(&project, &[("Up", 1), ("Jump", 2)], "safe").exits(0);
    assert!(link.is_symlink());
    assert_says(&project.read("elsewhere"), "safe/Jump");
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn runs_at_once_take_turns() {
    let project = proved(b"mine\n");
    let before = files(&project.path("proofs"));
    project.write("other/toy.rs", calculus("toy", &items(&[], "safe")));
    std::thread::scope(|scope| {
        for source in ["toy.rs", "other"].repeat(2) {
            scope.spawn(|| (0..4).for_each(|_| drop(project.run(&["gen", source]).exits(0))));
        }
    });
    project.run(&["gen", "toy.rs"]).exits(0);
    assert!(files(&project.path("proofs")) == before);
}

/// The fixture is frozen: it pins the markers, the sums and the keys. Never regenerate it.
#[test]
fn format_1_still_opens() {
    let project = Project::empty();
    for (path, bytes) in files(&repository("tests/fixtures/format-1")) {
        project.write(&path, bytes);
    }
    regenerate(&project, &[("Up", 1), ("Gone", 2)], "safe").exits(0);
    assert_kept(&project, "safe/Up", b"kept from format 1\n");
    assert_kept(&project, "safe.helpers", b"a helper from format 1\n");
    assert_kept(&project, "safe/Gone", b"set aside in format 1\n");
    assert!(Region::find(&project, "coq", "safe/Up").unwrap().is_flagged());
}

/// A project as release 0.1 left it, less its queries and Coq libraries, with text in each kind
/// of region. It pins the names that proofs use, too. Never regenerate it, and never mend its proofs.
#[test]
fn proofs_stored_by_the_first_release_are_kept_and_count() {
    let project = Project::empty();
    let stored = files(&repository("tests/fixtures/release-0.1"));
    stored.iter().for_each(|(path, bytes)| project.write(path, bytes));
    let summary = project.run(&["gen"]).exits(0).stdout;
    assert_says(&summary, "proofs: 16 kept, ");
    assert_says(&summary, " 0 changed, 0 set aside, 0 returned\n");

    let run = project.run(&["check", "--format", "json", "--coq"]).exits(0);
    for lemma in ["positive", "shrinks", "found"] {
        let entry = run.obligation(&format!("stored::{lemma}"));
        assert!(entry["status"] == "proved" && entry["engine"] == "coq", "{entry:#}");
    }
}

#[test]
fn names_that_differ_only_in_case_never_share_a_path() {
    let project = Project::empty();
    let twin = "#[open] #[induction(small)] lemma saFe(n: Nat) { small(n), --- good(n) }";
    project.write("toy.rs", calculus("toy", &(items(&[("Up", 1), ("UP", 2)], "safe") + twin)));
    project.run(&["gen"]).exits(0);
    let queries = files(&project.path("obligations/toy"));
    let expected = ["saFe-2", "safe"].map(|it| ["UP-2", "Up", "Zero"].map(|case| [it, case]));
    let expected = expected.as_flattened().iter().map(|it| it.join("/") + ".smt2");
    assert_eq!(Vec::from_iter(queries.into_keys()), Vec::from_iter(expected));

    project.write("other.rs", calculus("toY", &items(&[], "safe")));
    let before = snapshot(&project);
    assert_says(&project.run(&["gen"]).exits(2).stderr, "differ only in case");
    assert!(snapshot(&project) == before);
}

#[test]
fn regions_that_change_places_make_no_conflict() {
    let project = Project::empty();
    regenerate(&project, &[("Up", 1), ("Jump", 2)], "safe").exits(0);
    for (key, text) in [("safe/Up", "(*\n>>>>>>>>>\n*)\n"), ("safe/Jump", "(*\n<<<<<<<<<\n*)\n")] {
        Region::find(&project, "coq", key).unwrap().fill(&project, text.as_bytes());
    }
    regenerate(&project, &[("Jump", 2), ("Up", 1)], "safe").exits(0);
    project.run(&["gen", "--check"]).exits(0);
}

#[test]
fn random_edits_of_the_source_and_the_proofs_lose_nothing() {
    for seed in 0..4 {
        let mut random = rand_pcg::Pcg32::seed_from_u64(seed);
        let project = Project::empty();
        let (mut rules, mut typed) = (BTreeMap::new(), BTreeMap::new());
        for time in 0..20 {
            let rule = ["A", "B", "C"][random.random_range(0..3)];
            match random.random_range(0..4) {
                0 => rules.remove(rule),
                size => rules.insert(rule, size),
            };
            let lemma = if random.random_ratio(1, 4) { "renamed" } else { "safe" };
            regenerate(&project, &Vec::from_iter(rules.clone()), lemma).exits(0);
            for ((prover, key), proof) in &typed {
                let (prover, key, proof): (&&str, &String, &String) = (prover, key, proof);
                match Region::find(&project, prover, key) {
                    Some(region) => assert_eq!(region.body(), proof.as_bytes(), "seed {seed}"),
                    None => assert_says(
                        &project.read(&format!("proofs/{prover}/toy/set-aside.txt")),
                        proof,
                    ),
                }
            }
            let (prover, key) = (PROVERS[random.random_range(0..2)], format!("{lemma}/{rule}"));
            let region = Region::find(&project, prover, &key);
            assert_eq!(region.is_some(), rules.contains_key(rule), "seed {seed}");
            if let Some(region) = region {
                let proof = format!("typed at {time}\n");
                region.fill(&project, proof.as_bytes());
                typed.insert((prover, key), proof);
            }
        }
    }
}
