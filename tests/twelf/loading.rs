//! Twelf loads what `gen` writes, and only what has no proof is taken on trust.

use super::*;

/// Loads a calculus of `tests/twelf/calculi`, in which just the families `open` are trusted.
fn loads_with(name: &str, open: &[&str]) -> Project {
    let project = generated(&format!("tests/twelf/calculi/{name}.rs"));
    let folder = project.path(&format!("proofs/twelf/{name}"));
    assert_loads(&folder);
    assert_eq!(trusted(&folder), open);
    let decided = project.read(&format!("proofs/twelf/{name}/decided.elf"));
    assert!(!decided.contains("Twelf has not"), "a counterexample is not checked:\n{decided}");
    project
}

#[test]
fn functions_are_total_and_compute_what_the_evaluator_does() {
    needs_twelf!();
    loads_with("functions", &["ackermann_grows-open", "trees_have_size-open"]);
}

#[test]
fn judgments_derive_what_the_evaluator_does() {
    needs_twelf!();
    let open = [
        "lists_weaken-open",
        "stuck_is_no_value-open",
        "terms_weaken-open",
        "threads_stay-open",
        "trichotomy-open",
        "values_rest-open",
        "variables_are_bound-open",
    ];
    loads_with("judgments", &open);
}

/// Totality would not notice arms that overlap, and give a function two results.
#[test]
fn every_function_has_one_result() {
    needs_twelf!();
    for name in ["functions", "judgments"] {
        let project = generated(&format!("tests/twelf/calculi/{name}.rs"));
        let path = format!("proofs/twelf/{name}/functions.elf");
        let text = project.read(&path);
        let mut checks = String::new();
        for worlds in text.split("%worlds ()").skip(1) {
            checks += "%unique";
            for pattern in worlds.split('.').next().unwrap().split('(').skip(1) {
                let words: Vec<&str> = pattern.split_whitespace().collect();
                let inputs: String = (2..words.len()).map(|it| format!(" +I{it}")).collect();
                checks += &format!(" ({}{inputs} -1O)", words[0]);
            }
            checks += ".\n";
        }
        assert!(checks.lines().count() > 30);
        project.write(&path, text + &checks);
        assert_loads(&project.path(&format!("proofs/twelf/{name}")));
    }
}

#[test]
fn no_name_or_comment_means_anything_to_twelf() {
    needs_twelf!();
    loads_with("names", &["helpers-open", "void'3-open"]);
}

#[test]
fn abstract_items_are_marked_as_trusted() {
    needs_twelf!();
    loads_with("abstracts", &["always_safe-open", "next", "next_is_safe", "safe_is_rare-open"]);
}

#[test]
fn every_example_loads_and_the_finite_ones_trust_nothing() {
    needs_twelf!();
    let project = Project::empty();
    project.run(&["gen", repository("examples").to_str().unwrap(), "--out", "."]).exits(0);
    for name in ["atomicity", "movers", "published"] {
        assert_eq!(trusted(&project.path(&format!("proofs/twelf/{name}"))), [""; 0]);
    }
    assert!(
        project.read("proofs/twelf/atomicity/decided.elf").contains("star_distributes-refuted :")
    );
    load_all(&project.path("proofs/twelf"));
}

#[test]
fn every_bundled_calculus_loads() {
    needs_twelf!();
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

#[test]
fn the_proofs_of_laws_fail_when_a_table_changes() {
    needs_twelf!();
    let project = generated("examples/atomicity.rs");
    let path = "proofs/twelf/atomicity/functions.elf";
    let text = project.read(path);
    let cell = "seq atomicity/R atomicity/L atomicity/A.";
    assert!(text.contains(cell), "{text}");
    project.write(path, text.replace(cell, "seq atomicity/R atomicity/L atomicity/R."));
    let said = refusal(&project.path("proofs/twelf/atomicity")).unwrap();
    assert!(said.contains("Coverage error") && said.contains("decided.elf"), "{said}");
}

#[test]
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
