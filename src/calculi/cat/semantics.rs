obligato::calculus! {
    //! Semantics (§2.2). The paper's transition rules have no names; these are named for their redex.
    part of cat;

    type Heap = Map<Name, Term>;

    /// The thread that holds each lock, or 0 if none does. Threads count from 1.
    type Locks = Map<Location, Nat>;

    enum Thread {
        #[show("{0}")]
        Run(Term),
        /// It misused a primitive.
        #[show("wrong")]
        Wrong,
    }

    #[show("⟨{heap}, {locks}, {threads: ∥ }⟩")]
    struct State { heap: Heap, locks: Locks, threads: List<Thread> }

    context Eval: Term =
        | hole
        | Write(_, _, Eval)
        | Apply(_, [..Value, Eval, ..])
        | Call(Eval, _, _)
        | Call(Value, _, [..Value, Eval, ..])
        | If(Eval, _, _)
        | Let(_, Eval, _)
        | Then(Eval, _)
        | InAtomic(Eval);

    enum Outcome {
        #[show("⟨{0}, {1}⟩")]
        Returns(Term, Locks),
        #[show("wrong")]
        Fails,
    }

    /// What a primitive does for thread `i`. Where no rule applies, the thread waits.
    #[show("I({p}, {args}, {locks}, {i}) = {outcome}")]
    judgment means(p: Primitive, args: List<Term>, locks: Locks, i: Nat) -> (outcome: Outcome) {
        rule Assert(v: Value) {
            v != Const(0),
            ------------------------------------------------------
            means(Assert, [v], locks, i) -> Returns(Const(0), locks)
        }
        rule AssertFails {
            means(Assert, [Const(0)], locks, i) -> Fails
        }
        rule Plus {
            means(Plus, [Const(m), Const(n)], locks, i) -> Returns(Const(m + n), locks)
        }
        rule Minus {
            means(Minus, [Const(m), Const(n)], locks, i) -> Returns(Const(m - n), locks)
        }
        rule NewLock(m: Location) {
            !locks.contains_key(m),
            --------------------------------------------------------------------
            means(NewLock, [], locks, i) -> Returns(Lock(m), locks.insert(m, 0))
        }
        rule Acquire {
            locks.get(m) == Some(0),
            ---------------------------------------------------------------------------
            means(Acquire, [Lock(m)], locks, i) -> Returns(Lock(m), locks.insert(m, i))
        }
        rule Release {
            locks.get(m) == Some(i),
            ---------------------------------------------------------------------------
            means(Release, [Lock(m)], locks, i) -> Returns(Lock(m), locks.insert(m, 0))
        }
        rule ReleaseFails {
            locks.get(m) != Some(i),
            --------------------------------------------
            means(Release, [Lock(m)], locks, i) -> Fails
        }
    }

    /// The steps that touch nothing but the thread's own expression.
    #[show("{e} ⇝ {next}")]
    judgment simplifies(e: Term) -> (next: Term) {
        rule While {
            simplifies(While(test, body)) -> If(test, Then(body, While(test, body)), Const(0))
        }
        rule IfTrue(v: Value) {
            v != Const(0),
            ---------------------------------
            simplifies(If(v, yes, no)) -> yes
        }
        rule IfFalse {
            simplifies(If(Const(0), yes, no)) -> no
        }
        rule Then(v: Value) {
            simplifies(Then(v, e)) -> e
        }
        rule Atomic {
            simplifies(Atomic(e)) -> InAtomic(e)
        }
        rule InAtomic(v: Value) {
            simplifies(InAtomic(v)) -> v
        }
    }

    /// `body` with each of `names` renamed to a new variable, which holds its value.
    #[show("{p} ⊢ {names} := {values} in {body} ⇝ {heap}, {renamed}")]
    judgment allocates(p: State, names: List<Name>, values: List<Term>, body: Term) -> (heap: Heap, renamed: Term) {
        rule Done {
            allocates(p, [], [], body) -> (p.heap, body)
        }
        rule Next(y: Name) {
            fresh(y),
            allocates(State { heap: p.heap.insert(y, v), ..p }, names, values, subst(body, x, Named(y))) -> (heap, renamed),
            -------------------------------------------------------------------
            allocates(p, [x, ..names], [v, ..values], body) -> (heap, renamed)
        }
    }

    /// One step of thread `i`.
    #[show("{p} →[{i}] {next}")]
    #[latex("{p} \\rightarrow_{{i}} {next}")]
    judgment thread_step(p: State) -> (i: Nat, next: State) {
        rule Simplify(ctx: Eval) {
            simplifies(e) -> e2,
            ---------------------------------------------------------------------------
            thread_step(State(heap, locks, [..before, Run(ctx[e]), ..after]))
                -> (before.len() + 1, State(heap, locks, [..before, Run(ctx[e2]), ..after]))
        }
        rule Let(ctx: Eval, v: Value, y: Name) {
            fresh(y),
            ---------------------------------------------------------------------------
            thread_step(State(heap, locks, [..before, Run(ctx[Let(x, v, e)]), ..after]))
                -> (before.len() + 1, State(heap.insert(y, v), locks, [..before, Run(ctx[subst(e, x, Named(y))]), ..after]))
        }
        rule Read(ctx: Eval) {
            heap.get(x) == Some(v),
            ---------------------------------------------------------------------------
            thread_step(State(heap, locks, [..before, Run(ctx[Read(Named(x), r)]), ..after]))
                -> (before.len() + 1, State(heap, locks, [..before, Run(ctx[v]), ..after]))
        }
        rule Write(ctx: Eval, v: Value) {
            thread_step(State(heap, locks, [..before, Run(ctx[Write(Named(x), r, v)]), ..after]))
                -> (before.len() + 1, State(heap.insert(x, v), locks, [..before, Run(ctx[v]), ..after]))
        }
        rule Apply(ctx: Eval, args: List<Value>) {
            means(p, args, locks, before.len() + 1) -> Returns(v, locks2),
            ---------------------------------------------------------------------------
            thread_step(State(heap, locks, [..before, Run(ctx[Apply(p, args)]), ..after]))
                -> (before.len() + 1, State(heap, locks2, [..before, Run(ctx[v]), ..after]))
        }
        rule ApplyFails(ctx: Eval, args: List<Value>) {
            means(p, args, locks, before.len() + 1) -> Fails,
            ---------------------------------------------------------------------------
            thread_step(State(heap, locks, [..before, Run(ctx[Apply(p, args)]), ..after]))
                -> (before.len() + 1, State(heap, locks, [..before, Wrong, ..after]))
        }
        rule Call(ctx: Eval, args: List<Value>) {
            p == State(heap, locks, [..before, Run(ctx[Call(Function(f, names, body), tag, args)]), ..after]),
            allocates(p, names, args, body) -> (heap2, e),
            ---------------------------------------------------------------------------
            thread_step(p) -> (before.len() + 1, State(heap2, locks, [..before, Run(ctx[e]), ..after]))
        }
        rule Fork(ctx: Eval) {
            thread_step(State(heap, locks, [..before, Run(ctx[Fork(e)]), ..after]))
                -> (before.len() + 1, State(heap, locks, [..before, Run(ctx[Const(0)]), ..after, Run(e)]))
        }
    }

    fn is_in_block(thread: Thread) -> bool {
        match thread {
            Run(e) => has_begun_block(e),
            Wrong => false,
        }
    }

    /// Whether every thread but the `i`-th is outside all atomic blocks. With `i` = 0: every thread.
    fn others_outside(threads: List<Thread>, i: Nat) -> bool {
        match threads {
            [] => true,
            [first, ..rest] => (i == 1 || !is_in_block(first)) && others_outside(rest, i - 1),
        }
    }

    /// The fine-grained semantics: any thread may move.
    #[show("{p} → {next}")]
    judgment fine(p: State) -> (next: State) {
        rule Step {
            thread_step(p) -> (i, next),
            ----------------------------
            fine(p) -> next
        }
    }

    /// The coarse-grained semantics: nothing runs beside an atomic block.
    #[show("{p} ↠ {next}")]
    judgment coarse(p: State) -> (next: State) {
        rule Step {
            thread_step(p) -> (i, next),
            others_outside(p.threads, i),
            -----------------------------
            coarse(p) -> next
        }
    }

    #[show("{e} is about to access {x}{r}, writing: {writes}")]
    judgment about_to_access(e: Term) -> (x: Name, r: Tag, writes: bool) {
        rule Read(ctx: Eval) {
            about_to_access(ctx[Read(Named(x), r)]) -> (x, r, false)
        }
        rule Write(ctx: Eval, v: Value) {
            about_to_access(ctx[Write(Named(x), r, v)]) -> (x, r, true)
        }
    }

    /// Two threads are about to make conflicting accesses, and one of them is tagged as safe.
    #[show("{p} belies a conflict tag")]
    judgment belies_conflict_tag(p: State) {
        rule Race {
            about_to_access(e1) -> (x, r1, writes1),
            about_to_access(e2) -> (x, r2, writes2),
            writes1 || writes2,
            r1 == Safe || r2 == Safe,
            ---------------------------------------------------------------------------------
            belies_conflict_tag(State(heap, locks, [..before, Run(e1), ..between, Run(e2), ..after]))
        }
    }

    /// A thread is about to call a function that the call's tag leaves out.
    #[show("{p} belies a call tag")]
    judgment belies_call_tag(p: State) {
        rule Call(ctx: Eval, args: List<Value>) {
            !tag.contains(f),
            ---------------------------------------------------------------------------------
            belies_call_tag(State(heap, locks, [..before, Run(ctx[Call(Function(f, names, body), tag, args)]), ..after]))
        }
    }

    #[show("{p} has correct tags")]
    judgment correct_tags(p: State) {
        rule Correct {
            !exists(|q: State| fine*(p) -> q && (belies_conflict_tag(q) || belies_call_tag(q))),
            ---------------
            correct_tags(p)
        }
    }
}
