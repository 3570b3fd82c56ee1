//! `check --twelf` counts a proof of the current statement, and nothing else.

use super::*;

tests! {
    alone: [
        the_example_is_fresh_and_trusts_nothing,
        a_missing_twelf_is_a_mistake_in_the_set_up,
        a_written_proof_is_kept_when_one_could_be_generated,
    ],
    with_twelf: [
        the_example_is_proved,
        a_new_rule_opens_only_its_own_case,
        errors_point_to_the_case,
        a_case_counts_only_when_nothing_trusted_stands_in_for_it,
        no_region_makes_a_false_lemma_count,
        a_proof_counts_only_when_what_it_uses_does,
        a_statement_that_lf_cannot_make_never_counts,
        a_proof_may_use_the_laws,
        nothing_counts_on_a_totality_that_twelf_cannot_check,
        proofs_stored_by_the_first_release_count,
        twelf_is_named_for_just_what_it_has_checked,
        text_that_twelf_refuses_is_an_error_at_its_line,
    ],
}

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

fn the_example_is_fresh_and_trusts_nothing() {
    let project = arithmetic();
    let path = "proofs/twelf/arithmetic";
    let read = |file: &str| project.read(&format!("{path}/{file}"));
    let all = || ["syntax.elf", "functions.elf", "judgments.elf", "lemmas.elf"].map(read);
    let before = all();
    project.run(&["gen"]).exits(0);
    assert_eq!(before, all());
    assert_eq!(trusted(&project.path(path)), [""; 0]);
}

fn the_example_is_proved() {
    let project = arithmetic();
    assert_loads(&project.path("proofs/twelf/arithmetic"));
    assert_proved(&read_back(&project).exits(0), PRESERVATION);
}

fn a_new_rule_opens_only_its_own_case() {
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

fn errors_point_to_the_case() {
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

fn a_case_counts_only_when_nothing_trusted_stands_in_for_it() {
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

fn no_region_makes_a_false_lemma_count() {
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

fn a_proof_counts_only_when_what_it_uses_does() {
    let items = "
        judgment even(n: Nat) { rule Zero { even(0) } rule Step { even(n), --- even(n + 2) } }
        #[open] lemma once(n: Nat) { even(n), --- even(n + 2) }
        #[proved(twelf)] #[using(once)] lemma twice(n: Nat) { even(n), --- even(n + 4) }
        #[proved(twelf)] lemma apart(n: Nat) { even(n), --- even(n) }";
    let project = Project::with("parity", items);
    project.run(&["gen"]).exits(0);
    fill(&project, "parity", "twice/main", "- : twice D F <- once D E <- once E F.");
    fill(&project, "parity", "apart/main", "- : apart D D.");
    let entry = assert_open(&project, "parity::twice", &["once/main", "%trustme"]);
    assert_eq!(entry["cases"][0]["reason"], "would follow from `once`");
    // A `%total` that fails leaves its family marked as total in that run of Twelf.
    fill(&project, "parity", "once/main", "- : once even/Zero (even/Step even/Zero).");
    assert_open(&project, "parity::twice", &["Coverage"]);
    assert_proved(&read_back(&project), "parity::apart");
    fill(&project, "parity", "once/main", "- : once D (even/Step D).");
    assert_proved(&read_back(&project).exits(0), "parity::twice");
}

fn a_statement_that_lf_cannot_make_never_counts() {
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

fn a_proof_may_use_the_laws() {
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

fn a_missing_twelf_is_a_mistake_in_the_set_up() {
    let project = arithmetic();
    let run = Run::of(project.command(&["check", "--twelf"]).env("PATH", project.path("nowhere")));
    assert!(run.exits(2).stderr.contains("`twelf-server` is not on the PATH"));
}

/// The fixture is frozen: never regenerate it, and never mend its proofs.
fn proofs_stored_by_the_first_release_count() {
    let project = Project::copying("tests/fixtures/release-0.1/stored.rs");
    let folder = "proofs/twelf/stored";
    for entry in
        std::fs::read_dir(repository(&format!("tests/fixtures/release-0.1/{folder}"))).unwrap()
    {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        project.write(&format!("{folder}/{name}"), std::fs::read(&path).unwrap());
    }
    project.run(&["gen"]).exits(0);
    let run = read_back(&project).exits(0);
    assert_proved(&run, "stored::stays_closed");
    assert_proved(&run, "stored::twice");
}

const MIXED: &str = "
    enum Light { Red, Amber, Green }
    judgment next(a: Light) -> (b: Light) { rule Go { next(Red) -> Green } rule Slow { next(Green) -> Amber } }
    judgment stopped(a: Light) { rule Stopped { !next(a) -> _, --- stopped(a) } }
    judgment even(n: Nat) { rule Zero { even(0) } rule Step { even(n), --- even(n + 2) } }
    lemma changes(a: Light, b: Light) { next(a) -> b, --- a != b }
    example four { even(4) }
    #[refuted] lemma goes_on(a: Light) { next(a) -> _ }
    #[refuted] lemma small(n: Nat) { even(n), --- n < 3 }
    #[open] #[induction(next)] lemma vacuous(n: Nat, b: Light) { next(Amber) -> b, --- even(n) }
    lemma by_z3(m: Nat, n: Nat) { m + n == n + m }
    example beyond_lf { stopped(Amber) }
    #[refuted] lemma false_beyond_lf(a: Light) { stopped(a), --- a == Red }";

fn twelf_is_named_for_just_what_it_has_checked() {
    let project = Project::with("mixed", MIXED);
    project.run(&["gen"]).exits(0);
    let mut names = checked(&read_back(&project).exits(0));
    names.sort();
    assert_eq!(names, ["changes", "four", "goes_on", "small", "vacuous"]);
    project.run(&["check", "--require", "twelf"]).exits(1);
    project.run(&["check", "--require", "twelf", "--only", "goes_on"]).exits(0);
}

fn text_that_twelf_refuses_is_an_error_at_its_line() {
    let project = Project::with("mixed", MIXED);
    project.run(&["gen"]).exits(0);
    let faults = [
        ("helpers", "mine : nonsense.", "nonsense"),
        ("by_z3.helpers", "two : even (s z) = even/Zero.", "mismatch"),
        ("by_z3.helpers", "unfinished : type", "final dot"),
    ];
    for (key, text, word) in faults {
        fill(&project, "mixed", key, &format!("% First a comment.\n{text}"));
        let file = project.read("proofs/twelf/mixed/lemmas.elf");
        let line = 1 + file.lines().position(|it| it == text).unwrap();
        let run = project.run(&["check", "--twelf"]).exits(1);
        let said = run.stdout + &run.stderr;
        assert!(said.contains(&format!("lemmas.elf:{line}")) && said.contains(word), "{said}");
        fill(&project, "mixed", key, "% Nothing.");
    }
    // A proof that is only unfinished is no error.
    let trusted =
        "mine : nat -> type. %mode mine -N. %worlds () (mine _). %trustme %total {} (mine _).";
    fill(&project, "mixed", "helpers", trusted);
    assert!(checked(&read_back(&project).exits(0)).contains(&"four".to_owned()));
}

fn a_written_proof_is_kept_when_one_could_be_generated() {
    let lemma = |ty: &str| format!("lemma same(x: {ty}) {{ x == x }}");
    let project = Project::with("kept", &lemma("Nat"));
    project.run(&["gen"]).exits(0);
    fill(&project, "kept", "same/main", "- : same X bool-is/refl.");
    project.write("kept.rs", common::calculus("kept", &lemma("bool")));
    project.run(&["gen"]).exits(0);
    assert!(project.read("proofs/twelf/kept/lemmas.elf").contains("- : same X bool-is/refl."));
    assert!(!project.read("proofs/twelf/kept/decided.elf").contains("same"));
}

fn nothing_counts_on_a_totality_that_twelf_cannot_check() {
    let project = generated("tests/language/accepted/closures.rs");
    assert_loads(&project.path("proofs/twelf/closures"));
    assert_eq!(checked(&read_back(&project).exits(0)), [""; 0]);
}
