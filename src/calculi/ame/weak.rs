obligato::calculus! {
    //! The weak semantics (§5): unprotected code may run beside a transaction.
    part of ame;

    fn is_protected_outside_lambdas(e: Term) -> bool {
        match e {
            Unit | False | True | Var(_) | Loc(_) | Lam(_, _) => true,
            App(e1, e2) | Assign(e1, e2) => {
                is_protected_outside_lambdas(e1) && is_protected_outside_lambdas(e2)
            }
            Ref(part) | Deref(part) | Async(part) | BlockUntil(part) | Assert(part) => {
                is_protected_outside_lambdas(part)
            }
            Unprotected(_) => false,
        }
    }

    /// The language of §5: it has no assertion, and within `async` each `unprotected` is under a λ.
    fn is_restricted(e: Term) -> bool {
        match e {
            Unit | False | True | Var(_) | Loc(_) => true,
            App(e1, e2) | Assign(e1, e2) => is_restricted(e1) && is_restricted(e2),
            Lam(_, part) | Ref(part) | Deref(part) | BlockUntil(part) | Unprotected(part) => {
                is_restricted(part)
            }
            Async(part) => is_protected_outside_lambdas(part) && is_restricted(part),
            Assert(_) => false,
        }
    }

    fn is_restricted_state(s: State) -> bool {
        is_state(s)
            && s.store.all(|(_, v)| is_restricted(v))
            && [s.threads.active, ..s.threads.pool].all(|e| is_restricted(e))
    }

    /// Figure 9's 𝒢.
    context WeakEval: Threads = Threads([.., UnprotectedEval, ..], _) | Threads(_, ProtectedEval);

    /// What sort of transition a rule makes.
    enum Kind {
        /// A protected transition that goes forwards.
        Inside,
        /// An unprotected transition.
        Outside,
        Activate,
        /// The transaction ends and keeps its effects.
        Commit,
        /// A protected transition of §6 that takes one write back.
        Undo,
        /// The transaction has been taken back, and returns to the pool.
        Restore,
    }

    fn kind_at(ctx: WeakEval) -> Kind {
        match ctx {
            Threads1(_, _, _, _) => Outside,
            Threads2(_, _) => Inside,
        }
    }

    fn activates_or_is_protected(kind: Kind) -> bool {
        [Activate, Inside, Undo].contains(kind)
    }

    /// Figure 10, with the kind of each transition.
    #[show("{s} ↦w[{kind}] {next}")]
    judgment weak_by(s: State) -> (kind: Kind, next: State) {
        rule TransAppl(ctx: WeakEval, v: Value) {
            weak_by(State(store, ctx[App(Lam(x, e), v)])) -> (kind_at(ctx), State(store, ctx[subst(e, x, v)]))
        }
        rule TransRef(ctx: WeakEval, v: Value) {
            fresh(r),
            --------------------------------------------------------------------------------------------
            weak_by(State(store, ctx[Ref(v)])) -> (kind_at(ctx), State(store.insert(r, v), ctx[Loc(r)]))
        }
        rule TransDeref(ctx: WeakEval) {
            store.get(r) == Some(v),
            ---------------------------------------------------------------------------------
            weak_by(State(store, ctx[Deref(Loc(r))])) -> (kind_at(ctx), State(store, ctx[v]))
        }
        rule TransSet(ctx: WeakEval, v: Value) {
            weak_by(State(store, ctx[Assign(Loc(r), v)]))
                -> (kind_at(ctx), State(store.insert(r, v), ctx[Unit]))
        }
        rule TransAsync(ctx: WeakEval) {
            weak_by(State(store, ctx[Async(e)])) -> (kind_at(ctx), State(store, spawn(e, ctx[Unit])))
        }
        rule TransBlock(ctx: WeakEval) {
            weak_by(State(store, ctx[BlockUntil(True)])) -> (kind_at(ctx), State(store, ctx[Unit]))
        }
        rule TransUnprotect(ctx: ProtectedEval) {
            weak_by(State(store, Threads(pool, ctx[Unprotected(e)])))
                -> (Commit, State(store, Threads([..pool, ctx[Unprotected(e)]], Unit)))
        }
        rule TransClose(ctx: Eval, v: Value) {
            weak_by(State(store, Threads([..front, ctx[Unprotected(v)], ..back], active)))
                -> (Outside, State(store, Threads([..front, ctx[v], ..back], active)))
        }
        rule TransActivate {
            weak_by(State(store, Threads([..front, e, ..back], Unit)))
                -> (Activate, State(store, Threads([..front, ..back], e)))
        }
    }

    #[show("{s} ↦w {next}")]
    judgment weak(s: State) -> (next: State) {
        rule Any {
            weak_by(s) -> (_, next),
            ------------------------
            weak(s) -> next
        }
    }

    /// `e` reads or writes `r`. The value to write need not be ready.
    judgment accesses(e: Term) -> (r: Location, writes: bool) {
        rule Read { accesses(Deref(Loc(r))) -> (r, false) }
        rule Write { accesses(Assign(Loc(r), e)) -> (r, true) }
    }

    /// Unprotected code in the pool is about to access `r`.
    judgment exposes(pool: List<Term>) -> (r: Location, writes: bool) {
        rule Exposes(ctx: UnprotectedEval) {
            accesses(f) -> (r, writes),
            -------------------------------------------------
            exposes([..front, ctx[f], ..back]) -> (r, writes)
        }
    }

    /// §5.2: the transaction and some unprotected code are both at one location, and one writes.
    judgment has_violation(s: State) {
        rule Violation(ctx: ProtectedEval) {
            accesses(f) -> (r, inside_writes),
            exposes(pool) -> (r, outside_writes),
            inside_writes || outside_writes,
            --------------------------------------------------
            has_violation(State(store, Threads(pool, ctx[f])))
        }
    }

    /// Every strong computation from the state is free of violations.
    judgment is_good(s: State) {
        rule Good {
            !exists(|later: State| strong*(s) -> later && has_violation(later)),
            --------------------------------------------------------------------
            is_good(s)
        }
    }

    judgment reorders(pool: List<Term>) -> (other: List<Term>) {
        rule Empty {
            reorders([]) -> []
        }
        rule First {
            reorders([..front, ..back]) -> rest,
            ---------------------------------------------
            reorders([..front, e, ..back]) -> [e, ..rest]
        }
    }

    /// A strong computation leads from `s` to `goal`, up to the order of the pool.
    judgment strongly_reaches(s: State, goal: State) {
        rule Reordered {
            reorders(pool) -> other,
            strong*(s) -> State(store, Threads(other, active)),
            --------------------------------------------------------
            strongly_reaches(s, State(store, Threads(pool, active)))
        }
    }

    /// Corollary 5.1.
    #[tested]
    #[sample(separated_program() -> s)]
    lemma separation_is_violation_free(s: State, later: State) {
        separated(s),
        strong*(s) -> later,
        ---------------------
        !has_violation(later)
    }

    /// Lemma 5.2. If both transitions are `async`, swapping them swaps the two new threads.
    #[refuted]
    #[sample(sharing() -> (store, pool), weak*(idle(store, pool)) -> s)]
    lemma weak_commutation_as_printed(s: State, kind: Kind, between: State, last: State) {
        is_restricted_state(s),
        !has_violation(s),
        weak_by(s) -> (kind, between),
        activates_or_is_protected(kind),
        weak_by(between) -> (Outside, last),
        ----------------------------------------------------------------------------------------------
        exists(|other: State, second: Kind|
            weak(s) -> other && weak_by(other) -> (second, last) && activates_or_is_protected(second))
    }

    /// The same, up to the order of the pool.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool), weak*(idle(store, pool)) -> s)]
    lemma weak_commutation(s: State, kind: Kind, between: State, last: State) {
        is_restricted_state(s),
        !has_violation(s),
        weak_by(s) -> (kind, between),
        activates_or_is_protected(kind),
        weak_by(between) -> (Outside, last),
        --------------------------------------------------------------------------------------------
        exists(|other: State, second: Kind, pool: List<Term>|
            weak(s) -> other
                && weak_by(other) -> (second, State(last.store, Threads(pool, last.threads.active)))
                && activates_or_is_protected(second)
                && reorders(pool) -> last.threads.pool)
    }

    /// Theorem 5.3. It fails as Lemma 5.2 does.
    #[refuted]
    #[sample(sharing() -> (store, pool))]
    lemma weak_implements_strong_as_printed(store: Store, pool: List<Term>, later: State) {
        is_restricted_state(idle(store, pool)),
        is_good(idle(store, pool)),
        weak*(idle(store, pool)) -> later,
        ---------------------------------------
        strong*(idle(store, pool)) -> later
    }

    /// The same, up to the order of the pool, as Theorems 6.9 and 7.4 have it.
    #[tested]
    #[sample(sharing() -> (store, pool))]
    lemma weak_implements_strong(store: Store, pool: List<Term>, later: State) {
        is_restricted_state(idle(store, pool)),
        is_good(idle(store, pool)),
        weak*(idle(store, pool)) -> later,
        ------------------------------------------
        strongly_reaches(idle(store, pool), later)
    }

    /// Corollary 5.4. It fails likewise.
    #[refuted]
    #[sample(sharing() -> (store, pool))]
    lemma separated_weak_implements_strong_as_printed(store: Store, pool: List<Term>, later: State) {
        is_restricted_state(idle(store, pool)),
        separated(idle(store, pool)),
        weak*(idle(store, pool)) -> later,
        ---------------------------------------
        strong*(idle(store, pool)) -> later
    }

    /// The same, up to the order of the pool.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma separated_weak_implements_strong(store: Store, pool: List<Term>, later: State) {
        is_restricted_state(idle(store, pool)),
        separated(idle(store, pool)),
        weak*(idle(store, pool)) -> later,
        ------------------------------------------
        strongly_reaches(idle(store, pool), later)
    }
}
