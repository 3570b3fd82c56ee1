//! SOURCE arguments, `mod` and `use`.

use crate::common::{Project, calculus};
use crate::ids;

const LIBRARY: &str = "
    type State;
    fn next(s: State) -> State;
    fn size(s: State) -> Nat;
    assume grows(s: State) { size(s) < size(next(s)) }
    lemma grows_twice(s: State) { size(s) + 1 < size(next(next(s))) }

    enum Colour { Red, Green }
    fn unrelated(c: Colour) -> bool { c == Red }
    example colours_differ { Red != Green }";

fn holding(name: &str) -> String {
    calculus(name, "example holds { 1 + 1 == 2 }")
}

/// A project with `library.rs`, and `main.rs` with these items.
fn using(items: &str) -> Project {
    let project = Project::with("main", items);
    project.write("library.rs", calculus("library", LIBRARY));
    project
}

fn check_main(project: &Project, code: i32) -> crate::Run {
    project.run(&["check", "--format", "json", "main.rs"]).exits(code)
}

#[test]
fn a_folder_is_read_less_what_git_ignores() {
    let project = Project::empty();
    project.write("two.rs", holding("a") + &holding("b"));
    project.write("z/deep.rs", holding("c"));
    project.write("plain.rs", "fn main() { let calculus = '{'; }");
    project.write(".gitignore", "drafts/\n");
    project.write("drafts/old.rs", holding("a"));
    project.write("target/CACHEDIR.TAG", "");
    project.write("target/package/two.rs", holding("a"));
    let run = project.check().exits(0);
    assert_eq!(ids(&run), ["a::holds", "b::holds", "c::holds"]);
    assert_eq!(run.obligation("c::holds")["file"], "z/deep.rs");

    let twice = project.run(&["check", "--format", "json", "z", "./z/deep.rs"]).exits(0);
    assert_eq!(ids(&twice), ["c::holds"]);
    project.run(&["check", "drafts/old.rs"]).exits(0);
}

#[test]
fn an_odd_line_in_a_gitignore_further_up_is_passed_over() {
    let project = Project::empty();
    project.write(".git/HEAD", "");
    project.write(".gitignore", b"[z-a]\n{a\nold.rs\n# caf\xE9\n");
    project.write("paper/new.rs", holding("a"));
    project.write("paper/old.rs", holding("a"));
    assert_eq!(ids(&project.run(&["check", "--format=json", "paper"]).exits(0)), ["a::holds"]);
}

#[test]
fn a_source_with_no_calculus_is_an_error() {
    let project = Project::empty();
    assert!(project.run(&["check"]).exits(2).stderr.contains("no calculus in the current folder"));
    project.write("good.rs", holding("good"));
    project.write("notes/plain.rs", "fn main() {}");
    assert!(
        project
            .run(&["check", "good.rs", "notes"])
            .exits(2)
            .stderr
            .contains("no calculus in `notes`")
    );
    assert!(project.run(&["check", "good"]).exits(2).stderr.contains("did you mean `good.rs`?"));
}

#[test]
fn a_query_picks_one_calculus_of_several() {
    let project = Project::empty();
    let one = |name, n| calculus(name, &format!("judgment is(n: Nat) {{ rule It {{ is({n}) }} }}"));
    project.write("two.rs", one("a", 1) + &one("b", 2));
    assert!(project.run(&["derive", "two.rs", "is(2)"]).exits(2).stderr.contains("`two.rs::b`"));
    project.run(&["derive", "two.rs::b", "is(2)"]).exits(0);
    project.run(&["derive", "two.rs::a", "is(2)"]).exits(1);
}

#[test]
fn parts_belong_to_their_calculus() {
    let project = Project::with("main", "mod beside; mod below; fn one() -> Nat { 1 }");
    let part = |items: &str| format!("obligato::calculus! {{ part of main; {items} }}");
    project.write("beside.rs", part("example first { two() == 2 }"));
    project.write("main/below.rs", part("mod further; example third { one() == 1 }"));
    project.write(
        "main/further.rs",
        part("fn two() -> Nat { one() + 1 } example second { two() > one() }"),
    );
    let run = project.check().exits(0);
    assert_eq!(ids(&run), ["main::first", "main::second", "main::third"]);
    assert_eq!(run.obligation("main::second")["file"], "main/further.rs");
}

#[test]
fn use_copies_what_an_item_needs_and_no_more() {
    let run = check_main(&using("use library::grows_twice;"), 0);
    assert_eq!(run.obligation("main::grows_twice")["assumes"][0], "main::grows");
    assert!(!ids(&run).contains(&"main::colours_differ".to_owned()));

    let unrelated = "use library::colours_differ; fn unrelated() -> Nat { 0 } atom State;";
    assert_eq!(ids(&check_main(&using(unrelated), 0)), ["main::colours_differ"]);
}

#[test]
fn with_turns_assumptions_into_obligations() {
    let instance = |step: &str| {
        using(&format!(
            "use library::grows_twice with {{ State = Nat, next = step, size = itself }};
            fn step(n: Nat) -> Nat {{ {step} }}
            fn itself(n: Nat) -> Nat {{ n }}"
        ))
    };
    assert_eq!(check_main(&instance("n + 1"), 0).obligation("main::grows")["status"], "proved");
    assert_eq!(check_main(&instance("n"), 1).obligation("main::grows")["status"], "refuted");
}

#[test]
fn renames_compose_and_a_diamond_is_copied_once() {
    let project = using(
        "use left::{*, Hue as Shade};
        use library::{Colour as Shade, unrelated as is_red};
        fn unrelated(n: Nat) -> bool { n == 0 }
        lemma only_red(s: Shade) { is_red(s) == is_warm(s) }",
    );
    let left = "use library::{Colour as Hue, unrelated as is_red}; fn is_warm(h: Hue) -> bool { is_red(h) }";
    project.write("left/mod.rs", calculus("left", left));
    assert_eq!(ids(&check_main(&project, 0)), ["main::only_red"]);
}

#[test]
fn use_brings_the_algebra_over_a_type() {
    let library = "
        atom Lock;
        algebra Locks: Set<Lock> { order within; join both; }
        fn within(a: Set<Lock>, b: Set<Lock>) -> bool { a.is_subset(b) }
        fn both(a: Set<Lock>, b: Set<Lock>) -> Set<Lock> { a.union(b) }
        fn twice(a: Set<Lock>) -> Set<Lock> { join(a, a) }";
    let project = Project::empty();
    project.write("main.rs", calculus("main", "use locks::twice;") + &calculus("locks", library));
    assert!(ids(&check_main(&project, 0)).contains(&"main::Locks::join_lub".to_owned()));
}
