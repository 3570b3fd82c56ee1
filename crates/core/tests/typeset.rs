//! The core as text: what a reader sees, and that it means what was written.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

use obligato_core::ir::{Calculus, Ctor, LemmaId, Type, Value};
use obligato_core::load::{Loader, Store};
use obligato_core::typeset::{self, Style, Typesetter};
use obligato_core::{elaborate, notation};

const ITEMS: &str = r#"
    atom Name;
    algebra Cost {
        elements Low, High; order Low < High; unit Low;
        seq { Low High; Low: Low High; High: High High; }
        star { Low: Low, High: High }
    }
    enum Term {
        #[variable] #[show("{0}")] Var(Name),
        #[show("{0}")] Lit(Nat),
        #[binds(0 in 1)] #[show("λ{0}. {1}", right = 10)] Lam(Name, Term),
        #[show("{0} {1}", left = 50)] App(Term, Term),
        #[show("{0}; {1}", right = 20)] Then(Term, Term),
        #[show("{0}!", left = 60)] Force(Term),
    }
    struct Pair { first: Term, r#in: Nat }
    subset Value: Term = Lit(_) | Lam(_, _);
    context Eval: Term = hole | App(Eval, _) | App(Value, Eval);
    #[show("{e} ⟶ {next}")] judgment step(e: Term) -> (next: Term);
    judgment costs(e: Term) -> (c: Cost, n: Nat);
"#;

const PARAMETERS: &str = "a: Cost, b: Cost, e: Term, f: Term, x: Name, y: Name, n: Nat, p: Pair, \
    es: List<Term>, ns: List<Nat>, s: Set<Name>, m: Map<Name, Nat>, o: Option<Nat>";

/// A formula as it is written, then in notation.
const FORMULAS: &[(&str, &str)] = &[
    ("seq(a, join(a, b)) <= star(seq(a, b))", "a; (a ⊔ b) ⊑ (a; b)*"),
    ("seq(seq(a, b), a) == seq(a, seq(b, a))", "(a; b); a = a; (b; a)"),
    ("equiv(a, b) || a < b", "a ≡ b ∨ a ⊏ b"),
    ("n - (n - 1) == (n + 1) * 2", "n − (n − 1) = (n + 1) × 2"),
    ("App(Lam(x, e), App(f, Lit(n + 1))) != e", "(λx. e) (f (n + 1)) ≠ e"),
    (
        "subst(App(e, f), x, Var(y)) == subst_all(e, [(x, e), (y, f)])",
        "(e f)[x := y] = e[x := e, y := f]",
    ),
    ("is_free(x, e) && !occurs(y, e) && free(e) == s", "x ∈ fv(e) ∧ y ∉ names(e) ∧ fv(e) = s"),
    ("e is Value || e is App(Value, _) | Lit(_)", "e ∈ Value ∨ e is Value _ | Nat"),
    (
        "es == [..es, e, ..es.reverse()] ==> es.len() <= n",
        "es = [es…, e, es.reverse()…] ⇒ |es| ≤ n",
    ),
    ("s.insert(x).remove(y).is_subset(Set::from([x, y]))", "s ∪ {x} ∖ {y} ⊆ {x, y}"),
    ("m.insert(x, 1).get(y) == Some(n) && !m.contains_key(x)", "m[x ↦ 1](y) = n ∧ x ∉ dom(m)"),
    ("m == Map::from([(x, 1), (y, 2)])", "m = {x ↦ 1, y ↦ 2}"),
    ("m.all(|(key, value)| value < n)", "∀(key, value) ∈ m. value < n"),
    (
        "ns.fold(0, |sum, k| sum + k) == o.unwrap_or(p.r#in)",
        "ns.fold(0, λsum, k. sum + k) = o.unwrap_or(p.in)",
    ),
    ("s.filter(|z| z != x) == s", "{z ∈ s | z ≠ x} = s"),
    ("p == Pair { first: e, r#in: n }", "p = Pair(e, n)"),
    ("step*(e) -> f && !(costs(e) -> (a, _))", "e ⟶* f ∧ ¬(costs(e) → (a, _))"),
    ("exists(|ctx: Eval| e == ctx[f])", "∃ctx. ctx ∈ Eval ∧ e = ctx[f]"),
    ("forall(|g: Term| step(e) -> g ==> g == f) || n == 0", "(∀g. e ⟶ g ⇒ g = f) ∨ n = 0"),
    (
        "for g in es, k in ns { costs(g) -> (a, k) }",
        "for each g ∈ es, k ∈ ns in step: costs(g) → (a, k)",
    ),
    ("for (z, _) in m { s.contains(z) }", "∀(z, _) ∈ m. z ∈ s"),
    ("if n == 0 { step(e) -> f } else { e == f }", "if n = 0 then e ⟶ f else e = f"),
    ("fresh(x, e, y)", "x fresh for e, y"),
];

fn calculus(items: &str) -> Calculus {
    let text = format!("obligato::calculus! {{ name test; {ITEMS} {items} }}");
    let loaded = Loader::new(Store::Memory(&[]), Store::Memory(&[])).text("test.rs".as_ref(), text);
    loaded
        .and_then(|it| elaborate::calculus(&it.units[0]))
        .unwrap_or_else(|errors| panic!("{errors}"))
}

fn lemma(calculus: &Calculus, name: &str) -> LemmaId {
    calculus.lemma_ids().find(|id| calculus[*id].info.name == name).unwrap()
}

fn printed(formula: &str, style: Style) -> (Calculus, String) {
    let calculus = calculus(&format!("lemma written({PARAMETERS}) {{ {formula} }}"));
    let text = typeset::lemma(&calculus, style, lemma(&calculus, "written")).to_string();
    (calculus, text)
}

#[test]
fn notation_undoes_the_lowering() {
    let found: Vec<_> = FORMULAS.iter().map(|(it, _)| printed(it, Style::Notation).1).collect();
    let wrong: Vec<_> = FORMULAS.iter().zip(found).filter(|((_, it), found)| it != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_dsl_reads_back_as_the_same_formula() {
    for (formula, _) in FORMULAS {
        let (before, text) = printed(formula, Style::Dsl);
        let (after, _) = printed(&text, Style::Dsl);
        let conclusion =
            |calculus: &Calculus| calculus[lemma(calculus, "written")].conclusion.clone();
        assert!(conclusion(&before) == conclusion(&after), "`{formula}` became `{text}`");
    }
}

#[test]
fn a_shared_closure_captures_no_variable() {
    let calculus = calculus(
        "fn below(ns: List<Nat>, most: Nat) -> bool { ns.all(|n| n < most) }
         lemma written(ns: List<Nat>, n: Nat) { ns.all(|k| k < n) }",
    );
    let text = typeset::lemma(&calculus, Style::Notation, lemma(&calculus, "written")).to_string();
    assert!(["∀k ∈ ns. k < n", "∀n1 ∈ ns. n1 < n"].contains(&text.as_str()), "{text}");
}

#[test]
fn terms_get_the_parentheses_that_values_get() {
    let calculus = calculus("");
    let data = calculus.data_ids().find(|id| calculus[*id].info.name == "Term").unwrap();
    let (ty, name) = (Type::Data(data), Value::Atom("x".to_owned()));
    let make = |index, fields: &[&Value]| {
        Value::Make(Ctor::Data(data, index), fields.iter().copied().cloned().collect())
    };
    let mut terms = vec![make(0, &[&name])];
    for _ in 0..3 {
        for a in &terms.clone() {
            terms.extend([make(2, &[&name, a]), make(5, &[a])]);
            for b in &terms[..terms.len().min(12)].to_vec() {
                terms.extend([make(3, &[a, b]), make(4, &[b, a])]);
            }
        }
    }
    assert!(terms.len() > 1000);
    for term in &terms {
        let text = Typesetter::new(&calculus, Style::Notation, &[]).value(term, &ty).to_string();
        assert_eq!(text, notation::show(&calculus, &ty, term));
    }
}

/// Were a level to print its inside twice, these would not end.
#[test]
fn what_is_nested_is_printed_once() {
    for (open, middle, close, end) in [
        ("Map::from([(true, 1)]).get(", "true", ") == o", ""),
        ("Set::from([", "n", ", ..ns]).len()", " == n"),
        ("subst_all(e, [(x, ", "e", "), (y, f)])", " == e"),
    ] {
        let formula = format!("{}{middle}{}{end}", open.repeat(40), close.repeat(40));
        for style in [Style::Dsl, Style::Notation] {
            let print = || printed(&formula, style).1;
            let text = std::thread::scope(|scope| {
                let thread = std::thread::Builder::new().stack_size(64 << 20);
                thread.spawn_scoped(scope, print).unwrap().join().unwrap()
            });
            assert!((200..2 * formula.len()).contains(&text.len()), "{text}");
        }
    }
}

#[test]
fn nested_alternatives_do_not_multiply_equations_without_end() {
    let each = |text: &str| String::from_iter((0..12).map(|it| text.replace('#', &it.to_string())));
    let (parameters, matches) = (each("x#: Nat,"), each("match x# { n + 2 => n, 0 | 1 => "));
    let calculus =
        calculus(&format!("fn wide({parameters}) -> Nat {{ {matches} 7 {} }}", each("}")));
    let wide = calculus.function_ids().find(|id| calculus[*id].info.name == "wide").unwrap();
    let equations = typeset::equations(&calculus, wide);
    assert!(equations.len() < 600, "{} equations", equations.len());
    let last = equations.last().unwrap().left.to_string();
    assert_eq!(last, format!("wide({}{})", "1, ".repeat(6), ["0 | 1"; 6].join(", ")));
}
