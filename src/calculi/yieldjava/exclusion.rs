obligato::calculus! {
    //! Mutual exclusion (§B.2 and Figure 13).
    part of yieldjava;

    /// `e` is in the critical sections of just the locks `ls`.
    #[show("{ls} ⊢cs {e}")]
    judgment critical(e: Term) -> (ls: Set<Address>) {
        rule CsExp {
            sections(e).is_empty(),
            -------------------------
            critical(e) -> Set::new()
        }
        rule CsInSync {
            critical(e) -> ls,
            !ls.contains(rho),
            ------------------------------------------
            critical(InSync(rho, e)) -> ls.insert(rho)
        }
        /// With an empty context the rule would conclude its own premise.
        rule CsNotInSync(ctx: Eval) {
            ctx != Hole,
            sections(ctx[Null]).is_empty(),
            critical(e) -> ls,
            -------------------------------
            critical(ctx[e]) -> ls
        }
    }

    #[show("{ls} ⊢cs {thread}")]
    judgment critical_thread(ls: Set<Address>, thread: ThreadState) {
        rule CsRunning {
            critical(e) -> ls,
            -------------------------------
            critical_thread(ls, Running(e))
        }
        rule CsReady {
            critical(e) -> Set::new(),
            -------------------------------------
            critical_thread(Set::new(), Ready(e))
        }
        rule CsWrong { critical_thread(ls, Wrong) }
    }

    fn held_by(heap: Heap, t: Thread) -> Set<Address> {
        heap.filter(|(_, it)| it.holder == Some(t)).keys()
    }

    /// Each thread is in the critical sections of the locks that it holds, and of no others.
    #[show("⊢cs {s}")]
    judgment excludes(s: State) {
        rule CsState {
            for (t, thread) in threads { critical_thread(held_by(heap, t), thread) },
            -------------------------------------------------------------------------
            excludes(State(heap, threads))
        }
    }

    /// Fields hold values, as the grammar of objects has it.
    fn holds_values(heap: Heap) -> bool {
        heap.all(|(_, it)| it.slots.all(|(_, v)| v is Value))
    }

    /// Theorem 2. The first premise only says that the program and the state are in the paper's grammar.
    #[tested]
    #[sample(running() -> (p, s))]
    lemma mutual_exclusion(p: Program, s: State, next: State) {
        is_source(p) && holds_values(s.heap),
        excludes(s),
        preemptive(p, s) -> next,
        -------------------------------------
        excludes(next)
    }

    /// Lemma 21.
    #[tested]
    #[brief]
    #[sample(closed_term() -> (_, _, ctx[e]))]
    lemma critical_subexpression(ctx: Eval, e: Term, ls: Set<Address>) {
        critical(ctx[e]) -> ls,
        -------------------------------------------------------------------------
        exists(|inner: Set<Address>| critical(e) -> inner && inner.is_subset(ls))
    }

    /// Lemma 22. With a value in its hole, a context may have a section to the right of the hole, as
    /// `new K([], in_sync @p null)` has. Anything but a value then cuts that section off.
    #[refuted]
    #[sample(ctx[e1] == "new K(null, in_sync @p null)", e2 == "null.f")]
    lemma critical_replacement_as_printed(
        ctx: Eval, e1: Term, e2: Term, ls: Set<Address>, ls1: Set<Address>, ls2: Set<Address>,
    ) {
        critical(ctx[e1]) -> ls,
        critical(e1) -> ls1,
        critical(e2) -> ls2,
        ls2.is_disjoint(ls.difference(ls1)),
        --------------------------------------------------
        critical(ctx[e2]) -> ls.difference(ls1).union(ls2)
    }

    /// Lemma 22, where `e1` is no value. Theorem 2 uses it only so.
    #[tested]
    #[brief]
    #[sample(
        closed_term() -> (_, _, ctx[e1]),
        [Null, "in_sync @p null", "(in_sync @q @p.v); null"].contains(e2),
    )]
    lemma critical_replacement(
        ctx: Eval, e1: Term, e2: Term, ls: Set<Address>, ls1: Set<Address>, ls2: Set<Address>,
    ) {
        !(e1 is Value),
        critical(ctx[e1]) -> ls,
        critical(e1) -> ls1,
        critical(e2) -> ls2,
        ls2.is_disjoint(ls.difference(ls1)),
        --------------------------------------------------
        critical(ctx[e2]) -> ls.difference(ls1).union(ls2)
    }
}
