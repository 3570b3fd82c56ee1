obligato::calculus! {
    //! The order on conditional effects. It is defined by recursion, and agrees with the order of the
    //! basic effects in every lock state.
    part of conditional_effects;

    /// `a` is below `b`, given that the locks in `held` are held and those in `free` are not.
    #[show("{a} ⊑[{held}; {free}] {b}")]
    fn below(a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>) -> bool {
        match a {
            Basic(k) => basic_below(k, b, held, free),
            If(lock, yes, no) => {
                (!free.contains(lock) ==> below(yes, b, held.insert(lock), free))
                    && (!held.contains(lock) ==> below(no, b, held, free.insert(lock)))
            }
        }
    }

    fn basic_below(k: Base, b: Effect, held: Set<Lock>, free: Set<Lock>) -> bool {
        match b {
            Basic(other) => k <= other,
            If(lock, yes, no) => {
                (!free.contains(lock) ==> basic_below(k, yes, held.insert(lock), free))
                    && (!held.contains(lock) ==> basic_below(k, no, held, free.insert(lock)))
            }
        }
    }

    /// The order with nothing known.
    fn effect_below(a: Effect, b: Effect) -> bool {
        below(a, b, Set::new(), Set::new())
    }

    #[induction(b)]
    #[using(fits_more_held, fits_more_free, fits_held, fits_free)]
    lemma basic_order_sound(k: Base, b: Effect, held: Set<Lock>, free: Set<Lock>, state: Set<Lock>) {
        basic_below(k, b, held, free),
        fits(state, held, free),
        ------------------------------
        k <= under(b, state)
    }

    /// The order implies the pointwise one, in every lock state that fits.
    #[induction(a)]
    #[using(basic_order_sound, fits_more_held, fits_more_free, fits_held, fits_free)]
    lemma order_sound(a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>, state: Set<Lock>) {
        below(a, b, held, free),
        fits(state, held, free),
        ----------------------------------
        under(a, state) <= under(b, state)
    }

    #[induction(b)]
    #[using(fits_least, fits_more_held, fits_more_free, apart_more_held, apart_more_free)]
    #[hint(state = held)]
    lemma basic_order_complete(k: Base, b: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        forall(|state: Set<Lock>| fits(state, held, free) ==> k <= under(b, state)),
        ----------------------------------------------------------------------------
        basic_below(k, b, held, free)
    }

    /// And the converse.
    #[induction(a)]
    #[using(basic_order_complete, fits_more_held, fits_more_free, apart_more_held, apart_more_free)]
    lemma order_complete(a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        forall(|state: Set<Lock>| fits(state, held, free) ==> under(a, state) <= under(b, state)),
        ------------------------------------------------------------------------------------------
        below(a, b, held, free)
    }

    #[using(order_sound(a, b, Set::new(), Set::new(), state), fits_nothing(state))]
    lemma below_everywhere(a: Effect, b: Effect, state: Set<Lock>) {
        a <= b,
        ----------------------------------
        under(a, state) <= under(b, state)
    }

    #[using(order_complete(a, b, Set::new(), Set::new()), apart_nothing)]
    lemma everywhere_below(a: Effect, b: Effect) {
        forall(|state: Set<Lock>| under(a, state) <= under(b, state)),
        --------------------------------------------------------------
        a <= b
    }

    /// YieldJava's Lemma 1.3: to learn of one more lock, either way, keeps the order.
    #[using(order_complete, order_sound, fits_more_held, fits_more_free, apart_more_held, apart_more_free)]
    lemma order_weaken(a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        apart(held, free),
        below(a, b, held, free),
        !held.contains(lock),
        !free.contains(lock),
        ----------------------------------------------------------------------------
        below(a, b, held.insert(lock), free) && below(a, b, held, free.insert(lock))
    }

    /// YieldJava's Lemma 1.4: composition is monotone, whatever is known of the locks.
    #[using(order_complete, order_sound, under_seq, Base::seq_mono_left, Base::seq_mono_right)]
    lemma seq_mono_under_locks(a: Effect, b: Effect, c: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        below(a, b, held, free),
        ----------------------------------------------------------------------------------
        below(seq(a, c), seq(b, c), held, free) && below(seq(c, a), seq(c, b), held, free)
    }

    #[using(
        order_sound(a, b, held.insert(lock), free, state.insert(lock)),
        fits_acquired(state, held, free, lock),
        under_untested(a, lock, state),
        under_untested(b, lock, state),
    )]
    lemma lock_removal_in_state(
        a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>, lock: Lock, state: Set<Lock>,
    ) {
        below(a, b, held.insert(lock), free),
        fits(state, held, free),
        !free.contains(lock),
        !tests(a, lock),
        !tests(b, lock),
        -------------------------------------
        under(a, state) <= under(b, state)
    }

    /// YieldJava's Lemma 18: a lock that neither effect tests can be forgotten.
    #[using(order_complete, lock_removal_in_state)]
    lemma lock_removal(a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>, lock: Lock) {
        apart(held, free),
        !free.contains(lock),
        !tests(a, lock),
        !tests(b, lock),
        below(a, b, held.insert(lock), free),
        -------------------------------------
        below(a, b, held, free)
    }
}
