//! Binders up to renaming, through the commands: verdicts, counterexamples, derivations and states.

mod common;

use common::{Project, repository};

const LAMBDA: &str = r#"
    #[alpha] atom Name;
    enum Tm {
        #[variable] #[show("{0}")] Var(Name),
        #[binds(0 in 1)] #[show("λ{0}. {1}", right = 10)] Lam(Name, Tm),
        #[show("{0} {1}", left = 50)] App(Tm, Tm),
    }
    context Any: Tm = hole | App(Any, _) | App(_, Any) | Lam(_, Any);
    judgment step(e: Tm) -> (n: Tm) {
        rule Beta(c: Any) { step(c[App(Lam(x, b), a)]) -> c[subst(b, x, a)] }
    }
"#;

fn lambda(items: &str) -> Project {
    Project::with("lambda", &format!("{LAMBDA}{items}"))
}

fn example(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("examples/{name}.rs"))).unwrap_or_default()
}

#[test]
fn the_untyped_calculus_is_confluent_as_far_as_tested() {
    let run = Project::copying("examples/untyped.rs").check().exits(0);
    for lemma in ["substitution", "triangle", "church_rosser"] {
        let entry = run.obligation(&format!("untyped::{lemma}"));
        assert!(
            entry["status"] == "proved" || entry["search"]["cases"].as_u64() > Some(1000),
            "{entry}"
        );
    }
    assert_eq!(run.obligation("untyped::diamond")["status"], "refuted");
}

#[test]
fn records_and_patterns_are_sound_as_far_as_tested() {
    let run = Project::copying("examples/records.rs").check().exits(0);
    for lemma in ["transitivity", "narrowing", "least_progress", "least_preservation"] {
        let entry = run.obligation(&format!("records::{lemma}"));
        assert!(entry["search"]["cases"].as_u64() > Some(1000), "{entry}");
    }
}

#[test]
fn a_slip_under_a_binder_is_found() {
    let slips = [
        ("records", "least_preservation", "ctx[subst_all(e, sigma)]", "ctx[v]"),
        ("records", "least_preservation", "-> ctx[subst(e, a, t2)]", "-> ctx[subst(e, a, t1)]"),
        ("records", "least_progress", "        | Let(_, Eval, _)", ""),
        ("untyped", "substitution", "        !is_free(x, l),\n", ""),
        (
            "untyped",
            "triangle",
            "Lam(x, body) => Lam(x, develop(body))",
            "Lam(x, body) => Lam(x, body)",
        ),
    ];
    for (name, lemma, right, wrong) in slips {
        let (project, text) = (Project::empty(), example(name));
        assert_eq!(text.matches(right).count(), 1, "{right}");
        project.write("slip.rs", text.replace(right, wrong));
        let run = project.run(&["check", "--format", "json", "--only", lemma]).exits(1);
        assert_eq!(run.obligation(&format!("{name}::{lemma}"))["status"], "refuted", "{wrong}");
    }
}

#[test]
fn a_counterexample_has_names_and_no_index() {
    let lemma = "#[refuted] lemma first(e: Tm) { e is Lam(_, Lam(_, Var(_))), free(e).is_empty(), ---- e == \"λa. λb. a\" }";
    let run = lambda(lemma).check().exits(0);
    let expected = r#"Lam(Name("x"), Lam(Name("y"), Var(Name("y"))))"#;
    assert_eq!(run.obligation("lambda::first")["counterexample"]["e"], expected);
}

/// Each of these needs the evaluator to guess a bound variable, or to find that no name will do.
#[test]
fn guessing_covers_bound_and_free_names() {
    let examples = r#"
        example a_body { exists(|x: Name, b: Tm| Lam(x, b) == "λz. z y" && b == "w y") }
        example no_capture { !exists(|b: Tm| Lam(Name("y"), b) == "λz. z y") }
        example a_given_name { exists(|b: Tm| Lam(Name("w"), b) == "λz. z y" && b == "w y") }
        example a_closed_term { exists(|e: Tm| free(e).is_empty() && size(e) == 2) }
        example one_closed_term { !exists(|e: Tm| e is Lam(_, Var(_)) && free(e).is_empty() && e != "λx. x") }
        #[refuted] example every_body_is_free { forall(|e: Tm| e is Lam(_, Var(_)) ==> !free(e).is_empty()) }
        example a_set { Set::from([Lam(Name("x"), Var(Name("x"))), "λy. y", "λx. y"]).len() == 2 }
        example under_binders { step("λx. λx. (λy. λx. y) x") -> "λa. λb. λc. b" }
        example not_otherwise { !step("λx. λx. (λy. λx. y) x") -> "λa. λb. λc. c" }
    "#;
    let run = lambda(examples).check().exits(0);
    assert_eq!(run.json()["obligations"].as_array().map(Vec::len), Some(9));
}

#[test]
fn a_shape_is_shown_with_its_binders() {
    let run = lambda("lemma none(e: Tm) { !(e is Lam(_, Lam(_, _))) }").run(&["check"]).exits(1);
    assert!(run.stdout.contains("e is Lam(_, Lam(_, _)) holds"), "{}", run.stdout);
}

#[test]
fn a_type_is_inferred_beneath_a_binder_of_no_names() {
    let items = r#"
        #[alpha] atom A;
        enum Ty { #[variable] TVar(A), Int, Fun(Ty, Ty) }
        #[binds(0 in 1)] struct Scheme(List<A>, Ty);
        enum Tm { Zero, Lam(Tm), App(Tm, Tm), Num }
        judgment typed(g: List<Scheme>, e: Tm) -> (t: Ty) {
            rule Var { typed([Scheme([], t), ..g], Zero) -> t }
            rule Num { typed(g, Num) -> Int }
            rule Lam { typed([Scheme([], s), ..g], b) -> t, ---- typed(g, Lam(b)) -> Fun(s, t) }
            rule App { typed(g, f) -> Fun(s, t), typed(g, a) -> s, ---- typed(g, App(f, a)) -> t }
        }
        example identity { typed([], App(App(Lam(Zero), Lam(Zero)), Num)) -> Int }
        example no_loop { !typed([], Lam(App(Zero, Zero))) -> _ }
    "#;
    Project::with("schemes", items).check().exits(0);
}

#[test]
fn states_that_differ_in_bound_names_are_one() {
    let explore = |project: Project| {
        let query = r#"step("(λx. x x) (λy. y y)") -> e"#;
        project.run(&["explore", "lambda.rs", query]).exits(0).stdout
    };
    assert!(explore(lambda("")).starts_with("1 state"));
    assert!(
        explore(Project::with("lambda", &LAMBDA.replace("#[alpha]", ""))).starts_with("2 states")
    );
}

#[test]
fn a_derivation_keeps_the_name_that_a_rule_opens() {
    let project = Project::copying("examples/untyped.rs");
    let run = project.run(&["derive", "untyped.rs", r#"parallel("λx. λy. x") -> n"#]).exits(0);
    let lines: Vec<&str> = run.stdout.lines().skip(1).take(3).collect();
    assert_eq!(
        lines,
        ["[Lam] λx. λy. x ⇛ λx. λy. x", "└─ [Lam] λy. x ⇛ λy. x", "   └─ [Var] x ⇛ x"]
    );
}

#[test]
fn a_string_in_a_counterexample_is_made_of_letters() {
    let lemma = "#[refuted] lemma commutes(a: String, b: String) { a + b == b + a }";
    let run = Project::with("text", lemma).check().exits(0);
    let found = run.obligation("text::commutes")["counterexample"].clone();
    let mut strings = ["a", "b"].map(|it| found[it].as_str().unwrap_or_default().to_owned());
    strings.sort();
    assert_eq!(strings, [r#""a""#, r#""b""#]);
}
