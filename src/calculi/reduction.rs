obligato::calculus! {
    //! The reduction theorem, for any transition system whose threads act as right movers, then
    //! one action, then left movers. It is Theorem 1 of Flanagan and Qadeer, *Types for Atomicity*,
    //! and Theorem 3 of Yi, Disney, Freund and Flanagan, *Types for Precise Thread Interference*.
    name reduction;

    type State;

    /// Thread `i` can take the system from `p` to `q`.
    #[show("{p} ⇀[{i}] {q}")]
    #[latex("{p} \\rightharpoonup_{{i}} {q}")]
    judgment moves(i: Nat, p: State) -> (q: State);

    /// Thread `i` is in a transaction and has not committed.
    #[show("R({i}, {p})")]
    fn before_commit(i: Nat, p: State) -> bool;

    /// Thread `i` is in a transaction and has committed.
    #[show("L({i}, {p})")]
    fn after_commit(i: Nat, p: State) -> bool;

    /// Thread `i` has gone wrong.
    #[show("W({i}, {p})")]
    fn is_wrong(i: Nat, p: State) -> bool;

    /// Thread `i` is in no transaction.
    #[show("N({i}, {p})")]
    fn is_outside(i: Nat, p: State) -> bool {
        !before_commit(i, p) && !after_commit(i, p)
    }

    /// A thread is in at most one of the three conditions.
    assume phases_are_disjoint(i: Nat, p: State) {
        !(before_commit(i, p) && after_commit(i, p))
            && !(before_commit(i, p) && is_wrong(i, p))
            && !(after_commit(i, p) && is_wrong(i, p))
    }

    assume commits_are_final(i: Nat, p: State, q: State) {
        after_commit(i, p),
        moves(i, p) -> q,
        --------------------
        !before_commit(i, q)
    }

    /// A step that leaves its thread uncommitted can be put off past another thread's.
    assume right_movers_commute(i: Nat, j: Nat, p: State, q: State, r: State) {
        i != j,
        moves(i, p) -> q,
        before_commit(i, q),
        moves(j, q) -> r,
        -----------------------------------------------------------------
        exists(|other: State| moves(j, p) -> other && moves(i, other) -> r)
    }

    /// A step of a committed thread can be brought forward past another thread's.
    assume left_movers_commute(i: Nat, j: Nat, p: State, q: State, r: State) {
        i != j,
        moves(j, p) -> q,
        after_commit(i, q),
        moves(i, q) -> r,
        -----------------------------------------------------------------
        exists(|other: State| moves(i, p) -> other && moves(j, other) -> r)
    }

    /// A step changes the condition of no other thread. The papers also assume that two threads
    /// never make the same transition, and the later one that a wrong thread stops; the proofs
    /// here need neither.
    assume others_are_unaffected(i: Nat, j: Nat, p: State, q: State) {
        i != j,
        moves(i, p) -> q,
        ----------------------------------------------
        before_commit(j, p) == before_commit(j, q)
            && after_commit(j, p) == after_commit(j, q)
            && is_wrong(j, p) == is_wrong(j, q)
    }

    /// Any thread may move.
    #[show("{p} ⇀ {q}")]
    judgment interleaved(p: State) -> (q: State) {
        rule Step {
            moves(i, p) -> q,
            -------------------
            interleaved(p) -> q
        }
    }

    /// A thread moves only while no other is in a transaction.
    #[show("{p} ↠ {q}")]
    judgment serial(p: State) -> (q: State) {
        rule Step {
            forall(|j: Nat| j != i ==> is_outside(j, p)),
            moves(i, p) -> q,
            ---------------------------------------------
            serial(p) -> q
        }
    }

    /// The first part: between states with no open transaction, interleaving adds nothing.
    #[proved(coq)]
    lemma serializable(p: State, q: State) {
        forall(|i: Nat| is_outside(i, p)),
        interleaved*(p) -> q,
        forall(|i: Nat| is_outside(i, q)),
        ----------------------------------
        serial*(p) -> q
    }

    /// The second part: nor does it add a way to go wrong, once each committed thread has finished.
    #[proved(coq)]
    lemma errors_are_serializable(p: State, q: State, k: Nat) {
        forall(|i: Nat| is_outside(i, p)),
        interleaved*(p) -> q,
        is_wrong(k, q),
        forall(|i: Nat| !after_commit(i, q)),
        ------------------------------------------------------------
        exists(|other: State| serial*(p) -> other && is_wrong(k, other))
    }
}
