obligato::calculus! {
    name conveniences;

    atom Name;
    enum Term { Var(Name), Lit(Int), Str(String), Add(Term, Term), Div(Term, Term) }

    example arithmetic {
        7 / 2 == 3, 7 % 2 == 1, 7 / 0 == 0, 7 % 0 == 7, 1 + 12 / 2 * 3 % 5 == 4,
        -7 / 2 == -3, -7 % 2 == -1, 7 / -2 == -3, 7 % -2 == 1, -7 / 0 == 0, -7 % 0 == -7,
        2 - 5 == 0, 2.to_int() - 5 == -3, (-3).abs() == 3, (-3).to_nat() == 0, -0 == 0.to_int(),
        3.min(2) == 2, 3.max(-4) == 3
    }

    example strings {
        "ab" + "c" == "abc", "λx".len() == 2, "".is_empty(), Str("a") != Str("A")
    }

    example slices {
        [1, 2, 3].take(2) == [1, 2], [1, 2].take(5) == [1, 2], [1, 2, 3].drop(2) == [3],
        [1, 2].drop(5) == [], [1, 2].set(1, 9) == [1, 9], [1, 2].set(2, 9) == [1, 2],
        (2..5) == [2, 3, 4], (2..=2) == [2], (5..2) == [], (0..6)[1..3] == [1, 2],
        (0..4)[2..] == [2, 3], (0..4)[..=1] == [0, 1],
        for i in 0..3, j in 1..4 { i + 1 == j }
    }

    example sizes {
        size(Add(Lit(9), Str("abc"))) == 3, size([Lit(1), Lit(2)]) == 4, size([7, 7]) == 2,
        size(5) == 5, size(-5) == 5, size(Set::from([1, 2])) == 2, size((1, Some(2))) == 2
    }

    fn classify(e: Term) -> Nat {
        match e {
            Add(Var(_), _) => 0,
            Add(a, b) if a == b => 1,
            Add(Lit(0), u) | Add(u, Lit(0)) if u != Lit(5) => 2,
            Add(_, Lit(_)) => 3,
            Lit(..0) => 4,
            Lit(1..=9 | 11) => 5,
            Str("one" | "two") => 6,
            _ => 7,
        }
    }

    predicate classified(e: Term, n: Nat) {
        match e {
            Add(Var(_), _) => exists(|m: Nat| m == n && m == 0),
            Add(a, b) if a == b => n == 1,
            Add(Lit(0), u) | Add(u, Lit(0)) if u != Lit(5) => n == 2,
            Add(_, Lit(_)) => n == 3,
            Lit(..0) => n == 4,
            Lit(1..=9 | 11) => n == 5,
            Str("one" | "two") => n == 6,
            _ => n == 7,
        }
    }

    fn samples() -> List<Term> {
        let x = Var(Name("x"));
        [
            Add(x, x), Add(Lit(0), Lit(0)), Add(Lit(0), x), Add(Lit(4), Lit(0)), Add(Lit(0), Lit(5)),
            Lit(-1), Lit(0), Lit(9), Lit(10), Lit(11), Str("two"), Str("three"), Add(Lit(1), x),
        ]
    }

    example the_first_arm_that_applies_is_taken {
        samples().map(classify) == [0, 1, 2, 2, 3, 4, 7, 5, 7, 5, 6, 7, 7]
    }

    example a_test_may_hold_literals {
        Add(Lit(0), Lit(3)) is Add(Lit(0), _), !Lit(1) is Lit(0 | 2..), Str("a") is Lit(0) | Str("a")
    }

    example guards_mean_the_same_in_a_formula {
        for e in samples(), n in samples().map(classify) {
            classified(e, n), for m in (0..8).remove(n) { !classified(e, m) }
        }
    }

    fn value(e: Term) -> Option<Int> {
        match e {
            Lit(i) => Some(i),
            Add(a, b) => Some(value(a)? + value(b)?),
            Div(a, b) => {
                let divisor = value(b)?;
                if divisor == 0 { None } else { value(a).map(|i| i / divisor) }
            }
            _ => None,
        }
    }

    fn lazily(test: bool, o: Option<bool>) -> Option<Nat> {
        let first = if test { 1 } else { if o? { 2 } else { 3 } };
        Some(first + if test || o? { 10 } else { 20 })
    }

    example options {
        value(Div(Add(Lit(-9), Lit(1)), Lit(2))) == Some(-4),
        value(Add(Lit(1), Div(Lit(1), Lit(0)))) == None,
        lazily(true, None) == Some(11), lazily(false, None) == None,
        lazily(false, Some(false)) == Some(23),
        Some(1).and_then(|n| [5, 6].get(n)) == Some(6),
        [Some(1), None].map(|o| Some(o? + 1)) == [Some(2), None]
    }

    #[tested]
    lemma a_fresh_name_is_new(e: Term, x: Name) {
        !occurs(fresh(e, x), e) && fresh(e, x) != x
    }

    fn gcd(a: Nat, b: Nat) -> Nat { if b == 0 { a } else { gcd(b, a % b) } }

    fn sum(from: Nat, to: Nat) -> Nat { if from <= to { from + sum(from + 1, to) } else { 0 } }

    fn paths(depth: Nat, ways: List<Nat>) -> Nat {
        if depth == 0 { 1 } else { ways.fold(0, |all, way| all + way * paths(depth - 1, ways)) }
    }

    example recursion_on_a_measure { gcd(12, 18) == 6, sum(1, 4) == 10, paths(2, [1, 2]) == 9 }

    fn count_down(n: Nat) -> Nat { if n == 0 { 0 } else { count_down(n - 1) } }

    #[induction(size(n))]
    lemma it_reaches_zero(n: Nat) { count_down(n) == 0 }

    #[refuted]
    #[measure(n)]
    fn collatz(n: Nat) -> bool { n <= 1 || collatz(if n % 2 == 0 { n / 2 } else { 3 * n + 1 }) }
}
