obligato::calculus! {
    //! The AME calculus, from Abadi, Birrell, Harris and Isard, *Semantics of Automatic Mutual
    //! Exclusion* (2008): all code runs in transactions unless it is marked `unprotected`. Two type
    //! systems, one machine that specifies the language, and four that come closer to implementing it.
    name ame;

    mod syntax;
    mod strong;
    mod yielding;
    mod yielding_soundness;
    mod separation;
    mod separation_soundness;
    mod weak;
    mod rollback;
    mod rollback_correctness;
    mod optimistic;
    mod optimistic_correctness;
    mod samples;
    mod programs;
}
