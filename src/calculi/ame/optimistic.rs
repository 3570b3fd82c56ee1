obligato::calculus! {
    //! Optimistic concurrency (§7.2): several transactions write in place at once, and one commits only
    //! if no other has touched a location that it has.
    part of ame;

    /// A transaction under way.
    #[show("({active}, {origin}, {accesses}, {forks})")]
    struct Try { active: Term, origin: Term, accesses: List<Location>, forks: List<Term> }

    /// Figure 14.
    #[show("⟨{store}, {pool: · }, {tries}, {log}⟩")]
    struct Racing { store: Store, pool: List<Term>, tries: List<Try>, log: Log }

    /// The requirement on states of §2.1 and §6.2.1, which §7 leaves unsaid.
    fn is_racing_state(s: Racing) -> bool {
        s.store.all(|(_, v)| v is Value) && s.log.all(|(_, v)| v is Value) && s.store.keys() == names(s)
    }

    fn conflicts(accesses: List<Location>, others: List<Try>) -> bool {
        others.any(|other| other.accesses.any(|r| accesses.contains(r)))
    }

    /// The paper's `l − a`.
    fn less(log: Log, accesses: List<Location>) -> Log {
        log.filter(|(r, _)| !accesses.contains(r))
    }

    /// The paper's `σl`.
    fn undone(store: Store, log: Log) -> Store {
        match log {
            [] => store,
            [(r, old), ..later] => undone(store, later).insert(r, old),
        }
    }

    /// Figure 15.
    #[show("{s} ↦ow {next}")]
    judgment optimistic(s: Racing) -> (next: Racing) {
        rule TransApplP(ctx: ProtectedEval, v: Value) {
            optimistic(Racing(store, pool, [..left, Try(ctx[App(Lam(x, e), v)], f, seen, forks), ..right], log))
                -> Racing(store, pool, [..left, Try(ctx[subst(e, x, v)], f, seen, forks), ..right], log)
        }
        rule TransApplU(ctx: UnprotectedEval, v: Value) {
            optimistic(Racing(store, [..front, ctx[App(Lam(x, e), v)], ..back], tries, log))
                -> Racing(store, [..front, ctx[subst(e, x, v)], ..back], tries, log)
        }
        rule TransRefP(ctx: ProtectedEval, v: Value) {
            fresh(r),
            -------------------------------------------------------------------------------------------------
            optimistic(Racing(store, pool, [..left, Try(ctx[Ref(v)], f, seen, forks), ..right], log))
                -> Racing(store.insert(r, v), pool, [..left, Try(ctx[Loc(r)], f, seen, forks), ..right], log)
        }
        rule TransRefU(ctx: UnprotectedEval, v: Value) {
            fresh(r),
            -----------------------------------------------------------------------------
            optimistic(Racing(store, [..front, ctx[Ref(v)], ..back], tries, log))
                -> Racing(store.insert(r, v), [..front, ctx[Loc(r)], ..back], tries, log)
        }
        /// Its result is reconstructed: the value read fills the hole.
        rule TransDerefP(ctx: ProtectedEval) {
            store.get(r) == Some(v),
            ------------------------------------------------------------------------------------------------
            optimistic(Racing(store, pool, [..left, Try(ctx[Deref(Loc(r))], f, seen, forks), ..right], log))
                -> Racing(store, pool, [..left, Try(ctx[v], f, [r, ..seen], forks), ..right], log)
        }
        rule TransDerefU(ctx: UnprotectedEval) {
            store.get(r) == Some(v),
            ----------------------------------------------------------------------------
            optimistic(Racing(store, [..front, ctx[Deref(Loc(r))], ..back], tries, log))
                -> Racing(store, [..front, ctx[v], ..back], tries, log)
        }
        rule TransSetP(ctx: ProtectedEval, v: Value) {
            store.get(r) == Some(old),
            --------------------------------------------------------------------------------------------------
            optimistic(Racing(store, pool, [..left, Try(ctx[Assign(Loc(r), v)], f, seen, forks), ..right], log))
                -> Racing(store.insert(r, v), pool,
                    [..left, Try(ctx[Unit], f, [r, ..seen], forks), ..right], logged(log, r, old))
        }
        rule TransSetU(ctx: UnprotectedEval, v: Value) {
            optimistic(Racing(store, [..front, ctx[Assign(Loc(r), v)], ..back], tries, log))
                -> Racing(store.insert(r, v), [..front, ctx[Unit], ..back], tries, log)
        }
        rule TransAsyncP(ctx: ProtectedEval) {
            optimistic(Racing(store, pool, [..left, Try(ctx[Async(e)], f, seen, forks), ..right], log))
                -> Racing(store, pool, [..left, Try(ctx[Unit], f, seen, [e, ..forks]), ..right], log)
        }
        rule TransAsyncU(ctx: UnprotectedEval) {
            optimistic(Racing(store, [..front, ctx[Async(e)], ..back], tries, log))
                -> Racing(store, [e, ..front, ctx[Unit], ..back], tries, log)
        }
        rule TransBlockP(ctx: ProtectedEval) {
            optimistic(Racing(store, pool, [..left, Try(ctx[BlockUntil(True)], f, seen, forks), ..right], log))
                -> Racing(store, pool, [..left, Try(ctx[Unit], f, seen, forks), ..right], log)
        }
        rule TransBlockU(ctx: UnprotectedEval) {
            optimistic(Racing(store, [..front, ctx[BlockUntil(True)], ..back], tries, log))
                -> Racing(store, [..front, ctx[Unit], ..back], tries, log)
        }
        rule TransUndo {
            optimistic(Racing(store, pool, tries, log))
                -> Racing(undone(store, log), [..tries.map(|d| d.origin), ..pool], [], [])
        }
        rule TransUnprotect(ctx: ProtectedEval) {
            !conflicts(seen, [..left, ..right]),
            -------------------------------------------------------------------------------------------------
            optimistic(Racing(store, pool, [..left, Try(ctx[Unprotected(e)], f, seen, forks), ..right], log))
                -> Racing(store, [..pool, ctx[Unprotected(e)], ..forks], [..left, ..right], less(log, seen))
        }
        rule TransDone {
            !conflicts(seen, [..left, ..right]),
            ----------------------------------------------------------------------------------
            optimistic(Racing(store, pool, [..left, Try(Unit, f, seen, forks), ..right], log))
                -> Racing(store, [..pool, ..forks], [..left, ..right], less(log, seen))
        }
        rule TransClose(ctx: Eval, v: Value) {
            optimistic(Racing(store, [..front, ctx[Unprotected(v)], ..back], tries, log))
                -> Racing(store, [..front, ctx[v], ..back], tries, log)
        }
        rule TransActivate {
            optimistic(Racing(store, [..front, e, ..back], tries, log))
                -> Racing(store, [..front, ..back], [Try(e, e, [], []), ..tries], log)
        }
    }
}
