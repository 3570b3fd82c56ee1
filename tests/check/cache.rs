//! The cache saves time and changes nothing else.

use crate::common::{Project, Run, calculus};

const ITEMS: &str = r#"
    enum Shape { Dot, Ring(Shape) }
    fn rings(s: Shape) -> Nat { match s { Dot => 0, Ring(inner) => rings(inner) + 1 } }
    fn small(ns: List<Nat>) -> bool { ns.all(|n| n < 2) }
    judgment plain(s: Shape) { rule Dot { plain(Dot) } }

    example dot_is_plain { plain(Dot) }
    example zero_is_small { small([0]) }
    lemma grows(s: Shape) { rings(s) < rings(Ring(s)) }
    #[using(grows)] lemma through_grows(n: Nat) { n <= n + 1 }
    #[refuted] lemma no_rings(s: Shape) { rings(s) == 0 }"#;

fn warm() -> Project {
    let project = Project::with("shapes", ITEMS);
    assert_eq!(cached(&project, &[]), 0);
    project
}

/// How many verdicts come from the cache. The report must be that of a run without one.
fn cached(project: &Project, flags: &[&str]) -> usize {
    let run = project.run(&[&["check"], flags].concat());
    let uncached = project.run(&[&["check", "--no-cache"], flags].concat());
    assert_eq!((&run.stdout, run.code), (&uncached.stdout, uncached.code));
    assert_eq!(uncached.stderr, "");
    hits(&run)
}

fn hits(run: &Run) -> usize {
    run.stderr.split_once(" of ").map_or(0, |(number, _)| number.parse().unwrap())
}

#[test]
fn an_edit_rechecks_only_what_it_touches() {
    let project = warm();
    let unrelated = "
        /// Moves every line, and renumbers every type, function, judgment and lemma.
        enum Earlier { One(List<Nat>) }
        fn earlier(ns: List<Nat>) -> bool { ns.all(|n| n < 9) }
        judgment first(e: Earlier) { rule One { first(One([])) } }
        example new { earlier([]) }
        enum Shape";
    for (old, new, kept) in [
        ("", "", 5),
        ("enum Shape", unrelated, 5),
        ("rule Dot { plain(Dot) }", "rule Dot { plain(Ring(s)) }", 4),
        ("n < 2", "n < 0", 4),
        ("rings(inner) + 1", "rings(inner)", 2),
        ("Ring(Shape) }", "Ring(Shape), }", 5),
        ("lemma grows", "#[open] lemma grows", 3),
        ("rings(s) < rings(Ring(s))", "rings(s) > rings(Ring(s))", 3),
        ("", "", 5),
    ] {
        project.write("shapes.rs", calculus("shapes", &ITEMS.replacen(old, new, 1)));
        assert_eq!(cached(&project, &[]), kept, "after `{new}`");
    }
}

#[test]
fn an_edit_to_a_binder_a_predicate_or_a_measure_is_seen() {
    let items = r#"
        #[alpha] atom Name;
        enum Term { #[variable] Var(Name), #[binds(0 in 2)] Let(Name, Term, Term) }
        fn copy(e: Term) -> Term { match e { Let(x, a, b) => Let(x, a, copy(b)), _ => e } }
        predicate low(n: Nat) { n < 2 }
        #[measure(m)] fn down(m: Nat, n: Nat) -> Nat { if m == 0 { n } else { down(m - 1, n) } }
        fn twice(x: Name) -> Term { Let(x, Var(x), Var(x)) }

        example still_free { is_free(Name("x"), copy(twice(Name("x")))) }
        example one_is_low { low(1) }
        example lands { down(1, 0) == 0 }"#;
    let project = Project::with("forms", items);
    assert_eq!(cached(&project, &[]), 0);
    for (old, new, kept) in [
        ("", "", 4),
        ("0 in 2", "0 in 1, 2", 3),
        ("#[alpha]", "", 3),
        ("n < 2", "n < 1", 3),
        ("measure(m)", "measure(n)", 2),
    ] {
        project.write("forms.rs", calculus("forms", &items.replacen(old, new, 1)));
        assert_eq!(cached(&project, &[]), kept, "after `{new}`");
    }
}

#[test]
fn an_edit_to_a_table_is_seen() {
    let project = Project::with("costs", &crate::BROKEN.replace("Cheap: Free ", "Cheap: Cheap"));
    project.check().exits(0);
    project.write("costs.rs", calculus("costs", crate::BROKEN));
    // The laws of the order and the join.
    assert_eq!(cached(&project, &[]), 7);
}

#[test]
fn limits_seed_and_build_are_in_the_key() {
    let project = warm();
    assert_eq!(cached(&project, &["--seed=1"]), 0);
    assert_eq!(cached(&project, &["--effort=2"]), 0);
    // A child that copies: a file that this process held open for writing could not be run.
    let copy = project.path("another-build");
    Run::of(std::process::Command::new("cp").arg(env!("CARGO_BIN_EXE_obligato")).arg(&copy))
        .exits(0);
    let run = Run::of(std::process::Command::new(copy).arg("check").current_dir(project.path("")));
    assert_eq!(hits(&run.exits(0)), 0);
}

#[test]
fn a_damaged_cache_is_ignored() {
    let project = warm();
    let file = ".obligato/shapes.report";
    let sound = project.read(file);
    assert!(sound.contains("refuted"));
    for damaged in
        [sound.replace("refuted", "proved").as_bytes(), &sound.as_bytes()[..99], b"", b"\xff\0"]
    {
        project.write(file, damaged);
        assert_eq!(cached(&project, &[]), 0);
        assert_eq!(cached(&project, &[]), 5);
    }
    std::fs::remove_dir_all(project.path(".obligato")).unwrap();
    project.write(".obligato", "a file in the folder's place");
    assert_eq!(cached(&project, &[]), 0);
}

#[test]
fn no_cache_writes_nothing_and_the_cache_hides_from_git() {
    let project = Project::with("shapes", ITEMS);
    project.run(&["check", "--no-cache"]).exits(0);
    assert!(!project.path(".obligato").exists());
    project.check().exits(0);
    assert_eq!(project.read(".obligato/.gitignore"), "*\n");
}

#[test]
fn gen_keeps_its_verdicts_only_when_it_writes() {
    let project = Project::with("shapes", ITEMS);
    project.run(&["gen", "--check"]).exits(1);
    assert!(!project.path(".obligato").exists());
    project.run(&["gen"]).exits(0);
    assert!(project.read(".obligato/shapes.generation").contains("refuted"));
    project.run(&["gen", "--check"]).exits(0);
    // They are weaker than those of `check`, which must not take them for its own.
    assert_eq!(cached(&project, &[]), 0);
}
