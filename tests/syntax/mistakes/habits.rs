obligato::calculus! {
    name from-elsewhere;

    algebra Cost {
        elements Low High;
        order High > Low;
    }

    enum Tree<T: Clone> { Leaf(T) }
    fn size(n: &Nat) -> Nat { n }
    fn half(n: Nat) -> Nat { n ÷ 2 }

    judgment even(n: Nat) {
        rule Labelled {
            even(n)
            ----------- (Step)
            even(n + 2)
        }
        rule Doubled {
            even(n)
            ===========
            even(n + 2)
        }
        rule Underlined {
            even(n),
            ___________
            even(n + 2)
        }
    }
}

obligato::calculus {
    name unchecked;
}
