obligato::calculus! {
    //! Predicates, measures, integers and strings.
    name predicates;

    enum Shape { Point, Pair(Shape, Shape), Map(Shape) }

    judgment small(n: Nat) { rule Zero { small(0) } rule One { small(1) } }

    predicate fits(s: Shape, n: Nat) {
        match s { Pair(a, b) => fits(a, n) && fits(b, n + 1), _ => small(n) }
    }

    predicate always(s: Shape, n: Nat) {
        match s { Map(a) => forall(|m: Nat| always(a, m) ==> small(m)), _ => small(n) }
    }

    example pair_fits { fits(Pair(Point, Point), 0) }
    #[refuted] example too_large { fits(Point, 2) }
    example point_always { always(Point, 1) }

    example signs { -7 / 2 == -3 && -7 % 2 == -1 }
    example texts { "a" + "b" != "a" }
    example parts { (1..4).drop(1).set(0, 9).take(1) == [9] }

    #[measure(n)]
    fn halvings(n: Nat) -> Nat { if n <= 1 { 0 } else { halvings(n / 2) + 1 } }

    example halved { halvings(4) == 2 }

    #[induction(n + 0)]
    lemma few_halvings(n: Nat) { halvings(n) <= n }
}
