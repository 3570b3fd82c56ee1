obligato::calculus! {
    name brace;

    fn f(n: Nat) -> Nat {
        match n {
            _ => 0,
    }

    lemma l { f(0) == 0 }
}
