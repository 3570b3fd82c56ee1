obligato::calculus! {
    //! YieldJava, from Yi, Disney, Freund and Flanagan, *Types for Precise Thread Interference*
    //! (2011, with its appendix).
    name yieldjava;

    mod algebras;
    mod locks;

    use conditional_effects::* with { Base = Combined, Lock = Lock };

    mod effects_sync;
    mod effects_subst;
    mod effects_lift;
}
