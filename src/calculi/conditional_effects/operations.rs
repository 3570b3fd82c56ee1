obligato::calculus! {
    //! Conditional effects, and their operations.
    part of conditional_effects;

    enum Effect {
        /// The same effect whichever locks are held.
        #[show("{0}")]
        Basic(Base),
        /// One effect if the lock is held, and another if it is not.
        #[show("{0} ? {1} : {2}", right = 10)]
        If(Lock, Effect, Effect),
    }

    /// What an effect comes to when exactly the locks in `state` are held.
    fn under(a: Effect, state: Set<Lock>) -> Base {
        match a {
            Basic(k) => k,
            If(lock, yes, no) => if state.contains(lock) { under(yes, state) } else { under(no, state) },
        }
    }

    /// Whether an effect is conditional on this lock anywhere.
    fn tests(a: Effect, lock: Lock) -> bool {
        match a {
            Basic(_) => false,
            If(tested, yes, no) => tested == lock || tests(yes, lock) || tests(no, lock),
        }
    }

    fn effect_seq(a: Effect, b: Effect) -> Effect {
        match a {
            Basic(k) => basic_seq(k, b),
            If(lock, yes, no) => If(lock, effect_seq(yes, b), effect_seq(no, b)),
        }
    }

    fn basic_seq(k: Base, b: Effect) -> Effect {
        match b {
            Basic(other) => Basic(seq(k, other)),
            If(lock, yes, no) => If(lock, basic_seq(k, yes), basic_seq(k, no)),
        }
    }

    fn effect_join(a: Effect, b: Effect) -> Effect {
        match a {
            Basic(k) => basic_join(k, b),
            If(lock, yes, no) => If(lock, effect_join(yes, b), effect_join(no, b)),
        }
    }

    fn basic_join(k: Base, b: Effect) -> Effect {
        match b {
            Basic(other) => Basic(join(k, other)),
            If(lock, yes, no) => If(lock, basic_join(k, yes), basic_join(k, no)),
        }
    }

    fn effect_star(a: Effect) -> Effect {
        match a {
            Basic(k) => Basic(star(k)),
            If(lock, yes, no) => If(lock, effect_star(yes), effect_star(no)),
        }
    }

    #[induction(b)]
    lemma under_basic_seq(k: Base, b: Effect, state: Set<Lock>) {
        under(basic_seq(k, b), state) == seq(k, under(b, state))
    }

    /// Each operation works in every lock state on its own.
    #[induction(a)]
    #[using(under_basic_seq)]
    lemma under_seq(a: Effect, b: Effect, state: Set<Lock>) {
        under(seq(a, b), state) == seq(under(a, state), under(b, state))
    }

    #[induction(b)]
    lemma under_basic_join(k: Base, b: Effect, state: Set<Lock>) {
        under(basic_join(k, b), state) == join(k, under(b, state))
    }

    #[induction(a)]
    #[using(under_basic_join)]
    lemma under_join(a: Effect, b: Effect, state: Set<Lock>) {
        under(join(a, b), state) == join(under(a, state), under(b, state))
    }

    #[induction(a)]
    lemma under_star(a: Effect, state: Set<Lock>) {
        under(star(a), state) == star(under(a, state))
    }

    /// Taking a lock that an effect does not test changes nothing.
    #[induction(a)]
    lemma under_untested(a: Effect, lock: Lock, state: Set<Lock>) {
        !tests(a, lock),
        -----------------------------------------------
        under(a, state.insert(lock)) == under(a, state)
    }

    /// Nor does taking a lock that is held.
    #[induction(a)]
    lemma under_reentered(a: Effect, lock: Lock, state: Set<Lock>) {
        state.contains(lock),
        -----------------------------------------------
        under(a, state.insert(lock)) == under(a, state)
    }
}
