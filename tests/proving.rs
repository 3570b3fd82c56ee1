//! Proofs by Z3: what it must prove, and what it must never.
#![allow(clippy::unwrap_used, clippy::panic, reason = "the helpers of tests")]

mod common;

use common::{Project, Run, calculus, repository};
use rand::{Rng, SeedableRng};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

fn obligations(run: &Run) -> Vec<Value> {
    run.json()["obligations"].as_array().unwrap().clone()
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The files that `gen` wrote for an obligation.
fn queries(project: &Project, entry: &Value) -> Vec<PathBuf> {
    let stem = project.path("obligations").join(entry["id"].as_str().unwrap().replace("::", "/"));
    files_under(&if stem.is_dir() { stem } else { stem.with_extension("smt2") })
}

/// A solver's answers to a file, in which it must find no error.
fn answers(solver: &str, limit: &str, file: &Path) -> Vec<String> {
    let run = Run::of(Command::new(solver).arg(limit).arg(file));
    let answers: Vec<String> = run.stdout.lines().map(str::to_owned).collect();
    let is_answer = |line: &String| ["sat", "unsat", "unknown"].contains(&line.as_str());
    assert!(!answers.is_empty() && answers.iter().all(is_answer), "{solver} {file:?}: {run:?}");
    answers
}

/// Asks Z3 itself, since `check` does not ask about a lemma that the search has refuted.
fn z3_proves(project: &Project, entry: &Value, rlimit: u32) -> bool {
    let holds = |file: &PathBuf| {
        answers("z3", &format!("rlimit={rlimit}"), file).iter().all(|it| it == "unsat")
    };
    queries(project, entry).iter().all(holds)
}

/// In a calculus of `tests/proving`, Z3 proves what wants a proof, and nothing named `false_…`.
fn proves_only_the_true(name: &str) -> Run {
    let project = Project::copying(&format!("tests/proving/{name}.rs"));
    let run = project.check().exits(0);
    project.run(&["gen", "--all-queries"]).exits(0);
    for entry in obligations(&run) {
        if entry["id"].as_str().unwrap().contains("::false_") {
            assert_ne!(entry["status"], "proved", "{entry}");
            assert!(!z3_proves(&project, &entry, 300_000), "{entry}");
        } else if entry["wanted"] == "proved" {
            assert!(z3_proves(&project, &entry, 10_000_000), "{entry}");
        }
    }
    for file in files_under(&project.path("obligations")) {
        let parsed = Run::of(Command::new("cvc5").arg("--parse-only").arg(&file)).exits(0);
        assert_eq!(parsed.stdout, "", "{file:?}");
    }
    run
}

#[test]
fn each_kind_of_induction() {
    let run = proves_only_the_true("induction");
    let cases = run.obligation("induction::on_two_arguments")["cases"].clone();
    let names: Vec<_> = cases.as_array().unwrap().iter().map(|case| case["name"].clone()).collect();
    assert_eq!(names, ["Leaf_Leaf", "Leaf_Fork", "Fork_Leaf", "Fork_Fork"]);
}

#[test]
fn no_proof_through_a_value_that_only_a_sort_has() {
    let run = proves_only_the_true("collections");
    assert_eq!(run.obligation("collections::false_far_away")["counterexample"]["n"], "123456789");
}

#[test]
fn no_proof_through_what_is_not_proved_or_not_shown() {
    let run = proves_only_the_true("trust");
    assert_ne!(run.obligation("trust::leans_on_its_partner")["status"], "proved");
    for lemma in ["trust::twice_is_safe", "trust::four_times_is_safe"] {
        assert!(run.obligation(lemma)["assumes"].to_string().contains("next_is_safe"), "{lemma}");
    }
}

#[test]
fn progress_and_preservation() {
    proves_only_the_true("safety");
}

#[test]
fn integers_strings_and_parts_of_lists() {
    let run = proves_only_the_true("numbers");
    assert_eq!(run.obligation("numbers::false_far_below")["counterexample"]["i"], "-123456789");
}

#[test]
fn measures_and_predicates() {
    proves_only_the_true("measures");
}

#[test]
fn binders_up_to_renaming() {
    proves_only_the_true("binders");
    proves_only_the_true("renaming");
}

#[test]
fn no_name_clashes() {
    proves_only_the_true("names");
}

#[test]
fn no_proof_through_a_circle_an_endless_function_or_an_empty_type() {
    let refused = [
        ("#[using(b)] lemma a(n: Nat) { n < n } #[using(a)] lemma b(n: Nat) { n < n }", "circle"),
        ("#[using(a)] lemma a(n: Nat) { n < n }", "itself"),
        ("fn up(n: Nat) -> Nat { up(n) + 1 } lemma a(n: Nat) { up(n) < n }", "`up`"),
        ("enum Never { More(Never) } lemma a() { exists(|x: Never| true) }", "no value"),
        ("judgment liar() { rule Lie { !liar(), --- liar() } } lemma a() { false }", "negation"),
        ("assume a(n: Nat) { n < n } #[using(a)] lemma b() { false }", "abstract"),
    ];
    for (items, cause) in refused {
        let run = Project::with("refused", items).check().exits(2);
        assert!(run.stderr.contains(cause), "{items}\n{}", run.stderr);
    }
}

#[test]
fn an_open_case_shows_its_goal() {
    let items = "fn count(xs: List<Nat>, n: Nat) -> Nat {
                     match xs { [] => n, [_, ..rest] => count(rest, n + 1) }
                 }
                 #[induction(xs)] lemma too_narrow(xs: List<Nat>) { count(xs, 0) == xs.len() }";
    let run = Project::with("narrow", items).run(&["check"]).exits(1);
    assert!(
        run.stdout.contains("Cons") && run.stdout.contains("count([head, ..tail], 0)"),
        "{}",
        run.stdout
    );
}

/// `mirror_twice` under this attribute, then `items`.
fn top_down(attribute: &str, items: &str) -> Project {
    let start = "enum Tree { Leaf, Fork(Tree, Tree) }
        fn mirror(t: Tree) -> Tree { match t { Leaf => t, Fork(l, r) => Fork(mirror(r), mirror(l)) } }
        fn turn(t: Tree, n: Nat) -> Tree { match n { 0 => t, k + 1 => mirror(mirror(turn(t, k))) } }";
    let helper = "#[brief] lemma mirror_twice(t: Tree) { mirror(mirror(t)) == t }";
    Project::with("top", &format!("{start} {attribute} {helper} {items}"))
}

const WOULD_FOLLOW: &str = "would follow from `mirror_twice`, which is tested";

#[test]
fn a_lemma_that_would_follow_from_an_unproved_one_says_so_and_is_not_proved() {
    let items = "#[brief] #[induction(n)] #[using(mirror_twice)]
                 lemma stays(t: Tree, n: Nat) { turn(t, n) == t }
                 #[brief] #[tested] #[using(stays)]
                 lemma agree(t: Tree, m: Nat, n: Nat) { turn(t, m) == turn(t, n) }";
    let project = top_down("#[tested]", items);
    let run = project.check().exits(1);
    let stays = run.obligation("top::stays");
    assert_eq!((&stays["status"], &stays["reason"]), (&"tested".into(), &WOULD_FOLLOW.into()));
    assert!(stays["search"]["cases"].as_u64().unwrap() > 0);
    for case in [0, 1].map(|at| &stays["cases"][at]) {
        assert_eq!((&case["status"], &case["reason"]), (&"open".into(), &WOULD_FOLLOW.into()));
    }
    let agree = run.obligation("top::agree");
    assert_eq!(agree["status"], "tested");
    assert_eq!(agree["reason"], "would follow from `stays`, which is tested");
    let text = project.run(&["check"]).exits(1).stdout;
    assert!(text.contains(&format!("cases Zero, Succ {WOULD_FOLLOW}")), "{text}");
    assert!(text.contains("would follow from `stays`") && !text.contains("goal:"), "{text}");
    let finished = top_down("#[induction(t)]", items).check().exits(0);
    assert_eq!(finished.obligation("top::agree")["status"], "proved");
}

#[test]
fn a_case_that_would_not_follow_shows_its_goal() {
    let items =
        "fn count(n: Nat, sum: Nat) -> Nat { match n { 0 => sum, k + 1 => count(k, sum + 1) } }
                 #[brief] #[tested] #[induction(n)] #[using(mirror_twice)]
                 lemma narrow(t: Tree, n: Nat) { turn(t, n) == t && count(n, 0) == n }";
    let text = top_down("#[tested]", items).run(&["check"]).exits(0).stdout;
    assert!(text.contains(&format!("case Zero {WOULD_FOLLOW}")), "{text}");
    assert!(text.contains("case Succ is open") && text.contains("goal: turn("), "{text}");
}

#[test]
fn nothing_would_follow_from_a_refuted_lemma_and_a_false_one_is_still_refuted() {
    let items = "#[refuted] lemma wrong(t: Tree) { mirror(t) == t }
                 #[brief] #[using(mirror_twice, wrong)] lemma misled(t: Tree) { turn(t, 1) == t }
                 #[using(mirror_twice)] lemma false_one(t: Tree) { turn(t, 1) == mirror(t) }";
    let run = top_down("#[tested]", items).check().exits(1);
    let reason = "it leans on `wrong`, which is refuted, not proved";
    assert_eq!(run.obligation("top::misled")["reason"], reason);
    assert_eq!(run.obligation("top::false_one")["status"], "refuted");
}

#[test]
fn coq_follows_the_derivations_for_a_closed_lemma_with_premises() {
    let items = "enum Light { Red, Green }
                 judgment go(light: Light) { rule Go { go(Green) } }
                 judgment even(n: Nat) { rule Zero { even(0) } rule Two { even(n), --- even(n + 2) } }
                 lemma by_its_conclusion() { go(Green), --- even(4) }
                 lemma by_a_false_premise() { even(2), go(Red), --- even(3) }";
    let project = Project::with("closed", items);
    project.run(&["gen"]).exits(0);
    project.run(&["check", "--require", "coq"]).exits(0);
}

/// The text with the first choice of each `«a¦b»`, but for a few taken at random.
fn mutant(template: &str, random: &mut impl Rng) -> String {
    let piece = |(index, piece): (usize, &str)| {
        let choices: Vec<&str> = piece.split('¦').collect();
        let mutates = index % 2 == 1 && random.random_ratio(1, 6);
        choices[if mutates { random.random_range(1..choices.len()) } else { 0 }].to_owned()
    };
    template.split(['«', '»']).enumerate().map(piece).collect()
}

#[test]
fn no_mutant_is_both_proved_and_refuted() {
    let template = std::fs::read_to_string(repository("tests/proving/mutants.txt")).unwrap();
    let (project, mut random) = (Project::empty(), rand_pcg::Pcg64::seed_from_u64(3));
    for index in 0..24 {
        let name = format!("mutant{index}");
        project.write(&format!("{name}.rs"), calculus(&name, &mutant(&template, &mut random)));
    }
    let entries = obligations(&project.check().exits(1));
    project.run(&["gen"]).exits(0);
    let with = |status: &'static str| entries.iter().filter(move |entry| entry["status"] == status);
    for entry in with("refuted") {
        assert!(!z3_proves(&project, entry, 100_000), "{entry}");
    }
    let (proved, refuted) = (with("proved").count(), with("refuted").count());
    assert!(proved >= 40 && refuted >= 40, "{proved} proved and {refuted} refuted");
}

#[test]
fn both_solvers_answer_every_finite_law() {
    for name in ["atomicity", "movers", "published"] {
        let project = Project::copying(&format!("examples/{name}.rs"));
        project.run(&["gen"]).exits(0);
        for entry in obligations(&project.check().exits(0)) {
            let expected = [if entry["status"] == "proved" { "unsat" } else { "sat" }];
            for file in queries(&project, &entry) {
                assert_eq!(answers("z3", "-smt2", &file), expected, "z3 {file:?}");
                assert_eq!(answers("cvc5", "--lang=smt2", &file), expected, "cvc5 {file:?}");
            }
        }
    }
}

#[test]
fn the_cases_of_a_large_lemma_share_a_file() {
    let constructors: String = (0..120).map(|index| format!("Wrap{index}(Term), ")).collect();
    let arms: String =
        (0..120).map(|index| format!("Wrap{index}(inner) => size(inner) + {index}, ")).collect();
    let items = format!(
        "enum Term {{ Unit, {constructors} }}
         fn size(e: Term) -> Nat {{ match e {{ Unit => 1, {arms} }} }}
         #[open] #[induction(e)] lemma positive(e: Term) {{ size(e) > 0 }}"
    );
    let project = Project::with("large", &items);
    project.run(&["gen"]).exits(0);
    let file = project.path("obligations/large/positive.smt2");
    assert_eq!(answers("z3", "-smt2", &file), ["unsat"; 121]);
    assert_eq!(answers("cvc5", "--incremental", &file), ["unsat"; 121]);
}

const PROVED: &str = "star_unfold order_sound order_complete subst_mono order_weaken \
    seq_mono_under_locks lift_above lift_mono lift_well_formed lift_keeps_well_formed while_unroll \
    lift_after_subst sync_subst sync_sequential sync_reentrant sync_not_left_mover held_subeffect \
    lock_removal in_sync_release in_sync_mono";
const REFUTED: &str = "lift_mono_as_printed lift_after_subst_as_printed sync_subst_as_printed held_subeffect_as_printed";

/// Checks these lemmas and algebras of a bundled calculus.
fn bundled(name: &str, lemmas: &str, algebras: &str) -> Run {
    let laws = algebras.split(' ').map(|algebra| format!("{algebra}::*"));
    let wanted: Vec<String> = lemmas.split(' ').map(str::to_owned).chain(laws).collect();
    let only = format!("{name}::{{{}}}", wanted.join(","));
    Project::empty().run(&["check", name, "--only", &only, "--format", "json"]).exits(0)
}

fn proved_laws(run: &Run, algebra: &str) -> usize {
    let is_law = |entry: &&Value| entry["id"].as_str().unwrap().contains(&format!("::{algebra}::"));
    obligations(run).iter().filter(is_law).filter(|entry| entry["status"] == "proved").count()
}

#[test]
fn the_claims_about_effects_have_their_status() {
    let run =
        bundled("yieldjava", &format!("{PROVED} {REFUTED}"), "Mover Yielding Combined Effect");
    for (lemmas, status) in [(PROVED, "proved"), (REFUTED, "refuted")] {
        for lemma in lemmas.split(' ') {
            assert_eq!(run.obligation(&format!("yieldjava::{lemma}"))["status"], status, "{lemma}");
        }
    }
    let laws =
        ["Mover", "Yielding", "Combined", "Effect"].map(|algebra| proved_laws(&run, algebra));
    assert_eq!(laws, [18, 18, 19, 18]);

    let run = bundled("cat", "star_join star_join_as_printed", "Atomicity");
    assert_eq!(proved_laws(&run, "Atomicity"), 21);
    assert_eq!(run.obligation("cat::star_join")["status"], "proved");
    let counterexample = &run.obligation("cat::star_join_as_printed")["counterexample"];
    assert_eq!(*counterexample, serde_json::json!({ "a": "L", "b": "R" }));
}

#[test]
fn the_examples_have_their_laws() {
    for (name, algebra) in [("conditional_atomicity", "Effect"), ("lock_sets", "Locks")] {
        let run = Project::copying(&format!("examples/{name}.rs")).check().exits(0);
        assert_eq!(proved_laws(&run, algebra), 18, "{name}");
    }
}

#[test]
fn a_base_algebra_that_breaks_a_law_breaks_it_for_conditional_effects() {
    let items = "#[refuted(star_unit)]
                 algebra Mine {
                     elements Low, High; order Low < High; unit High;
                     seq { Low High; Low: Low Low; High: Low High; }
                     star { Low: Low, High: High }
                 }
                 use conditional_effects::* with { Base = Mine };";
    let run = Project::with("mine", items).check().exits(1);
    assert_eq!(run.obligation("mine::Effect::star_unit")["status"], "refuted");
    assert_eq!(proved_laws(&run, "Effect"), 17);
}
