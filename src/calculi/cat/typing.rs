obligato::calculus! {
    //! The type system (§3). Only the rules for constants, `let`, `while`, primitives and reads are
    //! legible in the paper's text; the others are reconstructed from its prose and its proofs.
    part of cat;

    /// The atomicity declared for each function. One that is not listed promises nothing.
    type Env = Map<FunctionName, Atomicity>;

    #[show("{env}({f})")]
    fn declared(env: Env, f: FunctionName) -> Atomicity {
        env.get(f).unwrap_or(Top)
    }

    /// The part of the environment that speaks of primitives, as §3 gives it.
    #[show("Γ({p})")]
    fn primitive_atomicity(p: Primitive) -> Atomicity {
        match p {
            Assert | Plus | Minus | NewLock => B,
            Acquire => R,
            Release => L,
        }
    }

    /// The atomicity of doing each in turn.
    fn in_turn(parts: List<Atomicity>) -> Atomicity {
        match parts {
            [] => B,
            [first, ..rest] => seq(first, in_turn(rest)),
        }
    }

    /// The join of what the functions of a call tag declare.
    fn worst_of(env: Env, tag: List<FunctionName>) -> Atomicity {
        match tag {
            [] => B,
            [f, ..rest] => join(declared(env, f), worst_of(env, rest)),
        }
    }

    #[show("{env} ⊢ {e} : {a}")]
    judgment typed(env: Env, e: Term) -> (a: Atomicity) {
        rule ExpConst {
            typed(env, Const(c)) -> B
        }
        rule ExpSyncLoc {
            typed(env, Lock(m)) -> B
        }
        rule ExpFun {
            typed(env, body) -> a,
            a <= declared(env, f),
            ---------------------------------------
            typed(env, Function(f, names, body)) -> B
        }
        rule ExpRead {
            typed(env, Read(x, Safe)) -> B
        }
        rule ExpReadRace {
            typed(env, Read(x, Racy)) -> A
        }
        rule ExpAssign {
            typed(env, e) -> a,
            ---------------------------------
            typed(env, Write(x, Safe, e)) -> a
        }
        rule ExpAssignRace {
            typed(env, e) -> a,
            -----------------------------------------
            typed(env, Write(x, Racy, e)) -> seq(a, A)
        }
        rule ExpPrim {
            for e in args, a in parts { typed(env, e) -> a },
            -------------------------------------------------------------------------
            typed(env, Apply(p, args)) -> seq(in_turn(parts), primitive_atomicity(p))
        }
        rule ExpInvoke {
            typed(env, callee) -> a,
            for e in args, b in parts { typed(env, e) -> b },
            -------------------------------------------------------------------------------
            typed(env, Call(callee, tag, args)) -> seq(a, in_turn(parts), worst_of(env, tag))
        }
        rule ExpIf {
            typed(env, e1) -> a1,
            typed(env, e2) -> a2,
            typed(env, e3) -> a3,
            ---------------------------------------------------
            typed(env, If(e1, e2, e3)) -> seq(a1, join(a2, a3))
        }
        rule ExpWhile {
            typed(env, e1) -> a1,
            typed(env, e2) -> a2,
            -------------------------------------------------------
            typed(env, While(e1, e2)) -> seq(a1, star(seq(a2, a1)))
        }
        rule ExpLet {
            typed(env, e1) -> a1,
            typed(env, e2) -> a2,
            -----------------------------------------
            typed(env, Let(x, e1, e2)) -> seq(a1, a2)
        }
        /// `ExpLet`, for the `let` that a sequence is short for.
        rule ExpThen {
            typed(env, e1) -> a1,
            typed(env, e2) -> a2,
            ---------------------------------------
            typed(env, Then(e1, e2)) -> seq(a1, a2)
        }
        rule ExpFork {
            typed(env, e) -> a,
            ------------------------
            typed(env, Fork(e)) -> A
        }
        rule ExpAtomic {
            typed(env, e) -> a,
            a <= A,
            --------------------------
            typed(env, Atomic(e)) -> a
        }
        rule ExpInAtomic {
            typed(env, e) -> a,
            a <= A,
            ----------------------------
            typed(env, InAtomic(e)) -> a
        }
    }

    #[show("{env} ⊢ {thread}")]
    judgment typed_thread(env: Env, thread: Thread) {
        rule Run {
            typed(env, e) -> a,
            -------------------------
            typed_thread(env, Run(e))
        }
        rule Wrong {
            typed_thread(env, Wrong)
        }
    }

    #[show("{env} ⊢ {p}")]
    judgment typed_state(env: Env, p: State) {
        rule State {
            for (x, v) in heap { v is Value, typed(env, v) -> B },
            for thread in threads { typed_thread(env, thread) },
            ------------------------------------------------------
            typed_state(env, State(heap, locks, threads))
        }
    }
}
