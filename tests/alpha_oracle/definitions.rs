//! Random functions and rules that open binders. The model runs each under two choices of the bound
//! names. If the results differ, it must be refused; if it is accepted, it must give the model's.

use crate::draw::Draw;
use crate::model::{Tree, node, variable};
use crate::{Claims, SYNTAX};
use obligato_core::elaborate;
use obligato_core::load::{Loader, Store};
use std::collections::BTreeMap;

/// The mistakes in a calculus with these items.
fn mistakes(items: &str) -> Option<String> {
    let text = format!("obligato::calculus! {{ name oracle; {SYNTAX} {items} }}");
    let loader = Loader::new(Store::Memory(&[]), Store::Memory(&[]));
    let loaded = loader.text("oracle.rs".as_ref(), text).unwrap_or_else(|_| panic!("{items}"));
    elaborate::calculus(&loaded.units[0]).err().map(|it| it.render(false))
}

/// A variable of a definition: `x`, `y`, `z` and `w` are names, `s` and `r` types, the others terms.
fn meta(name: &'static str) -> Tree {
    node(name, [])
}

type Values = BTreeMap<&'static str, Tree>;

fn lam(x: &'static str, s: &'static str, body: Tree) -> Tree {
    node("Lam", [meta(x), meta(s), body])
}

/// A pattern, with the names and the terms that it gives.
fn pattern(draw: &mut Draw) -> (Tree, Vec<&'static str>, Vec<&'static str>) {
    let (b, c) = (meta("b"), meta("c"));
    match draw.below(5) {
        0 => (lam("x", "s", b), vec!["x"], vec!["b"]),
        1 => (lam("x", "s", lam("y", "r", b)), vec!["x", "y"], vec!["b"]),
        2 => (node("App", [lam("x", "s", b), c]), vec!["x"], vec!["b", "c"]),
        3 => (node("App", [lam("x", "s", b), lam("y", "r", c)]), vec!["x", "y"], vec!["b", "c"]),
        _ => (lam("x", "s", node("App", [b, variable(&meta("y"))])), vec!["x", "y"], vec!["b"]),
    }
}

struct Grammar<'d> {
    draw: &'d mut Draw,
    names: Vec<&'static str>,
    terms: Vec<&'static str>,
}

impl Grammar<'_> {
    fn name(&mut self) -> Tree {
        meta(self.draw.pick(&self.names))
    }

    fn term(&mut self, depth: usize) -> Tree {
        match self.draw.below(if depth == 0 { 4 } else { 13 }) {
            0 => variable(&self.name()),
            1..=3 => meta(self.draw.pick(&self.terms)),
            4 => node("App", [self.term(depth - 1), self.term(depth - 1)]),
            5..=8 => node("Lam", [self.name(), meta("s"), self.term(depth - 1)]),
            9 => node("Fix", [self.name(), self.name(), self.term(depth - 1)]),
            10 | 11 => node("subst", [self.term(depth - 1), self.name(), self.term(0)]),
            _ => node("if", [self.test(), self.term(depth - 1), self.term(depth - 1)]),
        }
    }

    fn test(&mut self) -> Tree {
        match self.draw.below(5) {
            0 => node("==", [self.name(), self.name()]),
            1 => node("==", [self.term(0), self.term(0)]),
            2 => node("is_free", [self.name(), self.term(0)]),
            _ => node("!", [node("is_free", [self.name(), self.term(0)])]),
        }
    }
}

fn source(tree: &Tree) -> String {
    let (head, parts) = tree.open();
    match (head, &Vec::from_iter(parts.iter().map(source))[..]) {
        ("if", [test, yes, no]) => format!("if {test} {{ {yes} }} else {{ {no} }}"),
        ("==", [left, right]) => format!("{left} == {right}"),
        (_, []) => head.to_owned(),
        (_, parts) => format!("{head}({})", parts.join(", ")),
    }
}

fn holds(test: &Tree, values: &Values) -> bool {
    match test.open() {
        ("!", [inner]) => !holds(inner, values),
        ("==", [left, right]) => value(left, values).levels() == value(right, values).levels(),
        ("is_free", [name, term]) => value(term, values).free().contains(&value(name, values)),
        _ => true,
    }
}

fn value(expr: &Tree, values: &Values) -> Tree {
    match expr.open() {
        (name, []) => values[name].clone(),
        ("if", [test, yes, no]) => value(if holds(test, values) { yes } else { no }, values),
        ("subst", [term, name, put]) => {
            value(term, values).subst(&[(&value(name, values), &value(put, values))])
        }
        _ => expr.map(|it| value(it, values)),
    }
}

/// The value of each variable of `pattern` in `term`, which has its shape.
fn bind(pattern: &Tree, term: &Tree, values: &mut Values) {
    match pattern.open() {
        (name, []) => drop(values.insert(name, term.clone())),
        (_, parts) => parts.iter().zip(term.open().1).for_each(|(it, part)| bind(it, part, values)),
    }
}

/// `pattern if guard => result`, over the parameters `t`, `u` and `z`. `w` is a fresh name.
struct Clause {
    pattern: Tree,
    guard: Tree,
    result: Tree,
}

impl Clause {
    fn draw(draw: &mut Draw) -> Self {
        let (pattern, mut names, mut terms) = pattern(draw);
        names.extend(["x", "z", "w"]);
        terms.extend(["b", "u"]);
        let mut grammar = Grammar { draw, names, terms };
        let guard = if grammar.draw.below(3) == 0 { grammar.test() } else { meta("true") };
        Self { pattern, guard, result: grammar.term(2) }
    }

    fn as_function(&self, name: &str) -> String {
        let [pattern, guard, result] = [&self.pattern, &self.guard, &self.result].map(source);
        let uses_fresh = format!("{guard}{result}").contains('w');
        let fresh = if uses_fresh { "let w: X = fresh(t, u, z);" } else { "" };
        format!(
            "fn {name}(t: Tm, u: Tm, z: X) -> Option<Tm> {{
                {fresh} match t {{ {pattern} if {guard} => Some({result}), _ => None }}
            }}\n"
        )
    }

    fn as_rule(&self, name: &str) -> String {
        let [pattern, guard, result] = [&self.pattern, &self.guard, &self.result].map(source);
        let uses_fresh = format!("{guard}{result}").contains('w');
        let (declared, fresh) = if uses_fresh { ("(w: X)", "fresh(w),") } else { ("", "") };
        format!(
            "judgment {name}(t: Tm, u: Tm, z: X) -> (v: Tm) {{
                rule R{declared} {{ {fresh} {guard}, --- {name}({pattern}, u, z) -> {result} }}
            }}\n"
        )
    }

    /// Arguments that fit the pattern.
    fn arguments(&self, draw: &mut Draw) -> [Tree; 3] {
        let mut values = Values::new();
        values.extend(["x", "y"].map(|it| (it, draw.name('X'))));
        values.extend(["s", "r"].map(|it| (it, draw.ty(0))));
        values.extend(["b", "c"].map(|it| (it, draw.pure_term(1))));
        [value(&self.pattern, &values), draw.pure_term(1), draw.name('X')]
    }

    /// The result, for one choice of bound names that are new.
    fn run(&self, [t, u, z]: &[Tree; 3], stem: &str) -> Option<Tree> {
        let w = Tree::Name('X', format!("{stem}_w"));
        let mut values = Values::from([("u", u.clone()), ("z", z.clone()), ("w", w)]);
        bind(&self.pattern, &t.renamed_apart(stem), &mut values);
        holds(&self.guard, &values).then(|| value(&self.result, &values))
    }
}

fn try_random_clauses(seed: u64, is_rule: bool) {
    let (mut draw, mut claims, mut items) = (Draw::new(seed), Claims::default(), String::new());
    let (mut accepted, mut dependent, mut faults) = (0, 0, Vec::new());
    for at in 0..300 {
        let (clause, name) = (Clause::draw(&mut draw), format!("f{at}"));
        let item = if is_rule { clause.as_rule(&name) } else { clause.as_function(&name) };
        let inputs = Vec::from_iter((0..30).map(|_| clause.arguments(&mut draw)));
        let result = |input, stem| clause.run(input, stem).map(|it| it.levels());
        // A rule may give out the name that its `fresh` invents, which is no bound name. And a
        // premise such as `w == x` gives `w` a value, so that none is invented.
        let gives_w = |input| {
            result(input, "p").is_some_and(|it| it.free().contains(&Tree::Name('X', "p_w".into())))
        };
        if is_rule && (inputs.iter().any(gives_w) || source(&clause.guard).contains('w')) {
            continue;
        }
        let witness = inputs.iter().find(|it| result(it, "p") != result(it, "q"));
        dependent += usize::from(witness.is_some());
        if mistakes(&item).is_some() {
            continue;
        }
        if let Some([t, u, z]) = witness {
            faults.push(format!("{item}depends on the choice of names at {t}, {u}, {z}"));
            continue;
        }
        accepted += 1;
        items += &item;
        for input @ [t, u, z] in &inputs[..4] {
            let (call, found) = (format!("{name}({t}, {u}, {z})"), clause.run(input, "p"));
            let before = claims.0.len();
            match is_rule {
                true => claims.outputs(&call, "Tm", &Vec::from_iter(found)),
                false => {
                    claims.equal(call, &found.map_or(node("None", []), |it| node("Some", [it])))
                }
            }
            claims.0[before..].iter_mut().for_each(|it| it.0 += &format!(" /* {item} */"));
        }
    }
    assert!(faults.is_empty(), "{} accepted:\n{}", faults.len(), faults.join("\n"));
    assert!(accepted >= 40 && dependent >= 40, "{accepted} accepted, {dependent} dependent");
    claims.confirm(&items);
}

#[test]
fn a_function_that_is_accepted_does_not_depend_on_bound_names() {
    try_random_clauses(7, false);
}

#[test]
fn a_rule_that_is_accepted_does_not_depend_on_bound_names() {
    try_random_clauses(8, true);
}

#[test]
fn the_known_ways_for_a_name_to_escape_are_refused() {
    let rule = |text: &str| {
        format!("judgment j(t: Tm) -> (u: Tm) {{ rule Same {{ j(t) -> t }} rule R {{ {text} }} }}")
    };
    let function = |ty: &str, arm: &str, otherwise: &str| {
        format!("fn f(t: Tm) -> {ty} {{ match t {{ {arm}, _ => {otherwise} }} }}")
    };
    let escapes = [
        // The relation `unbind` of Urban, Berghofer and Norrish.
        "judgment unbind(t: Tm) -> (xs: List<X>, u: Tm) {
            rule Var { unbind(Var(x)) -> ([], Var(x)) }
            rule Lam { unbind(b) -> (xs, u), --- unbind(Lam(x, s, b)) -> ([x, ..xs], u) }
        }"
        .to_owned(),
        rule("j(Lam(x, s, App(f, Var(x)))) -> f"),
        rule("j(b) -> c, --- j(Lam(x, s, b)) -> c"),
        rule("j(TLam(a, b)) -> b"),
        rule("j(Match(p, e, b)) -> b"),
        rule("j(Let(pairs, b)) -> Rec(pairs.drop(1), b)"),
        rule("j(Rec(pairs, b)) -> Let(pairs, b)"),
        rule("j(Fix(f, x, b)) -> Lam(x, TVar(A(\"a\")), b)"),
        function("Option<X>", "Lam(x, _, _) => Some(x)", "None"),
        function("Set<X>", "Lam(_, _, b) => free(b)", "Set::new()"),
        function("List<X>", "Let(pairs, _) => pairs.map(|(x, _)| x)", "[]"),
        function("List<Tm>", "Rec(pairs, _) => pairs.map(|(_, e)| e)", "[]"),
        function("Option<Pat>", "Match(p, _, _) => Some(p)", "None"),
        function("Tm", "Match(Both(p, _), e, b) => Match(p, e, b)", "t"),
        function("Tm", "Match(p, e, b) => Match(p, b, e)", "t"),
        function("Tm", "TLam(a, Lam(x, s, _)) => Lam(x, s, Var(x))", "t"),
        function("Tm", "Lam(x, _, b) => subst(b, x, b)", "t"),
        function("Tm", "Lam(x, _, b) if is_free(x, b) => b", "t"),
        function("Tm", "Lam(x, _, b) if !is_free(x, b) || b != t => b", "t"),
        function("Tm", "Let(pairs, b) => subst_all(b, pairs.drop(1))", "t"),
        function("Tm", "Rec(pairs, b) => subst_all(b, pairs)", "t"),
        function("Tm", "Lam(x, _, b) => [b].fold(t, |_, it| it)", "t"),
        function("Tm", "Lam(x, _, b) => same(b)", "t") + " fn same<T>(it: T) -> T { it }",
        function("Tm", "Lam(x, s, b) => Lam(x, s, other(b))", "t") + " fn other(t: Tm) -> Tm;",
        "fn f(t: Tm) -> X { fresh(t) }".to_owned(),
    ];
    let is_refused = |it: &&String| mistakes(it).is_some_and(|it| it.contains(" depend on "));
    let accepted = Vec::from_iter(escapes.iter().filter(|it| !is_refused(it)));
    assert!(accepted.is_empty(), "{accepted:#?}");
    for item in [
        rule("!is_free(x, f), --- j(Lam(x, s, App(f, Var(x)))) -> f"),
        function("Tm", "App(Lam(x, _, b), v) => subst(b, x, v)", "t"),
    ] {
        assert_eq!(mistakes(&item), None);
    }
}
