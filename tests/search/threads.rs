obligato::calculus! {
    //! Threads, cells guarded by locks, and atomic blocks, typed with atomicities and subsumption.
    name threads;

    algebra Atomicity {
        elements B, L, R, A, Top;
        order B < L < A < Top, B < R < A;
        unit B;
        seq {
                 B    L    R    A    Top;
            B:   B    L    R    A    Top;
            L:   L    L    Top  Top  Top;
            R:   R    A    R    A    Top;
            A:   A    A    Top  Top  Top;
            Top: Top  Top  Top  Top  Top;
        }
    }

    atom Name;
    atom Address;

    enum Type { Num, Cell }

    enum Term {
        #[variable]
        Var(Name),
        Lit(Nat),
        Loc(Address),
        New,
        Read(Term),
        Write(Term, Term),
        Plus(Term, Term),
        If(Term, Term, Term),
        #[binds(0 in 2)]
        Let(Name, Term, Term),
        Sync(Term, Term),
        InSync(Address, Term),
        Atomic(Term),
        InAtomic(Term),
        Fork(Term),
    }

    subset Value: Term = Lit(_) | Loc(_);

    context Eval: Term =
        | hole
        | Read(Eval)
        | Write(Eval, _)
        | Write(Value, Eval)
        | Plus(Eval, _)
        | Plus(Value, Eval)
        | If(Eval, _, _)
        | Let(_, Eval, _)
        | Sync(Eval, _)
        | InSync(_, Eval)
        | InAtomic(Eval);

    /// Each cell is its own lock, and `held` has the variables whose locks are held.
    judgment typed(env: Map<Name, Type>, held: Set<Name>, e: Term) -> (t: Type, a: Atomicity) {
        rule Sub {
            typed(env, held, e) -> (t, a), a <= b,
            --------------------------------------
            typed(env, held, e) -> (t, b)
        }
        rule Var {
            env.get(x) == Some(t),
            -----------------------------------
            typed(env, held, Var(x)) -> (t, B)
        }
        rule Lit { typed(env, held, Lit(n)) -> (Num, B) }
        rule New { typed(env, held, New) -> (Cell, B) }
        rule Read {
            env.get(x) == Some(Cell), held.contains(x),
            -------------------------------------------
            typed(env, held, Read(Var(x))) -> (Num, B)
        }
        rule Write {
            held.contains(x), env.get(x) == Some(Cell), typed(env, held, e) -> (Num, a),
            ----------------------------------------------------------------------------
            typed(env, held, Write(Var(x), e)) -> (Num, a)
        }
        rule Plus {
            typed(env, held, e) -> (Num, a), typed(env, held, f) -> (Num, b),
            -----------------------------------------------------------------
            typed(env, held, Plus(e, f)) -> (Num, seq(a, b))
        }
        rule If {
            typed(env, held, c) -> (Num, a), typed(env, held, e) -> (t, b), typed(env, held, f) -> (t, b),
            ----------------------------------------------------------------------------------------------
            typed(env, held, If(c, e, f)) -> (t, seq(a, b))
        }
        rule Let {
            typed(env, held, e) -> (s, a), typed(env.insert(x, s), held.remove(x), f) -> (t, b),
            ------------------------------------------------------------------------------------
            typed(env, held, Let(x, e, f)) -> (t, seq(a, b))
        }
        rule Sync {
            env.get(x) == Some(Cell), typed(env, held.insert(x), e) -> (t, a),
            ------------------------------------------------------------------
            typed(env, held, Sync(Var(x), e)) -> (t, seq(R, a, L))
        }
        rule Atomic {
            typed(env, held, e) -> (t, a), a <= A,
            --------------------------------------
            typed(env, held, Atomic(e)) -> (t, a)
        }
        rule Fork {
            typed(env, Set::new(), e) -> (t, a),
            -------------------------------------
            typed(env, held, Fork(e)) -> (Num, A)
        }
    }

    struct State { heap: Map<Address, Nat>, locked: Set<Address>, threads: List<Term> }

    judgment local(heap: Map<Address, Nat>, locked: Set<Address>, e: Term)
        -> (heap2: Map<Address, Nat>, locked2: Set<Address>, next: Term, forked: List<Term>)
    {
        rule Read {
            h.get(l) == Some(n),
            -------------------------------------------------
            local(h, k, Read(Loc(l))) -> (h, k, Lit(n), [])
        }
        rule Write { local(h, k, Write(Loc(l), Lit(n))) -> (h.insert(l, n), k, Lit(n), []) }
        rule Plus { local(h, k, Plus(Lit(m), Lit(n))) -> (h, k, Lit(m + n), []) }
        rule Then { local(h, k, If(Lit(n + 1), e, f)) -> (h, k, e, []) }
        rule Else { local(h, k, If(Lit(0), e, f)) -> (h, k, f, []) }
        rule Let(v: Value) { local(h, k, Let(x, v, e)) -> (h, k, subst(e, x, v), []) }
        rule Acquire {
            !k.contains(l),
            ------------------------------------------------------------------
            local(h, k, Sync(Loc(l), e)) -> (h, k.insert(l), InSync(l, e), [])
        }
        rule Release(v: Value) { local(h, k, InSync(l, v)) -> (h, k.remove(l), v, []) }
        rule Enter { local(h, k, Atomic(e)) -> (h, k, InAtomic(e), []) }
        rule Leave(v: Value) { local(h, k, InAtomic(v)) -> (h, k, v, []) }
        rule Fork { local(h, k, Fork(e)) -> (h, k, Lit(0), [e]) }
    }

    /// A step of the thread with index `i`.
    judgment turn(s: State) -> (i: Nat, next: State) {
        rule Local(ctx: Eval) {
            local(h, k, e) -> (h2, k2, f, forked),
            ----------------------------------------------------------------------
            turn(State(h, k, [..before, ctx[e], ..after]))
                -> (before.len(), State(h2, k2, [..before, ctx[f], ..after, ..forked]))
        }
        rule New(ctx: Eval) {
            fresh(l),
            ----------------------------------------------------------------------------------
            turn(State(h, k, [..before, ctx[New], ..after]))
                -> (before.len(), State(h.insert(l, 0), k, [..before, ctx[Loc(l)], ..after]))
        }
    }

    judgment step(s: State) -> (next: State) {
        rule Any {
            turn(s) -> (i, next),
            ---------------------
            step(s) -> next
        }
    }

    judgment in_atomic(s: State) -> (i: Nat) {
        rule Thread(ctx: Eval) {
            in_atomic(State(h, k, [..before, ctx[InAtomic(e)], ..after])) -> before.len()
        }
    }

    /// No thread runs while another is in an atomic block.
    judgment serial(s: State) -> (next: State) {
        rule Alone {
            turn(s) -> (i, next), forall(|j: Nat| in_atomic(s) -> j ==> j == i),
            --------------------------------------------------------------------
            serial(s) -> next
        }
    }

    judgment touches(e: Term) -> (l: Address, writes: bool) {
        rule Read(ctx: Eval) { touches(ctx[Read(Loc(l))]) -> (l, false) }
        rule Write(ctx: Eval, v: Value) { touches(ctx[Write(Loc(l), v)]) -> (l, true) }
    }

    judgment racy(s: State) {
        rule Pair {
            touches(e) -> (l, first), touches(f) -> (l, second), first || second,
            ---------------------------------------------------------------------
            racy(State(h, k, [..before, e, ..between, f, ..after]))
        }
    }

    fn start(e: Term) -> State { State(Map::new(), Set::new(), [e]) }

    /// An access to the cell `x`, with or without its lock.
    judgment access(x: Name) -> (e: Term) {
        rule Read { access(x) -> Read(Var(x)) }
        rule Write { access(x) -> Write(Var(x), Lit(n)) }
        rule Locked {
            access(x) -> e,
            ----------------------------
            access(x) -> Sync(Var(x), e)
        }
        rule Beside {
            access(x) -> e, access(x) -> f,
            -------------------------------
            access(x) -> Plus(Fork(e), f)
        }
    }

    #[tested]
    #[sample(exists(|x: Name, a: Term| access(x) -> a && e == Let(x, New, a)))]
    lemma race_freedom(e: Term, t: Type, s: State) {
        typed(Map::new(), Set::new(), e) -> (t, Top),
        step*(start(e)) -> s,
        ---------------------------------------------
        !racy(s)
    }

    /// One or two accesses to the cell `x`, under its lock.
    judgment critical(x: Name) -> (e: Term) {
        rule Read { critical(x) -> Sync(Var(x), Read(Var(x))) }
        rule Write { critical(x) -> Sync(Var(x), Write(Var(x), Lit(n))) }
        rule Both {
            critical(x) -> e, critical(x) -> f,
            -----------------------------------
            critical(x) -> Plus(e, f)
        }
    }

    #[tested]
    #[sample(exists(|x: Name, a: Term, b: Term| {
        critical(x) -> a && critical(x) -> b && e == Let(x, New, Plus(Fork(a), Fork(Atomic(b))))
    }))]
    lemma atomic_blocks_reduce(e: Term, t: Type, s: State) {
        typed(Map::new(), Set::new(), e) -> (t, Top),
        step*(start(e)) -> s,
        !in_atomic(s) -> _,
        ---------------------------------------------
        serial*(start(e)) -> s
    }
}
