obligato::calculus! {
    //! The lemmas of §B about typing, under the usual reading. Those about effects alone are with
    //! the effects. `null` has many types, so a term may have several effects; the paper speaks as if
    //! it had one.
    part of yieldjava;

    /// The program is well typed, and the environment is one of the paper's.
    judgment setting(p: Program, env: Env) {
        rule Setting {
            env.finals == Map::new(),
            typed_program(EveryState, p),
            -----------------------------
            setting(p, env)
        }
    }

    /// Lemma 2.
    #[tested]
    #[sample(closed_term() -> (p, env, ctx[e]))]
    lemma context_subexpression(p: Program, env: Env, ctx: Eval, e: Term) {
        setting(p, env),
        typed(EveryState, p, env, ctx[e]) -> (_, _),
        --------------------------------------------
        typed(EveryState, p, env, e) -> (_, _)
    }

    /// Lemma 3. Its proof takes a lock to be a value, but `[].sync null` may have `@p.f` in its hole.
    #[refuted]
    #[sample(closed_term() -> (p, env, ctx[e]), v == "@p")]
    lemma sequentiality_as_printed(p: Program, env: Env, ctx: Eval, e: Term, v: Value, c: Type, a: Effect, rest: Effect) {
        setting(p, env),
        !(e is Value),
        typed(EveryState, p, env, ctx[e]) -> (c, a),
        typed(EveryState, p, env, ctx[v]) -> (c, rest),
        -----------------------------------------------------------------------------------------------------------
        exists(|first: Effect| typed(EveryState, p, env, e) -> (_, first) && seq(holding(locks_at(ctx), first), rest) <= a)
    }

    /// Lemma 3, where `e` is no valid lock, for a value that has its types, and for some effect of the rest.
    #[tested]
    #[sample(closed_term() -> (p, env, ctx[e]), ["@p", Null].contains(v))]
    lemma sequentiality(p: Program, env: Env, ctx: Eval, e: Term, v: Value, c: Type, a: Effect) {
        setting(p, env),
        !is_valid(p, env, lock_of(e)),
        typed(EveryState, p, env, ctx[e]) -> (c, a),
        forall(|d: Type| typed(EveryState, p, env, e) -> (d, _) ==> typed(EveryState, p, env, v) -> (d, _)),
        -----------------------------------------------------------------------------------------------------
        exists(|first: Effect, rest: Effect| typed(EveryState, p, env, e) -> (_, first)
            && typed(EveryState, p, env, ctx[v]) -> (c, rest)
            && seq(holding(locks_at(ctx), first), rest) <= a)
    }

    /// What may take the place of `e1`: what it steps to, or a part of it.
    judgment replacement(p: Program, e1: Term) -> (e2: Term) {
        rule Value {
            ["@p", Null].contains(v),
            -------------------------
            replacement(p, e1) -> v
        }
        rule Acquired { replacement(p, Sync(At(rho), mark, e)) -> InSync(rho, e) }
        rule Reentered { replacement(p, Sync(l, mark, e)) -> e }
        rule Rest { replacement(p, Then(e1, e2)) -> e2 }
    }

    /// However `e1` is typed, `e2` has that type and, after the mark, no greater an effect.
    #[show("{p}; {env} ⊢ ⟦{mark}⟧; {e2} ⊑[{held}; {free}] {e1}")]
    judgment refines(p: Program, env: Env, mark: OptYield, e2: Term, e1: Term, held: Set<Lock>, free: Set<Lock>) {
        rule Refines {
            forall(|d: Type, a1: Effect| typed(EveryState, p, env, e1) -> (d, a1) ==> exists(|a2: Effect|
                typed(EveryState, p, env, e2) -> (d, a2) && below(seq(marked(mark), a2), a1, held, free))),
            --------------------------------------------
            refines(p, env, mark, e2, e1, held, free)
        }
    }

    /// Lemma 4, which fails as Lemma 3 does. The paper gives `e1` one type and one effect, meaning those
    /// that it has in the context; to ask that `e2` refine all of them only strengthens the premises.
    #[refuted]
    #[sample(closed_term() -> (p, env, ctx[e1]), e2 == "@p")]
    lemma context_replacement_as_printed(p: Program, env: Env, ctx: Eval, e1: Term, e2: Term) {
        setting(p, env),
        !(e1 is Value),
        typed(EveryState, p, env, ctx[e1]) -> (_, _),
        refines(p, env, NoYield, e2, e1, Set::new(), Set::new()),
        ------------------------------------------------------------------
        refines(p, env, NoYield, ctx[e2], ctx[e1], Set::new(), Set::new())
    }

    /// Lemma 4, where `e1` is no valid lock.
    #[tested]
    #[sample(closed_term() -> (p, env, ctx[e1]), replacement(p, e1) -> e2)]
    lemma context_replacement(p: Program, env: Env, ctx: Eval, e1: Term, e2: Term) {
        setting(p, env),
        !is_valid(p, env, lock_of(e1)),
        typed(EveryState, p, env, ctx[e1]) -> (_, _),
        refines(p, env, NoYield, e2, e1, Set::new(), Set::new()),
        -------------------------------------------------------------------
        refines(p, env, NoYield, ctx[e2], ctx[e1], Set::new(), Set::new())
    }

    /// Lemma 5, of which Lemma 4 is an instance.
    #[refuted]
    #[sample(closed_term() -> (p, env, ctx[e1]), e2 == "@p", held == Set::new(), free == Set::new())]
    lemma replacement_under_locks_as_printed(
        p: Program, env: Env, ctx: Eval, e1: Term, e2: Term, mark: OptYield, held: Set<Lock>, free: Set<Lock>,
    ) {
        setting(p, env),
        !(e1 is Value),
        apart(held, free) && apart(held.union(free), locks_at(ctx)),
        typed(EveryState, p, env, ctx[e1]) -> (_, _),
        refines(p, env, mark, e2, e1, held.union(locks_at(ctx)), free),
        ---------------------------------------------------------------
        refines(p, env, mark, ctx[e2], ctx[e1], held, free)
    }

    /// Lemma 5, repaired as Lemma 4 is.
    #[tested]
    #[sample(
        closed_term() -> (p, env, ctx[e1]), replacement(p, e1) -> e2,
        ["({}, {})", "({@p}, {})", "({}, {@p})"].contains((held, free)),
    )]
    lemma replacement_under_locks(
        p: Program, env: Env, ctx: Eval, e1: Term, e2: Term, mark: OptYield, held: Set<Lock>, free: Set<Lock>,
    ) {
        setting(p, env),
        !is_valid(p, env, lock_of(e1)),
        apart(held, free) && apart(held.union(free), locks_at(ctx)),
        typed(EveryState, p, env, ctx[e1]) -> (_, _),
        refines(p, env, mark, e2, e1, held.union(locks_at(ctx)), free),
        ---------------------------------------------------------------
        refines(p, env, mark, ctx[e2], ctx[e1], held, free)
    }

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
        --------------------------------------------------------------------------------------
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
    #[sample(open_term() -> (p, env, e), x == Name("x"), ["@p", "@q", Null].contains(v))]
    lemma substitution(p: Program, env: Env, x: Name, v: Value, e: Term, c: Type, a: Effect) {
        can_replace(p, env, x, v),
        typed(EveryState, p, env, e) -> (c, a),
        can_run(EveryState, a) || is_new_to(v, e),
        --------------------------------------------------------------------------------------
        exists(|after: Effect| typed(EveryState, p, without(env, x), subst(e, x, v)) -> (c, after) && {
            let expected = subst_effect(a, [(x, lock_of(v))]);
            if is_new_to(v, e) { after == expected } else { after <= join(expected, Basic(CY)) }
        })
    }

    fn subst_spec(spec: Spec, theta: Substitution) -> Spec {
        match spec {
            Depending(lock, yes, no) => Depending(subst_lock(lock, theta), subst_spec(yes, theta), subst_spec(no, theta)),
            _ => spec,
        }
    }

    /// A method for the search to try, with `e` as its body.
    judgment method_around(e: Term) -> (method: Method) {
        rule Around {
            ["compound", "atomic", "(x ? mover : compound)", "(x.f ? atomic : (x.v ? (C, L) : compound))"].contains(spec),
            ---------------------------------------------------------------------
            method_around(e) -> Method(Some(spec), "K", MethodName("n"), [], e)
        }
    }

    /// Lemma 6.1 to 6.5: environments, methods, effects, locks and lifting. The part about methods
    /// rests on 6.6, so it asks that `v` be new to the body.
    #[tested]
    #[sample(open_term() -> (p, env, e), method_around(e) -> method, x == Name("x"), ["@p", "@q", Null].contains(v))]
    lemma substitution_elsewhere(p: Program, env: Env, x: Name, v: Value, method: Method) {
        can_replace(p, env, x, v),
        --------------------------
        {
            let after = without(env, x);
            let theta = [(x, lock_of(v))];
            let a = declared_effect(method);
            let spec = Some(subst_spec(method.spec.unwrap_or(BothMover), theta));
            is_env(p, after)
                && (typed_method(EveryState, p, env, method) && is_new_to(v, method.body)
                    ==> typed_method(EveryState, p, after, Method { spec, body: subst(method.body, x, v), ..method }))
                && (is_effect(p, env, a) ==> is_effect(p, after, subst_effect(a, theta)))
                && valid_locks(p, env, a).all(|lock| is_valid(p, after, subst_lock(lock, theta)))
                && lifted(p, after, subst_effect(a, theta)) == subst_effect(lifted(p, env, a), theta)
        }
    }

    /// Lemma 7.
    #[tested]
    #[sample(open_term() -> (p, env, e))]
    lemma effects_are_well_formed(p: Program, env: Env, e: Term, a: Effect) {
        setting(p, env),
        typed(EveryState, p, env, e) -> (_, a),
        ---------------------------------------
        is_effect(p, env, a)
    }

    /// Lemma 12, for a variable that is new to the method, as bound names can always be made.
    #[tested]
    #[sample(open_term() -> (p, smaller, e), method_around(e) -> method, x == Name("w"), env == extended(smaller, ["K w"]))]
    lemma environment_strengthening(p: Program, env: Env, x: Name, method: Method) {
        setting(p, env),
        is_env(p, env),
        !occurs(x, method),
        -------------------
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
