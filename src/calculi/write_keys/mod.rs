obligato::calculus! {
    //! Write keys, from Boyland, *An Operational Semantics including "Volatile" for Safe
    //! Concurrency* (JOT 2009): a thread that touches a field without the key of its last write
    //! gets stuck, and that can happen just when the program has a race.
    name write_keys;

    mod syntax;
    mod semantics;
    mod faults;
    mod samples;
    mod equivalence;
    mod programs;
}
