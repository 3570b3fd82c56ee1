obligato::calculus! {
    //! Preservation (§B.1). As printed it fails under each reading of "defined"; the examples show how.
    part of yieldjava;

    /// Theorem 1, under the usual reading.
    #[refuted]
    #[sample(running() -> (p, s))]
    #[sample(alone() -> (p, s))]
    lemma preservation_as_printed(p: Program, s: State, next: State) {
        typed_state(EveryState, p, s),
        preemptive(p, s) -> next,
        --------------------------------
        typed_state(EveryState, p, next)
    }

    /// Theorem 1, with the run-time rules repaired, for states whose locks agree with their threads.
    /// Theorem 2 keeps that so. No source program is lost.
    #[tested]
    #[sample(running() -> (p, s))]
    #[sample(alone() -> (p, s))]
    #[sample(in_order() -> (p, heap, e), s == single(heap, e))]
    lemma preservation(p: Program, s: State, next: State) {
        typed_state(Repaired, p, s),
        excludes(s),
        preemptive(p, s) -> next,
        ------------------------------
        typed_state(Repaired, p, next)
    }

    /// `first` is well typed, and reaches a state that is not.
    #[show("{first} loses its type in {p} under {r}")]
    judgment loses_type(r: Reading, p: Program, first: State) {
        rule Lost {
            typed_state(r, p, first),
            preemptive*(p, first) -> s,
            !typed_state(r, p, s),
            ---------------------------
            loses_type(r, p, first)
        }
    }

    fn linked() -> Program { "class K { final K f; volatile K v; }" }

    /// The gap in Lemma 11 breaks Theorem 1. Once the outer `o.f` has been read, nothing says that the
    /// inner block takes the same lock, so it seems to acquire one after a volatile read.
    example a_final_read_loses_the_type {
        let s = start("let o = new K(new K(null, null), null) in o.f.sync (let y = o.v in o.f.sync null)");
        loses_type(EveryState, linked(), s)
            && loses_type(AtStart, linked(), s)
            && !typed_state(EveryBranch, linked(), s)
            && typed_state(Repaired, linked(), s)
            && !loses_type(Repaired, linked(), s)
    }

    /// A second fault needs no final field. `SI` adds a release even in the lock state in which the lock
    /// was held before, and in that state the next block does not yield. Lemma 14 leaves that state out.
    example an_acquire_loses_the_type {
        let p: Program = "class K { volatile K v; compound K m() { this.sync null; this..sync this.v } }";
        let s = start("new K(null).m#()");
        loses_type(EveryState, p, s) && typed_state(Repaired, p, s) && !loses_type(Repaired, p, s)
    }

    fn merging() -> State {
        pair("{p ↦ K {f ↦ null, v ↦ null}^()}", "let x = @p in @p..sync (@p.v; x..sync @p.v)", "@p.v = @p")
    }

    /// To count only the state with no lock held avoids that, but then the false step of Lemma 6 breaks
    /// Theorem 1: when `x` and `@p` turn out to be one lock, the inner yield no longer counts.
    example merged_locks_lose_the_type {
        loses_type(AtStart, linked(), merging()) && !typed_state(EveryState, linked(), merging())
    }

    /// To count every branch is no cure. The order ignores a branch that cannot be taken, as in the
    /// counterexample to Lemma 1.2, so a call can bring one in.
    example a_dead_branch_loses_the_type {
        let p: Program = "class K {
            volatile K v;
            (this ? (this ? mover : atomic) : mover) K inner() { null }
            mover K outer() { this.inner() }
        }";
        let s = start("let o = new K(null) in o.outer(); o.v");
        loses_type(EveryBranch, p, s) && !loses_type(EveryState, p, s)
    }
}
