obligato::calculus! {
    //! YieldJava, from Yi, Disney, Freund and Flanagan, *Types for Precise Thread Interference*
    //! (2011, with its appendix): a Java whose types ensure that threads interfere only at the
    //! places marked `..`. The extensions of §6 are part of the language here. Theorem 3 is the
    //! calculus `reduction`.
    name yieldjava;

    mod algebras;
    mod locks;

    use conditional_effects::* with { Base = Combined, Lock = Lock };

    mod effects_sync;
    mod effects_subst;
    mod effects_lift;

    mod syntax;
    mod environments;
    mod typing;
    mod semantics;
    mod states;
    mod samples;
    mod context_lemmas;
    mod environment_lemmas;
    mod preservation;
    mod exclusion;
    mod cooperability;
    mod programs;
}
