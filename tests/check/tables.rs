//! The laws of finite algebras, against an oracle.

use crate::common::{Project, Run};
use crate::oracle::Written;
use crate::{entries, text};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;
use std::collections::BTreeMap;

/// Costs that add up to a ceiling. Past it they stay there or, if `is_partial`, are undefined.
fn lawful(size: usize, is_partial: bool) -> Written {
    let capped = |sum: usize| (sum < size).then_some(sum).or((!is_partial).then_some(size - 1));
    Written {
        size,
        links: (1..size).map(|it| (it - 1, it)).collect(),
        unit: 0,
        seq: (0..size * size).map(|at| capped(at / size + at % size)).collect(),
        join: None,
        star: (0..size).map(|it| capped(it * size)).collect(),
    }
}

/// A lawful algebra with any number of changes, from none to noise.
fn random(rng: &mut Pcg64, size: usize, is_partial: bool) -> Written {
    let mut algebra = lawful(size, is_partial);
    for _ in 0..[0, 1, 1, 2, 4, 20][rng.random_range(0..6)] {
        let (a, b) = (rng.random_range(0..size), rng.random_range(0..size));
        let value = Some(rng.random_range(0..size)).filter(|_| !is_partial || rng.random_bool(0.8));
        match rng.random_range(0..8) {
            0 | 1 if a != b => algebra.links[rng.random_range(0..size - 1)] = (a, b),
            2 => algebra.star[a] = value,
            3 => algebra.unit = a,
            4 => {
                let maximum = || (0..size * size).map(|at| Some((at / size).max(at % size)));
                algebra.join.get_or_insert_with(|| maximum().collect())[a * size + b] = value;
            }
            _ => algebra.seq[a * size + b] = value,
        }
    }
    algebra
}

/// Whether each law of the algebra `name` is proved; any other is refuted.
fn laws(run: &Run, name: &str) -> BTreeMap<String, bool> {
    let law = |entry: serde_json::Value| {
        let law = text(&entry, "id").split_once(&format!("::{name}::"))?.1.to_owned();
        assert!(["proved", "refuted"].contains(&text(&entry, "status")), "{entry:#}");
        Some((law, entry["status"] == "proved"))
    };
    entries(run).into_iter().filter_map(law).collect()
}

fn owned(laws: impl IntoIterator<Item = (&'static str, bool)>) -> BTreeMap<String, bool> {
    laws.into_iter().map(|(law, holds)| (law.to_owned(), holds)).collect()
}

/// Checks `algebras` in one run, and compares each law with the oracle.
fn agree_with_oracle(algebras: &[Written]) -> Run {
    let texts = algebras.iter().enumerate().map(|(index, it)| it.text(&format!("A{index}")));
    let run = Project::with("random", &String::from_iter(texts)).check().exits(1);
    for (index, algebra) in algebras.iter().enumerate() {
        let (name, meaning) = (format!("A{index}"), algebra.meaning());
        let expected = owned(meaning.laws().into_iter().chain(meaning.lattice_laws()));
        assert_eq!(laws(&run, &name), expected, "{}", algebra.text(&name));
    }
    run
}

/// `z3` is named only where Z3 and evaluation both answered; a disagreement would exit with 2.
#[test]
fn z3_and_evaluation_agree_on_random_algebras() {
    let mut rng = Pcg64::seed_from_u64(2);
    let algebras: Vec<_> = (0..48).map(|it| random(&mut rng, 2 + it % 4, it % 8 < 4)).collect();
    let entries = entries(&agree_with_oracle(&algebras));
    let unanswered: Vec<_> = entries.iter().filter(|it| it["engine"] != "z3").collect();
    assert!(unanswered.is_empty(), "{unanswered:#?}");

    let lawful = |it: &&Written| it.meaning().laws().values().all(|&holds| holds);
    let is_partial: Vec<_> =
        algebras.iter().filter(lawful).map(|it| it.meaning().is_partial()).collect();
    assert!(is_partial.contains(&true) && is_partial.contains(&false));
    let refuted = entries.iter().filter(|it| it["status"] == "refuted");
    let broken: std::collections::BTreeSet<_> =
        refuted.map(|it| text(it, "id").rsplit("::").next()).collect();
    // The closure of an order is always reflexive and transitive.
    assert_eq!(broken.len(), 21 - 2, "{broken:?}");
}

#[test]
fn large_tables_are_evaluated_alone() {
    let mut rng = Pcg64::seed_from_u64(3);
    let sizes = [20, 33, 48, 63, 64, 65, 70];
    let mut algebras: Vec<_> = sizes.iter().map(|&it| random(&mut rng, it, it % 2 == 1)).collect();
    let mut last_cell = lawful(66, false);
    last_cell.seq[66 * 66 - 1] = Some(64);
    algebras.push(last_cell);
    let run = agree_with_oracle(&algebras);
    assert!(entries(&run).iter().any(|it| it["engine"] == "exhaustive"));
}

#[test]
fn the_largest_table_is_decided() {
    let mut algebra = lawful(512, true);
    algebra.seq[511 * 512] = Some(510);
    let project = Project::with("large", &algebra.text("Cost"));
    let run = project.run(&["check", "--format=json", "--only=seq_unit", "--only=seq_mono_right"]);
    let run = run.exits(1);
    assert_eq!(run.obligation("large::Cost::seq_unit")["counterexample"], json!({ "a": "E511" }));
    assert_eq!(run.obligation("large::Cost::seq_mono_right")["status"], "proved");
}

#[test]
fn a_product_has_the_laws_of_its_own_table() {
    let mut rng = Pcg64::seed_from_u64(4);
    let mut source = String::new();
    let mut expected = Vec::new();
    for index in 0..12 {
        let left = random(&mut rng, 4, index % 3 == 0);
        let right = if index % 2 == 0 { lawful(5, false) } else { random(&mut rng, 5, index == 3) };
        source += &(left.text(&format!("L{index}")) + &right.text(&format!("R{index}")));
        source += &format!("algebra P{index} = (L{index}, R{index});\n");
        expected.push(owned(left.meaning().times(&right.meaning()).laws()));
    }
    let run = Project::with("products", &source).run(&["check", "--format=json", "--only=P*"]);
    for (index, expected) in expected.into_iter().enumerate() {
        assert_eq!(laws(&run, &format!("P{index}")), expected, "P{index}");
    }
}

#[test]
fn leaving_out_a_pair_that_is_reached_refutes_closed() {
    let project = Project::copying("examples/movers.rs");
    project.write(
        "movers.rs",
        project
            .read("movers.rs")
            .replace("(C, F);", "(C, F), (A, N);")
            .replace("(A, N))", "(A, L))"),
    );
    let run = project.run(&["check", "--format=json", "--only=closed"]).exits(1);
    assert_eq!(run.obligation("movers::Combined::closed")["status"], "refuted");
}

#[test]
fn a_change_to_one_bundled_cell_is_caught_by_the_right_law() {
    let changes = [
        ("R:   R    A    R", "R:   R    R    R", "seq_mono_left"),
        ("L:   L    L    Top", "L:   L    L    A  ", "seq_assoc"),
        ("A:   A    A ", "A:   Top  A ", "seq_unit"),
        ("A: Top, Top", "A: A, Top", "star_fold"),
        ("L: L, R: R", "L: B, R: R", "star_extensive"),
    ];
    for (old, new, law) in changes {
        let project = Project::with("cat", "mod algebra;");
        let source = Project::copying("src/calculi/cat/algebra.rs").read("algebra.rs");
        assert_eq!(source.matches(old).count(), 1, "{old}");
        project.write("algebra.rs", source.replace(old, new));
        let laws = laws(&project.check().exits(1), "Atomicity");
        assert!(!laws[law] && laws["join_lub"], "{new}: {laws:?}");
    }
}
