obligato::calculus! {
    //! The machines with roll-back implement the strong semantics (§6.3).
    part of ame;

    /// A strong transition with roll-back, of one of these kinds.
    judgment rollback_only(kinds: List<Kind>, s: Undoable) -> (next: Undoable) {
        rule Only {
            rollback_strong_by(s) -> (kind, next),
            kinds.contains(kind),
            --------------------------------------
            rollback_only(kinds, s) -> next
        }
    }

    /// A transaction starts, and then only transitions of these kinds follow.
    judgment transaction(kinds: List<Kind>, store: Store, pool: List<Term>) -> (later: Undoable) {
        rule Transaction {
            rollback_strong_by(at_rest(store, pool)) -> (Activate, begun),
            rollback_only*(kinds, begun) -> later,
            --------------------------------------------------------------
            transaction(kinds, store, pool) -> later
        }
    }

    judgment extends(store: Store) -> (smaller: Store) {
        rule Same {
            extends(store) -> store
        }
        rule Drop {
            store.contains_key(r),
            extends(store.remove(r)) -> smaller,
            ------------------------------------
            extends(store) -> smaller
        }
    }

    /// A strong computation from `s` ends between transactions with this pool, in some order, and with
    /// a store that this one extends: what an undone transaction allocated stays behind.
    judgment strongly_explains(s: State, store: Store, pool: List<Term>) {
        rule Extended {
            extends(store) -> smaller,
            strongly_reaches(s, idle(smaller, pool)),
            -----------------------------------------
            strongly_explains(s, store, pool)
        }
    }

    /// Lemma 6.1. The strong machine puts a new thread at the front of the pool, not at the back.
    #[refuted]
    #[sample(sharing() -> (store, pool))]
    lemma transaction_is_strong_as_printed(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        transaction([Inside, Commit], store, pool) -> s,
        --------------------------------------------------------------------------------------
        strong*(idle(store, pool)) -> State(s.store, Threads([..s.pool, ..s.forks], s.active))
    }

    /// The same, up to the order of the pool, which is all that Lemmas 6.3 and 6.5 need.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma transaction_is_strong(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        transaction([Inside, Commit], store, pool) -> s,
        ---------------------------------------------------------------------------------------------
        strongly_reaches(idle(store, pool), State(s.store, Threads([..s.pool, ..s.forks], s.active)))
    }

    /// Lemma 6.2.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    #[sample(aborting() -> (store, pool))]
    lemma aborted_transaction_leaves_no_trace(
        store: Store, pool: List<Term>, blocked: Undoable, undoing: Undoable, s: Undoable,
    ) {
        is_state(idle(store, pool)),
        transaction([Inside, Commit], store, pool) -> blocked,
        rollback_only([Undo, Restore], blocked) -> undoing,
        rollback_only*([Inside, Commit, Undo, Restore], undoing) -> s,
        is_at_rest(s),
        --------------------------------------------------------------
        reorders(pool) -> s.pool && extends(s.store) -> store
    }

    /// Lemma 6.3.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma finished_transaction_is_strong(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        transaction([Inside, Commit, Undo, Restore], store, pool) -> s,
        is_at_rest(s),
        ---------------------------------------------------------------
        strongly_explains(idle(store, pool), s.store, s.pool)
    }

    /// Lemma 6.4.
    #[tested]
    #[sample(sharing() -> (store, pool))]
    lemma strong_rollback_implements_strong(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        rollback_strong*(at_rest(store, pool)) -> s,
        is_at_rest(s),
        -----------------------------------------------------
        strongly_explains(idle(store, pool), s.store, s.pool)
    }

    /// Lemma 6.5.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma rollback_adds_no_violation(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        is_good(idle(store, pool)),
        rollback_strong*(at_rest(store, pool)) -> s,
        --------------------------------------------
        !has_violation(visible(s))
    }

    /// No unprotected code is about to access a location in the log.
    judgment log_is_private(s: Undoable) {
        rule Private {
            for (r, old) in s.log { !exposes(s.pool) -> (r, _) },
            -----------------------------------------------------
            log_is_private(s)
        }
    }

    /// Lemma 6.6.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool), rollback_weak*(at_rest(store, pool)) -> s)]
    lemma rollback_commutation(s: Undoable, kind: Kind, between: Undoable, last: Undoable) {
        is_undoable_state(s),
        !has_violation(visible(s)),
        log_is_private(s),
        rollback_weak_by(s) -> (kind, between),
        activates_or_is_protected(kind),
        rollback_weak_by(between) -> (Outside, last),
        ----------------------------------------------------
        exists(|other: Undoable, second: Kind|
            rollback_weak(s) -> other
                && rollback_weak_by(other) -> (second, last)
                && activates_or_is_protected(second))
    }

    /// Every strong computation with roll-back from the state is free of violations.
    judgment is_good_with_rollback(s: Undoable) {
        rule Good {
            !exists(|later: Undoable| rollback_strong*(s) -> later && has_violation(visible(later))),
            -----------------------------------------------------------------------------------------
            is_good_with_rollback(s)
        }
    }

    /// Lemma 6.7.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma logs_stay_private(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        is_good_with_rollback(at_rest(store, pool)),
        rollback_strong*(at_rest(store, pool)) -> s,
        --------------------------------------------
        log_is_private(s)
    }

    /// Lemma 6.8.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma weak_rollback_implements_strong_rollback(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        is_good_with_rollback(at_rest(store, pool)),
        rollback_weak*(at_rest(store, pool)) -> s,
        --------------------------------------------
        rollback_strong*(at_rest(store, pool)) -> s
    }

    /// Theorem 6.9.
    #[tested]
    #[sample(sharing() -> (store, pool))]
    #[sample(aborting() -> (store, pool))]
    lemma rollback_implements_strong(store: Store, pool: List<Term>, s: Undoable) {
        is_state(idle(store, pool)),
        is_good(idle(store, pool)),
        rollback_weak*(at_rest(store, pool)) -> s,
        is_at_rest(s),
        -----------------------------------------------------
        strongly_explains(idle(store, pool), s.store, s.pool)
    }

    /// Corollary 6.10.
    #[tested]
    #[brief]
    #[sample(sharing() -> (store, pool))]
    lemma separated_rollback_implements_strong(store: Store, pool: List<Term>, s: Undoable) {
        separated(idle(store, pool)),
        rollback_weak*(at_rest(store, pool)) -> s,
        is_at_rest(s),
        -----------------------------------------------------
        strongly_explains(idle(store, pool), s.store, s.pool)
    }
}
