obligato::calculus! {
    //! The strong semantics (§2): nothing runs beside a transaction.
    part of ame;

    type Store = Map<Location, Term>;

    /// The pool of waiting expressions, and the active one, which is `unit` between transactions.
    #[show("{pool: · }, {active}")]
    struct Threads { pool: List<Term>, active: Term }

    /// Figure 2.
    #[show("⟨{store}, {threads}⟩")]
    struct State { store: Store, threads: Threads }

    fn idle(store: Store, pool: List<Term>) -> State {
        State(store, Threads(pool, Unit))
    }

    /// What §2.1 requires of every state: the store holds values, and has each location mentioned.
    fn is_state(s: State) -> bool {
        s.store.all(|(_, v)| v is Value) && s.store.keys() == names(s)
    }

    /// Figure 3's 𝒫: the hole is under no `unprotected`.
    context ProtectedEval: Term =
        | hole
        | App(ProtectedEval, _)
        | App(Value, ProtectedEval)
        | Ref(ProtectedEval)
        | Deref(ProtectedEval)
        | Assign(ProtectedEval, _)
        | Assign(Loc(_), ProtectedEval)
        | BlockUntil(ProtectedEval)
        | Assert(ProtectedEval);

    /// 𝒰: the hole is under some `unprotected`.
    context UnprotectedEval: Term =
        | Unprotected(Eval)
        | App(UnprotectedEval, _)
        | App(Value, UnprotectedEval)
        | Ref(UnprotectedEval)
        | Deref(UnprotectedEval)
        | Assign(UnprotectedEval, _)
        | Assign(Loc(_), UnprotectedEval)
        | BlockUntil(UnprotectedEval)
        | Assert(UnprotectedEval);

    /// ℰ: either.
    context Eval: Term =
        | hole
        | App(Eval, _)
        | App(Value, Eval)
        | Ref(Eval)
        | Deref(Eval)
        | Assign(Eval, _)
        | Assign(Loc(_), Eval)
        | BlockUntil(Eval)
        | Assert(Eval)
        | Unprotected(Eval);

    /// ℱ: in the transaction, or in unprotected code if there is no transaction.
    context StrongEval: Threads = Threads([.., UnprotectedEval, ..], Unit) | Threads(_, ProtectedEval);

    fn spawn(e: Term, threads: Threads) -> Threads {
        Threads([e, ..threads.pool], threads.active)
    }

    /// Figure 4, and the rule for assertions.
    #[show("{s} ↦s {next}")]
    judgment strong(s: State) -> (next: State) {
        rule TransAppl(ctx: StrongEval, v: Value) {
            strong(State(store, ctx[App(Lam(x, e), v)])) -> State(store, ctx[subst(e, x, v)])
        }
        rule TransRef(ctx: StrongEval, v: Value) {
            fresh(r),
            ---------------------------------------------------------------------------
            strong(State(store, ctx[Ref(v)])) -> State(store.insert(r, v), ctx[Loc(r)])
        }
        rule TransDeref(ctx: StrongEval) {
            store.get(r) == Some(v),
            ----------------------------------------------------------------
            strong(State(store, ctx[Deref(Loc(r))])) -> State(store, ctx[v])
        }
        rule TransSet(ctx: StrongEval, v: Value) {
            strong(State(store, ctx[Assign(Loc(r), v)])) -> State(store.insert(r, v), ctx[Unit])
        }
        rule TransAsync(ctx: StrongEval) {
            strong(State(store, ctx[Async(e)])) -> State(store, spawn(e, ctx[Unit]))
        }
        rule TransBlock(ctx: StrongEval) {
            strong(State(store, ctx[BlockUntil(True)])) -> State(store, ctx[Unit])
        }
        rule TransUnprotect(ctx: ProtectedEval) {
            strong(State(store, Threads(pool, ctx[Unprotected(e)])))
                -> State(store, Threads([..pool, ctx[Unprotected(e)]], Unit))
        }
        rule TransClose(ctx: Eval, v: Value) {
            strong(State(store, Threads([..front, ctx[Unprotected(v)], ..back], Unit)))
                -> State(store, Threads([..front, ctx[v], ..back], Unit))
        }
        rule TransActivate {
            strong(State(store, Threads([..front, e, ..back], Unit)))
                -> State(store, Threads([..front, ..back], e))
        }
        rule TransAssert(ctx: StrongEval, v: Value) {
            strong(State(store, ctx[Assert(v)])) -> State(store, ctx[v])
        }
    }

    /// The three outcomes that the progress theorems allow.
    judgment unstuck(s: State) {
        rule Steps {
            strong(s) -> _,
            ---------------
            unstuck(s)
        }
        rule Blocked(ctx: ProtectedEval) {
            unstuck(State(store, Threads(pool, ctx[BlockUntil(False)])))
        }
        rule Finished {
            unstuck(State(store, Threads([], Unit)))
        }
    }

    /// No variable is free, other than locations.
    fn is_closed(s: State) -> bool {
        free(s).is_empty()
    }

    /// What an environment must bind to type a state with this store and these free names.
    fn variables(store: Store, unbound: Set<Name>) -> Set<Variable> {
        store.keys().map(|r| Located(r)).union(unbound.map(|x| Named(x)))
    }
}
