obligato::calculus! {
    //! The type system for yielding (§3.1 and §3.2.2).
    part of ame;

    /// Whether evaluation may reach an `unprotected`, and so end the transaction.
    enum Yielding { NoYields, Yields }

    /// The paper's `q <: p`.
    fn is_below(q: Yielding, p: Yielding) -> bool {
        p == Yields || p == q
    }

    /// Figure 5.
    enum YieldType {
        #[show("Unit")]
        Unit,
        #[show("Bool")]
        Bool,
        #[show("{0} →[{1}] {2}", right = 10)]
        Arrow(YieldType, Yielding, YieldType),
        #[show("Ref {0}", right = 20)]
        Ref(YieldType),
    }

    enum YieldEnv {
        #[show("∅")]
        Empty,
        #[show("{0}, {1}: {2}", left = 10)]
        Bind(YieldEnv, Variable, YieldType),
    }

    fn yield_lookup(env: YieldEnv, x: Variable) -> Option<YieldType> {
        match env {
            Empty => None,
            Bind(outer, y, t) => if x == y { Some(t) } else { yield_lookup(outer, x) },
        }
    }

    fn yield_hide(env: YieldEnv, x: Variable) -> YieldEnv {
        match env {
            Empty => Empty,
            Bind(outer, y, t) => if x == y { outer } else { Bind(yield_hide(outer, x), y, t) },
        }
    }

    fn yield_append(env: YieldEnv, inner: YieldEnv) -> YieldEnv {
        match inner {
            Empty => env,
            Bind(rest, x, t) => Bind(yield_append(env, rest), x, t),
        }
    }

    fn yield_locations(env: YieldEnv) -> Set<Location> {
        match env {
            Empty => Set::new(),
            Bind(outer, Named(_), _) => yield_locations(outer),
            Bind(outer, Located(r), _) => yield_locations(outer).insert(r),
        }
    }

    #[show("{env} ⊢ ⋄")]
    judgment yield_env(env: YieldEnv) {
        rule EnvEmpty {
            yield_env(Empty)
        }
        rule EnvVar {
            yield_env(env),
            yield_lookup(env, x) == None,
            -----------------------------
            yield_env(Bind(env, x, t))
        }
    }

    /// Figure 6, and the rule for assertions.
    #[show("{env}; {p} ⊢ {e} : {t}")]
    judgment yield_typed(env: YieldEnv, p: Yielding, e: Term) -> (t: YieldType) {
        rule ExpUnit {
            yield_env(env),
            ---------------------------------
            yield_typed(env, p, Unit) -> Unit
        }
        rule ExpBoolFalse {
            yield_env(env),
            ----------------------------------
            yield_typed(env, p, False) -> Bool
        }
        rule ExpBoolTrue {
            yield_env(env),
            ---------------------------------
            yield_typed(env, p, True) -> Bool
        }
        rule ExpVar {
            yield_lookup(env, Named(x)) == Some(t),
            yield_env(env),
            ---------------------------------------
            yield_typed(env, p, Var(x)) -> t
        }
        /// The paper's (Exp x) again, for the variables that are locations.
        rule ExpLocation {
            yield_lookup(env, Located(r)) == Some(t),
            yield_env(env),
            -----------------------------------------
            yield_typed(env, p, Loc(r)) -> t
        }
        /// The paper renames `x` if it is bound already. Here it hides the earlier binding, so the first
        /// premise, which there follows from the second, is written out.
        rule ExpFun {
            yield_env(env),
            yield_typed(Bind(yield_hide(env, Named(x)), Named(x), s), p, e) -> t,
            ---------------------------------------------------------------------
            yield_typed(env, q, Lam(x, e)) -> Arrow(s, p, t)
        }
        rule ExpAppl {
            yield_typed(env, p, e1) -> Arrow(s, q, t),
            yield_typed(env, p, e2) -> s,
            is_below(q, p),
            ------------------------------------------
            yield_typed(env, p, App(e1, e2)) -> t
        }
        rule ExpRef {
            yield_typed(env, p, e) -> t,
            -------------------------------------
            yield_typed(env, p, Ref(e)) -> Ref(t)
        }
        rule ExpDeref {
            yield_typed(env, p, e) -> Ref(t),
            ----------------------------------
            yield_typed(env, p, Deref(e)) -> t
        }
        rule ExpSet {
            yield_typed(env, p, e1) -> Ref(t),
            yield_typed(env, p, e2) -> t,
            -------------------------------------------
            yield_typed(env, p, Assign(e1, e2)) -> Unit
        }
        rule ExpAsync {
            yield_typed(env, p, e) -> Unit,
            -------------------------------------
            yield_typed(env, q, Async(e)) -> Unit
        }
        rule ExpBlock {
            yield_typed(env, p, e) -> Bool,
            ------------------------------------------
            yield_typed(env, p, BlockUntil(e)) -> Unit
        }
        rule ExpUnprotect {
            yield_typed(env, p, e) -> t,
            ---------------------------------------------
            yield_typed(env, Yields, Unprotected(e)) -> t
        }
        rule ExpAssert {
            yield_typed(env, NoYields, e) -> t,
            -----------------------------------
            yield_typed(env, p, Assert(e)) -> t
        }
    }

    /// `env` gives some type to each of these variables, and to no other.
    judgment yield_binds(xs: Set<Variable>) -> (env: YieldEnv) {
        rule Nothing {
            xs.is_empty(),
            ------------------------
            yield_binds(xs) -> Empty
        }
        rule More {
            xs.contains(x),
            yield_binds(xs.remove(x)) -> env,
            ----------------------------------
            yield_binds(xs) -> Bind(env, x, t)
        }
    }

    /// §3.2.2. There is one effect for each expression of the pool, and `p` for the active one.
    #[show("{env}; {effects}, {p} ⊢ {s}")]
    judgment yield_typed_state(env: YieldEnv, s: State) -> (effects: List<Yielding>, p: Yielding) {
        rule State {
            yield_locations(env) == store.keys(),
            for (r, v) in store {
                yield_lookup(env, Located(r)) == Some(Ref(t)),
                yield_typed(env, NoYields, v) -> t,
            },
            for e in pool, q in effects { yield_typed(env, q, e) -> Unit },
            yield_typed(env, p, active) -> Unit,
            ---------------------------------------------------------------------------
            yield_typed_state(env, State(store, Threads(pool, active))) -> (effects, p)
        }
    }

    /// Some environment types the state.
    judgment yield_well_typed(s: State) {
        rule WellTyped {
            is_state(s),
            yield_binds(variables(s.store, free(s))) -> env,
            yield_typed_state(env, s) -> (_, _),
            ------------------------------------------------
            yield_well_typed(s)
        }
    }
}
