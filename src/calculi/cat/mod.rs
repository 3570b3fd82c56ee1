obligato::calculus! {
    //! CAT, from Flanagan and Qadeer, *Types for Atomicity* (TLDI 2003): a small threaded language
    //! whose types show that an `atomic` block behaves as if nothing ran beside it.
    name cat;

    mod algebra;
    mod syntax;
    mod semantics;
    mod typing;
    mod samples;
    mod correctness;
    mod programs;
}
