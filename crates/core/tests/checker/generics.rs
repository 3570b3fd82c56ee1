//! Generic items, and functions as parameters.

use crate::check;
use obligato_core::ir::{Calculus, Dependencies, FnOrigin, Item, LemmaId};
use obligato_core::typeset;

const LISTS: &str = "
    fn len<T>(xs: List<T>) -> Nat { match xs { [] => 0, [_, ..rest] => len(rest) + 1 } }
    fn rev<T>(xs: List<T>) -> List<T> { match xs { [] => [], [x, ..rest] => [..rev(rest), x] } }
    fn map<A, B>(f: fn(A) -> B, xs: List<A>) -> List<B> {
        match xs { [] => [], [x, ..rest] => [f(x), ..map(f, rest)] }
    }
    fn fold<A, B>(f: fn(B, A) -> B, sum: B, xs: List<A>) -> B {
        match xs { [] => sum, [x, ..rest] => fold(f, f(sum, x), rest) }
    }
    fn double(n: Nat) -> Nat { n + n }
    enum Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    struct Pair<A, B> { first: A, second: B }
    type Env<K, V> = List<(K, V)>;
    judgment bound<K, V>(env: Env<K, V>, key: K) -> (value: V) {
        rule Here { bound([(k, v), ..env], k) -> v }
        rule There { j != k, bound(env, k) -> v, --- bound([(j, _), ..env], k) -> v }
    }
    judgment every<T>(p: fn(T) -> bool, xs: List<T>) {
        rule Nil { every(p, []) }
        rule Cons { p(x), every(p, xs), --- every(p, [x, ..xs]) }
    }
";

fn accepted(items: &str) -> Calculus {
    check(&format!("{LISTS} {items}")).unwrap_or_else(|error| panic!("{error}"))
}

fn refused(items: &str) -> String {
    check(&format!("{LISTS}\n{items}")).err().unwrap_or_else(|| panic!("accepted: {items}"))
}

/// The written functions, less `double`.
fn functions(calculus: &Calculus) -> Vec<&str> {
    let written = calculus.functions.iter().filter(|it| matches!(it.origin, FnOrigin::Written));
    written.map(|it| it.info.name.as_str()).skip(1).collect()
}

fn lemma(calculus: &Calculus, name: &str) -> LemmaId {
    calculus.lemma_ids().find(|&id| calculus[id].info.name == name).unwrap()
}

fn used<'c>(calculus: &'c Calculus, name: &str) -> Vec<&'c str> {
    let using = calculus[lemma(calculus, name)].using.iter();
    using.map(|it| calculus[it.lemma].info.name.as_str()).collect()
}

#[test]
fn an_unused_generic_item_is_only_in_the_docs() {
    let calculus = accepted("");
    assert!(calculus.abstracts.is_empty() && calculus.datas.is_empty());
    assert_eq!((functions(&calculus).len(), calculus.judgments.len()), (0, 0));
    assert_eq!((calculus.outline.len(), calculus.as_documented().outline.len()), (1, 10));
    assert!(matches!(calculus.as_documented().outline[7], Item::Alias(..)));
}

#[test]
fn each_use_gets_one_instance_and_equal_closures_share_one() {
    let calculus = accepted(
        "fn a(xs: List<Nat>) -> Nat { len(xs) + len([true]) + len(rev(xs)) }
        fn b(xs: List<Nat>, n: Nat) -> List<Nat> { map(|x| x + n, map(double, xs)) }
        fn c(ys: List<Nat>, m: Nat) -> List<Nat> { map(|y| y + m, map(|y| double(y), ys)) }",
    );
    assert_eq!(
        functions(&calculus),
        ["a", "b", "c", "len_nat", "len_bool", "rev_nat", "map_double", "map_in_b"]
    );
}

#[test]
fn type_arguments_are_inferred() {
    for body in [
        "Node(Leaf, 1, Leaf) == Tree::Leaf",
        "Tree::Leaf != Node(Leaf, Node(Leaf, true, Leaf), Leaf)",
        "Pair { second: true, first: 1 }.second",
        "Pair { first: 2, ..Pair(1, [1]) }.first == 2",
        "fold(|sum, x| sum + x, 0, [1, 2]) == 3",
        "fold(|sum, x| [x, ..sum], [], [1, 2]) == [2, 1]",
        "map(rev, [[1], []]) == map(|xs| map(double, xs), [[], [2]])",
        "len(map(Some, [1])) == len(map(|x: bool| 1, []))",
        "[1].map(double) == [2] && map(size, [[1]]) == [1]",
        "match Node(Leaf, 1, Leaf) { Tree::Leaf => false, Node(_, n, _) => n == 1 }",
        "bound([(1, true)], 1) -> _ && every(|n| n < 3, [1])",
    ] {
        accepted(&format!("example e {{ {body} }}"));
    }
}

#[test]
fn rules_infer_through_generic_items() {
    let calculus = accepted(
        "atom Name; enum Ty { Unit, Sum(List<Ty>) } enum Term { Var(Name), All(List<Term>) }
        judgment typed(env: Env<Name, Ty>, e: Term) -> (t: Ty) {
            rule Var { bound(env, x) -> t, --- typed(env, Var(x)) -> t }
            rule All {
                n == len(ts), every(|e| e != Var(x), es), ts == map(|e| t, rev(es)),
                --- typed(env, All(es)) -> Sum(ts)
            }
        }
        judgment step<T>(f: fn(T) -> T, x: T) -> (y: T) { rule Go { step(f, x) -> f(x) } }
        #[induction(step*)]
        lemma grows(k: Nat, a: Nat, b: Nat) { step*(|n| n + k, a) -> b, --- a <= b }",
    );
    let every = calculus.judgments.iter().find(|it| it.info.name == "every_in_typed_all").unwrap();
    assert_eq!((every.inputs, every.parameters[0].name.as_str()), (2, "x"));
}

#[test]
fn generic_types_may_be_nested_and_mutual() {
    let calculus = accepted(
        "type Forest = List<Rose<Nat>>;
        enum Rose<T> { Rose(T, List<Rose<T>>), Graft(Forest) }
        enum Flip<A, B> { Stop, Flip(A, Flip<B, A>) }
        enum Term { Unit, Record(Pair<Nat, Term>), Flips(Flip<Nat, bool>) }
        atom Name; enum Lam { #[variable] V(Name), L(Bind<Lam>) }
        #[binds(0 in 1)] struct Bind<T>(Name, T);
        fn f(x: Name, e: Lam) -> Set<Name> { free(Node(Leaf, subst(e, x, e), Leaf)) }",
    );
    let names: Vec<&str> = calculus.datas.iter().map(|it| it.info.name.as_str()).collect();
    let instances = ["RoseNat", "PairNatTerm", "FlipNatBool", "FlipBoolNat", "BindLam", "TreeLam"];
    assert_eq!(names[2..], instances);
}

#[test]
fn the_docs_have_every_id_of_a_nameless_calculus() {
    let calculus = accepted(
        "#[alpha] atom Name;
        enum Term { #[variable] Var(Name), #[binds(0 in 1)] Lam(Name, Term) }
        fn close<T>(x: Name, f: fn(T) -> Term, it: T) -> Term { Lam(x, f(it)) }
        example e { close(Name(\"x\"), Var, Name(\"x\")) == close(Name(\"y\"), Var, Name(\"y\")) }",
    );
    let shown = calculus.as_documented();
    for id in calculus.function_ids() {
        assert_eq!(shown.as_written()[id].info.name, calculus[id].info.name);
    }
    let Some(&Item::Function(close)) = shown.outline.iter().rev().nth(1) else { panic!() };
    assert_eq!(typeset::equations(shown, close)[0].right.to_string(), "Lam(x, f(it))");
}

#[test]
fn a_closure_may_recur_on_a_part() {
    let rose = "enum Rose { Rose(List<Rose>) }";
    let size = |closure: &str| {
        format!(
            "{rose} fn count(r: Rose) -> Nat {{
                match r {{ Rose(rs) => fold(|a, b| a + b, 1, map({closure}, rs)) }}
            }}"
        )
    };
    accepted(&size("|c| count(c)"));
    accepted(&size("count"));
    for closure in ["|c| count(r)", "|c| count(Rose([c]))"] {
        assert!(refused(&size(closure)).contains("is not seen to end"), "{closure}");
    }
}

#[test]
fn a_function_parameter_hides_no_recursion() {
    let apply = "fn apply(f: fn(Nat) -> Nat, n: Nat) -> Nat { f(n) }";
    for items in [
        format!("{apply} fn spin(n: Nat) -> Nat {{ apply(spin, n) + 1 }}"),
        format!("{apply} fn spin(n: Nat) -> Nat {{ apply(|m| spin(n), 0) + 1 }}"),
        "fn spin<T>(x: T) -> T { spin(x) }".into(),
        "fn spin(f: fn(Nat) -> Nat, n: Nat) -> Nat { spin(f, f(n)) }".into(),
        "fn spin(n: Nat) -> Nat { fold(|sum, x| spin(sum), n, [1]) }".into(),
    ] {
        assert!(refused(&items).contains("is not seen to end"), "{items}");
    }
}

#[test]
fn instances_with_no_end_are_refused() {
    for items in [
        "enum Nest<T> { One(T), More(Nest<List<T>>) }",
        "enum Nest<T> { One(T), More(Nest<(T, T)>, Nest<List<T>>, Nest<Set<T>>, Nest<Option<T>>) }",
        "fn f<T>(n: Nat, x: T) -> Nat { match n { 0 => 0, m + 1 => f(m, [x]) + f(m, Some(x)) } }",
        "fn f(g: fn(Nat) -> Nat, n: Nat) -> Nat { match n { 0 => g(0), m + 1 => f(|x| g(g(x)), m) } }",
        "judgment j<T>(x: T) { rule R { j([x]), --- j(x) } }",
        "#[using(l([x]))] lemma l<T>(x: T) { x == x }",
    ] {
        assert!(refused(items).contains("needs another, more than 8 deep"), "{items}");
    }
    let chain = |step: &str| {
        let link =
            |at: usize| step.replace('#', &at.to_string()).replace('$', &(at + 1).to_string());
        (0..60).map(link).collect::<String>()
    };
    let wide = chain("fn f#<T>(x: T) -> Nat { f$([x]) + f$(Some(x)) }");
    assert!(refused(&(wide + "fn f60<T>(x: T) -> Nat { 0 }")).contains("10000 instances"));
    let large = chain("fn f#<T>(x: T) -> Nat { f$(Pair(x, x)) }");
    assert!(refused(&(large + "fn f60<T>(x: T) -> Nat { 0 }")).contains("more than 1000 parts"));
    let aliases = chain("type A#<T> = (A$<T>, A$<T>);");
    assert!(refused(&(aliases + "type A60<T> = T;")).contains("more than 1000 parts"));
    let closures = chain("fn f#(g: fn(Nat) -> Nat) -> Nat { f$(|x| g(x) + g(x + 1)) }");
    let last = "fn f60(g: fn(Nat) -> Nat) -> Nat { g(0) }";
    assert!(refused(&(closures + last)).contains("more than 2000 parts"));
}

#[test]
fn each_mistake_is_told_once_with_its_cure() {
    for (items, words) in [
        ("fn f<T>(x: T) -> Nat { x } fn g() -> Nat { f(true) + f([1]) }", "`Nat`, found `T`"),
        ("fn f<T>(x: T) -> bool { x <= x }", "`T` is no algebra"),
        ("fn f(x: T) -> Nat { 0 }", "declare a type parameter"),
        ("fn f<T: Ord>(x: T) -> T { x }", "a type parameter has no bounds"),
        ("fn f<T, T>(x: T) -> T { x }", "the type parameter `T` is given twice"),
        ("fn f(x: Tree) -> Nat { 0 }", "it is declared as `Tree<T>`"),
        ("fn f() -> Nat { len([]) }", "cannot tell the type of this list"),
        ("fn f() -> Nat { len(1) }", "expected `List<T>`, found `Nat`"),
        ("fn f() -> Tree<Nat> { Node(Leaf, true, Leaf) }", "expected `Nat`, found `bool`"),
        ("fn f(t: Tree<bool>) -> Tree<Nat> { t }", "expected `Tree<Nat>`, found `Tree<bool>`"),
        ("fn z<T>() -> Nat { 0 } fn f() -> Nat { z() }", "the type of `T` in this `z`"),
        ("fn f() -> Nat { len(map(1, [1])) }", "expected a function of 1 parameter"),
        ("fn f() -> Nat { len(map(|x| y, [1])) }", "there is no variable `y`"),
        ("fn f(g: fn(Nat) -> Nat) -> bool { g == g }", "the function `g` is no value"),
        ("struct S { f: fn(Nat) -> Nat }", "a function is no value"),
        ("fn f(n: Nat) -> fn(Nat) -> Nat { n }", "a function is no value"),
        ("fn f(g: fn(fn(Nat) -> Nat) -> Nat) -> Nat { 0 }", "a function is no value"),
        ("fn f<T>(x: T) -> T;", "an item with no definition cannot be generic"),
        ("assume a<T>(x: T) { x == x }", "an assumption cannot be generic"),
        ("assume a(xs: List<Nat>) { len(xs) == 0 }", "must speak of something abstract"),
        ("subset S<T>: Tree<T> = Leaf;", "declare it over one instance"),
        ("type L<T> = List<L<T>>;", "`L` is defined as itself"),
        ("enum E<T> { E(E<T>) }", "`E` has no value"),
        ("atom N; enum E<T> { #[variable] V(N), W(T) }", "cannot have a `#[variable]`"),
        ("judgment j(p: fn(Nat) -> bool) { rule R { j(|n| true) } }", "passes on each parameter"),
        ("judgment j<T>(x: T) { rule R { !j(x), --- j(x) } }", "depends on its own negation"),
        (
            "atom N; fn has<T>(n: N, x: T) -> bool { occurs(n, x) } lemma l<T>(n: N, x: T) { !has(n, x) }",
            "a generic lemma cannot depend on the names in a `T`",
        ),
        (
            "#[alpha] atom N; #[binds(0 in 1)] struct Abs<T>(N, T);
            lemma l<T>(x: N, y: N, a: T) { Abs(x, a) == Abs(y, a) }",
            "a generic lemma cannot depend on the names in a `T`",
        ),
        ("fn f() -> Nat { len(map(doubel, [1])) }", "did you mean `double`?"),
        ("algebra A: List<Nat> { order len; join j; } fn j(a: A, b: A) -> A { a }", "is generic"),
        ("fn f() -> Nat { Pair { first: 1, secnd: 2 }.first }", "did you mean `second`?"),
        ("example e { every(|x| true, []) }", "cannot tell the type"),
        (
            "lemma l<T>(xs: List<T>) { rev(xs) == xs } #[using(l)] lemma m(n: Nat) { n == n }",
            "name the instance, as in `l(xs)`",
        ),
        (
            "#[induction(n)] #[together(b)] lemma a<T>(n: Nat, x: T) { x == x }
            #[induction(n)] lemma b(n: Nat) { n == n }",
            "need the same generic parameters",
        ),
    ] {
        let error = refused(items);
        assert!(error.contains(words), "{items}\n{error}");
        assert!(items.contains("g == g") || error.matches("error:").count() == 1, "{error}");
    }
}

#[test]
fn using_gives_the_instances_that_fit() {
    let calculus = accepted(
        "#[induction(xs)] lemma len_map<A, B>(f: fn(A) -> B, xs: List<A>) { len(map(f, xs)) == len(xs) }
        #[induction(xs)] lemma len_snoc<T>(xs: List<T>, x: T) { len([..xs, x]) == len(xs) + 1 }
        #[induction(xs)] #[using(len_snoc)] lemma len_rev<T>(xs: List<T>) { len(rev(xs)) == len(xs) }
        #[induction(xs)] lemma mapped<A, B>(f: fn(A) -> B, xs: List<A>) { xs.map(f).len() == xs.len() }
        #[using(len_map, len_rev)]
        lemma a(xs: List<Nat>, n: Nat) { len(rev(map(|x| x < n, xs))) == len(xs) }
        #[using(len_map(double, xs), mapped)]
        lemma b(xs: List<Nat>) { xs.map(double).len() == xs.len() }",
    );
    assert_eq!(used(&calculus, "len_rev"), ["len_snoc"]);
    assert_eq!(used(&calculus, "a"), ["len_map_in_a", "len_rev_bool"]);
    assert_eq!(used(&calculus, "len_rev_bool"), ["len_snoc_bool"]);
    assert_eq!(used(&calculus, "b"), ["len_map_double", "mapped_b_map"]);
    let instance = &calculus[lemma(&calculus, "len_map_in_a")];
    assert!(instance.arity == 2 && instance.induction.is_some());
    let is_abstract = |id| Dependencies::of_lemma(&calculus, &calculus[id]).any_abstract(&calculus);
    let generic = lemma(&calculus, "len_map");
    assert!(is_abstract(generic) && !is_abstract(calculus.specimen(generic)));
    assert!(!is_abstract(lemma(&calculus, "a")));
}
