//! Binders up to renaming: what is accepted, what escapes, and what the rules gain.

use crate::{check, refuses};
use obligato_core::ir::{Calculus, FormulaKind, Rule};
use obligato_core::typeset::{Style, Typesetter};

const SYNTAX: &str = "
    #[alpha] atom Name; #[alpha] atom Tv; atom Label;
    enum Ty { Unit, #[variable] TVar(Tv), Fun(Ty, Ty), #[binds(0 in 1)] All(Tv, Ty) }
    enum Pat { Wild, PVar(Name, Ty), PType(Tv, Pat), PRec(List<(Label, Pat)>), PMaybe(Option<Name>) }
    enum Tm {
        #[variable] Var(Name), App(Tm, Tm), Tuple(List<Tm>),
        #[binds(0 in 1)] Lam(Name, Tm),
        #[binds(0 in 1)] TLam(Tv, Tm), TApp(Tm, Ty),
        #[binds(0 in 3)] #[binds(1 in 3)] Unpack(Tv, Name, Tm, Tm),
        #[binds(0 in 2)] Let(Pat, Tm, Tm),
        #[binds(0 in 1)] Many(List<Name>, Tm),
        #[binds(0 in 1)] Split((Name, Name), Tm),
        #[binds(0 in 1)] Lets(List<(Name, Tm)>, Tm),
        #[binds(0 in 0, 1)] Rec(List<(Name, Tm)>, Tm),
    }
    context Any: Tm = hole | App(Any, _) | Lam(_, Any) | Let(_, Any, _);
    type Env = List<(Name, Ty)>;
";

fn accepts(items: &str) -> Calculus {
    check(&format!("{SYNTAX} {items}")).unwrap_or_else(|report| panic!("{items}\n{report}"))
}

fn escapes(items: &str, message: &str) {
    refuses(&format!("{SYNTAX} {items}"), message);
}

fn step(rule: &str) -> String {
    format!("judgment step(e: Tm) -> (n: Tm) {{ rule R{rule} }}")
}

fn function(arm: &str) -> String {
    format!("fn f(e: Tm, y: Name, v: Tm) -> Tm {{ match e {{ {arm}, _ => v }} }}")
}

#[test]
fn a_rule_may_bind_a_name_again_or_remove_it() {
    for rule in [
        "{ step(App(Lam(x, b), v)) -> subst(b, x, v) }",
        "{ step(b) -> c, ---- step(Lam(x, b)) -> Lam(x, c) }",
        "{ !is_free(x, f), ---- step(Lam(x, App(f, Var(x)))) -> f }",
        "{ fresh(x, f), ---- step(Lam(x, f)) -> f }",
        "{ y != x, ---- step(Lam(x, Var(y))) -> Var(y) }",
        "{ step(Lam(x, Lam(y, b))) -> Lam(y, Lam(x, b)) }",
        "{ step(Lam(x, Lam(y, b))) -> Split((x, y), b) }",
        "{ step(App(Lam(x, b), v)) -> Let(PVar(x, Unit), v, b) }",
        "{ step(f) -> Lam(x, App(f, Var(x))) }",
        "{ step(Lam(x, b)) -> Tuple([..[Lam(x, b)].reverse(), Var(y)]) }",
        "{ step(f) -> Lam(x, b), r == subst(b, x, a), ---- step(App(f, a)) -> r }",
        "{ step(b) -> c, ---- step(Rec(defs, b)) -> Rec(defs, c) }",
        "{ step(App(Let(p, a, b), v)) -> Let(p, a, App(b, v)) }",
        "{ step(App(Many(xs, b), Tuple(vs))) -> subst_all(b, xs.zip(vs)) }",
        "{ step(Many([x, ..xs], b)) -> Lam(x, Many(xs, b)) }",
        "{ step(Unpack(a, x, TApp(v, t), b)) -> subst(subst(b, a, t), x, v) }",
        "{ for b in bs, c in cs { step(b) -> c }, ---- step(Lam(x, Tuple(bs))) -> Lam(x, Tuple(cs)) }",
        "{ step(App(Lam(x, Tuple(bs)), v)) -> Tuple(bs.map(|b| subst(b, x, v))) }",
        "(c: Any) { step(c[App(Lam(x, b), v)]) -> c[subst(b, x, v)] }",
    ] {
        accepts(&step(rule));
    }
}

#[test]
fn a_rule_whose_name_may_escape_is_refused() {
    for (rule, message) in [
        ("{ step(Lam(x, b)) -> b }", "add the premise `!is_free(x, b)`"),
        ("{ step(Lam(x, b)) -> Var(x) }", "here it is outside its binder"),
        ("{ step(Lam(x, App(f, Var(x)))) -> f }", "`!is_free(x, f)`"),
        ("{ step(b) -> c, ---- step(Lam(x, b)) -> c }", "`!is_free(x, c)`"),
        ("{ step(App(Lam(x, b), Var(x))) -> Lam(x, b) }", "here it is outside its binder"),
        ("{ step(App(Lam(x, b), b)) -> Lam(x, b) }", "`!is_free(x, b)`"),
        ("{ step(Lam(x, b)) -> Lam(y, b) }", "the bound name `x`"),
        ("{ step(Lam(x, Lam(y, b))) -> Lam(x, b) }", "the bound name `y`"),
        ("{ step(Lam(x, b)) -> subst(b, x, b) }", "the bound name `x`"),
        ("{ step(f) -> Lam(x, b), ---- step(App(f, a)) -> App(b, a) }", "the bound name `x`"),
        ("{ e == Lam(x, b), ---- step(e) -> b }", "the bound name `x`"),
        ("{ step(Let(p, a, b)) -> App(a, b) }", "a name that `p` binds"),
        ("{ step(Rec([(x, a)], b)) -> subst(b, x, a) }", "the bound name `x`"),
        ("{ step(Unpack(a, x, v, b)) -> subst(b, x, v) }", "the bound name `a`"),
        ("(c: Any) { step(c[Var(x)]) -> Var(x) }", "a name that `c` binds"),
        ("{ step(Lam(Name(\"x\"), b)) -> b }", "a binder has no name of its own"),
    ] {
        let report = check(&format!("{SYNTAX} {}", step(rule))).map(drop).expect_err(rule);
        assert!(
            report.contains("could depend on the choice") && report.contains(message),
            "{rule}\n{report}"
        );
    }
}

/// The rules by which Urban, Berghofer and Norrish prove that no name is free in any term.
#[test]
fn unbinding_is_refused() {
    escapes(
        "judgment unbind(e: Tm) -> (xs: List<Name>, b: Tm) {
            rule Done { unbind(e) -> ([], e) }
            rule More { unbind(e) -> (xs, b), ---- unbind(Lam(x, e)) -> ([x, ..xs], b) }
        }",
        "the bound name `x`",
    );
}

#[test]
fn a_function_may_bind_a_name_again_or_remove_it() {
    for arm in [
        "Lam(x, b) => Lam(x, f(b, y, v))",
        "App(Lam(x, b), a) => subst(f(b, y, v), x, a)",
        "Lam(x, App(g, Var(z))) if z == x && !is_free(x, g) => g",
        "Lam(x, Var(z)) => if z == x { v } else { Var(z) }",
        "Let(p, a, b) => Let(p, f(a, y, v), f(b, y, v))",
        "Let(PRec([(l, PVar(x, _)), (_, q)]), a, b) => Let(q, a, Lam(x, b))",
        "Rec(defs, b) => Rec(defs.map(|(x, d)| (x, f(d, y, v))), f(b, y, v))",
        "Lets(defs, b) => Lets(defs.map(|(x, d)| (x, f(d, y, v))), f(b, y, v))",
        "Lets(defs, b) => subst_all(b, defs)",
        "Rec(defs, b) => subst_all(b, defs.map(|(x, d)| (x, Rec(defs, d))))",
        "Lam(x, b) | Many([x], b) => Lam(x, b)",
        "Lam(_, b) => if size(b) > 2 { Var(y) } else { v }",
        "App(a, _) => { let x: Name = fresh(a); Lam(x, App(a, Var(x))) }",
    ] {
        accepts(&function(arm));
    }
    accepts(
        "fn fv(e: Tm) -> Set<Name> {
            match e {
                Var(x) => Set::from([x]),
                Lam(x, b) => fv(b).remove(x),
                Many(xs, b) => fv(b).difference(Set::from(xs)),
                _ => Set::new(),
            }
        }
        fn put(e: Tm, x: Name, v: Tm) -> Tm {
            match e {
                Var(y) => if x == y { v } else { Var(y) },
                Lam(y, b) => Lam(y, put(b, x, v)),
                App(a, b) => App(put(a, x, v), put(b, x, v)),
                _ => v,
            }
        }
        judgment step(e: Tm) -> (n: Tm) { rule Beta { step(App(Lam(x, b), v)) -> put(b, x, v) } }",
    );
}

#[test]
fn a_function_whose_name_may_escape_is_refused() {
    for arm in [
        "Lam(x, b) => b",
        "Lam(x, b) => Var(x)",
        "App(Lam(_, b), a) => f(a, y, b)",
        "Lam(x, b) => Lam(y, b)",
        "Lam(x, b) => if is_free(x, b) { b } else { v }",
        "Many(xs, b) => subst_all(b, xs.zip([v]))",
        "Rec(defs, b) => Rec(defs.map(|(x, d)| (y, d)), b)",
        "Rec(defs, b) => subst_all(b, defs)",
        "Rec(defs, b) => Lets(defs.map(|(x, d)| (x, d)), b)",
        "Lets(defs, b) => Lets(defs.map(|(x, d)| (x, Var(x))), b)",
        "Lets(defs, b) => Lets(defs.map(|(x, d)| (x, b)), b)",
        "Lets(defs, b) => subst_all(b, defs.filter(|(x, d)| d != v))",
        "Rec(defs, b) => Tuple(defs.map(|(x, d)| d))",
        "App(a, _) => { let x: Name = fresh(a); App(a, Var(x)) }",
        "App(a, _) => Var(fresh(a))",
    ] {
        let report = check(&format!("{SYNTAX} {}", function(arm))).map(drop).expect_err(arm);
        assert!(report.contains("depend on"), "{arm}\n{report}");
    }
    // The substitution forgets one constructor, and leaves the name free there.
    escapes(
        "fn put(e: Tm, x: Name, v: Tm) -> Tm { match e { Var(y) => if x == y { v } else { Var(y) }, _ => e } }
        judgment step(e: Tm) -> (n: Tm) { rule Beta { step(App(Lam(x, b), v)) -> put(b, x, v) } }",
        "the bound name `x`",
    );
}

#[test]
fn an_abstract_item_cannot_see_a_chosen_name() {
    escapes(
        "fn odd(e: Tm) -> bool; fn f(e: Tm) -> bool { match e { Lam(_, b) => odd(b), _ => true } }",
        "`odd`, which is abstract",
    );
    escapes(
        "judgment odd(e: Tm); judgment j(e: Tm) { rule R { odd(b), ---- j(Lam(x, b)) } }",
        "`odd`, which is abstract",
    );
    accepts(
        "fn odd(e: Tm) -> bool; fn f(e: Tm) -> bool { match e { Lam(_, _) => odd(e), _ => true } }",
    );
}

#[test]
fn a_hole_among_the_definitions_of_a_let_is_under_no_binder() {
    accepts(
        "context Defs: Tm = hole | Lets([.., (_, Defs), ..], _);
        fn stuck() -> Tm { Tuple([]) }
        judgment step(e: Tm) -> (n: Tm) {
            rule Abort(c: Defs) { step(c[App(stuck(), v)]) -> v }
            rule Stay { step(stuck()) -> stuck() }
        }",
    );
}

#[test]
fn an_index_cannot_be_written() {
    escapes("example e { Var(Name(\"'\")) != Var(Name(\"x\")) }", "needs a letter");
}

/// For each bound name of the first rule of the one judgment, what it must be fresh for.
fn conventions(items: &str) -> Vec<String> {
    let calculus = accepts(items);
    let rule: &Rule = calculus.judgments[0].rule(0);
    let setter = Typesetter::new(&calculus, Style::Dsl, &rule.variables);
    let show = |it: &obligato_core::ir::Formula| match &it.kind {
        FormulaKind::Fresh { name, taken } => {
            let avoided =
                taken.free_variables().into_iter().map(|it| &*rule.variables[it.index()].name);
            format!("{} # {}", setter.expr(name), avoided.collect::<Vec<_>>().join(" "))
        }
        _ => "apart".to_owned(),
    };
    rule.premises[rule.written_premises().len()..].iter().map(show).collect()
}

#[test]
fn a_chosen_name_is_fresh_for_the_whole_conclusion() {
    assert_eq!(conventions(&step("{ step(App(Lam(x, b), v)) -> subst(b, x, v) }")), ["x # v"]);
    assert_eq!(
        conventions(&step("{ step(Lam(x, Lam(y, b))) -> Lam(y, Lam(x, b)) }")),
        ["x # ", "y # x"]
    );
    assert_eq!(
        conventions(&step("{ step(f) -> g, ---- step(f) -> Lam(x, App(g, Var(x))) }")),
        ["x # f"]
    );
    assert_eq!(
        conventions(&step("{ step(a) -> c, ---- step(App(Lam(x, b), a)) -> c }")),
        ["x # a", "x # c"]
    );
    assert_eq!(
        conventions(&step("{ step(App(Many(xs, b), v)) -> Many(xs, App(b, v)) }")),
        ["apart"]
    );
}

/// The variables that the names of a pattern or a context must be fresh for.
fn kept_apart(rule: &str) -> Vec<String> {
    let calculus = accepts(&step(rule));
    let rule = calculus.judgments[0].rule(0);
    let conventions = rule.premises[rule.written_premises().len()..].iter();
    let taken = conventions.filter_map(|it| {
        if let FormulaKind::Holds(apart) = &it.kind { apart.children().pop() } else { None }
    });
    taken
        .flat_map(|it| it.free_variables())
        .map(|it| rule.variables[it.index()].name.clone())
        .collect()
}

#[test]
fn a_pattern_or_a_context_is_fresh_for_its_own_terms() {
    assert_eq!(kept_apart("{ step(Lets(defs, b)) -> Rec(defs, b) }"), ["defs"]);
    assert!(kept_apart("{ step(Rec(defs, b)) -> Rec(defs, b) }").is_empty());
    assert_eq!(kept_apart("(c: Any) { step(c[App(f, a)]) -> c[f] }"), ["c", "f", "a"]);
}

#[test]
fn a_chosen_name_differs_from_an_invented_one_and_may_be_a_given_one() {
    assert_eq!(
        conventions(&step("{ fresh(w), ---- step(Lam(x, b)) -> Lam(x, App(b, Var(w))) }")),
        ["x # w"]
    );
    assert_eq!(conventions(&step("{ step(Lam(x, Var(y))) -> Lam(y, Lam(x, Var(x))) }")), ["x # "]);
}

#[test]
fn a_name_that_is_given_is_captured() {
    let none: [&str; 0] = [];
    assert_eq!(
        conventions(
            "judgment close(x: Name, e: Tm) -> (n: Tm) { rule R { close(x, e) -> Lam(x, e) } }"
        ),
        none
    );
    let lookup = "judgment def(g: List<(Label, (Name, Tm))>, l: Label) -> (n: Tm) {
        rule R { g.lookup(l) == Some((x, b)), ---- def(g, l) -> Lam(x, b) } }";
    assert_eq!(conventions(lookup), none);
    let pick = "judgment pick(s: Set<Name>, e: Tm) -> (n: Tm) { rule R { s.contains(x), ---- pick(s, e) -> Lam(x, e) } }";
    assert_eq!(conventions(pick), none);
}

#[test]
fn only_a_function_that_needs_names_loses_its_structural_recursion() {
    let calculus = accepts(
        "fn depth(e: Tm) -> Nat { match e { Lam(_, b) | TLam(_, b) => 1 + depth(b), Let(_, a, b) => depth(a) + depth(b), _ => 0 } }
        fn uses(e: Tm, y: Name) -> bool { match e { Lam(_, b) => uses(b, y), Var(x) => x == y, _ => false } }",
    );
    let [depth, uses] = [0, 1].map(|at| &calculus.functions[at]);
    assert_eq!((depth.decreasing.len(), depth.measure.len()), (1, 0));
    assert_eq!((uses.decreasing.len(), uses.measure.len()), (0, 1));
}

#[test]
fn named_and_nameless_binders_mix() {
    let items = "atom Name; #[alpha] atom Tv;
        enum Ty { #[variable] TVar(Tv), #[binds(0 in 1)] All(Tv, Ty), Of(Tm) }
        enum Tm { #[variable] Var(Name), #[binds(0 in 2)] Lam(Name, Ty, Tm), #[binds(0 in 1)] TLam(Tv, Tm) }
        fn both(e: Tm, x: Name, a: Tv, t: Ty) -> Tm { subst(subst(e, x, e), a, t) }";
    assert!(check(items).unwrap().written.is_some());
}
