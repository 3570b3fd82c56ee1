//! Which SMT-LIB files `gen` writes.

mod common;

use common::Project;

/// A calculus with a judgment of so many `rules`, and one obligation of each kind.
fn project(rules: usize) -> Project {
    let rules: String =
        (0..rules).map(|at| format!("rule R{at} {{ good(n), --- good(n + {at}) }}\n")).collect();
    let tested: String = (0..30)
        .map(|at| format!("#[tested] lemma t{at}(n: Nat) {{ good(n), --- n >= 0 }}\n"))
        .collect();
    let items = format!(
        "judgment good(n: Nat) {{ rule Zero {{ good(0) }} {rules} }} {tested}
        example evaluated {{ good(0) }}
        lemma by_z3(n: Nat) {{ good(n), --- good(n + 1) }}
        #[tested] lemma without_rules(n: Nat) {{ n + 1 > n }}"
    );
    Project::with("it", &items)
}

/// Whether `t0`, `evaluated`, `by_z3` and `without_rules` have a file.
fn written(project: &Project) -> [bool; 4] {
    ["t0", "evaluated", "by_z3", "without_rules"]
        .map(|name| project.path(&format!("obligations/it/{name}.smt2")).exists())
}

#[test]
fn a_small_calculus_gets_every_query() {
    let project = project(2);
    project.run(&["gen"]).exits(0);
    assert_eq!(written(&project), [true; 4]);
}

#[test]
fn a_large_calculus_gets_those_that_verdicts_rest_on_and_keeps_what_it_has() {
    let project = project(100);
    project.run(&["gen"]).exits(0);
    assert_eq!(written(&project), [false, false, true, true]);
    project.run(&["gen", "--check"]).exits(0);
    project.run(&["gen", "--check", "--all-queries"]).exits(1);

    project.run(&["gen", "--all-queries"]).exits(0);
    assert_eq!(written(&project), [true; 4]);
    project.run(&["gen", "--check"]).exits(0);
}
