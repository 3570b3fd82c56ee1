obligato::calculus! {
    //! States for the search to try, beside those that it draws from the rules: two threads that meet
    //! at the object `@p`, with their yields and locks placed rightly or wrongly. A theorem's premises
    //! keep those that are well typed.
    part of yieldjava;

    /// A program, a heap, and things for a thread to do there.
    judgment topic() -> (p: Program, heap: Heap, actions: List<Term>) {
        rule Volatile {
            topic() -> (
                "class K { volatile K v; }",
                "{p ↦ K {v ↦ null}^()}",
                "[@p.v, @p..v, @p.v = @p, @p..v = @p, @p.v = null, @p..v = new K(null), @p.v..v, @p.v = @p..v]",
            )
        }
        rule Locked {
            topic() -> (
                "class K { normal K n; }",
                "{p ↦ K {n ↦ null}^()}",
                "[@p.sync @p.n, @p..sync @p.n.n, @p.sync @p.n = @p, @p..sync @p.n = @p,
                    @p.sync @p.n = null, @p.n = @p]",
            )
        }
        rule Aliased {
            topic() -> (
                "class K { final K f; volatile K v; }",
                "{p ↦ K {f ↦ @p, v ↦ null}^()}",
                "[@p.f.sync null, @p.f..sync @p.v, @p.v = @p.f, @p.f.sync (@p.v; @p.f.sync null),
                    (let y = @p.f in y..sync y.v = y), (let y = @p.v in y.sync null)]",
            )
        }
        rule WriteGuarded {
            topic() -> (
                "class K { write_guarded(this) K w; }",
                "{p ↦ K {w ↦ null}^()}",
                "[@p.w, @p..w, @p.sync @p.w = @p, @p..sync (@p.w; @p.w = @p), @p.sync @p.w = null, @p.w = @p]",
            )
        }
        rule Racy {
            topic() -> (
                "class K { racy K r; }",
                "{p ↦ K {r ↦ null}^(), q ↦ K[] {0 ↦ null}^()}",
                "[@p..r#, @p..r# = @p, @q[0]#, @q[0]# = @p, @p.sync @q[0], @p.sync @q[0] = @p, new K[](@p)[1]]",
            )
        }
        rule Calls {
            topic() -> (
                "class K {
                    normal K n;
                    (this ? mover : atomic) K put(K z) { this.sync this.n = z }
                    compound K twice() { this.put(this); this..put(null) }
                }",
                "{p ↦ K {n ↦ null}^()}",
                "[@p.put(@p), @p..put(null), @p.twice#(), @p..twice#(), @p.sync @p.n,
                    @p.sync @p.put(@p.put(@p))]",
            )
        }
        rule Overridden {
            ["mover", "atomic"].contains(above),
            ------------------------------------
            topic() -> (
                overriding(above, "atomic K get() { this.v }"),
                "{p ↦ J {v ↦ null}^()}",
                "[@p.get(), @p..get(), @p.v = @p, @p.v = null]",
            )
        }
    }

    /// `J` overrides a method of `K` that has the effect `above`.
    fn overriding(above: Spec, method: Method) -> Program {
        let inherited = Method { spec: Some(above), body: Null, ..method };
        Program([
            Definition(ClassName("K"), None, ["volatile K v;"], [inherited]),
            Definition(ClassName("J"), Some("extends K"), [], [method]),
        ])
    }

    /// One or two of the actions, put together.
    judgment block(actions: List<Term>) -> (e: Term) {
        rule One {
            actions.contains(e),
            --------------------
            block(actions) -> e
        }
        rule Two {
            actions.contains(e1),
            actions.contains(e2),
            ------------------------------
            block(actions) -> Then(e1, e2)
        }
        rule Nested {
            actions.contains(e1),
            actions.contains(e2),
            [
                Sync("@p", mark, Then(e1, e2)),
                Let(Name("x"), e1, Then(e2, "x")),
                Let(Name("x"), "@p", Sync("x", mark, Then(e1, e2))),
                If(e1, e2, Null),
                While(e1, e2),
                Then(Fork(e1), e2),
            ].contains(e),
            --------------------------------------------------------
            block(actions) -> e
        }
    }

    judgment two_threads() -> (p: Program, s: State) {
        rule Beside {
            topic() -> (p, heap, actions),
            block(actions) -> e1,
            actions.contains(e2),
            ----------------------------------------
            two_threads() -> (p, pair(heap, e1, e2))
        }
        rule Both {
            topic() -> (p, heap, actions),
            block(actions) -> e1,
            block(actions) -> e2,
            ----------------------------------------
            two_threads() -> (p, pair(heap, e1, e2))
        }
    }

    /// A way to write `@p` to some place, one to write `null` there, and one to read it.
    judgment cell() -> (p: Program, heap: Heap, set: Term, clear: Term, read: Term) {
        rule Volatile {
            cell() -> (
                "class K { volatile K v; }", "{p ↦ K {v ↦ null}^()}",
                "@p.v = @p", Assign("@p", mark, FieldName("v"), None, Null),
                Get("@p", mark, FieldName("v"), None),
            )
        }
        rule Locked {
            cell() -> (
                "class K { normal K n; }", "{p ↦ K {n ↦ null}^()}",
                "@p.sync @p.n = @p", Sync("@p", mark, "@p.n = null"), Sync("@p", mark, "@p.n"),
            )
        }
        rule WriteGuarded {
            cell() -> (
                "class K { write_guarded(this) K w; }", "{p ↦ K {w ↦ null}^()}",
                "@p.sync @p.w = @p", Sync("@p", mark, "@p.w = null"), Get("@p", mark, FieldName("w"), None),
            )
        }
        rule Racy {
            cell() -> (
                "class K { racy K r; }", "{p ↦ K {r ↦ null}^()}",
                "@p..r# = @p", "@p..r# = null", "@p..r#",
            )
        }
        rule Overridden {
            ["mover", "atomic"].contains(above),
            ------------------------------------
            cell() -> (
                overriding(above, "atomic K get() { this.v }"), "{p ↦ J {v ↦ null}^()}",
                "@p.v = @p", "@p..v = null", Invoke("@p", mark, MethodName("get"), None, []),
            )
        }
    }

    /// Two threads, of which one can tell whether the other has run between its two operations.
    judgment contested() -> (p: Program, s: State) {
        rule BetweenWrites {
            cell() -> (p, heap, set, clear, read),
            ------------------------------------------------------
            contested() -> (p, pair(heap, Then(set, clear), read))
        }
        rule BetweenReads {
            cell() -> (p, heap, set, clear, read),
            ---------------------------------------------------------
            contested() -> (p, pair(heap, If(read, Null, read), set))
        }
        rule AfterFork {
            cell() -> (p, heap, set, clear, read),
            ---------------------------------------------------------------------
            contested() -> (p, State(heap, start(Then(Fork(set), read)).threads))
        }
    }

    fn pair(heap: Heap, e1: Term, e2: Term) -> State {
        State(heap, Map::from([(Thread("t"), Ready(e1)), (Thread("u"), Ready(e2))]))
    }

    /// A state that two such threads reach.
    judgment running() -> (p: Program, s: State) {
        rule Reached {
            two_threads() -> (p, first),
            preemptive*(p, first) -> s,
            ----------------------------
            running() -> (p, s)
        }
    }

    /// One such thread, at its start or after some steps.
    judgment alone() -> (p: Program, s: State) {
        rule Starting {
            topic() -> (p, heap, actions),
            block(actions) -> e,
            -------------------------------
            alone() -> (p, single(heap, e))
        }
        rule Reached {
            topic() -> (p, heap, actions),
            block(actions) -> e,
            preemptive*(p, single(heap, e)) -> s,
            -------------------------------------
            alone() -> (p, s)
        }
    }

    /// What it has left to do.
    judgment closed_term() -> (p: Program, env: Env, e: Term) {
        rule Left {
            alone() -> (p, s),
            s.threads.get(Thread("t")) == Some(Running(e)),
            ------------------------------------------------------
            closed_term() -> (p, env_of(EveryState, p, s.heap), e)
        }
    }

    /// Two uses of a volatile field, the one an operand of the other or both in a loop.
    judgment in_order() -> (p: Program, heap: Heap, e: Term) {
        rule InOrder {
            ["@p.v", "@p..v", "@p.sync null"].contains(first),
            [
                Get(first, mark, FieldName("v"), None),
                Assign(first, mark, FieldName("v"), None, Null),
                Assign("@p", mark, FieldName("v"), None, first),
                Invoke("@p", mark, MethodName("get"), None, [first]),
                While(first, Null),
                While(first, Get("@p", mark, FieldName("v"), None)),
            ].contains(e),
            -------------------------------------------------------------------------------------------------
            in_order() -> ("class K { volatile K v; atomic K get(K z) { z.v } }", "{p ↦ K {v ↦ null}^()}", e)
        }
    }

    fn single(heap: Heap, e: Term) -> State {
        State(heap, Map::from([(Thread("t"), Running(e))]))
    }

    /// A term whose effect depends on the locks `x` and `@p`. It never mentions `@q`.
    judgment open_term() -> (p: Program, env: Env, e: Term) {
        rule Open {
            block("[x.sync null, x..sync x.v, @p..sync x.v, x.f.sync @p.v, @p.m#(x), x.m#(x.v), x.v = x,
                (let y = x.f in y.sync null), (let y = x.v in y..sync x.sync null)]") -> e,
            --------------------------------------------------------------------------------------------
            open_term() -> (
                "class K { final K f; volatile K v; (z ? compound : atomic) K m(K z) { z.v } }",
                "{p ↦ K, q ↦ K}, {}, [K x]",
                e,
            )
        }
    }
}
