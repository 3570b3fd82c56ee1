obligato::calculus! {
    //! Soundness of the type system for yielding (§3.2).
    part of ame;

    /// The most that a derivation with effect `p` allows at the hole.
    fn yielding_at_hole(ctx: Eval, p: Yielding) -> Yielding {
        match ctx {
            Hole => p,
            App1(inner, _) | App2(_, inner) | Assign1(inner, _) | Assign2(_, inner) => {
                yielding_at_hole(inner, p)
            }
            Ref(inner) | Deref(inner) | BlockUntil(inner) => yielding_at_hole(inner, p),
            Assert(inner) => yielding_at_hole(inner, NoYields),
            Unprotected(inner) => yielding_at_hole(inner, Yields),
        }
    }

    /// Lemma 3.1. The paper cuts a subderivation out; here a new variable `z` stands in its place.
    #[tested]
    #[brief]
    #[sample(env == yield_cells(), z == Name("hole"))]
    lemma yielding_replacement(
        env: YieldEnv, p: Yielding, ctx: Eval, z: Name, e: Term, s: YieldType, t: YieldType,
    ) {
        yield_typed(Bind(env, Named(z), s), p, ctx[Var(z)]) -> t,
        !is_free(z, ctx[Unit]),
        yield_typed(env, yielding_at_hole(ctx, p), e) -> s,
        ---------------------------------------------------------
        yield_typed(env, p, ctx[e]) -> t
    }

    /// Lemma 3.2.
    #[proved(coq)]
    #[brief]
    lemma values_do_not_yield(env: YieldEnv, p: Yielding, v: Value, t: YieldType) {
        yield_typed(env, p, v) -> t,
        ----------------------------------
        yield_typed(env, NoYields, v) -> t
    }

    /// Lemma 3.3.
    #[proved(coq)]
    #[brief]
    #[induction(yield_typed)]
    lemma no_yields_is_below_yields(env: YieldEnv, e: Term, t: YieldType) {
        yield_typed(env, NoYields, e) -> t,
        -----------------------------------
        yield_typed(env, Yields, e) -> t
    }

    /// Lemma 3.4.
    #[tested]
    #[brief]
    lemma yielding_substitution(
        env: YieldEnv, x: Name, s: YieldType, inner: YieldEnv, p: Yielding, e: Term, t: YieldType, arg: Term,
    ) {
        yield_typed(yield_append(Bind(env, Named(x), s), inner), p, e) -> t,
        yield_typed(env, NoYields, arg) -> s,
        --------------------------------------------------------------------
        yield_typed(yield_append(env, inner), p, subst(e, x, arg)) -> t
    }

    /// Lemma 3.5.
    #[tested]
    #[brief]
    #[sample(env == yield_cells(), yielding_program() -> s, yield_typed(env, NoYields, v) -> _)]
    lemma yielding_update(
        env: YieldEnv, s: State, effects: List<Yielding>, p: Yielding, r: Location, v: Value, t: YieldType,
    ) {
        yield_typed_state(env, s) -> (effects, p),
        s.store.contains_key(r),
        yield_lookup(env, Located(r)) == Some(Ref(t)),
        yield_typed(env, NoYields, v) -> t,
        ------------------------------------------------------------------------------
        yield_typed_state(env, State(s.store.insert(r, v), s.threads)) -> (effects, p)
    }

    /// Lemma 3.6: with `unprotected` next to run, the effect is never `NoYields`.
    #[proved(coq)]
    #[brief]
    #[induction(ctx)]
    lemma unprotected_yields(env: YieldEnv, p: Yielding, ctx: ProtectedEval, e: Term, t: YieldType) {
        yield_typed(env, p, ctx[Unprotected(e)]) -> t,
        ----------------------------------------------
        p != NoYields
    }

    /// Theorem 3.7.
    #[tested]
    #[sample(yielding_program() -> s)]
    lemma yielding_preservation(s: State, later: State) {
        yield_well_typed(s),
        strong*(s) -> later,
        -----------------------
        yield_well_typed(later)
    }

    /// The state's next transition ends a transaction inside an assertion.
    judgment violates_assertion(s: State) {
        rule Unprotect(outer: ProtectedEval, inner: ProtectedEval) {
            violates_assertion(State(store, Threads(pool, outer[Assert(inner[Unprotected(e)])])))
        }
    }

    /// Corollary 3.8.
    #[tested]
    #[sample(yielding_program() -> s)]
    lemma no_assertion_violation(s: State, later: State) {
        yield_well_typed(s),
        strong*(s) -> later,
        --------------------------
        !violates_assertion(later)
    }

    subset Operation: Term =
        | App(Lam(_, _), Value)
        | Ref(Value)
        | Deref(Loc(_))
        | Assign(Loc(_), Value)
        | Async(_)
        | BlockUntil(True)
        | BlockUntil(False)
        | Unprotected(_)
        | Assert(Value);

    /// Lemma 3.9. Locations are variables, and nothing here makes `env` give them reference types:
    /// `blockUntil r` is well typed where `r` is a `Bool`.
    #[refuted]
    lemma decomposition_as_printed(env: YieldEnv, p: Yielding, e: Term, t: YieldType) {
        yield_typed(env, p, e) -> t,
        free(e).is_empty(),
        --------------------------------------------------------------------
        e is Value || exists(|ctx: ProtectedEval, f: Operation| e == ctx[f])
    }

    fn locations_are_references(env: YieldEnv) -> bool {
        match env {
            Empty => true,
            Bind(outer, x, t) => (x is Named(_) || t is Ref(_)) && locations_are_references(outer),
        }
    }

    /// The same, where each location has a reference type, as in a well-typed state.
    #[tested]
    #[brief]
    #[sample(env == yield_cells())]
    lemma decomposition(env: YieldEnv, p: Yielding, e: Term, t: YieldType) {
        yield_typed(env, p, e) -> t,
        free(e).is_empty(),
        locations_are_references(env),
        --------------------------------------------------------------------
        e is Value || exists(|ctx: ProtectedEval, f: Operation| e == ctx[f])
    }

    /// Lemma 3.10.
    #[tested]
    #[brief]
    #[sample(yielding_program() -> start, strong*(start) -> s)]
    lemma typed_states_are_unstuck(s: State) {
        yield_well_typed(s),
        free(s.threads.active).is_empty(),
        ----------------------------------
        unstuck(s)
    }

    /// Theorem 3.11.
    #[tested]
    #[sample(yielding_program() -> s)]
    lemma progress(s: State, later: State) {
        yield_well_typed(s),
        is_closed(s),
        strong*(s) -> later,
        --------------------
        unstuck(later)
    }
}
