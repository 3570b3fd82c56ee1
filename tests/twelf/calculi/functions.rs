obligato::calculus! {
    //! Every kind of type and function, in awkward combinations. Each example must hold in LF too.
    name functions;

    atom Name;

    enum Tree {
        Leaf,
        Node { label: Name, children: List<Tree> },
        Pair((Tree, Option<Tree>)),
        Boxed(Crate),
        Tagged(Set<Name>, Map<Name, Set<Nat>>),
    }

    struct Crate { weight: Nat, inside: Tree }

    enum Wide {
        W1, W2, W3, W4, W5, W6, W7, W8, W9, W10, W11, W12, W13, W14, W15,
        One(Nat), Two(Wide, Nat, Wide), Many(List<Wide>), Held(Set<Nat>),
    }

    fn size(tree: Tree) -> Nat {
        match tree {
            Leaf | Tagged(_, _) => 1,
            Node { children, .. } => children.fold(1, |sum, child| sum + size(child)),
            Pair((first, None)) => size(first),
            Pair((first, Some(second))) => size(first) + size(second),
            Boxed(it) => weigh(it),
        }
    }

    fn weigh(it: Crate) -> Nat {
        if it.weight < 2 { heavier(it) } else { it.weight * size(it.inside) }
    }

    fn heavier(it: Crate) -> Nat { 1 + size(it.inside) }

    fn ackermann(m: Nat, n: Nat) -> Nat {
        match (m, n) {
            (0, _) => n + 1,
            (p + 1, 0) => ackermann(p, 1),
            (p + 1, q + 1) => ackermann(p, ackermann(m, q)),
        }
    }

    fn merge(xs: List<Nat>, ys: List<Nat>) -> List<Nat> {
        match (xs, ys) {
            ([], _) => ys,
            (_, []) => xs,
            ([x, ..more], [y, ..rest]) => {
                let smaller = x <= y;
                [if smaller { x } else { y }, ..if smaller { merge(more, ys) } else { merge(xs, rest) }]
            }
        }
    }

    fn even(n: Nat) -> bool { match n { 0 => true, m + 1 => odd(m) } }
    fn odd(n: Nat) -> bool { !even(n) }

    fn total(names: List<Name>, prices: Map<Name, Nat>) -> Option<Nat> {
        match names {
            [] => Some(0),
            [name, ..rest] => match prices.get(name) {
                None => None,
                Some(0) => total(rest, prices.remove(name)),
                Some(price) => if let Some(sum) = total(rest, prices) { Some(price + sum) } else { None },
            },
        }
    }

    fn rank(a: Wide, b: Wide, c: Wide) -> Nat {
        if let W1 = a { 1 } else if let One(3 | 4) = b { 2 } else if let Two(W2, _, _) = c { 3 } else { 4 }
    }

    fn swap(pair: (Nat, bool)) -> (bool, Nat) { (pair.1, pair.0) }
    fn round_trip(n: Nat) -> Nat { let (_, back) = swap((n, true)); back + swap((n, false)).1 }
    fn reweigh(it: Crate) -> Crate { Crate { weight: it.weight - 5, ..it } }
    fn constant() -> Nat { 18446744073709551615 }

    example sizes {
        size(Node(Name("a"), [Leaf, Pair((Leaf, Some(Leaf))), Boxed(Crate(3, Leaf)), Boxed(Crate(0, Leaf))])) == 9
    }
    example recursion { ackermann(2, 2) == 7 && merge([1, 4], [2, 3]) == [1, 2, 3, 4] && odd(3) }
    example arithmetic { 3 - 5 == 0 && 7 * 11 == 77 && 100 > 99 && !(2 < 2) && round_trip(2) == 4 }
    example structs { reweigh(Crate(7, Leaf)).weight == 2 }
    example overlapping { rank(W2, One(4), W1) == 2 && rank(W2, One(5), Two(W2, 0, W1)) == 3 && rank(W3, W3, W3) == 4 }
    example prices {
        total([Name("a"), Name("b")], Map::from([(Name("a"), 2), (Name("b"), 3), (Name("a"), 9)])) == Some(5)
            && total([Name("a"), Name("a")], Map::from([(Name("a"), 0)])) == None
    }
    example lists {
        [1, 2, 1].remove(1) == [2] && [1, 2].reverse().get(0) == Some(2) && [1, 2].zip([3]) == [(1, 3)]
            && [(1, 2), (1, 3)].lookup(1) == Some(2) && [1, 2].flat_map(|x| [x, x]).len() == 4
            && [1, 2, 3].filter(|x| even(x)).map(|x| x + 1).all(|x| [3].contains(x))
    }
    example sets_ignore_order_and_repetition {
        Set::from([1, 2, 1]) == Set::from([2, 1]) && Set::from([1, 2, 1]).len() == 2
            && Set::from([1, 2]) != Set::from([1]) && Set::from([1]) != Set::from([1, 2])
            && Set::from([1, 2, 1]).remove(1) == Set::from([2])
            && Set::from([1, 2]).intersection(Set::from([2, 3])) == Set::from([2])
            && Set::from([1, 2]).difference(Set::from([2, 3])) == Set::from([1])
            && Set::from([1]).union(Set::from([2])).is_subset(Set::from([1, 2, 3]))
            && Set::from([1, 3]).map(|x| odd(x)).len() == 1
            && Set::from([Set::from([1, 2]), Set::from([2, 1])]).len() == 1
    }
    example maps_hide_old_entries {
        Map::from([(1, 2)]).insert(1, 3) == Map::from([(1, 3)]) && Map::from([(1, 2)]).insert(1, 3).len() == 1
            && Map::from([(1, 2)]).insert(1, 3).all(|(_, v)| v == 3) && Map::from([(1, 2)]) != Map::from([(1, 3)])
            && Map::from([(1, 2)]).insert(1, 3).remove(1).is_empty() && Map::from([(1, 2)]) != Map::from([(1, 2), (2, 2)])
            && Map::from([(1, 2), (2, 2)]).keys() == Set::from([2, 1])
            && Map::from([(1, 2)]).map_values(|v| v + 1).get(1) == Some(3)
    }
    example trees_are_compared_through_their_sets {
        Tagged(Set::from([Name("a"), Name("a")]), Map::new()) == Tagged(Set::from([Name("a")]), Map::new())
            && Node(Name("a"), []) != Node(Name("a'"), [])
    }
    example wide_types_are_compared {
        Two(W1, 2, Held(Set::from([1, 1]))) == Two(W1, 2, Held(Set::from([1])))
            && Two(W1, 2, W2) != Two(W1, 2, W1) && W14 != W15 && One(1) != Two(W1, 1, W1) && Many([W3]) == Many([W3])
    }

    #[refuted]
    lemma sets_count_repetitions(s: Set<Nat>, n: Nat) { s.insert(n).len() == s.len() + 1 }

    #[open]
    #[induction(m, n)]
    lemma ackermann_grows(m: Nat, n: Nat) { ackermann(m, n) >= 0 || m > 3 }

    #[open]
    #[induction(tree)]
    lemma trees_have_size(tree: Tree, unused: Set<Name>) { size(tree) >= 1 }
}
