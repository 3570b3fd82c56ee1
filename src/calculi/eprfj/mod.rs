obligato::calculus! {
    //! Restricted EPRFJ, from Sasturkar and Stoller, *Soundness proof for restricted EPRFJ* (2005):
    //! a Java whose types name the lock that guards each field, so that no typed program has a race.
    name eprfj;

    mod syntax;
    mod formation;
    mod typing;
    mod semantics;
    mod samples;
    mod soundness;
    mod programs;
}
