//! The checker, on calculi that it must accept and on those that it must reject.

mod common;

use common::{Project, repository};

/// The name of each file in a folder, and a project that holds it alone.
fn projects(folder: &str) -> Vec<(String, Project)> {
    let entries = std::fs::read_dir(repository(folder)).into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.map(|it| it.file_name().to_string_lossy().into()).collect();
    names.sort();
    assert!(!names.is_empty());
    names
        .into_iter()
        .map(|it| (it.replace(".rs", ""), Project::copying(&format!("{folder}/{it}"))))
        .collect()
}

#[test]
fn each_form_means_what_the_reference_says() {
    for (_, project) in projects("tests/language/accepted") {
        project.run(&["check"]).exits(0);
    }
}

#[test]
fn each_mistake_is_shown_once_at_its_place() {
    for (name, project) in projects("tests/language/rejected") {
        insta::assert_snapshot!(name, project.run(&["check"]).exits(2).stderr);
    }
}

#[test]
fn a_flood_of_mistakes_gets_a_short_answer() {
    let function = |at: usize| format!("fn fun{at}(n: Nat) -> Nat {{ gun{at}(n) }}\n");
    let project = Project::with("typos", &(0..30_000).map(function).collect::<String>());
    let errors = project.run(&["check"]).exits(2).stderr;
    assert!(
        errors.contains("did you mean `fun0`") && errors.ends_with("and 176 more\n"),
        "{errors}"
    );
}

#[test]
fn a_brief_search_takes_fewer_steps() {
    let lemma = "lemma grows(list: List<Nat>) { list.reverse().len() == list.len() }";
    let steps = |attributes: &str| {
        let run =
            Project::with("lists", &format!("#[tested] {attributes} {lemma}")).check().exits(0);
        run.obligation("lists::grows")["search"]["bounds"]["steps"].as_u64()
    };
    assert_eq!(steps("#[brief]").map(|it| it * 8), Some(steps("").unwrap_or(0)));
}

#[test]
fn a_counterexample_is_explained_plainly() {
    let project = Project::copying("tests/language/explained.rs");
    let report = project.run(&["check"]).exits(1).stdout;
    let working = |part: &'_ str| part.split("\n\n").next().unwrap_or_default().to_owned();
    let workings: Vec<String> = report.split("  counterexample:\n").skip(1).map(working).collect();
    insta::assert_snapshot!(workings.join("\n\n"));
}

#[test]
fn integers_compute_as_rust_does() {
    let mut checks = Vec::new();
    for (a, b) in (-4i64..=4).flat_map(|a| (-3i64..=3).map(move |b| (a, b))) {
        let (quotient, remainder) = (a.checked_div(b).unwrap_or(0), a.checked_rem(b).unwrap_or(a));
        let numbers = [a + b, a - b, a * b, quotient, remainder, -a, a.abs(), a.min(b), a.max(b)];
        checks.push(format!("all({a}, {b}) == ({numbers:?}, {}, {})", a < b, a <= b));
    }
    let items = format!(
        "fn all(a: Int, b: Int) -> (List<Int>, bool, bool) {{
            ([a + b, a - b, a * b, a / b, a % b, -a, a.abs(), a.min(b), a.max(b)], a < b, a <= b)
        }}
        example table {{ {} }}",
        checks.join(", ")
    );
    Project::with("integers", &items).check().exits(0);
}
