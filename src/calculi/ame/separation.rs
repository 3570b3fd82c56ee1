obligato::calculus! {
    //! The type system for separation (§4.1 and §4.2.1): each location is for protected code alone, or
    //! for unprotected code alone.
    part of ame;

    /// Protected or unprotected.
    enum Mode { P, U }

    /// Figure 7.
    enum ModeType {
        #[show("Unit")]
        Unit,
        #[show("Bool")]
        Bool,
        #[show("{0} →[{1}] {2}", right = 10)]
        Arrow(ModeType, Mode, ModeType),
        #[show("Ref[{0}] {1}", right = 20)]
        Ref(Mode, ModeType),
    }

    enum ModeEnv {
        #[show("∅")]
        Empty,
        #[show("{0}, {1}: {2}", left = 10)]
        Bind(ModeEnv, Variable, ModeType),
    }

    fn mode_lookup(env: ModeEnv, x: Variable) -> Option<ModeType> {
        match env {
            Empty => None,
            Bind(outer, y, t) => if x == y { Some(t) } else { mode_lookup(outer, x) },
        }
    }

    fn mode_hide(env: ModeEnv, x: Variable) -> ModeEnv {
        match env {
            Empty => Empty,
            Bind(outer, y, t) => if x == y { outer } else { Bind(mode_hide(outer, x), y, t) },
        }
    }

    fn mode_append(env: ModeEnv, inner: ModeEnv) -> ModeEnv {
        match inner {
            Empty => env,
            Bind(rest, x, t) => Bind(mode_append(env, rest), x, t),
        }
    }

    fn mode_locations(env: ModeEnv) -> Set<Location> {
        match env {
            Empty => Set::new(),
            Bind(outer, Named(_), _) => mode_locations(outer),
            Bind(outer, Located(r), _) => mode_locations(outer).insert(r),
        }
    }

    #[show("{env} ⊢ ⋄")]
    judgment mode_env(env: ModeEnv) {
        rule EnvEmpty {
            mode_env(Empty)
        }
        rule EnvVar {
            mode_env(env),
            mode_lookup(env, x) == None,
            ----------------------------
            mode_env(Bind(env, x, t))
        }
    }

    /// Figure 8.
    #[show("{env}; {p} ⊢ {e} : {t}")]
    judgment mode_typed(env: ModeEnv, p: Mode, e: Term) -> (t: ModeType) {
        rule ExpUnit {
            mode_env(env),
            --------------------------------
            mode_typed(env, p, Unit) -> Unit
        }
        rule ExpBoolFalse {
            mode_env(env),
            ---------------------------------
            mode_typed(env, p, False) -> Bool
        }
        rule ExpBoolTrue {
            mode_env(env),
            --------------------------------
            mode_typed(env, p, True) -> Bool
        }
        rule ExpVar {
            mode_lookup(env, Named(x)) == Some(t),
            mode_env(env),
            --------------------------------------
            mode_typed(env, p, Var(x)) -> t
        }
        /// The paper's (Exp x) again, for the variables that are locations.
        rule ExpLocation {
            mode_lookup(env, Located(r)) == Some(t),
            mode_env(env),
            ----------------------------------------
            mode_typed(env, p, Loc(r)) -> t
        }
        /// The paper renames `x` if it is bound already. Here it hides the earlier binding, so the first
        /// premise, which there follows from the second, is written out.
        rule ExpFun {
            mode_env(env),
            mode_typed(Bind(mode_hide(env, Named(x)), Named(x), s), p, e) -> t,
            -------------------------------------------------------------------
            mode_typed(env, q, Lam(x, e)) -> Arrow(s, p, t)
        }
        rule ExpAppl {
            mode_typed(env, p, e1) -> Arrow(s, p, t),
            mode_typed(env, p, e2) -> s,
            -----------------------------------------
            mode_typed(env, p, App(e1, e2)) -> t
        }
        rule ExpRef {
            mode_typed(env, p, e) -> t,
            ---------------------------------------
            mode_typed(env, p, Ref(e)) -> Ref(p, t)
        }
        rule ExpDeref {
            mode_typed(env, p, e) -> Ref(p, t),
            -----------------------------------
            mode_typed(env, p, Deref(e)) -> t
        }
        rule ExpSet {
            mode_typed(env, p, e1) -> Ref(p, t),
            mode_typed(env, p, e2) -> t,
            ------------------------------------------
            mode_typed(env, p, Assign(e1, e2)) -> Unit
        }
        rule ExpAsync {
            mode_typed(env, P, e) -> Unit,
            ------------------------------------
            mode_typed(env, p, Async(e)) -> Unit
        }
        rule ExpBlock {
            mode_typed(env, p, e) -> Bool,
            -----------------------------------------
            mode_typed(env, p, BlockUntil(e)) -> Unit
        }
        rule ExpUnprotect {
            mode_typed(env, U, e) -> t,
            ---------------------------------------
            mode_typed(env, p, Unprotected(e)) -> t
        }
    }

    /// `env` gives some type to each of these variables, and to no other.
    judgment mode_binds(xs: Set<Variable>) -> (env: ModeEnv) {
        rule Nothing {
            xs.is_empty(),
            -----------------------
            mode_binds(xs) -> Empty
        }
        rule More {
            xs.contains(x),
            mode_binds(xs.remove(x)) -> env,
            ---------------------------------
            mode_binds(xs) -> Bind(env, x, t)
        }
    }

    judgment mode_typed_store(env: ModeEnv, store: Store) {
        rule Store {
            mode_locations(env) == store.keys(),
            for (r, v) in store {
                mode_lookup(env, Located(r)) == Some(Ref(p, t)),
                mode_typed(env, p, v) -> t,
            },
            ----------------------------------------------------
            mode_typed_store(env, store)
        }
    }

    /// §4.2.1.
    #[show("{env} ⊢ {s}")]
    judgment mode_typed_state(env: ModeEnv, s: State) {
        rule State {
            mode_typed_store(env, store),
            for e in [..pool, active] { mode_typed(env, P, e) -> Unit },
            ------------------------------------------------------------
            mode_typed_state(env, State(store, Threads(pool, active)))
        }
    }

    /// Some environment types the state.
    judgment separated(s: State) {
        rule WellTyped {
            is_state(s),
            mode_binds(variables(s.store, free(s))) -> env,
            mode_typed_state(env, s),
            -----------------------------------------------
            separated(s)
        }
    }
}
