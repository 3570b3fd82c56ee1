obligato::calculus! {
    name brace;

    fn f(n: Nat) -> Nat { 0 }
    }

    lemma would_go_unchecked { f(0) == 1 }
}
