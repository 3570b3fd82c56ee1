//! Calculi on which a naive translation makes Coq's work grow much faster than the text.

use crate::common::Project;
use crate::version::Version;

/// `part` for each number below `count`, with that number for `#`.
fn each(count: usize, part: &str, separator: &str) -> String {
    (0..count).map(|at| part.replace('#', &at.to_string())).collect::<Vec<_>>().join(separator)
}

/// Gives `Definitions.v` and `Laws.v`.
fn compiled(version: &Version, items: &str) -> (String, String) {
    let project = Project::with("wide", items);
    project.run(&["gen"]).exits(0);
    version.make(&project.path("proofs/coq/wide"));
    (project.read("proofs/coq/wide/Definitions.v"), project.read("proofs/coq/wide/Laws.v"))
}

pub fn types(version: &Version) {
    let items = format!(
        "atom X;
         enum T {{ #[variable] V(X), #[binds(0 in 1)] L(X, T), Wide({}), {} }}
         enum U {{ Stop, Go(List<(T, Option<U>)>) }}
         enum Finite {{ {} }}
         fn put(t: T, x: X) -> T {{ subst(t, x, t) }}
         example different {{ C3(V(X(\"x\")), Stop) != C4(V(X(\"x\")), Stop) }}
         lemma listed(f: Finite) {{ f != F0(true) || f != F39(true) }}",
        each(34, "T", ", "),
        each(8, "C#(T, U)", ", "),
        each(40, "F#(bool)", ", "),
    );
    let (definitions, laws) = compiled(version, &items);
    assert_eq!(definitions.matches("Tags.injective").count(), 3 + 8 + 2 + 40);
    assert!(laws.contains("Theorem different ") && laws.contains("Theorem listed "));
}

/// Each of these matches has a decision tree with a million leaves. Coq computes the examples, so
/// it agrees with the evaluator on which arm is taken and on what the variables hold.
pub fn matches(version: &Version) {
    let all = |part: &str| each(20, part, ", ");
    let nested = each(20, "if let A | B = x# { ", "") + "true" + &" } else { false }".repeat(20);
    let items = format!(
        "enum T {{ A, B, C }}
         enum N {{ L(Nat), R(Nat), O }}
         enum Tree {{ Leaf, One(Tree), Two(Tree), Node(Tree, {ts}) }}
         fn either({typed}) -> Nat {{ match ({xs}) {{ ({alternatives}) => 1, (C, {rest}) => 2, _ => 3 }} }}
         fn nested({typed}) -> bool {{ {nested} }}
         fn sum({numbers}) -> Nat {{ match ({xs}) {{ ({binding}) => {total}, _ => 0 }} }}
         fn depth(t: Tree) -> Nat {{
             match t {{ Node(One(u) | Two(u), {alternatives}) => depth(u) + 1, _ => 0 }}
         }}
         enum Bush {{ Twig, Up(Bush), Down(Bush), Fork({bushes}) }}
         fn size(b: Bush) -> Nat {{ match b {{ Fork({turns}) => {sizes}, _ => 1 }} }}
         example fifth {{ size(Fork({ups}, Down(Fork({ups}, Down(Twig))))) == 39 }}
         example first {{ either({a}, B) == 1 && either(C, {a}) == 2 && either({a}, C) == 3 }}
         example second {{ nested({a}, B) && !nested({a}, C) }}
         example third {{ sum({ones}, R(5)) == 24 && sum({ones}, O) == 0 }}
         example fourth {{ depth(Node(Two(Node(One(Leaf), {a}, B)), B, {a})) == 2 }}",
        ts = all("T"),
        bushes = all("Bush"),
        turns = all("Up(b#) | Down(b#)"),
        sizes = each(20, "size(b#)", " + "),
        ups = each(19, "Up(Twig)", ", "),
        typed = all("x#: T"),
        numbers = all("x#: N"),
        xs = all("x#"),
        alternatives = all("A | B"),
        rest = each(19, "_", ", "),
        binding = all("L(n#) | R(n#)"),
        total = each(20, "n#", " + "),
        a = each(19, "A", ", "),
        ones = each(19, "L(1)", ", "),
    );
    let (_, laws) = compiled(version, &items);
    for name in ["first", "second", "third", "fourth", "fifth"] {
        assert!(laws.contains(&format!("Theorem {name} ")), "{laws}");
    }
}
