obligato::calculus! {
    //! Closures that recur on a part that they capture.
    name closures;

    enum Tree { Leaf(Nat), Case(Tree, List<Tree>) }

    fn weight(t: Tree) -> Nat {
        match t {
            Leaf(_) => 1,
            Case(head, arms) => arms.fold(1, |sum, arm| sum + weight(arm) + weight(head)),
        }
    }

    fn has_any(t: Tree, wanted: Set<Nat>) -> bool {
        match t {
            Leaf(n) => wanted.contains(n),
            Case(head, _) => wanted.any(|n| has_any(head, Set::from([n]))),
        }
    }

    fn is_even(t: Tree) -> bool {
        match t { Leaf(_) => true, Case(head, arms) => arms.all(|arm| is_odd(head) || is_odd(arm)) }
    }
    fn is_odd(t: Tree) -> bool { [1, 2].all(|n| !is_even(t)) }

    fn paths(m: Nat, n: Nat) -> Nat {
        match (m, n) {
            (i + 1, j + 1) => [1, 2].fold(0, |sum, k| sum + paths(i, n + k) + paths(m, j)),
            _ => 1,
        }
    }

    example weighed { weight(Case(Case(Leaf(0), [Leaf(0)]), [Leaf(1), Leaf(2)])) == 9 }
    example found { has_any(Case(Leaf(2), []), Set::from([1, 2])) }
    example mutual { is_odd(Case(Leaf(0), [Leaf(0)])) }
    example lexicographic { paths(1, 1) == 4 }

    lemma one_arm(head: Tree, arm: Tree) {
        weight(Case(head, [arm])) == 1 + weight(arm) + weight(head)
    }

    #[refuted]
    lemma all_are_light(t: Tree) { weight(t) < 3 }
}
