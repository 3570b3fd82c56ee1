obligato::calculus! {
    //! Cooperability (§B.3): a well-typed program does nothing under the preemptive semantics that it
    //! cannot do under the cooperative one.
    part of yieldjava;

    /// `e` is about to use a slot. `trusted` says that the types take the use to be free of races.
    #[show("{e} accesses @{rho}.{slot} in {p} and {heap}, writing: {writes}, trusted: {trusted}")]
    judgment accesses(p: Program, heap: Heap, e: Term)
        -> (rho: Address, slot: Slot, writes: bool, trusted: bool) {
        rule Read(ctx: Eval) {
            accesses(p, heap, ctx[Get(At(rho), mark, f, sharp)])
                -> (rho, Named(f), false, is_normal(p, heap, rho, f))
        }
        rule Write(ctx: Eval, v: Value) {
            accesses(p, heap, ctx[Assign(At(rho), mark, f, sharp, v)])
                -> (rho, Named(f), true, is_normal(p, heap, rho, f))
        }
        rule ArrayRead(ctx: Eval) {
            accesses(p, heap, ctx[Index(At(rho), Num(n), sharp)]) -> (rho, Element(n), false, sharp.is_none())
        }
        rule ArrayWrite(ctx: Eval, v: Value) {
            accesses(p, heap, ctx[AssignIndex(At(rho), Num(n), sharp, v)])
                -> (rho, Element(n), true, sharp.is_none())
        }
    }

    fn is_normal(p: Program, heap: Heap, rho: Address, f: FieldName) -> bool {
        match heap.get(rho) {
            Some(it) => field_of(p, it.class, f) is Some(Field(Normal, _, _)),
            None => false,
        }
    }

    /// What §5.1 leaves to another analysis to rule out: a race on a normal field, or on an element
    /// of an array that is used without a `#`.
    #[show("{s} has a race in {p}")]
    judgment has_race(p: Program, s: State) {
        rule Race {
            preemptive*(p, s) -> State(heap, threads),
            threads.get(t) == Some(Running(e1)),
            accesses(p, heap, e1) -> (rho, slot, writes1, true),
            threads.remove(t).get(u) == Some(Running(e2)),
            accesses(p, heap, e2) -> (rho, slot, writes2, trusted),
            writes1 || writes2,
            -------------------------------------------------------
            has_race(p, s)
        }
    }

    /// The set `N`, less its demand that the state be well typed.
    #[show("N({s})")]
    judgment at_rest(s: State) {
        rule AtRest {
            for (t, thread) in s.threads { thread != Wrong, yielding(thread) },
            -------------------------------------------------------------------
            at_rest(s)
        }
    }

    #[show("W({s})")]
    fn has_gone_wrong(s: State) -> bool {
        s.threads.any(|(_, thread)| thread == Wrong)
    }

    /// Theorem 4.1, without the assumption of §5.1 that its statement does not repeat.
    #[refuted]
    #[sample(
        p == "class K { normal K n; }",
        block("[@p.n = @p, @p.n = null]") -> e,
        s == pair("{p ↦ K {n ↦ null}^()}", e, "@p.n"),
    )]
    lemma cooperability_as_printed(p: Program, s: State, last: State) {
        typed_state(EveryState, p, s),
        at_rest(s),
        preemptive*(p, s) -> last,
        at_rest(last),
        typed_state(EveryState, p, last),
        ---------------------------------
        cooperative*(p, s) -> last
    }

    /// Theorem 4.1, for a state with no race whose locks agree with its threads. It is stated for every
    /// reading and does not ask that the last state be well typed, so it covers the programs that break
    /// Theorem 1. The samples use the reading that accepts the most.
    #[tested]
    #[sample(two_threads() -> (p, s), r == AtStart)]
    #[sample(contested() -> (p, s), r == AtStart)]
    lemma cooperability(r: Reading, p: Program, s: State) {
        typed_state(r, p, s),
        at_rest(s),
        excludes(s),
        !has_race(p, s),
        -----------------------------------------------------------------------------------------------
        forall(|last: State| preemptive*(p, s) -> last && at_rest(last) ==> cooperative*(p, s) -> last)
    }

    /// A thread is between yields, and what it has left to do has the effect `a`.
    #[show("{s} has a transaction with {a} to go in {p} under {r}")]
    judgment unfinished(r: Reading, p: Program, s: State) -> (a: Effect) {
        rule Unfinished {
            s.threads.get(t) == Some(Running(e)),
            !yielding(Running(e)),
            typed(r, p, env_of(r, p, s.heap), e) -> (c, a),
            -----------------------------------------------
            unfinished(r, p, s) -> a
        }
    }

    /// `t` publishes a write and then spins. `u` goes wrong if it sees the write.
    judgment spinning() -> (p: Program, s: State) {
        rule Spinning {
            [Null, "@p..sync @p.v", "@p..v"].contains(rest),
            ["@p.sync @p.n = @p", "@p.v = @p"].contains(publish),
            ["while @p null", Null].contains(spin),
            ["@p.sync (if (@p.n) (null.n) null)", "if (@p.v) (null.n) null"].contains(observe),
            --------------------------------------------------------------------------------------
            spinning() -> (
                "class K { normal K n; volatile K v; }",
                pair("{p ↦ K {n ↦ null, v ↦ null}^()}", Then(publish, Then(spin, rest)), observe),
            )
        }
    }

    /// Theorem 4.2, with all the premises of `cooperability`. A thread is in `L` only if it is a left
    /// mover in *every* lock state. One that has committed can therefore be outside `L`, for the sake of
    /// a lock that it does not hold, and then spin so that no other thread runs.
    #[refuted]
    #[sample(spinning() -> (p, s))]
    lemma errors_cooperate_as_printed(p: Program, s: State, last: State) {
        typed_state(EveryState, p, s),
        at_rest(s),
        excludes(s),
        !has_race(p, s),
        preemptive*(p, s) -> last,
        has_gone_wrong(last),
        typed_state(EveryState, p, last),
        !exists(|a: Effect| unfinished(EveryState, p, last) -> a && a <= Basic(CL)),
        ----------------------------------------------------------------------------
        exists(|other: State| cooperative*(p, s) -> other && has_gone_wrong(other))
    }

    /// Theorem 4.2, where a thread is in `L` if it is a left mover with the locks that it really holds.
    /// Its effects are those of the repaired rules, since Theorem 1 has to hold along the way.
    #[tested]
    #[sample(spinning() -> (p, s))]
    #[sample(two_threads() -> (p, s))]
    lemma errors_cooperate(p: Program, s: State) {
        typed_state(Repaired, p, s),
        at_rest(s),
        excludes(s),
        exists(|last: State| preemptive*(p, s) -> last && has_gone_wrong(last)
            && !exists(|a: Effect| unfinished(Repaired, p, last) -> a && under(a, Set::new()) <= CL)),
        !has_race(p, s),
        ----------------------------------------------------------------------------------------------
        exists(|other: State| cooperative*(p, s) -> other && has_gone_wrong(other))
    }

    /// Some state at rest is reached only with preemption.
    #[show("{s} needs preemption in {p}")]
    judgment interferes(p: Program, s: State) {
        rule Interferes {
            preemptive*(p, s) -> last,
            at_rest(last),
            !cooperative*(p, s) -> last,
            ----------------------------
            interferes(p, s)
        }
    }

    /// Why Theorem 4 needs `⊢cs`: the types believe an `in_sync` whose lock is in fact free.
    example a_section_without_its_lock_interferes {
        let p: Program = "class K { normal K n; volatile K v; }";
        let s: State = "⟨{p ↦ K {n ↦ null, v ↦ null}^()}, {
            t ↦ in_sync @p (@p..v; @p.sync @p.n = @p; @p.sync @p.n = null; @p..v),
            u ↦ ready @p.sync @p.n
        }⟩";
        typed_state(EveryState, p, s) && at_rest(s) && !has_race(p, s) && interferes(p, s)
    }

    /// The gap in Lemma 11 does not break Theorem 4: the state that has lost its type behaves as
    /// the type said.
    example a_final_read_still_cooperates {
        let s = pair("{p ↦ K {f ↦ @p, v ↦ null}^()}", "@p.f.sync (@p.v; @p.f.sync null)", "@p.sync @p.v = @p");
        loses_type(EveryState, linked(), s) && !interferes(linked(), s)
    }

    /// Nor does the false step of Lemma 6. This state loses its type when a yield stops counting, but
    /// a re-entrant `..sync` is still a place to switch threads.
    example merged_locks_still_cooperate {
        typed_state(AtStart, linked(), merging()) && !interferes(linked(), merging())
    }
}
