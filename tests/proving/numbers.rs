obligato::calculus! {
    //! Integers, strings and the operations that cut and change lists.
    name numbers;

    enum Sum { Lit(Int), Neg(Sum), Add(Sum, Sum) }

    fn value(e: Sum) -> Int {
        match e { Lit(i) => i, Neg(a) => -value(a), Add(a, b) => value(a) + value(b) }
    }

    fn flip(e: Sum) -> Sum {
        match e { Lit(i) => Lit(-i), Neg(a) => Neg(flip(a)), Add(a, b) => Add(flip(b), flip(a)) }
    }

    #[induction(e)]
    lemma flip_negates(e: Sum) { value(flip(e)) == -value(e) }

    lemma no_least(i: Int) { i - 1 < i }
    lemma halves(i: Int) { i / 2 * 2 + i % 2 == i }
    lemma toward_zero(i: Int) { (-i) / 3 == -(i / 3) && i / -3 == -(i / 3) && (-i) % 3 == -(i % 3) }
    lemma by_zero(i: Int, n: Nat) { i / 0 == 0 && i % 0 == i && n / 0 == 0 && n % 0 == n }
    lemma remainder(n: Nat) { n % 7 < 7 && n / 7 <= n }

    #[refuted] lemma false_remainder_is_natural(i: Int) { i % 2 >= 0 }
    #[refuted] lemma false_rounds_down(i: Int) { i / 2 * 2 <= i }
    #[refuted] lemma false_far_below(i: Int) { i != -123456789 }

    lemma texts_differ(s: String) { s == "ab" ==> s != "ba" }
    lemma lengths_add(s: String, t: String) { (s + t).len() == (t + s).len() }
    #[refuted] lemma false_concatenation_commutes(s: String, t: String) { s + t == t + s }

    lemma cut(xs: List<bool>, n: Nat) {
        xs.take(n).len() + xs.drop(n).len() == xs.len() && [..xs.take(n), ..xs.drop(n)] == xs
    }
    lemma read_what_was_written(xs: List<Nat>, i: Nat, j: Nat, x: Nat) {
        i < xs.len(), i != j,
        ---
        xs.set(i, x).get(i) == Some(x) && xs.set(i, x).get(j) == xs.get(j)
    }
    lemma in_range(a: Nat, b: Nat) { !(a..b).contains(b) && (a..a + b).len() == b }

    #[refuted]
    lemma false_any_index_is_written(xs: List<Nat>, i: Nat, x: Nat) { xs.set(i, x).get(i) == Some(x) }
    #[refuted]
    lemma false_all_are_taken(xs: List<bool>, n: Nat) { xs.take(n).len() == n }
}
