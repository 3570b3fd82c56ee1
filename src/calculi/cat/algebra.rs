obligato::calculus! {
    //! Atomicities (§3).
    part of cat;

    /// How an evaluation commutes with the steps of other threads: both ways (`B`), to the left
    /// (`L`), to the right (`R`), not at all but as one action (`A`), or none of these (`Top`).
    ///
    /// The closures of `L` and `R` are reconstructed: they are the least that lie above `L` and `R`.
    #[lattice]
    algebra Atomicity {
        elements B, L, R, A, #[show("⊤")] Top;
        order B < L < A < Top, B < R < A;
        unit B;
        seq {
                 B    L    R    A    Top;
            B:   B    L    R    A    Top;
            L:   L    L    Top  Top  Top;
            R:   R    A    R    A    Top;
            A:   A    A    Top  Top  Top;
            Top: Top  Top  Top  Top  Top;
        }
        star { B: B, L: L, R: R, A: Top, Top: Top }
    }

    /// §3 says that closure distributes over joins. A loop that may take either of `L` and `R` can
    /// run `L` and then `R`, which a choice between two loops cannot.
    #[refuted]
    lemma star_join_as_printed(a: Atomicity, b: Atomicity) {
        star(join(a, b)) == join(star(a), star(b))
    }

    /// The half of that equation which holds.
    lemma star_join(a: Atomicity, b: Atomicity) {
        join(star(a), star(b)) <= star(join(a, b))
    }
}
