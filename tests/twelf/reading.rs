//! `check --twelf` counts a proof of the current statement, and nothing else.

use super::*;

const PRESERVATION: &str = "arithmetic::preservation";

/// The example, with the proof that was written for it.
fn arithmetic() -> Project {
    let project = Project::copying("examples/arithmetic.rs");
    for entry in std::fs::read_dir(repository("examples/proofs/twelf/arithmetic")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        project.write(&format!("proofs/twelf/arithmetic/{name}"), std::fs::read(&path).unwrap());
    }
    project
}

fn edit(project: &Project, path: &str, from: &str, to: &str) {
    let text = project.read(path);
    assert!(text.contains(from), "no `{from}` in {path}");
    project.write(path, text.replace(from, to));
}

fn open_cases(entry: &serde_json::Value) -> Vec<&str> {
    let open = entry["cases"].as_array().unwrap().iter().filter(|it| it["status"] != "proved");
    open.map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn the_example_is_fresh_and_proved() {
    let project = arithmetic();
    let path = "proofs/twelf/arithmetic";
    let read = |file: &str| project.read(&format!("{path}/{file}"));
    let all = || ["syntax.elf", "functions.elf", "judgments.elf", "lemmas.elf"].map(read);
    let before = all();
    project.run(&["gen"]).exits(0);
    assert_eq!(before, all());
    needs_twelf!();
    assert_eq!(trusted(&project.path(path)), [""; 0]);
    assert_loads(&project.path(path));
    assert_proved(&read_back(&project).exits(0), PRESERVATION);
}

#[test]
fn a_new_rule_opens_only_its_own_case() {
    needs_twelf!();
    let project = arithmetic();
    let rule = "rule Same { step(If(test, e, e)) -> e }\n        rule Then {";
    edit(&project, "arithmetic.rs", "rule Then {", rule);
    // The statement that counts is the current one, before `gen` as after it.
    assert_eq!(open_cases(&assert_open(&project, PRESERVATION, &["preservation/Same"])), ["Same"]);
    project.run(&["gen"]).exits(0);
    assert_loads(&project.path("proofs/twelf/arithmetic"));
    assert_eq!(open_cases(&assert_open(&project, PRESERVATION, &["%trustme"])), ["Same"]);
    let proof = "- : preservation step/Same (typed/If _ Yes _) Yes.";
    fill(&project, "arithmetic", "preservation/Same", proof);
    assert_proved(&read_back(&project).exits(0), PRESERVATION);
}

#[test]
fn errors_point_to_the_case() {
    needs_twelf!();
    let faults = [
        ("- : preservation step/Then (typed/IsZero Test) Test.", "mismatch"),
        ("- : preservation step/Then H Goal.", "ground"),
        ("- : preservation step/Then H Goal <- preservation step/Then H Goal.", "Termination"),
        ("- : preservation step/Then (typed/If _ Yes _) Yes", "final dot"),
    ];
    let project = arithmetic();
    for (proof, word) in faults {
        fill(&project, "arithmetic", "preservation/Then", proof);
        let file = project.read("proofs/twelf/arithmetic/lemmas.elf");
        let line = 1 + file.lines().position(|it| it == proof).unwrap();
        assert_open(
            &project,
            PRESERVATION,
            &["preservation/Then", &format!("lemmas.elf:{line}:"), word],
        );
    }
    fill(&project, "arithmetic", "preservation/Then", "% To do.");
    assert_open(&project, PRESERVATION, &["preservation/Then not covered", "Coverage error"]);
}

#[test]
fn a_case_counts_only_when_nothing_trusted_stands_in_for_it() {
    needs_twelf!();
    let trust = "%trustme %total {} (preservation-open _ _ _).";
    let open = |step: &str| format!("- : preservation {step} H G <- preservation-open {step} H G.");
    let trusted = |step: &str| format!("{trust} {}", open(step));
    let worlds = "%worlds () (preservation _ _ _).";
    // Each leaves `Then` with no proof.
    let attempts: [&[(&str, String)]; 5] = [
        &[("/Then", open("step/Then")), ("/Else", trusted("step/Else"))],
        &[("/Else", trusted("Any"))],
        &[(".helpers", trusted("step/Then"))],
        &[(".totality", format!("{worlds} %trustme %total A (preservation A _ _)."))],
        &[(".totality", worlds.to_owned())],
    ];
    for (index, regions) in attempts.into_iter().enumerate() {
        let project = arithmetic();
        fill(&project, "arithmetic", "preservation/Then", "% To do.");
        for (key, text) in regions {
            fill(&project, "arithmetic", &format!("preservation{key}"), text);
        }
        let entry = assert_open(&project, PRESERVATION, &[]);
        assert!(open_cases(&entry).contains(&"Then"), "{index}: {entry:#}");
        if index == 0 {
            assert_eq!(open_cases(&entry), ["Then", "Else"]);
        }
    }
}

/// `never` is false, though no search finds a number large enough to show it.
const FALSE_LEMMA: &str = "
    judgment big(n: Nat) { rule Big { n * n * n * n == 4916747105530914241, --- big(n) } }
    judgment hopeless(n: Nat) { rule Again { hopeless(n + 1), --- hopeless(n) } }
    #[proved(twelf)]
    lemma never(n: Nat) { big(n), --- hopeless(n) }";

#[test]
fn no_region_makes_a_false_lemma_count() {
    needs_twelf!();
    let by_cheat = "- : never H Goal <- cheat H Goal.";
    let cheat = "cheat : big N -> hopeless N -> type. %mode cheat +H -G. %worlds () (cheat _ _).";
    let total = "%worlds () (never _ _). %total {} (never _ _).";
    let with = |rest: &str| format!("{cheat} {rest}");
    let attempts: [(&str, &str, &str, &str, &str); 15] = [
        ("", &with("%trustme %total {} (cheat _ _)."), by_cheat, total, "%trustme"),
        ("", &with("%total {} (cheat _ _)."), by_cheat, total, "Coverage"),
        ("", &with("%assert (cheat _ _)."), by_cheat, total, "%assert"),
        ("", "", "- : never H Goal <- never-open H Goal.", total, "never/main"),
        ("", "", "% none", "%worlds () (never _ _). %trustme %total {} (never _ _).", "%trustme"),
        ("", "", "% none", "%worlds () (never _ _).", "not total"),
        ("", "", "% none", "%worlds () (never _ _). %terminates {} (never _ _).", "not total"),
        ("", "hope : hopeless N.", "- : never _ hope.", total, "Freezing"),
        ("", "%thaw hopeless. hope : hopeless N.", "- : never _ hope.", total, "%thaw"),
        ("hopeless : nat -> type. hope : hopeless N.", "", "- : never _ hope.", total, "generated"),
        (
            "",
            "never : big N -> big N -> type. %mode never +A -B.",
            "- : never D D.",
            total,
            "generated",
        ),
        ("N : nat = z.", "", "% none", total, "capture"),
        ("", "%mode never +A +B.", "- : never _ _.", total, "mode"),
        (
            "",
            "%abbrev n = never. %mode +{N} +{A:big N} +{B:hopeless N} n A B.",
            "- : never _ _.",
            total,
            "",
        ),
        ("", "%{", "% none", "}%", "not closed"),
    ];
    let project = Project::with("wrong", FALSE_LEMMA);
    project.run(&["gen"]).exits(0);
    for (above, helpers, proof, totality, word) in attempts {
        let regions = [
            ("helpers", above),
            ("never.helpers", helpers),
            ("never/main", proof),
            ("never.totality", totality),
        ];
        regions.iter().for_each(|(key, text)| fill(&project, "wrong", key, text));
        assert_open(&project, "wrong::never", &[word]);
    }
}

#[test]
fn a_proof_counts_only_when_what_it_uses_does() {
    needs_twelf!();
    let items = "
        judgment even(n: Nat) { rule Zero { even(0) } rule Step { even(n), --- even(n + 2) } }
        #[open] lemma once(n: Nat) { even(n), --- even(n + 2) }
        #[proved(twelf)] #[using(once)] lemma twice(n: Nat) { even(n), --- even(n + 4) }
        #[proved(twelf)] lemma apart(n: Nat) { even(n), --- even(n) }";
    let project = Project::with("parity", items);
    project.run(&["gen"]).exits(0);
    fill(&project, "parity", "twice/main", "- : twice D F <- once D E <- once E F.");
    fill(&project, "parity", "apart/main", "- : apart D D.");
    assert_open(&project, "parity::twice", &["once/main", "%trustme"]);
    // A `%total` that fails leaves its family marked as total in that run of Twelf.
    fill(&project, "parity", "once/main", "- : once even/Zero (even/Step even/Zero).");
    assert_open(&project, "parity::twice", &["Coverage"]);
    assert_proved(&read_back(&project), "parity::apart");
    fill(&project, "parity", "once/main", "- : once D (even/Step D).");
    assert_proved(&read_back(&project).exits(0), "parity::twice");
}

#[test]
fn a_statement_that_lf_cannot_make_never_counts() {
    needs_twelf!();
    let items = "
        judgment even(n: Nat) { rule Zero { even(0) } rule Step { even(n), --- even(n + 2) } }
        judgment odd(n: Nat) { rule Odd { n + 0 == n, !even(n), --- odd(n) } }
        judgment safe(n: Nat);
        #[proved(twelf)] lemma concluded(n: Nat) { odd(n), --- odd(n) }
        #[proved(twelf)] lemma assumed(n: Nat) { odd(n), even(n), --- even(n + 2) }
        #[proved(twelf)] lemma vacuous(n: Nat) { safe(n), --- safe(n) }";
    let project = Project::with("gaps", items);
    project.run(&["gen"]).exits(0);
    fill(&project, "gaps", "concluded/main", "- : concluded D D.");
    fill(&project, "gaps", "assumed/main", "- : assumed _ D (even/Step D).");
    fill(&project, "gaps", "vacuous/main", "% Twelf sees no derivation of `safe`.");
    assert_loads(&project.path("proofs/twelf/gaps"));
    assert_open(&project, "gaps::concluded", &["!even(n)"]);
    assert_open(&project, "gaps::vacuous", &["abstract"]);
    assert_proved(&read_back(&project), "gaps::assumed");
}

#[test]
fn a_proof_may_use_the_laws() {
    needs_twelf!();
    let items = "
        algebra Cost { elements Cheap, Dear; order Cheap < Dear; }
        fn worst(costs: List<Cost>) -> Cost {
            match costs { [] => Cheap, [first, ..rest] => join(first, worst(rest)) }
        }
        #[proved(twelf)] lemma reflexive(costs: List<Cost>) { worst(costs) <= worst(costs) }";
    let project = Project::with("costs", items);
    project.run(&["gen"]).exits(0);
    let proof = "- : reflexive (_ : worst Costs C) Goal <- cost_order_refl C Goal.";
    fill(&project, "costs", "reflexive/main", proof);
    assert_proved(&read_back(&project).exits(0), "costs::reflexive");
}

#[test]
fn a_missing_twelf_is_a_mistake_in_the_set_up() {
    let project = arithmetic();
    let run = Run::of(project.command(&["check", "--twelf"]).env("PATH", project.path("nowhere")));
    assert!(run.exits(2).stderr.contains("`twelf-server` is not on the PATH"));
}
