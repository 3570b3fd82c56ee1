//! One calculus extending another, and the declarations of binders.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

use obligato_core::elaborate;
use obligato_core::ir::{Body, Calculus, ExprKind, Pattern, Wanted};
use obligato_core::load::{Loader, Location, Store};

/// The last of these calculi, each a name with its items, or the mistakes.
fn check(calculi: &[(&str, &str)]) -> Result<Calculus, String> {
    let one = |(name, items): &(&str, &str)| {
        format!("obligato::calculus! {{ name {name};\n{items}\n}}\n")
    };
    let text: String = calculi.iter().map(one).collect();
    let (files, path) = ([("test.rs".into(), text.as_bytes())], "test.rs".into());
    let loader = Loader::new(Store::Memory(&files), Store::Memory(&[]));
    let loaded = loader.file(&Location { path, is_bundled: false }).unwrap();
    let loaded = loaded.map_err(|it| it.render(false))?;
    let calculus =
        elaborate::calculus(loaded.units.last().unwrap()).map_err(|it| it.render(false))?;
    assert_eq!(obligato_core::validate::validate(&calculus), Ok(()));
    Ok(calculus)
}

#[track_caller]
fn accepted(calculi: &[(&str, &str)]) -> Calculus {
    check(calculi).unwrap_or_else(|errors| panic!("{errors}"))
}

#[track_caller]
fn refused(calculi: &[(&str, &str)], words: &str) {
    let errors = check(calculi).err().unwrap_or_else(|| panic!("accepted, without: {words}"));
    assert!(errors.contains(words), "{errors}");
}

fn constructors(calculus: &Calculus, name: &str) -> String {
    let data = calculus.datas.iter().find(|it| it.info.name == name).unwrap();
    data.constructors.iter().map(|it| it.info.name.as_str()).collect::<Vec<_>>().join(" ")
}

/// The constructor that each arm of a function's first match starts with.
fn arms(calculus: &Calculus, name: &str) -> String {
    let function = calculus.functions.iter().find(|it| it.info.name == name).unwrap();
    let (Body::Expr(body), mut heads) = (&function.body, Vec::new()) else { panic!() };
    body.walk(&mut |it| match &it.kind {
        ExprKind::Match(_, arms) if heads.is_empty() => {
            heads.extend(arms.iter().map(|arm| match arm.pattern {
                Pattern::Ctor(ctor, _) => calculus.constructor_name(ctor),
                _ => "_".to_owned(),
            }))
        }
        _ => {}
    });
    heads.join(" ")
}

const BASE: (&str, &str) = (
    "base",
    "enum Tm { Num(Nat), Add(Tm, Tm) }
    subset Value: Tm = Num(_);
    context Eval: Tm = hole | Add(Eval, _);
    fn depth(e: Tm) -> Nat { let one = 1; match e { Num(_) => one, Add(a, b) => depth(a) + depth(b) } }
    fn is_leaf(e: Tm) -> bool { match e { Num(_) => true, _ => false } }
    judgment eval(e: Tm) -> (n: Nat) { rule Num { eval(Num(n)) -> n } }
    #[tested] lemma total(e: Tm) { e is Value, --- eval(e) -> _ }",
);
const NEGATION: (&str, &str) = (
    "negation",
    "extend base;
    extend enum Tm { Neg(Tm) }
    extend context Eval = Neg(Eval) | Add(Value, Eval);
    extend fn depth { Neg(a) => depth(a) + one }
    extend judgment eval { rule Neg { eval(Neg(a)) -> 0 } }",
);
const CONSTANT: (&str, &str) = (
    "constant",
    "extend base;
    extend enum Tm { Pi }
    extend subset Value = Pi;
    fn three() -> Nat { 3 }
    extend fn depth { Pi => three() }
    extend fn is_leaf { Pi => true }
    extend judgment eval { rule Pi { eval(Pi) -> three() } }",
);

#[test]
fn new_parts_come_after_inherited_ones_and_rename_none() {
    let calculus = accepted(&[BASE, NEGATION]);
    assert_eq!(constructors(&calculus, "Tm"), "Num Add Neg");
    assert_eq!(constructors(&calculus, "Eval"), "Hole Add Neg Add2");
    assert_eq!(arms(&calculus, "depth"), "Num Add Neg");
    assert_eq!(calculus.judgments[0].rules().unwrap().len(), 2);
    assert_eq!(calculus.lemmas.len(), 1);
    assert_eq!(arms(&accepted(&[BASE, CONSTANT]), "is_leaf"), "Num Pi _");
}

#[test]
fn extensions_stack_and_combine() {
    let both = (
        "both",
        "extend enum Tm { Unit } extend fn depth { _ => 0 } extend negation; extend constant;",
    );
    let calculus = accepted(&[BASE, NEGATION, CONSTANT, both]);
    assert_eq!(constructors(&calculus, "Tm"), "Num Add Neg Pi Unit");
    assert_eq!(arms(&calculus, "depth"), "Num Add Neg Pi _");
    let bases: Vec<&str> = calculus.bases.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(bases, ["base", "negation", "constant"]);
}

#[test]
fn a_use_copies_an_extended_item_whole_or_not_at_all() {
    let user = ("user", "use constant::{Tm as Exp, depth}; enum Tm { Other }");
    let calculus = accepted(&[BASE, CONSTANT, user]);
    assert_eq!(constructors(&calculus, "Exp"), "Num Add Pi");
    assert_eq!(constructors(&calculus, "Tm"), "Other");
    assert_eq!(arms(&calculus, "depth"), "Num Add Pi");
    let mixed = ("mixed", "use base::Tm; use constant::Tm;");
    refused(&[BASE, CONSTANT, mixed], "copies `Tm` again, with another meaning");
}

#[test]
fn a_lemma_takes_new_attributes() {
    let more = "extend base; lemma aid() { true } #[refuted] #[using(aid)] extend lemma total;";
    let calculus = accepted(&[BASE, ("more", more)]);
    assert_eq!((calculus.lemmas[0].wanted, calculus.lemmas[0].using.len()), (Wanted::Refuted, 1));
}

#[test]
fn predicates_guards_and_generic_items_are_extended_too() {
    let base = ("base", "enum Ty { Unit, Arrow(Ty, Ty) } enum Tree<T> { Leaf(T) }
        judgment small(n: Nat) { rule Zero { small(0) } }
        predicate good(t: Ty, n: Nat) { small(n) && match t { Unit => true, Arrow(a, b) => good(a, n) ==> good(b, n) } }
        fn total<T>(weigh: fn(T) -> Nat, tree: Tree<T>) -> Nat { match tree { Leaf(x) => weigh(x) } }
        fn rank(t: Ty) -> Nat { match t { Unit => 0, _ => 1 } }");
    let more = (
        "more",
        "extend base;
        extend enum Ty { Pair(Ty, Ty) } extend enum Tree { Node(Tree<T>, Tree<T>) }
        extend predicate good { Pair(a, b) => good(a, n) && good(b, n) }
        extend fn total { Node(l, r) => total(weigh, l) + total(weigh, r) }
        extend fn rank { Pair(a, b) if a == b => 2 }
        fn ranks(tree: Tree<Ty>) -> Nat { total(rank, tree) }",
    );
    accepted(&[base, more]);
    let copy = accepted(&[base, more, ("user", "use more::ranks;")]);
    assert!(copy.functions.iter().any(|it| it.info.name == "rank"));
}

#[test]
fn each_part_keeps_the_meaning_of_its_names() {
    let base = (
        "base",
        "atom X; enum T { #[variable] V(X), U }
        fn open(t: T) -> bool { match t { V(x) => is_free(x, t), _ => false } }",
    );
    let hiding = "extend base; extend enum T { W } fn is_free(t: T) -> bool { true }";
    accepted(&[base, ("more", &format!("{hiding} extend fn open {{ W => true }}"))]);
    let both = format!("{hiding} extend fn open {{ W => is_free(t) }}");
    refused(&[base, ("more", &both)], "`is_free` means one thing here, and another");
}

/// Follows the cure of each error until there is none.
#[test]
fn the_cure_for_an_incomplete_match_works() {
    let base = ("base", "enum T { A, B }
        fn same(t: T, u: T) -> bool { match t { A => match u { A => true, B => false }, B => true } }
        fn sum(t: T, u: T) -> Nat { (match t { A => 1, B => 2 }) + (match u { A => 1, B => 2 }) + (match t { A => 1, B => 2 }) }
        lemma cases(t: T) { match t { A => true, B => t != A } }");
    let mut more = "extend base; extend enum T { C }".to_owned();
    let mut cures = Vec::new();
    while let Err(errors) = check(&[base, ("more", &more)]) {
        let cure = errors.split("add an arm: `").nth(1).unwrap_or_else(|| panic!("{errors}"));
        let cure = cure.split('`').next().unwrap().to_owned();
        more += &cure.replace('…', if cure.contains("sum") { "3" } else { "true" });
        cures.push(cure);
        assert!(cures.len() <= 6, "{cures:#?}");
    }
    assert_eq!(cures.len(), 6);
    assert!(cures.contains(&"extend fn same { A => match u { C => … } }".to_owned()), "{cures:#?}");
}

#[test]
fn each_mistake_names_its_cure() {
    for (items, words) in [
        ("extend base; enum Tm { Mul }", "write `extend enum Tm`"),
        ("extend base; extend enum Term { Mul }", "there is no `enum Term` to extend"),
        ("extend base; extend fn eval { _ => 0 }", "write `extend judgment eval`"),
        ("extend base; extend fn depth(e: Tm) { }", "does not repeat a signature"),
        ("extend base; extend struct S { }", "cannot be extended"),
        ("extend base; extend Tm { Mul }", "name its kind"),
        ("extend base; extend enum Tm { Num }", "`Num` is given twice"),
        ("extend base; extend fn depth { Num(n) => n }", "never reached"),
        ("extend base; extend fn depth { match n { _ => 0 } }", "as in `match e { … }`"),
        ("extend base; extend lemma total { _ => true }", "has no `match`"),
        ("use base::*; extend enum Tm { Mul }", "write `extend NAME;`"),
        ("use base::*; enum Tm { Mul }", "`extend NAME;` in place of the `use`"),
        ("extend nothing;", "no other calculus named `nothing`"),
    ] {
        refused(&[BASE, ("more", items)], words);
    }
    refused(&[("one", "extend two;"), ("two", "extend one;")], "in a circle");
}

/// Each binder of a constructor, as `field:atom in scope`.
fn binders(calculus: &Calculus, data: &str, constructor: &str) -> Vec<String> {
    let data = calculus.datas.iter().find(|it| it.info.name == data).unwrap();
    let found = data.constructors.iter().find(|it| it.info.name == constructor).unwrap();
    let binders = found.binders.iter();
    binders.map(|it| format!("{}:{} in {:?}", it.field, calculus[it.atom].name, it.scope)).collect()
}

const TERMS: &str = "atom X; atom A; atom Label;
    enum Tm { #[variable] Var(X), App(Tm, Tm), #[binds(0 in 1)] Lam(X, Tm), Throw(Ctx),
        #[binds(0 in 2)] Let(Pat, Tm, Tm), #[binds(0 in 0, 1)] Rec(List<(X, Ty, Tm)>, Tm) }
    enum Pat { One(X), Fields(List<(Label, Pat)>), Pack(A, Pat) }
    enum Ty { #[variable] TVar(A) }
    fn put(e: Tm, x: X, v: Tm) -> Tm { subst(e, x, v) }";

#[test]
fn a_pattern_binds_its_variables_and_a_context_keeps_the_binders() {
    let context = "context Ctx: Tm = hole | App(Lam(_, Lam(_, _)), Ctx) | Let(Pack(_, _), Ctx, _);";
    let calculus = accepted(&[("test", &format!("{TERMS} {context}"))]);
    assert_eq!(binders(&calculus, "Tm", "Let"), ["0:X in [2]", "0:A in [2]"]);
    assert_eq!(binders(&calculus, "Tm", "Rec"), ["0:X in [0, 1]"]);
    assert_eq!(binders(&calculus, "Ctx", "App"), ["0:X in [1, 2]", "1:X in [2]"]);
    assert_eq!(binders(&calculus, "Ctx", "Let"), ["1:X in [3]", "1:A in [3]", "0:A in [3]"]);
}

#[test]
fn what_cannot_be_renamed_is_refused() {
    for (items, words) in [
        ("context Ctx: Tm = hole | Lam(_, Ctx);", "in the scope of a binder"),
        ("context Ctx: Tm = hole | Rec([.., (_, _, Ctx), ..], _);", "in the scope of a binder"),
        ("context Ctx: Tm = hole | App(Var(_), Ctx);", "takes a variable apart"),
        ("context Ctx: Tm = Let(hole, _, _);", "stands for bound names"),
        ("enum Ctx { #[binds(0 in 1)] All(Set<X>, Tm) }", "has no order"),
        ("enum Ctx { #[binds(0 in 1)] Case(Tm, Tm) }", "has no name to bind"),
        (
            "enum Ctx { #[binds(0 in 1)] New((Label, Nat), Tm) }",
            "no constructor uses one as a variable",
        ),
    ] {
        refused(&[("test", &format!("{TERMS} {items}"))], words);
    }
}
