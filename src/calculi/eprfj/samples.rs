obligato::calculus! {
    //! Programs for the search to try: two threads that share a `Cell`, with their locks taken
    //! rightly or wrongly. A theorem's premises keep those that are well typed.
    part of eprfj;

    /// `Cell`, with the given body of `run`, and a subclass that overrides `bump`.
    fn cells(run_locks: List<Owner>, run: Term) -> Classes {
        let cell: Definition = "class Cell<f> extends Object<'f> {
            int v = 0 guarded_by 'f$this;
            final bool ready = true;
            Cell<'f$this> inner = null guarded_by this;
            int bump<h>(Cell<'h> this) requires ('h$this) { this.v = 1 }
            int take<h>(Cell<self> this, Cell<'h> other) requires (this, 'h$other) { this.v = other.v }
        }";
        let runner = Method(Int, MethodName("run"), [], ["Cell<self> this"], run_locks, run);
        let counter: Definition = "class Counter<g> extends Cell<'g> {
            long total = (long) 0 guarded_by 'g$this;
            int bump<h>(Counter<'h> this) requires ('h$this) { let long n = this.total in this.v }
        }";
        [Definition { methods: [..cell.methods, runner], ..cell }, counter]
    }

    /// Something to do with `x`, a `Cell` whose owner is `o`.
    judgment touch(x: Term, o: Owner) -> (e: Term) {
        rule Read { touch(x, o) -> Get(x, FieldName("v")) }
        rule Write { touch(x, o) -> Assign(x, FieldName("v"), IntValue(2)) }
        rule Bump { touch(x, o) -> Invoke(x, MethodName("bump"), [o], []) }
        rule Ready { touch(x, o) -> Let(Bool, Name("b"), Get(x, FieldName("ready")), IntValue(0)) }
    }

    /// The same, where `x` owns itself, and perhaps under its lock.
    judgment work(x: Term) -> (e: Term) {
        rule Unlocked {
            touch(x, Itself) -> e,
            ----------------------
            work(x) -> e
        }
        rule Locked {
            touch(x, Itself) -> e,
            ----------------------
            work(x) -> Sync(x, e)
        }
        rule Reentered {
            touch(x, Itself) -> e1,
            touch(x, Itself) -> e2,
            ----------------------------------------------------------
            work(x) -> Sync(x, Let(Int, Name("n"), Sync(x, e1), e2))
        }
        rule Inner {
            touch("d", Final(x)) -> e,
            ------------------------------------------------------------------------------------------------
            work(x) -> Sync(x, Let(cell_of(x), Name("d"), Assign(x, FieldName("inner"), New(cell_of(x))), e))
        }
        rule Taken {
            work(x) -> Sync(x, Invoke(x, MethodName("take"), [Final(x)], [Get(x, FieldName("inner"))]))
        }
        rule WrongLock {
            touch(x, Itself) -> e,
            --------------------------------------------------------------------
            work(x) -> Let("Object<self>", Name("l"), "new Object<self>", Sync("l", e))
        }
    }

    fn cell_of(x: Term) -> Type {
        Class(ClassName("Cell"), [Final(x)])
    }

    judgment two_threads() -> (program: Program) {
        rule Beside {
            work("this") -> run,
            work("c") -> e,
            [New("Cell<self>"), New("Counter<self>")].contains(first),
            ------------------------------------------------------------------------------------------------
            two_threads() -> Program(cells([], run), Let("Cell<self>", Name("c"), first, Let(Int, Name("t"), "c.fork", e)))
        }
        rule UnderLock {
            touch("this", Itself) -> run,
            touch("c", Itself) -> e,
            ------------------------------------------------------------------------------------------------
            two_threads() -> Program(cells(["this"], run), Let("Cell<self>", Name("c"), "new Cell<self>", Sync("c", Let(Int, Name("t"), "c.fork", e))))
        }
    }

    /// A state that a well-typed sample reaches.
    judgment running() -> (classes: Classes, s: State) {
        rule Reached {
            two_threads() -> program,
            typed_program(program) -> Int,
            step*(program.classes, start(program)) -> s,
            --------------------------------------------
            running() -> (program.classes, s)
        }
    }

    /// An open term, and where it stands. `x` owns itself, and `y` is owned by `f`.
    judgment open_term() -> (classes: Classes, env: Env, ls: List<Owner>, e: Term) {
        rule OfSelfOwned {
            work("x") -> e,
            ------------------------------------------------------------------------------------------------
            open_term() -> (cells([], "0"), "[Cell<self> x, owner_formal 'f, Cell<'f> y]", [], e)
        }
        rule OfParameter {
            touch("y", "'f") -> e,
            ------------------------------------------------------------------------------------------------
            open_term() -> (cells([], "0"), "[Cell<self> x, owner_formal 'f, Cell<'f> y]", ["'f$y"], e)
        }
        rule OfBoth {
            ["x.take<'f>(y)", "y.inner", "y.inner = new Counter<'f$y>", "new Cell<'f>", "let Cell<'f> z = y in z"].contains(e),
            ------------------------------------------------------------------------------------------------
            open_term() -> (cells([], "0"), "[Cell<self> x, owner_formal 'f, Cell<'f> y]", "['f$y, x, y]", e)
        }
    }
}
