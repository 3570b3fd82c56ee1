obligato::calculus! {
    //! Insertion into red-black trees, whose invariant few trees meet by chance.
    name trees;

    enum Colour { Red, Black }
    enum Tree { Leaf, Node(Colour, Tree, Nat, Tree) }

    /// The keys lie from `low` up to but not including `high`.
    judgment balanced(t: Tree, low: Nat, high: Nat) -> (colour: Colour, height: Nat) {
        rule Leaf { balanced(Leaf, low, high) -> (Black, 0) }
        rule Red {
            low <= n && n < high,
            balanced(left, low, n) -> (Black, h),
            balanced(right, n + 1, high) -> (Black, h),
            ----------------------------------------------------------
            balanced(Node(Red, left, n, right), low, high) -> (Red, h)
        }
        rule Black {
            low <= n && n < high,
            balanced(left, low, n) -> (c, h),
            balanced(right, n + 1, high) -> (d, h),
            --------------------------------------------------------------------
            balanced(Node(Black, left, n, right), low, high) -> (Black, h + 1)
        }
    }

    fn balance(t: Tree) -> Tree {
        match t {
            Node(Black, Node(Red, Node(Red, a, x, b), y, c), z, d)
            | Node(Black, Node(Red, a, x, Node(Red, b, y, c)), z, d)
            | Node(Black, a, x, Node(Red, Node(Red, b, y, c), z, d))
            | Node(Black, a, x, Node(Red, b, y, Node(Red, c, z, d))) => {
                Node(Red, Node(Black, a, x, b), y, Node(Black, c, z, d))
            }
            _ => t,
        }
    }

    fn add(t: Tree, n: Nat) -> Tree {
        match t {
            Leaf => Node(Red, Leaf, n, Leaf),
            Node(colour, left, m, right) => {
                if n < m {
                    balance(Node(colour, add(left, n), m, right))
                } else if m < n {
                    balance(Node(colour, left, m, add(right, n)))
                } else {
                    t
                }
            }
        }
    }

    fn insert(t: Tree, n: Nat) -> Tree {
        match add(t, n) {
            Node(_, left, m, right) => Node(Black, left, m, right),
            Leaf => Leaf,
        }
    }

    #[tested]
    lemma insertion_keeps_balance(t: Tree, n: Nat, h: Nat) {
        balanced(t, 0, 30) -> (Black, h),
        n < 30,
        ---------------------------------------------
        balanced(insert(t, n), 0, 30) -> (Black, _)
    }
}
