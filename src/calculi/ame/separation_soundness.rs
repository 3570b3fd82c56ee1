obligato::calculus! {
    //! Soundness of the type system for separation (§4.2).
    part of ame;

    /// The effect that a derivation with effect `p` has at the hole.
    fn mode_at_hole(ctx: Eval, p: Mode) -> Mode {
        match ctx {
            Hole => p,
            App1(inner, _) | App2(_, inner) | Assign1(inner, _) | Assign2(_, inner) => mode_at_hole(inner, p),
            Ref(inner) | Deref(inner) | BlockUntil(inner) | Assert(inner) => mode_at_hole(inner, p),
            Unprotected(_) => U,
        }
    }

    /// Lemma 4.1, stated as Lemma 3.1 is.
    #[tested]
    #[brief]
    #[sample(env == mode_cells(), z == Name("hole"))]
    lemma separation_replacement(env: ModeEnv, p: Mode, ctx: Eval, z: Name, e: Term, s: ModeType, t: ModeType) {
        mode_typed(Bind(env, Named(z), s), p, ctx[Var(z)]) -> t,
        !is_free(z, ctx[Unit]),
        mode_typed(env, mode_at_hole(ctx, p), e) -> s,
        --------------------------------------------------------
        mode_typed(env, p, ctx[e]) -> t
    }

    /// Lemma 4.2.
    #[proved(coq)]
    #[brief]
    lemma values_have_either_effect(env: ModeEnv, p: Mode, q: Mode, v: Value, t: ModeType) {
        mode_typed(env, p, v) -> t,
        ---------------------------
        mode_typed(env, q, v) -> t
    }

    /// Lemma 4.3.
    #[tested]
    #[brief]
    lemma separation_substitution(
        env: ModeEnv, x: Name, s: ModeType, inner: ModeEnv, p: Mode, q: Mode, e: Term, t: ModeType, v: Value,
    ) {
        mode_typed(mode_append(Bind(env, Named(x), s), inner), p, e) -> t,
        mode_typed(env, q, v) -> s,
        ------------------------------------------------------------------
        mode_typed(mode_append(env, inner), p, subst(e, x, v)) -> t
    }

    /// Lemma 4.4.
    #[tested]
    #[brief]
    #[sample(env == mode_cells(), separated_program() -> s, mode_typed(env, P, v) -> _)]
    lemma separation_update(env: ModeEnv, s: State, r: Location, p: Mode, v: Value, t: ModeType) {
        mode_typed_state(env, s),
        s.store.contains_key(r),
        mode_lookup(env, Located(r)) == Some(Ref(p, t)),
        mode_typed(env, p, v) -> t,
        -------------------------------------------------------------
        mode_typed_state(env, State(s.store.insert(r, v), s.threads))
    }

    /// What is in a hole of an active expression has the effect `P`, and in one of the pool `U`.
    judgment holes_have_modes(env: ModeEnv, pool: List<Term>, actives: List<Term>) {
        rule Holes {
            forall(|ctx: ProtectedEval, e: Term| actives.contains(ctx[e]) ==> mode_typed(env, P, e) -> _),
            forall(|ctx: UnprotectedEval, e: Term| pool.contains(ctx[e]) ==> mode_typed(env, U, e) -> _),
            ----------------------------------------------------------------------------------------------
            holes_have_modes(env, pool, actives)
        }
    }

    /// Lemma 4.5.
    #[tested]
    #[brief]
    #[sample(env == mode_cells(), separated_program() -> start, strong*(start) -> s)]
    lemma contexts_decide_modes(env: ModeEnv, s: State) {
        mode_typed_state(env, s),
        ---------------------------------------------------------
        holes_have_modes(env, s.threads.pool, [s.threads.active])
    }

    /// Theorem 4.6.
    #[tested]
    #[sample(separated_program() -> s)]
    #[sample(forking() -> s)]
    lemma separation_preservation(s: State, later: State) {
        separated(s),
        strong*(s) -> later,
        --------------------
        separated(later)
    }

    /// Lemma 4.7.
    #[tested]
    #[brief]
    #[sample(separated_program() -> s)]
    lemma separation_gives_yielding(s: State) {
        separated(s),
        -------------------
        yield_well_typed(s)
    }

    /// Theorem 4.8.
    #[tested]
    #[brief]
    #[sample(separated_program() -> s)]
    lemma separation_progress(s: State, later: State) {
        separated(s),
        is_closed(s),
        strong*(s) -> later,
        --------------------
        unstuck(later)
    }
}
