obligato::calculus! {
    //! Theorem 6.8: a valid program has all three faults, or none.
    part of write_keys;

    /// 1 ⇒ 2, with Definition 6.4 as printed. Two writes to a field that was never allocated
    /// conflict, and both wait for ever with no key to lack.
    #[refuted]
    #[sample(two_threads() -> g)]
    lemma race_gives_key_error_as_printed(g: Program) {
        valid(g),
        exists(|s: State| step*(Arbitrary, g, initial()) -> s && conflict(s) -> _),
        -----------------------
        key_error(Arbitrary, g)
    }

    /// 1 ⇒ 2, for a race on a field that exists.
    #[tested]
    #[sample(two_threads() -> g)]
    lemma race_gives_key_error(g: Program) {
        valid(g),
        race(Arbitrary, g),
        -----------------------
        key_error(Arbitrary, g)
    }

    /// 2 ⇒ 3.
    #[tested]
    #[sample(two_threads() -> g)]
    #[sample(disciplined() -> g)]
    lemma key_error_gives_unsynchronized(g: Program) {
        valid(g),
        key_error(Arbitrary, g),
        --------------------------------------
        unsynchronized(Intended, Arbitrary, g)
    }

    /// 3 ⇒ 1, with Definition 6.7 as printed. It does not ask for two different actions, and no
    /// write happens before itself.
    #[refuted]
    #[sample(two_threads() -> g)]
    lemma unsynchronized_gives_race_as_printed(g: Program) {
        valid(g),
        unsynchronized(WithItself, Arbitrary, g),
        ---------------------------------------------------------------------------
        exists(|s: State| step*(Arbitrary, g, initial()) -> s && conflict(s) -> _)
    }

    /// 3 ⇒ 1, for two different actions. Definition 6.7 still does not ask that the field be of
    /// the same object.
    #[refuted]
    #[sample(two_threads() -> g)]
    lemma unsynchronized_across_objects_gives_race(g: Program) {
        valid(g),
        unsynchronized(AnyObject, Arbitrary, g),
        ---------------------------------------------------------------------------
        exists(|s: State| step*(Arbitrary, g, initial()) -> s && conflict(s) -> _)
    }

    /// 3 ⇒ 1, with both repairs.
    #[tested]
    #[sample(two_threads() -> g)]
    #[sample(disciplined() -> g)]
    lemma unsynchronized_gives_race(g: Program) {
        valid(g),
        unsynchronized(Intended, Arbitrary, g),
        ---------------------------------------
        race(Arbitrary, g)
    }

    /// Not in the paper: a program that is safe with new keys is safe with any. The larger example
    /// programs are explored with new keys only.
    #[tested]
    #[sample(two_threads() -> g)]
    #[sample(disciplined() -> g)]
    #[sample(waiting() -> g)]
    #[sample(access() -> e1, guarded() -> e2, g == sharing(Then(Fork(Synch("o", Synch("o", e1))), Synch("o", e2))))]
    lemma new_keys_suffice(g: Program) {
        valid(g),
        !key_error(AlwaysNew, g),
        ------------------------------------------------------------------------------------------
        !key_error(Arbitrary, g) && !race(Arbitrary, g) && !unsynchronized(Intended, Arbitrary, g)
    }
}
