//! `obligato derive` and `obligato explore`.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod common;

use common::{Project, Run};
use insta::assert_snapshot;
use std::process::Command;

fn stlc(command: &str, args: &[&str]) -> Run {
    Project::copying("examples/stlc.rs").run(&[&[command, "stlc.rs"], args].concat())
}

fn on(items: &str, command: &str, args: &[&str]) -> Run {
    Project::with("toy", items).run(&[&[command, "toy.rs"], args].concat())
}

/// Subsumption, a `Null` of any type, and a λ with no annotation.
const DECLARATIVE: &str = "
    enum Type { Int, Real, Arrow(Type, Type) }
    enum Term { One, Null, Var, Lam(Term), App(Term, Term) }
    judgment typed(var: Type, e: Term) -> (t: Type) {
        rule Widen { typed(var, e) -> Int, --- typed(var, e) -> Real }
        rule One { typed(var, One) -> Int }
        rule Null { typed(var, Null) -> t }
        rule Var { typed(var, Var) -> var }
        rule Lam { typed(s, e) -> t, --- typed(var, Lam(e)) -> Arrow(s, t) }
        rule App {
            typed(var, f) -> Arrow(s, t), typed(var, e) -> s, --- typed(var, App(f, e)) -> t
        }
    }";

const COUNTING: &str = "
    judgment up(n: Nat) -> (next: Nat) { rule Up { up(n) -> n + 1 } }
    judgment diverges(n: Nat) { rule On { diverges(n + 1), --- diverges(n) } }
    judgment wild(n: Nat) -> (next: Nat) { rule Wild { diverges(n), --- wild(n) -> n } }";

/// Two threads that each take two locks, in the order that they are given.
const LOCKS: &str = "
    atom Lock;
    enum Action { Take(Lock), Drop(Lock) }
    judgment step(held: Set<Lock>, pool: List<List<Action>>)
        -> (now_held: Set<Lock>, next: List<List<Action>>)
    {
        rule Take {
            !held.contains(l),
            ---
            step(held, [..a, [Take(l), ..rest], ..b]) -> (held.insert(l), [..a, rest, ..b])
        }
        rule Drop { step(held, [..a, [Drop(l), ..rest], ..b]) -> (held.remove(l), [..a, rest, ..b]) }
    }
    fn both(l: Lock, m: Lock) -> List<Action> { [Take(l), Take(m), Drop(m), Drop(l)] }
    fn ordered() -> List<Action> { both(Lock(\"p\"), Lock(\"q\")) }
    fn reversed() -> List<Action> { both(Lock(\"q\"), Lock(\"p\")) }";
const DEADLOCK: &str = "step(Set::new(), [ordered(), reversed()]) -> (held, pool)";
const FINISHED: &str = "pool.all(|thread| thread.is_empty())";

#[test]
fn a_derivation_is_a_tree_in_the_calculus_s_notation() {
    let run = stlc("derive", &[r#"typed(Empty, "(λx: num. plus x 1) 2") -> t"#]);
    assert_snapshot!(run.exits(0).stdout, @r"
    t = Num
    [App] ∅ ⊢ (λx: num. plus x 1) 2 : num
    ├─ [Lam] ∅ ⊢ λx: num. plus x 1 : num → num
    │  └─ [App] ∅, x: num ⊢ plus x 1 : num
    │     ├─ [App] ∅, x: num ⊢ plus x : num → num
    │     │  ├─ [Op] ∅, x: num ⊢ plus : num → num → num
    │     │  └─ [Var] ∅, x: num ⊢ x : num
    │     └─ [Lit] ∅, x: num ⊢ 1 : num
    └─ [Lit] ∅ ⊢ 2 : num

    1 answer, and no other
    ");
}

#[test]
fn a_closure_shows_its_steps_side_by_side_and_a_program_may_be_in_a_file() {
    let project = Project::copying("examples/stlc.rs");
    project.write("program.txt", "(λx: num. plus x 1)\r\n2\r\n");
    let run = project.run(&["derive", "stlc.rs", "step*(@program.txt) -> v && v is Value"]);
    assert_snapshot!(run.exits(0).stdout, @r"
    v = Lit(3)
    [2 steps] (λx: num. plus x 1) 2 ⟶* 3
    ├─ [Beta] (λx: num. plus x 1) 2 ⟶ plus 2 1
    └─ [Plus] plus 2 1 ⟶ 3

    1 answer, and no other
    ");
}

#[test]
fn a_failure_shows_the_deepest_premise_with_its_rule_and_subterm() {
    let run = stlc("derive", &[r#"typed(Empty, "λx: num. plus x nil") -> t"#]);
    assert_snapshot!(run.exits(1).stdout, @r"
    no derivation of ∅ ⊢ λx: num. plus x nil : t
      typed::Lam needs ∅, x: num ⊢ plus x nil : t
      typed::App needs ∅, x: num ⊢ nil : num
    this premise, at stlc.rs:100, does not hold; what holds is ∅, x: num ⊢ nil : list
    ");
    assert_snapshot!(stlc("derive", &[r#"typed(Empty, "λx: num. y") -> t"#]).exits(1).stdout, @r"
    no derivation of ∅ ⊢ λx: num. y : t
      typed::Lam needs ∅, x: num ⊢ y : t
      typed::Var needs lookup((∅, x: num), y) = Some(t)
    this premise, at stlc.rs:83, does not hold
      lookup((∅, x: num), y) is None
    ");
    assert_snapshot!(stlc("derive", &["step(Lit(1)) -> e"]).exits(1).stdout, @r"
    no derivation of 1 ⟶ e
    it follows from no rule of `step`
    ");
}

#[test]
fn declarative_rules_give_each_answer() {
    let run = on(DECLARATIVE, "derive", &["typed(Int, App(Lam(Var), One)) -> t"]);
    assert_snapshot!(run.exits(0).stdout, @r"
    t = Int
    [App] typed(Int, App(Lam(Var), One)) → Int
    ├─ [Lam] typed(Int, Lam(Var)) → Arrow(Int, Int)
    │  └─ [Var] typed(Int, Var) → Int
    └─ [One] typed(Int, One) → Int

    t = Real
    [Widen] typed(Int, App(Lam(Var), One)) → Real
    └─ [App] typed(Int, App(Lam(Var), One)) → Int
       ├─ [Lam] typed(Int, Lam(Var)) → Arrow(Int, Int)
       │  └─ [Var] typed(Int, Var) → Int
       └─ [One] typed(Int, One) → Int

    2 answers, and no other
    ");
    let run = on(DECLARATIVE, "derive", &["typed(Int, Lam(Null)) -> t", "--answers", "1"]);
    assert_snapshot!(run.exits(0).stdout, @r"
    t = Arrow(_1, _2)
      for any _1: Type
      for any _2: Type
    [Lam] typed(Int, Lam(Null)) → Arrow(Int, Int)
    └─ [Null] typed(Int, Null) → Int

    1 answer; `--answers` shows more
    ");
}

#[test]
fn an_input_may_be_the_unknown() {
    let run =
        stlc("derive", &["typed(Empty, e) -> Arrow(NumList, Num)", "--answers", "1"]).exits(0);
    let term = run.stdout.lines().next().unwrap().strip_prefix("e = ").unwrap();
    stlc("derive", &[&format!("typed(Empty, {term}) -> Arrow(NumList, Num)")]).exits(0);
}

#[test]
fn a_limit_is_never_reported_as_no() {
    assert_snapshot!(on(COUNTING, "derive", &["diverges(0)"]).exits(1).stdout, @r"
    undecided: no derivation had been found when the limit on depth was reached
    ");
    assert_snapshot!(on(COUNTING, "explore", &["wild(0) -> n"]).exits(1).stdout, @r"
    1 state, 0 steps
    0 final states so far
    incomplete: the limit on depth was reached at this state
      0
    ");
    let run = on(COUNTING, "explore", &["up(0) -> n", "--max-states", "9", "--until", "n == 9"]);
    assert_snapshot!(run.exits(1).stdout, @r"
    9 states, 8 steps
    0 final states so far
    undecided: none of these states is known to meet the condition
    incomplete: there are more states; raise `--max-states`
    ");
    on(COUNTING, "explore", &["up(0) -> n", "--max-states", "10", "--until", "n == 9"]).exits(0);
}

#[test]
fn final_states_are_told_from_stuck_ones() {
    assert_snapshot!(on(LOCKS, "explore", &[DEADLOCK, "--final", FINISHED]).exits(0).stdout, @r"
    19 states, 22 steps
    1 final state
      (∅, [[], []])
    1 stuck state
      ({p, q}, [[Take(q), Drop(q), Drop(p)], [Take(p), Drop(p), Drop(q)]])
    the nearest is stuck after 2 steps
             (∅, [[Take(p), Take(q), Drop(q), Drop(p)], [Take(q), Take(p), Drop(p), Drop(q)]])
      [Take] ({p}, [[Take(q), Drop(q), Drop(p)], [Take(q), Take(p), Drop(p), Drop(q)]])
      [Take] ({p, q}, [[Take(q), Drop(q), Drop(p)], [Take(p), Drop(p), Drop(q)]])
    ");
}

#[test]
fn the_trace_to_a_condition_is_a_shortest_one() {
    let items = "judgment hop(n: Nat) -> (next: Nat) {
        rule One { hop(n) -> n + 1 }
        rule Twice { hop(n) -> n * 2 }
    }";
    assert_snapshot!(on(items, "explore", &["hop*(1) -> n", "--until", "n == 11"]).exits(0).stdout, @r"
    16 states, 18 steps
    the condition is met after 5 steps
              1
      [One]   2
      [Twice] 4
      [One]   5
      [Twice] 10
      [One]   11
    ");
}

#[test]
fn a_condition_that_no_state_meets_falls_short() {
    let query = DEADLOCK.replace("reversed", "ordered");
    let deadlocked = format!("!{FINISHED} && !step(held, pool) -> (_, _)");
    let run = on(LOCKS, "explore", &[&query, "--until", &deadlocked]).exits(1);
    assert!(run.stdout.ends_with("no state meets the condition\n"), "{}", run.stdout);
    on(LOCKS, "explore", &[DEADLOCK, "--until", &deadlocked]).exits(0);
}

#[test]
fn states_that_differ_in_fresh_names_are_one() {
    let items = "atom Cell;
        enum Slot { Empty, Full(Cell) }
        judgment step(slots: List<Slot>) -> (next: List<Slot>) {
            rule New { fresh(c), --- step([..a, Empty, ..b]) -> [..a, Full(c), ..b] }
        }";
    let run = on(items, "explore", &["step([Empty, Empty, Empty, Empty]) -> s"]).exits(0);
    assert!(run.stdout.starts_with("16 states, 32 steps\n1 final state\n"), "{}", run.stdout);
}

#[test]
fn the_graph_is_written_for_graphviz() {
    let items = r#"enum Light { #[show("\"\\N\" &lt;")] On, Off }
        judgment step(now: Light) -> (next: Light) { rule Dim { step(On) -> Off } }"#;
    let project = Project::with("toy", items);
    project.run(&["explore", "toy.rs", "step(On) -> s", "--dot", "g.dot"]).exits(0);
    assert_snapshot!(project.read("g.dot"), @r#"
    digraph states {
      node [shape=box];
      0 [label="\"\\N\" &amp;lt;", penwidth=2];
      1 [label="Off", peripheries=2];
      0 -> 1 [label="Dim"];
    }
    "#);
    let drawn = Run::of(Command::new("dot").arg("-Tsvg").arg(project.path("g.dot"))).exits(0);
    assert!(drawn.stdout.contains(r"&quot;\N&quot; &amp;lt;"), "{}", drawn.stdout);
}

#[test]
fn a_mistake_in_a_query_is_shown_at_its_place() {
    let mistakes = [
        ("derive", &["typd(Empty, Lit(1)) -> t"][..], "did you mean `typed`?"),
        ("explore", &["typed(Empty, Lit(1)) -> t"], "`typed` is not a step judgment"),
        ("explore", &["step(App(f, Lit(1))) -> e"], "`f` has no value"),
        ("explore", &["step(Lit(1)) -> Lit(2)"], "expected a new name for the state"),
        ("explore", &["step(Lit(1)) -> e && e is Value"], "expected one step judgment"),
        ("explore", &["step(Lit(1)) -> e", "--until", "e is Valu"], "--until:1:"),
        ("explore", &["step(Lit(1)) -> e", "--final", "s is Value"], "does not mention the state"),
    ];
    for (command, args, message) in mistakes {
        let error = stlc(command, args).exits(2).stderr;
        assert!(error.contains(message) && error.contains('^'), "{args:?}: {error}");
    }
}

/// Were each level to plan its inside twice, this would not end.
#[test]
fn a_choice_within_choices_is_planned_once() {
    let (open, close) = ("up(k) -> 0 || up(0) -> j && (".repeat(60), ")".repeat(60));
    let run = on(COUNTING, "derive", &[&format!("up(1) -> k && ({open} up(k) -> m {close})")]);
    assert!(run.exits(0).stdout.contains("m = 3"));
}

/// `derive` under a cap of 1 GB on its address space.
#[cfg(target_os = "linux")]
fn derive_under_a_cap(items: &str, query: &str) -> Run {
    let project = Project::with("toy", items);
    let script = r#"ulimit -v 1000000; exec "$0" derive toy.rs "$1" --effort 1000"#;
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_obligato"), query]);
    Run::of(shell.current_dir(project.path("")))
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_that_hoards_memory_stops_at_the_limit() {
    let sets = "fn upto(n: Nat, s: Set<Nat>) -> Set<Nat> {
            match n { 0 => s, m + 1 => upto(m, s.insert(n)) }
        }";
    let suspensions = "enum T { Leaf, Pair(T, T) }
        fn flip(t: T) -> T { match t { Leaf => Leaf, Pair(a, b) => Pair(b, a) } }
        fn fan(n: Nat, t: T) -> T {
            match n { 0 => flip(t), m + 1 => Pair(fan(m, t), fan(m, t)) }
        }";
    let cases = [(sets, "upto(15000, Set::new()).contains(0)"), (suspensions, "fan(60, t) == u")];
    for (items, query) in cases {
        let run = derive_under_a_cap(items, query).exits(1);
        assert!(run.stdout.contains("the limit on memory"), "{query}: {}", run.stdout);
    }
}

/// The derivation shares one term among all its steps, but would be printed as a tree.
#[cfg(target_os = "linux")]
#[test]
fn a_derivation_too_large_to_write_out_is_refused() {
    let items = "enum T { Leaf, Pair(T, T) }
        fn full(n: Nat) -> T { match n { 0 => Leaf, m + 1 => { let t = full(m); Pair(t, t) } } }
        judgment carry(t: T, n: Nat) {
            rule Stop { carry(t, 0) }
            rule On { carry(t, n), --- carry(t, n + 1) }
        }";
    let run = derive_under_a_cap(items, "carry(full(15), 200)").exits(1);
    assert!(run.stdout.contains("the limit on memory"), "{}", run.stdout);
}
