//! The four reports.

use crate::common::{Project, calculus};
use crate::{BROKEN, DOUBLE, entries};

#[test]
fn a_passing_run_is_short() {
    insta::assert_snapshot!(
        Project::copying("examples/atomicity.rs").run(&["check"]).exits(0).stdout
    );
}

#[test]
fn a_refuted_law_shows_its_steps_and_cells() {
    let project = Project::copying("examples/atomicity.rs");
    let source = project.read("atomicity.rs").replace("L:   L    L    Top", "L:   L    L    A  ");
    project.write("atomicity.rs", source);
    insta::assert_snapshot!(project.run(&["check"]).exits(1).stdout);
}

#[test]
fn a_refutation_in_a_product_points_into_its_factors() {
    let project = Project::copying("examples/movers.rs");
    let lemma =
        "lemma commutes(a: Combined, b: Combined) { a <= b, ---- seq(a, b) == seq(b, a) }\n}";
    project.write("movers.rs", project.read("movers.rs").replace("\n}", &format!("\n    {lemma}")));
    insta::assert_snapshot!(project.run(&["check", "--only=commutes"]).exits(1).stdout);
}

#[test]
fn a_counterexample_is_also_shown_in_its_own_notation() {
    let project = Project::copying("examples/conditional.rs");
    insta::assert_snapshot!(project.run(&["check", "--only=unlocked*"]).exits(0).stdout);
}

#[test]
fn an_open_case_shows_its_goal() {
    let items = "
        fn other(n: Nat) -> Nat;
        #[induction(n)]
        lemma same(n: Nat) { double(n) <= other(n) }";
    let project = Project::with("cases", &format!("{DOUBLE}{items}"));
    insta::assert_snapshot!(project.run(&["check"]).exits(1).stdout);
    let cases = &project.check().obligation("cases::same")["cases"];
    assert!(cases[0].get("goal").is_none());
    assert!(crate::text(&cases[1], "goal").contains("goal: double("));
}

#[test]
fn junit_counts_what_json_does() {
    let project = Project::empty();
    project.write("a & <b>.rs", calculus("costs", BROKEN));
    project.write("more.rs", calculus("more", "lemma order(n: Nat) { n < n + 1 }"));
    let entries = entries(&project.check());
    let xml = project.run(&["check", "--format=junit"]).exits(1).stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named = |name| document.descendants().filter(move |it| it.has_tag_name(name));
    assert_eq!(named("testsuite").count(), 2);
    assert_eq!(named("testcase").count(), entries.len());
    for (case, entry) in named("testcase").zip(&entries) {
        assert_eq!(case.attribute("name"), entry["id"].as_str());
        assert_eq!(case.attribute("file"), entry["file"].as_str());
        assert_eq!(case.children().any(|it| it.has_tag_name("failure")), entry["ok"] == false);
    }
    for element in ["testsuites", "testsuite", "testcase"].into_iter().flat_map(named) {
        assert!(element.attribute("time").unwrap().parse::<f64>().unwrap() >= 0.0);
    }
    let failures = named("failure").count().to_string();
    assert_eq!(document.root_element().attribute("failures"), Some(failures.as_str()));
    assert!(named("failure").next().unwrap().text().unwrap().contains("a = Cheap"));
}

#[test]
fn github_annotates_the_line_of_the_law() {
    let project = Project::empty();
    project.write("100%, sure.rs", calculus("costs", BROKEN));
    insta::assert_snapshot!(project.run(&["check", "--format=github"]).exits(1).stdout);
}

#[test]
fn github_gets_in_a_summary_what_annotations_cannot_hold() {
    let long = format!("example long {{ [{}] == [0] }}", "1000000, ".repeat(600));
    let many: String = (0..12).map(|it| format!("example wrong{it} {{ {it} == 99 }}\n")).collect();
    let project = Project::with("many", &(many + &long));
    let mut command = project.command(&["check", "--format=github"]);
    let log = crate::Run::of(command.env("GITHUB_STEP_SUMMARY", "summary.md")).exits(1).stdout;
    let errors: Vec<&str> = log.lines().filter_map(|it| it.strip_prefix("::error ")).collect();
    assert_eq!(errors.len(), 13);
    let message = errors[12].split_once("::`").unwrap().1;
    assert!(message.chars().count() < 4096 && message.ends_with("the job's summary."));
    assert!(log.contains("Only 10 of 13 failures") && log.contains("| `many::wrong11` is refuted"));
    let summary = project.read("summary.md");
    assert_eq!(summary.matches("\n### ").count(), 13);
    assert!(summary.matches("1000000").count() >= 600 && summary.contains("13 fall short"));
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let project = Project::with("costs", BROKEN);
    let forced = |format| {
        let mut command = project.command(&["check", "--format", format]);
        crate::Run::of(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")).stdout
    };
    assert!(forced("human").contains('\x1b'));
    assert!(!["json", "junit", "github"].map(forced).concat().contains('\x1b'));
    assert!(!project.run(&["check"]).stdout.contains('\x1b'));
}
