obligato::calculus! {
    //! The effects of loops and of synchronized blocks (§5.2, §A.2, and the lemmas of §B).
    part of yieldjava;

    #[using(everywhere_below, under_seq, under_join, under_star, star_unfold, Combined::order_refl)]
    lemma effect_star_unfold(a: Effect) {
        equiv(star(a), join(Basic((A, F)), seq(a, star(a))))
    }

    /// Lemma 10: a `while` loop has the effect of its first unrolling.
    #[using(effect_star_unfold)]
    lemma while_unroll(test: Effect, body: Effect) {
        equiv(
            seq(test, star(seq(body, test))),
            seq(test, join(seq(body, seq(test, star(seq(body, test)))), Basic((A, F))))
        )
    }

    /// Whether an operation is marked as a point where the thread may yield.
    enum OptYield {
        #[show(".")]
        NoYield,
        #[show("..")]
        Yield,
    }

    #[show("⟦{mark}⟧")]
    fn yield_effect(mark: OptYield) -> Combined {
        match mark {
            NoYield => (A, F),
            Yield => (C, Y),
        }
    }

    /// The effect of a block that has to take its lock: the mark, an acquire, the body, a release.
    fn locked(mark: OptYield, k: Combined) -> Combined {
        seq(yield_effect(mark), (A, R), k, (A, L))
    }

    /// The effect of a synchronized block whose body has effect `a`.
    #[show("S({lock}, {mark}, {a})")]
    fn sync_effect(lock: Lock, mark: OptYield, a: Effect) -> Effect {
        match a {
            Basic(k) => If(lock, Basic(k), Basic(locked(mark, k))),
            If(tested, yes, no) => {
                if tested == lock {
                    sync_effect(lock, mark, yes)
                } else {
                    If(tested, sync_effect(lock, mark, yes), sync_effect(lock, mark, no))
                }
            }
        }
    }

    /// The effect of the rest of a block that has taken its lock.
    #[show("SI({lock}, {a})")]
    fn in_sync_effect(lock: Lock, a: Effect) -> Effect {
        match a {
            Basic(k) => Basic(seq(k, (A, L))),
            If(tested, yes, no) => {
                if tested == lock {
                    in_sync_effect(lock, yes)
                } else {
                    If(tested, in_sync_effect(lock, yes), in_sync_effect(lock, no))
                }
            }
        }
    }

    /// What is left of an effect in an evaluation context that holds these locks.
    #[show("Y({held}, {a})")]
    fn holding(held: Set<Lock>, a: Effect) -> Effect {
        match a {
            Basic(_) => a,
            If(lock, yes, no) => {
                if held.contains(lock) {
                    holding(held, yes)
                } else {
                    If(lock, holding(held, yes), holding(held, no))
                }
            }
        }
    }

    #[induction(a)]
    lemma under_sync_held(lock: Lock, mark: OptYield, a: Effect, state: Set<Lock>) {
        state.contains(lock),
        -----------------------------------------------------------
        under(sync_effect(lock, mark, a), state) == under(a, state)
    }

    #[induction(a)]
    lemma under_sync_free(lock: Lock, mark: OptYield, a: Effect, state: Set<Lock>) {
        !state.contains(lock),
        --------------------------------------------------------------------------------------
        under(sync_effect(lock, mark, a), state) == locked(mark, under(a, state.insert(lock)))
    }

    #[induction(a)]
    lemma under_in_sync(lock: Lock, a: Effect, state: Set<Lock>) {
        under(in_sync_effect(lock, a), state) == seq(under(a, state.insert(lock)), (A, L))
    }

    #[induction(a)]
    #[using(fits_held)]
    lemma under_holding(held: Set<Lock>, free: Set<Lock>, a: Effect, state: Set<Lock>) {
        fits(state, held, free),
        -------------------------------------------------
        under(holding(held, a), state) == under(a, state)
    }

    lemma acquire_only_adds(mark: OptYield, k: Combined) {
        seq(yield_effect(mark), seq(k, (A, L))) <= locked(mark, k)
    }

    /// Lemma 14: once a block has taken a lock that was free, what remains is within its effect.
    #[using(order_complete, under_seq, under_in_sync, under_sync_free, fits_free, acquire_only_adds)]
    lemma sync_sequential(lock: Lock, mark: OptYield, a: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        free.contains(lock),
        ------------------------------------------------------------------------------------------------------
        below(seq(Basic(yield_effect(mark)), in_sync_effect(lock, a)), sync_effect(lock, mark, a), held, free)
    }

    /// Lemma 15: where the lock is held, the body is within the effect of the block.
    #[using(order_complete, under_sync_held, fits_more_held, Combined::order_refl)]
    lemma sync_reentrant(lock: Lock, mark: OptYield, a: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held.insert(lock), free),
        -------------------------------------------------------------
        below(a, sync_effect(lock, mark, a), held.insert(lock), free)
    }

    lemma locked_is_no_left_mover(k: Combined) {
        !(locked(NoYield, k) <= (C, L))
    }

    /// Lemma 16: a block with no yield mark, on a lock that its context does not hold, is no left mover.
    #[using(
        below_everywhere(holding(held, sync_effect(lock, NoYield, a)), Basic((C, L)), held),
        under_holding(held, Set::new(), sync_effect(lock, NoYield, a), held),
        under_sync_free(lock, NoYield, a, held),
        locked_is_no_left_mover(under(a, held.insert(lock))),
    )]
    lemma sync_not_left_mover(lock: Lock, a: Effect, held: Set<Lock>) {
        !held.contains(lock),
        ----------------------------------------------------------------
        !(holding(held, sync_effect(lock, NoYield, a)) <= Basic((C, L)))
    }

    /// No branch is undefined, as in every effect that the paper can write. The refuted claims ask
    /// for this, so that no counterexample rests on `Undefined`.
    fn writable(a: Effect) -> bool {
        match a {
            Basic(k) => defined(k),
            If(_, yes, no) => writable(yes) && writable(no),
        }
    }

    /// Lemma 17. Its proof takes the context's locks to be held, which the plain order does not:
    /// with `p` held, `p ? AF : CY` leaves `AF`, and that is not below `CY`.
    #[refuted]
    lemma held_subeffect_as_printed(a: Effect, held: Set<Lock>) {
        writable(a),
        ---------------------
        holding(held, a) <= a
    }

    /// Lemma 17, in the order that knows the context's locks to be held.
    #[using(order_complete, under_holding, Combined::order_refl)]
    lemma held_subeffect(a: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        --------------------------------------
        below(holding(held, a), a, held, free)
    }

    /// Lemma 19: the rest of a block covers its body and then a release.
    #[using(order_complete, under_seq, under_in_sync, under_reentered, fits_held, Combined::order_refl)]
    lemma in_sync_release(lock: Lock, a: Effect, held: Set<Lock>, free: Set<Lock>) {
        apart(held, free),
        held.contains(lock),
        -----------------------------------------------------------------
        below(seq(a, Basic((A, L))), in_sync_effect(lock, a), held, free)
    }

    lemma release_mono(first: Combined, rest: Combined, k: Combined) {
        seq(first, rest) <= k,
        -----------------------------------------------
        seq(first, seq(rest, (A, L))) <= seq(k, (A, L))
    }

    /// Lemma 20: a step of a block's body is a step of the block.
    #[using(order_complete, order_sound, under_seq, under_in_sync, under_reentered, fits_held, release_mono)]
    lemma in_sync_mono(
        lock: Lock, first: Effect, rest: Effect, a: Effect, held: Set<Lock>, free: Set<Lock>,
    ) {
        apart(held, free),
        held.contains(lock),
        below(seq(first, rest), a, held, free),
        ----------------------------------------------------------------------------------
        below(seq(first, in_sync_effect(lock, rest)), in_sync_effect(lock, a), held, free)
    }
}
