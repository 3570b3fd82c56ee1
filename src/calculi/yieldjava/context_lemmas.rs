obligato::calculus! {
    //! Lemmas 2 to 5, about evaluation contexts, under the usual reading. `null` has many types, so a
    //! term may have several effects; the paper speaks as if it had one.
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
    #[brief]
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
    lemma sequentiality_as_printed(
        p: Program, env: Env, ctx: Eval, e: Term, v: Value, c: Type, a: Effect, rest: Effect,
    ) {
        setting(p, env),
        !(e is Value),
        typed(EveryState, p, env, ctx[e]) -> (c, a),
        typed(EveryState, p, env, ctx[v]) -> (c, rest),
        ------------------------------------------------------------------------------------------------------
        exists(|first: Effect| typed(EveryState, p, env, e) -> (_, first)
            && seq(holding(locks_at(ctx), first), rest) <= a)
    }

    /// Lemma 3, where `e` is no valid lock, for a value that has its types, and for some effect of the rest.
    #[tested]
    #[sample(closed_term() -> (p, env, ctx[e]), ["@p", Null].contains(v))]
    #[sample(in_order() -> (p, heap, ctx[e]), env == env_of(EveryState, p, heap), v == "@p")]
    lemma sequentiality(p: Program, env: Env, ctx: Eval, e: Term, v: Value, c: Type, a: Effect) {
        setting(p, env),
        !is_valid(p, env, lock_of(e)),
        typed(EveryState, p, env, ctx[e]) -> (c, a),
        forall(|d: Type| typed(EveryState, p, env, e) -> (d, _) ==> typed(EveryState, p, env, v) -> (d, _)),
        ----------------------------------------------------------------------------------------------------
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
    judgment refines(
        p: Program, env: Env, mark: OptYield, e2: Term, e1: Term, held: Set<Lock>, free: Set<Lock>,
    ) {
        rule Refines {
            forall(|d: Type, a1: Effect| typed(EveryState, p, env, e1) -> (d, a1) ==> exists(|a2: Effect|
                typed(EveryState, p, env, e2) -> (d, a2) && below(seq(marked(mark), a2), a1, held, free))),
            -----------------------------------------------------------------------------------------------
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
    #[brief]
    #[sample(closed_term() -> (p, env, ctx[e1]), replacement(p, e1) -> e2)]
    lemma context_replacement(p: Program, env: Env, ctx: Eval, e1: Term, e2: Term) {
        setting(p, env),
        !is_valid(p, env, lock_of(e1)),
        typed(EveryState, p, env, ctx[e1]) -> (_, _),
        refines(p, env, NoYield, e2, e1, Set::new(), Set::new()),
        ------------------------------------------------------------------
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
    #[brief]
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
}
