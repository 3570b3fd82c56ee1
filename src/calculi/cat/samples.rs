obligato::calculus! {
    //! Programs for the search to try, beside those that it draws from the typing rules. Few of
    //! those have threads that meet; each of these has two that share a variable and a lock. They
    //! need not be well typed or rightly tagged: a theorem's premises see to that.
    part of cat;

    fn the_lock() -> Term { "#m" }

    fn x() -> Variable { "x" }

    /// One or two accesses to `x`, with the tag `r`. What is read stays in the heap, to be compared.
    judgment access(r: Tag) -> (e: Term) {
        rule Store { access(r) -> Write(x(), r, Const(5)) }
        rule Increment { access(r) -> Write(x(), r, Apply(Plus, [Read(x(), r), Const(1)])) }
        rule Observe { access(r) -> Let(Name("t"), Read(x(), r), Const(0)) }
        rule Check { access(r) -> Apply(Assert, [Apply(Minus, [Const(2), Read(x(), r)])]) }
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

    fn beside(e1: Term, e2: Term) -> State {
        State("{x ↦ 0}", "{m ↦ 0}", [Run(e1), Run(e2)])
    }

    judgment two_threads() -> (env: Env, p: State) {
        rule BesidePlain {
            block() -> e1,
            block() -> e2,
            -----------------------------------------------------------------------------
            two_threads() -> (Map::from([(FunctionName("f"), a)]), beside(Atomic(e1), e2))
        }
        rule BesideAtomic {
            block() -> e1,
            block() -> e2,
            -------------------------------------------------------------------------------------
            two_threads() -> (Map::from([(FunctionName("f"), a)]), beside(Atomic(e1), Atomic(e2)))
        }
    }

    /// The least that can be interrupted: a block of two actions, and one action to come between.
    judgment interruptible() -> (env: Env, p: State) {
        rule Two {
            action() -> first,
            action() -> second,
            action() -> other,
            -------------------------------------------------------------------------
            interruptible() -> (Map::new(), beside(Atomic(Then(first, second)), other))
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
