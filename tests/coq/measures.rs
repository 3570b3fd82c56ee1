obligato::calculus! {
    //! Recursion and induction on measures.
    name measures;

    enum Tree { Leaf(Nat), Node(List<Tree>), Pair(Tree, Tree) }

    fn down(n: Nat) -> Nat { if n == 0 { 0 } else { down(n - 1) } }

    #[measure(n)]
    fn bits(n: Nat) -> Nat { if n <= 1 { 1 } else { 1 + bits(n / 2) } }

    #[measure(m, n)]
    fn ackermann(m: Nat, n: Nat) -> Nat {
        if m == 0 { n + 1 }
        else if n == 0 { ackermann(m - 1, 1) }
        else { ackermann(m - 1, ackermann(m, n - 1)) }
    }

    #[measure(n)]
    fn even(n: Nat) -> bool { n == 0 || odd(n - 1) }

    #[measure(n)]
    fn odd(n: Nat) -> bool { n != 0 && even(n - 1) }

    #[measure(size(t))]
    fn leaves(t: Tree) -> List<Nat> {
        match t {
            Leaf(n) => [n],
            Node(trees) => trees.flat_map(|tree| leaves(tree)),
            Pair(Pair(a, b), c) => [..leaves(Pair(a, c)), ..leaves(b)],
            Pair(a, b) => [..leaves(a), ..leaves(b)],
        }
    }

    #[measure(xs.len())]
    fn sort(xs: List<Nat>) -> List<Nat> {
        match xs {
            [] => [],
            [x, ..rest] => [..sort(rest.filter(|y| y < x)), x, ..sort(rest.filter(|y| x <= y))],
        }
    }

    example computes {
        down(40) == 0 && bits(1000) == 10 && ackermann(2, 3) == 9 && even(10) && !odd(10)
            && leaves(Node([Pair(Pair(Leaf(1), Leaf(2)), Leaf(3)), Leaf(4)])) == [1, 3, 2, 4]
            && sort([3, 1, 2, 1]) == [1, 1, 2, 3]
    }

    #[induction(n + 0)]
    lemma down_is_zero(n: Nat) { down(n) == 0 }

    #[induction(m + 0, n + 0)]
    lemma ackermann_is_positive(m: Nat, n: Nat) { ackermann(m, n) > 0 }

    #[induction(n + 0)]
    #[together(odd_is_odd)]
    lemma even_is_even(n: Nat) { even(n), --- n % 2 == 0 }

    #[induction(n + 0)]
    lemma odd_is_odd(n: Nat) { odd(n), --- n % 2 == 1 }

    #[refuted]
    lemma bits_are_few(n: Nat) { bits(n) < 3 }
}
