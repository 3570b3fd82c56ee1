//! Matches whose decision trees are exponential, and other large inputs.

use super::*;

tests! {
    alone: [
        wide_matches_take_polynomial_text,
        a_match_past_the_limit_is_left_undefined,
        a_long_list_has_its_proof,
        huge_values_are_not_written_out,
    ],
    with_twelf: [backtracking_computes_what_the_evaluator_does, nothing_counts_on_an_undefined_match],
}

fn each(count: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

fn list(count: usize, text: impl Fn(usize) -> String) -> String {
    each(count, ", ", text)
}

fn copies(count: usize, text: &str) -> String {
    vec![text; count].join(", ")
}

fn generate(items: &str) -> Project {
    let project = Project::with("big", items);
    project.run(&["gen"]).exits(0);
    project
}

const TYPES: &str = "enum T { A, B, C } enum L { Z, N(T, L) } enum K { P(Nat), Q(Nat), R }";

/// A function of each kind, with `n` tests in it.
fn kinds(n: usize) -> [String; 7] {
    let parameters = |ty: &str| list(n, |it| format!("x{it}: {ty}"));
    let (xs, ors) = (list(n, |it| format!("x{it}")), copies(n, "A | B"));
    let pair = |arm: usize| list(n, |it| if it % (n / 2) == arm { "true" } else { "_" }.into());
    [
        format!(
            "fn ors({}) -> bool {{ match ({xs}) {{ ({ors}) => true, _ => false }} }}",
            parameters("T")
        ),
        format!(
            "fn complete({}) -> bool {{ let ({}) = ({xs}); true }}",
            parameters("T"),
            copies(n, "A | B | C")
        ),
        format!(
            "fn binding({}) -> Nat {{ match ({xs}) {{ ({}) => {}, _ => 0 }} }}",
            parameters("K"),
            list(n, |it| format!("P(y{it}) | Q(y{it})")),
            each(n, " + ", |it| format!("y{it}"))
        ),
        format!(
            "fn nested(l: L) -> Nat {{ match l {{ {}rest{} => 1 + nested(rest), N(_, rest) => nested(rest), Z => 0 }} }}",
            "N(A | B, ".repeat(n),
            ")".repeat(n)
        ),
        format!(
            "fn pairs({}) -> Nat {{ match ({xs}) {{ {}, _ => 99 }} }}",
            parameters("bool"),
            list(n / 2, |arm| format!("({}) => {arm}", pair(arm)))
        ),
        format!(
            "fn chain({}) -> bool {{ {} true {} }}",
            parameters("T"),
            each(n, " ", |it| format!("if let A | B = x{it} {{")),
            "} else { false }".repeat(n)
        ),
        format!(
            "fn doubling(t: Tree) -> Tree {{ {} t }} enum Tree {{ Leaf, Fork(Tree, Tree) }}",
            "let (t, _) = (Fork(t, t), 0);".repeat(n)
        ),
    ]
}

fn wide_matches_take_polynomial_text() {
    let size = |n: usize| {
        let diagonal = format!(
            "enum W {{ {} }}
             fn same(a: W, b: W) -> bool {{ match (a, b) {{ {}, _ => false }} }}",
            list(8 * n, |it| format!("W{it}(Nat)")),
            list(8 * n, |it| format!("(W{it}(m), W{it}(n)) => m == n")),
        );
        let project = generate(&format!("{TYPES} {diagonal} {}", kinds(n).join("\n")));
        assert_eq!(trusted(&project.path("proofs/twelf/big")), [""; 0]);
        project.read("proofs/twelf/big/functions.elf").len()
    };
    // A clause names all the inputs, so the text is quadratic in their number.
    let (small, large) = (size(40), size(80));
    assert!(small < 1_000_000 && large < small * 9 / 2, "{small} bytes, then {large}");
}

/// One match in a function is enough to have all its matches compiled by backtracking.
fn backtracking_computes_what_the_evaluator_does() {
    let ballast = format!(
        "let flag = 1 < 2; let ({}) = ({});",
        copies(20, "true | false"),
        copies(20, "flag")
    );
    let items = format!(
        "{TYPES}
         enum W {{ {}, Wrap(Nat, W) }}
         struct Out {{ k: K, l: L }}
         fn ors(a: T, b: K, c: K) -> Nat {{
             {ballast}
             match (a, b, c) {{
                 (A | B, P(m) | Q(m), P(n) | Q(n)) => m + n,
                 (C, R, _) | (_, _, R) => 7,
                 _ => 8,
             }}
         }}
         fn no_wildcard(a: bool, b: bool) -> Out {{
             {ballast}
             match (a, b) {{ (true, true) => Out(P(1), Z), (_, false) => Out(Q(2), Z), (false, _) => Out(R, Z) }}
         }}
         fn recursive(l: L, t: T) -> Nat {{
             {ballast}
             match (l, t) {{
                 (N(A | B, N(B | C, rest)), A | C) => 2 + recursive(rest, B),
                 (N(C, rest) | N(_, N(A, rest)), _) => 1 + recursive(rest, t),
                 (N(_, rest), B) => recursive(rest, A),
                 _ => 0,
             }}
         }}
         fn wide(a: W, b: W) -> Nat {{
             {ballast}
             match (a, b) {{ (Wrap(m, rest), Wrap(n, W3)) => m + n + wide(rest, b), (W1, W2) => 5, _ => 0 }}
         }}
         example of_ors {{ ors(B, Q(1), P(2)) == 3 && ors(C, R, P(0)) == 7 && ors(A, P(1), R) == 7 && ors(C, P(1), P(1)) == 8 }}
         example of_no_wildcard {{
             no_wildcard(true, true).k == P(1) && no_wildcard(true, false).k == Q(2) && no_wildcard(false, true).k == R
         }}
         example of_recursive {{ recursive(N(A, N(C, N(B, N(C, N(A, N(A, Z)))))), C) == 4 }}
         example of_wide {{ wide(Wrap(1, Wrap(2, W1)), Wrap(3, W3)) == 9 && wide(W1, W2) == 5 && wide(Wrap(1, W1), Wrap(1, W4)) == 0 }}",
        list(20, |it| format!("W{it}"))
    );
    let project = generate(&items);
    let functions = project.read("proofs/twelf/big/functions.elf");
    for helper in ["w-field-nat-1", "out-default", "option<nat>/some"] {
        assert!(functions.contains(helper), "no `{helper}`");
    }
    project.run(&["check", "--require", "twelf"]).exits(0);
    assert_functional(&project, "big");
}

/// The termination checker must see each part in a pattern, so these alternatives multiply.
fn undefined_match() -> Project {
    generate(&format!(
        "enum Tree {{ Leaf, Left(Tree), Right(Tree), Node({}) }}
         fn size(t: Tree) -> Nat {{ match t {{ Node({}) => {}, _ => 1 }} }}
         fn twice(n: Nat) -> Nat {{ n + n }}
         #[open] lemma wrong(n: Nat) {{ size(Leaf) == n, --- n == 1 }}
         example uses_it {{ size(Leaf) == 1 }}
         #[refuted] lemma is_false(n: Nat) {{ size(Leaf) == n }}
         example apart {{ twice(2) == 4 }}",
        copies(24, "Tree"),
        list(24, |it| format!("Left(t{it}) | Right(t{it})")),
        each(24, " + ", |it| format!("size(t{it})")),
    ))
}

fn a_match_past_the_limit_is_left_undefined() {
    let project = undefined_match();
    assert_eq!(trusted(&project.path("proofs/twelf/big")), ["size", "uses_it-open", "wrong-open"]);
    let lemmas = project.read("proofs/twelf/big/lemmas.elf");
    assert!(lemmas.contains("No proof here can count: the matches in `size` are too large"));
}

fn nothing_counts_on_an_undefined_match() {
    let project = undefined_match();
    assert_loads(&project.path("proofs/twelf/big"));
    // `size` has no derivation in LF, so Twelf would accept this of any conclusion.
    let by_absurdity = "absurd : {N} size T M -> nat-is N (s z) -> type. %mode absurd +N +D -G.
        - : absurd N (size/on-trust D) G <- absurd N D G.
        %worlds () (absurd _ _ _). %total D (absurd _ D _).";
    fill(&project, "big", "wrong.helpers", by_absurdity);
    fill(&project, "big", "wrong/main", "- : wrong D G <- absurd _ D G.");
    let run = read_back(&project).exits(0);
    assert_eq!(checked(&run), ["apart"]);
    assert_ne!(run.obligation("big::wrong")["engine"], "twelf");
}

fn a_long_list_has_its_proof() {
    let members = list(3_000, |it| (it % 50).to_string());
    let project = generate(&format!(
        "fn xs() -> List<Nat> {{ [{members}] }} example e {{ xs().get(3) == Some(3) }}"
    ));
    assert_eq!(trusted(&project.path("proofs/twelf/big")), [""; 0]);
}

fn huge_values_are_not_written_out() {
    let items = format!(
        "enum Tree {{ Leaf, Fork(Tree, Tree) }}
         fn full(n: Nat) -> Tree {{ match n {{ 0 => Leaf, m + 1 => {{ let t = full(m); Fork(t, t) }} }} }}
         fn depth(t: Tree) -> Nat {{ match t {{ Leaf => 0, Fork(left, _) => 1 + depth(left) }} }}
         example small {{ depth(full(5)) == 5 }}
         example huge {{ depth(full({0})) == {0} }}",
        18
    );
    assert_eq!(trusted(&generate(&items).path("proofs/twelf/big")), ["huge-open"]);
}
