obligato::calculus! {
    //! Lemmas 6, 7, 12 and 13, about environments, under the usual reading.
    part of yieldjava;

    #[show("{env} − {x}")]
    fn without(env: Env, x: Name) -> Env {
        Env { variables: env.variables.filter(|it| it.name != x), ..env }
    }

    /// `v` has the type that `env` gives to `x`.
    #[show("{p}; {env} ⊢ {x} := {v}")]
    judgment can_replace(p: Program, env: Env, x: Name, v: Term) {
        rule Value(v: Value) {
            setting(p, env),
            is_env(p, env),
            env.variables.contains(Binding(c, x)),
            typed(EveryState, p, without(env, x), v) -> (c, Basic(AF)),
            -----------------------------------------------------------
            can_replace(p, env, x, v)
        }
    }

    /// Lemma 6.6, even with equivalent effects in place of equal ones. Where `v` is a lock that `e`
    /// already takes, code that was atomic can become compound.
    #[refuted]
    #[sample(open_term() -> (p, env, e), x == Name("x"), v == "@p")]
    lemma substitution_as_printed(p: Program, env: Env, x: Name, v: Value, e: Term, c: Type, a: Effect) {
        can_replace(p, env, x, v),
        typed(EveryState, p, env, e) -> (c, a),
        can_run(EveryState, a),
        ------------------------------------------------------------------------------------------
        exists(|after: Effect| typed(EveryState, p, without(env, x), subst(e, x, v)) -> (c, after)
            && equiv(after, subst_effect(a, [(x, lock_of(v))])))
    }

    /// An address that `e` does not mention.
    fn is_new_to(v: Term, e: Term) -> bool {
        match v { At(rho) => !occurs(rho, e), _ => false }
    }

    /// Lemma 6.6. The effect is as printed if `v` is new to `e`. Otherwise it may gain a yield, and
    /// commutes as before; that is all that Theorem 1 needs.
    #[tested]
    #[brief]
    #[sample(open_term() -> (p, env, e), x == Name("x"), ["@p", "@q", Null].contains(v))]
    lemma substitution(p: Program, env: Env, x: Name, v: Value, e: Term, c: Type, a: Effect) {
        can_replace(p, env, x, v),
        typed(EveryState, p, env, e) -> (c, a),
        can_run(EveryState, a) || is_new_to(v, e),
        -----------------------------------------------------------------------------------------------
        exists(|after: Effect| typed(EveryState, p, without(env, x), subst(e, x, v)) -> (c, after) && {
            let expected = subst_effect(a, [(x, lock_of(v))]);
            if is_new_to(v, e) { after == expected } else { after <= join(expected, Basic(CY)) }
        })
    }

    fn subst_spec(spec: Spec, theta: Substitution) -> Spec {
        match spec {
            Depending(lock, yes, no) => {
                Depending(subst_lock(lock, theta), subst_spec(yes, theta), subst_spec(no, theta))
            }
            _ => spec,
        }
    }

    /// A method for the search to try, with `e` as its body.
    judgment method_around(e: Term) -> (method: Method) {
        rule Around {
            ["compound", "atomic", "(x ? mover : compound)", "(x.f ? atomic : (x.v ? (C, L) : compound))"]
                .contains(spec),
            --------------------------------------------------------------------------------------------------
            method_around(e) -> Method(Some(spec), "K", MethodName("n"), [], e)
        }
    }

    /// Lemma 6.5. Its proof takes an invalid lock to stay invalid. But `x.g` is also invalid if the class
    /// of `x` has no `g`, and `null` has every class.
    #[refuted]
    #[sample(
        p == "class K { } class J { final K g; }", env == "{}, {}, [K x]", x == Name("x"), v == Null,
        a == If("x.g", Basic(AF), Basic(AM)),
    )]
    lemma substitution_elsewhere_as_printed(p: Program, env: Env, x: Name, v: Value, a: Effect) {
        can_replace(p, env, x, v),
        --------------------------------------------------------------
        lifted(p, without(env, x), subst_effect(a, [(x, lock_of(v))]))
            == subst_effect(lifted(p, env, a), [(x, lock_of(v))])
    }

    /// Lemma 6.1 to 6.5: environments, methods, effects, locks and lifting. The part about methods
    /// rests on 6.6, so it asks that `v` be new to the body. That about lifting asks that `v` have no
    /// type that `x` lacks.
    #[tested]
    #[brief]
    #[sample(
        open_term() -> (p, env, e), method_around(e) -> method,
        x == Name("x"), ["@p", "@q", Null].contains(v),
    )]
    lemma substitution_elsewhere(p: Program, env: Env, x: Name, v: Value, method: Method) {
        can_replace(p, env, x, v),
        ------------------------------------------------------------------------------------------------------
        {
            let after = without(env, x);
            let theta = [(x, lock_of(v))];
            let a = declared_effect(method);
            let spec = Some(subst_spec(method.spec.unwrap_or(BothMover), theta));
            let body = subst(method.body, x, v);
            is_env(p, after)
                && (typed_method(EveryState, p, env, method) && is_new_to(v, method.body)
                    ==> typed_method(EveryState, p, after, Method { spec, body, ..method }))
                && (is_effect(p, env, a) ==> is_effect(p, after, subst_effect(a, theta)))
                && valid_locks(p, env, a).all(|lock| is_valid(p, after, subst_lock(lock, theta)))
                && (path_types(p, after, lock_of(v)) == path_types(p, env, Var(x))
                    ==> lifted(p, after, subst_effect(a, theta)) == subst_effect(lifted(p, env, a), theta))
        }
    }

    /// Lemma 7.
    #[tested]
    #[brief]
    #[sample(open_term() -> (p, env, e))]
    lemma effects_are_well_formed(p: Program, env: Env, e: Term, a: Effect) {
        setting(p, env),
        typed(EveryState, p, env, e) -> (_, a),
        ---------------------------------------
        is_effect(p, env, a)
    }

    /// Lemma 12, for a variable that is new to the method, as bound names can always be made.
    #[tested]
    #[brief]
    #[sample(
        open_term() -> (p, smaller, e), method_around(e) -> method,
        x == Name("w"), env == extended(smaller, ["K w"]),
    )]
    lemma environment_strengthening(p: Program, env: Env, x: Name, method: Method) {
        setting(p, env),
        is_env(p, env),
        !occurs(x, method),
        ----------------------------------------------------------------------------------------------
        {
            let before = without(env, x);
            let a = declared_effect(method);
            (typed_method(EveryState, p, before, method) ==> typed_method(EveryState, p, env, method))
                && (is_effect(p, before, a) ==> is_effect(p, env, a))
                && valid_locks(p, before, a) == valid_locks(p, env, a)
                && lifted(p, before, a) == lifted(p, env, a)
                && forall(|c: Type, b: Effect| typed(EveryState, p, before, method.body) -> (c, b)
                    ==> typed(EveryState, p, env, method.body) -> (c, b))
        }
    }

    /// Lemma 13: an effect depends on which objects there are, and not on what is in them.
    lemma object_map(p: Program, heap: Heap, other: Heap, e: Term, c: Type, a: Effect) {
        classes_in(heap) == classes_in(other),
        typed(EveryState, p, env_of(EveryState, p, heap), e) -> (c, a),
        ---------------------------------------------------------------
        typed(EveryState, p, env_of(EveryState, p, other), e) -> (c, a)
    }
}
