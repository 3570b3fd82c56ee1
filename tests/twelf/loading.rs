//! Twelf loads what `gen` writes, and only what has no proof is taken on trust.

use super::*;

tests! {
    alone: [
        only_what_has_no_proof_is_trusted,
        the_finite_examples_trust_nothing,
        the_text_grows_in_step_with_the_calculus,
    ],
    with_twelf: [
        functions_are_total_and_compute_what_the_evaluator_does,
        judgments_derive_what_the_evaluator_does,
        every_function_has_one_result,
        no_name_or_comment_means_anything_to_twelf,
        abstract_items_load,
        nameless_terms_derive_what_the_evaluator_does,
        predicates_and_built_in_types_are_checked_but_no_measure_is,
        every_example_loads,
        every_bundled_calculus_loads,
        the_proofs_of_laws_fail_when_a_table_changes,
    ],
}

/// The calculi in `tests/twelf/calculi`, each with the families that it takes on trust.
const CALCULI: [(&str, &[&str]); 5] = [
    ("functions", &["ackermann_grows-open", "trees_have_size-open"]),
    (
        "judgments",
        &[
            "lists_weaken-open",
            "stuck_is_no_value-open",
            "terms_weaken-open",
            "threads_stay-open",
            "trichotomy-open",
            "values_rest-open",
            "variables_are_bound-open",
        ],
    ),
    ("witnesses", &["no_evidence-open"]),
    ("names", &["helpers-open", "void'3-open"]),
    ("abstracts", &["always_safe-open", "next", "next_is_safe", "safe_is_rare-open"]),
];

fn calculus(name: &str) -> Project {
    generated(&format!("tests/twelf/calculi/{name}.rs"))
}

fn loads(name: &str) {
    assert_loads(&calculus(name).path(&format!("proofs/twelf/{name}")));
}

fn only_what_has_no_proof_is_trusted() {
    for (name, open) in CALCULI {
        let project = calculus(name);
        assert_eq!(trusted(&project.path(&format!("proofs/twelf/{name}"))), open);
        let decided = project.read(&format!("proofs/twelf/{name}/decided.elf"));
        assert!(!decided.contains("Twelf has not"), "a counterexample has no proof:\n{decided}");
    }
}

fn functions_are_total_and_compute_what_the_evaluator_does() {
    loads("functions");
}

fn judgments_derive_what_the_evaluator_does() {
    loads("judgments");
    loads("witnesses");
}

fn every_function_has_one_result() {
    for name in ["functions", "judgments"] {
        assert_functional(&calculus(name), name);
    }
}

fn no_name_or_comment_means_anything_to_twelf() {
    loads("names");
}

fn nameless_terms_derive_what_the_evaluator_does() {
    let project = calculus("nameless");
    let folder = project.path("proofs/twelf/nameless");
    assert_loads(&folder);
    assert_eq!(trusted(&folder), ["preservation-open"]);
    let examples =
        ["renamed", "renamed_pattern", "shadowing", "no_capture", "unpacks", "stuck", "captures"];
    assert_eq!(checked(&read_back(&project).exits(0)), examples);
}

/// LF has no evidence for the formula of `always`, so that family holds too often to count.
fn predicates_and_built_in_types_are_checked_but_no_measure_is() {
    let project = calculus("predicates");
    assert_loads(&project.path("proofs/twelf/predicates"));
    assert_eq!(
        checked(&read_back(&project).exits(0)),
        ["pair_fits", "too_large", "signs", "texts", "parts"]
    );
}

fn abstract_items_load() {
    loads("abstracts");
}

fn the_finite_examples_trust_nothing() {
    for name in ["atomicity", "movers", "published"] {
        let project = Project::empty();
        let source = repository(&format!("examples/{name}.rs"));
        project.run(&["gen", source.to_str().unwrap(), "--out", "."]).exits(0);
        assert_eq!(trusted(&project.path(&format!("proofs/twelf/{name}"))), [""; 0]);
        let decided = project.read(&format!("proofs/twelf/{name}/decided.elf"));
        assert!(name != "atomicity" || decided.contains("star_distributes-refuted :"));
    }
}

fn every_example_loads() {
    let project = Project::empty();
    project.run(&["gen", repository("examples").to_str().unwrap(), "--out", "."]).exits(0);
    load_all(&project.path("proofs/twelf"));
}

fn every_bundled_calculus_loads() {
    load_all(&repository("proofs/twelf"));
}

fn load_all(root: &Path) {
    let folders: Vec<_> = std::fs::read_dir(root).unwrap().map(|it| it.unwrap().path()).collect();
    assert!(!folders.is_empty());
    std::thread::scope(|scope| {
        for folder in &folders {
            scope.spawn(|| assert_loads(folder));
        }
    });
}

fn the_proofs_of_laws_fail_when_a_table_changes() {
    let project = generated("examples/atomicity.rs");
    let path = "proofs/twelf/atomicity/functions.elf";
    let text = project.read(path);
    let cell = "seq atomicity/R atomicity/L atomicity/A.";
    assert!(text.contains(cell), "{text}");
    project.write(path, text.replace(cell, "seq atomicity/R atomicity/L atomicity/R."));
    let said = refusal(&project.path("proofs/twelf/atomicity")).unwrap();
    assert!(said.contains("Coverage error") && said.contains("decided.elf"), "{said}");
}

fn the_text_grows_in_step_with_the_calculus() {
    let size = |count: usize| {
        let each = |text: &dyn Fn(usize) -> String| (0..count).map(text).collect::<String>();
        let items = format!(
            "enum Term {{ Leaf, {} }}
             fn same(a: Term, b: Term) -> bool {{ a == b }}
             fn first(a: Term, b: Term, c: Term) -> bool {{
                 if let Leaf = a {{ true }} else if let Leaf = b {{ false }} else {{ c is Leaf }}
             }}
             judgment good(e: Term) {{ {} }}
             #[open] #[induction(good)] lemma all(e: Term) {{ good(e), --- same(e, e) }}",
            each(&|it| format!("C{it}(Term, Nat), ")),
            each(&|it| format!("rule R{it} {{ good(e), --- good(C{it}(e, n)) }} ")),
        );
        let project = Project::with("wide", &items);
        project.run(&["gen"]).exits(0);
        let files = std::fs::read_dir(project.path("proofs/twelf/wide")).unwrap();
        files.map(|it| it.unwrap().metadata().unwrap().len()).sum::<u64>()
    };
    let (small, large) = (size(50), size(200));
    assert!(large < small * 9 / 2, "{small} bytes, then {large}");
}
