obligato::calculus! {
    //! Substitution in effects (Lemmas 1.1 and 6).
    part of yieldjava;

    #[show("{a}[{theta}]")]
    fn subst_effect(a: Effect, theta: Substitution) -> Effect {
        match a {
            Basic(_) => a,
            If(lock, yes, no) => {
                If(subst_lock(lock, theta), subst_effect(yes, theta), subst_effect(no, theta))
            }
        }
    }

    /// The locks that `a` tests and that are in `state` after the substitution.
    fn preimage(a: Effect, theta: Substitution, state: Set<Lock>) -> Set<Lock> {
        match a {
            Basic(_) => Set::new(),
            If(lock, yes, no) => {
                if state.contains(subst_lock(lock, theta)) {
                    preimage(yes, theta, state).union(preimage(no, theta, state)).insert(lock)
                } else {
                    preimage(yes, theta, state).union(preimage(no, theta, state))
                }
            }
        }
    }

    #[induction(a)]
    lemma in_preimage(a: Effect, theta: Substitution, state: Set<Lock>, lock: Lock) {
        preimage(a, theta, state).contains(lock)
            == (tests(a, lock) && state.contains(subst_lock(lock, theta)))
    }

    /// To substitute in an effect is to look at it in another lock state.
    #[induction(a)]
    lemma under_subst(a: Effect, theta: Substitution, state: Set<Lock>, before: Set<Lock>) {
        forall(|lock: Lock| {
            tests(a, lock) ==> before.contains(lock) == state.contains(subst_lock(lock, theta))
        }),
        --------------------------------------------------------
        under(subst_effect(a, theta), state) == under(a, before)
    }

    #[using(
        below_everywhere(a, b, preimage(a, theta, state).union(preimage(b, theta, state))),
        under_subst(a, theta, state, preimage(a, theta, state).union(preimage(b, theta, state))),
        under_subst(b, theta, state, preimage(a, theta, state).union(preimage(b, theta, state))),
        in_preimage,
    )]
    lemma subst_mono_in_state(a: Effect, b: Effect, theta: Substitution, state: Set<Lock>) {
        a <= b,
        ----------------------------------------------------------------------------
        under(subst_effect(a, theta), state) <= under(subst_effect(b, theta), state)
    }

    /// Lemma 1.1: substitution keeps the order, even where it merges locks.
    #[using(everywhere_below, subst_mono_in_state)]
    lemma subst_mono(a: Effect, b: Effect, theta: Substitution) {
        a <= b,
        ------------------------------------------------
        subst_effect(a, theta) <= subst_effect(b, theta)
    }

    /// The step of Lemma 6 that `S` commutes with substitution. The two sides are not even
    /// equivalent if a lock that the body tests becomes the block's own: take `S(p, ., q ? CY : AF)`
    /// and put `p` for `q`.
    #[refuted]
    #[sample(exists(|yes: Effect, no: Effect| a == If(Var(x), yes, no)))]
    lemma sync_subst_as_printed(lock: Lock, mark: OptYield, a: Effect, x: Name, value: Lock) {
        writable(sync_effect(lock, mark, a)),
        ------------------------------------------------------------------------------------
        equiv(
            subst_effect(sync_effect(lock, mark, a), [(x, value)]),
            sync_effect(subst_lock(lock, [(x, value)]), mark, subst_effect(a, [(x, value)]))
        )
    }

    /// That step, for a substitution that merges no lock of the body with that of the block.
    #[induction(a)]
    lemma sync_subst(lock: Lock, mark: OptYield, a: Effect, theta: Substitution) {
        forall(|other: Lock| {
            tests(a, other) && subst_lock(other, theta) == subst_lock(lock, theta) ==> other == lock
        }),
        -------------------------------------------------------------------------
        subst_effect(sync_effect(lock, mark, a), theta)
            == sync_effect(subst_lock(lock, theta), mark, subst_effect(a, theta))
    }
}
