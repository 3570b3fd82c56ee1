//! The Coq back end, judged by `coqc`.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod common;

use common::{Project, Run, calculus, repository};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Compiles the files of a `_CoqProject` in order, and gives what Coq printed.
#[track_caller]
fn compile(folder: &Path) -> String {
    let project = fs::read_to_string(folder.join("_CoqProject")).unwrap();
    let flags = project.lines().find(|line| line.starts_with("-Q")).unwrap();
    let one = |file: &str| {
        let mut coqc = Command::new("coqc");
        let run = Run::of(coqc.args(flags.split(' ')).arg(file).current_dir(folder)).exits(0);
        run.stdout + &run.stderr
    };
    project.lines().filter(|line| line.ends_with(".v")).map(one).collect()
}

fn text_of(folder: &Path) -> String {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = files.filter(|path| path.extension().is_some_and(|it| it == "v"));
    sources.map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn copy_folder(from: &Path, project: &Project, to: &str) {
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        project.write(
            &format!("{to}/{}", entry.file_name().display()),
            fs::read(entry.path()).unwrap(),
        );
    }
}

fn generated(path: &str) -> Project {
    let project = Project::copying(path);
    project.run(&["gen"]).exits(0);
    project
}

/// Generates and compiles a calculus of the checkout, with no warning and no failed attempt.
#[track_caller]
fn accepted(path: &str, name: &str) -> String {
    let project = generated(path);
    let folder = project.path(&format!("proofs/coq/{name}"));
    assert_eq!(compile(&folder), "");
    text_of(&folder)
}

/// Replaces what a region of `Lemmas.v` holds.
#[track_caller]
fn type_in(project: &Project, name: &str, key: &str, text: &str) {
    let path = format!("proofs/coq/{name}/Lemmas.v");
    let file = project.read(&path);
    let begin = file.find(&format!("(* obligato:begin {key} ")).unwrap();
    let start = begin + file[begin..].find('\n').unwrap() + 1;
    let end = file.find(&format!("(* obligato:end {key} *)")).unwrap();
    project.write(&path, format!("{}{text}\n{}", &file[..start], &file[end..]));
}

fn check(project: &Project) -> Run {
    project.run(&["check", "--coq", "--format", "json"])
}

#[track_caller]
fn assert_proved(run: &Run, id: &str) {
    let entry = run.obligation(id);
    assert_eq!(
        (entry["status"].as_str(), entry["engine"].as_str()),
        (Some("proved"), Some("coq")),
        "{entry}"
    );
}

#[track_caller]
fn assert_unproved(run: &Run, id: &str, reason: &str) {
    let entry = run.obligation(id);
    assert_ne!(entry["status"], "proved", "{entry}");
    assert!(entry["reason"].as_str().unwrap().contains(reason), "{entry}");
}

#[test]
fn finite_algebras_need_nothing_admitted() {
    for (name, theorem) in [
        ("atomicity", "Theorem star_distributes_refuted"),
        ("movers", "Theorem Combined_closed"),
        ("published", "Theorem Usage_join_lub_refuted"),
    ] {
        let text = accepted(&format!("examples/{name}.rs"), name);
        assert!(text.contains(theorem) && !text.contains("Admit") && !text.contains("Axiom"));
    }
}

#[test]
fn inductions_of_z3_are_replayed() {
    let text = accepted("examples/conditional.rs", "conditional");
    assert!(text.contains("Lemma worst_is_above_If") && !text.contains("Admitted"));
}

#[test]
fn recursion_computes_what_the_evaluator_does() {
    let text = accepted("tests/coq/recursion.rs", "recursion");
    for expected in
        ["leaves_fuel", "sizes_with", "merge_equation", "Term_strong_ind", "subst_term_not_free"]
    {
        assert!(text.contains(expected), "no {expected}");
    }
    assert!(!text.contains("Admitted"));
}

#[test]
fn a_measure_that_plainly_decreases_leaves_no_test_in_its_equation() {
    let project = generated("tests/coq/measures.rs");
    let proof = |name| {
        format!("Goal forall x, {name} x = {name}_with {name} x. exact {name}_equation. Qed.\n")
    };
    type_in(
        &project,
        "measures",
        "file.end",
        &["down", "bits", "leaves", "sort"].map(proof).concat(),
    );
    let folder = project.path("proofs/coq/measures");
    assert_eq!(compile(&folder), "");
    assert!(!text_of(&folder).contains("Admitted"));
}

#[test]
fn glue_is_proved_for_every_kind_of_induction() {
    assert!(accepted("tests/coq/inductions.rs", "inductions").contains("counts_strong_ind"));
}

#[test]
fn any_name_comment_and_notation_is_legal() {
    assert!(accepted("tests/coq/names.rs", "fix").contains("Notation \"'\\if'"));
}

#[test]
fn automation_and_chains_close_what_they_should() {
    let text = accepted("tests/coq/automation.rs", "automation");
    assert!(text.contains("by_law (Cost_seq_assoc") && !text.contains("Admitted"));
}

#[test]
fn a_failed_attempt_compiles_and_is_counted() {
    let lemmas = "
        lemma needs_induction(n: Nat) { double(n) >= n }
        #[proved(coq)]
        lemma leans(n: Nat) { double(n) >= n }";
    let project = Project::with("twice", &format!("{DOUBLE}{lemmas}"));
    project.run(&["gen"]).exits(0);
    type_in(&project, "twice", "leans", "Proof. apply needs_induction. Qed.");
    assert_eq!(compile(&project.path("proofs/coq/twice")), "Left open: \"needs_induction\"\n");
    assert_unproved(&check(&project).exits(1), "twice::leans", "an `attempt` that failed");
}

/// The committed developments compile, and each generated attempt in them succeeds.
#[test]
fn bundled_calculi_compile() {
    let folders: Vec<_> =
        fs::read_dir(repository("proofs/coq")).unwrap().map(Result::unwrap).collect();
    assert!(folders.len() >= 6);
    let project = Project::empty();
    std::thread::scope(|threads| {
        for share in 0..2 {
            let (project, folders) = (&project, &folders);
            threads.spawn(move || {
                for folder in folders.iter().skip(share).step_by(2) {
                    let name = folder.file_name().display().to_string();
                    copy_folder(&folder.path(), project, &name);
                    assert_eq!(compile(&project.path(&name)), "", "{name}");
                }
            });
        }
    });
}

#[test]
fn a_new_rule_keeps_the_proofs_and_opens_only_its_cases() {
    let project = Project::copying("examples/stlc.rs");
    copy_folder(&repository("examples/proofs/coq/stlc"), &project, "proofs/coq/stlc");
    let before = project.read("proofs/coq/stlc/Lemmas.v");
    project.run(&["gen"]).exits(0);
    assert_eq!(project.read("proofs/coq/stlc/Lemmas.v"), before, "the example's scaffold is stale");
    let run = check(&project).exits(0);
    assert_proved(&run, "stlc::progress");
    assert_proved(&run, "stlc::preservation");

    let rule = "rule Zero(ctx: Eval) { step(ctx[App(App(Op(Plus), Lit(0)), e)]) -> ctx[e] }";
    let source = project.read("stlc.rs").replace("rule Plus(", &format!("{rule}\nrule Plus("));
    project.write("stlc.rs", source);
    let summary = project.run(&["gen"]).exits(0).stdout;
    assert!(summary.contains("11 kept, 2 new, 0 changed, 0 set aside"), "{summary}");
    let run = check(&project).exits(0);
    assert_proved(&run, "stlc::progress");
    assert_unproved(&run, "stlc::preservation", "1 of 5 cases open: `Zero`");

    let proof = "Proof. apply (replacement _ _ _ _ H_typed_e). intros s typing. invert_typing. assumption. Qed.";
    type_in(&project, "stlc", "preservation/Zero", proof);
    assert_proved(&check(&project).exits(0), "stlc::preservation");
}

const DOUBLE: &str = "fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }";
const HONEST: &str = "Proof. induction n; simpl; lia. Qed.";

/// One calculus with a lemma for each name, so that one run of Coq judges them all.
fn doubling(names: &[&str]) -> Project {
    let lemma = |name: &&str| format!("#[proved(coq)] lemma {name}(n: Nat) {{ double(n) >= n }}\n");
    let project = Project::with("twice", &(names.iter().map(lemma).collect::<String>() + DOUBLE));
    project.run(&["gen"]).exits(0);
    project
}

#[test]
fn only_a_whole_proof_of_the_statement_counts() {
    let unchecked =
        "Unset Guard Checking. Fixpoint spin (n : nat) : False := spin n. Set Guard Checking.";
    let negative = "#[bypass_check(positivity)] Inductive bad := Bad (f : bad -> False).
        Definition absurd := let f (b : bad) := let (g) := b in g b in f (Bad f).";
    let cheats = [
        ("admitted", "", "Proof. Admitted. (* Qed. *)", "rests on `admitted`"),
        (
            "axiom",
            "Axiom anything : False.",
            "Proof. destruct anything. Qed.",
            "rests on `anything`",
        ),
        ("leaning", "", "Proof. apply admitted. Qed.", "rests on `admitted`"),
        (
            "weaker",
            "",
            "Abort. Theorem weaker (n : nat) : 0 <= double n. Proof. lia. Qed.",
            "another statement",
        ),
        (
            "premised",
            "",
            "Abort. Theorem premised n : False -> n <= double n. Proof. easy. Qed.",
            "another statement",
        ),
        ("unguarded", unchecked, "Proof. destruct (spin 0). Qed.", "turns off"),
        ("negative", negative, "Proof. destruct absurd. Qed.", "turns off"),
        ("forged", "Redirect \"audit7\" Print Assumptions I.", "Proof. Admitted. (**)", "rests on"),
        ("broken", "", "Proof.\n  reflexivity.\nQed.", "Lemmas.v:"),
        ("unfinished", "", "Proof. intros.", "Lemmas.v:"),
        (
            "redefined",
            "Definition double (n : nat) := n.",
            "Proof. apply le_n. Qed.",
            "another statement",
        ),
        (
            "renotated",
            "Global Notation \"a <= b\" := (a = a /\\ b = b) : nat_scope.",
            "Proof. easy. Qed.",
            "another statement",
        ),
    ];
    let names: Vec<&str> =
        ["honest", "imported"].into_iter().chain(cheats.iter().map(|it| it.0)).collect();
    let project = doubling(&names);
    type_in(&project, "twice", "honest", HONEST);
    let library = format!(
        "From twice Require Import Definitions.\nLemma mine n : n <= double n.\n{HONEST}\n"
    );
    project.write("proofs/coq/twice/Mine.v", library);
    type_in(&project, "twice", "file.imports", "From twice Require Import Mine.");
    type_in(&project, "twice", "imported", "Proof. apply mine. Qed.");
    for (name, helpers, proof, _) in cheats {
        type_in(&project, "twice", &format!("{name}.helpers"), helpers);
        type_in(&project, "twice", name, proof);
    }
    let run = check(&project).exits(1);
    assert_proved(&run, "twice::honest");
    assert_proved(&run, "twice::imported");
    for (name, _, _, reason) in cheats {
        assert_unproved(&run, &format!("twice::{name}"), reason);
    }
}

/// In neither proof does `Print Assumptions` see that a check was off.
#[test]
fn an_unguarded_term_does_not_count_once_it_is_inlined() {
    let spin = "(fix spin (n : nat) : False := spin n)";
    let project = doubling(&["inlined", "imported", "honest"]);
    let proof = format!(
        "Proof. Unset Guard Checking. abstract destruct ({spin} 0). Set Guard Checking. Qed."
    );
    type_in(&project, "twice", "inlined", &proof);
    let library = format!(
        "Module Type Spins. Parameter Inline spin : nat -> False. End Spins.
         Module Spinning. #[bypass_check(guard)] Definition spin := {spin}. End Spinning.
         Module Use (M : Spins). Definition absurd := M.spin 0. End Use.
         Module Export Used := Use Spinning."
    );
    project.write("proofs/coq/twice/Mine.v", library);
    type_in(&project, "twice", "file.imports", "From twice Require Import Mine.");
    type_in(&project, "twice", "imported", "Proof. destruct absurd. Qed.");
    type_in(&project, "twice", "honest", &format!("(* Needs no Unset Guard Checking. *) {HONEST}"));
    let run = check(&project).exits(1);
    assert_unproved(&run, "twice::inlined", "turns off");
    assert_unproved(&run, "twice::imported", "Mine.v:2: a proof does not count if it turns off");
    assert_proved(&run, "twice::honest");
}

#[test]
fn stale_files_prove_nothing() {
    let project = doubling(&["grows"]);
    type_in(&project, "twice", "grows", HONEST);
    compile(&project.path("proofs/coq/twice"));
    let harder = "#[proved(coq)] lemma grows(n: Nat) { double(n) >= n * (n - n + 1) && double(n) != 200000 }";
    project.write("twice.rs", calculus("twice", &format!("{DOUBLE}\n{harder}")));
    assert_unproved(&check(&project).exits(1), "twice::grows", "Lemmas.v:");

    fs::remove_dir_all(project.path("proofs")).unwrap();
    assert_unproved(&check(&project).exits(1), "twice::grows", "run `obligato gen`");
}

#[test]
fn assumptions_are_hypotheses_and_are_listed() {
    let project = generated("tests/coq/general.rs");
    type_in(&project, "general", "stays_safe/Step", "Proof. destruct H_step_s. auto. Qed.");
    type_in(&project, "general", "moves_on", "Proof. destruct wishful. Qed.");
    type_in(&project, "general", "moves_on.helpers", "Hypothesis wishful : False.");
    let run = check(&project).exits(0);
    assert_proved(&run, "general::stays_safe");
    assert_eq!(
        run.obligation("general::stays_safe")["assumes"],
        serde_json::json!(["general::next_is_safe"])
    );
    assert_unproved(&run, "general::moves_on", "another statement");
}

#[test]
fn a_missing_prover_is_a_mistake_in_the_set_up() {
    let project = doubling(&["grows"]);
    let run = Run::of(project.command(&["check", "--coq"]).env("PATH", project.path(""))).exits(2);
    assert!(run.stderr.contains("`coqc` is not on the PATH"), "{}", run.stderr);
}
