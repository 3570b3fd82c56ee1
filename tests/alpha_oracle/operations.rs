//! Equality, collections, the built-in functions, and written functions that match on binders.

use crate::Claims;
use crate::draw::Draw;
use crate::model::{Tree, distinct, list, node, variable};

#[test]
fn terms_are_equal_exactly_when_their_levels_are() {
    let (mut draw, mut claims, mut renamings) = (Draw::new(1), Claims::default(), 0);
    for _ in 0..300 {
        let term = draw.term(2);
        let other = draw.near(&term);
        let is_same = term.levels() == other.levels();
        renamings += usize::from(is_same && term != other);
        claims.add(format!("{term} == {other}"), is_same);
    }
    for _ in 0..40 {
        let term = draw.term(2);
        let terms = [draw.near(&term), term.renamed_apart("r"), draw.near(&term), term.clone()];
        let first = terms.iter().position(|it| it.levels() == term.levels()).unwrap();
        let (count, terms) = (distinct(terms.clone()).len(), list(terms));
        claims.add(format!("Set::from({terms}).len() == {count}"), true);
        claims.add(format!("Map::from({terms}.zip(0..4)).get({term}) == Some({first})"), true);
    }
    assert!((30..200).contains(&renamings), "{renamings}");
    claims.confirm("");
}

#[test]
fn substitution_free_names_and_size_agree() {
    let (mut draw, mut claims) = (Draw::new(2), Claims::default());
    for _ in 0..80 {
        let (term, u, v, ty) = (draw.term(3), draw.term(1), draw.term(1), draw.ty(1));
        let (x, y, a) = (draw.name('X'), draw.name('X'), draw.name('A'));
        claims.equal(format!("subst({term}, {x}, {u})"), &term.subst(&[(&x, &u)]));
        claims.equal(format!("subst({term}, {a}, {ty})"), &term.subst(&[(&a, &ty)]));
        let both = term.subst(&[(&x, &u), (&y, &v)]);
        claims.equal(format!("subst_all({term}, [({x}, {u}), ({y}, {v})])"), &both);
        for sort in ['X', 'A'] {
            let free = list(
                term.free()
                    .into_iter()
                    .filter(|it| matches!(it, Tree::Name(own, _) if *own == sort)),
            );
            claims.add(
                format!("{{ let found: Set<{sort}> = free({term}); found == Set::from({free}) }}"),
                true,
            );
        }
        claims.add(format!("occurs({x}, {term})"), term.free().contains(&x));
        claims.add(format!("size({term}) == {}", term.size()), true);
    }
    claims.confirm("");
}

const FUNCTIONS: &str = "
    fn tidy(t: Tm) -> Tm {
        match t {
            Lam(x, _, App(f, Var(y))) if x == y && !is_free(x, f) => f,
            Lam(x, s, Lam(y, u, b)) => Lam(y, u, Lam(x, s, tidy(b))),
            Lam(x, s, b) => Lam(x, s, tidy(b)),
            App(f, a) => App(tidy(f), tidy(a)),
            TLam(a, b) if is_free(a, b) => TLam(a, tidy(b)),
            TLam(_, b) => t,
            Fix(f, x, b) => Fix(x, f, tidy(b)),
            Match(p, e, b) => Match(Both(Wild, p), tidy(e), tidy(b)),
            Let(pairs, b) if pairs.len() == 2 => subst_all(b, pairs),
            Let(pairs, b) => Let(pairs.map(|(x, e)| (x, tidy(e))), tidy(b)),
            Rec(pairs, b) if pairs.len() == 2 => subst_all(b, pairs.map(|(x, e)| (x, Rec(pairs, e)))),
            Rec(pairs, b) => Rec(pairs.map(|(x, e)| (x, App(e, Var(x)))), tidy(b)),
            _ => t,
        }
    }

    fn uses(t: Tm, z: X) -> Nat {
        match t {
            Var(x) => if x == z { 1 } else { 0 },
            App(f, a) | Match(_, f, a) => uses(f, z) + uses(a, z),
            Lam(x, _, b) => uses(b, z) + 10 * uses(b, x),
            TLam(_, b) | TApp(b, _) | Fix(_, _, b) => uses(b, z),
            Let(pairs, b) | Rec(pairs, b) => pairs.fold(uses(b, z), |sum, (_, e)| sum + uses(e, z)),
        }
    }";

/// The binders of `term` have names of their own.
fn tidy(term: &Tree) -> Tree {
    let own = Tree::clone;
    match term.open() {
        ("Lam", [x, s, body]) => match body.open() {
            ("App", [f, last]) if *last == variable(x) && !f.free().contains(x) => own(f),
            ("Lam", [y, u, b]) => {
                node("Lam", [own(y), own(u), node("Lam", [own(x), own(s), tidy(b)])])
            }
            _ => node("Lam", [own(x), own(s), tidy(body)]),
        },
        ("App", _) => term.map(tidy),
        ("TLam", [a, b]) if b.free().contains(a) => node("TLam", [own(a), tidy(b)]),
        ("Fix", [f, x, b]) => node("Fix", [own(x), own(f), tidy(b)]),
        ("Match", [p, e, b]) => {
            node("Match", [node("Both", [node("Wild", []), own(p)]), tidy(e), tidy(b)])
        }
        (head @ ("Let" | "Rec"), [pairs, b]) if pairs.open().1.len() == 2 => {
            let put = |e| if head == "Let" { own(e) } else { node("Rec", [own(pairs), own(e)]) };
            let [first, second] = [0, 1].map(|at| pairs.open().1[at].open().1);
            b.subst(&[(&first[0], &put(&first[1])), (&second[0], &put(&second[1]))])
        }
        ("Let", [pairs, b]) => node("Let", [pairs.map(|pair| pair.map(tidy)), tidy(b)]),
        ("Rec", [pairs, b]) => {
            let applied = |pair: &Tree| {
                let [x, e] = pair.open().1 else { unreachable!() };
                node("()", [own(x), node("App", [own(e), variable(x)])])
            };
            node("Rec", [pairs.map(applied), tidy(b)])
        }
        _ => own(term),
    }
}

/// The binders of `term` have names of their own.
fn uses(term: &Tree, z: &Tree) -> usize {
    match term.open() {
        ("Var", [x]) => usize::from(x == z),
        ("Lam", [x, _, b]) => uses(b, z) + 10 * uses(b, x),
        (_, parts) => parts.iter().map(|it| uses(it, z)).sum(),
    }
}

#[test]
fn functions_that_open_binders_agree() {
    let (mut draw, mut claims) = (Draw::new(3), Claims::default());
    for at in 0..120 {
        let (mut term, z) = (draw.term(3), draw.name('X'));
        if at % 6 == 0 {
            let applied = node("App", [draw.term(1), variable(&draw.name('X'))]);
            term = node("Lam", [draw.name('X'), draw.ty(0), applied]);
        }
        let apart = term.renamed_apart("b");
        claims.equal(format!("tidy({term})"), &tidy(&apart));
        claims.add(format!("uses({term}, {z}) == {}", uses(&apart, &z)), true);
    }
    claims.confirm(FUNCTIONS);
}
