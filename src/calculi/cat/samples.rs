obligato::calculus! {
    //! Programs for the search to try, beside those that it draws from the typing rules. Few of
    //! those have threads that meet; each of these has two that share variables and a lock. They
    //! need not be well typed or rightly tagged: a theorem's premises see to that.
    part of cat;

    fn the_lock() -> Term { "#m" }

    judgment shared() -> (x: Variable) {
        rule X { shared() -> "x" }
        rule Y { shared() -> "y" }
    }

    /// One or two accesses, all with the tag `r`.
    judgment access(r: Tag) -> (e: Term) {
        rule Store {
            shared() -> x,
            ----------------------------------
            access(r) -> Write(x, r, Const(5))
        }
        rule Copy {
            shared() -> x,
            shared() -> y,
            ---------------------------------------------------------------
            access(r) -> Write(x, r, Apply(Plus, [Read(y, r), Const(1)]))
        }
        rule Observe {
            shared() -> x,
            ---------------------------------------------------------------
            access(r) -> Let(Name("t"), Read(x, r), Const(0))
        }
        rule Check {
            shared() -> x,
            ---------------------------------------------------------------
            access(r) -> Apply(Assert, [Apply(Minus, [Const(2), Read(x, r)])])
        }
    }

    judgment action() -> (e: Term) {
        rule Racy {
            access(Racy) -> e,
            ------------------
            action() -> e
        }
        rule Locked {
            access(r) -> e,
            ---------------------------------------------------------------------------------
            action() -> Then(Apply(Acquire, [the_lock()]), Then(e, Apply(Release, [the_lock()])))
        }
        rule Acquire { action() -> Apply(Acquire, [the_lock()]) }
        rule Release { action() -> Apply(Release, [the_lock()]) }
        rule Fork {
            access(Racy) -> e,
            -------------------
            action() -> Fork(e)
        }
    }

    judgment block() -> (e: Term) {
        rule One {
            action() -> e,
            --------------
            block() -> e
        }
        rule Two {
            action() -> e1,
            action() -> e2,
            -----------------------
            block() -> Then(e1, e2)
        }
        rule Wait {
            action() -> e,
            -------------------------------------------------------------
            block() -> While(Apply(Minus, [Const(1), "x•"]), Then(e, "x• := 1"))
        }
        rule Call {
            action() -> e,
            ------------------------------------------------------------------------------------
            block() -> Call(Function(FunctionName("f"), [Name("t")], e), [FunctionName("f")], ["new_lock()"])
        }
    }

    judgment two_threads() -> (env: Env, p: State) {
        rule BesidePlain {
            block() -> e1,
            block() -> e2,
            ---------------------------------------------------------------------------------
            two_threads() -> (Map::from([(FunctionName("f"), a)]), State("{x ↦ 0, y ↦ 0}", "{m ↦ 0}", [Run(Atomic(e1)), Run(e2)]))
        }
        rule BesideAtomic {
            block() -> e1,
            block() -> e2,
            ---------------------------------------------------------------------------------
            two_threads() -> (Map::from([(FunctionName("f"), a)]), State("{x ↦ 0, y ↦ 0}", "{m ↦ 0}", [Run(Atomic(e1)), Run(Atomic(e2))]))
        }
    }

    /// A call of a primitive that has the right number of arguments.
    judgment primitive_call() -> (p: Primitive, args: List<Term>) {
        rule OnLock { primitive_call() -> (p, [Lock(m)]) }
        rule OnNumber { primitive_call() -> (Assert, [Const(n)]) }
        rule OnNumbers { primitive_call() -> (p, [Const(m), Const(n)]) }
        rule Alone { primitive_call() -> (NewLock, []) }
    }
}
