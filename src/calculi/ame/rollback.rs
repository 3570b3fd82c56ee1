obligato::calculus! {
    //! The machines with roll-back (§6.2): a transaction that blocks is undone, and tried again later.
    part of ame;

    /// The value that each location had before its first write, oldest first.
    type Log = List<(Location, Term)>;

    /// Figure 11. `active` began as `origin`, and `forks` join the pool when it commits.
    #[show("⟨{store}, {pool: · }, {active}, {origin}, {log}, {forks}⟩")]
    struct Undoable {
        store: Store,
        pool: List<Term>,
        active: Term,
        origin: Term,
        log: Log,
        forks: List<Term>,
    }

    fn at_rest(store: Store, pool: List<Term>) -> Undoable {
        Undoable(store, pool, Unit, Unit, [], [])
    }

    fn is_at_rest(s: Undoable) -> bool {
        s is Undoable(_, _, Unit, Unit, [], [])
    }

    /// The first three components.
    fn visible(s: Undoable) -> State {
        State(s.store, Threads(s.pool, s.active))
    }

    /// What §6.2.1 requires of every state.
    fn is_undoable_state(s: Undoable) -> bool {
        s.store.all(|(_, v)| v is Value) && s.log.all(|(_, v)| v is Value) && s.store.keys() == names(s)
    }

    fn logged(log: Log, r: Location, old: Term) -> Log {
        if log.lookup(r).is_some() { log } else { [..log, (r, old)] }
    }

    /// Figure 12, with the kind of each transition.
    #[show("{s} ↦rw[{kind}] {next}")]
    judgment rollback_weak_by(s: Undoable) -> (kind: Kind, next: Undoable) {
        rule TransApplP(ctx: ProtectedEval, v: Value) {
            rollback_weak_by(Undoable(store, pool, ctx[App(Lam(x, e), v)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[subst(e, x, v)], f, log, forks))
        }
        rule TransApplU(ctx: UnprotectedEval, v: Value) {
            rollback_weak_by(Undoable(store, [..front, ctx[App(Lam(x, e), v)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store, [..front, ctx[subst(e, x, v)], ..back], active, f, log, forks))
        }
        rule TransRefP(ctx: ProtectedEval, v: Value) {
            fresh(r),
            -------------------------------------------------------------------------------
            rollback_weak_by(Undoable(store, pool, ctx[Ref(v)], f, log, forks))
                -> (Inside, Undoable(store.insert(r, v), pool, ctx[Loc(r)], f, log, forks))
        }
        rule TransRefU(ctx: UnprotectedEval, v: Value) {
            fresh(r),
            --------------------------------------------------------------------------------------------------
            rollback_weak_by(Undoable(store, [..front, ctx[Ref(v)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store.insert(r, v), [..front, ctx[Loc(r)], ..back], active, f, log, forks))
        }
        rule TransDerefP(ctx: ProtectedEval) {
            store.get(r) == Some(v),
            --------------------------------------------------------------------------
            rollback_weak_by(Undoable(store, pool, ctx[Deref(Loc(r))], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[v], f, log, forks))
        }
        rule TransDerefU(ctx: UnprotectedEval) {
            store.get(r) == Some(v),
            -----------------------------------------------------------------------------------------------
            rollback_weak_by(Undoable(store, [..front, ctx[Deref(Loc(r))], ..back], active, f, log, forks))
                -> (Outside, Undoable(store, [..front, ctx[v], ..back], active, f, log, forks))
        }
        rule TransSetP(ctx: ProtectedEval, v: Value) {
            store.get(r) == Some(old),
            ---------------------------------------------------------------------------------------------
            rollback_weak_by(Undoable(store, pool, ctx[Assign(Loc(r), v)], f, log, forks))
                -> (Inside, Undoable(store.insert(r, v), pool, ctx[Unit], f, logged(log, r, old), forks))
        }
        rule TransSetU(ctx: UnprotectedEval, v: Value) {
            rollback_weak_by(Undoable(store, [..front, ctx[Assign(Loc(r), v)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store.insert(r, v), [..front, ctx[Unit], ..back], active, f, log, forks))
        }
        rule TransAsyncP(ctx: ProtectedEval) {
            rollback_weak_by(Undoable(store, pool, ctx[Async(e)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[Unit], f, log, [e, ..forks]))
        }
        rule TransAsyncU(ctx: UnprotectedEval) {
            rollback_weak_by(Undoable(store, [..front, ctx[Async(e)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store, [e, ..front, ctx[Unit], ..back], active, f, log, forks))
        }
        rule TransBlockTrueP(ctx: ProtectedEval) {
            rollback_weak_by(Undoable(store, pool, ctx[BlockUntil(True)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[Unit], f, log, forks))
        }
        rule TransBlockTrueU(ctx: UnprotectedEval) {
            rollback_weak_by(Undoable(store, [..front, ctx[BlockUntil(True)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store, [..front, ctx[Unit], ..back], active, f, log, forks))
        }
        rule TransBlockFalseRestore(ctx: ProtectedEval) {
            rollback_weak_by(Undoable(store, pool, ctx[BlockUntil(False)], f, [], forks))
                -> (Restore, Undoable(store, [f, ..pool], Unit, Unit, [], []))
        }
        rule TransBlockFalseUndo(ctx: ProtectedEval) {
            rollback_weak_by(Undoable(store, pool, ctx[BlockUntil(False)], f, [..log, (r, old)], forks))
                -> (Undo, Undoable(store.insert(r, old), pool, ctx[BlockUntil(False)], f, log, forks))
        }
        /// The new pool is reconstructed, as one sequence of three parts.
        rule TransUnprotect(ctx: ProtectedEval) {
            rollback_weak_by(Undoable(store, pool, ctx[Unprotected(e)], f, log, forks))
                -> (Commit, Undoable(store, [..pool, ..forks, ctx[Unprotected(e)]], Unit, Unit, [], []))
        }
        rule TransDone {
            rollback_weak_by(Undoable(store, pool, Unit, f, log, forks))
                -> (Commit, Undoable(store, [..pool, ..forks], Unit, Unit, [], []))
        }
        rule TransClose(ctx: Eval, v: Value) {
            rollback_weak_by(Undoable(store, [..front, ctx[Unprotected(v)], ..back], active, f, log, forks))
                -> (Outside, Undoable(store, [..front, ctx[v], ..back], active, f, log, forks))
        }
        rule TransActivate {
            rollback_weak_by(Undoable(store, [..front, e, ..back], Unit, Unit, [], []))
                -> (Activate, Undoable(store, [..front, ..back], e, e, [], []))
        }
    }

    /// Figure 13, likewise.
    #[show("{s} ↦rs[{kind}] {next}")]
    judgment rollback_strong_by(s: Undoable) -> (kind: Kind, next: Undoable) {
        rule TransApplP(ctx: ProtectedEval, v: Value) {
            rollback_strong_by(Undoable(store, pool, ctx[App(Lam(x, e), v)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[subst(e, x, v)], f, log, forks))
        }
        rule TransApplU(ctx: UnprotectedEval, v: Value) {
            rollback_strong_by(Undoable(store, [..front, ctx[App(Lam(x, e), v)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store, [..front, ctx[subst(e, x, v)], ..back], Unit, Unit, [], []))
        }
        rule TransRefP(ctx: ProtectedEval, v: Value) {
            fresh(r),
            -------------------------------------------------------------------------------
            rollback_strong_by(Undoable(store, pool, ctx[Ref(v)], f, log, forks))
                -> (Inside, Undoable(store.insert(r, v), pool, ctx[Loc(r)], f, log, forks))
        }
        rule TransRefU(ctx: UnprotectedEval, v: Value) {
            fresh(r),
            --------------------------------------------------------------------------------------------------
            rollback_strong_by(Undoable(store, [..front, ctx[Ref(v)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store.insert(r, v), [..front, ctx[Loc(r)], ..back], Unit, Unit, [], []))
        }
        rule TransDerefP(ctx: ProtectedEval) {
            store.get(r) == Some(v),
            ----------------------------------------------------------------------------
            rollback_strong_by(Undoable(store, pool, ctx[Deref(Loc(r))], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[v], f, log, forks))
        }
        rule TransDerefU(ctx: UnprotectedEval) {
            store.get(r) == Some(v),
            ----------------------------------------------------------------------------------------------
            rollback_strong_by(Undoable(store, [..front, ctx[Deref(Loc(r))], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store, [..front, ctx[v], ..back], Unit, Unit, [], []))
        }
        rule TransSetP(ctx: ProtectedEval, v: Value) {
            store.get(r) == Some(old),
            ---------------------------------------------------------------------------------------------
            rollback_strong_by(Undoable(store, pool, ctx[Assign(Loc(r), v)], f, log, forks))
                -> (Inside, Undoable(store.insert(r, v), pool, ctx[Unit], f, logged(log, r, old), forks))
        }
        rule TransSetU(ctx: UnprotectedEval, v: Value) {
            rollback_strong_by(Undoable(store, [..front, ctx[Assign(Loc(r), v)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store.insert(r, v), [..front, ctx[Unit], ..back], Unit, Unit, [], []))
        }
        rule TransAsyncP(ctx: ProtectedEval) {
            rollback_strong_by(Undoable(store, pool, ctx[Async(e)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[Unit], f, log, [e, ..forks]))
        }
        rule TransAsyncU(ctx: UnprotectedEval) {
            rollback_strong_by(Undoable(store, [..front, ctx[Async(e)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store, [e, ..front, ctx[Unit], ..back], Unit, Unit, [], []))
        }
        rule TransBlockTrueP(ctx: ProtectedEval) {
            rollback_strong_by(Undoable(store, pool, ctx[BlockUntil(True)], f, log, forks))
                -> (Inside, Undoable(store, pool, ctx[Unit], f, log, forks))
        }
        rule TransBlockTrueU(ctx: UnprotectedEval) {
            rollback_strong_by(Undoable(store, [..front, ctx[BlockUntil(True)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store, [..front, ctx[Unit], ..back], Unit, Unit, [], []))
        }
        rule TransBlockFalseRestore(ctx: ProtectedEval) {
            rollback_strong_by(Undoable(store, pool, ctx[BlockUntil(False)], f, [], forks))
                -> (Restore, Undoable(store, [f, ..pool], Unit, Unit, [], []))
        }
        rule TransBlockFalseUndo(ctx: ProtectedEval) {
            rollback_strong_by(Undoable(store, pool, ctx[BlockUntil(False)], f, [..log, (r, old)], forks))
                -> (Undo, Undoable(store.insert(r, old), pool, ctx[BlockUntil(False)], f, log, forks))
        }
        rule TransUnprotect(ctx: ProtectedEval) {
            rollback_strong_by(Undoable(store, pool, ctx[Unprotected(e)], f, log, forks))
                -> (Commit, Undoable(store, [..pool, ..forks, ctx[Unprotected(e)]], Unit, Unit, [], []))
        }
        rule TransDone {
            rollback_strong_by(Undoable(store, pool, Unit, f, log, forks))
                -> (Commit, Undoable(store, [..pool, ..forks], Unit, Unit, [], []))
        }
        rule TransClose(ctx: Eval, v: Value) {
            rollback_strong_by(Undoable(store, [..front, ctx[Unprotected(v)], ..back], Unit, Unit, [], []))
                -> (Outside, Undoable(store, [..front, ctx[v], ..back], Unit, Unit, [], []))
        }
        rule TransActivate {
            rollback_strong_by(Undoable(store, [..front, e, ..back], Unit, Unit, [], []))
                -> (Activate, Undoable(store, [..front, ..back], e, e, [], []))
        }
    }

    #[show("{s} ↦rw {next}")]
    judgment rollback_weak(s: Undoable) -> (next: Undoable) {
        rule Any {
            rollback_weak_by(s) -> (_, next),
            ---------------------------------
            rollback_weak(s) -> next
        }
    }

    #[show("{s} ↦rs {next}")]
    judgment rollback_strong(s: Undoable) -> (next: Undoable) {
        rule Any {
            rollback_strong_by(s) -> (_, next),
            -----------------------------------
            rollback_strong(s) -> next
        }
    }
}
