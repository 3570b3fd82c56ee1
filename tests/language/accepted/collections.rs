obligato::calculus! {
    //! Each method, pattern and form of expression, at values worked out beforehand.
    name collections;

    struct Point { x: Nat, y: Nat }
    enum Tree { Leaf(Nat), Node { children: List<Tree> } }

    fn total(tree: Tree) -> Nat {
        match tree {
            Leaf(n) => n,
            Node { children } => children.fold(0, |sum, child| sum + total(child)),
        }
    }

    fn ackermann(m: Nat, n: Nat) -> Nat {
        match (m, n) {
            (0, _) => n + 1,
            (p + 1, 0) => ackermann(p, 1),
            (p + 1, q + 1) => ackermann(p, ackermann(m, q)),
        }
    }

    fn small(n: Nat) -> bool { match n { 0 | 1 | 2 => true, _ + 3 => false } }
    fn second(list: List<Nat>) -> Option<Nat> { if let [_, x, ..] = list { Some(x) } else { None } }
    fn one() -> Set<Nat> { Set::from([1, 2, 3]) }
    fn table() -> Map<Nat, bool> { Map::from([(1, true), (2, false), (1, false)]) }

    example recursion { total(Node([Leaf(1), Node { children: [Leaf(2), Leaf(3)] }])) == 6 }
    example lexicographic { ackermann(2, 2) == 7 }
    example patterns { small(2) && !small(3) && second([4, 5, 6]) == Some(5) && second([4]).is_none() }
    example arithmetic { 2 - 5 == 0 && 2 * 3 + 1 == 7 && 3 > 2 && !(2 >= 3) }
    example records { Point { x: 5, ..Point(1, 2) } == Point(5, 2) && Point(1, 2).y == 2 && (1, true).1 }
    example options { second([]).unwrap_or(9) == 9 && second([1, 2]).unwrap_or(9) == 2 }
    example splices { [..[1, 2], 3, ..[4]] == [1, 2, 3, 4] }
    example lists {
        [1, 2, 1].len() == 3 && [1, 2, 1].remove(1) == [2] && [1, 2].reverse() == [2, 1]
            && [7, 8].get(1) == Some(8) && [7, 8].get(2) == None && ![7].is_empty()
            && [1, 2, 3].zip([true, false]) == [(1, true), (2, false)]
            && [(1, 2), (1, 3)].lookup(1) == Some(2)
    }
    example closures {
        [1, 2, 3].map(|n| n * 2) == [2, 4, 6] && [1, 2, 3].filter(|n| n != 2) == [1, 3]
            && [1, 2].flat_map(|n| [n, n]) == [1, 1, 2, 2] && [1, 2].fold(10, |rest, n| rest * 2 + n) == 44
            && [(1, 1), (2, 3)].any(|(a, b)| a == b) && ![(1, 1), (2, 3)].all(|(a, b)| a == b)
    }
    example sets {
        one().len() == 3 && one().insert(1) == one() && one().remove(2) == Set::from([3, 1])
            && one().difference(Set::from([1])).is_disjoint(Set::from([1]))
            && one().intersection(Set::from([3, 4])) == Set::from([3])
            && one().is_subset(one().union(Set::from([9])))
            && one().map(|n| n - 2) == Set::from([0, 1]) && one().filter(|n| n > 5).is_empty()
    }
    example maps {
        table().get(1) == Some(true) && table().len() == 2 && table().keys() == Set::from([1, 2])
            && table().map_values(|b| !b).get(2) == Some(true) && !table().remove(1).contains_key(1)
            && table().filter(|(_, b)| b) == Map::new().insert(1, true)
    }
}
