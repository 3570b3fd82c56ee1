obligato::calculus! {
    //! `Int`, `String` and the operations on lists, among names that Coq's own could be taken for.
    name builtins;

    atom Name;
    enum Peano { Z, Next(Peano) }
    enum Term { Lit(Int), Text(String), Count(Nat), Neg(Term), Plus(Term, Term), Over(Term, Term) }

    fn firstn(n: Nat) -> Nat { n }

    fn eval(e: Term) -> Int {
        match e {
            Lit(n) => n,
            Text("") => -1,
            Text(s) => (s.len() + 1).to_int(),
            Count(n) => match n + 1 { 0 => 7, m + 1 => if m < 2 { -3 } else { 2 * firstn(m + 2).to_int() } },
            Neg(a) => -eval(a),
            Plus(a, b) => eval(a) + eval(b),
            Over(a, b) if eval(b) != 0 => eval(a) / eval(b),
            Over(a, _) => eval(a) % 2,
        }
    }

    #[measure(n.to_nat())]
    fn sum(n: Int) -> Int { if n <= 0 { 0 } else { n + sum(n - 1) } }

    fn second(xs: List<Nat>) -> Option<Nat> { Some(xs.get(1)? + 1).map(|n| n * 2) }
    fn another(x: Name, y: Name) -> Name { fresh(x, y) }

    example integers {
        eval(Over(Lit(-7), Lit(2))) == -3 && eval(Over(Lit(-7), Lit(0))) == -1
            && eval(Count(2)) == 8 && eval(Plus(Lit(1000000), Neg(Lit(1)))) > 999998
    }
    example sums { sum(10) == 55 && sum(-2) == 0 }
    example strings {
        eval(Text("λ→\"" + "\n")) == 5 && Text("a" + "é𝔸") == Text("aé𝔸") && Text("a") != Text("b")
    }
    example lists {
        (2..5) == [2, 3, 4] && [1, 2, 3].take(2) == [1, 2] && [1, 2, 3].drop(2) == [3]
            && [1, 2].set(1, 7) == [1, 7] && [1, 2, 3, 4][1..3] == [2, 3] && second([1, 2]) == Some(6)
            && 7 / 2 == 3 && 7 % 0 == 7
    }
    example names { another(Name("x"), Name("x'")) != Name("x'") }

    lemma twice_negated(e: Term) { eval(Neg(Neg(e))) == eval(e) }
    lemma halved(n: Int) { n > 0, --- n / 2 < n }
    lemma lengths(a: String, b: String) { (a + b).len() >= a.len() }

    #[induction(n.to_nat())]
    lemma sum_is_no_debt(n: Int) { sum(n) >= 0 }

    #[refuted]
    lemma positive(e: Term) { eval(e) >= 0 }
}
