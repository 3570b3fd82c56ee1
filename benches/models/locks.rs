obligato::calculus! {
    //! Threads that add to shared cells under locks. `locks.rkt` is the same in Redex.
    name locks;

    atom Cell;
    atom Lock;

    enum Term {
        Lit(Nat),
        Read(Cell),
        Write(Cell, Term),
        Add(Term, Term),
        Seq(Term, Term),
        Acquire(Lock),
        Release(Lock),
        Repeat(Nat, Term),
    }

    struct State { held: Set<Lock>, store: Map<Cell, Nat>, threads: List<Term> }

    context Eval: Term = hole | Write(_, Eval) | Add(Eval, _) | Add(Lit(_), Eval) | Seq(Eval, _);
    context Pool: List<Term> = [.., Eval, ..];

    judgment step(now: State) -> (next: State) {
        rule Read(pool: Pool) {
            store.get(x) == Some(n),
            ---------------------------------------------------------------------------
            step(State(held, store, pool[Read(x)])) -> State(held, store, pool[Lit(n)])
        }
        rule Write(pool: Pool) {
            step(State(held, store, pool[Write(x, Lit(n))]))
                -> State(held, store.insert(x, n), pool[Lit(n)])
        }
        rule Add(pool: Pool) {
            step(State(held, store, pool[Add(Lit(m), Lit(n))]))
                -> State(held, store, pool[Lit(m + n)])
        }
        rule Seq(pool: Pool) {
            step(State(held, store, pool[Seq(Lit(n), e)])) -> State(held, store, pool[e])
        }
        rule Acquire(pool: Pool) {
            !held.contains(l),
            ----------------------------------------------------------------------------------------
            step(State(held, store, pool[Acquire(l)])) -> State(held.insert(l), store, pool[Lit(0)])
        }
        rule Release(pool: Pool) {
            held.contains(l),
            ----------------------------------------------------------------------------------------
            step(State(held, store, pool[Release(l)])) -> State(held.remove(l), store, pool[Lit(0)])
        }
        rule Again(pool: Pool) {
            step(State(held, store, pool[Repeat(n + 1, e)]))
                -> State(held, store, pool[Seq(e, Repeat(n, e))])
        }
        rule Done(pool: Pool) {
            step(State(held, store, pool[Repeat(0, e)])) -> State(held, store, pool[Lit(0)])
        }
    }

    /// Two threads that each add one to `x`, `rounds` times.
    fn counters(rounds: Nat) -> State {
        let increment = Write(Cell("x"), Add(Read(Cell("x")), Lit(1)));
        let thread = Repeat(rounds, Seq(Acquire(Lock("l")), Seq(increment, Release(Lock("l")))));
        State(Set::new(), Map::from([(Cell("x"), 0)]), [thread, thread])
    }
}
