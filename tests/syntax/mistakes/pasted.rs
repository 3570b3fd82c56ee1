obligato::calculus! {
    name pasted;

    algebra Atomicity {
        elements B, #[show("⊤")] Top;
        order B ⊑ Top;
        seq {
                 B    Top;
            B:   B    ⊤;
            Top: ⊥    Top;
        }
    }

    lemma arrow(a: Atomicity) { a == B ⇒ a <= Top }
}
