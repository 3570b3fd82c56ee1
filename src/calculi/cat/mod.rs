obligato::calculus! {
    //! CAT, from Flanagan and Qadeer, *Types for Atomicity* (TLDI 2003).
    name cat;

    mod algebra;
}
