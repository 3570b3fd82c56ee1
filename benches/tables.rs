//! All 18 laws of a large table, beside the `z3` binary on associativity alone.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod common;

use common::{Measurement, heading, measure, median, obligato, peer, row, seconds};
use std::path::Path;
use std::process::Command;

const BESIDE_Z3: usize = 48;
const LARGE: [usize; 2] = [256, 512];
/// The sizes of two factors.
const PRODUCT: (usize, usize) = (16, 32);

/// Costs that add up to a ceiling. Every law holds, so every case must be tried.
fn seq(size: usize, left: usize, right: usize) -> usize {
    (left + right).min(size - 1)
}

fn names(indices: impl Iterator<Item = usize>, separator: &str) -> String {
    Vec::from_iter(indices.map(|it| format!("E{it}"))).join(separator)
}

fn algebra(name: &str, size: usize) -> String {
    let all = |separator| names(0..size, separator);
    let row = |a| format!("E{a}: {};\n", names((0..size).map(|b| seq(size, a, b)), " "));
    let star = |a| format!("E{a}: E{},", if a == 0 { 0 } else { size - 1 });
    format!(
        "algebra {name} {{ elements {}; order {}; unit E0;\nseq {{ {};\n{} }}\nstar {{ {} }} }}\n",
        all(", "),
        all(" < "),
        all(" "),
        String::from_iter((0..size).map(row)),
        String::from_iter((0..size).map(star)),
    )
}

fn ground_associativity(size: usize) -> String {
    let cell = |(a, b)| format!("(assert (= (then E{a} E{b}) E{}))\n", seq(size, a, b));
    format!(
        "(declare-datatypes ((E 0)) ((({}))))\n(declare-fun then (E E) E)\n{}\
         (declare-const a E) (declare-const b E) (declare-const c E)\n\
         (assert (not (= (then (then a b) c) (then a (then b c)))))\n(check-sat)\n",
        names(0..size, ") ("),
        String::from_iter((0..size * size).map(|at| (at / size, at % size)).map(cell)),
    )
}

/// The laws of the algebra `Cost` among `items`.
fn check(folder: &Path, items: &str) -> Measurement {
    let text = format!("obligato::calculus! {{ name table;\n{items} }}");
    std::fs::write(folder.join("table.rs"), text).unwrap();
    let args = ["check", "table.rs", "--no-cache", "--only", "Cost::*"];
    let run = median(5, || measure(&mut obligato(folder, &args), &[0]));
    assert!(run.stdout.contains("18 obligations: 18 proved"), "{}", run.stdout);
    run
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    if let Some(z3) = peer("z3", "z3") {
        heading(&["Elements", "`check`, 18 laws", "`z3`, one law", "`z3` / `check`"]);
        let ours = check(folder, &algebra("Cost", BESIDE_Z3));
        let query = folder.join("associativity.smt2");
        std::fs::write(&query, ground_associativity(BESIDE_Z3)).unwrap();
        let theirs = measure(Command::new(z3).arg(query), &[0]);
        assert_eq!(theirs.stdout.trim(), "unsat");
        let ratio = format!("{:.0}", theirs.wall / ours.wall);
        row(&[BESIDE_Z3.to_string(), seconds(ours.wall), seconds(theirs.wall), ratio]);
    }
    heading(&["Elements", "`check`, 18 laws", "CPU"]);
    let (left, right) = PRODUCT;
    let product =
        algebra("Left", left) + &algebra("Right", right) + "algebra Cost = (Left, Right);";
    let tables = LARGE.map(|size| (size.to_string(), algebra("Cost", size)));
    for (name, items) in tables.into_iter().chain([(format!("{left} × {right}"), product)]) {
        let run = check(folder, &items);
        row(&[name, seconds(run.wall), seconds(run.cpu)]);
    }
}
