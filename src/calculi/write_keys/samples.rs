obligato::calculus! {
    //! Programs for the search to try: two threads that share an object `o`, with and without each
    //! kind of synchronization.
    part of write_keys;

    judgment access() -> (e: Term) {
        rule Read { access() -> "o.a" }
        rule Write { access() -> "o.a := o" }
        rule OtherField { access() -> "o.b := o" }
        rule OtherObject { access() -> "new(a).a := o" }
        rule MissingField { access() -> "o.c := o" }
    }

    /// An access, and what may order it with the other thread's.
    judgment guarded() -> (e: Term) {
        rule Bare {
            access() -> e,
            --------------
            guarded() -> e
        }
        rule Locked {
            access() -> e,
            -------------------------
            guarded() -> Synch("o", e)
        }
        rule LockedTwice {
            access() -> e,
            -------------------------------------
            guarded() -> Synch("o", Synch("o", e))
        }
        rule Announced {
            access() -> e,
            --------------------------------
            guarded() -> Then(e, "o.^v := o")
        }
        rule AnnouncedEarly {
            access() -> e,
            --------------------------------
            guarded() -> Then("o.^v := o", e)
        }
        rule Unless {
            access() -> e,
            ------------------------------------------------------------------
            guarded() -> If("not o.^v == o and null == null", e, Ref(Null))
        }
        rule IfAnnounced {
            access() -> e,
            -----------------------------------------
            guarded() -> If("o.^v == o", e, Ref(Null))
        }
        rule Awaited {
            access() -> e,
            ---------------------------------------------------------------------
            guarded() -> Then("while not o.^v == o and null == null do null", e)
        }
    }

    fn sharing(body: Term) -> Program {
        [Procedure(ProcedureName("main"), [], Let(Name("o"), "new(a, b, ^v)", body))]
    }

    judgment two_threads() -> (g: Program) {
        rule Beside {
            guarded() -> e1,
            guarded() -> e2,
            -------------------------------------------
            two_threads() -> sharing(Then(Fork(e1), e2))
        }
        rule Before {
            access() -> e0,
            guarded() -> e1,
            access() -> e2,
            -----------------------------------------------------
            two_threads() -> sharing(Then(e0, Then(Fork(e1), e2)))
        }
        rule JoinedLate {
            access() -> e1,
            access() -> e2,
            ---------------------------------------------------------------------------
            two_threads() -> sharing(Let(Name("t"), "fork null", Then(Fork(e1), Then("join t", e2))))
        }
    }

    /// One thread spins until the other has announced its access.
    judgment waiting() -> (g: Program) {
        rule Spin {
            access() -> e1,
            access() -> e2,
            spin == While("not o.^v == o and null == null", Ref(Null)),
            ------------------------------------------------------------------------
            waiting() -> sharing(Then(Fork(Then(e1, "o.^v := o")), Then(spin, e2)))
        }
    }

    /// Two accesses that are ordered, in each way that there is. With sound rules none has a key error.
    judgment disciplined() -> (g: Program) {
        rule ByLock {
            access() -> e1,
            access() -> e2,
            -------------------------------------------------------------------
            disciplined() -> sharing(Then(Fork(Synch("o", e1)), Synch("o", e2)))
        }
        rule ByVolatile {
            access() -> e1,
            access() -> e2,
            -------------------------------------------------------------------------------------------
            disciplined() -> sharing(Then(Fork(Then(e1, "o.^v := o")), If("o.^v == o", e2, Ref(Null))))
        }
        rule ByForkAndJoin {
            access() -> e0,
            access() -> e1,
            access() -> e2,
            -----------------------------------------------------------
            disciplined() -> sharing(Then(e0, Then(Join(Fork(e1)), e2)))
        }
    }
}
