obligato::calculus! {
    //! Any finite algebra, made conditional on the locks that a thread holds, as in §4.4 of Yi,
    //! Disney, Freund and Flanagan, *Types for Precise Thread Interference*.
    //!
    //! `use conditional_effects::* with { Base = Mine };` gives the algebra `Effect` over `Mine`, and
    //! checks every law and lemma here again. `Mine` needs a `unit`, a `seq` and a `star`. Add
    //! `Lock = MyLock` for another type of locks.
    name conditional_effects;

    /// The algebra to replace. No proof here names its elements.
    algebra Base {
        elements Pure, Impure;
        order Pure < Impure;
        unit Pure;
        seq {
                    Pure    Impure;
            Pure:   Pure    Impure;
            Impure: Impure  Impure;
        }
        star { Pure: Pure, Impure: Impure }
    }

    atom Lock;

    mod operations;
    mod states;
    mod order;
    mod laws;
}
