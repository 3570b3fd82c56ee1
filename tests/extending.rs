//! Proofs carry over from a calculus to its extension, and named binders of every form substitute
//! rightly. Coq judges both.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

mod common;

use common::{Project, Run, calculus, repository};
use std::fs;
use std::ops::Range;
use std::process::Command;

const BASE: &str = "
    enum Tm { Zero, Next(Tm), Both(Tm, Tm) }
    context Eval: Tm = hole | Both(Eval, _);
    fn height(e: Tm) -> Nat { match e { Zero => 0, Next(a) => height(a) + 1, Both(a, b) => height(a) + height(b) } }
    judgment eval(e: Tm) -> (n: Nat) {
        rule Zero { eval(Zero) -> 0 }
        rule Next { eval(a) -> n, --- eval(Next(a)) -> n + 1 }
        rule Both { eval(a) -> m, eval(b) -> n, --- eval(Both(a, b)) -> m + n }
    }
    #[proved(coq)] #[brief] #[induction(e)] lemma total(e: Tm) { eval(e) -> _ }";

/// It takes a second `Zero` and a second `Both`, which must not rename the first.
const MORE: &str = "
    extend base;
    enum Sign { Zero, Plus }
    extend enum Tm { Twice(Tm) }
    extend context Eval = Both(_, Eval);
    extend fn height { Twice(a) => height(a) }
    extend judgment eval { rule Twice { eval(a) -> n, --- eval(Twice(a)) -> n + n } }";

const HELPER: &str = "Definition left_of e := Eval_Both Eval_Hole e.\nLemma zero : eval Zero 0.\nProof. constructor. Qed.";
const TWICE: &str = "Proof. destruct IH_e1 as [n H]. exists (n + n). now constructor. Qed.";

fn lemmas(name: &str) -> String {
    format!("proofs/coq/{name}/Lemmas.v")
}

fn place(file: &str, key: &str) -> Range<usize> {
    let begin = file.find(&format!("obligato:begin {key} ")).unwrap();
    let end = file.find(&format!("obligato:end {key}")).unwrap();
    begin + file[begin..].find('\n').unwrap() + 1..file[..end].rfind('\n').unwrap() + 1
}

fn region(project: &Project, path: &str, key: &str) -> String {
    let file = project.read(path);
    file[place(&file, key)].to_owned()
}

fn type_in(project: &Project, path: &str, key: &str, text: &str) {
    let mut file = project.read(path);
    file.replace_range(place(&file, key), &format!("{text}\n"));
    project.write(path, file);
}

/// Runs `gen`, and sees that a second run would do nothing.
#[track_caller]
fn regenerate(project: &Project, sources: &[&str]) -> String {
    let summary = project.run(&[&["gen"], sources].concat()).exits(0).stdout;
    project.run(&[&["gen", "--check"], sources].concat()).exits(0);
    summary
}

/// `base` with its proofs, and `more` generated after it.
fn extended() -> Project {
    let project = Project::with("base", BASE);
    project.run(&["gen"]).exits(0);
    for (key, text) in [
        ("file.imports", "Import Nat."),
        ("total.helpers", HELPER),
        ("total/Zero", "Proof. exists 0. exact zero. Qed."),
        ("total/Next", "Proof. destruct IH_e1 as [n H]. eexists. apply eval_Next, H. Qed."),
        (
            "total/Both",
            "Proof. destruct IH_e1, IH_e2. eexists. now apply eval_Both; eassumption. Qed.",
        ),
    ] {
        type_in(&project, &lemmas("base"), key, text);
    }
    project.write("more.rs", calculus("more", MORE));
    assert!(regenerate(&project, &[]).contains("5 inherited"));
    project
}

fn check(project: &Project, file: &str) -> Run {
    project.run(&["check", file, "--coq"])
}

#[test]
fn only_the_new_case_is_open() {
    let project = extended();
    let report = check(&project, "more.rs").exits(1).stdout;
    assert!(
        report.contains("Twice") && !report.contains("Next") && !report.contains("Both"),
        "{report}"
    );
    type_in(&project, &lemmas("more"), "total/Twice", TWICE);
    check(&project, "more.rs").exits(0);

    // A third level gets the proofs of both, with no `gen` of the second in between.
    let most = "extend more; extend enum Tm { One } extend fn height { One => 1 }
        extend judgment eval { rule One { eval(One) -> 1 } }";
    project.write("most.rs", calculus("most", most));
    regenerate(&project, &["most.rs"]);
    type_in(&project, &lemmas("most"), "total/One", "Proof. exists 1. constructor. Qed.");
    check(&project, "most.rs").exits(0);
}

#[test]
fn an_inherited_proof_that_fails_is_reported_in_the_extension() {
    let project = extended();
    let split = "Lemma forms e : e = Zero \\/ height e >= 0.\nProof. destruct e as [| |]; auto with arith. Qed.";
    type_in(&project, &lemmas("base"), "total.helpers", &format!("{HELPER}\n{split}"));
    type_in(
        &project,
        &lemmas("base"),
        "total/Zero",
        "Proof. exists 0. destruct (forms Zero); exact zero. Qed.",
    );
    type_in(&project, &lemmas("more"), "total/Twice", TWICE);
    regenerate(&project, &[]);
    let line =
        project.read(&lemmas("more")).lines().position(|it| it.contains("as [| |]")).unwrap() + 1;
    let report = check(&project, "more.rs").exits(1).stdout;
    assert!(report.contains(&format!("{}:{line}", lemmas("more"))), "{report}");
}

#[test]
fn a_copy_follows_the_base_until_it_is_edited_and_is_never_lost() {
    let (project, base, more) = (extended(), lemmas("base"), lemmas("more"));
    let next = || region(&project, &more, "total/Next");
    type_in(&project, &base, "total/Next", "(* second *)");
    regenerate(&project, &["more.rs"]);
    assert!(next().ends_with("here. *)\n(* second *)\n"), "{}", next());

    type_in(&project, &more, "total/Next", "(* mine *)");
    type_in(&project, &base, "total/Next", "(* third *)");
    regenerate(&project, &[]);
    assert_eq!(next(), "(* mine *)\n");
    type_in(&project, &more, "total/Next", "");
    regenerate(&project, &[]);
    assert!(next().ends_with("(* third *)\n"));

    type_in(&project, &base, "total/Next", "");
    assert!(regenerate(&project, &[]).contains("set aside: total/Next.inherited"));
    assert!(
        !next().contains("third")
            && project.read("proofs/coq/more/set-aside.txt").contains("(* third *)")
    );

    let before = project.read(&more);
    project.write(&base, project.read(&base).replace("obligato:end total/Zero", "end"));
    assert!(project.run(&["gen", "more.rs"]).exits(2).stderr.contains(&base));
    fs::remove_dir_all(project.path("proofs/coq/base")).unwrap();
    regenerate(&project, &["more.rs"]);
    assert_eq!(project.read(&more), before);
    assert!(before.contains("exact zero"));
}

#[test]
fn twelf_regions_are_inherited_too() {
    let (project, path) = (extended(), |name: &str| format!("proofs/twelf/{name}/lemmas.elf"));
    type_in(&project, &path("base"), "total/Zero", "% by the first rule");
    regenerate(&project, &[]);
    let copy = region(&project, &path("more"), "total/Zero");
    assert!(
        copy.starts_with("% Inherited from base.") && copy.ends_with("% by the first rule\n"),
        "{copy}"
    );
}

#[test]
fn pairs_halt_by_the_inherited_proofs_and_seven_new_cases() {
    let project = Project::empty();
    for name in ["lambda_typed", "pairs"] {
        for path in [format!("{name}.rs"), lemmas(name)] {
            project.write(&path, fs::read(repository("examples").join(&path)).unwrap());
        }
    }
    let summary = project.run(&["gen", "pairs.rs"]).exits(0).stdout;
    assert!(summary.contains("7 kept") && summary.contains("0 changed, 0 set aside"), "{summary}");
    let run =
        project.run(&["check", "pairs.rs", "--coq", "--only", "normalisation", "--format", "json"]);
    assert_eq!(run.exits(0).obligation("pairs::normalisation")["checked_by"][0], "coq");
}

const BINDERS: &str = r#"
    atom X; atom A; atom Label;
    enum Ty { Unit, #[variable] TVar(A) }
    enum Pat { One(X, Ty), Fields(List<(Label, Pat)>), Pack(A, Pat) }
    enum Tm {
        #[variable] Var(X), At(Tm, Ty), App(Tm, Tm), Throw(Ctx),
        #[binds(0 in 2)] Let(Pat, Tm, Tm),
        #[binds(0 in 0, 1)] Rec(List<(X, Tm)>, Tm),
        #[binds(0 in 2)] #[binds(1 in 2)] Fix(X, X, Tm),
    }
    context Ctx: Tm = hole | Let(_, Ctx, _);
    fn put(e: Tm, x: X, v: Tm) -> Tm { subst(e, x, v) }
    fn var(x: X) -> Tm { Var(x) }

    example only_what_would_capture_is_renamed {
        put(Let(Fields([(Label("y"), One(X("y"), Unit)), (Label("l"), One(X("z"), Unit))]), var(X("y")), App(var(X("x")), var(X("y")))), X("x"), var(X("y")))
        == Let(Fields([(Label("y"), One(X("y'"), Unit)), (Label("l"), One(X("z"), Unit))]), var(X("y")), App(var(X("y")), var(X("y'"))))
    }
    example a_pattern_binds_two_sorts {
        put(Let(Pack(A("a"), One(X("y"), TVar(A("a")))), var(X("x")), At(var(X("x")), TVar(A("a")))), X("x"), At(var(X("z")), TVar(A("a"))))
        == Let(Pack(A("a'"), One(X("y"), TVar(A("a")))), At(var(X("z")), TVar(A("a"))), At(At(var(X("z")), TVar(A("a"))), TVar(A("a'"))))
    }
    example letrec_binds_in_its_own_terms {
        put(Rec([(X("f"), App(var(X("f")), var(X("x"))))], var(X("f"))), X("x"), var(X("f")))
        == Rec([(X("f'"), App(var(X("f'")), var(X("f"))))], var(X("f'"))),
        !is_free(X("f"), Rec([(X("f"), var(X("f")))], var(X("f"))))
    }
    example a_captured_context_binds {
        put(Throw(Let(One(X("y"), Unit), Hole, App(var(X("x")), var(X("y"))))), X("x"), var(X("y")))
        == Throw(Let(One(X("y'"), Unit), Hole, App(var(X("y")), var(X("y'")))))
    }"#;

/// Compiles the calculus's `Substitution.v`, and then `script`, in which no theorem may rest on an axiom.
fn with_theory(items: &str, script: &str) -> Project {
    let project = Project::with("sorts", items);
    project.run(&["gen"]).exits(0);
    project.write(
        "proofs/coq/sorts/Uses.v",
        format!("From sorts Require Import Substitution.\n{script}\n"),
    );
    for file in ["Prelude.v", "Definitions.v", "Substitution.v", "Uses.v"] {
        let mut coq = Command::new("coqc");
        let run = Run::of(
            coq.args(["-Q", ".", "sorts", file]).current_dir(project.path("proofs/coq/sorts")),
        );
        let run = run.exits(0);
        assert_eq!(run.stdout + &run.stderr, "", "in {file}");
    }
    project
}

#[test]
fn patterns_letrec_and_captured_contexts_capture_nothing() {
    let project = with_theory(
        BINDERS,
        "Goal forall e x v, ~ In x (free_xs_tm e) -> put e x v = e.
        Proof. exact subst_tm_not_free. Qed.
        Goal forall e x v a, In a (free_as_tm (put e x v)) <->
          In a (free_as_tm e) \\/ In x (free_xs_tm e) /\\ In a (free_as_tm v).
        Proof. exact subst_tm_free_as_one. Qed.",
    );
    project.check().exits(0);
}

#[test]
fn each_sort_has_the_lemmas_that_hold_of_it() {
    let items = "atom X; atom A; atom R;
        enum Eff { Pure, #[variable] RVar(R) }
        enum Ty { #[variable] TVar(A), Does(Eff, Ty), #[binds(0 in 1)] All(List<A>, Ty) }
        enum Tm { #[variable] Var(X), At(Tm, Ty), #[binds(0 in 1)] Region(R, Tm), #[binds(0 in 1)] Poly(A, Tm),
            #[binds(0 in 1)] #[binds(2 in 3)] Case(X, Tm, X, Tm) }
        fn put(e: Tm, x: X, v: Tm) -> Tm { subst(e, x, v) }
        fn put_type(e: Tm, a: A, t: Ty) -> Tm { subst(e, a, t) }
        fn put_effect(e: Tm, r: R, f: Eff) -> Tm { subst(e, r, f) }";
    with_theory(
        items,
        "Goal forall e a t, ~ In a (free_as_tm e) -> put_type e a t = e.
        Proof. exact subst_tm2_not_free. Qed.
        Goal forall e r, put_effect e r (RVar r) = e.
        Proof. exact subst_tm3_same. Qed.
        Goal forall e x v y, In y (free_xs_tm (put e x v)) <->
          In y (free_xs_tm e) /\\ y <> x \\/ In x (free_xs_tm e) /\\ In y (free_xs_tm v).
        Proof. exact subst_tm_free_xs_one. Qed.
        (* One branch of a [Case] can rename the binder of the other. *)
        Fail Check subst_tm_nil.",
    );
}
