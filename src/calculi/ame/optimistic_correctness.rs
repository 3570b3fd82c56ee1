obligato::calculus! {
    //! The optimistic machine implements the strong semantics on separated programs (§7.3 and §7.4).
    part of ame;

    /// §7.3.1. That a logged location has the mode `P` is reconstructed, from the proof of Theorem 7.3.
    #[show("{env} ⊢ {s}")]
    judgment mode_typed_racing(env: ModeEnv, s: Racing) {
        rule State {
            mode_typed_store(env, store),
            for e in [..pool, ..tries.flat_map(|d| [d.active, d.origin, ..d.forks])] {
                mode_typed(env, P, e) -> Unit,
            },
            for (r, old) in log {
                mode_lookup(env, Located(r)) == Some(Ref(P, t)),
                mode_typed(env, P, old) -> t,
            },
            --------------------------------------------------------------------------
            mode_typed_racing(env, Racing(store, pool, tries, log))
        }
    }

    /// Some environment types the state.
    judgment separated_racing(s: Racing) {
        rule WellTyped {
            is_racing_state(s),
            mode_binds(variables(s.store, free(s))) -> env,
            mode_typed_racing(env, s),
            -----------------------------------------------
            separated_racing(s)
        }
    }

    /// Lemma 7.1.
    #[tested]
    #[brief]
    #[sample(env == mode_cells(), racing() -> s, mode_typed(env, P, v) -> _)]
    lemma optimistic_update(env: ModeEnv, s: Racing, r: Location, p: Mode, v: Value, t: ModeType) {
        mode_typed_racing(env, s),
        s.store.contains_key(r),
        mode_lookup(env, Located(r)) == Some(Ref(p, t)),
        mode_typed(env, p, v) -> t,
        -------------------------------------------------------------------
        mode_typed_racing(env, Racing { store: s.store.insert(r, v), ..s })
    }

    /// Lemma 7.2.
    #[tested]
    #[brief]
    #[sample(env == mode_cells(), racing() -> s)]
    lemma optimistic_contexts_decide_modes(env: ModeEnv, s: Racing) {
        mode_typed_racing(env, s),
        --------------------------------------------------------
        holes_have_modes(env, s.pool, s.tries.map(|d| d.active))
    }

    /// Theorem 7.3, for one step; any number follows by induction.
    #[tested]
    #[brief]
    #[sample(racing() -> s)]
    lemma optimistic_preservation(s: Racing, next: Racing) {
        separated_racing(s),
        optimistic(s) -> next,
        ----------------------
        separated_racing(next)
    }

    /// Theorem 7.4.
    #[tested]
    #[sample(sharing() -> (store, pool))]
    lemma optimistic_implements_strong(
        store: Store, pool: List<Term>, last_store: Store, last_pool: List<Term>,
    ) {
        separated(idle(store, pool)),
        optimistic*(Racing(store, pool, [], [])) -> Racing(last_store, last_pool, [], []),
        ----------------------------------------------------------------------------------
        strongly_explains(idle(store, pool), last_store, last_pool)
    }
}
