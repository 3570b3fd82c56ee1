obligato::calculus! {
    //! Programs for the search to try. Their threads share three cells: `x` and `y` are meant for
    //! transactions, and `u` for unprotected code. Some break that rule, and a theorem's premises decide.
    part of ame;

    fn cells() -> Store { "{x ↦ false, y ↦ true, u ↦ false}" }
    fn yield_cells() -> YieldEnv { "∅, #x: Ref Bool, #y: Ref Bool, #u: Ref Bool" }
    fn mode_cells() -> ModeEnv { "∅, #x: Ref[P] Bool, #y: Ref[P] Bool, #u: Ref[U] Bool" }

    judgment cell(p: Mode) -> (e: Term) {
        rule X { cell(P) -> "#x" }
        rule Y { cell(P) -> "#y" }
        rule U { cell(U) -> "#u" }
        rule Stray { cell(U) -> "#x" }
    }

    judgment action(p: Mode) -> (e: Term) {
        rule Raise {
            cell(p) -> r,
            ----------------------------
            action(p) -> Assign(r, True)
        }
        rule Lower {
            cell(p) -> r,
            -----------------------------
            action(p) -> Assign(r, False)
        }
        rule Copy {
            cell(p) -> from,
            cell(p) -> to,
            from != to,
            ------------------------------------
            action(p) -> Assign(to, Deref(from))
        }
        rule Wait {
            cell(p) -> r,
            ---------------------------------
            action(p) -> BlockUntil(Deref(r))
        }
        rule Fork {
            cell(P) -> r,
            -----------------------------------
            action(p) -> Async(Assign(r, True))
        }
        rule Allocate { action(p) -> "(ref true) := false" }
    }

    judgment block(p: Mode) -> (e: Term) {
        rule One {
            action(p) -> e,
            ---------------
            block(p) -> e
        }
        rule Two {
            action(p) -> first,
            action(p) -> second,
            -------------------------------
            block(p) -> then(first, second)
        }
    }

    judgment thread() -> (e: Term) {
        rule Transaction {
            block(P) -> e,
            --------------
            thread() -> e
        }
        rule Abort {
            block(P) -> e,
            ---------------------------------------
            thread() -> then(e, "blockUntil false")
        }
        rule Unprotected {
            block(U) -> e,
            --------------------------
            thread() -> Unprotected(e)
        }
        rule Leave {
            action(P) -> first,
            action(U) -> second,
            --------------------------------------------
            thread() -> then(first, Unprotected(second))
        }
        rule Return {
            cell(U) -> from,
            cell(P) -> to,
            ------------------------------------------------
            thread() -> Assign(to, Unprotected(Deref(from)))
        }
    }

    judgment sharing() -> (store: Store, pool: List<Term>) {
        rule Pair {
            thread() -> first,
            thread() -> second,
            ---------------------------------------
            sharing() -> (cells(), [first, second])
        }
        rule Mixed {
            block(P) -> first,
            action(U) -> second,
            ----------------------------------------------------
            sharing() -> (cells(), [first, Unprotected(second)])
        }
        rule Transactions {
            action(P) -> first,
            action(P) -> second,
            ---------------------------------------
            sharing() -> (cells(), [first, second])
        }
    }

    /// A transaction that has several writes to take back.
    judgment aborting() -> (store: Store, pool: List<Term>) {
        rule TwoWrites {
            cell(P) -> r1,
            cell(P) -> r2,
            action(U) -> e,
            writes == then(Assign(r1, True), Assign(r2, False)),
            ---------------------------------------------------------------------------
            aborting() -> (cells(), [then(writes, "blockUntil false"), Unprotected(e)])
        }
    }

    /// One thread comes from the typing rules, so that it may have any construct.
    judgment yielding_program() -> (s: State) {
        rule Typed {
            yield_typed(yield_cells(), Yields, first) -> Unit,
            action(P) -> second,
            ----------------------------------------------------
            yielding_program() -> idle(cells(), [first, second])
        }
        rule Asserting {
            thread() -> first,
            thread() -> second,
            ------------------------------------------------------------
            yielding_program() -> idle(cells(), [Assert(first), second])
        }
    }

    judgment separated_program() -> (s: State) {
        rule Typed {
            mode_typed(mode_cells(), P, first) -> Unit,
            thread() -> second,
            -----------------------------------------------------
            separated_program() -> idle(cells(), [first, second])
        }
        rule Sharing {
            sharing() -> (store, pool),
            ----------------------------------------
            separated_program() -> idle(store, pool)
        }
    }

    /// A fork from either mode, of code that is meant for either.
    judgment forking() -> (s: State) {
        rule Protected {
            action(p) -> e,
            --------------------------------------
            forking() -> idle(cells(), [Async(e)])
        }
        rule Unprotected {
            action(p) -> e,
            ---------------------------------------------------
            forking() -> idle(cells(), [Unprotected(Async(e))])
        }
    }

    /// The optimistic machine, some way into a program.
    judgment racing() -> (s: Racing) {
        rule Start {
            separated_program() -> State(store, Threads(pool, Unit)),
            ---------------------------------------------------------
            racing() -> Racing(store, pool, [], [])
        }
        rule Later {
            racing() -> s,
            optimistic(s) -> next,
            next.tries.len() >= s.tries.len(),
            ----------------------------------
            racing() -> next
        }
    }
}
