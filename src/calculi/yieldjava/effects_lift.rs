obligato::calculus! {
    //! Lifting an effect to one that tests only valid locks (Figure 4; Lemmas 1.2, 8, 9 and 11).
    //!
    //! The paper's judgments take a program and an environment only to tell which locks are valid.
    //! Here that is a parameter, so the lemmas hold however it is decided.
    part of yieldjava;

    /// Rules AT BASE and AT COND.
    fn well_formed(a: Effect, valid: Set<Lock>) -> bool {
        match a {
            Basic(_) => true,
            If(lock, yes, no) => valid.contains(lock) && well_formed(yes, valid) && well_formed(no, valid),
        }
    }

    /// Rules LIFT BASE, LIFT GOOD LOCK and LIFT BAD LOCK.
    #[show("{a} ↑ {valid}")]
    fn lift(a: Effect, valid: Set<Lock>) -> Effect {
        match a {
            Basic(_) => a,
            If(lock, yes, no) => {
                if valid.contains(lock) {
                    If(lock, lift(yes, valid), lift(no, valid))
                } else {
                    join(lift(yes, valid), lift(no, valid))
                }
            }
        }
    }

    lemma below_join(k: Combined, left: Combined, right: Combined) {
        k <= left || k <= right,
        ------------------------
        k <= join(left, right)
    }

    lemma join_below(left: Combined, right: Combined, k: Combined) {
        left <= k,
        right <= k,
        ----------------------
        join(left, right) <= k
    }

    #[induction(a)]
    #[using(under_join, below_join, Combined::order_refl)]
    lemma lift_above_in_state(a: Effect, valid: Set<Lock>, state: Set<Lock>) {
        under(a, state) <= under(lift(a, valid), state)
    }

    /// §5.2: a lifted effect is above the original.
    #[using(everywhere_below, lift_above_in_state)]
    lemma lift_above(a: Effect, valid: Set<Lock>) {
        a <= lift(a, valid)
    }

    /// Lemma 1.2. Lifting joins in branches that cannot be taken: `p ? (p ? AF : AM) : AF` is below
    /// `AF`, but lifts to `AM` if `p` is not valid.
    #[refuted]
    lemma lift_mono_as_printed(a: Effect, b: Effect, valid: Set<Lock>) {
        writable(a),
        a <= b,
        --------------------------------
        lift(a, valid) <= lift(b, valid)
    }

    /// No path through `a` tests a lock twice, or one that is known to be held or free.
    fn tests_once(a: Effect, held: Set<Lock>, free: Set<Lock>) -> bool {
        match a {
            Basic(_) => true,
            If(lock, yes, no) => {
                !held.contains(lock)
                    && !free.contains(lock)
                    && tests_once(yes, held.insert(lock), free)
                    && tests_once(no, held, free.insert(lock))
            }
        }
    }

    /// The lock state agrees with what is known of the valid locks.
    fn fits_valid(state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>) -> bool {
        fits(state, held.intersection(valid), free.intersection(valid))
    }

    lemma fits_valid_nothing(state: Set<Lock>, valid: Set<Lock>) {
        fits_valid(state, Set::new(), Set::new(), valid)
    }

    lemma fits_valid_more_held(
        state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>, lock: Lock,
    ) {
        fits_valid(state, held, free, valid),
        !valid.contains(lock) || state.contains(lock),
        -------------------------------------------------
        fits_valid(state, held.insert(lock), free, valid)
    }

    lemma fits_valid_more_free(
        state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>, lock: Lock,
    ) {
        fits_valid(state, held, free, valid),
        !valid.contains(lock) || !state.contains(lock),
        -------------------------------------------------
        fits_valid(state, held, free.insert(lock), valid)
    }

    lemma fits_valid_lock(
        state: Set<Lock>, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>, lock: Lock,
    ) {
        fits_valid(state, held, free, valid),
        valid.contains(lock),
        ----------------------------------------------------------------------------------------------------
        (held.contains(lock) ==> state.contains(lock)) && (free.contains(lock) ==> !state.contains(lock))
    }

    #[induction(b)]
    #[using(
        under_join, below_join, apart_more_held, apart_more_free, apart_excludes,
        fits_valid_more_held, fits_valid_more_free, fits_valid_lock,
    )]
    lemma basic_below_lift(
        k: Combined, b: Effect, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>, state: Set<Lock>,
    ) {
        basic_below(k, b, held, free),
        apart(held, free),
        fits_valid(state, held, free, valid),
        -------------------------------------
        k <= under(lift(b, valid), state)
    }

    #[induction(a)]
    #[using(
        basic_below_lift, under_join, join_below, apart_more_held, apart_more_free,
        fits_valid_more_held, fits_valid_more_free,
    )]
    lemma lift_mono_in_state(
        a: Effect, b: Effect, held: Set<Lock>, free: Set<Lock>, valid: Set<Lock>, state: Set<Lock>,
    ) {
        below(a, b, held, free),
        tests_once(a, held, free),
        apart(held, free),
        fits_valid(state, held, free, valid),
        ------------------------------------------------------------
        under(lift(a, valid), state) <= under(lift(b, valid), state)
    }

    /// Lemma 1.2, where the lower effect tests no lock twice on a path.
    #[using(everywhere_below, lift_mono_in_state, apart_nothing, fits_valid_nothing)]
    lemma lift_mono(a: Effect, b: Effect, valid: Set<Lock>) {
        a <= b,
        tests_once(a, Set::new(), Set::new()),
        --------------------------------------
        lift(a, valid) <= lift(b, valid)
    }

    #[induction(b)]
    lemma basic_join_well_formed(k: Combined, b: Effect, valid: Set<Lock>) {
        well_formed(b, valid),
        ------------------------------------
        well_formed(basic_join(k, b), valid)
    }

    #[induction(a)]
    #[using(basic_join_well_formed)]
    lemma join_well_formed(a: Effect, b: Effect, valid: Set<Lock>) {
        well_formed(a, valid),
        well_formed(b, valid),
        ------------------------------
        well_formed(join(a, b), valid)
    }

    /// Lemma 8: a lifted effect is well formed.
    #[induction(a)]
    #[using(join_well_formed)]
    lemma lift_well_formed(a: Effect, valid: Set<Lock>) {
        well_formed(lift(a, valid), valid)
    }

    /// Lemma 9: after a valid lock is put for `x`, lifting has nothing to do. `inner` has the locks
    /// that are valid with `x` in scope, and `outer` those valid without. The second premise is what
    /// Lemma 6 makes of `value` being a valid lock.
    #[induction(a)]
    lemma lift_keeps_well_formed(a: Effect, x: Name, value: Lock, inner: Set<Lock>, outer: Set<Lock>) {
        well_formed(a, inner),
        forall(|lock: Lock| inner.contains(lock) ==> outer.contains(subst_lock(lock, [(x, value)]))),
        ---------------------------------------------------------------------------------------------
        lift(subst_effect(a, [(x, value)]), outer) == subst_effect(a, [(x, value)])
    }

    /// Lemma 11. Its proof takes an expression that is no value to be no valid lock, but a read of a
    /// final field is one: try `x ? AF : AM`. (So is a variable, which the first premise leaves out as
    /// well. The second says what is true of every environment.)
    #[refuted]
    #[sample(
        valid == Set::from([Null, first])
            && exists(|yes: Effect, no: Effect| a == If(Var(x), yes, no))
    )]
    lemma lift_after_subst_as_printed(a: Effect, x: Name, first: Lock, second: Lock, valid: Set<Lock>) {
        first is Read(_, _) || first == Other,
        valid.contains(Null) && !valid.contains(Other),
        writable(a),
        -------------------------------------------------------------------------------------------
        lift(subst_effect(a, [(x, second)]), valid) <= lift(subst_effect(a, [(x, first)]), valid)
    }

    /// A lock that is valid with an invalid one put for `x` does not mention `x`.
    #[induction(lock)]
    lemma valid_after_subst(lock: Lock, x: Name, first: Lock, second: Lock, valid: Set<Lock>) {
        !valid.contains(first),
        forall(|object: Lock, field: FieldName| valid.contains(Read(object, field)) ==> valid.contains(object)),
        valid.contains(subst_lock(lock, [(x, first)])),
        -----------------------------------------------------------------
        subst_lock(lock, [(x, second)]) == subst_lock(lock, [(x, first)])
    }

    #[induction(a)]
    #[using(valid_after_subst, under_join, below_join, join_below, Combined::order_refl)]
    lemma lift_after_subst_in_state(
        a: Effect, x: Name, first: Lock, second: Lock, valid: Set<Lock>, state: Set<Lock>,
    ) {
        !valid.contains(first),
        forall(|object: Lock, field: FieldName| valid.contains(Read(object, field)) ==> valid.contains(object)),
        ------------------------------------------------------------------
        under(lift(subst_effect(a, [(x, second)]), valid), state)
            <= under(lift(subst_effect(a, [(x, first)]), valid), state)
    }

    /// Lemma 11, where `first` is no valid lock. The second premise is true of every environment:
    /// a read is a valid lock only if its object is.
    #[using(everywhere_below, lift_after_subst_in_state)]
    lemma lift_after_subst(a: Effect, x: Name, first: Lock, second: Lock, valid: Set<Lock>) {
        !valid.contains(first),
        forall(|object: Lock, field: FieldName| valid.contains(Read(object, field)) ==> valid.contains(object)),
        -----------------------------------------------------------------------------------------
        lift(subst_effect(a, [(x, second)]), valid) <= lift(subst_effect(a, [(x, first)]), valid)
    }
}
