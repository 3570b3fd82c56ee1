obligato::calculus! {
    //! The paper's programs, and others that tell its machines apart. Each leaves its result in `z`.
    part of ame;

    fn start(store: Store, threads: List<Sugared>) -> State {
        idle(store, threads.map(|e| expand(e)))
    }

    fn with_rollback(s: State) -> Undoable { at_rest(s.store, s.threads.pool) }
    fn optimistically(s: State) -> Racing { Racing(s.store, s.threads.pool, [], []) }
    fn z_is(store: Store, v: Term) -> bool { store.get(Location("z")) == Some(v) }

    /// §1: unprotected code waits for its `atomic` block, and then sees what that did.
    fn atomic_block() -> State {
        start("{x ↦ false, z ↦ unit}", ["unprotected ((atomic #x := true); #z := !#x)"])
    }

    example atomic_block_runs {
        exists(|s: State| strong*(atomic_block()) -> s && z_is(s.store, True))
    }
    example atomic_block_is_awaited {
        !exists(|s: State| strong*(atomic_block()) -> s && z_is(s.store, False))
    }
    example yield_yields {
        yield_typed(Empty, Yields, expand("yield")) -> Unit
            && !yield_typed(Empty, NoYields, expand("yield")) -> _
    }

    /// The three assertion violations of §3.2.1. None has a type.
    example false_assertions_are_rejected {
        for e in false_assertions() {
            violates_assertion(State(Map::new(), Threads([], e))),
            !yield_typed(Empty, Yields, e) -> _,
        }
    }

    fn false_assertions() -> List<Term> {
        [
            "⟨unprotected unit⟩",
            "⟨ref (unprotected blockUntil true)⟩",
            "ref ⟨unprotected blockUntil true⟩",
        ]
    }

    /// §3.2.5: an ill-typed program can go back and forth for ever, and so never be stuck.
    example progress_is_only_a_sanity_check {
        strong("⟨∅, unprotected false true, unit⟩") -> "⟨∅, , unprotected false true⟩"
            && strong("⟨∅, , unprotected false true⟩") -> "⟨∅, unprotected false true, unit⟩"
    }

    /// §4.1's first program, which §7.1 takes up again. It uses `y` with and without protection.
    fn shared_flag() -> State {
        start("{z ↦ false}", ["
            let y = ref true in
            async (y := false; unprotected #z := !y);
            async (blockUntil !y; y := true)"])
    }

    /// Its variant, which hands the value over in a variable.
    fn copied_flag() -> State {
        start("{z ↦ false}", ["
            let y = ref true in
            async (y := false; let x = !y in (unprotected #z := x));
            async (blockUntil !y; y := true)"])
    }

    example shared_flag_is_rejected { !separated(shared_flag()) }
    example copied_flag_is_accepted { separated(copied_flag()) }
    example shared_flag_has_no_violation { is_good(shared_flag()) }

    /// Unprotected code reads `x` while a transaction raises and lowers it.
    fn glimpse() -> State {
        start("{x ↦ false, z ↦ false}", ["#x := true; #x := false", "unprotected #z := !#x"])
    }

    example strong_hides_a_transaction {
        !exists(|s: State| strong*(glimpse()) -> s && z_is(s.store, True))
    }
    example weak_shows_a_transaction {
        exists(|s: State| weak*(glimpse()) -> s && z_is(s.store, True))
    }
    example glimpse_has_a_violation { !is_good(glimpse()) }

    /// Theorem 5.3 on a closed and separated program. The weak machine can fork `#z := true` in
    /// mid-transaction, and so in front of `#z := false`; the strong one has it behind.
    fn two_forks() -> State {
        start("{z ↦ false}", ["(async #z := false); unit", "unprotected async #z := true"])
    }

    fn both_forked() -> State {
        "⟨{z ↦ false}, #z := true · #z := false · unprotected unit, (λ_. unit) unit⟩"
    }

    example only_weak_forks_in_that_order {
        separated(two_forks()) && is_restricted_state(two_forks())
            && weak*(two_forks()) -> both_forked()
            && !strong*(two_forks()) -> both_forked()
    }

    /// §6.3: with a violation, roll-back does not even implement the weak semantics. Here the undo
    /// wipes out an unprotected write.
    fn wiped_write() -> State {
        start("{z ↦ unit}", ["#z := false; blockUntil false", "unprotected #z := true"])
    }

    example weak_keeps_the_write {
        !exists(|s: State| weak*(wiped_write()) -> s && s.threads.pool.contains(Unit) && z_is(s.store, Unit))
    }
    example rollback_loses_the_write {
        exists(|s: Undoable|
            rollback_weak*(with_rollback(wiped_write())) -> s && s.pool.contains(Unit) && z_is(s.store, Unit))
    }

    /// §7.1's first program, once its main thread has finished. Starting earlier would leave no end of
    /// states, since each undone try at `ref true` leaves a new location behind.
    fn shared_flag_forked() -> State {
        start("{y ↦ true, z ↦ false}", ["#y := false; unprotected #z := !#y", "blockUntil !#y; #y := true"])
    }

    example strong_keeps_the_flag_down {
        !exists(|s: State| strong*(shared_flag()) -> s && z_is(s.store, True))
    }

    /// §7.1 tells how an optimistic implementation can set `z` to `true`. Figure 15 cannot: the first
    /// transaction may not commit while the second has touched `y`.
    example optimistic_keeps_the_flag_down {
        !exists(|s: Racing| optimistic*(optimistically(shared_flag_forked())) -> s && z_is(s.store, True))
    }

    /// §7.1's second program, likewise forked, with `false` and `true` for its two values.
    fn privatization() -> State {
        start(
            "{x ↦ false, y ↦ true, z ↦ false}",
            ["#y := false; unprotected #z := !#x", "blockUntil !#y; #x := true"],
        )
    }

    example privatization_is_rejected { !separated(privatization()) }
    example privatization_has_no_violation { is_good(privatization()) }

    /// For the same reason, Figure 15 is never ready to write `x` and read it at once.
    example optimistic_privatization_has_no_violation {
        forall(|s: Racing, d: Try| optimistic*(optimistically(privatization())) -> s && s.tries.contains(d)
            ==> !has_violation(State(s.store, Threads(s.pool, d.active))))
    }

    /// Nor does it reach any result that the strong machine does not.
    example optimistic_privatization_is_strong {
        forall(|store: Store, pool: List<Term>|
            optimistic*(optimistically(privatization())) -> Racing(store, pool, [], [])
                ==> strongly_explains(privatization(), store, pool))
    }

    /// A program on which Figure 15 does go wrong. No finished transaction leaves `y` raised, so the
    /// second thread never writes `x`; but a try that is bound to be undone can.
    fn zombie() -> State {
        start(
            "{x ↦ false, y ↦ false, z ↦ false}",
            ["#y := true; #y := false", "blockUntil !#y; #x := true", "unprotected #z := !#x"],
        )
    }

    example zombie_has_no_violation { is_good(zombie()) }
    example zombie_is_rejected { !separated(zombie()) }
    example strong_has_no_zombie {
        !exists(|s: State| strong*(zombie()) -> s && z_is(s.store, True))
    }
    example optimistic_zombie_changes_the_result {
        exists(|store: Store, pool: List<Term>|
            optimistic*(optimistically(zombie())) -> Racing(store, pool, [], []) && z_is(store, True))
    }
}
