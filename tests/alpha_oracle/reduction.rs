//! Rules as a textbook prints them: reduction under binders, and typing.

use crate::common::Project;
use crate::draw::Draw;
use crate::model::{Tree, distinct, list, node, variable};
use crate::{Claims, SYNTAX};

const RULES: &str = "
    judgment contracts(t: Tm) -> (u: Tm) {
        rule Beta { contracts(App(Lam(x, s, b), v)) -> subst(b, x, v) }
        rule TypeBeta { contracts(TApp(TLam(a, b), s)) -> subst(b, a, s) }
    }

    context Anywhere: Tm = hole | App(Anywhere, _) | App(_, Anywhere) | Lam(_, _, Anywhere)
        | TLam(_, Anywhere) | TApp(Anywhere, _);

    judgment in_context(t: Tm) -> (u: Tm) {
        rule Step(ctx: Anywhere) { contracts(t) -> u, --- in_context(ctx[t]) -> ctx[u] }
    }

    judgment step(t: Tm) -> (u: Tm) {
        rule Top { contracts(t) -> u, --- step(t) -> u }
        rule Left { step(f) -> g, --- step(App(f, v)) -> App(g, v) }
        rule Right { step(v) -> w, --- step(App(f, v)) -> App(f, w) }
        rule Lam { step(b) -> c, --- step(Lam(x, s, b)) -> Lam(x, s, c) }
        rule TLam { step(b) -> c, --- step(TLam(a, b)) -> TLam(a, c) }
        rule TApp { step(b) -> c, --- step(TApp(b, s)) -> TApp(c, s) }
        rule Fix { step(b) -> c, --- step(Fix(f, x, b)) -> Fix(f, x, c) }
        rule Match { step(b) -> c, --- step(Match(p, e, b)) -> Match(p, e, c) }
        rule Let { step(b) -> c, --- step(Let(pairs, b)) -> Let(pairs, c) }
        rule Rec { step(b) -> c, --- step(Rec(pairs, b)) -> Rec(pairs, c) }
    }

    judgment parallel(t: Tm) -> (u: Tm) {
        rule Same { parallel(t) -> t }
        rule App { parallel(f) -> g, parallel(v) -> w, --- parallel(App(f, v)) -> App(g, w) }
        rule Lam { parallel(b) -> c, --- parallel(Lam(x, s, b)) -> Lam(x, s, c) }
        rule Beta {
            parallel(b) -> c, parallel(v) -> w, --- parallel(App(Lam(x, s, b), v)) -> subst(c, x, w)
        }
    }

    judgment typed(env: List<(X, Ty)>, t: Tm) -> (s: Ty) {
        rule Var { env.lookup(x) == Some(s), --- typed(env, Var(x)) -> s }
        rule Lam { typed([(x, s), ..env], b) -> r, --- typed(env, Lam(x, s, b)) -> Arrow(s, r) }
        rule App { typed(env, f) -> Arrow(s, r), typed(env, v) -> s, --- typed(env, App(f, v)) -> r }
        rule TLam { typed(env, b) -> r, --- typed(env, TLam(a, b)) -> All(a, r) }
        rule TApp { typed(env, b) -> All(a, r), --- typed(env, TApp(b, s)) -> subst(r, a, s) }
    }";

/// What `term` steps to. Beneath a binder that System F lacks, it steps only if `is_anywhere`.
fn steps(term: &Tree, is_anywhere: bool) -> Vec<Tree> {
    let (head, parts) = term.open();
    let mut found = match (head, parts.first().map(Tree::open)) {
        ("App", Some(("Lam", [x, _, b]))) | ("TApp", Some(("TLam", [x, b]))) => {
            vec![b.subst(&[(x, &parts[1])])]
        }
        _ => Vec::new(),
    };
    let places = match head {
        "App" => 0..2,
        "TApp" => 0..1,
        "Lam" | "TLam" => parts.len() - 1..parts.len(),
        "Fix" | "Match" | "Let" | "Rec" if is_anywhere => parts.len() - 1..parts.len(),
        _ => 0..0,
    };
    for at in places {
        for next in steps(&parts[at], is_anywhere) {
            found.push(Tree::Node(head, [&parts[..at], &[next], &parts[at + 1..]].concat()));
        }
    }
    distinct(found)
}

fn parallel(term: &Tree) -> Vec<Tree> {
    let mut found = vec![term.clone()];
    match term.open() {
        ("Lam", [x, s, b]) => {
            found.extend(parallel(b).into_iter().map(|c| node("Lam", [x.clone(), s.clone(), c])))
        }
        ("App", [f, v]) => {
            for w in parallel(v) {
                found.extend(parallel(f).into_iter().map(|g| node("App", [g, w.clone()])));
                if let ("Lam", [x, _, b]) = f.open() {
                    found.extend(parallel(b).iter().map(|c| c.subst(&[(x, &w)])));
                }
            }
        }
        _ => {}
    }
    distinct(found)
}

/// The binders of `term` have names of their own.
fn type_of(env: &[(Tree, Tree)], term: &Tree) -> Option<Tree> {
    match term.open() {
        ("Var", [x]) => env.iter().find(|it| it.0 == *x).map(|it| it.1.clone()),
        ("Lam", [x, s, b]) => Some(node(
            "Arrow",
            [s.clone(), type_of(&[&[(x.clone(), s.clone())], env].concat(), b)?],
        )),
        ("TLam", [a, b]) => Some(node("All", [a.clone(), type_of(env, b)?])),
        (head, [f, given]) => match (head, type_of(env, f)?.open()) {
            ("App", ("Arrow", [s, r])) => {
                (s.levels() == type_of(env, given)?.levels()).then(|| r.clone())
            }
            ("TApp", ("All", [a, r])) => Some(r.subst(&[(a, given)])),
            _ => None,
        },
        _ => None,
    }
}

#[test]
fn reduction_gives_exactly_the_reducts_of_the_model() {
    let (mut draw, mut claims) = (Draw::new(4), Claims::default());
    for _ in 0..60 {
        let (term, pure) = (draw.term(3), draw.pure_term(3));
        claims.outputs(&format!("step({term})"), "Tm", &steps(&term, true));
        claims.outputs(&format!("in_context({pure})"), "Tm", &steps(&pure, false));
        let small = draw.pure_term(2);
        claims.outputs(&format!("parallel({small})"), "Tm", &parallel(&small));
        let other = draw.near(steps(&term, true).first().unwrap_or(&term));
        let is_reduct = steps(&term, true).iter().any(|it| it.levels() == other.levels());
        claims.add(format!("step({term}) -> {other}"), is_reduct);
    }
    claims.confirm(RULES);
}

#[test]
fn typing_gives_exactly_the_type_of_the_model() {
    let (mut draw, mut claims, mut typed) = (Draw::new(5), Claims::default(), 0);
    for _ in 0..150 {
        let term = draw.pure_term(3);
        let env = Vec::from_iter((0..4).map(|_| (draw.name('X'), variable(&draw.name('A')))));
        let found = Vec::from_iter(type_of(&env, &term.renamed_apart("b")));
        typed += found.len();
        let env = list(env.into_iter().map(|(x, s)| node("()", [x, s])));
        claims.outputs(&format!("typed({env}, {term})"), "Ty", &found);
    }
    assert!(typed > 30, "{typed}");
    claims.confirm(RULES);
}

#[test]
fn explore_counts_terms_up_to_renaming() {
    let (mut draw, mut explored) = (Draw::new(6), 0);
    let project = Project::with("oracle", &format!("{SYNTAX}{RULES}"));
    while explored < 8 {
        let (mut states, mut next) = (vec![draw.pure_term(3)], 0);
        while next < states.len() && states.len() < 60 {
            states = distinct([steps(&states[next], true), states].into_iter().rev().flatten());
            next += 1;
        }
        if next == states.len() && next >= 6 {
            explored += 1;
            for judgment in ["step", "in_context"] {
                let query = format!("{judgment}({}) -> u", states[0]);
                let report = project.run(&["explore", "oracle.rs", &query]).exits(0).stdout;
                assert!(
                    report.starts_with(&format!("{next} states")),
                    "{query}: not {next}\n{report}"
                );
            }
        }
    }
}
