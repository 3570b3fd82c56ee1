obligato::calculus! {
    //! What is known of a lock state: some locks are `held`, and some are `free`, that is, not held
    //! by this thread.
    part of conditional_effects;

    /// No lock is known to be both held and free.
    fn apart(held: Set<Lock>, free: Set<Lock>) -> bool {
        held.is_disjoint(free)
    }

    /// The lock state agrees with what is known.
    fn fits(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>) -> bool {
        held.is_subset(state) && state.is_disjoint(free)
    }

    lemma apart_nothing() {
        apart(Set::new(), Set::new())
    }

    lemma apart_more_held(held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        apart(held.insert(lock), free) == (apart(held, free) && !free.contains(lock))
    }

    lemma apart_more_free(held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        apart(held, free.insert(lock)) == (apart(held, free) && !held.contains(lock))
    }

    lemma apart_excludes(held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        apart(held, free),
        held.contains(lock),
        --------------------
        !free.contains(lock)
    }

    lemma fits_nothing(state: Set<Lock>) {
        fits(state, Set::new(), Set::new())
    }

    /// Some state fits: the one in which no other lock is held.
    lemma fits_least(held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        ----------------------
        fits(held, held, free)
    }

    lemma fits_more_held(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        fits(state, held.insert(lock), free) == (fits(state, held, free) && state.contains(lock))
    }

    lemma fits_more_free(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        fits(state, held, free.insert(lock)) == (fits(state, held, free) && !state.contains(lock))
    }

    lemma fits_held(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        fits(state, held, free),
        held.contains(lock),
        ------------------------
        state.contains(lock)
    }

    lemma fits_free(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        fits(state, held, free),
        free.contains(lock),
        ------------------------
        !state.contains(lock)
    }

    lemma fits_acquired(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        fits(state, held, free),
        !free.contains(lock),
        -------------------------------------------------
        fits(state.insert(lock), held.insert(lock), free)
    }
}
