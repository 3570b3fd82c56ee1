obligato::calculus! {
    //! Lemmas of each kind that the generated proofs must close.
    name automation;

    atom Key;

    algebra Cost {
        elements Free, Dear;
        order Free < Dear;
        unit Free;
        seq {
                  Free  Dear;
            Free: Free  Dear;
            Dear: Dear  Dear;
        }
    }

    fn total(costs: List<Cost>) -> Cost {
        match costs { [] => Free, [first, ..rest] => seq(first, total(rest)) }
    }

    lemma regrouped(a: Cost, b: Cost, costs: List<Cost>) {
        seq(seq(a, b), seq(total(costs), Free)) == seq(a, seq(b, total(costs)))
    }

    #[induction(front)]
    lemma total_of_both(front: List<Cost>, back: List<Cost>) {
        total([..front, ..back]) == seq(total(front), total(back))
    }

    fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }

    #[induction(n)]
    lemma double_is_twice(n: Nat) { double(n) == n + n }

    #[using(double_is_twice)]
    lemma double_grows(m: Nat, n: Nat) { m < n, ------- double(m) < double(n) }

    #[using(double_is_twice)]
    #[hint(half = n + n)]
    lemma has_a_half(n: Nat) { exists(|half: Nat| double(half) == 4 * n) }

    fn least(m: Nat, n: Nat) -> Nat {
        match (m, n) { (0, _) | (_, 0) => 0, (j + 1, k + 1) => least(j, k) + 1 }
    }

    #[induction(m, n)]
    lemma least_commutes(m: Nat, n: Nat) { least(m, n) == least(n, m) }

    lemma distributes(a: Set<Key>, b: Set<Key>, c: Set<Key>) {
        a.union(b).intersection(c) == c.intersection(a).union(b.intersection(c))
    }

    lemma reads_its_write(m: Map<Key, Nat>, j: Key, k: Key, n: Nat) {
        j != k, ------- m.insert(k, n).remove(j).get(k) == Some(n)
    }

    judgment even(n: Nat) {
        rule Zero { even(0) }
        rule Two { even(n), ------- even(n + 2) }
    }

    #[induction(even)]
    lemma even_is_not_one(n: Nat) { even(n), ------- n != 1 }

    judgment cheaper(a: Cost, b: Cost) {
        rule Same { cheaper(a, a) }
        rule Free { cheaper(Free, Dear) }
    }

    lemma cheaper_is_the_order(a: Cost, b: Cost) { (cheaper(a, b) ==> a <= b) && (a <= b ==> cheaper(a, b)) }

    #[refuted]
    lemma cheaper_is_symmetric(a: Cost, b: Cost) { cheaper(a, b), ------- cheaper(b, a) }

    #[refuted]
    lemma double_is_large(m: Nat) { forall(|n: Nat| double(n) > m) }

    example four_is_even { even(4) }
}
