//! Up to a limit all works; past it, there is a short refusal, with little memory.

use crate::common::{Project, Run, calculus};
use std::process::Command;

/// In KB of address space, which also counts stacks that are never touched.
const MEMORY: usize = 1 << 20;

const TERMS: &str = r#"enum Term {
    #[show("x")] X,
    #[show("-{0}", prec = 20)] Neg(Term),
    #[show("{0} + {1}", left = 10)] Add(Term, Term),
    #[show("{0} ? {1}")] Any(Term, Term),
}"#;

fn capped(project: &Project, source: &str) -> Run {
    let script = format!("ulimit -v {MEMORY}; exec \"$0\" check --jobs 64 \"$1\"");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_obligato"), source]);
    Run::of(command.current_dir(project.path("")))
}

#[track_caller]
fn assert_refused(run: Run, words: &str) {
    let shown: String = run.stderr.chars().take(2000).collect();
    assert_eq!(run.code, 2, "{shown}");
    assert!(run.stderr.contains(words), "no `{words}` in {shown}");
    assert!(run.stderr.len() < 12_000, "{} bytes: {shown}", run.stderr.len());
}

#[track_caller]
fn refused(items: &str, words: &str) {
    assert_refused(capped(&Project::with("big", items), "big.rs"), words);
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn table(elements: usize) -> String {
    let names: Vec<String> = (0..elements).map(|index| format!("E{index}")).collect();
    let row = |row: usize| {
        let cells: Vec<&str> =
            (0..elements).map(|column| names[row.max(column)].as_str()).collect();
        format!("{}: {};\n", names[row], cells.join(" "))
    };
    let rows: String = (0..elements).map(row).collect();
    let (listed, chain, columns) = (names.join(", "), names.join(" < "), names.join(" "));
    format!("algebra Wide {{ elements {listed}; order {chain}; seq {{ {columns};\n{rows} }} }}")
}

#[test]
fn input_within_the_limits_is_checked() {
    let deep = nest("Neg(", "X", ")", 500);
    let written = nest("-(", "x", ")", 500);
    let items = format!(
        "{TERMS}
        example deep {{ {deep} == \"{written}\" }}
        example chain {{ 0{} == 4000 }}
        example list {{ [{}] != [] }}
        example branches {{ {} }}
        /* {} */",
        " + 1".repeat(4000),
        "0, ".repeat(4000),
        nest("if true { ", "true", " } else { false }", 250),
        "padding ".repeat(1_000_000),
    );
    Project::with("big", &items).check().exits(0);
}

#[test]
fn under_a_cap_the_stacks_leave_room_for_z3() {
    let project = Project::with("small", "lemma grows(n: Nat) { n < n + 1 }");
    assert!(capped(&project, "small.rs").exits(0).stdout.contains("(z3)"));
}

#[test]
fn the_widest_table_is_checked() {
    let project =
        Project::with("big", &format!("{} example last {{ seq(E3, E511) == E511 }}", table(512)));
    project.run(&["check", "--only", "big::last"]).exits(0);
}

#[test]
fn a_wider_table_is_refused() {
    refused(&table(513), "at most 512 elements");
    refused(
        &format!("algebra A {{ elements X; seq {{ {} }} }}", "X ".repeat(2_000_000)),
        "at most 512 elements",
    );
}

#[test]
fn a_large_file_is_refused() {
    let project = Project::empty();
    std::fs::File::create(project.path("big.rs")).unwrap().set_len(4 << 30).unwrap();
    assert_refused(capped(&project, "big.rs"), "larger than 8 MB");
    project.write("small.rs", calculus("small", "mod big;"));
    assert_refused(capped(&project, "small.rs"), "larger than 8 MB");
}

#[test]
fn deep_nesting_is_refused() {
    let forms = [
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("!", ""),
        ("f(", ")"),
        ("|x| ", ""),
        ("a ==> ", ""),
        ("if ", "{1}"),
    ];
    for (open, close) in
        forms.into_iter().chain([("if a {1} else ", ""), ("let a = 1; ", ""), ("j() -> ", "")])
    {
        refused(
            &format!("example deep {{ {} }}", nest(open, "1", close, 100_000)),
            "more than 512 deep",
        );
    }
    refused(&format!("type Deep = {};", nest("List<", "Nat", ">", 100_000)), "more than 512 deep");
}

#[test]
fn long_chains_are_refused() {
    for link in [" + 1", " && a", ".f", "[a]", ", a"] {
        refused(&format!("example long {{ a{} }}", link.repeat(100_000)), "longer than 4096");
    }
    refused(&format!("example long {{ [{}] }}", "1,".repeat(100_000)), "longer than 4096");
    // No one chain is too long, but each starts with the one before.
    refused(
        &format!("example long {{ {} }}", nest("(", "1", &format!("{})", "+1".repeat(100)), 100)),
        "longer than 4096",
    );
}

#[test]
fn the_tokenizer_takes_any_length() {
    for (text, words) in [
        ("(", "does not match"),
        ("/*", "never closed"),
        ("-", "expected an item"),
        ("a", "expected an item"),
    ] {
        refused(&text.repeat(3_000_000), words);
    }
    refused(&format!("{}$", " ".repeat(3_000_000)), "cannot stand here");
    refused(&"atom; ".repeat(500_000), "expected a name");
}

#[test]
fn a_program_past_the_limits_is_refused() {
    let program = |text: String| format!("{TERMS} fn program() -> Term {{ \"{text}\" }}");
    refused(&program(nest("-", "x", "", 5000)), "more than 4096 deep");
    refused(&program(nest("", "x", " + x", 5000)), "more than 4096 deep");
    refused(&program(nest("", "x", " ? x", 5000)), "limit on steps");
}

#[test]
fn a_long_chain_of_files_is_refused() {
    let link = |index: usize| calculus(&format!("c{index}"), &format!("use c{}::*;", index + 1));
    let project = Project::empty();
    project.write("big.rs", (0..70).map(link).collect::<String>() + &calculus("c70", ""));
    assert_refused(capped(&project, "big.rs"), "more than 64 deep");
}

/// The reason that `check` gives, under the cap, for leaving the lemma `it` open.
fn left_open(items: &str) -> String {
    let run = capped(&Project::with("big", items), "big.rs").exits(1);
    assert!(run.stdout.contains("FAIL") && !run.stdout.contains("refuted"), "{}", run.stdout);
    run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn types_that_double_at_each_level_are_not_given_to_z3() {
    let nest = |level: &dyn Fn(usize) -> String| {
        let levels: String = (1..=300).map(level).collect();
        format!("struct A0 {{ b: bool }} {levels} #[brief] lemma it(a: A300) {{ a == a }}")
    };
    let structs = nest(&|at| format!("struct A{at} {{ l: A{0}, r: A{0} }}", at - 1));
    assert!(left_open(&structs).contains("each value has more than 10000 nodes"));
    let enums = nest(&|at| format!("enum A{at} {{ Leaf, Two(A{0}, A{0}) }}", at - 1));
    assert!(left_open(&enums).contains("more than 2^2097152 values"));
}

#[test]
fn an_induction_with_too_many_cases_is_refused() {
    let constructors: String = (0..317).map(|at| format!("C{at}, ")).collect();
    let items = format!(
        "enum T {{ {constructors} }} #[induction(a, b)] lemma it(a: T, b: T) {{ a == b || a != b }}"
    );
    assert_refused(capped(&Project::with("big", &items), "big.rs"), "at most 100000 cases");
}
